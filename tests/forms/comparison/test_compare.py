import csv
import io
from fractions import Fraction

import pytest

import syllabary as sy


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
