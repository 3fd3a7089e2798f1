"""Any qubit unitary in polynomial time, with about 7·log₂(1/ε) T gates.

A unitary is a rotation about z, a middle factor whose entries have the right moduli, and another
rotation (Kliuchnikov and others, arXiv:2203.10064). The middle needs only log₂(1/ε) T gates, since
its phases are free. The last rotation is aimed at all that the other two factors left over, so
their errors do not add to its own.
"""

from __future__ import annotations

from contextlib import suppress
from fractions import Fraction
from itertools import count, islice

from flint import arb

from ...flint_precision import precision
from ...rings.lattices.cap_layers import cosines, in_box, value
from ...rings.lattices.norm_equations import Factoring, TooHardError, solutions
from ...rings.matrices import balls
from . import quaternions, rotation_search
from .best_candidate import Contest
from .frames import plain_frame
from .quaternions import IDENTITY, Direction, Quaternion

# Two equations must be solved at once, so it pays to try many and give up on each early.
_QUICKLY = Factoring(factor_bits=(15,))
_MODULI_PER_LEVEL = 4096
# The last rotation must be confirmed to lie within ε, so it stays clear of the boundary.
_INSIDE = 1 - Fraction(1, 2**32)


def search(contest: Contest, budget: int, factoring: Factoring) -> None:
    """Offer one operator."""

    def rotation(direction: Direction, radius: Fraction) -> Quaternion | None:
        inner = Contest(direction, contest.bits, radius)
        rotation_search.search(inner, plain_frame(inner), budget, factoring)
        return inner.best.quaternion if inner.best else None

    with precision(bits := contest.bits):
        target = [balls.from_fixed(part, bits) for part in contest.direction]
        middle = _middle(target, balls.rational(contest.radius))
        own = [balls.from_fixed(part, bits) for part in quaternions.direction_of(middle, bits)]
        # A rotation on the left turns w + iz and x + iy alike. One on the right turns them apart.
        angle = ((_angles(target) - _angles(own)) / 2).mid()
        cosine, sine = balls.floor(angle.cos(), bits), balls.floor(angle.sin(), bits)
    if first := rotation((cosine, 0, 0, sine), contest.radius):
        both = quaternions.multiply(first, middle)
        rest = quaternions.between(quaternions.inverse(both), contest.direction, IDENTITY, bits)
        if last := rotation(rest, contest.radius * _INSIDE):
            contest.offer([quaternions.multiply(both, last)])


def _middle(target: list[arb], radius: arb) -> Quaternion:
    """An operator that two rotations about z can bring within `radius` of the target."""
    w, _, _, z = target
    least, greatest = cosines(balls.root(w * w + z * z), radius)
    least = least.nonnegative_part() if not least < 0 else arb(0)
    for level in count():
        norm = quaternions.norm_at(level)
        size, conjugate = value(norm), value(norm.conjugate())
        moduli = in_box((size * least * least, size * greatest * greatest), (arb(0), conjugate))
        for square in islice(moduli, _MODULI_PER_LEVEL):
            with suppress(TooHardError):
                for diagonal in islice(solutions(square, _QUICKLY), 1):
                    for other in solutions(norm - square, _QUICKLY):
                        return quaternions.from_entries(diagonal, other)
    raise AssertionError("the levels have no end")


def _angles(quaternion: list[arb]) -> arb:
    w, x, y, z = quaternion
    return arb.atan2(z, w) + arb.atan2(y, x)
