"""Peeling a Clifford+T matrix by halving, from the low digits of one column.

The whole matrix is multiplied exactly by all that was peeled, so a wrong guess could only ever
lead to a refusal.
"""

from __future__ import annotations

import math
from functools import reduce
from operator import matmul
from typing import NamedTuple, Protocol

from flint import fmpz

from .....rings import ExactMatrix
from .....rings.matrices.polynomial_products import height_bits
from .....rings.primes.halving import Halving
from .....rings.primes.valuations import low_digits, multiplicity
from ....gates import GateSet
from ..canonical.stack import spell_symbols
from ..groups.amalgam import amalgam_of
from .bloch_peeler import BlochPeeler
from .leading_peeler import LeadingPeeler

# A step's matrix costs the column twice its own digits, and the last leaf's are left over.
_PRECISION_PER_DIGIT = 3


class Peeler(Protocol):
    """Reads a word's leftmost canonical symbols from the low digits of one column."""

    precision: int
    """The digits that one call makes use of."""

    def peel(self, column: ExactMatrix) -> list[int]: ...


def peel_columns(
    gate_set: GateSet, matrix: ExactMatrix, peeler: Peeler | None = None
) -> tuple[bytes, ExactMatrix]:
    """As `peel` gives them."""
    halving = _Columns(gate_set, peeler or _quickest_peeler(gate_set))
    size, codes = gate_set.dimension, b""
    # A rightmost T is lost on a basis state. Of two unbiased states, only one can become one.
    for support in (size, 1):
        state = ExactMatrix.from_powers(
            gate_set.matrices.root_order, [[0 if x < support else None] for x in range(size)]
        )
        while True:
            column, _ = halving.primitive(matrix @ state)
            digits = math.ceil(height_bits(column.numerators) / math.log2(size))
            precision = max(_PRECISION_PER_DIGIT * digits, halving.leaf)
            if (run := halving.run(column, precision)) is None:
                break
            codes, matrix = codes + run.codes, run.undo @ matrix
    return codes, matrix


def _quickest_peeler(gate_set: GateSet) -> Peeler:
    return BlochPeeler() if "bloch" in gate_set.papers.views else LeadingPeeler(gate_set)


class _Run(NamedTuple):
    """Leftmost syllables, and their inverse matrix."""

    codes: bytes
    undo: ExactMatrix


class _Columns(Halving[ExactMatrix, _Run]):
    def __init__(self, gate_set: GateSet, peeler: Peeler) -> None:
        self._gate_set, self._peeler, self.leaf = gate_set, peeler, peeler.precision

    def cut(self, state: ExactMatrix, digits: int) -> ExactMatrix:
        return low_digits(state, self._gate_set.dimension, digits)

    def take(self, state: ExactMatrix) -> _Run | None:
        gate_set = self._gate_set
        if not (codes := spell_symbols(amalgam_of(gate_set), self._peeler.peel(state))):
            return None
        return _Run(codes, gate_set.matrices.product(gate_set.alphabet.invert(codes)))

    def apply(self, state: ExactMatrix, run: _Run) -> tuple[ExactMatrix, int]:
        return self.primitive(ExactMatrix(run.undo.order, run.undo.numerators) @ state)

    def join(self, runs: list[_Run]) -> _Run:
        undo = reduce(matmul, (run.undo for run in reversed(runs)))
        return _Run(b"".join(run.codes for run in runs), undo)

    def primitive(self, column: ExactMatrix) -> tuple[ExactMatrix, int]:
        """The numerators divided by as high a power of the prime as they hold, and that power."""
        content = reduce(fmpz.gcd, (entry.content() for (entry,) in column.numerators))
        prime = self._gate_set.dimension
        times = multiplicity(content, prime)
        return ExactMatrix(column.order, column.numerators, fmpz(prime) ** times), times
