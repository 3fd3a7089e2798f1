"""The distance from an exact matrix to a target, in the operator norm and up to phase."""

from __future__ import annotations

from fractions import Fraction
from typing import NamedTuple

from flint import arb

from ...flint_precision import precision
from ...rings import ExactMatrix
from ...rings.matrices import balls, unitaries
from .targets import TEXT_ERROR, Target

# The fourth is usually past all that is known of a target.
_PRECISIONS = [160 << doublings for doublings in range(8)]
_FLOAT_BITS = 64


class Measured(NamedTuple):
    distance: float
    """The nearest float, or 0.0 for a distance too small to tell from 0."""
    within: bool | None
    """Whether it is certainly at most ε, or certainly not. None if the two cannot be told apart."""


def measure(matrix: ExactMatrix, target: Target, epsilon: Fraction = Fraction(2)) -> Measured:
    """`matrix` is a multiple of a unitary. The precision rises until both answers are certain."""
    for bits in _PRECISIONS:
        with precision(bits):
            ball = unitaries.distance(balls.matrix(matrix), target.matrix(bits))
            is_final = ball.rad() < balls.rational(TEXT_ERROR)
            ball += arb(0, balls.rational(TEXT_ERROR))
            spare = balls.rational(epsilon) - ball
        within = True if spare >= 0 else False if spare < 0 else None
        if is_final or (within is not None and ball.rel_accuracy_bits() >= _FLOAT_BITS):
            return Measured(float(ball) if ball > 0 else 0.0, within)
    raise ArithmeticError("the distance could not be enclosed")
