"""Linear algebra at a prime ideal: spans over its field, and lattices over its integers."""

from __future__ import annotations

from typing import TypeAlias

from flint import nmod_poly

from ...rings import Cyclotomic, ExactMatrix
from ...rings.primes.ideals import PrimeIdeal

Basis: TypeAlias = tuple[tuple[int, ...], ...]


def column_span(ideal: PrimeIdeal, digits: list[nmod_poly], size: int) -> Basis:
    """The matrix whose columns are the span's basis in reduced echelon form.

    A digit that is a polynomial in ζ is written as its value at the rational prime.
    """
    return _written(ideal, [digits[column::size] for column in range(size)])


def image_of_span(ideal: PrimeIdeal, digits: list[nmod_poly], span: Basis) -> Basis:
    """What the matrix of these digits makes of a span. It is empty if that is 0."""
    size, prime, zero = len(span), ideal.prime, nmod_poly([], ideal.prime)
    places = range(ideal.factor.degree())

    def image(column: tuple[int, ...]) -> list[nmod_poly]:
        terms = [
            (digits[n::size], nmod_poly([number // prime**place for place in places], prime))
            for n, number in enumerate(column)
            if number
        ]
        return [sum((x[row] * y for x, y in terms), zero) % ideal.factor for row in range(size)]

    return _written(ideal, list(map(image, zip(*span, strict=True))))


def _written(ideal: PrimeIdeal, vectors: list[list[nmod_poly]]) -> Basis:
    numbers = [
        [sum(int(c) * ideal.prime**place for place, c in enumerate(digit.coeffs())) for digit in x]
        for x in _echelon(vectors, ideal.factor)
    ]
    return tuple(zip(*numbers, strict=True))


def _echelon(vectors: list[list[nmod_poly]], modulus: nmod_poly) -> list[list[nmod_poly]]:
    """The one basis of their span that is in reduced echelon form, over a finite field."""
    basis: list[list[nmod_poly]] = []
    for place in range(len(vectors[0])):
        pivot = next((vector for vector in vectors if vector[place]), None)
        if pivot is not None:
            _, inverse, _ = pivot[place].xgcd(modulus)
            unit = [digit * inverse % modulus for digit in pivot]
            basis, vectors = (
                [[(a - v[place] * b) % modulus for a, b in zip(v, unit, strict=True)] for v in each]
                for each in (basis, vectors)
            )
            basis.append(unit)
    return basis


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
