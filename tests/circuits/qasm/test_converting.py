"""A change of version gives the same operator, or is refused with its reason."""

import math

import numpy as np
import pytest
from qasm_programs import HEAD_2, HEAD_3, random_program
from qasm_reference import evaluate, same
from qiskit import QuantumCircuit, qasm2, qasm3
from qiskit.circuit.random import random_circuit
from qiskit.quantum_info import Operator

import syllabary as sy
from syllabary.circuits.qasm.reading import library
from syllabary.circuits.qasm.translating import converting
from syllabary.interop.qasm import optimize

TWO = HEAD_2 + "qreg q[2]; creg c[2];\n"
THREE = HEAD_3 + "qubit[2] q; bit[2] c;\n"


def by_qiskit(program):
    return Operator(QuantumCircuit.from_qasm_str(program)).reverse_qargs().data


@pytest.mark.parametrize("version", [2, 3])
@pytest.mark.parametrize("seed", range(4))
def test_random_programs(seed, version):
    program = random_program(seed, 5 - version, 10, branching=False)
    result = optimize(program, "bs", version=version)
    assert same(evaluate(program, seed), evaluate(result.qasm, seed), up_to_phase=True)
    assert optimize(result.qasm, "bs", version=version).qasm == result.qasm
    assert "t q[0];" in result.qasm.split("//")[1]
    assert version == 3 or qasm2.loads(result.qasm, strict=True).num_qubits == 3


@pytest.mark.parametrize("name", sorted({*library.DECLARED[2], *library.ASSUMED[2], "U", "CX"}))
def test_each_gate_of_openqasm_2_keeps_qiskits_phase_under_either_reading(name):
    angles, width = library.signature(name)
    given = ", ".join(["2", "0.7", "1.3", "0.4"][:angles])
    program = (
        f"{HEAD_2}qreg q[{width}]; {name}({given}) {', '.join(f'q[{k}]' for k in range(width))};"
    )
    written = optimize(program, "ma", version=3).qasm
    assert same(by_qiskit(program), evaluate(written))
    assert same(by_qiskit(program), Operator(qasm3.loads(written)).reverse_qargs().data)


@pytest.mark.parametrize(
    "body",
    [
        "U(1, 2, 3) q[0]; u3(1, 2, 3) q[1]; u2(1, 2) q; gphase(0.3); sx q; t q[0]; x q[0]; t q[0];",
        "gate g(v) a { gphase(v); U(v, 0, 0) a; } gate f(v) a { g(2*v) a; } f(0.3) q; f(0.5) q[1];",
        "ctrl @ U(pi, 0, pi) q[0], q[1]; ctrl @ pow(0.5) @ x q[0], q[1]; ctrl @ y q[1], q[0];",
        "ctrl(4) @ x q[0], q[1], q[2], q[3], q[4]; negctrl(3) @ ry(0.3) q[4], q[1], q[2], q[0];",
        "pow(0.5) @ swap q[0], q[1]; pow(1.5) @ cswap q[2], q[0], q[1]; pow(101) @ rz(0.1) q[0];",
        "const int n = 2; gate g(v) a { rz(v+4/2) a; } gate f(v) a { rx(v/n) a; } g(1) q; f(1) q;",
        "gate g a, b { inv @ s a; ctrl @ rx(1e-7) a, b; } g q[0], q[1]; rz(1e-9) q[0];",
    ],
)
def test_the_phase_that_openqasm_2_loses(body):
    result = optimize(program := f"{HEAD_3}qubit[5] q; {body}", "ma", version=2)
    assert same(evaluate(program), np.exp(1j * result.lost_phase) * by_qiskit(result.qasm))
    assert qasm2.loads(result.qasm, strict=True).num_qubits == 5


@pytest.mark.parametrize("seed", range(3))
def test_what_qiskit_exports(seed):
    circuit = random_circuit(4, 5, seed=seed)
    written = optimize(program := qasm2.dumps(circuit), "ma", version=3).qasm
    assert same(by_qiskit(program), evaluate(written), up_to_phase=True)
    written = optimize(program := qasm3.dumps(circuit), "ma", version=2).qasm
    assert same(evaluate(program), by_qiskit(written), up_to_phase=True)


def test_qiskit_reads_a_definition_rightly_whatever_its_parameters_are_called():
    program = TWO + "gate g(v, b) a { rx(v) a; rz(b) a; } g(1, 2) q[0];"
    written = qasm3.loads(optimize(program, "ma", version=3).qasm)
    assert same(by_qiskit(program), Operator(written).reverse_qargs().data)


def test_a_gate_on_many_qubits_is_compared_by_its_parts():
    names, qubits = (", ".join(map(pattern.format, range(40))) for pattern in ("a{}", "q[{}]"))
    program = f"{HEAD_3}gate g {names} {{ gphase(pi); x a3; }} qubit[40] q; g {qubits};"
    assert abs(optimize(program, "ma", version=2).lost_phase) == pytest.approx(math.pi)


@pytest.mark.parametrize(
    ("program", "expected"),
    [
        (HEAD_3 + "bit q; cx $0, $2; q = measure $2;", "qreg q_[3];\ncreg q[1];\ncx q_[0], q_[2];"),
        (THREE + "bit[2] m = measure q;", "creg m[2];\nmeasure q -> m;"),
        (THREE + "input float unused; bit b; if (b == true) h q; /* a\nb */", "h q; // a\n//b"),
        (THREE + 'if ("10" == c) reset q[0];', "if (c == 2) reset q[0];"),
        (THREE + "let a = c[0:1]; if (a == 0b1) rz(0x2) q; else { }", "if (c == 1) rz(2.0) q;"),
        (THREE + "\n@bind a\nh q;", "// @bind a\nh q;"),
        (TWO + "gate g(v) a { rz(sqrt(v-50)) a; } g(60) q;", "rz(sqrt(v-50.0))"),
        (THREE + "delay[20dt] q[0];", "delay(20) q[0];"),
        (TWO + "opaque delay(t) a; delay(20) q[0];", "delay[20dt] q[0];"),
        (TWO + "gphase(0.5) ; opaque unused a;", "gphase(0.5);"),
        (TWO + "gate p(bit) a { rz(+bit^2/3) a; }", "p_own(bit_own) a { rz(bit_own**2.0/3.0) a; }"),
    ],
)
def test_spellings(program, expected):
    assert expected in optimize(program, "ma", version=2 + program.startswith(HEAD_2)).qasm


