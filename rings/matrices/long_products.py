"""Long products of a few fixed matrices, in time nearly linear in the size of the result.

Factors multiply in a balanced tree, so the long numbers meet only near its root. For small
matrices the leaves are folded first in machine integers: multiplying on the right is a linear
map on a row's coefficients, which is one numpy product for a whole slice of factors.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from functools import lru_cache
from operator import matmul
from typing import Any, NamedTuple, TypeVar

import numpy as np
from flint import fmpz_poly
from numpy.typing import NDArray

from ..numbers import field
from .matrix import ExactMatrix
from .stacks import action

Factor = TypeVar("Factor")

_MACHINE_RANGE = 2**62
# Longer slices save products, until there are too many different ones to remember.
_SLICE_BY_WIDTH = {8: 16, 20: 8, 64: 4}


class _Action(NamedTuple):
    """Right multiplication as an integer matrix, and the most that it can enlarge a coefficient."""

    array: NDArray[np.int64]
    denominator: int
    growth: int


def balanced_product(factors: list[Factor], times: Callable[[Any, Any], Any] = matmul) -> Factor:
    while len(factors) > 1:
        paired = list(map(times, factors[::2], factors[1::2]))
        factors = paired + factors[2 * len(paired) :]
    return factors[0]


class Multiplier:
    """Multiplies unitaries of one size, each named by a byte."""

    def __init__(self, factor: Callable[[int], ExactMatrix], size: int, order: int) -> None:
        self._factor = factor
        self._size = size
        self._order = order
        self._degree = field.degree(order)
        self._slice = next(
            (n for most, n in _SLICE_BY_WIDTH.items() if size * self._degree <= most), 0
        )
        self._action = lru_cache(maxsize=4096)(self._build_action)
        self._short_product = lru_cache(maxsize=32)(self._build_product)

    def product(self, names: bytes) -> ExactMatrix:
        if not names:
            return ExactMatrix.identity(self._size, self._order)
        while self._slice:
            try:
                return balanced_product(list(self._leaves(names)))
            except OverflowError:  # one slice of these factors is past machine integers
                self._slice //= 2
        return self._build_product(names)

    def _build_product(self, names: bytes) -> ExactMatrix:
        if len(names) == 1:
            return self._factor(names[0])
        half = len(names) // 2
        left, right = (
            self._short_product(part) if len(set(part)) == 1 else self._build_product(part)
            for part in (names[:half], names[half:])
        )
        return left @ right

    def _leaves(self, names: bytes) -> Iterator[ExactMatrix]:
        actions = (
            self._action(names[i : i + self._slice]) for i in range(0, len(names), self._slice)
        )
        rows, denominator, height = next(actions)
        rows = rows[:: self._degree]
        for array, divisor, growth in actions:
            if height * growth >= _MACHINE_RANGE:
                rows, denominator = _lowest_terms(rows, denominator)
                height = int(np.abs(rows).max())
            if height * growth >= _MACHINE_RANGE:
                yield self._to_matrix(rows, denominator)
                rows, denominator, height = array[:: self._degree], divisor, growth
            else:
                rows, denominator, height = rows.dot(array), denominator * divisor, height * growth
        yield self._to_matrix(rows, denominator)

    def _to_matrix(self, rows: NDArray[np.int64], denominator: int) -> ExactMatrix:
        grid = rows.reshape(self._size, self._size, self._degree).tolist()
        return ExactMatrix(self._order, [list(map(fmpz_poly, row)) for row in grid], denominator)

    def _build_action(self, names: bytes) -> _Action:
        if half := len(names) // 2:
            left, right = self._action(names[:half]), self._action(names[half:])
            denominator = left.denominator * right.denominator
            if max(left.growth * right.growth, denominator) >= _MACHINE_RANGE:
                raise OverflowError
            array, denominator = _lowest_terms(left.array.dot(right.array), denominator)
        else:
            matrix = self._factor(names[0]).lift(self._order)
            array = np.array(action(matrix.numerators, self._order), np.int64)
            denominator = matrix.denominator
        # A product's sums are at most the product of the two growths, which was checked above.
        sums = np.abs(array).sum(axis=0, dtype=np.int64 if half else object)
        return _Action(array, denominator, int(sums.max()))


def _lowest_terms(array: NDArray[np.int64], denominator: int) -> tuple[NDArray[np.int64], int]:
    common = math.gcd(int(np.gcd.reduce(array, axis=None)), denominator)
    return array // common, denominator // common
