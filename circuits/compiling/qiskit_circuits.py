"""Compiling a Qiskit circuit into one with the same bits, registers and variables."""

from __future__ import annotations

from functools import cache
from typing import Any

from ... import limits
from ...automata.explore import Budget
from ...extras import needs_extra
from ..qiskit_gates import STANDARD_GATES
from ..stages import Meter, tracked
from .angles import HALF_TURN, nearest_float
from .building import Builder
from .circuit import collector_paused
from .compiler import Compiler, Result
from .expanding import Place, expand_circuit, size_of
from .output import Gate, Output
from .searches import Searches

with needs_extra("qiskit"):
    from qiskit.circuit import CircuitInstruction


def compile_qiskit(compiler: Compiler, circuit: Any, searches: Searches) -> tuple[Any, Result]:
    meter = Meter("writing out", size_of(circuit))
    builder = Builder(range(circuit.num_qubits), Budget(limits.COMPILED_STEPS, meter.advance))
    with collector_paused():
        expand_circuit(builder, circuit, builder.qubits, Place(circuit))
    result = compiler.compile(builder.circuit, searches)
    return _write(circuit, result.output), result


def _write(original: Any, output: Output) -> Any:
    circuit, qubits = original.copy_empty_like(), list(original.qubits)
    circuit.global_phase = nearest_float(output.phase % (2 * HALF_TURN))

    @cache
    def instruction(gate: Gate) -> Any:
        return CircuitInstruction(STANDARD_GATES[gate.name], [qubits[one] for one in gate.qubits])

    for step in tracked("writing", output.steps):
        if isinstance(step, Gate):
            circuit._append(instruction(step))
            continue
        operation, bits = step.fence.statement
        if step.bodies:
            pairs = zip(operation.blocks, step.bodies, strict=True)
            operation = operation.replace_blocks([_write(*pair) for pair in pairs])
        circuit.append(operation, step.fence.qubits, bits)
    return circuit
