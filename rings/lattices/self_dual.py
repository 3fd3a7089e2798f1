"""Self-dual lattices over the integers O of a real field, which differ only at one prime π.

Everything is written out over the rationals: a vector is the coefficients of its entries, a linear
map is a matrix of blocks, and a lattice is the Hermite form of a basis over Z.
"""

from __future__ import annotations

import math
from bisect import bisect_left
from collections import Counter
from collections.abc import Iterable
from functools import cache, cached_property
from typing import Any, TypeAlias

import numpy as np
from flint import fmpq_mat, fmpz_mat, fmpz_poly, nmod_poly

from ..matrices.matrix import ExactMatrix
from ..matrices.orders import Order, as_array

Map: TypeAlias = fmpq_mat
"""It acts on columns."""

_COUNTED_NORM = 2


class Lattice:
    """The span over Z of some rows, which has full rank. Equal lattices compare equal."""

    def __init__(self, *parts: fmpq_mat) -> None:
        size = parts[0].ncols()
        entries = [entry for part in parts for entry in part.entries()]
        stacked = parts[0] if len(parts) == 1 else fmpq_mat(len(entries) // size, size, entries)
        numerators, denominator = stacked.numer_denom()
        hermite = numerators.hnf().entries()[: size * size]
        self.rows = fmpq_mat(fmpz_mat(size, size, hermite)) / denominator
        self._key = denominator, *hermite

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Lattice) and self._key == other._key

    def __hash__(self) -> int:
        return hash(self._key)

    def moved(self, linear: Map) -> Lattice:
        return Lattice(self.rows * linear.transpose())


