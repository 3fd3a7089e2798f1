"""Matrices as text: CSV, nested brackets, what numpy, sympy and we print, and LaTeX.

Wrappers are blanked out in place, so that an error can name the line and column of the original.
"""

from __future__ import annotations

import re
from collections.abc import Iterator

from ..errors import InputError, ParseError
from ..forms.gates import GateSet
from ..forms.synthesis.inputs import FloatMatrix, constants, from_entries, to_float
from ..rings import Cyclotomic, ExactMatrix
from ..rings.expressions import evaluate

_Span = tuple[int, int]

_NOISE = re.compile(
    r"#.*|\$|[\"'\ufeff\u200b]|(?<!\\)\\[,;! \[\]]|\\(?:left|right)(?:[()\[\]]|\b)|\\q?quad"
)
_OWN_ROOT = re.compile(r"(?:where|,) {0,20}\\?(ζ|zeta|ω|omega|w) {0,20}=(.*)")
_CALL = re.compile(r"\b(?:(?:np|numpy|sympy)\.)?(?:array|matrix|Matrix|Operator)\s*+\(")
_CALL_END = re.compile(r"\s*+(?:,\s*+(?:dtype=[\w.]++|\w++=\([\d, ]*+\))\s*+)*+,?\s*+\)")
_ENVIRONMENT = re.compile(
    r"\\begin\{(?:[pbv]?matrix|smallmatrix|array)\}(?:\{[lcr|]*\})?(.*)\\end\{\w+\}", re.DOTALL
)
_BRACKETED = re.compile(r"\[([^\[\]]*+)\]")
_COMPLEX = re.compile(
    r"\s*+(\(?[-+]?[0-9.]++(?:e[-+]?[0-9]++)?\s*+[-+]\s*+[0-9.]++(?:e[-+]?[0-9]++)?\s*+[ij]\)?)"
)
_GAP = re.compile(r"(?<=[^\s+\-−*/^])\s++(?=[^+\-−*/^]|[-+−]\S)")
_DECIMALS = re.compile(r"\.([0-9]++)")


def parse_text(gates: GateSet, text: str, source: str) -> ExactMatrix | FloatMatrix:
    try:
        return _parse(gates, text)
    except ParseError as error:
        line = text.count("\n", 0, error.position) + 1
        raise ParseError(error.reason, text, error.position, f"{source}, line {line}") from None
    except InputError as error:
        raise InputError(f"{source}: {error}") from None


def _parse(gates: GateSet, original: str) -> ExactMatrix | FloatMatrix:
    text, known = _NOISE.sub(lambda match: " " * len(match[0]), original), constants(gates)
    if own := _OWN_ROOT.search(text):
        root = evaluate(text, known, *own.span(2))
        if not isinstance(root, Cyclotomic):
            raise ParseError("a root of unity must be exact, as in exp(2πi/8).", text, own.start(2))
        known["zeta" if own[1] in ("ζ", "zeta") else "omega"] = root
        text = _blank(text, own.span())
    body, rows = _find_rows(text)
    if (call := _CALL.search(text, 0, body[0])) and (end := _CALL_END.match(text, body[1])):
        body = call.start(), end.end()
    cells = [list(_find_cells(text, row)) for row in rows]
    entries = [[evaluate(text, known, *cell) for cell in row] for row in cells]
    if text[: body[0]].strip() or text[body[1] :].strip():
        factor = _common_factor(text, body, known)
        entries = [[_times(factor, entry) for entry in row] for row in entries]
    return from_entries(entries, rounding=_rounding(text))


def _rounding(text: str) -> float:
    """One unit in the last decimal place.

    Printers drop trailing zeros, so the longest entry tells.
    """
    decimals = max(map(len, _DECIMALS.findall(text)), default=None)
    return 0.0 if decimals is None else 10.0 ** -min(decimals, 300)


