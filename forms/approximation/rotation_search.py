"""The operators close to a rotation about z, after Ross and Selinger (arXiv:1403.2975).

The distance from a rotation depends on the diagonal entry alone. So `diagonals` lists candidates
for it, a T-count at a time and closest first, and the other entry comes from a norm equation.
Both parities of T-count are tried, since the phase is free.

A target may be a little off the axis, and stand between two words: see `frames`. Then a candidate
gives only a bound on the distance and the T-count, and every solution of its equation is tried.
"""

from __future__ import annotations

from itertools import count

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
