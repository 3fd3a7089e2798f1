"""Small exact matrices that are multiples of unitaries."""

from __future__ import annotations

import math

from ..numbers.cyclotomic import Cyclotomic
from .matrix import ComplexArray, ExactMatrix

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


def unitary_in_floats(matrix: ExactMatrix) -> ComplexArray:
    floats = bounded_multiple(matrix).to_numpy()
    return floats / math.hypot(*abs(floats[0]))


def determinant(matrix: ExactMatrix) -> Cyclotomic:
    rows, found = list(matrix), Cyclotomic(matrix.order, [1])
    # Invariant: it is `found` times the determinant of `rows`.
    while rows:
        place = next((n for n, row in enumerate(rows) if row[0]), 0)
        pivot, *tail = rows.pop(place)
        if not (found := found * pivot * (-1) ** place):
            break
        undo = pivot.inverse()
        tail = [entry * undo for entry in tail]
        rows = [
            [x - first * y for x, y in zip(row, tail, strict=True)] if first else row
            for first, *row in rows
        ]
    return found


def bad_primes(matrix: ExactMatrix) -> int:
    """A multiple of every prime modulo which the matrix has no inverse."""
    norm = squared_norm(matrix)
    return matrix.denominator * (norm.inverse().denominator if norm else 1)
