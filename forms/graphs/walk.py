"""Deriving a residue graph: walk the DFA from the right, multiply on the left, and classify.

The class after a step is not always a function of the class before it (Giles and Selinger,
arXiv:1312.6584, Lemma 7.8). So the walk carries exact operators, and keeps one for each class and
each choice of the few leftmost syllables that can still matter. How many those are is found by
trying one more until the graph stays the same. Where leading residues multiply, no operator is
needed.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from functools import cache, lru_cache
from typing import NamedTuple

from ... import limits
from ...automata import END
from ...automata.explore import Budget, explore
from ...automata.syllables import Letter
from ...errors import LimitError
from ...rings import ExactMatrix
from ..gates import CLASSES, WHOLE_GROUP
from ..gates.seam import Canonical
from ..language.compiled import Language, compiled
from ..language.pieces import Pieces
from ..notation.choices import describe_choices
from ..residues.views import Residue, View, follow
from ..words import Word
from .graph import Edge, Graph, Node
from .steps import Step, cut, product

# A walk that only confirms another gets this much less of the limit, so that it ends in seconds.
_CHECK_SURCHARGE = 5


class _Sample(NamedTuple):
    """A word that stands for all those with its key, and a matrix that the view takes for it.

    There is no matrix if the class followed from the one before.
    """

    codes: bytes
    operator: ExactMatrix | None
    k: int
    residue: Residue


@lru_cache(maxsize=16)
def walk_of(language: Language, view: View) -> ResidueWalk:
    walk = ResidueWalk(language, view, view.memory + (not language.meaning.is_reduced))
    if not walk.memory and view.is_decisive:
        return walk
    # Where a factor can change distant syllables, a graph can rest and then grow again.
    reaches_far = not language.gate_set.rewriter.is_local
    needed, unchanged, memory = 1 + reaches_far, 0, walk.memory
    while walk.used_operators and unchanged < needed:
        try:
            deeper = ResidueWalk(language, view, memory + 1, _CHECK_SURCHARGE)
        except LimitError:
            walk.caveat = _longer_moves(memory, "looking for one passes a limit")
            return walk
        memory = deeper.memory
        walk, unchanged = (walk, unchanged + 1) if deeper.findings == walk.findings else (deeper, 0)
    if walk.used_operators and reaches_far:
        walk.caveat = _longer_moves(memory, "in this gate set a class need not decide the next")
    return walk


def _longer_moves(memory: int, reason: str) -> str:
    return (
        f"The graph was not confirmed: a move that depends on more than {memory} "
        f"syllables may be missing, and {reason}."
    )


class ResidueWalk:
    """`memory` is how many leftmost syllables tell two operators of one class apart."""

    def __init__(self, language: Language, view: View, memory: int, surcharge: int = 1) -> None:
        self._gate_set, self._view, self.memory = language.gate_set, view, memory
        self.used_operators = False
        """If not, each class alone decided the next, and more memory can change nothing."""
        self.caveat = ""
        self._pieces = Pieces(language.gate_set, language.automaton)
        self._budget = Budget(limits.GRAPH_WORK)
        # In the units of GRAPH_WORK, as measured: a fixed overhead, and a matrix times a column.
        self._cost = surcharge * (40 + self._gate_set.dimension**3 // 60)
        self._samples: list[_Sample] = []
        self._numbers: dict[Hashable, int] = {}
        self._labels = defaultdict[tuple[Residue, Residue, int], set[tuple[str, ...]]](set)
        self._take = cache(self._take_step)
        self._sources: defaultdict[int, list[int]] = defaultdict(list)
        for source, target in self._pieces.automaton.edges():
            self._sources[target].append(source)
        self._arrivals = cache(self._steps_into)
        # Each class meets each coset or each power, and there are about as many classes as those.
        syllables = compiled(self._gate_set, self._gate_set.forms.continuations)
        limits.GRAPH_WORK.check(2 * syllables.ranking.series.term(1) * self._cost)
        seed, identity = view.seed(self._gate_set), Canonical([], self._gate_set.free.identity)
        start = self._record(_Sample(b"", seed, *view.classify(self._gate_set, seed)), identity)
        places = explore((END, start), self._step_back, limits.MACHINE_STATES).states
        self.classes: dict[int, list[Residue]] = {}
        """For each DFA state, the classes of the words that it accepts."""
        for state, sample in places:
            if (residue := self._samples[sample].residue) not in self.classes.setdefault(state, []):
                self.classes[state].append(residue)

    @property
    def findings(self) -> object:
        """The moves, and the classes at each state, in no order."""
        return self._labels, {state: set(found) for state, found in self.classes.items()}

    def graph(self, title: str) -> Graph:
        firsts: dict[Residue, _Sample] = {}
        for sample in self._samples:
            firsts.setdefault(sample.residue, sample)
        numbers = {residue: number for number, residue in enumerate(firsts)}
        own = {state: found for state, found in self.classes.items() if state != END}
        nodes: list[Node] = []
        for residue, sample in firsts.items():
            word = Word(self._gate_set, sample.codes).normalized()
            facts = self._view.facts(residue, sample.k, word.t_count, word.h_prime_count)
            states = tuple(sorted(n for n, found in own.items() if residue in found))
            nodes.append(Node(not nodes, 0 in states, residue, tuple(facts.items()), states))
        edges = []
        for (source, target, dk), labels in self._labels.items():
            choices = tuple(describe_choices(self._gate_set, sorted(labels)))
            edges.append(Edge(numbers[source], numbers[target], choices, dk))
        edges.sort(key=lambda edge: (edge.source, edge.target, edge.dk))
        view = self._view.name
        return Graph(title, tuple(nodes), tuple(edges), view, self._gate_set, self.caveat)

    def _step_back(self, place: tuple[int, int]) -> Iterator[tuple[None, tuple[int, int]]]:
        state, before = place
        arrivals = self._arrivals(state)
        self._budget.spend(len(arrivals))
        for source, steps in arrivals:
            sample = before
            for step in steps:
                sample = self._take(sample, step)
            yield None, (source, sample)

    def _steps_into(self, state: int) -> list[tuple[int, list[Step]]]:
        sources, phases = self._sources[state], self._gate_set.free.phases
        if state == END:
            found = [
                (source, letters)
                for source in sources
                for shape in self._pieces.tails(source)
                for letters in self._closings(shape)
            ]
        else:
            found = [
                (source, s.letters)
                for source in sources
                for s in self._pieces.leaving(source)
                # No view sees a phase, so one value of a Clifford letter stands for all its phases.
                if s.target == state and not any(value % phases for _, value in s.letters)
            ]
        return [
            (source, cut(self._gate_set, self._view, letters, state == END))
            for source, letters in found
        ]

    def _closings(self, shape: tuple[str, ...]) -> Iterator[tuple[Letter, ...]]:
        """The tails of one shape, with only as many values of a last Clifford letter as can
        differ.
        """
        group, last = self._gate_set.free, shape[-1:]
        ends: list[tuple[Letter, ...]] = [()]
        if last and last[0] in CLASSES:
            shape, size = shape[:-1], self._gate_set.free.class_sizes[last[0]]
            stride = group.subgroup_order if self._view.ignores else group.phases
            values: Sequence[int] = range(0, size, stride)
            if self._view.ignores == WHOLE_GROUP:
                values = values[:1]
            if self._view.on_one_column and not group.is_listed:
                # Cliffords that keep the all-ones column, make it a basis state, and shear it.
                samples = (group.index(group.spelled(spelling)) for spelling in ("", "H", "S"))
                values = [index for index in samples if index < size]
            ends = [((last[0], value),) for value in values]
        for letters in self._pieces.instances(shape):
            self._budget.spend(self._cost)
            yield from ((*letters, *end) for end in ends)

    def _take_step(self, number: int, step: Step) -> int:
        self._budget.spend(self._cost)
        gate_set, before = self._gate_set, self._samples[number]
        codes, canonical = step.codes + before.codes, None
        if moved := follow(gate_set, self._view.name, step.codes, before.residue):
            after = _Sample(codes, None, before.k + moved.k, moved.residue)
        else:
            self.used_operators, canonical = True, gate_set.rewriter.canonicalize(codes)
            if (operator := before.operator) is None:
                operator = gate_set.matrices.product(before.codes)
                self._samples[number] = before._replace(operator=operator)
            after = _Sample(codes, *product(gate_set, self._view, step, operator, canonical))
        if step.label:
            self._labels[before.residue, after.residue, after.k - before.k].add(step.label)
        return self._record(after, canonical)

    def _record(self, sample: _Sample, canonical: Canonical | None) -> int:
        key: Hashable = sample.residue
        if self.memory:
            symbols, carry = canonical or self._gate_set.rewriter.canonicalize(sample.codes)
            coset = self._gate_set.free.split(carry)[0]
            leftmost = tuple([*symbols, -1 - coset][: self.memory])
            key = key, leftmost, len(symbols) > self.memory
        if self._view.on_one_column and not sample.k and sample.operator is not None:
            # All stabilizer states share the start class, but T keeps only the basis states in it.
            key = key, sum(bool(entry) for (entry,) in sample.operator.numerators)
        number = self._numbers.setdefault(key, len(self._samples))
        if number == len(self._samples):
            self._samples.append(sample)
        return number
