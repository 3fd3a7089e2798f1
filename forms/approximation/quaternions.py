"""Qubit Clifford+T operators, up to phase, as quaternions over Z[√2].

(w, x, y, z) stands for w − i(xX + yY + zZ), and so does any multiple of it. Let O be the span over
Z[√2] of 1, (1 + i)/√2, (1 + j)/√2 and (1 + i + j + k)/2. The operators of T-count t are the
elements of O whose norm is (2 + √2)ᵗ and that √2 does not divide. Those that it does divide have
T-count t − 2, t − 4 and so on.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from operator import mul
from typing import TypeAlias

from ...rings import Cyclotomic, ExactMatrix
from ...rings.lattices.norm_equations import Factoring, Omega, solutions
from ...rings.numbers.root_two import LAMBDA, ONE, ROOT, TWO, ZERO, RootTwo, Vector, dot

Quaternion: TypeAlias = Vector

Direction: TypeAlias = tuple[int, ...]
"""A unit quaternion times 2^bits, rounded."""

IDENTITY: Quaternion = (ONE, ZERO, ZERO, ZERO)
TWICE_THE_ORDER: tuple[Quaternion, ...] = (
    (TWO, ZERO, ZERO, ZERO),
    (ROOT, ROOT, ZERO, ZERO),
    (ROOT, ZERO, ROOT, ZERO),
    (ONE, ONE, ONE, ONE),
)
"""A basis of 2·O, which has whole coordinates."""
T_GATES: tuple[Quaternion, ...] = (
    (LAMBDA, ONE, ZERO, ZERO),
    (LAMBDA, ZERO, ONE, ZERO),
    (LAMBDA, ZERO, ZERO, ONE),
)
"""The turns by π/4 about x, y and z. Each is √2 times an element of O."""

_EIGHTH_ROOT = 8


def multiply(left: Quaternion, right: Quaternion) -> Quaternion:
    w, x, y, z = right
    minus_x, minus_y, minus_z = -x, -y, -z
    return (
        dot(left, (w, minus_x, minus_y, minus_z)),
        dot(left, (x, w, z, minus_y)),
        dot(left, (y, minus_z, w, x)),
        dot(left, (z, y, minus_x, w)),
    )


def inverse(quaternion: Quaternion) -> Quaternion:
    w, x, y, z = quaternion
    return w, -x, -y, -z


def coordinates(quaternion: Quaternion) -> Vector:
    """In the basis of O."""
    w, x, y, z = quaternion
    return w - x - y + z, ROOT * (x - z), ROOT * (y - z), z + z


def t_count(quaternion: Quaternion) -> int:
    common = min(part.valuation() for part in coordinates(quaternion) if part)
    return dot(quaternion, quaternion).valuation() - 2 * common


def norm_at(level: int) -> RootTwo:
    """The norm in 2·O of the operators of this T-count, up to the square of a unit."""
    return RootTwo(4 << level // 2) * (TWO + ROOT if level % 2 else ONE)


def is_operator(quaternion: Quaternion) -> bool:
    """Whether the quaternion's norm has no prime but √2."""
    return dot(quaternion, quaternion).norm().bit_count() == 1


def unit_vector(parts: Sequence[int], bits: int) -> Direction:
    length = math.isqrt(sum(map(mul, parts, parts)))
    return tuple((part << bits) // length for part in parts)


def direction_of(quaternion: Quaternion, bits: int) -> Direction:
    # The value of a + b√2 may be as small as 1/b, and `fixed` is off by as much as b.
    finer = bits + 2 * max(part.b.bit_length() for part in quaternion) + 4
    return unit_vector([part.fixed(finer) for part in quaternion], bits)


def between(left: Quaternion, middle: Direction, right: Quaternion, bits: int) -> Direction:
    """The direction of left · middle · right."""
    return direction_of(multiply(multiply(left, tuple(map(RootTwo, middle))), right), bits)


def product(left: Direction, right: Direction, bits: int) -> Direction:
    parts = multiply(tuple(map(RootTwo, left)), tuple(map(RootTwo, right)))
    return tuple(part.a >> bits for part in parts)


def from_entries(diagonal: Omega, other: Omega) -> Quaternion:
    """The quaternion with w + iz and x + iy in proportion to these."""
    (w, z), (x, y) = diagonal.point(), other.point()
    return w, x, y, z


def to_matrix(quaternion: Quaternion) -> ExactMatrix:
    """The operator's unitary, with a phase that makes it a Clifford+T matrix."""
    w, x, y, z = (Cyclotomic(_EIGHTH_ROOT, [p.a, p.b, 0, -p.b]) for p in quaternion)
    i = Cyclotomic.root_of_unity(_EIGHTH_ROOT, 2)
    length = next(solutions(dot(quaternion, quaternion), Factoring()))
    scale = Cyclotomic(_EIGHTH_ROOT, [length.a, length.b, length.c, length.d]).inverse()
    return ExactMatrix.from_rows([[w - i * z, -y - i * x], [y - i * x, w + i * z]]) * scale


def from_matrix(matrix: ExactMatrix) -> Quaternion | None:
    """The quaternion of a multiple of a 2×2 unitary, or None if that is not Clifford+T."""
    a, b, c, d = matrix.flatten()
    i = Cyclotomic.root_of_unity(4)
    parts = [a + d, i * (b + c), c - b, i * (a - d)]
    scale = next(filter(None, parts)).inverse()
    ratios = ExactMatrix.from_rows([[part * scale for part in parts]]).in_smallest_field()
    if _EIGHTH_ROOT % ratios.order or ratios != ratios.conjugate():
        return None
    (numerators,) = ratios.lift(_EIGHTH_ROOT).numerators
    whole = [RootTwo(int(part[0]), int(part[1])) for part in numerators]
    common = Omega(0)
    for part in whole:
        common = common.gcd(Omega.of(part))
    # A greatest common divisor of real numbers is a real one times a root of unity.
    while common.point()[1]:
        common *= Omega(0, 1)
    quaternion = tuple(part.over(RootTwo(common.a, common.b)) or ZERO for part in whole)
    return quaternion if is_operator(quaternion) else None
