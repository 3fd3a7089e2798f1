"""The table that gives a page the class, k, t and h after each step of a word, with no matrices.

The next class can depend on more than the present one. So a state of the table is a class and the
`memory` leftmost canonical syllables. A table is kept only if the operators in a state agree on
every move. It is tried on operators that differ one syllable deeper, and on long random words.

A step that cancels a syllable brings up one that the state did not hold. A state has `spare`
syllables for that, and counts those that it has `lost`. A move that would lose more is left out.
"""

from __future__ import annotations

import random
from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from contextlib import suppress
from functools import cache
from typing import NamedTuple

from ... import limits
from ...automata import END
from ...automata.explore import Budget, explore
from ...automata.syllables import Letter
from ...errors import LimitError
from ...forms.graphs.steps import Step, cut, cut_word, product
from ...forms.language.compiled import Language
from ...forms.residues.views import Residue, View
from ...rings import ExactMatrix
from .free_letters import FreeLetters

_DEEPER_TRIES, _MOST_SPARE = 2, 2
_RANDOM_WORDS, _RANDOM_T_COUNT = 12, 12


class State(NamedTuple):
    residue: Residue
    leftmost: Hashable
    lost: int


class Move(NamedTuple):
    """The next state, and the changes in k and t."""

    target: State
    dk: int
    dt: int


class _Operator(NamedTuple):
    """`canonical` has its symbols, and then the coset of its free element as a negative number."""

    codes: bytes
    matrix: ExactMatrix
    k: int
    residue: Residue
    t: int
    h: int
    canonical: tuple[int, ...]


class _Witness(NamedTuple):
    operator: _Operator
    lost: int


def track(language: Language, view: View, letters: FreeLetters) -> Tracking:
    """The table that knows most. Raises `LimitError` if none is found on which all agree."""
    operators = _Operators(language, view, letters)
    least = max(view.memory, not language.meaning.is_reduced)
    best = None
    try:
        for memory in range(least, least + _DEEPER_TRIES + 1):
            table = Tracking(operators, memory, 0)
            if table.agrees and (best is None or table.knows_h):
                best = table
            # Where h can be had at all, the first syllable is enough for it.
            if best and (best.knows_h or memory or not operators.has_h):
                break
    except LimitError:
        if best is None:
            raise
    if best is None:
        raise LimitError("the next class depends on too many syllables.")
    with suppress(LimitError):
        for spare in range(1, _MOST_SPARE + 1):
            if not best.is_total and (table := Tracking(operators, best.memory, spare)).agrees:
                best = table
    return best


class _Operators:
    """The exact operators and the form's steps, which all the tries share."""

    def __init__(self, language: Language, view: View, letters: FreeLetters) -> None:
        self._language, self._gate_set = language, language.gate_set
        self.view, self._letters = view, letters
        self._known: dict[bytes, _Operator] = {}
        # Elsewhere h turns on rare values of a Clifford letter, which no witness would show.
        self.has_h = self._gate_set.rewriter.is_local
        self.work = Budget(limits.GRAPH_WORK)
        self.identity = self._measure(b"", Step((), b""), view.seed(self._gate_set))
        self.arrivals = cache(self._arrivals)

    def times(self, step: Step, operator: _Operator) -> _Operator:
        codes = step.codes + operator.codes
        if codes not in self._known:
            limits.TRACKED_OPERATORS.check(len(self._known))
            self._known[codes] = self._measure(codes, step, operator.matrix)
        return self._known[codes]

    def random_words(self) -> Iterator[list[tuple[Step, Step]]]:
        """Each step with any value of its Clifford letters, and with their stand-ins."""
        ranking, generator = self._language.ranking, random.Random(0)
        t_counts = [n for n in range(_RANDOM_T_COUNT + 1) if ranking.series.term(n)]
        for t_count in t_counts[-1:] * _RANDOM_WORDS:
            moves = ranking.select(t_count, generator.randrange(ranking.series.term(t_count)))
            word = [letter for move in moves for letter in self._language.automaton.spell(*move)]
            both = word, list(map(self._letters.stand_in, word))
            yield list(zip(*(cut_word(self._gate_set, self.view, w) for w in both), strict=True))

    def _arrivals(self, state: int) -> list[tuple[int, list[Step]]]:
        return [
            (source, cut(self._gate_set, self.view, letters, state == END))
            for source, letters in self._ways_into(state)
        ]

    def _ways_into(self, state: int) -> Iterator[tuple[int, Sequence[Letter]]]:
        automaton, listed = self._language.automaton, Budget(limits.SYLLABLES)
        for source in (source for source, target in automaton.edges() if target == state):
            for shape in automaton.shapes(source, state):
                for letters in self._letters.instances(shape):
                    listed.spend(1)
                    yield source, letters

    def _measure(self, codes: bytes, step: Step, before: ExactMatrix) -> _Operator:
        gate_set, rewriter = self._gate_set, self._gate_set.rewriter
        symbols, carry = word = rewriter.canonicalize(codes)
        # As `explain` does, count in the inverse.
        inverse = rewriter.canonicalize(gate_set.alphabet.invert(codes))
        counts = len(inverse.symbols), rewriter.count_cosets(inverse)
        canonical = (*symbols, -1 - self._letters.coset(carry))
        return _Operator(
            codes, *product(gate_set, self.view, step, before, word), *counts, canonical
        )


