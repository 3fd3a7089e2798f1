"""An operator's rotation matrix, in a basis where the free group is integral at a prime.

The *leading residue* of a matrix is its digit in the lowest place that some entry has. A free
element on the right only mixes its columns, so their span is a *class* of the coset. If the product
of two leading residues is not 0, it is the leading residue of the product. This is Lemma 4.10 of
Giles and Selinger (arXiv:1312.6584), for any gate set in dimension 2, 3 or 4.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import lru_cache, partial

from flint import fmpz_poly, nmod_mat, nmod_poly

from ...rings import Cyclotomic, ExactMatrix
from ...rings.matrices.scaled_unitaries import determinant
from ...rings.numbers.field import degree
from ...rings.primes.ideals import PrimeIdeal
from ...rings.primes.valuations import multiplicity
from ..gates import GateSet
from ..gates.adjoint import has_rotations, hermitian_basis, rotation_of
from .lattices import over_prime_field, stable_lattice


def usable_ideals(gate_set: GateSet) -> Iterator[PrimeIdeal]:
    """Those at which every free gate has an invertible residue, and so cannot change a class.

    That fails only where a gate is given up to a scalar, and no multiple of it is a unit there.
    """
    alphabet, matrices = gate_set.alphabet, gate_set.matrices
    for ideal in matrices.ideals if has_rotations(gate_set.dimension) else ():
        rotations = integral_rotations(gate_set, ideal)
        if not any(rotations.height(matrices.letter(code)) for code in alphabet.free_codes):
            yield ideal


class IntegralRotations:
    """`prime` is the gate set's ideal, and `ideal` lies over it in the rotations' field.

    If `is_own`, an operator's own matrix stands in the place of its rotation.
    """

    def __init__(self, gate_set: GateSet, ideal: PrimeIdeal, is_own: bool = False) -> None:
        self._gate_set, self.prime = gate_set, ideal
        self._represent = (lambda operator: operator) if is_own else partial(rotation_of, gate_set)
        matrices, alphabet = gate_set.matrices, gate_set.alphabet
        one = self._represent(matrices.product(b""))
        self.size, self.ideal = one.shape[0], ideal.lift(one.order)
        self._change: tuple[ExactMatrix, ExactMatrix] | None = None
        names = [n for n in alphabet.primitive_names if not alphabet.families[n].is_costly]
        free = [self._unit(self.matrix(matrices.named(name))) for name in names]
        if any(self.leading(matrix)[0] < 0 for matrix in free):
            basis = stable_lattice(self.ideal, one, free)
            self._change = _triangular_inverse(basis), basis

    def matrix(self, operator: ExactMatrix) -> ExactMatrix:
        """Up to a scalar."""
        rotation = self._represent(operator).lift(self.ideal.order)
        return self._change[0] @ rotation @ self._change[1] if self._change else rotation

    def leading(self, matrix: ExactMatrix) -> tuple[int, list[nmod_poly]]:
        """The least valuation of an entry, and the digits in that place, row by row."""
        ideal = self.ideal
        power, digits = ideal.leading([x for row in matrix.numerators for x in row])
        return power - ideal.ramification * multiplicity(matrix.denominator, ideal.prime), digits

    def divider(self, integers: Sequence[fmpz_poly]) -> tuple[fmpz_poly, int]:
        """An s and an m such that s/ℓᵐ takes some entries of these matrices to valuation 0."""
        ideal, valuation = self.ideal, self.ideal.leading(integers)[0]
        # A real number has the same valuation at the conjugate ideal. If ℓ has no third one, no
        # factor need make up for the others, which would lengthen every entry.
        is_real = self._change is None and bool(hermitian_basis(self._gate_set.dimension))
        is_paired = not ideal.is_self_conjugate and 2 * ideal.factor.degree() == degree(ideal.order)
        return (fmpz_poly([1]), valuation) if is_real and is_paired else ideal.divider(valuation)

    def height(self, operator: ExactMatrix) -> int:
        """0 on C. It adds up in a product whose leading residues do not vanish, and else falls."""
        matrix = self.matrix(operator)
        return self.volume(matrix) - self.size * self.leading(matrix)[0]

    def volume(self, matrix: ExactMatrix) -> int:
        """The valuation of the determinant."""
        return self.ideal.valuation(determinant(matrix)) or 0

    def residue(self, operator: ExactMatrix) -> nmod_mat:
        return over_prime_field(self.ideal, self.leading(self.matrix(operator))[1], self.size)

    def _unit(self, matrix: ExactMatrix) -> ExactMatrix:
        """For a multiple of a matrix of finite order: with the prime taken out of that factor."""
        ideal, power = self.ideal, self.volume(matrix) // self.size
        return matrix * Cyclotomic(ideal.order, ideal.uniformizer) ** -power


integral_rotations = lru_cache(maxsize=16)(IntegralRotations)


def _triangular_inverse(lower: ExactMatrix) -> ExactMatrix:
    rows: list[list[Cyclotomic]] = []
    one = ExactMatrix.identity(lower.shape[0])
    for place, (row, unit) in enumerate(zip(lower, one, strict=True)):
        for factor, earlier in zip(row, rows, strict=False):
            unit = [a - factor * b for a, b in zip(unit, earlier, strict=True)]
        rows.append([entry / row[place] for entry in unit])
    return ExactMatrix.from_rows(rows)
