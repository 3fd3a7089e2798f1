"""A circuit's grid as the marks of a figure, for SVG, PNG and PDF."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ..circuits.word_circuits import WordCircuit
from .circuit_grid import BETWEEN_COLUMNS, BOX_SIDE, Drawn, column_width, rows_of, wire_names
from .figure import captioned
from .layout.geometry import Box, bounds
from .lettering import Block, Line
from .marks import Figure, Group, Mark, Outline, Rule, Text

_BETWEEN_WIRES, _BETWEEN_ROWS = 26.0, 14.0
_BESIDE_NAME = 5.0
_DOT, _PLUS, _CROSS = 4.6, 11.0, 3.6


def circuit_figure(circuit: WordCircuit, remarks: Sequence[Line], page: complex) -> Figure:
    names = wire_names(circuit.gate_set.wires)
    groups, corners = [], []
    for number, row in enumerate(rows_of(circuit, page.real)):
        top = -1j * number * (len(names) * _BETWEEN_WIRES + _BETWEEN_ROWS)
        gates, end = [], top + BETWEEN_COLUMNS
        for column in row:
            width = column_width(column)
            gates += [Group("gate", "", tuple(_marks(gate, end + width / 2))) for gate in column]
            end += width + BETWEEN_COLUMNS
        end += BOX_SIDE * (not row)
        for wire, name in enumerate(names):
            start = _on(wire, top)
            label = Text(Block((name,)), start - _BESIDE_NAME - name.width / 2)
            groups.append(Group("wire", str(wire + 1), (Rule((start, _on(wire, end))), label)))
            left = start - _BESIDE_NAME - name.width
            corners += [left + BOX_SIDE * 0.5j, _on(wire, end) - BOX_SIDE * 0.5j]
        groups += gates
    return captioned(groups, bounds(corners), lambda _: Block(tuple(remarks)), page)


def _on(wire: float, top: complex) -> complex:
    return top - 1j * wire * _BETWEEN_WIRES


def _marks(gate: Drawn, top: complex) -> Iterator[Mark]:
    if gate[1:]:
        yield Rule((_on(gate[0].wire, top), _on(gate[-1].wire, top)))
    for symbol in gate:
        centre = _on(symbol.wire + (symbol.height - 1) / 2, top)
        if symbol.label:
            height = BOX_SIDE + (symbol.height - 1) * _BETWEEN_WIRES
            yield Outline(Box(centre, complex(symbol.width, height)))
            yield Text(Block((symbol.label,)), centre)
        elif symbol.shape == "dot":
            yield Outline(Box(centre, _DOT * (1 + 1j), is_circle=True), fill="ink")
        elif symbol.shape == "plus":
            yield Outline(Box(centre, _PLUS * (1 + 1j), is_circle=True))
            yield from (Rule((centre - arm, centre + arm)) for arm in (_PLUS / 2, _PLUS * 0.5j))
        else:
            arms = _CROSS * (1 + 1j), _CROSS * (1 - 1j)
            yield from (Rule((centre - arm, centre + arm)) for arm in arms)
