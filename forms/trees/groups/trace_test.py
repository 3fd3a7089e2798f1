"""The trace test, which proves from a gate set's matrices that its canonical words are unique.

At a prime ideal, 2×2 matrices up to scalars act on a Bruhat-Tits tree. So do 3×3 unitaries, if the
ideal does not split over the real subfield. An element x moves every point of the tree by at least
its *displacement*, the valuation of det x less d times that of tr x, and fixes a point if that is
not positive. The test asks that c·b fix no point, for all c in C∖P and b in B∖P. Then c and b have
disjoint fixed sets, some edge between them is fixed by P alone, and its two sides play ping-pong.
docs/gate-sets.md has the argument. The test is sufficient, not necessary.
"""

from __future__ import annotations

from functools import lru_cache
from typing import NamedTuple

from flint import fmpz

from ....rings import Cyclotomic, ExactMatrix
from ....rings.matrices.scaled_unitaries import determinant
from ....rings.primes.ideals import PrimeIdeal, ideals_over
from ...gates.gate_set import GateSet
from .amalgam import amalgam_of

_TREE_DIMENSIONS = (2, 3)
_FACTOR_BITS = 32
_LARGEST_PRIME = 2**62


class TraceTest(NamedTuple):
    """`ideal` is where most products move every point: the gate set's prime, if it has one."""

    passed: bool
    ideal: PrimeIdeal | None


@lru_cache(maxsize=64)
def trace_test(gate_set: GateSet) -> TraceTest:
    """For a gate set whose groups are listed."""

    def with_determinant(codes: bytes) -> tuple[ExactMatrix, Cyclotomic]:
        matrix = gate_set.matrices.product(codes)
        return matrix, determinant(matrix)

    group, size = amalgam_of(gate_set), gate_set.dimension
    outside = range(group.subgroup_order, group.order, group.phases)
    free = [with_determinant(gate_set.spell(index)) for index in outside]
    # c·(b·s) is conjugate to (s·c)·b, so one b for each turn is enough.
    turns = [with_determinant(gate_set.alphabet.encode(word)) for word in group.turn_words[1:]]
    pairs = [((c @ b).trace(), c_det * b_det) for c, c_det in free for b, b_det in turns]
    best, most = None, 0
    for ideal in _candidates(gate_set):
        moved = sum(displacement(ideal, *pair, size) > 0 for pair in pairs)
        if moved > most and (size == 2 or ideal.is_self_conjugate):
            best, most = ideal, moved
    return TraceTest(most == len(pairs) and size in _TREE_DIMENSIONS, best)


def displacement(ideal: PrimeIdeal, trace: Cyclotomic, det: Cyclotomic, size: int) -> int:
    """A fixed multiple of the least distance that a matrix moves a point of the tree."""
    power = ideal.valuation(trace)
    return 0 if power is None else max(0, (ideal.valuation(det) or 0) - size * power)


def _candidates(gate_set: GateSet) -> list[PrimeIdeal]:
    """At any other ideal every gate is integral, and so is its inverse."""
    matrices, primes = gate_set.matrices, set()
    for name in gate_set.alphabet.primitive_names:
        matrix = matrices.named(name)
        for number in (matrix.denominator, determinant(matrix).inverse().denominator):
            primes |= {int(factor) for factor, _ in fmpz(number).factor_smooth(_FACTOR_BITS)}
    usable = sorted(n for n in primes if n < _LARGEST_PRIME and fmpz(n).is_prime())
    return [ideal for prime in usable for ideal in ideals_over(matrices.root_order, prime)]
