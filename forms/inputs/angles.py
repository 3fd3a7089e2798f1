"""The angles of a gate in text: written as matrix entries are, with a few more functions."""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from functools import partial
from typing import TypeAlias

from flint import arb

from ...errors import ParseError
from ...flint_precision import precision
from ...rings import Cyclotomic
from ...rings.numbers.inexact import Inexact, Parts, to_ball
from ...rings.reading.expressions import Function, evaluate
from ...rings.reading.matrix_cells import closing_bracket, split_spans

Angle: TypeAlias = Cyclotomic | Parts

_DIGITS = 320
_BITS = 4 * _DIGITS
# Above this, the error in a multiple of π would pass that which a target is allowed.
_LARGEST = 10**50
_NEGLIGIBLE = 1e-250


def read_angles(text: str, start: int) -> tuple[list[Angle], int]:
    """The angles from `start` to the closing bracket, and the place after that."""
    angles, closing = [], closing_bracket(text, start - 1, len(text))
    for first, stop in split_spans(text, (start, closing), ","):
        if (angle := _as_angle(evaluate(text, {}, first, stop, _FUNCTIONS))) is None:
            raise ParseError(f"an angle is a real number, at most {_LARGEST:.0e}.", text, first)
        angles.append(angle)
    return angles, closing + 1


def _as_angle(number: Cyclotomic | Inexact) -> Angle | None:
    angle = number if isinstance(number, Cyclotomic) else number.parts
    with precision(_BITS):
        ball = to_ball(angle)
        return angle if abs(ball.imag) < _NEGLIGIBLE and abs(ball.real) <= _LARGEST else None


def _apply(function: Callable[[arb], arb], argument: Cyclotomic | Inexact) -> Inexact | None:
    if (angle := _as_angle(argument)) is None:
        return None
    with precision(_BITS):
        result = function(to_ball(angle).real)
        if not result.rad() < arb(10) ** -_DIGITS:
            return None
        mantissa, exponent = map(int, result.mid().man_exp())
    return Inexact(mantissa * Fraction(2) ** exponent, digits=_DIGITS)


_REAL = {"tan": arb.tan, "ln": arb.log, "log": arb.log}
_REAL |= {"asin": arb.asin, "acos": arb.acos, "atan": arb.atan}
_REAL |= {"arcsin": arb.asin, "arccos": arb.acos, "arctan": arb.atan}
_FUNCTIONS: dict[str, Function] = {name: partial(_apply, x) for name, x in _REAL.items()}
