"""A small graph with no labels, on a circle, turned into itself by as small a turn as we find."""

from __future__ import annotations

import cmath
from collections.abc import Hashable, Iterator, Sequence
from itertools import combinations, islice
from math import pi, sin

import networkx as nx

from .geometry import Box, Route
from .ring import chord, loop

_MOST_SYMMETRIES = 150
_LEAST_GAP, _GAP_PER_LINK = 13.0, 1.35
_PAST_A_BOX = 4.5
_BOWS = [0.02 * step for step in range(30)]
_LOOP_REACH = 20

Pair = tuple[int, int]


def place(
    boxes: Sequence[Box], links: Sequence[Pair], lines: Sequence[bool], kinds: Sequence[Hashable]
) -> tuple[list[Box], list[Route]]:
    """Around 0. `lines` says which links run both ways, and a symmetry keeps the boxes' `kinds`."""
    graph = nx.DiGraph(
        [*links, *(link[::-1] for link, both in zip(links, lines, strict=True) if both)]
    )
    nx.set_node_attributes(graph, dict(enumerate(kinds)), "kind")
    order, count = _order(graph), len(boxes)
    largest = max(box.size.real if box.is_circle else 0.85 * abs(box.size) for box in boxes)
    gap = _LEAST_GAP + _GAP_PER_LINK * 2 * len(links) / count
    radius = (largest + gap) / (2 * sin(pi / count))
    first = cmath.rect(radius, pi / 2 + pi / count * (count % 2 == 0))
    placed = [
        box.at(first * cmath.rect(1, -2 * pi * order.index(number) / count))
        for number, box in enumerate(boxes)
    ]
    return placed, [_route(placed, *link) for link in links]


def _route(boxes: Sequence[Box], source: int, target: int) -> Route:
    """Straight, or bowed towards the centre just enough to pass the boxes between its ends."""
    start, end = boxes[source], boxes[target]
    if source == target:
        return loop(start, start.centre / abs(start.centre), _LOOP_REACH)
    inward = 1 if (end.centre / start.centre).imag > 0 else -1
    others = [box for box in boxes if box not in (start, end)]
    for bow in _BOWS:
        route = chord(start, end, inward * bow)
        if all(box.distances(route.samples).min() >= _PAST_A_BOX for box in others):
            break
    return route


def _order(graph: nx.DiGraph[int]) -> list[int]:
    """One sector of the circle, and then its images under the symmetry."""
    cycles = max(_rotations(graph), key=lambda found: len(found[0]))

    def around(sector: Sequence[Sequence[int]]) -> list[int]:
        return [node for nodes in zip(*sector, strict=True) for node in nodes]

    def length(sector: Sequence[Sequence[int]]) -> float:
        at = {node: place for place, node in enumerate(around(sector))}
        return round(sum(sin(pi * abs(at[a] - at[b]) / len(at)) for a, b in graph.edges), 6)

    # Each round shortens the chords, so this ends.
    while length(best := min(_changes(cycles), key=length)) < length(cycles):
        cycles = best
    return around(cycles)


def _changes(cycles: list[list[int]]) -> Iterator[list[list[int]]]:
    """Start one cycle elsewhere, or let two change places."""
    yield cycles
    for place, cycle in enumerate(cycles):
        for start in range(1, len(cycle)):
            yield [*cycles[:place], cycle[start:] + cycle[:start], *cycles[place + 1 :]]
    for one, other in combinations(range(len(cycles)), 2):
        changed = list(cycles)
        changed[one], changed[other] = cycles[other], cycles[one]
        yield changed


def _rotations(graph: nx.DiGraph[int]) -> Iterator[list[list[int]]]:
    """The cycles of each symmetry whose cycles have one length, the identity first."""
    yield [[node] for node in sorted(graph)]
    for image in islice(nx.vf2pp_all_isomorphisms(graph, graph, "kind"), _MOST_SYMMETRIES):
        cycles: list[list[int]] = []
        for node in sorted(graph):
            if not any(node in cycle for cycle in cycles):
                cycles.append([node])
                while (node := image[node]) != cycles[-1][0]:
                    cycles[-1].append(node)
        if len(set(map(len, cycles))) == 1:
            yield cycles
