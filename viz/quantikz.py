"""A circuit's grid as a standalone document for quantikz."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise

from ..circuits.word_circuits import WordCircuit
from .circuit_grid import Column, rows_of, wire_names
from .lettering import Line

_OPENING = r"""\documentclass[varwidth=\maxdimen, border=2pt]{standalone}
\usepackage{quantikz}
\begin{document}"""
_STRETCH = 1.15
# Each row opens a paragraph.
_INDENT = 15
_SHAPES = {"dot": r"\control{}", "plus": r"\targ{}", "cross": r"\targX{}"}


def to_quantikz(circuit: WordCircuit, remarks: Sequence[Line], width: float) -> str:
    names = wire_names(circuit.gate_set.wires)
    parts = []
    for row in rows_of(circuit, width - _INDENT, _STRETCH):
        columns = [_cells(column, len(names)) for column in row]
        lines = (
            " & ".join([rf"\lstick{{{name.latex}}}", *(cells[wire] for cells in columns), r"\qw"])
            for wire, name in enumerate(names)
        )
        body = " \\\\\n".join(lines)
        parts.append(f"\\begin{{quantikz}}[column sep=9pt, row sep=7pt]\n{body}\n\\end{{quantikz}}")
    if parts[1:]:  # Rows start at one edge, even in a figure that is centred.
        parts = [rf"{part}\hspace*{{\fill}}" for part in parts]
    parts += [rf"{{\small {remark.latex}}}" for remark in remarks]
    return "\n".join([_OPENING, "\n\n\\medskip\n".join(parts), r"\end{document}", ""])


def _cells(column: Column, count: int) -> list[str]:
    cells = [r"\qw"] * count
    for gate in column:
        for symbol in gate:
            if symbol.label:
                # quantikz sets a label as mathematics, and ours brings its own dollars.
                latex = symbol.label.latex
                label = latex[1:-1] if latex.count("$") == 2 else rf"\mbox{{{latex}}}"
                cells[symbol.wire] = rf"\gate{f'[wires={symbol.height}]' * (symbol.height > 1)}"
                cells[symbol.wire] += f"{{{label}}}"
            else:
                cells[symbol.wire] = _SHAPES[symbol.shape]
        targets = [symbol for symbol in gate if symbol.shape != "dot"] or gate[-1:]
        for dot in (symbol for symbol in gate if symbol not in targets):
            cells[dot.wire] = rf"\ctrl{{{targets[0].wire - dot.wire}}}"
        for upper, lower in pairwise(targets):
            joined = r"\swap" if upper.shape == "cross" else rf"{cells[upper.wire]} \vqw"
            cells[upper.wire] = f"{joined}{{{lower.wire - upper.wire}}}"
    return cells
