"""The trace test, which proves from a gate set's matrices that its canonical words are unique.

At a prime ideal, 2×2 matrices up to scalars act on a Bruhat-Tits tree. So do 3×3 unitaries, if the
ideal does not split over the real subfield. An element x moves every point of the tree by at least
its *displacement*, the valuation of det x less d times that of tr x, and fixes a point if that is
not positive. The test asks that c·b fix no point, for all c in C∖P and b in B∖P. Then c and b have
disjoint fixed sets, some edge between them is fixed by P alone, and its two sides play ping-pong.
docs/trees.md has the argument. The test is sufficient, not necessary.
"""

from __future__ import annotations

from functools import cache, lru_cache
from typing import NamedTuple

from .....rings import Cyclotomic, ExactMatrix
from .....rings.matrices.scaled_unitaries import determinant
from .....rings.primes.ideals import PrimeIdeal
from ....gates.free_group import spell_all
from ....gates.gate_set import GateSet
from .amalgam import amalgam_of

TREE_DIMENSIONS = (2, 3)


class TraceTest(NamedTuple):
    """`ideal` is where most products move every point: the gate set's prime, if it has one."""

    passed: bool
    ideal: PrimeIdeal | None


class _Product(NamedTuple):
    trace: Cyclotomic
    determinant: Cyclotomic
    times: int


@lru_cache(maxsize=64)
def trace_test(gate_set: GateSet) -> TraceTest:
    """For a gate set whose groups are listed."""
    products, size = _products(gate_set), gate_set.dimension
    best, most = None, 0
    for ideal in gate_set.matrices.ideals:
        moved = _count_moving(ideal, products, size)
        if moved > most and (size == 2 or ideal.is_self_conjugate):
            best, most = ideal, moved
    total = sum(product.times for product in products)
    return TraceTest(most == total and size in TREE_DIMENSIONS, best)


def _products(gate_set: GateSet) -> list[_Product]:
    """Every product c·b, up to conjugation."""
    group = amalgam_of(gate_set)

    @cache
    def operator(word: tuple[str, ...]) -> tuple[ExactMatrix, Cyclotomic]:
        """Its matrix and its determinant."""
        if half := len(word) // 2:
            (left, x), (right, y) = operator(word[:half]), operator(word[half:])
            return left @ right, x * y
        matrix = gate_set.matrices.named(word[0])
        return matrix, determinant(matrix)

    free = list(map(operator, spell_all([group.factors[0][1:], *group.factors[1:-1]])))
    # c·(s·b·s′) is conjugate to (s′·c·s)·b, so one b for each double coset of P is enough.
    costly = [(*operator(tuple(group.turn_words[min(x)])), len(x)) for x in group.double_cosets]
    return [_Product((c @ b).trace(), x * y, times) for c, x in free for b, y, times in costly]


def _count_moving(ideal: PrimeIdeal, products: list[_Product], size: int) -> int:
    """How many of the products have a positive displacement."""
    return sum(
        times
        for trace, det, times in products
        if trace and (ideal.valuation(det) or 0) > size * (ideal.valuation(trace) or 0)
    )
