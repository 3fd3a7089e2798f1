"""The trace test, which proves from a gate set's matrices that its canonical words are unique.

At a prime ideal, 2×2 matrices up to scalars act on a Bruhat-Tits tree. So do 3×3 unitaries, if the
ideal does not split over the real subfield. An element x moves every point of the tree by at least
its *displacement*, the valuation of det x less d times that of tr x, and fixes a point if that is
not positive. The test asks that c·b fix no point, for all c in C∖P and b in B∖P. Then c and b have
disjoint fixed sets, some edge between them is fixed by P alone, and its two sides play ping-pong.
docs/trees.md has the argument. The test is sufficient, not necessary.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cache, lru_cache, reduce
from itertools import product, starmap
from typing import NamedTuple, TypeAlias

from .....rings import Cyclotomic, ExactMatrix
from .....rings.matrices.scaled_unitaries import determinant
from .....rings.primes.ideals import PrimeIdeal
from ....gates.gate_set import GateSet
from .amalgam import amalgam_of

TREE_DIMENSIONS = (2, 3)

_Operator: TypeAlias = tuple[ExactMatrix, Cyclotomic]
"""A matrix with its determinant."""


class TraceTest(NamedTuple):
    """`ideal` is where most products move every point: the gate set's prime, if it has one."""

    passed: bool
    ideal: PrimeIdeal | None


class _Products(NamedTuple):
    """Row i and column j stand for `weights[j]` products, which have one trace and determinant."""

    traces: ExactMatrix
    left_determinants: list[Cyclotomic]
    right_determinants: list[Cyclotomic]
    weights: list[int]


@lru_cache(maxsize=64)
def trace_test(gate_set: GateSet) -> TraceTest:
    """For a gate set whose groups are listed."""
    products, size = _products(gate_set), gate_set.dimension
    best, most = None, 0
    for ideal in gate_set.matrices.ideals:
        moved = _count_moving(ideal, products, size)
        if moved > most and (size == 2 or ideal.is_self_conjugate):
            best, most = ideal, moved
    total = len(products.left_determinants) * sum(products.weights)
    return TraceTest(most == total and size in TREE_DIMENSIONS, best)


def _products(gate_set: GateSet) -> _Products:
    """Every product c·b, up to conjugation.

    c·(s·b·s′) is conjugate to (s′·c·s)·b, so one b for each double coset of P is enough. With
    c = k·s for the first k of a coset, c·b is conjugate to s·(b·k), so all the traces are one
    product of two matrices: the s as rows, and the transposes of the b·k as columns.
    """

    def values(words: Iterable[Sequence[str]]) -> list[_Operator]:
        letters = (map(gate_set.alphabet.codes.__getitem__, word) for word in words)
        return [reduce(_times, map(letter, word), one) for word in letters]

    @cache
    def letter(code: int) -> _Operator:
        matrix = gate_set.matrices.letter(code)
        return matrix, determinant(matrix)

    group = amalgam_of(gate_set)
    one = ExactMatrix.identity(gate_set.dimension), Cyclotomic.of(1)
    members = [one]
    for choices in group.factors[1:-1]:
        members = list(starmap(_times, product(members, values(choices))))
    sizes = {min(turns): len(turns) for turns in group.double_cosets}
    turns, cosets = values(group.turn_words[turn] for turn in sizes), values(group.factors[0][1:])
    ends = list(starmap(_times, product(turns, cosets)))
    weights = [size for size in sizes.values() for _ in cosets]
    rows = ExactMatrix.from_rows(matrix.flatten() for matrix, _ in members)
    columns = ExactMatrix.from_rows(matrix.transpose().flatten() for matrix, _ in ends)
    lefts, rights = ([number for _, number in side] for side in (members, ends))
    return _Products(rows @ columns.transpose(), lefts, rights, weights)


def _times(left: _Operator, right: _Operator) -> _Operator:
    return left[0] @ right[0], left[1] * right[1]


def _count_moving(ideal: PrimeIdeal, products: _Products, size: int) -> int:
    """How many of the products have a positive displacement."""
    lefts, rights = (
        [ideal.valuation(number) or 0 for number in side]
        for side in (products.left_determinants, products.right_determinants)
    )
    # The traces have few values, and a Cyclotomic is slow to hash.
    powers: dict[str, int | None] = {}
    moved = 0
    for i, row in enumerate(products.traces.numerators):
        for j, numerator in enumerate(row):
            if (key := str(numerator)) not in powers:
                powers[key] = ideal.valuation(products.traces[i, j])
            power = powers[key]
            if power is not None and lefts[i] + rights[j] > size * power:
                moved += products.weights[j]
    return moved
