"""The tables with which a page reads gates as the letters of a form."""

from __future__ import annotations

from collections.abc import Iterable
from contextlib import suppress
from functools import partial
from itertools import islice
from typing import Any, NamedTuple

from ...automata import END
from ...automata.explore import LeastFirst
from ...errors import InfiniteLanguageError
from ...forms.gates import CLASSES
from ...forms.graphs.lattices import lattices_of
from ...forms.language.compiled import Language, has_early_class
from ...forms.language.recognition import Reader

_MOST_SYLLABLES, _MOST_SHAPES = 2_000, 20_000


def reader_tables(language: Language) -> dict[str, Any]:
    """For words without and with brackets: the readers in the order in which they are tried.

    A declared syllable is one move, on its first gate. The page follows the rest by itself, since
    the places inside thousands of them would weigh megabytes.
    """
    begun = {name: s._replace(codes=s.codes[:1]) for name, s in language.syllables.items()}
    reader = partial(Reader, language.gate_set, language.dfa, syllables=begun)
    # The strict reader only settles which reading wins, and it spells out all of the free group.
    strictness = [True, False] if _may_read_two_ways(language) else [False]
    return {
        "plain": [reader(strict, False).table() for strict in strictness],
        "marked": [reader(False, True).table()],
    }


def declared_table(language: Language) -> dict[str, tuple[list[int], int]]:
    """The gates and the weight of each declared syllable."""
    return {name: (list(codes), weight) for name, (codes, weight) in language.syllables.items()}


def _may_read_two_ways(language: Language) -> bool:
    """Not if each state has at most one tail, and only a tail has a Clifford letter, and one."""
    if language.dfa.symbols.isdisjoint(CLASSES):
        return False
    if language.syllables:
        return not lattices_of(language)
    try:
        automaton = language.automaton
    except InfiniteLanguageError:
        return True
    tails = (list(islice(automaton.shapes(state, END), 2)) for state in range(len(automaton.rows)))
    return has_early_class(automaton) or any(
        shapes[1:] or sum(name in CLASSES for shape in shapes for name in shape) > 1
        for shapes in tails
    )


def syllables_of(language: Language) -> list[list[int]]:
    """Those for the buttons, shortest first, with their Clifford letters left empty.

    The page finds in its readers those that are just one declared syllable.
    """
    found: set[bytes] = set()
    with suppress(InfiniteLanguageError):
        automaton = language.by_syllable
        shapes = (
            shape
            for source, row in enumerate(automaton.rows)
            for target in row
            for shape in automaton.shapes(source, target)
            if shape[1:] or shape[0] not in language.syllables
        )
        found = {_gates(language, shape) for shape in islice(shapes, _MOST_SHAPES)}
    return list(map(list, sorted(found, key=lambda codes: (len(codes), codes))[:_MOST_SYLLABLES]))


def _gates(language: Language, symbols: Iterable[str]) -> bytes:
    names = (name for each in symbols if each not in CLASSES for name in language.names(each))
    return language.gate_set.alphabet.encode(names)


class Route(NamedTuple):
    """A way to a state: its gates, and its letters, of which a Clifford letter has no gates."""

    codes: bytes
    letters: tuple[str, ...]


def shortest_routes(language: Language) -> dict[tuple[int, bool], Route]:
    """By Dijkstra's method, the fewest gates that lead to each state of the DFA over gates.

    The flag says whether a syllable has just ended, as it has at the start.
    """
    alphabet = language.gate_set.alphabet
    found: dict[tuple[int, bool], Route] = {}
    search = LeastFirst([(0, Route(b"", ()), 0, True)], lambda path: (path[2], path[3]))
    for (state, at_cut), (_, route, _, _) in search:
        found[state, at_cut] = route
        for name, target in language.dfa.edges[state]:
            gates, declared = _gates(language, [name]), language.syllables.get(name)
            longer = Route(route.codes + gates, (*route.letters, name))
            weight = declared.weight if declared else alphabet.t_count(gates)
            search.offer((len(longer.codes), longer, target, weight > 0))
    return found
