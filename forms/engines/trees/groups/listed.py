"""An amalgam whose groups are listed, derived from the gates' matrices. An element is its index."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from functools import cache, cached_property, reduce
from operator import mul
from typing import Any

from flint import nmod_mat

from .....errors import InputError
from .....rings.matrices.finite_groups import Key, split_scalar
from ....gates.alphabet import Alphabet, Gate
from ....gates.free_group import Factors, ListedGroup
from .amalgam import Action, Amalgam
from .discovery import Groups


class ListedAmalgam(ListedGroup, Amalgam[int]):
    """`modular` gives the matrix of a letter's name modulo a prime.

    Products are found when they are first needed, and kept for the elements of phase 0 alone.
    """

    def __init__(
        self,
        alphabet: Alphabet,
        groups: Groups,
        factors: Factors,
        turn_words: Sequence[Sequence[str]],
        modular: Callable[[str], nmod_mat],
        unitary: Callable[[bytes], Any],
    ) -> None:
        ListedGroup.__init__(self, alphabet, factors, unitary)
        Amalgam.__init__(self, turn_words)
        self.groups = groups
        self.modular = modular
        self._one = groups.free.matrices[0]
        self._classes = [self._one]
        for choices in factors[:-1]:
            steps = list(map(self._matrix_of, choices))
            self._classes = [matrix * step for matrix in self._classes for step in steps]
        self._scalars = [self._matrix_of(word)[0, 0] for word in factors[-1]]
        self._phase_of = {int(scalar): phase for phase, scalar in enumerate(self._scalars)}
        self._places: dict[Key, tuple[int, int]] = {}
        for place, matrix in enumerate(self._classes):
            key, first = split_scalar(matrix)
            self._places[key] = place, pow(first, -1, matrix.modulus())
        self._check_spelling()
        self._turns = list(map(self._matrix_of, turn_words))
        self._products: list[dict[int, int]] = [{} for _ in self._classes]
        self._inverse = cache(lambda element: self._find(self.matrix(element).inv()))
        self._through = cache(lambda s, turn: self._split_turn(self.matrix(s) * self._turns[turn]))
        self._join = cache(lambda a, b: self._split_turn(self._turns[a] * self._turns[b]))

    def matrix(self, element: int) -> nmod_mat:
        place, phase = divmod(element, self.phases)
        return self._classes[place] * self._scalars[phase]

    def _action(self, gate: Gate) -> Action:
        matrix = self.modular(gate.name)
        if matrix in self.groups.free:
            return Action(self._find(matrix), 0, 0)
        sides = self.groups.locate(matrix)
        assert sides, "the alphabet has no letter of two costly syllables"
        left, right = sides
        turn, rest = self._split_turn(left.inv() * matrix * right.inv())
        return Action(self._find(left), turn, self.multiply(rest, self._find(right)))

    def multiply(self, left: int, right: int) -> int:
        phases = self.phases
        row, column = self._products[left // phases], right // phases
        if column not in row:
            row[column] = self._find(self._classes[left // phases] * self._classes[column])
        product = row[column]
        return product - product % phases + (product + left + right) % phases

    def inverse(self, element: int) -> int:
        return self._inverse(element)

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
        return turn, self._find(self._turns[turn].inv() * matrix)

    def _find(self, matrix: nmod_mat) -> int:
        key, first = split_scalar(matrix)
        place, inverse = self._places[key]
        phase = self._phase_of[first * inverse % matrix.modulus()] if self.phases > 1 else 0
        return place * self.phases + phase

    def _matrix_of(self, names: Iterable[str]) -> nmod_mat:
        return reduce(mul, map(self.modular, names), self._one)

    def _check_spelling(self) -> None:
        free, shared = self.groups.free, len(self.groups.shared)
        inner = self._classes[: len(self._classes) // len(self.factors[0])]
        if (
            not len(self._classes) == len(self._places) == len(free)
            or len(inner) != shared
            or not all(matrix in self.groups.costly for matrix in inner)
        ):
            raise InputError(
                f"the spelling must give each of the {len(free)} free elements once, up to phase, "
                f"with the {len(free) // shared} cosets of P as its first factor. "
                "Mend it, or leave it out."
            )
