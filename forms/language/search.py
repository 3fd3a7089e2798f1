"""The words of a form, one T-count at a time, grouped by their canonical symbols.

This counts the operators of any form, and finds its collisions in order of T-count.
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from typing import Generic, Protocol, TypeVar

from ... import limits
from ...automata.explore import Budget, Watch
from ...automata.saturation import Route, joined
from ...automata.syllables import Letter
from ...errors import LimitError
from ..gates import Element
from .pieces import Pair, Pieces
from .tails import Coverage, equal_words

_Stack = tuple[int, ...]


class Step(Protocol):
    @property
    def target(self) -> int: ...


Own = TypeVar("Own", bound=Step)

_WORD_WORK = 30
"""Steps for a syllable that is read, and a stack that is copied and hashed."""

_SYMBOLS_A_STEP = 4
"""Copying and hashing a stack runs in C, so it takes this many symbols to make a step."""


class Search(Generic[Own]):
    """`push` multiplies symbols and a carry by one of the steps `leaving` a state.

    It changes the symbols, and returns the new carry.
    """

    def __init__(
        self,
        pieces: Pieces,
        leaving: Callable[[int], Sequence[Own]],
        push: Callable[[list[int], Element, Own], Element],
        watch: Watch | None = None,
    ) -> None:
        self._leaving = leaving
        self._push = push
        self.t_count = 0
        self._pieces = pieces
        self._budget = Budget(limits.MACHINE_WORK, watch)
        self._work = 0
        self._frontier: dict[tuple[_Stack, Pair], list[Route]] = {((), pieces.start): [()]}
        self._by_stack: defaultdict[_Stack, list[tuple[Pair, Route]]] = defaultdict(list)
        self._by_stack[()].append((pieces.start, ()))

    @property
    def exhausted(self) -> bool:
        return not self._frontier

    @property
    def latest(self) -> Iterator[tuple[_Stack, Pair, Route]]:
        """A stem of the present T-count for each place that those reach."""
        return ((stack, pair, paths[0]) for (stack, pair), paths in self._frontier.items())

    def coverage(self, stack: _Stack) -> Coverage:
        """The free elements that follow these symbols in the operators so far."""
        return Coverage(self._pieces, [(pair, 1) for pair, _ in self._by_stack.get(stack, ())])

    def count_operators(self, t_count: int, exactly: bool) -> int:
        """The operators of the words of T-count at most, or exactly, `t_count`."""
        try:
            while self.t_count < t_count and not self.exhausted:
                self.deepen()
        except LimitError as error:
            raise LimitError(
                f"the form is not T-optimal, so its operators are counted one by one, which works "
                f"up to T-count {self.t_count}. "
                f"Ask for no more, since {str(error).partition('. ')[0]}."
            ) from None
        return self._operators(exactly)

    def deepen(self) -> None:
        """Take in the next T-count. Two paths to one place are enough to keep."""
        pieces = self._pieces
        following: defaultdict[tuple[_Stack, Pair], list[Route]] = defaultdict(list)
        for (before, (state, carry)), paths in self._frontier.items():
            self._budget.spend(steps := self._work_from(before, state))
            self._work += steps
            for syllable in self._leaving(state):
                stack = list(before)
                after = self._push(stack, carry, syllable)
                kept = following[tuple(stack), (syllable.target, pieces.reduce(after))]
                kept += [joined(path, (syllable,)) for path in paths][: 2 - len(kept)]
        for (symbols, pair), paths in following.items():
            self._by_stack[symbols] += [(pair, path) for path in paths]
        self._frontier = following
        self.t_count += 1

    def find_two_words(
        self, below: int | None = None, most_work: float = math.inf
    ) -> list[Sequence[Letter]] | None:
        """Go on to the first collision, short of the T-count `below`, and within the work allowed.

        After None, there is no collision up to `t_count`.
        """
        for t_count in self.levels(most_work):
            if words := self._two_words():
                return words
            if below is not None and t_count + 1 >= below:
                break
        return None

    def levels(self, most_work: float, past_the_end: bool = False) -> Iterator[int]:
        """The present T-count, and each later one that the work allows as it is taken in."""
        most_work = min(most_work, limits.MACHINE_WORK.most)
        while True:
            yield self.t_count
            ahead = sum(self._work_from(stack, state) for stack, (state, _) in self._frontier)
            if (self.exhausted and not past_the_end) or self._work + ahead > most_work:
                return
            self.deepen()

    def _work_from(self, stack: _Stack, state: int) -> int:
        each = _WORD_WORK + len(stack) // _SYMBOLS_A_STEP
        return each * len(self._leaving(state))

    def _two_words(self) -> list[Sequence[Letter]] | None:
        """Two words for one operator, the later of the present T-count."""
        stacks = dict.fromkeys(stack for stack, _ in self._frontier)
        return next(
            filter(None, (equal_words(self._pieces, self._by_stack[x]) for x in stacks)), None
        )

    def _operators(self, exactly: bool) -> int:
        """How many operators the words so far denote, or those of the present T-count."""
        reached = defaultdict(set)
        earlier = (
            (stack, pair) for stack, members in self._by_stack.items() for pair, _ in members
        )
        for stack, pair in self._frontier if exactly else earlier:
            reached[stack].add((pair, 1))
        return sum(Coverage(self._pieces, members).size for members in reached.values())
