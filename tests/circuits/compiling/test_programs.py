"""Compiled programs, against our tests' own interpreter of the specification and against Qiskit."""

import json
import math
import random
from unittest.mock import Mock

import numpy as np
import pytest
from channel_reference import mp
from qasm_programs import DECLARATIONS_2, DECLARATIONS_3, HEAD_2, HEAD_3, OTHERS_2, STRAIGHT_3
from qasm_reference import evaluate
from qiskit import qasm2, qasm3
from qiskit.quantum_info import Operator

import syllabary as sy
from syllabary.circuits.qasm.translating import flattening
from syllabary.interop import qasm

THREE = HEAD_3 + "qubit[3] q; bit[2] c;\n"
# What the floats of the check lose. Only an exact result is allowed it.
NOISE = 1e-13
COARSE = {"epsilon_each": 0.01}


def checked(program, outcomes=1, up_to_phase=False, **options):
    result = qasm.compile(program, **options)
    for seed in range(outcomes):
        meant, ours = evaluate(program, seed), evaluate(result.qasm, seed)
        if up_to_phase:
            ours = ours * np.exp(1j * np.angle(np.vdot(ours, meant)))
        assert np.linalg.norm(meant - ours, 2) <= (result.error_bound or NOISE)
    return result


def filled(lines, last):
    return [line.format(a="q[0]", b="q[1]", c=last, g="h", h="t", i=1) for line in lines]


@pytest.mark.parametrize("line", filled(STRAIGHT_3, "r"))
def test_each_construct_of_openqasm_3(line):
    checked(HEAD_3 + DECLARATIONS_3 + line, **COARSE)


@pytest.mark.parametrize("line", filled(OTHERS_2, "r[0]"))
def test_each_construct_of_openqasm_2(line):
    result = checked(HEAD_2 + DECLARATIONS_2 + line.replace("\v", "\n"), 1, True, **COARSE)
    assert qasm2.loads(result.qasm, strict=True).num_qubits == 3


@pytest.mark.parametrize(
    "line",
    [
        "ctrl @ U(1, 2, 3) q[0], q[1];",
        "ctrl(2) @ u3(1, 2, 3) q[2], q[0], q[1];",
        "gate g(z, a) x { rz(z) x; rx(a) x; } g(1, 2) q[0];",
        "negctrl @ pow(0.5) @ swap q[1], q[2], q[0];",
        "for int i in [2:-1:1] { for float x in {0.5, -1} { crx(i * x) q[i], q[i - 1]; } }",
    ],
)
def test_what_qiskit_misreads_follows_the_specification_and_then_loads(line):
    result = checked(THREE + line, **COARSE)
    loaded = Operator(qasm3.loads(result.qasm)).reverse_qargs().data
    assert np.linalg.norm(loaded - evaluate(THREE + line), 2) <= result.error_bound


@pytest.mark.parametrize("name", ["rzz(1)", "rxx(1)", "cu3(1,2,3)", "csx", "rccx", "rc3x", "c3x"])
def test_the_gates_that_qiskit_assumes(name):
    width = {"rccx": 3, "rc3x": 4, "c3x": 4}.get(name, 2)
    program = f"{HEAD_2}qreg q[{width}]; {name} {', '.join(f'q[{k}]' for k in range(width))};"
    result = qasm.compile(program, epsilon_each=1e-3)
    meant = Operator(qasm2.loads(program, custom_instructions=qasm2.LEGACY_CUSTOM_INSTRUCTIONS))
    ours = np.exp(1j * result.lost_phase) * Operator(qasm2.loads(result.qasm)).data
    assert np.linalg.norm(meant.data - ours, 2) <= (result.error_bound or NOISE)


