"""Compiling a Qiskit circuit into one with the same bits, registers and variables."""

from __future__ import annotations

from typing import Any

from ... import limits
from ...automata.explore import Budget
from ...progress import Progress
from ..qiskit_gates import STANDARD_GATES
from ..stages import Meter, tracked
from .angles import HALF_TURN, nearest_float
from .building import Builder
from .compiler import Compiler, Gate, Output, Result
from .expanding import Place, expand_circuit, size_of


def compile_qiskit(
    compiler: Compiler, circuit: Any, progress: Progress | None = None
) -> tuple[Any, Result]:
    meter = Meter("writing out", size_of(circuit))
    builder = Builder(range(circuit.num_qubits), Budget(limits.COMPILED_STEPS, meter.advance))
    expand_circuit(builder, circuit, builder.qubits, Place(circuit))
    result = compiler.compile(builder.circuit, progress)
    return _write(circuit, result.output), result


def _write(original: Any, output: Output) -> Any:
    circuit, qubits = original.copy_empty_like(), list(original.qubits)
    circuit.global_phase = nearest_float(output.phase % (2 * HALF_TURN))
    for step in tracked("writing", output.steps):
        if isinstance(step, Gate):
            circuit._append(STANDARD_GATES[step.name], [qubits[one] for one in step.qubits])
            continue
        operation, bits = step.fence.statement
        if step.bodies:
            pairs = zip(operation.blocks, step.bodies, strict=True)
            operation = operation.replace_blocks([_write(*pair) for pair in pairs])
        circuit.append(operation, step.fence.qubits, bits)
    return circuit
