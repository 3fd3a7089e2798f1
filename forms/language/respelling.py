"""Words in native gates, for any gate set: the cheapest where a search reaches, and else cheap.

A short word is met in a `PricedBall`, and a longer one found in a `PricedGroup` or by `Geodesics`.

Past those, one pass from the left holds a carry in the free group. At each costly letter x it
writes the cheapest native word u in the coset of carry·x, and keeps u⁻¹·carry·x, which is free. So
a free stretch is never spelled by itself, except the last. Both tables come from bounded searches.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache, cached_property, lru_cache
from itertools import islice
from typing import TypeAlias

from flint import nmod_mat

from ... import limits
from ...automata.explore import LeastFirst, closure
from ...errors import InputError
from ...rings.matrices.finite_groups import Reduction
from ..gates import Element, GateSet
from ..gates.alphabet import concatenate
from ..gates.seam import Canonical, Cheapest, Costs, Written
from .geodesics import Geodesics
from .priced_ball import PricedBall
from .priced_group import priced_group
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
_MOST_SPANNED_ROWS = 4
_STEPS_TO_SAVE = 200_000
_WORDS_TRIED = (3_000, 200_000)


class Respelling(Cheapest):
    def __init__(self, gate_set: GateSet, costs: Costs, shortest: bool = False) -> None:
        self._gate_set, self._prices, self._shortest = gate_set, costs, shortest
        self._canonicalize = gate_set.rewriter.canonicalize
        self._costs = costs if shortest else surcharged(gate_set, costs, surcharge(costs))
        self._advance = lru_cache(maxsize=1 << 16)(self._advance_by)
        self._ball = cache(lambda costs: PricedBall(gate_set, costs))
        self._was_cut_short = False

    def least(self, codes: bytes) -> tuple[bytes, bool]:
        best, refusal = self._if_native(codes), None
        for attempt, most in enumerate(self._budgets()):
            # Where costly gates come first, the plain prices reach further, and often agree.
            for costs in dict.fromkeys([self._prices, self._costs]) if self._prices else ():
                best, is_least = self._searched(codes, best, costs, most)
                if best is not None and is_least:
                    return best, True
            if attempt:
                continue
            if (least := self._with_phase(self._exactly(codes), codes)) is not None:
                return least, True
            try:
                best = self._cheaper(best, self.spell(codes))
            except InputError as error:
                refusal = error
        if best is None:
            raise refusal or AssertionError("`spell` gives a word or refuses")
        return best, False

    def spell(self, codes: bytes) -> bytes:
        gate_set, group = self._gate_set, self._gate_set.free
        free, pieces, carry = gate_set.alphabet.free_codes, [], group.identity
        # Invariant: the pieces times the carry are the letters so far.
        for code in gate_set.rewriter.reduce(codes):
            if code in free:
                carry = group.multiply(carry, group.letter(code))
            else:
                piece, carry = self._advance(carry, code)
                pieces.append(piece)
        tail = self._stretches[group.without_phase(carry)].codes
        phase = group.multiply(group.inverse(self._canonicalize(tail).carry), carry)
        return concatenate(pieces) + tail + gate_set.word_of(phase)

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
        wanted = self._canonicalize(self._gate_set.word_of(carry) + bytes([code]))
        word = self._cosets[tuple(wanted.symbols)]
        return word, group.multiply(group.inverse(self._canonicalize(word).carry), wanted.carry)

    def _budgets(self) -> Iterator[int]:
        yield from _WORDS_TRIED
        if self._gate_set.census.all_cosets():
            yield limits.SEARCHED_FOR_A_WORD.most

    def _exactly(self, codes: bytes) -> bytes | None:
        """The least word up to phase, where what is known of the cosets gives it at any prices."""
        gate_set, costs = self._gate_set, self._prices
        if not self._shortest:
            dearest = max([1, *(price for _, price in costs)])
            costs = surcharged(gate_set, costs, dearest * limits.PRICED_GROUP.most)
        group = priced_group(gate_set, costs, False)
        if group is None and gate_set.census.all_cosets() and self._costless:
            group = priced_group(gate_set, costs, True)
        if group is None:
            is_proved = not self._shortest and gate_set.forms.is_proved
            return self._geodesics.cheapest(codes) if is_proved else None
        if (word := group.cheapest(codes)) is None:
            raise cannot_spell(gate_set, costs, [gate_set.rewriter.reduce(codes)])
        if group.size == 1:
            return word
        rest = self._canonicalize(gate_set.alphabet.invert(word) + codes).carry
        return word + self._costless[gate_set.free.without_phase(rest)].codes

    @cached_property
    def _geodesics(self) -> Geodesics:
        return Geodesics(self._gate_set, self._prices)

    @cached_property
    def _costless(self) -> dict[Element, Stretch]:
        """A word of price 0 for each free element, or for none."""
        found = stretches(self._gate_set, tuple(cost for cost in self._prices if not cost[1]))
        return {} if missed_elements(self._gate_set, found) else found

    def _searched(
        self, codes: bytes, best: bytes | None, costs: Costs, most: int
    ) -> tuple[bytes | None, bool]:
        """The better of a word and what a search at these costs finds, and whether it is least."""
        gate_set, ball, t_count = self._gate_set, self._ball(costs), self._gate_set.alphabet.t_count
        while ball.grow(most):
            pass
        reduced = gate_set.rewriter.reduce(codes)
        if t_count(reduced) > 2 * max(length for _, length in ball.buckets) + 1:
            return best, False
        found = self._with_phase(ball.cheapest(reduced), reduced)
        if (best := self._cheaper(best, found)) is None:
            return None, False
        price = _price(costs, best)
        is_least = price <= 2 * ball.horizon and (found is None or price <= _price(costs, found))
        if is_least and costs != self._costs:
            is_least = t_count(best) == gate_set.finder.shortest(reduced).least
        return best, is_least

    def _with_phase(self, word: bytes | None, codes: bytes) -> bytes | None:
        """The word as exactly this operator, or None if matrices do not confirm it."""
        gate_set, product = self._gate_set, self._gate_set.matrices.product
        rest = (
            None if word is None else gate_set.free_element(product(word).dagger() @ product(codes))
        )
        if word is None or rest is None or gate_set.free.index(rest) >= gate_set.free.phases:
            return None
        return word + gate_set.word_of(rest)

    def _if_native(self, given: bytes) -> bytes | None:
        gates = given.translate(None, self._gate_set.alphabet.scalar_codes)
        if gates.translate(None, bytes(code for code, _ in self._costs)):
            return None
        return gates + self._gate_set.rewriter.reduce(given.translate(None, bytes(set(gates))))

    def _cheaper(self, *words: bytes | None) -> bytes | None:
        """The last wins a tie."""
        known = [word for word in reversed(words) if word is not None]
        return min(known, key=lambda word: _price(self._costs, word), default=None)

    @cached_property
    def _stretches(self) -> dict[Element, Stretch]:
        """Costly gates are tried only where free ones will not do, or where they may cost less."""
        gate_set, costs, shortest = self._gate_set, self._costs, self._shortest
        found = stretches(gate_set, costs)
        if not shortest and not missed_elements(gate_set, found):
            return found
        operators, searched = self._operators(), 0
        loops: list[tuple[Stretch, Element]] = []
        steps: list[tuple[Stretch, Element]] = []
        for wanted in (_OPERATORS_AT_FIRST, limits.NATIVE_OPERATORS.most):
            for word, coset, carry in islice(operators, wanted - searched):
                searched += 1
                if not coset and gate_set.alphabet.t_count(word.codes):
                    loops.append((word, carry))
            # Most loops are products of a few, and each step costs a pass over C. A loop for a new
            # element at least doubles those found, and one that only saves has a budget.
            for loop, element in sorted(loops):
                can_save = len(found) * (len(steps) + len(costs)) * len(steps) < _STEPS_TO_SAVE
                if element not in found or (can_save and loop.cost < found[element].cost):
                    steps.append((loop, element))
                    found = stretches(gate_set, costs, steps)
            if not (missed := missed_elements(gate_set, found)):
                return found
        raise self._refusal(missed, searched)

    def _operators(self) -> Iterator[tuple[Stretch, _Coset, Element]]:
        """Each operator up to phase with a shortest native word, breadth first."""
        group, steps = self._gate_set.free, sorted(letters(self._costs))
        extend, seen = self._gate_set.rewriter.extend, set()
        queue: list[tuple[Stretch, Stretch, _Coset, Element]] = [(EMPTY, EMPTY, (), group.identity)]
        for before, step, coset, carry in queue:
            symbols, carry = extend(Canonical(list(coset), carry), step.codes)
            if (key := (tuple(symbols), group.without_phase(carry))) not in seen:
                seen.add(key)
                word = before.then(step)
                queue += ((word, each, *key) for each in self._steps_after(word, steps))
                yield word, *key

    @cached_property
    def _cosets(self) -> dict[_Coset, bytes]:
        """A native word in the coset of each free element times each costly letter."""
        gate_set, alphabet = self._gate_set, self._gate_set.alphabet
        wanted: dict[_Coset, bytes] = {}
        if foreign := _foreign_letters(gate_set, bytes(code for code, _ in self._costs)):
            raise cannot_spell(gate_set, self._costs, foreign)

        def coset_of(codes: bytes) -> _Coset:
            wanted.setdefault(coset := tuple(self._canonicalize(codes).symbols), codes)
            return coset

        closure(
            [coset_of(bytes([code])) for code in alphabet.costly_codes],
            lambda coset: [coset_of(bytes([c]) + wanted[coset]) for c in alphabet.free_codes],
        )
        # Costly gates at a low price can fill the search before a dear gate is tried.
        costly_last = surcharged(gate_set, self._costs, surcharge(self._costs))
        for costs in [self._costs, *[costly_last] * self._shortest]:
            missed, found = dict(wanted), {}
            for coset, word in islice(self._left_multiples(costs), limits.NATIVE_OPERATORS.most):
                found[coset] = word
                missed.pop(coset, None)
                if not missed:
                    return {coset: found[coset] for coset in wanted}
        raise self._refusal(list(missed.values()), len(found))

    def _left_multiples(self, costs: Costs) -> Iterator[tuple[_Coset, bytes]]:
        """Each coset with its cheapest native word, by Dijkstra's search from the right."""
        steps = letters(costs)
        search = LeastFirst([EMPTY], lambda word: tuple(self._canonicalize(word.codes).symbols))
        for coset, word in search:
            yield coset, word.codes
            for step in self._steps_after(word, steps):
                search.offer(step.then(word))

    def _steps_after(self, word: Stretch, steps: list[Stretch]) -> list[Stretch]:
        """None after a long word, since gates that hardly branch would make the search crawl."""
        is_long = word.length >= limits.SEARCH_RADIUS.most
        self._was_cut_short |= is_long
        return [] if is_long else steps

    def _refusal(self, missed: list[bytes], searched: int) -> InputError:
        is_certain = searched < limits.NATIVE_OPERATORS.most and not self._was_cut_short
        how = "" if is_certain else f" within a search of {searched:,} operators"
        return cannot_spell(self._gate_set, self._costs, missed, how)


