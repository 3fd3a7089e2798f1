"""A gate set in the place of a form: its canonical form if one is proved, and else an open set."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from ..automata import Formula
from ..errors import InputError, LimitError, quoted
from ..progress import Progress
from .form import Form, chain_form, form_of
from .gates import GateSet
from .gates.seam import Listing
from .language.compiled import BY_COST, BY_LEVEL, BY_T, Language, canonical_language
from .language.counting import Asked, count_operators, formula_of_operators, greatest_count
from .language.prices import Weights
from .vocabulary import Vocabulary
from .words import Word
from .words.word import shortest_word


@dataclass(frozen=True, repr=False)
class OpenSet(Vocabulary):
    """The operators of a gate set that has no proved regular form. `form` gives one for such a set.

    It counts and lists them by search, and finds short words. What needs a DFA, such as a diagram,
    raises `InputError`.

    Attributes:
        gate_set: The gate set.
        name: What messages and tables call it.

    >>> two_qubits = form("two-qubit-t")
    >>> two_qubits.count(1, up_to_phase=True), two_qubits.normalize("T1 T1")
    (184320, word('S1', gate_set='two-qubit-t'))
    """

    gate_set: GateSet
    name: str

    @property
    def dimension(self) -> int:
        """The side of its matrices."""
        return self.gate_set.dimension

    def search(self, n: int, progress: Progress | None = None) -> list[int]:
        """The cosets of the free group at each T-count up to n.

        Args:
            n: The T-count.
            progress: Called with the work done and an estimate of all of it.

        Returns:
            Their numbers. Zeros at the end may be missing.

        Raises:
            LimitError: The search would be too large.

        >>> form("two-qubit-t").search(2)
        [1, 15, 165]
        """
        try:
            return self.gate_set.census.cosets(n, progress)
        except LimitError as error:
            raise LimitError(
                f"cannot count {self.name} to {self._unit(BY_T)} {n}: {error}"
            ) from None

    def __repr__(self) -> str:
        return f"<OpenSet {self.name!r}, dimension {self.dimension}>"

    def __getattr__(self, name: str) -> Any:
        if name.startswith("__") or not (hasattr(Form, name) or name in Form.__annotations__):
            raise AttributeError(f"an open set has no attribute {name!r}")
        raise self._no_form()

    def _count(self, n: int, asked: Asked) -> int:
        if asked.by == BY_LEVEL:
            return chain_form(self.gate_set)._count(n, asked)
        if asked.by == BY_T:
            self.search(n)
        return count_operators(self.gate_set, n, asked)

    def _formula(self, asked: Asked, unproved: bool) -> Formula:
        if asked.by == BY_LEVEL:
            return chain_form(self.gate_set)._formula(asked, unproved)
        return formula_of_operators(self.gate_set, asked, unproved)

    def _language_to(self, n: int) -> Language:
        language = canonical_language(self.gate_set)
        if n > self.gate_set.forms.uniqueness.reach:
            raise self._no_form()
        return language

    def _listing(self, n: int, by: str) -> Listing:
        if by == BY_LEVEL:
            return chain_form(self.gate_set)._listing(n, by)
        is_searched = by == BY_T and not self.gate_set.forms.exist
        return self.gate_set.census.listing() if is_searched else super()._listing(n, by)

    def _find(self, codes: bytes, t_optimal: bool, up_to_phase: bool) -> Word:
        return shortest_word(self.gate_set, codes, up_to_phase)

    def _no_form(self) -> InputError:
        _ = self.gate_set.forms.stems  # refuses a set that has no DFA at all
        reason = self.gate_set.forms.uniqueness.reason
        return InputError(
            f"no form is proved for {quoted(self.name)}: {reason}. "
            "Stay within that, or take the words as they are, by `derive()` with `unproved=True`."
        )


def settled(found: Form | OpenSet) -> Form | OpenSet:
    """For an open set, the form of its canonical words if that can be proved."""
    forms = found.gate_set.forms if isinstance(found, OpenSet) else None
    if not (forms and forms.exist and forms.is_proved):
        return found
    return form_of(found.gate_set, forms.words, name=found.name, is_gate_set=True)


def settled_for_a_count(found: Form | OpenSet, n: int, by: str) -> Form | OpenSet:
    """A small count needs no proof."""
    is_quick = isinstance(found, OpenSet) and (
        by == BY_COST or (by == BY_T and found.gate_set.census.quick_cosets(n))
    )
    return found if is_quick else settled_unless_finite(found, by)


def settled_unless_finite(found: Form | OpenSet, by: str) -> Form | OpenSet:
    """A group that is listed whole has its counts and formulas with no DFA."""
    is_open = isinstance(found, OpenSet) and by in (BY_T, BY_COST)
    return found if is_open and found.gate_set.census.all_cosets() else settled(found)


def max_count(found: Form | OpenSet, by: str, weights: Weights | None = None) -> int:
    """The greatest n that a word or an operator has, with a price rounded up."""
    if (isinstance(found, OpenSet) or found.is_gate_set) and by in (BY_T, BY_COST):
        if (most := greatest_count(found.gate_set, Asked(by=by, weights=weights))) is not None:
            return most
        cause = "is infinite, or too large to list"
    else:
        formula = settled(found).formula(by=by, weights=weights)
        if len(formula.denominator) == 1:
            return max(0, len(formula.numerator) - 1)
        cause = "is infinite"
    raise InputError(f"{quoted(found.name)} {cause}, so max is not known. Give a number.")


def as_form(found: Form | OpenSet) -> Form:
    if isinstance(found, OpenSet):
        raise found._no_form()
    return found
