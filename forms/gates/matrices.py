"""The exact matrix of each letter and of each word."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import cache, cached_property
from typing import TYPE_CHECKING

from flint import fmpz

from ... import limits
from ...rings import Cyclotomic, ExactMatrix
from ...rings.matrices.matrix import ComplexArray
from ...rings.matrices.polynomial_products import height_bits
from ...rings.matrices.scaled_unitaries import determinant, unitary_in_floats
from ...rings.primes.ideals import PrimeIdeal, ideals_over
from .alphabet import Alphabet, Gate

if TYPE_CHECKING:
    from ...rings.matrices.long_products import Multiplier

_FACTOR_BITS = 32
_LARGEST_PRIME = 2**62


class GateMatrices:
    """`primitive` gives the matrix of W and of each gate that has no definition.

    If the gate set is `up_to_phase`, a matrix here is a multiple of a unitary.
    """

    def __init__(
        self,
        alphabet: Alphabet,
        primitive: Callable[[str], ExactMatrix],
        dimension: int,
        root_order: int,
        up_to_phase: bool = False,
    ) -> None:
        self.root_order = root_order
        """The order of the root of unity ζ in the entries."""
        self.letter = cache(self._letter)
        self._alphabet = alphabet
        self._primitive = primitive
        self._dimension = dimension
        self.up_to_phase = up_to_phase
        self._bits = cache(self._bits_added)

    def named(self, name: str) -> ExactMatrix:
        return self.letter(self._alphabet.codes[name])

    def product(self, codes: bytes) -> ExactMatrix:
        bits = sum(codes.count(code) * self._bits(code) for code in set(codes))
        limits.MATRIX_SIZE.check(self._dimension**2 * self.root_order * bits // 2)
        return self._multiplier.product(codes)

    def operator(self, codes: bytes) -> ExactMatrix:
        """The product, scaled to a first entry of 1 where only its direction is defined."""
        product = self.product(codes)
        return product * product.first_entry().inverse() if self.up_to_phase else product

    def unitary(self, codes: bytes) -> ComplexArray:
        """The operator in floats, as a true unitary."""
        product = self.product(codes)
        return unitary_in_floats(product) if self.up_to_phase else product.to_numpy()

    @cached_property
    def gates(self) -> list[ExactMatrix]:
        """Those that have no definition."""
        return list(map(self.named, self._alphabet.primitive_names))

    @cached_property
    def denominator(self) -> int:
        """Every denominator of a word's matrix divides a power of this."""
        return math.lcm(*(gate.denominator for gate in self.gates))

    @cached_property
    def ideals(self) -> list[PrimeIdeal]:
        """At any other ideal every gate is integral, and so is its inverse."""
        primes = set()
        for matrix in self.gates:
            for number in (matrix.denominator, determinant(matrix).inverse().denominator):
                primes |= {int(factor) for factor, _ in fmpz(number).factor_smooth(_FACTOR_BITS)}
        usable = sorted(n for n in primes if n < _LARGEST_PRIME and fmpz(n).is_prime())
        return [ideal for prime in usable for ideal in ideals_over(self.root_order, prime)]

    def _letter(self, code: int) -> ExactMatrix:
        base, exponent = self._alphabet.gates[code]
        if exponent == -1:
            return self.named(base).dagger()
        if exponent > 1:
            half = exponent // 2
            return self.named(Gate(base, half).name) @ self.named(Gate(base, exponent - half).name)
        if base not in self._alphabet.definitions:
            return self._primitive(base)
        product = ExactMatrix.identity(self._dimension, self.root_order)
        for letter in self._alphabet.expand(self._alphabet.definitions[base]):
            product @= self.letter(letter)
        return product

    def _bits_added(self, code: int) -> int:
        """About twice what one letter adds to the length of a coefficient."""
        matrix = self.named(self._alphabet.gates[code].base)
        return max((matrix.denominator - 1).bit_length(), height_bits(matrix.numerators) - 1)

    @cached_property
    def _multiplier(self) -> Multiplier:
        from ...rings.matrices.long_products import Multiplier

        return Multiplier(self.letter, self._dimension, self.root_order)


def phase_matrix(dimension: int, phases: int, root_order: int) -> ExactMatrix:
    """W, where the free group has this many scalars."""
    scalar = Cyclotomic.root_of_unity(phases).in_smallest_field()
    return ExactMatrix.identity(dimension, root_order) * scalar


def shift_matrix(dimension: int) -> ExactMatrix:
    """X, which sends |k⟩ to |k + 1⟩."""
    places = range(dimension)
    powers = [[0 if (i - j) % dimension == 1 else None for j in places] for i in places]
    return ExactMatrix.from_powers(dimension, powers)


def clock_matrix(dimension: int) -> ExactMatrix:
    """Z, which multiplies |k⟩ by e^{2πik/d}."""
    return ExactMatrix.diagonal(dimension, range(dimension))
