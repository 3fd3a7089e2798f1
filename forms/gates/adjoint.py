"""The adjoint representation: how an operator turns the traceless Hermitian matrices.

For a qubit this is the Bloch matrix of Giles and Selinger (arXiv:1312.6584, (12)). For a qutrit
it is the 8×8 matrix of Glaudell, Ross and Taylor (arXiv:1803.05047, Lemma 4.11).
"""

from __future__ import annotations

import math
from fractions import Fraction
from functools import cache, lru_cache
from itertools import combinations

from ...errors import InputError
from ...rings import Cyclotomic, ExactMatrix, denominator_exponent
from ...rings.numbers import field
from .gate_set import GateSet
from .matrices import clock_matrix, shift_matrix

_PAIRS = list(combinations(range(4), 2))


@lru_cache(maxsize=8)
def hermitian_basis(size: int) -> list[ExactMatrix]:
    """Traceless, orthogonal and of equal norm. Only the sizes 2 and 3 have one."""
    if size > 3:
        return []
    x, z, i = shift_matrix(size), clock_matrix(size), Cyclotomic.root_of_unity(4)
    if size == 2:
        return [x, x @ z * i, z]
    # P₊ and then P₋ for P = Z, X, XZ, XZ² (§4.2), each times √6.
    paulis = [z, x, x @ z, x @ z @ z]
    return [p + p @ p for p in paulis] + [(p - p @ p) * i for p in paulis]


def adjoint_of(gate_set: GateSet, operator: ExactMatrix) -> ExactMatrix:
    """Entry (i, j) is the component along basis matrix i of U · (basis matrix j) · U⁻¹."""
    coordinates, basis = _flattened_basis(gate_set.dimension, operator.order)
    conjugate = operator.conjugate()
    if gate_set.up_to_phase:
        conjugate *= (operator @ conjugate.transpose())[0, 0].inverse()
    # U ⊗ Ū takes a flattened M to U · M · U†.
    left, right = (each.lift(basis.order).numerators for each in (operator, conjugate))
    modulus = field.modulus(basis.order)
    grid = [[x * y % modulus for x in above for y in below] for above in left for below in right]
    both = ExactMatrix(basis.order, grid, operator.denominator * conjugate.denominator)
    return coordinates @ (both @ basis)


def has_rotations(size: int) -> bool:
    return size == 4 or bool(hermitian_basis(size))


def rotation_of(gate_set: GateSet, operator: ExactMatrix) -> ExactMatrix:
    """The adjoint matrix, or for two qubits a multiple of the matrix in SO(6).

    That is the action on pairs eᵢ∧eⱼ, in a basis where it is real at determinant 1: see Glaudell,
    Ross and Taylor, arXiv:2001.05997. There the adjoint matrix's residues would vanish.
    """
    if gate_set.dimension != 4:
        return adjoint_of(gate_set, operator)
    u, modulus = operator.numerators, field.modulus(operator.order)
    minors = [
        [(u[i][k] * u[j][m] - u[i][m] * u[j][k]) % modulus for k, m in _PAIRS] for i, j in _PAIRS
    ]
    left, right = _to_real_wedges(operator.order)
    return left @ ExactMatrix(operator.order, minors, operator.denominator**2) @ right


@lru_cache(maxsize=32)
def _to_real_wedges(order: int) -> tuple[ExactMatrix, ExactMatrix]:
    basis = _real_wedges()
    basis = basis.lift(math.lcm(order, basis.order))
    return basis.conjugate() / 2, basis.transpose()


@cache
def _real_wedges() -> ExactMatrix:
    """In rows, over e₀₁, e₀₂, e₀₃, e₁₂, e₁₃ and e₂₃."""
    i = Cyclotomic.root_of_unity(4)
    return ExactMatrix.from_rows(
        [
            [i, 0, 0, 0, 0, -i],
            [1, 0, 0, 0, 0, 1],
            [0, 0, -i, i, 0, 0],
            [0, -1, 0, 0, 1, 0],
            [0, i, 0, 0, i, 0],
            [0, 0, 1, 1, 0, 0],
        ]
    )


def adjoint_exponent(gate_set: GateSet, adjoint: ExactMatrix) -> int:
    """For Clifford+T, the least denominator exponent of the block that measures the T-count."""
    block = slice(gate_set.papers.adjoint_block)
    return denominator_exponent(adjoint.block(block, block), gate_set.papers.adjoint_base)


def multiple_of_unitary(size: int, adjoint: ExactMatrix) -> ExactMatrix:
    """A multiple of U, if this is the adjoint matrix of a unitary U.

    U sends |k⟩⟨0| to uₖ·u₀†, and any one column of that is a fixed multiple of U's column uₖ.
    """
    basis = ExactMatrix.from_rows(matrix.flatten() for matrix in hermitian_basis(size))
    first_columns = _coordinates(size).block(slice(None), slice(None, None, size))
    traces = ExactMatrix.from_rows(
        [Fraction(k == 0 and place % (size + 1) == 0, size) for k in range(size)]
        for place in range(size**2)
    )
    images = basis.transpose() @ adjoint @ first_columns + traces
    column = next(j for j in range(size) if images[j * (size + 1), 0])
    return images.block(slice(column, None, size), slice(None))


@lru_cache(maxsize=32)
def _flattened_basis(size: int, order: int) -> tuple[ExactMatrix, ExactMatrix]:
    """`_coordinates`, and the basis in columns, over a root that an operator's is a power of."""
    coordinates = _coordinates(size)
    columns = ExactMatrix.from_rows(matrix.flatten() for matrix in hermitian_basis(size))
    order = math.lcm(order, coordinates.order)
    return coordinates.lift(order), columns.transpose().lift(order)


@lru_cache(maxsize=8)
def _coordinates(size: int) -> ExactMatrix:
    """Takes a flattened matrix to its components along the basis."""
    basis = hermitian_basis(size)
    if not basis:
        raise InputError(
            f"there is no adjoint matrix in dimension {size}. It is defined for 2 and 3."
        )
    rows = ExactMatrix.from_rows(matrix.conjugate().flatten() for matrix in basis)
    return rows * (1 / (basis[0] @ basis[0]).trace())
