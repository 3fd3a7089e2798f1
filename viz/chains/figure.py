"""A folded DFA as a graph, as two frames with tables on the arrows between them, or as a table.

The frames part the nodes so that no arrow leads back, and stand so:

start ──→ first
  ↓         │
second ←────┘
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from itertools import accumulate

from ... import limits
from ...forms.graphs.graph import Graph
from ..caption import caption_with
from ..dot import table_to_dot, to_dot
from ..figure import captioned, figure, node_unit
from ..grid import best_grid, grid
from ..layout.geometry import PAGE, Box, Direction, Route, extent_of, overflow
from ..layout.rows import rounded
from ..lettering import SMALL, Block, formula, plain, regex_line
from ..levels import levels_of
from ..marks import Figure, Group, Pointer
from ..table import SIZE, Cell, Table
from .folding import folded_chain, legend
from .ring import framed_ring

_MOST_PLAIN_ARROWS, _LARGEST_RING = 30, 9
_GAP, _BY_AN_ARROW, _START_LENGTH = 10, 7, 14
_LEADING = 2.0


class ChainFigure:
    """`path_name` is None for no caption."""

    def __init__(
        self,
        graph: Graph,
        path: Sequence[int],
        path_name: str | None,
        direction: Direction | None,
        layout: str | None,
    ) -> None:
        self._graph, self._path_name = graph, path_name
        self._direction, self._layout = direction, layout
        self._sketch = folded_chain(graph, path)
        self._places = self._sketch.places
        self._arrows = {(arrow.source, arrow.target): arrow for arrow in self._sketch.arrows}

    def to_dot(self) -> str:
        if self._layout == "table":
            return table_to_dot(self._whole_table(), self._caption(PAGE.real, is_table=True))
        return to_dot(self._sketch, self._direction, self._caption(PAGE.real))

    def figure(self, page: complex) -> Figure:
        is_crowded = len(self._arrows) > _MOST_PLAIN_ARROWS and not self._direction
        if is_crowded and self._layout != "table" and (framed := self._in_frames(page)):
            return framed
        if self._layout == "table" or (is_crowded and not self._layout):
            caption = partial(self._caption, is_table=True)
            return best_grid([self._whole_table()], lambda _, width: caption(width), page)[1]
        limits.DRAWN_EDGES.check(len(self._arrows))
        return figure(self._sketch, self._direction, self._caption, page)

    def _caption(self, width: float, is_table: bool = False, has_tables: bool = False) -> Block:
        if self._path_name is None:
            return Block(())
        text = " ".join(legend(self._graph, self._sketch, is_table, has_tables))
        return caption_with(self._graph, text, self._path_name, width)

    def _in_frames(self, page: complex) -> Figure | None:
        """None unless there are two such frames, and all fits a whole page."""
        if not (halves := self._halves()):
            return None
        first, second = halves
        groups, upper = self._ring(first)
        ring, lower = self._ring(second)
        left = upper.corners[1].real - PAGE.real
        corner = complex(left, upper.corners[0].imag - _GAP)
        shift = corner + lower.size.conjugate() / 2 - lower.centre
        groups += [group.moved(shift) for group in ring]
        lower = lower.at(lower.centre + shift)

        start = node_unit(self._places[0])
        box = start.box.at(complex(left + 2 * _START_LENGTH, upper.centre.imag))
        entry = Route.straight(box.border(-1) - _START_LENGTH, box.border(-1))
        groups += [Group("node", "start", (Pointer(entry),)), *start.at(box.centre)]

        across = box.border(1), upper.border(-1)
        down = box.border(-1j), box.centre.real + 1j * corner.imag
        middle = (lower.corners[1].real + upper.corners[1].real) / 2
        bend = complex(middle, lower.centre.imag + lower.size.imag / 4)
        around = rounded(
            [complex(middle, upper.corners[0].imag), bend, lower.corners[1].real + 1j * bend.imag]
        )
        boxes = [upper, lower]
        # Each arrow with a point by it, and the side of that point on which its table stands.
        for sources, targets, route, point, side in (
            ([0], first, Route.straight(*across), sum(across) / 2, 1j),
            ([0], second, Route.straight(*down), sum(down) / 2, 1),
            (first, second, around, bend, -1j),
        ):
            found = [a for (s, t), a in self._arrows.items() if s in sources and t in targets]
            if not found:
                continue
            rows, columns = sorted({a.source for a in found}), sorted({a.target for a in found})
            cells, extent = grid(self._table(rows, columns), 1, _LEADING, PAGE.real)
            centre = point + _BY_AN_ARROW * side + extent.border(side) - extent.centre
            if any(each.gap_to(Box(centre, extent.size)) < 1 for each in boxes):
                return None
            boxes.append(Box(centre, extent.size))
            pointer = Pointer(route, any(arrow.on_path for arrow in found))
            edges = tuple(edge for arrow in found for edge in arrow.edges)
            groups.append(Group("edge", "to a frame", (pointer,), edges=edges))
            groups += [cell.moved(centre - extent.centre) for cell in cells]
        extent = extent_of(boxes)
        whole = captioned(groups, extent, partial(self._caption, has_tables=True), page)
        return whole if overflow(extent.size) <= 1 else None

    def _halves(self) -> tuple[list[int], list[int]] | None:
        """The nodes but the start, cut as evenly as can be where no arrow leads back."""
        if any(target == 0 for _, target in self._arrows):
            return None
        _, *levels = levels_of(self._arrows)
        nodes = [node for level in levels for node in level]
        cuts = [cut for cut in accumulate(map(len, levels)) if cut < len(nodes)]
        cut = min(cuts, key=lambda cut: abs(2 * cut - len(nodes)), default=0)
        if not cut or max(cut, len(nodes) - cut) > _LARGEST_RING:
            return None
        return sorted(nodes[:cut]), sorted(nodes[cut:])

    def _ring(self, units: Sequence[int]) -> tuple[list[Group], Box]:
        inside = [arrow for ends, arrow in self._arrows.items() if set(ends) <= set(units)]
        return framed_ring({unit: self._places[unit] for unit in units}, inside)

    def _whole_table(self) -> Table:
        limits.TABLE_CELLS.check(len(self._places) ** 2)
        targets = sorted({target for _, target in self._arrows})
        table = self._table(range(len(self._places)), targets)
        head, *body = table.rows
        rows = [(*head, Cell(Block((plain("end", SIZE),))))]
        for (name, *entries), place in zip(body, self._places, strict=True):
            dot = Cell(Block((plain("•", SIZE),) * place.double), edges=place.ending_edges)
            rows.append((name._replace(nodes=place.alike, on_path=place.visited), *entries, dot))
        return table._replace(rows=tuple(rows))

    def _table(self, sources: Sequence[int], targets: Sequence[int]) -> Table:
        def name(unit: int) -> Cell:
            return Cell(Block((regex_line(self._places[unit].syllable, SMALL),)))

        def entry(source: int, target: int) -> Cell:
            if not (arrow := self._arrows.get((source, target))):
                return Cell()
            number = formula(str(arrow.label.syllables), SIZE, "note")
            return Cell(Block((number,)), edges=arrow.edges, on_path=arrow.on_path)

        body = ((name(s), *(entry(s, t) for t in targets)) for s in sources)
        return Table(((Cell(), *map(name, targets)), *body), 1, False, (), 0, (), ())
