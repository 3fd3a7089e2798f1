"""Canonical words in native gates, for any structure. They are not known to be the cheapest.

One pass from the left holds a carry in the free group. At each costly letter x it writes the
cheapest native word u in the coset of carry·x, and keeps u⁻¹·carry·x, which is free. So a free
stretch is never spelled by itself, except the last. Both tables come from bounded searches.
"""

from __future__ import annotations

import heapq
from collections.abc import Iterator
from functools import lru_cache
from itertools import islice
from typing import TypeAlias

from ... import limits
from ...automata.explore import closure
from ...errors import InputError
from ..gates import Element, GateSet
from ..gates.alphabet import concatenate
from ..gates.structure import Cheapest, Costs, Written
from .stretches import (
    EMPTY,
    Stretch,
    cannot_spell,
    letters,
    missed_elements,
    stretches,
    surcharge,
    surcharged,
)

_Coset: TypeAlias = tuple[int, ...]
"""The symbols of a canonical word. Those of the free group are none."""

_OPERATORS_AT_FIRST = 2_000


@lru_cache(maxsize=16)
def respelling_for(gate_set: GateSet, costs: Costs, shortest: bool = False) -> Respelling:
    return Respelling(gate_set, costs, shortest)


class Respelling(Cheapest):
    is_least = False

    def __init__(self, gate_set: GateSet, costs: Costs, shortest: bool = False) -> None:
        self._gate_set = gate_set
        self._canonicalize = gate_set.structure.canonicalize
        self._costs = costs if shortest else surcharged(gate_set, costs, surcharge(costs))
        self._stretches = self._find_stretches(shortest)
        self._cosets = self._find_cosets()
        self._advance = lru_cache(maxsize=1 << 16)(self._advance_by)

    def spell(self, codes: bytes) -> bytes:
        gate_set, group = self._gate_set, self._gate_set.free
        free, pieces, carry = gate_set.alphabet.free_codes, [], group.identity
        # Invariant: the pieces times the carry are the letters so far.
        for code in gate_set.structure.reduce(codes):
            if code in free:
                carry = group.multiply(carry, group.letter(code))
            else:
                piece, carry = self._advance(carry, code)
                pieces.append(piece)
        tail = self._stretches[group.without_phase(carry)].codes
        phase = group.multiply(group.inverse(self._canonicalize(tail).carry), carry)
        return self._cheaper(concatenate(pieces) + tail + gate_set.spell(group.index(phase)), codes)

    def form(self) -> Written:
        raise self._no_form()

    def mean_cost(self) -> float:
        raise self._no_form()

    def _no_form(self) -> InputError:
        return InputError(
            f"no form of cheapest words is known for {self._gate_set.name}. "
            "Leave out `native=`, and give each word to `cheapest()`. For the form with the fewest "
            "gates in all, list every gate under [costly]."
        )

    def _advance_by(self, carry: Element, code: int) -> tuple[bytes, Element]:
        """The native word and the new carry whose product is carry · letter."""
        group = self._gate_set.free
        wanted = self._canonicalize(self._gate_set.spell(group.index(carry)) + bytes([code]))
        word = self._cosets[tuple(wanted.symbols)]
        return word, group.multiply(group.inverse(self._canonicalize(word).carry), wanted.carry)

    def _cheaper(self, ours: bytes, given: bytes) -> bytes:
        """A given word that is native already is kept if it costs less."""
        alphabet = self._gate_set.alphabet
        gates = given.translate(None, alphabet.phase + alphabet.invert(alphabet.phase))
        if gates.translate(None, bytes(code for code, _ in self._costs)):
            return ours
        if sum(cost * (gates.count(code) - ours.count(code)) for code, cost in self._costs) >= 0:
            return ours
        return gates + self._gate_set.structure.reduce(given.translate(None, bytes(set(gates))))

    def _find_stretches(self, shortest: bool) -> dict[Element, Stretch]:
        """Costly gates are tried only where free ones will not do, or where they may cost less."""
        gate_set, costs = self._gate_set, self._costs
        if not shortest and not missed_elements(gate_set, found := stretches(gate_set, costs)):
            return found
        operators, loops, searched = self._operators(), [], 0
        for wanted in (_OPERATORS_AT_FIRST, limits.NATIVE_OPERATORS.most):
            for word, coset, carry in islice(operators, wanted - searched):
                searched += 1
                if not coset and gate_set.alphabet.t_count(word.codes):
                    loops.append((word, carry))
            found = stretches(gate_set, costs, loops)
            if not (missed := missed_elements(gate_set, found)):
                return found
        raise self._refusal(missed, searched)

    def _operators(self) -> Iterator[tuple[Stretch, _Coset, Element]]:
        """Each operator up to phase with a shortest native word, breadth first."""
        group, steps = self._gate_set.free, sorted(letters(self._costs))
        seen, words = set(), [EMPTY]
        for word in words:
            symbols, carry = self._canonicalize(word.codes)
            if (key := (tuple(symbols), group.without_phase(carry))) not in seen:
                seen.add(key)
                words += map(word.then, steps)
                yield word, *key

    def _find_cosets(self) -> dict[_Coset, bytes]:
        """A native word in the coset of each free element times each costly letter."""
        gate_set, alphabet = self._gate_set, self._gate_set.alphabet
        wanted: dict[_Coset, bytes] = {}

        def coset_of(codes: bytes) -> _Coset:
            wanted.setdefault(coset := tuple(self._canonicalize(codes).symbols), codes)
            return coset

        closure(
            [coset_of(bytes([code])) for code in alphabet.costly_codes],
            lambda coset: [coset_of(bytes([c]) + wanted[coset]) for c in alphabet.free_codes],
        )
        # Costly gates at a low price can fill the search before a dear gate is tried.
        for costs in self._costs, surcharged(gate_set, self._costs, surcharge(self._costs)):
            missed, found = dict(wanted), {}
            for coset, word in islice(self._left_multiples(costs), limits.NATIVE_OPERATORS.most):
                found[coset] = word
                missed.pop(coset, None)
                if not missed:
                    return {coset: found[coset] for coset in wanted}
        raise self._refusal(list(missed.values()), len(found))

    def _left_multiples(self, costs: Costs) -> Iterator[tuple[_Coset, bytes]]:
        """Each coset with its cheapest native word, by Dijkstra's search from the right."""
        steps, seen, queue = letters(costs), set(), [EMPTY]
        while queue:
            word = heapq.heappop(queue)
            if (coset := tuple(self._canonicalize(word.codes).symbols)) not in seen:
                seen.add(coset)
                yield coset, word.codes
                for step in steps:
                    heapq.heappush(queue, step.then(word))

    def _refusal(self, missed: list[bytes], searched: int) -> InputError:
        is_certain = searched < limits.NATIVE_OPERATORS.most
        how = "" if is_certain else f" within a search of {searched:,} operators"
        return cannot_spell(self._gate_set, self._costs, missed, how)
