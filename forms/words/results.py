"""Small results that the methods of a form return."""

from __future__ import annotations

import math
from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from itertools import accumulate
from typing import Literal

from . import Word
from .seeds import Seed, draws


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


@dataclass(frozen=True)
class Mixture:
    """Words to choose among at random, afresh for each use. `Form.approximate` makes one.

    `distance` is half the diamond distance of that channel from the target. One word of it is much
    further off. The probabilities are exact decimals of sum 1, the greatest first.

    >>> from syllabary import form
    >>> found = form("ma").approximate("u3(1, 2, 3)", 1e-10, mixed=True)
    >>> round(found.mean_t_count), found.distance <= 1e-10, sum(found.probabilities)
    (44, True, Fraction(1, 1))
    >>> found.sample(seed=1) in found.words
    True
    """

    words: tuple[Word, ...]
    probabilities: tuple[Fraction, ...]
    distance: float

    @property
    def mean_t_count(self) -> float:
        """The T-count that one use takes on average."""
        pairs = zip(self.words, self.probabilities, strict=True)
        return float(sum(word.t_count * probability for word, probability in pairs))

    def sample(self, *, seed: Seed = None) -> Word:
        """One word, drawn with exactly its probability.

        Args:
            seed: A whole number, or a generator such as numpy's. One number gives one word every
                time, so for many uses pass a generator, or call `samples`.
        """
        return next(self.samples(seed=seed))

    def samples(self, number: int | None = None, *, seed: Seed = None) -> Iterator[Word]:
        """Independent draws, one for each use.

        Args:
            number: How many; without end by default.
            seed: A whole number, or a generator such as numpy's.
        """
        lots = math.lcm(*(probability.denominator for probability in self.probabilities))
        ends = list(accumulate(int(probability * lots) for probability in self.probabilities))
        return (self.words[bisect_right(ends, lot)] for lot in draws(lots, number, seed))
