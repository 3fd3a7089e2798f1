"""Other tools' words. PennyLane and Qualtran are large, so their output is quoted."""

import math
import random
from functools import partial

import numpy as np
import pytest
from qiskit import QuantumCircuit
from qiskit.quantum_info import Operator
from qiskit.synthesis import gridsynth_rz
from reference import floats

import syllabary as sy
from syllabary.forms.notation.dialects import DIALECTS
from syllabary.forms.notation.translation import plain_names, translate, translate_in_full

pytestmark = pytest.mark.filterwarnings("error::syllabary.SyllabaryWarning")

CASES = [
    ("qiskit", "['h', 'sx', 't']", "T √X H"),
    ("pennylane", "[H(0), Adjoint(T(0))]", "T† H"),
    ("qualtran", "('Tz', 'Tx*')", "Tx† Tz"),
    ("staq", "T w ", "T"),
]
WITH_TARGETS = [["distance", "H"], ["approximate", "-e", "0.01"]]


def rz(angle):
    return np.diag([np.exp(-0.5j * angle), np.exp(0.5j * angle)])


@pytest.mark.parametrize(("source", "text", "word"), CASES)
def test_every_command_that_reads_words(run, source, text, word):
    has_phase = source == "staq"
    dialect = ["--from", source]
    for command in (
        *([name, "ma"] for name in ("normalize", "accepts", "matrix", "explain")),
        ["cheapest", "--native", "h,s,t"],
        ["compare", "ma", "--word"],
    ):
        loose = [command[0], *["--up-to-phase"] * has_phase, *command[1:]]
        expected = run(*loose, word)[:2]
        assert run(*loose, text, *dialect)[:2] == expected != (2, "")
        assert f"--from {source}" in run(*command, text).err, command
        status, _, err = run(*command, text, *dialect)
        assert (status == 2 and "exp(-iπ/8)" in err and "--up-to-phase" in err) == has_phase
    for command, *rest in WITH_TARGETS:
        expected = run(command, "ma", word, *rest)[:2]
        assert run(command, "ma", text, *rest, *dialect)[:2] == expected != (2, "")
        assert run(command, "ma", "-", *rest, *dialect, stdin=text)[:2] == expected
        assert f"--from {source}" in run(command, "ma", text, *rest).err, command


@pytest.mark.parametrize(
    ("source", "text", "word"),
    [
        ("staq", "T w", "T"),
        ("pennylane", "[RZ(0.7853981633974483, wires=[0])]", "T"),
        ("pennylane", "[GlobalPhase(tensor(0.3, requires_grad=True), wires=[])]", "I"),
        ("qiskit", "rz(pi/4) h", "HT"),
        ("qualtran", "('Tz', 'H')", "HT"),
        ("qualtran", "('H',)", "H"),
    ],
)
def test_a_phase_is_dropped_only_when_asked(run, source, text, word):
    with pytest.raises(sy.InputError, match=r"global phase exp.*up_to_phase=True"):
        sy.read_word(text, source)
    assert sy.read_word(text, source, up_to_phase=True).equals(word)
    status, out, err = run("normalize", "ma", "--from", source, stdin=f"I\n{text}")
    assert (status, out) == (2, "") and "line 2" in err and "--up-to-phase" in err
    assert run("normalize", "ma", "--from", source, "--up-to-phase", stdin=text).out == f"{word}\n"


def test_order_is_then_that_of_the_output(run):
    given = ["normalize", "ma", "['t', 'h']", "--from", "qiskit"]
    assert (run(*given).out, run(*given, "--order", "circuit").out) == ("HT\n", "TH\n")


def test_lists_wrapped_over_lines(run):
    text = "# two words\n[T(0),\n H(0)]\n\n[\n T(0),  # first\n S(0),\n H(0)\n]\n"
    assert run("normalize", "ma", "--from", "pennylane", stdin=text).out == "HT\nHTS\n"
    err = run("normalize", "ma", "--from", "pennylane", stdin=text.replace("S(0)", "S(1)")).err
    assert "line 7, column 2: this acts on a second qubit" in err


