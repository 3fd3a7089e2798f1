"""An amalgam whose groups are listed, derived from the gates' matrices. An element is its index."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cache, cached_property
from typing import Any

from flint import nmod_mat

from ....gates.alphabet import Alphabet, Definition, Gate
from ....gates.free_group import Factors
from ....gates.listed_group import ListedGroup
from .amalgam import Action, Amalgam
from .discovery import Groups


class ListedAmalgam(ListedGroup, Amalgam[int]):
    """Products with a turn are found when they are first needed."""

    def __init__(
        self,
        alphabet: Alphabet,
        factors: Factors,
        groups: Groups,
        modular: Callable[[Definition], nmod_mat],
        unitary: Callable[[bytes], Any],
        turn_words: Sequence[Definition],
    ) -> None:
        ListedGroup.__init__(self, alphabet, factors, groups.free, modular, unitary)
        Amalgam.__init__(self, [tuple(gate.name for gate in word) for word in turn_words])
        self.groups = groups
        self._turns = list(map(modular, turn_words))
        self._through = cache(lambda s, turn: self._split_turn(self.matrix(s) * self._turns[turn]))
        self._join = cache(lambda a, b: self._split_turn(self._turns[a] * self._turns[b]))

    def _action(self, gate: Gate) -> Action:
        matrix = self._modular((gate,))
        if matrix in self.groups.free:
            return Action(self.element_of(matrix), 0, 0)
        sides = self.groups.locate(matrix)
        assert sides, "the alphabet has no letter of two costly syllables"
        left, right = sides
        turn, rest = self._split_turn(left.inv() * matrix * right.inv())
        return Action(self.element_of(left), turn, self.multiply(rest, self.element_of(right)))

    def through_turn(self, element: int, turn: int) -> tuple[int, int]:
        return self._through(element, turn)

    def join_turns(self, first: int, second: int) -> tuple[int, int]:
        return self._join(first, second)

    @cached_property
    def _turn_of(self) -> dict[int | None, int]:
        """The turn that each coset of P in B is."""
        return {self.groups.costly_coset(matrix): turn for turn, matrix in enumerate(self._turns)}

    def _split_turn(self, matrix: nmod_mat) -> tuple[int, int]:
        turn = self._turn_of[self.groups.costly_coset(matrix)]
        return turn, self.element_of(self._turns[turn].inv() * matrix)
