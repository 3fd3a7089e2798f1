"""T-optimality: a word wastes a T exactly when the Clifford between two of its Ts lies in P."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from ..... import limits
from .....automata.explore import Budget, Exploration
from .....automata.syllables import Letter
from ....gates import Element
from . import step_costs as work
from .machine import CarryMachine, Syllable


class _Place(NamedTuple):
    state: int
    pending: Element | None
    """What the last T gate leaves on its right; None before the first."""
    merged: bool


@lru_cache(maxsize=16)
def shortest_wasteful_word(machine: CarryMachine) -> Sequence[Letter] | None:
    """A word of least T-count that has a merge, or None if the form is T-optimal."""
    group, budget = machine.group, Budget(limits.MACHINE_WORK)

    def step(place: _Place) -> Iterator[tuple[Syllable, _Place]]:
        budget.spend(work.MERGE_TEST * len(machine.syllables(place.state)))
        for syllable in machine.syllables(place.state):
            left, _, right = syllable.action
            merges = place.pending is not None and group.in_subgroup(
                group.multiply(place.pending, left)
            )
            yield syllable, _Place(syllable.target, right, place.merged or merges)

    places = Exploration(_Place(0, None, False), step, limits.MACHINE_STATES)
    for number in places:
        place = places.states[number]
        if place.merged and (tails := machine.tails(place.state)):
            letters = [letter for each in places.labels_to(number) for letter in each.letters]
            return tuple(machine.oriented([*letters, *next(machine.instances(tails[0]))]))
    return None
