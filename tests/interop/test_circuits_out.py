"""A word as a program, a circuit and a picture. Each tool's own matrix says what it means."""

import json
import pickle
import random
import subprocess
import xml.etree.ElementTree as ET

import cirq
import numpy as np
import pytest
from qiskit import qasm3
from qiskit.quantum_info import Operator

import syllabary as sy
from syllabary.forms.gates.fixed_gates import FIXED
from syllabary.interop import cirq as to_cirq
from syllabary.interop import qiskit as to_qiskit

STANDARD = {"wires": 3, "costly": [name for name in FIXED if name != "ID"]}
OWN = {
    "wires": 3,
    "gates": {"R": "[[3, 4i], [4i, 3]] * exp(i*pi/4) / 5", "G": "permutation(1, 2, 0, 3)"},
    "costly": {
        "R2": "R(2)",
        "G": "G(3, 1)",
        "F": "G(1, 2)",
        "L": "two_level(H, 1, 6)",
        "K": "kron(diag(1, 1), diag(1, 1, -i, i))",
    },
    "up_to_phase": False,
}
SCALAR = {"free": {"H": "H", "M": "diag(-1, -1)"}, "costly": {"S": "diag(1, exp(i*pi/4))"}}
QUTRITS = {"wires": [3, 3], "costly": ["H", "S", "T", "CX", "CZ"]}
MIXED = {"wires": [3, 2], "costly": ["H", "X"]}
ON_QUBITS = [STANDARD, OWN, SCALAR, "clifford-t", "sqrt-t", "v-basis", "clifford-cs", "real-ch"]


def every_letter(gate_set):
    """Each letter once in a shuffled order, so that no fault can cancel."""
    names = list((found := sy.gate_set(gate_set)).alphabet.names)
    random.Random(1).shuffle(names)
    return sy.word(" ".join(names), gate_set=found)


def qiskits_matrix(circuit):
    return Operator(circuit).reverse_qargs().data


@pytest.mark.parametrize("gate_set", ON_QUBITS, ids=lambda each: str(each)[:24])
def test_each_tool_has_the_words_matrix_and_phase(gate_set):
    whole = every_letter(gate_set)
    for word in (whole, whole[:3], whole[-2:], whole[:0]):
        expected = word.to_numpy()
        assert np.allclose(qiskits_matrix(to_qiskit.to_circuit(word)), expected)
        assert np.allclose(qiskits_matrix(qasm3.loads(sy.to_qasm(word))), expected)
        assert np.allclose(cirq.unitary(to_cirq.to_circuit(word)), expected)


def test_a_set_up_to_phase_says_so():
    word = every_letter("icosahedral")
    assert (program := sy.to_qasm(word)).endswith("// defined only up to a global phase\n")
    assert Operator(qasm3.loads(program)).equiv(word.to_numpy())
    assert "up to a global phase" in sy.draw(word, caption=False).to_svg()


def test_a_standard_matrix_is_written_by_its_name_on_its_own_wires():
    gates = {"wires": 3, "costly": {"A": "permutation(0, 5, 2, 7, 4, 1, 6, 3)", "B": "CS(2, 3)"}}
    assert sy.to_qasm("B^-1 A", gate_set=gates).splitlines()[-2:] == [
        "cx q[2], q[0];",
        "inv @ cs q[1], q[2];",
    ]


@pytest.mark.parametrize("gate_set", [QUTRITS, MIXED], ids=["qutrits", "mixed"])
def test_cirq_has_qudit_wires_and_the_others_refuse(gate_set):
    word = every_letter(gate_set)
    assert np.allclose(cirq.unitary(to_cirq.to_circuit(word)), word.to_numpy())
    for convert in (sy.to_qasm, to_qiskit.to_circuit):
        with pytest.raises(sy.InputError, match=r"only qubits.*dimension 3"):
            convert(word)


def test_a_set_with_no_wires_is_told_to_name_them():
    with pytest.raises(sy.InputError, match="add wires = 2"):
        sy.to_qasm("A", gate_set={"costly": {"A": "permutation(0, 1, 3, 2)"}})


