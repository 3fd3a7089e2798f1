"""What a form's words denote, by running its DFA with the carry."""

from __future__ import annotations

from ...automata import Series
from ...automata.explore import Watch
from ..gates.structure import Decision, Meaning, Uniqueness
from .carry.distinct import count_operators, operator_series
from .carry.merges import shortest_wasteful_word
from .carry.normalizer import Normalizer


class TreeMeaning(Normalizer, Meaning):
    @property
    def is_reduced(self) -> bool:
        return shortest_wasteful_word(self.machine(False)) is None

    def count_operators(self, t_count: int, exactly: bool, up_to_phase: bool) -> int:
        return count_operators(self.machine(up_to_phase), t_count, exactly)

    def operator_series(self, up_to_phase: bool) -> Series:
        return operator_series(self.machine(up_to_phase))

    def decide(self, uniqueness: Uniqueness, watch: Watch | None) -> Decision:
        from .deciding.judge import decide

        return decide(self, uniqueness, watch)
