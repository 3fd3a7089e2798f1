"""Isometries of lattices, by PARI's version of the algorithm of Plesken and Souvignier."""

from __future__ import annotations

import signal
from contextlib import suppress
from functools import cache, cached_property
from typing import Any

from flint import fmpz_mat

from ...extras import needs_extra
from .self_dual import Lattice, Map, Space

_LARGEST_STACK = 1 << 30
_COUNTED_NORM = 2


class Shape:
    """A lattice up to isometry. If `is_oriented`, only maps of determinant 1 count."""

    def __init__(self, space: Space, lattice: Lattice, is_oriented: bool) -> None:
        self._space, self.lattice, self._is_oriented = space, lattice, is_oriented
        self._basis, grams = space.reduced(lattice)
        self._forms = _pari()(
            [_pari().matrix(x.nrows(), x.ncols(), list(map(int, x.entries()))) for x in grams]
        )
        self._norms = self._forms[0].qfrep(_COUNTED_NORM * space.degree)

    @cached_property
    def automorphisms(self) -> list[Map]:
        """Generators."""
        generators, mirror = self._all_automorphisms, self._mirror
        if mirror is None:
            return generators
        # Schreier's generators of a subgroup of index 2.
        products = (g * x for x in (self._space.identity, mirror) for g in generators)
        return [x if self._space.is_proper(x) else mirror.inv() * x for x in products]

    def isometry_to(self, other: Shape) -> Map | None:
        if self._norms != other._norms or not (found := self._prepared.qfisom(other._forms)):
            return None
        isometry = self._as_map(found, other)
        if not self._is_oriented or self._space.is_proper(isometry):
            return isometry
        return None if self._mirror is None else isometry * self._mirror

    @cached_property
    def _prepared(self) -> Any:
        return self._forms.qfisominit()

    @cached_property
    def _all_automorphisms(self) -> list[Map]:
        return [self._as_map(each, self) for each in self._prepared.qfauto()[1]]

    @cached_property
    def _mirror(self) -> Map | None:
        improper = (x for x in self._all_automorphisms if not self._space.is_proper(x))
        return next(improper, None) if self._is_oriented else None

    def _as_map(self, images: Any, other: Shape) -> Map:
        """From columns that give the images of our basis in the other's."""
        columns = fmpz_mat([list(map(int, column)) for column in images.Vec()])
        return (self._basis.inv() * columns * other._basis).transpose()


@cache
def _pari() -> Any:
    # It takes over Ctrl-C as it is imported.
    handler = signal.getsignal(signal.SIGINT)
    with needs_extra("chain"):
        from cypari import pari
    with suppress(ValueError):  # Only the main thread may set it.
        signal.signal(signal.SIGINT, handler)
    pari.default("debugmem", 0)
    pari.allocatemem(pari.stacksize(), _LARGEST_STACK, silent=True)
    return pari
