"""Peeling syllables off an exact matrix, in time nearly linear in the T-count.

The next m syllables depend on only O(m) low digits of one column. So, as in a fast GCD, each
call cuts the column to half its precision, peels that, and updates its own longer numbers once.
The whole matrix is multiplied exactly by all that was peeled, so a wrong guess could only ever
lead to a refusal.
"""

from __future__ import annotations

import math
from functools import reduce
from typing import Protocol

from flint import fmpz, fmpz_poly

from .....rings import ExactMatrix
from .....rings.matrices.polynomial_products import height_bits
from .....rings.primes.valuations import multiplicity
from ....gates import GateSet
from ..canonical.stack import spell_symbols
from ..groups.amalgam import amalgam_of
from .bloch_peeler import BlochPeeler
from .leading_peeler import LeadingPeeler

# A step's matrix costs the column twice its own digits, and a call spends half of what it has.
_PRECISION_PER_DIGIT = 4


class Peeler(Protocol):
    """Reads a word's leftmost canonical symbols from the low digits of one column."""

    precision: int
    """The most digits that one call makes use of."""

    def peel(self, column: ExactMatrix, precision: int) -> list[int]: ...


def peel_columns(
    gate_set: GateSet, matrix: ExactMatrix, peeler: Peeler | None = None
) -> tuple[bytes, ExactMatrix]:
    """A word and a remainder whose product is `matrix`, a multiple of a unitary.

    If the unitary is Clifford+T, the remainder is that multiple of a Clifford.
    """
    recursion = _Recursion(gate_set, peeler or _quickest_peeler(gate_set))
    size, codes = gate_set.dimension, b""
    # A rightmost T is lost on a basis state. Of two unbiased states, only one can become one.
    for support in (size, 1):
        state = ExactMatrix.from_powers(
            gate_set.matrices.root_order, [[0 if x < support else None] for x in range(size)]
        )
        while True:
            column, _ = recursion.primitive(matrix @ state)
            digits = math.ceil(height_bits(column.numerators) / math.log2(size))
            found, undo = recursion.peel(
                column, max(_PRECISION_PER_DIGIT * digits, recursion.peeler.precision)
            )
            if undo is None:
                break
            codes, matrix = codes + found, undo @ matrix
    return codes, matrix


def _quickest_peeler(gate_set: GateSet) -> Peeler:
    return BlochPeeler() if "bloch" in gate_set.papers.views else LeadingPeeler(gate_set)


class _Recursion:
    def __init__(self, gate_set: GateSet, peeler: Peeler) -> None:
        self.gate_set = gate_set
        self.peeler = peeler

    def peel(self, column: ExactMatrix, precision: int) -> tuple[bytes, ExactMatrix | None]:
        """Leftmost syllables and their inverse matrix, from a column known to `precision`
        digits.
        """
        gate_set = self.gate_set
        if precision <= self.peeler.precision:
            codes = spell_symbols(amalgam_of(gate_set), self.peeler.peel(column, precision))
            return codes, gate_set.matrices.product(
                gate_set.alphabet.invert(codes)
            ) if codes else None
        codes, undo = b"", None
        shorter = max(precision // 2, self.peeler.precision)
        while precision >= shorter:
            found, step = self.peel(self.truncate(column, shorter), shorter)
            if step is None:
                break
            codes, undo = codes + found, step if undo is None else step @ undo
            column, divided = self.primitive(
                ExactMatrix(gate_set.matrices.root_order, step.numerators) @ column
            )
            precision -= divided
        return codes, undo

    def truncate(self, column: ExactMatrix, precision: int) -> ExactMatrix:
        modulus = fmpz(self.gate_set.dimension) ** precision
        if height_bits(column.numerators) < modulus.bit_length():
            return column
        return ExactMatrix(
            column.order,
            [[fmpz_poly([c % modulus for c in p.coeffs()])] for (p,) in column.numerators],
        )

    def primitive(self, column: ExactMatrix) -> tuple[ExactMatrix, int]:
        """The numerators divided by as high a power of the prime as they hold, and that power."""
        content = reduce(fmpz.gcd, (entry.content() for (entry,) in column.numerators))
        times = multiplicity(content, self.gate_set.dimension)
        return ExactMatrix(
            column.order, column.numerators, fmpz(self.gate_set.dimension) ** times
        ), times
