"""A user's native gates under the names of Qiskit and OpenQASM, and the cheapest word in them."""

from __future__ import annotations

from collections.abc import Iterable, Set
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import lru_cache

from ..errors import InputError, quoted
from ..forms.deriving.derive import cheapest_over
from ..forms.gates.standard import LETTERS
from ..forms.language.native import Native, NativeLike, native_gates
from ..forms.language.prices import Weights
from ..forms.library import gates_for
from ..forms.words import word
from .named_gates import NAMES, Spelling, write_word

# More gates than it takes to spell any one gate with others.
_SURCHARGE = 100


@dataclass(frozen=True)
class PriceList:
    """The names of the native one-qubit gates, each with its price."""

    prices: tuple[tuple[str, Fraction], ...]
    shortest: bool = False
    may_add_t_gates: bool = True
    """Whether a word may have more T gates than its operator needs, as S = TT has."""

    @property
    def names(self) -> frozenset[str]:
        return frozenset(name for name, _ in self.prices)

    def cost(self, names: Iterable[str]) -> Fraction | None:
        """None unless every gate is native."""
        gates = list(names)
        if not self.names.issuperset(gates):
            return None
        return sum((price * gates.count(name) for name, price in self.prices), Fraction())

    def within(self, available: Set[str]) -> PriceList:
        """A gate that a program lacks is no reason to add T gates to it."""
        prices = tuple(entry for entry in self.prices if entry[0] in available)
        if prices == self.prices:
            return self
        return replace(self, prices=prices, may_add_t_gates=not _spanning(self).words.keeps_t_count)

    def spell(self, letters: tuple[str, ...]) -> Spelling | None:
        """The cheapest word for letters in circuit order, if these gates make one.

        The names depend only on the operator up to phase, so spelling them again changes nothing.
        """
        found = write_word(cheapest_over(_spanning(self), word(" ".join(letters), order="circuit")))
        return found if self.names.issuperset(found.names) else None


def price_list(
    native: NativeLike | None, weights: Weights | None, shortest: bool = False
) -> PriceList:
    """Gates that spell every operator; by default all that have names."""
    names = list(LETTERS) if native is None else native
    gates = native_gates(gates_for(2), names, weights, shortest)
    if unnamed := [letter for letter in gates.names if letter not in NAMES]:
        raise InputError(
            f"Qiskit and OpenQASM have no gate {quoted(unnamed[0])}. "
            f"List some of {', '.join(LETTERS)}."
        )
    _ = gates.words  # names an operator that they miss
    prices = (gates.unit * cost for _, cost in gates.costs)
    return PriceList(tuple(zip(map(NAMES.__getitem__, gates.names), prices, strict=True)), shortest)


@lru_cache(maxsize=64)
def _spanning(price_list: PriceList) -> Native:
    """These gates. If they miss some operators, also the others, too dear to use without need."""
    prices, shortest = dict(price_list.prices), price_list.shortest
    gates = native_gates(gates_for(2), list(prices), prices, shortest)
    with suppress(InputError):
        if gates.words.keeps_t_count or price_list.may_add_t_gates:
            return gates
    dear = _SURCHARGE * (max(prices.values(), default=0) or 1)
    return native_gates(
        gates_for(2), list(LETTERS), dict.fromkeys(LETTERS, dear) | prices, shortest
    )
