"""Deciding whether a form is complete, unique and T-optimal, for all T-counts at once.

Words with one canonical word are equal in any gate set. That words with two canonical words differ
is the gate set's *foundation*, and an answer that needs it is only as sure as it is.
"""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace

from ... import limits
from ...errors import LimitError
from ...progress import Progress
from ..canonical.reduction import canonical_power
from ..language.compiled import Language
from ..words import Word
from ..words.word import unpack
from .uniqueness import Foundation, foundation_of
from .verdicts import Basis, Verdict, Verdicts
from .witnesses import Finding, Witnesses

_BY_MATRICES = "the witness can be confirmed with matrices"


def check(language: Language, name: str, certify: bool, progress: Progress | None) -> Verdicts:
    judge = _Judge(language, *_foundation(language, certify, progress))
    meter = _Meter(progress)
    exact, loose = (Witnesses(language, up_to_phase, meter.add) for up_to_phase in (False, True))
    any_phase = language.machine(False).tails_absorb_phase

    if language.ends_in_each_phase:
        # The phase then changes no answer, and without it the searches are several times smaller.
        missing_in_any_phase, loose_collision = loose.missing_operator(), loose.collision()
        missing = exact.missing_operator() if missing_in_any_phase != Finding() else Finding()
        collision = exact.collision() if loose_collision != Finding() else Finding()
    else:
        missing, collision = exact.missing_operator(), exact.collision()
        # Where every tail can supply any phase, the phase makes no difference to these searches.
        is_settled = missing == Finding() or any_phase
        missing_in_any_phase = missing if is_settled else loose.missing_operator()
        loose_collision = collision if collision == Finding() and any_phase else loose.collision()

    unique_up_to_phase = judge.unique("unique_up_to_phase", loose_collision)
    since = 0 if unique_up_to_phase.answer else None
    if unique_up_to_phase.answer is False and judge.is_proved:
        since = loose.collisions_end()
    details = (
        judge.complete("complete", missing),
        judge.unique("unique", collision),
        judge.t_optimal(exact.waste()),
        unique_up_to_phase,
    )
    further = (judge.complete("complete_up_to_phase", missing_in_any_phase),)
    meter.finish()
    return Verdicts(name, details, since, further, judge.relation)


def _foundation(
    language: Language, certify: bool, progress: Progress | None
) -> tuple[Foundation, Basis]:
    gate_set = language.gate_set
    if not certify or gate_set.amalgam.is_listed:
        return foundation_of(gate_set), "decision"
    from . import certificate

    outcome = certificate.certify(gate_set.dimension, progress=progress)
    if outcome.unique:
        reason = f"the certificate for {outcome.prime} proves canonical words unique"
        return Foundation("proved", reason), "certificate"
    reason = f"the certificate for {outcome.prime} failed, against the theorem: {outcome.failure}"
    return Foundation("assumed", reason), "certificate"


class _Judge:
    """Turns what was found about canonical words into verdicts on operators."""

    def __init__(self, language: Language, foundation: Foundation, basis: Basis) -> None:
        self._language = language
        self._foundation = foundation
        self._basis = basis
        self.is_proved = foundation.status == "proved"
        self.relation = foundation.relation

    def complete(self, question: str, missing: Finding) -> Verdict:
        if missing.stopped:
            return _stopped(question, missing, "every operator up to T-count {} has a word")
        if missing.witness:
            reason = "no word reduces to this canonical word"
            return self._founded(question, False, reason, missing.witness)
        return Verdict(question, True, "decision", "some word reduces to each canonical word")

    def unique(self, question: str, collision: Finding) -> Verdict:
        if collision.witness:
            return self._confirmed(question, collision)
        if self.relation:
            words = [self._word_for(side, question != "unique") for side in self.relation]
            if None not in words:
                return self._confirmed(question, Finding(tuple(w for w in words if w is not None)))
        if collision.stopped:
            clear = "no two words up to T-count {} reduce to one canonical word"
            return _stopped(question, collision, clear)
        return self._founded(question, True, "no two words reduce to one canonical word")

    def t_optimal(self, waste: Finding) -> Verdict:
        if waste.witness:
            return self._confirmed("t_optimal", waste)
        if self.relation:
            # The quotient is the identity, though it has a costly gate.
            first, second = self.relation
            gate_set = self._language.gate_set
            quotient = unpack(first).codes + gate_set.alphabet.invert(unpack(second).codes)
            trivial = Word(gate_set, canonical_power(gate_set, quotient, 1)), Word(gate_set, b"")
            for longer, shorter in ((first, second), (second, first), trivial):
                word = self._word_for(longer, up_to_phase=False)
                if word is not None and word.t_count > shorter.t_count:
                    return self._confirmed("t_optimal", Finding((word, shorter)))
        return self._founded("t_optimal", True, "no word has two costly gates that merge")

    def _confirmed(self, question: str, found: Finding) -> Verdict:
        reason, bound = _BY_MATRICES, found.clear_to if self.is_proved else None
        if bound is not None:
            reason += f"; a shorter one may exist, but none up to T-count {bound}"
        is_least = self.is_proved and bound is None
        return Verdict(question, False, "decision", reason, found.witness, bound, is_least)

    def _founded(
        self, question: str, answer: bool, reason: str, witness: tuple[Word, ...] = ()
    ) -> Verdict:
        """An answer that holds if canonical words are unique."""
        verdict = Verdict(
            question, answer, self._basis, f"{reason}, and {self._foundation.reason}", witness
        )
        if self.is_proved:
            return verdict
        if answer and not any(self._language.automaton.rows):
            return Verdict(question, answer, "decision", "the form has no costly gate")
        if self.relation:
            opening = "some canonical word has no word that reduces to it" if witness else reason
            reason = f"{opening}, but canonical words are not unique"
            return Verdict(question, None, "bounded search", reason)
        return replace(verdict, answer=None, basis="assumption", assumed=answer, is_least=False)

    def _word_for(self, operator: Word, up_to_phase: bool) -> Word | None:
        with suppress(LimitError):
            codes = self._language.any_word(unpack(operator).codes, up_to_phase)
            return None if codes is None else Word(self._language.gate_set, codes)
        return None


def _stopped(question: str, finding: Finding, clear: str) -> Verdict:
    reason = f"{finding.stopped}"
    if finding.clear_to is not None:
        reason = f"{clear.format(finding.clear_to)}, and to go on, {reason}"
    return Verdict(question, None, "bounded search", reason, bound=finding.clear_to)


class _Meter:
    """Reports steps of work. Their number is not known ahead, so the total is the next limit."""

    _STRIDE = 100_000

    def __init__(self, progress: Progress | None) -> None:
        self._progress = progress
        self._done = 0
        self._total = 0

    def add(self, steps: int) -> None:
        before, self._done = self._done, self._done + steps
        if self._progress and before // self._STRIDE != self._done // self._STRIDE:
            limit = limits.SATURATION_WORK.most
            self._total = (self._done // limit + 1) * limit
            self._progress(self._done, self._total)

    def finish(self) -> None:
        if self._progress:
            total = self._total or self._STRIDE
            self._progress(total, total)
