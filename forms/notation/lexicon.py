"""Regexes over gates: the lexicon that joins the papers' notation to the engine."""

from __future__ import annotations

import re
from collections import ChainMap
from collections.abc import Iterator, Mapping, Sequence
from functools import cache, lru_cache
from typing import cast

from ... import limits
from ...automata import DFA, Lexicon, compile_regex
from ...automata.parse import SET_NAME, NamedSets
from ...automata.regex import EMPTY_WORD, Concatenation, Regex, Repeat, Symbol, Union
from ...errors import InputError, ParseError, quoted
from ..gates import SUBGROUP, WHOLE_GROUP, GateSet
from .ambiguities import NUMBERS, refuse_restrictions, refuse_signs
from .gate_names import gate_names
from .pasted import carets_under, tidy
from .syllables import symbol_of

_BRACES_OR_SEPARATOR = re.compile(rf"{NUMBERS}|[.,](?P<repeated>\s*+[*+?])?")
_TEXTBOOK_HABITS = {
    r"(ε\s*+\+|\+\s*+ε)": "'+' repeats what is before it. Write '|' for a choice.",
    r"[(|]\s*+(e)\s*+[|)]": "'e' has two readings. Write E for that gate, or ε for the empty word.",
}
_SCRIPT_SETS = {"ℋ": "H", "𝒯": "T"}


@lru_cache(maxsize=64)
def compile_form(
    gate_set: GateSet,
    regex: str,
    sets: tuple[tuple[str, str], ...],
    syllables: tuple[str, ...] = (),
) -> DFA:
    """The minimal DFA of a regex over gates, in which `<name>` stands for the set of that name."""
    lexicon = _lexicon(gate_set)
    declared: dict[str, Regex] = {name: Symbol(symbol_of(name)) for name in syllables}
    named = NamedSets(lexicon, ChainMap(declared, cast("dict[str, Regex]", lexicon.sets)))
    for name, text in sets:
        if not SET_NAME.fullmatch(name):
            raise InputError(
                f"the set name {quoted(name)} must be letters, digits and underscores."
            )
        if name in syllables:
            raise InputError(f"<{name}> is both a set and a syllable. Rename one.")
        place = f"set {quoted(name)}"
        try:
            with carets_under(text):
                named.define(name, _unambiguous(gate_set, text), place)
        except ParseError as error:
            raise error.at(place) from None
    try:
        tree = named.parse(_unambiguous(gate_set, regex))
        dfa = compile_regex(tree)  # First, since it refuses a tree that is too deep.
        refuse_restrictions(gate_set, tree)
        return dfa
    except ParseError as error:
        # A fault in the use of a set shows only now, and has that set as its place.
        raise error if error.place else ParseError(error.reason, regex, error.position) from None


class _BuiltInSets(Mapping[str, Regex]):
    """Those of Jain, Kalra and Prakash (arXiv:2011.07970 §4), for every gate set.

    Each is made when it is used, since it can hold a large group or need a search.
    """

    _NAMES = ("P", "H", "H'", "T", "T'")

    def __init__(self, gate_set: GateSet) -> None:
        self._gate_set = gate_set
        self._made = cache(self._make)

    def __getitem__(self, name: str) -> Regex:
        if name not in self._NAMES:
            raise KeyError(name)
        return self._made(name)

    def __iter__(self) -> Iterator[str]:
        return iter(self._NAMES)

    def __len__(self) -> int:
        return len(self._NAMES)

    def _make(self, name: str) -> Regex:
        if name == "P":
            return Symbol(SUBGROUP)
        if name == "H'":
            return _any_of(self._gate_set.free.factors[0][1:])
        if name == "T'":
            return _any_of(self._gate_set.forms.syllables.words)
        return Union((EMPTY_WORD, self[f"{name}'"]))


class GateLexicon(Lexicon):
    def __init__(self, gate_set: GateSet) -> None:
        super().__init__(gate_set.alphabet.names)
        self.gate_set = gate_set
        self._gate_names = gate_names(gate_set)
        self.variables = self._gate_names.variables
        self.inverses = gate_set.alphabet.inverse_names
        self.sets = _BuiltInSets(gate_set)

    def read(self, text: str, position: int) -> tuple[Regex, int]:
        character = text[position]
        if character in self.gate_set.notation.subgroup_letters:
            return Symbol(SUBGROUP), position + 1
        if character in _SCRIPT_SETS:
            name = _SCRIPT_SETS[character] + "'" * text[position + 1 :].lstrip().startswith("'")
            return self.sets[name], text.index("'", position) + 1 if name[1:] else position + 1
        if character == "[":
            raise ParseError(
                "a regex has no character classes. Write (H|S) for a choice.", text, position
            )
        codes, end = self._gate_names.read_in_regex(text, position)
        return Symbol(WHOLE_GROUP) if codes is None else self._word(codes), end

    def read_inverse(self, text: str, position: int) -> int | None:
        return self._gate_names.read_adjoint(text, position)

    def power(self, body: Regex, least: int, most: int) -> Regex:
        gate_set = self.gate_set
        if isinstance(body, Symbol) and body.name in gate_set.alphabet.codes:
            code = gate_set.alphabet.codes[body.name]
            if period := gate_set.alphabet.period(code):
                exponents = range(least, min(most + 1, least + period))
                options = [self._word(gate_set.alphabet.power(bytes([code]), e)) for e in exponents]
                return options[0] if len(options) == 1 else Union(tuple(options))
            if most < 0:
                return Repeat(Symbol(self.inverses[body.name]), -most, -least)
        return super().power(body, least, most)

    def _word(self, codes: bytes) -> Regex:
        limits.REGEX_SIZE.check(len(codes))
        letters = tuple(Symbol(self.gate_set.alphabet.names[code]) for code in codes)
        return Concatenation(letters) if letters[1:] else letters[0] if letters else EMPTY_WORD


_lexicon = lru_cache(maxsize=16)(GateLexicon)


def _unambiguous(gate_set: GateSet, text: str) -> str:
    plain = plain_regex(gate_set, text)
    refuse_signs(text)
    return plain


def plain_regex(gate_set: GateSet, text: str) -> str:
    """The text as the engine reads it, with every position where it was."""

    def blank(match: re.Match[str]) -> str:
        if match["repeated"]:
            reason = (
                f"{quoted(match[0][0])} only separates gates and cannot repeat. "
                "Write (H|S|T)* for any gates."
            )
            raise ParseError(reason, text, match.start())
        return " " if len(match[0]) == 1 else match[0]

    limits.REGEX_SIZE.check(len(text))
    gate_names(gate_set).refuse_ambiguity(plain := tidy(text))
    plain = _BRACES_OR_SEPARATOR.sub(blank, plain)
    for pattern, reason in _TEXTBOOK_HABITS.items():
        habit = re.search(pattern, plain)
        if habit and habit[1] not in (*gate_set.alphabet.families, *gate_set.alphabet.macros):
            raise ParseError(reason, plain, habit.start(1))
    return plain


def _any_of(words: Sequence[Sequence[str]]) -> Regex:
    return Union(tuple(Concatenation(tuple(map(Symbol, word))) for word in words))
