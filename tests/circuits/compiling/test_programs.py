"""Compiled programs, against our tests' own interpreter of the specification and against Qiskit."""

import json

import numpy as np
import pytest
from qasm_programs import DECLARATIONS_2, DECLARATIONS_3, HEAD_2, HEAD_3, OTHERS_2, STRAIGHT_3
from qasm_reference import evaluate
from qiskit import qasm2, qasm3
from qiskit.quantum_info import Operator

import syllabary as sy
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
        ("input float a; rz(a) q;", "depends on 'a'"),
        ("int k = 1; h q[k];", "not known which qubits"),
        ("rz(1/2*pi) q;", "divides integers"),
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


def test_a_long_loop_is_refused_at_once():
    with pytest.raises(sy.LimitError, match="written out"):
        qasm.compile(THREE + "for int i in [0:100000000] h q;")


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


def test_each_run_gives_the_same_bytes(shell, tmp_path):
    (tmp_path / "in.qasm").write_text(
        THREE + "ry(1) q; cu(1, 2, 3, 4) q[0], q[1]; crz(1) q[1], q[0];"
    )
    outputs = {shell("syllabary compile in.qasm -e 0.01", PYTHONHASHSEED=s).out for s in "12"}
    assert len(outputs) == 1 and "cx" in outputs.pop()
