"""Respelling text: as LaTeX, Markdown or ASCII that shows the same, or in place for a parser."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable
from functools import partial

from .superscripts import RAISED_RUN, lowered

# Each symbol that we print or that the papers' notation has: in ASCII, and in LaTeX's maths mode.
_SYMBOLS = {
    "ε": ("I", r"\varepsilon"),
    "ω": ("W", r"\omega"),
    "ζ": ("zeta", r"\zeta"),
    "χ": ("chi", r"\chi"),
    "α": ("alpha", r"\alpha"),
    "π": ("pi", r"\pi"),
    "ℓ": ("l", r"\ell"),
    "√": ("sqrt", r"\surd"),
    "†": ("dg", r"^\dagger"),
    "′": ("'", "'"),
    "·": ("*", r"\cdot"),
    "×": ("*", r"\times"),
    "−": ("-", "-"),
    "–": ("-", "-"),
    "≥": (">=", r"\geq"),
    "≤": ("<=", r"\leq"),
    "≈": ("~", r"\approx"),
    "→": ("->", r"\to"),
    "…": ("...", r"\ldots"),
    "⟩": (">", r"\rangle"),
    "𝒞": ("C", r"\mathcal{C}"),
    "𝒮": ("<P>", r"\mathcal{S}"),
    "𝒫": ("<P>", r"\mathcal{P}"),
    "ℋ": ("<H>", r"\mathcal{H}"),
    "𝒯": ("<T>", r"\mathcal{T}"),
}
# pylatexenc has more letters, but they need packages.
_IN_PLAIN_LATEX = r"(?![ÐÞðþĄąĐđĘęĮįŉŊŋŲų])[#$%&<>\\^_{}~À-žΑ-ΡΣ-Ωα-ω]"
# A font would print these as something else.
_MISPRINTED = {"|": "$|$", '"': r"\texttt{\char34}", "`": r"\texttt{\char96}"}


def to_ascii(text: str) -> str:
    """For a console that cannot show Unicode. A regex or a word still reads as the same one.

    >>> to_ascii("(T|ε)·2ⁿ")
    '(T|I)*2^n'
    """
    text = re.sub(RAISED_RUN, lambda match: "^" + lowered(match[0]), text)
    text = re.sub(r"√([0-9]+)", r"sqrt(\1)", text)
    plain = "".join(_SYMBOLS[c][0] if c in _SYMBOLS else c for c in text)
    return plain.encode("ascii", "backslashreplace").decode()


def to_latex(text: str) -> str:
    r"""For text mode. A character that plain LaTeX lacks is shown as its code point.

    >>> print(to_latex("5% of T†"))
    5\% of T$^\dagger$
    """

    def escape(match: re.Match[str]) -> str:
        found = match[0]
        if re.match(RAISED_RUN, found):
            return f"$^{{{lowered(found)}}}$"
        if found in _SYMBOLS:
            return f"${_SYMBOLS[found][1]}$"
        if re.match(_IN_PLAIN_LATEX, found):
            from pylatexenc.latexencode import unicode_to_latex

            return str(unicode_to_latex(found))
        return " " if found.isspace() else _MISPRINTED.get(found, f"[U+{ord(found):04X}]")

    escaped = re.sub(rf'{RAISED_RUN}|[^ -~]|[#$%&<>\\^_{{}}~|"`]', escape, text)
    # Two hyphens in a row would become a dash.
    return re.sub("-(?=-)", "-{}", escaped)


def to_markdown(text: str) -> str:
    r"""For a paragraph or a cell of a table.

    >>> print(to_markdown("(HT|SHT)*"))
    (HT\|SHT)\*
    """
    return re.sub(r"[\\`*_\[\]<>|&$~!#]", r"\\\g<0>", text)


def to_html(text: str) -> str:
    import html

    return html.escape(printable(text))


def printable(text: str) -> str:
    """Without the control characters that XML forbids and that terminals obey.

    >>> printable("two\\nlines")
    'two lines'
    """
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() else " " if c.isspace() else "\ufffd" for c in text)


def shortened(text: str, most: int) -> str:
    """Printable, and with an ellipsis for all that follows the `most` characters."""
    return printable(text[:most]) + "…" * (len(text) > most)


def rewrite(text: str, rules: Iterable[tuple[str, Callable[[re.Match[str]], str]]]) -> str:
    """Apply each rule in turn, padding with spaces so that a caret also fits the original."""
    for pattern, replace in rules:
        text = re.sub(pattern, partial(_padded, replace), text)
    return text


def _padded(replace: Callable[[re.Match[str]], str], match: re.Match[str]) -> str:
    return replace(match).ljust(len(match[0]))
