"""Finite groups of cyclotomic matrices, listed up to scalars.

The matrices are taken modulo a prime near 2⁶⁰ that has the root of unity, where a product costs a
microsecond. That is faithful on a finite group (Minkowski). It could take an infinite group for a
finite one only if the prime were aimed at, and `Tower.closes` lets a caller rule that out.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import count
from typing import TypeAlias

from flint import fmpz, nmod_mat, nmod_poly

from ..numbers import field
from .matrix import ExactMatrix

Key: TypeAlias = tuple[int, ...]

_LEAST_PRIME = 2**60


class Reduction:
    """A map from matrices over the root of unity of this order to matrices modulo a prime."""

    def __init__(self, order: int, denominators: Iterable[int], least: int = _LEAST_PRIME) -> None:
        self.order = order
        product = math.prod(denominators)
        candidates = count(least // order * order + 1, order)
        self.prime = next(n for n in candidates if fmpz(n).is_prime() and product % n)
        self._root = min(int(x) for x, _ in nmod_poly(field.modulus(order), self.prime).roots())

    def __call__(self, matrix: ExactMatrix) -> nmod_mat:
        rows = [[entry(self._root) for entry in row] for row in matrix.lift(self.order).numerators]
        return nmod_mat(rows, self.prime) * pow(matrix.denominator, -1, self.prime)


def split_scalar(matrix: nmod_mat) -> tuple[Key, int]:
    """The entries over the first that is not 0, and that entry."""
    prime, entries = matrix.modulus(), list(map(int, matrix.entries()))
    first = next(filter(None, entries))
    inverse = _inverse(first, prime)
    return tuple([entry and entry * inverse % prime for entry in entries]), first


@lru_cache(maxsize=1024)
def _inverse(number: int, prime: int) -> int:
    """The entries of a finite group have few values."""
    return pow(number, -1, prime)


def is_scalar(matrix: nmod_mat) -> bool:
    return bool(matrix == matrix**0 * matrix[0, 0])


def has_finite_order(matrix: nmod_mat, order: int) -> bool:
    """Whether a power is a scalar, for a matrix over the root of unity of this order."""
    for exponent in _exponent_factors(order, matrix.nrows()):
        matrix = matrix**exponent
    return is_scalar(matrix)


class Listing:
    """The group of some matrices up to scalars, breadth first, or its first `most` + 1 elements.

    `words[i]` is a shortest product of generators, by their places, and `matrices[i]` its value.
    """

    def __init__(self, generators: Sequence[nmod_mat], most: int) -> None:
        self.generators = generators
        self.matrices = [generators[0] ** 0]
        self.words: list[tuple[int, ...]] = [()]
        self.scalars: set[int] = set()
        """These generate the scalars that the group holds."""
        self._found = {split_scalar(self.matrices[0])[0]: (0, 1)}
        self.is_whole = self._grow(most)

    def __len__(self) -> int:
        return len(self.matrices)

    def __contains__(self, matrix: nmod_mat) -> bool:
        return split_scalar(matrix)[0] in self._found

    def find(self, matrix: nmod_mat) -> tuple[int, int] | None:
        """The i and the scalar with matrix = scalar · matrices[i]."""
        key, first = split_scalar(matrix)
        if key not in self._found:
            return None
        place, inverse = self._found[key]
        return place, first * inverse % matrix.modulus()

    def _grow(self, most: int) -> bool:
        prime = self.matrices[0].modulus()
        for matrix, word in zip(self.matrices, self.words, strict=True):
            for number, generator in enumerate(self.generators):
                key, first = split_scalar(product := matrix * generator)
                if key in self._found:
                    self.scalars.add(first * self._found[key][1] % prime)
                    continue
                self._found[key] = len(self.matrices), _inverse(first, prime)
                self.matrices.append(product)
                self.words.append((*word, number))
                if len(self.matrices) > most:
                    return False
        return True


@lru_cache(maxsize=16)
def _exponent_factors(order: int, size: int) -> list[int]:
    """Prime powers whose product every finite order divides.

    A ratio of two eigenvalues has degree at most size · (size − 1) over the field, which bounds
    the roots of unity that it can be.
    """
    most = size * (size - 1) * int(fmpz(order).euler_phi())
    small = (n for n in range(2, size * (size - 1) + 2) if fmpz(n).is_prime())
    factors = []
    for prime in sorted({*small, *field.prime_factors(order)}):
        power = 1
        while fmpz(math.lcm(power * prime, order)).euler_phi() <= most:
            power *= prime
        factors.append(power)
    return factors
