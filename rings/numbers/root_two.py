"""The ring Z[√2].

A number has two real values: its own, and that of its *conjugate*, in which √2 is −√2. The pairs
of values form a lattice in the plane, so a box holds finitely many. Multiplying by the unit
λ = 1 + √2 stretches one side of a box and shrinks the other, which makes any box nearly square
(Ross and Selinger, arXiv:1403.2975, §4).
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import TypeAlias

SQRT2 = math.sqrt(2)
LOG2_LAMBDA = math.log2(1 + SQRT2)


@dataclass(slots=True, unsafe_hash=True)
class RootTwo:
    """a + b√2. It is never changed; freezing it would double the cost of arithmetic."""

    a: int
    b: int = 0

    def __add__(self, other: RootTwo) -> RootTwo:
        return RootTwo(self.a + other.a, self.b + other.b)

    def __sub__(self, other: RootTwo) -> RootTwo:
        return RootTwo(self.a - other.a, self.b - other.b)

    def __neg__(self) -> RootTwo:
        return RootTwo(-self.a, -self.b)

    def __mul__(self, other: RootTwo) -> RootTwo:
        a, b, c, d = self.a, self.b, other.a, other.b
        return RootTwo(a * c + 2 * b * d, a * d + b * c)

    def __pow__(self, exponent: int) -> RootTwo:
        return math.prod([self] * exponent, start=ONE)

    def __bool__(self) -> bool:
        return bool(self.a or self.b)

    def conjugate(self) -> RootTwo:
        return RootTwo(self.a, -self.b)

    def norm(self) -> int:
        """The product of the two values."""
        return self.a * self.a - 2 * self.b * self.b

    def over(self, divisor: RootTwo) -> RootTwo | None:
        """The quotient, or None if it is outside the ring."""
        product, norm = self * divisor.conjugate(), divisor.norm()
        if product.a % norm or product.b % norm:
            return None
        return RootTwo(product.a // norm, product.b // norm)

    def valuation(self) -> int:
        """How often √2 divides a number other than 0."""
        both = self.a | self.b
        twos = (both & -both).bit_length() - 1
        return 2 * twos + (not self.a >> twos & 1)

    def is_totally_nonnegative(self) -> bool:
        return self.a >= 0 and self.norm() >= 0

    def fixed(self, bits: int) -> int:
        """The value times 2^bits, to within |b|."""
        return (self.a << bits) + self.b * _fixed_root(bits)


ZERO, ONE, TWO, ROOT, LAMBDA = RootTwo(0), RootTwo(1), RootTwo(2), RootTwo(0, 1), RootTwo(1, 1)

Vector: TypeAlias = tuple[RootTwo, ...]


@lru_cache(maxsize=1024)
def unit(exponent: int) -> RootTwo:
    """λ to any whole power."""
    return (LAMBDA if exponent >= 0 else RootTwo(-1, 1)) ** abs(exponent)


def dot(left: Iterable[RootTwo], right: Iterable[RootTwo]) -> RootTwo:
    a = b = 0
    for x, y in zip(left, right, strict=True):
        a += x.a * y.a + 2 * x.b * y.b
        b += x.a * y.b + x.b * y.a
    return RootTwo(a, b)


def combination(coefficients: Sequence[RootTwo], vectors: Iterable[Vector]) -> Vector:
    return tuple([dot(coefficients, column) for column in zip(*vectors, strict=True)])


def nearest(value: float, conjugate: float) -> RootTwo:
    """The number whose two values are closest to these."""
    return RootTwo(round((value + conjugate) / 2), round((value - conjugate) / (2 * SQRT2)))


@lru_cache(maxsize=64)
def _fixed_root(bits: int) -> int:
    return math.isqrt(2 << 2 * bits)
