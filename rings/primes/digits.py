"""The low χ-adic digits of many numbers at once, in numpy, where ζ has prime-power order.

A number is held as its coefficients of 1, ζ, …, ζ^(N−1), so that multiplying by ζ is a rotation.
In the basis 1, χ, χ², … the terms aᵢχⁱ have the distinct valuations φ·v(aᵢ) + i, and the least of
them is the number's. Coefficients are read modulo ℓ³, so a valuation of `cap` means at least that.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import lru_cache

import numpy as np
from flint import fmpz_poly

from ...errors import InputError
from ..matrices.matrix import ExactMatrix
from ..matrices.stacks import Integers
from ..numbers import field
from ..numbers.cyclotomic import Cyclotomic

PLACES = 3


class ChiDigits:
    """For an integer a modulo ℓ³, `valuations[a]` is φ·v(a) and `leading[a]` its first χ-digit."""

    def __init__(self, order: int) -> None:
        (self.prime,) = field.prime_factors(order)
        self.order = order
        self.degree = field.degree(order)
        self.modulus = self.prime**PLACES
        self.cap = self.degree * PLACES
        powers = (
            Cyclotomic.root_of_unity(order, k).numerator(fmpz_poly([1, -1])) for k in range(order)
        )
        self.to_chi = self.reduced([field.coefficients(power, order) for power in powers])
        integers = np.arange(self.modulus)
        times = sum(
            (integers % self.prime**place == 0).astype(np.int64) for place in range(1, PLACES + 1)
        )
        self.valuations: Integers = self.degree * np.asarray(times)
        # ℓ is −χ^φ to leading order.
        self.leading: Integers = integers // (-self.prime) ** times % self.prime

    def reduced(self, rows: Sequence[Sequence[int]]) -> Integers:
        return np.array([[entry % self.modulus for entry in row] for row in rows], dtype=np.int64)

    def differences(self, size: int) -> Integers:
        """The matrix that takes the values of a function to its finite differences at 0."""
        return self.reduced(
            [[(-1) ** (j + x) * math.comb(j, x) for x in range(size)] for j in range(size)]
        )

    def rotation(self, powers: Integers) -> Integers:
        """Indices along the last axis that multiply each number by ζ^power."""
        return (np.arange(self.order) - powers[..., None]) % self.order


chi_digits = lru_cache(maxsize=4)(ChiDigits)


def root_powers(matrix: ExactMatrix) -> tuple[Cyclotomic, Integers]:
    """The scalar and the powers with matrix = scalar · [ζ^power]; −1 stands for an entry of 0."""
    scalar = matrix.first_entry()
    roots = (Cyclotomic.root_of_unity(matrix.order, k) for k in range(matrix.order))
    entries = ((scalar * matrix.denominator * root).numerator for root in roots)
    known = {(): -1} | {tuple(entry.coeffs()): k for k, entry in enumerate(entries)}
    try:
        return scalar, np.array(
            [[known[tuple(entry.coeffs())] for entry in row] for row in matrix.numerators]
        )
    except KeyError:
        raise InputError(
            "the matrix is not a multiple of one whose entries are 0 or powers of ζ."
        ) from None
