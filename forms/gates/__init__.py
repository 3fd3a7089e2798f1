"""Gate sets: one for the qubit, one for the qutrit, and one for each prime from 5."""

from __future__ import annotations

from functools import cache

from ... import limits
from ...errors import InputError
from ...rings.field import prime_factors
from .gate_set import CLASSES, SUBGROUP, WHOLE_GROUP, Action, GateSet
from .qubit import QubitGates
from .qudit import QuditGates
from .qutrit import QutritGates

__all__ = ["CLASSES", "DIMENSIONS", "SUBGROUP", "WHOLE_GROUP", "Action", "GateSet", "gates_for"]

DIMENSIONS = tuple(n for n in range(2, limits.DIMENSION.most + 1) if prime_factors(n) == [n])


def gates_for(dimension: int) -> GateSet:
    """The gate set of a prime dimension."""
    dimension = limits.natural(dimension, "the dimension", limits.DIMENSION)
    if dimension not in DIMENSIONS:
        raise InputError(f"the dimension {dimension} is not prime. {limits.DIMENSION.advice}")
    return _build(dimension)


@cache
def _build(dimension: int) -> GateSet:
    return (
        QubitGates()
        if dimension == 2
        else QutritGates()
        if dimension == 3
        else QuditGates(dimension)
    )
