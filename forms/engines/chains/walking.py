"""An automaton of chains, and following the chain of a lattice through it."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cache, reduce
from operator import mul
from typing import NamedTuple, TypeAlias

from ....progress import GAUGE
from ....rings.lattices.self_dual import Lattice, Map, Space
from ....rings.primes.halving import Halving

Path: TypeAlias = list[tuple[int, int]]
"""Each step as its state, and its place among that state's."""


class Step(NamedTuple):
    """An isometry that takes the target's lattice to a neighbour of the source's."""

    isometry: Map
    target: int


class _Journey(NamedTuple):
    state: int
    end: Lattice
    """As it is seen from the state's lattice."""


class _Run(NamedTuple):
    path: Path
    undo: Map
    target: int


class Chains(Halving[_Journey, _Run]):
    """Each state has a lattice, and its steps. State 0 has the standard one.

    The first k steps are those to the lattice clipped at k, whose numbers have only O(k) digits.
    """

    leaf = 1

    def __init__(
        self, space: Space, lattices: Sequence[Lattice], steps: Callable[[int], Sequence[Step]]
    ) -> None:
        self.space, self.lattices = space, lattices
        self.steps = cache(steps)
        self.places = cache(self._find_places)
        self._undo = cache(lambda state, place: self.steps(state)[place].isometry.inv())

    def follow(self, end: Lattice) -> Path | None:
        """From the standard lattice. None if a step is missing."""
        path: Path = []
        level = self.space.level(self.space.standard, end)
        for run in self.runs(_Journey(0, end), level):
            path += run.path
            GAUGE.work = len(path), level, "syllables"
        return path if len(path) == level else None

    def cut(self, state: _Journey, digits: int) -> _Journey:
        here = self.lattices[state.state]
        return state._replace(end=self.space.clipped(here, state.end, digits))

    def take(self, state: _Journey) -> _Run | None:
        source, neighbour = state
        if (place := self.places(source).get(neighbour)) is None:
            return None
        return _Run([(source, place)], self._undo(source, place), self.steps(source)[place].target)

    def apply(self, state: _Journey, run: _Run) -> tuple[_Journey, int]:
        return _Journey(run.target, state.end.moved(run.undo)), len(run.path)

    def join(self, runs: list[_Run]) -> _Run:
        undo = reduce(mul, [run.undo for run in reversed(runs)])
        return _Run([step for run in runs for step in run.path], undo, runs[-1].target)

    def _find_places(self, state: int) -> dict[Lattice, int]:
        """The first step to each neighbour."""
        places: dict[Lattice, int] = {}
        for place, (isometry, target) in enumerate(self.steps(state)):
            places.setdefault(self.lattices[target].moved(isometry), place)
        return places
