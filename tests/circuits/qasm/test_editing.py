"""Editing in place: the meaning stays, phase included, and so does every byte outside the runs."""

import math
import os
import re
import subprocess
import sys

import cirq
import numpy as np
import pytest
from qasm_programs import HEAD_2, HEAD_3, random_program
from qasm_reference import FIXED, H, X, controlled, evaluate, same
from qiskit import QuantumCircuit, qasm2, qasm3
from qiskit.circuit.random import random_circuit
from qiskit.quantum_info import Operator

import syllabary as sy
from syllabary.interop.qasm import optimize

TWO = HEAD_2 + "qreg q[2];\ncreg c[2];\n"
THREE = HEAD_3 + "qubit[2] q;\nbit[2] c;\n"
FORMS = ["ma", "bs", "txyz", "bs-two-sided"]


@pytest.fixture
def cases(root):
    return root / "tests/data/qasm"


def edited(body, head=THREE, form="ma", **options):
    text = optimize(head + body, form, **options).qasm
    assert text.startswith(head)
    return text.removeprefix(head)


@pytest.mark.parametrize("version", [2, 3])
@pytest.mark.parametrize("seed", range(8))
def test_random_programs_keep_their_meaning_and_settle_at_once(seed, version):
    program, options = random_program(seed, version, 21), {"only_if_cheaper": seed % 3 == 2}
    result = optimize(program, FORMS[seed % 4], **options)
    assert result.qasm != program and result.after.t_count <= result.before.t_count
    for outcomes in range(2):
        assert same(evaluate(program, outcomes), evaluate(result.qasm, outcomes), version == 2)
    again = optimize(result.qasm, FORMS[seed % 4], **options)
    assert (again.qasm, again.before, again.lost_phase) == (result.qasm, result.after, 0)
    comments = re.compile(r"//.*|/\*[^*]*\*/|^(?:gate|def) .*\}", re.MULTILINE)
    kept = comments.findall(result.qasm)
    assert not result.lost_phase or "global phase" in kept.pop()
    assert kept == comments.findall(program)


@pytest.mark.parametrize(
    "between",
    [
        "let a = q[0:1]; h a[0];",
        "h q;",
        "int i = 0; h q[i];",
        "const int i = 1; for int i in [0:0] h q[i];",
        "h q[-2];",
        "h q[{0}];",
        "def f() { h $0; } f();",
        "def f() -> int { h $0; return 1; } rz(f()) q[1];",
        "def f(qubit a) { h a; } f q[0];",
        "h $0;",
        "gate g a { h q[0]; } gate f a { g a; } f q[1];",
        "gate g a { h $0; } g q[1];",
        "const int i = 1; const int i = 0; h q[i];",
        "if (c[0]) h q[0];",
        "if (c[0]) h q[1]; else h q[0];",
        "if (c[0]) end;",
        "if (c[0]) { mystery elsewhere; }",
        "bit b = measure q[0];",
        "c[0] = measure q[0];",
        "barrier;",
        "delay[2ns];",
        "delay[2ns] q[0];",
        "box { h q[1]; }",
        "cal { play(t q[0]; { }) }",
        "\npragma anything\n",
        "\n@keep\nt q[0];",
        "inv @ t q[0];",
        "t[20ns] q[0];",
        "gphase(1) q[0];",
        "rz(1/2*pi) q[0];",
        "rz(pi^2) q[0];",
        "const float[32] a = pi/4; rz(a) q[0];",
        "const int[2] a = 4; rz(a*pi) q[0];",
        "const uint[2] a = 3; rz((a+a)*pi/4) q[0];",
        "const uint a = 1; const uint b = 2; rz((a-b)*pi) q[0];",
        "float a = pi; rz(a) q[0];",
        "rz(1e20*pi) q[0];",
    ],
)
def test_what_might_touch_a_qubit_ends_its_run(between):
    body = f"t q[0]; {between} t q[0];"
    assert edited(body) == body


