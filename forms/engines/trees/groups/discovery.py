"""Finding a gate set's two finite groups from its matrices, up to scalars.

In an amalgam C ∗_P B, an element has finite order exactly when it is conjugate into C or B. So for
a costly g in B, P is the set of c in C for which c·g has finite order. A gate of infinite order,
such as V, is first made one of finite order by a free factor.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from itertools import product
from typing import TypeAlias

from flint import nmod_mat

from ..... import limits
from .....rings.matrices.finite_groups import Listing, Multiple, has_finite_order
from ....gates.alphabet import Definition, Gate

_Generators: TypeAlias = dict[Definition, nmod_mat]


class NoTreeError(Exception):
    """The gates are not two finite groups that are small enough to list."""


class Groups:
    """`free` lists C and `costly` lists B. `shared` holds the places in C of the elements of P."""

    def __init__(self, free: Listing[str], costly: Mapping[str, nmod_mat], root_order: int) -> None:
        if not free.is_whole or any(matrix in free for matrix in costly.values()):
            raise NoTreeError
        self.free = free
        self.matrices = list(free)
        """Those of C."""
        self._root_order = root_order
        self.costly, self._generators = self._list_costly(costly)
        self.shared = self._meet(self.costly)
        if len(self.shared) == len(free):
            raise NoTreeError
        self.coset_places = self._transversal(self.shared)
        """The first element of each left coset of P in C."""
        shared = self._in_costly(self.matrices[place] for place in self.shared)
        self._costly_cosets = self.costly.cosets([place for place, _ in shared])
        ratios = (ratio for _, ratio in shared + self._in_costly(self._generators.values()))
        self.scalars = {*free.scalars, *self.costly.scalars, *ratios}
        """These generate the scalars that C and B hold together."""

    def list_by_every_gate(self) -> Listing[Definition]:
        """B again. The words of `costly` leave out a gate that it held already."""
        return self._list(self._generators)

    def definition(self, place: int) -> Definition:
        """The word of an element of C."""
        return tuple(map(Gate, self.free.words[place]))

    def costly_coset(self, matrix: nmod_mat) -> int | None:
        """Which left coset of P in B holds the matrix, with 0 for P. None if it is not in B."""
        found = self.costly.find(matrix.entries())
        return None if found is None else self._costly_cosets[found[0]]

    def locate(self, matrix: nmod_mat) -> tuple[nmod_mat, nmod_mat] | None:
        """A left and a right element of C between which the matrix is one of B."""
        cosets = [self.matrices[place] for place in self.coset_places]
        for right, left in product(cosets, repeat=2):
            if left.inv() * matrix * right in self.costly:
                return left, right.inv()
        return None

    def _list_costly(
        self, gates: Mapping[str, nmod_mat]
    ) -> tuple[Listing[Definition], _Generators]:
        (first, matrix), *others = gates.items()
        for listing in self._starts(first, matrix):
            generators = dict(listing.generators)
            for name, other in others:
                if (grown := self._take_in(listing, generators, name, other)) is None:
                    break
                listing, generators = grown
            else:
                return listing, generators
        raise NoTreeError

    def _starts(self, name: str, gate: nmod_mat) -> Iterator[Listing[Definition]]:
        """Groups that hold one costly gate: the one that an amalgam has, and the least one."""
        for place, factor in enumerate(self.matrices):
            if not self._is_torsion(turned := factor * gate):
                continue
            own = {(*self.definition(place), Gate(name)): turned}
            shared = [n for n, c in enumerate(self.matrices) if self._is_torsion(c * turned)]
            for generators in (own | self._generators_of(shared), own):
                if (listing := self._list(generators)).is_whole:
                    yield listing
            return

    def _take_in(
        self, listing: Listing[Definition], generators: _Generators, name: str, gate: nmod_mat
    ) -> tuple[Listing[Definition], _Generators] | None:
        """The group with one more costly gate, between any two free elements."""
        cosets = [0] if gate in listing else self._transversal(self._meet(listing))
        for right, left in product(cosets, repeat=2):
            matrix = self.matrices[left].inv() * gate * self.matrices[right]
            undo = (Gate(base, -1) for base in reversed(self.free.words[left]))
            grown = generators | {(*undo, Gate(name), *self.definition(right)): matrix}
            if matrix in listing:
                return listing, grown
            is_torsion = all(self._is_torsion(matrix * other) for other in listing)
            if is_torsion and (larger := self._list(grown)).is_whole:
                return larger, grown
        return None

    def _generators_of(self, places: list[int]) -> _Generators:
        """Few elements of C that generate all those at these places."""
        chosen: _Generators = {}
        reached = self._list(chosen)
        for place in places:
            if self.matrices[place] not in reached:
                chosen[self.definition(place)] = self.matrices[place]
                reached = self._list(chosen)
        return chosen

    def _list(self, generators: _Generators) -> Listing[Definition]:
        return Listing(generators, self.matrices[0], limits.FINITE_GROUP.most)

    def _in_costly(self, matrices: Iterable[nmod_mat]) -> list[Multiple]:
        return [found for matrix in matrices if (found := self.costly.find(matrix.entries()))]

    def _meet(self, listing: Listing[Definition]) -> list[int]:
        return [place for place, matrix in enumerate(self.matrices) if matrix in listing]

    def _transversal(self, subgroup: list[int]) -> list[int]:
        return sorted(set(self.free.cosets(subgroup)))

    def _is_torsion(self, matrix: nmod_mat) -> bool:
        return has_finite_order(matrix, self._root_order)
