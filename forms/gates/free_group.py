"""C, the finite group of the free gates. With the alphabet, it is all that counting needs.

Every element is one product of one choice from each of its `factors`, which gives it a spelling
and an index. The last factor is the phase. The factors after the first make a subgroup P, so the
first chooses a left *coset* of P, and P has the first indices.

For Clifford+T, P is the monomial Cliffords and coset a + 1 is SᵃH. P is 𝒮 in Giles and Selinger
(arXiv:1312.6584), ℳ𝒮 in Glaudell, Ross and Taylor (arXiv:1803.05047), and 𝒫 in Jain, Kalra and
Prakash (arXiv:2011.07970).
"""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from functools import cache, cached_property, reduce
from itertools import chain, product
from typing import Any, Generic, NamedTuple, Protocol, SupportsInt, TypeAlias, TypeVar

from ...errors import InputError
from ...rings.matrices.matrix import ComplexArray, IntegerArray
from .alphabet import Alphabet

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


class Symplectic(NamedTuple):
    """A qudit Clifford as ω^phase · D(x, z) · V(matrix): Jain, Kalra and Prakash, (3.15).

    >>> word("S", 5).symplectic()
    Symplectic(phase=0, x=0, z=3, matrix=((1, 0), (1, 1)))
    """

    phase: int
    x: int
    z: int
    matrix: tuple[tuple[int, int], tuple[int, int]]


class FreeGroup(ABC, Generic[Own]):
    identity: Own
    is_listed: bool
    """Whether C is small enough to go through element by element."""
    mixes_all_directions = False
    """Whether C is known to keep no space of traceless matrices under conjugation but all."""

    def __init__(self, alphabet: Alphabet, factors: Factors) -> None:
        self.alphabet = alphabet
        self.factors = factors
        self.order = math.prod(map(len, factors))
        self.subgroup_order = self.order // len(factors[0])
        self.phases = len(factors[-1])
        self.order_up_to_phase = self.order // self.phases
        self.class_sizes = {WHOLE_GROUP: self.order, SUBGROUP: self.subgroup_order}
        self.letter = cache(self._letter)

    @abstractmethod
    def _letter(self, code: int) -> Own:
        """The element that a free letter is."""

    @abstractmethod
    def multiply(self, left: Own, right: Own) -> Own: ...

    @abstractmethod
    def inverse(self, element: Own) -> Own: ...

    @abstractmethod
    def split(self, element: Own) -> tuple[int, Own]:
        """The coset k and the s in P with element = cosets[k] · s."""

    @abstractmethod
    def without_phase(self, element: Own) -> Own: ...

    @abstractmethod
    def index(self, element: Own) -> int: ...

    @abstractmethod
    def resemble(self, unitary: ComplexArray) -> Own:
        """The element that a float matrix is up to phase. For any other matrix, some element."""

    @abstractmethod
    def entry_sizes(self) -> list[float]:
        """The absolute values that an entry of an element can have."""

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

    def evaluate(self, codes: bytes) -> Own:
        """The product of some free letters."""
        return self.product(map(self.letter, codes))

    def spelled(self, names: Iterable[str]) -> Own:
        return self.evaluate(self.alphabet.encode(names))

    def in_subgroup(self, element: Own) -> bool:
        return self.split(element)[0] == 0

    @cached_property
    def choices(self) -> list[list[Own]]:
        return [list(map(self.spelled, choices)) for choices in self.factors]

    @property
    def cosets(self) -> list[Own]:
        return self.choices[0]


class MatrixGroup(FreeGroup[int]):
    """A group that is known by the matrices of its free gates modulo a prime, listed or not.

    An element is its index, which may pass 64 bits. This is all that a search asks of C.
    """

    identity = 0
    prime: int
    generators: Sequence[str]
    """The names of the free gates that have no definition."""

    @abstractmethod
    def find(self, entries: Iterable[SupportsInt]) -> int | None:
        """The element that a matrix modulo the prime seems to be, given row after row.

        A scalar that is no power of W is passed over.
        """

    def find_all(self, matrices: IntegerArray) -> list[int | None]:
        return list(map(self.find, matrices.reshape(len(matrices), -1).tolist()))

    def word(self, element: int) -> tuple[str, ...]:
        """The generators and their inverses that spell an element, its phase aside."""
        chosen = zip(self.factors[:-1], self.digits(element), strict=False)
        return tuple(name for choices, digit in chosen for name in choices[digit])

    def split(self, element: int) -> tuple[int, int]:
        return divmod(element, self.subgroup_order)

    def without_phase(self, element: int) -> int:
        return element - element % self.phases

    def index(self, element: int) -> int:
        return element

    def element(self, index: int) -> int:
        return index


def spell_all(factors: Factors) -> list[tuple[str, ...]]:
    """Every product of one choice from each factor, by index."""
    return [tuple(chain(*choices)) for choices in product(*factors)]
