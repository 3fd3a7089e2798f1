"""A user's native gates and their prices."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import TypeAlias

from ...errors import InputError, quoted
from ..gates import PHASE, GateSet
from ..gates.gate_set import describe
from ..gates.seam import Cheapest, Costs
from ..language.prices import Weights, letters_named, prices_for
from ..notation.gate_names import gate_names

NativeLike: TypeAlias = str | Iterable[str]

# A device's list of instructions can be pasted whole: these spell nothing on one qudit.
_PASSED_OVER = re.compile(
    r"i|id|c+[xyzhs]|cnot|ecr|[ci]?swap|measure|reset|delay|barrier|if_else|\w+_loop|switch_case|box"
)
_ROTATION = re.compile(r"r[xyz]?|p|u[123]?")


@dataclass(frozen=True)
class Native:
    """Letters in the alphabet's order, each with its cost as a whole number of `unit`s.

    Words have the fewest costly gates and then the least price, or if `shortest` the least price.
    """

    gate_set: GateSet
    costs: Costs
    unit: Fraction
    shortest: bool = False

    @property
    def names(self) -> list[str]:
        return [self.gate_set.alphabet.names[code] for code, _ in self.costs]

    def cost(self, codes: bytes) -> Fraction:
        return self.unit * sum(cost * codes.count(code) for code, cost in self.costs)

    @cached_property
    def words(self) -> Cheapest:
        return self.gate_set.finder.cheapest(self.costs, self.shortest)

    def mean_cost(self) -> float:
        return float(self.words.mean_cost() * self.unit)


def refuse_stray_weights(weights: Weights | None, shortest: bool = False) -> None:
    """For a caller that was given no native gates."""
    if weights:
        raise InputError("weights are the prices of native gates. Give those with `native=`.")
    if shortest:
        raise InputError("`shortest=True` is for words in native gates. Give those with `native=`.")


def phaseless_speller(
    gate_set: GateSet, native: NativeLike | None, weights: Weights | None, shortest: bool
) -> Callable[[bytes], bytes] | None:
    """Writes an operator up to phase in the native gates, if any were given."""
    if native is None:
        refuse_stray_weights(weights, shortest)
        return None
    words = native_gates(gate_set, native, weights, shortest).words
    return lambda codes: words.least(codes)[0].translate(None, gate_set.alphabet.phase)


def listed_names(names: NativeLike) -> list[str]:
    if isinstance(names, str):
        return re.findall(r"""[^\s,;'"\[\]]+""", names)
    if isinstance(names, Mapping):
        raise InputError("the native gates are a list of names. Give their prices as `weights=`.")
    if not isinstance(names, Iterable):
        raise InputError(f"the native gates are a list such as H,S,T, not {quoted(names)}.")
    return list(map(str, names))


def native_gates(
    gate_set: GateSet, names: NativeLike, weights: Weights | None = None, shortest: bool = False
) -> Native:
    """`names` is a list, or text with commas."""
    alphabet = gate_set.alphabet
    if not gate_set.free.is_listed:
        raise InputError(
            f"{describe(gate_set)} has too many {gate_set.notation.free_noun} operators to search "
            "for cheapest words. Use a smaller gate set, or `normalize()`."
        )
    codes: set[int] = set()
    for name in listed_names(names):
        named = letters_named(gate_set, name)
        is_own = name.lower() in gate_names(gate_set).meanings or (named and gate_set.wires[1:])
        if is_own or not _PASSED_OVER.fullmatch(name.lower()):
            if not named:
                rotations = " For a rotation, list the gates that it makes: s,sdg,z,t,tdg for rz."
                hint = rotations if _ROTATION.fullmatch(name.lower()) else ""
                raise InputError(
                    f"the native gate {quoted(name)} is not one gate of {gate_set.name}. "
                    f"List some of {', '.join(alphabet.families)} and their inverses, with commas."
                    + hint
                )
            codes.update(named)
    all_prices = prices_for(gate_set, weights or {})
    if all_prices.get(PHASE):
        raise InputError("the phase W is free in a cheapest word. Leave its weight out.")
    prices = {x: all_prices[alphabet.names[x]] for x in sorted(codes - set(alphabet.scalar_codes))}
    if any(price < 0 for price in prices.values()):
        raise InputError("with a negative price no word is the cheapest. Use prices from 0.")
    unit = Fraction(
        math.gcd(*(price.numerator for price in prices.values())) or 1,
        math.lcm(*(price.denominator for price in prices.values())),
    )
    costs = tuple((code, int(price / unit)) for code, price in prices.items())
    return Native(gate_set, costs, unit, bool(shortest))
