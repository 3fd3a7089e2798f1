"""The primes at which a gate set has denominators, and how high an operator stands at each.

Take a lattice that the free group keeps. An operator g moves it, and the exponents of the
elementary divisors say how far. They depend only on the coset gC, and on no scalar.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from fractions import Fraction
from operator import mul

import numpy as np
from numpy.typing import NDArray

from ....rings import ExactMatrix
from ....rings.matrices.orders import Order
from ....rings.primes.heights import Lattices, as_steps, spanned
from ....rings.primes.ideals import PrimeIdeal
from ....rings.primes.local_ring import WORD_DIGITS, LocalRing, Numbers, local_ring
from ...gates import GateSet
from ...gates.adjoint import has_rotations
from ...residues.integral import IntegralRotations

# Digits that a long matrix keeps beyond those that its elementary divisors use up.
_SPARE_DIGITS = 2 * WORD_DIGITS


def places_of(gate_set: GateSet, syllables: Sequence[ExactMatrix]) -> list[Place]:
    """Those at which no free gate has a height, and some syllable has."""
    gates = gate_set.matrices.gates
    # Of the matrices at hand, these are the smallest that are real.
    is_real = Order.holding(map(_without_phase, gates)).is_real
    is_own = is_real or not has_rotations(gate_set.dimension)
    sides = gate_set.alphabet.free_codes, gate_set.alphabet.costly_codes
    free, letters = (list(map(gate_set.matrices.letter, codes)) for codes in sides)
    found = []
    for ideal in gate_set.matrices.ideals:
        rotations = IntegralRotations(gate_set, ideal, is_own)
        if not any(map(rotations.height, free)) and any(map(rotations.height, gates)):
            found.append(Place(rotations, gates + letters, syllables))
    return found


class Place:
    """`steps` remove each syllable from the left, in the machine's precision."""

    def __init__(
        self,
        rotations: IntegralRotations,
        gates: list[ExactMatrix],
        syllables: Sequence[ExactMatrix],
    ) -> None:
        self._rotations = rotations
        self._order = Order.holding(matrices := list(map(self._matrix, gates)))
        self.ring = local_ring(self._order, self._ideal, WORD_DIGITS)
        long = self._long_ring(max(map(self._digits, matrices)))
        undone = np.stack([self._columns(long, syllable.dagger()) for syllable in syllables], -1)
        flat = undone.reshape(long.degree, 1, -1, len(syllables))
        primitive = long.primitive(flat)[0].reshape(undone.shape)
        self.steps = as_steps(self.ring, self.ring.array(primitive))
        zeros = np.zeros((rotations.size, len(syllables)), np.int64)
        self.of_syllables = spanned(long, primitive, zeros)

    def lattice(self, operator: ExactMatrix) -> Lattices | None:
        """None if it has entries that no word has."""
        matrix = self._matrix(operator)
        long = self._long_ring(self._digits(matrix))
        if (columns := long.columns(matrix)) is None:
            return None
        found = spanned(long, columns[..., None], np.zeros((self._rotations.size, 1), np.int64))
        return Lattices(self.ring.array(found.columns), found.exponents)

    def distances(self, lattices: Lattices) -> NDArray[np.int64]:
        """For each k, how far the first k exponents lie below their mean, times the size.

        Each obeys the triangle inequality, as sums of singular values do.
        """
        size, sums = len(lattices.exponents), np.cumsum(lattices.exponents, axis=0, dtype=np.int64)
        return np.outer(np.arange(1, size), sums[-1]) - size * sums[:-1]

    @property
    def _ideal(self) -> PrimeIdeal:
        return self._rotations.ideal

    def _matrix(self, operator: ExactMatrix) -> ExactMatrix:
        return _without_phase(self._rotations.matrix(operator))

    def _columns(self, ring: LocalRing, operator: ExactMatrix) -> Numbers:
        columns = ring.columns(self._matrix(operator))
        assert columns is not None, "a word has its entries in the field of the gates"
        return columns

    def _digits(self, matrix: ExactMatrix) -> int:
        """As many as its elementary divisors can use up."""
        integral = matrix * matrix.denominator
        norm = (integral.dagger() @ integral)[0, 0].lift(math.lcm(matrix.order, self._ideal.order))
        return (self._ideal.valuation(norm) or 0) // self._ideal.ramification

    def _long_ring(self, digits: int) -> LocalRing:
        """Few are ever made, since the precision is rounded up to a power of 2."""
        return local_ring(self._order, self._ideal, 1 << (digits + _SPARE_DIGITS).bit_length())


def least_syllables(places: list[Place], lattices: list[Lattices]) -> int:
    """A bound below the T-count: no syllable covers more of a distance than the longest does."""
    bounds = [0]
    for k in range(len(lattices[0].exponents) - 1) if places else ():
        ours = [int(place.distances(x)[k, 0]) for place, x in zip(places, lattices, strict=True)]
        strides = [place.distances(place.of_syllables)[k].tolist() for place in places]
        scales = [Fraction(1, max(each)) for each in strides]
        # One sum over all places, since a syllable may gain at only one of them.
        longest = max(sum(map(mul, scales, each)) for each in zip(*strides, strict=True))
        bounds.append(math.ceil(sum(map(mul, scales, ours)) / longest))
    return max(bounds)


def _without_phase(matrix: ExactMatrix) -> ExactMatrix:
    """The same for all its multiples, and real if any of them is."""
    return matrix / matrix.first_entry()
