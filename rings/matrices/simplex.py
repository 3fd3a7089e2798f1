"""The simplex method in exact arithmetic, for a program of few rows.

A mixture must cancel errors to twice as many digits as they have, which floats cannot promise.
"""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from typing import cast

from flint import fmpq_mat, fmpz_mat


def minimize(
    costs: Sequence[int],
    columns: Sequence[Sequence[int]],
    goal: Sequence[int],
    start: Sequence[int],
) -> dict[int, Fraction]:
    """The weights above 0, by place, of the cheapest combination of the columns that gives `goal`.

    `start` holds the places of independent columns that give it with no negative weight, one for
    each row. The cost must have a least value.

    >>> minimize([3, 3, 1], [[1, 0], [0, 1], [2, 1]], [1, 1], start=[0, 1])
    {2: Fraction(1, 2), 1: Fraction(1, 2)}
    """
    table, prices, basis = fmpz_mat(columns), fmpz_mat([[cost] for cost in costs]), list(start)
    stalled = False
    # Invariant: the basis gives the goal with no negative weight. The cost never rises, and while
    # it stays level Bland's rule chooses, so no basis comes twice.
    while True:
        square = fmpz_mat([columns[place] for place in basis])
        inverse, scale = cast(fmpq_mat, square.inv()).numer_denom()
        weights = (fmpz_mat([goal]) * inverse).entries()
        duals = inverse * fmpz_mat([[costs[place]] for place in basis])
        gains = (table * duals - prices * scale).entries()
        if not (helpful := [place for place, gain in enumerate(gains) if gain > 0]):
            pairs = zip(basis, weights, strict=True)
            return {place: Fraction(int(weight), int(scale)) for place, weight in pairs if weight}
        entering = helpful[0] if stalled else max(helpful, key=gains.__getitem__)
        rates = (fmpz_mat([columns[entering]]) * inverse).entries()
        step, leaving = min(
            (Fraction(int(weight), int(rate)), place)
            for place, weight, rate in zip(basis, weights, rates, strict=True)
            if rate > 0
        )
        basis[basis.index(leaving)], stalled = entering, not step
