"""Lattices over Z[√2], reduced for the search of a small cap on a sphere.

A point x of norm x·x = n lies on a sphere of radius √n, and its conjugate on another. The cap is
the part of the first within a given angle of a direction. It is thin: radius r across and r²/2
deep. So the basis is reduced for two forms at once, the lengths |x|² + (K² − 1)(x·direction)²
and |x•|², with K near 1/r. Neither depends on n, so one reduction serves every norm.

The reduction is that of Lenstra, Lenstra and Lovász, with the product of the two forms as the
length. It takes its decisions in floats and applies them to exact vectors. Rounding can therefore
make a basis worse, but never wrong.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from operator import mul

from ..numbers.root_two import LOG2_LAMBDA, ONE, SQRT2, RootTwo, Vector, dot, nearest, unit

# Each stage of a reduction multiplies K by this, and so costs the floats twice as many bits.
_STAGE = 2.0**16
_LOVASZ = 0.9


def bits_for(radius: float | Fraction) -> int:
    """The fixed-point precision for caps of this radius, with 96 bits to spare.

    A depth is wanted to a small part of r², and may be a difference of numbers r⁻³ times the
    sphere's radius.
    """
    return 96 + 5 * max(0, math.ceil(-math.log2(radius)))


@dataclass(frozen=True)
class Cap:
    """The unit vectors within `radius` of `direction`, which is a unit vector times 2^bits.

    The least ellipsoid around a cap has its centre `sag` below the pole, the half-width `width`
    across, and `stretch` times less along the direction. It holds because a point at depth d is
    at most √(2d) from the axis.
    """

    direction: tuple[int, ...]
    bits: int
    radius: float

    @cached_property
    def sag(self) -> Fraction:
        return self._centre * Fraction(self.radius) ** 2 / 2

    @cached_property
    def width(self) -> float:
        return self.radius * float(self._centre) / math.sqrt(2 * self._centre - 1)

    @cached_property
    def stretch(self) -> float:
        return 2 / (self.radius * math.sqrt(2 * self._centre - 1))

    @property
    def _centre(self) -> Fraction:
        """The depth of the centre, as a share of the cap's."""
        return Fraction(len(self.direction), len(self.direction) + 1)

    def balanced(self, norm: RootTwo) -> RootTwo:
        """The norm times the square of a unit, so that the cap is as wide as the conjugate sphere.

        Its points are those of `norm`, times that unit.
        """
        larger = math.log2(norm.a + (abs(norm.b) * math.isqrt(2 << 64) >> 32))
        skew = (2 * larger - math.log2(norm.norm())) * (1 if norm.b > 0 else -1)
        return norm * unit(-2 * round((skew + 2 * math.log2(self.width)) / (4 * LOG2_LAMBDA)))


@dataclass
class Profile:
    """Gram and Schmidt's decomposition of a basis under one form."""

    squares: list[float]
    """The squared length of each vector, less its part along the earlier ones."""
    mu: list[list[float]]
    """mu[i][j], for j < i, is the part of vector i along orthogonalised vector j."""

    @classmethod
    def of(cls, vectors: Sequence[Sequence[float]]) -> Profile:
        squares: list[float] = []
        mu: list[list[float]] = []
        for vector in vectors:
            # products[j] is the dot product with orthogonalised vector j.
            products: list[float] = []
            for earlier, parts in zip(vectors, mu, strict=False):
                products.append(sum(map(mul, vector, earlier)) - sum(map(mul, products, parts)))
            mu.append([product / square for product, square in zip(products, squares, strict=True)])
            squares.append(sum(map(mul, vector, vector)) - sum(map(mul, products, mu[-1])))
        return cls(squares, mu)

    def scale(self, k: int, factor: float) -> None:
        self.squares[k] *= factor * factor
        self.mu[k] = [part * factor for part in self.mu[k]]
        for row in self.mu[k + 1 :]:
            row[k] /= factor

    def subtract(self, k: int, j: int, times: float) -> None:
        row = self.mu[k]
        row[j] -= times
        for i, part in enumerate(self.mu[j]):
            row[i] -= times * part

    def gain(self, k: int) -> float:
        """The factor by which `swap(k)` would change square k − 1."""
        return self.squares[k] / self.squares[k - 1] + self.mu[k][k - 1] ** 2

    def swap(self, k: int) -> None:
        """Exchange vectors k − 1 and k."""
        mu, squares, gain = self.mu, self.squares, self.gain(k)
        old = mu[k][k - 1]
        new = old / gain
        squares[k - 1], squares[k] = squares[k - 1] * gain, squares[k] / gain
        mu[k - 1], mu[k] = mu[k][:-1], [*mu[k - 1], new]
        for row in mu[k + 1 :]:
            rest = row[k - 1] - old * row[k]
            row[k - 1], row[k] = row[k] + new * rest, rest


