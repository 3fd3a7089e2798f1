"""Sharing one ε among a circuit's inexact runs, so that their distances add up to no more.

A run takes about 3·log₂(1/ε) T gates, so equal shares are best on average. But a run's true cost
falls in uneven steps. So each gets a few candidate words around its share, and a greedy knapsack
chooses. A `Core` is the inexact part of a run, and runs with equal cores share their candidates.
"""

from __future__ import annotations

import heapq
import math
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from functools import partial
from itertools import accumulate
from typing import NamedTuple

from .approximating import Choice, Core, approximate
from .searches import Searches, Task

_T_PER_BIT = 3
# In shares. One word is sought far out, in case it is much shorter. The others are sought from the
# widest distance inwards, until one is within the narrowest.
_FAR_OUT, _WIDEST, _NARROWEST = 12, 2.0, 0.6
# A run is settled if its cheapest word within a share uses at most this much of the share.
_SETTLED = 0.25
# Each search allows at most this much of what the one before allowed.
_SHRINK = 0.8
# A search within this much of a word's distance cannot find that word again.
_JUST_INSIDE = 0.999
# Below this, a search for a general unitary is too slow to repeat for a T gate or two.
_SLOW = 1e-9
# The shares are worked out again while settled runs make them grow by this much.
_GROWTH = 1.2
_MOST_ROUNDS = 4
# Among more runs than this the uneven steps average out, and most cores get one search, so many
# shares out. A core that is this much of all the runs still gets every search.
_MANY, _FIRST_OUT, _COMMON = 200, 1.8, 0.05
# Those first searches are made again only if the shares grow by this much.
_LARGE_GROWTH = 2
# A word is expected at this much of the distance that its search allows. Most are closer, and that
# leaves the knapsack some room.
_EXPECTED = 0.85
# A general unitary takes about this much of a lone rotation's T gates.
_GENERAL = 0.93


class Forecast(NamedTuple):
    """About how many T gates some runs take, if the lone rotations this near exact are made so."""

    t_count: float
    dropped: float


def typical_t_count(rotations: int, others: int, epsilon: float) -> float:
    """That of so many lone rotations and other runs."""
    return (rotations + _GENERAL * others) * max(1.0, -_T_PER_BIT * math.log2(epsilon))


def forecast(cores: Sequence[Core], budget: float) -> Forecast:
    small = sorted(core[0].inexactness for core in cores if len(core) == 1)
    options = []
    for dropped, spent in enumerate(accumulate(small, initial=0.0)):
        if spent < budget:
            share = (budget - spent) / max(len(cores) - dropped, 1)
            t_count = typical_t_count(len(small) - dropped, len(cores) - len(small), share)
            options.append(Forecast(t_count, small[dropped - 1] if dropped else 0.0))
    return min(options)


def each_within(
    cores: Counter[Core], epsilon: float, searches: Searches
) -> dict[Core, list[Choice]]:
    """A choice for each time that a core occurs."""
    found = searches.run({core: partial(_word_within, core, epsilon) for core in cores})
    return {core: found[core] * times for core, times in cores.items()}


def all_within(cores: Counter[Core], budget: float, searches: Searches) -> dict[Core, list[Choice]]:
    """A choice for each time that a core occurs."""
    search = _search_quickly if cores.total() > _MANY else _search_widely
    candidates = search(cores, budget, searches)
    return _knapsack(cores, {core: sorted(set(candidates[core])) for core in cores}, budget)


def _search_widely(
    cores: Counter[Core], budget: float, searches: Searches
) -> dict[Core, list[Choice]]:
    candidates: dict[Core, list[Choice]] = {core: [] for core in cores}
    share, unsettled = budget / cores.total(), list(cores)
    # Invariant: the distances of the settled runs' closest words, and a share for each other run,
    # add up to at most the budget. Each of those others gets a word within its share, so the
    # closest words always fit, and the knapsack can start from them.
    for _ in range(_MOST_ROUNDS):
        tasks = {core: partial(_words_around, core, share, budget) for core in unsettled}
        for core, words in searches.run(tasks).items():
            candidates[core] += words
        unsettled = [
            core
            for core in unsettled
            if _cheapest(candidates[core], share).distance > _SETTLED * share
        ]
        if (larger := _share_of(unsettled, cores, candidates, budget)) < _GROWTH * share:
            break
        share = larger
    return candidates


