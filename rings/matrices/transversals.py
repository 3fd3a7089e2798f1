"""Short words for all of a permutation group, after Minkwitz (J. Symbolic Computation 26, 1998).

Choose a point, and for each of its images a short word that takes it there: a *transversal*. Every
element is one of those words times an element that fixes the point, so go on with the stabiliser.
It is known by a *pool* of its shortest elements that have been met, and by some random ones, which
make up for what the short ones do not generate.

Letter n is generator n, and letter ~n its inverse.
"""

from __future__ import annotations

import math
from collections.abc import Iterable
from functools import reduce
from itertools import count
from typing import NamedTuple, TypeAlias

import numpy as np

from .orbits import Permutations
from .stabilisers import compose, random_words

Word: TypeAlias = tuple[int, ...]

_POOL = 300
_TRIED_FOR_THE_POOL = 3_000
_RANDOM_WORDS = 16
# An element counts a quarter as much as one that is a letter shorter, down to this many letters.
_WEIGHED_LETTERS = 20


class Transversal(NamedTuple):
    """The words come from the shortest, which is empty."""

    point: int
    words: list[Word]


def short_transversals(generators: Permutations, order: int) -> list[Transversal]:
    """Each element of their group, which has this order, is one product of a word from each."""
    for attempt in count(1):
        lengths = [attempt * (4 + n) for n in range(attempt * _RANDOM_WORDS)]
        found = _Search(generators).transversals(random_words(len(generators), lengths))
        # The products all differ, so they are the whole group once they are as many.
        if math.prod(len(each.words) for each in found) == order:
            break
    return found


class _Spelled(NamedTuple):
    moves: Permutations
    words: list[Word]

    @property
    def lengths(self) -> np.ndarray:
        return np.array(list(map(len, self.words)))


class _Search:
    def __init__(self, generators: Permutations) -> None:
        self._generators = generators
        self._points = np.arange(generators.shape[1], dtype=np.int16)
        is_involution = (compose(generators, generators) == self._points).all(axis=1).tolist()
        self._inverses = {~n: n for n in range(len(generators))}
        self._inverses |= {n: n if is_own else ~n for n, is_own in enumerate(is_involution)}

    def transversals(self, random: list[list[int]]) -> list[Transversal]:
        generators, found = self._generators, []
        short = _Spelled(generators, [(n,) for n in range(len(generators))])
        products = [reduce(compose, generators[word, None])[0] for word in random]
        long = _Spelled(np.array(products), [self._joined((n,) for n in word) for word in random])
        # Invariant: `short` and `long` fix the points so far.
        while (pool := self._pool(short, long)).words:
            point = self._stillest(pool)
            there, places = self._paths(pool, point)
            back = self._inverted(there)
            found.append(Transversal(point, there.words))
            short = self._shortest_loops(
                pool, there, back, places[pool.moves[:, there.moves[:, point]]]
            )
            chosen = places[long.moves[:, point]]
            words = zip((back.words[n] for n in chosen), long.words, strict=True)
            long = _Spelled(compose(back.moves[chosen], long.moves), list(map(self._joined, words)))
        return found

    def _pool(self, short: _Spelled, long: _Spelled) -> _Spelled:
        """These and their inverses, each once and from the shortest, but for the identity."""
        parts = short, long, self._inverted(short), self._inverted(long)
        moves, words = np.vstack([x.moves for x in parts]), [w for x in parts for w in x.words]
        chosen = self._distinct(moves, sorted(range(len(words)), key=lambda n: len(words[n])))
        return _Spelled(moves[chosen], [words[n] for n in chosen])

    def _distinct(self, moves: Permutations, places: Iterable[int]) -> list[int]:
        firsts = {self._points.tobytes(): -1}
        for place in places:
            firsts.setdefault(moves[place].tobytes(), place)
        return list(firsts.values())[1:]

    def _stillest(self, pool: _Spelled) -> int:
        """The point that short elements move least, so that they are left for its stabiliser."""
        lengths = pool.lengths
        weights = 4 ** (_WEIGHED_LETTERS - (lengths - lengths[0]).clip(max=_WEIGHED_LETTERS))
        moved = weights @ (pool.moves != self._points)
        return int(np.where(moved, moved, moved.max() + 1).argmin())

    def _paths(self, pool: _Spelled, point: int) -> tuple[_Spelled, np.ndarray]:
        """By Dijkstra's method, a word to each image of the point. Also the place of each image."""
        lengths, far = pool.lengths, np.iinfo(np.int64).max
        distances, places = np.full(len(self._points), far), np.full(len(self._points), -1)
        moves, words, reasons = [self._points], list[Word]([()]), {}
        while True:
            places[point] = len(words) - 1
            targets, through = pool.moves[:, point], len(words[-1]) + lengths
            is_nearer = (through < distances[targets]) & (places[targets] < 0)
            for step in np.flatnonzero(is_nearer)[::-1].tolist():
                distances[targets[step]] = through[step]
                reasons[int(targets[step])] = step, len(words) - 1
            if distances[point := int(distances.argmin())] == far:
                return _Spelled(np.array(moves), words), places
            distances[point], (step, place) = far, reasons[point]
            moves.append(pool.moves[step][moves[place]])
            words.append(self._joined([pool.words[step], words[place]]))

    def _shortest_loops(
        self, pool: _Spelled, there: _Spelled, back: _Spelled, targets: np.ndarray
    ) -> _Spelled:
        """Of Schreier's generators: to an image, on by an element of the pool, and back."""
        lengths = there.lengths + pool.lengths[:, None] + back.lengths[targets]
        tried = np.argsort(lengths, axis=None, kind="stable")[:_TRIED_FOR_THE_POOL]
        steps, starts = np.divmod(tried, len(there.words))
        ends = targets[steps, starts]
        moves = compose(back.moves[ends], compose(pool.moves[steps], there.moves[starts]))
        chosen = self._distinct(moves, range(len(moves)))[:_POOL]
        parts = (
            (back.words[ends[n]], pool.words[steps[n]], there.words[starts[n]]) for n in chosen
        )
        return _Spelled(moves[chosen], list(map(self._joined, parts)))

    def _inverted(self, spelled: _Spelled) -> _Spelled:
        moves = np.empty_like(spelled.moves)
        np.put_along_axis(moves, spelled.moves, self._points, axis=1)
        words = [tuple(map(self._inverses.__getitem__, word[::-1])) for word in spelled.words]
        return _Spelled(moves, words)

    def _joined(self, parts: Iterable[Word]) -> Word:
        """Where two meet, a letter and its inverse cancel."""
        word: Word = ()
        for part in parts:
            lost, most = 0, min(len(word), len(part))
            while lost < most and word[-1 - lost] == self._inverses[part[lost]]:
                lost += 1
            word = word[: len(word) - lost] + part[lost:]
        return word