class Space:
    """Vectors of `size` numbers, with the dot product. `prime` has a prime norm."""

    def __init__(self, order: Order, size: int, prime: fmpz_poly) -> None:
        self.order, self.size, self.degree = order, size, order.degree
        self.prime = prime
        self.characteristic = abs(int(order.modulus.resultant(prime)))
        common = nmod_poly(order.modulus, self.characteristic).gcd(
            nmod_poly(prime, self.characteristic)
        )
        self.root = int(-common[0])
        """θ modulo π."""
        self.identity = self.scalar(fmpz_poly([1]))
        self.standard = Lattice(self.identity)
        self.power = cache(
            lambda k: self.scalar(prime).transpose() ** abs(k) if k >= 0 else self.power(-k).inv()
        )
        """Multiplies rows by πᵏ."""

    def scalar(self, number: fmpz_poly) -> Map:
        return self._diagonal(self._block(number))

    def map_of(self, matrix: ExactMatrix) -> Map | None:
        """None if an entry is not in the field."""
        if (entries := self.order.coordinates(matrix)) is None:
            return None
        blocks = [[self._block(fmpz_poly(list(entry))) for entry in row] for row in entries]
        places = range(self.degree)
        rows = [[block[r][s] for block in row for s in places] for row in blocks for r in places]
        return fmpq_mat(fmpz_mat(rows)) / matrix.denominator

    def form(self, values: Iterable[Any]) -> fmpq_mat:
        """The bilinear form f(x·y), for the linear f with these values at 1, θ, θ² and so on."""
        at, places = list(values), range(self.degree)
        products = [[self._reduced(fmpz_poly([0, 1]) ** (i + j)) for j in places] for i in places]
        return self._diagonal(
            [[sum(c * v for c, v in zip(x, at, strict=True)) for x in row] for row in products]
        )

    def clipped(self, here: Lattice, there: Lattice, k: int) -> Lattice:
        """(there ∩ π⁻ᵏ·here) + πᵏ·here, which cuts each exponent between them to at most k."""
        near = here.rows * self.power(k)
        # Both are self-dual, so the intersection is the dual of a sum.
        dual = (Lattice(there.rows, near).rows * self._duality).inv().transpose()
        return Lattice(dual, near)

    def level(self, here: Lattice, there: Lattice) -> int:
        """The least k with πᵏ·there inside `here`."""
        coordinates = here.rows.inv()

        def is_inside(k: int) -> bool:
            return bool((there.rows * self.power(k) * coordinates).numer_denom()[1] == 1)

        # A denominator of ℓᵐ takes at most m times the degree.
        most = (there.rows * coordinates).numer_denom()[1].bit_length() * self.degree
        return bisect_left(range(most), True, key=is_inside)

    def reduced(self, lattice: Lattice) -> tuple[fmpq_mat, list[fmpz_mat]]:
        """A short basis, and both trace forms in it."""
        rows = lattice.rows
        gram = (rows * self.trace_forms[0] * rows.transpose()).numer_denom()[0]
        basis = gram.lll(True, 0.99, 0.51, "gram", "exact")[1] * rows
        return basis, [(basis * x * basis.transpose()).numer_denom()[0] for x in self.trace_forms]

    def short_vectors(self, lattice: Lattice) -> tuple[tuple[tuple[int, int], int], ...]:
        """How many vectors have each small value of the trace forms. An isometry keeps that."""
        grams = [as_array(form).astype(np.int64) for form in self.reduced(lattice)[1]]
        upper, most = np.linalg.cholesky(grams[0]).T, _COUNTED_NORM * self.degree + 0.5
        vectors = np.zeros((1, len(upper)), np.int64)
        # Invariant: these are all the choices of the later coordinates that may still be short.
        for place in reversed(range(len(upper))):
            width = int(math.sqrt(most) / upper[place, place]) + 1
            vectors[:, place] = np.rint(-vectors @ upper[place] / upper[place, place])
            shifts = np.outer(np.arange(-width, width + 1), np.arange(len(upper)) == place)
            vectors = (vectors[:, None] + shifts).reshape(-1, len(upper))
            vectors = vectors[((vectors @ upper[place:].T) ** 2).sum(axis=1) < most]
        first, second = (((vectors @ gram) * vectors).sum(axis=1).tolist() for gram in grams)
        return tuple(sorted(Counter(zip(first, second, strict=True)).items()))

    def is_proper(self, isometry: Map) -> bool:
        """Whether its determinant is 1, and not −1."""
        theta = complex(self.order.number(fmpz_poly([0, 1]))).real
        entries = np.array([float(x) for x in isometry.entries()])
        blocks = entries.reshape(self.size, self.degree, self.size, self.degree)[..., 0]
        return bool(
            np.linalg.det(np.einsum("irj,r->ij", blocks, theta ** np.arange(self.degree))) > 0
        )

    @cached_property
    def trace_forms(self) -> list[fmpq_mat]:
        """Tr(x·y), which is positive definite, and Tr(θ·x·y). A map that keeps both is linear."""

        def trace(power: int) -> int:
            block = self._block(fmpz_poly([0, 1]) ** power)
            return sum(row[place] for place, row in enumerate(block))

        return [self.form(trace(n + shift) for n in range(self.degree)) for shift in (0, 1)]

    @cached_property
    def residue_forms(self) -> tuple[fmpq_mat, fmpq_mat]:
        """Whole numbers that are x·y modulo π, and where π divides that, (x·y)/π modulo π."""
        residues = [self.root**n for n in range(self.degree)]
        over_prime = fmpq_mat([residues]) * fmpq_mat(self._block(self.prime)).inv()
        return self.form(residues), self.form(over_prime.entries())

    @cached_property
    def _duality(self) -> fmpq_mat:
        """The last coefficient of x·y, under which O is its own dual."""
        return self.form(int(n == self.degree - 1) for n in range(self.degree))

    def _reduced(self, number: fmpz_poly) -> list[int]:
        rest = number % self.order.modulus
        return [int(rest[n]) for n in range(self.degree)]

    def _block(self, number: fmpz_poly) -> list[list[int]]:
        columns = (self._reduced(number * fmpz_poly([0, 1]) ** n) for n in range(self.degree))
        return list(map(list, zip(*columns, strict=True)))

    def _diagonal(self, block: list[list[Any]]) -> fmpq_mat:
        d, places = self.degree, range(self.size * self.degree)
        return fmpq_mat(
            [[block[i % d][j % d] if i // d == j // d else 0 for j in places] for i in places]
        )
