"""Words as a form holds them: each Clifford letter is one symbol with a value."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence

from ...automata.syllables import Letter
from ...errors import InputError
from ..gates import CLASSES, WHOLE_GROUP, GateSet
from ..gates.alphabet import Mark, Parsed
from ..gates.gate_set import describe
from ..gates.generators import shortest_spellings
from ..gates.seam import Syllable

SPELLINGS = ("standard", "shortest")


def spell(
    gate_set: GateSet,
    letters: Iterable[Letter],
    spelling: str = "standard",
    syllables: Mapping[str, Syllable] = {},
) -> Parsed:
    """The gates of a word, with a mark on every Clifford letter."""
    if spelling not in SPELLINGS:
        raise InputError(f"unknown Clifford spelling {spelling!r}. Use {' or '.join(SPELLINGS)}.")
    clifford = (
        gate_set.spell if spelling == "standard" else shortest_spellings(gate_set).__getitem__
    )
    codes, marks = bytearray(), []
    for name, value in letters:
        if name in CLASSES:
            start = len(codes)
            codes += clifford(value)
            marks.append(Mark(start, len(codes), name))
        elif name in syllables:
            codes += syllables[name].codes
        else:
            codes.append(gate_set.alphabet.codes[name])
    return Parsed(bytes(codes), tuple(marks))


def invert(gate_set: GateSet, letters: Sequence[Letter]) -> list[Letter]:
    group, names = gate_set.free, gate_set.alphabet.inverse_names
    return [
        (name, group.index(group.inverse(group.element(value))))
        if name in CLASSES
        else (names[name], 0)
        for name, value in reversed(letters)
    ]


def rule_heads(gate_set: GateSet, spelling: str) -> list[bytes]:
    """The left sides of the rewriting rules: each free element followed by a costly gate."""
    if not gate_set.free.is_listed:
        raise InputError(
            f"{describe(gate_set)} has {gate_set.free.order:,} rules, "
            "too many to list. Normalise the word that you need."
        )
    alphabet = gate_set.alphabet
    costly = [name for name in alphabet.primitive_names if alphabet.families[name].is_costly]
    return [
        spell(gate_set, [(WHOLE_GROUP, index), (name, 0)], spelling).codes
        for name in costly
        for index in range(gate_set.free.order)
    ]
