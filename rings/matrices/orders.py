"""The integers Z[θ] of a cyclotomic field, with θ = ζ, or of its real subfield, with θ = ζ + ζ̄."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from flint import fmpq_mat, fmpz_mat, fmpz_poly
from numpy.typing import NDArray

from ..numbers import field
from ..numbers.cyclotomic import Cyclotomic
from .matrix import ExactMatrix


@dataclass(frozen=True)
class Order:
    root_order: int
    is_real: bool

    @classmethod
    def holding(cls, matrices: Iterable[ExactMatrix]) -> Order:
        """The least that has the numerators of these."""
        least = [matrix.in_smallest_field() for matrix in matrices]
        root_order = math.lcm(*(matrix.order for matrix in least))
        return cls(root_order, all(matrix == matrix.conjugate() for matrix in least))

    @cached_property
    def modulus(self) -> fmpz_poly:
        """The minimal polynomial of θ."""
        n = self.root_order
        return fmpz_poly.cos_minpoly(n) if self.is_real else field.modulus(n)

    @property
    def degree(self) -> int:
        return self.modulus.degree()

    def number(self, polynomial: fmpz_poly) -> Cyclotomic:
        """Its value at θ."""
        zeta = Cyclotomic.root_of_unity(self.root_order)
        theta = zeta + zeta.conjugate() if self.is_real else zeta
        return sum((theta**n * int(c) for n, c in enumerate(polynomial.coeffs())), zeta * 0)

    def coordinates(self, matrix: ExactMatrix) -> NDArray[Any] | None:
        """The numerators by row, column and power of θ. None if one is not in the field."""
        if self.root_order % matrix.order:
            matrix = matrix.in_smallest_field()
        if self.root_order % matrix.order:
            return None
        grid = matrix.lift(self.root_order).numerators
        given = np.array(
            [[field.coefficients(x, self.root_order) for x in r] for r in grid], object
        )
        powers, undo, denominator = self._change
        found = given.dot(undo) // denominator
        return found if (found.dot(powers) == given).all() else None

    @cached_property
    def _change(self) -> tuple[NDArray[Any], NDArray[Any], int]:
        """The powers of θ in those of ζ, and a right inverse of that over a denominator."""
        numbers = (self.number(fmpz_poly([0, 1]) ** n) for n in range(self.degree))
        powers = fmpz_mat([list(number.coefficients) for number in numbers])
        undo, denominator = fmpq_mat(powers * powers.transpose()).inv().numer_denom()
        return as_array(powers), as_array(powers.transpose() * undo), int(denominator)


def as_array(matrix: fmpz_mat) -> NDArray[Any]:
    return np.array([list(map(int, row)) for row in matrix.tolist()], object)
