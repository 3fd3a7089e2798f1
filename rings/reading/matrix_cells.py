"""Finding the rows and cells of a matrix in text, as spans of that text."""

from __future__ import annotations

import math
import re
from itertools import islice
from typing import TypeAlias

from ... import limits
from ...errors import ParseError

Span: TypeAlias = tuple[int, int]

_ENVIRONMENT = re.compile(
    r"\\begin\{(?:[pbv]?matrix|smallmatrix|array)\}(?:\{[lcr|]*\})?(.*?)\\end\{\w+\}", re.DOTALL
)
_BRACKETED = re.compile(r"\[([^\[\]]*+)\]")
_COLUMNS = re.compile(r"\[\s*+\[(?:[^\[\];]*+;[^\[\]]*+\][ ,]*+|[^\[\],]*+,[^\[\]]*+\] *+)\[")
_STRAY = re.compile(r"[^\s\[\],;]")
_NUMBER = r"[0-9]*+\.[0-9]*+(?:e[-+]?[0-9]++)?"
_PADDED_COMPLEX = re.compile(rf"\s*+(\(?[-+]?{_NUMBER}\s*+[-+]\s*+{_NUMBER}\s*+[ij]\)?)")
_GAP = r"(?<=[^\s+\-*/^])\s++(?=[^+\-*/^]|[-+]\S)"
_FILLER = " \t\n,;"
_BETWEEN_NUMBERS = re.compile(r"""[0-9.ij)]["\]}]*+[\s,;&]++["\[{(]*+-?[0-9]""")
_JSON_CELL_END = re.compile(r"\]\s*+,")
_GAPS_PER_CELL = 4


def refuse_many_cells(start: str) -> None:
    """From the start of a long text, without its comments. Finding the rows would take long.

    A few of the gaps between numbers may lie inside a cell, so there is room to spare.
    """
    between = _JSON_CELL_END if '"entries"' in start else _BETWEEN_NUMBERS
    most = _GAPS_PER_CELL * limits.MATRIX_SIDE.most**2
    if next(islice(between.finditer(start), most, None), None):
        limits.MATRIX_SIDE.check(math.isqrt(most))


def find_cells(text: str) -> tuple[Span, list[list[Span]]]:
    """The part of the text that is the matrix, and its cells row by row."""
    body, rows = _find_rows(text)
    limits.MATRIX_SIDE.check(len(rows) - 1)
    cells = [_cut_row(text, row) for row in rows]
    limits.MATRIX_SIDE.check(max(map(len, cells), default=0) - 1)
    return body, cells if "[" in text or "\\end" in text else _without_labels(text, cells)


def _find_rows(text: str) -> tuple[Span, list[Span]]:
    if "\\end" in text and (environment := _ENVIRONMENT.search(text)):
        return environment.span(), _filled(text, split_spans(text, environment.span(1), r"\\\\"))
    if "[" not in text:
        whole = 0, len(text)
        return whole, _filled(text, split_spans(text, whole, "\n" if "\n" in text.strip() else ";"))
    start, stop = text.index("["), text.rfind("]") + 1
    rows = [match.span(1) for match in _BRACKETED.finditer(text)]
    if text.count("[") != text.count("]") or not rows:
        raise ParseError("the square brackets do not match.", text, start)
    edges = [start, *(edge for row in rows for edge in row), stop]
    for gap in zip(edges[::2], edges[1::2], strict=True):
        if stray := _STRAY.search(text, *gap):
            reason = "this stands between the rows. Give one matrix, with each row in brackets."
            raise ParseError(reason, text, stray.start())
    if rows[1:] and _COLUMNS.match(text, start):
        reason = (
            "Julia and MATLAB take these for columns. "
            "Write the rows, with commas, as in [[a, b], [c, d]]."
        )
        raise ParseError(reason, text, rows[0][0] - 1)
    return (start, stop), rows if rows[1:] else _filled(text, split_spans(text, rows[0], "[;\n]"))


def _cut_row(text: str, row: Span) -> list[Span]:
    start, content = row[0], text[slice(*row)].rstrip(_FILLER)
    stop = start + len(content)
    for separator in "&;,\t":
        if separator in content.lstrip():
            return split_spans(text, (start, stop), separator)
    # numpy and MATLAB put spaces inside a complex number.
    numbers, end = [], start
    while match := _PADDED_COMPLEX.match(text, end, stop):
        numbers.append(match.span(1))
        end = match.end()
    return numbers if end == stop else _filled(text, split_spans(text, (start, stop), _GAP))


def _without_labels(text: str, cells: list[list[Span]]) -> list[list[Span]]:
    """Drop the header and the index, 0, 1, …, that pandas writes."""
    rows = [[text[slice(*cell)].strip() for cell in row] for row in cells]
    labels = list(map(str, range(len(rows) - 1)))
    if len(labels) < 2 or rows[0] not in (labels, ["", *labels]):
        return cells
    indexed = [row[0] for row in rows[1:] if len(row) == len(rows)] == labels
    return [row[indexed:] for row in cells[1:]]


def split_spans(text: str, span: Span, separator: str) -> list[Span]:
    """Cut at each separator that stands in no bracket. One that is a line end cuts anywhere."""
    parts, start, depth = [], span[0], 0
    for match in re.compile(rf"(?P<cut>{separator})|[(){{}}\[\]]").finditer(text, *span):
        if match["cut"] is None:
            depth += 1 if match[0] in "({[" else -1
        elif depth <= 0 or match[0] == "\n":
            parts.append((start, match.start()))
            start, depth = match.end(), 0
    return [*parts, (start, span[1])]


def closing_bracket(text: str, opening: int, stop: int) -> int:
    """The place before `stop` of the partner of the round bracket at `opening`."""
    depth = 0
    for bracket in re.compile("[()]").finditer(text, opening, stop):
        depth += 1 if bracket[0] == "(" else -1
        if not depth:
            return bracket.start()
    raise ParseError("this bracket is never closed.", text, opening)


def _filled(text: str, spans: list[Span]) -> list[Span]:
    return [span for span in spans if text[slice(*span)].strip(_FILLER)]