def test_branches_and_loops():
    body = """int k = 0; rz(0.2) q[1]; h q[0]; c[0] = measure q[0];
    for int i in [0:1] { if (c[i]) { rx(0.3) q[1]; gphase(1); } else t q[i]; }
    rz(-0.2) q[1]; while (k < 2) { k = k + 1; h q[1]; ctrl @ s q[1], q[2]; }"""
    result = checked(THREE + body, outcomes=4, epsilon=0.05)
    assert result.approximated == 4 and "if (c[1]) {" in result.qasm
    assert checked(THREE + "t q[2]; if (c == 0) end; t q[2];", up_to_phase=True).t_count == 2


def test_a_break_belongs_to_the_nearest_loop():
    body = "for int i in [0:1] { while (c[i]) { t q[i]; if (c[0]) { break; } } }"
    assert qasm.compile(THREE + body).qasm.count("break;") == 2
    with pytest.raises(sy.InputError, match="a for loop with 'break'"):
        qasm.compile(THREE + "while (c[0]) { for int i in [0:1] { if (c[i]) { break; } } }")


def test_a_gate_sees_the_constants_of_the_program_and_not_those_of_its_caller():
    body = "const int n = 1; gate g a { for int i in [1:n] t a; } for int n in [3:3] g q[0];"
    assert checked(THREE + body).qasm.endswith(";\nt q[0];\n")


def test_a_constant_may_be_another_constant():
    body = "const int a = 1; const int b = a;\n"
    body += "for int i in [0:0] { const int m = i; cx q[m], q[b]; }"
    assert qasm.compile(THREE + body).qasm.endswith("cx q[0], q[1];\n")


def test_exact_programs_have_no_error():
    result = checked(
        THREE + "ctrl(2) @ x q[0], q[1], q[2]; inv @ ctrl @ h q[0], q[1]; U(pi/2, 0, pi) q;"
    )
    assert result.error_bound == 0
    assert qasm.compile(HEAD_3 + "cx $3, $1; rz(pi/2) $1;").qasm.endswith(
        "cx $3, $1;\ns $1;\ngphase(-pi/4);\n"
    )


def test_a_native_gate_that_the_library_lacks_is_defined():
    program = HEAD_2 + "qreg s[1]; h s; u1(pi/2) s; h s;"
    result = qasm.compile(program, native="s,sx,t")
    assert dict(qasm2.loads(result.qasm, strict=True).count_ops()) == {"sx": 1}
    assert "'s' is now 's_own'" in result.notes[0] and "sx" not in qasm.compile(program).qasm


@pytest.mark.parametrize(
    ("line", "reason"),
    [
        ("input float a; rz(a) q;", "'a' is no constant"),
        ("int k = 1; h q[k];", "not known which qubits"),
        ("rz(1/2*pi) q;", "divides integers"),
        ("p(2**62+1) q;", "integer too large"),
        ("for int i in [0:9] t q[i];", "out of range"),
        ("for int i in [0:0:3] t q[0];", "step other than 0"),
        ("int k = 1; for int i in [0:k] h q;", "not constants"),
        ("for int i in [0:1] { if (c[0]) break; }", "'break'"),
        ("for int i in [0:1] { i = 1; h q[i]; }", "changes the loop's variable"),
        ("for uint[1] i in [0:2] h q[i];", "may change 2"),
        ("while (c[0]) rz(0.1) q;", "while loop"),
        ("def f(qubit a) { h a; } f(q[0]);", "subroutine 'f'"),
        ("box { h q; }", "box"),
        ("h $0;", "physical"),
        ("if (c[0]) cx q[0];", "wrong angles or qubits"),
    ],
)
def test_refusals(line, reason):
    with pytest.raises(sy.InputError, match=reason):
        qasm.compile(THREE + line, epsilon=0.1)


def doubling(body, head="", first="", second=""):
    """Sixty gates that each call the last twice."""
    calls = (f"gate g{k + 1}{head} x {{ g{k}{first} x; g{k}{second} x; }}" for k in range(60))
    return f"gate g0{head} x {{ {body} }} {' '.join(calls)}"


