"""A short word for an operator: by the proof of its form, or else by meeting in the middle."""

from __future__ import annotations

from ....rings import ExactMatrix
from ...gates import seam
from ...gates.seam import Canonical, Shortest
from .building import has_every_phase
from .canonical_words import CanonicalWords
from .meeting import meet, reach


class SearchFinder(seam.Finder):
    def __init__(self, words: CanonicalWords) -> None:
        self._words, self._gate_set = words, words.gate_set
        self._last_met = b""
        """The stem that was last found for a matrix, so that it need not be sought again."""

    def peel(self, matrix: ExactMatrix) -> tuple[bytes, ExactMatrix]:
        gate_set, words = self._gate_set, self._words
        if words.automaton and (proof := words.automaton.proof):
            return proof.peel(gate_set, matrix)
        symbols = meet(words.ball, matrix)
        codes = words.spelling.spell(Canonical(symbols or [], gate_set.free.identity))
        self._last_met = codes.rstrip(gate_set.alphabet.free_codes)
        return codes, gate_set.matrices.product(codes).dagger() @ matrix

    def shortest(self, codes: bytes) -> Shortest:
        gate_set, t_count = self._gate_set, self._gate_set.alphabet.t_count
        reduced = gate_set.rewriter.reduce(codes)
        was_met = reduced.rstrip(gate_set.alphabet.free_codes) == self._last_met
        if t_count(reduced) <= self._words.reach or was_met:
            return Shortest(reduced, t_count(reduced))
        if (found := gate_set.decompose(gate_set.matrices.product(reduced))) is None:
            return Shortest(reduced, min(t_count(reduced), reach(self._words.ball) + 1))
        phase = b"" if gate_set.up_to_phase else gate_set.spell_scalar(found.scalar)
        word = reduced if phase is None else gate_set.rewriter.reduce(found.codes + phase)
        return Shortest(word, t_count(found.codes))

    def cheapest(self, costs: seam.Costs, shortest: bool = False) -> seam.Cheapest:
        from ...language.respelling import respelling_for

        return respelling_for(self._gate_set, costs, shortest)

    @property
    def doubt(self) -> str:
        status, reason, *_ = self._words.uniqueness
        if status == "proved":
            return ""
        return f"{reason}, and meeting in the middle reaches only T-count {reach(self._words.ball)}"

    @property
    def knows_every_phase(self) -> bool:
        self._words.syllables.require_known_phases()
        return has_every_phase(self._gate_set.parts) or self._gate_set.forms.is_proved