class Tracking:
    """One try at a table.

    Attributes:
        moves: For a state and the gates of a step, each outcome seen. None is a move left out.
        changes_in_h: The same for h.
        endings: For each class, a DFA state and the shortest word met that passes through the class
            and can follow that state.
    """

    def __init__(self, operators: _Operators, memory: int, spare: int) -> None:
        self._operators, self.memory, self._spare = operators, memory, spare
        self.moves: defaultdict[tuple[State, bytes], set[Move | None]] = defaultdict(set)
        self.changes_in_h: defaultdict[tuple[State, bytes], set[int]] = defaultdict(set)
        self.endings: dict[Residue, tuple[int, bytes]] = {}
        first = _Witness(operators.identity, 0)
        self.start = self._state(first)
        self._witnesses: dict[Hashable, _Witness] = {}
        self._words: dict[tuple[int, Hashable], bytes] = {}
        self._take = cache(self._take_step)
        origin = END, self._keep(first)
        self._words[origin] = b""
        explore(origin, self._step_back, limits.MACHINE_STATES)
        explored = set(self.moves)
        for word in operators.random_words():
            witness: _Witness | None = first
            for step, stand_in in word:
                witness = witness and self._observe(witness, step, stand_in.codes)
        # A move that only a random word took has had no second witness.
        for move in self.moves.keys() - explored:
            self.moves[move] = {None}

    @property
    def agrees(self) -> bool:
        return all(len(seen) == 1 for seen in self.moves.values())

    @property
    def is_total(self) -> bool:
        return all(None not in seen for seen in self.moves.values())

    @property
    def knows_h(self) -> bool:
        return self._operators.has_h and all(len(seen) == 1 for seen in self.changes_in_h.values())

    def _step_back(
        self, place: tuple[int, Hashable]
    ) -> Iterator[tuple[None, tuple[int, Hashable]]]:
        arrivals = self._operators.arrivals(place[0])
        self._operators.work.spend(len(arrivals))
        for source, steps in arrivals:
            word = b"".join(step.codes for step in reversed(steps)) + self._words[place]
            key = place[1]
            for step in steps:
                if (key := self._take(key, step)) is None:
                    break
                residue = self._witnesses[key].operator.residue
                if residue not in self.endings or len(word) < len(self.endings[residue][1]):
                    self.endings[residue] = source, word
            else:
                self._words.setdefault((source, key), word)
                yield None, (source, key)

    def _take_step(self, key: Hashable, step: Step) -> Hashable:
        after = self._observe(self._witnesses[key], step, step.codes)
        return after and self._keep(after)

    def _keep(self, witness: _Witness) -> Hashable:
        """One witness is kept for each state of a table that is a syllable deeper."""
        key = self._state(witness, deeper=1)
        self._witnesses.setdefault(key, witness)
        return key

    def _observe(self, witness: _Witness, step: Step, name: bytes) -> _Witness | None:
        before, entry = witness.operator, (self._state(witness), name)
        after = self._operators.times(step, before)
        is_held_whole = before.t < self._held(witness)
        reached = _Witness(after, 0 if is_held_whole else max(0, witness.lost + before.t - after.t))
        if reached.lost > self._spare:
            self.moves[entry].add(None)
            return None
        self.moves[entry].add(Move(self._state(reached), after.k - before.k, after.t - before.t))
        self.changes_in_h[entry].add(after.h - before.h)
        return reached

    def _held(self, witness: _Witness) -> int:
        return self.memory + self._spare - witness.lost

    def _state(self, witness: _Witness, deeper: int = 0) -> State:
        operator, held = witness.operator, self._held(witness) + deeper
        leftmost: Hashable = operator.canonical[: held or not operator.t], operator.t > held
        if self._operators.view.on_one_column and not operator.k:
            # All stabilizer states share a class, but T keeps only the basis states in it.
            leftmost = leftmost, sum(bool(entry) for (entry,) in operator.matrix.numerators)
        return State(operator.residue, leftmost, witness.lost)
