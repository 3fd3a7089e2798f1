"""Input that lends itself to a wrong reading: each gets the right one, or a refusal."""

import math

import numpy as np
import pytest
import sympy
from qiskit import QuantumCircuit, qasm2, qasm3, transpile
from qiskit.quantum_info import Operator
from reference import floats

import syllabary as sy
from syllabary.interop.qasm import optimize
from syllabary.interop.qiskit import NormalFormPass, from_circuit, to_circuit

MA = sy.form("ma")
QASM_3 = 'OPENQASM 3.0; include "stdgates.inc"; qubit[2] q; '


def diagonal(entry):
    return rf"\begin{{pmatrix}}1&0\\[2pt]0&{entry}\end{{pmatrix}}"


@pytest.mark.parametrize(
    ("text", "word"),
    [
        (diagonal(r"-\left(\frac{1}{\sqrt2}+\frac{i}{\sqrt2}\right)"), "TSS"),
        (diagonal(r"\left(-i\right)^2"), "Z"),
        (diagonal(r"\phantom{-}\exp\left(\mathrm{i}\pi/4\right)"), "T"),
        (diagonal(r"\omega") + r", \omega=e^{i\pi/2}.", "S"),
        (r"\begin{equation}\frac12\begin{bmatrix}1+i&1-i\\1-i&1+i\end{bmatrix}\end{equation}", "V"),
        (
            sympy.latex(
                sympy.diag(1, sympy.sqrt(2) * sympy.Mul(sympy.I, 1 + sympy.I, evaluate=False) / 2)
            ),
            "TS",
        ),
        ("[0 -1i; 1i 0]", "Y"),
        (
            (
                "ans =\n\n   0.7071 + 0.0000i   0.5000 + 0.5000i\n   0.7071 + 0.0000i  "
                "-0.5000 - 0.5000i\n"
            ),
            "HT",
        ),
        ("{{1/Sqrt[2], E^(I Pi/4)/Sqrt[2]}, {1/Sqrt[2], -E^(I Pi/4)/Sqrt[2]}}", "HT"),
        (",0,1\n0,0,1\n1,1,0\n", "X"),
        ("   0  1\n0  1  0\n1  0 -1\n", "Z"),
        ("sep=;\n0,707107;0,707107\n0,707107;-0,707107\n", "H"),
        ("0,1,,\n,,,\n1,0,,\n", "X"),
        ("1,0;\n0,1;", "I"),
        ("[[np.complex128(1+0j), np.float64(0.0)], [0, np.complex128(1j)]]", "S"),
        ("-np.array([[1, 0], [0, –1]], dtype='complex')", "ZWWWW"),
        ("（1）,0\n0,ｉ", "S"),
    ],
)
def test_matrices(text, word):
    assert MA.synthesize(sy.parse_matrix(text)).equals(word)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("[[1,0],[0,i]]**2", "after the matrix"),
        ("Matrix([[1,0],[0,I]])**-1", "after the matrix"),
        ("[[1,0],[0,i]]*2 - 1", "after the matrix"),
        ("1+i [[1,1],[1,-1]]/2", "needs brackets"),
        ("[1 0; 0 1i]'", "transpose"),
        ("1,0\n0,#REF!", "line 2, column 3"),
        ("[[1,0],[0,exp(0.001i)]]", "lies within 1e-11"),
        ("[[0.6,-0.8],[0.8,0.6]]", "nearest"),
        ("1,0\n" * 200, "rows or columns"),
    ],
    ids=range(9),
)
def test_matrices_that_are_refused(text, cause):
    with pytest.raises(sy.SyllabaryError, match=cause):
        MA.synthesize(sy.parse_matrix(text), up_to_phase=True)


@pytest.mark.parametrize("decimals", [4, 6, 8, 10, 11])
def test_rounded_arrays_are_read_like_printed_ones(decimals):
    for word in MA.samples(7, 40, seed=decimals):
        assert MA.synthesize(floats(word).round(decimals)) == word


@pytest.mark.parametrize(
    ("text", "word"),
    [
        (r"\mathrm{HT}^2", "HTHT"),
        (r"\mathbf{T}_x\texttt{H}", "TxH"),
        ("hs^2 t,x^2", "HSSTXX"),
        ("S^-1HT^-1Tx^-1H^-1", "S^-1HT^-1Tx^-1H"),
        ("S^-1H^-10", "S^-1" + "H" * 10),
    ],
)
def test_words(text, word):
    assert str(sy.word(text)) == word


@pytest.mark.parametrize(
    "text",
    ["HT...HT", "iX", "T^2^3", "T²^3", "H SXDG T", '["H", "SX"]', ["H", "RZ"], {"H", "T"}],
    ids=range(8),
)
def test_words_that_are_refused(text):
    with pytest.raises(sy.InputError):
        sy.word(text)


@pytest.mark.parametrize(
    "regex", ["(T|T^2|...|T^6)C", "(T+ε)(HT+SHT)*C", "(ε+T)C", "(T|e)(HT|SHT)*C"]
)
def test_regexes_that_are_refused(regex):
    with pytest.raises(sy.ParseError):
        sy.form(regex)


def test_a_name_in_capitals_is_still_a_name():
    assert (sy.form("ET").name, sy.form("TXYZ").name) == ("et", "txyz")


def test_a_key_below_the_sets_is_no_set(tmp_path):
    (path := tmp_path / "form.toml").write_text('regex = "T"\n[sets]\ntitle = "test"')
    with pytest.raises(sy.InputError, match=r"line 3, column 1: .*above \[sets\]"):
        sy.form(path)


def test_a_list_wrapped_over_lines(run):
    assert run("normalize", "ma", stdin='["h", "t",\n "s"]\n').out == "HTS\n"


def test_output_in_a_legacy_code_page_reads_back(shell):
    assert (
        shell(
            ("syllabary matrix ma HTSHT | syllabary synthesize ma -"), PYTHONIOENCODING="cp1252"
        ).out
        == "HTSHT\n"
    )


def test_a_closed_pipe_keeps_the_answer(shell):
    assert shell("syllabary check '(HT)*C' | true") == (1, "", "")
    assert shell("syllabary count ma 3 >&-") == (0, "", "")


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


def test_cirqs_undefined_sxdg():
    assert optimize(QASM_3 + "sxdg q[0]; sx q[0];", "ma").after == (0, 0)


def test_a_long_word_inside_a_gate():
    word, circuit = MA.sample(60, seed=1), QuantumCircuit(1)
    circuit.append(to_circuit(word).to_instruction(), [0])
    assert from_circuit(circuit) == word
