import pickle
import random

import cirq
import numpy as np
import pytest
import sympy
from reference import floats, random_word, same_up_to_phase

import syllabary as sy
from syllabary.forms.library import gates_for
from syllabary.interop.cirq import WordGate, from_circuit, to_circuit


@pytest.mark.parametrize("d", [2, 3, 5, 13])
def test_words_go_there_and_back_with_their_phase(d):
    generator = random.Random(d)
    for text in [
        "I",
        "W",
        *(random_word(generator, d, 15) for _ in range(5)),
        *gates_for(d).alphabet.names,
    ]:
        circuit = to_circuit(sy.word(text, d))
        assert [qid.dimension for qid in circuit.all_qubits()] == [d]
        assert np.allclose(cirq.unitary(circuit), floats(text, d))
        assert from_circuit(circuit).equals(text)
        assert from_circuit(cirq.inverse(circuit)).equals(f"({text})†")


def test_qudit_gates_simulate_on_a_line_qid():
    qid, word = cirq.LineQid(4, dimension=3), "H T S H T W"
    state = cirq.Simulator(dtype=np.complex128).simulate(to_circuit(word, qid)).final_state_vector
    assert np.allclose(state, floats(word, 3)[:, 0])


def test_cirqs_own_gates():
    q, qutrit = cirq.LineQubit(0), cirq.LineQid(0, 3)
    circuits = [
        cirq.Circuit(
            cirq.H(q),
            cirq.Z(q) ** 0.75,
            cirq.Y(q) ** -0.5,
            cirq.rx(np.pi / 2)(q),
            cirq.PhasedXPowGate(phase_exponent=0.25)(q),
        ),
        cirq.Circuit(
            cirq.XPowGate(dimension=3)(qutrit),
            cirq.ZPowGate(dimension=3)(qutrit),
            cirq.MatrixGate(floats("H T", 3), qid_shape=[3])(qutrit),
        ),
    ]
    for circuit in circuits:
        word = from_circuit(circuit)
        assert np.allclose(floats(word, word.dimension), cirq.unitary(circuit))
    rotated = cirq.Circuit(cirq.rz(np.pi / 4)(q))
    assert same_up_to_phase(floats(from_circuit(rotated, up_to_phase=True)), floats("T"))
    refused = {
        "up_to_phase": rotated,
        "no unitary": cirq.Circuit(cirq.measure(q)),
        "lies within": cirq.Circuit(cirq.rz(0.3)(q)),
        "has 2": cirq.Circuit(cirq.CZ(*cirq.LineQubit.range(2))),
    }
    for message, circuit in refused.items():
        with pytest.raises(sy.SyllabaryError, match=message):
            from_circuit(circuit)


OWN_SET = {
    "free": {"H": "[[1, 1], [1, -1]] / sqrt(2)", "S": "1 0; 0 i"},
    "costly": {"G": "1 0; 0 exp(i*pi/3)"},
}
WORDS = [
    sy.word("I"),
    sy.word("H T E Ty† W"),
    sy.form("bs").sample(3, seed=1),
    sy.word("H T", 3),
    sy.form("qudit-5").sample(1, seed=1),
    sy.word("H Q W", gate_set="sqrt-t"),
    sy.word("rho tau", gate_set="icosahedral"),
]


@pytest.mark.parametrize("word", WORDS, ids=str)
def test_a_word_gate_keeps_cirqs_protocols(word):
    cirq.testing.assert_implements_consistent_protocols(
        WordGate(word),
        exponents=(0, -1, 2.0, 0.5, sympy.Symbol("s")),
    )


def test_the_repr_holds_a_gate_set_of_ones_own():
    cirq.testing.assert_equivalent_repr(WordGate("H G", gate_set=OWN_SET))


@pytest.mark.parametrize("gate_set", ["v-basis", "sqrt-t", "clifford-t", "qutrit-t"])
def test_up_to_phase_drops_every_w(gate_set):
    gate = WordGate("H W S W^-1 W", gate_set=gate_set)
    for circuit in (to_circuit(gate.word), [gate]):
        assert from_circuit(circuit, up_to_phase=True) == sy.word("H S", gate_set=gate_set)


@pytest.mark.parametrize("word", [*WORDS, sy.word("H G", gate_set=OWN_SET)], ids=str)
def test_json_and_circuits_keep_the_word(word):
    gate, circuit = WordGate(word), to_circuit(word)
    assert cirq.read_json(json_text=cirq.to_json([gate, circuit])) == [gate, circuit]
    same = same_up_to_phase if word.gate_set.up_to_phase else np.allclose
    assert same(cirq.unitary(circuit), cirq.unitary(gate))
    assert from_circuit(circuit).equals(word) and from_circuit([gate]).equals(word)


def test_whole_powers_of_any_type():
    gate = WordGate(sy.word("H T", 3))
    assert gate**2.0 == gate ** np.int64(2) == gate ** sympy.Integer(2) == gate**2
    assert np.allclose(cirq.unitary(gate**-2.0), np.linalg.inv(floats("H T H T", 3)))
    assert [cirq.pow(gate, x, None) for x in (0.5, np.inf, np.nan, 2j)] == [None] * 4


def test_gates_and_operations_need_no_circuit():
    q = cirq.NamedQubit("q")
    for given in (
        [cirq.T, cirq.H],
        (cirq.T(q), [cirq.Moment(cirq.H(q))]),
        iter([cirq.T, WordGate("H")(q)]),
        WordGate("HT"),
        cirq.CircuitOperation(to_circuit("HT").freeze()),
    ):
        assert str(from_circuit(given)) == "HT"
    assert str(from_circuit([])) == "I"
    for bad in ("HT", None, {cirq.T}, [cirq.CZ], [cirq.H, WordGate(sy.word("H", 3))]):
        with pytest.raises(sy.InputError):
            from_circuit(bad)


@pytest.mark.parametrize(
    ("text", "gate_set"),
    [
        ("rho", "icosahedral"),
        ("tau", "icosahedral"),
        ("sigma tau", "icosahedral"),
        ("V1 H", "v-basis"),
    ],
)
def test_a_power_has_the_phase_of_the_power(text, gate_set):
    gate = WordGate(text, gate_set=gate_set)
    for exponent in range(-3, 5):
        power, meant = gate**exponent, np.linalg.matrix_power(cirq.unitary(gate), exponent)
        stored = cirq.read_json(json_text=cirq.to_json(power))
        for copy in power, stored, eval(repr(power)), pickle.loads(pickle.dumps(power)):
            assert copy == power and np.allclose(cirq.unitary(copy), meant)
        assert np.allclose(cirq.unitary(power**-2) @ meant @ meant, np.eye(2))
        assert same_up_to_phase(cirq.unitary(WordGate(power.word)), meant)
