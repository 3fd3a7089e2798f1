"""Small exact matrices that are multiples of unitaries."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

from ..numbers.cyclotomic import Cyclotomic
from .matrix import ExactMatrix

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

_LEAST_PIVOT = 1e-3


def squared_norm(matrix: ExactMatrix) -> Cyclotomic | None:
    """The n other than 0 with M†M = n·I, or None if the matrix is no multiple of a unitary."""
    gram = matrix.dagger() @ matrix
    norm = gram[0, 0]
    is_multiple = gram == ExactMatrix.identity(matrix.shape[0], matrix.order) * norm
    return norm if norm and is_multiple else None


def inverse(matrix: ExactMatrix) -> ExactMatrix:
    dagger = matrix.dagger()
    return dagger * (dagger @ matrix)[0, 0].inverse()


def bounded_multiple(matrix: ExactMatrix) -> ExactMatrix:
    """The unitary times the conjugate of its first entry that is not small, to evaluate safely.

    Another multiple can overflow, or cancel where its Galois conjugates are large. This one lies in
    the field too, and no conjugate of an entry passes 1.
    """
    row = [matrix[0, column] for column in range(matrix.shape[1])]
    squares = [entry * entry.conjugate() for entry in row]
    scale = sum(squares[1:], squares[0]).inverse()
    weights = (complex(square * scale).real for square in squares)
    pivot = next(entry for entry, weight in zip(row, weights, strict=True) if weight > _LEAST_PIVOT)
    return matrix * (pivot.conjugate() * scale)


def unitary_in_floats(matrix: ExactMatrix) -> NDArray[np.complex128]:
    floats = bounded_multiple(matrix).to_numpy()
    return floats / math.hypot(*abs(floats[0]))


def determinant(matrix: ExactMatrix) -> Cyclotomic:
    """By Newton's identities, from the traces of the powers."""
    size, power, traces = matrix.shape[0], matrix, [matrix.trace()]
    for _ in range(size - 1):
        power @= matrix
        traces.append(power.trace())
    symmetric = [Cyclotomic(matrix.order, [1])]
    for k in range(1, size + 1):
        terms = [symmetric[k - 1 - j] * traces[j] * (-1) ** j for j in range(k)]
        symmetric.append(sum(terms[1:], terms[0]) / k)
    return symmetric[-1]


def bad_primes(matrix: ExactMatrix) -> int:
    """A multiple of every prime modulo which the matrix has no inverse."""
    norm = squared_norm(matrix)
    return matrix.denominator * (norm.inverse().denominator if norm else 1)
