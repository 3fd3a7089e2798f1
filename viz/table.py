"""A graph as a table of states by syllables, before any layout.

Syllables that make the same moves share a column. Where they are long, the table is turned: they
are the rows, and states that make the same moves share a column.
"""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from itertools import groupby
from typing import NamedTuple

from ..forms.graphs.graph import Graph, Node
from .labels import Regex, Token, in_pieces, reading_order, union
from .lettering import Block, Line, formula, plain, regex_lines
from .named_sets import NamedSets
from .sketch import Label, Path, steps_along
from .wording import fact_lines, is_by_columns, notes_of

SIZE = 8
_USUAL_SHARE = 0.75
_IN_A_HEADING, _IN_A_CELL = 2, 4
_WIDEST_ROW_HEADING, _DIGITS_IN_A_LINE = 230, 24


class Cell(NamedTuple):
    """`nodes` and `edges` are those of the graph that it shows."""

    block: Block = Block(())
    nodes: tuple[int, ...] = ()
    edges: tuple[int, ...] = ()
    on_path: bool = False


class Table(NamedTuple):
    """The first row and the first `stub` columns are headings.

    `key` gives the classes that the numbers stand for, where the headings do not. `usual_dk` is the
    change in k of a move that has no note, and `labels` has every heading and note.
    """

    rows: tuple[tuple[Cell, ...], ...]
    stub: int
    is_turned: bool
    key: tuple[tuple[Cell, Cell], ...]
    usual_dk: int
    labels: tuple[Label, ...]
    sets: tuple[tuple[Token, Regex], ...]


def tables(graph: Graph, path: Path = ()) -> tuple[Table, Table]:
    """With the states as rows, and turned."""
    sets, steps = NamedSets(), steps_along(graph, path)
    columns = [(sets.shortened(regex), edges) for regex, edges in _columns(graph)]
    usual = _usual_change(graph)
    visited = {residue for _, residue in path}
    states = range(len(graph.nodes))
    moves: dict[int, list[list[int]]] = {state: [[] for _ in columns] for state in states}
    for place, (_, edges) in enumerate(columns):
        for number in edges:
            moves[graph.edges[number].source][place].append(number)

    def entry(numbers: Sequence[int]) -> Cell:
        targets, taken = defaultdict(set), set()
        for edge in map(graph.edges.__getitem__, numbers):
            targets[edge.dk or 0].add(edge.target)
            taken |= set(steps.get((edge.source, edge.target, edge.dk or 0), ()))
        lines = []
        for dk, found in sorted(targets.items()):
            lines += _numbers(found, _IN_A_CELL)
            for note in notes_of(Label(dk=dk), SIZE, usual):
                lines[-1] = lines[-1].then(note, 0.25)
        for note in notes_of(Label(steps=tuple(sorted(taken))), SIZE):
            lines[-1] = lines[-1].then(note, 0.25)
        return Cell(Block(tuple(lines)), edges=tuple(numbers), on_path=bool(taken))

    def heading(group: Sequence[int]) -> Cell:
        lit = any(graph.nodes[state].residue in visited for state in group)
        return Cell(Block(tuple(_numbers(group, _IN_A_HEADING))), tuple(group), on_path=lit)

    def syllables(regex: Regex, room: float | None = None) -> Cell:
        return Cell(Block(tuple(regex_lines(regex, SIZE, room))))

    has_classes = graph.nodes[0].residue is not None
    key = tuple((heading([n]), _class(graph.nodes[n], graph)) for n in states if has_classes)
    marks = [_word("•") if node.accepting else Cell() for node in graph.nodes]
    accepts = [_word("accepts")] * (not all(node.accepting for node in graph.nodes))
    corner = [Cell(), _word("class")] if has_classes else [_word("state")]
    upright = [(*corner, *(syllables(regex) for regex, _ in columns), *accepts)]
    upright += [
        (*(key[n] if key else [heading([n])]), *map(entry, moves[n]), *[marks[n]] * len(accepts))
        for n in states
    ]

    groups = _alike(graph, moves)
    turned = [(_word("from"), *map(heading, groups))]
    turned += [
        (
            syllables(regex, _WIDEST_ROW_HEADING),
            *(entry([n for state in group for n in moves[state][place]]) for group in groups),
        )
        for place, (regex, _) in enumerate(columns)
    ]
    turned += [(word, *(marks[group[0]] for group in groups)) for word in accepts]
    changes = {edge.dk or 0 for edge in graph.edges} - {usual}
    labels = (*(Label(regex) for regex, _ in columns), *(Label(dk=dk) for dk in changes))
    return (
        Table(tuple(upright), len(corner), False, (), usual, labels, sets.definitions),
        Table(tuple(turned), 1, True, key, usual, labels, sets.definitions),
    )


def _columns(graph: Graph) -> list[tuple[Regex, tuple[int, ...]]]:
    """Sets of syllables that share none, each with the edges that bear all of it."""
    pieces = in_pieces({c for edge in graph.edges for c in edge.choices}, graph.gate_set)
    bearers = defaultdict(set)
    for number, edge in enumerate(graph.edges):
        for choice in edge.choices:
            for piece in pieces[choice]:
                bearers[piece].add(number)
    alike = defaultdict(list)
    for piece in sorted(bearers, key=reading_order):
        alike[tuple(sorted(bearers[piece]))].append(piece)
    return [(union(words, graph.gate_set), edges) for edges, words in alike.items()]


def _usual_change(graph: Graph) -> int:
    changes = Counter(edge.dk or 0 for edge in graph.edges)
    return next((dk for dk, n in changes.items() if n > _USUAL_SHARE * len(graph.edges)), 0)


def _alike(graph: Graph, moves: Mapping[int, Sequence[Sequence[int]]]) -> list[list[int]]:
    groups = defaultdict(list)
    for state, row in moves.items():
        ends = (frozenset((graph.edges[n].target, graph.edges[n].dk) for n in cell) for cell in row)
        groups[graph.nodes[state].accepting, *ends].append(state)
    return list(groups.values())


def _numbers(numbers: Iterable[int], in_a_line: int) -> list[Line]:
    """With three or more in a row as a range."""
    parts = []
    for _, pairs in groupby(enumerate(sorted(numbers)), lambda pair: pair[1] - pair[0]):
        run = [str(number) for _, number in pairs]
        parts += [f"{run[0]}–{run[-1]}"] if run[2:] else run
    lines = (", ".join(parts[i : i + in_a_line]) for i in range(0, len(parts), in_a_line))
    return [plain(line, SIZE) for line in lines]


def _class(node: Node, graph: Graph) -> Cell:
    """A matrix written out, as its rows or its columns."""
    rows = node.residue or ()
    vectors = zip(*rows, strict=True) if is_by_columns(graph) else rows
    is_wide = any(
        len(str(x)) > 1 for each in graph.nodes for row in each.residue or () for x in row
    )
    between = "," if is_wide else ""
    texts = [between.join(map(str, vector)) for vector in vectors]
    parts = math.ceil(sum(map(len, texts)) / _DIGITS_IN_A_LINE)
    size = math.ceil(len(texts) / parts)
    lines = [
        formula(" / ".join(texts[i : i + size]) + " /" * (i + size < len(texts)), SIZE)
        for i in range(0, len(texts), size)
    ]
    for fact in fact_lines(node.facts):
        lines[-1] = lines[-1].then(fact, 0.9)
    return Cell(Block(tuple(lines)))


def _word(text: str) -> Cell:
    return Cell(Block((plain(text, SIZE),)))
