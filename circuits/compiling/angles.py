"""Angles as whole numbers of π/2²⁵⁶, so that their sums and halves gather no rounding error."""

from __future__ import annotations

import math
from fractions import Fraction
from functools import lru_cache

from flint import arb

from ...flint_precision import precision
from ...rings.matrices import balls

_BITS = 256

HALF_TURN = 1 << _BITS
QUARTER_TURN = HALF_TURN // 2
EIGHTH_TURN = HALF_TURN // 4
SIXTEENTH_TURN = HALF_TURN // 8
# `angle & BELOW_QUARTER` is `angle % QUARTER_TURN`, and quicker.
BELOW_QUARTER, BELOW_EIGHTH = QUARTER_TURN - 1, EIGHTH_TURN - 1

PHASE_ROUNDING = math.ulp(math.tau) / 2

# A float stands for a multiple of this, if only the rounding of `3*pi/8` lies between them.
_FINEST_FRACTION = HALF_TURN // 1024
_ROUNDINGS = 2
_LARGEST_FRACTION = 1000
_RESOLUTION = 2.0 ** (4 - _BITS)

with precision(2 * _BITS):
    _UNIT = Fraction(balls.floor(arb.pi(), _BITS), HALF_TURN**2)


@lru_cache(maxsize=4096)
def read_angle(radians: float) -> tuple[int, float]:
    """The angle, and how far the rounding of its float may have taken it."""
    angle, rounding = round(Fraction(radians) / _UNIT), math.ulp(radians)
    offset = offset_from(_FINEST_FRACTION, angle)
    fits = abs(radians) < _LARGEST_FRACTION and abs(in_radians(offset)) <= _ROUNDINGS * rounding
    if not radians or (fits and angle != offset):
        return angle - offset, 0.0
    return angle, max(rounding, _RESOLUTION)


def in_radians(angle: int) -> float:
    return angle / HALF_TURN * math.pi


def nearest_float(angle: int) -> float:
    """In radians, rounded once. Below 2π it is within `PHASE_ROUNDING`."""
    return float(angle * _UNIT)


def offset_from(step: int, angle: int) -> int:
    """The angle less the nearest multiple of the step."""
    return (angle + step // 2) % step - step // 2