@pytest.mark.parametrize(
    "text",
    [
        "for int i in [0:100000000] h q;",
        "for int i in [0:9999] for int j in [i:i+9999] for int k in [j:j+1] t q;",
        "for int i in [1:100000] for int j in [1:100000] h q[0];",
        "for int i in [1:100000] { const int k = 2 * i; for int j in [1:k] h q[0]; }",
        "for int i in [1:100000] for int j in [1:100000] { const int k = (i + j) % 3; h q[k]; }",
        "for int i in [1:500000] ccx q[0], q[1], q[2];",
        "for int i in [1:10000] pow(60) @ pow(60) @ h q[0];",
        "qubit[20000] r; for int i in [1:19999] h r[0:i];",
        "qubit[20000] r; for int i in [1:19999] barrier;",
        "for int i0 in [0:1] "
        + "".join(f"for int i{k + 1} in [i{k}:i{k} + 1] " for k in range(40))
        + "h q[0];",
        doubling("h x;") + "g60 q[0];",
        doubling("") + "inv @ g60 q[0];",
        doubling("rz(a) x;", "(a)", "(2 * a)", "(a + 1)") + "ctrl @ g60(1) q[0], q[1];",
        "pow(64) @ " * 9 + "h q[0];",
        "inv @ " * 101 + "h q[0];",
    ],
    ids=lambda text: text[-40:],
)
def test_a_program_past_a_limit_is_refused_before_it_is_written_out(text, monkeypatch):
    monkeypatch.setattr(flattening.Flattener, "_step", lambda *_: pytest.fail("it was written out"))
    with pytest.raises(sy.LimitError, match=r"written out|nesting"):
        qasm.compile(THREE + text)


def test_the_count_is_that_of_the_steps_that_are_written_out(monkeypatch):
    program = (
        THREE
        + doubling("t x;")
        + """g3 q; for int i in [0:0 - 1] g60 q;
        for int i in [0:2] { let r = q[0:i]; for int j in [0:i] { h r; crz(1) q[0], q[1]; } }"""
    )
    counted = []
    monkeypatch.setattr(
        flattening, "Meter", lambda _, total: counted.append(total) or Mock(advance=counted.append)
    )
    qasm.compile(program, epsilon=0.1)
    # Each of the two declarations leaves a fence.
    assert counted[0] == sum(counted[1:]) - 2


def test_files_that_each_include_the_next_twice(tmp_path):
    for k in range(60):
        (tmp_path / f"{k}.inc").write_text(f'include "{k + 1}.inc";' * 2)
    (tmp_path / "60.inc").write_text("h q;")
    with pytest.raises(sy.LimitError, match="bytes in a file"):
        qasm.compile(THREE + 'include "0.inc";', folder=tmp_path)


@pytest.mark.parametrize(
    ("declarations", "text", "value"),
    [
        ("", "5 % 3", 2),
        ("", "mod(5.5, 2) + pow(2, 3)", 9.5),
        ("", "1 << 1", 2),
        ("", "pi / (1 << 2 + 1)", math.pi / 8),
        ("", "1 | 12 >> 1 ^ 7 & 3", 5),
        ("", "floor(1.5) + ceiling(-2.5) + popcount(7)", 2),
        ("", "float(1)/4*pi", math.pi / 4),
        ("", "int(-2.7) + uint[4](3) * bool(5)", 1),
        ("const uint[3] n = 5;", "~n", 2),
        ("const int n = floor(2.5);", "n", 2),
        ("const float[32] a = 0.1;", "a", float(np.float32(0.1))),
        ("const angle a = pi/4;", "a", math.pi / 4),
        ("const angle a = -pi/4;", "a + a", 3 * math.pi / 2),
        ("const angle a = pi/4;", "-a/2", 7 * math.pi / 8),
        ("const angle[3] a = 2.2;", "a", 3 * math.pi / 4),
        ("const angle[3] a = 3*pi/4;", "a/2 + 3*a", math.pi / 2),
        ("const angle[32] a = 4.8;", "a * 2**31", math.pi),
        ("const angle[64] a = pi/4;", "a * (2**52 + 1)", math.pi / 4),
        ("const angle[60] a = 3*pi/2;", "a / 2**50 * 2**50", 3 * math.pi / 2),
        ("const angle[3] a = pi/2;", "angle[2](a)", math.pi / 2),
        ("const angle a = 4.8;", "3*a", 14.4),
        ("const uint[3] n = 5;", "n*2 - 3 + (-1)**n", 6),
        ("const int n = 2;", "n - 3", -1),
    ],
)
def test_constant_expressions(declarations, text, value, run):
    program = f"{THREE}{declarations} gphase({text});"
    status, out, _ = run("compile", "-", stdin=program)
    assert status == 0
    assert evaluate(out)[0, 0] == pytest.approx(np.exp(1j * value), abs=1e-14)
    assert np.exp(1j * qasm.optimize(program, version=2).lost_phase) == pytest.approx(
        np.exp(1j * value)
    )


