"""A table, and the formats that it is written in. A cell of text stays text in each."""

from __future__ import annotations

import io
import re
from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple, TypeAlias

from .escaping import printable, to_html, to_latex, to_markdown
from .numbers import decimal, digits, fixed

_SPREADSHEET_FORMULA = re.compile(r"\s*[=+\-@]|[\t\r]")


class Cell(NamedTuple):
    """What a table shows, and how LaTeX's text mode sets it."""

    text: str
    latex: str
    is_number: bool = False


Entry: TypeAlias = Cell | str | int | Fraction | float


def to_cell(entry: Entry) -> Cell:
    """Text escaped, a whole number in full, and any other number rounded.

    >>> to_cell("50%").latex, to_cell(-2).latex, to_cell(Fraction(31, 3))
    ('50\\\\%', '$-2$', Cell(text='10.3333', latex='10.33', is_number=True))
    """
    if isinstance(entry, Cell):
        return entry
    if isinstance(entry, str):
        return Cell(entry, to_latex(printable(entry)))
    if isinstance(entry, int):
        text = latex = digits(entry)
    else:
        # Equal places, so that the points of a column line up in print.
        text, latex = decimal(entry), fixed(entry, 2)
    return Cell(text, f"${latex}$" if entry < 0 else latex, is_number=True)


def tabulate(header: Sequence[Entry], rows: Iterable[Sequence[Entry]]) -> Table:
    """A table of text, numbers and cells. A column with a number in it aligns right.

    >>> tabulate(["form", "words"], [["ma", 768], ["qutrit", 5832]])
    form    words
    ma        768
    qutrit   5832
    """
    grid = [list(map(to_cell, row)) for row in (header, *rows)]
    texts = [tuple(cell.text for cell in row) for row in grid]
    columns = enumerate(zip(*grid, strict=True))
    return Table(
        texts[0],
        tuple(texts[1:]),
        tuple(place for place, column in columns if any(cell.is_number for cell in column)),
        tuple(tuple(cell.latex for cell in row) for row in grid),
    )


@dataclass(frozen=True, repr=False)
class Table:
    """Rows under a header. It prints in plain columns, and as HTML in a notebook.

    Attributes:
        header: The name of each column.
        rows: The text of each cell.
        numeric: The places of the columns of numbers, which align right.
        latex: The header and the rows as LaTeX. If there is none, their text is escaped.

    >>> Table(("form", "words"), (("ma", "768"),), numeric=(1,))
    form  words
    ma      768
    """

    header: tuple[str, ...]
    rows: tuple[tuple[str, ...], ...]
    numeric: tuple[int, ...] = ()
    latex: tuple[tuple[str, ...], ...] = ()

    @property
    def cells(self) -> list[list[str]]:
        """The header and the rows, each cell on one line and free of control characters."""
        return [[printable(cell) for cell in row] for row in (self.header, *self.rows)]

    def to_csv(self) -> str:
        """The table as CSV.

        Returns:
            A line a row. Text that a spreadsheet would run gets a leading apostrophe.

        >>> print(Table(("name", "cost"), (("=1+1", "-2"),), numeric=(1,)).to_csv(), end="")
        name,cost
        '=1+1,-2
        """
        import csv

        header, *rows = self.cells
        stream = io.StringIO()
        writer = csv.writer(stream, lineterminator="\n")
        writer.writerow(map(_defused, header))
        writer.writerows(
            [cell if place in self.numeric else _defused(cell) for place, cell in enumerate(row)]
            for row in rows
        )
        return stream.getvalue()

    def to_markdown(self) -> str:
        """The table as Markdown.

        Returns:
            A table in GitHub's dialect.

        >>> print(Table(("form", "words"), (("ma", "768"),), numeric=(1,)).to_markdown(), end="")
        | form | words |
        | --- | ---: |
        | ma | 768 |
        """
        lines = [list(map(to_markdown, row)) for row in self.cells]
        lines.insert(1, self._for_each_column("---", "---:"))
        return "".join(f"| {' | '.join(row)} |\n" for row in lines)

    def to_latex(self) -> str:
        r"""The table as LaTeX.

        Returns:
            A `tabular`, which needs the package booktabs.

        >>> print(Table(("form", "words"), (("ma", "768"),), numeric=(1,)).to_latex(), end="")
        \begin{tabular}{lr}
          \toprule
          form & words \\
          \midrule
          ma & 768 \\
          \bottomrule
        \end{tabular}
        """
        grid = self.latex or [list(map(to_latex, row)) for row in self.cells]
        header, *rows = (_latex_row(row) for row in grid)
        lines = [r"\toprule", header, r"\midrule", *rows, r"\bottomrule"]
        opening = rf"\begin{{tabular}}{{{''.join(self._for_each_column('l', 'r'))}}}"
        return "\n".join([opening, *(f"  {line}" for line in lines), r"\end{tabular}", ""])

    def to_html(self) -> str:
        """The table as HTML.

        Returns:
            One `table` element.

        >>> "<td>&lt;P&gt;</td>" in Table(("set",), (("<P>",),)).to_html()
        True
        """
        styles = self._for_each_column("", ' style="text-align: right"')

        def line(tag: str, row: list[str]) -> str:
            pairs = zip(styles, row, strict=True)
            cells = (f"<{tag}{style}>{to_html(cell)}</{tag}>" for style, cell in pairs)
            return f"<tr>{''.join(cells)}</tr>"

        header, *rows = self.cells
        body = "".join(line("td", row) for row in rows)
        # The classes stop a notebook's MathJax from reading a `$` in a cell.
        return (
            '<table class="tex2jax_ignore mathjax_ignore">'
            f"<thead>{line('th', header)}</thead><tbody>{body}</tbody></table>"
        )

    _repr_html_ = to_html

    def __str__(self) -> str:
        columns = []
        for place, column in enumerate(zip(*self.cells, strict=True)):
            pad, width = str.rjust if place in self.numeric else str.ljust, max(map(len, column))
            columns.append([pad(cell, width) for cell in column])
        return "\n".join("  ".join(row).rstrip() for row in zip(*columns, strict=True))

    __repr__ = __str__

    def _for_each_column(self, of_text: str, of_numbers: str) -> list[str]:
        places = range(len(self.header))
        return [of_numbers if place in self.numeric else of_text for place in places]


class Tabular(ABC):
    """A result that prints as its table, in a notebook too."""

    @abstractmethod
    def table(self) -> Table: ...

    def __str__(self) -> str:
        return str(self.table())

    def __repr__(self) -> str:
        return str(self)

    def _repr_html_(self) -> str:
        return self.table().to_html()


def _defused(text: str) -> str:
    return f"'{text}" if _SPREADSHEET_FORMULA.match(text) else text


def _latex_row(cells: Sequence[str]) -> str:
    line = " & ".join(cells)
    # The end of the row before would take these for its own arguments.
    return "{}" * line.lstrip().startswith(("[", "*")) + line + r" \\"
