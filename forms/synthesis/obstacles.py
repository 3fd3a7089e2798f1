"""Quick proofs that no multiple of a matrix has a word, for sets in which a search cannot tell."""

from __future__ import annotations

import math
from functools import lru_cache
from typing import NamedTuple

from ...rings import Cyclotomic, ExactMatrix
from ...rings.matrices.scaled_unitaries import determinant
from ..gates import GateSet
from ..gates.building import order_of


class _Invariants(NamedTuple):
    denominator: int
    """It has every prime that divides `_denominator` of some word."""
    determinants: int | None
    """Every word's is a root of unity of this order. None if some gate's is no root."""


def has_foreign_prime(gate_set: GateSet, matrix: ExactMatrix) -> bool:
    """Whether a prime stays in its denominators, at any scale, that no gate has."""
    rest, ours = _denominator(matrix), _invariants(gate_set).denominator
    return pow(ours, rest.bit_length(), rest) != 0


def has_foreign_determinant(gate_set: GateSet, matrix: ExactMatrix) -> bool:
    """Whether no multiple that lies in the gates' field has the determinant of a word.

    If the matrix's own is a root of unity, the factor would be one too, so those are all tried.
    """
    ours, its = _invariants(gate_set).determinants, determinant(matrix)
    if ours is None or order_of(its, matrix.order) is None:
        return False
    order = math.lcm(2, matrix.order, gate_set.matrices.root_order)
    return not any(
        gate_set.over_own_root(matrix * factor)
        for factor in (Cyclotomic.root_of_unity(order, n) for n in range(order))
        if (its * factor**gate_set.dimension) ** ours == 1
    )


@lru_cache(maxsize=16)
def _invariants(gate_set: GateSet) -> _Invariants:
    gates = [*gate_set.matrices.gates, gate_set.matrices.product(gate_set.alphabet.phase)]
    orders = [order_of(determinant(gate), gate.order) for gate in gates]
    common = None if None in orders else math.lcm(*filter(None, orders))
    return _Invariants(math.lcm(*map(_denominator, gates)), common)


def _denominator(matrix: ExactMatrix) -> int:
    """That of the n-th powers of the entries, once the matrix is scaled to determinant 1."""
    size, scale = matrix.shape[0], determinant(matrix).inverse()
    return math.lcm(*((entry**size * scale).denominator for entry in set(matrix.flatten())))
