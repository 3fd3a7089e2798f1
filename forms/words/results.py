"""Small results that the methods of a form return."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

from . import Word


@dataclass(frozen=True)
class Contrast:
    """A word that only one of two forms has: the `left` or the `right` one, called `form`.

    >>> form("ma").difference(form("bs"))
    Contrast(word=word('SHT'), side='left', form='ma')
    """

    word: Word
    side: Literal["left", "right"]
    form: str


@dataclass(frozen=True)
class Rule:
    """A Clifford and then T, and the form's word for their product.

    >>> form("ma").rules()[8]
    Rule(left=word('ST'), right=word('TS'))
    """

    left: Word
    right: Word

    def __str__(self) -> str:
        return f"{self.left} = {self.right}"


@dataclass(frozen=True)
class Synthesis:
    """A word for a matrix. `distance` is in the operator norm; for exact input it is 0, with no
    `tolerance`.

    >>> form("ma").synthesis([[0, 1], [1, 0]])
    Synthesis(word=word('X'), up_to_phase=False, distance=0.0, tolerance=None)
    """

    word: Word
    up_to_phase: bool
    distance: float
    tolerance: float | None


@dataclass(frozen=True)
class Nearest:
    """The closest of `searched` operators, at the distance √(1 − |tr U†V|/d).

    >>> found = form("ma").nearest([[0.6, -0.8], [0.8, 0.6]], 10)
    >>> round(found.distance, 4), found.searched
    (0.0271, 73680)
    """

    word: Word
    distance: float
    searched: int


@dataclass(frozen=True)
class Approximation:
    """A word within ε of a target. `Form.approximate` makes one.

    `distance` is in the operator norm up to phase, rounded to the nearest float. `optimal` is true
    only if no operator with fewer T gates is within ε, and `closest` only if, besides, none with
    as many is closer. Where a budget ran out they are false, though the word may still be the best.

    >>> from syllabary import form
    >>> found = form("ma").approximate("rz(0.1)", 1e-3)
    >>> found.t_count, round(found.distance, 5), found.optimal, found.closest
    (22, 0.0008, True, True)
    """

    word: Word
    t_count: int
    distance: float
    optimal: bool
    closest: bool
