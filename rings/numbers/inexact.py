"""Numbers that were given as decimals, with every digit kept.

Sums, products and quotients of decimals are exact. Roots and exponentials go through FLINT's
balls, at far more digits than were given.
"""

from __future__ import annotations

import cmath
import decimal
from collections.abc import Callable
from fractions import Fraction
from typing import Any, TypeAlias

from flint import acb, acb_poly, arb, fmpq

from ...flint_precision import precision, require_precision
from .cyclotomic import Cyclotomic

Parts: TypeAlias = tuple[Fraction, Fraction]
"""A real and an imaginary part."""

MOST_DIGITS = 10_000

_SPARE_BITS = 1024
_GUARD_BITS = 64
_DECIMALS = decimal.Context(MOST_DIGITS, Emin=-MOST_DIGITS, Emax=MOST_DIGITS, traps=[])


class Inexact(complex):
    """A float that remembers its exact `parts`.

    `digits` counts the significant digits of the longest decimal that it was made from.
    """

    parts: Parts
    digits: int

    def __new__(cls, real: Fraction, imag: Fraction = Fraction(), digits: int = 0) -> Inexact:
        self = super().__new__(cls, float(real), float(imag))
        self.parts, self.digits = (real, imag), digits
        return self

    def __reduce__(self) -> tuple[Any, ...]:
        return Inexact, (*self.parts, self.digits)


def from_decimal(written: str | decimal.Decimal) -> Inexact:
    """Raises OverflowError or ValueError unless a float could stand for it."""
    number = _DECIMALS.create_decimal(written)
    return Inexact(Fraction(number), digits=len(number.as_tuple().digits))


def bits_for(digits: int) -> int:
    """A precision at which arithmetic loses nothing of so many digits."""
    return _SPARE_BITS + 4 * digits


def to_ball(number: Cyclotomic | Parts) -> acb:
    """At the present `precision`."""
    if isinstance(number, Cyclotomic):
        root = acb(fmpq(2, number.order)).exp_pi_i()
        return acb_poly(number.numerator)(root) / number.denominator
    return acb(*(fmpq(*part.as_integer_ratio()) for part in number))


def midpoint(ball: arb, bits: int) -> Fraction:
    """Cut to `bits` binary places."""
    mantissa, exponent = map(int, ball.mid().man_exp())
    # In integers, so that no precision comes into it.
    shift = exponent + bits + 1
    halves = mantissa << shift if shift >= 0 else mantissa >> -shift
    return Fraction(halves + 1 >> 1, 1 << bits)


def computed(function: Callable[[], acb], digits: int) -> Inexact:
    """The value of a function of balls, for input of so many digits."""
    bits = bits_for(digits)
    with precision(bits + _GUARD_BITS):
        ball = function()
        if not cmath.isfinite(complex(ball)) or ball.rad() > 2.0**-_GUARD_BITS:
            raise OverflowError
        require_precision()
        return Inexact(midpoint(ball.real, bits), midpoint(ball.imag, bits), digits)


def as_inexact(number: Cyclotomic | complex, digits: int = 0) -> Inexact:
    """An irrational number is rounded, to suit others of so many digits."""
    if isinstance(number, Inexact):
        return number
    if isinstance(number, complex):
        return Inexact(Fraction(number.real), Fraction(number.imag))
    if 4 % number.order == 0:
        real, imag = (Fraction(c, number.denominator) for c in number.lift(4).coefficients)
        return Inexact(real, imag)
    return Inexact(*computed(lambda: to_ball(number), digits).parts)


def add(a: Inexact, b: Inexact) -> Inexact:
    (p, q), (r, s) = a.parts, b.parts
    return _bounded((p + r, q + s), max(a.digits, b.digits))


def multiply(a: Inexact, b: Inexact) -> Inexact:
    (p, q), (r, s) = a.parts, b.parts
    return _bounded((p * r - q * s, p * s + q * r), max(a.digits, b.digits))


def power(base: Inexact, exponent: Inexact) -> Inexact:
    real, imag = base.parts
    if not real and not imag:
        return as_inexact(complex(0j**exponent))
    if exponent.parts == (Fraction(-1), Fraction()):
        norm = real**2 + imag**2
        return _bounded((real / norm, -imag / norm), base.digits)
    return computed(
        lambda: to_ball(base.parts) ** to_ball(exponent.parts), max(base.digits, exponent.digits)
    )


def exp(argument: Inexact) -> Inexact:
    return computed(lambda: to_ball(argument.parts).exp(), argument.digits)


def _bounded(parts: Parts, digits: int) -> Inexact:
    """Exact, until a long chain of operations has made the fractions needlessly long."""
    if max(part.denominator.bit_length() for part in parts) > 4 * bits_for(digits):
        return computed(lambda: to_ball(parts), digits)
    return Inexact(*parts, digits)
