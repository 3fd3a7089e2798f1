"""Float matrices of steps, and steps for float matrices.

No decomposition is trusted. Its product is compared with the matrix, and the distance is charged.
"""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterable, Sequence
from itertools import product
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from ...extras import needs_extra
from ...forms.gates.standard import AXES, X, Y, Z
from ...rings.matrices.distances import operator_norm
from .angles import HALF_TURN, QUARTER_TURN, SIXTEENTH_TURN, in_radians, offset_from, read_angle
from .circuit import Circuit, Link, Rotation, Step, count_inexact, from_z, undone

with needs_extra("qiskit"):
    from qiskit.synthesis import TwoQubitWeylDecomposition

Matrix: TypeAlias = NDArray[np.complex128]

ROUNDING = 2.0**-50
"""What a gate's float matrix and a product with it may lose, for each row: eight roundings."""

_PAULIS = np.array([[[0, 1], [1, 0]], [[0, -1j], [1j, 0]], [[1, 0], [0, -1]]])
_IDENTITY = np.eye(2, dtype=complex)
_NOISE = 1e-14


def matrix_of(steps: Iterable[Step], qubits: Sequence[int]) -> Matrix:
    """Rotations and links on one or two qubits. As in Qiskit, the first is the lowest bit."""

    def on(qubit: int, matrix: Matrix) -> Matrix:
        if len(qubits) == 1:
            return matrix
        high, low = (_IDENTITY, matrix) if qubit == qubits[0] else (matrix, _IDENTITY)
        whole: Matrix = (high[:, None, :, None] * low[None, :, None, :]).reshape(4, 4)
        return whole

    total = np.eye(2 ** len(qubits), dtype=complex)
    for step in steps:
        if isinstance(step, Rotation):
            half = in_radians(offset_from(4 * HALF_TURN, step.angle)) / 2
            turn = math.cos(half) * _IDENTITY - 1j * math.sin(half) * _PAULIS[step.axis]
            total = on(step.qubit, turn) @ total
        else:
            assert isinstance(step, Link)
            change = on(step.target, _PAULIS[step.axis] - _IDENTITY)
            total = total + on(step.control, (_IDENTITY - _PAULIS[Z]) / 2) @ change @ total
    return total


def distance(first: Matrix, second: Matrix, gates: int) -> float:
    """A bound in the operator norm, for matrices that are products of so many gates in all."""
    rounding = ROUNDING * (gates + 1) * math.sqrt(len(first))
    return operator_norm(first - second) + rounding


def fitted(steps: Sequence[Step], matrix: Matrix, qubits: Sequence[int], gates: int) -> Circuit:
    """The steps, with the phase and the error by which they stand for a product of some gates."""
    return fitted_as(matrix_of(steps, qubits), steps, matrix, gates + len(steps))


def fitted_as(ours: Matrix, steps: Sequence[Step], matrix: Matrix, gates: int) -> Circuit:
    """The same for steps whose matrix is known. Both are products of so many gates in all."""
    phase = cmath.phase(np.vdot(ours, matrix))
    angle = read_angle(phase)[0]
    if abs(in_radians(offset := offset_from(SIXTEENTH_TURN, angle))) < _NOISE:
        angle -= offset
    turned = cmath.exp(1j * in_radians(angle)) * ours
    return Circuit(list(steps), angle, distance(turned, matrix, gates))


def euler_rotations(matrix: Matrix, qubit: int, tolerance: float = _NOISE) -> list[Rotation]:
    """Up to phase, about whichever axes leave the fewest rotations that are not nearly exact."""
    options, unpaid = [], Circuit()
    turns = [from_z(qubit, axis) for axis in reversed(AXES)]
    for (first, before), (last, after) in product(
        [(t, matrix_of(t, [qubit])) for t in turns], repeat=2
    ):
        middle = _about_z_y_z(after.conj().T @ matrix @ before, qubit, tolerance)
        snapped = [unpaid.snap(rotation, tolerance) for rotation in middle]
        options.append([*undone(first), *(one for one in snapped if one.angle), *last])
    return min(options, key=count_inexact)


def _about_z_y_z(matrix: Matrix, qubit: int, tolerance: float) -> list[Rotation]:
    (a, b), (c, d) = matrix.tolist()
    root = cmath.sqrt(a * d - b * c) or 1
    total, difference = 2 * cmath.phase(d / root), 2 * cmath.phase(c / root)
    # At a pole only one of the two is defined, and one rotation about z will do.
    if abs(c) <= tolerance:
        difference = total
    elif abs(d) <= tolerance:
        total = difference
    angles = (total - difference) / 2, 2 * math.atan2(abs(c), abs(d)), (total + difference) / 2
    pairs = zip((Z, Y, Z), angles, strict=True)
    return [Rotation(qubit, axis, read_angle(angle)[0]) for axis, angle in pairs]


def cartan_steps(
    matrix: Matrix, low: int, high: int, tolerance: float = _NOISE
) -> tuple[list[Step], int]:
    """Up to phase: a unitary on each qubit, exp(i(a·XX + b·YY + c·ZZ)), and two more unitaries.

    The number is how many of a, b and c are inexact.
    """
    parts, unpaid = TwoQubitWeylDecomposition(matrix, fidelity=None), Circuit()
    xx, yy, zz = (
        unpaid.snap(Rotation(qubit, axis, read_angle(2 * angle)[0]), tolerance)
        for qubit, axis, angle in [(low, X, -parts.a), (low, X, parts.b), (high, Z, -parts.c)]
    )
    # CX turns XX, YY and ZZ into XI, −XZ and IZ, and CZ turns XZ into XI.
    cx, middle = Link(low, high, X), list[Step]()
    s_low, s_high = (Rotation(qubit, Z, QUARTER_TURN) for qubit in (low, high))
    if yy.angle and zz.angle:
        # CZ and then CX make a controlled Y, with S† on the control.
        middle = [cx, xx, zz, Link(low, high, Z), yy, s_high.inverse(), cx, s_high, s_low.inverse()]
    elif yy.angle:
        # A quarter turn about x on both qubits keeps XX, and makes YY of ZZ.
        turn = [Rotation(qubit, X, QUARTER_TURN) for qubit in (low, high)]
        middle = [*turn, cx, xx, Rotation(high, Z, -yy.angle), cx, *undone(turn)]
    elif xx.angle == -QUARTER_TURN and not zz.angle:
        # exp(iπ/4·ZX) is CX and a quarter turn on each qubit.
        turn = from_z(low, X)
        middle = [*undone(turn), cx, s_low.inverse(), Rotation(high, X, -QUARTER_TURN), *turn]
    elif xx.angle or zz.angle:
        middle = [cx, xx, zz, cx]
    first, last = (
        [*euler_rotations(right, low, tolerance), *euler_rotations(left, high, tolerance)]
        for left, right in [(parts.K2l, parts.K2r), (parts.K1l, parts.K1r)]
    )
    return [*first, *middle, *last], count_inexact([xx, yy, zz])
