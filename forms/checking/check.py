"""The verdicts on a form, from what its gate set's engine decides."""

from __future__ import annotations

from ... import limits
from ...automata.series import have_equal_terms
from ...progress import Progress
from ..gates import GateSet
from ..gates.seam import Answer, Uniqueness
from ..language.compiled import BY_T, Language
from ..words import Word
from .verdicts import TITLES, Verdict, Verdicts

_STRIDE = 100_000


def check(language: Language, name: str, certify: bool, progress: Progress | None) -> Verdicts:
    gate_set = language.gate_set
    if certify and has_certificate(gate_set):
        uniqueness = _by_certificate(gate_set, progress)
    else:
        uniqueness = gate_set.forms.uniqueness
    meter = _Meter(progress := progress or (lambda done, total: None))
    decision = language.meaning.decide(uniqueness, meter.add)
    progress(meter.total, meter.total)
    shown = decision.unique.witness
    if len(set(shown)) < len(shown) or (decision.unique.answer and _spells_alike(language)):
        reason = "two of its words have the same gates, in other syllables"
        twice = Answer(False, "decision", reason, is_least=False)
        decision = decision._replace(
            unique=twice, unique_up_to_phase=twice, unique_up_to_phase_from=None
        )

    def verdict(question: str) -> Verdict:
        found = getattr(decision, question)
        witness = tuple(Word(gate_set, *parsed) for parsed in found.witness)
        return Verdict(question, **found._asdict() | {"witness": witness})

    *details, last = map(verdict, TITLES)
    return Verdicts(name, tuple(details), decision.unique_up_to_phase_from, (last,))


def has_certificate(gate_set: GateSet) -> bool:
    return gate_set.has_papers and gate_set.papers.has_certificate


def _spells_alike(language: Language) -> bool:
    if not language.syllables or language.meaning.sees_syllables:
        return False
    return not have_equal_terms(language.series(BY_T, False), language.in_gates.series(BY_T, False))


def _by_certificate(gate_set: GateSet, progress: Progress | None) -> Uniqueness:
    from .certificate import certify

    outcome = certify(gate_set.dimension, progress=progress)
    if outcome.unique:
        reason = f"the certificate for {outcome.prime} proves canonical words unique"
        return Uniqueness("proved", reason, basis="certificate")
    reason = f"the certificate for {outcome.prime} failed, against the theorem: {outcome.failure}"
    return Uniqueness("assumed", reason, basis="certificate")


class _Meter:
    """Reports steps of work. Their number is not known ahead, so the total is the next limit."""

    def __init__(self, progress: Progress) -> None:
        self._progress, self._done, self.total = progress, 0, _STRIDE

    def add(self, steps: int) -> None:
        before, self._done = self._done, self._done + steps
        if before // _STRIDE != self._done // _STRIDE:
            limit = limits.SATURATION_WORK.most
            self.total = (self._done // limit + 1) * limit
            self._progress(self._done, self.total)
