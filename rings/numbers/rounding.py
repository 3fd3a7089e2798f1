"""Rounding complex numbers to cyclotomic ones whose Galois conjugates are all at most 1.

Every conjugate of a unitary is unitary, so its entries are such numbers. Over one denominator
they form a lattice, in which a number is known closely in one embedding and loosely in the
others. Weighted to match, the lattice is reduced once by LLL, and each number is then rounded in
that basis (Babai, Combinatorica 6, 1986).
"""

from __future__ import annotations

import math

from flint import acb, arb, fmpq, fmpq_mat, fmpz_mat

from . import field
from .cyclotomic import Cyclotomic
from .inexact import midpoint

_GUARD_BITS = 20
# Rounding in a reduced basis can miss a point that is the nearest by less than this factor.
_MARGIN_BITS = 2


class Rounder:
    """For numbers of Z[ζ, 1/base] known to within 2^-bits. Use it inside `precision`."""

    def __init__(self, order: int, base: int, bits: int) -> None:
        degree = field.degree(order)
        # A nonzero algebraic integer has norm 1 or more, which keeps two candidates this far apart.
        exponent = math.floor((2 * bits / degree - _MARGIN_BITS) / math.log2(base))
        self.denominator: int = base ** max(0, exponent)
        self._order, self._weight = order, bits + _GUARD_BITS
        others = [j for j in range(2, (order + 1) // 2) if math.gcd(j, order) == 1]
        embeddings = [(1, self._weight), *((j, _GUARD_BITS) for j in others)]
        basis = [
            [
                part
                for j, weight in embeddings
                for part in _scaled(acb(fmpq(2 * j * power, order)).exp_pi_i(), weight)
            ]
            for power in range(degree)
        ]
        reduced, self._to_powers = fmpz_mat(basis).lll(True)
        self._from_plane = fmpq_mat(fmpq_mat(reduced).inv().tolist()[:2])

    def round(self, number: acb) -> Cyclotomic:
        """The one candidate. If no number of the ring is that close, it is arbitrary."""
        point = fmpq_mat([_scaled(number * self.denominator, self._weight)])
        steps = [(step + fmpq(1, 2)).floor() for step in (point * self._from_plane).entries()]
        coefficients = (fmpz_mat([steps]) * self._to_powers).entries()
        return Cyclotomic(self._order, map(int, coefficients), self.denominator)


def _scaled(number: acb, bits: int) -> list[int]:
    return [int(midpoint(part * arb(2) ** bits, 0)) for part in (number.real, number.imag)]
