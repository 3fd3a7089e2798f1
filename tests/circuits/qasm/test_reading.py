"""Broken programs get an error with their line, and valid ones get none."""

import contextlib
import io
import random
import re

import openqasm3
import pytest
from qasm_programs import BRANCHING_3, HEAD_2, HEAD_3, OTHERS_2, STRAIGHT_3, random_program
from qiskit import qasm2

import syllabary as sy
from syllabary.circuits.qasm.reading.source import TOKEN, Source
from syllabary.circuits.qasm.reading.statements import read_statements
from syllabary.interop.qasm import optimize

TWO = HEAD_2 + "qreg q[2]; creg c[2];\n"
THREE = HEAD_3 + "qubit[2] q; bit[2] c;\n"
RARE_3 = [
    "array[int[8], 2, 2] a = {{1, 2}, {3, 4}};",
    "extern e(int[32], readonly array[int[8], #dim = 2]) -> float[64];",
    "def f(qubit[2] a, creg b[2], mutable array[int, 2] m) -> bit { return measure a[0]; }",
    "for int i in a[0] h q[i];",
    "for bit b in c { c[0] ^= b; continue; }",
    "duration d = durationof({ x q[0]; h q[1]; }) + 1.5 µs;",
    "complex[float[32]] z = 1.0 + 2im;",
    'bit[4] b = "01_01"; uint n = 0x1F << 0b1;',
    'defcalgrammar "openpulse"; defcal rz(angle[20] a) $0 -> bit { shift(f, -a); }',
    "stretch g; box[2 * g] { delay[g] q; nop q[0]; }",
    "rz(float(c[0]) * sizeof(a, 0) % 2) q[0];",
    "gate nothing() a, { } output bit o; measure q;",
]


@pytest.mark.parametrize("head", [TWO, THREE])
@pytest.mark.parametrize(
    ("body", "said"),
    [
        ("h q[0]", "expected ';'"),
        ("h q[0]\nh q[1];", "may be missing at line 4"),
        ("h q[0;", ""),
        ("h q[0]];", ""),
        ("rz(pi/) q[0];", ""),
        ("rz(1 2) q[0];", ""),
        ("cx q[0] q[1];", ""),
        ("gate g a { h a;", "never closed"),
        ("gate g a { measure a -> c[0]; }", ""),
        ("}", ""),
        ("if (c == 1)", ""),
        ("else h q[0];", ""),
        ("/* h q[0];", "never closed"),
        ("h q[0]; ?", ""),
        ("OPENQASM 3.0;", "first statement"),
        ("foo q[0];", "'foo' is not defined"),
        ("h r[0];", "'r' is not declared"),
        ("h c[0];", "no qubits"),
        ("measure q[0] -> q[1];", "no bits"),
        ("h q[2];", "out of range"),
        ("h q[99999999999999999999999];", "out of range"),
        ("rz(a) q[0];", "'a' is not declared"),
        ("rz q[0];", "takes 1 angle, not 0"),
        ("cx q[0];", "takes 2 qubits, not 1"),
        ("cx q[0], q;", "same qubit twice"),
        ("qreg r[3]; cx q, r;", "differ in size"),
        ("qreg q[1];", "declared twice"),
        ("gate g a { } gate g a { }", "already defined"),
        ('include "absent.inc";', "cannot find"),
    ],
)
def test_an_error_has_its_line(head, body, said):
    with pytest.raises(sy.InputError, match=rf"^line {4 + body.count(chr(10))}, column .*{said}"):
        optimize(head + body, "ma")


@pytest.mark.parametrize(
    "body",
    ["gate g a { foo a; }", "gate g a { h q[0]; }", "gate g a { rz(b) a; }", "if (d == 1) h q;"],
)
def test_openqasm_2_names_are_checked_in_bodies_too(body):
    with pytest.raises(sy.InputError, match=r"^line 4.* not de"):
        optimize(TWO + body, "ma")


@pytest.mark.parametrize(
    ("body", "said"),
    [
        ("h q[k];", "'k' is not declared."),
        ("rz(k < 2) q[0];", "'k' is not declared."),
        ("pow(k[0]) @ x q[0];", "'k' is not declared."),
        ("if (k == 1) h q;", "'k' is not declared."),
        ("for int i in [0:k] h q;", "'k' is not declared."),
        ("k = 1;", "'k' is not declared."),
        ("k(q);", "'k' is not declared."),
        ("qubit[k] r;", "'k' is not declared."),
        ("qubit[-1] r;", "the size of 'r' must be a whole number, not -1."),
        ("rz(q) q[0];", "'q' is not declared as a number."),
        ("gphase(1, 2);", "'gphase' takes exactly one argument."),
    ],
)
def test_openqasm_3_names_are_checked_at_the_top_level(body, said):
    with pytest.raises(sy.InputError) as error:
        optimize(THREE + body, "ma")
    assert str(error.value) == f"line 4, column 1: {said}"


