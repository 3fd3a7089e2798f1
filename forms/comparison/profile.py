"""One form's figures in a comparison."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction

from ...automata import Cost, Formula
from ...errors import InputError, LimitError, NotInFormError, quoted
from ..checking.verdicts import Verdicts, undecided
from ..form import Form, language_of
from ..graphs.states import syllable_states
from ..language.compiled import Language
from ..language.prices import Weights, costs_of, mean_cost_per_t
from ..words import Word

# So small that of two bounds the one with the lower growth rate is the higher.
_ASYMPTOTIC_EPSILON = "1e-100"


@dataclass(frozen=True)
class Profile:
    """One form's figures at one T-count.

    Attributes:
        form: The form.
        verdicts: Whether it is complete, unique and T-optimal.
        formula: What its counts obey.
        count: Its words of at most this T-count.
        count_exactly: Its words of just this T-count.
        states: Those of its minimal DFA over syllables.
        gate_states: Those of its minimal DFA over single gates.
        costs: Each measure with its cost at this T-count, or None if there are no words. The
            H-count is left out where there is no gate H.
        word: Its word for the compared operator, if it has one.
        reads_word: False if the compared word has a gate that this form's gate set lacks.
        operator_growth: The rate at which its operators grow with the T-count, or a bound above
            it if the form is not T-optimal. None unless they grow exponentially.
        syllable_costs: Each measure with the mean cost of a syllable in a long word, which is a
            `Fraction` if the growth rate is rational. None for a finite form, or too large a DFA.

    >>> (ma,) = sy.compare("ma").profiles
    >>> ma.count, ma.states, dict(ma.syllable_costs)
    (589440, 3, {'gates': Fraction(5, 2), 'H-count': Fraction(1, 1)})
    """

    form: Form
    verdicts: Verdicts
    formula: Formula
    count: int
    count_exactly: int
    states: int
    gate_states: int
    costs: tuple[tuple[str, Cost | None], ...]
    word: Word | None
    reads_word: bool = True
    operator_growth: float | None = None
    syllable_costs: tuple[tuple[str, Fraction | float | None], ...] = ()

    def per_digit(self, measure: str | None = None) -> float | None:
        """What each further decimal digit of precision needs, at the least.

        Ten times the precision takes 10^(d² − 1) times the operators to cover the unitaries, and
        so (d² − 1)·log 10 / log growth more costly gates.

        Args:
            measure: One of the measures in `costs`, such as "weighted". By default, costly gates.

        Returns:
            Those costly gates, times the measure's mean cost of a syllable. None if the form has
            too few operators to approximate with.

        Raises:
            InputError: This profile has no such measure.

        >>> (ma,) = sy.compare("ma", weights={"T": 10}).profiles
        >>> round(ma.per_digit(), 2), round(ma.per_digit("weighted"), 2)
        (9.97, 114.61)
        """
        known = dict(self.syllable_costs)
        if measure is not None and measure not in known:
            raise InputError(f"unknown measure {quoted(measure)}. Use {', '.join(known)}.")
        price = 1 if measure is None else known[measure]
        if self.operator_growth is None or price is None:
            return None
        return price * (self.form.dimension**2 - 1) / math.log10(self.operator_growth)


def profiles_of(
    form: Form,
    t_counts: Sequence[int],
    measures: Mapping[str, Weights],
    word: Word | None,
    reads_word: bool,
) -> list[Profile]:
    """A form's profile at each T-count. `measures` has the prices behind each cost."""
    language, formula = language_of(form), form.formula()
    states, _ = syllable_states(language.automaton)
    try:
        verdicts = form.check()
    except LimitError as error:
        verdicts = undecided(form.name, str(error))
    try:
        normal = None if word is None else form.normalize(word)
    except (NotInFormError, InputError, LimitError):  # The last two leave it undecided.
        normal = None
    costs = {name: costs_of(language, t_counts, prices) for name, prices in measures.items()}
    in_the_limit = tuple((name, syllable_cost(language, x)) for name, x in measures.items())
    growth = _operator_growth(form, formula, verdicts)
    return [
        Profile(
            form=form,
            verdicts=verdicts,
            formula=formula,
            count=form.count(n),
            count_exactly=form.count(n, exactly=True),
            states=states,
            gate_states=len(form.dfa.edges),
            costs=tuple((name, found[n]) for name, found in costs.items()),
            word=normal,
            reads_word=reads_word,
            operator_growth=growth,
            syllable_costs=in_the_limit,
        )
        for n in t_counts
    ]


def syllable_cost(language: Language, weights: Weights) -> Fraction | float | None:
    """`mean_cost_per_t`, or None past its limits, which need not hold back the other figures."""
    try:
        return mean_cost_per_t(language, weights)
    except LimitError:
        return None


def _operator_growth(form: Form, formula: Formula, verdicts: Verdicts) -> float | None:
    """Words that repeat an operator bring no unitary nearer, so their growth would flatter."""
    if verdicts.unique and verdicts.t_optimal:
        return formula.growth_rate if formula.growth_rate > 1 + 1e-9 else None
    try:
        return form.bound(_ASYMPTOTIC_EPSILON).growth_rate
    except (InputError, LimitError):
        return None
