"""Small orbits of a finite group of matrices under conjugation, found from its generators alone.

A *seed* is a power of a short word, or a matrix with a single 1. For the Cliffords S² is one, and
its orbit is the signed Paulis. For permutations, diag(1, 0, …) gives the basis states.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import reduce
from itertools import islice, product
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from .stacks import Integers, SmallField, as_bytes

Permutations: TypeAlias = NDArray[np.int16]
"""Each row gives the image of each point."""

Multiply: TypeAlias = Callable[[Any, Any], Any]

_SIZES = (32, 128, 512, 2048, 8192)
MOST_POINTS = _SIZES[-1]
_SEED_PAIRS = 16
_MOST_ORDER = 120
_MIXING_LETTERS = 20


class Seed(NamedTuple):
    """A word in the generators. If that is empty, the matrix with a single 1 in this cell."""

    word: tuple[int, ...] = ()
    cell: tuple[int, int] = 0, 0

    def matrix(self, gates: NDArray[Any], multiply: Multiply) -> Any:
        if self.word:
            return reduce(multiply, gates[list(self.word)])
        unit = np.zeros_like(gates[0])
        unit[self.cell] = 1
        return unit


class Orbit(NamedTuple):
    """The conjugates of a seed, breadth first, and how each generator moves them."""

    seed: Seed
    points: Integers
    moves: Permutations

    def path(self, point: int) -> list[int]:
        """A word u in the generators such that this point is u · seed · u⁻¹."""
        word = []
        while point:
            point, letter = np.argwhere(point == self.moves.T)[0].tolist()
            word.append(letter)
        return word


def small_orbits(field: SmallField, gates: Integers) -> Iterator[Orbit]:
    """Each orbit of a seed that has at most `MOST_POINTS` points, roughly from the smallest."""
    inverses = np.array(list(map(field.invert, gates)))
    seeds = {seed: seed.matrix(gates, field.multiply) for seed in _seeds(field, gates)}
    for most, (left, right) in zip(_SIZES, _probes(field, gates, inverses), strict=False):
        for seed in list(seeds):
            if seed not in seeds:
                continue
            # The values of a·g·M·g⁻¹·b are no more than the points, and much quicker to count.
            values = field.reduce((field.multiply(left, seeds[seed]) * right).sum(axis=1))
            if len(set(values.tolist())) > most:
                continue
            if (found := _conjugates(field, gates, inverses, seeds[seed], most)) is not None:
                numbers, moves = found
                seeds = {
                    s: matrix for s, matrix in seeds.items() if matrix.tobytes() not in numbers
                }
                points = np.frombuffer(b"".join(numbers), np.int64).reshape(-1, *gates.shape[1:])
                if len(points) > 1:
                    yield Orbit(seed, points, moves)


def side_by_side(orbits: list[Orbit]) -> Permutations:
    """How each generator moves the points of all these orbits, numbered in turn."""
    starts = np.cumsum([0, *(len(orbit.points) for orbit in orbits)]).tolist()
    return np.hstack([orbit.moves + start for orbit, start in zip(orbits, starts, strict=False)])


def _seeds(field: SmallField, gates: Integers) -> Iterator[Seed]:
    """Powers of low order come first, since they tend to commute with more."""
    size, letters = gates.shape[-1], range(len(gates))
    pairs = islice(((a, b) for a, b in product(letters, repeat=2) if a < b), _SEED_PAIRS)
    powers = [_powers(field, gates, (letter,)) for letter in letters]
    yield from (seed for each in powers for seed in each[:-1])
    yield from (Seed(cell=(row, row)) for row in range(size))
    yield from (seed for each in powers for seed in each[-1:])
    yield from (Seed(cell=(row, row + 1)) for row in range(size - 1))
    yield from (seed for pair in pairs for seed in _powers(field, gates, pair))


def _powers(field: SmallField, gates: Integers, word: tuple[int, ...]) -> list[Seed]:
    """One of each order up to scalars, from the lowest. The word itself is the last."""
    power = base = Seed(word).matrix(gates, field.multiply)
    for order in range(1, _MOST_ORDER + 1):
        if are_scalars(power):
            return [Seed(word * n) for n in range(order - 1, 0, -1) if order % n == 0]
        power = field.multiply(power, base)
    return [Seed(word)]


def are_scalars(matrices: Integers) -> NDArray[np.bool_]:
    scalars = np.eye(matrices.shape[-1], dtype=np.int64) * matrices[..., :1, :1]
    return np.asarray((matrices == scalars).all(axis=(-2, -1)))


def _probes(
    field: SmallField, gates: Integers, inverses: Integers
) -> Iterator[tuple[Integers, Integers]]:
    """For each of `_SIZES`, the rows a·g and g⁻¹·b for twice as many random elements g."""
    random = np.random.default_rng(0)
    left, right = random.integers(field.prime, size=(2, 1, gates.shape[-1]))
    element, inverse = gates[0], inverses[0]
    for most in _SIZES:
        while len(left) < 2 * most:
            for letter in random.integers(len(gates), size=_MIXING_LETTERS + len(gates)):
                element = field.multiply(element, gates[letter])
                inverse = field.multiply(inverses[letter], inverse)
            left = np.vstack([left, field.multiply(left, element)])
            right = np.vstack([right, field.multiply(right, inverse.T)])
        yield left, right


def _conjugates(
    field: SmallField, gates: Integers, inverses: Integers, seed: Integers, most: int
) -> tuple[dict[bytes, int], Permutations] | None:
    """The number of each, and the generators' moves. None if there are more than `most`."""
    numbers = {seed.tobytes(): 0}
    moves: list[list[int]] = [[] for _ in gates]
    while fresh := list(numbers)[len(moves[0]) :]:
        last = np.frombuffer(b"".join(fresh), np.int64).reshape(-1, *seed.shape)
        for gate, inverse, row in zip(gates, inverses, moves, strict=True):
            images = as_bytes(field.multiply(field.multiply(gate, last), inverse)).tolist()
            row += [numbers.setdefault(image, len(numbers)) for image in images]
            if len(numbers) > most:
                return None
    return numbers, np.array(moves, np.int16)
