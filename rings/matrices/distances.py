"""Every distance between matrices, by name. ‖·‖ is the operator norm.

The *operator distance* of U and V is the least ‖U − e^(iφ)·V‖. If the shortest arc that holds the
eigenvalues of U†V has the angle w, it is 2·sin(w/4). For 2×2 matrices that is the distance between
their unit quaternions, up to sign.

The *trace distance* is √(1 − |tr U†V|/d), which ignores the phase too. For 2×2 matrices it is the
operator distance over √2.
"""

from __future__ import annotations

import math
from itertools import pairwise
from typing import TypeAlias

import numpy as np
from flint import acb_mat, arb
from numpy.typing import NDArray

from .unitaries import closest_unitary, dagger, frobenius, identity, length, quaternion

Floats: TypeAlias = NDArray[np.complex128]
Reals: TypeAlias = NDArray[np.float64]


def operator_distance(first: acb_mat, second: acb_mat) -> arb:
    """Between the unitaries that two matrices are closest to, scalars aside.

    The ball always holds it, but may be as wide as NaN where the working precision is too low.
    """
    if first.nrows() != 2:
        return operator_distance_by_eigenvalues(first, second)
    pairs = list(zip(quaternion(first), quaternion(second), strict=True))
    return length([x - y for x, y in pairs]).min(length([x + y for x, y in pairs]))


def operator_distance_by_eigenvalues(first: acb_mat, second: acb_mat) -> arb:
    product = dagger(closest_unitary(first)) * closest_unitary(second)
    size = product.nrows()
    if not all(entry.is_finite() for entry in product.entries()):
        return arb.nan()
    if not (rest := frobenius(product - identity(size) * product[0, 0])) > 0:
        # It may be a scalar, and then the eigenvalues are not worth their cost.
        return arb(0).union(2 * rest)
    _, vectors = product.mid().eig(right=True, algorithm="approx")
    vectors = vectors.mid()
    nearly_diagonal = vectors.solve(product * vectors, nonstop=True)
    centres = [nearly_diagonal[k, k].mid() for k in range(size)]
    for k, centre in enumerate(centres):
        nearly_diagonal[k, k] -= centre
    # By Gershgorin's theorem the eigenvalues pair off with the centres, each pair joined by a
    # chain of discs. A disc's radius is at most √size times the Frobenius norm of what is left.
    apart = 2 * size * arb(size).sqrt() * frobenius(nearly_diagonal)
    if not apart < 0.5:
        return arb.nan()
    angles = [centre.arg() for centre in centres]
    turn, ordered = 2 * arb.pi(), sorted(angle.mid() for angle in angles)
    gap = ordered[0] + turn - ordered[-1]
    for low, high in pairwise(ordered):
        gap = gap.max(high - low)
    # An angle moves by at most twice as much as its point, and a gap has two ends.
    error = 2 * (2 * apart + max(angle.rad() for angle in angles))
    arc: arb = turn - gap + arb(0, error.upper())
    return (2 * (arc / 4).sin()).nonnegative_part()


def operator_distances_from_identity(unitaries: Floats) -> Reals:
    """In floats, for one unitary or for a stack of them."""
    angles = np.sort(np.angle(np.linalg.eigvals(unitaries)))
    gaps = np.diff(angles, append=angles[..., :1] + math.tau)
    return np.asarray(2 * np.sin((math.tau - gaps.max(axis=-1)) / 4))


def trace_distance(first: Floats, second: Floats) -> float:
    """Computed from the difference, so that a small distance keeps its digits."""
    aligned = second * np.exp(1j * relative_phase(first, second))
    return float(np.linalg.norm(first - aligned) / np.sqrt(2 * len(first)))


def trace_shortfalls(unitaries: Floats) -> Reals:
    """d − |tr U| for each: d times the square of its trace distance from the identity."""
    return np.asarray(unitaries.shape[-1] - abs(np.trace(unitaries, axis1=-2, axis2=-1)))


def operator_norm(matrix: Floats) -> float:
    return float(np.linalg.norm(matrix, 2))


def estimated_operator_norm(matrix: acb_mat) -> arb:
    """No enclosure: the matrix is scaled into the range of floats while numpy finds its norm."""
    largest = max(abs(entry.mid()).mid() for entry in matrix.entries())
    if largest.is_zero():
        return largest
    return (largest * operator_norm(to_floats(matrix / largest))).mid()


def relative_phase(matrix: Floats, other: Floats) -> float:
    """The angle for which e^(i·angle) · other is closest to `matrix`."""
    return float(np.angle(np.vdot(other, matrix)))


def unitarity_defect(matrix: Floats) -> float:
    """‖M†M − 1‖, or infinity for entries that could overflow."""
    if abs(matrix).max() > len(matrix):
        return math.inf
    return operator_norm(matrix.conj().T @ matrix - np.eye(len(matrix)))


def to_floats(matrix: acb_mat) -> Floats:
    return np.array([list(map(complex, row)) for row in matrix.tolist()])
