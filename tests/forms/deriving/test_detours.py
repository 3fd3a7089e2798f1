"""Native gates that need detours, and shortest words, against a plain search over matrices."""

import random
from collections import Counter

import gate_set_reference as reference
import pytest

import syllabary as sy
from syllabary.forms.language import respelling
from syllabary.forms.language.native import native_gates
from syllabary.forms.language.respelling import Respelling
from syllabary.forms.words.word import unpack


def search(name, prices, most, shortest):
    """Each operator's least (costly gates, price), or with `shortest` (price, 0), and a word."""
    costly = reference.gates_of(name)[1]
    gates = {
        gate: (
            reference.evaluate(name, gate),
            *order(gate.partition("^")[0] in costly, price, shortest),
        )
        for gate, price in prices.items()
    }
    return reference.shortest_paths(gates, most)


def order(t_count, price, shortest):
    return (price, 0) if shortest else (t_count, price)


def least(words, given):
    codes, is_least = words.least(unpack(given).codes)
    return sy.Word(given.gate_set, codes, is_least=is_least)


def bill(word, prices, shortest):
    return order(word.t_count, sum(prices[gate] for gate in word if gate != "W"), shortest)


def spelled(words, given):
    return sy.Word(given.gate_set, words.spell(unpack(given).codes))


@pytest.mark.parametrize(
    ("name", "prices", "shortest", "most"),
    [
        ("clifford-t", {"H": 1, "T": 1}, False, 10),
        ("clifford-t", {"H": 3, "T": 0, "T^-1": 2, "X": 9}, False, 5),
        ("clifford-t", {"V": 1, "T": 2}, False, 6),
        ("clifford-t", {"T": 1, "Tx": 2}, False, 9),
        ("clifford-t", {"H": 1, "T": 1}, True, 15),
        ("clifford-t", {"H": 4, "S": 5, "X": 1, "T": 1, "Tx^-1": 1}, True, 8),
        ("sqrt-t", {"H": 1, "S": 2, "Q": 1}, False, 3),
        ("sqrt-t", {"H": 1, "Q": 1}, False, 8),
        ("sqrt-t", {"H": 1, "S": 3, "Q": 1, "T": 3}, True, 9),
        ("v-basis", {"H": 1, "S": 1, "V1": 1, "V3": 9}, True, 8),
        ("qutrit-t", {"H": 1, "T": 1}, False, 3),
    ],
)
def test_words_equal_a_shortest_path_search(name, prices, shortest, most):
    words = native_gates(sy.gate_set(name), list(prices), prices, shortest).words
    for number, (first, second, text) in enumerate(search(name, prices, most, shortest)):
        found = spelled(words, given := sy.word(text, gate_set=name))
        assert bill(found, prices, shortest) == (first, second), text
        assert number % 40 or sy.word(str(found), gate_set=name).matrix() == given.matrix()


def test_a_form_whose_prices_drift_keeps_the_fewest_costly_gates_and_says_so():
    form = sy.derive(native="h,t")
    assert form.name == "fewest-costly"
    assert form.title == "Words with the fewest costly gates, at any price, over H, T"
    levels = Counter(t for t, _, _ in search("clifford-t", {"H": 1, "T": 1}, 8, False))
    assert form.counts(range(9), exactly=True, up_to_phase=True) == [levels[n] for n in range(9)]
    with_inverse = sy.derive(native="h,t,tdg")
    assert with_inverse.count(20, exactly=True, up_to_phase=True) == 2 * 5_505_024


def test_a_syllable_of_several_native_gates_is_written_as_those():
    form = sy.derive("sqrt-t", native="H,S,X,Q")
    levels = form.counts(range(6), exactly=True, up_to_phase=True)
    assert levels == [24 * cosets for cosets in (1, 6, 27, 120, 534, 2376)]
    assert sy.cheapest("T", "H,S,X,Q", gate_set="sqrt-t").t_count == 2


def test_approximations_claim_only_what_is_true(run):
    found = run("approximate", "ma", "rx(0.8)", "-e", "0.01", "--native", "h,t", "--json").json
    assert (found["word"], found["t_count"], found["optimal"]) == ("HTH", 1, True)
    ma = sy.form("ma")
    plain, native = (ma.approximate("u3(1, 2, 3)", 1e-3, native=x) for x in (None, "h,t"))
    assert native.t_count == str(native.word).count("T") > plain.t_count
    assert native.distance == plain.distance and not native.optimal and not native.closest
    _, out, err = run("approximate", "ma", "rz(pi/2)", "-e", "0.01", "--native", "h,t")
    assert out.startswith("TT\n") and "T-count 0, and its native word 2" in err


def test_the_flag_shortest(run):
    command = "cheapest", "S", "--native", "h,s,t", "--weight", "s=3", "--json"
    assert run(*command).json["words"] == ["S"]
    assert run(*command, "--shortest").json["words"] == ["TT"]
    assert "--native" in run("derive", "--shortest").err


@pytest.mark.parametrize("shortest", [False, True])
@pytest.mark.parametrize(
    ("name", "native"),
    [
        ("clifford-t", "H,T"),
        ("clifford-t", "T,Tx"),
        ("sqrt-t", "H,S,Q"),
        ("v-basis", "H,S,V3"),
    ],
)
def test_respelling_is_exact_and_native(name, native, shortest, monkeypatch):
    gates, generator = native_gates(sy.gate_set(name), native, None, shortest), random.Random(1)
    words = Respelling(gates.gate_set, gates.costs, shortest)
    prices, proved = dict.fromkeys(gates.names, 1), 0
    monkeypatch.setattr(respelling, "_WORDS_TRIED", (2_000,))
    for length in range(0, 40, 3):
        names = generator.choices(gates.gate_set.alphabet.names, k=length)
        found = spelled(words, given := sy.word(" ".join(names) or "I", gate_set=name))
        assert found.matrix() == given.matrix()
        best = spelled(gates.words, given)
        assert bill(found, prices, shortest) >= bill(best, prices, shortest)
        again, searched = (least(words, each) for each in (best, given))
        assert bill(again, prices, shortest) == bill(best, prices, shortest)
        assert again.matrix() == searched.matrix() == given.matrix()
        if searched.optimal:
            proved += 1
            assert bill(searched, prices, shortest) == bill(best, prices, shortest)
    assert proved > 1


def test_respelling_refuses_what_it_cannot_spell():
    gate_set = sy.gate_set("clifford-t")
    for native, word, missed in ("H,S", "T", "T"), ("S,T", "H", "X"):
        words = Respelling(gate_set, native_gates(gate_set, native).costs)
        with pytest.raises(sy.InputError, match=f"cannot spell {missed}, even"):
            least(words, sy.word(word))
        assert str(least(words, sy.word("Z"))) == "SS"
    with pytest.raises(sy.InputError, match="no form of cheapest words"):
        sy.derive("pauli-v", native="X,Z,V1,V2,V3")
