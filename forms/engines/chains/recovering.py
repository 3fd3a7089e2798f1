"""The lattices of a form's states, found again from its words alone.

In a chain form, a word u·v that passes a state after u puts that state's lattice at u⁻¹ times the
chain's lattice at that place. A few words vote, so that one wrong syllable spoils no state. The
vote only proposes: each syllable is then tested, and the words of the *sound* ones are chains.
"""

from __future__ import annotations

import random
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from functools import cached_property, lru_cache, reduce
from operator import mul
from string import ascii_uppercase
from typing import NamedTuple

from ....automata import DFA
from ....rings.lattices.neighbours import Residues, Subspace
from ....rings.lattices.self_dual import Lattice, Map
from ...gates import WHOLE_GROUP, GateSet
from ...gates.seam import StateLattice, Syllables
from ...language.compiled import Language, language_for
from .orthogonal import Orthogonal, UnfitError, orthogonal
from .walking import Chains, Step

_VOTES = 5
# A form with a smaller share of sound syllables was not meant as a chain form.
_LEAST_SOUND = 0.9


class Edge(NamedTuple):
    source: int
    symbol: str
    target: int


class _Passage(NamedTuple):
    """The residue classes of a step between neighbours, at its source and at its target."""

    leaving: Subspace
    entering: Subspace


@lru_cache(maxsize=4)
def recovered(gate_set: GateSet, dfa: DFA, syllables: Syllables) -> Recovered | None:
    """None unless its words are syllables of weight 1 and then `C`, and nearly all are chains."""
    weights = {symbol: syllable.weight for symbol, syllable in syllables}
    ends = {state for state in dfa.accepting if not dfa.edges[state]}
    has_the_shape = ends == dfa.accepting and all(
        symbol == WHOLE_GROUP if target in ends else weights.get(symbol) == 1
        for row in dfa.edges
        for symbol, target in row
    )
    if not (has_the_shape and ends and any(s in weights for s, _ in dfa.edges[0])):
        return None
    try:
        found = Recovered(orthogonal(gate_set), language_for(gate_set, dfa, syllables))
    except UnfitError:
        return None
    return found if len(found.unsound) <= (1 - _LEAST_SOUND) * len(found.edges) else None


