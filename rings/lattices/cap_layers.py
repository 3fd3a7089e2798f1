"""Numbers of Z[√2] in a box, and the layers of a lattice that meet a cap, in ball arithmetic.

A layer is the points with one value of the last coordinate. Nothing is ever missed: rounding can
only add a number that lies just outside. Call these inside `precision`.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import TypeAlias

from flint import arb, ctx

from ...flint_precision import require_precision
from ..matrices import balls
from ..numbers.root_two import LOG2_LAMBDA, RootTwo, dot, unit
from .caps import CapLattice

Interval: TypeAlias = tuple[arb, arb]


def value(number: RootTwo) -> arb:
    """The number as a ball, with no digits lost where its two terms nearly cancel."""
    surd = arb(2).sqrt() * number.b
    if (number.a < 0) == (number.b < 0) or not number.a:
        return surd + number.a
    return number.norm() / (number.a - surd)


def in_box(own: Interval, conjugate: Interval) -> Iterator[RootTwo]:
    """The numbers in the first interval whose conjugates are in the second, lazily."""
    bits = ctx.prec
    low, high = balls.floor(own[0], bits), -balls.floor(-own[1], bits)
    below, above = balls.floor(conjugate[0], bits), -balls.floor(-conjugate[1], bits)
    if low > high or below > above:
        return
    # An even power of λ makes the box nearly square, and keeps the order in both intervals.
    skew = math.log2(above - below + 1) - math.log2(high - low + 1)
    exponent = 2 * round(skew / (4 * LOG2_LAMBDA))
    factor, undo, sqrt2 = value(unit(exponent)), unit(-exponent), arb(2).sqrt()
    left, right, bottom, top = own[0] * factor, own[1] * factor, *(x / factor for x in conjugate)
    for b in _integers((left - top) / (2 * sqrt2), (right - bottom) / (2 * sqrt2)):
        require_precision()
        surd = sqrt2 * b
        for a in _integers((left - surd).max(bottom + surd), (right - surd).min(top + surd)):
            require_precision()
            yield RootTwo(a, b) * undo


def cosines(cosine: arb, radius: arb) -> Interval:
    """The least and greatest part along a unit vector of the unit vectors in a cap.

    `cosine` is that part for the cap's direction.
    """
    straight = 1 - radius * radius / 2
    swing = balls.root(1 - cosine * cosine) * radius * balls.root(1 - radius * radius / 4)
    return (
        cosine * straight - swing if cosine > -straight else arb(-1),
        cosine * straight + swing if cosine < straight else arb(1),
    )


def layers(
    lattice: CapLattice, norm: RootTwo, direction: Sequence[arb], radius: arb
) -> Iterator[RootTwo]:
    """The last coordinates that a point of this norm can have within `radius` of `direction`.

    The sphere may have more dimensions than the lattice. `direction` is then the part of a unit
    vector that lies in the lattice's space.
    """
    normal = lattice.normal
    square, step = dot(normal, normal), dot(normal, lattice.basis[-1])
    along = sum((value(x) * part for x, part in zip(normal, direction, strict=True)), arb(0))
    scale = value(square * norm).sqrt() / abs(value(step))
    cosine = along / value(square).sqrt() * value(step).sgn()
    reach = value((square * norm).conjugate()).sqrt() / abs(value(step.conjugate()))
    least, greatest = cosines(cosine, radius)
    return in_box((least * scale, greatest * scale), (-reach, reach))


def _integers(low: arb, high: arb) -> range:
    return range(balls.ceiling(low.lower()), balls.floor(high.upper()) + 1)