@dataclass(frozen=True)
class CapLattice:
    """A lattice of full rank, with a basis that is reduced for a cap."""

    cap: Cap
    basis: tuple[Vector, ...]

    @classmethod
    def reduced(cls, cap: Cap, basis: Iterable[Vector]) -> CapLattice:
        """From a basis of short vectors."""
        vectors, stretch = list(basis), 1.0
        while stretch < cap.stretch:
            stretch = min(stretch * _STAGE, cap.stretch)
            _reduce(vectors, *_profiles(cap, vectors, stretch))
        return cls(cap, tuple(vectors))

    def sublattice(self, basis: Iterable[Vector]) -> CapLattice:
        """From a basis of small combinations of this one."""
        vectors = list(basis)
        _reduce(vectors, *_profiles(self.cap, vectors, self.cap.stretch))
        return CapLattice(self.cap, tuple(vectors))

    @cached_property
    def profiles(self) -> tuple[Profile, Profile]:
        """Under the two forms, computed afresh from the exact vectors."""
        return _profiles(self.cap, self.basis, self.cap.stretch)

    @cached_property
    def normal(self) -> Vector:
        """A vector at right angles to all of the basis but its last, which is its longest."""
        return tuple(_cofactors(self.basis[:-1]))


def _cofactors(rows: Sequence[Vector]) -> list[RootTwo]:
    """What the determinant takes from each entry of one more row, up to one sign."""
    if not rows:
        return [ONE]
    minors = ([row[:j] + row[j + 1 :] for row in rows] for j in range(len(rows) + 1))
    values = (dot(minor[0], _cofactors(minor[1:])) for minor in minors)
    return [-value if j % 2 else value for j, value in enumerate(values)]


def _profiles(cap: Cap, basis: Sequence[Vector], stretch: float) -> tuple[Profile, Profile]:
    bits, one = cap.bits, 1 << cap.bits
    extra = stretch * math.sqrt(1 - stretch**-2)
    own, conjugates = [], []
    for vector in basis:
        values = [x.fixed(bits) for x in vector]
        height = sum(map(mul, values, cap.direction)) >> bits
        own.append([value / one for value in values] + [height / one * extra])
        conjugates.append([x.conjugate().fixed(bits) / one for x in vector])
    return Profile.of(own), Profile.of(conjugates)


def _reduce(basis: list[Vector], own: Profile, conjugate: Profile) -> None:
    # The vectors before k are reduced, and each has about the same length under both forms.
    k = 0
    while k < len(basis):
        skew = math.log2(conjugate.squares[k] / own.squares[k])
        if exponent := round(skew / (4 * LOG2_LAMBDA)):
            factor = unit(exponent)
            basis[k] = tuple([x * factor for x in basis[k]])
            own.scale(k, (1 + SQRT2) ** exponent)
            conjugate.scale(k, (1 - SQRT2) ** exponent)
        for j in reversed(range(k)):
            if times := nearest(own.mu[k][j], conjugate.mu[k][j]):
                basis[k] = tuple([x - times * y for x, y in zip(basis[k], basis[j], strict=True)])
                own.subtract(k, j, times.a + times.b * SQRT2)
                conjugate.subtract(k, j, times.a - times.b * SQRT2)
        if k and own.gain(k) * conjugate.gain(k) < _LOVASZ:
            basis[k - 1], basis[k] = basis[k], basis[k - 1]
            own.swap(k)
            conjugate.swap(k)
            k -= 1
        else:
            k += 1
