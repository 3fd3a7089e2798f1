"""Recognising a qubit unitary as a rotation about z between two short exact words.

Such a unitary takes one axis to another, where an axis is the image of z under a short word. All
pairs of axes are compared in floats, and the few that match are measured exactly.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...rings.numbers.root_two import ONE, ZERO
from . import quaternions
from .best_candidate import Contest
from .quaternions import IDENTITY, T_GATES, Direction, Quaternion

LONGEST_WORD = 8
"""The T-count of a short word, on either side."""
FURTHEST = 64
"""How far from the rotations a unitary may be, in units of ε."""

_MOST_MATCHES = 32
_FLOAT_ERROR = 1e-14
_FLOAT_BITS = 64
# Cliffords that take z to x, y and z.
_TO_AXIS = ((ONE, ONE, ONE, ONE), (ONE, -ONE, -ONE, -ONE), IDENTITY)
_FLIP = (ZERO, ONE, ZERO, ZERO)


class Frame(NamedTuple):
    """A unitary as left · middle · right, where the middle is nearly a rotation about z."""

    left: Quaternion
    middle: Direction
    right: Quaternion
    t_count: int
    """Of the two words together."""
    cost: float
    """About how many times more norm equations it needs than a plain rotation."""


def plain_frame(contest: Contest) -> Frame:
    return _frame(contest, IDENTITY, IDENTITY, 0)


def best_frame(contest: Contest, most: float) -> Frame | None:
    """The frame of least cost, if one costs at most `most`."""
    best = None
    for longest in sorted({0, int(min(LONGEST_WORD, math.log2(most)))}):
        for frame in _frames(contest, longest):
            if frame.cost <= most and frame.cost <= FURTHEST * 2**frame.t_count:
                best, most = frame, math.nextafter(frame.cost, 0)
            if most < 2:
                return best
    return best


def _frames(contest: Contest, longest: int) -> Iterator[Frame]:
    words, t_counts, axes = _axes(longest)
    rotation = _bloch(np.array([part / (1 << contest.bits) for part in contest.direction]))
    # The angle between two axes is twice the distance from the rotations.
    least = math.cos(min(1.0, 2 * FURTHEST * float(contest.radius))) - _FLOAT_ERROR
    cosines = axes @ rotation @ axes.T
    lefts, rights = np.nonzero(abs(cosines) > least)
    totals = t_counts[lefts] + t_counts[rights]
    misses = np.sqrt(np.maximum(2 - 2 * abs(cosines[lefts, rights]) - _FLOAT_ERROR, 0)) / 2
    costs = 2.0**totals * (1 + misses / float(contest.radius))
    for match in np.argsort(costs, kind="stable")[:_MOST_MATCHES]:
        left, right = lefts[match], rights[match]
        flip = _FLIP if cosines[left, right] < 0 else IDENTITY
        outer = quaternions.multiply(words[left], flip), quaternions.inverse(words[right])
        yield _frame(contest, *outer, int(totals[match]))


def _frame(contest: Contest, left: Quaternion, right: Quaternion, t_count: int) -> Frame:
    undo = quaternions.inverse(left), quaternions.inverse(right)
    middle = quaternions.between(undo[0], contest.direction, undo[1], contest.bits)
    off_axis = math.hypot(*(part / (1 << contest.bits) for part in middle[1:3]))
    return Frame(left, middle, right, t_count, 2**t_count * (1 + off_axis / contest.radius))


@lru_cache(maxsize=LONGEST_WORD + 1)
def _axes(longest: int) -> tuple[list[Quaternion], NDArray[np.intp], NDArray[np.float64]]:
    """A word for each axis, up to sign, with its T-count and the axis."""
    words, t_counts = [], []
    prefixes: list[tuple[Quaternion, int | None]] = [(IDENTITY, None)]
    for t_count in range(longest + 1):
        pairs = [(prefix, k) for prefix, last in prefixes for k in range(3) if k != last]
        words += [quaternions.multiply(prefix, _TO_AXIS[k]) for prefix, k in pairs]
        t_counts += [t_count] * len(pairs)
        prefixes = [(quaternions.multiply(prefix, T_GATES[k]), k) for prefix, k in pairs]
    floats = np.array([quaternions.direction_of(word, _FLOAT_BITS) for word in words], dtype=float)
    return words, np.array(t_counts), _bloch(floats.T / 2.0**_FLOAT_BITS)[:, 2].T


def _bloch(quaternion: NDArray[np.float64]) -> NDArray[np.float64]:
    w, x, y, z = quaternion
    halves = [
        [0.5 - y * y - z * z, x * y - w * z, x * z + w * y],
        [x * y + w * z, 0.5 - x * x - z * z, y * z - w * x],
        [x * z - w * y, y * z + w * x, 0.5 - x * x - y * y],
    ]
    return np.array(halves, dtype=np.float64) * 2.0
