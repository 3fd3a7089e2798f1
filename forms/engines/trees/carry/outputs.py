"""The transducer determinised on its outputs: a DFA over canonical words.

A node holds the pairs that give one stack of symbols, each with its number of paths, capped.
Multiplying all carries of a node on the left by one element of P only renames the operators
below it. So each node is stored in one such *frame*, and an edge records the change of frame.
That keeps the DFA of a unique form to a few nodes in any dimension.

Only words with no merge are followed.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple, TypeAlias

from ..... import limits
from .....automata import Series
from .....automata.explore import Budget, Exploration, Watch
from ....gates import Element
from ....language.pieces import Pair
from ....language.tails import LOOKUP_WORK, Coverage
from ..canonical.stack import advance, all_symbols, symbol_action
from . import step_costs as work
from .machine import CarryMachine

Members: TypeAlias = frozenset[tuple[Pair, int]]
"""Pairs, each with its number of paths."""

_NODES_COMPARED = 12
"""Small nodes are the likeliest to fit in another, and each one tried costs products."""


class Node(NamedTuple):
    members: Members
    is_root: bool = False


class Outputs:
    """`cap` is the most paths that are counted: 1 to ask for any word, 2 to ask for two.

    An edge of `nodes` has a symbol and a shift. The pairs that the symbol leads to are those of
    the edge's target, with the shift on the left of each carry.
    """

    def __init__(self, machine: CarryMachine, cap: int, watch: Watch | None = None) -> None:
        self._machine = machine
        self._cap = cap
        self._budget = Budget(limits.MACHINE_WORK, watch)
        self._moves = cache(self._find_moves)
        self._reframe = cache(self._find_frame)
        root = Node(frozenset([(machine.start, 1)]), is_root=True)
        self.nodes: Exploration[Node, tuple[int, Element]] = Exploration(
            root, self._step, limits.MACHINE_STATES
        )

    def coverage(self, number: int) -> Coverage:
        return Coverage(self._machine, self.nodes.states[number].members)

    def locate(self, number: int) -> tuple[list[int], Coverage]:
        """A shortest stack that leads to a node, and the free elements that can follow it."""
        group = self._machine.group
        symbols, frame = [], group.identity
        # `symbols` leads to the pairs of the node so far, with `frame` on the left of each carry.
        for label, shift in self.nodes.labels_to(number):
            symbol, frame = advance(group, frame, symbol_action(group, label))
            symbols.append(symbol)
            frame = group.multiply(frame, shift)
        members = self._shifted(frame, self.nodes.states[number].members)
        return symbols, Coverage(self._machine, members)

    def series(self, t_count: int | None) -> Series:
        """The number of operators of each T-count, right at least up to the one given."""
        nodes = self.nodes
        for number in nodes:
            if t_count is not None and nodes.depths[number] >= t_count:
                break
        rows: list[dict[int, int]] = [defaultdict(int) for _ in nodes.states]
        for row, edges in zip(rows, nodes.edges, strict=False):
            for _, target in edges:
                row[target] += 1
        return Series(rows, [self.coverage(number).size for number in range(len(rows))])

    def _step(self, node: Node) -> Iterator[tuple[tuple[int, Element], Node]]:
        if not node.members:
            return
        paths_by_symbol: defaultdict[int, dict[Pair, int]] = defaultdict(dict)
        for pair, times in node.members:
            for symbol, target in self._moves(pair):
                paths = paths_by_symbol[symbol]
                paths[target] = min(self._cap, paths.get(target, 0) + times)
        symbols = all_symbols(self._machine.group, node.is_root)
        # Each pair reached was counted, and is about to be frozen.
        reached = sum(map(len, paths_by_symbol.values()))
        self._budget.spend(LOOKUP_WORK * len(symbols) + 2 * reached)
        for symbol in symbols:
            shift, members = self._reframe(frozenset(paths_by_symbol[symbol].items()))
            if self._is_needed(members):
                yield (symbol, shift), Node(members)

    def _is_needed(self, members: Members) -> bool:
        return True

    def _find_moves(self, pair: Pair) -> list[tuple[int, Pair]]:
        self._budget.spend(work.MOVE * len(self._machine.syllables(pair[0])))
        return self._machine.moves(pair)

    def _find_frame(self, members: Members) -> tuple[Element, Members]:
        """A shift, and the members without it. The least pair picks it, so equal nodes meet."""
        group = self._machine.group
        if not members:
            return group.identity, members
        self._budget.spend(work.product(group) * len(members))
        (_, anchor), _ = min(members)
        unshift = self._part_in_subgroup(anchor)
        return group.inverse(unshift), frozenset(self._shifted(unshift, members))

    def _part_in_subgroup(self, carry: Element) -> Element:
        """The s in P that makes s · carry the inverse of a coset representative."""
        group = self._machine.group
        return group.split(group.inverse(carry))[1]

    def _shifted(self, shift: Element, members: Members) -> Iterator[tuple[Pair, int]]:
        machine = self._machine
        for (state, carry), times in members:
            yield (state, machine.reduce_carry(machine.group.multiply(shift, carry))), times


class Gaps(Outputs):
    """The search for an operator that has no T-optimal word.

    A node that includes an earlier one, in any frame, misses nothing that the earlier one does not.
    So it is skipped, which spares most of the DFA of a form that is far from unique.
    """

    def __init__(self, machine: CarryMachine, watch: Watch | None = None) -> None:
        super().__init__(machine, 1, watch)
        self._smallest: list[Members] = []
        self._needed: dict[Members, bool] = {}

    def first(self) -> int | None:
        """A nearest node at which some Clifford is missing, or None if the form is complete."""
        gaps = (n for n in self.nodes if next(self.coverage(n).missing(), None) is not None)
        return next(gaps, None)

    def _is_needed(self, members: Members) -> bool:
        if members not in self._needed:
            self._needed[members] = not self._includes_earlier(members)
            if self._needed[members] and members:
                self._smallest = sorted([*self._smallest, members], key=len)[:_NODES_COMPARED]
        return self._needed[members]

    def _includes_earlier(self, members: Members) -> bool:
        smaller = [earlier for earlier in self._smallest if len(earlier) < len(members)]
        # If an earlier node fits, the pair that picked its frame lands on one of these members,
        # and that member gives the shift.
        for (_, carry), _ in members if smaller else ():
            self._budget.spend(LOOKUP_WORK * len(smaller))
            shift = self._machine.group.inverse(self._part_in_subgroup(carry))
            if any(members.issuperset(self._shifted(shift, earlier)) for earlier in smaller):
                return True
        return False
