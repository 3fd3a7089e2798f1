"""The errors that the library raises on purpose. All derive from `SyllabaryError`.

A message names an argument as `tolerance=` or `up_to_phase=True`, and a function as `nearest()`,
backticks included. The command respells those as its own flags and commands.
"""

from __future__ import annotations

import unicodedata
from collections.abc import Iterable

_EXCERPT_RADIUS = 36


class SyllabaryError(Exception):
    """The base class. The message names the cause and the way out.

    >>> try:
    ...     form("mma")
    ... except SyllabaryError as error:
    ...     print(str(error).partition(" Give")[0])
    unknown form 'mma'. Did you mean ma?
    """


class InputError(SyllabaryError, ValueError):
    """An argument or a file is not what the call needs.

    >>> try:
    ...     form("ma").count(-1)
    ... except InputError as error:
    ...     print(error)
    the T-count cannot be negative. Use 0 or more.
    """


class ParseError(InputError):
    """Text that cannot be read. Prints the line with a caret under the fault.

    >>> try:
    ...     word("HTQ")
    ... except ParseError as error:
    ...     print(error.column)
    3
    """

    def __init__(self, reason: str, text: str, position: int, place: str = "") -> None:
        super().__init__(reason, text, position, place)
        self.reason = reason
        self.text = text
        self.position = position
        self.place = place

    @property
    def column(self) -> int:
        """The column of the fault, counted from 1."""
        return self.position - self.text.rfind("\n", 0, self.position)

    def at(self, place: str) -> ParseError:
        """The same error, saying where the text came from.

        Args:
            place: Such as a file and a line.
        """
        return ParseError(self.reason, self.text, self.position, place)

    def __str__(self) -> str:
        before = self.text[self.position - self.column + 1 : self.position]
        after = self.text[self.position : self.position + _EXCERPT_RADIUS + 1].split("\n")[0]
        if len(before) > _EXCERPT_RADIUS:
            before = "..." + before[-_EXCERPT_RADIUS:]
        if len(after) > _EXCERPT_RADIUS:
            after = after[:_EXCERPT_RADIUS] + "..."
        place = f"{self.place}, " if self.place else ""
        indent = " " * sum(map(_display_width, _visible(before)))
        line = _visible(before + after)
        return f"{place}column {self.column}: {self.reason}\n  {line}\n  {indent}^"


class InfiniteLanguageError(InputError):
    """A language has infinitely many words of one weight, so it cannot be counted.

    >>> try:
    ...     form("(H|T)*").count(1)
    ... except InfiniteLanguageError as error:
    ...     print(str(error).partition(":")[0])
    the language has infinitely many words of one T-count
    """


class LimitError(SyllabaryError):
    """The job would pass one of the limits in `syllabary.limits`.

    >>> try:
    ...     form("ma").count(10**9)
    ... except LimitError as error:
    ...     print(str(error).partition(". ")[2])
    Use the formula instead.
    """


class NotInFormError(SyllabaryError):
    """A well-formed "no": the form does not hold this word, or has none for this operator.

    >>> try:
    ...     form("ma").rank("TT")
    ... except NotInFormError as error:
    ...     print(str(error).partition(":")[0])
    'TT' is not a word of 'ma'
    """


class NotCliffordTError(SyllabaryError):
    """A well-formed "no": the matrix is not a Clifford+T operator.

    `reason` is "shape", "unitary", "ring", "group" or, for floats, "distance".

    >>> try:
    ...     form("ma").synthesize([[1, 1], [1, 1]])
    ... except NotCliffordTError as error:
    ...     print(error.reason)
    unitary
    """

    def __init__(self, message: str, reason: str) -> None:
        super().__init__(message, reason)
        self.reason = reason

    def __str__(self) -> str:
        return str(self.args[0])


class MissingExtraError(SyllabaryError, ImportError):
    """An optional toolkit is not installed.

    >>> issubclass(MissingExtraError, ImportError)
    True
    """


class SyllabaryWarning(UserWarning):
    """Advice, such as that a picture would read better as a table. The result is right without it.

    >>> issubclass(SyllabaryWarning, UserWarning)
    True
    """


def quoted(text: object, width: int = 60) -> str:
    """A user's text, made short and printable for a message."""
    shown = _visible(str(text)[: width + 1])
    return f"'{shown}'" if len(shown) <= width else f"'{shown[:width]}...'"


def likely_meant(typed: str, known: Iterable[str], least_likeness: float = 0.6) -> list[str]:
    """The known name that is most like a mistyped one, if any is."""
    from difflib import get_close_matches

    return get_close_matches(typed, known, 1, least_likeness)


def _visible(text: str) -> str:
    return "".join(c if c.isprintable() else " " if c.isspace() else "?" for c in text)


def _display_width(character: str) -> int:
    if unicodedata.combining(character):
        return 0
    return 2 if unicodedata.east_asian_width(character) in "WF" else 1
