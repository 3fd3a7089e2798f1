"""The language of all cheapest words, as a DFA over syllables, and their mean cost.

A prefix can begin a cheapest word exactly when the trellis keeps it, and what can follow depends
only on its own carry and on the costs of its rivals. Multiplying all carries on the left by one
element of P changes neither, so each state is stored in the frame where its own carry comes first.

Where costly gates come first and detours are needed, a rival can stay a few costly gates behind
while its price drifts without bound, so that the states never end. The form then forgets the
rivals' prices after each syllable. It keeps the fewest costly gates, and may miss the least price.
Remembering a few units of price made it no cheaper over H and T, and seven times as large.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from functools import cache, cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from ..... import limits
from .....automata.cost import Cost, mean_cost_per_edge
from .....automata.explore import Budget, explore
from .....automata.minimize import Edges, minimize
from .....automata.trellis import Costs
from .....errors import LimitError
from ....gates import seam
from ....notation.printing import print_gates
from ....notation.regexes import write_dfa
from ..canonical.stack import all_symbols
from ..groups.amalgam import amalgam_of
from .words import CheapestWords

_SETTLED = 1e-13


class _Prefix(NamedTuple):
    carry: int
    costs: Costs
    is_empty: bool = False


class _Language(NamedTuple):
    """The minimal DFA whose symbols are printed syllables and tails, without phases.

    Every tail, the empty one too, leads to the one state that has no edges.
    """

    edges: Edges
    prices: dict[str, int]
    """Those of the syllables."""
    is_least: bool


class CheapestInTree(CheapestWords, seam.Cheapest):
    def form(self) -> seam.Written:
        return write_dfa(self.gate_set, self._language.edges)

    @property
    def form_is_least(self) -> bool:
        return self._language.is_least

    def mean_cost(self) -> float:
        with suppress(LimitError):
            if self.surcharge and not self.form_is_least:
                return _mean_price(self._language)
        return mean_cost(self)

    @cached_property
    def _language(self) -> _Language:
        try:
            return _language(self, is_least=True)
        except LimitError:
            if not self.surcharge:
                raise
        return _language(self, is_least=False)


cheapest_for = lru_cache(maxsize=16)(CheapestInTree)


def _language(words: CheapestWords, is_least: bool) -> _Language:
    """Unless `is_least`, a state holds only how many costly gates each rival is behind."""
    gate_set, trellis, frames = words.gate_set, words.trellis, _frames(words)
    own_frames = [min(frames, key=lambda frame: frame.index(c)) for c in range(len(words.carries))]
    step, budget = cache(trellis.step), Budget(limits.DERIVED_STATES)
    name = cache(
        lambda codes: print_gates(gate_set, codes.translate(None, gate_set.alphabet.phase))
    )

    prices: dict[str, int] = {}

    def remembered(cost: int) -> int:
        return cost if is_least or cost == trellis.unreached else cost - words.price_of(cost)

    def moves(prefix: _Prefix) -> Iterator[tuple[str, _Prefix]]:
        for symbol in all_symbols(amalgam_of(gate_set), prefix.is_empty):
            budget.spend(1)
            costs, _, arcs = step(prefix.costs, symbol)
            for arc in arcs:
                if arc and arc.source == prefix.carry:
                    frame = own_frames[arc.target]
                    moved = tuple([remembered(costs[carry]) for carry in frame])
                    prices[name(arc.output)] = words.price_of(arc.cost)
                    yield name(arc.output), _Prefix(frame.index(arc.target), moved)

    prefixes = explore(_Prefix(0, trellis.start, is_empty=True), moves, limits.DERIVED_STATES)
    end = len(prefixes.states)
    for prefix, edges in zip(prefixes.states, prefixes.edges, strict=True):
        tails = trellis.endings(prefix.costs)
        edges += [(name(tail.output), end) for tail in tails if tail.source == prefix.carry]
    return _Language(minimize([*prefixes.edges, []], {end})[0], prices, is_least)


def _mean_price(language: _Language) -> float:
    """The limit of the mean price of a syllable, over the language's own words."""
    rows: list[dict[int, Cost]] = [{} for _ in language.edges]
    for row, edges in zip(rows, language.edges, strict=True):
        for symbol, target in edges:
            if language.edges[target]:
                cost = Cost.of_word(language.prices[symbol])
                row[target] = Cost.of_union([cost, row[target]] if target in row else [cost])
    return float(mean_cost_per_edge(rows) or 0)


def mean_cost(words: CheapestWords) -> float:
    """The limit of the mean cost for each costly gate, over all operators of one T-count.

    The symbols of a uniform operator are independent, so the costs of its carries make a Markov
    chain, and the answer is the mean rise of their least. No DFA is needed.
    """
    trellis, frames = words.trellis, np.array(_frames(words))
    symbols = all_symbols(amalgam_of(words.gate_set), first=False)
    budget = Budget(limits.DERIVED_STATES)

    def moves(costs: Costs) -> Iterator[tuple[int, Costs]]:
        budget.spend(len(symbols))
        for symbol in symbols:
            following, rise, _ = trellis.step(costs, symbol)
            yield words.price_of(rise), tuple(min(np.array(following)[frames].tolist()))

    chain = explore(trellis.start, moves, limits.DERIVED_STATES)
    rises = np.array([[float(rise) for rise, _ in edges] for edges in chain.edges]).mean(axis=1)
    targets = np.array([[target for _, target in edges] for edges in chain.edges])
    # Invariant: the mean lies between the least and the greatest entry of `rises`. Staying put half
    # of the time changes no mean, and lets a periodic chain settle too.
    while np.ptp(rises) > _SETTLED * abs(rises).max():
        rises = (rises + rises[targets].mean(axis=1)) / 2
    return float(rises.mean())


def _frames(words: CheapestWords) -> list[list[int]]:
    """For each element of P, how it permutes the carries."""
    return [
        [words.carries[words.product(s, carry)] for carry in words.carries] for s in words.subgroup
    ]
