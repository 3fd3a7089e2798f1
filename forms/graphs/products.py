"""A step times an operator, with its class. Each operator is classified only once.

Deeper walks and other forms meet the same operators again, in other words.
"""

from __future__ import annotations

from collections.abc import Hashable
from functools import lru_cache
from typing import NamedTuple

from ...rings import ExactMatrix
from ..gates import SUBGROUP, WHOLE_GROUP, GateSet
from ..gates.seam import Canonical
from ..residues.views import Residue, View
from .steps import Step, apply

_NUMBERS_KEPT = 2**17


class Product(NamedTuple):
    """`matrix` is right up to what the view ignores on the right, which no later step changes."""

    matrix: ExactMatrix
    k: int
    residue: Residue


def product(
    gate_set: GateSet, view: View, step: Step, matrix: ExactMatrix, canonical: Canonical
) -> Product:
    """`canonical` is the canonical word of the result."""
    known, key = _known(gate_set, view), _seen_as(gate_set, view, canonical)
    if (found := known.get(key)) is None:
        after = apply(gate_set, step, matrix)
        found = Product(after, *view.classify(gate_set, after))
        if len(known) * gate_set.dimension**2 < _NUMBERS_KEPT:
            known[key] = found
    return found


@lru_cache(maxsize=8)
def _known(gate_set: GateSet, view: View) -> dict[Hashable, Product]:
    return {}


def _seen_as(gate_set: GateSet, view: View, canonical: Canonical) -> Hashable:
    symbols = tuple(canonical.symbols)
    if view.ignores == WHOLE_GROUP:
        return symbols
    if view.ignores == SUBGROUP:
        return symbols, gate_set.free.split(canonical.carry)[0]
    return symbols, gate_set.free.without_phase(canonical.carry)
