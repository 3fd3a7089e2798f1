"""A gate set as two finite groups: C of the free gates, and B that holds the costly ones.

Their intersection is the free group's P. A *turn* is a left coset of P in B. Turns are numbered
from 0 for P itself, and stand for one chosen representative. For Clifford+T, turn m is Tᵐ.
"""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Sequence
from functools import cache, cached_property
from typing import NamedTuple, cast

from ....gates import Element, Gate, GateSet
from ....gates.free_group import FreeGroup, Own


class Action(NamedTuple):
    """left · turn · right, where left and right are in C. A free gate has turn 0, and no right."""

    left: Element
    turn: int
    right: Element


class Amalgam(FreeGroup[Own]):
    """A free group that also knows how its subgroup P passes through the turns."""

    def __init__(self, turn_words: Sequence[Sequence[str]]) -> None:
        self.turn_words = turn_words
        self.turns = len(turn_words)
        self.action = cache(lambda code: self._action(self.alphabet.gates[code]))

    @abstractmethod
    def _action(self, gate: Gate) -> Action: ...

    @abstractmethod
    def through_turn(self, element: Own, turn: int) -> tuple[int, Own]:
        """For s in P, the turn′ and the s′ in P with s · turn = turn′ · s′."""

    @abstractmethod
    def join_turns(self, first: int, second: int) -> tuple[int, Own]:
        """The turn and the s in P with first · second = turn · s."""

    def _letter(self, code: int) -> Own:
        return cast(Own, self.action(code).left)

    def fold(self, piece: bytes) -> Action:
        """The action of a word with no costly letter, but perhaps its last."""
        if not piece:
            return Action(self.identity, 0, self.identity)
        left = self.product([cast(Own, self.action(code).left) for code in piece])
        return self.action(piece[-1])._replace(left=left)

    @cached_property
    def symbol_words(self) -> list[bytes]:
        """Each coset and then each turn."""
        words = self.factors[0], self.turn_words
        cosets, turns = (list(map(self.alphabet.encode, each)) for each in words)
        return [coset + turn for coset in cosets for turn in turns]

    @cached_property
    def double_cosets(self) -> list[set[int]]:
        """The turns of each double coset P·b·P other than P."""
        members = list(map(self.element, range(0, self.subgroup_order, self.phases)))
        found: list[set[int]] = []
        for turn in range(1, self.turns):
            if not any(turn in turns for turns in found):
                found.append({self.through_turn(member, turn)[0] for member in members})
        return found

    def permutation(self, left: Own, right: Own) -> Sequence[int]:
        """The index of left · c · right for each c, by index."""
        return [self.index(self.product([left, self.element(i), right])) for i in range(self.order)]

    def passage(self, turn: int) -> tuple[Sequence[int], Sequence[int]]:
        """`through_turn` for all of P, by index."""
        passed = [self.through_turn(self.element(i), turn) for i in range(self.subgroup_order)]
        return [moved for moved, _ in passed], [self.index(element) for _, element in passed]


def amalgam_of(gate_set: GateSet) -> Amalgam[Element]:
    """For a gate set that is a tree."""
    return cast("Amalgam[Element]", gate_set.free)
