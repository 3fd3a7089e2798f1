"""What a diagram shows, before any layout: nodes, frames around some of them, and arrows.

A sketch says all that its graph does, in fewer arrows.

- The state that only a closing Clifford letter leads to becomes a mark on the states before it.
- Residue graphs are often complete between sets of classes, with a label that depends on the target
  alone. Such a set goes in one frame, so that m·n edges are one arrow and n labels. In a dense
  graph, so does a single node.
- Many arrows with one label and one target become a dot on each source, and one arrow from a dot.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import NamedTuple, TypeAlias

from ..errors import LimitError
from ..forms.gates import CLASSES
from ..forms.graphs.graph import Edge, Graph
from ..forms.residues.views import Residue
from .labels import Regex, Token, label_regex, read_choices, reading_order
from .named_sets import NamedSets

Path: TypeAlias = Sequence[tuple[int, Residue]]
"""k and the class after each step of a word."""
_Move: TypeAlias = tuple[int, int, int]
"""A source, a target and a change in k."""

_MOST_UNFRAMED_EDGES, _LEAST_SAVED = 12, 3
_MOST_REPEATED_NOTES = 2
_MOST_LABELLED_ARROWS, _DENSE = 30, 3
_LEAST_DOTTED, _LEAST_ENDINGS = 10, 5


class Label(NamedTuple):
    """`syllables` counts them where the regex does not list them, and is otherwise 0."""

    regex: Regex = ()
    dk: int = 0
    syllables: int = 0
    steps: tuple[int, ...] = ()


class Place(NamedTuple):
    """A node of the graph. `entry` labels the arrows into its frame, and `ending` is its mark.

    A state may go by the `syllable` of every arrow into it. See `levels` for that and `shaded`.
    Where states that count `alike` are one place, it has them all.
    """

    number: int
    name: str = ""
    residue: Residue | None = None
    facts: tuple[tuple[str, int | str], ...] = ()
    double: bool = False
    visited: bool = False
    entry: Label = Label()
    ending: Regex = ()
    ending_edges: tuple[int, ...] = ()
    syllable: Regex = ()
    shaded: bool = False
    alike: tuple[int, ...] = ()


class Arrow(NamedTuple):
    """From one of a sketch's units to another. `edges` are those of the graph that it draws."""

    source: int
    target: int
    label: Label
    on_path: bool
    edges: tuple[int, ...] = ()
    both_ways: bool = False


@dataclass(frozen=True)
class Sketch:
    """A unit holds one place, those of a frame, or none if it is the dot. Unit 0 is the start.

    The arrow from the dot leaves each of the units in `dotted`. `within` has the arrows among the
    places of each unit that is a level. `ending` is one that every place has, and so none shows.
    See `folding` for `is_folded`.
    """

    units: tuple[tuple[Place, ...], ...]
    arrows: tuple[Arrow, ...]
    dotted: frozenset[int] = frozenset()
    within: Mapping[int, tuple[Arrow, ...]] = field(default_factory=dict)
    ending: Regex = ()
    sets: tuple[tuple[Token, Regex], ...] = ()
    is_folded: bool = False

    @property
    def places(self) -> list[Place]:
        return [place for unit in self.units for place in unit]

    def is_frame(self, unit: int) -> bool:
        return any(place.entry.regex for place in self.units[unit])

    def name(self, unit: int) -> str:
        """The number in the graph of its first node."""
        return str(self.units[unit][0].number) if self.units[unit] else "dot"


def sketch(graph: Graph, path: Path = (), end_state: bool = False) -> Sketch:
    sets = NamedSets()
    regexes = {
        choices: sets.shortened(label_regex(choices, graph.gate_set))
        for choices in dict.fromkeys(edge.choices for edge in graph.edges)
    }
    end = None if end_state else _closing_state(graph)
    endings = {edge.source: regexes[edge.choices] for edge in graph.edges if edge.target == end}
    edges = [edge for edge in graph.edges if edge.target != end]
    shown = [number for number in range(len(graph.nodes)) if number != end]
    groups = _interchangeable(shown, edges)
    numbers = {edge: number for number, edge in enumerate(graph.edges)}
    closing = {edge.source: (numbers[edge],) for edge in graph.edges if edge.target == end}
    arrows, entries = _arrows(groups, edges, regexes, steps_along(graph, path), numbers)
    all_accept = all(graph.nodes[number].accepting for number in shown)
    visited = {residue for _, residue in path}

    def place(number: int) -> Place:
        node = graph.nodes[number]
        return Place(
            number,
            str(number - (end is not None and number > end)),
            node.residue,
            node.facts,
            double=node.accepting and not all_accept,
            visited=node.residue in visited,
            entry=entries.get(number, Label()),
            ending=endings.get(number, ()),
            ending_edges=closing.get(number, ()),
        )

    def in_order(group: Sequence[int]) -> tuple[Place, ...]:
        """T² before T¹⁰, unlike the numbers of the nodes."""
        return tuple(sorted(map(place, group), key=lambda each: reading_order(each.entry.regex)))

    units = tuple(map(in_order, groups))
    return replace(_with_dot(Sketch(units, tuple(arrows))), sets=sets.definitions)


