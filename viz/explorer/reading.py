"""The tables with which a page reads text as gates, and gates as the letters of a form."""

from __future__ import annotations

from contextlib import suppress
from itertools import islice
from typing import Any

from ... import limits
from ...automata import END
from ...automata.explore import LeastFirst
from ...errors import InfiniteLanguageError
from ...forms.gates import CLASSES, GateSet
from ...forms.language.compiled import Language, has_early_class
from ...forms.language.recognition import CLOSE, OPEN
from ...forms.notation.gate_names import gate_names
from ...forms.notation.printing import EMPTY, separator
from ...forms.notation.typesetting import gate_symbol

_MOST_SYLLABLES, _MOST_SHAPES = 2_000, 20_000


def notation_table(gate_set: GateSet) -> dict[str, Any]:
    """Only the names as we print them. The page refuses what it might read otherwise than we do."""
    alphabet = gate_set.alphabet
    gates = []
    for code, gate in enumerate(alphabet.gates):
        letter, symbol = bytes([code]), gate_symbol(gate.base)
        gates.append(
            {
                "name": gate.name,
                "base": gate.base,
                "exponent": gate.exponent,
                "symbol": (gate.base, "") if len(gate.base) == 1 else symbol[::2],
                "costly": code in alphabet.costly_codes,
                "inverse": alphabet.invert(letter)[0],
                "powers": [list(alphabet.power(letter, n)) for n in range(alphabet.period(code))],
            }
        )
    names = {name: alphabet.named(name) for name in [*alphabet.families, *alphabet.macros]}
    names = {EMPTY: b"", "ε": b""} | names
    return {
        "gates": gates,
        "names": [(name, list(names[name])) for name in sorted(names, key=len, reverse=True)],
        "listed": [*alphabet.families, *alphabet.macros],
        "needsSpaces": gate_names(gate_set).names_overlap,
        "separator": separator(gate_set),
        "free": gate_set.notation.free_noun,
        "open": OPEN,
        "close": CLOSE,
        "mostGates": limits.EXPLAINED_GATES.most,
    }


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


def shortest_words(language: Language) -> dict[tuple[int, bool], bytes]:
    """By Dijkstra's method, the fewest gates that lead to each state of the DFA over gates.

    The flag says whether a syllable has just ended, as it has at the start.
    """
    alphabet = language.gate_set.alphabet
    found: dict[tuple[int, bool], bytes] = {}
    search = LeastFirst([(0, b"", 0, True)], lambda path: (path[2], path[3]))
    for (state, at_cut), (_, codes, _, _) in search:
        found[state, at_cut] = codes
        for name, target in language.dfa.edges[state]:
            gate = b"" if name in CLASSES else alphabet.encode([name])
            longer = codes + gate
            search.offer((len(longer), longer, target, alphabet.t_count(gate) > 0))
    return found
