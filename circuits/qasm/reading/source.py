"""A program's text, its tokens, and errors that name a place in it."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ....errors import InputError, quoted

LINE_END = re.compile(r"\r\n|\r|\n")
COMMENT = re.compile(r"//[^\r\n]*+|/\*.*?\*/", re.DOTALL)
GAP = re.compile(rf"(?:[\s\ufeff]++|{COMMENT.pattern})*+", re.DOTALL)
NAME = re.compile(r"[^\W\d]\w*+")

_DIGITS = r"[0-9](?:_?[0-9])*+"
NUMBER = re.compile(rf"(?:{_DIGITS}(?:\.(?:{_DIGITS})?)?|\.{_DIGITS})(?:[eE][-+]?{_DIGITS})?")
TOKEN = re.compile(
    rf"""{NAME.pattern}
    | {NUMBER.pattern} (?: [ \t]*+ (?:im|dt|ns|us|µs|ms|s)\b | \w*+ )
    | \$[0-9]++ | \#dim
    | "[^"\r\n]*+" | '[^'\r\n]*+'
    | (?:\*\*|<<|>>|[-+*/%&|^~<>=!])= | \*\* | << | >> | -> | \+\+ | && | \|\| | /\*
    | \S""",
    re.VERBOSE,
)


def words(text: str) -> frozenset[str]:
    return frozenset(text.split())


CLASSICAL_DECLARATIONS = words(
    "input output const bit bool int uint float angle complex array duration stretch"
)
KEYWORDS = {
    2: words("OPENQASM include qreg creg gate opaque if measure reset barrier"),
    3: CLASSICAL_DECLARATIONS
    | words(
        """OPENQASM include defcalgrammar def cal defcal gate extern box let break continue if else
        end return for while in switch case default nop pragma readonly mutable qreg qubit creg void
        gphase inv pow ctrl negctrl durationof delay reset measure barrier true false im"""
    ),
}

_OPENING, _CLOSING = frozenset("([{"), frozenset(")]}")


class Source(NamedTuple):
    """`name` is empty for the program itself, and a path for a file that it includes."""

    text: str
    name: str = ""

    def place(self, position: int) -> str:
        lines = LINE_END.split(self.text[:position].removeprefix("\ufeff"))
        file = f"{self.name}, " if self.name else ""
        return f"{file}line {len(lines)}, column {len(lines[-1]) + 1}"

    def error(self, position: int, reason: str) -> InputError:
        return InputError(f"{self.place(position)}: {reason}")

    def skip_gap(self, position: int) -> int:
        """Where the next token starts, past spaces and comments."""
        gap = GAP.match(self.text, position)
        assert gap
        return gap.end()


class MismatchError(Exception):
    """The token at `index` is not the `expected` one."""

    def __init__(self, index: int, expected: str) -> None:
        self.index, self.expected = index, expected

    def reason(self, tokens: Sequence[str]) -> str:
        found = quoted(tokens[self.index]) if self.index < len(tokens) else "nothing"
        return f"expected {self.expected}, and found {found}."


class Cursor:
    """Reads the tokens of one statement from the left."""

    def __init__(self, tokens: Sequence[str], version: int) -> None:
        self.tokens, self.version, self.index = tokens, version, 0

    def peek(self) -> str:
        return self.tokens[self.index] if self.index < len(self.tokens) else ""

    def take(self) -> str:
        token = self.peek()
        self.index += 1
        return token

    def accept(self, token: str) -> bool:
        found = self.peek() == token
        self.index += found
        return found

    def expect(self, token: str) -> None:
        if not self.accept(token):
            raise MismatchError(self.index, f"'{token}'")

    def name(self) -> str:
        if not is_name(self.peek(), self.version):
            raise MismatchError(self.index, "a name")
        return self.take()

    def bracketed(self, opening: str, closing: str) -> tuple[str, ...]:
        """The tokens between a bracket and its partner."""
        self.expect(opening)
        start, depth = self.index, 0
        while (token := self.peek()) not in ("", ";") and (depth or token not in _CLOSING):
            depth += (token in _OPENING) - (token in _CLOSING)
            self.index += 1
        self.expect(closing)
        return tuple(self.tokens[start : self.index - 1])


def is_name(token: str, version: int) -> bool:
    return token.isidentifier() and token not in KEYWORDS[version]


def split(tokens: Sequence[str], separator: str) -> Iterator[tuple[str, ...]]:
    """The parts between those separators that stand outside all brackets."""
    start = depth = 0
    for index, token in enumerate(tokens):
        depth += (token in _OPENING) - (token in _CLOSING)
        if token == separator and not depth:
            yield tuple(tokens[start:index])
            start = index + 1
    yield tuple(tokens[start:])
