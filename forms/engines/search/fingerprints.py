"""A number for each coset gC, modulo a prime. Different numbers prove different cosets.

It is the sum of a hash of a·g·M·g⁻¹·b over the matrices M of an orbit of C under conjugation, for
fixed random vectors a and b. Only the *probe* of g, which is the pair a·g and g⁻¹·b, need be kept.
Equal numbers only propose that cosets are equal. They mislead mostly where the orbit has more
symmetry than C, and then `sharpen` takes a larger one.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from ....errors import LimitError
from ....rings.matrices.stacks import Integers
from .cayley import CayleyGroup

Prints: TypeAlias = NDArray[np.uint64]

_SMALL_GROUP = 64
_LEAST_POINTS = 8
_MOST_SHARPENINGS = 8
_IN_CACHE = 1 << 15
_MIXER = np.uint64(0x9E3779B97F4A7C15)


class FalseMatchError(Exception):
    """Two cosets with one fingerprint were found to differ."""


class Fingerprints:
    def __init__(self, group: CayleyGroup) -> None:
        self._field = group.elements.field
        self._elements = group.elements.matrices
        self._inverses = self._elements[np.array(group.inverses) // group.phases]
        self._generators = list(group.elements.generators.values())
        self._random = np.random.default_rng(0)
        self._choices = self._orbits_to_try()
        self.sharpen()

    def sharpen(self) -> None:
        """All fingerprints and probes change."""
        if (orbits := next(self._choices, None)) is None:
            raise LimitError("the operators of this gate set cannot be told apart modulo a prime.")
        self.start = self._random.integers(1, self._field.prime, (2, self._elements.shape[1]))
        """The probe of the identity."""
        self._points = np.concatenate(orbits).astype(float).T
        salts = self._random.integers(1 << 40, size=len(orbits))
        self._salts = np.repeat(salts, list(map(len, orbits)))
        self.cost = len(self._salts)
        """The work of one fingerprint."""

    def probes_of(self, probes: Integers, steps: Integers) -> Integers:
        """For g·x, from the probe of g and the *step* of x: x, and x⁻¹ transposed."""
        return self._field.reduce((probes[..., None, :] @ steps)[..., 0, :])

    def of(self, probes: Integers) -> Prints:
        prints, step = np.empty(len(probes), np.uint64), _IN_CACHE // self.cost + 1
        for start in range(0, len(probes), step):
            left, right = probes[start : start + step].swapaxes(0, 1)
            pairs = self._field.reduce(left[:, :, None] * right[:, None, :]).reshape(len(left), -1)
            values = self._field.reduce((pairs.astype(float) @ self._points).astype(np.int64))
            mixed = (values + self._salts).view(np.uint64) * _MIXER
            mixed ^= mixed >> np.uint64(29)
            prints[start : start + step] = np.einsum("ij,ij->i", mixed, mixed)
        return prints

    def _orbits_to_try(self) -> Iterator[list[Integers]]:
        """Small orbits first, since a fingerprint costs as much as its orbit has points."""
        count, size, _ = self._elements.shape
        if count > _SMALL_GROUP:
            projectors = [np.diag(row) for row in np.eye(size, dtype=np.int64)]
            squares = [self._field.multiply(g, g) for g in self._generators]
            orbits = map(self._orbit, [*projectors, *squares, *self._generators])
            distinct = {orbit.tobytes(): orbit for orbit in orbits if len(orbit) >= _LEAST_POINTS}
            small = sorted(distinct.values(), key=len)
            yield from (small[:number] for number in (1, 2, 4) if number <= len(small))
        for _ in range(_MOST_SHARPENINGS):
            shape = -(-_LEAST_POINTS // count), size, size
            yield list(map(self._orbit, self._random.integers(self._field.prime, size=shape)))

    def _orbit(self, matrix: Integers) -> Integers:
        field, size = self._field, len(matrix)
        # A listed inverse is right up to a scalar, which its product with the element shows.
        scalars = field.multiply(self._elements[:, :1], self._inverses[:, :, :1])
        images = field.multiply(field.multiply(self._elements, matrix), self._inverses)
        images = field.reduce(images * field.invert(scalars.ravel())[:, None, None])
        rows = np.unique(images.reshape(-1, size**2).view(f"V{8 * size**2}"))
        return rows.view(np.int64).reshape(-1, size**2)
