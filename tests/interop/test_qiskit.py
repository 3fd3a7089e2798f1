"""Qiskit. Operators are compared with their phase."""

import math
import random

import numpy as np
import pytest
from qiskit import QuantumCircuit
from qiskit.circuit import Gate, Parameter
from qiskit.circuit.library import GlobalPhaseGate, HGate, RZGate, SGate, SXGate, TGate, XGate
from qiskit.quantum_info import Operator
from qiskit.transpiler import PassManager, Target
from reference import UNIQUE_QUBIT_FORMS, floats

import syllabary as sy
from syllabary.forms.library import gates_for
from syllabary.interop.qiskit import NormalFormPass, from_circuit, to_circuit

ANGLES = {"rz": 1, "rx": 1, "ry": 1, "p": 1, "r": 2, "u": 3}
PLAIN = ["h", "s", "sdg", "t", "tdg", "x", "y", "z", "sx", "sxdg", "id"]


def random_circuit(seed, qubits, length=60):
    generator = random.Random(seed)
    circuit = QuantumCircuit(qubits, global_phase=generator.random() * (qubits > 1))
    for name in generator.choices([*PLAIN, *ANGLES, "other"], k=length):
        qubit = generator.randrange(qubits)
        if name != "other":
            angles = [generator.randint(-17, 17) * math.pi / 4 for _ in range(ANGLES.get(name, 0))]
            getattr(circuit, name)(*angles, qubit)
        elif qubits > 1:
            circuit.cx(qubit, (qubit + 1) % qubits)
            circuit.rz(0.3, qubit)
    return circuit


def names(circuit):
    return [instruction.name for instruction in circuit.data]


@pytest.mark.parametrize("letter", gates_for(2).alphabet.names)
def test_each_letter_as_a_circuit(letter):
    assert np.allclose(Operator(to_circuit(f"H {letter} T")).data, floats(f"H {letter} T"))


@pytest.mark.parametrize("name", UNIQUE_QUBIT_FORMS)
def test_words_go_there_and_back(name):
    for word in sy.form(name).samples(9, 5, seed=1):
        assert from_circuit(to_circuit(word)).equals(word)
        assert name != "ma" or from_circuit(to_circuit(word)) == word


@pytest.mark.parametrize("seed", range(10))
def test_circuits_as_words(seed):
    circuit = random_circuit(seed, 1)
    circuit.unitary(floats("HTSHT"), 0)
    ratio = Operator(circuit).data @ floats(from_circuit(circuit, up_to_phase=True)).conj().T
    assert np.allclose(ratio, ratio[0, 0] * np.eye(2))
    if not np.isclose(ratio[0, 0] ** 8, 1):
        with pytest.raises(sy.NotCliffordTError, match="up_to_phase"):
            from_circuit(circuit)
        circuit.global_phase += math.pi / 8
    assert np.allclose(Operator(circuit).data, floats(from_circuit(circuit)))


def test_circuits_that_are_no_word():
    measured, rotated = QuantumCircuit(1, 1), QuantumCircuit(1)
    measured.measure(0, 0)
    rotated.rz(0.3, 0)
    for circuit, message in [
        (QuantumCircuit(2), "2 qubits"),
        (measured, "'measure'"),
        (rotated, "'rz'"),
    ]:
        with pytest.raises(sy.SyllabaryError, match=message):
            from_circuit(circuit)
    with pytest.raises(sy.InputError, match="only qubits"):
        NormalFormPass("qutrit")


@pytest.mark.parametrize("only_if_cheaper", [False, True])
@pytest.mark.parametrize("name", [*UNIQUE_QUBIT_FORMS, "bs-two-sided"])
def test_the_pass_keeps_the_operator(name, only_if_cheaper):
    for seed in range(4):
        circuit = random_circuit(seed, 3, 150)
        result = PassManager([NormalFormPass(name, only_if_cheaper=only_if_cheaper)]).run(circuit)
        assert np.allclose(Operator(result).data, Operator(circuit).data)
        assert only_if_cheaper or not {"sx", "rx", "u", "id"} & set(names(result))


