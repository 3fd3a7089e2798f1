"""Phases, angles and layouts that a trip through Qiskit or OpenQASM could lose."""

import math

import numpy as np
import pytest
from qiskit import QuantumCircuit, qasm2, qasm3, transpile
from qiskit.quantum_info import Operator
from qiskit.transpiler import Layout

import syllabary as sy
from syllabary.interop.qasm import optimize
from syllabary.interop.qiskit import CompilePass, NormalFormPass, from_circuit, to_circuit

MA = sy.form("ma")
QASM_3 = 'OPENQASM 3.0; include "stdgates.inc"; qubit[2] q; '


@pytest.mark.parametrize(
    "body",
    [
        "gate g a { gphase(pi/4); h a; } g q[0];",
        "pow(0.5) @ h q[0];",
        "gate g a { gphase(pi/4); h a; } ctrl @ g q[0], q[1];",
        "rz(0.7853981634) q[0]; rz(1e-10) q[1];",
    ],
)
def test_openqasm_keeps_every_phase_and_angle(body):
    before, after = (
        Operator(qasm3.loads(text)).data
        for text in (QASM_3 + body, optimize(QASM_3 + body, "ma").qasm)
    )
    assert abs(before - after).max() < 1e-13


@pytest.mark.parametrize("dialect", [qasm2, qasm3])
def test_gates_that_qiskit_exports_with_a_definition_join_a_run(dialect):
    circuit = QuantumCircuit(1)
    circuit.t(0), circuit.sxdg(0), circuit.r(math.pi / 2, 0, 0), circuit.t(0)
    assert optimize(dialect.dumps(circuit), "ma").after == (0, 1)


def test_physical_qubits_and_layouts_stay():
    assert "s $3;" in optimize('include "stdgates.inc"; t $3; t $3; cx $3, $5;', "ma").qasm
    circuit = QuantumCircuit(3)
    circuit.t(0), circuit.cx(0, 2), circuit.h(1)
    placed = transpile(
        circuit,
        coupling_map=[[0, 1], [1, 2]],
        initial_layout=[2, 0, 1],
        optimization_level=0,
        seed_transpiler=1,
    )
    assert np.allclose(
        Operator.from_circuit(NormalFormPass("ma")(placed)).data, Operator(circuit).data
    )


@pytest.mark.parametrize("make_pass", [NormalFormPass, CompilePass])
def test_a_layout_among_the_properties_stays(make_pass):
    circuit, run = QuantumCircuit(2), make_pass()
    circuit.t(0), circuit.cx(0, 1)
    properties = {"layout": Layout(dict(zip(circuit.qubits, [1, 0], strict=True)))}
    assert run(circuit, properties).layout.initial_index_layout() == [1, 0]
    assert properties["layout"][0] == circuit.qubits[1]
    # Neither the pass nor a caller's properties hand one circuit's layout to the next.
    placed, properties = (
        transpile(circuit, initial_layout=[1, 0], coupling_map=[[0, 1], [1, 0]]),
        {},
    )
    assert run(placed).layout == run(placed, properties).layout == placed.layout
    assert run(circuit).layout is run(circuit, properties).layout is None


def test_cirqs_undefined_sxdg():
    assert optimize(QASM_3 + "sxdg q[0]; sx q[0];", "ma").after == (0, 0)


def test_a_long_word_inside_a_gate():
    word, circuit = MA.sample(60, seed=1), QuantumCircuit(1)
    circuit.append(to_circuit(word).to_instruction(), [0])
    assert from_circuit(circuit) == word
