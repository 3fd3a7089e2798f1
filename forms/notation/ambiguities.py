"""Regexes with two readings: `HT+SHT`, `HT,SHT`, `.T` and `C - <P>`."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import TypeAlias

from ... import limits
from ...automata import DFA, compile_regex
from ...automata.explore import Exploration, closure
from ...automata.regex import Regex, Restriction, Symbol, subtrees
from ...errors import LimitError, ParseError
from ..gates import CLASSES, GateSet
from .pasted import tidy

NUMBERS = r"\{[^{}]*+\}|\^\s*+(?:\([^()]*+\)|-)"
"""Exponents and bounds, inside which a sign or a comma is no operator."""

_SIGNS = re.compile(rf"{NUMBERS}|[+,.(|)]")
_TERM_AHEAD = re.compile(r"[\s.]*+[^|&\-);*+?{^†]")
_LAST_CLASS = re.compile(r"\s*+[C𝒞]\s*+\Z")
_STRAY_DOT = re.compile(r"(?:\A|[(|])\s*+(\.)|(\.)\s*+[|){]")
_PLUS = (
    "'+' has two readings here. "
    "Write '|' for a choice, or {1,} for one or more of what is before it."
)
_COMMA = "',' has two readings. Write '|' for a choice, or a space for one gate after another."
_DOT = "'.' has two readings here. Write a choice such as (H|S|T) for any gate, or leave it out."

_IN_STEP, _APART, _APART_AT_A_CLASS = range(3)
_Pair: TypeAlias = tuple[int, int, int]


def refuse_signs(text: str) -> None:
    """Textbooks write a choice with `+` or a comma, and programmers any letter with a dot."""
    plain = tidy(text)
    if dot := _STRAY_DOT.search(plain):
        raise ParseError(_DOT, text, dot.start(dot.lastindex or 0))
    has_bar, closed, closed_has_bar = [False], -1, False
    for sign in _SIGNS.finditer(plain):
        place = sign.start()
        if sign[0] == "(":
            has_bar.append(False)
        elif sign[0] == "|":
            has_bar[-1] = True
        elif sign[0] == ")" and has_bar[1:]:
            closed, closed_has_bar = sign.end(), has_bar.pop()
        elif sign[0] == ",":
            raise ParseError(_COMMA, text, place)
        elif sign[0] == "+" and _TERM_AHEAD.match(plain, sign.end()):
            # Nobody means a choice by (HT|SHT)+ T, (HT)^+ T or (HT)+ C.
            is_plain = closed_has_bar or text[place] == "^" or _LAST_CLASS.match(plain, sign.end())
            if not (place == closed and is_plain):
                raise ParseError(_PLUS, text, place)


def refuse_restrictions(gate_set: GateSet, tree: Regex) -> None:
    """`&` and `-` compare letters. Refuse one that may differ if C stood for each of its values."""
    costly = {gate_set.alphabet.names[code] for code in gate_set.alphabet.costly_codes}
    errors = []
    for node in closure([tree], subtrees):
        if isinstance(node, Restriction) and node.fault and _has_class(node):
            left, right = compile_regex(node.left), compile_regex(node.right)
            if _may_differ_by_value(left, right, costly):
                reason = (
                    f"'{node.operator}' has two readings here, since C or <P> is one letter with "
                    f"many values. Write '{node.operator * 2}' to compare letters. To compare "
                    "values, spell those that remain: H for C & H, and <H'><P> for C - <P>."
                )
                errors.append(node.fault(reason))
    if errors:
        raise min(errors, key=lambda error: (error.place, error.position))


def _has_class(tree: Regex) -> bool:
    return any(isinstance(x, Symbol) and x.name in CLASSES for x in closure([tree], subtrees))


def _may_differ_by_value(left: DFA, right: DFA, costly: set[str]) -> bool:
    try:
        return _have_like_words(left - right, right, costly)
    except LimitError:
        return True


def _have_like_words(left: DFA, right: DFA, costly: set[str]) -> bool:
    """Whether a word of each differs from the other only in free stretches that hold a class."""

    # Invariant: the two words agree so, up to a stretch in which they may now be moving apart.
    def step(pair: _Pair) -> Iterator[tuple[str, _Pair]]:
        ours, theirs, mode = pair
        for name, target in left.edges[ours]:
            may_join = mode == _IN_STEP or (mode == _APART_AT_A_CLASS and name in costly)
            if may_join and name in right.targets[theirs]:
                yield name, (target, right.targets[theirs][name], _IN_STEP)
            if name not in costly:
                yield name, (target, theirs, apart(mode, name))
        for name, target in right.edges[theirs]:
            if name not in costly:
                yield name, (ours, target, apart(mode, name))

    def apart(mode: int, name: str) -> int:
        return max(mode, _APART_AT_A_CLASS if name in CLASSES else _APART)

    search = Exploration((0, 0, _IN_STEP), step, limits.DFA_STATES)
    return any(
        ours in left.accepting and theirs in right.accepting and mode != _APART
        for ours, theirs, mode in map(search.states.__getitem__, search)
    )
