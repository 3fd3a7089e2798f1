"""The standard gates with no angle, as exact matrices. Controls are the left factors.

A qubit has those of OpenQASM's library, with CS, CCZ and ISWAP. An odd prime dimension has those
of docs/conventions.md, with CX and CZ.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import lru_cache
from itertools import product
from typing import NamedTuple

from ...rings import Cyclotomic, ExactMatrix
from ...rings.numbers.field import prime_factors
from .matrices import clock_matrix, shift_matrix


class Fixed(NamedTuple):
    """The gate `target`, applied where each of the first `controls` wires holds 1."""

    target: str
    controls: int = 0

    @property
    def width(self) -> int:
        return self.controls + (2 if self.target.endswith("SWAP") else 1)


_PLAIN = ("ID", "X", "Y", "Z", "H", "S", "SDG", "T", "TDG", "SX", "SWAP", "ISWAP")
FIXED = {name: Fixed(name) for name in _PLAIN} | {
    name: Fixed(name.lstrip("C"), name.count("C"))
    for name in ("CX", "CY", "CZ", "CH", "CS", "CCX", "CCZ", "CSWAP")
}
_OF_QUDITS = ("H", "S", "X", "Z", "T", "CX", "CZ")
_EIGHTH_TURNS = {"ID": 0, "Z": 4, "S": 2, "SDG": -2, "T": 1, "TDG": -1}


def fixed_names(dimension: int) -> Sequence[str]:
    """The standard gates of wires of this dimension."""
    if dimension == 2:
        return tuple(FIXED)
    return _OF_QUDITS if prime_factors(dimension) == [dimension] else ()


@lru_cache(maxsize=64)
def fixed_matrix(name: str, dimension: int = 2) -> ExactMatrix:
    return _of_qubits(name).in_smallest_field() if dimension == 2 else _of_qudits(name, dimension)


def permutation_matrix(images: Sequence[int]) -> ExactMatrix:
    """It sends |k⟩ to |images[k]⟩."""
    rows = ([0 if image == row else None for image in images] for row in range(len(images)))
    return ExactMatrix.from_powers(1, rows)


def on_levels(matrix: ExactMatrix, levels: Sequence[int], size: int) -> ExactMatrix:
    """The matrix on those basis states, and the identity on the others."""
    rows: list[list[Cyclotomic | int]] = [[int(i == j) for j in range(size)] for i in range(size)]
    for (i, row), (j, column) in product(enumerate(levels), repeat=2):
        rows[row][column] = matrix[i, j]
    return ExactMatrix.from_rows(rows)


def _of_qubits(name: str) -> ExactMatrix:
    gate = FIXED[name]
    if gate.controls:
        target, size = fixed_matrix(gate.target), 2**gate.width
        return on_levels(target, range(size - target.shape[0], size), size)
    if name in _EIGHTH_TURNS:
        return ExactMatrix.diagonal(8, [0, _EIGHTH_TURNS[name]])
    i = Cyclotomic.root_of_unity(4)
    others: dict[str, Callable[[], ExactMatrix]] = {
        "X": lambda: shift_matrix(2),
        "Y": lambda: ExactMatrix.from_rows([[0, -i], [i, 0]]),
        "H": lambda: _fourier(2) / Cyclotomic.sqrt(2),
        "SX": lambda: ExactMatrix.from_rows([[1 + i, 1 - i], [1 - i, 1 + i]]) / 2,
        "SWAP": lambda: permutation_matrix([0, 2, 1, 3]),
        "ISWAP": lambda: on_levels(shift_matrix(2) * i, [1, 2], 4),
    }
    return others[name]()


def _of_qudits(name: str, p: int) -> ExactMatrix:
    """From 5 on, the equations are those of Jain, Kalra and Prakash, arXiv:2011.07970."""
    pairs = product(range(p), repeat=2)
    if name == "CX":
        return permutation_matrix([p * a + (a + b) % p for a, b in pairs])
    if name == "CZ":
        return ExactMatrix.diagonal(p, [a * b for a, b in pairs])
    if name in ("X", "Z"):
        return permutation_matrix([*range(1, p), 0]) if name == "X" else clock_matrix(p)
    if name == "H":  # (3.10), which for a qutrit is F/(i√3) too
        exponents = [2 * m * m % p for m in range(p)]
        return _fourier(p) * Cyclotomic(p, map(exponents.count, range(p)), p)
    if p == 3:
        return ExactMatrix.diagonal(9, [8, 8, 2] if name == "S" else [0, 1, 8])
    if name == "S":  # (3.4)
        return ExactMatrix.diagonal(p, [j * (j + 1) // 2 for j in range(p)])
    return ExactMatrix.diagonal(p, [k**3 * pow(6, -1, p) for k in range(p)])  # (3.18)


def _fourier(size: int) -> ExactMatrix:
    return ExactMatrix.from_powers(size, [[j * k for k in range(size)] for j in range(size)])
