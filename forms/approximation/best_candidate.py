"""The best operator that the qubit searches have met: fewest T gates first, and then closest."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from fractions import Fraction
from typing import NamedTuple

from . import quaternions
from .quaternions import Direction, Quaternion

# Rounding moves a gap by a few units of 2^-bits. Dropping this many bits makes equal gaps equal.
NOISE_BITS = 32
_MOST_PASSED_OVER = 500


class Entry(NamedTuple):
    """Entries compare in this order, so that the least is the best."""

    t_count: int
    gap: int
    """Half the square of the distance, times 2^bits, without its noise."""
    tie_break: Direction
    quaternion: Quaternion


class Contest:
    """Takes operators, and keeps the best of those within `radius` of a direction.

    `confirm` has the last word on an operator that would be the best so far: True if it may be,
    False if it is certainly too far, and None if it cannot be used for some other reason.
    """

    def __init__(
        self,
        direction: Direction,
        bits: int,
        radius: Fraction,
        confirm: Callable[[Quaternion], bool | None] = lambda _: True,
    ) -> None:
        self.direction = direction
        self.bits = bits
        self.radius = radius
        self.widest_gap = int(radius * radius * 2 ** (bits - 1 - NOISE_BITS)) + 1
        self.best: Entry | None = None
        self.passed_over: set[Entry] = set()
        self._confirm = confirm

    @property
    def is_hopeless(self) -> bool:
        """Whether so many operators could not be used that no more should be looked for."""
        return len(self.passed_over) >= _MOST_PASSED_OVER

    def gap(self, overlap: int) -> int:
        """From the dot product of a unit quaternion with the direction, times 2^bits."""
        return ((1 << self.bits) - overlap + (1 << NOISE_BITS - 1)) >> NOISE_BITS

    def offer(self, operators: Iterable[Quaternion]) -> None:
        entries = {entry[:3]: entry for entry in map(self._entry, operators) if entry}
        for key, entry in sorted(entries.items()):
            if self.is_hopeless or (self.best and self.best[:3] <= key):
                break
            if verdict := self._confirm(entry.quaternion):
                self.best = entry
            elif verdict is None:
                self.passed_over.add(entry)

    def _entry(self, quaternion: Quaternion) -> Entry | None:
        t_count = quaternions.t_count(quaternion)
        if self.best and t_count > self.best.t_count:
            return None
        own = quaternions.direction_of(quaternion, self.bits)
        overlap = sum(x * y for x, y in zip(own, self.direction, strict=True)) >> self.bits
        if (gap := self.gap(abs(overlap))) > self.widest_gap:
            return None
        return Entry(t_count, gap, identity_of(own), quaternion)

    def holds(self, quaternion: Quaternion) -> bool:
        """Whether the operator is within the radius, and could be the best."""
        return self._entry(quaternion) is not None


def identity_of(direction: Direction) -> Direction:
    """The same for every multiple of a quaternion, so that one operator is met once."""
    rounded = [part + (1 << NOISE_BITS - 1) >> NOISE_BITS for part in direction]
    return max(tuple(rounded), tuple(-part for part in rounded))