def test_against_qiskit():
    generator = random.Random(1)
    for _ in range(20):
        circuit = QuantumCircuit(1)
        for name in generator.choices(
            ["h", "s", "sdg", "t", "tdg", "sx", "sxdg", "x", "y", "z", "id"], k=12
        ):
            getattr(circuit, name)(0)
        names = [instruction.name for instruction in circuit.data]
        for printed in (names, str(names), " ".join(names)):
            assert np.allclose(floats(sy.read_word(printed, "qiskit")), Operator(circuit).data)
        for name in generator.choices(["rx", "ry", "rz"], k=2):
            getattr(circuit, name)(generator.randrange(-17, 17, 2) * math.pi / 4, 0)
        circuit.p(3 * math.pi / 4, 0), circuit.barrier()
        for printed in (circuit.data, str(circuit.data), [i.operation for i in circuit.data]):
            assert np.allclose(floats(sy.read_word(printed, "qiskit")), Operator(circuit).data)
    circuit = gridsynth_rz(0.3, 1e-6)
    assert Operator(circuit).equiv(floats(sy.read_word(circuit.data, "qiskit")))


def test_pennylane_as_version_0_45_prints():
    # rs_decomposition(RZ(0.3, 0), 0.1)
    printed = (
        "[T(0), S(0), H(0), T(0), H(0), T(0), S(0), H(0), T(0), H(0), T(0), H(0), T(0), H(0), "
        "T(0), S(0), H(0), T(0), H(0), Adjoint(S(0)), GlobalPhase(array(1.57079633), wires=[])]"
    )
    assert np.linalg.norm(floats(sy.read_word(printed, "pennylane")) - rz(0.3), 2) < 0.1
    for printed, word in {
        "[Adjoint(Adjoint(S('q'))), SX('q'), I()]": "√X S",
        "[(H(0) @ T(0))**2, Adjoint(H(0) @ S(0)), (Adjoint(T(0)))**-1]": "T S† H HTHT",
        "['Hadamard', 'Adjoint(T)', 'PauliY']": "Y T† H",
        "[Hadamard(wires=[0]), PhaseShift(0.7853981633974483, wires=[0])]": "TH",
        "[RZ(0.7853981633974483, wires=[0]), GlobalPhase(np.float64(-0.39269908169872414))]": "T",
        "[]": "I",
    }.items():
        assert sy.read_word(printed, "pennylane").equals(word)
    with pytest.raises(sy.InputError, match=r"exp\(-0.3i\), which is no power of W"):
        sy.read_word("[GlobalPhase(tensor(0.3, requires_grad=True), wires=[])]", "pennylane")


def test_qualtran_as_version_0_7_prints():
    # to_sequence of one operator, in the formats "xyz" and "xz"
    xyz, xz = ("H", "Tx", "Tz", "Ty"), (*"ZXZXSSHSSHSH", "Tx", "Tz*", "Tx", "S", "H")
    for printed in (xyz, xz, "".join(xz)):
        found = sy.read_word(printed, "qualtran", up_to_phase=True)
        assert found.equals("Ty Tz Tx H", up_to_phase=True)
    with pytest.raises(sy.InputError, match=r"exp\(iπ/8\), which gives each gate determinant 1"):
        sy.read_word(xyz, "qualtran")


@pytest.mark.parametrize(
    ("steps", "printed"),
    # Its exact answers for rotations by multiples of π/4
    list(enumerate(["Tw", "SWWWWWWW", "S T W W W W W W W w", "SSWWWWWW", "SSTWWWWWWw"], 1)),
)
def test_staq(steps, printed):
    matrix = floats(sy.read_word(printed, "staq", up_to_phase=bool(steps % 2)))
    assert np.allclose(matrix * np.exp(-1j * np.pi / 8 * (steps % 2)), rz(steps * np.pi / 4))
    assert sy.read_word("H T w w", "staq").equals("H T W†")


@pytest.mark.parametrize(
    ("source", "text", "cause"),
    [
        ("qiskit", "['h', 'cx']", "column 8: expected a gate, not 'cx'"),
        ("qiskit", "['h', 'rz']", "needs a real angle"),
        ("qiskit", "hsx", "expected a gate"),
        ("qiskit", "[['h'], ['t']]", "second list"),
        ("qiskit", {"h", "t"}, "text or a list"),
        ("pennylane", "[H(0), T(1)]", "second qubit"),
        ("pennylane", "[RZ(0.785, wires=[0])]", "no multiple of π/4"),
        ("pennylane", "[RZ(1e300, wires=[0])]", "no multiple of π/4"),
        ("pennylane", "[T(0)**0.5]", "expected a gate"),
        ("pennylane", "[H(0), T(0)", "never closed"),
        ("staq", "HtH", "expected a gate"),
        ("cirq", "H", "unknown source"),
    ],
)
def test_refusals(source, text, cause):
    with pytest.raises(sy.InputError, match=cause):
        sy.read_word(text, source=source)