@pytest.mark.parametrize(
    "between",
    [
        "cx q[1], r;",
        "c[0] = measure q[1];",
        "if (c[0]) { h q[1]; } else h r;",
        "for int i in [0:3] h q[1];",
        "gate g q { t q; t q; }",
        "def f(qubit[2] q) { t q[0]; t q[0]; }",
        "int[8] i = 3; qubit[2] more;",
        "gphase(0.1);",
        "delay[2ns] q[1];",
    ],
)
def test_what_cannot_touch_a_qubit_does_not(between):
    assert edited(f"qubit r; t q[0]; {between} t q[0];") == f"qubit r; s q[0]; {between}"


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ("  t q[0];\r\n  x q[0];\r\n  t q[0];\r\n", "  x q[0];\r\n  gphase(pi/4);\r\n"),
        ("h q[0]; // one\nh q[0]; // two\n", "// one\n// two\n"),
        ("t /* a */ q[0];\nt // b\n q[0];\n", "s q[0];\n/* a */\n// b\n\n"),
        ("h q[0]; h q[0];\ncx q[0] ,q[1] ;", "cx q[0] ,q[1] ;"),
        ("t  q[ 0 ] ;\n\n\nh\tq[0];", "t  q[ 0 ] ;\n\n\nh\tq[0];"),
        ("t q[1]; t q[-1]; rz(pi) q[0];", "s q[1]; s q[0]; s q[0]; gphase(-pi/2);"),
    ],
)
def test_layout(body, expected):
    assert edited(body) == expected


@pytest.mark.parametrize(
    "name",
    [
        "symbolic_argument",
        "wide_gate_phase",
        "loop_phase",
        "input_phase",
        "greek",
        "param_gate",
        "bit_equals_one",
        "const_width",
        "loop_index",
        "ctrl_pow",
        "qasm2_gphase",
        "ten_digits",
        "toffoli",
        "t_in_gate",
        "nested/main",
    ],
)
def test_programs_with_nothing_to_rewrite_are_copied(run, cases, name):
    path = cases / f"{name}.qasm"
    assert run("optimize", path)[:2] == (0, path.read_text(encoding="utf-8"))


def test_u_has_the_phase_of_the_specification(cases):
    result = optimize((cases / "builtin_u.qasm").read_text(), "ma")
    expected = controlled(1j * X) @ np.kron(np.exp(1j * math.pi / 4) * H, np.eye(2))
    assert "h q[0];\ngphase(pi/4);\nctrl @ U" in result.qasm and same(
        evaluate(result.qasm), expected
    )


@pytest.mark.parametrize(
    ("name", "said"),
    [
        ("toffoli", "1 Toffoli gate (ccx)"),
        ("t_in_gate", "2 T gates inside calls (g)"),
        ("ten_digits", "2 rotations at other angles (rz)"),
        ("ten_digits", "(0.7853981634); --angle-tolerance 1e-11 would"),
        ("loop_index", "1 gate in loops"),
        ("ctrl_pow", "1 gate with modifiers (x)"),
        ("greek", "2 rotations at angles that are not known"),
    ],
)
def test_the_summary_says_what_it_left_out(run, cases, name, said):
    assert said in run("optimize", cases / f"{name}.qasm").err
    assert said in " ".join(run("optimize", cases / f"{name}.qasm", "--json").json["notes"])


def test_counts_and_notes_of_what_is_not_rewritten():
    result = optimize(
        THREE + "gate a x { t x; } gate b x { a x; a x; } def f(qubit x) { b x; }"
        "t q; inv @ t q[0]; b q; f(q[0]); cp(1) q[0], q[1]; cx q[0], q[1]; rz(pi/1048576) q[0];",
        "ma",
    )
    assert result.before == result.after == (3, 8)
    assert result.notes == (
        "not in the T-count, and not rewritten: 1 call of subroutines (f); "
        "6 T gates inside calls (f, b); 2 calls of the program's own gates (b); "
        "1 other gate on several qubits (cp); 1 rotation at other angles (rz)",
        "counted, but not rewritten: 2 gates on a whole register, a slice or an alias; "
        "1 gate with modifiers",
    )


@pytest.mark.parametrize(
    ("body", "said"),
    [
        ("def f(qubit[2] a) { t a; } f(q);", "1 call of subroutines (f); 2 T gates inside"),
        ("def f(qubit a) -> int { t a; return 1; } rz(f(q[0])) q[1];", "1 T gate inside calls (f)"),
        ("t $0; t $0;", "2 gates on physical qubits, in a program that declares qubits too"),
    ],
)
def test_the_summary_counts_what_is_out_of_sight(body, said):
    assert said in " ".join(optimize(THREE + body, "ma").notes)


