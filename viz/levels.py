"""A DFA whose states can be named by syllables, drawn with no labels on its arrows.

Two opposite arrows are then one line. The strongly connected parts are its levels. If the arrows
from one level to another join every state of the first to the same few states of the second, each
level is a small graph in a frame, and all those arrows are one.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

import networkx as nx

from ..forms.graphs.graph import Graph
from .labels import EMPTY, label_regex, reading_order
from .lettering import NORMAL, regex_line
from .sketch import Arrow, Label, Place, Sketch

_WIDEST_NAME = 62
_LEAST_ARROWS_PER_STATE = 2
_LARGEST_LEVEL = 24

_Edges = Mapping[tuple[int, int], int]
"""The number in the graph of the edge between two states."""


def named_by_syllables(graph: Graph, numbered: Sketch) -> Sketch | None:
    """None unless the arrows into each state bear one short label, and are many."""
    places = {place.number: place for place in numbered.places}
    edges = {(e.source, e.target): n for n, e in enumerate(graph.edges) if e.target in places}
    labels = defaultdict(set)
    for (_, target), number in edges.items():
        labels[target].add(graph.edges[number].choices)
    if (
        places[0].residue is not None
        or set(labels) != set(places) - {0}
        or len(edges) <= _LEAST_ARROWS_PER_STATE * len(labels)
        or any(len(found) > 1 for found in labels.values())
    ):
        return None
    names = {n: label_regex(found.pop(), graph.gate_set) for n, found in labels.items()}
    if any(regex_line(name, NORMAL).width > _WIDEST_NAME for name in names.values()):
        return None
    endings = {place.ending for place in places.values()}
    shared = endings.pop() if len(endings) == 1 else ()
    for number, place in places.items():
        places[number] = place._replace(
            syllable=names.get(number, (EMPTY,)),
            entry=Label(),
            ending=() if shared else place.ending,
        )
    named = _in_levels(places, edges) or Sketch(
        tuple((place,) for place in places.values()), _arrows(list(places), edges)
    )
    return replace(named, ending=shared, sets=numbered.sets)


def levels_of(edges: Iterable[tuple[int, int]]) -> list[set[int]]:
    """The strongly connected parts, so that no edge leads back."""
    parts = nx.condensation(nx.DiGraph(list(edges)))
    return [parts.nodes[part]["members"] for part in nx.topological_sort(parts)]


def _in_levels(places: Mapping[int, Place], edges: _Edges) -> Sketch | None:
    levels = [sorted(x, key=lambda n: reading_order(places[n].syllable)) for x in levels_of(edges)]
    level_of = {state: number for number, level in enumerate(levels) for state in level}
    between, entries = defaultdict(list), defaultdict(set)
    for (source, target), number in edges.items():
        if level_of[source] != level_of[target]:
            between[level_of[source], level_of[target]].append(number)
            entries[level_of[target]].add(target)
    if not 1 < max(map(len, levels)) <= _LARGEST_LEVEL or any(
        len(found) != len(levels[source]) * len(entries[target])
        for (source, target), found in between.items()
    ):
        return None
    arrows = [Arrow(*ends, Label(), False, tuple(found)) for ends, found in sorted(between.items())]
    within = {n: _arrows(level, edges) for n, level in enumerate(levels) if level[1:]}
    arrows += [
        Arrow(n, n, Label(), False, (edges[state, state],))
        for n, (state, *others) in enumerate(levels)
        if not others and (state, state) in edges
    ]
    is_shaded = any(len(entries[n]) < len(levels[n]) for n in within)

    def shaded(states: Iterable[int], number: int) -> tuple[Place, ...]:
        chosen = entries[number] if is_shaded and number in within else set()
        return tuple(places[state]._replace(shaded=state in chosen) for state in states)

    units = tuple(shaded(level, number) for number, level in enumerate(levels))
    return Sketch(units, tuple(arrows), within=within)


def _arrows(states: Sequence[int], edges: _Edges) -> tuple[Arrow, ...]:
    """Those among some states, which are numbered by their places in the list."""
    index = {state: place for place, state in enumerate(states)}
    arrows = []
    for (source, target), number in edges.items():
        if source in index and target in index:
            arrow = Arrow(index[source], index[target], Label(), False, (number,))
            if source == target or (target, source) not in edges:
                arrows.append(arrow)
            elif source < target:
                arrows.append(arrow._replace(edges=(number, edges[target, source]), both_ways=True))
    return tuple(arrows)
