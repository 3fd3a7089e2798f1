"""Tidying Graphviz's routes, which bend round each label's space and often end on one point."""

from __future__ import annotations

import cmath
from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from .geometry import HEAD_LENGTH, SPACING, Box, Link, Placement, Points, Route, bernstein, bounds

_MOST_MOVED = 14.0
_BULGES = (0, 5, -5, 10, -10, 16, -16)
_LEAST_FROM_BOXES, _LEAST_FROM_ROUTES = 4.0, 5.0
_NEAR_AN_END = int(12 / SPACING)
_BETWEEN_ENDS = 6.5
_SPREADING_ROUNDS = 6


def smoothed(placement: Placement) -> Placement:
    """Each route as a single curve, where one lies near it and comes close to nothing new."""
    routes = list(placement.routes)
    for number, route in enumerate(routes):
        if route.points[4:] and len(route.samples) > 3 * _NEAR_AN_END:
            ink = placement._replace(routes=tuple(routes)).ink(but=number)
            routes[number] = _single_curve(route, placement.boxes, ink)
    return placement._replace(routes=tuple(routes))


def with_ends_apart(placement: Placement, links: Sequence[Link]) -> Placement:
    """Slide the ends of routes along the borders of their boxes, until no arrowheads overlap."""
    points = [[*route.points, route.tip] for route in placement.routes]
    ends = defaultdict(list)
    for number, (link, route) in enumerate(zip(links, placement.routes, strict=True)):
        inward = min(_NEAR_AN_END, len(route.samples) // 2)
        for end, at, before in ((link.source, 0, inward), (link.target, -1, -inward)):
            bearing = cmath.phase(route.samples[before] - placement.boxes[end].centre)
            ends[end].append((bearing, number, at))

    def slide(box: Box, number: int, at: int, distance: float) -> None:
        """Anticlockwise. The nearest handle moves too, so the route keeps its heading."""
        way = points[number][at] - box.centre
        moved = box.border(way * cmath.rect(1, distance / abs(way))) - box.border(way)
        for index in (0, 1) if at == 0 else (-1, -2, -3):
            points[number][index] += moved

    for box_number, found in ends.items():
        box, around = placement.boxes[box_number], sorted(found)
        # In each pair the second route belongs anticlockwise of the first.
        neighbours = [
            (first[1:], second[1:])
            for first, second in pairwise([*around, around[0]])
            if 0 < (second[0] - first[0]) % cmath.tau < cmath.pi
        ]
        for _ in range(_SPREADING_ROUNDS):
            for first, second in neighbours:
                a, b = (points[number][at] - box.centre for number, at in (first, second))
                if abs(a - b) < _BETWEEN_ENDS:
                    gap = abs(a - b) if (b / a).imag >= 0 else -abs(a - b)
                    slide(box, *first, (gap - _BETWEEN_ENDS) / 2)
                    slide(box, *second, (_BETWEEN_ENDS - gap) / 2)
    return placement._replace(routes=tuple(Route(tuple(each[:-1]), each[-1]) for each in points))


def _single_curve(route: Route, boxes: Sequence[Box], ink: Points) -> Route:
    samples = route.samples[: -round(HEAD_LENGTH / SPACING)]
    region, middle = bounds(samples), slice(_NEAR_AN_END, -_NEAR_AN_END)
    ink = ink[region.distances(ink) < _MOST_MOVED + _LEAST_FROM_ROUTES][:, None]
    touching = np.sum(np.abs(ink - samples[middle][::2]) < _LEAST_FROM_ROUTES)
    boxes = [box for box in boxes if region.gap_to(box) < _MOST_MOVED + _LEAST_FROM_BOXES]

    # The ends stay, and the two handles are fitted by least squares.
    weights, start, end = bernstein(len(samples)).T, samples[0], samples[-1]
    rest = samples - weights[:, 0] * start - weights[:, 3] * end
    handles = np.linalg.pinv(weights[:, 1:3]) @ rest
    for bulge in _BULGES:
        first, second = handles + bulge * 1j * cmath.rect(1, cmath.phase(end - start))
        curve = weights @ np.array([start, first, second, end])
        if (
            np.abs(curve - samples).max() <= _MOST_MOVED
            and abs(cmath.phase((end - second) / (route.tip - end))) <= np.pi / 4
            and all(box.distances(curve[middle]).min() >= _LEAST_FROM_BOXES for box in boxes)
            and np.sum(np.abs(ink - curve[middle][::2]) < _LEAST_FROM_ROUTES) <= 1.3 * touching
        ):
            # The arrowhead follows the curve.
            end = route.tip - HEAD_LENGTH * (route.tip - second) / abs(route.tip - second)
            return Route(tuple(map(complex, (start, first, second, end))), route.tip)
    return route
