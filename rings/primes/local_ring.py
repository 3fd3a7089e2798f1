"""The integers of a cyclotomic field, or of its real subfield, at one prime ideal and in numpy.

They are Zℓ[θ]/F, where F lifts the ideal's factor φᵉ of θ's polynomial. A number is held as its
coefficients of θʲ·πⁱ, with π = φ(θ) or, if e = 1, π = ℓ. Then its valuation is the least of
e·v(coefficient) + i. Coefficients are right modulo ℓ to the power `digits`.
"""

from __future__ import annotations

from functools import cached_property, lru_cache
from typing import Any, TypeAlias

import numpy as np
from flint import fmpq_mat, fmpz_mat, fmpz_poly, nmod_poly
from numpy.typing import NDArray

from ..matrices.matrix import ExactMatrix
from ..matrices.orders import Order
from ..numbers.field import lifted
from .ideals import PrimeIdeal
from .valuations import multiplicity

Numbers: TypeAlias = NDArray[Any]
"""Their coefficients run along the first axis."""

WORD_DIGITS = 64


class LocalRing:
    """At the prime under `ideal`. With ℓ = 2 and `WORD_DIGITS`, machine integers wrap for free."""

    def __init__(self, order: Order, ideal: PrimeIdeal, digits: int) -> None:
        self.order, self.prime, self.digits = order, ideal.prime, digits
        self._modulus = ideal.prime**digits
        self._wraps = (ideal.prime, digits) == (2, WORD_DIGITS)
        whole = nmod_poly(order.modulus, ideal.prime)
        factor, self.ramification = next(
            (factor, times)
            for factor, times in whole.factor()[1]
            if ideal.valuation(order.number(lifted(factor))) != 0
        )
        self._residue_degree = factor.degree()
        self._polynomial = self._hensel(factor**self.ramification)
        self._basis = [
            fmpz_poly([0, 1]) ** j * lifted(factor) ** i
            for i in range(self.ramification)
            for j in range(factor.degree())
        ]
        self.degree = len(self._basis)
        products = [[self._coefficients(a * b) for b in self._basis] for a in self._basis]
        self._table = self.array(products).transpose(2, 0, 1)
        """Entry (r, s, q) is coefficient r in the product of basis elements s and q."""
        powers = (lifted(factor) ** (-r % self.ramification) for r in range(self.ramification))
        self._fillers = self.multipliers(self.array(list(map(self._coefficients, powers))).T)

    def array(self, integers: Any) -> Numbers:
        reduced: Numbers = np.array(integers, object) % self._modulus
        return reduced.astype(np.uint64) if self._wraps else reduced

    def columns(self, matrix: ExactMatrix) -> Numbers | None:
        """Its numerators by coefficient, column and row. None if one is not in the field."""
        if (entries := self.order.coordinates(matrix)) is None:
            return None
        return self.array(entries.dot(self._from_powers).transpose(2, 1, 0))

    def multipliers(self, numbers: Numbers) -> Numbers:
        """The matrix by which each number multiplies coefficients, on two new first axes."""
        table = self._table.reshape(self._table.shape + (1,) * (numbers.ndim - 1))
        return self.reduced(times(table, numbers))

    def reduced(self, integers: Numbers) -> Numbers:
        return integers if self._wraps else integers % self._modulus

    def primitive(self, vectors: Numbers) -> tuple[Numbers, NDArray[np.int64]]:
        """Each vector, along the third axis, over a number of its valuation; and that valuation."""
        e = self.ramification
        if self._wraps:
            common = np.bitwise_or.reduce(vectors, axis=2)
            places = np.bitwise_count(~common & (common - np.uint64(1))).astype(np.int64)
        else:
            common = np.gcd(np.gcd.reduce(vectors, axis=2), self._modulus)
            places = np.array(np.frompyfunc(multiplicity, 2, 1)(common, self.prime), np.int64)
        valuations = (e * places + self._offsets).min(axis=0)
        if e > 1:
            fillers = self._fillers.take(valuations % e, axis=2)
            vectors = self.reduced(times(fillers[:, :, :, None], vectors))
        shifts = -(-valuations // e)[:, None]
        if self._wraps:
            return vectors >> shifts.astype(np.uint64), valuations
        return vectors // self.prime ** shifts.astype(object), valuations

    def are_units(self, numbers: Numbers) -> NDArray[np.bool_]:
        leading = numbers[: self._residue_degree]
        return np.asarray((leading & 1 if self._wraps else leading % self.prime).any(axis=0), bool)

    @cached_property
    def _offsets(self) -> NDArray[np.int64]:
        return (np.arange(self.degree) // self._residue_degree)[:, None, None]

    @cached_property
    def _from_powers(self) -> NDArray[Any]:
        powers = (fmpz_poly([0, 1]) ** n for n in range(self.order.degree))
        return np.array(list(map(self._coefficients, powers)), object)

    @cached_property
    def _to_basis(self) -> fmpz_mat:
        rows = [[element[n] for n in range(self.degree)] for element in self._basis]
        return fmpq_mat(rows).inv().numer_denom()[0]

    def _coefficients(self, number: fmpz_poly) -> list[int]:
        rest = number % self._polynomial
        row = fmpz_mat([[rest[n] for n in range(self.degree)]]) * self._to_basis
        return [int(c) % self._modulus for c in row.entries()]

    def _hensel(self, part: nmod_poly) -> fmpz_poly:
        """The monic factor of θ's polynomial that is `part` modulo ℓ, by Newton's method."""
        whole, ours = self.order.modulus, lifted(part)
        _, inverse, _ = (nmod_poly(whole, self.prime) // part).xgcd(part)
        undo = lifted(inverse)
        # Invariant: `ours` divides `whole`, and `undo` inverts the quotient modulo `ours`, to twice
        # as many digits as in the round before.
        for _ in range(self.digits.bit_length() + 1):
            ours = self._shortened(ours + whole % ours * undo % ours)
            undo = self._shortened(undo * (2 - whole // ours * undo) % ours)
        return ours

    def _shortened(self, polynomial: fmpz_poly) -> fmpz_poly:
        return fmpz_poly([c % self._modulus for c in polynomial.coeffs()])


local_ring = lru_cache(maxsize=64)(LocalRing)


def times(multipliers: Numbers, numbers: Numbers) -> Numbers:
    """Matrices on the first two axes times vectors on the first. `einsum` is far slower at this."""
    total: Numbers = multipliers[:, 0] * numbers[0]
    for place in range(1, len(numbers)):
        total += multipliers[:, place] * numbers[place]
    return total
