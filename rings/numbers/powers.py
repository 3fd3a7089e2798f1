"""Powers by repeated squaring, for anything that can be multiplied."""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeVar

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