def test_includes_are_written_out(root):
    folder = root / "tests/data/qasm/nested"
    result = optimize((folder / "main.qasm").read_text(), "ma", version=3, folder=folder)
    assert same(evaluate(result.qasm), np.eye(2))


@pytest.mark.parametrize(
    "body",
    [
        "rz(1/2*pi) q[0];",
        "pow(1/2) @ x q[0];",
        "const int n = 2; rz(1/n*pi) q[0];",
        "gate g(v) a { rz(1/2*v) a; } g(1) q[0];",
        "gate g a { pow(1/2) @ x a; } g q[0];",
    ],
)
def test_no_gate_vanishes_because_integers_divide(body):
    with pytest.raises(sy.InputError, match=r"^line 4.*divides integers.*Write 1\.0/2"):
        optimize(THREE + body, "ma", version=2)
    advised = THREE + body.replace("1/", "1.0/")
    written = optimize(advised, "ma", version=2).qasm
    assert same(evaluate(advised), evaluate(written), up_to_phase=True)


def test_names_that_the_other_version_takes_or_that_it_is_given():
    program = TWO + "gate g(tau, a) p0_tau_own { rz(tau) p0_tau_own; } g(1, 2) q[0];"
    result = optimize(program, "ma", version=3)
    assert same(evaluate(program), evaluate(result.qasm), up_to_phase=True)
    assert len(result.notes) == 1 and "own gates (g)" in result.notes[0]


def test_an_annotation_in_a_body_is_kept_as_a_comment():
    program = THREE + "if (c == 1) {\n@slow down\nx q[0];\n}"
    assert "\n// @slow down\nif (c == 1) x q[0];" in optimize(program, "ma", version=2).qasm


def test_a_phase_in_a_branch_is_not_called_global():
    result = optimize(THREE + "if (c == 1) { gphase(1); x q[0]; }", "ma", version=2)
    assert not result.lost_phase and "inside a branch" in result.notes[0]


@pytest.mark.parametrize(
    ("program", "reason"),
    [
        (THREE + "input float a; rz(2*a) q[0];", "depends on 'a'"),
        (THREE + "input float a; gate g(v) b { gphase(v); } g(a) q[0];", "'a' is no constant"),
        (THREE + "const float[16] a = 1; rz(2*a) q[0];", "whose exact value is not known"),
        (THREE + "rz(-1/2) q[0];", "divides integers"),
        (THREE + "for int i in [0:1] h q[i];", "no loops"),
        (THREE + "if (c) h q[0];", "whole register"),
        (THREE + "let a = c[1:-1:0]; if (a == 1) h q[0];", "whole register"),
        (TWO + "gate g(v) a { rz(sqrt(v-50)) a; }", "no finite value"),
        (THREE + "if (c[1]) h q[0];", "whole register"),
        (THREE + "if (c == 1) h q[0]; else x q[0];", "no 'else'"),
        (THREE + "if (c == 1) { c[0] = measure q[0]; x q[0]; }", "changes its own test"),
        (THREE + "measure q;", "without bits"),
        (THREE + "def f() { }", "no subroutines"),
        (THREE + "delay[2ns] q[0];", "units of dt"),
        (THREE + "ecr $0, $1;", "'ecr' is opaque"),
        (TWO + "opaque o a; o q[0];", "'o' is opaque"),
        (TWO + "gate g(v) a { rz(1/v) a; } g(0) q[0];", "could not be compared"),
    ],
)
def test_a_refusal_gives_the_line_and_the_reason(program, reason):
    with pytest.raises(sy.InputError, match=f"^line [34], .*cannot write this as .*{reason}"):
        optimize(program, "ma", version=2 + program.startswith(HEAD_2))


@pytest.mark.parametrize(
    ("right", "wrong"),
    [
        ("2.0*v", "4.0*v"),
        ("3.0*w", "w"),
        ("(0.25)", "(0.26)"),
        ("cx q[0], q[1]", "cx q[1], q[0]"),
        ("h q;", "h q[0];"),
        ("c == 1", "c == 2"),
        ("c[0] =", "c[1] ="),
        ("reset", "barrier"),
        ("u(0.1, 0.2, 0.3) q", "u3(0.1, 0.2, 0.3) q"),
        ("reset q[1];", "reset q[1]; x q[0];"),
        ("reset q[1];", "reset r;"),
    ],
)
def test_a_wrong_translation_is_caught(monkeypatch, right, wrong):
    program = TWO + (
        "gate g(v) a { rz(2*v) a; } gate unused(w) a { rz(3*w) a; } g(0.25) q[0]; cx q[0], q[1];"
        "h q; u3(0.1, 0.2, 0.3) q[0]; measure q[0] -> c[0]; if (c == 1) x q[1]; reset q[1];"
    )
    assert right in optimize(program, "ma", version=3).qasm
    write = converting._Writer.text
    monkeypatch.setattr(converting._Writer, "text", lambda self: write(self).replace(right, wrong))
    with pytest.raises(sy.InputError, match="the translation"):
        optimize(program, "ma", version=3)
