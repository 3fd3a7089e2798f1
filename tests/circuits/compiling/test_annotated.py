"""Annotated operations mean what Qiskit's `Operator` makes of them, and stay exact if they are."""

import numpy as np
import pytest
from qiskit import QuantumCircuit
from qiskit.circuit import AnnotatedOperation, ControlModifier, Gate, InverseModifier, PowerModifier
from qiskit.circuit import library as gates
from qiskit.quantum_info import Operator, random_clifford

from syllabary.interop.qiskit import compile_circuit

CLIFFORD, CYCLE = random_clifford(2, seed=1), gates.PermutationGate([1, 2, 0])
INVERSE, CONTROL = InverseModifier(), ControlModifier(1)
ROOT = PowerModifier(0.5)


def own(name):
    body = QuantumCircuit(1, global_phase=np.pi / 4)
    body.h(0), body.barrier(), body.t(0)
    if name is None:
        return body.to_instruction()
    gate = Gate(name, 1, [])
    gate.definition = body
    return gate


def compiled(base, modifiers, **options):
    operation = AnnotatedOperation(base, modifiers)
    circuit = QuantumCircuit(operation.num_qubits)
    circuit.append(operation, circuit.qubits)
    return circuit, compile_circuit(circuit, **options)


@pytest.mark.parametrize(
    ("base", "modifiers", "epsilon", "most"),
    [
        (gates.PermutationGate([1, 0]), [CONTROL], None, 7),
        (CYCLE, [PowerModifier(2)], None, 0),
        (CYCLE, [PowerModifier(-2), INVERSE], None, 0),
        (CLIFFORD, [INVERSE], None, 0),
        (CLIFFORD, [PowerModifier(3)], None, 0),
        (CLIFFORD, [CONTROL], 1e-3, 200),
        (CLIFFORD, [PowerModifier(101)], 1e-3, 400),
        (gates.QFTGate(3), [INVERSE], 1e-3, 200),
        (gates.QFTGate(2), [PowerModifier(-3)], None, 9),
        (gates.RZGate(0.3), [INVERSE, ControlModifier(2, 1)], 1e-3, 200),
        (gates.PhaseGate(4.0), [ROOT], 1e-3, 40),
        (gates.RZZGate(9), [ROOT], 1e-3, 40),
        (gates.PhaseGate(2.0), [PowerModifier(2), ROOT, CONTROL], 1e-2, 90),
        (gates.SGate(), [ROOT], None, 1),
        *(
            (own(name), modifiers, epsilon, 80)
            for name in (None, "store", "measure")
            for modifiers, epsilon in [([CONTROL], 0.1), ([PowerModifier(2)], None), ([ROOT], 0.1)]
        ),
    ],
)
def test_the_operator_is_kept_with_its_phase(base, modifiers, epsilon, most):
    circuit, result = compiled(base, modifiers, epsilon=epsilon)
    gap = np.linalg.norm(Operator(circuit).data - Operator(result.circuit).data, 2)
    assert gap <= result.error_bound + 1e-12 and result.t_count <= most


def test_wide_gates_need_no_matrix():
    assert compiled(gates.ModularAdderGate(5), [INVERSE])[1].error_bound == 0
    for base, modifier in (gates.QFTGate(9), INVERSE), (gates.RZGate(0.3), ControlModifier(8)):
        assert compiled(base, [modifier], epsilon=1e-2)[1].error_bound <= 1e-2
