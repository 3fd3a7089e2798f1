"""A graph that some rotation maps to itself, as a regular polygon.

The start is one of the corners, or else the centre. Labels play no part in the symmetry.
"""

from __future__ import annotations

import cmath
from collections import Counter
from collections.abc import Hashable, Iterator, Sequence
from math import pi, sin, tan

import numpy as np

from .geometry import HEAD_LENGTH, Box, Direction, Link, Placement, Problem, Route, bezier

_CORNERS = range(3, 9)
_START_LENGTH = 14
_LEAST_SIDE = 34
_LOOP_REACH, _LOOP_SPREAD = 30, pi / 9
_OUTER_BOW, _PARALLEL_BOW = 0.2, 0.14
_PAST_CENTRE, _PAST_SPOKES, _PAST_CORNER, _DETOUR_SPLAY = 32, 22, 10, 1.5
_FINE = 400


def corners(problem: Problem) -> list[int] | None:
    """The boxes in their order round the polygon, if the graph has that symmetry."""
    links = Counter((link.source, link.target) for link in problem.links)
    everything = range(len(problem.boxes))
    spokes = {(links[0, number], links[number, 0]) for number in everything[1:]}
    for ring in (everything, *[everything[1:]] * (len(spokes) == 1)):
        if len(ring) in _CORNERS:
            # Of the orders that will do, the one with the shortest chords.
            orders = _rotations(links, [ring[0]], ring)
            if order := min(orders, key=lambda order: _span(links, order), default=None):
                return order
    return None


def place(
    problem: Problem, order: Sequence[int], direction: Direction | None, room: float
) -> Placement:
    """Clockwise. Seen from a start at the centre, the first corner is in `direction`, or up."""
    count, has_centre = len(order), 0 not in order
    largest = max(abs(problem.boxes[number].size) for number in order) / 2**0.5
    radius = (largest + max(_LEAST_SIDE, 0.7 * largest) * room) / (2 * sin(pi / count))
    if has_centre:
        radius = max(radius, (largest + abs(problem.boxes[0].size)) / 2 + _LEAST_SIDE * room)
        first = {"right": 1, "down": -1j, None: 1j}[direction]
        first *= cmath.rect(1, pi / count * (count % 2 == 0))
    else:
        first = 1j if direction == "down" else -1
    turn = cmath.rect(1, -2 * pi / count)
    centres = {number: radius * first * turn**step for step, number in enumerate(order)}
    boxes = [box.at(centres.get(n, 0)) for n, box in enumerate(problem.boxes)]

    # The start's arrow and its loop come between the spokes, or beside each other outside.
    between = [first * turn ** (step + 0.5) for step in range(count)]
    entry = min(between, key=lambda way: round(way.real, 6)) if has_centre else first
    start_loop = min(between, key=lambda way: round(way.imag, 6) + 2 * (way == entry))
    pairs = {(link.source, link.target) for link in problem.links}
    is_labelled = any(link.wide for link in problem.links if _steps(link, order))
    if not has_centre and (0, 0) in pairs:
        entry *= cmath.rect(1, pi / 3)
    earlier: Counter[tuple[int, int]] = Counter()
    routes = []
    for link in problem.links:
        source, target = boxes[link.source], boxes[link.target]
        parallels = earlier[link.source, link.target]
        earlier[link.source, link.target] += 1
        steps = _steps(link, order)
        if steps == 0:
            routes.append(loop(source, source.centre / radius, _LOOP_REACH * (1 + parallels)))
        elif link.source == link.target:
            # Long enough for its label to fit between the spokes.
            apex = link.tall.real / 2 / tan(pi / count) + _PAST_SPOKES - source.size.imag / 2
            routes.append(loop(source, start_loop, max(_LOOP_REACH, apex / 0.75) * (1 + parallels)))
        elif has_centre and steps == count / 2 and is_labelled:
            routes.append(_detour(source, target, radius + largest / 2 + _PAST_CORNER * room))
        else:
            bow = _bow(steps, count, both_ways=(link.target, link.source) in pairs)
            if steps and not is_labelled:
                # Two opposite arrows make one line with two heads.
                bow = 0
            if has_centre and steps == count / 2:
                bow = (abs(boxes[0].size) / 2 + _PAST_CENTRE) / (2 * radius)
            routes.append(chord(source, target, bow + _PARALLEL_BOW * parallels))
    tip = boxes[0].border(entry)
    start = Route.straight(tip + _START_LENGTH * entry, tip)
    return Placement(tuple(boxes), tuple(routes), start, _orbits(problem, order))


