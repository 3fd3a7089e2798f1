"""A minimal DFA seen syllable by syllable.

A syllable is a run of weightless symbols and then one that has weight. The weightless run that
closes a word is its tail. This cut depends on the language alone, not on how a regex grouped it,
so the states here are again minimal and canonically numbered.

All syllables from one state to another make one edge. An edge is counted and indexed through the
DFA and never stored as a list, since a symbol class can have billions of values.

One move is one unit of weight. So a heavier symbol is followed by moves that read nothing.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Set
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise
from typing import TypeAlias, TypeVar

from .. import limits
from ..errors import InfiniteLanguageError
from ..limits import Limit
from .dfa import DFA
from .explore import Budget

END = -1
"""The target of every tail."""

Letter: TypeAlias = tuple[str, int]
"""A symbol, and which of its values is meant: 0 unless it is a class."""

Move: TypeAlias = tuple[int, int, int]
"""A source, a target, and the index of a syllable among those that join them."""

Value = TypeVar("Value")
Extend: TypeAlias = Callable[[str, Value], Value]
Total: TypeAlias = Callable[[list[Value]], Value]

_NOTHING = ""


class SyllableAutomaton:
    """A DFA whose edges are whole syllables. State 0 is the start.

    Args:
        dfa: The language.
        weighted: The symbols that end a syllable. Each has weight 1, or what a mapping gives it,
            and the rest have none.
        multiplicities: The number of values of each symbol that has more than one.
        weight: What messages call the weight.

    Attributes:
        rows: `rows[source][target]` is the number of syllables between two states.
        tails: `tails[source]` is the number of weightless runs that close a word there.

    Raises:
        InfiniteLanguageError: A loop has no weight.
        LimitError: The DFA is too large.

    >>> dfa = compile_regex(parse("(a? b)*", Lexicon("ab")))
    >>> automaton = SyllableAutomaton(dfa, {"b"}, {"a": 3})
    >>> automaton.rows, automaton.tails
    ([{0: 4}], [1])
    """

    def __init__(
        self,
        dfa: DFA,
        weighted: Set[str] | Mapping[str, int],
        multiplicities: Mapping[str, int],
        weight: str = "weight",
    ) -> None:
        if isinstance(weighted, Mapping):
            dfa, weighted = _with_waits(dfa, weighted), {_NOTHING, *weighted}
        self.dfa = dfa
        self.weighted = weighted
        self.multiplicities = multiplicities
        cuts = {to for row in dfa.edges for symbol, to in row if symbol in weighted}
        self._dfa_states = sorted(cuts | {0})
        self._numbers = {state: number for number, state in enumerate(self._dfa_states)}
        self._order = sort_weightless(dfa, weighted, weight)
        self._counts = self._fold(1, lambda symbol, rest: self._multiplicity(symbol) * rest, sum)
        reached = [self._counts[state] for state in self._dfa_states]
        self.rows = [{to: row[to] for to in sorted(row) if to != END} for row in reached]
        self.tails = [row.get(END, 0) for row in reached]

    @property
    def dfa_states(self) -> list[int]:
        """The state of the DFA that each state is."""
        return self._dfa_states

    def size(self, source: int, target: int) -> int:
        """Count the syllables of an edge.

        Args:
            source: A state.
            target: A state, or `END` for the tails.

        Returns:
            Their number, with each value of a symbol counted.

        >>> dfa = compile_regex(parse("(a? b)*", Lexicon("ab")))
        >>> automaton = SyllableAutomaton(dfa, {"b"}, {"a": 3})
        >>> automaton.size(0, 0), automaton.size(0, END)
        (4, 1)
        """
        return self._counts[self._dfa_states[source]].get(target, 0)

    def is_accepting(self, state: int) -> bool:
        """Whether a word may end at a state with no tail.

        Args:
            state: The state.

        Returns:
            Whether the empty tail closes a word there.

        >>> dfa = compile_regex(parse("(a? b)*", Lexicon("ab")))
        >>> automaton = SyllableAutomaton(dfa, {"b"}, {"a": 3})
        >>> automaton.is_accepting(0)
        True
        """
        return self._dfa_states[state] in self.dfa.accepting

    def edges(self) -> Iterator[tuple[int, int]]:
        """List the edges.

        Returns:
            Every (source, target) that some syllable joins, and (source, `END`) for tails.

        >>> dfa = compile_regex(parse("(a? b)*", Lexicon("ab")))
        >>> automaton = SyllableAutomaton(dfa, {"b"}, {"a": 3})
        >>> list(automaton.edges()) == [(0, 0), (0, END)]
        True
        """
        for source, row in enumerate(self.rows):
            yield from ((source, target) for target in row)
            if self.tails[source]:
                yield source, END

    def spell(self, source: int, target: int, index: int) -> list[Letter]:
        """Write out one syllable.

        Args:
            source: A state.
            target: A state, or `END` for a tail.
            index: Its place among the edge's syllables in dictionary order, from 0.

        Returns:
            Each symbol, with which of its values is meant.

        Raises:
            IndexError: The edge has too few syllables.

        >>> dfa = compile_regex(parse("(a? b)*", Lexicon("ab")))
        >>> automaton = SyllableAutomaton(dfa, {"b"}, {"a": 3})
        >>> automaton.spell(0, 0, 2)
        [('a', 2), ('b', 0)]
        """
        letters: list[Letter] = []
        state: int | None = self._dfa_states[source]
        while state is not None:
            for symbol, following, completions in self._branches(state, target):
                value, rest = divmod(index, completions)
                if value < self._multiplicity(symbol):
                    letters += [(symbol, value)] if symbol else []
                    state, index = following, rest
                    break
                index -= completions * self._multiplicity(symbol)
            else:
                raise IndexError(index)
        return letters

    def moves(self, letters: Iterable[Letter]) -> list[Move]:
        """Cut a word into syllables. The inverse of `spell`.

        Args:
            letters: Each symbol of an accepted word, with its value.

        Returns:
            The (source, target, index) of each syllable, and last that of the tail.

        Raises:
            KeyError: The DFA cannot read a symbol where it stands.

        >>> dfa = compile_regex(parse("(a? b)*", Lexicon("ab")))
        >>> automaton = SyllableAutomaton(dfa, {"b"}, {"a": 3})
        >>> automaton.moves([("a", 2), ("b", 0)]) == [(0, 0, 2), (0, END, 0)]
        True
        """
        moves: list[Move] = []
        known: dict[tuple[int, tuple[Letter, ...]], Move] = {}
        source, state, syllable = 0, 0, []
        for letter in letters:
            syllable.append(letter)
            state = self.dfa.targets[state][letter[0]]
            if letter[0] in self.weighted:
                key, target = (source, tuple(syllable)), self._numbers[state]
                if key not in known:
                    known[key] = source, target, self._index(source, target, syllable)
                moves.append(known[key])
                source, syllable = target, []
                while _NOTHING in self.dfa.targets[state]:
                    state = self.dfa.targets[state][_NOTHING]
                    moves.append((source, source := self._numbers[state], 0))
        return [*moves, (source, END, self._index(source, END, syllable))]

    def shapes(self, source: int, target: int) -> Iterator[tuple[str, ...]]:
        """List the syllables of an edge, with a symbol standing for all its values.

        Args:
            source: A state.
            target: A state, or `END` for the tails.

        Returns:
            The symbols of each, in dictionary order.

        Raises:
            LimitError: They are too many.

        >>> dfa = compile_regex(parse("(a? b)*", Lexicon("ab")))
        >>> automaton = SyllableAutomaton(dfa, {"b"}, {"a": 3})
        >>> list(automaton.shapes(0, 0))
        [('a', 'b'), ('b',)]
        """
        pending: list[tuple[int | None, tuple[str, ...]]] = [(self._dfa_states[source], ())]
        budget = Budget(limits.SYLLABLES)
        while pending:
            state, prefix = pending.pop()
            if state is None:
                budget.spend(1)
                yield prefix
                continue
            for symbol, following, _ in reversed(list(self._branches(state, target))):
                pending.append((following, (*prefix, symbol) if symbol else prefix))

    def fold(
        self, unit: Value, extend: Extend[Value], total: Total[Value]
    ) -> list[dict[int, Value]]:
        """Sum something over the syllables of every edge, without listing them.

        Args:
            unit: The value of no symbols.
            extend: The value of a symbol followed by the rest, from that of the rest. It must
                distribute over `total`.
            total: The value of a choice, from those of its options.

        Returns:
            For each source, the value of its edge to each target and to `END`.

        Raises:
            LimitError: It would be too much work.

        >>> dfa = compile_regex(parse("(a? b)*", Lexicon("ab")))
        >>> automaton = SyllableAutomaton(dfa, {"b"}, {"a": 3})
        >>> longest = automaton.fold(0, lambda symbol, rest: 1 + rest, max)
        >>> longest[0][0]
        2
        """
        values = self._fold(unit, extend, total)
        return [values[state] for state in self._dfa_states]

    def _fold(
        self, unit: Value, extend: Extend[Value], total: Total[Value]
    ) -> dict[int, dict[int, Value]]:
        values: dict[int, dict[int, Value]] = {}
        budget = Budget(limits.DFA_WORK)
        for state in self._order:
            terms = {END: [unit]} if state in self.dfa.accepting else {}
            for symbol, to in self.dfa.edges[state]:
                onward = {self._numbers[to]: unit} if symbol in self.weighted else values[to]
                budget.spend(2 * len(onward))
                for target, value in onward.items():
                    terms.setdefault(target, []).append(extend(symbol, value) if symbol else value)
            values[state] = {target: total(parts) for target, parts in terms.items()}
        return values

    def _index(self, source: int, target: int, letters: list[Letter]) -> int:
        state, index = self._dfa_states[source], 0
        for name, value in letters:
            for symbol, _, completions in self._branches(state, target):
                if symbol == name:
                    index += value * completions
                    break
                index += completions * self._multiplicity(symbol)
            state = self.dfa.targets[state][name]
        return index

    def _branches(self, state: int, target: int) -> Iterator[tuple[str, int | None, int]]:
        """Each symbol that leads on to `target`, the next state, and the ways to finish there."""
        if target == END and state in self.dfa.accepting:
            yield _NOTHING, None, 1
        for symbol, to in self.dfa.edges[state]:
            if symbol not in self.weighted:
                if target in self._counts[to]:
                    yield symbol, to, self._counts[to][target]
            elif self._numbers[to] == target:
                yield symbol, None, 1

    def _multiplicity(self, symbol: str) -> int:
        return self.multiplicities.get(symbol, 1)


class Waits:
    """States past the first `size`, each of which only leads on to its entry in `following`."""

    def __init__(self, size: int, limit: Limit) -> None:
        self.following: list[int] = []
        self._chains, self._limit = [[state] for state in range(size)], limit

    def before(self, target: int, moves: int) -> int:
        """The state that reaches the target in this many moves."""
        chain = self._chains[target]
        self._limit.check(len(self.following) + moves + 1 - len(chain))
        while len(chain) <= moves:
            self.following.append(chain[-1])
            chain.append(len(self._chains) + len(self.following) - 1)
        return chain[moves]


def _with_waits(dfa: DFA, weights: Mapping[str, int]) -> DFA:
    """A symbol of weight w leads to its target through w − 1 more states, which read nothing."""
    if max(weights.values(), default=1) == 1:
        return dfa
    waits = Waits(len(dfa.edges), limits.DFA_STATES)
    rows = [tuple((x, waits.before(to, weights.get(x, 1) - 1)) for x, to in r) for r in dfa.edges]
    return DFA((*rows, *(((_NOTHING, to),) for to in waits.following)), dfa.accepting)


def sort_weightless(dfa: DFA, weighted: Set[str], weight: str) -> list[int]:
    """The states, each after those that it reaches by a symbol with no weight."""
    free = [{to: symbol for symbol, to in row if symbol not in weighted} for row in dfa.edges]
    try:
        return list(TopologicalSorter(dict(enumerate(free))).static_order())
    except CycleError as error:
        cycle = error.args[1][::-1]
        loop = " ".join(free[a][b] for a, b in pairwise(cycle[:20]))
        raise InfiniteLanguageError(
            f"the language has infinitely many words of one {weight}: '{loop}' can repeat "
            "without raising it. Bound that repeat, as in {0,3}."
        ) from None
