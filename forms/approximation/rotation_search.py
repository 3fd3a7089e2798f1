"""The operators close to a rotation about z, after Ross and Selinger (arXiv:1403.2975).

The distance from a rotation depends on the diagonal entry alone. So `diagonals` lists candidates
for it, a T-count at a time and closest first, and the other entry comes from a norm equation.
Both parities of T-count are tried, since the phase is free.

A target may be a little off the axis, and stand between two words: see `frames`. Then a candidate
gives only a bound on the distance and the T-count, and every solution of its equation is tried.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from contextlib import suppress
from itertools import count, islice

from ...flint_precision import precision
from ...rings.lattices.norm_equations import Factoring, TooHardError, solutions
from . import quaternions
from .best_candidate import NOISE_BITS, Contest
from .diagonals import Candidate, Diagonals
from .frames import Frame
from .quaternions import IDENTITY, Quaternion

# Factoring costs about the square of the length, and nothing much below a machine word.
_WORD_BITS = 64
# Judging this many operators takes as long as a short equation.
_OPERATORS_PER_EQUATION = 4
# Until an operator is found, the search goes on for this many budgets, with one at each level.
_PATIENCE = 16
# Once the T-count is settled, at least this many more candidates may compete on distance.
_TIES = 64
# For a mixture: the equations of one level, the levels that may use them up, and their operators.
_EQUATIONS_PER_BIT, _SHARES, _CROWD = 8, 4, 128
_QUICKLY = Factoring(factor_bits=(15,))


def search(contest: Contest, frame: Frame, budget: int, factoring: Factoring) -> int:
    """Offer the operators of each T-count in turn, and solve about `budget` short equations.

    Returns the least T-count that was not searched to its end.
    """
    with precision(contest.bits + NOISE_BITS):
        diagonals = Diagonals(contest, frame.middle)
        doubts: list[int] = []
        spent = 0.0
        for level in count(diagonals.first_level()):
            # The two words can cancel as many T gates as they have.
            fewest, before = level - frame.t_count, spent
            if contest.best and contest.best.t_count < fewest:
                break
            for candidate in diagonals.at(level):
                most: float = _PATIENCE * budget if not contest.best else budget
                if contest.best and contest.best.t_count <= fewest:
                    if contest.best.gap <= candidate.gap:
                        break
                    # Only the distance is at stake, and near a short word there is no end to it.
                    most = min(budget, 5 * before + _TIES * frame.cost * _price(candidate))
                if spent >= most or contest.is_hopeless:
                    return min([fewest, *doubts])
                if spent - before >= budget:
                    doubts.append(fewest)
                    break
                spent += _price(candidate)
                try:
                    contest.offer(operators := _completed(candidate, frame, factoring))
                    spent += len(operators) / _OPERATORS_PER_EQUATION
                except TooHardError:
                    doubts.append(fewest)
    return min([fewest, *doubts])


def by_levels(cap: Contest, frame: Frame, effort: float) -> Iterator[list[Quaternion]]:
    """The operators in the cap, by rising T-count of their middles, while the budget lasts.

    A crowded level gives some of its closest, and an equation that is hard is passed over.
    """
    with precision(cap.bits + NOISE_BITS):
        diagonals = Diagonals(cap, frame.middle)
        first = diagonals.first_level()
    # The chance that an equation has a solution falls with its length.
    share = math.ceil(max(1, effort) * _EQUATIONS_PER_BIT * (8 - math.log2(cap.radius)))
    budget = _SHARES * share
    for level in count(first):
        operators: list[Quaternion] = []
        with precision(cap.bits + NOISE_BITS):
            for candidate in islice(diagonals.at(level), share):
                budget -= 1
                with suppress(TooHardError):
                    operators += filter(cap.holds, _completed(candidate, frame, _QUICKLY))
                if len(operators) > _CROWD:
                    break
        yield operators
        if budget <= 0:
            return


def _price(candidate: Candidate) -> float:
    return max(1, candidate.rest.norm().bit_length() / _WORD_BITS) ** 2


def _completed(candidate: Candidate, frame: Frame, factoring: Factoring) -> list[Quaternion]:
    w, z = candidate.entry
    operators: list[Quaternion] = [
        (w, *other.point(), z) for other in solutions(candidate.rest, factoring)
    ]
    if frame.left != IDENTITY:
        operators = [quaternions.multiply(frame.left, middle) for middle in operators]
    if frame.right != IDENTITY:
        operators = [quaternions.multiply(middle, frame.right) for middle in operators]
    return operators