@pytest.mark.parametrize(
    "program",
    [
        THREE + "extern e(int) -> int; int k = e(popcount(c)) + ceiling(sin(pi));",
        THREE + "rz(pow(2, 3)) q[0]; pow(pow(2, 3)) @ x q[0]; inv @ pow(2) @ x q[1];",
        THREE + "cal { frame f; } shift_phase(f, 1);",
        'include "stdgates.inc"; qubit q;\npragma not qelib1.inc\n',
    ],
)
def test_names_that_need_no_declaration(program):
    assert optimize(program, "ma").qasm == program


@pytest.mark.parametrize(
    "program",
    [
        "",
        "OPENQASM 4;",
        "OPENQASM 2.0; qreg q[100000000];",
        "qubit[" + "9" * 5000 + "] q;",
        "\x00?",
        "{" * 5000,
        THREE + "rz(" + "-" * 5000 + "1) q;",
        THREE + "int i = " + "!" * 5000 + "1;",
    ],
    ids=range(8),
)
def test_a_bad_program_gets_one_line_and_no_file(run, tmp_path, program):
    status, _, err = run("optimize", "-", "-o", "out.qasm", stdin=program)
    assert status == 2 and err.startswith("error: ") and len(err.splitlines()) == 1
    assert not (tmp_path / "out.qasm").exists()


def test_rare_constructs_are_copied():
    program = THREE + "\n".join(RARE_3) + "\nif (c[0]) h q; " + "else if (c[1]) h q; " * 50
    assert optimize(program, "ma").qasm == program


@pytest.mark.parametrize("version", [2, 3])
def test_the_quick_path_reads_what_the_general_one_does(version):
    def calls(text):
        statements = read_statements(Source(text), version)
        return [(one.kind, one.phrase) for one in statements], {bool(s.tokens) for s in statements}

    program = random_program(0, version, 60, branching=False)
    slowed = re.sub(r"(?<=[\w\]]);", "/**/;", re.sub(r"/\*[^*]*\*/", "", program))
    assert calls(program) == (calls(slowed)[0], {False, True}) and calls(slowed)[1] == {True}


def mutants(templates, count):
    generator = random.Random(0)
    for _ in range(count):
        tokens, donor = (TOKEN.findall(generator.choice(templates)) for _ in range(2))
        at = generator.randrange(len(tokens))
        tokens[at : at + generator.randrange(2)] = generator.sample(donor, generator.randrange(2))
        yield " ".join(tokens)


def filled(templates):
    texts = [t.format(a="q[0]", b="q[1]", c="r[0]", g="rz(-pi/4)", h="h", i=1) for t in templates]
    return [text for text in texts if not re.search(r"/[/*]|\v", text)]


def accepts(read, text, *errors):
    with contextlib.suppress(*errors), contextlib.redirect_stderr(io.StringIO()):
        read(text)
        return True
    return False


def test_syntax_is_judged_as_the_reference_parser_judges_it():
    verdicts = set()
    # The reference fails on a `creg` parameter, after its grammar has accepted it.
    rare = [text.replace("creg b[2]", "bit[2] b") for text in RARE_3]
    for text in mutants(filled(STRAIGHT_3 + BRANCHING_3) + rare, 500):
        ours = accepts(lambda t: read_statements(Source(t), 3), text, sy.InputError)
        assert ours == accepts(openqasm3.parse, text, Exception), text
        verdicts.add(ours)
    assert verdicts == {False, True}


def test_openqasm_2_is_judged_as_qiskit_judges_it():
    head = TWO + "qreg r[1]; gate in(x1, x2) a, b { } gate sx a { }"
    templates = [*filled(OTHERS_2), "gate g(v) a, b { rz(v/2) a; barrier a; }", "opaque o(v) a;"]
    for text in mutants(templates, 1500):
        ours = accepts(lambda t: optimize(t, "ma"), head + text, sy.InputError)
        # We let a gate share a register's name, and copy an angle that has no value.
        if not re.search(r"(gate|opaque) [qrc] |/ 0 |ln \( [-0] ", text):
            assert ours == accepts(qasm2.loads, head + text, qasm2.QASM2ParseError, TypeError), text
