"""The words of a form, one T-count at a time, grouped by the stack that they leave.

This counts the operators of a form with merges, and finds its collisions in order of T-count.
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Sequence
from itertools import islice

from .... import limits
from ....automata.explore import Budget, Watch
from ....automata.syllables import Letter
from ...language.pieces import Pair
from ...language.tails import Coverage, closings
from ..canonical.stack import append
from . import step_costs as work
from .machine import CarryMachine
from .paths import Path, extend, letters_of

_Stack = tuple[int, ...]


class Search:
    def __init__(self, machine: CarryMachine, watch: Watch | None = None) -> None:
        self.t_count = 0
        self._machine = machine
        self._budget = Budget(limits.MACHINE_WORK, watch)
        self._work = 0
        self._frontier: dict[tuple[_Stack, Pair], list[Path]] = {((), machine.start): [None]}
        self._by_stack: defaultdict[_Stack, list[tuple[Pair, Path]]] = defaultdict(list)
        self._by_stack[()].append((machine.start, None))

    @property
    def exhausted(self) -> bool:
        return not self._frontier

    def deepen(self) -> None:
        """Take in the next T-count. Two paths to one place are enough to keep."""
        machine = self._machine
        following: defaultdict[tuple[_Stack, Pair], list[Path]] = defaultdict(list)
        for (before, (state, carry)), paths in self._frontier.items():
            self._budget.spend(steps := self._work_from(before, state))
            self._work += steps
            for syllable in machine.syllables(state):
                stack = list(before)
                after = append(machine.group, stack, carry, syllable.action)
                kept = following[tuple(stack), (syllable.target, machine.reduce(after))]
                kept += [extend(path, syllable) for path in paths][: 2 - len(kept)]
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
        most_work = min(most_work, limits.MACHINE_WORK.most)
        while not (words := self._two_words()):
            ahead = sum(self._work_from(stack, state) for stack, (state, _) in self._frontier)
            is_last = below is not None and self.t_count + 1 >= below
            if self.exhausted or is_last or self._work + ahead > most_work:
                return None
            self.deepen()
        return words

    def _work_from(self, stack: _Stack, state: int) -> int:
        each = work.SEARCHED_WORD + len(stack) // work.SYMBOLS_A_STEP
        return each * len(self._machine.syllables(state))

    def _two_words(self) -> list[Sequence[Letter]] | None:
        """Two words for one operator, the later of the present T-count."""
        machine = self._machine
        for stack in dict.fromkeys(stack for stack, _ in self._frontier):
            members = self._by_stack[stack]
            for target in Coverage(machine, [(pair, 1) for pair, _ in members]).repeated():
                words = (
                    [*letters_of(path), *tail]
                    for pair, path in members
                    for tail in closings(machine, pair, target)
                )
                return [machine.oriented(letters) for letters in islice(words, 2)]
        return None

    def operators(self, exactly: bool) -> int:
        """How many operators the words so far denote, or those of the present T-count."""
        reached = defaultdict(set)
        earlier = (
            (stack, pair) for stack, members in self._by_stack.items() for pair, _ in members
        )
        for stack, pair in self._frontier if exactly else earlier:
            reached[stack].add((pair, 1))
        return sum(Coverage(self._machine, members).size for members in reached.values())