class Recovered:
    """`chains` has the syllables that `sound` lists by state. `C` may follow at the `ends`."""

    def __init__(self, gates: Orthogonal, language: Language) -> None:
        self.gates, self.language = gates, language
        rows = language.dfa.edges
        self.ends = {n for n, row in enumerate(rows) if WHOLE_GROUP in dict(row)}
        self.edges = [
            Edge(n, *move) for n, row in enumerate(rows) for move in row if move[0] != WHOLE_GROUP
        ]
        self._maps = {s: gates.of_word(each.codes) for s, each in language.syllables.items()}
        self._arriving = _nearer(((edge, edge.target, edge.source) for edge in self.edges), {0})
        self._ending = _nearer(((edge, edge.source, edge.target) for edge in self.edges), self.ends)
        self._lattices = list(map(self._vote, range(len(rows))))
        self._residues = [Residues(gates.space, lattice) for lattice in self._lattices]
        self._passages = {edge: found for edge in self.edges if (found := self._passage(edge))}
        self.sound: list[list[Edge]] = [[] for _ in rows]
        for edge in self._find_sound():
            self.sound[edge.source].append(edge)
        self.unsound = sorted(set(self.edges).difference(*self.sound))
        self.chains = Chains(
            gates.space,
            self._lattices,
            lambda state: [Step(self._maps[e.symbol], e.target) for e in self.sound[state]],
        )

    def way_to(self, state: int, generator: random.Random) -> list[Edge]:
        """A shortest path from the start."""
        path: list[Edge] = []
        while choices := self._arriving[path[-1].source if path else state]:
            path.append(generator.choice(choices))
        return path[::-1]

    def way_from(self, state: int, generator: random.Random) -> list[Edge]:
        """A shortest path to an end."""
        path: list[Edge] = []
        while choices := self._ending[path[-1].target if path else state]:
            path.append(generator.choice(choices))
        return path

    def product(self, path: Iterable[Edge]) -> Map:
        return reduce(mul, (self._maps[edge.symbol] for edge in path), self.gates.space.identity)

    def follow(self, end: Lattice) -> list[Edge] | None:
        """The sound stem that takes the standard lattice there, if there is one."""
        if (steps := self.chains.follow(end)) is None:
            return None
        path = [self.sound[state][place] for state, place in steps]
        return path if (path[-1].target if path else 0) in self.ends else None

    @cached_property
    def marks(self) -> list[StateLattice | None]:
        """Classes are named as they are met, and told apart by their numbers of short vectors."""
        counts = [self.gates.space.short_vectors(lattice) for lattice in self._lattices]
        names = list(dict.fromkeys(counts))
        return [
            StateLattice(_name(names.index(short)), self._entered.get(state, ())) if row else None
            for state, (short, row) in enumerate(zip(counts, self.language.dfa.edges, strict=True))
        ]

    def _vote(self, state: int) -> Lattice:
        space, generator = self.gates.space, random.Random(state)
        if not state or not self._ending[state]:
            return space.standard
        votes: Counter[Lattice] = Counter()
        for _ in range(_VOTES):
            before, after = self.way_to(state, generator), self.way_from(state, generator)
            end = space.standard.moved(self.product(before + after))
            middle = space.clipped(space.standard, end, len(before))
            votes[middle.moved(self.product(before).inv())] += 1
        return votes.most_common(1)[0][0]

    def _passage(self, edge: Edge) -> _Passage | None:
        """None unless it leads to a neighbour."""
        source, symbol, target = edge
        here, there, isometry = self._lattices[source], self._lattices[target], self._maps[symbol]
        leaving = self._residues[source].class_of(there, isometry)
        entering = leaving and self._residues[target].class_of(here, isometry.inv())
        return _Passage(leaving, entering) if leaving else None

    @cached_property
    def _entered(self) -> dict[int, Subspace]:
        """For each state, the class by which most steps enter it."""
        votes: defaultdict[int, Counter[Subspace]] = defaultdict(Counter)
        for edge, passage in self._passages.items():
            votes[edge.target][passage.entering] += 1
        return {state: each.most_common(1)[0][0] for state, each in votes.items()}

    def _find_sound(self) -> Iterator[Edge]:
        """Each leads on from any that may come before it."""
        kept: dict[Edge, _Passage] = {}
        exits: defaultdict[int, set[Subspace]] = defaultdict(set)
        for edge, passage in self._passages.items():
            entered = self._entered.get(edge.source, ())
            if self._residues[edge.source].leads_on(entered, passage.leaving):
                kept[edge] = passage
                exits[edge.source].add(passage.leaving)
        for edge, (_, entering) in kept.items():
            residues, further = self._residues[edge.target], exits[edge.target]
            is_usual = entering == self._entered[edge.target]
            if is_usual or all(residues.leads_on(entering, each) for each in further):
                yield edge


def _nearer(
    moves: Iterable[tuple[Edge, int, int]], goals: set[int]
) -> defaultdict[int, list[Edge]]:
    """For each state, the edges that begin a shortest way to a goal. A move is (edge, from, to)."""
    listed, reached = list(moves), set(goals)
    found: defaultdict[int, list[Edge]] = defaultdict(list)
    while fresh := [(edge, at) for edge, at, to in listed if to in reached and at not in reached]:
        for edge, state in fresh:
            found[state].append(edge)
            reached.add(state)
    return found


def _name(number: int) -> str:
    """A to Z, and then A′ and so on."""
    primes, place = divmod(number, len(ascii_uppercase))
    return ascii_uppercase[place] + "′" * primes
