"""From an exact matrix to a word for it, or to the reason that there is none."""

from __future__ import annotations

import math
from typing import NamedTuple

from ...errors import NotCliffordTError
from ...rings import Cyclotomic, ExactMatrix
from ...rings.multiply import height_bits
from ...rings.residues import multiplicity
from ..gates import GateSet
from ..residues.adjoint import adjoint_of, multiple_of_unitary
from .peel import peel

ASK_FOR_PHASE = "Ask for that with --up-to-phase, or up_to_phase=True."


class _Multiple(NamedTuple):
    """A matrix as a scalar times a word."""

    scalar: Cyclotomic
    codes: bytes


def is_adjoint_shape(gates: GateSet, shape: tuple[int, ...]) -> bool:
    """Whether a matrix of this shape is an adjoint matrix. Raises if it is no unitary either."""
    size, adjoint = gates.dimension, len(gates.hermitian_basis)
    if shape == (size, size) or (adjoint and shape == (adjoint, adjoint)):
        return shape[0] != size
    also = f", or a {adjoint}×{adjoint} adjoint matrix" if adjoint else ""
    found = "×".join(map(str, shape)) or "a scalar"
    raise NotCliffordTError(
        f"wrong shape: the matrix is {found}, and dimension {size} needs a "
        f"{size}×{size} unitary{also}.",
        "shape",
    )


def synthesize(gates: GateSet, matrix: ExactMatrix, up_to_phase: bool) -> bytes:
    """Some word for the matrix. An adjoint matrix is always matched up to phase."""
    if is_adjoint_shape(gates, matrix.shape):
        return _from_adjoint(gates, matrix)
    require_unitary(matrix)
    own = _over_own_root(gates, matrix)
    scaled = own or _over_own_root(gates, matrix * matrix.first_entry().conjugate())
    found = scaled and _decompose(gates, scaled)
    if found and up_to_phase:
        return found.codes
    if found and own:
        for turns in range(gates.scalars):
            if found.scalar == Cyclotomic.root_of_unity(
                gates.order, turns * gates.order // gates.scalars
            ):
                return found.codes + gates.encode("W") * turns
    hint = f" It is Clifford+T up to a global phase. {ASK_FOR_PHASE}" if found else ""
    raise refusal(gates, in_ring(matrix, gates.order, gates.dimension), hint)


def require_unitary(matrix: ExactMatrix) -> None:
    if not matrix.is_unitary():
        raise NotCliffordTError(
            "not unitary: U†U is not the identity. Check the entries and any common factor.",
            "unitary",
        )


def require_rotation(gates: GateSet, matrix: ExactMatrix) -> None:
    if matrix != matrix.conjugate() or not matrix.is_unitary():
        raise NotCliffordTError(
            f"not unitary: an adjoint matrix in dimension {gates.dimension} is real "
            "and orthogonal.",
            "unitary",
        )
    # The qutrit's basis brings a factor 1/2 of its own.
    if not in_ring(
        matrix * 2 ** multiplicity(matrix.denominator, 2), math.lcm(gates.order, 4), gates.dimension
    ):
        raise refusal(gates, False)


def in_ring(matrix: ExactMatrix, order: int, prime: int) -> bool:
    in_field = order % matrix.order == 0 or order % matrix.in_smallest_field().order == 0
    return in_field and matrix.denominator == prime ** multiplicity(matrix.denominator, prime)


def refusal(gates: GateSet, inside_ring: bool, hint: str = "") -> NotCliffordTError:
    ring = f"Z[ζ, 1/{gates.dimension}] for ζ = exp(2πi/{gates.order})"
    if inside_ring:
        return NotCliffordTError(
            f"in the ring but outside the group: no Clifford+T word has this matrix.{hint}", "group"
        )
    hint = hint or " For an approximation use `syllabary nearest`."
    return NotCliffordTError(
        f"outside the ring: a Clifford+T unitary has its entries in {ring}.{hint}", "ring"
    )


def _from_adjoint(gates: GateSet, adjoint: ExactMatrix) -> bytes:
    require_rotation(gates, adjoint)
    scaled = _over_own_root(gates, multiple_of_unitary(gates, adjoint))
    if scaled:
        gram = scaled.dagger() @ scaled
        is_multiple = gram == ExactMatrix.identity(gates.dimension, gates.order) * gram[0, 0]
        found = _decompose(gates, scaled) if is_multiple else None
        if found and adjoint_of(gates, gates.matrix(found.codes)) == adjoint:
            return found.codes
    raise refusal(gates, True, " A reflection, for one, is the adjoint matrix of no operator.")


def _over_own_root(gates: GateSet, matrix: ExactMatrix) -> ExactMatrix | None:
    if gates.order % matrix.order:
        matrix = matrix.in_smallest_field()
    return None if gates.order % matrix.order else matrix.lift(gates.order)


def _decompose(gates: GateSet, matrix: ExactMatrix) -> _Multiple | None:
    codes, rest = peel(gates, matrix)
    entry = rest.first_entry()
    # Divided by one of its entries, a Clifford holds only 0 and powers of ζ.
    plain = rest * entry.inverse()
    if plain.denominator != 1 or height_bits(plain.numerators) > 1:
        return None
    last = gates.spell_resembling(plain.to_numpy())
    clifford = gates.matrix(last)
    scalar = entry / clifford.first_entry()
    return _Multiple(scalar, codes + last) if clifford * scalar == rest else None
