import csv
import io
import math
from fractions import Fraction

import pytest

import syllabary as sy
from syllabary.automata import priced


@pytest.mark.parametrize(
    ("name", "n"),
    [
        ("ma", 3),
        ("bs", 3),
        ("et", 2),
        ("ma-h", 2),
        ("bs-two-sided", 0),
        ("qutrit", 1),
        ("qudit-5", 0),
    ],
)
def test_costs_agree_with_the_listed_words(name, n):
    form = sy.form(name)
    words = [word.gates for word in form.words(n, exactly=True)]
    for weights, price in [
        (None, lambda gate: gate != "W"),
        ({"*": 0, "H": 1}, lambda gate: gate == "H"),
        (
            {"t": "2.5", "S": "1/3", "W": 1},
            lambda gate: {"T": Fraction(5, 2), "S": Fraction(1, 3)}.get(gate, 1),
        ),
    ]:
        prices = {gate: price(gate) for gate in set().union(*words)}
        costs, found = [sum(map(prices.get, word)) for word in words], form.cost(n, weights)
        assert (found.least, found.mean, found.greatest) == (
            min(costs),
            Fraction(sum(costs), len(costs)),
            max(costs),
        )


def test_a_comparison_holds_every_part():
    data = sy.compare(
        "ma", "ma-h", "bs-original", "(HT|SHT)*C", "qutrit", word="T H T", weights={"H": 2}
    ).to_json()
    assert [(f["complete"], f["unique"], f["dfa_states"]) for f in data["forms"]] == [
        (True, True, 3),
        (True, True, 3),
        (True, False, 3),
        (False, True, 2),
        (True, True, 3),
    ]
    assert [f["word"] for f in data["forms"]] == ["THT", "THT", "THTHH", None, "T H T"]
    assert (data["forms"][0]["count"], data["forms"][4]["growth_rate"]) == (589440, 6)
    assert [pair["same"] for pair in data["languages"]] == [True] + [False] * 5
    costs = data["forms"][0]["costs"]
    assert costs["weighted"]["mean"] == pytest.approx(
        costs["gates"]["mean"] + costs["H-count"]["mean"]
    )


def test_csv_has_a_row_for_each_form():
    rows = list(csv.DictReader(io.StringIO(sy.compare("ma", "ma-h", "bs", t_count=4).to_csv())))
    assert [(row["form"], row["T-count ≤ 4"], row["same language as"]) for row in rows] == [
        ("ma", "8832", "ma-h"),
        ("ma-h", "8832", "ma"),
        ("bs", "8832", ""),
    ]


@pytest.mark.parametrize(
    "weights", [{"Q": 1}, {"H": "x"}, {"H": "1/0"}, {"H": float("nan")}, {"H": "1e999999999"}]
)
def test_bad_weights(weights):
    with pytest.raises(sy.InputError, match="weigh"):
        sy.form("ma").cost(1, weights)


def test_derived_gates_are_also_priced_spelled_out():
    ma, txyz = (dict(profile.costs) for profile in sy.compare("ma", "txyz", t_count=1).profiles)
    assert ma["gates spelled out"] == ma["gates"] and ma["H-count spelled out"] == ma["H-count"]
    # Tx, Ty and Tz are HTH, SHTHS† and T.
    assert txyz["gates spelled out"].mean - txyz["gates"].mean == 2
    assert txyz["H-count spelled out"].mean - txyz["H-count"].mean == Fraction(4, 3)


@pytest.mark.parametrize(("price", "least"), [(100, 113.2), (25, 73.0)])
def test_the_least_price_of_a_digit(price, least):
    weights = {"T": 10, "Q": price}
    ma, root = sy.compare("ma", "sqrt-t", weights=weights).profiles
    found = root.least_per_digit("weighted")
    assert round(found, 1) == least and found < ma.least_per_digit("weighted") < ma.per_digit(
        "weighted"
    )
    # The counts themselves gain three digits for that price.
    near, far = (root.form.count(n, by="cost", weights=weights) for n in (4000, 8000))
    assert 3 * 4000 / math.log10(far // near) == pytest.approx(found, rel=1e-3)


def test_the_least_price_at_its_extremes(monkeypatch):
    def least(**weights):
        return sy.compare("ma", weights=weights).profiles[0].least_per_digit("weighted")

    assert (least(H=0, S=0, T=0), least(H=-1)) == (0, None)
    assert least(H=0, S=0) == pytest.approx(3 / math.log10(2))
    dense = least(S=10**9)
    monkeypatch.setattr(priced, "_MOST_DENSE_STATES", 0)
    assert least(S=10**9) == pytest.approx(dense) and least(H=0, S=0, T=0) == 0


@pytest.mark.parametrize(
    ("regex", "growth", "at_most"),
    [
        ("(HT^{1..3})*C", None, 1.83929),
        ("(T|HT)*(H|ε)", None, 2),
        ("(T|HT|SHT)*C", 2, None),
        ("bs-two-sided", 2, None),
        ("T*C", None, None),
    ],
)
def test_the_growth_of_words_is_not_given_as_that_of_operators(regex, growth, at_most):
    found = sy.compare(regex)
    (profile,) = found.profiles
    assert (profile.operator_growth, profile.operator_growth_at_most) == pytest.approx(
        (growth, at_most), abs=1e-5
    )
    assert (profile.per_digit() is None) == (growth is None)
    needs = str(found.tables()["What each further digit of precision needs"])
    assert ("≤" in needs) == bool(at_most) and (not at_most or needs.count("unknown") == 2)


def test_phases_are_named_and_can_be_ignored(run):
    assert "phases" not in str(sy.compare("ma", "v-basis").tables()["Words"])
    exact, phaseless = str(sy.compare("ma", "icosahedral").tables()["Words"]).split("\n")[1:]
    assert exact.endswith("exact") and phaseless.endswith("up to phase")
    for options in ([], ["--format", "csv"], ["--format", "latex"]):
        shown = run("compare", "ma", "icosahedral", "-n", "0..1", *options).out
        assert "icosahedral (up to phase)" in shown and shown.count("phase") == 1
    asked = "compare", "ma", "qutrit-r", "-n", "0", "--word", "W", "--up-to-phase", "--json"
    assert [(x["count"], x["word"]) for x in run(*asked).json["forms"]] == [(24, "I"), (216, "I")]
    for form in ("ma", "bs-original", "(T|HT|SHT)*C", "C(TH|THS)*T?"):
        lines = "".join(f"HTHTTS{'W' * power}\n" for power in range(8))
        assert len(set(run("normalize", form, "--up-to-phase", stdin=lines).out.split())) == 1


def test_distinct_operators_at_exactly_one_t_count_are_explained(run):
    assert "some word of T-count N" in " ".join(run("count", "--help").out.split())
    operators = {word.normalized() for word in sy.Form("(T|HT|SHT)*C").words(2, exactly=True)}
    assert run("count", "(T|HT|SHT)*C", 2, "--distinct", "--exactly").out == f"{len(operators)}\n"
