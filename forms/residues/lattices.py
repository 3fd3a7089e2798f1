"""Linear algebra at a prime ideal: spans over its field, and lattices over its integers."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache
from itertools import chain
from typing import TypeAlias

from flint import nmod_mat, nmod_poly

from ...rings import Cyclotomic, ExactMatrix
from ...rings.primes.ideals import PrimeIdeal

Span: TypeAlias = tuple[int, ...]
"""The entries of a matrix over the prime field, in reduced echelon form."""

Basis: TypeAlias = tuple[tuple[int, ...], ...]
"""The same basis over the ideal's field, in columns. A digit is its value at the rational prime."""


def over_prime_field(ideal: PrimeIdeal, digits: Sequence[nmod_poly], columns: int) -> nmod_mat:
    """The transposed matrix of these digits, with each as the block of its multiplication."""
    blocks = [_block(ideal, tuple(map(int, digit.coeffs()))) for digit in digits]
    rows = [
        list(chain.from_iterable(parts))
        for column in range(columns)
        for parts in zip(*blocks[column::columns], strict=True)
    ]
    return nmod_mat(rows, ideal.prime)


@lru_cache(maxsize=1 << 10)
def _block(ideal: PrimeIdeal, coefficients: tuple[int, ...]) -> list[list[int]]:
    """Row k holds the coefficients of the digit times ζᵏ."""
    places = range(ideal.factor.degree())
    products = (nmod_poly([*[0] * k, *coefficients], ideal.prime) % ideal.factor for k in places)
    return [[int(product[place]) for place in places] for product in products]


def span_of(rows: nmod_mat) -> Span:
    return tuple(map(int, rows.rref()[0].entries()))


def column_span(ideal: PrimeIdeal, digits: list[nmod_poly], size: int) -> Basis:
    return _basis(ideal, over_prime_field(ideal, digits, size))


def image_of_span(ideal: PrimeIdeal, digits: list[nmod_poly], span: Basis) -> Basis:
    """What the matrix of these digits makes of a span. It is empty if that is 0."""
    prime, places = ideal.prime, range(ideal.factor.degree())
    entries = [nmod_poly([n // prime**k for k in places], prime) for row in span for n in row]
    before = over_prime_field(ideal, entries, len(span[0]))
    return _basis(ideal, before * over_prime_field(ideal, digits, len(span)))


def _basis(ideal: PrimeIdeal, rows: nmod_mat) -> Basis:
    """In echelon form a vector has one row for each power of ζ, and the first is its own."""
    degree, (echelon, rank) = ideal.factor.degree(), rows.rref()

    def digit(row: int, start: int) -> int:
        return sum(int(echelon[row, start + k]) * ideal.prime**k for k in range(degree))

    starts = range(0, rows.ncols() if rank else 0, degree)
    return tuple(tuple(digit(row, start) for row in range(0, rank, degree)) for start in starts)


def stable_lattice(ideal: PrimeIdeal, one: ExactMatrix, free: list[ExactMatrix]) -> ExactMatrix:
    """A basis, in columns, of the least lattice at the ideal that holds the standard one and that
    the free group keeps.
    """
    basis, volume = one, 0
    # Each round but the last enlarges the lattice, and the free group is finite.
    while True:
        images = [column for g in (one, *free) for column in (g @ basis).transpose()]
        columns, new_volume = _triangular_basis(ideal, images)
        if new_volume == volume:
            return basis
        basis, volume = ExactMatrix.from_rows(columns).transpose(), new_volume


def _triangular_basis(
    ideal: PrimeIdeal, vectors: list[list[Cyclotomic]]
) -> tuple[list[list[Cyclotomic]], int]:
    """A basis of their span over the integers at the ideal, and its determinant's valuation."""
    basis, volume = [], 0
    for place in range(len(vectors[0])):
        valuations = ((ideal.valuation(v[place]), n) for n, v in enumerate(vectors))
        least, number = min((power, n) for power, n in valuations if power is not None)
        pivot = vectors[number]
        ratios = [vector[place] / pivot[place] for vector in vectors]
        vectors = [
            [a - ratio * b for a, b in zip(vector, pivot, strict=True)]
            for vector, ratio in zip(vectors, ratios, strict=True)
        ]
        basis.append(pivot)
        volume += least
    return basis, volume
