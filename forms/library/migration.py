"""What earlier releases stored, as today's values. Nothing else knows what they meant.

Up to 0.3.0, a regex over a *mixed* gate set, which is two finite groups that fail the trace test,
was read in the letters of those groups: T^2 was one letter that counted 1, and C and W could be
smaller than they are. Such a form now declares each of those letters as a syllable, in the same
order, and is ranked by level. So it keeps its words and its ranks.
"""

from __future__ import annotations

import re
from abc import ABC
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache
from importlib import import_module
from typing import Any, NamedTuple

from ...automata import DFA
from ...errors import ParseError, SyllabaryError
from ..gates import CLASSES, PHASE, GateSet
from ..gates.alphabet import Mark
from ..gates.declaration import BY_GATES
from ..gates.seam import Written
from ..language.compiled import BY_LEVEL
from ..notation.ambiguities import NUMBERS
from ..notation.lexicon import compile_form, plain_regex
from ..notation.printing import print_word
from ..notation.regexes import write_dfa
from ..notation.syllables import symbol_of
from .assembling import as_two_groups
from .declaring import declare, translate
from .finding import choose_or_qubit, gates_for

_OPERATOR = re.compile(rf"{NUMBERS}|\+|&+|-+")
_WITH_ONE_READING = {"+": "{1,}", "&": "&&", "-": "--"}


# Form files of version 1


def is_mixed(gate_set: GateSet) -> bool:
    return _former(gate_set) is not None


def upgraded(gate_set: GateSet, stored: Written) -> tuple[GateSet, Written]:
    """Text with a fault stays as it is, so that its error quotes it."""
    if not (former := _former(gate_set)):
        return gate_set, with_one_reading(gate_set, stored)
    old, new = former
    with suppress(ParseError):
        stored = with_one_reading(old, stored)
        return new, _with_letters_as_syllables(old, new, stored)
    return gate_set, stored


def with_one_reading(gate_set: GateSet, stored: Written) -> Written:
    """Where typed text would be refused: `+` repeats, a comma or a dot separates, and `&` and `-`
    compare letters.
    """

    def respelled(text: str) -> str:
        plain = plain_regex(gate_set, text)
        return _OPERATOR.sub(lambda sign: _WITH_ONE_READING.get(sign[0], sign[0]), plain)

    with suppress(SyllabaryError):
        new = Written(
            respelled(stored.regex), tuple((x, respelled(text)) for x, text in stored.sets)
        )
        if new != stored:
            try:
                compile_form(gate_set, stored.regex, stored.sets)
            except ParseError:
                compile_form(gate_set, new.regex, new.sets)
                return new
    return stored


@lru_cache(maxsize=16)
def _former(gate_set: GateSet) -> tuple[GateSet, GateSet] | None:
    """A mixed set as it was read, and today's with a notation that reads and prints as that did."""
    table = gate_set.declaration
    if not (table and not gate_set.rewriter.is_local and (old := as_two_groups(table))):
        return None
    definitions = old.alphabet.definitions.items()
    derived = {name: " ".join(gate.name for gate in word) for name, word in definitions}
    notation: dict[str, Any] = {"powers": True} if old.alphabet.is_spaced else {}
    if 1 < old.free.phases < (phases := gate_set.free.phases):
        notation["phase"] = f"{PHASE}{phases}"
        derived = {PHASE: f"{PHASE}{phases}^{phases // old.free.phases}"} | derived
    notation |= {"derived": derived} if derived else {}
    return old, declare({**table, "count": BY_GATES, **notation}, gate_set.name)


def _with_letters_as_syllables(old: GateSet, new: GateSet, stored: Written) -> Written:
    dfa = compile_form(old, stored.regex, stored.sets)
    choices = {symbol: _words_of(old, symbol) for symbol in sorted(dfa.symbols)}
    syllables: dict[str, tuple[str, int]] = {}
    symbols: dict[str, list[str]] = {symbol: [] for symbol in choices}
    width = len(str(sum(map(len, choices.values()))))
    for symbol, words in choices.items():
        for word in words:
            name = f"s{len(syllables):0{width}}"
            syllables[name] = print_word(new, translate(word, old, new)), old.alphabet.t_count(word)
            symbols[symbol].append(symbol_of(name))
    if _reads_alike(new, stored, dfa, [text for text, _ in syllables.values()]):
        return stored
    end = len(dfa.edges)
    edges = [
        [(each, to) for symbol, to in row for each in symbols[symbol]]
        + [("", end)] * (state in dfa.accepting)
        for state, row in enumerate(dfa.edges)
    ]
    written = write_dfa(new, [*edges, []], any_phase=False)
    return written._replace(syllables=tuple(syllables.items()), by=BY_LEVEL)


