"""A form over a set that is taken for a tree, as one over the same gates counted one by one."""

from __future__ import annotations

from typing import TypeAlias

from ...automata import DFA
from ...automata.on_demand import determinize
from ...errors import LimitError
from ..gates import CLASSES, WHOLE_GROUP
from ..language.compiled import Language, language_for

_Place: TypeAlias = tuple[int, tuple[str, ...]]
"""A state, with the names that are still to be read before it."""


def recounted(language: Language) -> Language:
    """The form over `by_gates` if no letter of it holds two costly gates, and else itself."""
    own, twin, dfa = language.gate_set, language.gate_set.by_gates, language.dfa
    if twin is own:
        return language

    def choices(symbol: str) -> list[tuple[str, ...]]:
        if symbol == WHOLE_GROUP and twin.free.phases == own.free.phases:
            return [(symbol,)]
        if symbol in CLASSES:
            words = [own.spell(index) for index in range(own.free.class_sizes[symbol])]
        else:
            words = [own.alphabet.encode([symbol])]
        return [tuple(twin.alphabet.names[c] for c in own.translate(w, twin)) for w in words]

    spelled = {symbol: choices(symbol) for symbol in dfa.symbols}
    letters = dfa.symbols.difference(CLASSES)
    if any(twin.alphabet.t_count(twin.alphabet.encode(spelled[x][0])) > 1 for x in letters):
        return language

    def moves(place: _Place) -> list[tuple[str, _Place]]:
        state, rest = place
        return [(rest[0], (state, rest[1:]))] if rest else []

    def skips(place: _Place) -> list[_Place]:
        edges = () if place[1] else dfa.edges[place[0]]
        return [(to, word) for symbol, to in edges for word in spelled[symbol]]

    start: _Place = 0, ()
    try:
        machine = determinize([start], moves, lambda p: not p[1] and p[0] in dfa.accepting, skips)
        found = language_for(twin, DFA.from_machine(machine))
        ours, theirs = (each.series("T", False).generating_function for each in (language, found))
    except LimitError:
        return language
    # Two words of the form that are spelled alike would be taken for one.
    return found if ours[0] * theirs[1] == ours[1] * theirs[0] else language
