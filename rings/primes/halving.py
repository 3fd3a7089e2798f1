"""Taking factors off long numbers in nearly linear time, where a few low digits name the next one.

The next n factors then depend on only O(n) low digits. So, as in a fast GCD, each call cuts the
numbers to a part of their digits, peels those, and updates its own longer numbers once.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterator
from typing import Generic, TypeVar

State = TypeVar("State")
Run = TypeVar("Run")

_PARTS = 4
FAN_OUT = 24
"""Numbers of up to so many leaves are updated after each."""


class Halving(ABC, Generic[State, Run]):
    """A `State` holds the numbers. A `Run` is one step or more, which can be applied at once."""

    leaf: int
    """The digits that `take` is given. They must be enough for any one step."""

    @abstractmethod
    def cut(self, state: State, digits: int) -> State:
        """So many of its low digits."""

    @abstractmethod
    def take(self, state: State) -> Run | None:
        """The steps that `leaf` digits decide, or None if the state has no step."""

    @abstractmethod
    def apply(self, state: State, run: Run) -> tuple[State, int]:
        """The state after the steps, and how many digits they used up."""

    @abstractmethod
    def join(self, runs: list[Run]) -> Run:
        """One after another."""

    def run(self, state: State, digits: int) -> Run | None:
        """The steps that so many digits decide, at least a leaf's. None if there is no step."""
        state = self.cut(state, digits)
        if digits <= self.leaf:
            return self.take(state)
        runs = list(self.runs(state, digits))
        return self.join(runs) if runs else None

    def runs(self, state: State, digits: int) -> Iterator[Run]:
        """The same in parts, until no step is left or fewer digits than a leaf's."""
        part = self.part_of(digits)
        # Invariant: `state` is the given one after the runs so far, and is right to `digits`.
        while digits >= self.leaf and (run := self.run(state, min(part, digits))) is not None:
            yield run
            state, used = self.apply(state, run)
            digits -= used

    def part_of(self, digits: int) -> int:
        """How many digits to peel between two updates of numbers this long."""
        return self.leaf if digits <= FAN_OUT * self.leaf else digits // _PARTS
