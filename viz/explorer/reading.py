"""The tables with which a page reads gates as the letters of a form."""

from __future__ import annotations

from contextlib import suppress
from itertools import islice
from typing import Any, NamedTuple

from ...automata import END
from ...automata.explore import LeastFirst
from ...errors import InfiniteLanguageError
from ...forms.gates import CLASSES
from ...forms.language.compiled import Language, has_early_class

_MOST_SYLLABLES, _MOST_SHAPES = 2_000, 20_000


def reader_tables(language: Language) -> dict[str, Any]:
    """For words without and with brackets: the readers in the order in which they are tried."""
    # The strict reader only settles which reading wins, and it spells out all of the free group.
    strictness = [True, False] if _may_read_two_ways(language) else [False]
    return {
        "plain": [language.reader(strict, False).table() for strict in strictness],
        "marked": [language.reader(False, True).table()],
    }


def _may_read_two_ways(language: Language) -> bool:
    """Not if each state has at most one tail, and only a tail has a Clifford letter, and one."""
    if language.dfa.symbols.isdisjoint(CLASSES):
        return False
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
    """Those for the buttons, shortest first, with their Clifford letters left empty."""
    found: set[bytes] = set()
    with suppress(InfiniteLanguageError):
        automaton = language.automaton
        shapes = (
            shape
            for source, row in enumerate(automaton.rows)
            for target in row
            for shape in automaton.shapes(source, target)
        )
        encode = language.gate_set.alphabet.encode
        found = {encode(n for n in s if n not in CLASSES) for s in islice(shapes, _MOST_SHAPES)}
    return list(map(list, sorted(found, key=lambda codes: (len(codes), codes))[:_MOST_SYLLABLES]))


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
            gate = b"" if name in CLASSES else alphabet.encode([name])
            longer = Route(route.codes + gate, (*route.letters, name))
            search.offer((len(longer.codes), longer, target, alphabet.t_count(gate) > 0))
    return found
