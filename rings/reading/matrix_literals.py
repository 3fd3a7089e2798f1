"""One matrix that is written out, in rows or as `diag(a, b)`, with a common factor."""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import TypeAlias

from ...errors import InputError, ParseError
from ..matrices.float_matrix import to_inexact
from ..numbers import inexact
from ..numbers.cyclotomic import Cyclotomic
from .expressions import evaluate
from .matrix_cells import Span, closing_bracket, find_cells

_Number: TypeAlias = Cyclotomic | inexact.Inexact
Rows: TypeAlias = list[list[_Number]]

_OPENING = re.compile(
    r"(?:(?:\b(?:np|numpy|sp|sympy|mp|mpmath|torch)\.)?"
    r"\b(?:[Aa]rray|[Mm]atrix|Operator|tensor|MatrixForm|N) *+)?[(\[]\s*+\Z"
    r"|\bMatrix\( *+(?P<height>[0-9]++), *+(?P<width>[0-9]++),\s*+\Z"
)
_CLOSING = re.compile(
    r"\s*+(?:,\s*+(?:(?:dtype|requires_grad)= *+[\w.]++|\w++=\([\d, ]*+\))\s*+)*+,?\s*+[)\]]"
)
_DIAGONAL = re.compile(r"\A[^\[\]]*?\b(diag *\()(?=[^\[\]]*\Z)")
_INNERMOST = re.compile(r"[({][^(){}]*+[)}]")
_LONGEST_OPENING = 40


def read_literal(text: str, known: Mapping[str, Cyclotomic]) -> Rows:
    if diagonal := _DIAGONAL.search(text):
        text = _as_row(text, diagonal)
    (start, stop), cells = find_cells(text)
    opening = _OPENING.search(text, max(0, start - _LONGEST_OPENING), start)
    if opening and (closing := _CLOSING.match(text, stop)):
        start, stop = opening.start(), closing.end()
        size = len(cells), len(cells[0]) if cells else 0
        if opening["width"] and size != tuple(map(int, opening.groups())):
            reason = "the entries do not have this size. Give every row in full."
            raise ParseError(reason, text, start)
    entries = [[evaluate(text, known, *cell) for cell in row] for row in cells]
    if diagonal:
        row, zero = [entry for row in entries for entry in row], Cyclotomic.of(0)
        entries = [[x if i == j else zero for j in range(len(row))] for i, x in enumerate(row)]
    return scaled(entries, text, (start, stop), known)


def extent(text: str) -> Span:
    """Where the entries stand, between the factors."""
    diagonal = _DIAGONAL.search(text)
    return find_cells(_as_row(text, diagonal) if diagonal else text)[0]


def scaled(rows: Rows, text: str, body: Span, known: Mapping[str, Cyclotomic]) -> Rows:
    """The matrix that stands at `body`, times the factors before and after it."""
    for factor in _common_factors(text, body, known):
        rows = [[times(factor, entry) for entry in row] for row in rows]
    return rows


def _as_row(text: str, diagonal: re.Match[str]) -> str:
    """`diag(a, b)` as `[a, b]`, with every position where it was."""
    closing = closing_bracket(text, diagonal.end() - 1, len(text))
    opening = text[: diagonal.start(1)] + "[".rjust(len(diagonal[1]))
    return f"{opening}{text[diagonal.end() : closing]}]{text[closing + 1 :]}"


def _common_factors(text: str, body: Span, known: Mapping[str, Cyclotomic]) -> list[_Number]:
    """What multiplies the matrix from the left, and multiplies or divides it from the right."""
    before = re.sub(r"(?:[*×·]|\\cdot|\\times)$", "", text[: body[0]].rstrip())
    after, factors = text[body[1] :].rstrip(" \t\n.,;:"), []
    if after and (not re.match(r"\s*+(?:\*(?!\*)|[/×·])", after) or _is_a_sum(after)):
        reason = "only a factor or a divisor can stand after the matrix. Write the rest out."
        raise ParseError(reason, text, body[1] + len(after) - len(after.lstrip()))
    if _is_a_sum(before):
        raise ParseError(
            "a sum before the matrix needs brackets.", text, len(before) - len(before.lstrip())
        )
    if before.strip():
        factors.append(
            Cyclotomic.of(-1) if before.strip() == "-" else evaluate(text, known, 0, len(before))
        )
    if after:
        # A 1 in the matrix's last place makes the rest an expression of its own.
        one = body[1] - 1
        factors.append(evaluate(f"{text[:one]}1{after}", known, one))
    return factors


def _is_a_sum(expression: str) -> bool:
    for _ in range(min(expression.count("(") + expression.count("{"), 100)):
        expression = _INNERMOST.sub("1", expression)
    return bool(re.search(r"[^\s*/^e]\s*+[-+]", expression))


def times(a: _Number, b: _Number) -> _Number:
    if isinstance(a, Cyclotomic) and isinstance(b, Cyclotomic):
        return a * b
    digits = max(number.digits for number in (a, b) if isinstance(number, inexact.Inexact))
    try:
        return inexact.multiply(to_inexact(a, digits), to_inexact(b, digits))
    except OverflowError:
        raise InputError("an entry is too large for a float. A unitary's are at most 1.") from None
