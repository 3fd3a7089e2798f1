"""Minimal DFAs as immutable values: two are equal exactly when their languages are."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from .. import limits
from .explore import explore
from .minimize import minimize
from .on_demand import Difference, Machine, combine, determinize, difference, excess

_Place = tuple[int, tuple[str, ...]]


@dataclass(frozen=True)
class DFA:
    """A minimal DFA. `&`, `|` and `-` give the intersection, union and difference of languages.

    Attributes:
        edges: For each state, its (symbol, target) in the order of the symbols. 0 is the start.
        accepting: The states where a word may end.

    >>> dfa = compile_regex(parse("a b*", Lexicon("ab")))
    >>> dfa.edges, dfa.accepting
    (((('a', 1),), (('b', 1),)), frozenset({1}))
    """

    edges: tuple[tuple[tuple[str, int], ...], ...]
    accepting: frozenset[int]

    @classmethod
    def from_machine(cls, machine: Machine) -> DFA:
        """Explore a deterministic machine, and minimise it.

        Args:
            machine: Has a `start` state, `step(state)`, which maps symbols to the next states,
                and `accepts(state)`.

        Returns:
            The minimal DFA of its language.

        Raises:
            LimitError: The DFA would be too large.

        >>> from types import SimpleNamespace
        >>> even = SimpleNamespace(start=0, step=lambda n: {"a": (n + 2) % 4}, accepts=(0).__eq__)
        >>> DFA.from_machine(even) == compile_regex(parse("(a a)*", Lexicon("a")))
        True
        """
        found = explore(machine.start, lambda state: machine.step(state).items(), limits.DFA_STATES)
        final = {number for number, state in enumerate(found.states) if machine.accepts(state)}
        edges, accepting = minimize(found.edges, final)
        return cls(tuple(map(tuple, edges)), accepting)

    @cached_property
    def targets(self) -> tuple[Mapping[str, int], ...]:
        """The edges again, for lookup by symbol."""
        from frozendict import frozendict

        return tuple(map(frozendict, self.edges))

    @cached_property
    def symbols(self) -> frozenset[str]:
        """The symbols that occur in some word."""
        return frozenset(symbol for row in self.edges for symbol, _ in row)

    def accepts(self, word: Iterable[str]) -> bool:
        """Run the DFA.

        Args:
            word: Its symbols, in order.

        Returns:
            Whether the language has the word.

        >>> dfa = compile_regex(parse("a b*", Lexicon("ab")))
        >>> dfa.accepts("abb"), dfa.accepts("ba")
        (True, False)
        """
        state, targets = 0, self.targets
        for symbol in word:
            if symbol not in targets[state]:
                return False
            state = targets[state][symbol]
        return state in self.accepting

    def reversed(self, renaming: Mapping[str, str] | None = None) -> DFA:
        """Read the language backwards.

        Args:
            renaming: A new name for any of the symbols.

        Returns:
            The DFA of the reversed words.

        Raises:
            LimitError: The DFA would be too large.

        >>> dfa = compile_regex(parse("a b*", Lexicon("ab")))
        >>> dfa.reversed({"a": "c"}).accepts("bbc")
        True
        """
        backwards = defaultdict(list)
        for source, row in enumerate(self.edges):
            for symbol, target in row:
                backwards[target].append(((renaming or {}).get(symbol, symbol), source))
        return DFA.from_machine(determinize(self.accepting, backwards.__getitem__, (0).__eq__))

    def substituted(self, words: Mapping[str, Sequence[str]]) -> DFA:
        """Write a word in the place of some symbols.

        Args:
            words: The symbols that each of those stands for, which may be none.

        Returns:
            The DFA of the strings that come of it.

        Raises:
            LimitError: It would have too many states.

        >>> dfa = compile_regex(parse("(a b)*", Lexicon("ab")))
        >>> dfa.substituted({"a": "cc", "b": ""}).accepts("cccc")
        True
        """

        # A place is a state, with the symbols that are still to be read before it.
        def moves(place: _Place) -> list[tuple[str, _Place]]:
            state, rest = place
            return [(rest[0], (state, rest[1:]))] if rest else []

        def skips(place: _Place) -> list[_Place]:
            edges = () if place[1] else self.edges[place[0]]
            return [(to, tuple(words.get(symbol, [symbol]))) for symbol, to in edges]

        def accepts(place: _Place) -> bool:
            return not place[1] and place[0] in self.accepting

        start: _Place = 0, ()
        return DFA.from_machine(determinize([start], moves, accepts, skips))

    def __and__(self, other: DFA) -> DFA:
        return DFA.from_machine(combine(self._machine, other._machine, lambda a, b: a and b))

    def __or__(self, other: DFA) -> DFA:
        return DFA.from_machine(combine(self._machine, other._machine, lambda a, b: a or b))

    def __sub__(self, other: DFA) -> DFA:
        return DFA.from_machine(combine(self._machine, other._machine, lambda a, b: a and not b))

    def difference(self, other: DFA) -> Difference | None:
        """Tell two languages apart.

        Args:
            other: The right side.

        Returns:
            A shortest word in exactly one of them, or None if they are equal.

        Raises:
            LimitError: The search would be too large.

        >>> dfa = compile_regex(parse("a b*", Lexicon("ab")))
        >>> dfa.difference(dfa.reversed())
        Difference(word=('a', 'b'), side='left')
        """
        return difference(self._machine, other._machine)

    def excess(self, other: DFA) -> Difference | None:
        """Test whether another language includes this one.

        Args:
            other: The language that may include it.

        Returns:
            A shortest word that `other` lacks, or None if there is none.

        Raises:
            LimitError: The search would be too large.

        >>> dfa = compile_regex(parse("a b*", Lexicon("ab")))
        >>> dfa.excess(dfa | dfa.reversed()) is None
        True
        """
        return excess(self._machine, other._machine)

    @property
    def _machine(self) -> Machine:
        return Machine(0, self.targets.__getitem__, self.accepting.__contains__)
