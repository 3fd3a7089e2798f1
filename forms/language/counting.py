"""Counts and formulas: of a form's words, of their operators, and of a gate set's operators."""

from __future__ import annotations

import math
from collections import Counter
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache
from typing import TYPE_CHECKING, NamedTuple

from ... import limits
from ...automata import Formula, Series
from ...automata.series import count_in
from ...errors import InputError, LimitError, quoted
from ..gates import GateSet
from ..gates.seam import Costs, Meaning
from .compiled import BY_COST, BY_LEVEL, BY_T, Language, canonical_language
from .prices import Weights, series_by_cost, whole_prices

if TYPE_CHECKING:
    from .priced_ball import PricedBall

_MOMENT = 1_000


class Asked(NamedTuple):
    """What to count, as `Form.count` describes it."""

    exactly: bool = False
    up_to_phase: bool = False
    distinct: bool = False
    by: str = BY_T
    weights: Weights | None = None


def count_words(language: Language, n: int, asked: Asked) -> int:
    if asked.distinct and not _is_a_word_each(language, asked):
        return _meaning(language, asked).count_operators(n, asked.exactly, asked.up_to_phase)
    series, scale = _series(language, asked)
    return count_in(series, n * scale, asked.exactly)


def formula_of_words(language: Language, asked: Asked, unproved: bool, is_bound: bool) -> Formula:
    """With `unproved`, the words stand as a bound for operators that have no formula."""
    if _is_a_word_each(language, asked):
        asked, is_bound = asked._replace(distinct=False), False
    if asked.distinct:
        with suppress(*[InputError] * unproved):
            return Formula.from_series(_meaning(language, asked).operator_series(asked.up_to_phase))
    series, scale = _series(language, asked)
    _require_whole_prices(scale)
    return replace(Formula.from_series(series), is_bound=is_bound or asked.distinct)


def count_operators(gate_set: GateSet, n: int, asked: Asked) -> int:
    """By search, each at its least T-count or its least price."""
    if asked.by == BY_COST:
        prices, scale = _operators_by_price(gate_set, n, asked)
        chosen = [prices.get(n * scale, 0)] if asked.exactly else prices.values()
        return sum(chosen) * _phases(gate_set, asked)
    _refuse_other_weights(gate_set, asked)
    cosets = gate_set.census.cosets(n)
    return _per_coset(gate_set, asked) * sum(cosets[n:] if asked.exactly else cosets)


def formula_of_operators(gate_set: GateSet, asked: Asked, unproved: bool) -> Formula:
    """For a finite group that a search has listed. Else a bound, from a DFA that is not proved."""
    if (cosets := gate_set.census.all_cosets(at_length=True)) is None:
        if asked.by == BY_COST:
            raise InputError(
                "no formula is known for the operators by their least price. Ask for single "
                "counts, or for the formula of the form that `derive()` gives."
            )
        language = canonical_language(gate_set)
        if not unproved:
            raise unproved_error(gate_set, "formula", "a bound")
        return formula_of_words(language, asked._replace(distinct=False), False, is_bound=True)
    if asked.by != BY_COST:
        _refuse_other_weights(gate_set, asked)
        return Formula.from_counts([_per_coset(gate_set, asked) * each for each in cosets])
    prices, scale = _operators_by_price(gate_set, math.inf, asked)
    _require_whole_prices(scale)
    limits.PRICE_UNITS.check(max(prices))
    counts = (prices.get(price, 0) * _phases(gate_set, asked) for price in range(max(prices) + 1))
    return Formula.from_counts(list(counts))


