"""Controlled matrices as gates of qelib1.inc, up to a global phase, since it has no modifiers.

The constructions are those of Barenco et al. (arXiv:quant-ph/9503016), §§5, 7 and 8.
"""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ..reading.unitaries import Factor, Matrix, power, textbook

_ZERO = 1e-14
_PLAIN = ("x", "y", "z", "h", "s", "sdg", "t", "tdg")
_CONTROLLED = ("x", "y", "z", "h")


class Elementary(NamedTuple):
    name: str
    qubits: tuple[int, ...]
    angles: tuple[float, ...] = ()


def decompose(factor: Factor) -> Iterator[Elementary]:
    matrix, targets, controls, _ = factor
    if len(targets) > 1:
        for part in _two_level_factors(matrix, targets):
            yield from decompose(part._replace(controls=controls + part.controls))
        return
    flips = [Elementary("x", (qubit,)) for qubit, value in controls if not value]
    qubits = [qubit for qubit, _ in controls] + list(targets)
    # A phase under controls is a phase gate on the last of them.
    matrix = matrix if targets else np.diag([1, matrix[0, 0]])
    if qubits and not _is(matrix, "id"):
        yield from flips
        yield from _controlled(matrix, qubits[:-1], qubits[-1])
        yield from flips


def _controlled(matrix: Matrix, controls: Sequence[int], target: int) -> Iterator[Elementary]:
    qubits = (*controls, target)
    names = {0: _PLAIN, 1: _CONTROLLED, 2: ("x",)}.get(len(controls), ())
    if name := next((name for name in names if _is(matrix, name)), None):
        yield Elementary("c" * len(controls) + name, qubits)
    elif len(controls) > 1:
        *others, last = controls
        root = power(matrix, 0.5)
        for part in (root, root.conj().T):
            yield from _controlled(part, [last], target)
            yield from _many_controlled_x(others, last, target)
        yield from _controlled(root, others, target)
    else:
        yield from (gate for gate in _by_angles(matrix, qubits) if _does_something(gate))


def _by_angles(matrix: Matrix, qubits: tuple[int, ...]) -> Iterator[Elementary]:
    """With at most one control."""
    phase, theta, phi, lam = euler_angles(matrix)
    control, target = qubits[:-1], qubits[-1:]
    if abs(theta) < _ZERO:
        yield Elementary("cu1" if control else "u1", qubits, (phi + lam,))
    elif not control:
        yield Elementary("u3", qubits, (theta, phi, lam))
    else:
        phase += (phi + lam) / 2
        yield Elementary("u1", target, ((lam - phi) / 2,))
        yield Elementary("cx", qubits)
        yield Elementary("u3", target, (-theta / 2, 0, -(phi + lam) / 2))
        yield Elementary("cx", qubits)
        yield Elementary("u3", target, (theta / 2, phi, 0))
    if control:
        yield Elementary("u1", control, (phase,))


def _many_controlled_x(controls: Sequence[int], target: int, borrowed: int) -> Iterator[Elementary]:
    """The borrowed qubit may be in any state, and is left in it."""
    if len(controls) <= 2:
        yield Elementary("c" * len(controls) + "x", (*controls, target))
        return
    half = (len(controls) + 1) // 2
    for _ in range(2):
        yield from _many_controlled_x(controls[:half], borrowed, target)
        yield from _many_controlled_x([*controls[half:], borrowed], target, controls[0])


def _two_level_factors(matrix: Matrix, targets: tuple[int, ...]) -> list[Factor]:
    """Givens rotations between neighbours in Gray code, which differ in one qubit."""

    def bits(row: int) -> list[tuple[int, int]]:
        return [(qubit, row >> place & 1) for place, qubit in enumerate(reversed(targets))]

    order = [k ^ k >> 1 for k in range(len(matrix))]
    rest, found = matrix.copy(), []
    # The matrix is always the product of `found`, from the left, and then `rest`.
    for done, column in enumerate(order):
        for place in range(len(order) - 1, done, -1):
            rows = [order[place - 1], order[place]]
            kept, cleared = rest[rows, column]
            if abs(cleared) < _ZERO:
                continue
            rotation = np.array([[kept, -cleared.conjugate()], [cleared, kept.conjugate()]])
            rotation /= math.hypot(abs(kept), abs(cleared))
            rest[rows] = rotation.conj().T @ rest[rows]
            shared = tuple(bit for bit in bits(rows[0]) if bit in bits(rows[1]))
            ((target, value),) = set(bits(rows[0])) - set(shared)
            found.append(Factor(rotation[::-1, ::-1] if value else rotation, (target,), shared))
    found += [Factor(rest[row : row + 1, row : row + 1], (), tuple(bits(row))) for row in order]
    return found[::-1]


def euler_angles(matrix: Matrix) -> tuple[float, float, float, float]:
    """α, θ, φ and λ with matrix = e^(iα) · U(θ, φ, λ)."""
    half = cmath.phase(np.linalg.det(matrix)) / 2
    top, bottom = matrix[:, 0] * cmath.exp(-1j * half)
    down, up = (cmath.phase(entry) if abs(entry) > _ZERO else 0.0 for entry in (top, bottom))
    return half + down, 2 * math.atan2(abs(bottom), abs(top)), up - down, -up - down


def _is(matrix: Matrix, name: str) -> bool:
    standard = textbook(name)
    return standard is not None and bool(abs(matrix - standard).max() < _ZERO)


def _does_something(gate: Elementary) -> bool:
    return not gate.angles or max(map(abs, gate.angles)) > _ZERO
