"""A spot for each label: beside its own arrow, plainly farther from every other, and on nothing.

Spots are tried along both sides of the arrow, in each of the label's shapes. The label with the
fewest good spots chooses first.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ...progress import GAUGE
from .geometry import Box, Link, Placement, Points, Problem, Route, bounds, gaps

_Numbers: TypeAlias = NDArray[np.float64]

_FROM_OWN_ARROW, _LEAST_FROM_OWN_ARROW = 2.5, 1.0
_LEAST_FROM_BOXES = 2.5
_LEAST_FROM_LABELS = 4.0
_AMPLE = 20.0
_SHARES = np.linspace(0.08, 0.92, 19)
# The costs of a spot, where 1 is that of lying at an end of the arrow and not at its middle.
_TIGHT, _CROWDED, _OFF_APEX, _UNCLEAR = 0.5, 3.0, 20.0, 100.0


class Labelling(NamedTuple):
    """The box of each link's label, and the links whose labels have no clear spot."""

    boxes: tuple[Box, ...]
    unclear: tuple[int, ...]


class _Spots(NamedTuple):
    centres: Points
    sizes: Points
    costs: _Numbers


def place_labels(placement: Placement, problem: Problem, clearance: float) -> Labelling:
    """`clearance` is the least gap between a label and an arrow that is not its own."""
    ink = [np.append(route.samples, route.head) for route in (*placement.routes, placement.start)]
    points = np.concatenate(ink)
    owners = np.repeat(np.arange(len(ink)), list(map(len, ink)))
    centre, size, _ = placement.extent()
    page = Box(
        centre, complex(max(size.real, problem.page.real), max(size.imag, problem.page.imag))
    )
    spots = {
        number: _spots(
            placement, number, link, ink[number], points[owners != number], clearance, page
        )
        for number, link in enumerate(GAUGE.watch(problem.links, "labels"))
        if link.wide
    }
    _choose_alike(spots, placement.orbits)
    boxes, unclear = [Box(route.tip, 0) for route in placement.routes], []
    for number in sorted(spots, key=lambda number: _good_spots(spots[number].costs)):
        centres, sizes, costs = spots[number]
        taken = np.array([box[:2] for box in boxes if box.size]).reshape(-1, 2, 1)
        apart = gaps(centres - taken[:, 0], sizes + taken[:, 1]).min(axis=0, initial=_AMPLE)
        costs = costs + _shortfall(apart, _LEAST_FROM_LABELS)
        costs += _TIGHT * (apart < 2 * _LEAST_FROM_LABELS)
        best = costs.argmin()
        boxes[number] = Box(complex(centres[best]), complex(sizes[best]))
        unclear += [number] * bool(costs[best] >= _UNCLEAR)
    return Labelling(tuple(boxes), tuple(unclear))


def _good_spots(costs: _Numbers) -> int:
    return int(np.sum(costs < min(_UNCLEAR, costs.min() + _CROWDED)))


def _choose_alike(spots: dict[int, _Spots], orbits: Sequence[int]) -> None:
    """Links that a symmetry exchanges share their costs, so that their labels lie alike."""
    alike = defaultdict(list)
    for number, orbit in enumerate(orbits):
        if number in spots:
            alike[orbit].append(spots[number].costs)
    for costs in alike.values():
        worst = np.max(costs, axis=0)
        for each in costs:
            each[:] = worst


def _spots(
    placement: Placement,
    number: int,
    link: Link,
    own: Points,
    others: Points,
    clearance: float,
    page: Box,
) -> _Spots:
    feet, normals = _both_sides(placement.routes[number])
    if link.source == link.target:
        # In eighths of a turn, so that a long label sits squarely on the loop's far end.
        normals = np.exp(1j * np.pi / 4 * np.rint(np.angle(normals) / (np.pi / 4)))
    # A wide label suits an upright arrow, and a tall one suits an arrow that runs across.
    sizes = np.repeat([link.wide, link.tall], len(feet))
    unsuited = np.concatenate([np.abs(normals.imag), np.abs(normals.real)]) * (
        link.wide != link.tall
    )
    feet, normals = np.tile(feet, 2), np.tile(normals, 2)
    # The label's nearest corner or side goes at the gap, and it slides smoothly between the two.
    sideways, upward = (
        np.sign(part) * np.clip(4 * np.abs(part) - 0.8, 0, 1)
        for part in (normals.real, normals.imag)
    )
    leaning = (sideways * sizes.real + 1j * upward * sizes.imag) / 2
    reach = (np.abs(normals.real) * sizes.real + np.abs(normals.imag) * sizes.imag) / 2
    centres = feet + leaning + normals * (_FROM_OWN_ARROW + reach - (leaning * normals.conj()).real)

    region = bounds(centres)
    near = others[gaps(others - region.centre, region.size + link.wide + link.tall) < _AMPLE]
    from_own, from_others = (
        gaps(points[:, None] - centres, sizes).min(axis=0, initial=_AMPLE) for points in (own, near)
    )
    if link.source == link.target:
        # Never inside a loop.
        outward = (normals * np.conj(feet - own.mean())).real > 0
        from_own *= outward
    beyond = gaps(centres - page.centre, page.size - sizes)
    from_boxes = _from_boxes(placement.boxes, centres, sizes)
    costs = (
        np.tile(np.abs(2 * _SHARES - 1), 4) * (_OFF_APEX if link.source == link.target else 1)
        + _CROWDED * (1 - from_others / _AMPLE) ** 2
        + _TIGHT * ((from_boxes < 2 * _LEAST_FROM_BOXES) + unsuited / 2)
        # By a slanting arrow, a long label has only its corner close.
        + _TIGHT * np.abs(normals.real * normals.imag) * np.abs(sizes) / _AMPLE
        + _TIGHT * beyond / _LEAST_FROM_LABELS
        + _TIGHT * from_own / _FROM_OWN_ARROW
        + _shortfall(from_own, _LEAST_FROM_OWN_ARROW)
        + _shortfall(from_others - np.maximum(from_own - _FROM_OWN_ARROW - 1, 0), clearance)
        + _shortfall(from_boxes, _LEAST_FROM_BOXES)
        # Other things being equal: above an arrow, or to its right.
        + 0.02 * (2 - normals.imag - normals.real / 2)
    )
    return _Spots(centres, sizes, costs)


def _both_sides(route: Route) -> tuple[Points, Points]:
    """Points along the route, once with the normals to its left and once to its right."""
    places = np.rint(_SHARES * (len(route.samples) - 1)).astype(int)
    left = 1j * np.exp(1j * np.angle(np.gradient(route.samples)[places]))
    return np.tile(route.samples[places], 2), np.concatenate([left, -left])


def _from_boxes(boxes: Sequence[Box], centres: Points, sizes: Points) -> _Numbers:
    middles, extents, is_circle = (np.array(column)[:, None] for column in zip(*boxes, strict=True))
    # A circle is its centre, less its radius.
    found = gaps(centres - middles, sizes + extents * ~is_circle) - is_circle * extents.real / 2
    return np.asarray(found.min(axis=0), dtype=np.float64)


def _shortfall(distances: _Numbers, least: float) -> _Numbers:
    return np.where(distances < least, _UNCLEAR * (3 - 2 * distances / least), 0)