@pytest.mark.parametrize(
    "text", ["-5 % 3", "1.0 << 1", "1 << -1", "1 << 9999999999", "n << 2", "~1", "a - 4.0", "f"]
)
def test_an_expression_on_which_readers_may_differ_is_refused(text):
    declarations = "const uint[3] n = 5; const angle a = 1; const float[16] f = 0.1;"
    with pytest.raises(sy.InputError, match=r"readers agree|no constant whose exact value"):
        qasm.compile(f"{THREE}{declarations} rz({text}) q;", epsilon=0.1)


@pytest.mark.parametrize("bits", [1, 8, 20, 32, 39])
def test_sized_angles_wrap_as_the_unsigned_integers_that_hold_them(bits):
    generator, size = random.Random(bits), 2**bits
    for _ in range(10):
        a, b, k = generator.uniform(-9, 9), generator.uniform(0, 9), generator.randrange(1, 2**45)
        x, y = (int(mp.nint(mp.mpf(one) / (2 * mp.pi) * size)) % size for one in (a, b))
        head = f"{THREE}const angle[{bits}] a = {a}; const angle[{bits}] b = {b};"
        result = qasm.optimize(f"{head} gphase((a*{k} - b)/3 + {k}*-b);", version=2)
        steps = ((x * k - y) % size // 3 - k * y) % size
        assert abs(math.remainder(result.lost_phase - math.tau * steps / size, math.tau)) < 1e-14


def test_a_wrapped_angle_has_a_true_bound(run, root):
    found = run("compile", root / "tests/data/qasm/sized_angle.qasm", "-e", "1e-9", "--json").json
    assert found["qasm"].endswith("qubit q;\nz q;\n") and found["error_bound"] == 0


@pytest.mark.parametrize(
    ("declarations", "text"),
    [
        *((f"const {kind} n = 2;", "(n-3)*pi/3") for kind in ("uint", "uint[8]", "uint[32]")),
        ("const uint[8] n = 2;", "(n*1 + 0 - 3)*pi/3"),
        ("const uint n = 2;", "-1*n*pi/3"),
        ("const uint n = 3;", "-6 % n"),
        ("const uint[32] n = 2;", "n * 2**31"),
        ("const int[32] n = 2;", "n * 2**30"),
        ("", "popcount(3) - 3"),
        ("const angle a = 4.8;", "a * 2**31"),
        ("const angle a = 4.8;", "a * 8 * 8 * 8"),
        ("const angle[64] a = 4.8;", "a * 2**50"),
        ("const angle[8] a = 2.2;", "angle[3](a)"),
    ],
)
def test_what_may_wrap_otherwise_has_no_value(declarations, text):
    program = f"{THREE}{declarations} p({text}) q[0];"
    assert qasm.optimize(program).qasm == program
    with pytest.raises(sy.InputError, match="readers agree"):
        qasm.compile(program, epsilon=0.1)


@pytest.mark.parametrize("name", ["ccx", "CCZ", "cs", "ch", "cswap"])
def test_a_native_gate_that_would_become_t_gates_is_refused(run, root, name):
    found = run("compile", root / "tests/data/qasm/toffoli.qasm", "--native", f"h,s,t,cx,{name}")
    assert (found.status, found.out) == (2, "") and f"'{name.lower()}' cannot be kept" in found.err


def test_whole_number_operators_in_indices_and_definitions():
    body = "for int i in [0:2] cx q[i], q[(i + 1) % 3];"
    written = "cx q[0], q[1];\ncx q[1], q[2];\ncx q[2], q[0];\n"
    assert qasm.compile(THREE + body).qasm.endswith(written)
    program = THREE + "gate g(a) x { p(floor(a) * pi / 4) x; } g(1.5) q[0];"
    assert qasm.optimize(program, version=2).qasm.endswith("t q[0];\n")
    assert "(angle[3](3.14" in qasm.compile(THREE + "const angle[3] a = 3; bit b = bit(a);").qasm


def test_links_between_cliffords_are_not_wasted(run):
    program = f"""{HEAD_2}qreg q[2]; ry(0.7) q[1]; cx q[0],q[1]; rx(0.3) q[0]; ry(0.7) q[1];
    h q[0]; cx q[0],q[1]; cx q[1],q[0]; h q[1]; cx q[0],q[1]; h q[1]; s q[1];"""
    result = checked(program, 1, True, epsilon_each=5e-7)
    assert result.t_count <= 193 and qasm2.loads(result.qasm).num_nonlocal_gates() <= 3
    assert run("compile", "-", "--epsilon-each", "5e-7", stdin=program).out == result.qasm


@pytest.mark.parametrize("command", ["compile", "optimize"])
def test_the_qc_format_is_named(command, run):
    status, _, err = run(command, "-", stdin="# adder\n.v a b\n.i a\nBEGIN\ntof a b\nEND\n")
    assert status == 2 and ".qc format" in err and "PyZX" in err


@pytest.mark.parametrize(
    ("command", "stages"),
    [
        ("compile -e 0.1", ["writing out", "merging rotations", "approximating", "writing"]),
        ("optimize --qasm 2", ["translating", "comparing", "rewriting runs"]),
    ],
)
def test_each_stage_is_reported(command, stages, run, statuses):
    program = THREE + "t q[0]; cx q[1], q[0]; h q[0]; cx q[2], q[0];" * 600 + "rz(0.4) q[0];"
    status, out, _ = run(*command.split(), "-", stdin=program)
    shown = [line.split(": ")[1] for line in statuses if "%" in line]
    assert status == 0 and "%" not in out and {"reading", *stages} <= set(shown)


def test_the_command(run, tmp_path):
    program = HEAD_2 + "qreg q[2]; creg c[2]; cu1(0.3) q[0], q[1]; measure q -> c;"
    status, out, err = run("compile", "-", stdin=program)
    assert (status, out) == (2, "") and "--epsilon " in err and "--epsilon-each" in err
    options = ["compile", "-", "--epsilon", "1e-3", "--native", "h,s,t,cz"]
    data = json.loads(run(*options, "--json", stdin=program)[1])
    status, out, err = run(*options, "-o", tmp_path / "out.qasm", stdin=program)
    assert (status, out) == (0, "") and f"T-count {data['t_count']}, error at most" in err
    assert (tmp_path / "out.qasm").read_text() == data["qasm"] and data["error_bound"] <= 1e-3
    counts = qasm2.loads(data["qasm"]).count_ops()
    assert set(counts) == {"h", "s", "t", "cz", "measure"} and counts["t"] == data["t_count"]
    assert counts["cz"] == data["two_qubit_count"] == 2 and "; 2 two-qubit gates" in err


def test_each_run_gives_the_same_bytes_with_any_jobs(shell, tmp_path):
    (tmp_path / "in.qasm").write_text(
        THREE + "ry(1) q; cu(1, 2, 3, 4) q[0], q[1]; crz(1) q[1], q[0];"
    )
    command = "syllabary compile in.qasm -e 0.01 --jobs"
    outputs = {shell(f"{command} {number}", PYTHONHASHSEED=number).out for number in "12"}
    assert len(outputs) == 1 and "cx" in outputs.pop()