def _arrows(
    groups: Sequence[Sequence[int]],
    edges: Sequence[Edge],
    regexes: Mapping[tuple[str, ...], Regex],
    steps: Mapping[_Move, tuple[int, ...]],
    numbers: Mapping[Edge, int],
) -> tuple[list[Arrow], dict[int, Label]]:
    """The arrows between groups, and the label over each node that is in a frame."""
    unit_of = {number: unit for unit, group in enumerate(groups) for number in group}
    ways_in, labels_in = defaultdict(set), defaultdict(set)
    for edge in edges:
        ways_in[unit_of[edge.target]].add((unit_of[edge.source], edge.dk or 0))
        labels_in[edge.target].add(edge.choices)
    count = sum(map(len, ways_in.values()))
    is_dense = count > _MOST_LABELLED_ARROWS and count >= _DENSE * len(groups)

    entries: dict[int, Label] = {}
    arrows: dict[_Move, Arrow] = {}
    for edge in edges:
        source, target, dk = unit_of[edge.source], unit_of[edge.target], edge.dk or 0
        taken = steps.get((edge.source, edge.target, dk), ())
        syllables = edge.multiplicity or 0
        label = Label(regexes[edge.choices], dk, syllables * (syllables > len(edge.choices)))
        arrow = arrows.get((source, target, dk), Arrow(source, target, label, False))
        if groups[target][1:] or (is_dense and target and len(labels_in[edge.target]) == 1):
            shared_dk = _shared_change(ways_in[target], is_dense)
            entry = entries.get(edge.target, label._replace(dk=shared_dk))
            entries[edge.target] = _with_steps(entry, taken)
            label = Label(dk=dk - shared_dk)
        else:
            label = _with_steps(arrow.label, taken)
        on_path, drawn = arrow.on_path or bool(taken), (*arrow.edges, numbers[edge])
        arrows[source, target, dk] = Arrow(source, target, label, on_path, drawn)
    return list(arrows.values()), entries


def _with_dot(whole: Sketch) -> Sketch:
    """Draw as one the largest set of arrows that differ only in their sources, if it is large."""
    alike = defaultdict(list)
    for arrow in whole.arrows:
        if arrow.source not in (0, arrow.target):
            alike[arrow.target, arrow.label._replace(steps=())].append(arrow)
    gathered = max(alike.values(), key=len, default=[])
    if len(gathered) < _LEAST_DOTTED:
        return whole
    steps = tuple(sorted(step for arrow in gathered for step in arrow.label.steps))
    on_path = any(arrow.on_path for arrow in gathered)
    target, label = gathered[0].target, gathered[0].label._replace(steps=steps)
    drawn = tuple(edge for arrow in gathered for edge in arrow.edges)
    from_dot = Arrow(len(whole.units), target, label, on_path, drawn)
    dotted = frozenset(arrow.source for arrow in gathered)
    others = set(whole.arrows) - set(gathered)
    return Sketch((*whole.units, ()), (*(a for a in whole.arrows if a in others), from_dot), dotted)


def _closing_state(graph: Graph) -> int | None:
    """The state of a DFA that nothing leaves, if every way into it ends in a Clifford letter.

    Or if the ways are so many that their arrows would have to go round the rest of the graph.
    """
    sinks = set(range(1, len(graph.nodes))) - {edge.source for edge in graph.edges}
    if graph.nodes[0].residue is not None or len(sinks) != 1:
        return None
    (sink,) = sinks
    choices = (choice for edge in graph.edges if edge.target == sink for choice in edge.choices)
    ways_in = read_choices(choices, graph.gate_set)
    if sum(edge.target == sink for edge in graph.edges) >= _LEAST_ENDINGS:
        return sink
    return sink if all(way and way[-1].name in CLASSES for way in ways_in) else None


def _interchangeable(numbers: Sequence[int], edges: Sequence[Edge]) -> list[list[int]]:
    """Group the nodes that have the same edges out, the same sources, and one label in each."""
    if len(edges) <= _MOST_UNFRAMED_EDGES:
        return [[number] for number in numbers]
    outward, sources, labels = defaultdict(set), defaultdict(set), defaultdict(set)
    for edge in edges:
        outward[edge.source].add((edge.target, edge.dk, edge.choices))
        sources[edge.target].add((edge.source, edge.dk))
        labels[edge.target].add(edge.choices)
    groups: defaultdict[Hashable, list[int]] = defaultdict(list)
    in_dfa = edges[0].dk is None
    for number in numbers:
        alone = in_dfa or number == 0 or len(labels[number]) != 1
        neighbours = frozenset(outward[number]), frozenset(sources[number])
        groups[number if alone else neighbours].append(number)

    def saved(group: list[int]) -> int:
        return (len(group) - 1) * (len(outward[group[0]]) + len(sources[group[0]]))

    framed = [group for group in groups.values() if saved(group) >= _LEAST_SAVED]
    return sorted(framed + [[n] for group in groups.values() if group not in framed for n in group])


def _shared_change(ways_in: set[tuple[int, int]], is_dense: bool) -> int:
    """The change in k of the arrows into a frame, if they are many and agree, or else 0."""
    changes = {dk for _, dk in ways_in}
    are_many = is_dense or len(ways_in) > _MOST_REPEATED_NOTES
    return changes.pop() if len(changes) == 1 and are_many else 0


def steps_along(graph: Graph, path: Path) -> dict[_Move, tuple[int, ...]]:
    """The steps that take each edge."""
    numbers = {node.residue: number for number, node in enumerate(graph.nodes)}
    steps, moves = defaultdict(list), {(e.source, e.target, e.dk) for e in graph.edges}
    for step, ((before, source), (after, target)) in enumerate(pairwise(path), 1):
        move = numbers[source], numbers.get(target, -1), after - before
        if move not in moves and (source, before) != (target, after):
            raise LimitError(
                f"step {step} of the word is a move that the search for the graph did not find, so "
                "its path cannot be drawn. The table of `explain` is still right."
            )
        steps[move].append(step)
    return {move: tuple(found) for move, found in steps.items()}


def _with_steps(label: Label, steps: tuple[int, ...]) -> Label:
    return label._replace(steps=tuple(sorted(label.steps + steps)))
