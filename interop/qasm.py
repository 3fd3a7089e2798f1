"""Normalising the single-qubit runs of an OpenQASM 2 or 3 program, through Qiskit."""

from __future__ import annotations

import math
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from .. import files
from ..errors import InputError, quoted
from ..forms.catalogue import FormLike
from ..forms.synthesis.floats import relative_phase
from .extras import needs_extra
from .qasm_dialects import dump, load, version_of
from .qiskit import NormalFormPass
from .qiskit_gates import STANDARD_GATES, read_operation

with needs_extra("qiskit"):
    from qiskit import QiskitError
    from qiskit.circuit import ControlFlowOp, Gate
    from qiskit.quantum_info import Operator

__all__ = ["Optimized", "Tally", "optimize"]

_WIDEST_COMPARED_GATE = 6
_NO_PHASE = 1e-11


class Tally(NamedTuple):
    """A rotation by an odd multiple of π/4 counts as a T.

    A loop's or a branch's body counts once.
    """

    t_count: int
    gate_count: int


@dataclass(frozen=True)
class Optimized:
    """The input is e^(i·lost_phase) times the output. Only OpenQASM 2 loses a phase."""

    qasm: str
    version: int
    before: Tally
    after: Tally
    lost_phase: float


def optimize(
    program: str,
    form: FormLike,
    *,
    only_if_cheaper: bool = False,
    version: int | None = None,
    folder: files.PathLike = ".",
) -> Optimized:
    """The program with each single-qubit Clifford+T run in a form.

    It is written in its own `version` unless one is given. `folder` holds its `include` files.
    """
    if not isinstance(program, str):
        raise InputError("the program must be text. For a QuantumCircuit use NormalFormPass.")
    normalize, own = NormalFormPass(form, only_if_cheaper=only_if_cheaper), version_of(program)
    version = version or own
    if unknown := {own, version} - {2, 3}:
        raise InputError(f"there is no OpenQASM {unknown.pop()}. Use 2 or 3.")
    circuit = load(program, own, Path(folder))
    _adopt_standard_gates(circuit)
    if getattr(circuit.global_phase, "parameters", None):
        raise InputError("Qiskit cannot write a global phase that depends on an input. Remove it.")
    result = normalize(circuit)
    text = dump(result, version)
    drift = _phase_lost_in_writing(result, load(text, version, Path(folder)))
    phase = math.remainder(float(result.global_phase) + drift, math.tau)
    if abs(phase) < _NO_PHASE:
        phase = 0.0
    if version == 3 and phase:
        text, phase = f"{text}gphase({phase!r});\n", 0.0
    return Optimized(text, version, _tally(circuit), _tally(result), phase)


def _adopt_standard_gates(circuit: Any) -> None:
    """Qiskit exports gates such as sxdg with a definition, and does not know them when they
    return.
    """
    for place, instruction in enumerate(circuit.data):
        own, standard = instruction.operation, STANDARD_GATES.get(instruction.name)
        if instruction.is_standard_gate() or not isinstance(standard, Gate):
            continue
        if own.num_qubits == standard.num_qubits == 1 and len(own.params) == len(standard.params):
            ours, theirs = _matrix(own), _matrix(adopted := standard.base_class(*own.params))
            if ours is not None and (phase := _phase_between(ours, theirs)) is not None:
                circuit.data[place] = instruction.replace(operation=adopted)
                circuit.global_phase += phase


def _phase_lost_in_writing(meant: Any, written: Any) -> float:
    """Qiskit's writers drop the phase inside a gate's definition.

    Under a control, that is an error.
    """
    if len(meant.data) != len(written.data):
        raise InputError("Qiskit's writer changes this program. Use NormalFormPass on the circuit.")
    total = 0.0
    for before, after in zip(meant.data, written.data, strict=True):
        if isinstance(before.operation, ControlFlowOp):
            for blocks in zip(before.operation.blocks, after.operation.blocks, strict=False):
                _phase_lost_in_writing(*blocks)
        elif before.name != after.name or not (
            before.is_standard_gate() and after.is_standard_gate()
        ):
            first, second = _matrix(before.operation), _matrix(after.operation)
            phase = 0.0 if first is None or second is None else _phase_between(first, second)
            if phase is None:
                raise InputError(
                    f"Qiskit's writer changes the gate {quoted(before.name)}. "
                    "Use NormalFormPass on the circuit."
                )
            total += phase
    return total


def _matrix(operation: Any) -> Any:
    """None for what has no matrix, or a large one."""
    if isinstance(operation, Gate) and operation.num_qubits <= _WIDEST_COMPARED_GATE:
        with suppress(QiskitError, TypeError):
            return Operator(operation).data
    return None


def _phase_between(first: Any, second: Any) -> float | None:
    phase = relative_phase(first, second)
    return phase if np.allclose(first, np.exp(1j * phase) * second, rtol=0, atol=1e-10) else None


def _tally(circuit: Any) -> Tally:
    parts = [Tally(0, 0)]
    for operation in (instruction.operation for instruction in circuit.data):
        if isinstance(operation, ControlFlowOp):
            parts += map(_tally, operation.blocks)
        elif isinstance(operation, Gate):
            spelling = read_operation(operation)
            parts.append(Tally(sum(n[0] == "T" for n in spelling.names) if spelling else 0, 1))
    return Tally(*map(sum, zip(*parts, strict=True)))
