"""How far a budget of steps goes, and the least ε that it can be trusted to meet."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from fractions import Fraction
from functools import lru_cache

from ..gates import GateSet
from .meet_in_the_middle import Level, plan, search
from .metrics import OPERATOR_NORM, ROUNDING, share_within, typical_unitaries

# With so many operators expected within ε, about one typical target in 160,000 has none.
_EXPECTED = 12
# Only a gate set whose words hardly multiply gets so far. It keeps rounding within ROUNDING.
_MOST_T_COUNT = 100
_TRIAL_STEPS = 1e8

ROUND_EPSILONS = [
    Fraction(digits, 10**places)
    for places in range(9, 0, -1)
    for digits in range(10, 100)
    if digits <= 2 * 10**places
]
"""The numbers of two digits from 1e-8 to 2, in order."""


def levels_within(gate_set: GateSet, epsilon: Fraction, steps: float) -> list[Level]:
    """The T-counts from 0 that can be searched to their ends."""
    levels = []
    for t_count in range(_MOST_T_COUNT + 1):
        level = plan(gate_set, OPERATOR_NORM, float(epsilon) + ROUNDING, t_count)
        if (steps := steps - level.steps) < 0 or not level.operators:
            break
        levels.append(level)
    return levels


def expected_hits(level: Level) -> float:
    return level.operators * share_within(level.gate_set.dimension, level.bound)


def are_enough(levels: list[Level]) -> bool:
    return sum(map(expected_hits, levels)) >= _EXPECTED


@lru_cache(maxsize=64)
def spreads(gate_set: GateSet) -> bool:
    """Whether a trial finds what volume predicts. Real gates, for one, miss most unitaries."""
    if (epsilon := _least_epsilon(gate_set, _TRIAL_STEPS)) is None:
        return True
    target = typical_unitaries(gate_set.dimension, 1)[0]
    return any(
        search(level, target).hits for level in levels_within(gate_set, epsilon, _TRIAL_STEPS)
    )


def promise(gate_set: GateSet, steps: float, above: Fraction) -> Fraction | None:
    """A round ε that these steps meet, or None where counting words says too little."""
    words_differ = gate_set.forms.is_proved
    return _least_epsilon(gate_set, steps, above) if words_differ and spreads(gate_set) else None


def _least_epsilon(
    gate_set: GateSet, steps: float, above: Fraction = Fraction(0)
) -> Fraction | None:

    def is_in_reach(epsilon: Fraction) -> bool:
        return are_enough(levels_within(gate_set, epsilon, steps))

    # A wider radius can cost a level, so this is nearly but not quite monotone.
    first = bisect_left(ROUND_EPSILONS, True, bisect_right(ROUND_EPSILONS, above), key=is_in_reach)
    return next(filter(is_in_reach, ROUND_EPSILONS[first:]), None)
