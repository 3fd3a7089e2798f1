"""Words as a form holds them: each Clifford letter is one symbol with a value."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cache

from ..automata.explore import explore
from ..automata.syllables import Letter
from ..errors import InputError
from ..limits import DFA_STATES
from .gates import CLASSES, WHOLE_GROUP, GateSet
from .words.parse import Mark, Parsed
from .words.regex import inverse_names

SPELLINGS = ("standard", "shortest")


def spell(gates: GateSet, letters: Iterable[Letter], spelling: str = "standard") -> Parsed:
    """The gates of a word, with a mark on every Clifford letter."""
    if spelling not in SPELLINGS:
        raise InputError(f"unknown Clifford spelling {spelling!r}. Use {' or '.join(SPELLINGS)}.")
    clifford = gates.spell if spelling == "standard" else shortest_spellings(gates).__getitem__
    codes, marks = bytearray(), []
    for name, value in letters:
        if name in CLASSES:
            start = len(codes)
            codes += clifford(value)
            marks.append(Mark(start, len(codes), name))
        else:
            codes.append(gates.codes[name])
    return Parsed(bytes(codes), tuple(marks))


def invert(gates: GateSet, letters: Sequence[Letter]) -> list[Letter]:
    group, names = gates.cliffords, inverse_names(gates)
    return [
        (name, group.index(group.inverse(group.element(value))))
        if name in CLASSES
        else (names[name], 0)
        for name, value in reversed(letters)
    ]


def rule_heads(gates: GateSet, spelling: str) -> list[bytes]:
    """Each Clifford followed by T."""
    if not gates.cliffords.is_small:
        raise InputError(
            f"dimension {gates.dimension} has {gates.cliffords.order:,} rules, too many to list. "
            "Normalise the word that you need."
        )
    return [
        spell(gates, [(WHOLE_GROUP, index), ("T", 0)], spelling).codes
        for index in range(gates.cliffords.order)
    ]


@cache
def shortest_spellings(gates: GateSet) -> list[bytes]:
    """A shortest word over H and S for each Clifford (Matsumoto and Amano, Definition 6)."""
    group = gates.cliffords
    if not group.is_small:
        raise InputError(
            f"dimension {gates.dimension} has too many Cliffords to search. "
            "Use the standard spelling."
        )
    found = explore(
        group.identity,
        lambda c: [(g, group.multiply(c, group.generator(g))) for g in "HS"],
        DFA_STATES,
    )
    ordered = sorted(range(len(found.states)), key=lambda number: group.index(found.states[number]))
    return [gates.encode(found.labels_to(number)) for number in ordered]
