"""Matrices of balls that are nearly multiples of unitaries, and the unitaries that they mean."""

from __future__ import annotations

from flint import acb, acb_mat, arb, ctx

from . import balls


def defect(matrix: acb_mat) -> arb:
    """The Frobenius norm of M†M − 1, which bounds the distance from M to a unitary."""
    return frobenius(dagger(matrix) * matrix - identity(matrix.nrows()))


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
    norm = length(parts)
    return [part / norm for part in parts]


def closest_unitary(matrix: acb_mat) -> acb_mat:
    """The unitary factor of a matrix that is close to a multiple of one, by Newton's iteration."""
    size = matrix.nrows()
    matrix = matrix * (arb(size).sqrt() / frobenius(matrix)).mid()
    # Each step keeps the unitary factor, and doubles the digits to which the matrix is unitary.
    for _ in range(ctx.prec.bit_length()):
        if not defect(matrix) > 0:
            break
        matrix = (matrix + dagger(matrix).solve(identity(size), nonstop=True)) / 2
    error = arb(0, defect(matrix).upper())
    return acb_mat(size, size, [entry + acb(error, error) for entry in matrix.entries()])


def normalized(multiple: acb_mat) -> acb_mat:
    """The unitary that this is a positive multiple of."""
    return multiple * (multiple.nrows() / overlap(multiple, multiple).real).sqrt()


def overlap(a: acb_mat, b: acb_mat) -> acb:
    """tr(A†B)."""
    return sum((x.conjugate() * y for x, y in zip(a.entries(), b.entries(), strict=True)), acb())


def length(parts: list[arb]) -> arb:
    return balls.root(sum((part * part for part in parts), arb(0)))


def frobenius(matrix: acb_mat) -> arb:
    return length([part for entry in matrix.entries() for part in (entry.real, entry.imag)])


def dagger(matrix: acb_mat) -> acb_mat:
    return matrix.conjugate().transpose()


def identity(size: int) -> acb_mat:
    return acb_mat(size, size, 1)
