"""A free group of up to 100,000 elements, as its Cayley graph.

It is listed modulo a prime, which is faithful on a finite group (Minkowski). `is_finite` shows
exactly that it is one.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np
from flint import fmpz_mat

from ....rings import ExactMatrix
from ....rings.matrices.scaled_unitaries import inverse
from ....rings.matrices.stacks import Integers, SmallField, action, pad
from ...gates.alphabet import Alphabet
from ...gates.free_group import ListedGroup
from ...gates.matrices import GateMatrices

ABSENT = -1


class Elements:
    """The group of some matrices up to scalars, breadth first, or a little more than `most` of it.

    `words[i]` is a shortest product of generators, by their names, and `matrices[i]` its value.
    """

    def __init__(self, field: SmallField, generators: dict[str, Integers], size: int, most: int):
        self.field = field
        self.generators = generators
        self.matrices = np.eye(size, dtype=np.int64)[None]
        self.words: list[tuple[str, ...]] = [()]
        self._places = {self._split(self.matrices)[0][0]: 0}
        met = self._grow(most)
        self.is_whole = len(self.words) <= most
        self._firsts = field.invert(self._first_entries(self.matrices))
        self.scalars = {
            scalar
            for places, firsts in met
            for scalar in np.unique(field.reduce(firsts * self._firsts[places])).tolist()
        }
        """These generate the scalars that the group holds."""

    def find(self, matrices: Integers) -> tuple[Integers, Integers]:
        """The places, or `ABSENT`, and the scalars with matrix = scalar · self.matrices[place]."""
        keys, firsts = self._split(matrices)
        places = np.array([self._places.get(key, ABSENT) for key in keys], np.int64)
        return places, self.field.reduce(firsts * self._firsts[places])

    def respell(self, words: list[tuple[str, ...]]) -> bool:
        """Take these words and their order, if they give each element once."""
        matrices = np.tile(self.matrices[0], (len(words), 1, 1))
        for matrix, word in zip(matrices, words, strict=True):
            for name in word:
                matrix[:] = self.field.multiply(matrix, self.generators[name])
        keys, firsts = self._split(matrices)
        if not len(words) == len(set(keys)) == len(self.words):
            return False
        self.words, self.matrices, self._firsts = words, matrices, self.field.invert(firsts)
        self._places = {key: place for place, key in enumerate(keys)}
        return True

    def _grow(self, most: int) -> list[tuple[Integers, Integers]]:
        """For each level, the place and the first entry of each product with a generator."""
        names, stack = list(self.generators), np.array(list(self.generators.values()))
        levels, met, done = [self.matrices], [], 0
        while names and done < len(self.words) <= most:
            products = self.field.multiply(levels[-1][:, None], stack).reshape(-1, *stack.shape[1:])
            keys, firsts = self._split(products)
            known, places = len(self.words), self._places
            found = np.array([places.setdefault(key, len(places)) for key in keys])
            distinct, first_seen = np.unique(found, return_index=True)
            new = first_seen[distinct >= known]
            sources, gates = np.divmod(new, len(names))
            self.words += [
                (*self.words[done + source], names[gate])
                for source, gate in zip(sources.tolist(), gates.tolist(), strict=True)
            ]
            levels.append(products[new])
            met.append((found, firsts))
            done = known
        self.matrices = np.concatenate(levels)
        return met

    def _split(self, matrices: Integers) -> tuple[list[bytes], Integers]:
        """The entries over the first that is not 0, and that entry."""
        firsts, width = self._first_entries(matrices), matrices.shape[-1] ** 2
        scaled = self.field.reduce(matrices.reshape(-1, width) * self.field.invert(firsts)[:, None])
        return scaled.astype(np.int32).view(f"V{4 * width}").ravel().tolist(), firsts

    @staticmethod
    def _first_entries(matrices: Integers) -> Integers:
        rows = matrices[:, 0]
        return np.asarray(rows[np.arange(len(rows)), (rows != 0).argmax(axis=1)])


class CayleyGroup(ListedGroup):
    """An element is one word and a phase, so P is the scalars."""

    def __init__(
        self, alphabet: Alphabet, elements: Elements, matrices: GateMatrices, phases: int
    ) -> None:
        powers = [(alphabet.phase_name,) * power for power in range(phases)]
        super().__init__(alphabet, [elements.words, powers], matrices.unitary)
        self.elements = elements
        self._matrices = matrices
        root = int(elements.field(matrices.product(alphabet.phase))[0, 0]) if phases > 1 else 1
        self._phase_of = {pow(root, n, elements.field.prime): n for n in range(phases)}

    def find(self, matrices: Integers) -> Integers:
        """The elements that matrices modulo the prime seem to be, or `ABSENT`.

        A scalar that is no power of W is passed over.
        """
        places, scalars = self.elements.find(matrices)
        phases = [self._phase_of.get(scalar, 0) for scalar in scalars.tolist()]
        return np.where(places == ABSENT, ABSENT, places * self.phases + np.array(phases, int))

    def multiply(self, left: int, right: int) -> int:
        phases, times = self.phases, self._times
        place, phase = left // phases, left + right
        for name in self.elements.words[right // phases]:
            step = times[name][place]
            place, phase = step // phases, phase + step
        return place * phases + phase % phases

    def inverse(self, element: int) -> int:
        undone = self.inverses[element // self.phases]
        return undone - undone % self.phases + (undone - element) % self.phases

    @cached_property
    def inverses(self) -> list[int]:
        """Of the elements with phase 0."""
        field, names = self.elements.field, list(self.elements.generators)
        undone = [field(inverse(self._matrices.named(name))) for name in names]
        products = np.tile(self.elements.matrices[0], (len(self.elements.words), 1, 1))
        factors = np.array([*undone, products[0]])
        for column in self.word_table.T:
            products = field.multiply(factors[column], products)
        return list(self.find(products).tolist())

    @cached_property
    def word_table(self) -> Integers:
        """Each word as numbers of generators, padded with −1."""
        numbers = {name: number for number, name in enumerate(self.elements.generators)}
        return pad([[numbers[name] for name in word] for word in self.elements.words])

    def _letter(self, code: int) -> int:
        return int(self.find(self.elements.field(self._matrices.letter(code))[None])[0])

    @cached_property
    def _times(self) -> dict[str, list[int]]:
        """For each generator, its product with each word on the left."""
        field, matrices = self.elements.field, self.elements.matrices
        return {
            name: self.find(field.multiply(matrices, generator)).tolist()
            for name, generator in self.elements.generators.items()
        }

    @cached_property
    def _conjugates(self) -> Any:
        words = [*([name] for name in self.elements.generators), []]
        factors = np.array([self._unitary(self.alphabet.encode(word)) for word in words])
        products = np.tile(factors[-1], (len(self.elements.words), 1, 1))
        for column in self.word_table.T:
            products = products @ factors[column]
        return products.conj().reshape(len(products), -1)


def is_finite(
    generators: Sequence[ExactMatrix], order: int, up_to_phase: bool, rounds: int
) -> bool:
    """Whether unitaries keep a lattice, which is found within this many rounds.

    Every Galois conjugate of a unitary is one, so the group is bounded, and it is discrete exactly
    when it keeps a lattice. Up to phase it acts on matrices, by conjugation.
    """
    acting = [_conjugation(g) if up_to_phase else g for g in generators]
    if all(g.denominator == 1 for g in acting):
        return True
    maps = [(fmpz_mat(action(g.lift(order).numerators, order)), g.denominator) for g in acting]
    size, scale = maps[0][0].nrows(), math.lcm(*(denominator for _, denominator in maps))
    basis = maps[0][0] ** 0
    # Invariant: the rows of `basis` span a multiple of the sum of the standard lattice's images
    # under all words as long as the rounds so far.
    for _ in range(rounds):
        images = [basis * scale, *(basis * matrix * (scale // below) for matrix, below in maps)]
        rows = fmpz_mat([row for image in images for row in image.tolist()]).hnf().tolist()
        grown = fmpz_mat(rows[:size])
        if grown == basis * scale:
            return True
        basis = grown / math.gcd(*map(int, grown.entries()))
    return False


def _conjugation(matrix: ExactMatrix) -> ExactMatrix:
    undone = inverse(matrix).transpose()
    return ExactMatrix.from_rows(
        [a * b for a in row for b in other] for row in matrix for other in undone
    )
