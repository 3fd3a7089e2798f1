"""An order of the syllables that keeps the DFA small. Any order gives the same counts.

Where the rules of length 2 alone leave few words, few longer rules are needed. So a seeded local
search moves one syllable at a time, and keeps the order that leaves the fewest.
"""

from __future__ import annotations

import random

import numpy as np

from ....rings.matrices.stacks import NO_FACTOR
from .syllables import Syllables

_LENGTH = 4
_MOST_SYLLABLES = 64
_TRIES_PER_PAIR = 12
_MOST_TRIES = 4_000


def small_order(syllables: Syllables) -> list[int]:
    size, order = len(syllables), list(range(len(syllables)))
    if size > _MOST_SYLLABLES or not syllables.group.is_listed:
        return order
    pairs = np.array(np.divmod(np.arange(size**2), size)).T
    short = np.arange(NO_FACTOR, size)[:, None]
    prints, lower = (syllables.fingerprints.of(syllables.probes(words)) for words in (pairs, short))
    _, cosets = np.unique(prints, return_inverse=True)
    is_long = ~np.isin(prints, lower)

    def words_left(order: list[int]) -> float:
        ranks = np.argsort(order)[pairs[:, 0]]
        least = np.full(size**2, size)
        np.minimum.at(least, cosets, ranks)
        allowed = (is_long & (ranks == least[cosets])).reshape(size, size).astype(float)
        return float(np.linalg.matrix_power(allowed, _LENGTH - 1).sum())

    generator = random.Random(0)
    best, fewest = order, words_left(order)
    for _ in range(min(_MOST_TRIES, _TRIES_PER_PAIR * size**2)):
        moved = list(order)
        moved.insert(generator.randrange(size), moved.pop(generator.randrange(size)))
        # A move that gains nothing is taken too, to get across a plateau.
        if (left := words_left(moved)) <= fewest:
            order = moved
            best, fewest = (moved, left) if left < fewest else (best, fewest)
    return best
