"""A finite matrix group up to scalars, as a tower of subgroups with one more generator each.

This is Dimino's algorithm. Each level is listed as left cosets of the one below, which costs about
one product for each element, however many generators there are. The relations between the cosets
are few, so it is cheap to confirm them exactly.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cache

from flint import nmod_mat

from .finite_groups import Key, split_scalar
from .matrix import ExactMatrix


class Tower:
    """For each level of n elements, `matrices` is its left cosets, in blocks of n.

    A new tower is the trivial group, and `extended` adds a level.
    """

    def __init__(self, identity: nmod_mat) -> None:
        self.generators: list[nmod_mat] = []
        self.matrices = [identity]
        self.scalars: set[int] = set()
        """These generate the scalars that the group holds."""
        self._below: Tower | None = None
        self._found: dict[Key, tuple[int, int]] = {split_scalar(identity)[0]: (0, 1)}
        self._relations: list[tuple[int, int, int]] = []
        """Each (g, k, j): generator g takes the first of coset k to a multiple of element j."""

    def __len__(self) -> int:
        return len(self.matrices)

    def __contains__(self, matrix: nmod_mat) -> bool:
        return split_scalar(matrix)[0] in self._found

    def find(self, matrix: nmod_mat) -> tuple[int, int] | None:
        """The i and the scalar with matrix = scalar · matrices[i]."""
        key, first = split_scalar(matrix)
        if key not in self._found:
            return None
        (place, own), prime = self._found[key], matrix.modulus()
        return place, first * pow(own, -1, prime) % prime

    def extended(self, generator: nmod_mat, most: int) -> Tower | None:
        """The group with one more generator, or None if it has more than `most` elements."""
        tower = Tower(self.matrices[0])
        tower.generators, tower._below = [*self.generators, generator], self
        tower.matrices, tower._found = list(self.matrices), dict(self._found)
        tower.scalars = set(self.scalars)
        # Invariant: `tower` is a union of whole cosets, one for each of `firsts`.
        firsts = self.matrices[:1]
        for coset, first in enumerate(firsts):
            for number, each in enumerate(tower.generators):
                place, scalar = tower.find(product := each * first) or (len(tower), 1)
                if place == len(tower):
                    if len(tower) + len(self) > most:
                        return None
                    firsts.append(product)
                    tower._add([product * member for member in self.matrices])
                tower.scalars.add(scalar)
                tower._relations.append((number, coset, place))
        return tower

    def closes(self, generators: Sequence[ExactMatrix], one: ExactMatrix) -> bool:
        """Whether the relations hold for these exact generators, which makes their group finite."""
        return self._exactly(generators, one) is not None

    def _add(self, coset: list[nmod_mat]) -> None:
        for place, (key, first) in enumerate(map(split_scalar, coset), len(self)):
            self._found[key] = place, first
        self.matrices += coset

    def _exactly(
        self, generators: Sequence[ExactMatrix], one: ExactMatrix
    ) -> Callable[[int], ExactMatrix] | None:
        """The exact element at each place, or None if a relation fails."""
        if self._below is None:
            return lambda _: one
        size, member = len(self._below), self._below._exactly(generators, one)
        if member is None:
            return None
        firsts = [one]

        @cache
        def element(place: int) -> ExactMatrix:
            coset, rest = divmod(place, size)
            return firsts[coset] @ member(rest) if coset else member(rest)

        for number, coset, place in self._relations:
            product = generators[number] @ firsts[coset]
            if place == len(firsts) * size:
                firsts.append(product)
            elif product * element(place).first_entry() != element(place) * product.first_entry():
                return None
        return element


def tower_of(generators: Sequence[nmod_mat], most: int) -> Tower | None:
    """The group of one or more matrices, or None if it has more than `most` elements."""
    tower: Tower | None = Tower(generators[0] ** 0)
    for generator in generators:
        tower = tower and tower.extended(generator, most)
    return tower
