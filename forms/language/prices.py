"""What a form's words cost in gates, with a price for each gate."""

from __future__ import annotations

import math
import re
from collections import Counter
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from fractions import Fraction
from functools import cache, lru_cache, reduce
from operator import mul
from string import digits
from typing import TypeAlias

from ...automata import Cost, Series
from ...automata.cost import Price, costs_at, mean_cost_per_weight
from ...automata.priced import Tally, concatenated, log_growth_per_price, series_by_price
from ...errors import InputError, quoted
from ..gates import CLASSES, PHASE, Gate, GateSet
from ..gates.alphabet import Alphabet
from ..gates.free_group import Factors
from ..notation.grammar import find_letter
from .compiled import Language

Weights: TypeAlias = Mapping[str, int | float | str | Fraction]

_LONGEST_WEIGHT = 40
_INVERSE = re.compile(r"(dg|†|\^-1)$")


def letters_named(gate_set: GateSet, name: str) -> list[int]:
    """One letter; or on several wires, a gate such as CX or S† in each place. Or none."""
    if (code := find_letter(gate_set, name)) is not None:
        return [code]
    alphabet, text = gate_set.alphabet, name.strip().lower()
    bases = list(alphabet.families) if gate_set.wires[1:] else []
    for kind, exponent in (text, 1), (_INVERSE.sub("", text), -1):
        if placed := [base for base in bases if base.rstrip(digits).lower() == kind]:
            return list(alphabet.expand(Gate(base, exponent) for base in placed))
    return []


def can_price(gate_set: GateSet, name: str) -> bool:
    """Whether a weight of this name means something in the gate set."""
    return name == "*" or bool(letters_named(gate_set, name))


def prices_costly_gates(gate_set: GateSet, weights: Weights) -> bool:
    """Whether some weight names a costly gate of the set, other than a power such as T = Q²."""
    alphabet = gate_set.alphabet
    powers = {name for name, _ in _named_powers(alphabet)}
    codes = (code for name in weights for code in letters_named(gate_set, name))
    return any(
        code in alphabet.costly_codes and alphabet.gates[code].base not in powers for code in codes
    )


def check_weights(gate_sets: Sequence[GateSet], weights: Weights) -> None:
    """Raise `InputError` unless each weight is a number, for a gate of one of the sets."""
    if not isinstance(weights, Mapping):
        raise InputError(f"weights are a dictionary such as {{'H': 2}}, not {quoted(weights)}.")
    for name, weight in weights.items():
        _number(name, weight)
        if not (isinstance(name, str) and any(can_price(each, name) for each in gate_sets)):
            known = dict.fromkeys(gate for each in gate_sets for gate in each.alphabet.families)
            raise InputError(
                f"cannot weigh the unknown gate {quoted(name)}. Use {', '.join(known)} or *."
            )


def prices_for(gate_set: GateSet, weights: Weights) -> dict[str, Fraction]:
    """The price of each letter: 1, or nothing for the phase W, unless `weights` says otherwise.

    A gate's price is also that of its inverse and its powers, and a costly gate's is that of the
    gates that turn it to other axes, unless those have their own. A power of a costly gate that
    has a name, as T = Q², has one price under both. On wires, `CX` prices the gate in each place.

    Args:
        gate_set: The gates.
        weights: Prices by any spelling of a gate's name. `*` stands for all but W.

    Returns:
        The price of every letter, by its name.

    Raises:
        InputError: A weight is no number, or names no gate.

    >>> from syllabary.forms.library import gates_for
    >>> prices = prices_for(gates_for(2), {"t": 10, "S†": 0})
    >>> [int(prices[name]) for name in ("Tx", "T^-1", "S", "S^-1", "W")]
    [10, 10, 1, 0, 0]
    """
    check_weights([gate_set], weights)
    alphabet, default = gate_set.alphabet, Fraction(1)
    given: dict[str, Fraction] = {}
    # The price of one place comes last, and so stands before that of the gate in every place.
    for name in sorted(weights, key=lambda name: find_letter(gate_set, name) is not None):
        price, codes = _number(name, weights[name]), letters_named(gate_set, name)
        given |= {alphabet.names[code]: price for code in codes}
        default = default if codes else price
    by_base = dict.fromkeys([PHASE, alphabet.phase_name], Fraction()) | given
    for name, definition in alphabet.definitions.items():
        for base, exponent in definition:
            if alphabet.families[base].is_costly and exponent == 1 and base in by_base:
                by_base.setdefault(name, by_base[base])
    for name, power in _named_powers(alphabet):
        if name in given:
            given.setdefault(power.name, given[name])
            given.setdefault(alphabet.inverse_names[power.name], given[name])
        else:
            by_base[name] = given.get(power.name, by_base.get(power.base, default))
    return {
        gate.name: given.get(gate.name, by_base.get(gate.base, default)) for gate in alphabet.gates
    }


