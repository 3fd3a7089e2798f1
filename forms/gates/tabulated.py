"""A small Clifford group, derived from the gate matrices. An element is its own index.

The matrices are taken modulo a prime that has the root of unity. It is far larger than the norm
of any difference of entries met here, so matrices that agree modulo it are equal.
"""

from __future__ import annotations

from collections.abc import Mapping
from functools import cache, cached_property, reduce
from itertools import count
from typing import Any

from flint import fmpz, nmod_mat, nmod_poly

from ...rings import ExactMatrix, field
from .cliffords import CliffordGroup, Factors

_LEAST_PRIME = 2**60


class TabulatedCliffords(CliffordGroup):
    identity = 0

    def __init__(self, factors: Factors, generators: Mapping[str, ExactMatrix]) -> None:
        super().__init__(factors)
        self._exact = generators
        self._generators = _modulo_a_prime(generators)
        self._t = self._generators["T"]
        self._dimension = self._t.nrows()
        self._matrices = [self._t**0]
        for choices in factors:
            steps = [self._matrix_of(spelling) for spelling in choices]
            self._matrices = [matrix * step for matrix in self._matrices for step in steps]
        self._indices = {_key(matrix): index for index, matrix in enumerate(self._matrices)}
        self.t_wrap = self._indices[_key(self._t**self._dimension)]
        # Bounded by the square of the group's order.
        self._products: list[dict[int, int]] = [{} for _ in self._matrices]
        self._inverse = cache(lambda element: self._indices[_key(self._matrices[element].inv())])
        self._through_t = cache(self._conjugate_by_t)

    def generator(self, name: str) -> int:
        return self._indices[_key(self._generators[name])]

    def multiply(self, left: int, right: int) -> int:
        row = self._products[left]
        if right not in row:
            row[right] = self._indices[_key(self._matrices[left] * self._matrices[right])]
        return row[right]

    def inverse(self, element: int) -> int:
        return self._inverse(element)

    def split(self, element: int) -> tuple[int, int]:
        return divmod(element, self.subgroup_order)

    def through_t(self, element: int, power: int) -> tuple[int, int]:
        return self._through_t(element, power)

    def without_phase(self, element: int) -> int:
        return element - element % self.phases

    def index(self, element: int) -> int:
        return element

    def element(self, index: int) -> int:
        return index

    def resemble(self, unitary: Any) -> int:
        return int(abs(self._conjugates.dot(unitary.ravel())).argmax()) * self.phases

    @cached_property
    def _conjugates(self) -> Any:
        """The float matrix of each element with phase 0, conjugated and flattened."""
        import numpy as np

        floats = {name: matrix.to_numpy() for name, matrix in self._exact.items()}
        one = np.eye(self._dimension)
        matrices = [one]
        for choices in self.factors[:-1]:
            steps = [reduce(np.dot, map(floats.__getitem__, spelling), one) for spelling in choices]
            matrices = [matrix @ step for matrix in matrices for step in steps]
        return np.conj(matrices).reshape(len(matrices), -1)

    def _conjugate_by_t(self, element: int, power: int) -> tuple[int, int]:
        product = self._matrices[element] * self._t**power
        keys = (
            (moved, _key((self._t**moved).inv() * product)) for moved in range(1, self._dimension)
        )
        return next((moved, self._indices[key]) for moved, key in keys if key in self._indices)

    def _matrix_of(self, spelling: str) -> nmod_mat:
        matrix = self._t**0
        for name in spelling:
            matrix *= self._generators[name]
        return matrix


def _modulo_a_prime(matrices: Mapping[str, ExactMatrix]) -> dict[str, nmod_mat]:
    order = matrices["T"].order
    prime = next(n for n in count(_LEAST_PRIME // order * order + 1, order) if fmpz(n).is_prime())
    root = min(int(root) for root, _ in nmod_poly(field.modulus(order), prime).roots())
    return {
        name: nmod_mat([[entry(root) for entry in row] for row in matrix.numerators], prime)
        * pow(matrix.denominator, -1, prime)
        for name, matrix in matrices.items()
    }


def _key(matrix: nmod_mat) -> tuple[int, ...]:
    return tuple(map(int, matrix.entries()))
