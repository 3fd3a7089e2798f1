"""The closest operator to a unitary, up to a T-count.

The distance is √(1 − |tr U†V|/d), which ignores the phase, and a tie goes to the lower rank. Qubit
Clifford+T has its lattice. Any other set is searched one T-count at a time, as in `approximate`.
"""

from __future__ import annotations

from concurrent.futures import Executor
from typing import Any

from ... import limits
from ...progress import Progress
from ...rings.matrices.distances import trace_distance
from ..gates import GateSet
from ..gates.alphabet import Parsed
from ..inputs.targets import as_unitary
from ..language.compiled import stem_language
from ..language.recognition import Rejection
from ..sweeps.batches import Matrices, float_matrix
from . import qubit
from .meet_in_the_middle import KEPT, Hit, Level, plain_plan, plan, search
from .metrics import ROUNDING, TRACE_SHORTFALL

_WORTH_A_TABLE = 1 << 25
# Closer than this, two overlaps are a tie, and the lower rank wins.
_TIE = 1e-13


def search_size(gate_set: GateSet, t_count: int) -> int:
    """The operators of T-count at most `t_count`, up to phase."""
    limits.WORD_T_COUNT.check(t_count)
    size = stem_language(gate_set).ranking.series.total(t_count) * gate_set.free.order_up_to_phase
    limits.SEARCH_SIZE.check(size)
    return size


def find_nearest(
    gate_set: GateSet,
    matrix: Any,
    t_count: int,
    executor: Executor | None,
    progress: Progress | None,
) -> tuple[bytes, float, int]:
    """A canonical word, its distance, and the number of operators searched."""
    target = as_unitary(gate_set, matrix)
    total = search_size(gate_set, t_count)
    progress = progress or (lambda done, total: None)
    progress(0, total)
    if qubit.applies(gate_set):
        # For a qubit |tr U†V| is 2 less the square of the distance in the operator norm.
        tied = qubit.near_neighbours(gate_set, target, t_count, _TIE)
    else:
        tied = _search_levels(gate_set, target, t_count, executor, progress)
    progress(total, total)
    stem, clifford = min(_place(gate_set, codes) for codes in tied)
    codes = Hit(0, stem, 0, clifford).codes(gate_set)
    return codes, trace_distance(target, float_matrix(gate_set, codes)), total


def _search_levels(
    gate_set: GateSet, target: Matrices, t_count: int, executor: Executor | None, progress: Progress
) -> list[bytes]:
    """Words that tie for closest, among them the one of least rank."""
    total, done = search_size(gate_set, t_count), 0
    planner = plan if total > _WORTH_A_TABLE else plain_plan

    def closest_in(level: Level) -> list[Hit]:
        def report(share: float) -> None:
            progress(done + int(share * level.operators), total)

        hits, is_cut_short = search(level._replace(tie=_TIE), target, executor, report)
        # Only without tails are the ties that a search keeps sure to be the first by rank.
        if level.tail_t_count and (is_cut_short or len(hits) == KEPT):
            return closest_in(plain_plan(gate_set, level.metric, level.bound, level.t_count))
        return hits

    tied: list[Hit] = []
    for count in range(t_count + 1):
        # Invariant: `tied` are the closest of the lower T-counts, whose ranks are lower too.
        bound = max(0, tied[0].value) if tied else gate_set.dimension
        level = planner(gate_set, TRACE_SHORTFALL, bound + ROUNDING, count)
        if not level.operators:
            break
        hits = closest_in(level)
        if not tied or (hits and hits[0].value < tied[0].value - _TIE):
            tied = hits
        done += level.operators
    return [hit.codes(gate_set) for hit in tied]


def _place(gate_set: GateSet, codes: bytes) -> tuple[int, int]:
    """The rank of an operator's stem, and the number of its Clifford."""
    word, stems, group = gate_set.rewriter.reduce(codes), stem_language(gate_set), gate_set.free
    costly_end = len(word.rstrip(bytes(set(word) - set(gate_set.alphabet.costly_codes))))
    # A stem can end in free gates. Only one cut gives a stem, since all are of one coset.
    for cut in range(costly_end, len(word) + 1):
        if not isinstance(letters := stems.read(Parsed(word[:cut])), Rejection):
            rank = stems.ranking.rank(stems.automaton.moves(letters))
            return rank, group.index(group.evaluate(word[cut:])) // group.phases
    raise AssertionError("a canonical word is a stem and a free element")