def test_cirq_takes_a_qid_for_each_wire_or_one_for_all():
    word, (a, b) = sy.word("CH H1", gate_set="real-ch"), cirq.LineQubit.range(2)
    assert np.allclose(to_cirq.to_circuit(word, [b, a]).unitary([b, a]), word.to_numpy())
    assert to_cirq.from_circuit(to_cirq.to_circuit(word, cirq.LineQid(0, 4))) == word
    with pytest.raises(sy.InputError, match="one qid for each"):
        to_cirq.to_circuit(word, [a, a])


@pytest.mark.parametrize(
    "command",
    [
        ["normalize", "clifford-cs", "CS H1 CS W"],
        ["normalize", "ma", "H T T T", "--order", "circuit", "--cliffords", "shortest"],
        ["synthesize", "ma", "[[0, i], [exp(i*pi/4), 0]]"],
        ["sample", "sqrt-t", "3", "--seed", "1"],
        ["cheapest", "S H T H Y", "--native", "sx,s,t"],
    ],
    ids=lambda command: command[0],
)
def test_the_commands_write_their_word_as_a_program(run, command):
    data = json.loads(run(*command, "--format", "qasm", "--json").out)
    text, program = (
        (data["word"], data["qasm"]) if "word" in data else (*data["words"], *data["qasm"])
    )
    assert run(*command, "--format", "qasm").out == program
    gate_set = sy.form(data.get("form", "ma")).gate_set
    word = sy.word(text, gate_set=gate_set, order=data["order"])
    assert np.allclose(qiskits_matrix(qasm3.loads(program)), word.to_numpy())


def test_several_words_are_no_program(run):
    result = run("sample", "ma", "3", "-k", "2", "--format", "qasm")
    assert not result.out and "Add --json" in result.err


def test_a_program_and_a_picture_say_when_the_word_may_not_be_least():
    sure = sy.word("T1 CZ", gate_set="two-qubit-t")
    doubted = sy.Word(sure.gate_set, sure._codes, is_least=False)
    for show in (sy.to_qasm, lambda word: sy.draw(word, caption=False).to_tikz()):
        assert "may not be least" in show(doubted) and "least" not in show(sure)


def test_quantikz_has_each_gate_on_its_wires_in_time_order():
    word = sy.word("CSWAP213 S2^-1 CX31 H1", gate_set=STANDARD)
    assert sy.draw(word).to_tikz().splitlines()[4:7] == [
        r"\lstick{$1$} & \gate{H} & \targ{} & \qw & \swap{2} & \qw \\",
        r"\lstick{$2$} & \qw & \qw & \gate{S^{\dagger}} & \ctrl{-1} & \qw \\",
        r"\lstick{$3$} & \qw & \ctrl{-2} & \qw & \targX{} & \qw",
    ]


def test_latex_compiles_the_circuit(tmp_path, needs):
    needs("pdflatex")
    gates = {**OWN, "title": "50% of #1 & {x}_", "free": ["SWAP"]}
    sy.draw(every_letter(gates)).save(tmp_path / "a.tex")
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "a.tex"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stdout[-2000:]


@pytest.mark.parametrize("extension", sy.CircuitDiagram.formats)
def test_the_command_draws_a_word_in_every_format(run, tmp_path, extension):
    path, word = tmp_path / f"a.{extension}", sy.word("T1 CZ H2 W", gate_set="two-qubit-t")
    run("draw", "two-qubit-t", "--word", "W H2 CZ T1", "--order", "circuit", "-o", str(path))
    assert path.read_bytes() == pickle.loads(pickle.dumps(sy.draw(word))).to_bytes(extension)


def test_a_long_circuit_is_cut_into_rows_and_a_longer_one_is_refused():
    root = ET.fromstring(sy.draw("ma", word="(HT)^50 W").to_svg())
    kinds = [group.get("class") for group in root]
    assert kinds.count("gate") == 100 and kinds.count("wire") > 5
    assert float(root.get("width").removesuffix("pt")) < 468
    assert "global phasee^(πi/4)" in "".join(root.itertext())
    with pytest.raises(sy.LimitError, match="gates in a drawn circuit"):
        sy.draw("ma", word="(HT)^501").to_svg()
