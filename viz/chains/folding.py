"""A chain form's DFA with the states that count alike as one, by refining a partition."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise
from string import ascii_lowercase

from ...automata.series import lump
from ...forms.gates import WHOLE_GROUP
from ...forms.graphs.graph import Graph
from ...forms.graphs.lattices import DIMENSION, LATTICE
from ..definitions import free_sets
from ..labels import Regex, state_token
from ..sketch import Arrow, Label, Place, Sketch


def has_lattices(graph: Graph) -> bool:
    return LATTICE in dict(graph.nodes[0].facts)


def folded_chain(graph: Graph, path: Sequence[int] = ()) -> Sketch:
    """An arrow counts the syllables that leave any one state at its tail. `path` has states."""
    parts = _parts(graph)
    part_of = {state: number for number, part in enumerate(parts) for state in part}
    between, closing = defaultdict(list), defaultdict(list)
    for number, edge in enumerate(graph.edges):
        if edge.target in part_of:
            between[part_of[edge.source], part_of[edge.target]].append(number)
        else:
            closing[part_of[edge.source]].append(number)
    taken = set(pairwise(part_of[state] for state in path))

    def arrow(source: int, target: int) -> Arrow:
        numbers = tuple(between[source, target])
        count = sum(graph.edges[n].multiplicity or 0 for n in numbers) // len(parts[source])
        return Arrow(source, target, Label(syllables=count), (source, target) in taken, numbers)

    places = (
        Place(
            part[0],
            double=number in closing,
            visited=not set(part).isdisjoint(path),
            ending_edges=tuple(closing.get(number, ())),
            syllable=name,
            alike=tuple(part),
        )
        for number, (part, name) in enumerate(zip(parts, _names(graph, parts), strict=True))
    )
    return Sketch(tuple((p,) for p in places), tuple(arrow(*ends) for ends in sorted(between)))


def legend(graph: Graph, drawn: Sketch, is_table: bool, has_tables: bool) -> Iterator[str]:
    places = drawn.places
    states = sum(len(place.alike) for place in places)
    noun = "row" if is_table else "node"
    yield "A word is a path from the start, read from the left, with one syllable for each level."
    where = "where a dot stands" if is_table else "at a double border"
    yield f"It can end {where}, with {free_sets(graph.gate_set)[WHOLE_GROUP]}."
    yield "A letter is the isometry class of a state's lattice; the start has the standard lattice."
    yield "A subscript is the dimension of the residue class by which the state is entered."
    if any(place.syllable[0].exponent != "1" for place in places):
        yield f"Superscripts only tell {noun}s apart."
    if states > len(places):
        yield (
            f"States of one letter that count alike share a {noun}, which lists their dimensions: "
            f"{states} states make {len(places)} {noun}s."
        )
    if is_table:
        yield "An entry counts the syllables from any one state of its row to those of its column."
    else:
        yield "A number counts the syllables from any one state at its arrow's tail to its head."
    if has_tables:
        yield "An arrow with a table stands for one arrow for each entry, from row to column."


def _parts(graph: Graph) -> list[list[int]]:
    """The coarsest partition in which a part's states have one lattice class, and equally many
    syllables into each part. The start stays alone, and the end state is left out.
    """
    facts = [dict(node.facts) for node in graph.nodes]
    kinds = [(each.get(LATTICE), not state) for state, each in enumerate(facts)]
    rows = [Counter[int]() for _ in kinds]
    for edge in graph.edges:
        rows[edge.source][edge.target] += edge.multiplicity or 0
    *_, blocks = lump(rows, list(map(kinds.index, kinds)), rounds=len(rows) + 1)
    parts = ([n for n, its in enumerate(blocks) if its == block] for block in dict.fromkeys(blocks))
    marked = (part for part in parts if facts[part[0]])
    return sorted(marked, key=lambda part: (part != [0], _mark(graph, part)))


def _mark(graph: Graph, part: Sequence[int]) -> tuple[str, list[int]]:
    facts = [dict(graph.nodes[state].facts) for state in part]
    return str(facts[0][LATTICE]), sorted({int(each[DIMENSION]) for each in facts})


def _names(graph: Graph, parts: Sequence[Sequence[int]]) -> Iterator[Regex]:
    marks = [_mark(graph, part) for part in parts]
    for number, mark in enumerate(marks):
        rounds, place = divmod(marks[:number].count(mark), len(ascii_lowercase))
        tag = ascii_lowercase[place] * (rounds + 1) * (marks.count(mark) > 1)
        yield (state_token(mark[0], ",".join(map(str, mark[1])), tag),)
