"""The points of a lattice over Z[√2] that have a given norm and lie in a cap.

Such a point is in the cap's ellipsoid, and its conjugate on a sphere. Its coordinates are fixed
from the last to the first, as Fincke and Pohst do, for all partial points at once in numpy. Each
coordinate is a number of Z[√2] in a box. For the first the sphere leaves only two slivers, so it
adds almost no points.

Floats hold only the offsets from an exact point near the centre. `_margin` bounds what their
rounding can lose, and every box is widened by that. The survivors are tested exactly.
"""

from __future__ import annotations

import math
from typing import NamedTuple, TypeAlias

import numpy as np
from flint import fmpz_mat
from numpy.typing import NDArray

from ..numbers.root_two import ROOT, SQRT2, RootTwo, Vector, combination, dot, unit
from .caps import CapLattice, Profile

_Floats: TypeAlias = NDArray[np.float64]
_Places: TypeAlias = NDArray[np.intp]

_ROUNDING = 2.0**-53
# A sliver is multiplied by λ to this power, which makes it a small and nearly square box.
_SLIVER_EXPONENT = -8
_SIGNS = np.array([[SQRT2], [-SQRT2]])


class CrowdedError(Exception):
    """More partial points would be held at once than were allowed."""


class _Numbers(NamedTuple):
    """Numbers a + b√2, each with the place of the box that holds it."""

    box: _Places
    a: _Floats
    b: _Floats


def points_in_cap(lattice: CapLattice, norm: RootTwo, most: int) -> list[Vector]:
    """Every point of this norm in the cap, and some just outside it. The norm is `balanced`.

    Raises `CrowdedError` rather than hold more than `most` partial points.
    """
    cap, rank, one = lattice.cap, len(lattice.basis), 1 << lattice.cap.bits
    radius = math.isqrt(norm.fixed(cap.bits) << cap.bits)
    reach = [radius / one * cap.width, math.sqrt(norm.conjugate().fixed(cap.bits) / one)]
    anchor, offsets = _anchor(lattice, radius - math.floor(radius * cap.sag))
    # Each array has an axis for a value and its conjugate, and after it one for partial points.
    # The boxes of coordinate k are centres[k] ± spans[k] · √room.
    spans = (np.array(reach) / np.sqrt([p.squares for p in lattice.profiles]).T)[:, :, None]
    margin = _margin(lattice.profiles, spans[:, :, 0].tolist())
    origin = np.array(offsets)[:, :, None]
    centres, room = origin, np.full((2, 1), 1 + margin)
    fixed: list[_Numbers] = []
    for k in reversed(range(1, rank)):
        half = spans[k] * np.sqrt(room)
        numbers = _in_boxes(centres[k] - half, centres[k] + half, most)
        if not len(numbers.box):
            return []
        fixed.append(numbers)
        centres = centres.take(numbers.box, axis=2)
        values = numbers.a + _SIGNS * numbers.b
        used = ((values - centres[k]) / spans[k]) ** 2
        room = np.maximum(room.take(numbers.box, axis=1) - used, 0)
        mu = np.array([profile.mu[k] for profile in lattice.profiles]).T[:, :, None]
        centres = centres[:k] - mu * (values - origin[k])
    points = []
    for first, place in _on_sphere(centres[0], spans[0], room, margin, most):
        coordinates = [first]
        for numbers in reversed(fixed):
            coordinates.append(RootTwo(int(numbers.a[place]), int(numbers.b[place])))
            place = numbers.box[place]
        shifted = [x + y for x, y in zip(coordinates, anchor, strict=True)]
        point = combination(shifted, lattice.basis)
        if dot(point, point) == norm:
            points.append(point)
    return list(dict.fromkeys(points))