def _steps(link: Link, order: Sequence[int]) -> int | None:
    """How many corners it goes on clockwise, or None if it has an end at the centre."""
    if link.source in order and link.target in order:
        return (order.index(link.target) - order.index(link.source)) % len(order)
    return None


def _bow(steps: int | None, count: int, both_ways: bool) -> float:
    """How far a chord bows to its left, over its length. Of a side's two, the inner is straight."""
    outward = _OUTER_BOW * max(3 / count, 0.75) ** 2
    if steps == 1:
        return outward
    if steps == count - 1:
        return 0 if both_ways else -outward
    return both_ways * (_PARALLEL_BOW if steps is None else _PARALLEL_BOW / 3)


def _orbits(problem: Problem, order: Sequence[int]) -> tuple[int, ...]:
    """The same number for links that a turn of the polygon takes to one another."""
    earlier: Counter[tuple[int, int]] = Counter()
    numbers: dict[Hashable, int] = {}
    orbits = []
    for link in problem.links:
        ends = link.source, link.target
        kind = _steps(link, order), link.source in order, link.target in order, earlier[ends]
        orbits.append(numbers.setdefault(kind, len(numbers)))
        earlier[ends] += 1
    return tuple(orbits)


def _rotations(
    links: Counter[tuple[int, int]], order: list[int], ring: Sequence[int]
) -> Iterator[list[int]]:
    """The ways to go on from `order` so that the links from i to j depend on j − i alone."""
    pairs = [(i, j) for i in range(len(order)) for j in range(len(order))]
    found = {((j - i) % len(ring), links[order[i], order[j]]) for i, j in pairs}
    if len(dict(found)) < len(found):
        return
    if len(order) == len(ring):
        yield order
    for number in ring:
        if number not in order:
            yield from _rotations(links, [*order, number], ring)


def _span(links: Counter[tuple[int, int]], order: Sequence[int]) -> float:
    """The length of the links from one corner. A clockwise link counts as a little shorter."""
    return sum(
        links[order[0], target] * min(steps, len(order) - steps + 0.5)
        for steps, target in enumerate(order)
    )


def loop(box: Box, way: complex, reach: float) -> Route:
    half = _LOOP_SPREAD * min(1, 18 / abs(box.border(way) - box.centre))
    start, tip = (box.border(way * cmath.rect(1, side * half)) for side in (1, -1))
    out, back = (way * cmath.rect(1, side * _LOOP_SPREAD) for side in (1, -1))
    return Route((start, start + reach * out, tip + reach * back, tip + HEAD_LENGTH * back), tip)


def chord(source: Box, target: Box, bow: float) -> Route:
    a, d = source.centre, target.centre
    aside = 4 / 3 * bow * 1j * (d - a)
    return _between(source, target, (2 * a + d) / 3 + aside, (a + 2 * d) / 3 + aside)


def _detour(source: Box, target: Box, reach: float) -> Route:
    """Between opposite corners, round the left of the polygon at `reach` from its centre."""
    a, d = source.centre, target.centre
    aside = 4 / 3 * reach * 1j * (d - a) / abs(d - a)
    return _between(source, target, _DETOUR_SPLAY * a + aside, _DETOUR_SPLAY * d + aside)


def _between(source: Box, target: Box, first: complex, second: complex) -> Route:
    """The part outside both boxes of the curve with these handles between their centres."""
    points = bezier(np.array([source.centre, first, second, target.centre]), _FINE)
    outside = np.flatnonzero((source.distances(points) > 0) & (target.distances(points) > 0))
    start, tip = outside[0], points[outside[-1]]
    end = max(start + 1, np.flatnonzero(np.abs(points[: outside[-1]] - tip) >= HEAD_LENGTH)[-1])
    leaving, arriving = np.gradient(points)[[start, end]] * (end - start) / 3
    controls = points[start], points[start] + leaving, points[end] - arriving, points[end]
    return Route(tuple(map(complex, controls)), complex(tip))
