"""The operators of a form that is not T-optimal: one that it misses, or its word for a given one.

Both read canonical words in the saturated automaton. After some symbols the automaton is at a set
of *places*: the nodes of the paths that equal those symbols times a member of P, each with that
member. A symbol is read in two halves. The places spread through C and those in the symbol's coset
are kept; these spread through B and those in its turn are kept.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cache, lru_cache
from typing import Any, TypeAlias

from ..... import limits
from .....automata.explore import Budget, Exploration
from .....automata.saturation import Edge, Route, cheapest_first, labels_of
from .....automata.syllables import Letter
from ....gates.seam import Canonical
from ....language.tails import Coverage, closings
from ..canonical.stack import all_symbols
from .cancelling import START, Cancellations, Place
from .machine import Syllable

_Places: TypeAlias = frozenset[Place]
_Priced: TypeAlias = tuple[tuple[Place, int], ...]
_Ways: TypeAlias = dict[Place, tuple[int, Route]]
"""For each place, the cost of a path to it, and its route, whose first label is where it began."""

_PRICED_SYMBOLS = 50
"""Up to this T-count costs are kept, for a short word. Without them steps repeat, for speed."""


class MissingOperators:
    """The subset construction, breadth first.

    A set that includes an earlier one, after multiplying by a member of P on the left, misses
    nothing that the earlier one does not miss as soon. So it is skipped.
    """

    def __init__(self, form: Cancellations) -> None:
        self._form = form
        self._budget = form.new_budget()
        self._kept: list[tuple[int, _Places]] = []
        self._seen: set[_Places] = set()
        self._translate = cache(self._multiply)
        self._in_c = lru_cache(maxsize=1)(lambda places: self._spread(places, form.free_moves))

    def first(self) -> tuple[list[int], Coverage] | None:
        """A shortest stack after which some free element is missing, and what is reached there."""
        form, start = self._form, (frozenset([START]), True)
        sets: Exploration[tuple[_Places, bool], int] = Exploration(
            start, self._step, limits.MACHINE_STATES
        )
        for number in sets:
            ends = form.ends(self._in_c(sets.states[number][0]))
            coverage = Coverage(form.machine, [(pair, 1) for pair in ends], self._budget)
            if next(coverage.missing(), None) is not None:
                return sets.labels_to(number), coverage
        return None

    def _step(self, state: tuple[_Places, bool]) -> Iterator[tuple[int, tuple[_Places, bool]]]:
        form, (places, is_first) = self._form, state
        values = form.values
        by_coset = self._sort(self._in_c(places))

        @cache
        def by_turn(coset: int) -> dict[int, set[Place]]:
            in_b = self._spread(by_coset[coset], form.costly_moves)
            return self._sort(place for place in in_b if not values.is_free(place[1]))

        for symbol in all_symbols(form.machine.group, is_first):
            coset, turn = divmod(symbol, form.machine.group.turns)
            if self._is_needed(following := frozenset(by_turn(coset)[turn])):
                yield symbol, (following, False)

    def _sort(self, places: Iterable[Place]) -> dict[int, set[Place]]:
        by_head = defaultdict(set)
        for node, value in places:
            head, rest = self._form.values.split(value)
            by_head[head].add((node, rest))
        return by_head

    def _spread(self, places: Iterable[Place], moves: Sequence[Sequence[Edge]]) -> set[Any]:
        multiply = self._form.values.multiply
        reached: set[Any] = set(places)
        fresh = reached
        while fresh:
            self._budget.spend(sum(1 + len(moves[node]) for node, _ in fresh))
            fresh = {
                (edge.target, multiply(value, edge.value))
                for node, value in fresh
                for edge in moves[node]
            } - reached
            reached |= fresh
        return reached

    def _is_needed(self, places: _Places) -> bool:
        self._budget.spend(1 + len(places))
        if places in self._seen:
            return False
        self._seen.add(places)
        values_at = defaultdict(list)
        for node, value in places:
            values_at[node].append(value)
        # Each kept set has the identity at its anchor, so few multipliers can fit it in.
        for anchor, earlier in self._kept:
            self._budget.spend(1 + len(values_at[anchor]))
            if len(earlier) <= len(places) and any(
                self._translate(value, earlier) <= places for value in values_at[anchor]
            ):
                return False
        if places:
            anchor, value = min(places, key=lambda place: (len(values_at[place[0]]), place))
            self._kept.append((anchor, self._multiply(self._form.values.inverse(value), places)))
        return True

    def _multiply(self, shared: int, places: _Places) -> frozenset[Any]:
        self._budget.spend(2 * len(places))
        multiply = self._form.values.multiply
        return frozenset([(node, multiply(shared, value)) for node, value in places])


class WastefulSpeller:
    """From an operator's canonical word to a word of the form, in linear time."""

    def __init__(self, form: Cancellations) -> None:
        self._form = form
        self._read = lru_cache(maxsize=1 << 12)(self._read_symbol)

    def word(self, operator: Canonical) -> Sequence[Letter] | None:
        """A word for an operator of the machine, or None if it has none."""
        form, machine = self._form, self._form.machine
        keeps_costs = len(operator.symbols) <= _PRICED_SYMBOLS
        places: _Priced = ((START, 0),)
        steps = []
        for symbol in operator.symbols:
            steps.append((places, symbol, keeps_costs))
            places, _ = self._read(*steps[-1])
        last = self._spread(_fresh_ways(places), form.free_moves, form.new_budget())
        for place, (cost, route) in last.items():
            for pair in form.ends([place]):
                if next(closings(machine, pair, operator.carry), None) is not None:
                    limits.WORD_T_COUNT.check(cost)
                    stem, exact = form.replay(self._walk_back(steps, route))
                    return machine.oriented(
                        [*stem, *next(closings(machine, exact, operator.carry))]
                    )
        return None

    def _read_symbol(
        self, places: _Priced, symbol: int, keeps_costs: bool
    ) -> tuple[_Priced, _Ways]:
        form, budget = self._form, self._form.new_budget()
        coset, turn = divmod(symbol, form.machine.group.turns)
        in_c = self._spread(_fresh_ways(places), form.free_moves, budget)
        in_b = self._spread(self._keep(in_c, coset, is_free=True), form.costly_moves, budget)
        ways = self._keep(in_b, turn, is_free=False)
        return tuple(sorted((p, cost * keeps_costs) for p, (cost, _) in ways.items())), ways

    def _keep(self, ways: _Ways, wanted: int, is_free: bool) -> _Ways:
        values, kept = self._form.values, {}
        for (node, value), way in ways.items():
            head, rest = values.split(value)
            if head == wanted and values.is_free(value) == is_free:
                kept[node, rest] = way
        return kept

    def _spread(self, ways: _Ways, moves: Sequence[Sequence[Edge]], budget: Budget) -> _Ways:
        multiply = self._form.values.multiply

        def onward(place: Any) -> list[tuple[Any, int, Route]]:
            node, value = place
            return [((to, multiply(value, by)), cost, route) for to, by, cost, route in moves[node]]

        seeds = ((place, cost, route) for place, (cost, route) in ways.items())
        return {
            place: (cost, route) for place, cost, route in cheapest_first(seeds, onward, budget)
        }

    def _walk_back(self, steps: list[tuple[_Priced, int, bool]], last: Route) -> list[Syllable]:
        place, *syllables = labels_of(last)
        pieces = [syllables]
        for step in reversed(steps):
            _, ways = self._read(*step)
            cost, route = ways[place]
            limits.WORD_T_COUNT.check(cost)
            place, *syllables = labels_of(route)
            pieces.append(syllables)
        return [syllable for piece in reversed(pieces) for syllable in piece]


def _fresh_ways(places: _Priced) -> _Ways:
    return {place: (cost, (place,)) for place, cost in places}
