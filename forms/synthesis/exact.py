"""From an exact matrix to a word for it, or to the reason that there is none."""

from __future__ import annotations

import math

from ...errors import LimitError, NotCliffordTError, SyllabaryError
from ...rings import ExactMatrix
from ...rings.matrices.scaled_unitaries import squared_norm
from ...rings.numbers.field import prime_factors
from ...rings.primes.valuations import multiplicity
from ..gates import GateSet
from ..gates.adjoint import adjoint_of, hermitian_basis, multiple_of_unitary
from ..gates.seam import Peel
from .obstacles import has_foreign_determinant, has_foreign_prime

ASK_FOR_PHASE = "Ask for that with `up_to_phase=True`."


def is_adjoint_shape(gate_set: GateSet, shape: tuple[int, ...]) -> bool:
    """Whether a matrix of this shape is an adjoint matrix. Raises if it is no unitary either."""
    size, adjoint = gate_set.dimension, len(hermitian_basis(gate_set.dimension))
    if shape == (size, size) or (adjoint and shape == (adjoint, adjoint)):
        return shape[0] != size
    also = f", or a {adjoint}×{adjoint} adjoint matrix" if adjoint else ""
    found = "×".join(map(str, shape)) or "a scalar"
    raise NotCliffordTError(
        f"wrong shape: the matrix is {found}, and dimension {size} needs a "
        f"{size}×{size} unitary{also}.",
        "shape",
    )


def synthesize(
    gate_set: GateSet, matrix: ExactMatrix, up_to_phase: bool, peel: Peel | None = None
) -> bytes:
    """Some word for the matrix. An adjoint one is matched up to phase. `peel` is tried first."""
    if is_adjoint_shape(gate_set, matrix.shape):
        return _from_adjoint(gate_set, matrix)
    if not (gate_set.up_to_phase and squared_norm(matrix)):
        require_unitary(matrix)
    own = scaled = gate_set.over_own_root(matrix)
    if own is None:
        # Either factor removes a phase from outside the field. The first is quicker.
        entry = matrix.first_entry()
        factor = entry.inverse() if gate_set.up_to_phase else entry.conjugate()
        scaled = gate_set.over_own_root(matrix * factor)
    if scaled and gate_set.finder.doubt:
        _refuse_early(gate_set, matrix, scaled)
    found = scaled and ((peel and gate_set.decompose(scaled, peel)) or gate_set.decompose(scaled))
    if found and (up_to_phase or gate_set.up_to_phase):
        return found.codes
    if found and own and (phase := gate_set.spell_scalar(found.scalar)) is not None:
        return found.codes + phase
    hint = f" It is {gate_set.title} up to a global phase. {ASK_FOR_PHASE}" if found else ""
    inside = bool(scaled) if gate_set.up_to_phase else in_ring(gate_set, matrix)
    if up_to_phase and scaled and gate_set.finder.doubt:
        inside = True  # a multiple of the matrix may lie in the ring
    if found and inside and gate_set.finder.doubt:
        raise _other_phase(gate_set, hint)
    raise refusal(gate_set, inside, hint)


def _refuse_early(gate_set: GateSet, matrix: ExactMatrix, scaled: ExactMatrix) -> None:
    """A search would take long, and could not say that there is no word."""
    if has_foreign_prime(gate_set, scaled):
        raise refusal(gate_set, False)
    if has_foreign_determinant(gate_set, matrix):
        raise _outside_the_group(gate_set, " None has its determinant, at any global phase.")


def _other_phase(gate_set: GateSet, hint: str) -> SyllabaryError:
    """The search gives one word for all phases, so how far it reaches says nothing here."""
    if gate_set.finder.knows_every_phase:
        return _outside_the_group(gate_set, hint)
    return LimitError(
        "no word was found, but there may be one: its phase is no power of W, and it is not known "
        f"whether words make other phases.{hint}"
    )


def require_unitary(matrix: ExactMatrix) -> None:
    if not matrix.is_unitary():
        raise NotCliffordTError(
            "not unitary: U†U is not the identity. Check the entries and any common factor.",
            "unitary",
        )


def require_rotation(gate_set: GateSet, matrix: ExactMatrix) -> None:
    if matrix != matrix.conjugate() or not matrix.is_unitary():
        raise NotCliffordTError(
            f"not unitary: an adjoint matrix in dimension {gate_set.dimension} is real "
            "and orthogonal.",
            "unitary",
        )
    # The basis brings an i and a factor 1/2 of its own.
    doubled = matrix * 2 ** multiplicity(matrix.denominator, 2)
    if gate_set.has_papers and not in_ring(gate_set, doubled, also_root=4):
        raise refusal(gate_set, False, " An approximation takes the unitary itself.")


def in_ring(gate_set: GateSet, matrix: ExactMatrix, also_root: int = 1) -> bool:
    """Whether the entries lie in the ring that holds those of every word."""
    order, rest = math.lcm(gate_set.matrices.root_order, also_root), matrix.denominator
    for prime in prime_factors(gate_set.matrices.denominator):
        rest //= prime ** multiplicity(rest, prime)
    return rest == 1 and (
        order % matrix.order == 0 or order % matrix.in_smallest_field().order == 0
    )


def refusal(gate_set: GateSet, inside_ring: bool, hint: str = "") -> SyllabaryError:
    title, matrices = gate_set.title, gate_set.matrices
    if not inside_ring:
        radical = math.prod(prime_factors(matrices.denominator))
        ring = "Q(ζ), up to a scalar," if gate_set.up_to_phase else f"Z[ζ, 1/{radical}]"
        return NotCliffordTError(
            f"outside the ring: a {title} unitary has its entries in {ring} for "
            f"ζ = exp(2πi/{matrices.root_order})."
            f"{hint or ' For an approximation use `approximate()`.'}",
            "ring",
        )
    if not gate_set.finder.doubt:
        return _outside_the_group(gate_set, hint)
    return LimitError(f"no word was found, but there may be one: {gate_set.finder.doubt}.{hint}")


def _outside_the_group(gate_set: GateSet, hint: str) -> NotCliffordTError:
    reason = f"in the ring but outside the group: no {gate_set.title} word has this matrix."
    return NotCliffordTError(reason + hint, "group")


def _from_adjoint(gate_set: GateSet, adjoint: ExactMatrix) -> bytes:
    require_rotation(gate_set, adjoint)
    scaled = gate_set.over_own_root(multiple_of_unitary(gate_set.dimension, adjoint))
    found = gate_set.decompose(scaled) if scaled and squared_norm(scaled) else None
    if found and adjoint_of(gate_set, gate_set.matrices.product(found.codes)) == adjoint:
        return found.codes
    raise refusal(gate_set, True, " A reflection, for one, is the adjoint matrix of no operator.")
