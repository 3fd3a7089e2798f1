"""Rewriting a word from the left, until no part of it has an earlier rival that is known."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import cast

from ....rings.matrices.stacks import NO_FACTOR
from ...gates.seam import Canonical
from .acceptor import REJECTED, Acceptor
from .ball import Rules
from .syllables import Syllables


class Rewriter(ABC):
    def __init__(self, syllables: Syllables) -> None:
        self._syllables = syllables

    def extend(self, canonical: Canonical, codes: bytes) -> Canonical:
        syllables, symbols, carry = self._syllables, canonical.symbols, cast(int, canonical.carry)
        group, costly = syllables.group, syllables.group.alphabet.costly_codes
        states = [0]
        for symbol in symbols:
            states.append(self._follow(states[-1], symbol))
        for code in codes:
            if code not in costly:
                carry = group.multiply(carry, group.letter(code))
                continue
            pending = [syllables.split(code)]
            # Invariant: the operator so far is `symbols`, which no rule rewrites, times `carry`,
            # times each pending symbol and free element, from the last. Each rewriting makes the
            # whole word shorter, or as long and earlier, so it ends.
            while pending:
                symbol, after = pending.pop()
                if symbol == NO_FACTOR:
                    carry = group.multiply(carry, after)
                    continue
                symbol, passed = syllables.through(carry, symbol)
                carry = group.multiply(passed, after)
                symbols.append(symbol)
                states.append(self._follow(states[-1], symbol))
                if rewriting := self._rival(symbols, states):
                    length, rival, spilled = rewriting
                    del symbols[-length:], states[-length:]
                    pending.append((NO_FACTOR, group.multiply(spilled, carry)))
                    pending += [(each, group.identity) for each in reversed(rival)]
                    carry = group.identity
        return Canonical(symbols, carry)

    def _follow(self, state: int, symbol: int) -> int:
        return state

    @abstractmethod
    def _rival(self, symbols: list[int], states: list[int]) -> tuple[int, list[int], int] | None:
        """An n, a v and a c such that the last n symbols are v · c, and v is shorter or earlier."""


class ByDifferences(Rewriter):
    """Gives a word that the acceptor accepts."""

    def __init__(self, acceptor: Acceptor) -> None:
        super().__init__(acceptor.differences.syllables)
        self._acceptor = acceptor

    def _follow(self, state: int, symbol: int) -> int:
        return self._acceptor.row(state)[symbol]

    def _rival(self, symbols: list[int], states: list[int]) -> tuple[int, list[int], int] | None:
        return self._acceptor.rival(symbols, states) if states[-1] == REJECTED else None


class ByRules(Rewriter):
    """Gives the canonical word of any word that is no longer than the longest rules."""

    def __init__(self, syllables: Syllables, rules: Sequence[Rules]) -> None:
        super().__init__(syllables)
        self._lengths = [length for length, each in enumerate(rules) if len(each.lefts)]
        self._rules = {
            tuple(left): (len(left), [symbol for symbol in right if symbol != NO_FACTOR], carry)
            for each in rules
            for left, right, carry in zip(*(column.tolist() for column in each), strict=True)
        }

    def _rival(self, symbols: list[int], states: list[int]) -> tuple[int, list[int], int] | None:
        endings = (tuple(symbols[-length:]) for length in self._lengths)
        return next(filter(None, map(self._rules.get, endings)), None)
