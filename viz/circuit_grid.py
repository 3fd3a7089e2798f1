"""A circuit as columns of symbols, cut into rows that fit a page. Time runs to the right."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Literal, NamedTuple, TypeAlias

from ..circuits.word_circuits import Step, WordCircuit
from ..forms.gates import Gate
from ..forms.gates.fixed_gates import FIXED
from .labels import Token
from .lettering import NORMAL, SMALL, Line, formula, regex_line

BOX_SIDE, BETWEEN_COLUMNS = 19.0, 9.0

_INSIDE_BOX = 8.0
_DAGGER = "†"
_FOR_WIRE_NAMES = 45
_SHOWN_AS = {"SDG": Gate("S", -1), "TDG": Gate("T", -1), "ID": Gate("I")}


class Symbol(NamedTuple):
    """It stands on `wire`. A box may cover `height` wires, from that one down."""

    shape: Literal["box", "dot", "plus", "cross"]
    wire: int
    label: Line | None = None
    height: int = 1

    @property
    def width(self) -> float:
        return max(BOX_SIDE, self.label.width + _INSIDE_BOX) if self.label else BOX_SIDE * 0.6


Drawn: TypeAlias = list[Symbol]
"""One gate, from the top down. A line joins its symbols."""
Column: TypeAlias = list[Drawn]


def rows_of(circuit: WordCircuit, page_width: float, stretch: float = 1) -> list[list[Column]]:
    """`stretch` is how much wider than ours the columns will be."""
    rows: list[list[Column]] = [[]]
    filled = 0.0
    for column in _columns(circuit):
        width = stretch * (column_width(column) + BETWEEN_COLUMNS)
        if rows[-1] and filled + width > page_width - _FOR_WIRE_NAMES:
            rows.append([])
            filled = 0
        rows[-1].append(column)
        filled += width
    return rows


def column_width(column: Column) -> float:
    return max(symbol.width for gate in column for symbol in gate)


def wire_names(dimensions: Sequence[int]) -> list[Line]:
    names = (
        " ".join([str(number)] * bool(dimensions[1:]) + [f"(d={size})"] * (size != 2))
        for number, size in enumerate(dimensions, 1)
    )
    return [formula(name or " ", SMALL) for name in names]


def gate_label(gate: Gate) -> Line:
    base, exponent = gate
    line = regex_line((Token(base, _DAGGER if exponent == -1 else str(exponent)),), NORMAL)
    return Line(line.runs, line.width, line.size, line.latex.replace(_DAGGER, r"\dagger"))


def _columns(circuit: WordCircuit) -> list[Column]:
    """Each gate goes as far left as it can. It takes up the wires that it crosses too."""
    columns: list[Column] = []
    taken = [0] * len(circuit.gate_set.wires)
    for step in circuit.steps:
        top, bottom = min(step.wires), max(step.wires) + 1
        if (place := max(taken[top:bottom])) == len(columns):
            columns.append([])
        is_on_qubits = circuit.gate_set.wires[top] == 2
        columns[place].append(sorted(_symbols(step, is_on_qubits), key=lambda each: each.wire))
        taken[top:bottom] = [place + 1] * (bottom - top)
    return columns


def _symbols(step: Step, is_on_qubits: bool) -> Drawn:
    gate, controls = step.gate, 0
    if step.is_standard:
        target, controls = FIXED[gate.base]
        gate = _SHOWN_AS.get(target, Gate(target, gate.exponent))
    dots, wires = [Symbol("dot", wire) for wire in step.wires[:controls]], step.wires[controls:]
    if step.is_standard and is_on_qubits:
        if gate.base == "SWAP":
            return dots + [Symbol("cross", wire) for wire in wires]
        if controls and gate.base in ("X", "Z"):
            return [*dots, Symbol("plus" if gate.base == "X" else "dot", wires[0])]
    label = gate_label(gate)
    if wires == tuple(range(wires[0], wires[0] + len(wires))):
        return [*dots, Symbol("box", wires[0], label, len(wires))]
    # One box would cover other wires, or hide their order. So each has its own, with its place.
    labels = (label.then(formula(f"({n})", SMALL), 0.1) for n in range(1, len(wires) + 1))
    return [Symbol("box", wire, each) for wire, each in zip(wires, labels, strict=True)]