def greatest_count(gate_set: GateSet, asked: Asked) -> int | None:
    """The T-count of the hardest operators, or their price rounded up, if the group is finite."""
    if (cosets := gate_set.census.all_cosets(at_length=True)) is None:
        return None
    if asked.by != BY_COST:
        _refuse_other_weights(gate_set, asked)
        return len(cosets) - 1
    prices, scale = _operators_by_price(gate_set, math.inf, asked)
    return -(-max(prices) // scale)


def unproved_error(gate_set: GateSet, wanted: str, instead: str) -> InputError:
    reason = gate_set.forms.uniqueness.reason
    return InputError(
        f"no {wanted} is proved for {quoted(gate_set.name)}: {reason}. "
        f"For {instead} give `unproved=True`."
    )


def _series(language: Language, asked: Asked) -> tuple[Series, int]:
    """The counts of words, and how many of their terms make one unit of n."""
    if asked.by == BY_COST:
        return series_by_cost(language, asked.weights or {}, asked.up_to_phase)
    _refuse_stray_weights(asked)
    return language.series(asked.by, asked.up_to_phase), 1


def _is_a_word_each(language: Language, asked: Asked) -> bool:
    """Whether operators are asked for by level, and the form has no two words for one."""
    is_asked = asked.distinct and asked.by == BY_LEVEL
    return is_asked and not language.meaning.two_words(asked.up_to_phase, None)


def _meaning(language: Language, asked: Asked) -> Meaning:
    if asked.by != BY_T or asked.weights:
        raise InputError(
            "a form's distinct operators are counted by T-count, or by level if it is unique. "
            'Give `by="T"`, or count the gate set itself.'
        )
    return language.meaning


def _operators_by_price(gate_set: GateSet, most: float, asked: Asked) -> tuple[dict[int, int], int]:
    """The operators up to phase at each least price, and how many units make a price of 1."""
    prices, scale = whole_prices(gate_set, asked.weights or {})
    alphabet = gate_set.alphabet
    if any(prices[alphabet.names[code]] for code in alphabet.scalar_codes):
        raise InputError("the phase W is free in a count of operators. Leave its weight out.")
    letters = (code for code in alphabet.codes.values() if code not in alphabet.scalar_codes)
    costs = tuple((code, prices[alphabet.names[code]]) for code in letters)
    counts = _least_prices(gate_set, costs, most * scale, scale)
    return {price: count for price, count in counts.items() if price <= most * scale}, scale


def _least_prices(gate_set: GateSet, costs: Costs, most: float, scale: int) -> dict[int, int]:
    """The operators at each price up to this one, and perhaps beyond."""
    from .priced_group import priced_group

    ball, limit = _priced_ball(gate_set, costs), limits.SEARCHED_BY_PRICE
    alphabet = gate_set.alphabet
    generators = set(alphabet.encode(alphabet.primitive_names)) & set(alphabet.free_codes)
    by_cosets = not any(price for code, price in costs if code in generators)
    # A small count needs no list of the whole group.
    while ball.horizon <= most and ball.grow(min(_MOMENT, limit.most // gate_set.dimension)):
        pass
    if ball.horizon <= most and (group := priced_group(gate_set, costs, by_cosets)):
        return group.counts()
    while ball.horizon <= most and ball.horizon < math.inf:
        if not ball.grow(limit.most // gate_set.dimension):
            within = (int(ball.horizon) - 1) // scale
            raise LimitError(
                f"this passes the limit of {limit.most:,} {limit.name}. "
                + (f"Ask for a cost of at most {within}." if within >= 0 else limit.advice)
            )
    counts: Counter[int] = Counter()
    for (price, _), bucket in ball.buckets.items():
        counts[price] += len(bucket.words)
    return counts


@lru_cache(maxsize=2)
def _priced_ball(gate_set: GateSet, costs: Costs) -> PricedBall:
    from .priced_ball import PricedBall

    return PricedBall(gate_set, costs)


def _per_coset(gate_set: GateSet, asked: Asked) -> int:
    return gate_set.free.order_up_to_phase * _phases(gate_set, asked)


def _phases(gate_set: GateSet, asked: Asked) -> int:
    if asked.up_to_phase:
        return 1
    gate_set.census.require_known_phases()
    return gate_set.free.phases


def _refuse_other_weights(gate_set: GateSet, asked: Asked) -> None:
    _refuse_stray_weights(asked)
    if asked.by != BY_T:
        raise InputError(f"the operators of {gate_set.name} are counted by T or by cost.")


def _refuse_stray_weights(asked: Asked) -> None:
    if asked.weights:
        raise InputError('weights are for a count by price. Add `by="cost"`.')


def _require_whole_prices(scale: int) -> None:
    if scale > 1:
        raise InputError(f"a formula needs whole prices. Multiply each by {scale}.")
