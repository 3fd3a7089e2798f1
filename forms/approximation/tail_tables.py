"""The tails of canonical words in a k-d tree, each once for all its last Cliffords.

Unitaries are scaled into SU(d), where the free group has d elements for each of its own. A tail
is stored times the element that brings it closest to the identity: it is *folded*. If M is within
r of a tail, that element brings M within 2r of as close as any does. So a look-up tries only those
few. Near the identity a unitary is told by its anti-Hermitian part, which is the point in the tree.
That is an orthogonal projection, so it moves no two matrices apart and no neighbour is missed.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property, lru_cache
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from ...rings.matrices.distances import Reals
from ..gates import GateSet
from ..language.compiled import Language, compiled
from ..sweeps.batches import Matrices, batch_size_for, clifford_blocks, matrices_of
from .metrics import ROUNDING, single_rounding, typical_unitaries

Indices: TypeAlias = NDArray[np.intp]

MOST_NUMBERS = 1 << 24
"""In a table, and in the matrices of a folding: 128 MB."""

_SCORES_AT_ONCE = 1 << 17
_LEAST_ROWS = 32
_SAMPLES = 32
_CROWDED_POINTS_AT_ONCE = 8


def can_fold(gate_set: GateSet) -> bool:
    return 2 * gate_set.dimension**3 * gate_set.free.order_up_to_phase <= MOST_NUMBERS


def tail_language(gate_set: GateSet) -> Language:
    """The stems that can follow another with no syllables merging."""
    return compiled(gate_set, gate_set.forms.continuations)


def special(unitaries: Matrices) -> Matrices:
    """Each with determinant 1."""
    angles = np.angle(np.linalg.det(unitaries)) / unitaries.shape[-1]
    return np.asarray(unitaries * np.exp(-1j * angles)[:, None, None])


class Folding:
    """The free group in SU(d). Its methods take matrices of determinant 1."""

    def __init__(self, gate_set: GateSet) -> None:
        self._size = size = gate_set.dimension
        blocks = clifford_blocks(gate_set, 0, gate_set.free.order_up_to_phase, phases=False)
        self._classes = special(np.concatenate(list(blocks)).swapaxes(1, 2))
        self._roots = np.exp(2j * np.pi * np.arange(size) / size)
        # The real part of tr(M·c) is the dot product of M with c†, as real vectors.
        daggers = self._classes.conj().swapaxes(1, 2)
        self._daggers = np.concatenate([_singles(daggers / root) for root in self._roots]).T
        self._error = single_rounding(size)

    def elements(self, indices: Indices) -> Matrices:
        roots, classes = np.divmod(indices, len(self._classes))
        return np.asarray(self._classes[classes] * self._roots[roots, None, None])

    def best(self, matrices: Matrices) -> Indices:
        """The element that folds each."""
        return np.concatenate([scores.argmax(axis=1) for _, scores in self._scores(matrices)])

    def rivals(self, matrices: Matrices, radius: float) -> tuple[Indices, Indices]:
        """Each matrix's row, with each element that may fold something within `radius` of it."""
        found = []
        for first, scores in self._scores(matrices):
            # ‖M·c − 1‖² = 2·(d − score). Rounding can sway `best` by two errors, and us by two.
            closest = np.sqrt(2 * (self._size - scores.max(axis=1).astype(float) + self._error))
            furthest = np.sqrt((closest + radius) ** 2 + 4 * self._error) + radius
            least = (self._size - furthest**2 / 2 - self._error).astype(np.float32)
            found.append(np.flatnonzero(scores >= least[:, None]) + first * scores.shape[1])
        return np.divmod(np.concatenate(found), self._daggers.shape[1])

    def mean_rivals(self, radius: float) -> float:
        """For a typical unitary."""
        return float((self._typical_lags <= 2 * radius).sum()) / _SAMPLES

    @cached_property
    def _typical_lags(self) -> Reals:
        """How much further from the identity each element leaves a sample than the best does."""
        scores = _singles(special(typical_unitaries(self._size, _SAMPLES))) @ self._daggers
        distances = np.sqrt(2 * (self._size - scores))
        return np.asarray(distances - distances.min(axis=1, keepdims=True))

    def _scores(self, matrices: Matrices) -> Iterator[tuple[int, NDArray[np.float32]]]:
        vectors = _singles(matrices)
        rows = max(_LEAST_ROWS, _SCORES_AT_ONCE // self._daggers.shape[1])
        for first in range(0, len(vectors), rows):
            yield first, vectors[first : first + rows] @ self._daggers


class TailTable:
    """The tails of one T-count."""

    def __init__(self, gate_set: GateSet, t_count: int) -> None:
        from scipy.spatial import KDTree

        self._language, self._folding = tail_language(gate_set), folding_of(gate_set)
        self._first, stop = map(self._language.ranking.first_rank, (t_count, t_count + 1))
        self._folds = np.empty(stop - self._first, dtype=np.intp)
        points = np.empty((len(self._folds), gate_set.dimension**2))
        step = batch_size_for(gate_set.dimension)
        for start in range(self._first, stop, step):
            tails = special(matrices_of(self._language, start, min(stop, start + step)))
            rows = slice(start - self._first, start - self._first + step)
            self._folds[rows] = self._folding.best(tails)
            points[rows] = _points(tails @ self._folding.elements(self._folds[rows]))
        self._tree = KDTree(points, leafsize=16, balanced_tree=False, compact_nodes=False)

    def near(self, matrices: Matrices, radius: float) -> Iterator[tuple[int, int, Matrices]]:
        """Every row, rank and Clifford with tail · Clifford within `radius` of that row's matrix.

        The distance is the Frobenius norm in SU(d). Some that are further come too.
        """
        matrices, radius = special(matrices), radius + ROUNDING
        rows, rivals = self._folding.rivals(matrices, radius)
        elements = self._folding.elements(rivals)
        points = _points(matrices[rows] @ elements)
        # Few points have any neighbour, and asking for one makes no lists.
        gaps, _ = self._tree.query(points, distance_upper_bound=radius)
        crowded = np.flatnonzero(np.isfinite(gaps))
        for start in range(0, len(crowded), _CROWDED_POINTS_AT_ONCE):
            some = crowded[start : start + _CROWDED_POINTS_AT_ONCE]
            lists = self._tree.query_ball_point(points[some], radius)
            for point, neighbours in zip(some, lists, strict=True):
                for tail in neighbours:
                    fold = self._folding.elements(self._folds[tail : tail + 1])[0]
                    yield int(rows[point]), self._first + tail, fold @ elements[point].conj().T


folding_of = lru_cache(maxsize=4)(Folding)
_small_table, _large_table = lru_cache(maxsize=8)(TailTable), lru_cache(maxsize=1)(TailTable)


def table_of(gate_set: GateSet, t_count: int) -> TailTable:
    """Tables do not depend on the target, so each process keeps a few."""
    numbers = tail_language(gate_set).ranking.series.term(t_count) * gate_set.dimension**2
    return (_small_table if 8 * numbers <= MOST_NUMBERS else _large_table)(gate_set, t_count)


def _singles(matrices: Matrices) -> NDArray[np.float32]:
    flat = np.ascontiguousarray(matrices, dtype=np.complex64).reshape(len(matrices), -1)
    return flat.view(np.float32)


def _points(matrices: Matrices) -> Reals:
    """The anti-Hermitian part. Its real and imaginary parts are orthogonal, so they are added."""
    part = (matrices - matrices.conj().swapaxes(1, 2)) / 2
    return np.asarray((part.real + part.imag).reshape(len(matrices), -1))
