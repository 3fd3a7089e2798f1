"""One form's figures in a comparison."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction

from ...automata import Cost, Formula, Series
from ...errors import InputError, LimitError, NotInFormError, quoted
from ..checking.verdicts import Verdicts, undecided
from ..form import Form, language_of
from ..graphs.states import gate_states, syllable_states
from ..language.compiled import BY_T, Language, canonical_language
from ..language.density import spans_every_direction
from ..language.prices import Weights, costs_of, least_price_of_growth, mean_cost_per_t
from ..words import Word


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
        gate_states: Those of its minimal DFA over single gates. None if its declared syllables
            are too many to spell out.
        costs: Each measure with its cost at this T-count, or None if there are no words. The
            H-count is left out where there is no gate H.
        word: Its word for the compared operator, if it has one.
        reads_word: False if the compared word has a gate that this form's gate set lacks.
        operator_growth: The rate at which its operators grow with the T-count. None unless that is
            known, and they grow exponentially.
        syllable_costs: Each measure with the mean cost of a syllable in a long word, which is a
            `Fraction` if the growth rate is rational. None for a finite form, or too large a DFA.
        operator_growth_at_most: A bound above `operator_growth`, only where that is not known.
        tenfold_costs: Each measure with the least further cost that brings ten times the operators,
            or None where that is not known.
        up_to_phase: Whether its counts are up to phase, by request or as its gate set is.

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
    gate_states: int | None
    costs: tuple[tuple[str, Cost | None], ...]
    word: Word | None
    reads_word: bool = True
    operator_growth: float | None = None
    syllable_costs: tuple[tuple[str, Fraction | float | None], ...] = ()
    operator_growth_at_most: float | None = None
    tenfold_costs: tuple[tuple[str, float | None], ...] = ()
    up_to_phase: bool = False

    @property
    def is_up_to_phase(self) -> bool:
        """Whether its counts are up to phase."""
        return self.up_to_phase or self.form.gate_set.up_to_phase

    @property
    def is_dense(self) -> bool:
        """Whether its operators are known to grow, and its gates come near every unitary."""
        return self.operator_growth is not None and spans_every_direction(language_of(self.form))

    def per_digit(self, measure: str | None = None) -> float | None:
        """What each further decimal digit of precision costs, with the fewest costly gates.

        Ten times the precision takes 10^(d² − 1) times the operators to cover the unitaries, and
        so (d² − 1)·log 10 / log growth more costly gates.

        Args:
            measure: One of the measures in `costs`, such as "weighted". By default, costly gates.

        Returns:
            Those costly gates, times the measure's mean cost of a syllable. Words that are chosen
            for their price can cost less: see `least_per_digit`. None if the form's operators are
            too few or not dense, or if their growth is not known.

        Raises:
            InputError: This profile has no such measure.

        >>> (ma,) = sy.compare("ma", weights={"T": 10}).profiles
        >>> round(ma.per_digit(), 2), round(ma.per_digit("weighted"), 2)
        (9.97, 114.61)
        """
        price = 1 if measure is None else self._syllable_cost(measure)
        if self.operator_growth is None or price is None or not self.is_dense:
            return None
        return price * (self.form.dimension**2 - 1) / math.log10(self.operator_growth)

    def least_per_digit(self, measure: str = "gates") -> float | None:
        """The least that each further decimal digit of precision can cost, in this form's words.

        With unequal prices, the cheapest way to gain a digit favours the cheap syllables.

        Args:
            measure: One of the measures in `costs`, such as "weighted".

        Returns:
            The cost that brings 10^(d² − 1) times the operators, or None if it is not known.

        Raises:
            InputError: This profile has no such measure.

        >>> (root,) = sy.compare("sqrt-t", weights={"T": 10, "Q": 100}).profiles
        >>> round(root.least_per_digit("weighted"), 1), round(root.per_digit("weighted"), 1)
        (113.2, 275.7)
        """
        self._syllable_cost(measure)
        tenfold = dict(self.tenfold_costs).get(measure)
        return (
            None if tenfold is None or not self.is_dense else tenfold * (self.form.dimension**2 - 1)
        )

    def _syllable_cost(self, measure: str) -> Fraction | float | None:
        if measure not in (known := dict(self.syllable_costs)):
            raise InputError(f"unknown measure {quoted(measure)}. Use {', '.join(known)}.")
        return known[measure]


def profiles_of(
    form: Form,
    t_counts: Sequence[int],
    measures: Mapping[str, Weights],
    word: Word | None,
    reads_word: bool,
    up_to_phase: bool = False,
) -> list[Profile]:
    """A form's profile at each T-count. `measures` has the prices behind each cost."""
    language = language_of(form).counted(BY_T)
    formula = form.formula(up_to_phase=up_to_phase, by=BY_T)
    states, _ = syllable_states(language.by_syllable)
    try:
        verdicts = form.check()
    except LimitError as error:
        verdicts = undecided(form.name, str(error))
    try:
        normal = None if word is None else form.normalize(word, up_to_phase=up_to_phase)
    except (NotInFormError, InputError, LimitError):  # The last two leave it undecided.
        normal = None
    costs = {name: costs_of(language, t_counts, prices) for name, prices in measures.items()}
    in_the_limit = tuple((name, syllable_cost(language, x)) for name, x in measures.items())
    growth, at_most = _operator_growth(language, formula.growth_rate, verdicts)
    # Where words outgrow their operators, their growth for each unit of price would flatter too.
    keeps_pace = growth is not None and math.isclose(growth, formula.growth_rate)
    tenfold = tuple(
        (name, least_price_of_growth(language, prices) if keeps_pace else None)
        for name, prices in measures.items()
    )
    return [
        Profile(
            form=form,
            verdicts=verdicts,
            formula=formula,
            count=form.count(n, up_to_phase=up_to_phase, by=BY_T),
            count_exactly=form.count(n, exactly=True, up_to_phase=up_to_phase, by=BY_T),
            states=states,
            gate_states=gate_states(language),
            costs=tuple((name, found[n]) for name, found in costs.items()),
            word=normal,
            reads_word=reads_word,
            operator_growth=growth,
            syllable_costs=in_the_limit,
            operator_growth_at_most=at_most,
            tenfold_costs=tenfold,
            up_to_phase=up_to_phase or form.gate_set.up_to_phase,
        )
        for n in t_counts
    ]


def syllable_cost(language: Language, weights: Weights) -> Fraction | float | None:
    """`mean_cost_per_t`, or None past its limits, which need not hold back the other figures."""
    try:
        return mean_cost_per_t(language, weights)
    except LimitError:
        return None


def _operator_growth(
    language: Language, of_words: float, verdicts: Verdicts
) -> tuple[float | None, float | None]:
    """The growth of the operators if it is known and above 1, or else a bound if it is unknown.

    Words that repeat an operator bring no unitary nearer, so their growth would flatter.
    """
    rate, is_known = of_words, bool(verdicts.unique or verdicts.unique_up_to_phase)
    with suppress(InputError, LimitError):
        if not is_known:
            is_proved = language.gate_set.forms.is_proved
            if language.meaning.is_reduced:
                rate, is_known = _growth(language.meaning.operator_series(True)), is_proved
            else:
                canonical = canonical_language(language.gate_set)
                rate = min(rate, _growth(canonical.series("T", True)))
                is_known = is_proved and canonical.contrast(language, one_way=True) is None
    if rate <= 1 + 1e-9:
        return None, None
    return (rate, None) if is_known else (None, rate)


def _growth(series: Series) -> float:
    return Formula.from_series(series).growth_rate
