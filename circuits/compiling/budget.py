"""Sharing one ε among a circuit's inexact runs, so that their distances add up to no more.

A run takes about 3·log₂(1/ε) T gates, so equal shares are best on average. But a run's true cost
falls in uneven steps. So each gets a few words around its share, and a greedy knapsack chooses.
"""

from __future__ import annotations

import heapq
import math
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from itertools import accumulate
from typing import NamedTuple

from ...progress import Progress
from .approximating import Choice, Core, approximate

_T_PER_BIT = 3
# In shares: where words are sought, how far a short word is worth going for, and what is lucky.
_WIDEST, _NARROWEST = 2.0, 0.6
_LEAP = 12
_LUCKY = 0.25
# Each word is sought at least this much closer than the one before.
_STEP = 0.8
# Below this, a search for a general unitary is too slow to repeat for a T gate or two.
_SLOW = 1e-9
# The shares are worked out again while lucky runs make them grow by this much.
_GROWTH = 1.2
_MOST_ROUNDS = 4


class Forecast(NamedTuple):
    """About how many T gates some runs take, if the lone rotations this near exact are made so."""

    t_count: float
    dropped: float


def typical_t_count(epsilon: float) -> float:
    return max(1.0, -_T_PER_BIT * math.log2(epsilon))


def forecast(cores: Sequence[Core], budget: float) -> Forecast:
    small = sorted(core[0].inexactness for core in cores if len(core) == 1)
    options = []
    for dropped, spent in enumerate(accumulate(small, initial=0.0)):
        if spent < budget:
            left = len(cores) - dropped
            t_count = left * typical_t_count((budget - spent) / max(left, 1))
            options.append(Forecast(t_count, small[dropped - 1] if dropped else 0.0))
    return min(options)


def each_within(
    cores: Counter[Core], epsilon: float, progress: Progress | None
) -> dict[Core, list[Choice]]:
    """A choice for each time that a core occurs."""
    return {core: [approximate(core, epsilon)] * cores[core] for core in _shown(cores, progress)}


def all_within(
    cores: Counter[Core], budget: float, progress: Progress | None
) -> dict[Core, list[Choice]]:
    """A choice for each time that a core occurs."""
    menus: dict[Core, set[Choice]] = {core: set() for core in cores}
    share, open_cores = budget / cores.total(), list(cores)
    # The lucky runs' distances, and a share for each other run, always fit in the budget.
    for _ in range(_MOST_ROUNDS):
        for core in _shown(open_cores, progress):
            menus[core].update(_menu(core, share, budget))
        closest = {core: min(choice.distance for choice in menus[core]) for core in cores}
        # A word that is lucky has no cheaper one within a share.
        open_cores = [c for c in open_cores if _cheapest(menus[c], share).distance > _LUCKY * share]
        settled = math.fsum(cores[c] * closest[c] for c in cores.keys() - open_cores)
        waiting = sum(cores[core] for core in open_cores)
        if not waiting or (budget - settled) / waiting < _GROWTH * share:
            break
        share = (budget - settled) / waiting
    return _knapsack(cores, {core: sorted(menu) for core, menu in menus.items()}, budget)


def _menu(core: Core, share: float, budget: float) -> list[Choice]:
    """Words at falling distances, of which the last is within the share."""
    if share == budget or (len(core) > 1 and share < _SLOW):
        return [approximate(core, share)]
    menu, epsilon = [approximate(core, min(budget, _LEAP * share))], min(budget, _WIDEST * share)
    while menu[-1].distance > _NARROWEST * share:
        menu.append(approximate(core, min(epsilon, menu[-1].distance * 0.999)))
        epsilon = min(epsilon, menu[-1].distance / _STEP) * _STEP
    return menu


def _cheapest(menu: Iterable[Choice], epsilon: float) -> Choice:
    return min(choice for choice in menu if choice.distance <= epsilon)


def _knapsack(
    cores: Counter[Core], menus: Mapping[Core, list[Choice]], budget: float
) -> dict[Core, list[Choice]]:
    """Starts from the closest words, and keeps making the change that saves a T most cheaply."""
    runs = list(cores.elements())
    chosen = [min(menus[core], key=lambda choice: choice.distance) for core in runs]
    left = budget - math.fsum(choice.distance for choice in chosen)
    changes: list[tuple[float, int, Choice]] = []

    def offer(run: int) -> None:
        now = chosen[run]
        options = [
            ((other.distance - now.distance) / (now.t_count - other.t_count), run, other)
            for other in menus[runs[run]]
            if other.t_count < now.t_count and other.distance - now.distance <= left
        ]
        if options:
            heapq.heappush(changes, min(options))

    for run in range(len(runs)):
        offer(run)
    while changes:
        _, run, other = heapq.heappop(changes)
        if (price := other.distance - chosen[run].distance) <= left:
            chosen[run], left = other, left - price
        offer(run)
    result: dict[Core, list[Choice]] = {core: [] for core in cores}
    for core, choice in zip(runs, chosen, strict=True):
        result[core].append(choice)
    return result


def _shown(cores: Iterable[Core], progress: Progress | None) -> Iterable[Core]:
    listed = list(cores)
    for done, core in enumerate(listed, 1):
        yield core
        if progress:
            progress(done, len(listed))