def _find_rows(text: str) -> tuple[_Span, list[_Span]]:
    """The part of the text that is the matrix, and its rows."""
    if environment := _ENVIRONMENT.search(text):
        return environment.span(), _split(text, environment.span(1), r"\\\\", keep_empty=False)
    if "[" not in text:
        return (0, len(text)), _split(
            text, (0, len(text)), "\n" if "\n" in text.strip() else ";", keep_empty=False
        )
    body, rows = (
        (text.index("["), text.rfind("]") + 1),
        [match.span(1) for match in _BRACKETED.finditer(text)],
    )
    if text.count("[") != text.count("]") or not rows:
        raise ParseError("the square brackets do not match.", text, body[0])
    for start, stop in zip(
        [body[0], *(stop for _, stop in rows)],
        [*(start for start, _ in rows), body[1]],
        strict=True,
    ):
        if stray := re.compile(r"[^\s\[\],;]").search(text, start, stop):
            raise ParseError(
                "this stands between the rows. Give one matrix, with each row in brackets.",
                text,
                stray.start(),
            )
    return body, _split(text, rows[0], "[;\n]", keep_empty=False) if len(rows) == 1 else rows


def _find_cells(text: str, row: _Span) -> Iterator[_Span]:
    start, stop = row
    content = text[start:stop]
    for separator in "&;,\t":
        if separator in content.strip().rstrip(";"):
            yield from _split(
                text,
                (start, start + len(content.rstrip().removesuffix(separator))),
                separator,
                keep_empty=True,
            )
            return
    # numpy pads a complex number with spaces before its sign.
    spans = []
    while match := _COMPLEX.match(text, start, stop):
        spans.append(match.span(1))
        start = match.end()
    if spans and not text[start:stop].strip():
        yield from spans
    else:
        yield from _split(
            text,
            (row[0], row[0] + len(content.rstrip().rstrip(";"))),
            _GAP.pattern,
            keep_empty=False,
        )


def _split(text: str, span: _Span, separator: str, keep_empty: bool) -> list[_Span]:
    """Cut at each separator that is outside round brackets and braces."""
    parts, start, depth = [], span[0], 0
    for match in re.compile(f"(?P<cut>{separator})|[(){{}}]").finditer(text, *span):
        if match["cut"] is None:
            depth += 1 if match[0] in "({" else -1
        elif depth <= 0 or match[0] == "\n":
            parts.append((start, match.start()))
            start, depth = match.end(), 0
    parts.append((start, span[1]))
    return [(a, b) for a, b in parts if keep_empty or text[a:b].strip()]


def _common_factor(text: str, body: _Span, known: dict[str, Cyclotomic]) -> Cyclotomic | complex:
    """What multiplies the matrix from the left, or multiplies or divides it from the right."""
    name = re.match(r"\s*+\w++\s*+=", text)
    start, before = name.end() if name else 0, text[: body[0]].rstrip()
    stop = len(re.sub(r"(?:[*×·]|\\cdot|\\times)$", "", before))
    left = evaluate(text, known, start, stop) if text[start:stop].strip() else Cyclotomic.of(1)
    after = text[body[1] :].strip(" \n.,;")
    if after and after[0] not in "*/×·":
        raise ParseError(
            "unexpected text after the matrix. Give one matrix.", text, text.index(after, body[1])
        )
    # A 1 in the matrix's last place makes the rest an expression of its own.
    return (
        _times(left, evaluate(f"{text[: body[1] - 1]}1{text[body[1] :]}", known, body[1] - 1))
        if after
        else left
    )


def _times(a: Cyclotomic | complex, b: Cyclotomic | complex) -> Cyclotomic | complex:
    return (
        a * b
        if isinstance(a, Cyclotomic) and isinstance(b, Cyclotomic)
        else to_float(a) * to_float(b)
    )


def _blank(text: str, span: _Span) -> str:
    return text[: span[0]] + " " * (span[1] - span[0]) + text[span[1] :]
