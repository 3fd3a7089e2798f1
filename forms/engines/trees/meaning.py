"""What a form's words denote, by running its DFA with the carry."""

from __future__ import annotations

from ....automata import Series
from ....automata.explore import Watch
from ....errors import LimitError
from ...gates.alphabet import Parsed
from ...gates.seam import Decision, Meaning, Uniqueness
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

    def two_words(self, up_to_phase: bool, watch: Watch | None) -> tuple[Parsed, ...]:
        from .deciding.witnesses import Witnesses

        found = Witnesses(self, up_to_phase, watch).collision()
        if found.stopped:
            raise LimitError(found.stopped)
        return found.witness

    def decide(self, uniqueness: Uniqueness, watch: Watch | None) -> Decision:
        from .deciding.judge import decide

        return decide(self, uniqueness, watch)
