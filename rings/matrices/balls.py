"""Rigorous numbers, as FLINT's balls: a midpoint, and a radius that bounds every error so far.

Arithmetic on them belongs inside `precision`.
"""

from __future__ import annotations

from collections.abc import Iterable
from fractions import Fraction

from flint import acb, acb_mat, acb_poly, arb, fmpq

from ..numbers.cyclotomic import Cyclotomic
from ..numbers.inexact import Parts, to_ball
from .matrix import ExactMatrix


def rational(number: Fraction) -> arb:
    return arb(fmpq(number.numerator, number.denominator))


def root(ball: arb) -> arb:
    """The square root of a number that is known not to be negative."""
    return ball.nonnegative_part().sqrt()


def floor(ball: arb, bits: int = 0) -> int:
    """The greatest integer that is certainly at most the number times 2^bits."""
    mantissa, exponent = map(int, ball.lower().man_exp())
    shift = exponent + bits
    return mantissa << shift if shift >= 0 else mantissa >> -shift


def ceiling(ball: arb) -> int:
    """The least integer that is certainly at least the number."""
    return -floor(-ball)


def from_fixed(value: int, bits: int, error: int = 0) -> arb:
    """The ball around value / 2^bits, of radius error / 2^bits."""
    return arb((value, -bits), (error, -bits))


def matrix(exact: ExactMatrix) -> acb_mat:
    zeta = acb(fmpq(2, exact.order)).exp_pi_i()
    rows = [[acb_poly(entry)(zeta) for entry in row] for row in exact.numerators]
    return acb_mat(rows) / exact.denominator


def of_entries(rows: Iterable[Iterable[Cyclotomic | Parts]]) -> acb_mat:
    return acb_mat([list(map(to_ball, row)) for row in rows])
