"""Syntax tree to minimal DFA: Thompson's construction, then subsets, then minimisation."""

from __future__ import annotations

from collections import defaultdict
from typing import NamedTuple

from .. import limits
from ..errors import quoted
from .dfa import DFA
from .explore import Budget
from .on_demand import determinize
from .regex import Concatenation, Image, Reference, Regex, Repeat, Restriction, Symbol, Union

# One bracket can hold a union of sequences of repeats.
_TREE_LEVELS_PER_BRACKET = 3


def compile_regex(tree: Regex) -> DFA:
    """Compile a regex.

    Args:
        tree: What `parse` returned.

    Returns:
        Its minimal DFA.

    Raises:
        LimitError: The regex or its DFA is too large.

    >>> from syllabary.automata import Lexicon, parse
    >>> len(compile_regex(parse("(a|b)* a", Lexicon("ab"))).edges)
    2
    """
    return _Builder(Budget(limits.REGEX_SIZE)).compile(tree, depth=0)


class _Ending(NamedTuple):
    """The sets that all end where one regex ends: each is built once, and a use jumps to it."""

    entries: dict[Reference, int]
    unbuilt: list[Reference]


class _Builder:
    """An NFA in which `add(tree, state)` hangs a regex on a state and returns its exit."""

    def __init__(self, budget: Budget) -> None:
        self.budget = budget
        self.moves: defaultdict[int, list[tuple[str, int]]] = defaultdict(list)
        self.skips: defaultdict[int, list[int]] = defaultdict(list)
        self.size = 0
        self.building: set[Reference] = set()

    def compile(self, tree: Regex, depth: int) -> DFA:
        start = self.new_state()
        end = self.add(tree, start, depth)
        subsets = determinize([start], self.moves.__getitem__, end.__eq__, self.skips.__getitem__)
        return DFA.from_machine(subsets)

    def new_state(self, *sources: int) -> int:
        self.size += 1
        for source in sources:
            self.skips[source].append(self.size)
        return self.size

    def add(self, tree: Regex, state: int, depth: int, last: _Ending | None = None) -> int:
        """`last` is given where nothing follows the tree in the set that is being built."""
        self.budget.spend(1)
        limits.NESTING.check(depth // _TREE_LEVELS_PER_BRACKET)
        depth += 1
        match tree:
            case Symbol(name):
                self.moves[state].append((name, self.new_state()))
                return self.size
            case Concatenation(parts):
                for number, part in enumerate(parts, 1):
                    state = self.add(part, state, depth, last if number == len(parts) else None)
                return state
            case Union(options):
                # Single symbols share the exit, or each would start a subset of its own.
                names = [option.name for option in options if isinstance(option, Symbol)]
                longer = (option for option in options if not isinstance(option, Symbol))
                end = self.new_state(*[self.add(option, state, depth, last) for option in longer])
                self.budget.spend(len(names))
                self.moves[state] += [(name, end) for name in names]
                return end
            case Repeat(body, least, most):
                limits.REGEX_SIZE.check(most or least)
                last = last if most == 1 else None
                for _ in range(least):
                    state = self.add(body, state, depth, last)
                if most is None:
                    loop = self.new_state(state)
                    self.skips[self.add(body, loop, depth)].append(loop)
                    return self.new_state(loop)
                exits = [state]
                for _ in range(most - least):
                    exits.append(self.add(body, exits[-1], depth, last))
                return self.new_state(*exits)
            case Restriction(left, operator, right):
                first, second = self.compile(left, depth), self.compile(right, depth)
                return self.embed(first & second if operator == "&" else first - second, state)
            case Image(body, renaming):
                return self.embed(self.compile(body, depth).reversed(renaming), state)
            case Reference():
                return self.jump(tree, state, last) if last else self.call(tree, state, depth)

    def jump(self, reference: Reference, state: int, ending: _Ending) -> int:
        """The set's own exit leads on, so the one returned here is never reached."""
        if reference not in ending.entries:
            ending.entries[reference] = self.new_state()
            ending.unbuilt.append(reference)
        self.skips[state].append(ending.entries[reference])
        return self.new_state()

    def call(self, reference: Reference, state: int, depth: int) -> int:
        """A set with something after it, and all the sets that it can end in."""
        ending, exits = _Ending({}, []), []
        self.jump(reference, state, ending)
        for each in ending.unbuilt:
            if each in self.building or each.body is None:
                raise each.fault(
                    f"the set {quoted(each.name)} leads back to itself with more to follow, which "
                    "no DFA can do. Use such a set only in last position."
                )
            self.building.add(each)
            exits.append(self.add(each.body, ending.entries[each], depth, ending))
            self.building.remove(each)
        return self.new_state(*exits)

    def embed(self, dfa: DFA, state: int) -> int:
        self.budget.spend(10 + len(dfa.edges) + sum(map(len, dfa.edges)))
        copies = [self.new_state() for _ in dfa.edges]
        self.skips[state].append(copies[0])
        for copy, row in zip(copies, dfa.edges, strict=True):
            self.moves[copy] = [(symbol, copies[target]) for symbol, target in row]
        return self.new_state(*(copies[final] for final in dfa.accepting))
