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


class TypedInt(int):
    """An integer that knows the values which its declared type holds."""

    holds: range


class Single(float):
    """A `float[32]`."""


class Angle(float):
    """Radians from 0 to below 2π, in steps of 2π/2^bits. With no size it is as fine as a double."""

    bits: int | None


def cast(kind: str, value: Number, bits: Number | None = None) -> Number:
    """As `kind[bits](value)`. A float loses its fraction, and an angle is the nearest one."""
    if isinstance(bits, float) or (bits is not None and bits < 1):
        raise ArithmeticError("this is no size")
    if kind == "bool":
        return int(bool(value))
    if kind == "angle":
        return _angle(value, bits)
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
    """A result in the type that its operands give it. A literal widens what it meets."""
    if _PLAIN.issuperset(map(type, operands)):
        return value
    if angles := [one for one in operands if isinstance(one, Angle)]:
        return _with_angles(symbol, operands, value, angles)
    if isinstance(value, float):
        reals = {type(one) for one in operands if isinstance(one, float)}
        return cast("float", value, _SINGLE_BITS) if reals == {Single} else value
    deciding = operands[:1] if symbol in ("<<", ">>") else operands
    types = [one.holds for one in deciding if isinstance(one, TypedInt)]
    if len(types) == len(deciding):
        return _typed(value, max(types, key=lambda holds: holds.stop))
    return value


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


def _angle(radians: Number, bits: int | None) -> Angle:
    turns = Fraction(radians / math.tau) % 1
    if bits:
        steps = 2 ** min(bits, 2 * _DOUBLE_BITS)
        turns = Fraction(round(turns * steps), steps) % 1
    is_itself = not bits and 0 <= radians < math.tau
    result = Angle(radians if is_itself else turns * math.tau)
    result.bits = bits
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
    is_scaled = len(others) == 1 and isinstance(others[0], int)
    if (symbol in "+-" and not others) or (symbol == "*" and is_scaled):
        return _angle(value, bits)
    if symbol == "/" and is_scaled and operands[0] is angles[0] and others[0] > 0:
        if bits and bits < LARGEST_WHOLE.bit_length():
            step = math.tau / 2**bits
            value = round(operands[0] / step) // others[0] * step
        return _angle(value, bits)
    # Beside a float it may be read as a float or as an angle. Only then is the value the same.
    if others and not bits and 0 <= value < math.tau:
        return _angle(value, bits)
    raise ArithmeticError("readers differ on whether this wraps at 2π")
