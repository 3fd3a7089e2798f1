"""The neighbours of a self-dual lattice L: the self-dual N with πL ⊂ N ⊂ π⁻¹L.

Each has a *residue class* (πN + πL)/πL, an isotropic subspace of L/πL. The neighbours with one
class U are the ways to lift U to an isotropic module modulo π².
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property
from itertools import combinations_with_replacement, product
from typing import TypeAlias

from flint import fmpq_mat, fmpz_mat, fmpz_poly, nmod_mat

from ... import limits
from .self_dual import Lattice, Map, Space

Subspace: TypeAlias = tuple[tuple[int, ...], ...]
"""Its basis in reduced echelon form."""


class Residues:
    """L/πL, as rows over the prime field, with its dot product."""

    def __init__(self, space: Space, lattice: Lattice) -> None:
        self.space, self.lattice, self._prime = space, lattice, space.characteristic
        self._coordinates = coordinates = lattice.rows.inv()
        times_prime = self._modular(lattice.rows * space.power(1) * coordinates)
        # Functionals that vanish on πL. In echelon form, some basis vectors are dual to them.
        functionals = _span(times_prime.nullspace()[0].transpose())
        self._project = coordinates * fmpq_mat(list(map(list, functionals))).transpose()
        basis = lattice.rows.tolist()
        self._section = fmpq_mat([basis[row.index(1)] for row in functionals])
        self._gram = self._modular(
            self._section * space.residue_forms[0] * self._section.transpose()
        )

    def class_of(self, other: Lattice, isometry: Map) -> Subspace:
        """That of a self-dual lattice's image. It is empty unless the image is a neighbour."""
        below = other.rows * isometry.transpose() * self.space.power(1)
        is_inside = (below * self._coordinates).numer_denom()[1] == 1
        return _span(self._modular(below * self._project)) if is_inside else ()

    def action(self, automorphism: Map) -> nmod_mat:
        return self._modular(self._section * automorphism.transpose() * self._project)

    def image(self, subspace: Subspace, action: nmod_mat) -> Subspace:
        return _span(self._matrix(subspace) * action)

    def leads_on(self, entered: Subspace, leaving: Subspace) -> bool:
        """Whether no vector of the second, but 0, is orthogonal to all of the first.

        At the start of a chain the first is empty, and anything leads on.
        """
        if not entered:
            return True
        products = self._matrix(leaving) * self._gram * self._matrix(entered).transpose()
        return bool(products.rank() == len(leaving))

    @cached_property
    def isotropic(self) -> list[Subspace]:
        """All but 0, by dimension."""
        limits.RESIDUE_CLASSES.check(self._prime**self.space.size)
        rows = product(range(self._prime), repeat=self.space.size)
        vectors = [x for x in rows if next(filter(None, x), 0) == 1 and self._is_null((x,), (x,))]
        found: list[Subspace] = [(vector,) for vector in vectors]
        # An echelon basis without its last row is one too.
        for subspace in found:
            limits.RESIDUE_CLASSES.check(len(found))
            found += [
                (*subspace, vector)
                for vector in vectors
                if (pivot := vector.index(1)) > subspace[-1].index(1)
                and not any(row[pivot] for row in subspace)
                and self._is_null(subspace, (vector,))
            ]
        return found

    def lifts(self, subspace: Subspace) -> Iterator[Lattice]:
        """The neighbours with this class: O·ũ/π + U^⊥ + πL, with ũᵢ = uᵢ + π·Σ aᵢⱼ·vⱼ."""
        space, size, prime = self.space, len(subspace), self._prime
        pairing = self._matrix(subspace) * self._gram
        ours, duals = (self._vectors(x) for x in (subspace, _right_inverse(pairing)))
        excess = self._modular(ours * space.residue_forms[1] * ours.transpose())
        orthogonal = self._vectors(_span(pairing.nullspace()[0].transpose()))
        below = *self._over_the_ring(orthogonal), self.lattice.rows * space.power(1)
        pairs = list(combinations_with_replacement(range(size), 2))
        # ũᵢ·ũⱼ is π·(excess + aᵢⱼ + aⱼᵢ) modulo π², which must be 0.
        choices = [
            [a for a in range(prime) if i != j or not excess[i, i] + 2 * a] for i, j in pairs
        ]
        for chosen in product(*choices):
            shift = fmpz_mat(size, size)
            for (i, j), a in zip(pairs, chosen, strict=True):
                shift[j, i], shift[i, j] = int(-excess[i, j] - a), a
            yield Lattice(*self._over_the_ring(ours * space.power(-1) + shift * duals), *below)

    def _is_null(self, first: Subspace, second: Subspace) -> bool:
        return not self._matrix(first) * self._gram * self._matrix(second).transpose()

    def _over_the_ring(self, rows: fmpq_mat) -> list[fmpq_mat]:
        """Rows whose span over Z is that of these over O."""
        powers = (self.space.scalar(fmpz_poly([0, 1]) ** n) for n in range(self.space.degree))
        return [rows * power.transpose() for power in powers]

    def _vectors(self, subspace: Subspace) -> fmpq_mat:
        return fmpq_mat(list(map(list, subspace))) * self._section

    def _matrix(self, subspace: Subspace) -> nmod_mat:
        return nmod_mat(list(map(list, subspace)), self._prime)

    def _modular(self, whole: fmpq_mat) -> nmod_mat:
        numerators, denominator = whole.numer_denom()
        assert denominator == 1, "these vectors lie in the lattice"
        return nmod_mat(numerators, self._prime)


def _span(rows: nmod_mat) -> Subspace:
    echelon, rank = rows.rref()
    return tuple(tuple(map(int, row)) for row in echelon.tolist()[:rank])


def _right_inverse(matrix: nmod_mat) -> Subspace:
    """Rows v with matrix·vᵀ = 1, for independent rows."""
    pivots, prime = [row.index(1) for row in _span(matrix)], matrix.modulus()
    picking = nmod_mat(
        [[int(n == pivot) for n in range(matrix.ncols())] for pivot in pivots], prime
    )
    found = (matrix * picking.transpose()).inv().transpose() * picking
    return tuple(tuple(map(int, row)) for row in found.tolist())
