"""An angle is exact only to the digits that it has, and a program says what it lost."""

import cmath
import math
import re

import pytest
from qasm_programs import HEAD_2, HEAD_3
from qiskit import QuantumCircuit, qasm2
from qiskit.quantum_info import Operator

import syllabary as sy
from syllabary.interop import qasm
from syllabary.interop.qiskit import NormalFormPass, compile_circuit, from_circuit

NEAR = [9e-13, -1e-13, 1e-15, 1e-20, math.pi / 2**60, math.pi / 4 + 9e-13, math.pi - 1e-14]
MISPRINTED = [0.785398163398, 0.7853981633979, 0.78539816339746]
ROUNDED = [0.785398163397, -0.7853981633974, 2.35619449019234, 2.356194490192, 0.785398163397447]


def rotated(angle):
    circuit = QuantumCircuit(1)
    circuit.rz(angle, 0)
    return circuit, f"{HEAD_3}qubit q; rz({angle}) q;"


@pytest.mark.parametrize("angle", NEAR + MISPRINTED)
def test_an_angle_whose_digits_miss_a_multiple_is_kept(angle):
    circuit, program = rotated(angle)
    assert qasm.optimize(program).qasm == program
    assert [step.params for step in NormalFormPass()(circuit).data] == [[angle]]
    for compile_it, given in (qasm.compile, program), (compile_circuit, circuit):
        with pytest.raises(sy.InputError, match="no exact Clifford"):
            compile_it(given)


@pytest.mark.parametrize("angle", ROUNDED)
def test_a_multiple_to_all_its_digits_is_one(angle):
    circuit, program = rotated(angle)
    assert qasm.optimize(program).after.t_count == 1 and "rz" not in qasm.optimize(program).qasm
    assert "rz" not in NormalFormPass()(circuit).count_ops()
    distance = abs(math.remainder(angle, math.pi / 4)) / 2
    for result in qasm.compile(program), compile_circuit(circuit):
        assert result.t_count == 1 and distance <= result.error_bound < 1e-12


@pytest.mark.parametrize("call", ["u3(pi/2, -4.4e-16, pi) q[0]", "cp(3.141592653589) q[0], q[1]"])
def test_the_rounding_of_a_whole_gate_needs_no_epsilon(call):
    assert qasm.compile(f"{HEAD_3}qubit[2] q; {call};").t_count == 0


def test_a_small_global_phase_is_not_dropped():
    with pytest.raises(sy.NotCliffordTError, match="global phase"):
        from_circuit(QuantumCircuit(1, global_phase=9e-13))
    lost = qasm.optimize(f"{HEAD_3}qubit q; gphase(9e-13);", version=2).lost_phase
    assert lost == pytest.approx(9e-13, abs=1e-15)


@pytest.mark.parametrize(
    ("command", "body"),
    [
        ("optimize -", "t q[0]; x q[0]; t q[0]; // no line end"),
        ("optimize -", "rz(-pi/4) q[0];\r\n"),
        ("compile -", "rz(pi/4) q[0];"),
        ("compile - -e 1e-9", "u1(0.3) q[0];"),
    ],
)
def test_openqasm_2_output_gives_its_lost_phase(run, command, body):
    program = f"{HEAD_2}qreg q[1]; {body}"
    out = run(*command.split(), stdin=program).out
    (angle,) = re.findall(r"^// .* a factor exp\((.*)\*i\) is left out", out, re.M)
    meant, written = (Operator(qasm2.loads(text)).data for text in (program, out))
    assert abs(cmath.exp(1j * eval(angle, {"pi": math.pi})) * written - meant).max() < 1e-9


def test_a_program_says_what_else_differs():
    branch = "creg c[1]; qreg q[1]; if (c == 1) rz(pi/2) q[0];"
    assert "// a phase inside a branch" in qasm.compile(HEAD_2 + branch).qasm
    branch = "bit[1] c; qubit q; if (c == 1) { x q; gphase(1); }"
    assert "// a phase inside a branch" in qasm.optimize(HEAD_3 + branch, version=2).qasm
    result = qasm.compile(f"{HEAD_3}qubit q; U(1, 2, 3) q;", epsilon=1e-3)
    bound = float(re.search(r"// error at most (\S+)", result.qasm)[1])
    assert result.error_bound <= bound <= 1e-3 and f"// {result.notes[0]}" in result.qasm
    assert "//" not in qasm.compile(f"{HEAD_2}qreg q[1]; t q[0];").qasm


@pytest.mark.parametrize("command", ["optimize", "compile"])
def test_brakets_dialect_is_named(run, root, command):
    found = run(command, root / "tests/data/qasm/braket.qasm")
    assert found.status == 2 and "'cnot', 'si', 'ti' is in Amazon Braket's dialect" in found.err
    own = "OPENQASM 3; gate v a { U(1, 0, 0) a; } qubit q; v q; h q;"
    assert 'Include "stdgates.inc" first' in run(command, "-", stdin=own).err
