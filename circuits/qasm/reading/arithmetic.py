"""OpenQASM 3's types of number, and the operations whose result depends on them.

Where readers of the specification differ, an operation raises `ArithmeticError`.
"""

from __future__ import annotations

import math
import struct
from collections.abc import Sequence
from fractions import Fraction
from typing import TypeAlias

Number: TypeAlias = int | float

TYPES = ("int", "uint", "float", "angle", "bool")
LARGEST_WHOLE = 2**53

_PLAIN = frozenset([int, float])
_SINGLE_BITS, _DOUBLE_BITS = 32, 64
# The specification reduces a float by the float nearest 2π.
_TURN = Fraction(math.tau)
# In turns: the rounding of a double, and how far sums and multiples may magnify it.
_ROUNDING, _MOST_DOUBT = 2.0**-53, 2.0**-48
# A fraction of a turn with so few bits is meant as it is, as `pi/4` is.
_COARSE_BITS = 40


class TypedInt(int):
    """An integer that knows the values which its declared type holds."""

    holds: range


class Single(float):
    """A `float[32]`."""


class Angle(float):
    """Radians from 0 to below 2π, in steps of 2π/2^bits. With no size it is as fine as a double.

    Arithmetic is on the exact `turns`. Readers of other precisions may be `doubt` turns from it.
    """

    bits: int | None
    turns: Fraction
    doubt: float


