"""Two words for one operator, in a form that is not T-optimal.

Two different words share a prefix, which cancels, and then leave some node by different edges. If
they are equal, they go on along the same canonical word, and saturation lets them do so side by
side. So the search need only hold two nodes and the quotient of the two paths, in C or in B.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import combinations
from typing import NamedTuple, TypeAlias

from .....automata.saturation import IDENTITY, Route, cheapest_first, joined, labels_of
from .....automata.syllables import Letter
from ....language.pieces import Pair
from ....language.tails import Coverage, equal_words
from .cancelling import Cancellations, syllables_of

_Abreast: TypeAlias = tuple[int, int, int]
"""The nodes of a first and a second path, and the value of first⁻¹ · second."""

_FIRST, _SECOND = 0, 1


class _Stride(NamedTuple):
    """A label of the search: one of the two paths goes on by this route."""

    path: int
    route: Route


def find_collision(form: Cancellations) -> list[Sequence[Letter]] | None:
    """Two words with one canonical word, or None if there are none."""
    machine, values, budget = form.machine, form.values, form.new_budget()
    multiply, inverse = values.multiply, values.inverse

    def is_ambiguous(*pairs: Pair) -> bool:
        coverage = Coverage(machine, [(pair, 1) for pair in pairs], budget)
        return next(coverage.repeated(), None) is not None

    def own_moves(node: int) -> list[tuple[int, int, Route]]:
        return [(edge.target, edge.cost, edge.route) for edge in form.edges[node]]

    @cache
    def moves_of(node: int, path: int) -> list[tuple[int, int, int, Route]]:
        """The first path stands inverted in the quotient, so its values are inverted here."""
        return [
            (to, inverse(value) if path == _FIRST else value, cost, (_Stride(path, route),))
            for to, value, cost, route in form.moves[node]
        ]

    def partings() -> Iterator[tuple[_Abreast, int, Route]]:
        for node, cost, prefix in prefixes:
            for one, other in combinations(form.edges[node], 2):
                quotient = multiply(inverse(one.value), other.value)
                assert quotient is not None, "edges that leave one node lie in one group"
                first = _Stride(_FIRST, joined(prefix, one.route))
                second = _Stride(_SECOND, joined(prefix, other.route))
                yield (one.target, other.target, quotient), 2 * cost, joined((first,), (second,))

    def moves(abreast: _Abreast) -> list[tuple[_Abreast, int, Route]]:
        # Invariant: quotient = first⁻¹ · second. So a step v of the first path makes it
        # v⁻¹ · quotient, and one of the second quotient · v. One that leaves both groups is lost.
        first, second, quotient = abreast
        return [
            ((to, second, moved), cost, stride)
            for to, undone, cost, stride in moves_of(first, _FIRST)
            if (moved := multiply(undone, quotient)) is not None
        ] + [
            ((first, to, moved), cost, stride)
            for to, value, cost, stride in moves_of(second, _SECOND)
            if (moved := multiply(quotient, value)) is not None
        ]

    prefixes = list(cheapest_first([(0, 0, ())], own_moves, budget))
    for node, cost, prefix in prefixes:
        if node in form.closing and is_ambiguous(*form.ends([(node, IDENTITY)])):
            return _close(form, [prefix], cost)
    # From here on no state has two equal tails, so a repeat takes one tail of each path.
    for (first, second, quotient), cost, route in cheapest_first(partings(), moves, budget):
        both_close = first in form.closing and second in form.closing and values.is_free(quotient)
        if both_close and is_ambiguous(*form.ends([(first, IDENTITY), (second, quotient)])):
            routes: list[Route] = [(), ()]
            for stride in labels_of(route):
                routes[stride.path] = joined(routes[stride.path], stride.route)
            return _close(form, routes, cost)
    return None


def _close(form: Cancellations, routes: list[Route], t_count: int) -> list[Sequence[Letter]]:
    """Paths that leave the same stack, with the tails that make two equal words of them."""
    stems = [(form.replay(syllables_of(route, t_count))[1], route) for route in routes]
    return sorted(equal_words(form.machine, stems), key=len)
