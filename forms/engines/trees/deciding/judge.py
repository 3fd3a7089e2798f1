"""Deciding whether a form is complete, unique and T-optimal, for all T-counts at once.

Words with one canonical word are equal in any gate set. That words with two canonical words differ
is proved for every tree. Only if a certificate of that fails is an answer that needs it withheld.
"""

from __future__ import annotations

from .....automata.explore import Watch
from ....gates.alphabet import Parsed
from ....gates.seam import BY_MATRICES, Answer, Decision, Uniqueness
from ..carry.normalizer import Normalizer
from .witnesses import Finding, Witnesses


def decide(form: Normalizer, uniqueness: Uniqueness, watch: Watch | None) -> Decision:
    judge = _Judge(uniqueness, form.language.gate_set.notation.count_noun)
    exact, loose = (Witnesses(form, up_to_phase, watch) for up_to_phase in (False, True))
    any_phase = form.machine(False).tails_absorb_phase

    if form.language.ends_in_each_phase:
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

    unique_up_to_phase = judge.unique(loose_collision)
    since = 0 if unique_up_to_phase.answer else None
    if unique_up_to_phase.answer is False and judge.is_proved:
        since = loose.collisions_end()
    return Decision(
        judge.complete(missing),
        judge.unique(collision),
        judge.t_optimal(exact.waste()),
        unique_up_to_phase,
        judge.complete(missing_in_any_phase),
        since,
    )


class _Judge:
    """Turns what was found about canonical words into verdicts on operators."""

    def __init__(self, uniqueness: Uniqueness, unit: str) -> None:
        self._uniqueness, self._unit = uniqueness, unit
        self.is_proved = uniqueness.status == "proved"

    def complete(self, missing: Finding) -> Answer:
        if missing.stopped:
            return _stopped(missing, "every operator up to {} has a word", self._unit)
        if missing.witness:
            reason = "no word reduces to this canonical word"
            return self._founded(False, reason, missing.witness)
        return Answer(True, "decision", "some word reduces to each canonical word")

    def unique(self, collision: Finding) -> Answer:
        if collision.witness:
            return self._confirmed(collision)
        if collision.stopped:
            clear = "no two words up to {} reduce to one canonical word"
            return _stopped(collision, clear, self._unit)
        return self._founded(True, "no two words reduce to one canonical word")

    def t_optimal(self, waste: Finding) -> Answer:
        if waste.witness:
            return self._confirmed(waste)
        return self._founded(True, "no word has two costly gates that merge")

    def _confirmed(self, found: Finding) -> Answer:
        reason, bound = BY_MATRICES, found.clear_to if self.is_proved else None
        if bound is not None:
            reason += f"; a shorter one may exist, but none up to {self._unit} {bound}"
        is_least = self.is_proved and bound is None
        return Answer(False, "decision", reason, found.witness, bound, is_least)

    def _founded(self, answer: bool, reason: str, witness: tuple[Parsed, ...] = ()) -> Answer:
        """An answer that holds if canonical words are unique."""
        _, proof, basis, _ = self._uniqueness
        verdict = Answer(answer, basis, f"{reason}, and {proof}", witness)
        if self.is_proved:
            return verdict
        return verdict._replace(answer=None, basis="assumption", assumed=answer, is_least=False)


def _stopped(finding: Finding, clear: str, unit: str) -> Answer:
    reason = f"{finding.stopped}"
    if finding.clear_to is not None:
        reach = f"{unit} {finding.clear_to}"
        reason = f"{clear.format(reach)}, and to go on, {reason}"
    return Answer(None, "bounded search", reason, bound=finding.clear_to)
