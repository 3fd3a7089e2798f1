"""Halving, on the Collatz map: the last bit names a step, and each step uses up one bit."""

import random

import pytest

from syllabary.rings.primes.halving import Halving


def parities(number, most):
    found = []
    while number and len(found) < most:
        found.append(number % 2)
        number = (3 * number + 1 if number % 2 else number) // 2
    return found


class Collatz(Halving):
    leaf = 4

    def __init__(self):
        self.bits_updated = 0

    def cut(self, state, digits):
        return state % 2**digits + 2**digits

    def take(self, state):
        return parities(state, self.leaf)

    def apply(self, state, run):
        self.bits_updated += state.bit_length()
        for is_odd in run:
            state = (3 * state + 1 if is_odd else state) // 2
        return state, len(run)

    def join(self, runs):
        return [step for run in runs for step in run]


@pytest.mark.parametrize("digits", [4, 7, 96, 97, 1001, 8000])
def test_halving_takes_the_steps_of_the_whole_number_and_seldom_updates_it(digits):
    number, collatz = random.Random(digits).getrandbits(10_000), Collatz()
    steps = collatz.run(number, digits)
    assert digits - collatz.leaf < len(steps) <= digits
    assert steps == parities(number, len(steps))
    assert collatz.bits_updated < 50 * digits
