"""The operators of one T-count that are near a target, for any gate set, in floats.

A canonical word is a prefix, a tail and a Clifford. To meet in the middle, prefix† · target is
looked up among the tails, which takes about the square root of the number of stems. Where the
radius is too wide for a tree to help, or the free group too large, every operator's trace is taken.

Any tail may follow any prefix. `tail_language` says which words are tails, and three places rely
on the join: `plan` counts the two parts, `_meet` keeps every pair that it finds, and `Hit.codes`
spells one after the other. A level with no tail needs only the stems.

Work is counted in *steps*, from the sizes alone. A step is about a nanosecond.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from concurrent.futures import Executor
from functools import partial
from itertools import islice
from typing import NamedTuple

import numpy as np

from ..gates import GateSet
from ..language.compiled import stem_language
from ..sweeps.batches import Matrices, batch_size_for, clifford_blocks, matrices_of
from ..sweeps.sweep import map_ranges
from .metrics import Metric, single_rounding
from .tail_tables import MOST_NUMBERS, can_fold, folding_of, table_of, tail_language

KEPT = 256
"""A level gives no more than this many operators: the nearest."""

_STEPS_PER_TASK = 2e8
_STEPS_PER_LEVEL = 1e6
_SCORES_AT_ONCE = 1 << 16
# With more rivals, the radius spans so much of the tree that a look-up reads most of it.
_MOST_RIVALS = 40
# Measuring so many neighbours doubles a task's work. Words crowd like that only in a subgroup.
_MOST_NEIGHBOURS = 4000


class Hit(NamedTuple):
    """An operator, by the ranks of its parts. The least is the nearest."""

    value: float
    prefix: int
    tail: int
    clifford: int

    def codes(self, gate_set: GateSet) -> bytes:
        return (
            stem_language(gate_set).unrank(self.prefix).codes
            + tail_language(gate_set).unrank(self.tail).codes
            + gate_set.spell(self.clifford * gate_set.free.phases)
        )


class Outcome(NamedTuple):
    """Nearest first. A search is cut short where it meets more neighbours than it can afford."""

    hits: list[Hit]
    is_cut_short: bool = False


class Level(NamedTuple):
    """A plan for finding the operators of one T-count whose measure is at most `bound`."""

    gate_set: GateSet
    metric: Metric
    bound: float
    t_count: int
    tail_t_count: int
    """0 to try every operator."""
    steps_per_prefix: float
    table_steps: float = 0
    tie: float | None = None
    """If given, only the nearest is wanted, with those within this of it, in the order of rank."""

    @property
    def operators(self) -> int:
        stems = stem_language(self.gate_set).ranking.series.term(self.t_count)
        return stems * self.gate_set.free.order_up_to_phase

    @property
    def prefixes(self) -> int:
        return stem_language(self.gate_set).ranking.series.term(self.t_count - self.tail_t_count)

    @property
    def steps(self) -> float:
        return _STEPS_PER_LEVEL + self.table_steps + self.prefixes * self.steps_per_prefix


def plain_plan(gate_set: GateSet, metric: Metric, bound: float, t_count: int) -> Level:
    """To try every operator, which is never cut short. The weights here were measured."""
    size, cliffords = gate_set.dimension, gate_set.free.order_up_to_phase
    # The trace of a random unitary is nearly Gaussian. Those that pass have eigenvalues taken.
    passing = math.exp(-(max(0, metric.least_trace(size, bound)) ** 2))
    passing *= min(1, size - metric.least_trace(size, bound))
    steps = 500 + cliffords * (2 + size**2 / 6 + passing * 600 * size**2)
    return Level(gate_set, metric, bound, t_count, 0, steps)


def plan(gate_set: GateSet, metric: Metric, bound: float, t_count: int) -> Level:
    """The split that takes the fewest steps. The weights in it were measured."""
    size, cliffords = gate_set.dimension, gate_set.free.order_up_to_phase
    level = partial(Level, gate_set, metric, bound, t_count)
    plans = [plain_plan(gate_set, metric, bound, t_count)]
    if t_count > 1 and can_fold(gate_set):
        rivals = folding_of(gate_set).mean_rivals(metric.radius(size, bound))
        fold, look_up = 1500 + size * cliffords * (1 + size**2 / 12), 150 * size**4
        for tail_t_count in range(1, t_count if rivals <= _MOST_RIVALS else 0):
            tails = tail_language(gate_set).ranking.series.term(tail_t_count)
            if 0 < tails * size**2 <= MOST_NUMBERS:
                plans.append(level(tail_t_count, fold + rivals * look_up, tails * fold))
    return min(plans, key=lambda each: each.steps)


def search(
    level: Level,
    target: Matrices,
    executor: Executor | None = None,
    progress: Callable[[float], None] | None = None,
) -> Outcome:
    """`progress` is called with the share that is done."""
    first = stem_language(level.gate_set).ranking.first_rank(level.t_count - level.tail_t_count)
    step = math.ceil(_STEPS_PER_TASK / level.steps_per_prefix)
    step = min(step, batch_size_for(level.gate_set.dimension))
    task = partial(_meet if level.tail_t_count else _scan, level, target)
    is_long = level.prefixes > step
    results = map_ranges(task, first, first + level.prefixes, step, executor if is_long else None)
    hits: list[Hit] = []
    for done, (found, is_cut_short) in enumerate(results, 1):
        hits = _nearest([*hits, *found], level.tie)
        if is_cut_short:
            return Outcome(hits, True)
        if progress:
            progress(min(1, done * step / level.prefixes))
    return Outcome(hits)


def _meet(level: Level, target: Matrices, start: int, stop: int) -> Outcome:
    gate_set, group, tails = level.gate_set, level.gate_set.free, tail_language(level.gate_set)
    rests = _rests(gate_set, target, start, stop)
    radius = level.metric.radius(gate_set.dimension, level.bound)
    hits: list[Hit] = []
    neighbours = table_of(gate_set, level.tail_t_count).near(rests, radius)
    for row, tail, clifford in islice(neighbours, _MOST_NEIGHBOURS):
        error = rests[row].conj().T @ matrices_of(tails, tail, tail + 1)[0] @ clifford
        if (value := float(level.metric.of(error))) <= level.bound:
            number = group.index(group.resemble(clifford)) // group.phases
            hits.append(Hit(value, start + row, tail, number))
    return Outcome(_nearest(hits, level.tie), next(neighbours, None) is not None)


def _scan(level: Level, target: Matrices, start: int, stop: int) -> Outcome:
    gate_set, metric, bound = level.gate_set, level.metric, level.bound
    conjugates = _rests(gate_set, target, start, stop).conj()
    hits: list[Hit] = []
    size, first = gate_set.dimension, 0
    for transposed in clifford_blocks(gate_set, 0, gate_set.free.order_up_to_phase, phases=False):
        block = transposed.swapaxes(1, 2)
        columns = block.reshape(len(block), -1).T.astype(np.complex64)
        step = max(1, _SCORES_AT_ONCE // len(block))
        for low in range(0, len(conjugates), step):
            some = conjugates[low : low + step]
            traces = abs(some.reshape(len(some), -1).astype(np.complex64) @ columns)
            least = metric.least_trace(size, bound) - single_rounding(size)
            if traces.max() < least:
                continue
            rows, numbers = np.nonzero(traces >= least)
            values = metric.of(some[rows].swapaxes(1, 2) @ block[numbers])
            if level.tie is None:
                order = np.argsort(values, kind="stable")
            else:
                bound = min(bound, float(values.min()) + level.tie)
                order = np.flatnonzero(values <= bound)
            hits += [
                Hit(float(values[k]), start + low + int(rows[k]), 0, first + int(numbers[k]))
                for k in order[:KEPT]
                if values[k] <= bound
            ]
            if len(hits := _nearest(hits, level.tie)) == KEPT and level.tie is None:
                bound = hits[-1].value
        first += len(block)
    return Outcome(hits)


def _rests(gate_set: GateSet, target: Matrices, start: int, stop: int) -> Matrices:
    """prefix† · target, for a range of ranks."""
    return matrices_of(stem_language(gate_set), start, stop).conj().swapaxes(1, 2) @ target


def _nearest(hits: list[Hit], tie: float | None) -> list[Hit]:
    # A wide radius can meet one operator in two phases.
    distinct = sorted({hit[1:]: hit for hit in hits}.values())
    if tie is None:
        return distinct[:KEPT]
    tied = (hit for hit in distinct if hit.value <= distinct[0].value + tie)
    return sorted(tied, key=lambda hit: hit[1:])[:KEPT]
