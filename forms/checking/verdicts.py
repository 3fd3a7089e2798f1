"""The result of checking a form."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from ...text.table import Table, Tabular
from ..gates.seam import Basis
from ..library.migration import verdict_fields, verdicts_fields
from ..words import Order, Word

QUESTIONS = ("complete", "unique", "t_optimal")
ANSWERS = {True: "yes", False: "no", None: "undecided"}
TITLES = {
    "complete": "complete",
    "unique": "unique",
    "t_optimal": "T-optimal",
    "unique_up_to_phase": "unique up to phase",
    "complete_up_to_phase": "complete up to phase",
}


@dataclass(frozen=True)
class Verdict:
    """The answer to one question about a form, its basis, and for a "no" its witness.

    Attributes:
        question: "complete", "unique", "t_optimal", "unique_up_to_phase" or "complete_up_to_phase".
        answer: True or False if it is proved, and otherwise None.
        basis: "decision"; "certificate", if that was asked for; "assumption", if canonical words
            are not known to be unique; or "bounded search", if a limit was reached.
        reason: The same in a sentence.
        witness: The missing operator, two words for one operator, or a word and its cheaper equal.
            Empty if only counting shows that an operator is missing.
        bound: The T-count up to which there is no witness, where a search stopped short.
        is_least: Whether it is proved that no witness has a lower T-count.
        assumed: What the answer would be if canonical words were unique, where that is not known.

    >>> verdict = form("(HT|SHT)*C").check()["complete"]
    >>> verdict.answer, verdict.basis, verdict.describe_witness(), verdict.is_least
    (False, 'decision', 'no word for T', True)
    """

    question: str
    answer: bool | None
    basis: Basis
    reason: str
    witness: tuple[Word, ...] = ()
    bound: int | None = None
    is_least: bool = True
    assumed: bool | None = None

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(verdict_fields(state))

    def describe_answer(self) -> str:
        """One of "yes", "no", "assumed yes", "assumed no" and "undecided"."""
        return ANSWERS[self.answer] if self.assumed is None else f"assumed {ANSWERS[self.assumed]}"

    def describe_witness(self, order: Order = "matrix") -> str:
        """The witness in a phrase, or an empty string if there is none.

        Args:
            order: "matrix" or "circuit", for its words.
        """
        question, words = self.question, [word.format(order=order) for word in self.witness]
        if not words:
            return ""
        if question == "t_optimal":
            longer, shorter = (word.t_count for word in self.witness)
            unit = self.witness[0].gate_set.notation.count_noun
            return f"{words[0]} = {words[1]}, which lowers the {unit} from {longer} to {shorter}"
        if question.startswith("complete"):
            return f"no word for {words[0]}" + (" in any phase" if question != "complete" else "")
        return f"{words[0]} = {words[1]}" + (" up to phase" if question != "unique" else "")

    def witness_json(self, order: Order) -> dict[str, Any]:
        """The witness under the key "missing", "words", or "word" and "cheaper".

        Args:
            order: "matrix" or "circuit", for its words.
        """
        words = [word.format(order=order) for word in self.witness]
        if not words:
            return {}
        if self.question == "t_optimal":
            return {"word": words[0], "cheaper": words[1]}
        return {"missing": words[0]} if self.question.startswith("complete") else {"words": words}


@dataclass(frozen=True, repr=False)
class Verdicts(Tabular):
    """Whether a form is complete, unique and T-optimal. True when it is proved to be all three.

    Each answer is True, False, or None if it is undecided or only assumed. `verdicts["unique"]`
    gives the `Verdict` of a question.

    Attributes:
        form: The form's name.
        details: The verdicts on "complete", "unique", "t_optimal" and "unique_up_to_phase".
        unique_up_to_phase_from: The least T-count from which the form is unique up to phase, if
            one is known.
        further: The verdict on "complete_up_to_phase".
        relation: In stored verdicts, two canonical words that were found to have one matrix.

    >>> verdicts = form("(T|ε)(HTTT|SHT)*C").check()
    >>> verdicts.complete, verdicts.unique, verdicts.t_optimal, bool(verdicts)
    (True, True, False, False)
    >>> verdicts["t_optimal"].describe_witness()
    'HTTT = HTS, which lowers the T-count from 3 to 1'
    """

    form: str
    details: tuple[Verdict, ...]
    unique_up_to_phase_from: int | None = None
    further: tuple[Verdict, ...] = ()
    relation: tuple[Word, ...] = ()

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(verdicts_fields(state))

    def __getitem__(self, question: str) -> Verdict:
        return {verdict.question: verdict for verdict in self._all}[question]

    @property
    def complete(self) -> bool | None:
        """Whether every operator has a word."""
        return self["complete"].answer

    @property
    def unique(self) -> bool | None:
        """Whether no operator has two words."""
        return self["unique"].answer

    @property
    def t_optimal(self) -> bool | None:
        """Whether every word has the least T-count of its operator."""
        return self["t_optimal"].answer

    @property
    def unique_up_to_phase(self) -> bool | None:
        """Whether words that are equal up to phase differ only in their phases."""
        return self["unique_up_to_phase"].answer

    @property
    def complete_up_to_phase(self) -> bool | None:
        """Whether every operator has a word in some phase."""
        return self["complete_up_to_phase"].answer

    @property
    def witnesses(self) -> dict[str, tuple[Word, ...]]:
        """The witness of each "no" in `details`, by question."""
        return {v.question: v.witness for v in self.details if v.answer is False}

    def __bool__(self) -> bool:
        return bool(self.complete and self.unique and self.t_optimal)

    def to_json(self, *, order: Order = "matrix") -> dict[str, Any]:
        """What `check --json` prints.

        Args:
            order: "matrix" or "circuit", for the witnesses.
        """
        missing = [word.format(order=order) for v in self.further for word in v.witness]
        return {
            "form": self.form,
            **{verdict.question: verdict.answer for verdict in self.details},
            "complete_up_to_phase": self.complete_up_to_phase,
            "missing_up_to_phase": missing[0] if missing else None,
            "unique_up_to_phase_from": self.unique_up_to_phase_from,
            "witnesses": {
                v.question: v.witness_json(order) for v in self.details if v.answer is False
            },
            "rests_on": {
                v.question: {
                    "basis": v.basis,
                    "reason": v.reason,
                    "bound": v.bound,
                    "is_least": v.is_least if v.answer is False else None,
                    "assumed": v.assumed,
                }
                for v in self._all
            },
            "relation": [word.format(order=order) for word in self.relation] or None,
            "order": order,
        }

    def table(self, *, order: Order = "matrix") -> Table:
        """A row for each question. One "up to phase" is left out after an exact "yes".

        Args:
            order: "matrix" or "circuit", for the witnesses.
        """
        rows: list[tuple[str, ...]] = []
        for verdict in self._all:
            exact = verdict.question.removesuffix("_up_to_phase")
            if exact != verdict.question and self[exact].answer and verdict.answer:
                continue
            answer = verdict.describe_answer()
            if verdict.question == "unique_up_to_phase" and self.unique_up_to_phase_from:
                unit = (
                    verdict.witness[0].gate_set.notation.count_noun if verdict.witness else "count"
                )
                answer = f"only from {unit} {self.unique_up_to_phase_from}"
            title, basis = TITLES[verdict.question], f"{verdict.basis}: {verdict.reason}"
            rows.append((title, answer, verdict.describe_witness(order), basis))
        if self.relation:
            equation = " = ".join(word.format(order=order) for word in self.relation)
            basis = "decision: exact matrices confirm the relation"
            rows.append(("canonical words unique", "no", equation, basis))
        return Table(("question", "answer", "witness", "basis"), tuple(rows))

    def format(self, *, order: Order = "matrix") -> str:
        """What `check` prints.

        Args:
            order: "matrix" or "circuit", for the witnesses.
        """
        lines = []
        for question, answer, witness, basis in self.table(order=order).rows:
            lines += [f"{question}: {answer}" + (f" ({witness})" if witness else ""), f"  {basis}"]
        return "\n".join(lines)

    def __str__(self) -> str:
        return self.format()

    @property
    def _all(self) -> tuple[Verdict, ...]:
        return self.details + self.further


def undecided(form: str, reason: str) -> Verdicts:
    *details, last = (Verdict(q, None, "bounded search", reason) for q in TITLES)
    return Verdicts(form, tuple(details), further=(last,))
