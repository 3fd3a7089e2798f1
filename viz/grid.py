"""From a table to a figure, ruled as a journal rules it."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from functools import partial

from .figure import captioned
from .layout.geometry import AROUND_DRAWING, Box, overflow
from .lettering import Block
from .marks import Figure, Group, Mark, Outline, Rule, Text
from .table import Cell, Table

_BETWEEN_COLUMNS, _BETWEEN_PANELS, _ABOVE_KEY = 7.0, 14.0, 8.0
_AROUND_HEADING = 5.0
_LEADINGS = (3.0, 1.5, 0.4)
_MOST_PANELS = 4

_Rows = Sequence[Sequence[Cell]]


def best_grid(
    tables: Sequence[Table], caption: Callable[[Table, float], Block], page: complex
) -> tuple[Table, Figure]:
    """The first that fits a page, or else the one that comes nearest.

    A long table is set closer, and then in panels side by side.
    """
    tried, whole = [], page + AROUND_DRAWING
    for panels in range(1, _MOST_PANELS + 1):
        for table in tables:
            for leading in _LEADINGS:
                groups, extent = grid(table, panels, leading, page.real)
                tried.append((table, captioned(groups, extent, partial(caption, table), page)))
                if overflow(tried[-1][1].extent.size, whole) <= 1:
                    return tried[-1]
                if extent.size.real > page.real:
                    break
    return min(tried, key=lambda pair: overflow(pair[1].extent.size, whole))


def grid(table: Table, panels: int, leading: float, room: float) -> tuple[list[Group], Box]:
    head, *body = table.rows
    widths = _widths(table.rows)
    # Columns of numbers look best at one width.
    narrow = [w for w in widths[table.stub :] if w <= 2 * min(widths[table.stub :])]
    evened = [*widths[: table.stub], *(max([w, *narrow]) for w in widths[table.stub :])]
    widths = evened if sum(evened) * panels <= room else widths
    flush = 0 if table.is_turned else 1 if table.stub > 1 else None
    groups, pitch, bottom = [], sum(widths) + _BETWEEN_PANELS, 0.0
    parts = _shares(body, panels)
    for number, rows in enumerate(parts):
        corner = complex(number * pitch)
        headings, line = _set([head], widths, corner, _AROUND_HEADING, flush, is_striped=False)
        cells, end = _set(rows, widths, complex(corner.real, line - 1), leading, flush)
        rules = (corner + 1j * height for height in (0, line, end - 1))
        marks = tuple(Rule((left, left + sum(widths))) for left in rules)
        groups += [*headings, *cells, Group("rules", "", marks)]
        bottom = min(bottom, end - 1)
    width = len(parts) * pitch - _BETWEEN_PANELS
    middle = width / 2
    if table.key:
        widths = _widths(table.key)
        pitch = sum(widths) + _BETWEEN_PANELS / 2
        parts, top = _shares(table.key, max(1, int(room // pitch))), bottom - _ABOVE_KEY
        for number, rows in enumerate(parts):
            corner = complex(middle + (number - len(parts) / 2) * pitch, top)
            cells, end = _set(rows, widths, corner, leading / 2, 1, is_striped=False)
            groups, bottom = groups + cells, min(bottom, end)
        width = max(width, len(parts) * pitch)
    return groups, Box(complex(middle, bottom / 2), complex(width, -bottom))


def _widths(rows: _Rows) -> list[float]:
    columns = zip(*rows, strict=True)
    return [max(cell.block.size.real for cell in cells) + _BETWEEN_COLUMNS for cells in columns]


def _shares(rows: _Rows, count: int) -> list[_Rows]:
    size = max(1, math.ceil(len(rows) / count))
    return [rows[start : start + size] for start in range(0, len(rows), size)] or [rows]


def _set(
    rows: _Rows,
    widths: Sequence[float],
    corner: complex,
    leading: float,
    flush: int | None,
    is_striped: bool = True,
) -> tuple[list[Group], float]:
    """Down from an upper left corner, and where they end. The column `flush` is set to the left."""
    groups, top = [], corner.imag
    for number, row in enumerate(rows):
        height = max(cell.block.size.imag for cell in row) + leading
        left = complex(corner.real, top - height / 2)
        if is_striped and number % 2:
            stripe = Box(left + sum(widths) / 2, complex(sum(widths), height))
            groups.append(Group("stripe", "", (Outline(stripe, "stripe", "stripe"),)))
        for column, (cell, width) in enumerate(zip(row, widths, strict=True)):
            box = Box(left + width / 2, complex(width, height))
            if marks := tuple(_marks(cell, box, column == flush)):
                kind = "edge" if cell.edges else "node" if cell.nodes else "heading"
                groups.append(Group(kind, "", marks, cell.nodes, cell.edges))
            left += width
        top -= height
    return groups, top


def _marks(cell: Cell, box: Box, is_flush: bool) -> Iterator[Mark]:
    if cell.on_path:
        yield Outline(box._replace(size=box.size - 2 - 1j), "visited", "visited")
    if not is_flush and cell.block.lines:
        yield Text(cell.block, box.centre)
    if is_flush:
        top = box.border(-1) + _BETWEEN_COLUMNS / 2 + 1j * cell.block.size.imag / 2
        for line in (Block((line,)) for line in cell.block.lines):
            yield Text(line, top + line.size.conjugate() / 2)
            top -= 1j * line.size.imag
