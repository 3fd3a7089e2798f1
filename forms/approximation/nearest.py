"""The closest operator to a unitary, up to a T-count.

The distance is √(1 − |tr U†V|/d), which ignores the phase. The plain method tries every operator.
With V = stem · Clifford the trace is a dot product of the stem with Clifford · U†, so a batch of
stems against all Cliffords is one matrix product. A quicker method must give the same answer.
"""

from __future__ import annotations

from collections.abc import Callable
from concurrent.futures import Executor
from functools import partial
from typing import Any

import numpy as np

from ... import limits
from ..canonical.reduction import canonicalize
from ..canonical.stack import spell_symbols
from ..gates import GateSet
from ..language.compiled import stem_language
from ..language.recognition import Rejection
from ..sweeps.batches import Matrices, batch_size_for, clifford_blocks, float_matrix, matrices_of
from ..sweeps.sweep import map_ranges
from ..synthesis.floats import relative_phase
from ..words.grammar import Parsed
from . import qubit
from .meet_in_the_middle import KEPT, Hit, plan, search
from .metrics import ROUNDING, TRACE_SHORTFALL
from .tail_tables import can_fold
from .targets import nearly_unitary

_OPERATORS_PER_TASK = 1 << 23
_SCORES_AT_ONCE = 1 << 16
_WORTH_A_TABLE = 1 << 25
# Closer than this, two overlaps are a tie, and the lower rank wins.
_TIE = 1e-13


def search_size(gate_set: GateSet, t_count: int) -> int:
    """The operators of T-count at most `t_count`, up to phase."""
    limits.WORD_T_COUNT.check(t_count)
    size = (
        stem_language(gate_set).ranking.series.total(t_count)
        * gate_set.amalgam.order
        // gate_set.amalgam.phases
    )
    limits.SEARCH_SIZE.check(size)
    return size


def as_unitary(gate_set: GateSet, source: Any) -> Matrices:
    """The unitary closest to a matrix that is one up to rounding."""
    left, _, right = np.linalg.svd(nearly_unitary(gate_set, source).to_numpy())
    return np.asarray(left @ right)


def find_nearest(
    gate_set: GateSet,
    matrix: Any,
    t_count: int,
    executor: Executor | None,
    progress: Callable[[int, int], None] | None,
) -> tuple[bytes, float, int]:
    """A canonical word, its distance, and the number of operators searched."""
    target = as_unitary(gate_set, matrix)
    total = search_size(gate_set, t_count)
    if progress:
        progress(0, total)
    tied = None
    if qubit.applies(gate_set):
        # For a qubit |tr U†V| is 2 less the square of the distance in the operator norm.
        tied = qubit.near_neighbours(gate_set, target, t_count, _TIE)
    elif total > _WORTH_A_TABLE and can_fold(gate_set):
        tied = meet_in_the_middle(gate_set, target, t_count, executor, progress)
    if tied:
        stem, clifford = min(_place(gate_set, codes) for codes in tied)
        if progress:
            progress(total, total)
    else:
        stem, clifford = try_every_operator(gate_set, target, total, executor, progress)
    codes = stem_language(gate_set).unrank(stem).codes + gate_set.spell(
        clifford * gate_set.amalgam.phases
    )
    return codes, distance(target, float_matrix(gate_set, codes)), total


def meet_in_the_middle(
    gate_set: GateSet,
    target: Matrices,
    t_count: int,
    executor: Executor | None = None,
    progress: Callable[[int, int], None] | None = None,
) -> list[bytes] | None:
    """The closest word and those tied with it, or None if they are too many to hold.

    Each T-count is searched only as far out as the best of the lower ones.
    """
    total, done = search_size(gate_set, t_count), 0
    tied: list[Hit] = []

    def report(operators: int, share: float) -> None:
        if progress:
            progress(done + int(share * operators), total)

    for count in range(t_count + 1):
        bound = max(0, tied[0].value) if tied else gate_set.dimension
        level = plan(gate_set, TRACE_SHORTFALL, bound + ROUNDING, count)
        if not level.operators:
            break
        hits, is_cut_short = search(level, target, executor, partial(report, level.operators))
        hits = sorted(tied + hits)
        tied = [hit for hit in hits if hit.value <= hits[0].value + _TIE]
        if is_cut_short or len(tied) >= KEPT:
            return None
        done += level.operators
    return [hit.codes(gate_set) for hit in tied]


def try_every_operator(
    gate_set: GateSet,
    target: Matrices,
    total: int,
    executor: Executor | None = None,
    progress: Callable[[int, int], None] | None = None,
) -> tuple[int, int]:
    """The rank of the closest one's stem, and the number of its Clifford."""
    cliffords = gate_set.amalgam.order // gate_set.amalgam.phases
    step = max(1, min(batch_size_for(gate_set.dimension), _OPERATORS_PER_TASK // cliffords))
    best = (-1.0, 0, 0)
    results = map_ranges(
        partial(_best_in_range, gate_set, target), 0, total // cliffords, step, executor
    )
    for done, found in enumerate(results, 1):
        best = _better(best, found)
        if progress:
            progress(min(total, done * step * cliffords), total)
    return best[1:]


def _place(gate_set: GateSet, codes: bytes) -> tuple[int, int]:
    """The rank of an operator's stem, and the number of its Clifford."""
    symbols, carry = canonicalize(gate_set, codes)
    stems = stem_language(gate_set)
    letters = stems.read(Parsed(spell_symbols(gate_set, symbols)))
    assert not isinstance(letters, Rejection)
    rank = stems.ranking.rank(stems.automaton.moves(letters))
    return rank, gate_set.amalgam.index(carry) // gate_set.amalgam.phases


def distance(first: Matrices, second: Matrices) -> float:
    """√(1 − |tr U†V|/d), computed from the difference so that small distances keep their digits."""
    aligned = second * np.exp(1j * relative_phase(first, second))
    return float(np.linalg.norm(first - aligned) / np.sqrt(2 * len(first)))


def _best_in_range(
    gate_set: GateSet, target: Matrices, start: int, stop: int
) -> tuple[float, int, int]:
    """The greatest |tr U†V|, with the rank of its stem and the number of its Clifford."""
    stems = matrices_of(stem_language(gate_set), start, stop).reshape(stop - start, -1)
    best, first = (-1.0, 0, 0), 0
    for block in clifford_blocks(
        gate_set, 0, gate_set.amalgam.order // gate_set.amalgam.phases, phases=False
    ):
        folded = (target.conj() @ block).reshape(len(block), -1).T
        rows = max(1, _SCORES_AT_ONCE // len(block))
        for row in range(0, len(stems), rows):
            overlaps = abs(stems[row : row + rows] @ folded)
            if (greatest := float(overlaps.max())) >= best[0] - _TIE:
                stem, clifford = divmod(int((overlaps >= greatest - _TIE).argmax()), len(block))
                best = _better(best, (greatest, start + row + stem, first + clifford))
        first += len(block)
    return best


def _better(a: tuple[float, int, int], b: tuple[float, int, int]) -> tuple[float, int, int]:
    return max(a, b) if abs(a[0] - b[0]) > _TIE else min(a, b, key=lambda found: found[1:])
