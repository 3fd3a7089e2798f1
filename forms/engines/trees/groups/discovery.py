"""Finding a gate set's two finite groups from its matrices, up to scalars.

In an amalgam C ∗_P B, an element has finite order exactly when it is conjugate into C or B. So for
a costly g in B, P is the set of c in C for which c·g has finite order. A gate of infinite order,
such as V, is first made one of finite order by a free factor.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from itertools import product
from typing import NamedTuple, cast

from flint import nmod_mat

from ..... import limits
from .....rings.matrices.finite_groups import Listing, has_finite_order
from .....rings.matrices.towers import Tower
from ....gates.alphabet import Definition, Gate


class NoTreeError(Exception):
    """The gates are not two finite groups that are small enough to list."""


class _Generator(NamedTuple):
    word: Definition
    matrix: nmod_mat


class Groups:
    """`free` lists C and `costly` lists B. `shared` holds the places in C of the elements of P."""

    def __init__(
        self, free: Mapping[str, nmod_mat], costly: Mapping[str, nmod_mat], root_order: int
    ) -> None:
        self._free_names = list(free)
        self._root_order = root_order
        self._towers: dict[tuple[Definition, ...], Tower | None] = {}
        self.free = Listing(list(free.values()), limits.FINITE_GROUP.most)
        if not self.free.is_whole or any(matrix in self.free for matrix in costly.values()):
            raise NoTreeError
        self.costly, self._generators = self._list_costly(costly)
        self.shared = self._meet(self.costly)
        if len(self.shared) == len(self.free):
            raise NoTreeError
        self._cosets = self._transversal(self.shared)
        # With P as a level of B's tower, the place of an element tells its coset.
        self._levels = self._bottom_up([*self._generators_of(self.shared), *self._generators])
        self.costly = cast(Tower, self._finite(self._levels))
        self._towers.clear()

    def free_word(self, place: int) -> tuple[str, ...]:
        return tuple(self._free_names[number] for number in self.free.words[place])

    def costly_coset(self, matrix: nmod_mat) -> int | None:
        """Which left coset of P in B holds the matrix, with 0 for P. None if it is not in B."""
        found = self.costly.find(matrix)
        return found and found[0] // len(self.shared)

    def costly_elements(self) -> Iterator[tuple[Definition, nmod_mat]]:
        """B breadth first, with a word for each element. Few are ever asked for."""
        done = 0
        while done < len(self.costly):
            listing = Listing([each.matrix for each in self._generators], 2 * done + 16)
            for word, matrix in zip(listing.words[done:], listing.matrices[done:], strict=True):
                yield tuple(gate for n in word for gate in self._generators[n].word), matrix
            done = len(listing)

    @property
    def costly_generators(self) -> list[Definition]:
        """Those of the tower `costly`."""
        return [generator.word for generator in self._levels]

    @property
    def coset_places(self) -> list[int]:
        """The first element of each left coset of P in C."""
        return self._cosets

    def locate(self, matrix: nmod_mat) -> tuple[nmod_mat, nmod_mat] | None:
        """A left and a right element of C between which the matrix is one of B."""
        cosets = [self.free.matrices[place] for place in self._cosets]
        for right, left in product(cosets, repeat=2):
            if left.inv() * matrix * right in self.costly:
                return left, right.inv()
        return None

    def _list_costly(self, gates: Mapping[str, nmod_mat]) -> tuple[Tower, list[_Generator]]:
        (first, matrix), *others = gates.items()
        for listing, generators in self._starts(first, matrix):
            for name, other in others:
                if (grown := self._take_in(listing, generators, name, other)) is None:
                    break
                listing, generators = grown
            else:
                return listing, generators
        raise NoTreeError

    def _starts(self, name: str, gate: nmod_mat) -> Iterator[tuple[Tower, list[_Generator]]]:
        """Groups that hold one costly gate: the one that an amalgam has, and the least one."""
        for place, factor in enumerate(self.free.matrices):
            if not self._is_torsion(turned := factor * gate):
                continue
            own = _Generator((*self._definition(place), Gate(name)), turned)
            shared = [n for n, c in enumerate(self.free.matrices) if self._is_torsion(c * turned)]
            for generators in ([own, *self._generators_of(shared)], [own]):
                if (listing := self._finite(generators)) is not None:
                    yield listing, generators
            return

    def _take_in(
        self, listing: Tower, generators: list[_Generator], name: str, gate: nmod_mat
    ) -> tuple[Tower, list[_Generator]] | None:
        """The group with one more costly gate, between any two free elements."""
        cosets = [0] if gate in listing else self._transversal(self._meet(listing))
        for right, left in product(cosets, repeat=2):
            matrix = self.free.matrices[left].inv() * gate * self.free.matrices[right]
            products = (matrix * other for other in listing.matrices)
            if matrix not in listing and not all(map(self._is_torsion, products)):
                continue
            undo = tuple(Gate(base, -1) for base in reversed(self.free_word(left)))
            grown = [*generators, _Generator((*undo, Gate(name), *self._definition(right)), matrix)]
            if (larger := self._finite(grown)) is not None:
                return larger, grown
        return None

    def _generators_of(self, places: list[int]) -> list[_Generator]:
        """Few elements of C that generate all those at these places."""
        chosen: list[_Generator] = []
        reached = Tower(self.free.matrices[0])
        for place in places:
            if self.free.matrices[place] not in reached:
                chosen.append(_Generator(self._definition(place), self.free.matrices[place]))
                reached = cast(Tower, self._finite(chosen))
        return chosen

    def _finite(self, generators: list[_Generator]) -> Tower | None:
        """Their group, if it can be listed. The levels that it shares with others are kept."""
        tower: Tower | None = Tower(self.free.matrices[0])
        words: tuple[Definition, ...] = ()
        for word, matrix in self._bottom_up(generators):
            if (words := (*words, word)) not in self._towers:
                self._towers[words] = tower and tower.extended(matrix, limits.FINITE_GROUP.most)
            tower = self._towers[words]
        return tower

    def _bottom_up(self, generators: list[_Generator]) -> list[_Generator]:
        """Each once, and the free ones first."""
        different = {generator.word: generator for generator in generators}
        return sorted(different.values(), key=lambda each: each.matrix not in self.free)

    def _meet(self, listing: Tower) -> list[int]:
        return [place for place, matrix in enumerate(self.free.matrices) if matrix in listing]

    def _transversal(self, subgroup: list[int]) -> list[int]:
        matrices, firsts, covered = self.free.matrices, [], set[int]()
        for place, matrix in enumerate(matrices):
            if place not in covered:
                firsts.append(place)
                found = (self.free.find(matrix * matrices[member]) for member in subgroup)
                covered.update(hit[0] for hit in found if hit)
        return firsts

    def _definition(self, place: int) -> Definition:
        return tuple(map(Gate, self.free_word(place)))

    def _is_torsion(self, matrix: nmod_mat) -> bool:
        return has_finite_order(matrix, self._root_order)
