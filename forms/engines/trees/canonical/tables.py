"""The fast path of `canonicalize`: one table lookup a gate, where the group is small enough."""

from __future__ import annotations

from array import array
from collections.abc import Sequence
from functools import cache, lru_cache
from typing import Any

from .....progress import GAUGE, LONG_WORD
from ....gates import Element
from ....gates.seam import Canonical
from ..groups.amalgam import Amalgam
from .stack import all_symbols, canonicalize_plainly, merge

_LARGEST_GROUP = 120_000
_LEAST_WORD = 1_000


def canonicalize(group: Amalgam[Element], codes: bytes) -> Canonical:
    """By the quickest way that applies."""
    tables = tables_for(group, len(codes))
    return tables.canonicalize(codes) if tables else canonicalize_plainly(group, codes)


def tables_for(group: Amalgam[Element], length: int) -> CarryTables | None:
    """The tables, if a word of this length repays building them."""
    repays = length >= max(_LEAST_WORD, group.order // 4)
    return _tables(group) if repays and group.order <= _LARGEST_GROUP else None


class CarryTables:
    """For each letter and each carry, by index: the next carry, and the costly letters' symbol."""

    def __init__(self, group: Amalgam[Element]) -> None:
        self._group = group
        self._carries: list[Any] = [None] * len(group.alphabet.gates)
        self._symbols = self._carries.copy()
        self._built = b""
        self._permutation = cache(self._build_permutation)
        self._merges: list[Any] = [None] * (len(group.cosets) * group.turns)
        for top in all_symbols(group, first=True):
            merged = (merge(group, top, turn) for turn in range(1, self._group.turns))
            self._merges[top] = [
                None,
                *((s, self._permutation(c, group.identity)) for s, c in merged),
            ]

    def canonicalize(self, codes: bytes) -> Canonical:
        while missing := codes.translate(None, self._built):
            self._carries[missing[0]], self._symbols[missing[0]] = self._build_step(missing[0])
            self._built += missing[:1]
        carries, symbols, merges = self._carries, self._symbols, self._merges
        first_costly, turns = self._group.alphabet.costly_codes[0], self._group.turns
        stack: list[int] = []
        carry = 0
        for code in GAUGE.watch(codes, "gates", LONG_WORD):
            if code < first_costly:
                carry = carries[code][carry]
                continue
            symbol = symbols[code][carry]
            carry = carries[code][carry]
            if symbol > turns or not stack:
                stack.append(symbol)
                continue
            symbol, spill = merges[stack.pop()][symbol]
            carry = spill[carry]
            if symbol:
                stack.append(symbol)
        return Canonical(stack, self._group.element(carry))

    def _build_step(self, code: int) -> tuple[Sequence[int], Sequence[int] | None]:
        group, (left, turn, right) = self._group, self._group.action(code)
        before = self._permutation(group.identity, left)
        if not turn:
            return before, None
        import numpy as np

        cosets, inner = np.divmod(before, group.subgroup_order)
        turns, passed = map(np.asarray, group.passage(turn))
        after = np.asarray(self._permutation(group.identity, right))
        symbols = cosets * group.turns + turns[inner]
        return self._compact(after[passed[inner]]), self._compact(symbols)

    def _build_permutation(self, left: Element, right: Element) -> Sequence[int]:
        return self._compact(self._group.permutation(left, right))

    def _compact(self, indices: Any) -> Sequence[int]:
        # A list is quicker to index, until it outgrows the processor's cache.
        if self._group.is_listed:
            return list(map(int, indices))
        return array("i", indices.astype("intc").tobytes())


_tables = lru_cache(maxsize=8)(CarryTables)
