import numpy as np
import pytest
from qiskit import QuantumCircuit
from qiskit.circuit.library import CSGate, UnitaryGate
from qiskit.quantum_info import Operator, random_clifford, random_unitary

import syllabary as sy
from syllabary.interop.qiskit import compile_circuit


def as_one_gate(matrix, qubits):
    circuit = QuantumCircuit(max(qubits) + 1)
    circuit.append(UnitaryGate(matrix), qubits)
    return circuit


def random_matrix(width, t_count, seed):
    circuit = QuantumCircuit(width, global_phase=seed)
    for step in range(t_count + 1):
        circuit.compose(random_clifford(width, 1000 * seed + step).to_circuit(), inplace=True)
        if step < t_count:
            circuit.t(step % width)
    return Operator(circuit).data


def compiled_exactly(circuit):
    result = compile_circuit(circuit)
    gap = np.linalg.norm(Operator(result.circuit).data - Operator(circuit).data, 2)
    assert result.error_bound < 1e-12 and gap < 1e-11
    return result


@pytest.mark.parametrize(("t_count", "seed"), [(0, 0), (2, 1), (3, 2), (3, 3), (9, 4), (60, 5)])
def test_an_exact_two_qubit_matrix_costs_no_more_than_its_word(t_count, seed):
    result = compiled_exactly(as_one_gate(random_matrix(2, t_count, seed), [2, 0]))
    assert result.t_count <= t_count


@pytest.mark.parametrize(("t_count", "seed"), [(0, 0), (0, 1), (0, 2), (2, 3)])
def test_three_qubits(t_count, seed):
    result = compiled_exactly(as_one_gate(random_matrix(3, t_count, seed), [1, 2, 0]))
    assert result.t_count <= t_count


def test_the_controlled_s_gate_as_a_matrix():
    assert compiled_exactly(as_one_gate(CSGate().to_matrix(), [0, 1])).t_count == 3


@pytest.mark.parametrize(
    "matrix",
    [
        random_unitary(4, seed=1).data,
        np.diag([1, 1, 1, np.exp(1j * np.pi / 4)]),
        random_matrix(2, 3, 1) @ np.diag(np.exp([0, 0, 0, 1e-11j])),
    ],
)
def test_where_no_word_is_found_it_says_only_that(matrix):
    with pytest.raises(sy.InputError, match=r"no exact Clifford\+T circuit was found"):
        compile_circuit(as_one_gate(matrix, [0, 1]))
