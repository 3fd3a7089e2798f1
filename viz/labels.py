"""An edge's choices as one regex, in tokens: gates with their powers, brackets, bars and ε."""

from __future__ import annotations

import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import product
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
EQUALS = Token("=")
STATE = "@"
SET_LETTERS = "ABFGKLMN"
"""For the sets that a figure names. A regex has other uses for the script C, H, P, S and T."""

_MOST_EXPANDED = 500
_MOST_LISTED = 6
_MOST_FACTORED = 2_000
_LONGEST_FACTORED = 40
_MOST_SPELLED, _MOST_SHOWN = 40, 300
_SHORT_NAME = "[A-Z][xyz]*"
_EXPONENT = r"(?:\^\{?(-?[0-9]+(?:\.\.-?[0-9]+)?)\}?)?"


def label_regex(choices: Sequence[str], gate_set: GateSet | None) -> Regex:
    """Short where it can be, and else in full. One that is far too long ends in an ellipsis.

    No gate set stands for Clifford+T.
    """
    return union(read_choices(choices, gate_set), gate_set)


def union(words: Sequence[Regex], gate_set: GateSet | None) -> Regex:
    """`label_regex`, for choices that are already cut into gates."""
    tokens = _union(words)
    if gate_set and len(tokens) > _MOST_SPELLED:
        tokens = _with_cosets_named(words, gate_set) or tokens
    return tokens if len(tokens) <= _MOST_SHOWN else (*tokens[:_MOST_SHOWN], MORE)


def read_choices(choices: Iterable[str], gate_set: GateSet | None) -> list[Regex]:
    """Each choice cut into gates."""
    names = gate_set.alphabet.families if gate_set else ()
    longest_first = sorted([*names, *CLASSES], key=len, reverse=True)
    power = re.compile(f"({'|'.join([*longest_first, _SHORT_NAME])}){_EXPONENT}")
    return [
        tuple(Token(name, exponent or "1") for name, exponent in power.findall(choice))
        for choice in choices
    ]


def read_regex(text: str, gate_set: GateSet) -> Regex:
    """A regex of gates, powers, brackets, bars and repeats, as it was typed. Otherwise nothing."""
    names = [*gate_set.alphabet.families, *gate_set.alphabet.macros, *CLASSES, *COSETS]
    longest_first = "|".join(map(re.escape, sorted(names, key=len, reverse=True)))
    token = re.compile(rf"\s*({longest_first}|[()|ε*+?])(?:{_EXPONENT}(†)?)\s*")
    found = list(token.finditer(text))
    if "".join(match[0] for match in found) != text or any(m[2] and m[3] for m in found):
        return ()
    return tuple(Token(match[1], match[2] or ("-1" if match[3] else "1")) for match in found)


def set_token(number: int) -> Token:
    """The name of a figure's own set: a letter, and a number once the letters are used up."""
    rounds, place = divmod(number, len(SET_LETTERS))
    return Token(f"<{SET_LETTERS[place]}{rounds or ''}>")


def state_token(letter: str, subscript: str, superscript: str) -> Token:
    """The name of a state, as no gate's can be."""
    return Token(f"{STATE}{letter} {subscript}", superscript or "1")


def in_pieces(choices: Iterable[str], gate_set: GateSet | None) -> dict[str, list[Regex]]:
    """Each choice whole, or word by word if it has a range and shares a word with another."""
    texts = sorted(choices)
    regexes = dict(zip(texts, read_choices(texts, gate_set), strict=True))
    words = {text: _expanded(regex) for text, regex in regexes.items()}
    times = Counter(word for found in words.values() for word in found)
    return {
        text: found if any(times[word] > 1 for word in found) else [regexes[text]]
        for text, found in words.items()
    }


def _expanded(regex: Regex) -> list[Regex]:
    """The words of a product of ranges, unless they are too many to show."""
    ends = [list(map(int, exponent.split(".."))) for _, exponent in regex]
    ranges = [range(each[0], each[-1] + 1) for each in ends]
    if math.prod(map(len, ranges)) > _MOST_EXPANDED:
        return [regex]
    return [
        tuple(Token(name, str(n)) for (name, _), n in zip(regex, powers, strict=True) if n)
        for powers in product(*ranges)
    ]


def _with_cosets_named(words: Sequence[Regex], gate_set: GateSet) -> Regex:
    """`<H'>` or `<H>` and a last gate, if the words are just that. Otherwise nothing."""
    last = words[0][-1:]
    if len(words) > _MOST_FACTORED or any(word[-1:] != last for word in words):
        return ()
    meant = compile_form(gate_set, _plain(_joined(words)), ())
    for tokens in ((Token(name), *last) for name in COSETS):
        if meant.difference(compile_form(gate_set, _plain(tokens), ())) is None:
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
        choices = _factored(_with_zeroth_powers(frozenset(choices)))
    return _joined(choices)


def _with_zeroth_powers(words: frozenset[Regex]) -> frozenset[Regex]:
    """`H X^{1..2} R` and `H R` make `H X^{0..2} R`, which has more in common with other words."""
    kept = set(words)
    for word in sorted(words, key=reading_order, reverse=True):
        for place, (name, exponent) in enumerate(word):
            before, after = word[:place], word[place + 1 :]
            if exponent.startswith("1..") and after and {word, before + after} <= kept:
                kept -= {word, before + after}
                kept.add((*before, Token(name, "0" + exponent[1:]), *after))
    return frozenset(kept)


@lru_cache(maxsize=4096)
def _factored(words: frozenset[Regex]) -> tuple[Regex, ...]:
    """Alternatives whose union is these words: the shortest of three ways to write them."""
    listed = tuple(sorted(words, key=reading_order))
    if len(words) == 1:
        return listed
    ways = (listed, _by_end(listed, first=True), _by_end(listed, first=False))
    return min(ways, key=lambda way: len(_joined(way)))


def reading_order(word: Regex) -> tuple[bool, int, list[tuple[str, int, int]]]:
    """Short words first, G2 before G10, and last those that end in a Clifford letter."""

    def key(name: str, exponent: str) -> tuple[str, int, int]:
        stem = name.rstrip("0123456789")
        return stem, int(name[len(stem) :] or -1), int(exponent.split("..")[0])

    return any(name in CLASSES for name, _ in word[-1:]), len(word), [key(*gate) for gate in word]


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
