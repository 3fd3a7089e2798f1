"""The costs by which forms are compared. Each is a price for every gate."""

from __future__ import annotations

from collections.abc import Iterable
from fractions import Fraction
from typing import NamedTuple

from ..gates import CLASSES, Gate, GateSet
from ..gates.alphabet import Alphabet
from ..notation.grammar import find_letter
from ..notation.printing import print_gates
from .compiled import Language
from .prices import Weights, can_price, prices_for


class Measure(NamedTuple):
    """One way to price a word.

    Attributes:
        name: What results call it.
        title: What a plot calls it.
        counted_gate: The one gate that it counts, if it ignores the rest.
        is_weighted: Whether it takes the user's prices.
        is_spelled_out: Whether a derived gate, such as Tx = HTH, costs what its definition does.
    """

    name: str
    title: str
    counted_gate: str | None = None
    is_weighted: bool = False
    is_spelled_out: bool = False

    def applies_to(self, gate_set: GateSet) -> bool:
        return not self.counted_gate or find_letter(gate_set, self.counted_gate) is not None

    def spelled_out(self) -> Measure:
        name, title = f"{self.name} spelled out", f"{self.title}, spelled out"
        return self._replace(name=name, title=title, is_spelled_out=True)

    def weights(self, gate_set: GateSet, given: Weights) -> Weights | None:
        """Its prices for a gate set, or None if that lacks the gate that it counts.

        Given weights for another set's gates are passed over.
        """
        if not self.applies_to(gate_set):
            return None
        chosen: Weights = {}
        if self.counted_gate:
            chosen = {"*": 0, self.counted_gate: 1}
        elif self.is_weighted:
            chosen = {name: price for name, price in given.items() if can_price(gate_set, name)}
        return spelled_out_prices(gate_set, chosen) if self.is_spelled_out else chosen


_AS_WRITTEN = Measure("gates", "Gates"), Measure("H-count", "H-count", "H")
_WEIGHTED = Measure("weighted", "Weighted cost", is_weighted=True)
_ALL = *_AS_WRITTEN, *map(Measure.spelled_out, _AS_WRITTEN), _WEIGHTED, _WEIGHTED.spelled_out()
MEASURES = {measure.name: measure for measure in _ALL}


def measures_for(given: Iterable[Language], weights: Weights) -> tuple[str, ...]:
    """The names of the measures that say something of these languages under these prices."""
    languages = list(given)
    has_derived = any(map(derived_gates, languages))
    return tuple(
        name
        for name, measure in MEASURES.items()
        if (has_derived or not measure.is_spelled_out)
        and (weights or not measure.is_weighted)
        and any(measure.applies_to(language.gate_set) for language in languages)
    )


def derived_gates(language: Language) -> dict[str, str]:
    """Each derived gate in the language's words, with its definition in gates that have matrices.

    >>> from syllabary.forms.form import Form, language_of
    >>> derived_gates(language_of(Form("(Tx Tz)* C")))
    {'Tx': 'HTH', 'Tz': 'T'}
    """
    gate_set, alphabet = language.gate_set, language.gate_set.alphabet
    letters = (x for symbol in language.dfa.symbols - set(CLASSES) for x in language.names(symbol))
    used = {alphabet.gates[alphabet.codes[name]].base for name in letters}
    return {
        name: print_gates(gate_set, alphabet.encode(_spelled_out(alphabet, Gate(name))))
        for name in alphabet.definitions
        if name in used
    }


def spelled_out_prices(gate_set: GateSet, weights: Weights) -> Weights:
    """The price of each letter, with a derived gate at the price of its definition."""
    alphabet, prices = gate_set.alphabet, prices_for(gate_set, weights)
    return {
        gate.name: sum((prices[name] for name in _spelled_out(alphabet, gate)), Fraction())
        for gate in alphabet.gates
    }


def _spelled_out(alphabet: Alphabet, gate: Gate) -> list[str]:
    """A letter in gates that have matrices."""
    if gate.base not in alphabet.definitions:
        return [gate.name]
    word, exponent = alphabet.expand(alphabet.definitions[gate.base]), gate.exponent
    costly = [place for place, code in enumerate(word) if code in alphabet.costly_codes]
    if exponent == -1:
        word = alphabet.invert(word)
    elif exponent > 1 and len(costly) == 1:
        # A gate with powers is a conjugate of the costly gate in it, which takes the power.
        place = costly[0]
        word = word[:place] + alphabet.power(word[place : place + 1], exponent) + word[place + 1 :]
    else:
        word *= exponent
    return [name for code in word for name in _spelled_out(alphabet, alphabet.gates[code])]
