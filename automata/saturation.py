"""Automata whose edges carry elements of an amalgamated product of two groups.

A path can wander off and cancel its way back. Saturation, which Benois devised for free groups,
adds an edge for each such detour. After it, every path has an equal one that only goes forward
along the normal form of its product. Each new edge remembers the path that it stands for.

A detour that equals a chain of earlier ones gets no edge, so the new edges are about as few as the
generators of a group. The search keeps one path for each two nodes and each element.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from heapq import heappop, heappush
from itertools import count
from operator import itemgetter
from typing import Any, NamedTuple, Protocol, TypeAlias, TypeVar

from .explore import Budget, LeastFirst

Place = TypeVar("Place", bound=Hashable)

Route: TypeAlias = tuple[Any, ...]
"""The labels along a path, as a tree that shares its parts: (), (label,) or (route, route)."""

IDENTITY = 0

_QUEUE_WORK = 6
"""A step is one product looked up. A place in the queue takes about six times as long."""


class GroupPair(Protocol):
    """The elements of two groups that share a subgroup, numbered from `IDENTITY`."""

    def multiply(self, left: int, right: int, /) -> int | None:
        """The product, or None unless one of the groups holds both."""

    def inverse(self, value: int, /) -> int: ...

    def is_shared(self, value: int, /) -> bool: ...


class Edge(NamedTuple):
    target: int
    value: int
    cost: int
    route: Route


def joined(first: Route, second: Route) -> Route:
    return first, second


def labels_of(route: Route) -> list[Any]:
    labels, pending = [], [route]
    while pending:
        part = pending.pop()
        if len(part) == 1:
            labels.append(part[0])
        else:
            pending += reversed(part)
    return labels


def saturate(
    edges: Sequence[Sequence[Edge]], groups: GroupPair, budget: Budget
) -> list[list[Edge]]:
    """For each node, its edges outside the shared subgroup, and then its shortcuts.

    A shortcut has a shared value, and any path with a shared product equals a chain of shortcuts.
    """
    multiply, is_shared = groups.multiply, groups.is_shared
    leaving = [[edge for edge in row if not is_shared(edge.value)] for row in edges]
    shortcuts: list[list[Edge]] = [[] for _ in edges]
    arrivals: list[list[tuple[int, Edge]]] = [[] for _ in edges]
    known = {(node, node, IDENTITY) for node in range(len(edges))}
    fresh: deque[tuple[int, Edge]] = deque()
    returns: list[tuple[int, int, int, Edge]] = []
    ticket = count()

    def extend(source: int, path: Edge, onward: Sequence[Edge], may_return: bool) -> None:
        budget.spend(1 + len(onward))
        for target, step, cost, route in onward:
            value = multiply(path.value, step)
            if value is None or (source, target, value) in known:
                continue
            budget.spend(_QUEUE_WORK)
            longer = Edge(target, value, path.cost + cost, (path.route, route))
            if may_return and is_shared(value):
                heappush(returns, (longer.cost, next(ticket), source, longer))
            else:
                known.add((source, target, value))
                fresh.append((source, longer))

    for source, row in enumerate(edges):
        extend(source, Edge(source, IDENTITY, 0, ()), row, may_return=True)

    # A known path is either fresh, or among the `arrivals` of its last node. An arrival has been
    # extended by every shortcut of that node and, unless its own value is shared, by every edge.
    # A path that has just come back to the shared subgroup waits in `returns` until nothing is
    # fresh. If a chain of shortcuts has not found it by then, it becomes a shortcut.
    while fresh or returns:
        if fresh:
            source, path = fresh.popleft()
            arrivals[path.target].append((source, path))
            extend(source, path, shortcuts[path.target], may_return=False)
            if not is_shared(path.value):
                extend(source, path, leaving[path.target], may_return=True)
            continue
        _, _, source, path = heappop(returns)
        if (source, path.target, path.value) not in known:
            known.add((source, path.target, path.value))
            fresh.append((source, path))
            shortcuts[source].append(path)
            for earlier_source, earlier in arrivals[source]:
                extend(earlier_source, earlier, [path], may_return=False)
    return [[*own, *added] for own, added in zip(leaving, shortcuts, strict=True)]


def cheapest_first(
    seeds: Iterable[tuple[Place, int, Route]],
    moves: Callable[[Place], Sequence[tuple[Place, int, Route]]],
    budget: Budget,
) -> Iterator[tuple[Place, int, Route]]:
    """Each place that is reached, its least cost, and a route of that cost."""
    offered: dict[Place, int] = {}
    search: LeastFirst[Place, tuple[int, int, Place, Route]] = LeastFirst([], itemgetter(2))
    ticket = count()

    def offer(place: Place, cost: int, route: Route) -> None:
        budget.spend(_QUEUE_WORK)
        offered[place] = cost
        search.offer((cost, next(ticket), place, route))

    for place, cost, route in seeds:
        budget.spend(1)
        if cost < offered.get(place, cost + 1):
            offer(place, cost, route)
    for place, (cost, _, _, route) in search:
        yield place, cost, route
        onward = moves(place)
        budget.spend(len(onward))
        for target, price, step in onward:
            if target not in offered or cost + price < offered[target]:
                offer(target, cost + price, (route, step))