@pytest.mark.parametrize("body", ["t q[0]; h $0; h $0; t q[0];", "t $0; h q[0]; h q[0]; t $0;"])
def test_physical_and_declared_qubits_together_settle_at_once(body):
    once = edited(body)
    assert edited(once) == once and once.count("t ") == 2


def test_physical_qubits_alone_have_runs():
    assert edited("bit b; t $0; b = measure $1; t $0;", HEAD_3) == "bit b; s $0; b = measure $1;"


def test_the_angle_tolerance(run, cases):
    _, out, err = run("optimize", cases / "ten_digits.qasm", "--angle-tolerance", "1e-11")
    assert "\ns q[0];\n//" in out and "T-count 2 → 0" in err and "up to 2.6e-12" in err
    for bad in ("-1", "nan", "0.4"):
        assert run("optimize", cases / "ten_digits.qasm", "--angle-tolerance", bad).status == 2


@pytest.mark.parametrize(
    "program",
    [
        "OPENQASM 3; qubit q; U(0, 0, pi/4) q; U(0, 0, pi/4) q;",
        'OPENQASM 3; qubit q; U(0, 0, pi/2) q; include "stdgates.inc";',
        "OPENQASM 2.0; gate t a { U(0.1, 0.2, 0.3) a; } qreg q[1]; t q[0]; t q[0];",
        TWO + "t q[0]; t q[0]; gate t a { x a; }",
        TWO + "opaque sx a; sx q[0]; sx q[0];",
        HEAD_3 + "defcal x $0 { } x $0; x $0;",
        HEAD_3 + "defcal sxdg $0 { } gate sxdg a { s a; h a; s a; } sxdg $0; sxdg $0;",
    ],
)
def test_only_standard_gates_are_read_and_written(program):
    result = optimize(program, "ma")
    assert result.qasm == program and result.notes


def test_a_redefined_gate_is_spelled_with_others():
    assert edited("gate s a { x a; } t q[0]; t q[0];", TWO).endswith("} sdg q[0]; z q[0];")
    assert edited("qubit x; h x; z x; h x;") == "qubit x; sx x; sx x;"
    assert edited("sx q[0];", TWO, "(√X|ε)W{0,7}") == "h q[0];\ns q[0];\nh q[0];"


def test_includes(tmp_path):
    (tmp_path / "lib").mkdir()
    (tmp_path / "lib/a.inc").write_text('include "b.inc";')
    (tmp_path / "lib/b.inc").write_text("gate sx a { h a; } h q[0];")
    body = 't q[0]; include "lib/a.inc"; t q[0]; sx q[1]; sx q[1];'
    assert edited(body, TWO, folder=tmp_path) == body
    (tmp_path / "b.inc").write_text("")
    with pytest.raises(sy.InputError, match=r"a\.inc, line 1.* may mean"):
        edited(body, TWO, folder=tmp_path)
    (tmp_path / "b.inc").write_text('include "b.inc";')
    with pytest.raises(sy.InputError, match="includes itself"):
        edited('include "b.inc";', TWO, folder=tmp_path)


@pytest.mark.parametrize(("head", "name"), [(TWO, "qelib1.inc"), (THREE, "stdgates.inc")])
def test_a_copy_of_the_library_is_trusted_where_it_agrees(tmp_path, head, name):
    text = (qasm2.LEGACY_INCLUDE_PATH[0] / name).read_text(encoding="utf-8")
    text = re.sub(r"gate y a \{.*\}", "gate y a { x a; } gate more a { y a; }", text)
    (tmp_path / name).write_text(text, encoding="utf-8")
    rest = "y q[1]; y q[1]; more q[1];"
    assert edited(f"t q[0]; t q[0]; {rest}", head, folder=tmp_path) == f"s q[0]; {rest}"


def test_a_copy_of_the_library_beside_an_included_file(tmp_path):
    (tmp_path / "lib").mkdir()
    (tmp_path / "lib/a.inc").write_text('include "stdgates.inc";')
    (tmp_path / "lib/stdgates.inc").write_text(
        "gate z a { U(0, 0, pi) a; } gate s a { pow(1/2) @ z a; } gate y a { z a; }"
    )
    head = 'include "lib/a.inc"; qubit[2] q; '
    result = optimize(head + "t q[0]; t q[0]; y q[1]; y q[1];", "ma", folder=tmp_path)
    assert result.qasm == head + "s q[0]; y q[1]; y q[1];"
    assert "2 gates that a copy of the library may define otherwise (y)" in result.notes[0]


