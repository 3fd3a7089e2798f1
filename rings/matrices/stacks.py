"""Many small cyclotomic matrices at once, in numpy: modulo a prime, and exactly."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from functools import reduce
from typing import Any, TypeAlias

import numpy as np
from flint import fmpq_mat, fmpz_mat, fmpz_poly, nmod_mat
from numpy.typing import NDArray

from ..numbers import field
from .finite_groups import Reduction
from .matrix import ExactMatrix

Integers: TypeAlias = NDArray[np.int64]

NO_FACTOR = -1
"""Pads the shorter words of an array."""

# Sums of 64 products of two residues then stay below 2⁵³, where floats are exact.
SMALL_PRIME = 2**23
MIXER = np.uint64(0x9E3779B97F4A7C15)
"""An odd factor that spreads the bits of a fingerprint."""
_EXACT_TERMS, _EXACT_FLOATS = 64, 2**53
_QUICKER_IN_FLOATS = 8
_MOST_ROUNDS = 24
_NUMBERS_AT_ONCE = 1 << 19


class SmallField:
    """A prime modulo which these multiples of unitaries, and their inverses, have values."""

    def __init__(self, order: int, matrices: Iterable[ExactMatrix]) -> None:
        self._reduction = Reduction(order, list(matrices), SMALL_PRIME)
        self.prime = self._reduction.prime

    def __call__(self, matrix: ExactMatrix) -> Integers:
        return np.array([list(map(int, row)) for row in self._reduction(matrix).tolist()])

    def step_of(self, matrix: ExactMatrix) -> Integers:
        """The matrix, and its inverse transposed: what moves a row and a column alike."""
        return np.array([own := self(matrix), self.invert(own).T])

    def moved(self, probes: Integers, steps: Integers) -> Integers:
        """The rows a·g·x and x⁻¹·g⁻¹·b, from a·g and g⁻¹·b and the step of x."""
        return self.reduce((probes[..., None, :] @ steps)[..., 0, :])

    def reduce(self, numbers: Integers) -> Integers:
        # numpy divides by a constant several times as fast as it takes a remainder.
        return numbers - numbers // self.prime * self.prime

    def multiply(self, left: Integers, right: Integers) -> Integers:
        if not _QUICKER_IN_FLOATS <= left.shape[-1] <= _EXACT_TERMS:
            return self.reduce(left @ right)
        return self.reduce((left.astype(float) @ right.astype(float)).astype(np.int64))

    def invert(self, matrix: Integers) -> Integers:
        inverse = nmod_mat(matrix.tolist(), self.prime).inv()
        return np.array(list(map(int, inverse.entries()))).reshape(matrix.shape)

    def dot(self, left: Integers, right: NDArray[np.float64]) -> Integers:
        """A large product, in floats, with so few terms at a time that they stay exact."""
        parts = (slice(n, n + _EXACT_TERMS) for n in range(0, len(right), _EXACT_TERMS))
        sums = ((left[:, part].astype(float) @ right[part]).astype(np.int64) for part in parts)
        return self.reduce(reduce(np.add, sums))

    def product(self, factors: Integers, words: Integers) -> Integers:
        """For each row of `words`, the product of the factors that it numbers."""
        one = np.eye(factors.shape[-1], dtype=np.int64)
        products, padded = np.tile(one, (len(words), 1, 1)), np.concatenate([factors, [one]])
        for column in words.T:
            products = self.multiply(products, padded[column])
        return products


def action(rows: Sequence[Sequence[fmpz_poly]], order: int) -> list[list[int]]:
    """Multiplying a row of numbers by a matrix of them, as a linear map on their coefficients."""
    modulus, degree = field.modulus(order), field.degree(order)
    lower = np.array(list(map(int, modulus.coeffs()[:-1])), object)
    shifts = [np.array([[field.coefficients(x % modulus, order) for x in r] for r in rows], object)]
    for _ in range(degree - 1):
        top, times_zeta = shifts[-1][..., -1:], np.roll(shifts[-1], 1, axis=-1)
        times_zeta[..., 0] = 0
        shifts.append(times_zeta - top * lower)
    return list(np.stack(shifts, axis=1).reshape(len(rows) * degree, -1).tolist())


def keep_a_lattice(unitaries: Sequence[ExactMatrix]) -> bool:
    """Whether the images of the integer rows, under their group, soon stop adding to a lattice.

    Every Galois conjugate of a unitary is one, so that proves the group finite.
    """
    order = math.lcm(*(matrix.order for matrix in unitaries))
    lifted = [matrix.lift(order) for matrix in unitaries]
    gates = [fmpq_mat(action(x.numerators, order)) / x.denominator for x in lifted]
    basis, size = gates[0] ** 0, gates[0].nrows()
    for _ in range(_MOST_ROUNDS):
        start, inverse = basis, basis.inv()
        for gate in gates:
            image, denominator = (basis * gate * inverse).numer_denom()
            if denominator > 1:
                both = fmpz_mat([*(image**0 * denominator).tolist(), *image.tolist()])
                basis = fmpz_mat(both.hnf().tolist()[:size]) * basis / denominator
                inverse = basis.inv()
        if basis is start:
            return True
    return False


class ExactProducts:
    """Tells exactly which products of some fixed matrices are scalars."""

    def __init__(self, factors: Sequence[ExactMatrix], order: int) -> None:
        self._size, self._degree = factors[0].shape[0], field.degree(order)
        actions = [action(factor.lift(order).numerators, order) for factor in factors]
        self._actions = np.array(actions, dtype=object)
        self._growth = int(abs(self._actions).sum(axis=1).max())
        self._floats = self._actions.astype(float) if self._growth < _EXACT_FLOATS else None

    def classify(self, words: Integers) -> tuple[NDArray[np.bool_], NDArray[np.bool_]]:
        """For each word, whether its product is a scalar, and whether a positive rational one."""
        size, step = self._size, _NUMBERS_AT_ONCE // (self._size**2 * self._degree) + 1
        scalar, positive = np.zeros((2, len(words)), bool)
        for start in range(0, len(words), step):
            entries = self._numerators(words[start : start + step])
            corner = entries[:, 0, 0]
            expected = np.eye(size, dtype=int)[:, :, None] * corner[:, None, None]
            scalar[start : start + step] = (entries == expected).all(axis=(1, 2, 3))
            positive[start : start + step] = (corner[:, 0] > 0) & (corner[:, 1:] == 0).all(axis=1)
        return scalar, scalar & positive

    def _numerators(self, words: Integers) -> Any:
        """Each product up to a positive rational, by row, column and power of ζ."""
        width = self._size * self._degree
        rows: Any = np.tile(np.eye(width)[:: self._degree], (len(words), 1, 1))
        actions: Any = self._floats
        # Invariant: `rows` holds whole numbers, as floats only while no sum can pass 2⁵³.
        for column in words.T:
            if rows.dtype != object and self._may_overflow(rows):
                whole = rows.astype(np.int64)
                whole //= np.gcd.reduce(whole, axis=(1, 2), keepdims=True)
                if self._may_overflow(whole):
                    rows, actions = whole.astype(object), self._actions
                else:
                    rows = whole.astype(float)
            for factor in np.unique(column[column != NO_FACTOR]):
                chosen = np.flatnonzero(column == factor)
                product = rows[chosen].reshape(-1, width) @ actions[factor]
                rows[chosen] = product.reshape(len(chosen), self._size, width)
        return rows.reshape(len(words), self._size, self._size, self._degree)

    def _may_overflow(self, rows: Any) -> bool:
        return int(abs(rows).max()) * self._growth >= _EXACT_FLOATS


def as_bytes(matrices: Integers) -> Any:
    """Each matrix as one value, to be sorted or hashed."""
    rows = np.ascontiguousarray(matrices).reshape(-1, matrices.shape[-1] ** 2)
    return rows.view(f"V{rows.itemsize * rows.shape[1]}").ravel()


def pad(words: Sequence[Sequence[int]]) -> Integers:
    longest = max(map(len, words), default=0)
    rows = [[*word, *[NO_FACTOR] * (longest - len(word))] for word in words]
    return np.array(rows, dtype=np.int64).reshape(len(words), longest)
