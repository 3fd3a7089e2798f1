"""The order and the scalars of a finite group of matrices that is too large to list.

The group permutes some small orbits. The method of Schreier and Sims, in Knuth's form (*Efficient
representation of perm groups*, 1991), counts those permutations. Each carries its matrix along, so
a product that moves no point shows its scalar, or shows that another orbit is needed.
"""

from __future__ import annotations

import math
import random
from functools import reduce
from typing import Any, NamedTuple

import numpy as np

from .orbits import MOST_POINTS, Orbit, Permutations, are_scalars, side_by_side, small_orbits
from .stacks import Integers, SmallField

_AT_ONCE = 128
_MIXED_WORDS, _MIXED_LETTERS = 2, 60


class Action(NamedTuple):
    """Orbits on which only the scalars of a group move no point."""

    orbits: list[Orbit]
    base: list[int]
    """Points that only the scalars fix all at once, numbered as by `side_by_side`."""
    order: int
    """Up to scalars."""
    scalars: set[int]
    """These generate the scalars that the group holds."""


def faithful_action(field: SmallField, gates: Integers) -> Action | None:
    """None if the small orbits are too few, as they are for an infinite group."""
    orbits: list[Orbit] = []
    unseen = None
    for orbit in small_orbits(field, gates):
        if unseen is not None and np.array_equal(
            field.multiply(unseen, orbit.points), field.multiply(orbit.points, unseen)
        ):
            continue
        orbits.append(orbit)
        if sum(len(each.points) for each in orbits) > 2 * MOST_POINTS:
            break
        try:
            chain = _Chain(field, _Elements(side_by_side(orbits), gates))
        except _UnseenError as error:
            unseen = error.args[0]
            continue
        order = math.prod(len(level.points) for level in chain.levels)
        return Action(orbits, [level.points[0] for level in chain.levels], order, chain.scalars)
    return None


class _UnseenError(Exception):
    """Its argument is a matrix that moves no point, and is no scalar."""


class _Elements(NamedTuple):
    moves: Permutations
    matrices: Integers

    def at(self, places: Any) -> _Elements:
        return _Elements(self.moves[places], self.matrices[places])

    def then(self, others: _Elements) -> _Elements:
        moves = np.concatenate([self.moves, others.moves])
        return _Elements(moves, np.concatenate([self.matrices, others.matrices]))


class _Level:
    """`forward[k]` takes the first of the `points` to the k-th, and `backward[k]` undoes it."""

    def __init__(self, point: int, one: _Elements) -> None:
        self.points, self.forward, self.backward = [point], one, one
        self.places = np.zeros(one.moves.shape[1], np.int64)
        """Of each point in `points`, and 0 for any other."""
        self.generators: list[tuple[_Elements, _Elements]] = []
        """Each with its inverse."""


class _Chain:
    """Invariant: up to scalars, the products of one element from each level from some depth on are
    the group of that level's generators, at every depth past the one that is being extended.
    """

    def __init__(self, field: SmallField, generators: _Elements) -> None:
        self._field = field
        points, size = generators.moves.shape[1], generators.matrices.shape[1]
        self._one = _Elements(
            np.arange(points, dtype=np.int16)[None], np.eye(size, dtype=np.int64)[None]
        )
        self.levels: list[_Level] = []
        self.scalars: set[int] = set()
        # The work grows with the generators that are needed, and two long words mostly suffice.
        for word in random_words(len(generators.moves), [_MIXED_LETTERS] * _MIXED_WORDS):
            self._include(reduce(self._multiply, (generators.at([n]) for n in word)), 0)
        self._include(generators, 0)

    def _include(self, elements: _Elements, depth: int) -> None:
        """They fix the first point of each level before this depth."""
        while len(elements.moves):
            for level in self.levels[depth:]:
                places = level.places[elements.moves[:, level.points[0]]]
                elements = self._multiply(level.backward.at(places), elements)
            is_still = (elements.moves == self._one.moves).all(axis=1)
            still, elements = elements.matrices[is_still], elements.at(~is_still)
            if len(unseen := still[~are_scalars(still)]):
                raise _UnseenError(unseen[0])
            self.scalars.update(still[:, 0, 0].tolist())
            if len(elements.moves):
                self._extend(elements.at([-1]), depth)

    def _extend(self, generator: _Elements, depth: int) -> None:
        if depth == len(self.levels):
            self.levels.append(
                _Level(int((generator.moves != self._one.moves).argmax()), self._one)
            )
        level = self.levels[depth]
        inverse = np.argsort(generator.moves).astype(np.int16)
        undone = _Elements(inverse, self._field.invert(generator.matrices[0])[None])
        level.generators.append((generator, undone))
        known = len(level.points)
        self._close(level)
        # Schreier's lemma: these, brought back to the first point, generate its stabiliser.
        for each, _ in level.generators:
            for stop in range(len(level.points), 0 if each is generator else known, -_AT_ONCE):
                moved = self._multiply(each, level.forward.at(slice(max(0, stop - _AT_ONCE), stop)))
                back = level.backward.at(level.places[moved.moves[:, level.points[0]]])
                self._include(self._multiply(back, moved), depth + 1)

    def _close(self, level: _Level) -> None:
        """Add the points that the generators reach."""
        forward, backward = [level.forward], [level.backward]
        for there, back in zip(forward, backward, strict=True):
            found = []
            for generator, undone in level.generators:
                images = generator.moves[0, there.moves[:, level.points[0]]]
                new = np.flatnonzero((level.places[images] == 0) & (images != level.points[0]))
                level.places[images[new]] = len(level.points) + np.arange(len(new))
                level.points += images[new].tolist()
                found.append(
                    (self._multiply(generator, there.at(new)), self._multiply(back.at(new), undone))
                )
            there, back = (reduce(_Elements.then, each) for each in zip(*found, strict=True))
            if len(there.moves):
                forward.append(there)
                backward.append(back)
        level.forward, level.backward = (reduce(_Elements.then, x) for x in (forward, backward))

    def _multiply(self, left: _Elements, right: _Elements) -> _Elements:
        return _Elements(
            compose(left.moves, right.moves), self._field.multiply(left.matrices, right.matrices)
        )


def compose(left: Permutations, right: Permutations) -> Permutations:
    """Row by row, the right one and then the left one. A single row serves for all."""
    starts = np.arange(0, left.size, left.shape[1])[:, None]
    return np.take(left, right + starts)


def random_words(letters: int, lengths: list[int]) -> list[list[int]]:
    """The same in every version of Python, since ranks of words depend on them."""
    draw = random.Random(0).random
    return [[int(draw() * letters) for _ in range(length)] for length in lengths]