def _anchor(lattice: CapLattice, height: int) -> tuple[list[RootTwo], list[tuple[float, float]]]:
    """The coordinates of a point near the two centres, and the centres' offsets from it."""
    bits, one = lattice.cap.bits, 1 << lattice.cap.bits
    columns = fmpz_mat([[x.fixed(bits) for x in vector] for vector in lattice.basis]).transpose()
    solved = columns.solve(fmpz_mat([[part] for part in lattice.cap.direction]))
    anchor, offsets = [], []
    for share in solved.entries():
        centre = int(share.p * height // share.q)
        near = RootTwo((centre + one) >> bits + 1, (centre // ROOT.fixed(bits) + 1) >> 1)
        anchor.append(near)
        offsets.append(((centre - near.fixed(bits)) / one, -near.conjugate().fixed(bits) / one))
    return anchor, offsets


def _margin(profiles: tuple[Profile, Profile], spans: list[list[float]]) -> float:
    """A bound on the rounding error in either form, at any point inside both ellipsoids.

    The forms are scaled to be 1 on their ellipsoids. Inside, coordinate k is at most `ranges[k]`
    from the centre, by back substitution. The anchor's coordinate is the nearest to the centre, so
    each float that stands for a coordinate is at most three times the two ranges together. Every
    error, in the Gram matrix, its decomposition (Higham, Accuracy and Stability of Numerical
    Algorithms, Theorem 10.3) and the sums, is then a rounding of a product of two terms of
    `size`. A value passes through fewer than 32 roundings, and 32 · 3² is well below 2¹⁰.
    """
    rank, ranges = len(spans), [[0.0, 0.0] for _ in spans]
    size = 0.0
    for k in reversed(range(rank)):
        lengths = []
        for side, profile in enumerate(profiles):
            later = (abs(profile.mu[i][k]) * ranges[i][side] for i in range(k + 1, rank))
            ranges[k][side] = spans[k][side] + sum(later)
            parts = (part / spans[j][side] for j, part in enumerate([*profile.mu[k], 1.0]))
            lengths.append(math.hypot(*parts))
        size += max(lengths) * sum(ranges[k])
    margin = 2**10 * _ROUNDING * size * size
    if not margin < 2**-10:
        raise CrowdedError
    return margin


def _on_sphere(
    centres: _Floats, spans: _Floats, room: _Floats, margin: float, most: int
) -> list[tuple[RootTwo, int]]:
    """The first coordinates that leave the conjugate no room, each with its partial point.

    The value may lie anywhere in its interval. The conjugate is on the sphere, so it lies at one
    end of its own. Rounding leaves the true room between `room` − 2·margin and `room`, which widens
    each end to a sliver, from `inner` to `outer` away from the centre.
    """
    factor = np.array([[1 + SQRT2], [1 - SQRT2]]) ** _SLIVER_EXPONENT
    centres, spans = centres * factor, spans * factor
    outer = spans * np.sqrt(room)
    inner = spans[1] * np.sqrt(np.maximum(room[1] - 2 * margin, 0))
    lower_sliver = centres[1] - outer[1], centres[1] - inner
    upper_sliver = centres[1] + inner, centres[1] + outer[1]
    least_value, most_value = centres[0] - outer[0], centres[0] + outer[0]
    found = []
    for least_conjugate, most_conjugate in (lower_sliver, upper_sliver):
        low, high = np.array([least_value, least_conjugate]), np.array([most_value, most_conjugate])
        boxes, rational, surd = (part.tolist() for part in _in_boxes(low, high, most))
        found += [
            (RootTwo(int(a), int(b)) * unit(-_SLIVER_EXPONENT), box)
            for box, a, b in zip(boxes, rational, surd, strict=True)
        ]
    return found


def _in_boxes(low: _Floats, high: _Floats, most: int) -> _Numbers:
    """The numbers whose two values lie between `low` and `high`, or within rounding of that."""
    slack = 2**6 * _ROUNDING * max(high.max(), -low.min())
    box, b = _between(
        (low[0] - high[1]) / (2 * SQRT2), (high[0] - low[1]) / (2 * SQRT2), slack, most
    )
    surds = _SIGNS * b
    lows, highs = low.take(box, axis=1) - surds, high.take(box, axis=1) - surds
    row, a = _between(np.maximum(*lows), np.minimum(*highs), slack, most)
    return _Numbers(box[row], a, b[row])


def _between(low: _Floats, high: _Floats, slack: float, most: int) -> tuple[_Places, _Floats]:
    """The integers in each interval, after the place of their interval."""
    first = np.ceil(low - slack)
    sizes = np.floor(high + slack) - first + 1
    places = np.flatnonzero(sizes > 0)
    sizes = sizes[places]
    if sizes.sum() > most:
        raise CrowdedError
    counts = sizes.astype(np.intp)
    starts = np.repeat(first[places] - (sizes.cumsum() - sizes), counts)
    return np.repeat(places, counts), starts + np.arange(len(starts))
