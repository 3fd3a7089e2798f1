"""Elementary divisors of many lattices at once, at one prime ideal.

A lattice is held as columns that are a basis of the standard lattice, each with an exponent: it is
spanned by the columns times those powers of the prime. As with floating-point numbers, only the
leading digits of a column are kept, however far apart the exponents are.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .local_ring import LocalRing, Numbers, times


class Lattices(NamedTuple):
    columns: Numbers
    """By coefficient, column, row and lattice."""
    exponents: NDArray[np.int64]
    """By column and lattice, ascending."""

    @property
    def heights(self) -> NDArray[np.int64]:
        """The differences of all pairs of exponents, summed. It is 0 for the standard lattice."""
        size = len(self.exponents)
        return np.arange(1 - size, size, 2) @ self.exponents

    def select(self, chosen: NDArray[np.intp]) -> Lattices:
        return Lattices(self.columns[..., chosen], self.exponents[:, chosen])


def spanned(ring: LocalRing, columns: Numbers, exponents: NDArray[np.int64]) -> Lattices:
    """The lattices of any independent columns, by Gauss's elimination. It changes its arguments."""
    size, count = exponents.shape
    each = np.arange(count)
    # Invariant: the columns before `done` are final, and each has a unit in a row where all later
    # columns are 0.
    for done in range(size):
        rest, powers = columns[:, done:], exponents[done:]
        rest[:], valuations = ring.primitive(rest)
        powers += valuations
        # Only multiples of the column with the least exponent can be taken from the others.
        least = powers.argmin(axis=0)
        pivot, power = rest[:, least, :, each].transpose(1, 2, 0), powers[least, each]
        rest[:, least, :, each], powers[least, each] = rest[:, 0].transpose(2, 0, 1), powers[0]
        rest[:, 0], powers[0] = pivot, power
        if done < size - 1:
            row = ring.are_units(pivot).argmax(axis=0)
            factors = ring.multipliers(np.ascontiguousarray(rest[:, :, row, each]))
            scaled = times(factors[:, :, :1, None], rest[:, 1:])
            taken = times(factors[:, :, 1:, None], rest[:, :1])
            rest[:, 1:] = ring.reduced(scaled - taken)
    return Lattices(columns, exponents)


def as_steps(ring: LocalRing, matrices: Numbers) -> Numbers:
    """Matrices by coefficient, column, row and number, as one integer matrix each, for `moved`."""
    degree, size, _, count = matrices.shape
    blocks = ring.multipliers(matrices).transpose(4, 0, 3, 1, 2)
    return blocks.reshape(count, degree * size, degree * size)


def moved(ring: LocalRing, steps: Numbers, lattices: Lattices, pairs: NDArray[np.intp]) -> Lattices:
    """For each row (i, s) of `pairs`, the image of lattice i under step s."""
    degree, size, _, count = lattices.columns.shape
    sources, choices = pairs.T
    vectors = lattices.columns.transpose(3, 0, 2, 1).reshape(count, degree * size, size)
    images = ring.reduced(steps[choices] @ vectors[sources]).reshape(-1, degree, size, size)
    columns = np.ascontiguousarray(images.transpose(1, 3, 2, 0))
    return spanned(ring, columns, lattices.exponents[:, sources])
