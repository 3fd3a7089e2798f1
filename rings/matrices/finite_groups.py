"""Finite groups of cyclotomic matrices, listed up to scalars.

The matrices are taken modulo a prime that has the root of unity, which is faithful on a finite
group (Minkowski). It might take an infinite group for a finite one, and a listing's `relations`
let a caller rule that out.
"""

from __future__ import annotations

import math
import zlib
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from functools import cache, lru_cache
from itertools import count
from operator import mul
from typing import Generic, SupportsInt, TypeAlias, TypeVar

from flint import fmpz, nmod_mat, nmod_poly

from ..numbers import field
from .matrix import ExactMatrix
from .scaled_unitaries import bad_primes

Name = TypeVar("Name", bound=Hashable)

Multiple: TypeAlias = tuple[int, int]
"""A place in a listing, and a scalar by which to multiply its matrix."""

LARGE_PRIME, _PRIME_RANGE = 2**60, 2**21


class Reduction:
    """A map from matrices over the root of unity of this order to matrices modulo a prime."""

    def __init__(self, order: int, gates: Sequence[ExactMatrix], least: int = LARGE_PRIME) -> None:
        """The prime lies a little above `least`, and each of the gates has an inverse modulo it."""
        self.order = order
        # A fixed prime would take some gates, such as one that is near the identity, for others.
        least += zlib.crc32(repr([gate.to_json() for gate in gates]).encode()) % _PRIME_RANGE
        product = math.prod(map(bad_primes, gates))
        candidates = count(least // order * order + 1, order)
        self.prime = next(n for n in candidates if fmpz(n).is_prime() and product % n)
        self._root = min(int(x) for x, _ in nmod_poly(field.modulus(order), self.prime).roots())

    def __call__(self, matrix: ExactMatrix) -> nmod_mat:
        rows = [[entry(self._root) for entry in row] for row in matrix.lift(self.order).numerators]
        return nmod_mat(rows, self.prime) * pow(matrix.denominator, -1, self.prime)


def is_scalar(matrix: nmod_mat) -> bool:
    return bool(matrix == matrix**0 * matrix[0, 0])


def has_finite_order(matrix: nmod_mat, order: int) -> bool:
    """Whether a power is a scalar, for a matrix over the root of unity of this order."""
    for exponent in _exponent_factors(order, matrix.nrows()):
        if is_scalar(matrix := matrix**exponent):
            return True
    return False


class _RowMap(dict[int, int]):
    """A table for `str.translate` that is filled as it is read."""

    def __init__(self, image: Callable[[int], int]) -> None:
        self._image = image

    def __missing__(self, row: int) -> int:
        return self.setdefault(row, self._image(row))


class Listing(Generic[Name]):
    """The group of some matrices up to scalars, breadth first, or a little more than `most` of it.

    `words[i]` is the first of the shortest words for element i, and `listing[i]` is its product.
    Ranks of words depend on this order.

    A generator moves each row by itself, and even a large group has few different rows. So a
    matrix is divided by its first entry that is not 0, and kept as a *key*: a string with one
    character for each row. A product is then one call of `str.translate`. There are 1,114,112
    characters, so the side times `most` must be less.
    """

    def __init__(self, generators: Mapping[Name, nmod_mat], one: nmod_mat, most: int) -> None:
        self.generators = generators
        self.prime: int = one.modulus()
        self.words: list[tuple[Name, ...]] = [()]
        self.scalars: set[int] = set()
        """These generate the scalars that the group holds."""
        self._size: int = one.nrows()
        self._rows = [tuple(map(int, row)) for row in one.tolist()]
        self._row_numbers = {row: number for number, row in enumerate(self._rows)}
        self._keys, self._firsts = ["".join(map(chr, range(self._size)))], [1]
        self._found: dict[str, Multiple] = {self._keys[0]: (0, 1)}
        """The matrix that each key stands for."""
        self._reciprocal = lru_cache(maxsize=1 << 12)(lambda number: pow(number, -1, self.prime))
        self._moves = {name: self._move(matrix) for name, matrix in generators.items()}
        self.is_whole = self._grow(most)

    def __len__(self) -> int:
        return len(self.words)

    def __getitem__(self, place: int) -> nmod_mat:
        rows = [list(self._rows[ord(row)]) for row in self._keys[place]]
        return nmod_mat(rows, self.prime) * self._firsts[place]

    def __iter__(self) -> Iterator[nmod_mat]:
        return map(self.__getitem__, range(len(self)))

    def __contains__(self, matrix: nmod_mat) -> bool:
        return self.find(matrix.entries()) is not None

    def find(self, entries: Iterable[SupportsInt]) -> Multiple | None:
        """What a matrix is, given row after row. None if it is no multiple of an element."""
        numbers, prime = list(map(int, entries)), self.prime
        first = next(filter(None, numbers))
        scale = self._reciprocal(first)
        scaled = iter([number and number * scale % prime for number in numbers])
        rows = map(self._row_numbers.__getitem__, zip(*[scaled] * self._size, strict=True))
        try:
            return self._multiple("".join(map(chr, rows)), first)
        except KeyError:
            return None

    def follow(self, word: Iterable[Name], place: int = 0, scalar: int = 1) -> Multiple:
        """The product scalar · listing[place] · word."""
        key, first = self._keys[place], self._firsts[place] * scalar
        for name in word:
            factor, table = self._moves[name](key[0])
            key, first = key.translate(table), first * factor
        return self._multiple(key, first)

    def cosets(self, subgroup: Sequence[int]) -> list[int]:
        """For each element, the first of its left coset of the subgroup at these places."""
        firsts: dict[int, int] = {}
        for place in range(len(self)):
            if place not in firsts:
                firsts |= {self.follow(self.words[member], place)[0]: place for member in subgroup}
        return [firsts[place] for place in range(len(self))]

    def relations(self) -> Iterator[tuple[tuple[Name, ...], tuple[Name, ...]]]:
        """Each word that is not listed though all its parts are, with the word of its element.

        They rewrite any word to a listed one, so exact matrices that obey them up to scalars
        generate a finite group.
        """
        listed = set(self.words)
        for place, word in enumerate(self.words):
            for name in self.generators:
                if (longer := (*word, name)) not in listed and longer[1:] in listed:
                    yield longer, self.words[self.follow([name], place)[0]]

    def _multiple(self, key: str, first: int) -> Multiple:
        place, scalar = self._found[key]
        return place, scalar * first % self.prime

    def _grow(self, most: int) -> bool:
        prime, found, meet = self.prime, self._found, self.scalars.add
        moves = cache(lambda top: [(name, *move(top)) for name, move in self._moves.items()])
        for key, word, first in zip(self._keys, self.words, self._firsts, strict=True):
            for name, factor, table in moves(key[0]):
                if known := found.get(image := key.translate(table)):
                    meet(first * factor * known[1] % prime)
                    continue
                self._firsts.append(first * factor % prime)
                found[image] = len(self.words), self._reciprocal(self._firsts[-1])
                self._keys.append(image)
                self.words.append((*word, name))
            if len(self.words) > most:
                return False
        return True

    def _move(self, generator: nmod_mat) -> Callable[[str], tuple[int, _RowMap]]:
        """From a key's top row: the first entry of its product, and what becomes of any row."""
        columns = [list(map(int, column)) for column in generator.transpose().tolist()]

        @cache
        def image(row: int) -> list[int]:
            return [sum(map(mul, self._rows[row], column)) % self.prime for column in columns]

        @cache
        def divided_by(first: int) -> tuple[int, _RowMap]:
            return first, _RowMap(lambda row: self._number(image(row), self._reciprocal(first)))

        return cache(lambda top: divided_by(next(filter(None, image(ord(top))))))

    def _number(self, entries: list[int], scale: int) -> int:
        row = tuple([entry * scale % self.prime for entry in entries])
        if row not in self._row_numbers:
            self._row_numbers[row] = len(self._rows)
            self._rows.append(row)
        return self._row_numbers[row]


def are_integral(generators: Iterable[ExactMatrix]) -> bool:
    """Whether multiples of unitaries and their inverses have algebraic integers as entries.

    Every Galois conjugate of a unitary is one, so their group is then finite up to scalars.
    """
    return all(bad_primes(matrix) == 1 for matrix in generators)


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