respelling_for = lru_cache(maxsize=16)(Respelling)


def _foreign_letters(gate_set: GateSet, native: bytes) -> list[bytes]:
    """Some that surely have no native word, as CZ has none in gates on one wire.

    Native words keep the span of a native gate's conjugates by them, modulo a prime too.
    """
    if gate_set.dimension > _MOST_SPANNED_ROWS:
        return []
    matrices = list(map(gate_set.matrices.letter, gate_set.alphabet.codes.values()))
    reduction = Reduction(gate_set.matrices.root_order, matrices)
    gates = list(map(reduction, matrices))

    def leaving(basis: list[nmod_mat], gate: nmod_mat, inner: nmod_mat) -> list[nmod_mat]:
        rows = [*basis, conjugate := gate * inner * gate.inv()]
        rank = nmod_mat([row.entries() for row in rows], reduction.prime).rank()
        return [conjugate] * (rank > len(basis))

    for start in native:
        basis = [gates[start]]
        for inner, code in ((inner, code) for inner in basis for code in native):
            basis += leaving(basis, gates[code], inner)
        others = (code for code in range(len(gates)) if code not in native)
        if missed := [x for x in others if any(leaving(basis, gates[x], m) for m in basis)]:
            return [bytes([code]) for code in missed]
    return []


def _price(costs: Costs, word: bytes) -> int:
    return sum(cost * word.count(code) for code, cost in costs)
