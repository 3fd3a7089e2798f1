"""The angles of a gate in text: written as matrix entries are, with a few more functions."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import TypeAlias

from flint import arb

from ... import limits
from ...errors import ParseError
from ...flint_precision import precision
from ...rings import Cyclotomic
from ...rings.numbers.inexact import Parts, to_ball
from ...rings.reading.expressions import evaluate

Angle: TypeAlias = Cyclotomic | Parts

_FUNCTIONS: dict[str, Callable[[arb], arb]] = {
    "atan": arb.atan,
    "asin": arb.asin,
    "acos": arb.acos,
    "tan": arb.tan,
    "ln": arb.log,
    "log": arb.log,
}
_FUNCTIONS |= {f"arc{name[1:]}": _FUNCTIONS[name] for name in ("atan", "asin", "acos")}
_CALL = re.compile(rf"(?:\\|(?:np|numpy|math)\.)?({'|'.join(_FUNCTIONS)}) *+\(", re.IGNORECASE)
_DIGITS = 320
_BITS = 4 * _DIGITS
# Above this, the error in a multiple of π would pass that which a target is allowed.
_LARGEST = 10**50
_NEGLIGIBLE = 1e-250


def read_angles(text: str, start: int, depth: int = 0) -> tuple[list[Angle], int]:
    """The angles from `start` to the closing bracket, and the place after that."""
    limits.NESTING.check(depth)
    angles, brackets, first = [], 0, start
    for position in range(start, len(text)):
        brackets += (text[position] in "({") - (text[position] in ")}")
        if brackets < 0 or (not brackets and text[position] == ","):
            angles.append(_angle(text, first, position, depth))
            first = position + 1
        if brackets < 0:
            return angles, first
    raise ParseError("this bracket is never closed.", text, start - 1)


def _angle(text: str, start: int, stop: int, depth: int) -> Angle:
    # Each call of a function is replaced by its digits.
    plain, position = text[:start], start
    while call := _CALL.search(text, position, stop):
        plain += text[position : call.start()]
        arguments, position = read_angles(text, call.end(), depth + 1)
        with precision(_BITS):
            result = _FUNCTIONS[call[1].lower()](to_ball(arguments[0]).real)
            if len(arguments) != 1 or not result.rad() < arb(10) ** -_DIGITS:
                raise ParseError(f"{call[1]} has no real value here.", text, call.start())
            plain += f"({result.mid().str(_DIGITS, radius=False)})"
    plain += text[position:stop]
    try:
        angle = evaluate(plain, {}, start)
    except ParseError as error:
        raise ParseError(
            error.reason, text, start if position > start else error.position
        ) from None
    number = angle if isinstance(angle, Cyclotomic) else angle.parts
    with precision(_BITS):
        ball = to_ball(number)
        if not (abs(ball.imag) < _NEGLIGIBLE and abs(ball.real) <= _LARGEST):
            raise ParseError(f"an angle is a real number, at most {_LARGEST:.0e}.", text, start)
    return number
