"""The float matrices of gate calls, modifiers and definitions included, as lists of factors."""

from __future__ import annotations

import cmath
import math
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from .... import limits
from ....errors import quoted
from ....forms.gates.standard import GATES
from . import library
from .calls import NoMatrixError, angle_of, calls_in, check_fit
from .expressions import Values
from .program import Gate, Program
from .resolving import read_program
from .syntax import Call, Modifier

Matrix: TypeAlias = NDArray[np.complex128]

# Rounding may put an eigenvalue of −1 on either side of the branch cut. It belongs at +π.
_BRANCH_CUT = 1e-9
# Past this, a whole power is found from eigenvalues and not by repeating the gate.
_MOST_REPEATS = 64
_WIDEST_POWER = 5
# What a matrix may lose when it is made or multiplied: eight roundings.
_ROUNDING = 2.0**-50
# The library's definitions of these are used, which need no phase.
_BY_DEFINITION = ("sx", "sxdg")


class Factor(NamedTuple):
    """A matrix on some qubits, applied where each control has its value. A phase has no targets.

    `error` is what rounding may have cost. It is 0 only for a named gate without angles.
    """

    matrix: Matrix
    targets: tuple[int, ...]
    controls: tuple[tuple[int, int], ...] = ()
    error: float = 0.0


def factors(
    program: Program, call: Call, gate: Gate | None, qubits: Sequence[int], values: Values
) -> list[Factor]:
    """A call on these qubits, in circuit order."""
    count_factors(program, call, gate, values)
    return _factors(program, call, gate, qubits, values)


def count_factors(program: Program, call: Call, gate: Gate | None, values: Values) -> int:
    """How many gates a call comes to. If that is too many, it is refused before any is made."""
    in_gates: dict[Gate, int] = {}

    def count(call: Call, gate: Gate | None, values: Values, depth: int) -> int:
        limits.NESTING.check(depth := depth + len(call.modifiers))
        if gate and gate.header and gate not in in_gates:
            inside = program.bind(gate)
            effects = (step.effect for step in gate.body or ())
            in_gates[gate] = sum(
                count(e.call, e.gate, inside, depth + 1) for e in effects if e.call
            )
        total = max(1, in_gates.get(gate, 1)) if gate else 1
        for name, argument in call.modifiers:
            exponent = argument.value(values) if argument and name == "pow" else None
            if exponent and not exponent % 1 and abs(exponent) <= _MOST_REPEATS:
                total *= int(abs(exponent))
        limits.MODIFIED_GATES.check(total)
        return total

    return count(call, gate, values, 0)


def _factors(
    program: Program, call: Call, gate: Gate | None, qubits: Sequence[int], values: Values
) -> list[Factor]:
    if gate is None:
        raise NoMatrixError(f"the gate {quoted(call.name)} has no definition that we can read")
    if call.modifiers:
        outer, inner = call.modifiers[0], call._replace(modifiers=call.modifiers[1:])
        if outer.name not in ("ctrl", "negctrl"):
            return _raised(_factors(program, inner, gate, qubits, values), outer, qubits, values)
        count = int(angle_of(outer.argument, values)) if outer.argument else 1
        controls = tuple((qubit, int(outer.name == "ctrl")) for qubit in qubits[:count])
        base = _factors(program, inner, gate, qubits[count:], values)
        return [factor._replace(controls=controls + factor.controls) for factor in base]
    angles = [angle_of(argument, values) for argument in call.arguments]
    check_fit(gate, angles, qubits)
    if gate.is_standard:
        error = sum(_ROUNDING + math.ulp(angle) for angle in angles)
        if gate.name == "gphase":
            return [Factor(np.array([[cmath.exp(1j * angles[0])]]), (), error=error)]
        name = library.SYNONYMS.get(gate.name, gate.name)
        if (matrix := textbook(name, angles)) is not None:
            phase = library.twice_the_phase(gate.name, angles, program.version) / 2
            return [Factor(cmath.exp(1j * phase) * matrix, tuple(qubits), error=error)]
        program, defined = _library()
        gate = defined[name]
    found: list[Factor] = []
    for part, called, wires in calls_in(gate, qubits):
        found += _factors(program, part, called, wires, program.bind(gate, angles))
        limits.MODIFIED_GATES.check(len(found))
    return found


def textbook(name: str, angles: Sequence[float] = ()) -> Matrix | None:
    """The matrix of a one-qubit gate that the library's other gates are made from."""
    if name not in GATES or name in _BY_DEFINITION:
        return None
    theta, phi, lam = GATES[name].u_angles(angles, math.pi / 4)
    # Only these three differ from U by a phase. X and Y have no diagonal, so φ and λ take theirs.
    if name == "rz":
        return np.diag([cmath.exp(-0.5j * lam), cmath.exp(0.5j * lam)])
    if name in ("x", "y"):
        phi, lam = phi + math.pi / 2, lam + math.pi / 2
    cos, sin = math.cos(theta / 2), math.sin(theta / 2)
    left, right = cmath.exp(1j * phi), cmath.exp(1j * lam)
    return np.array([[cos, -right * sin], [left * sin, left * right * cos]])


