"""The canonical word of a matrix, by meeting in the middle: g·w lies in uC for two short words."""

from __future__ import annotations

import math
from itertools import islice

import numpy as np

from .... import limits
from ....errors import LimitError
from ....progress import GAUGE
from ....rings import ExactMatrix
from ....rings.matrices.scaled_unitaries import bad_primes
from ....rings.matrices.stacks import Integers
from .ball import Ball

# One more syllable is tried where the growth is so fast that the ball stops well short of its
# limit, for at most this many times the work.
_WELL_SHORT, _ONE_FURTHER = 10, 4


def meet(ball: Ball, matrix: ExactMatrix, most: int) -> list[int] | None:
    """Symbols for the caller to confirm, or None if a ball of so many words is too small."""
    syllables = ball.syllables
    if bad_primes(matrix) % syllables.field.prime == 0:
        raise LimitError(
            f"the search cannot take a multiple of {syllables.field.prime}. Rescale it."
        )
    step, radius = syllables.field.step_of(matrix), 0
    # Invariant: there is no word of fewer than 2·radius − 1 symbols.
    while ball.fits(radius, most) and len(ball.levels[radius]):
        if (word := _meet_at(ball, step, radius, max(0, radius - 1))) is not None:
            return word
        radius += 1
    return None


def meet_one_further(ball: Ball, matrix: ExactMatrix) -> list[int] | None:
    """For a matrix with no word within `reach`: each first symbol in turn, and then the rest."""
    syllables, radius = ball.syllables, reach(ball) // 2
    step, size = syllables.field.step_of(matrix), len(syllables)
    for symbol in GAUGE.watch(range(size), "first syllables"):
        rest = syllables.field.multiply(syllables.steps[symbol + size], step)
        if (word := _meet_at(ball, rest, radius, radius)) is not None:
            return [symbol, *word]
    return None


def can_go_further(ball: Ball) -> bool:
    most, last = ball.affords(limits.SEARCHED_FOR_A_WORD.most), len(ball.levels[reach(ball) // 2])
    return 0 < last * _WELL_SHORT <= most and last * len(ball.syllables) <= _ONE_FURTHER * most


def reach(ball: Ball) -> int:
    return 2 * ball.grow_within(limits.SEARCHED_FOR_A_WORD.most)


def reach_at_most(ball: Ball, radius: int) -> float:
    """A generous guess at `reach` from the growth up to a radius, only to plan the work."""
    growth = len(ball.levels[radius]) / len(ball.levels[radius - 1]) if radius else 0
    if growth <= 1:
        return math.inf
    return 2 * (radius + 1 + math.log(limits.SEARCHED_FOR_A_WORD.most / ball.size(radius), growth))


def _meet_at(ball: Ball, step: Integers, radius: int, least_rest: int) -> list[int] | None:
    """The first word of `radius` symbols and then from `least_rest` to as many again."""
    for rest, prints in islice(enumerate(ball.translates(step)), least_rest, radius + 1):
        starts = ball.levels[radius].find(prints)
        for start in ball.words(radius, np.unique(starts[starts >= 0])):
            if (word := _completed(ball, step, start, rest)) is not None:
                return word
    return None


def _completed(ball: Ball, step: Integers, start: Integers, rest: int) -> list[int] | None:
    """The start and then the word of `rest` symbols that is left, if the ball has that."""
    syllables = ball.syllables
    walk, multiply = ball.walk, syllables.field.multiply

    def without(word: Integers, step: Integers) -> Integers:
        for symbol in word:
            step = multiply(syllables.steps[symbol + len(syllables)], step)
        return step

    left = without(start, step)
    place = ball.levels[rest].find(walk.prints(walk.times(walk.start, left)[None]))
    if place[0] < 0:
        return None
    (end,) = ball.words(rest, place)
    is_free = syllables.group.find(without(end, left)[0].flat) is not None
    return [*start.tolist(), *end.tolist()] if is_free else None
