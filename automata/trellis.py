"""The cheapest path that reads some symbols, in linear time: Viterbi's algorithm, determinised.

After each symbol only the differences between the states' costs matter. Those take few values, so
each vector of them is built once, and a long input costs one lookup a symbol in each direction.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from .transducer import Layer

Costs: TypeAlias = tuple[int, ...]
"""For each state, how much more it costs to reach than the cheapest state."""

_MOST_CACHED_ENTRIES = 2_000_000


class Arc(NamedTuple):
    """Of two arcs into one state at one total cost, that of lower `rank` is taken."""

    source: int
    target: int
    cost: int
    rank: int
    output: bytes


class Step(NamedTuple):
    """The costs after a symbol, how far their least has risen, and the best arc into each state."""

    costs: Costs
    rise: int
    arcs: list[Arc | None]


class Trellis:
    """Paths start in state 0, take one of the `arcs` of each symbol, and then one of the `endings`.

    `detours[a][b]` is a cost at which state a can stand in for state b, whatever follows. A state
    that is dearer than such a stand-in is dropped, which keeps the vectors few.
    """

    def __init__(
        self,
        arcs: Mapping[int, Iterable[Arc]],
        detours: Sequence[Sequence[int]],
        endings: Iterable[Arc],
    ) -> None:
        self._best = {symbol: _best_arcs(each) for symbol, each in arcs.items()}
        self._endings = _best_arcs(endings)
        kept = [arc for best in (*self._best.values(), self._endings) for arc in best.values()]
        self._ranks = 1 + max(arc.rank for arc in kept)
        # A state that is kept costs at most one detour more than the cheapest.
        self.unreached = 2 * (1 + max(map(max, detours)) + max(arc.cost for arc in kept))
        self._type: Any = np.int64 if 4 * self.unreached * self._ranks < 2**63 else object
        self._detours = np.array(detours, dtype=self._type)
        self._keys = {symbol: self._to_keys(best) for symbol, best in self._best.items()}
        self._ending_keys = self._to_keys(self._endings)
        self.endings = lru_cache(maxsize=1 << 10)(self._best_endings)
        self.start: Costs = (0, *[self.unreached] * (len(detours) - 1))
        self._first = Layer(self._grow, self.start, ())
        self._layers: dict[tuple[Costs, int], Layer] = {}

    def step(self, costs: Costs, symbol: int) -> Step:
        keys, best = self._after(costs, self._keys[symbol]), self._best[symbol]
        totals = keys.min(axis=0) // self._ranks
        stand_ins = (totals[:, None] + self._detours).min(axis=0)
        alive, rise = (totals < self.unreached) & (stand_ins == totals), totals.min()
        totals -= rise
        totals[~alive] = self.unreached
        sources = enumerate(zip(keys.argmin(axis=0).tolist(), alive.tolist(), strict=True))
        return Step(
            tuple(totals.tolist()),
            int(rise),
            [best[source, target] if kept else None for target, (source, kept) in sources],
        )

    def layers(self, symbols: Sequence[int]) -> list[Layer]:
        """At the start and after each symbol. Each state of a layer is given by its cost."""
        layer = self._first
        return [layer, *[layer := layer[symbol] for symbol in symbols]]

    def _grow(self, before: Layer, symbol: int) -> Layer:
        costs = before.states
        if (layer := self._layers.get((costs, symbol))) is None:
            if len(self._layers) * len(costs) > _MOST_CACHED_ENTRIES:
                forgotten, self._layers = self._layers, {}
                for old in (self._first, *forgotten.values()):
                    old.clear()
            following, _, arcs = self.step(costs, symbol)
            moves = [(arc.source, arc.output) if arc else (0, b"") for arc in arcs]
            layer = self._layers[costs, symbol] = Layer(self._grow, following, moves)
        return layer

    def _best_endings(self, costs: Costs) -> list[Arc]:
        """For each target, the ending of the cheapest path to it."""
        sources = self._after(costs, self._ending_keys).argmin(axis=0).tolist()
        return [self._endings[source, target] for target, source in enumerate(sources)]

    def _after(self, costs: Costs, keys: Any) -> Any:
        return np.array(costs, dtype=self._type)[:, None] * self._ranks + keys

    def _to_keys(self, best: Mapping[tuple[int, int], Arc]) -> Any:
        """A matrix of numbers that sort by cost and then by rank."""
        size = len(self._detours)
        shape = size, max(size, 1 + max(target for _, target in best))
        keys = np.full(shape, self.unreached * self._ranks, dtype=self._type)
        for ends, arc in best.items():
            keys[ends] = arc.cost * self._ranks + arc.rank
        return keys


def _best_arcs(arcs: Iterable[Arc]) -> dict[tuple[int, int], Arc]:
    best: dict[tuple[int, int], Arc] = {}
    for arc in sorted(arcs, key=lambda arc: (arc.cost, arc.rank)):
        best.setdefault((arc.source, arc.target), arc)
    return best