def _words_of(gate_set: GateSet, symbol: str) -> list[bytes]:
    if symbol in CLASSES:
        return list(map(gate_set.spell, range(gate_set.free.class_sizes[symbol])))
    return [gate_set.alphabet.encode([symbol])]


def _reads_alike(new: GateSet, stored: Written, dfa: DFA, words: list[str]) -> bool:
    """Whether today's reading has the same DFA, with symbols that are these words in turn."""
    with suppress(SyllabaryError):
        if compile_form(new, stored.regex, stored.sets) == dfa:
            today = (word for symbol in sorted(dfa.symbols) for word in _words_of(new, symbol))
            return [print_word(new, word) for word in today] == words
    return False


# Pickles. The paths that they name are in `pickles.py`, which loads before any other file.


def form_fields(state: dict[str, Any]) -> dict[str, Any]:
    if "syllables" in state:
        return state
    gate_set = choose_or_qubit(state["dimension"], state.get("gate_set"))
    gate_set, source = upgraded(gate_set, Written(state["regex"], state["sets"]))
    return state | source._asdict() | {"gate_set": gate_set}


def word_fields(gate_set: GateSet, codes: bytes, marks: Any) -> tuple[GateSet, bytes, Any]:
    """Those of a word of 0.2.0 or 0.3.0."""
    if not (former := _former(gate_set)):
        return gate_set, codes, marks
    old, new = former
    return new, translate(codes, old, new), ()


def word_state(state: dict[str, Any]) -> dict[str, Any]:
    if "_gates" not in state:
        return state
    kept = {key: state[key] for key in ("_codes", "_marks", "_form")}
    return kept | {"_gate_set": state["_gates"]}


def verdict_fields(state: dict[str, Any]) -> dict[str, Any]:
    """0.1.0 gave an answer that rested on a conjecture as if it were proved."""
    if state["basis"] != "conjecture":
        return state
    return state | {"basis": "assumption", "answer": None, "assumed": state["answer"]}


def verdicts_fields(state: dict[str, Any]) -> dict[str, Any]:
    """0.1.0 did not ask for completeness up to phase, which follows from completeness."""
    if state.get("further"):
        return state
    complete, question = state["details"][0], "complete_up_to_phase"
    if complete.answer:
        return state | {"further": (replace(complete, question=question),)}
    return state | {"further": (type(complete)(question, None, "bounded search", "not checked"),)}


def word_gate_fields(state: dict[str, Any]) -> dict[str, Any]:
    word = state["_word" if "_word" in state else "word"]
    power = {"_base": state.get("_base", word), "_exponent": state.get("_exponent", 1)}
    return {"_word": word, **power}


def normal_form_pass_fields(state: dict[str, Any]) -> dict[str, Any]:
    return {"target": None, "native": None, "weights": {}} | state


class _Canonical(NamedTuple):
    """A cache in a word of 0.1.0, which is dropped."""

    symbols: Any
    carry: Any


class _Operators(ABC):  # noqa: B024, since it must have the layout of what it becomes
    """A gate set with no proved form, in 0.3.0. It had a regex if it had a DFA."""

    def __setstate__(self, state: dict[str, Any]) -> None:
        if state["regex"]:
            _become(self, "Form", form_fields(state))
        else:
            _become(self, "OpenSet", {key: state[key] for key in ("gate_set", "name")})


def _become(blank: object, public_name: str, fields: dict[str, Any]) -> None:
    vars(blank).update(fields)
    blank.__class__ = getattr(import_module("syllabary"), public_name)


RETIRED = {"Canonical": _Canonical, "Mark": Mark, "Operators": _Operators, "gates_for": gates_for}
"""What pickles name, and no public module has."""
