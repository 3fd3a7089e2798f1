"""A form's minimal DFA as a graph with merged edges."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import chain

from ... import limits
from ...automata import END, SyllableAutomaton
from ...errors import LimitError
from ..language.compiled import Language
from ..notation.choices import describe_choices
from ..notation.printing import print_gates
from ..residues.views import Residue
from .graph import Edge, Graph, Node
from .lattices import DIMENSION, LATTICE, lattices_of


def syllable_states(automaton: SyllableAutomaton) -> tuple[int, int]:
    """The number of states, and the one that tails lead to."""
    size = len(automaton.rows)
    closing = [
        state for state in range(size) if automaton.tails[state] > automaton.is_accepting(state)
    ]
    sinks = (state for state in range(size) if not automaton.rows[state] and state not in closing)
    end = next(sinks, size)
    return max(size, end + bool(closing)), end


def syllable_graph(
    language: Language, title: str, classes: Mapping[int, Sequence[Residue]], view: str | None
) -> Graph:
    automaton, gate_set = language.by_syllable, language.gate_set
    size, end = syllable_states(automaton)
    shapes: defaultdict[tuple[int, int], list[tuple[str, ...]]] = defaultdict(list)
    counts: defaultdict[tuple[int, int], int] = defaultdict(int)
    for source, target in automaton.edges():
        ends = source, end if target == END else target
        shapes[ends] += filter(None, automaton.shapes(source, target))
        counts[ends] += automaton.size(source, target) - (
            target == END and automaton.is_accepting(source)
        )
    edges = [
        Edge(*ends, _choices(language, found), multiplicity=counts[ends])
        for ends, found in shapes.items()
        if found
    ]
    nodes, lattices = [], lattices_of(language)
    for state in range(size):
        is_own = state < len(automaton.rows)
        accepting = automaton.is_accepting(state) if is_own else True
        node = Node(state == 0, accepting, classes=tuple(classes.get(state if is_own else END, ())))
        if is_own and lattices:
            name, entered = lattices[state]
            node = replace(node, facts=((LATTICE, name), (DIMENSION, len(entered))))
        nodes.append(node)
    return Graph(title, tuple(nodes), tuple(edges), view, gate_set)


def _choices(language: Language, shapes: Sequence[tuple[str, ...]]) -> tuple[str, ...]:
    """Declared syllables stay as they are: to seek ranges among thousands takes seconds."""
    gate_set, declared = language.gate_set, language.syllables
    if all(symbol in declared and not rest for symbol, *rest in shapes):
        return tuple(print_gates(gate_set, declared[symbol].codes) or "ε" for symbol, *_ in shapes)
    spelled = (tuple(chain.from_iterable(map(language.names, shape))) for shape in shapes)
    return tuple(describe_choices(gate_set, spelled))


def in_gates(language: Language) -> Language:
    """`Language.in_gates`, or a quick refusal."""
    symbols = (symbol for row in language.dfa.edges for symbol, _ in row)
    declared = filter(None, map(language.syllables.get, symbols))
    limits.SPELLED_GATES.check(sum(len(syllable.codes) for syllable in declared))
    return language.in_gates


def gate_states(language: Language) -> int | None:
    """How many the DFA over single gates has, or None past a limit."""
    try:
        return len(in_gates(language).dfa.edges)
    except LimitError:
        return None


def gate_graph(language: Language, title: str) -> Graph:
    """The DFA that reads one gate at a time."""
    dfa, gate_set = in_gates(language).dfa, language.gate_set
    names = defaultdict(list)
    for source, row in enumerate(dfa.edges):
        for name, target in row:
            names[source, target].append(name)
    edges = []
    for ends, found in names.items():
        choices = tuple(describe_choices(gate_set, [[name] for name in found]))
        ways = sum(gate_set.free.class_sizes.get(name, 1) for name in found)
        edges.append(Edge(*ends, choices, multiplicity=ways))
    nodes = tuple(Node(state == 0, state in dfa.accepting) for state in range(len(dfa.edges)))
    return Graph(title, nodes, tuple(edges), gate_set=gate_set)
