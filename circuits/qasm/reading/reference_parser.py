"""Syntax checks by OpenQASM 3's reference parser, for statements that we do not read in full.

That parser takes milliseconds a statement. So it sees each *shape* once: the statement with its
names and numbers made alike, and its body left out.
"""

from __future__ import annotations

import contextlib
import io
from collections.abc import Sequence
from functools import lru_cache
from itertools import groupby

from ....errors import quoted
from .source import NUMBER, is_name

# What to write around a statement that stands in the body of another.
_OPENERS = {
    "gate": "gate a a {",
    "def": "def a() {",
    "for": "while (true) {",
    "while": "while (true) {",
    "switch": "switch (a) {",
    "case": "case 1 {",
    "default": "default {",
}


def find_fault(tokens: Sequence[str], enclosing: Sequence[str]) -> tuple[int, str] | None:
    """The index of the first token at fault and the reason, for a statement inside these kinds."""
    openers = (_OPENERS.get(kind, "if (true) {") for kind in enclosing)
    shape = tuple("a" if _calls_pow(tokens, at) else _shape(one) for at, one in enumerate(tokens))
    fault = _check(shape, tuple(opener for opener, _ in groupby(openers)))
    if fault is None:
        return None
    index, reason = fault
    return index, reason or f"{quoted(tokens[index])} is not expected here."


def _calls_pow(tokens: Sequence[str], at: int) -> bool:
    """The specification has a function `pow`, which the parser knows only as a modifier."""
    if tokens[at] != "pow" or not at:
        return False
    return tokens[at - 1] not in ("@", "{", ";", ")") and tuple(tokens[at + 1 : at + 2]) == ("(",)


def _shape(token: str) -> str:
    if is_name(token, 3) and token != "sizeof":
        return "a"
    if NUMBER.fullmatch(token) and token != "0":
        return "1" if token.replace("_", "").isdigit() else "1.0"
    return "$0" if token[0] == "$" and token[1:] else token


@lru_cache(maxsize=4096)
def _check(shape: tuple[str, ...], openers: tuple[str, ...]) -> tuple[int, str] | None:
    import openqasm3.parser

    # With one token a line, the line of an error is the index of its token.
    text = "\n".join([" ".join(openers), *shape, "}" * len(openers)])
    try:
        with contextlib.redirect_stderr(io.StringIO()):
            openqasm3.parser.parse(text)
    except AttributeError:
        # The grammar has accepted it. Building the tree fails on a `creg` parameter with a size.
        return None
    except RecursionError:
        return 0, "this statement is nested too deeply to read. Split it."
    except openqasm3.parser.QASM3ParsingError as error:
        line, reason = _explain(error)
        if line - 2 >= len(shape) and shape[-1] not in (";", "}"):
            return len(shape), "expected ';', and found nothing."
        return min(max(line - 2, 0), len(shape) - 1), reason
    return None


def _explain(error: Exception) -> tuple[int, str]:
    """The line, and the parser's reason if it gives one that a person can read."""
    place, _, reason = str(error).partition(": ")
    cause = error.__cause__
    for candidate in (cause, *getattr(cause, "args", ())):
        if token := getattr(candidate, "offendingToken", None):
            return token.line, ""
    # It would go on to print its own objects.
    reason = reason.partition(", but received")[0]
    line = place.partition(":")[0].removeprefix("L")
    readable = cause is None and reason and not reason.startswith(("missing", "extraneous"))
    return int(line) if line.isdigit() else 0, f"{reason}." if readable else ""
