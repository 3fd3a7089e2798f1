"""Cheapest words and forms, against a plain shortest-path search over matrices."""

import random
from collections import Counter
from fractions import Fraction

import gate_set_reference as reference
import pytest

import syllabary as sy
from syllabary.automata import trellis
from syllabary.forms.deriving.derive import mean_costs
from syllabary.forms.form import language_of
from syllabary.forms.language.native import native_gates
from syllabary.forms.words.word import unpack

# For each gate set: gates that spell everything, others to choose from, and the T-count searched.
CHOICES = {
    "clifford-t": ("H S T", "X Y Z S^-1 T^-1 V V^-1 Tx Tx^-1", 4),
    "qutrit-t": ("H S T", "X Z X^-1 H^-1 S^-1 T^2 T^8 T^4", 1),
    "sqrt-t": ("H S Q T", "X Z Q^3 Q^15 S^-1", 2),
    "v-basis": ("H S V3", "X Z V1 V2 V1^-1 V3^-1", 2),
    "icosahedral": ("rho sigma tau", "rho^-1", 1),
    "qutrit-r": ("H S R", "X Z H^-1", 1),
}


def random_prices(name, seed):
    generator, (needed, optional, _) = random.Random(seed), CHOICES[name]
    names = needed.split() + [gate for gate in optional.split() if generator.random() < 0.5]
    return {gate: generator.choice([0, 1, 1, 2, 3, 7, Fraction(1, 2)]) for gate in names}


def search(name, prices, most):
    costly = reference.gates_of(name)[1]
    gates = {
        gate: (reference.evaluate(name, gate), gate.partition("^")[0] in costly, price)
        for gate, price in prices.items()
    }
    return reference.shortest_paths(gates, most)


def cost(word, prices):
    return sum(prices[gate] for gate in word if gate != "W")


@pytest.mark.parametrize(
    ("name", "seed", "deeper"),
    [
        *(("clifford-t", seed, 0) for seed in range(8)),
        *(("qutrit-t", seed, seed == 0) for seed in range(4)),
        *((name, 1, 0) for name in list(CHOICES)[2:]),
    ],
)
def test_cheapest_equals_a_shortest_path_search(name, seed, deeper):
    prices = random_prices(name, seed)
    words = native_gates(sy.gate_set(name), list(prices), prices).words
    for number, (t_count, least, text) in enumerate(
        search(name, prices, CHOICES[name][2] + deeper)
    ):
        given = sy.word(text, gate_set=name)
        found = sy.Word(given.gate_set, words.spell(unpack(given).codes))
        assert (found.t_count, cost(found, prices)) == (t_count, least)
        assert number % 50 or found.matrix() == given.matrix()


@pytest.mark.parametrize("seed", range(8))
def test_a_derived_form_has_the_cheapest_words_and_passes_check(seed, tmp_path):
    prices = random_prices("clifford-t", seed)
    (tmp_path / "form.toml").write_text(
        sy.derive(native=list(prices), weights=prices).to_toml(), "utf-8"
    )
    form, totals = sy.form(tmp_path / "form.toml"), Counter()
    for t_count, least, _ in search("clifford-t", prices, 4):
        totals[t_count] += least
    assert all(form.cost(n, prices).total == 8 * total for n, total in totals.items())
    assert form.check() and form.count(9) == sy.form("ma").count(9)
    for word in sy.form("ma").samples(40, 5, seed=seed):
        assert form.normalize(word) == sy.cheapest(word, list(prices), prices)


@pytest.mark.parametrize(
    ("native", "mean"),
    [
        ("H,S,T", 2.369013),
        ("√X,S,T", 2.369903),
        ("H,S,T,X", 7 / 3),
        ("H,S,S†,T,T†", 2),
        ("h,s,sdg,t,tdg,x,y,z", 2),
    ],
)
def test_the_gates_per_t(native, mean):
    own, rivals = mean_costs(native_gates(sy.gate_set("clifford-t"), native))
    assert own == pytest.approx(mean, abs=1e-6) and min(rivals.values()) > own
    assert "H" not in native or rivals["ma"] == 2.5
    form = sy.derive(native=native)
    assert form.cost(61).mean - form.cost(59).mean == pytest.approx(2 * mean, abs=1e-4)


