"""A form that is not T-optimal, as a saturated automaton over C and B.

A syllable is an edge in C and then an edge in B, and one more edge leads to each state's tails.
An edge holds only what it multiplies by, so it serves for every carry, and the automaton is
smaller than the transducer by the order of the group. Phases are dropped where the tails can
supply any.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from typing import NamedTuple, TypeAlias

from ..... import limits
from .....automata.explore import Budget, Watch, explore
from .....automata.saturation import IDENTITY, Edge, Route, labels_of, saturate
from .....automata.syllables import Letter
from ....gates import Element
from ....language.pieces import Pair
from ..canonical.stack import append
from . import step_costs as work
from .machine import CarryMachine, Syllable

Place: TypeAlias = tuple[int, int]
"""A node, and the value that a path to it has beyond some prefix of the canonical word."""


class Values:
    """Numbers for the members of C and B, as they are met. Each is a turn times a free element.

    The turn is 0 for a member of C. Otherwise the element is in P.
    """

    def __init__(self, machine: CarryMachine, budget: Budget) -> None:
        self._machine = machine
        self._group = machine.group
        self.budget = budget
        self.parts: list[tuple[int, Element]] = []
        self._shared: list[bool] = []
        self._numbers: dict[tuple[int, Element], int] = {}
        self.is_shared = self._shared.__getitem__
        self.multiply = cache(self._multiply)
        self.inverse = cache(self._inverse)
        self.split = cache(self._split)
        self.number(0, self._group.identity)

    def number(self, turn: int, element: Element) -> int:
        self.budget.spend(work.product(self._group) * work.NEW_VALUE)
        parts = turn, self._machine.reduce_carry(element)
        if parts not in self._numbers:
            self._numbers[parts] = len(self.parts)
            self.parts.append(parts)
            self._shared.append(not turn and self._group.in_subgroup(element))
        return self._numbers[parts]

    def is_free(self, value: int) -> bool:
        return not self.parts[value][0]

    def is_in_b(self, value: int) -> bool:
        return self._shared[value] or not self.is_free(value)

    def _multiply(self, left: int, right: int) -> int | None:
        group, (first, before), (second, after) = self._group, self.parts[left], self.parts[right]
        if (first or second) and not (self.is_in_b(left) and self.is_in_b(right)):
            return None
        if second:
            second, before = group.through_turn(before, second)
        if first and second:
            turn, spilled = group.join_turns(first, second)
            return self.number(turn, group.product([spilled, before, after]))
        return self.number(first or second, group.multiply(before, after))

    def _inverse(self, value: int) -> int:
        group, (turn, element) = self._group, self.parts[value]
        if not turn:
            return self.number(0, group.inverse(element))
        # If value · other = s is in P, then value⁻¹ = other · s⁻¹.
        for other in range(1, group.turns):
            moved, passed = group.through_turn(element, other)
            joined, spilled = group.join_turns(turn, moved)
            if not joined:
                break
        return self.number(other, group.inverse(group.multiply(spilled, passed)))

    def _split(self, value: int) -> tuple[int, int]:
        """The coset of a member of C, or else the turn, and the member of P that follows it."""
        turn, element = self.parts[value]
        head, rest = (turn, element) if turn else self._group.split(element)
        return head, self.number(0, rest)


class _Node(NamedTuple):
    state: int
    pending: Element | None
    """What the last costly gate leaves on its right. None where only a tail can follow."""
    turn: int = 0
    """If not 0, the node lies just before that gate, and this is its turn."""


class Cancellations:
    """`edges` are the form's own, from node 0, and `moves` are those of the saturated automaton.

    A cost is a T-count, and a route's labels are syllables. `closing` gives the DFA state of each
    node at which a tail follows.
    """

    def __init__(self, machine: CarryMachine, watch: Watch | None = None) -> None:
        self.machine = machine
        self._watch = watch
        self.values = Values(machine, Budget(limits.SATURATION_WORK, watch))
        nodes = explore(_Node(0, machine.group.identity), self._step, limits.MACHINE_STATES)
        self.edges = [[Edge(to, *label) for label, to in row] for row in nodes.edges]
        self.closing = {
            n: node.state for n, node in enumerate(nodes.states) if node.pending is None
        }
        self.moves = saturate(self.edges, self.values, self.values.budget)
        self.free_moves, self.costly_moves = (
            [[edge for edge in row if holds(edge.value)] for row in self.moves]
            for holds in (self.values.is_free, self.values.is_in_b)
        )

    def new_budget(self) -> Budget:
        """The whole limit again, for one more question."""
        self.values.budget = Budget(limits.SATURATION_WORK, self._watch)
        return self.values.budget

    def ends(self, places: Iterable[Place]) -> Iterator[Pair]:
        """Of some places in C, those where a tail follows."""
        for node, value in places:
            if node in self.closing:
                yield self.closing[node], self.values.parts[value][1]

    def replay(self, syllables: Sequence[Syllable]) -> tuple[list[Letter], Pair]:
        """The letters of a path from the start, and the pair that it reaches, phase included."""
        stack: list[int] = []
        state, carry = self.machine.start
        for syllable in syllables:
            carry = append(self.machine.group, stack, carry, syllable.action)
            state = syllable.target
        return [letter for syllable in syllables for letter in syllable.letters], (state, carry)

    def _step(self, node: _Node) -> Iterator[tuple[tuple[int, int, Route], _Node]]:
        group, number = self.machine.group, self.values.number
        if node.pending is None:
            return
        if node.turn:
            yield (number(node.turn, group.identity), 1, ()), node._replace(turn=0)
            return
        if self.machine.tails(node.state):
            yield (number(0, node.pending), 0, ()), _Node(node.state, None)
        for syllable in self.machine.syllables(node.state):
            left, turn, right = syllable.action
            value = number(0, group.multiply(node.pending, left))
            yield (value, 0, (syllable,)), _Node(syllable.target, right, turn)


START: Place = (0, IDENTITY)


def syllables_of(route: Route, t_count: int) -> list[Syllable]:
    """A route shares its parts, so it can stand for a word that is too long to write."""
    limits.WORD_T_COUNT.check(t_count)
    return labels_of(route)
