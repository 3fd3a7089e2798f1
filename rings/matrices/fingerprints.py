"""A number for each coset gC, modulo a prime. Different numbers prove different cosets.

It is the sum of a hash of a·g·M·g⁻¹·b over the matrices M of an orbit of C under conjugation, for
fixed random vectors a and b. Only the *probe* of g, which is the pair a·g and g⁻¹·b, need be kept.
Equal numbers only propose that cosets are equal. They mislead mostly where the orbit has more
symmetry than C, and then `sharpen` takes a larger one.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ...errors import LimitError
from .orbits import small_orbits
from .stacks import MIXER, Integers, SmallField, as_bytes

Prints: TypeAlias = NDArray[np.uint64]

_SMALL_GROUP = 64
_LEAST_POINTS = 8
_MOST_SHARPENINGS = 8
_MOST_ORBIT_ENTRIES = 6_400_000
_IN_CACHE = 1 << 15


class FalseMatchError(Exception):
    """Two cosets with one fingerprint were found to differ."""


class Fingerprints:
    """`generators` holds the steps of C's generators, and `count` is its order up to phase."""

    def __init__(self, field: SmallField, generators: Integers, count: int) -> None:
        self.field, self._generators, self._count = field, generators, count
        self._size = generators.shape[-1]
        self._random = np.random.default_rng(0)
        self._choices = self._orbits_to_try()
        self.sharpen()

    def sharpen(self) -> None:
        """All fingerprints and probes change."""
        if (orbits := next(self._choices, None)) is None:
            raise LimitError("the operators of this gate set cannot be told apart modulo a prime.")
        self.start = self._random.integers(1, self.field.prime, (2, self._size))
        """The probe of the identity."""
        self._points = np.concatenate(orbits).astype(float).T
        salts = self._random.integers(1 << 40, size=len(orbits))
        self._salts = np.repeat(salts, list(map(len, orbits)))
        self.cost = len(self._salts)
        """The work of one fingerprint."""

    def of(self, probes: Integers) -> Prints:
        prints, step = np.empty(len(probes), np.uint64), _IN_CACHE // self.cost + 1
        for start in range(0, len(probes), step):
            left, right = probes[start : start + step].swapaxes(0, 1)
            pairs = self.field.reduce(left[:, :, None] * right[:, None, :]).reshape(len(left), -1)
            values = self.field.dot(pairs, self._points)
            mixed = (values + self._salts).view(np.uint64) * MIXER
            mixed ^= mixed >> np.uint64(29)
            prints[start : start + step] = np.einsum("ij,ij->i", mixed, mixed)
        return prints

    def _orbits_to_try(self) -> Iterator[list[Integers]]:
        """Small orbits first, since a fingerprint costs as much as its orbit has points."""
        count, size, gates = self._count, self._size, self._generators[:, 0]
        if count > _SMALL_GROUP:
            orbits = (each.points.reshape(-1, size**2) for each in small_orbits(self.field, gates))
            large_enough, taken = (x for x in orbits if len(x) >= _LEAST_POINTS), list[Integers]()
            while more := list(islice(large_enough, max(1, len(taken)))):
                taken += more
                if sum(orbit.size for orbit in taken) > _MOST_ORBIT_ENTRIES:
                    break
                yield taken
        # A random matrix has a conjugate for each element.
        if count * size**2 > _MOST_ORBIT_ENTRIES:
            return
        for _ in range(_MOST_SHARPENINGS):
            shape = -(-_LEAST_POINTS // count), size, size
            yield list(map(self._orbit, self._random.integers(self.field.prime, size=shape)))

    def _orbit(self, matrix: Integers) -> Integers:
        """Its conjugates in order, each as a row."""
        seen, fresh = set[bytes](), as_bytes(matrix).tolist()
        while fresh:
            seen.update(fresh)
            last = np.frombuffer(b"".join(fresh), np.int64).reshape(-1, *matrix.shape)
            fresh = set(as_bytes(conjugates(self.field, self._generators, last)).tolist()) - seen
        return np.frombuffer(b"".join(sorted(seen)), np.int64).reshape(-1, matrix.size)


def conjugates(field: SmallField, steps: Integers, matrices: Integers) -> Integers:
    """g·M·g⁻¹ for each matrix M, and for each g that has one of these steps in turn."""
    left, right = steps[:, 0], steps[:, 1].swapaxes(1, 2)
    images = field.multiply(field.multiply(left, matrices[:, None]), right)
    return images.reshape(-1, *matrices.shape[1:])


def places_in(ascending: NDArray[Any], wanted: NDArray[Any]) -> Integers:
    """Where each wanted value stands in a sorted array, or −1."""
    if not len(ascending):
        return np.full(len(wanted), -1)
    nearest = np.searchsorted(ascending, wanted).clip(max=len(ascending) - 1)
    return np.where(ascending[nearest] == wanted, nearest, -1)


class Index:
    """Finds the places of fingerprints in an array of them, with −1 for one that is not there."""

    def __init__(self, prints: Prints) -> None:
        self._order = np.append(order := np.argsort(prints), -1)
        self.ascending = prints[order]

    def __call__(self, prints: Prints) -> Integers:
        return self._order[places_in(self.ascending, prints)]
