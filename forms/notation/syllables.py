"""A form's declared syllables: whole words that its regex takes as single symbols."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TypeAlias

from ...automata.parse import SET_NAME
from ...errors import InputError, ParseError, quoted
from ..gates import GateSet
from ..gates.seam import Declared, Syllable
from .grammar import parse_words

SyllablesLike: TypeAlias = Mapping[str, str | tuple[str, int] | list[str | int]]
"""Each name with its word, or with its word and its weight."""


def symbol_of(name: str) -> str:
    return f"<{name}>"


def as_declared(given: SyllablesLike | Declared | None) -> Declared:
    """Each name with a word and a weight, which is 1 unless it is given."""
    declared = []
    for name, entry in dict(given or {}).items():
        match (entry, 1) if isinstance(entry, str) else entry:
            case [str(word), int(weight)] if str(weight).isdigit() and SET_NAME.fullmatch(name):
                declared.append((name, (word, weight)))
            case _:
                raise InputError(
                    f"cannot read the syllable {quoted(name)}. Name it with letters, digits and "
                    'underscores, and give a word, or a word and a weight from 0: ["H T", 2].'
                )
    return tuple(declared)


def read_syllables(gate_set: GateSet, declared: Declared) -> dict[str, Syllable]:
    """By their symbols."""
    words, found = parse_words(gate_set, (word for _, (word, _) in declared)), {}
    for name, (_, weight) in declared:
        try:
            found[symbol_of(name)] = Syllable(next(words), weight)
        except ParseError as error:
            raise error.at(f"syllable {quoted(name)}") from None
    return found
