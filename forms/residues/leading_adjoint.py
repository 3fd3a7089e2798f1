"""Figure 1 of Giles and Selinger (arXiv:1312.6584), for any gate set that has a prime.

Write the adjoint matrix in a basis where the free group is integral. Its height k is the greatest
power of the prime in a denominator, and its leading residue is its digit in that place. A free
element on the right only mixes the columns, so the class is their span, in reduced echelon form.
"""

from __future__ import annotations

from functools import lru_cache

from flint import nmod_poly

from ...rings import ExactMatrix
from ...rings.primes.valuations import multiplicity
from ..gates import GateSet
from ..gates.adjoint import adjoint_of, hermitian_basis
from ..gates.generators import generators
from .lattices import column_span, stable_lattice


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
        self.ideal = ideal.lift(one.order)
        # k counts the prime of the least field that holds the entries.
        gates = map(matrices.named, gate_set.alphabet.primitive_names)
        grids = (adjoint_of(gate_set, gate).lift(one.order).numerators for gate in gates)
        self._unit = self.ideal.ramification_over([x for g in grids for row in g for x in row])
        self._basis: ExactMatrix | None = None
        self._floor = 0
        if any(self._leading(matrix)[0] < 0 for matrix in free):
            self._basis = stable_lattice(self.ideal, one, free)
            self._floor = self._leading(self._in_basis(one))[0]

    def classify(self, operator: ExactMatrix) -> tuple[int, tuple[tuple[int, ...], ...]]:
        """The height, and the columns that span the leading residue."""
        adjoint = self._in_basis(adjoint_of(self._gate_set, operator))
        valuation, digits = self._leading(adjoint)
        span = column_span(self.ideal, digits, adjoint.shape[0])
        return (self._floor - valuation) // self._unit, span

    def factor(self, operator: ExactMatrix) -> tuple[int, list[nmod_poly]] | None:
        """Its height and leading residue, unless the basis keeps those from multiplying."""
        if self._basis is not None:
            return None
        valuation, digits = self._leading(adjoint_of(self._gate_set, operator))
        return -valuation // self._unit, digits

    def _in_basis(self, adjoint: ExactMatrix) -> ExactMatrix:
        # The matrices are orthogonal, so the transposed basis serves on the left for its inverse.
        return adjoint if self._basis is None else self._basis.transpose() @ adjoint @ self._basis

    def _leading(self, matrix: ExactMatrix) -> tuple[int, list[nmod_poly]]:
        ideal = self.ideal
        power, digits = ideal.leading(
            [x for row in matrix.lift(ideal.order).numerators for x in row]
        )
        return power - ideal.ramification * multiplicity(matrix.denominator, ideal.prime), digits
