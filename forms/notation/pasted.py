"""LaTeX and pasted Unicode as plain notation, for words and regexes.

`tidy` keeps the length of the text, so a
caret under the tidied text is also right under what the user typed.
"""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from ...errors import ParseError
from ...text.escaping import rewrite

_SCRIPT = {"C": "𝒞", "S": "𝒮", "P": "𝒫", "H": "ℋ", "T": "𝒯"}
_LOOKALIKES = {
    **dict.fromkeys("$~·⋅•∙×∘\u200b\u200c\u200d\u2060\ufeff", " "),
    **dict.fromkeys("ϵ𝜀𝜖𝟙", "ε"),
    "−": "-",
    "–": "-",
    "∖": "-",
    "∩": "&",
    "∪": "|",
    "∣": "|",
    "∗": "*",
    "′": "'",
    "𝜔": "ω",
}
_COMMANDS = {
    **dict.fromkeys(["mid", "vert", "cup"], "|"),
    **dict.fromkeys(["varepsilon", "epsilon"], "ε"),
    **dict.fromkeys(["cdot", "times", "circ", "quad", "qquad", "left", "right"], ""),
    **{size + side: "" for size in ("big", "Big", "bigg", "Bigg") for side in ("", "l", "r")},
    "omega": "ω",
    "dagger": "†",
    "dag": "†",
    "ast": "*",
    "star": "*",
    "cap": "&",
    "setminus": "-",
}
_FONT = r"\\(?:math(?:rm|bf|it|sf)|text(?:tt|sf|rm|it|bf)?|operatorname)\s*+\{([^{}]*+)\}"
_LATEX: list[tuple[str, Callable[[re.Match[str]], str]]] = [
    (
        r"\\(?:mathcal|mathscr|cal)\s*(?:\{\s*([CSPHT])\s*\}|([CSPHT]))",
        lambda m: _SCRIPT[m[1] or m[2]],
    ),
    # Several letters are a group, unless they have a subscript, which they stay next to.
    (_FONT + "(?=_)", lambda m: m[1].rjust(len(m[0]))),
    (_FONT, lambda m: f"({m[1]})" if m[1][1:] else m[1].rjust(len(m[0]))),
    (r"\\mathbb\s*\{[1I]\}", lambda m: "ε"),
    (r"\\sqrt\s*\{\s*(\w)\s*\}", lambda m: "√" + m[1]),
    (r"\\([A-Za-z]+)", lambda m: _COMMANDS.get(m[1], m[0])),
    (r"\\[,;:! ()\[\]]", lambda m: ""),
    (r"\^\s*+(?:\{\s*+([†*+])\s*+\}|([†*+]))", lambda m: m[1] or m[2]),
    (r"(?<=[Zz])\^\{2\}(?=\})", lambda m: "^2"),
]


def tidy(text: str) -> str:
    if not text.isascii() or "$" in text or "~" in text:
        text = text.translate({ord(character): _plain(character) for character in set(text)})
    return rewrite(text, _LATEX) if "\\" in text or "^" in text else text


@contextmanager
def carets_under(original: str) -> Iterator[None]:
    """Show what the user typed in an error about the tidied text."""
    try:
        yield
    except ParseError as error:
        raise ParseError(error.reason, original, error.position, error.place) from None


def _plain(character: str) -> str:
    if character in _LOOKALIKES:
        return _LOOKALIKES[character]
    folded, name = unicodedata.normalize("NFKC", character), unicodedata.name(character, "")
    # These fold to a letter or digit but do not mean it.
    distinct = any(
        kind in name for kind in ("SCRIPT CAPITAL", "SUPERSCRIPT", "MODIFIER", "DOUBLE-STRUCK")
    )
    return folded if len(folded) == 1 and folded.isascii() and not distinct else character
