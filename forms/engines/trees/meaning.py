"""What a form's words denote, by running its DFA with the carry."""

from __future__ import annotations

from contextlib import suppress

from ....automata import Series
from ....automata.explore import Watch
from ....automata.series import count_in
from ....errors import InputError, LimitError
from ...gates.alphabet import Parsed
from ...gates.seam import Decision, Meaning, Uniqueness
from .canonical.stack import all_symbols
from .carry.machine import CarryMachine
from .carry.merges import shortest_wasteful_word
from .carry.normalizer import Normalizer
from .carry.outputs import Gaps, Outputs
from .deciding.judge import decide
from .deciding.witnesses import Witnesses


class TreeMeaning(Normalizer, Meaning):
    @property
    def is_reduced(self) -> bool:
        return shortest_wasteful_word(self.machine(False)) is None

    def count_operators(self, t_count: int, exactly: bool, up_to_phase: bool) -> int:
        machine = self.machine(up_to_phase)
        if shortest_wasteful_word(machine) is not None:
            return machine.search().count_operators(t_count, exactly)
        return count_in(_series(machine, t_count), t_count, exactly)

    def operator_series(self, up_to_phase: bool) -> Series:
        machine = self.machine(up_to_phase)
        if shortest_wasteful_word(machine) is not None:
            raise InputError(
                "only a T-optimal form has a formula for its operators. "
                "Ask for single counts instead."
            )
        return _series(machine, None)

    def two_words(self, up_to_phase: bool, watch: Watch | None) -> tuple[Parsed, ...]:
        found = Witnesses(self, up_to_phase, watch).collision()
        if found.stopped:
            raise LimitError(found.stopped)
        return found.witness

    def decide(self, uniqueness: Uniqueness, watch: Watch | None) -> Decision:
        return decide(self, uniqueness, watch)


def _series(machine: CarryMachine, t_count: int | None) -> Series:
    """The operators of a T-optimal form, however many words each has."""
    with suppress(LimitError):
        if Gaps(machine).first() is None:
            # Complete, so there is one operator for each canonical word.
            rows = [{1: len(all_symbols(machine.group, first))} for first in (True, False)]
            return Series(rows, [machine.group.order // machine.stride] * len(rows))
    return Outputs(machine, cap=1).series(t_count)
