"""A gate set as two finite groups: C of the free gates, and B that holds the costly ones.

Their intersection is P. For Clifford+T it is the monomial Cliffords: 𝒮 in Giles and Selinger
(arXiv:1312.6584), ℳ𝒮 in Glaudell, Ross and Taylor (arXiv:1803.05047), 𝒫 in Jain, Kalra and
Prakash (arXiv:2011.07970). A *coset* is a left coset of P in C, and a *turn* one of P in B. Both
are numbered from 0 for P itself, and stand for one chosen representative. For Clifford+T, coset
a + 1 is SᵃH and turn m is Tᵐ.

Every element of C is one product of one choice from each of its `factors`, which gives it a
spelling and an index. The coset is the first factor and the phase the last, so P comes first.
"""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from functools import cached_property, reduce
from typing import TYPE_CHECKING, Any, Generic, NamedTuple, Protocol, TypeAlias, TypeVar

from ...errors import InputError
from .alphabet import Gate

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

WHOLE_GROUP = "C"
SUBGROUP = "<P>"
CLASSES = (WHOLE_GROUP, SUBGROUP)
"""The letters of a regex that range over C and over P."""


class Element(Protocol):
    """A member of C. It can be hashed and sorted, and only its own group can read it."""

    def __hash__(self) -> int: ...

    def __lt__(self, other: Any, /) -> bool: ...


Own = TypeVar("Own", bound=Element)

Factors: TypeAlias = Sequence[Sequence[Sequence[str]]]
"""The choices for each factor, each as names of letters. The first choice is always empty."""


class Action(NamedTuple):
    """left · turn · right, where left and right are in C. A free gate has turn 0, and no right."""

    left: Element
    turn: int
    right: Element


class Symplectic(NamedTuple):
    """A qudit Clifford as ω^phase · D(x, z) · V(matrix): Jain, Kalra and Prakash, (3.15).

    >>> word("S", 5).symplectic()
    Symplectic(phase=0, x=0, z=3, matrix=((1, 0), (1, 1)))
    """

    phase: int
    x: int
    z: int
    matrix: tuple[tuple[int, int], tuple[int, int]]


class Amalgam(ABC, Generic[Own]):
    """The arithmetic of C, and how its subgroup P passes through the turns."""

    identity: Own
    is_listed: bool
    """Whether C is small enough to go through element by element."""

    def __init__(self, factors: Factors, turn_words: Sequence[Sequence[str]]) -> None:
        self.factors = factors
        self.turn_words = turn_words
        self.turns = len(turn_words)
        self.order = math.prod(map(len, factors))
        self.subgroup_order = self.order // len(factors[0])
        self.phases = len(factors[-1])
        self.class_sizes = {WHOLE_GROUP: self.order, SUBGROUP: self.subgroup_order}

    @abstractmethod
    def action(self, gate: Gate) -> Action: ...

    @abstractmethod
    def multiply(self, left: Own, right: Own) -> Own: ...

    @abstractmethod
    def inverse(self, element: Own) -> Own: ...

    @abstractmethod
    def split(self, element: Own) -> tuple[int, Own]:
        """The coset k and the s in P with element = cosets[k] · s."""

    @abstractmethod
    def through_turn(self, element: Own, turn: int) -> tuple[int, Own]:
        """For s in P, the turn′ and the s′ in P with s · turn = turn′ · s′."""

    @abstractmethod
    def join_turns(self, first: int, second: int) -> tuple[int, Own]:
        """The turn and the s in P with first · second = turn · s."""

    @abstractmethod
    def without_phase(self, element: Own) -> Own: ...

    @abstractmethod
    def index(self, element: Own) -> int: ...

    @abstractmethod
    def resemble(self, unitary: NDArray[np.complex128]) -> Own:
        """The element that a float matrix is up to phase. For any other matrix, some element."""

    def symplectic(self, element: Own) -> Symplectic:
        raise InputError("only a qudit Clifford has a symplectic form. Use a prime from 5.")

    def element(self, index: int) -> Own:
        return self.product(
            choices[digit] for choices, digit in zip(self.choices, self.digits(index), strict=True)
        )

    def digits(self, index: int) -> list[int]:
        """Which choice each factor makes."""
        digits = []
        for choices in reversed(self.factors):
            index, digit = divmod(index, len(choices))
            digits.append(digit)
        return digits[::-1]

    def class_factors(self, name: str) -> Factors:
        """The factors whose choices make up a value of `C` or of `<P>`."""
        return self.factors[1:] if name == SUBGROUP else self.factors

    def product(self, elements: Iterable[Own]) -> Own:
        return reduce(self.multiply, elements, self.identity)

    @abstractmethod
    def spelled(self, names: Iterable[str]) -> Own:
        """The product of some free gates."""

    def in_subgroup(self, element: Own) -> bool:
        return self.split(element)[0] == 0

    @cached_property
    def choices(self) -> list[list[Own]]:
        return [list(map(self.spelled, choices)) for choices in self.factors]

    @property
    def cosets(self) -> list[Own]:
        return self.choices[0]

    def permutation(self, left: Own, right: Own) -> Sequence[int]:
        """The index of left · c · right for each c, by index."""
        return [self.index(self.product([left, self.element(i), right])) for i in range(self.order)]

    def passage(self, turn: int) -> tuple[Sequence[int], Sequence[int]]:
        """`through_turn` for all of P, by index."""
        passed = [self.through_turn(self.element(i), turn) for i in range(self.subgroup_order)]
        return [moved for moved, _ in passed], [self.index(element) for _, element in passed]
