"""The records of the standard gates and all that is read from them, against Qiskit and Cirq."""

import itertools
import math

import cirq
import numpy as np
import pytest
from qiskit.circuit.library import get_standard_gate_name_mapping
from reference import floats
from scipy.linalg import expm

import syllabary as sy
from syllabary.circuits.named_gates import read_gate
from syllabary.circuits.qasm.reading.unitaries import textbook
from syllabary.forms.gates.standard import ANGLE_COUNTS, GATES, LETTERS
from syllabary.interop.cirq import to_circuit

PAULIS = np.array([[[0, 1], [1, 0]], [[0, -1j], [1j, 0]], [[1, 0], [0, -1]]])
ANGLES = (0.3, -1.1, 4.2)


def qiskits(name, angles=()):
    return get_standard_gate_name_mapping()[name].base_class(*angles).to_matrix()


def close(first, second):
    return np.allclose(first, second, rtol=0, atol=1e-14)


@pytest.mark.parametrize("name", GATES)
def test_the_rotations_and_the_phase_make_qiskits_matrix(name):
    # Angles are counted in units of π/400.
    unit, angles = math.pi / 400, (37, -141, 533)[: ANGLE_COUNTS[name]]
    product = np.exp(0.5j * unit * GATES[name].twice_the_phase(angles, 100)) * np.eye(2)
    for axis, angle in GATES[name].rotations_at(angles, 100):
        product = expm(-0.5j * unit * angle * PAULIS[axis]) @ product
    assert close(product, qiskits(name, [unit * angle for angle in angles]))


@pytest.mark.parametrize("name", GATES)
def test_the_letters_make_qiskits_matrix(name):
    for turns in itertools.product((-3, 0, 2, 9), repeat=ANGLE_COUNTS[name]):
        spelling = read_gate(name, turns)
        ours = np.exp(1j * spelling.phase) * floats(" ".join(spelling.names[::-1]))
        assert close(ours, qiskits(name, [k * math.pi / 4 for k in turns]))


@pytest.mark.parametrize("name", sorted(GATES.keys() - {"sx", "sxdg"}))
def test_openqasms_matrix_is_qiskits(name):
    angles = ANGLES[: ANGLE_COUNTS[name]]
    assert close(textbook(name, angles), qiskits(name, angles))


@pytest.mark.parametrize("name", ["rx", "ry", "rz", "p", "u1", "u2", "u3", "u"])
def test_a_target_in_text_is_qiskits_gate(name):
    angles = ANGLES[: ANGLE_COUNTS[name]]
    found = sy.form("ma").approximate(f"{name}({', '.join(map(str, angles))})", 1e-3)
    assert cirq.allclose_up_to_global_phase(found.word.to_numpy(), qiskits(name, angles), atol=3e-3)


@pytest.mark.parametrize("name", LETTERS)
def test_cirqs_gate_for_a_letter_is_qiskits(name):
    (operation,) = to_circuit(LETTERS[name]).all_operations()
    assert isinstance(operation.gate, cirq.EigenGate)
    assert close(cirq.unitary(operation), qiskits(name))
