"""The T-count of a matrix from its denominators, where they tell it, and else by synthesis."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np

from ...errors import InputError
from ...rings import ExactMatrix, denominator_exponent
from ..gates import GateSet
from ..gates.adjoint import adjoint_exponent, adjoint_of, hermitian_basis
from ..graphs.walk import walk_of
from ..inputs.matrices import as_matrix
from ..language.compiled import canonical_language
from ..library import GateSetLike, choose_or_qubit
from ..residues.views import VIEWS, Residue
from .exact import in_ring, is_adjoint_shape, refusal, require_rotation, require_unitary, synthesize

_FIGURE_2 = VIEWS["unitary"]


@dataclass(frozen=True)
class Counts:
    """The least T-count of a matrix, and what else its denominators tell.

    Attributes:
        adjoint_exponent: The adjoint matrix's denominator exponent, for a qubit or a qutrit.
        h_count: The least H-count, for a qubit unitary over the ring.
        k: The unitary's own exponent, for that and for a qudit unitary over the ring.

    >>> least_counts(word("THT", 5).matrix(), 5)
    Counts(t_count=2, adjoint_exponent=None, h_count=None, k=2)
    """

    t_count: int
    adjoint_exponent: int | None
    h_count: int | None = None
    k: int | None = None


def least_counts(matrix: Any, dimension: int = 2, *, gate_set: GateSetLike | None = None) -> Counts:
    """The least T-count of an exact unitary or adjoint matrix.

    It is the Bloch exponent for a qubit (Giles and Selinger, arXiv:1312.6584, Lemma 4.10), and half
    the adjoint exponent for a qutrit (Glaudell, Ross and Taylor, arXiv:1803.05047, Corollary 4.22).
    Any other matrix is synthesised.

    Args:
        matrix: An exact matrix, or anything that `Form.synthesize` reads as one.
        dimension: The prime whose Clifford+T gates are meant.
        gate_set: Any other gate set.

    Returns:
        The T-count, with the other counts that the denominators give.

    Raises:
        NotCliffordTError: The matrix has no word. A qutrit matrix over the ring is not tested.
        InputError: The entries are floats.

    >>> from syllabary import word
    >>> least_counts(word("THTSHTH").matrix())
    Counts(t_count=3, adjoint_exponent=3, h_count=3, k=2)
    """
    gate_set = choose_or_qubit(dimension, gate_set).by_gates
    exact = as_matrix(gate_set, matrix)
    if not isinstance(exact, ExactMatrix):
        raise InputError("denominators need exact entries. Give a float matrix to `synthesize()`.")
    if not (gate_set.is_clifford_t and hermitian_basis(gate_set.dimension)):
        return _by_synthesis(gate_set, exact)
    if is_adjoint := is_adjoint_shape(gate_set, exact.shape):
        adjoint = exact
    else:
        require_unitary(exact)
        adjoint = adjoint_of(gate_set, exact)
    require_rotation(gate_set, adjoint)
    exponent = adjoint_exponent(gate_set, adjoint)
    if exponent % gate_set.papers.adjoint_exponent_per_t or (is_adjoint and _reflects(adjoint)):
        raise refusal(gate_set, inside_ring=True)
    if is_adjoint or _FIGURE_2.name not in gate_set.papers.views or not in_ring(gate_set, exact):
        return Counts(exponent // gate_set.papers.adjoint_exponent_per_t, exponent)
    k, residue = _FIGURE_2.classify(
        gate_set, exact.in_smallest_field().lift(gate_set.matrices.root_order)
    )
    facts = _facts_by_class(gate_set)[residue]
    return Counts(2 * k - int(facts["2k-t"]), exponent, 2 * k - int(facts["2k-h"]), k)


def _by_synthesis(gate_set: GateSet, matrix: ExactMatrix) -> Counts:
    t_count = gate_set.alphabet.t_count(synthesize(gate_set, matrix, up_to_phase=True))
    if gate_set.is_clifford_t and in_ring(gate_set, matrix):
        return Counts(
            t_count, None, k=denominator_exponent(matrix, gate_set.papers.denominator_base)
        )
    return Counts(t_count, None)


def _reflects(rotation: ExactMatrix) -> bool:
    return bool(np.linalg.det(rotation.to_numpy()).real < 0)


@cache
def _facts_by_class(gate_set: GateSet) -> dict[Residue | None, dict[str, int | str]]:
    """Giles and Selinger, Theorem 7.10."""
    graph = walk_of(canonical_language(gate_set), _FIGURE_2).graph("")
    return {node.residue: dict(node.facts) for node in graph.nodes}
