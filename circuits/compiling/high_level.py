"""Qiskit's high-level synthesis of one gate, with no qubit assumed to be zero.

It is asked only where its circuit is the gate by a formula, on every state. That leaves out Trotter
formulas, whatever it would decompose in floats, and a multiplier whose carries it would drop.
"""

from __future__ import annotations

import warnings
from functools import cache, lru_cache
from typing import Any

from ...extras import needs_extra
from ...forms.gates.standard import ANGLE_COUNTS
from ..qiskit_gates import STANDARD_GATES, is_standard

with needs_extra("qiskit"):
    import qiskit.circuit as qc
    from qiskit import transpiler
    from qiskit.circuit import library
    from qiskit.transpiler.passes import BasisTranslator, HighLevelSynthesis
    from qiskit.transpiler.passes.synthesis.plugin import HighLevelSynthesisPluginManager

CONTROLLED_X = (library.MCXGate, library.C3XGate, library.C4XGate)
_ARITHMETIC = (
    library.FullAdderGate,
    library.HalfAdderGate,
    library.ModularAdderGate,
    library.IntegerComparatorGate,
    library.WeightedSumGate,
)
_BASIS = [*ANGLE_COUNTS, "cx", "cz"]
_OFFERED = (*_ARITHMETIC, library.MultiplierGate, library.MCMTGate, qc.AnnotatedOperation)


def is_offered(operation: Any) -> bool:
    return isinstance(operation, _OFFERED) and _is_faithful(operation)


def synthesize(operation: Any, spare: int) -> Any:
    """A circuit of `cx`, `cz` and gates on one qubit, whose last qubits are borrowed.

    None if Qiskit cannot do it with so many.
    """
    circuit = qc.QuantumCircuit(operation.num_qubits + spare)
    circuit.append(operation, range(operation.num_qubits))
    synthesis = HighLevelSynthesis(
        basis_gates=_BASIS,
        equivalence_library=qc.SessionEquivalenceLibrary,
        qubits_initially_zero=False,
        optimization_metric=transpiler.OptimizationMetric.COUNT_T,
    )
    try:
        with warnings.catch_warnings(action="ignore"):
            return BasisTranslator(qc.SessionEquivalenceLibrary, _BASIS)(synthesis(circuit))
    except transpiler.TranspilerError:
        return None


@lru_cache(maxsize=64)
def controlled_x(controls: int, spare: int) -> Any:
    return synthesize(library.MCXGate(controls), spare)


def _is_faithful(operation: Any) -> bool:
    kind = getattr(operation, "base_class", type(operation))
    if kind is qc.AnnotatedOperation:
        powers = (getattr(modifier, "power", 1) for modifier in operation.modifiers)
        return not any(power % 1 for power in powers) and _is_faithful(operation.base_op)
    if kind is library.MCMTGate:
        return _is_faithful(operation.base_gate)
    if kind is library.MultiplierGate:
        # Each of its adders carries one place further, which is enough only for a result of zero.
        return bool(operation.num_result_qubits <= operation.num_state_qubits + 1)
    if kind is qc.Gate and (definition := operation.definition) is not None:
        # Qiskit goes by names, and anyone may give a gate any name.
        is_plain = operation.name not in _taken_names() and not definition.global_phase
        return is_plain and all(_is_faithful(step.operation) for step in definition.data)
    if kind in (*CONTROLLED_X, *_ARITHMETIC, library.PermutationGate):
        return True
    is_gate = isinstance(operation, qc.Gate)
    return is_gate and is_standard(operation, operation.name) and not operation.params


@cache
def _taken_names() -> set[str]:
    others = {*qc.CONTROL_FLOW_OP_NAMES, "barrier", "store", "unitary"}
    return {*STANDARD_GATES, *others, *HighLevelSynthesisPluginManager().plugins_by_op}
