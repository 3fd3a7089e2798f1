"""What a web page, a chat or a word processor adds to text that is copied from it."""

from __future__ import annotations

import re

_FENCE = re.compile(r"[ \t]*+(```++|~~~++)[^`]*+")
_SPACES = "[\u00a0\u1680\u2000-\u200a\u202f\u205f\u3000]"
_INVISIBLE = "[\u00ad\u200b-\u200f\u2060\ufeff]"
_QUOTES = str.maketrans("“”„‘’", '"""\'\'')


def unfenced(text: str) -> str:
    """The code of the one Markdown fence in the text, with all else blank. Any other text as it is.

    Every line and column stays where it was.
    """
    if "```" not in text and "~~~" not in text:
        return text
    lines = text.split("\n")
    fences = [number for number, line in enumerate(lines) if _FENCE.fullmatch(line)]
    if len(fences) != 2:
        return text
    first, last = fences
    return "\n".join(x if first < n < last else " " * len(x) for n, x in enumerate(lines))


def plain_spaces(text: str) -> str:
    """With a space for each no-break, thin or wide one."""
    return text if text.isascii() else re.sub(_SPACES, " ", text)


def without_invisibles(text: str) -> str:
    return re.sub(_INVISIBLE, "", text)


def plain_quotes(text: str) -> str:
    return text.translate(_QUOTES)
