"""Two loops: breadth first for subsets, products and residue graphs, and least first for prices."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from heapq import heappop, heappush
from typing import Any, Generic, TypeAlias, TypeVar

from ..limits import Limit

State = TypeVar("State", bound=Hashable)
Label = TypeVar("Label")
Way = TypeVar("Way")
Path = TypeVar("Path", bound=tuple[Any, ...])
Watch: TypeAlias = Callable[[int], None]


class Exploration(Generic[State, Label]):
    """The states reachable from `start`, numbered in the order they are met.

    Iterating yields each state's number as soon as its edges are known, so a search can
    stop at the first hit, which is a nearest one.
    """

    def __init__(
        self, start: State, step: Callable[[State], Iterable[tuple[Label, State]]], limit: Limit
    ) -> None:
        self.states = [start]
        self.edges: list[list[tuple[Label, int]]] = []
        self.depths = [0]
        self._step = step
        self._limit = limit
        self._numbers = {start: 0}
        self._parents: dict[int, tuple[int, Label]] = {}

    def __iter__(self) -> Iterator[int]:
        for number, state in enumerate(self.states):
            if number == len(self.edges):
                moves = self._step(state)
                self.edges.append([(label, self._visit(to, number, label)) for label, to in moves])
            yield number

    def labels_to(self, number: int) -> list[Label]:
        """The labels along a shortest path from the start."""
        labels = []
        while number:
            number, label = self._parents[number]
            labels.append(label)
        return labels[::-1]

    def _visit(self, state: State, parent: int, label: Label) -> int:
        number = self._numbers.setdefault(state, len(self.states))
        if number == len(self.states):
            self._limit.track(number + 1)
            self.states.append(state)
            self.depths.append(self.depths[parent] + 1)
            self._parents[number] = parent, label
        return number


def explore(
    start: State, step: Callable[[State], Iterable[tuple[Label, State]]], limit: Limit
) -> Exploration[State, Label]:
    """Explore to the end."""
    exploration = Exploration(start, step, limit)
    for _ in exploration:
        pass
    return exploration


class LeastFirst(Generic[State, Path]):
    """Dijkstra's search. Iterating yields each state with the least path that `ends` there.

    The loop's body offers the paths that go on from it. Paths are tuples, and their own order
    breaks ties.
    """

    def __init__(self, seeds: Iterable[Path], ends: Callable[[Path], State]) -> None:
        self.settled: set[State] = set()
        self._queue = sorted(seeds)
        self._ends = ends

    def __iter__(self) -> Iterator[tuple[State, Path]]:
        while self._queue:
            path = heappop(self._queue)
            if (state := self._ends(path)) not in self.settled:
                self.settled.add(state)
                yield state, path

    def offer(self, path: Path) -> None:
        heappush(self._queue, path)


def closure(seeds: Iterable[State], neighbours: Callable[[State], Iterable[State]]) -> set[State]:
    """Everything reachable from `seeds`, when order and labels do not matter."""
    reached = set(seeds)
    pending = list(reached)
    while pending:
        for state in neighbours(pending.pop()):
            if state not in reached:
                reached.add(state)
                pending.append(state)
    return reached


def first_ways(
    seeds: Mapping[State, Way], step: Callable[[State, Way], Iterable[tuple[State, Way]]]
) -> dict[State, Way]:
    """Each reachable state in breadth-first order, with the first way to it that `step` gives."""
    ways, pending = dict(seeds), list(seeds)
    for state in pending:
        for target, way in step(state, ways[state]):
            if target not in ways:
                ways[target] = way
                pending.append(target)
    return ways


def longest_paths(
    successors: Sequence[Iterable[int]], goals: Iterable[int]
) -> dict[int, int | None]:
    """For each state that can reach a goal, its longest path to one, or None if none is longest."""
    sources: list[list[int]] = [[] for _ in successors]
    for state, targets in enumerate(successors):
        for target in targets:
            sources[target].append(state)
    useful = closure(goals, sources.__getitem__)
    waiting = Counter(source for state in useful for source in sources[state])
    lengths = dict.fromkeys(useful, 0)
    settled = [state for state in useful if not waiting[state]]
    for state in settled:
        for source in sources[state]:
            lengths[source] = max(lengths[source], lengths[state] + 1)
            waiting[source] -= 1
            if not waiting[source]:
                settled.append(source)
    return {state: None if waiting[state] else length for state, length in lengths.items()}


class Budget:
    """A running total of work, held under a limit. `watch` is told of each amount."""

    def __init__(self, limit: Limit, watch: Watch | None = None) -> None:
        self._limit = limit
        self._watch = watch
        self._spent = 0

    def spend(self, amount: int) -> None:
        """Add to the total, and raise `LimitError` if that passes the limit."""
        self._spent += amount
        if self._watch:
            self._watch(amount)
        self._limit.track(self._spent)
