"""Least prices in a finite group, by Bellman and Ford's search of its whole graph.

The time does not depend on the prices. The *nodes* are the operators up to phase or, where the free
gates cost nothing, the cosets gC. A letter multiplies a node on the left, and node 0 holds I.
"""

from __future__ import annotations

from collections import Counter
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ... import limits
from ...rings.matrices.fingerprints import Index
from ...rings.matrices.stacks import Integers
from ..gates import GateSet
from ..gates.seam import Costs
from .priced_ball import Probes


def least_prices(moves: Integers, prices: list[int], given: NDArray[Any]) -> Integers:
    """Lower the `given` price of each node as far as moves can, in place. Each row of `moves` is a
    permutation. Returns the last move to each node, or −1 where its price stands.
    """
    lasts, changed = np.full(len(given), -1), np.arange(len(given))
    # Invariant: after k rounds each price is the least for k moves. So a tie goes to the fewest.
    while len(changed):
        before, is_lowered = given[changed], np.zeros(len(given), bool)
        for letter, price in enumerate(prices):
            targets, offers = moves[letter, changed], before + price
            is_lower = offers < given[targets]
            targets = targets[is_lower]
            given[targets], lasts[targets], is_lowered[targets] = offers[is_lower], letter, True
        changed = np.flatnonzero(is_lowered)
    return lasts


def unreached(nodes: int, beyond: int) -> NDArray[Any]:
    """A price for each node that is beyond any true one, in machine integers if those will do."""
    return np.full(nodes, beyond, np.int64 if beyond < 1 << 62 else object)


class PricedGroup:
    """`moves` has a row for every letter, and `size` operators up to phase make a node."""

    def __init__(self, moves: Integers, costs: Costs, size: int) -> None:
        self._moves, self.size = moves, size
        self._codes, prices = [code for code, _ in costs], [price for _, price in costs]
        self._beyond = moves.shape[1] * max(prices, default=0) + 1
        self._prices = unreached(moves.shape[1], self._beyond)
        self._prices[0] = 0
        self._lasts = least_prices(moves[self._codes], prices, self._prices)

    def counts(self) -> dict[int, int]:
        """The operators at each least price."""
        nodes = Counter(self._prices[self._prices < self._beyond].tolist())
        return {price: number * self.size for price, number in nodes.items()}

    def cheapest(self, codes: bytes) -> bytes | None:
        """The cheapest word with the same node, or None if the priced letters make none."""
        node, word = 0, bytearray()
        for code in reversed(codes):
            node = self._moves[code, node]
        if self._prices[node] == self._beyond:
            return None
        while node:
            word.append(self._codes[self._lasts[node]])
            node = (self._moves[word[-1]] == node).argmax()
        return bytes(word)


@lru_cache(maxsize=4)
def priced_group(gate_set: GateSet, costs: Costs, by_cosets: bool) -> PricedGroup | None:
    """None unless the group is finite and small. Cosets serve if C costs nothing."""
    if (moves := _moves(gate_set, by_cosets)) is None:
        return None
    return PricedGroup(moves, costs, gate_set.free.order_up_to_phase if by_cosets else 1)


@lru_cache(maxsize=2)
def _moves(gate_set: GateSet, by_cosets: bool) -> Integers | None:
    if (cosets := gate_set.census.all_cosets()) is None:
        return None
    codes = bytes(range(len(gate_set.alphabet.names)))
    nodes = sum(cosets) * (1 if by_cosets else gate_set.free.order_up_to_phase)
    if nodes * len(codes) > limits.PRICED_GROUP.most:
        return None
    if nodes == sum(cosets):
        return gate_set.census.moves(codes)
    return _operator_moves(Probes(gate_set, codes), nodes)


def _operator_moves(probes: Probes, order: int) -> Integers | None:
    """Breadth first. If the fingerprints are as many as the operators, they need no confirming."""
    fresh, levels, moved = probes.start[None], [probes.of(probes.start[None])], []
    while len(fresh):
        # The probe is that of the inverse, on which a letter acts from the right.
        images = np.concatenate([probes.field.moved(fresh, step) for step in probes.undoing])
        moved.append((prints := probes.of(images)).reshape(-1, len(fresh)))
        prints, firsts = np.unique(prints, return_index=True)
        is_new = ~np.isin(prints, np.concatenate(levels), assume_unique=True)
        fresh = images[firsts[is_new]]
        levels.append(prints[is_new])
    find = Index(np.concatenate(levels))
    return find(np.hstack(moved)) if len(find.ascending) == order else None