def _named_powers(alphabet: Alphabet) -> Iterator[tuple[str, Gate]]:
    """The derived gates that are one letter, a higher power of a costly gate, with that letter."""
    for name, definition in alphabet.definitions.items():
        word = alphabet.expand(definition)
        if len(word) == 1 and alphabet.period(word[0]) and alphabet.gates[word[0]].exponent > 1:
            yield name, alphabet.gates[word[0]]


def costs_of(
    language: Language, t_counts: Collection[int], weights: Weights
) -> dict[int, Cost | None]:
    """The costs of the words of each T-count, or None if there are none.

    They take the time that the greatest does.
    """
    return costs_at(language.automaton, _price(language, weights), t_counts)


def mean_cost_per_t(language: Language, weights: Weights) -> Fraction | float | None:
    """What a syllable of a long word costs on average: the limit of the mean cost over the T-count.

    Args:
        language: The words.
        weights: The prices, as `prices_for` reads them.

    Returns:
        A `Fraction` if the growth rate is rational, and otherwise a float. None if the language
        is finite.

    Raises:
        InputError: A weight is no number, or names no gate.
        LimitError: The DFA is too large.

    >>> from syllabary.forms.form import Form, language_of
    >>> mean_cost_per_t(language_of(Form("(T|ε)(HT|SHT)*C")), {})
    Fraction(5, 2)
    """
    return mean_cost_per_weight(language.automaton, _price(language, weights))


def least_price_of_growth(language: Language, weights: Weights) -> float | None:
    """The further price within which there are ten times as many words, in the limit.

    None if the words do not grow so, or if a price is negative.
    """
    prices = prices_for(language.gate_set, weights)
    if min(prices.values()) < 0:
        return None
    growth = log_growth_per_price(language.automaton, _tally(language, prices))
    return math.log(10) / growth if growth else None


def series_by_cost(language: Language, weights: Weights, up_to_phase: bool) -> tuple[Series, int]:
    """The words of each total price, and how many terms of that series make a price of 1."""
    prices, scale = whole_prices(language.gate_set, weights)
    if up_to_phase and prices.get(PHASE):
        raise InputError(
            "up to phase, W has no price. Leave out its weight, or `up_to_phase=True`."
        )
    return _series_by_cost(language, tuple(prices.items()), up_to_phase), scale


def whole_prices(gate_set: GateSet, weights: Weights) -> tuple[dict[str, int], int]:
    """The price of each letter in units, and how many of those make a price of 1."""
    prices = prices_for(gate_set, weights)
    if min(prices.values()) < 0:
        raise InputError("nothing can be counted by a negative price. Use prices from 0.")
    scale = math.lcm(*(price.denominator for price in prices.values()))
    return {name: int(price * scale) for name, price in prices.items()}, scale


@lru_cache(maxsize=16)
def _series_by_cost(
    language: Language, prices: tuple[tuple[str, int], ...], up_to_phase: bool
) -> Series:
    dfa = language.phaseless if up_to_phase else language.dfa
    return series_by_price(dfa, _tally(language, dict(prices), up_to_phase))


def _tally(
    language: Language, prices: Mapping[str, Fraction | int], up_to_phase: bool = False
) -> Callable[[str], Tally]:
    factors = _factor_prices(language, prices, up_to_phase)
    free: Tally = {0: 1}
    return cache(lambda symbol: reduce(concatenated, map(Counter, factors(symbol)), free))


def _factor_prices(
    language: Language, prices: Mapping[str, Fraction | int], up_to_phase: bool = False
) -> Callable[[str], list[list[Fraction | int]]]:
    """A symbol takes one choice from each of its factors. This gives the prices of those."""
    # Whole prices become integers, since fractions are slow.
    exact = {name: int(p) if p.denominator == 1 else p for name, p in prices.items()}

    def of_symbol(symbol: str) -> list[list[Fraction | int]]:
        factors: Factors = [[language.names(symbol)]]
        if symbol in CLASSES:
            factors = language.gate_set.free.class_factors(symbol)[: -1 if up_to_phase else None]
        return [[sum(map(exact.__getitem__, word)) for word in choices] for choices in factors]

    return of_symbol


def _price(language: Language, weights: Weights) -> Price:
    factors = _factor_prices(language, prices_for(language.gate_set, weights))
    return cache(
        lambda symbol: reduce(mul, (Cost.of_union(map(Cost.of_word, x)) for x in factors(symbol)))
    )


def _number(name: str, weight: int | float | str | Fraction) -> Fraction:
    text = str(weight)
    try:
        # Through a float first, which refuses an exponent too large to expand.
        if len(text) <= _LONGEST_WEIGHT and ("/" in text or 1e-30 < abs(float(text)) < 1e30):
            return Fraction(text)
        if float(text) == 0:
            return Fraction()
    except (ValueError, ZeroDivisionError):
        pass
    raise InputError(
        f"the weight of {quoted(name)} must be a number such as 2, 0.5 or 1/3, not "
        f"{quoted(weight)}."
    )
