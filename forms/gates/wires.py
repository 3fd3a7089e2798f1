"""Wires, and gates that stand on some of them. Here wires count from 0, and in messages from 1."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from itertools import permutations, product
from typing import Any, NamedTuple

from flint import fmpz_poly

from ... import limits
from ...errors import InputError, quoted
from ...rings import ExactMatrix


class Placed(NamedTuple):
    """The gate called `label`, whose matrix has one tensor factor for each of `wires` in turn."""

    label: str
    wires: tuple[int, ...]
    matrix: ExactMatrix


class Wires(NamedTuple):
    dimensions: tuple[int, ...]
    edges: frozenset[frozenset[int]] | None = None
    """Where two-wire gates may stand, or None for anywhere."""

    @property
    def size(self) -> int:
        return math.prod(self.dimensions)

    @property
    def every(self) -> tuple[int, ...]:
        return tuple(range(len(self.dimensions)))

    def shape(self, wires: Sequence[int]) -> tuple[int, ...]:
        return tuple(self.dimensions[wire] for wire in wires)

    def allows(self, wires: Sequence[int]) -> bool:
        return self.edges is None or len(wires) != 2 or frozenset(wires) in self.edges

    def places(self) -> Iterator[tuple[int, ...]]:
        """Every choice of wires in turn: the fewest first, and then as in a dictionary."""
        for width in range(1, len(self.dimensions) + 1):
            yield from permutations(self.every, width)

    def numbered(self, numbers: Sequence[Any], meaning: str) -> tuple[int, ...]:
        """The wires that a user counts from 1."""
        count = len(self.dimensions)
        for number in numbers:
            if type(number) is not int or not 1 <= number <= count:
                known = f"The wires are 1 to {count}." if count > 1 else "There is only wire 1."
                raise InputError(f"{meaning} has the wire {quoted(number)}. {known}")
            if numbers.count(number) > 1:
                raise InputError(f"{meaning} has wire {number} twice. Give different wires.")
        return tuple(number - 1 for number in numbers)


def read_wires(wires: Any, edges: list[Any] | None) -> Wires:
    """From the values of those two keys in a gate-set file."""
    if type(wires) is int and wires > 0:
        limits.WIRES.check(wires)
        wires = [2] * wires
    if not (isinstance(wires, list) and wires and all(type(d) is int and d > 1 for d in wires)):
        raise InputError(
            "wires must be a number of qubits, or a list of dimensions from 2 such as [3, 3], "
            f"not {quoted(wires)}."
        )
    limits.WIRES.check(len(wires))
    found = Wires(tuple(wires))
    limits.GATE_SIDE.check(found.size)
    if edges is None:
        return found
    for edge in edges:
        if not isinstance(edge, list) or len(edge) != 2:
            raise InputError(
                f"the edge {quoted(edge)} is not two wires. Write edges = [[1, 2], [2, 3]]."
            )
    pairs = (frozenset(found.numbered(edge, f"the edge {edge}")) for edge in edges)
    return found._replace(edges=frozenset(pairs))


def spread(matrix: ExactMatrix, wires: Sequence[int], dimensions: Sequence[int]) -> ExactMatrix:
    """The matrix on those wires, and the identity on the others. Wire 0 is the left factor."""
    states = _split_states(wires, dimensions)
    entries, zero = matrix.numerators, fmpz_poly()
    grid = [
        [entries[row][column] if rest == other else zero for column, other in states]
        for row, rest in states
    ]
    return ExactMatrix(matrix.order, grid, matrix.denominator)


def restrict(matrix: ExactMatrix, wires: Sequence[int], dimensions: Sequence[int]) -> ExactMatrix:
    """What `spread` was given, if it gave this matrix."""
    states = enumerate(_split_states(wires, dimensions))
    kept = [state for _, state in sorted((own, state) for state, (own, rest) in states if not rest)]
    entries = matrix.numerators
    grid = [[entries[row][column] for column in kept] for row in kept]
    return ExactMatrix(matrix.order, grid, matrix.denominator)


def _split_states(wires: Sequence[int], dimensions: Sequence[int]) -> list[tuple[int, int]]:
    """Each basis state as one of those wires, and one of the others."""
    others = [wire for wire in range(len(dimensions)) if wire not in wires]

    def number(digits: Sequence[int], chosen: Sequence[int]) -> int:
        value = 0
        for wire in chosen:
            value = value * dimensions[wire] + digits[wire]
        return value

    return [(number(x, wires), number(x, others)) for x in product(*map(range, dimensions))]
