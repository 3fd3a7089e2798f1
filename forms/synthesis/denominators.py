"""The T-count of a matrix from its denominators, where they tell it, and else by synthesis."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache
from typing import Any

from ...errors import InputError
from ...rings import ExactMatrix, denominator_exponent
from ..gates import GateSet
from ..gates.adjoint import hermitian_basis
from ..graphs.walk import walk_of
from ..inputs.matrices import as_matrix
from ..language.compiled import canonical_language
from ..library import GateSetLike, choose_or_qubit
from ..residues.views import VIEWS, Residue
from .exact import in_ring, is_adjoint_shape, synthesize

_FIGURE_2 = VIEWS["unitary"]


@dataclass(frozen=True, repr=False)
class Counts:
    """The least T-count of a matrix, and what else its denominators tell.

    Attributes:
        t_count: None unless the two bounds meet.
        adjoint_exponent: The adjoint matrix's denominator exponent, for a qubit or a qutrit.
        h_count: The least H-count, for a qubit unitary over the ring.
        k: The unitary's own exponent, for that and for a qudit unitary over the ring.
        bounds: Proved bounds on the T-count, where they differ. See `least` and `most`.

    >>> least_counts(word("THT", 5).matrix(), 5)
    Counts(t_count=2, adjoint_exponent=None, h_count=None, k=2)
    """

    t_count: int | None
    adjoint_exponent: int | None
    h_count: int | None = None
    k: int | None = None
    bounds: tuple[int, int] | None = None

    @property
    def least(self) -> int:
        """No word has fewer costly gates."""
        return self.bounds[0] if self.bounds else self.t_count or 0

    @property
    def most(self) -> int:
        """A word with so many was found."""
        return self.bounds[1] if self.bounds else self.t_count or 0

    def __repr__(self) -> str:
        shown = (f"{k}={v}" for k, v in vars(self).items() if k != "bounds" or v)
        return f"Counts({', '.join(shown)})"


def least_counts(matrix: Any, dimension: int = 2, *, gate_set: GateSetLike | None = None) -> Counts:
    """The least T-count of an exact unitary or adjoint matrix.

    It is the Bloch exponent for a qubit (Giles and Selinger, arXiv:1312.6584, Lemma 4.10), and half
    the adjoint exponent for a qutrit (Glaudell, Ross and Taylor, arXiv:1803.05047, Corollary 4.22).
    Every matrix is synthesised, since the denominators do not tell whether it has a word.

    Args:
        matrix: An exact matrix, or anything that `Form.synthesize` reads as one.
        dimension: The prime whose Clifford+T gates are meant.
        gate_set: Any other gate set.

    Returns:
        The T-count, with the other counts that the denominators give.

    Raises:
        NotCliffordTError: The matrix has no word.
        InputError: The entries are floats.

    >>> from syllabary import word
    >>> least_counts(word("THTSHTH").matrix())
    Counts(t_count=3, adjoint_exponent=3, h_count=3, k=2)
    """
    gate_set = choose_or_qubit(dimension, gate_set)
    exact = as_matrix(gate_set, matrix)
    if not isinstance(exact, ExactMatrix):
        raise InputError("denominators need exact entries. Give a float matrix to `synthesize()`.")
    codes, least = gate_set.finder.shortest(synthesize(gate_set, exact, up_to_phase=True))
    if least < (t_count := gate_set.alphabet.t_count(codes)):
        return Counts(None, None, bounds=(least, t_count))
    if not gate_set.has_papers:
        return Counts(t_count, None)
    is_unitary = not is_adjoint_shape(gate_set, exact.shape) and in_ring(gate_set, exact)
    if not hermitian_basis(gate_set.dimension):
        base = gate_set.papers.denominator_base
        return Counts(t_count, None, k=denominator_exponent(exact, base) if is_unitary else None)
    exponent = t_count * gate_set.papers.adjoint_exponent_per_t
    if not is_unitary or _FIGURE_2.name not in gate_set.papers.views:
        return Counts(t_count, exponent)
    k, residue = _FIGURE_2.classify(
        gate_set, exact.in_smallest_field().lift(gate_set.matrices.root_order)
    )
    facts = _facts_by_class(gate_set)[residue]
    return Counts(t_count, exponent, 2 * k - int(facts["2k-h"]), k)


@cache
def _facts_by_class(gate_set: GateSet) -> dict[Residue | None, dict[str, int | str]]:
    """Giles and Selinger, Theorem 7.10."""
    graph = walk_of(canonical_language(gate_set), _FIGURE_2).graph("")
    return {node.residue: dict(node.facts) for node in graph.nodes}