def _search_quickly(
    cores: Counter[Core], budget: float, searches: Searches
) -> dict[Core, list[Choice]]:
    """One search for each core, and more for the farthest until the closest words fit."""
    candidates: dict[Core, list[Choice]] = {core: [] for core in cores}

    def search(tasks: dict[Core, Task], stage: str) -> None:
        for core, words in searches.run(tasks, stage).items():
            candidates[core] += words

    def first_tasks(some: Iterable[Core], share: float) -> dict[Core, Task]:
        common = _COMMON * cores.total()
        return {
            core: partial(_words_around, core, share, budget)
            if cores[core] >= common
            else partial(_word_within, core, min(budget, _FIRST_OUT * share))
            for core in some
        }

    share = budget / cores.total()
    search(first_tasks(cores, share), "approximating")
    unsettled = [one for one in cores if _closest(candidates[one]).distance > _SETTLED * share]
    if (larger := _share_of(unsettled, cores, candidates, budget)) > _LARGE_GROWTH * share:
        search(first_tasks(unsettled, larger), "sharing the error")
    # While the words do not fit, one is beyond a share. Each search brings one closer by a fixed
    # factor, or within a share, so this ends.
    while True:
        distances = {core: _closest(words).distance for core, words in candidates.items()}
        excess = math.fsum(distances[core] for core in cores.elements()) - budget
        tasks = dict[Core, Task]()
        for core in sorted(cores, key=distances.__getitem__, reverse=True):
            if excess > 0 and distances[core] > share:
                allowed = max(share, _SHRINK * distances[core])
                tasks[core] = partial(_word_within, core, allowed)
                excess -= cores[core] * (distances[core] - _EXPECTED * allowed)
        if not tasks:
            return candidates
        search(tasks, "sharing the error")


def _share_of(
    unsettled: list[Core], cores: Counter[Core], words: Mapping[Core, list[Choice]], budget: float
) -> float:
    """What the settled runs leave for each of the others, or 0 if there is none."""
    spent = math.fsum(
        cores[one] * _closest(words[one]).distance for one in cores.keys() - unsettled
    )
    waiting = sum(cores[core] for core in unsettled)
    return (budget - spent) / waiting if waiting else 0.0


def _word_within(core: Core, epsilon: float) -> list[Choice]:
    return [approximate(core, epsilon)]


def _words_around(core: Core, share: float, budget: float) -> list[Choice]:
    """Words at falling distances, of which the last is within the share."""
    if share == budget or (len(core) > 1 and share < _SLOW):
        return [approximate(core, share)]
    words = [approximate(core, min(budget, _FAR_OUT * share))]
    allowed = min(budget, _WIDEST * share)
    # Invariant: each word is closer than the one before it, and within what was `allowed`. That
    # shrinks by a fixed factor, so at most seven searches lead from the widest to the narrowest.
    while words[-1].distance > _NARROWEST * share:
        words.append(approximate(core, min(allowed, words[-1].distance * _JUST_INSIDE)))
        # A word may be closer than was asked. Then the distances in between need no search.
        allowed = min(allowed, words[-1].distance / _SHRINK) * _SHRINK
    return words


def _closest(words: Iterable[Choice]) -> Choice:
    return min(words, key=lambda choice: choice.distance)


def _cheapest(words: Iterable[Choice], epsilon: float) -> Choice:
    return min(choice for choice in words if choice.distance <= epsilon)


def _knapsack(
    cores: Counter[Core], candidates: Mapping[Core, list[Choice]], budget: float
) -> dict[Core, list[Choice]]:
    """Starts from the closest words, and keeps making the change that saves a T most cheaply."""
    runs = list(cores.elements())
    chosen = [_closest(candidates[core]) for core in runs]
    left = budget - math.fsum(choice.distance for choice in chosen)
    changes: list[tuple[float, int, Choice]] = []

    def offer(run: int) -> None:
        now = chosen[run]
        options = [
            ((other.distance - now.distance) / (now.t_count - other.t_count), run, other)
            for other in candidates[runs[run]]
            if other.t_count < now.t_count and other.distance - now.distance <= left
        ]
        if options:
            heapq.heappush(changes, min(options))

    for run in range(len(runs)):
        offer(run)
    # Invariant: `left` is the budget less the chosen distances, and no change takes it below 0.
    while changes:
        _, run, other = heapq.heappop(changes)
        if (price := other.distance - chosen[run].distance) <= left:
            chosen[run], left = other, left - price
        offer(run)
    result: dict[Core, list[Choice]] = {core: [] for core in cores}
    for core, choice in zip(runs, chosen, strict=True):
        result[core].append(choice)
    return result
