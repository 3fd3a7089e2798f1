"""Mending two habits of Graphviz: a loop where other arrows arrive, and a long way round."""

from __future__ import annotations

import cmath
from collections.abc import Sequence

import numpy as np

from .geometry import SPACING, Box, Link, Placement, Points, Route
from .ring import chord, loop

_LOOP_REACH, _AROUND_LOOP, _AMPLE = 26, 4.0, 14.0
_WAYS = [cmath.rect(1, cmath.tau * step / 24) for step in range(24)]
_BOWS = [side * size for size in (0, 0.06, 0.12, 0.18, 0.25, 0.32) for side in (1, -1)][1:]
_DETOUR, _ALWAYS_SHORT = 1.35, 30
_FROM_BOXES, _FROM_ROUTES = 8.0, 6.0


def with_loops_clear(placement: Placement, links: Sequence[Link]) -> Placement:
    """Turn each loop that another arrow touches to the side of its box with the most room."""
    routes = list(placement.routes)
    for number, link in enumerate(links):
        if link.source == link.target:
            ink = placement._replace(routes=tuple(routes)).ink(but=number)
            boxes = [box for n, box in enumerate(placement.boxes) if n != link.source]
            if _room(routes[number], ink, boxes) < _AROUND_LOOP:
                turned = (loop(placement.boxes[link.source], way, _LOOP_REACH) for way in _WAYS)
                routes[number] = max([routes[number], *turned], key=lambda r: _room(r, ink, boxes))
    return placement._replace(routes=tuple(routes))


def with_shortcuts(placement: Placement, links: Sequence[Link]) -> Placement:
    """Put an arc in the place of each detour, where it passes no more arrows and touches no box."""
    routes = list(placement.routes)
    for number in sorted(range(len(links)), key=lambda n: len(routes[n].samples)):
        source, target, *_ = links[number]
        if source != target and _detour(routes[number]):
            ink = placement._replace(routes=tuple(routes)).ink(but=number)
            boxes = [box for n, box in enumerate(placement.boxes) if n not in (source, target)]
            arcs = (chord(placement.boxes[source], placement.boxes[target], bow) for bow in _BOWS)
            clear = (
                arc
                for arc in arcs
                if len(arc.samples) < len(routes[number].samples)
                and all(box.distances(arc.samples).min() >= _FROM_BOXES for box in boxes)
                and _contacts(arc, ink) <= _contacts(routes[number], ink)
            )
            routes[number] = next(clear, routes[number])
    return placement._replace(routes=tuple(routes))


def _detour(route: Route) -> float:
    """By how much it is longer than an easy arc between its ends."""
    length = SPACING * (len(route.samples) - 1)
    return max(0, length - _DETOUR * abs(route.tip - route.points[0]) - _ALWAYS_SHORT)


def _room(route: Route, ink: Points, boxes: Sequence[Box]) -> float:
    from_boxes = (float(box.distances(route.samples).min()) for box in boxes)
    return min(_AMPLE, float(np.abs(ink[:, None] - route.samples).min()), *from_boxes)


def _contacts(route: Route, ink: Points) -> int:
    """How many of its samples lie close to other arrows."""
    return int(np.sum(np.abs(ink[:, None] - route.samples).min(axis=0) < _FROM_ROUTES))
