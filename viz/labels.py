"""An edge's choices as one regex, in tokens: gates with their powers, brackets, bars and ε."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import NamedTuple, TypeAlias

from ..forms.gates import CLASSES, GateSet
from ..forms.notation.lexicon import compile_form


class Token(NamedTuple):
    name: str
    exponent: str = "1"


Regex: TypeAlias = tuple[Token, ...]

OPEN, CLOSE, BAR, EMPTY, MORE = map(Token, "()|ε…")
COSETS = ALL_COSETS, OTHER_COSETS = "<H>", "<H'>"
"""The sets of a regex that hold a word for each coset of P, with and without the empty word."""

_MOST_LISTED = 6
_MOST_FACTORED = 2_000
_LONGEST_FACTORED = 40
_MOST_SPELLED, _MOST_SHOWN = 40, 300
_CLIFFORD_T_NAME = "[A-Z][xyz]*"
_EXPONENT = r"(?:\^\{?(-?[0-9]+(?:\.\.-?[0-9]+)?)\}?)?"


def label_regex(choices: Sequence[str], gate_set: GateSet | None) -> Regex:
    """Short where it can be, and else in full. One that is far too long ends in an ellipsis.

    No gate set stands for Clifford+T.
    """
    words = read_choices(choices, gate_set)
    tokens = _union(words)
    if gate_set and len(tokens) > _MOST_SPELLED:
        tokens = _with_cosets_named(words, gate_set) or tokens
    return tokens if len(tokens) <= _MOST_SHOWN else (*tokens[:_MOST_SHOWN], MORE)


def read_choices(choices: Iterable[str], gate_set: GateSet | None) -> list[Regex]:
    """Each choice cut into gates."""
    names = gate_set.alphabet.families if gate_set else ()
    longest_first = sorted([*names, *CLASSES], key=len, reverse=True)
    power = re.compile(f"({'|'.join([*longest_first, _CLIFFORD_T_NAME])}){_EXPONENT}")
    return [
        tuple(Token(name, exponent or "1") for name, exponent in power.findall(choice))
        for choice in choices
    ]


def _with_cosets_named(words: Sequence[Regex], gate_set: GateSet) -> Regex:
    """`<H'>` or `<H>` and a last gate, if the words are just that. Otherwise nothing."""
    last = words[0][-1:]
    if len(words) > _MOST_FACTORED or any(word[-1:] != last for word in words):
        return ()
    meant = compile_form(gate_set, _plain(_joined(words)), ()).dfa
    for tokens in ((Token(name), *last) for name in COSETS):
        if meant.difference(compile_form(gate_set, _plain(tokens), ()).dfa) is None:
            return tokens
    return ()


def _plain(regex: Regex) -> str:
    return " ".join(name if power == "1" else f"{name}^{{{power}}}" for name, power in regex)


def _union(choices: Sequence[Regex]) -> Regex:
    """A few choices are listed, and many have their common parts taken out."""
    lengths = list(map(len, choices))
    if (
        len(choices) > _MOST_LISTED
        and sum(lengths) <= _MOST_FACTORED
        and max(lengths) <= _LONGEST_FACTORED
    ):
        choices = _factored(frozenset(choices))
    return _joined(choices)


@lru_cache(maxsize=4096)
def _factored(words: frozenset[Regex]) -> tuple[Regex, ...]:
    """Alternatives whose union is these words: the shortest of three ways to write them."""
    listed = tuple(sorted(words, key=_reading_order))
    if len(words) == 1:
        return listed
    ways = (listed, _by_end(listed, first=True), _by_end(listed, first=False))
    return min(ways, key=lambda way: len(_joined(way)))


def _reading_order(word: Regex) -> tuple[int, list[tuple[str, int]]]:
    return len(word), [(name, int(exponent.split("..")[0])) for name, exponent in word]


def _by_end(words: Sequence[Regex], first: bool) -> tuple[Regex, ...]:
    """Take out each word's first or last gate. Gates that leave the same rests share a bracket."""
    rests = defaultdict(set)
    for word in filter(None, words):
        rests[word[:1] if first else word[-1:]].add(word[1:] if first else word[:-1])
    ends = defaultdict(list)
    for end, left in rests.items():
        ends[frozenset(left)].append(end)
    alternatives: list[Regex] = [()] * (() in words)
    for shared, gates in ends.items():
        end, rest = _bracketed(gates), _bracketed(_factored(shared))
        alternatives += [end + rest if first else rest + end] if rest else gates
    return tuple(alternatives)


def _bracketed(alternatives: Sequence[Regex]) -> Regex:
    return alternatives[0] if len(alternatives) == 1 else (OPEN, *_joined(alternatives), CLOSE)


def _joined(alternatives: Sequence[Regex]) -> Regex:
    return tuple(token for each in alternatives for token in (BAR, *(each or [EMPTY])))[1:]
