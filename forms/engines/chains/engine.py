"""The seam's `Levels`. Each job imports what it needs, so that other commands wait for none."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING

from ....automata import DFA
from ...gates import GateSet, seam

if TYPE_CHECKING:
    from .recovering import Recovered


class ChainLevels(seam.Levels):
    def __init__(self, gate_set: GateSet) -> None:
        self._gate_set = gate_set

    def form(self) -> seam.Written:
        from .deriving import chain_form

        return chain_form(self._gate_set)

    def weights(self, dfa: DFA) -> dict[str, int]:
        from .weighing import letter_levels

        return letter_levels(self._gate_set, dfa)

    def lattices(self, dfa: DFA, syllables: seam.Syllables) -> Sequence[seam.StateLattice | None]:
        found = _recovered(self._gate_set, dfa, syllables)
        return found.marks if found else ()


def deciding(
    gate_set: GateSet, otherwise: Callable[[DFA, seam.Syllables], seam.Meaning]
) -> Callable[[DFA, seam.Syllables], seam.Meaning]:
    """By its lattices for a form whose words are chains, or nearly all are."""

    def decide(dfa: DFA, syllables: seam.Syllables) -> seam.Meaning:
        if (found := _recovered(gate_set, dfa, syllables)) is None:
            return otherwise(dfa, syllables)
        from .meaning import ChainMeaning

        return ChainMeaning(found)

    return decide


def _recovered(gate_set: GateSet, dfa: DFA, syllables: seam.Syllables) -> Recovered | None:
    if not syllables:
        return None
    from .recovering import recovered

    return recovered(gate_set, dfa, syllables)