def test_the_qutrits_gates_per_t_are_reached_by_real_words():
    native = "H,H†,S,S†,T,T†,X,Z"
    word = sy.form("qutrit").sample(4000, seed=1)
    found = sy.cheapest(word, native)
    mean, _ = mean_costs(native_gates(word.gate_set, native))
    assert set(found) <= {"H", "H^-1", "S", "S^-1", "T", "T^8", "X", "Z", "W"}
    assert found.matrix() == word.matrix() and found.t_count == 4000
    assert mean == pytest.approx(2.381739, abs=1e-6)
    assert found.gate_count / 4000 == pytest.approx(mean, abs=0.02)


def test_the_gates_of_all_shortest_words():
    totals = [sy.derive(native="H,S,T").cost(n).total // 8 for n in range(7)]
    assert totals == [86, 370, 1053, 2764, 6864, 16447, 38358]


def test_a_small_form_is_one_regex():
    assert "<q0>" not in sy.derive(native="h,s,sdg,t,tdg,x,y,z").regex


def test_prices_past_machine_integers_and_a_full_cache_change_nothing(monkeypatch):
    word = sy.form("ma").sample(300, seed=1)
    expected = sy.cheapest(word, "H,S,T,X", {"H": 10**6, "S": 3})
    monkeypatch.setattr(trellis, "_MOST_CACHED_ENTRIES", 20)
    assert sy.cheapest(word, "H,S,T,X", {"H": 10**25, "S": 3}) == expected


def test_free_gates_are_not_added_for_nothing():
    assert str(sy.cheapest("HTHTH", "h,s,sdg,z,t", {"s": 0, "z": 0})) == "HTHTH"


@pytest.mark.parametrize(
    ("gate_set", "native", "weights", "cause"),
    [
        (None, "S,T", {}, "cannot spell X, even up to phase"),
        (None, "H,S", {}, "cannot spell T, even up to phase"),
        (None, "", {}, "cannot spell"),
        ("sqrt-t", "H,S,T", {}, "cannot spell Q,"),
        (None, "h,s,rz", {}, "'rz' is not one gate.*s,sdg,z,t,tdg for rz"),
        (None, {"H": 1, "S": 9, "T": 1}, {}, "prices as `weights=`"),
        (None, "H,S,HT", {}, "'HT' is not one gate"),
        (None, "H,S,T", {"S": -1}, "negative"),
        (None, "H,S,T", {"W": 1}, "W is free"),
        ("qudit-t-5", "H,S,T", {}, "too many Clifford"),
    ],
)
def test_refusals(gate_set, native, weights, cause):
    with pytest.raises(sy.InputError, match=cause):
        sy.cheapest("H", native, weights, gate_set=gate_set)


def test_a_form_with_too_many_states_points_to_cheapest(run):
    status, out, err = run("derive", "-d", 3, "--native", "H,H†,S,S†,T,T†,X,Z")
    assert (status, out) == (2, "") and "`syllabary cheapest`" in err and "2.381739" in err


def test_the_commands(run):
    listed = run(
        "cheapest", "--native", "h,s,sdg,t,tdg,cx,ccx,delay,if_else", "--json", stdin="SSST\nXTX\n"
    ).json
    assert (listed["words"], listed["costs"]) == (["T^-1", "T^-1W"], [1, 1])
    assert (
        run("cheapest", "H", "S", "S", "S", "--native", "H,S,S†,T", "--order", "circuit").out
        == "HS^-1\n"
    )
    about = run("derive", "--native", "H,S,T,X", "-o", "best.toml", "--json").json
    assert about["mean_cost"] == pytest.approx(7 / 3) and about["catalogue_mean_costs"]["ma"] == 2.5
    for command in ("check best.toml", "draw best.toml -o best.svg", "compare best.toml ma"):
        assert run(*command.split()).status == 0, command


@pytest.mark.parametrize(
    "stem", ["(T|ε)(HT|SHT)*(H|SH)?X?S{0,3}", "(HT|SHT)*(H|SH)?X?S{0,3}", "T?(HT|SHT)*H?X?S{0,4}"]
)
def test_checking_without_the_phase_gives_the_same_verdicts(stem):
    quick, plain = sy.form(f"{stem} W{{0,7}}"), sy.form(f"W{{0,7}} {stem}")
    assert language_of(quick).ends_in_each_phase and not language_of(plain).ends_in_each_phase
    assert not language_of(sy.form(f"{stem} W{{0,8}}")).ends_in_each_phase
    assert [v.answer for v in quick.check().details] == [v.answer for v in plain.check().details]