def test_equal_runs_come_out_identical():
    first, second = QuantumCircuit(1), QuantumCircuit(1)
    first.rx(math.pi / 4, 0)
    first.tdg(0)
    for name in ("h", "s", "tdg", "h", "x", "t", "x"):
        getattr(second, name)(0)
    assert names(NormalFormPass("ma")(first)) == names(NormalFormPass("ma")(second))


def test_all_else_stays():
    circuit, theta = QuantumCircuit(2, 1), Parameter("theta")
    circuit.global_phase = theta
    for interrupt in (
        lambda: circuit.rz(theta, 0),
        circuit.barrier,
        lambda: circuit.measure(0, 0),
        lambda: circuit.append(Gate("t", 1, []), [0]),
        lambda: circuit.rz(math.pi / 4 + 1e-9, 0),
    ):
        circuit.t(0)
        interrupt()
    circuit.t(0)
    with circuit.if_test((0, 1)):
        circuit.t(0)
        circuit.t(0)
    circuit.t(0)
    assert NormalFormPass("ma")(circuit) == circuit


def test_only_if_cheaper():
    circuit = QuantumCircuit(2)
    circuit.tdg(0)
    circuit.t([1, 1])
    assert sorted(names(NormalFormPass("ma", only_if_cheaper=True)(circuit))) == ["s", "tdg"]


@pytest.mark.parametrize("name", ["barrier", "global_phase", "t", "rz"])
def test_a_users_gate_is_read_by_its_definition_whatever_its_name(name):
    gate, circuit = Gate(name, 1, [math.pi] * (name in ("rz", "global_phase"))), QuantumCircuit(1)
    gate.definition = to_circuit("HT")
    circuit.append(gate, [0])
    circuit.barrier()
    circuit.append(GlobalPhaseGate(math.pi / 4), [])
    assert from_circuit(circuit).equals("HTW")
    circuit.append(Gate(name, 1, gate.params), [0])
    with pytest.raises(sy.NotCliffordTError, match="no matrix"):
        from_circuit(circuit)


def test_the_pass_writes_only_what_the_target_has_on_each_qubit():
    target = Target(num_qubits=3)
    for gate, qubits in [
        (HGate(), [0]),
        (SGate(), [0, 1]),
        (TGate(), [0, 1]),
        (SXGate(), [1, 2]),
        (RZGate(Parameter("a")), [2]),
    ]:
        target.add_instruction(gate, {(qubit,): None for qubit in qubits})
    target.add_instruction(XGate(), {(0,): None, (1,): None}, name="z")
    circuit = QuantumCircuit(3)
    for qubit in range(3):
        circuit.compose(random_circuit(qubit, 1), [qubit], inplace=True)
    result = NormalFormPass("ma", target=target)(circuit)

    def on(circuit, qubit):
        return [one.operation for one in circuit.data if one.qubits == (circuit.qubits[qubit],)]

    assert {gate.name for gate in on(result, 0)} == {"h", "s", "t"}
    assert {gate.name for gate in on(result, 1)} == {"sx", "s", "t"}
    assert {gate.name for gate in on(result, 2)} == {"sx", "rz"}
    assert np.allclose(Operator(result).data, Operator(circuit).data)


def test_loops_and_branches_pass_through():
    circuit = QuantumCircuit(2, 1)
    circuit.t([0, 0])
    with circuit.for_loop(range(2)), circuit.if_test((0, 1)):
        circuit.t([1, 1])
    result = NormalFormPass("ma")(circuit)
    assert sorted(names(result)) == ["for_loop", "s"] and circuit.data[-1] in list(result.data)


def test_the_pass_refuses_another_gate_set_whatever_its_names():
    with pytest.raises(sy.InputError, match="has the gate set 'v-basis'"):
        NormalFormPass("v-basis")
