"""Powers by repeated squaring: of anything that can be multiplied, and of a prime in a number."""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeVar

from flint import fmpz

Value = TypeVar("Value")


def power(
    base: Value, exponent: int, one: Value, multiply: Callable[[Value, Value], Value]
) -> Value:
    """For an exponent from 0."""
    result = one
    for bit in f"{exponent:b}":
        result = multiply(result, result)
        if bit == "1":
            result = multiply(result, base)
    return result


def multiplicity(number: int | fmpz, prime: int) -> int:
    """How often `prime` divides a number other than 0, in O(log) long divisions."""
    rest, powers, times = fmpz(number), [fmpz(prime)], 0
    while rest % powers[-1] == 0:
        powers.append(powers[-1] ** 2)
    for doublings in reversed(range(len(powers) - 1)):
        if rest % powers[doublings] == 0:
            rest //= powers[doublings]
            times += 1 << doublings
    return times
