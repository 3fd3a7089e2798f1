"""The distance between unitaries, in the operator norm and up to phase, in ball arithmetic.

If the shortest arc that holds the eigenvalues of U†V has the angle w, the distance is 2·sin(w/4).
For 2×2 matrices that is the distance between their unit quaternions, up to sign. A result is
always true, but may be as wide as NaN where the working precision is too low.
"""

from __future__ import annotations

from itertools import pairwise

from flint import acb, acb_mat, arb, ctx

from . import balls


def defect(matrix: acb_mat) -> arb:
    """The Frobenius norm of M†M − 1, which bounds the distance from M to a unitary."""
    return _frobenius(_dagger(matrix) * matrix - _identity(matrix.nrows()))


def quaternion(matrix: acb_mat) -> list[arb]:
    """(w, x, y, z) such that w − i(xX + yY + zZ) is the unitary closest to a 2×2 matrix.

    Any scalar is divided out. The sign is arbitrary.
    """
    a, b, c, d = matrix.entries()
    determinant = a * d - b * c
    # Either root will do, and this one is taken far from the branch cut.
    scale = determinant.sqrt() if determinant.real.mid() > 0 else (-determinant).sqrt() * 1j
    parts = [((a + d) / scale).real, -((b + c) / scale).imag]
    parts += [((c - b) / scale).real, ((d - a) / scale).imag]
    length = _length(parts)
    return [part / length for part in parts]


def closest_unitary(matrix: acb_mat) -> acb_mat:
    """The unitary factor of a matrix that is close to a multiple of one, by Newton's iteration."""
    size = matrix.nrows()
    matrix = matrix * (arb(size).sqrt() / _frobenius(matrix)).mid()
    # Each step keeps the unitary factor, and doubles the digits to which the matrix is unitary.
    for _ in range(ctx.prec.bit_length()):
        if not defect(matrix) > 0:
            break
        matrix = (matrix + _dagger(matrix).solve(_identity(size), nonstop=True)) / 2
    error = arb(0, defect(matrix).upper())
    return acb_mat(size, size, [entry + acb(error, error) for entry in matrix.entries()])


def distance(first: acb_mat, second: acb_mat) -> arb:
    """Between the unitaries that two matrices are closest to, scalars aside."""
    if first.nrows() != 2:
        return distance_by_eigenvalues(first, second)
    pairs = list(zip(quaternion(first), quaternion(second), strict=True))
    return _length([x - y for x, y in pairs]).min(_length([x + y for x, y in pairs]))


def distance_by_eigenvalues(first: acb_mat, second: acb_mat) -> arb:
    product = _dagger(closest_unitary(first)) * closest_unitary(second)
    size = product.nrows()
    if not all(entry.is_finite() for entry in product.entries()):
        return arb.nan()
    if not (rest := _frobenius(product - _identity(size) * product[0, 0])) > 0:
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
    apart = 2 * size * arb(size).sqrt() * _frobenius(nearly_diagonal)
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


def _length(parts: list[arb]) -> arb:
    return balls.root(sum((part * part for part in parts), arb(0)))


def _frobenius(matrix: acb_mat) -> arb:
    return _length([part for entry in matrix.entries() for part in (entry.real, entry.imag)])


def _dagger(matrix: acb_mat) -> acb_mat:
    return matrix.conjugate().transpose()


def _identity(size: int) -> acb_mat:
    return acb_mat(size, size, 1)
