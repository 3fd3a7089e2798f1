"""A short word for an operator: by the proof of a form, meeting in the middle, or descent."""

from __future__ import annotations

from functools import cached_property

from .... import limits
from ....rings import ExactMatrix
from ...gates import seam
from ...gates.seam import Canonical, Shortest
from .building import has_every_phase
from .canonical_words import CanonicalWords
from .descent import Descent
from .meeting import can_go_further, meet, meet_one_further, reach, reach_at_most


class SearchFinder(seam.Finder):
    def __init__(self, words: CanonicalWords) -> None:
        self._words, self._gate_set = words, words.gate_set
        self._last = Shortest(b"", 0)
        """The stem that was last found, so that it need not be sought again, with its bound."""

    def peel(self, matrix: ExactMatrix, is_quick: bool = False) -> tuple[bytes, ExactMatrix]:
        if (automaton := self._words.automaton) and automaton.proof:
            return automaton.proof.peel(self._gate_set, matrix)
        found, rest = self._peel(matrix, is_quick)
        return found.codes, rest

    def shortest(self, codes: bytes) -> Shortest:
        gate_set, last = self._gate_set, self._last
        reduced = gate_set.rewriter.reduce(codes)
        if (t_count := gate_set.alphabet.t_count(reduced)) <= self._words.reach:
            return Shortest(reduced, t_count)
        if reduced.rstrip(gate_set.alphabet.free_codes) == last.codes:
            return Shortest(reduced, last.least)
        found, rest = self._peel(gate_set.matrices.product(reduced))
        if (element := gate_set.free_element(rest)) is not None:
            reduced = gate_set.rewriter.reduce(found.codes + gate_set.word_of(element))
        return Shortest(reduced, found.least)

    def cheapest(self, costs: seam.Costs, shortest: bool = False) -> seam.Cheapest:
        from ...language.respelling import respelling_for

        return respelling_for(self._gate_set, costs, shortest)

    @property
    def doubt(self) -> str:
        status, reason, *_ = self._words.uniqueness
        if status == "proved":
            return ""
        return f"{reason}, it is too far for meeting in the middle, and descent stalled"

    @property
    def knows_every_phase(self) -> bool:
        self._words.syllables.require_known_phases()
        return has_every_phase(self._gate_set.parts) or self._gate_set.forms.is_proved

    @cached_property
    def _descent(self) -> Descent:
        return Descent(self._gate_set, self._words.syllables)

    def _peel(self, matrix: ExactMatrix, is_quick: bool = False) -> tuple[Shortest, ExactMatrix]:
        gate_set = self._gate_set
        symbols, least = self._seek(matrix, is_quick)
        spelled = self._words.spelling.spell(Canonical(symbols, gate_set.free.identity))
        stem = gate_set.rewriter.reduce(spelled).rstrip(gate_set.alphabet.free_codes)
        found, rest = Shortest(stem, least), gate_set.matrices.product(stem).dagger() @ matrix
        if not is_quick and gate_set.as_free(rest):
            self._last = found
        return found, rest

    def _seek(self, matrix: ExactMatrix, is_quick: bool) -> tuple[list[int], int]:
        """Symbols for the caller to confirm, and a bound below their number. The coset decides."""
        ball, most = self._words.ball, limits.SEARCHED_FOR_A_WORD.most
        # The ball is that large already, and descent takes a moment to prepare.
        if (near := meet(ball, matrix, limits.SEARCHED_FOR_A_FORM.most)) is not None:
            return near, len(near)
        if (least := self._descent.at_least(matrix)) is None:
            return [], 0
        if not is_quick and least <= reach_at_most(ball, self._words.radius):
            if (met := meet(ball, matrix, most)) is not None:
                return met, len(met)
            least = max(least, reach(ball) + 1)
            if least == reach(ball) + 1 and can_go_further(ball):
                if (met := meet_one_further(ball, matrix)) is not None:
                    return met, least
                least += 1
        symbols, rest = self._descent.descend(matrix)
        if symbols and not (is_quick or self._gate_set.as_free(rest)):
            symbols += meet(ball, rest, most) or []
        return symbols, least