def apply(product: Sequence[Factor], state: Matrix) -> Matrix:
    """`state` has an axis of length 2 for each qubit, and one more after those."""
    state = state.copy()
    for matrix, targets, controls, _ in product:
        axes = [qubit for qubit, _ in controls] + list(targets)
        view = np.moveaxis(state, axes, range(len(axes)))
        for _, value in controls:
            view = view[value]
        view[...] = (matrix @ view.reshape(len(matrix), -1)).reshape(view.shape)
    return state


def power(matrix: Matrix, exponent: float) -> Matrix:
    """With the eigenvalues' angles taken in (−π, π]."""
    angles, vectors = _eigensystem(matrix)
    result: Matrix = vectors * np.exp(1j * exponent * angles) @ np.linalg.inv(vectors)
    return result


def phase_between(first: Sequence[Factor], second: Sequence[Factor], width: int) -> float | None:
    """The φ with first = e^(iφ) · second on two seeded random states, if there is one."""
    limits.COMPARED_QUBITS.check(width)
    state = _random_states(width)
    ours, theirs = apply(first, state), apply(second, state)
    phase = cmath.phase(np.vdot(theirs, ours))
    return phase if np.linalg.norm(ours - cmath.exp(1j * phase) * theirs) < 1e-10 else None


def _raised(
    base: list[Factor], modifier: Modifier, qubits: Sequence[int], values: Values
) -> list[Factor]:
    if modifier.name == "duration":
        raise NoMatrixError("a gate has a duration")
    exponent = angle_of(modifier.argument, values) if modifier.argument else -1.0
    if exponent.is_integer() and abs(exponent) <= _MOST_REPEATS:
        if exponent < 0:
            base = [factor._replace(matrix=factor.matrix.conj().T) for factor in reversed(base)]
        limits.MODIFIED_GATES.check(len(base) * int(abs(exponent)))
        return base * int(abs(exponent))
    if len(base) == 1:
        return [_power_of(base[0], exponent)]
    if len(qubits) > _WIDEST_POWER:
        raise NoMatrixError(f"we find such a power only for gates on up to {_WIDEST_POWER} qubits")
    error = sum(factor.error + _ROUNDING * 2 ** len(qubits) for factor in base)
    return [_power_of(Factor(whole_matrix(base, qubits), tuple(qubits), error=error), exponent)]


def _power_of(factor: Factor, exponent: float) -> Factor:
    """A power magnifies errors, most of all where eigenvalues face each other across the cut."""
    matrix = power(factor.matrix, exponent)
    gap = 1.0 if exponent.is_integer() else math.tau - float(np.ptp(_eigensystem(factor.matrix)[0]))
    growth = (1 + abs(exponent)) * math.tau / max(gap, _ROUNDING)
    defect = float(np.linalg.norm(matrix.conj().T @ matrix - np.eye(len(matrix))))
    error = growth * (factor.error + _ROUNDING * len(matrix)) + defect
    return factor._replace(matrix=matrix, error=error)


def _eigensystem(matrix: Matrix) -> tuple[NDArray[np.float64], Matrix]:
    """The eigenvalues' angles, and the eigenvectors."""
    eigenvalues, vectors = np.linalg.eig(matrix)
    angles = np.angle(eigenvalues)
    angles[angles < _BRANCH_CUT - math.pi] += math.tau
    return angles, vectors


def whole_matrix(product: Sequence[Factor], qubits: Sequence[int]) -> Matrix:
    """The first qubit is the highest bit."""
    size, local = 2 ** len(qubits), {qubit: place for place, qubit in enumerate(qubits)}
    moved = [
        Factor(matrix, tuple(local[t] for t in targets), tuple((local[c], v) for c, v in controls))
        for matrix, targets, controls, _ in product
    ]
    whole = apply(moved, np.eye(size, dtype=complex).reshape([2] * len(qubits) + [size]))
    return whole.reshape(size, size)


@cache
def _random_states(width: int) -> Matrix:
    real, imaginary = np.random.default_rng(0).normal(size=[2] * (width + 2))
    states: Matrix = (real + 1j * imaginary) / np.linalg.norm([real, imaginary])
    return states


@cache
def _library() -> tuple[Program, dict[str, Gate]]:
    texts = [definition.text(name) for name, definition in library.DEFINITIONS.items()]
    program = read_program(f'include "{library.FILES[3]}"; {" ".join(texts)}')
    return program, {gate.name: gate for gate in program.defined}