def test_only_qubits_have_dialects(run):
    status, _, err = run("normalize", "qutrit", "h t", "--from", "qiskit")
    assert status == 2 and "qubit" in err


@pytest.mark.parametrize(
    ("given", "word", "source"),
    [
        ("['h', 't']", "HT", "qiskit"),
        (["h", "tdg"], "HT^-1", "qiskit"),
        (("H", "Tx"), "HTx", "qualtran"),
        ("('S', 'H')", "SH", "qualtran"),
        ("T w", "TW", "staq"),
        ("Tt", "TT", "cyclosynth"),
        ("HTsH", "HTSH", "cyclosynth"),
    ],
)
def test_a_word_that_a_tool_means_otherwise_is_refused(run, given, word, source):
    with pytest.raises(sy.ParseError, match=f'source="{source}"') as caught:
        sy.word(given)
    assert f"write '{word}'" in str(caught.value) and str(sy.word(word)) == word
    status, out, err = run("normalize", "ma", given)
    assert (status, out) == (2, "") and f"--from {source}" in err and f"write '{word}'" in err
    status, out, err = run("normalize", "ma", stdin=f"HT\n{given}\n")
    assert (status, out) == (2, "") and "line 2" in err and f"--from {source}" in err
    for command, *rest in ["approximate", "-e", "0.1"], ["distance", "H"], ["matrix"]:
        status, out, err = run(command, "ma", given, *rest)
        assert (status, out) == (2, "") and f"--from {source}" in err, command
    for command in ["compare", "ma", "sqrt-t", "--word"], ["approximate", "ma", "-e", "0.1"]:
        status, out, err = run(*command, given)
        assert (status, out) == (2, "") and f"--from {source}" in err, command
        assert f"write '{word}'" in err or "[" in str(given) or "(" in str(given)


def test_our_own_words_are_read():
    ours = sy.form("txyz").sample(5, seed=1)
    assert sy.word(ours.gates).equals(ours) and sy.word(ours.syllables).equals(ours)
    assert sy.word(["h", "t"], order="circuit").equals("TH")
    for text in ("htw", "h t sdg", '["H", "T"]', "['h', 't', 'h']", "Tx H W"):
        assert len(sy.word(text)) > 1


@pytest.mark.parametrize("source", DIALECTS)
def test_plain_lists_are_read_as_by_the_full_grammar(source):
    dialect = DIALECTS[source]
    assert plain_names(dialect, "hhh") is plain_names(dialect, "H ?") is None
    names = random.Random(1).choices(list(dialect.gates), k=300)
    for text in (" ".join(names), repr(names), repr(tuple(names)), "[]"):
        assert plain_names(dialect, text) is not None
        assert translate(dialect, text) == translate_in_full(dialect, text)
        # A semicolon only separates, but takes the text off the quick path.
        read = partial(
            sy.read_word,
            source=source,
            up_to_phase=True,
            gate_set="sqrt-t" if dialect.further_gate else None,
        )
        assert read(text) == read(f"{text};")


def test_a_small_letter_of_cyclosynth_is_an_inverse(run):
    assert run("normalize", "ma", "Tt", "--from", "cyclosynth").out == "I\n"
    assert (
        run("normalize", "sqrt-t", "QQtHsSq", "--from", "cyclosynth").out
        == run("normalize", "sqrt-t", "H Q^-1").out
    )
    assert "Use the gate set sqrt-t" in run("normalize", "ma", "HQ", "--from", "cyclosynth").err
    assert "--from cyclosynth" in run("normalize", "sqrt-t", "Qq").err
    assert "leave it out" in run("normalize", "sqrt-t", "h", "--from", "qiskit").err


def test_one_gate_in_both_cases_is_refused_in_any_gate_set():
    with pytest.raises(sy.ParseError, match=r"write T† for it.*write 'T H T'"):
        sy.word("THt", 3)
    assert len(sy.word("X Tx", 3)) == len(sy.word("hT", 3)) == len(sy.word("Hh")) == 2
