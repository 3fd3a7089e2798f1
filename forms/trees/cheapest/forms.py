"""The language of all cheapest words, as a DFA over syllables, and their mean cost.

A prefix can begin a cheapest word exactly when the trellis keeps it, and what can follow depends
only on its own carry and on the costs of its rivals. Multiplying all carries on the left by one
element of P changes neither, so each state is stored in the frame where its own carry comes first.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache, lru_cache
from typing import NamedTuple

from .... import limits
from ....automata.explore import Budget, explore
from ....automata.minimize import Edges, minimize
from ....automata.trellis import Costs
from ...gates import GateSet, structure
from ...notation.printing import print_gates
from ...notation.regexes import write_dfa
from ..canonical.stack import all_symbols
from ..groups.amalgam import amalgam_of
from .words import CheapestWords

_SETTLED = 1e-13


class _Prefix(NamedTuple):
    carry: int
    costs: Costs
    is_empty: bool = False


class CheapestInTree(CheapestWords, structure.Cheapest):
    def form(self) -> structure.Written:
        return write_dfa(self.gate_set, cheapest_language(self))

    def mean_cost(self) -> float:
        return mean_cost(self)


@lru_cache(maxsize=16)
def cheapest_for(gate_set: GateSet, costs: structure.Costs) -> CheapestInTree:
    return CheapestInTree(gate_set, costs)


def cheapest_language(words: CheapestWords) -> Edges:
    """The minimal DFA whose symbols are printed syllables and tails, without phases.

    Every tail, the empty one too, leads to the one state that has no edges.
    """
    gate_set, trellis, frames = words.gate_set, words.trellis, _frames(words)
    own_frames = [min(frames, key=lambda frame: frame.index(c)) for c in range(len(words.carries))]
    step, budget = cache(trellis.step), Budget(limits.DERIVED_STATES)
    name = cache(
        lambda codes: print_gates(gate_set, codes.translate(None, gate_set.alphabet.phase))
    )

    def moves(prefix: _Prefix) -> Iterator[tuple[str, _Prefix]]:
        for symbol in all_symbols(amalgam_of(gate_set), prefix.is_empty):
            budget.spend(1)
            costs, _, arcs = step(prefix.costs, symbol)
            for arc in arcs:
                if arc and arc.source == prefix.carry:
                    frame = own_frames[arc.target]
                    moved = tuple(map(costs.__getitem__, frame))
                    yield name(arc.output), _Prefix(frame.index(arc.target), moved)

    prefixes = explore(_Prefix(0, trellis.start, is_empty=True), moves, limits.DERIVED_STATES)
    end = len(prefixes.states)
    for prefix, edges in zip(prefixes.states, prefixes.edges, strict=True):
        tails = trellis.endings(prefix.costs)
        edges += [(name(tail.output), end) for tail in tails if tail.source == prefix.carry]
    return minimize([*prefixes.edges, []], {end})[0]


def mean_cost(words: CheapestWords) -> float:
    """The limit of the mean cost for each costly gate, over all operators of one T-count.

    The symbols of a uniform operator are independent, so the costs of its carries make a Markov
    chain, and the answer is the mean rise of their least. No DFA is needed.
    """
    import numpy as np

    trellis, frames = words.trellis, np.array(_frames(words))
    symbols, budget = (
        all_symbols(amalgam_of(words.gate_set), first=False),
        Budget(limits.DERIVED_STATES),
    )

    def moves(costs: Costs) -> Iterator[tuple[int, Costs]]:
        budget.spend(len(symbols))
        for symbol in symbols:
            following, rise, _ = trellis.step(costs, symbol)
            yield rise, tuple(min(np.array(following)[frames].tolist()))

    chain = explore(trellis.start, moves, limits.DERIVED_STATES)
    rises = np.array([[float(rise) for rise, _ in edges] for edges in chain.edges]).mean(axis=1)
    targets = np.array([[target for _, target in edges] for edges in chain.edges])
    # Invariant: the mean lies between the least and the greatest entry of `rises`. Staying put half
    # of the time changes no mean, and lets a periodic chain settle too.
    while np.ptp(rises) > _SETTLED * rises.max():
        rises = (rises + rises[targets].mean(axis=1)) / 2
    return float(rises.mean())


def _frames(words: CheapestWords) -> list[list[int]]:
    """For each element of P, how it permutes the carries."""
    return [
        [words.carries[words.product(s, carry)] for carry in words.carries] for s in words.subgroup
    ]