@pytest.mark.parametrize("form", ["(T|ε)(HT|SHT)*(H|SH)?X?S{0,3}", "W{0,7}|XW|HZHW{2,7}|HZH|T"])
def test_a_form_that_spells_each_phase_differently_settles_too(form):
    once = edited("t q[0]; x q[0]; t q[0];", form=form)
    assert edited(once, form=form) == once
    assert same(evaluate(THREE + once), np.exp(1j * math.pi / 4) * np.kron(FIXED["x"], np.eye(2)))


def test_a_form_without_the_word():
    with pytest.raises(sy.NotInFormError):
        edited("h q[0];", form="T")
    assert edited("h q[0];", form="T", only_if_cheaper=True) == "h q[0];"


@pytest.mark.parametrize("seed", range(4))
def test_qiskits_openqasm_2_and_the_lost_phase(seed):
    circuit = random_circuit(3, 10, seed=seed)
    for qubit in range(3):
        circuit.t(qubit), circuit.sx(qubit), circuit.rz(math.pi / 4, qubit), circuit.sxdg(qubit)
        circuit.u(math.pi / 2, seed * math.pi / 4, math.pi, qubit)
    result = optimize(program := qasm2.dumps(circuit), "ma")
    before, after = (Operator(QuantumCircuit.from_qasm_str(t)).data for t in (program, result.qasm))
    assert result.qasm != program and np.allclose(before, np.exp(1j * result.lost_phase) * after)


def test_an_exported_definition_gives_its_own_phase():
    circuit = QuantumCircuit(1)
    circuit.t(0), circuit.sxdg(0), circuit.r(math.pi / 2, 0, 0), circuit.t(0)
    result = optimize(program := qasm3.dumps(circuit), "ma")
    assert result.after == (0, 1) and same(evaluate(result.qasm), evaluate(program))


@pytest.mark.parametrize("version", ["2.0", "3.0"])
def test_cirqs_programs(version):
    a, b = cirq.LineQubit.range(2)
    gates = [cirq.T(a), cirq.X(a) ** -0.5, cirq.X(a) ** 0.5, cirq.T(a), cirq.ISWAP(a, b) ** 0.3]
    result = optimize(cirq.Circuit(gates, cirq.measure(a, b)).to_qasm(version=version), "ma")
    assert result.before.t_count - result.after.t_count == 2


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16-le", "utf-16-be"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_the_command_keeps_the_encoding_and_the_line_ends(run, tmp_path, encoding, line_end):
    def encoded(body):
        mark = "\ufeff" * ("16" in encoding)
        return f"{mark}{THREE}// θ\n{body}".replace("\n", line_end).encode(encoding)

    (tmp_path / "in.qasm").write_bytes(encoded("t q[0];\nx q[0];\nt q[0];\n"))
    assert run("optimize", "in.qasm", "-o", "in.qasm").status == 0
    assert (tmp_path / "in.qasm").read_bytes() == encoded("x q[0];\ngphase(pi/4);\n")


def test_the_command_writes_the_same_utf_8_anywhere_and_needs_no_qiskit(cases, tmp_path):
    script = "import sys; sys.modules['qiskit'] = None; from syllabary.__main__ import main; main()"
    program = (cases / "greek.qasm").read_bytes() + b"\r\n"
    environment = {**os.environ, "PYTHONIOENCODING": "cp1252"}
    command = [sys.executable, "-c", script, "optimize", "-"]
    done = subprocess.run(
        command, input=program, capture_output=True, env=environment, cwd=tmp_path
    )
    assert (done.returncode, done.stdout) == (0, program)


def test_the_command(run, tmp_path):
    rest = "measure q[0] -> c[0]; if (c == 1) t q[1];"
    (tmp_path / "in.qasm").write_text(f"{TWO}t q[0]; x q[0]; t q[0]; {rest}")
    status, out, err = run("optimize", "in.qasm", "-o", "out.qasm")
    assert (status, out) == (0, "") and "T-count 3 → 1, gate count 4 → 2" in err
    lost = "OpenQASM 2 cannot hold a global phase: a factor exp(pi/4*i) is left out"
    assert (
        lost in err and (tmp_path / "out.qasm").read_text() == f"{TWO}x q[0]; {rest}\n// {lost}\n"
    )
    assert run("optimize", "in.qasm", "--json").json["after"] == {"t_count": 1, "gate_count": 2}
