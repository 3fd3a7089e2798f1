"""Boxes and curves. A point or a size is a complex number, in printer's points, with y upward."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Literal, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

Points: TypeAlias = NDArray[np.complex128]
Direction: TypeAlias = Literal["right", "down"]

WHOLE_PAGE = complex(468, 648)
"""Letter paper within margins of an inch. A figure that is larger gives way to a plainer one."""
AROUND_DRAWING = complex(6, 48)
"""The room for a figure's margins and its caption."""
PAGE = WHOLE_PAGE - AROUND_DRAWING
HEAD_LENGTH = 5.5
_HEAD_HALF_WIDTH = 2.1
_HEAD_NOTCH = 0.72
SPACING = 3.0
"""The most that a route's samples lie apart."""


class Box(NamedTuple):
    centre: complex
    size: complex
    is_circle: bool = False

    @property
    def corners(self) -> tuple[complex, complex]:
        """The lower left and the upper right."""
        return self.centre - self.size / 2, self.centre + self.size / 2

    def grown(self, margin: float) -> Box:
        return self._replace(size=self.size + 2 * margin * (1 + 1j))

    def at(self, centre: complex) -> Box:
        return self._replace(centre=centre)

    def border(self, way: complex) -> complex:
        """Where a ray from the centre leaves the box."""
        if self.is_circle:
            return self.centre + way / abs(way) * self.size.real / 2
        stretch = max(abs(way.real) / self.size.real, abs(way.imag) / self.size.imag)
        return self.centre + way / (2 * stretch)

    def gap_to(self, other: Box) -> float:
        """Between the two as rectangles."""
        offset, size = other.centre - self.centre, (self.size + other.size) / 2
        across, up = abs(offset.real) - size.real, abs(offset.imag) - size.imag
        return abs(complex(max(across, 0), max(up, 0)))

    def distances(self, points: Points) -> NDArray[np.float64]:
        """0 for a point inside."""
        if self.is_circle:
            return np.maximum(np.abs(points - self.centre) - self.size.real / 2, 0)
        return gaps(points - self.centre, self.size)


def overflow(size: complex, page: complex = WHOLE_PAGE) -> float:
    """How many times too large a figure is for a page. One that fits has at most 1."""
    return max(size.real / page.real, size.imag / page.imag)


def pair(point: complex) -> tuple[float, float]:
    return point.real, point.imag


def gaps(offsets: Points, size: complex | Points) -> NDArray[np.float64]:
    """How far each point lies outside a rectangle of this size around 0."""
    across = np.maximum(np.abs(offsets.real) - size.real / 2, 0)
    up = np.maximum(np.abs(offsets.imag) - size.imag / 2, 0)
    return np.asarray(np.sqrt(across * across + up * up), dtype=np.float64)


def bounds(points: Sequence[complex] | Points) -> Box:
    found = np.asarray(points)
    low = complex(found.real.min(), found.imag.min())
    high = complex(found.real.max(), found.imag.max())
    return Box((low + high) / 2, high - low)


@dataclass(frozen=True)
class Route:
    """Cubic Bézier curves, as a start and three points for each, and then straight to the `tip`."""

    points: tuple[complex, ...]
    tip: complex

    @classmethod
    def straight(cls, start: complex, tip: complex) -> Route:
        return cls((start,), tip)

    @property
    def head(self) -> tuple[complex, complex, complex, complex]:
        """The arrowhead's tip, one barb, its notch and the other barb."""
        back = (self.points[-1] - self.tip) / abs(self.points[-1] - self.tip)
        barb = complex(HEAD_LENGTH, _HEAD_HALF_WIDTH)
        offsets = 0, barb, _HEAD_NOTCH * HEAD_LENGTH, barb.conjugate()
        tip, left, notch, right = (self.tip + back * offset for offset in offsets)
        return tip, left, notch, right

    @cached_property
    def samples(self) -> Points:
        """Evenly spaced, from the start to the tip."""
        points = np.array(self.points)
        controls = np.stack([points[:-1:3], points[1::3], points[2::3], points[3::3]], axis=1)
        rough = np.concatenate([points[:1], bezier(controls, 24).ravel(), [self.tip]])
        along = np.concatenate([[0], np.cumsum(np.abs(np.diff(rough)))])
        even = np.linspace(0, along[-1], int(along[-1] / SPACING) + 2)
        return np.asarray(np.interp(even, along, rough), dtype=np.complex128)


def extent_of(boxes: Sequence[Box], routes: Sequence[Route] = ()) -> Box:
    corners = [corner for box in boxes for corner in box.corners]
    return bounds(np.concatenate([corners, *(route.samples for route in routes)]))


def bezier(controls: Points, count: int) -> Points:
    """Points along each curve, whose four control points are the last axis."""
    return np.asarray(controls @ bernstein(count), dtype=np.complex128)


@lru_cache(maxsize=512)
def bernstein(count: int) -> NDArray[np.float64]:
    """The weight of each control point, at evenly spaced times."""
    t = np.linspace(0, 1, count)
    return np.array([(1 - t) ** 3, 3 * (1 - t) ** 2 * t, 3 * (1 - t) * t**2, t**3])


class Link(NamedTuple):
    """An arrow between two boxes, by their numbers, and the two shapes that its label can take.

    Both are 0 if it has no label.
    """

    source: int
    target: int
    wide: complex
    tall: complex


class Problem(NamedTuple):
    """Boxes around 0 and the links between them. The first box is the start.

    A layout tries to keep within the size `page`.
    """

    boxes: tuple[Box, ...]
    links: tuple[Link, ...]
    page: complex = PAGE


class Placement(NamedTuple):
    """The boxes moved, a route for each link, and the arrow that marks the start.

    Where the layout has a symmetry, links that it exchanges have the same number in `orbits`.
    """

    boxes: tuple[Box, ...]
    routes: tuple[Route, ...]
    start: Route
    orbits: tuple[int, ...] = ()

    def extent(self, labels: Sequence[Box] = ()) -> Box:
        return extent_of([*self.boxes, *labels], [*self.routes, self.start])

    def ink(self, but: int | None = None) -> Points:
        """Points along every arrow, `but` that of one link."""
        routes = enumerate([*self.routes, self.start])
        return np.concatenate([route.samples for number, route in routes if number != but])
