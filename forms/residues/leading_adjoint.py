"""Figure 1 of Giles and Selinger (arXiv:1312.6584), for any gate set that has a prime.

Write the adjoint matrix in a basis where the free group is integral. Its height k is the greatest
power of the prime in a denominator, and its leading residue is its digit in that place. A free
element on the right only mixes the columns, so the class is their span, in reduced echelon form.
"""

from __future__ import annotations

from functools import lru_cache

from flint import nmod_poly

from ...rings import Cyclotomic, ExactMatrix
from ...rings.primes.ideals import PrimeIdeal
from ...rings.primes.valuations import multiplicity
from ..gates import GateSet
from ..gates.adjoint import adjoint_of, hermitian_basis
from ..gates.generators import generators


@lru_cache(maxsize=8)
def leading_adjoint(gate_set: GateSet) -> LeadingAdjoint:
    return LeadingAdjoint(gate_set)


class LeadingAdjoint:
    def __init__(self, gate_set: GateSet) -> None:
        self._gate_set = gate_set
        matrices, ideal = gate_set.matrices, gate_set.structure.prime
        free = [adjoint_of(gate_set, matrices.letter(code)) for code in generators(gate_set)]
        one = adjoint_of(gate_set, matrices.product(b""))
        assert ideal and hermitian_basis(gate_set.dimension), "see `views_of`"
        self._ideal = ideal.lift(one.order)
        # k counts the prime of the least field that holds the entries.
        gates = map(matrices.named, gate_set.alphabet.primitive_names)
        grids = (adjoint_of(gate_set, gate).lift(one.order).numerators for gate in gates)
        self._unit = self._ideal.ramification_over([x for g in grids for row in g for x in row])
        self._basis: ExactMatrix | None = None
        self._floor = 0
        if any(self._leading(matrix)[0] < 0 for matrix in free):
            self._basis = _stable_lattice(self._ideal, one, free)
            self._floor = self._leading(self._in_basis(one))[0]

    def classify(self, operator: ExactMatrix) -> tuple[int, tuple[tuple[int, ...], ...]]:
        """The height, and the columns that span the leading residue.

        A digit that is a polynomial in ζ is written as its value at the rational prime.
        """
        adjoint = self._in_basis(adjoint_of(self._gate_set, operator))
        valuation, digits = self._leading(adjoint)
        size, prime = adjoint.shape[0], self._ideal.prime
        span = _echelon([digits[column::size] for column in range(size)], self._ideal.factor)
        numbers = [
            [sum(int(c) * prime**place for place, c in enumerate(digit.coeffs())) for digit in x]
            for x in span
        ]
        return (self._floor - valuation) // self._unit, tuple(zip(*numbers, strict=True))

    def _in_basis(self, adjoint: ExactMatrix) -> ExactMatrix:
        # The matrices are orthogonal, so the transposed basis serves on the left for its inverse.
        return adjoint if self._basis is None else self._basis.transpose() @ adjoint @ self._basis

    def _leading(self, matrix: ExactMatrix) -> tuple[int, list[nmod_poly]]:
        ideal = self._ideal
        power, digits = ideal.leading(
            [x for row in matrix.lift(ideal.order).numerators for x in row]
        )
        return power - ideal.ramification * multiplicity(matrix.denominator, ideal.prime), digits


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


def _stable_lattice(ideal: PrimeIdeal, one: ExactMatrix, free: list[ExactMatrix]) -> ExactMatrix:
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
