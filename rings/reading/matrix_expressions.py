"""A matrix made of others: `kron(A, B)`, `A ⊗ B`, scalar factors, and names that `where` gives.

    text     = product ["where" name "=" value ("," name "=" value)*]
    product  = scaled ("⊗" scaled)*
    scaled   = [scalar] body [("*" | "/") scalar]
    body     = "kron(" product ("," product)* ")" | "(" product ")" | name | a matrix written out

Scalars commute with ⊗, so no rule of precedence is needed.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager

from ... import limits
from ...errors import ParseError, quoted
from ..matrices.float_matrix import FloatMatrix, from_entries
from ..matrices.matrix import ExactMatrix
from ..numbers.cyclotomic import Cyclotomic
from .expressions import constant_named, evaluate
from .matrix_cells import Span, closing_bracket, split_spans
from .matrix_literals import Rows, extent, read_literal, scaled, times

_NAME = r"\\?[^\W\d]\w*+"
_CLAUSE = re.compile(rf"where(?=\s*+{_NAME}\s*+=)|,(?= {{0,20}}\\?(?:ζ|zeta|ω|omega|w) {{0,20}}=)")
_DEFINED = re.compile(rf"\s*+({_NAME})\s*+=")
_NEXT_DEFINITION = rf"(?:[,;\n]\s*+(?:(?:and|where)\s)?|\s(?:and|where)\s)(?=\s*+{_NAME}\s*+=)"
_TENSOR = re.compile(r"⊗|\\otimes(?![a-z])")
_KRON = re.compile(r"(?:\b(?:np|numpy|torch)\.)?(?<![A-Za-z])(?:kron|KroneckerProduct) *+\(")
_WRITTEN_OUT = re.compile(r"\[|(?<![A-Za-z])diag\b|\\begin")
_WORD = re.compile(r"(?<![^\W\d])[^\W\d]\w*+")
# A factor with fewer places, such as 0.6 and 0.8, is meant as it stands.
_COARSEST_ROUNDING = 1e-3
_GOLDEN_RATIO = -Cyclotomic.root_of_unity(5, 2) - Cyclotomic.root_of_unity(5, 3)


def read_expression(
    text: str, constants: Mapping[str, Cyclotomic], rounding: float
) -> ExactMatrix | FloatMatrix:
    """The matrix of tidied text. A `where` clause may give the `constants` other values."""
    reader, stop = _Reader(text, {"phi": _GOLDEN_RATIO, **constants}), len(text)
    if clause := _CLAUSE.search(text):
        stop = clause.start()
        for definition in split_spans(text, (clause.end(), len(text)), _NEXT_DEFINITION):
            reader.define(definition)
    rows = reader.product((0, stop), is_whole=True)
    # A name that is never used may be meant for a number, such as the i of the entries.
    for name, span in reader.matrices.items():
        if name not in reader.values:
            reader.product(span)
    return from_entries(rows, max(rounding, reader.rounding))


class _Reader:
    def __init__(self, text: str, constants: dict[str, Cyclotomic]) -> None:
        self.text, self.constants = text, constants
        self.defined: set[str] = set()
        self.matrices: dict[str, Span] = {}
        """Where each named matrix is written."""
        self.values: dict[str, Rows | None] = {}
        """The named matrices so far, with None for one that is being read."""
        self.rounding = 0.0
        """That of the factors, whose product has more places but no more good ones."""
        self.depth = 0

    def define(self, span: Span) -> None:
        """A number is read at once, and a matrix where it is used."""
        text, head = self.text, _DEFINED.match(self.text, *span)
        assert head, "a clause is cut only before a definition"
        start, stop = head.end(), span[0] + len(text[slice(*span)].rstrip(" \t\n.,;"))
        constant = constant_named(head[1].removeprefix("\\"))
        if (name := constant or head[1]) in self.defined:
            raise ParseError(f"{quoted(head[1])} is defined twice. Keep one.", text, head.start(1))
        self.defined.add(name)
        if not constant:
            self.matrices[name] = start, stop
        elif isinstance(value := evaluate(text, self.constants, start, stop), Cyclotomic):
            self.constants[name] = value
        else:
            raise ParseError(f"{head[1]} must be exact, as in exp(2πi/8).", text, start)

    def product(self, span: Span, is_whole: bool = False) -> Rows:
        """The whole text may be bare rows, as in CSV. Any other matrix needs its brackets."""
        self.depth += 1
        limits.NESTING.check(self.depth)
        factors = [span]
        if _TENSOR.search(self.text, *span):
            factors = split_spans(self.text, span, _TENSOR.pattern)
        if factors[1:]:
            rows = self.tensor(factors)
        elif found := self.body(span):
            rows, (start, stop) = found
            self.refuse_names_beside(span, (start, stop))
            with self.within(span) as text:
                rows = scaled(rows, text, (start - span[0], stop - span[0]), self.constants)
        else:
            rows = self.written_out(span, is_whole)
        self.depth -= 1
        return rows

    def tensor(self, factors: list[Span]) -> Rows:
        rows = self.product(factors[0])
        for factor in map(self.product, factors[1:]):
            limits.MATRIX_SIDE.check(max(len(rows) * len(factor), len(rows[0]) * len(factor[0])))
            rows = [[times(a, b) for a in x for b in y] for x in rows for y in factor]
        return rows

    def body(self, span: Span) -> tuple[Rows, Span] | None:
        """The matrix between the scalars and where it stands, or None if it is written out."""
        text = self.text
        call, sign = _KRON.search(text, *span), _TENSOR.search(text, *span)
        if call and not (sign and sign.start() < call.start()):
            closing = closing_bracket(text, call.end() - 1, span[1])
            if not _TENSOR.search(text, closing, span[1]):
                factors = split_spans(text, (call.end(), closing), ",")
                return self.tensor(factors), (call.start(), closing + 1)
            sign = _TENSOR.search(text, closing, span[1])
        if sign:
            # The sign is inside brackets, or `product` would have cut there.
            opening = text.find("(", span[0], sign.start())
            while (
                opening >= 0 and (closing := closing_bracket(text, opening, span[1])) < sign.start()
            ):
                opening = text.find("(", closing, sign.start())
            if opening < 0:
                raise ParseError("⊗ joins matrices, not entries.", text, sign.start())
            return self.product((opening + 1, closing)), (opening, closing + 1)
        name = None if _WRITTEN_OUT.search(text, *span) else self.first_name(span)
        return name and (self.named(name), name.span())

    def written_out(self, span: Span, is_whole: bool) -> Rows:
        has_brackets = _WRITTEN_OUT.search(self.text, *span)
        if has_brackets and self.matrices:
            with self.within(span) as text:
                start, stop = extent(text)
            self.refuse_names_beside(span, (span[0] + start, span[0] + stop))
        with self.within(span) as text:
            rows = read_literal(text, self.constants) if is_whole or has_brackets else []
            if not is_whole and len(rows) < 2:
                reason = (
                    f"expected a matrix, not {quoted(text.strip())}. Write one out, or name it at "
                    "the end, as in 'where I = diag(1, 1)'. Only ω, ζ and φ can name numbers."
                )
                raise ParseError(reason, text, len(text) - len(text.lstrip()))
        if not is_whole and isinstance(factor := from_entries(rows), FloatMatrix):
            self.rounding += factor.rounding if factor.rounding <= _COARSEST_ROUNDING else 0
        return rows

    def named(self, use: re.Match[str]) -> Rows:
        if (name := use[0]) not in self.values:
            self.values[name] = None
            self.values[name] = self.product(self.matrices[name])
        if (rows := self.values[name]) is None:
            raise ParseError(f"{quoted(name)} is defined by itself.", self.text, use.start())
        return rows

    def first_name(self, span: Span) -> re.Match[str] | None:
        words = _WORD.finditer(self.text, *span) if self.matrices else ()
        return next((word for word in words if word[0] in self.matrices), None)

    def refuse_names_beside(self, span: Span, body: Span) -> None:
        """Or a matrix named I would be read there as the number i."""
        if name := self.first_name((span[0], body[0])) or self.first_name((body[1], span[1])):
            reason = "matrices are not added or multiplied here. Write the result out."
            raise ParseError(reason, self.text, name.start())

    @contextmanager
    def within(self, span: Span) -> Iterator[str]:
        """That part of the text, for a reader whose errors are then placed in the whole."""
        try:
            yield self.text[slice(*span)]
        except ParseError as error:
            raise ParseError(error.reason, self.text, span[0] + error.position) from None
