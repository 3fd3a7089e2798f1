"""A residue graph whose classes would fill several pages, with each frame drawn as one node."""

from __future__ import annotations

from dataclasses import replace

from ..forms.graphs.graph import Graph
from ..forms.notation.choices import Power, describe_patterns
from .labels import label_regex, read_choices
from .named_sets import NamedSets
from .sketch import Arrow, Label, Place, Sketch


def folded(graph: Graph, whole: Sketch) -> Sketch | None:
    """None unless it is a residue graph with a frame. A node then only counts its classes."""
    gate_set, sets = graph.gate_set, NamedSets()
    if gate_set is None or graph.nodes[0].residue is None or not any(u[1:] for u in whole.units):
        return None

    def counted(places: tuple[Place, ...]) -> tuple[Place, ...]:
        name = f"{len(places)} class{'es' * (len(places) > 1)}"
        return tuple(
            first._replace(name=name, residue=None, facts=(), entry=Label(), double=False)
            for first in places[:1]
        )

    def labelled(arrow: Arrow) -> Arrow:
        edges = [graph.edges[number] for number in arrow.edges]
        words = read_choices({choice for edge in edges for choice in edge.choices}, gate_set)
        patterns = [tuple(Power.read(*token) for token in word) for word in sorted(words)]
        regex = label_regex(describe_patterns(gate_set, patterns), gate_set)
        return arrow._replace(label=Label(sets.shortened(regex), edges[0].dk or 0))

    units, arrows = tuple(map(counted, whole.units)), tuple(map(labelled, whole.arrows))
    return replace(whole, units=units, arrows=arrows, sets=sets.definitions, is_folded=True)
