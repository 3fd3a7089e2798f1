"""The cheapest native word among all that have the fewest costly gates, where those are proved.

Such a word passes only cosets wC that lie between C and its own, each a syllable further than the
last. So those are priced in turn, each as an array over C up to phase: costly letters lead in from
the cosets below, and free ones move within. An element of C is *numbered* by its index up to phase.
"""

from __future__ import annotations

from functools import cache
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ... import limits
from ...automata.explore import closure
from ...rings.matrices.stacks import Integers, pad
from ..gates import Element, GateSet
from ..gates.seam import Canonical, Costs
from .priced_group import least_prices, unreached

_Coset: TypeAlias = tuple[int, ...]
_Descents: TypeAlias = dict[int, tuple[_Coset, int]]
"""For each syllable s that shortens w: the w′, and the number of the r, with w·s = w′·r."""

# Rewriting takes as long for each syllable of a word as pricing this many elements does.
_REWRITING = 20


class Geodesics:
    def __init__(self, gate_set: GateSet, costs: Costs) -> None:
        self._gate_set, self._costs = gate_set, costs
        group, alphabet = gate_set.free, gate_set.alphabet
        indices = range(0, group.order, group.phases)
        elements = list(map(group.element, indices))
        letters = map(group.letter, alphabet.free_codes)
        rows = [[self._number(group.multiply(each, x)) for each in elements] for x in letters]
        self._right = np.array([*rows, range(len(indices))])
        """For each free letter x, and then for padding: the number of c·x by that of c."""
        self._words = pad(list(map(gate_set.spell, indices)))
        self._free = [(code, price) for code, price in costs if code in alphabet.free_codes]
        self._costly = [(code, price) for code, price in costs if code in alphabet.costly_codes]
        self._spelled = cache(lambda s: gate_set.rewriter.spell(Canonical([s], group.identity)))
        self._passages = {code: self._passage(code) for code, _ in self._costly}
        self._syllables = sorted({s for x, _ in self._passages.values() for s in x.tolist()})

    def cheapest(self, codes: bytes) -> bytes | None:
        """Up to phase. None if there is no such word, or if too many cosets lie between."""
        symbols, carry = self._gate_set.rewriter.canonicalize(codes)
        if (levels := self._between(coset := tuple(symbols))) is None:
            return None
        size, number = len(self._words), self._number(carry)
        beyond = size * len(levels) * max((price for _, price in self._costs), default=0) + 1
        prices: dict[_Coset, NDArray[Any]] = {}
        lasts = {}
        for level in reversed(levels):
            below, prices = prices, {}
            for each, descents in level.items():
                prices[each] = unreached(size, beyond)
                prices[each][0] = beyond if each else 0
                lasts[each] = self._price(prices[each], descents, below)
        if prices[coset][number] == beyond:
            return None
        word = bytearray()
        while coset or number:
            word.append(code := int(lasts[coset][number]))
            if code in self._passages:
                syllables, rests = self._passages[code]
                coset, spilled = levels[len(symbols) - len(coset)][coset][syllables[number]]
                number = int(self._times(spilled, rests[number]))
            else:
                number = int((self._right[code] == number).argmax())
        return bytes(word[::-1])

    def _between(self, coset: _Coset) -> list[dict[_Coset, _Descents]] | None:
        """Level by level, from this coset down to C."""
        extend, identity = self._gate_set.rewriter.extend, self._gate_set.free.identity
        levels: list[dict[_Coset, _Descents]] = []
        fresh, work = {coset}, 0
        for length in range(len(coset), -1, -1):
            each_costs = len(self._words) + _REWRITING * len(self._syllables) * (length + 1)
            work += len(fresh) * each_costs
            if work + length * each_costs // 2 > limits.PRICED_BETWEEN.most:
                return None
            levels.append({each: {} for each in fresh})
            for each, descents in levels[-1].items():
                for s in self._syllables:
                    symbols, carry = extend(Canonical(list(each), identity), self._spelled(s))
                    if len(symbols) < length:
                        descents[s] = tuple(symbols), self._number(carry)
            fresh = {lower for descents in levels[-1].values() for lower, _ in descents.values()}
        return levels

    def _price(
        self, prices: NDArray[Any], descents: _Descents, below: dict[_Coset, NDArray[Any]]
    ) -> NDArray[np.uint8]:
        """Lower the prices of one coset in place, and give the last letter of each word."""
        lasts = np.zeros(len(prices), np.uint8)
        for code, price in self._costly:
            syllables, rests = self._passages[code]
            for s, (lower, spilled) in descents.items():
                # w·c·x⁻¹ = w·s·e = w′·r·e
                chosen = np.flatnonzero(syllables == s)
                offers = below[lower][self._times(spilled, rests[chosen])] + price
                is_lower = offers < prices[chosen]
                prices[chosen[is_lower]], lasts[chosen[is_lower]] = offers[is_lower], code
        codes = np.array([code for code, _ in self._free], np.uint8)
        moved = least_prices(self._right[codes], [price for _, price in self._free], prices)
        lasts[moved >= 0] = codes[moved[moved >= 0]]
        return lasts

    def _passage(self, code: int) -> tuple[Integers, Integers]:
        """For a costly letter x and each c: the syllable s, and the e, with c·x⁻¹ = s·e."""
        alphabet, size = self._gate_set.alphabet, len(self._words)

        def split(codes: bytes) -> tuple[int, int]:
            (symbol,), carry = self._gate_set.rewriter.canonicalize(codes)
            return symbol, self._number(carry)

        @cache
        def passed(s: int) -> list[tuple[int, int]]:
            return [*(split(bytes([x]) + self._spelled(s)) for x in alphabet.free_codes), (s, 0)]

        first, rest = split(alphabet.invert(bytes([code])))
        known = np.array(sorted(closure([first], lambda s: [to for to, _ in passed(s)])))
        table = np.array(list(map(passed, known.tolist())))
        syllables, rests = np.full(size, first), np.full(size, rest)
        for column in self._words.T[::-1]:
            syllables, spilled = table[np.searchsorted(known, syllables), column].T
            rests = self._times(spilled, rests)
        return syllables, rests

    def _times(self, left: Any, right: Any) -> Any:
        """Products of numbers, or of arrays of them."""
        for column in self._words[right].T:
            left = self._right[column, left]
        return left

    def _number(self, element: Element) -> int:
        return self._gate_set.free.index(element) // self._gate_set.free.phases