def cast(kind: str, value: Number, bits: Number | None = None) -> Number:
    """As `kind[bits](value)`. A float loses its fraction, and an angle is the nearest one."""
    if isinstance(bits, float) or (bits is not None and bits < 1):
        raise ArithmeticError("this is no size")
    if kind == "bool":
        return int(bool(value))
    if kind == "angle":
        return _as_angle(value, bits)
    if kind == "float" and bits == _SINGLE_BITS:
        return Single(struct.unpack("f", struct.pack("f", value))[0])
    if kind == "float" and (bits or _DOUBLE_BITS) >= _DOUBLE_BITS:
        return float(value)
    if kind not in ("int", "uint") or isinstance(value, Angle):
        raise ArithmeticError("the specification gives this no one value")
    size = 2 ** min(bits or _DOUBLE_BITS, _DOUBLE_BITS)
    return _typed(int(value), range(-size // 2, size // 2) if kind == "int" else range(size))


def literal(value: Number) -> str:
    """Text with this value, and with its type if that would wrap or round."""
    if isinstance(value, Angle):
        return f"angle{f'[{value.bits}]' if value.bits else ''}({value})"
    if isinstance(value, Single):
        return f"float[{_SINGLE_BITS}]({value})"
    return f"({value})" if value < 0 else str(value)


def in_type(symbol: str, operands: Sequence[Number], value: Number) -> Number:
    """A result in the type that its operands give it. An integer must fit that type."""
    if _PLAIN.issuperset(map(type, operands)):
        return value
    if angles := [one for one in operands if isinstance(one, Angle)]:
        return _with_angles(symbol, operands, value, angles)
    if isinstance(value, float):
        reals = {type(one) for one in operands if isinstance(one, float)}
        return cast("float", value, _SINGLE_BITS) if reals == {Single} else value
    is_left = symbol in ("<<", ">>") or (symbol == "**" and type(operands[0]) is int)
    deciding = operands[:1] if is_left else operands
    types = [one.holds for one in deciding if isinstance(one, TypedInt)]
    if not types:
        return value
    holds = max(types, key=lambda holds: holds.stop)
    if symbol in ("/", "%") and min(operands) < 0 and not holds.start:
        raise ArithmeticError("readers differ on a negative number beside an unsigned one")
    # A literal widens a type that is narrower than any machine's, but it stays unsigned.
    if len(types) < len(deciding) and holds.stop - holds.start < 2**_SINGLE_BITS:
        return cast("int" if holds.start else "uint", value)
    return _typed(value, holds)


def divide(left: Number, right: Number) -> Number:
    if isinstance(left, float) or isinstance(right, float):
        return left / right
    return (left - remainder(left, right)) // right


def remainder(left: Number, right: Number) -> Number:
    if left % right and min(left, right) < 0:
        raise ArithmeticError("readers differ on which way this rounds")
    return left % right


def power(base: Number, exponent: Number) -> Number:
    value = math.pow(base, exponent)
    if isinstance(base, float) or isinstance(exponent, float):
        return value
    if exponent < 0:
        raise ArithmeticError("readers differ on whether this is an integer")
    return round(value)


def shift_left(value: int, places: int) -> int:
    return value << min(places, LARGEST_WHOLE.bit_length())


def popcount(value: int) -> Number:
    return cast("uint", value.bit_count()) if value >= 0 else math.nan


def complement(value: int) -> int:
    if not isinstance(value, TypedInt):
        raise ArithmeticError("a literal has no size")
    return value.holds.start + value.holds.stop - 1 - value


def _typed(value: int, holds: range) -> TypedInt:
    # For a subclass of int, `in` would go through the whole range.
    if not holds.start <= value < holds.stop:
        raise ArithmeticError("readers differ on what an overflow gives")
    result = TypedInt(value)
    result.holds = holds
    return result


def _as_angle(value: Number, bits: int | None) -> Angle:
    if isinstance(value, Angle):
        turns, doubt = value.turns, value.doubt
    else:
        turns = Fraction(value) / _TURN
        is_coarse = (turns * 2**_COARSE_BITS).denominator == 1 and abs(turns) < 2**10
        doubt = 0.0 if is_coarse else _ROUNDING * abs(float(turns))
    if not bits:
        return _angle(turns, bits, doubt)
    steps = 2 ** min(bits, 2 * _DOUBLE_BITS)
    low, nearest, high = (round((turns + Fraction(by)) * steps) for by in (-doubt, 0, doubt))
    if isinstance(value, Angle) and nearest != math.floor(turns * steps):
        raise ArithmeticError("readers differ on whether a narrower angle is rounded or cut")
    is_certain = low == high or bits < _COARSE_BITS
    return _angle(Fraction(nearest, steps), bits, 0.0 if is_certain else doubt)


def _angle(turns: Fraction, bits: int | None, doubt: float) -> Angle:
    if doubt > _MOST_DOUBT:
        raise ArithmeticError("this depends on digits that a double lacks")
    result = Angle(turns % 1 * _TURN)
    result.bits, result.turns, result.doubt = bits, turns % 1, doubt
    return result


def _with_angles(
    symbol: str, operands: Sequence[Number], value: Number, angles: list[Angle]
) -> Number:
    """Angles add and multiply modulo 2π, and divide as the unsigned integers that hold them."""
    sizes = {angle.bits for angle in angles}
    bits = sizes.pop()
    if sizes or symbol not in ("+", "-", "*", "/"):
        raise ArithmeticError("the specification gives this no one value")
    others = [one for one in operands if not isinstance(one, Angle)]
    factor = int(others[0]) if others and isinstance(others[0], int) else None
    first, last = angles[0], angles[-1]
    if symbol in "+-" and not others:
        turns = sum(angle.turns for angle in angles[:-1]) + last.turns * (-1) ** (symbol == "-")
        return _angle(turns, bits, sum(angle.doubt for angle in angles))
    if symbol == "*" and factor is not None:
        return _angle(first.turns * factor, bits, first.doubt * abs(factor))
    if symbol == "/" and operands[0] is first and factor is not None and factor > 0:
        step = Fraction(1, 2 ** min(bits or 2 * _DOUBLE_BITS, 2 * _DOUBLE_BITS))
        return _angle(first.turns / factor // step * step, bits, first.doubt / factor)
    # Beside a float it may be read as a float or as an angle. Only then is the value the same.
    if others and not bits and 0 <= value < math.tau:
        return _as_angle(value, bits)
    raise ArithmeticError("readers differ on whether this wraps at 2π")
