"""A dense graph in a frame: its nodes on a circle, and each number on its own arrow."""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations, permutations

import numpy as np

from ..figure import node_unit
from ..layout.geometry import HEAD_LENGTH, Box, Route, extent_of
from ..lettering import NORMAL, Block, formula, regex_line
from ..marks import Group, Outline, Pointer, Text
from ..sketch import Arrow, Place

_ARC, _LEAST_RADIUS = 92, 50
_BEND, _LOOP, _ROOMIER = 5, 26, 2
# In radians round a node.
_LOOP_SPREAD, _ASIDE, _BETWEEN_ENDS = 0.5, 0.15, 0.37
_NUMBER_SIZE = 8
_AMPLE, _OFF_MIDDLE = 9.0, 4.0
_MARGIN = 5


def framed_ring(places: Mapping[int, Place], arrows: Sequence[Arrow]) -> tuple[list[Group], Box]:
    """The groups, and the frame that is the first of them. `places` are by their units."""
    room = _ROOMIER + max(regex_line(place.syllable, NORMAL).width for place in places.values())
    units = {number: node_unit(place, room) for number, place in places.items()}
    pairs = [(arrow.source, arrow.target) for arrow in arrows]
    order = _order(list(places), {(min(pair), max(pair)) for pair in pairs})
    radius, turn = max(_LEAST_RADIUS, _ARC * len(order) / math.tau), math.tau / len(order)
    boxes = {
        number: units[number].box.at(cmath.rect(radius, (math.pi + turn) / 2 + turn * n))
        for n, number in enumerate(order)
    }
    routes = list(_routes(boxes, pairs))
    numbers = [Block((formula(str(a.label.syllables), _NUMBER_SIZE, "note"),)) for a in arrows]
    spots = list(_spots(routes, [block.size for block in numbers], list(boxes.values())))
    groups = []
    for arrow, route, block, spot in zip(arrows, routes, numbers, spots, strict=True):
        disc = Box(spot.centre, (1 + 1j) * max(spot.size.real, spot.size.imag), is_circle=True)
        label = Outline(disc, "framed", "framed"), Text(block, spot.centre)
        name = f"{places[arrow.source].number} to {places[arrow.target].number}"
        groups.append(Group("edge", name, (Pointer(route, arrow.on_path), *label), (), arrow.edges))
    groups += [group for number, box in boxes.items() for group in units[number].at(box.centre)]
    frame = extent_of([*boxes.values(), *spots], routes).grown(_MARGIN)
    return [Group("frame", "", (Outline(frame, "frame", "framed"),)), *groups], frame


def _order(nodes: list[int], lines: set[tuple[int, int]]) -> list[int]:
    """One node at a time goes where lines cross least, and then are shortest, while that gains."""

    def faults(order: list[int]) -> tuple[int, int]:
        chords = [sorted(map(order.index, line)) for line in lines]
        crossings = sum(
            a < c < b < d or c < a < d < b for (a, b), (c, d) in combinations(chords, 2)
        )
        return crossings, sum(min(b - a, len(order) - b + a) for a, b in chords)

    def changes(order: list[int]) -> Iterator[list[int]]:
        for old, new in permutations(range(len(order)), 2):
            moved = order.copy()
            moved.insert(new, moved.pop(old))
            yield moved

    while (best := min([nodes, *changes(nodes)], key=faults)) != nodes:
        nodes = best
    return nodes


def _routes(boxes: Mapping[int, Box], pairs: Sequence[tuple[int, int]]) -> Iterator[Route]:
    """A loop points away from the centre, and two opposite arrows bend apart."""
    ends = {}
    for node, box in boxes.items():
        angles = {}
        for pair in (pair for pair in pairs if pair.count(node) == 1):
            way = boxes[sum(pair) - node].centre - box.centre
            aside = _ASIDE * (pair[::-1] in pairs) * (1 if pair[0] == node else -1)
            angles[pair] = cmath.phase(way / -box.centre) + aside
        for pair, angle in _spread(angles).items():
            ends[pair, node] = box.border(-box.centre * cmath.rect(1, angle))
    for pair in pairs:
        if pair[0] == pair[1]:
            box = boxes[pair[0]]
            out, back = (cmath.rect(1, cmath.phase(box.centre) + s * _LOOP_SPREAD) for s in (-1, 1))
            start, tip = box.border(out), box.border(back)
            first, second = start + _LOOP * out, tip + _LOOP * back
        else:
            start, tip = (ends[pair, node] for node in pair)
            bend = 1j * (tip - start) / abs(tip - start) * _BEND * (pair[::-1] in pairs)
            first, second = (start + (tip - start) * share + bend for share in (1 / 3, 2 / 3))
        end = tip + HEAD_LENGTH * (second - tip) / abs(second - tip)
        yield Route((start, first, second, end), tip)


def _spread(angles: Mapping[tuple[int, int], float]) -> dict[tuple[int, int], float]:
    """In the same order, and so far apart that no two arrowheads touch."""
    order = sorted(angles, key=angles.__getitem__)
    steps = _BETWEEN_ENDS * np.arange(len(order))
    rest = np.array([angles[pair] for pair in order]) - steps
    # Midway between pushing all one way and all the other.
    rising = (np.maximum.accumulate(rest) + np.minimum.accumulate(rest[::-1])[::-1]) / 2
    return dict(zip(order, rising + steps, strict=True))


def _spots(routes: Sequence[Route], sizes: Sequence[complex], nodes: list[Box]) -> Iterator[Box]:
    """Each is on its arrow, clear of all else and then near its middle."""
    taken: list[Box] = []
    for route, size in zip(routes, sizes, strict=True):
        others = np.concatenate([[route.tip], *(r.samples for r in routes if r is not route)])
        tried = []
        for share in np.linspace(0.2, 0.8, 25):
            point = np.interp(share, np.linspace(0, 1, len(route.samples)), route.samples)
            spot = Box(complex(point), size + 1.5 - 1j)
            gap = min(_AMPLE, spot.distances(others).min(), *map(spot.gap_to, nodes + taken))
            is_loop = abs(route.tip - route.points[0]) < _LOOP
            tried.append((gap * (not is_loop) - _OFF_MIDDLE * abs(share - 0.5), spot))
        taken.append(max(tried, key=lambda pair: pair[0])[1])
        yield taken[-1]
