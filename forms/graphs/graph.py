"""A labelled graph: a form's automaton, or the moves between its residue classes."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from ..gates import GateSet
from ..residues.views import Residue

if TYPE_CHECKING:
    import networkx as nx


@dataclass(frozen=True)
class Node:
    """A DFA state with its `classes`, or a class with its `residue` and the DFA `states` it occurs
    in. The `facts` of a chain form's state are its lattice's class and its residue's dimension.

    >>> form("ma").residue_graph("bloch").nodes[1].residue
    ((1, 1, 0), (1, 1, 0), (0, 0, 0))
    """

    start: bool
    accepting: bool
    residue: Residue | None = None
    facts: tuple[tuple[str, int | str], ...] = ()
    states: tuple[int, ...] = ()
    classes: tuple[Residue, ...] = ()

    def attributes(self) -> dict[str, Any]:
        """The node as `Graph.to_json` and `Graph.to_networkx` give it."""
        found: dict[str, Any] = {"start": self.start, "accepting": self.accepting}
        if self.residue is None:
            found |= self.facts
        else:
            found["residue"] = list(map(list, self.residue))
            found |= {**dict(self.facts), "states": list(self.states)}
        if self.classes:
            found["classes"] = [list(map(list, residue)) for residue in self.classes]
        return found


@dataclass(frozen=True)
class Edge:
    """All the moves between two nodes.

    Each of the `choices` is a regex, and `dk` is the change in k.

    >>> edge = form("ma").automaton().edges[0]
    >>> edge.choices, edge.multiplicity
    (('T', 'HT', 'SHT'), 3)
    """

    source: int
    target: int
    choices: tuple[str, ...]
    dk: int | None = None
    multiplicity: int | None = None

    @property
    def label(self) -> str:
        """The choices as one regex."""
        return "|".join(self.choices)

    def attributes(self) -> dict[str, Any]:
        """The edge as `Graph.to_json` and `Graph.to_networkx` give it."""
        found = {"label": self.label, "dk": self.dk, "multiplicity": self.multiplicity}
        return {key: value for key, value in found.items() if value is not None}


@dataclass(frozen=True)
class Graph:
    """A node's number is its place in `nodes`. Node 0 is the start.

    >>> form("ma").automaton().to_networkx().number_of_edges()
    4
    """

    title: str
    nodes: tuple[Node, ...]
    edges: tuple[Edge, ...]
    view: str | None = None
    gate_set: GateSet | None = field(default=None, compare=False, repr=False)
    """Whose gates the labels name. None stands for Clifford+T."""
    caveat: str = ""
    """What is not proved of it, in sentences. Captions and the JSON repeat it."""

    def to_networkx(self) -> nx.MultiDiGraph[int]:
        """A `MultiDiGraph` on the nodes' numbers, with their `attributes` and the edges'."""
        import networkx as nx

        graph: nx.MultiDiGraph[int] = nx.MultiDiGraph(title=self.title, view=self.view)
        if self.caveat:
            graph.graph["caveat"] = self.caveat
        graph.add_nodes_from((number, node.attributes()) for number, node in enumerate(self.nodes))
        graph.add_edges_from((edge.source, edge.target, edge.attributes()) for edge in self.edges)
        return graph

    def to_json(self) -> dict[str, Any]:
        """networkx's node-link format."""
        import networkx as nx

        return dict(nx.node_link_data(self.to_networkx(), edges="edges"))
