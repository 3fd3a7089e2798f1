"""Drawing a word as a circuit.

word ─ steps ─ grid ─┬─ figure ─ SVG, PNG, PDF, HTML
                     └─ quantikz

Qiskit's drawer and Cirq's are extras, and Qiskit's has no qudits, so neither is used.
"""

from __future__ import annotations

import html
from dataclasses import KW_ONLY, dataclass
from functools import partial
from typing import Any

import graphviz

from .. import limits
from ..circuits.word_circuits import WordCircuit, circuit_as_named
from ..forms.words import Word
from ..forms.words.word import doubt_of
from .circuit_figure import circuit_figure
from .drawing import Drawing
from .figure import fitted
from .lettering import SMALL, Line, phase_factor, plain, title
from .marks import Figure
from .paper import ARTICLE, room_for
from .quantikz import to_quantikz

_ORDER = "The leftmost gate acts first."
_PAGE = """<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<title>{name}</title>
{picture}<p>In matrix order: <code>{word}</code></p>
</html>
"""


@dataclass(frozen=True, repr=False)
class CircuitDiagram(Drawing):
    """A word as a picture of its circuit, as `draw` gives it. Wire 1 is at the top.

    >>> draw(word("H T"))
    <CircuitDiagram of word('HT')>
    """

    word: Word
    _: KW_ONLY
    caption: bool = True
    width: str | None = None

    def __post_init__(self) -> None:
        room_for(self.width)

    def to_tikz(self) -> str:
        r"""A standalone LaTeX document, with one `quantikz` environment for each row.

        >>> print(draw(word("H T")).to_tikz().splitlines()[4])
        \lstick{$\,$} & \gate{T} & \gate{H} & \qw
        """
        circuit = self._drawable()
        room = room_for(self.width) or ARTICLE
        return to_quantikz(circuit, self._remarks(circuit), room.width)

    def to_json(self) -> dict[str, Any]:
        """The gates in circuit order, each with its wires from 1, and the phase in whole turns.

        >>> draw(word("H T W")).to_json()["gates"][0]
        {'name': 'T', 'power': 1, 'wires': [1]}
        """
        gate_set, steps, turns = circuit_as_named(self.word)
        gates = [
            {"name": x.gate.base, "power": x.gate.exponent, "wires": [n + 1 for n in x.wires]}
            for x in steps
        ]
        return {
            "gate_set": gate_set.name,
            "wires": list(gate_set.wires),
            "order": "circuit",
            "gates": gates,
            "phase_turns": None if gate_set.up_to_phase else str(turns),
        }

    def to_dot(self) -> str:
        """For Graphviz: a node for each gate, with its wires, and an edge for each piece of wire.

        >>> draw(word("H T")).to_dot().split()[0]
        'digraph'
        """
        circuit = circuit_as_named(self.word)
        texts = ("".join(run.text for run in line.runs) for line in self._remarks(circuit))
        label = r"\n".join(map(graphviz.escape, texts))
        dot = graphviz.Digraph(
            "circuit", graph_attr={"rankdir": "LR", "label": graphviz.nohtml(label)}
        )
        last = [f"in{wire}" for wire in range(len(circuit.gate_set.wires))]
        for wire, name in enumerate(last, 1):
            dot.node(name, str(wire), shape="none")
        for number, step in enumerate(circuit.steps):
            places = ", ".join(str(wire + 1) for wire in step.wires)
            dot.node(
                name := f"g{number}", step.gate.name + f"({places})" * bool(last[1:]), shape="box"
            )
            for wire in step.wires:
                dot.edge(last[wire], name, str(wire + 1) if last[1:] else None)
                last[wire] = name
        for wire, name in enumerate(last, 1):
            dot.node(f"out{wire}", str(wire), shape="none")
            dot.edge(name, f"out{wire}")
        return str(dot.source)

    def __repr__(self) -> str:
        return f"<CircuitDiagram of {self.word!r}>"

    def _page(self) -> str:
        name, text = map(html.escape, (self.word.gate_set.title, self.word.describe()))
        return _PAGE.format(name=name, picture=self.to_svg(), word=text)

    def _fitted(self, file_format: str) -> Figure:
        circuit = self._drawable()
        for_page = partial(circuit_figure, circuit, self._remarks(circuit))
        return fitted(for_page, room_for(self.width, file_format))

    def _drawable(self) -> WordCircuit:
        circuit = circuit_as_named(self.word)
        limits.DRAWN_GATES.check(len(circuit.steps))
        return circuit

    def _remarks(self, circuit: WordCircuit) -> list[Line]:
        """The phase and a doubt belong to the result, so they stay when the caption goes."""
        lines = []
        if circuit.turns:
            lines.append(plain("global phase", SMALL).then(phase_factor(circuit.turns), 0.3))
        if circuit.gate_set.up_to_phase:
            lines.append(plain("up to a global phase", SMALL))
        if doubt := doubt_of(self.word):
            lines.append(plain(doubt, SMALL))
        if self.caption:
            lines += [title(circuit.gate_set.title), plain(_ORDER, SMALL)]
        return lines
