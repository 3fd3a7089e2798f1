"""The ball as a list of words: by T-count, then in the ball's order, then by the free element."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import count

import numpy as np

from ....errors import InputError
from ....text.numbers import digits
from ...gates.alphabet import Parsed
from ...gates.seam import Canonical
from .canonical_words import CanonicalWords


class Table:
    def __init__(self, words: CanonicalWords) -> None:
        self._gate_set, self._ball, self._spelling = words.gate_set, words.ball, words.spelling
        self._order = words.gate_set.free.order

    def size(self, t_count: int) -> int:
        return self._order * sum(self._gate_set.census.cosets(t_count)[t_count:])

    def words(self, least: int, most: int) -> Iterator[Parsed]:
        for t_count in range(least, len(self._gate_set.census.cosets(most))):
            yield from (self.select(t_count, index) for index in range(self.size(t_count)))

    def select(self, t_count: int, index: int) -> Parsed:
        place, last = divmod(index, self._order)
        (symbols,) = self._ball.words(t_count, np.array([place])).tolist()
        return Parsed(self._spelling.spell(Canonical(symbols, self._gate_set.free.element(last))))

    def unrank(self, rank: int) -> Parsed:
        passed = 0
        for t_count in count():
            if rank < passed + (size := self.size(t_count)):
                return self.select(t_count, rank - passed)
            if not size:
                break
            passed += size
        raise InputError(f"there are only {digits(passed)} words, ranked from 0. Use a lower rank.")

    def rank(self, word: Parsed) -> int | str:
        gate_set = self._gate_set
        symbols, last = gate_set.rewriter.canonicalize(word.codes)
        listed, free = self._spelling.spell(Canonical(symbols, last)), gate_set.alphabet.free_codes
        *before, _ = self._gate_set.census.cosets(len(symbols))
        place = np.array([self._ball.place(symbols)])
        is_first = place[0] >= 0 and self._ball.words(len(symbols), place).tolist() == [symbols]
        if not is_first or listed.rstrip(free) != word.codes.rstrip(free):
            return "it is not the listed word for its operator."
        return self._order * (sum(before) + int(place[0])) + gate_set.free.index(last)
