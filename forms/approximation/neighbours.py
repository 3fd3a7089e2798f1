"""The operators around a qubit unitary, a T-count at a time, for a mixture to choose from."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import partial
from typing import NamedTuple

from ...rings.matrices import balls
from ..inputs.targets import Target
from . import any_gate_set, lattice_search, quaternions, qubit, rotation_search
from .best_candidate import Contest
from .frames import FURTHEST, best_frame
from .problem import Problem
from .quaternions import Direction, Quaternion
from .reach import are_enough, levels_within, spreads

_CHEAP_FRAME = 4
# Enough words for a mixture take about this many times the lattices that the first does.
_TIMES_ONE_WORD = 8
# The lattice search gives up after this many times its typical work, with a few lattices added.
_PATIENCE, _FEW_LATTICES = 64, 2
# Each is about a quarter of a second.
_SLOW_LATTICES, _SLOW_STEPS = 64, 2.5e8
# Around a word of T-count t, the first level to reach the radius r holds 2⁻ᵗ/r operators.
_CROWD_BITS = 8


class Neighbour(NamedTuple):
    t_count: int
    direction: Direction
    codes: Callable[[], bytes]
    """A word is made only for the few that are chosen."""


def of_word(problem: Problem, codes: bytes, bits: int) -> Neighbour:
    gate_set = problem.gate_set
    operator = Target(partial(balls.matrix, gate_set.matrices.operator(codes)))
    t_count = gate_set.alphabet.t_count(gate_set.rewriter.reduce(codes))
    return Neighbour(t_count, qubit.direction_of(operator, bits), lambda: codes)


def in_reach(problem: Problem, radius: Fraction) -> bool:
    """Whether the budget of a search should find enough of them."""
    gate_set, steps = problem.gate_set, any_gate_set.STEPS * problem.effort
    return qubit.applies(gate_set) or (
        are_enough(levels_within(gate_set, radius, steps)) and spreads(gate_set)
    )


def within(
    problem: Problem, direction: Direction, bits: int, radius: Fraction
) -> Iterator[tuple[list[Neighbour], bool]]:
    """The operators of each level, and whether they were slow to find.

    A level may repeat earlier operators, and a crowded one gives only some of its own.
    """
    if not qubit.applies(problem.gate_set):
        return _by_tree(problem, bits, radius)
    levels = _by_lattice(problem, Contest(direction, bits, radius))
    return (([_of_quaternion(problem, x, bits) for x in level], slow) for level, slow in levels)


def closest(
    problem: Problem, direction: Direction, bits: int, radius: Fraction, t_count: int
) -> list[Neighbour]:
    """For Clifford+T: those up to a T-count that is far too low for a typical target's."""
    found: list[Quaternion] = []
    if qubit.applies(problem.gate_set) and t_count >= 0:
        lattice = lattice_search.LatticeSearch(direction, bits, float(radius))
        for level in range(max(0, t_count - 1), t_count + 1):
            found += lattice.at_once(level) or []
    return [_of_quaternion(problem, each, bits) for each in found]


def crowding_word(
    problem: Problem, direction: Direction, bits: int, radius: Fraction
) -> Neighbour | None:
    """A short word close by. The operators around one come late, and then too many at once."""
    longest = math.floor(-math.log2(radius)) - _CROWD_BITS
    return next(iter(closest(problem, direction, bits, FURTHEST * radius, longest)), None)


def _of_quaternion(problem: Problem, quaternion: Quaternion, bits: int) -> Neighbour:
    return Neighbour(
        quaternions.t_count(quaternion),
        quaternions.direction_of(quaternion, bits),
        partial(qubit.word_for, problem.gate_set, quaternion),
    )


def _by_lattice(problem: Problem, cap: Contest) -> Iterator[tuple[list[Quaternion], bool]]:
    radius, effort = float(cap.radius), problem.effort
    lattices, typical = math.ceil(qubit.LATTICES * effort), lattice_search.typical_work(radius)
    frame = best_frame(cap, math.inf) if cap.radius < qubit.COARSE else None
    prefers_frame = frame and (
        frame.cost <= max(_CHEAP_FRAME, typical / _CHEAP_FRAME)
        or crowding_word(problem, cap.direction, cap.bits, cap.radius)
    )
    for_one_word = max(lattices // _TIMES_ONE_WORD, _SLOW_LATTICES)
    if lattice_search.reaches(radius, for_one_word) and not prefers_frame:
        budget = min(lattices, math.ceil(_PATIENCE * (typical + _FEW_LATTICES) * max(1, effort)))
        levels = lattice_search.by_levels(cap, budget, problem.executor, problem.progress)
        yield from ((level, work > _SLOW_LATTICES) for level, work in levels)
    if frame:
        yield from ((level, False) for level in rotation_search.by_levels(cap, frame, effort))


def _by_tree(
    problem: Problem, bits: int, radius: Fraction
) -> Iterator[tuple[list[Neighbour], bool]]:
    share = 1 if in_reach(problem, radius) else any_gate_set.SHORT_SEARCH
    levels = levels_within(problem.gate_set, radius, any_gate_set.STEPS * problem.effort * share)
    run = any_gate_set.Run(problem, problem.target.to_numpy())
    for place in range(len(levels)):
        hits, is_cut_short = run.search_first(levels[place:], run.target, typical=share == 1)
        found = [of_word(problem, hit.codes(problem.gate_set), bits) for hit in hits]
        yield found, levels[place].steps > _SLOW_STEPS
        if is_cut_short:
            return
