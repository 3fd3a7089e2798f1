"""Files that hold one word a line."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from contextlib import suppress

from ... import limits
from ...automata.explore import Budget
from ...errors import InputError, LimitError, ParseError
from ...text.pasted import unfenced
from .word import Word

_WRAPPED_LIST = re.compile(r"""\s*+[\[(](?:.*[,'"])?\s*+""")
_COMMENT = re.compile(r"#.*|//.*")
_BLOCK = re.compile(r"(?s:.{1,500000}).*")
_MANY_LINES = 50_000


def words_in(text: str, source: str, read: Callable[[str], Word]) -> Iterator[tuple[str, Word]]:
    """Each word with its place. Blank lines are skipped, and `#` or `//` starts a comment."""
    if text.count("\n") > _MANY_LINES:
        _refuse_too_many_gates(text, read)
    for number, content in _records(text):
        place = f"{source}, line {number}"
        try:
            yield place, read(content)
        except ParseError as error:
            number += error.text.count("\n", 0, error.position)
            raise error.at(f"{source}, line {number}") from None
        except (InputError, LimitError) as error:
            kind = LimitError if isinstance(error, LimitError) else InputError
            raise kind(f"{place}: {error}") from None


def _refuse_too_many_gates(text: str, read: Callable[[str], Word]) -> None:
    """Many lines are far quicker to read as one word, which has as many gates as they do."""
    gates = Budget(limits.WORD_LENGTH)
    for block in _BLOCK.finditer(text):
        # Whatever is wrong with a line is said when that line is read.
        with suppress(InputError):
            gates.spend(len(read(_COMMENT.sub("", block[0]).replace("\n", " "))))


def _records(text: str) -> Iterator[tuple[int, str]]:
    """Each line with its number. A list that is wrapped after an item runs on until it closes."""
    lines = (line.partition("#")[0].partition("//")[0] for line in unfenced(text).split("\n"))
    numbered = enumerate(lines, 1)
    for number, line in numbered:
        record, depth = [line], _opened(line) if _WRAPPED_LIST.fullmatch(line) else 0
        while depth > 0 and (following := next(numbered, None)):
            record.append(following[1])
            depth += _opened(following[1])
        if line.strip().strip("\ufeff"):
            yield number, "\n".join(record)


def _opened(line: str) -> int:
    return sum(map(line.count, "([")) - sum(map(line.count, ")]"))
