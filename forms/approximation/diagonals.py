"""The diagonal entries u that an operator close to a rotation about z can have.

They are the points of Z[ω] in a thin cap of a disc whose conjugates lie in another disc: the grid
problem of Ross and Selinger (arXiv:1403.2975, §5). In a reduced basis they lie on few lines. Near
a short word, or at an angle such as 2·atan(1/3), one line holds 1/ε of them, so each line is
walked lazily from its best point. All of this belongs inside `precision`.
"""

from __future__ import annotations

import heapq
import math
from collections.abc import Iterator
from typing import NamedTuple

from flint import arb

from ...flint_precision import require_precision
from ...rings.lattices.cap_layers import in_box, layers, value
from ...rings.lattices.caps import Cap, CapLattice
from ...rings.matrices import balls
from ...rings.numbers.root_two import ONE, ROOT, ZERO, RootTwo, Vector, combination, dot
from . import quaternions
from .best_candidate import NOISE_BITS, Contest
from .quaternions import Direction

# Z[ω], as real and imaginary parts times √2.
_PLANE = ((ROOT, ZERO), (ONE, ONE))
# A box of this area holds about four numbers, and never none.
_STRIDE_AREA = 12
# This far below 3·log₂(1/ε), most rotations have no candidate.
_USUALLY_EMPTY = 8
# A direction has been rounded twice, each time by a unit or two in each part.
_DIRECTION_ERROR = 8


class Candidate(NamedTuple):
    gap: int
    """The least that an operator with this diagonal entry can have."""
    tie_break: tuple[int, ...]
    entry: Vector
    """w and z of the quaternion."""
    rest: RootTwo
    """The squared modulus that is left for the other entry, in Z[ω]."""

    def is_new(self) -> bool:
        """Whether √2 does not divide it in Z[ω]. If it does, it was met two levels down."""
        real, imag = self.entry
        return bool(real.a % 2 or (real.b + imag.b) % 2)


class _Line(NamedTuple):
    """The points x · short + layer · long, of a basis (short, long), that are inside both discs.

    They are those where x is within `half` of `middle`, and its conjugate within `across`.
    """

    norm: RootTwo
    layer: RootTwo
    middle: arb
    half: arb
    across: tuple[arb, arb]


class Diagonals:
    """Those of the operators within the contest's radius of a direction near the z axis."""

    def __init__(self, contest: Contest, direction: Direction) -> None:
        w, x, y, z = (balls.from_fixed(part, contest.bits, _DIRECTION_ERROR) for part in direction)
        self._contest = contest
        self._radius = balls.rational(contest.radius)
        self._in_plane, self._off_axis = (w, z), balls.root(x * x + y * y).upper()
        pole = quaternions.unit_vector((direction[0], direction[3]), contest.bits)
        cap = Cap(pole, contest.bits, float(self._radius + self._off_axis))
        self._lattice = CapLattice.reduced(cap, _PLANE)

    def first_level(self) -> int:
        """A level below which there is no candidate, by bisection.

        A candidate times √2 is one two levels up, so two empty levels show that all below are.
        """
        empty, level = -2, math.floor(-3 * math.log2(self._contest.radius)) - _USUALLY_EMPTY
        last = level + 1
        while last - empty > 2:
            if any(any(walk) for step in (0, 1) for walk in self._walks(level + step)):
                last = level
            else:
                empty = level
            level = (empty + last + 1) // 2
        return empty + 2

    def at(self, level: int) -> Iterator[Candidate]:
        """The candidates that no lower level had, closest first."""
        merged = heapq.merge(*self._walks(level))
        return (candidate for candidate in merged if level < 2 or candidate.is_new())

    def _walks(self, level: int) -> Iterator[Iterator[Candidate]]:
        norm = self._lattice.cap.balanced(quaternions.norm_at(level))
        short, long = self._lattice.basis
        square, slant, area = dot(short, short), dot(short, long), dot(self._lattice.normal, long)
        for layer in layers(self._lattice, norm, self._in_plane, self._radius):
            # A point is inside a disc where (square · x − offset)² ≤ spare.
            offset, spare = -slant * layer, norm * square - (layer * area) ** 2
            if spare.is_totally_nonnegative():
                middle, half = _chord(square, offset, spare)
                centre, reach = _chord(square.conjugate(), offset.conjugate(), spare.conjugate())
                line = _Line(norm, layer, middle, half, (centre - reach, centre + reach))
                yield from (self._walk(line, sign) for sign in (1, -1))

    def _walk(self, line: _Line, sign: int) -> Iterator[Candidate]:
        """The candidates on one side of the line's best point, going away from it."""
        short, long = self._lattice.basis
        size, half = value(line.norm).sqrt(), line.half
        # At x = middle + s the overlap is at most (base + slope · s + bulge · √(half² − s²))/size.
        # That is concave in s, so it falls on both sides of its peak.
        slope, bulge = self._height(short), self._off_axis * value(dot(short, short)).sqrt()
        base = slope * line.middle + self._height(long) * value(line.layer)
        peak = (half * slope.mid() / (slope.mid() * slope.mid() + bulge * bulge).sqrt()).mid()
        noise = balls.from_fixed(1, self._contest.bits - NOISE_BITS)
        needed = size * (1 - self._radius * self._radius / 2 - noise)
        stride = _STRIDE_AREA / (line.across[1] - line.across[0])
        # All between the peak and `near` has been given. Neighbouring boxes share an edge.
        near, last_box, at_end = peak, set[RootTwo](), False
        while not at_end:
            require_precision()
            if base + slope * near + bulge * balls.root(half * half - near * near) < needed:
                return
            at_end = not sign * near + stride < half
            far = sign * half if at_end else (near + sign * stride).mid()
            low, high = (near, far) if sign > 0 else (far, near)
            box = set(in_box((line.middle + low, line.middle + high), line.across))
            yield from sorted(
                filter(None, (self._candidate(line, x, size) for x in box - last_box))
            )
            near, last_box = far, box

    def _candidate(self, line: _Line, x: RootTwo, size: arb) -> Candidate | None:
        entry = combination((x, line.layer), self._lattice.basis)
        left = line.norm - dot(entry, entry)
        if not left.is_totally_nonnegative():
            return None
        overlap = (self._height(entry) + self._off_axis * value(left).sqrt()) / size
        gap = self._contest.gap(-balls.floor(-overlap, self._contest.bits))
        if gap > self._contest.widest_gap:
            return None
        tie_break = x.a, x.b, line.layer.a, line.layer.b
        return Candidate(gap, tie_break, entry, RootTwo(left.a // 2, left.b // 2))

    def _height(self, point: Vector) -> arb:
        return self._in_plane[0] * value(point[0]) + self._in_plane[1] * value(point[1])


def _chord(square: RootTwo, offset: RootTwo, spare: RootTwo) -> tuple[arb, arb]:
    """The middle and half the length of the x with (square · x − offset)² ≤ spare."""
    return value(offset) / value(square), value(spare).sqrt() / value(square)
