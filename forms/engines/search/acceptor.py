"""The DFA that rejects a word once some part of it has an earlier rival: a subset construction.

Every rejection rests on a true identity. So whichever differences it is given, it accepts the
canonical word of every operator, and perhaps others.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import NamedTuple, TypeAlias

from ....automata.explore import explore
from ....automata.minimize import minimize
from ....limits import Limit
from .differences import IDENTITY, PAUSE, Differences

REJECTED = -1

Rows: TypeAlias = tuple[tuple[tuple[int, int], ...], ...]
"""For each state of a DFA that accepts everywhere, its symbols with their targets."""


class Rivals(NamedTuple):
    """Two sets of differences, as bits. A rival may have started at any syllable."""

    ahead: int
    """Those that come earlier or are shorter."""
    behind: int
    """Those that come later, but may yet come out shorter."""


class Acceptor:
    """Its states are numbered as they are met. State 0 is the start."""

    def __init__(self, differences: Differences) -> None:
        self.differences = differences
        self._size, self._width = len(differences.syllables), len(differences)
        # One integer holds a set of targets for every symbol, side by side.
        self._steps, self._pauses = [0] * self._width, [0] * self._width
        self._starts_ahead = self._starts_behind = 0
        for source, rival, read, target in self._moves():
            bit = 1 << read * self._width + target
            if source != IDENTITY:
                (self._pauses if rival == PAUSE else self._steps)[source] |= bit
            elif rival < read:
                self._starts_ahead |= bit
            elif rival > read:
                self._starts_behind |= bit
        self._states = [Rivals(0, 0)]
        self._numbers = {self._states[0]: 0}
        self._rows: dict[int, list[int]] = {}

    def row(self, state: int) -> list[int]:
        """The next state for each symbol, or `REJECTED`."""
        if state not in self._rows:
            self._rows[state] = list(self._find_row(self._states[state]))
        return self._rows[state]

    def accepts(self, word: Iterable[int]) -> bool:
        state = 0
        return all((state := self.row(state)[symbol]) != REJECTED for symbol in word)

    def minimal(self, limit: Limit) -> Rows:
        def moves(state: int) -> list[tuple[str, int]]:
            return [(chr(s), to) for s, to in enumerate(self.row(state)) if to != REJECTED]

        found = explore(0, moves, limit).edges
        rows, _ = minimize(found, set(range(len(found))))
        return tuple(tuple((ord(symbol), to) for symbol, to in row) for row in rows)

    def rival(self, symbols: list[int], states: list[int]) -> tuple[int, list[int], int]:
        """For a word whose last symbol is rejected: n, v and c with its last n symbols = v · c.

        `states[i]` is the state before `symbols[i]`.
        """
        syllables = self.differences.syllables
        group, path = syllables.group, self._trace_back(symbols, states)
        word, frame = [], group.identity
        # Invariant: (the symbols so far)⁻¹ · word = (the present difference) · frame.
        for rival, carry in path:
            if rival != PAUSE:
                symbol, passed = syllables.through(group.inverse(frame), rival)
                word.append(symbol)
                frame = group.inverse(passed)
            frame = group.multiply(carry, frame)
        return len(path), word, group.inverse(frame)

    def _trace_back(self, symbols: list[int], states: list[int]) -> list[tuple[int, int]]:
        """The rival and the carry of each move, on a way from the identity back to it."""
        path: list[tuple[int, int]] = []
        target, is_ahead = IDENTITY, True
        # Invariant: after the symbols up to `place`, `target` is among the rivals `is_ahead` names.
        for place in reversed(range(len(symbols))):
            read, (ahead, behind) = symbols[place], self._states[states[place]]
            for source, rival, carry in self._arrivals[read, target]:
                if source == IDENTITY:
                    if rival != read and (rival < read) == is_ahead:
                        return [(rival, carry), *reversed(path)]
                elif is_ahead and ahead >> source & 1:
                    break
                elif behind >> source & 1 and (rival == PAUSE) == is_ahead:
                    is_ahead = False
                    break
            else:
                raise AssertionError("every rival has come by some move")
            path.append((rival, carry))
            target = source
        raise AssertionError("every rival starts at some symbol")

    @cached_property
    def _arrivals(self) -> dict[tuple[int, int], list[tuple[int, int, int]]]:
        """The moves from the identity come first, so that a rival is as short as can be."""
        arrivals, carries = defaultdict(list), self.differences.carries.tolist()
        for (source, rival, read, target), carry in zip(self._moves(), carries, strict=True):
            arrivals[read, target].append((source, rival, carry))
        return arrivals

    def _moves(self) -> Iterator[tuple[int, int, int, int]]:
        return zip(*(column.tolist() for column in self.differences.moves), strict=True)

    def _find_row(self, rivals: Rivals) -> Iterator[int]:
        ahead, behind = self._starts_ahead, self._starts_behind
        for difference in _members(rivals.ahead):
            ahead |= self._steps[difference] | self._pauses[difference]
        for difference in _members(rivals.behind):
            ahead |= self._pauses[difference]
            behind |= self._steps[difference]
        everything, identity = (1 << self._width) - 1, 1 << IDENTITY
        for _ in range(self._size):
            if ahead & identity:
                yield REJECTED
            else:
                state = Rivals(ahead & everything, behind & everything & ~(ahead | identity))
                if state not in self._numbers:
                    self._numbers[state] = len(self._states)
                    self._states.append(state)
                yield self._numbers[state]
            ahead, behind = ahead >> self._width, behind >> self._width


def _members(bits: int) -> Iterator[int]:
    while bits:
        lowest = bits & -bits
        yield lowest.bit_length() - 1
        bits ^= lowest
