"""Words by their total price, against listed words and a plain search over matrices."""

from collections import Counter
from fractions import Fraction

import pytest

import syllabary as sy
from syllabary.automata import Formula, Series


@pytest.mark.parametrize(
    ("name", "weights", "most"),
    [
        ("ma", {}, 7),
        ("ma", {"*": 0, "T": 3, "W": 1}, 11),
        ("txyz", {"T": Fraction(5, 2), "S": Fraction(1, 3)}, 9),
        ("qutrit", {"T": 4, "H": 0}, 7),
    ],
)
def test_counts_agree_with_the_listed_words(name, weights, most):
    form, default = sy.form(name), weights.get("*", 1)
    prices = {"W": 0} | weights
    words = form.words(most // weights["T"] if weights else (most + 1) // 2)
    gates = [word.gates for word in words]
    costs = Counter(sum(prices.get(gate[0], default) for gate in word) for word in gates)
    asked = {"by": "cost", "weights": weights}
    rows = range(most + 1)
    assert form.counts(rows, exactly=True, **asked) == [costs[n] for n in rows]
    assert form.count(most, **asked) == sum(n for cost, n in costs.items() if cost <= most)


@pytest.mark.parametrize(
    ("native", "counts"),
    [
        ("h,t", [1, 2, 3, 5, 8, 13, 21, 31, 44, 61, 77, 97, 131, 169, 215, 280]),
        ("h,t,tdg", [1, 3, 6, 12, 23, 38, 67, 96, 132, 186, 248, 352]),
    ],
)
def test_operators_by_their_least_length(run, native, counts):
    assert run("derive", "--native", native, "--shortest", "-o", "f.toml").status == 0
    asked = "--by", "cost", "--up-to-phase", "--json"
    found = run("count", "f.toml", f"0..{len(counts) - 1}", "--exactly", *asked).json
    assert [row["count"] for row in found["counts"]] == counts
    if "tdg" in native:
        formula = sy.form("f.toml").formula(by="cost", up_to_phase=True)
        assert (formula(20, exactly=True), formula(11)) == (8128, sum(counts))


def test_a_loop_needs_a_price_but_no_t_gate(run):
    assert sy.form("H*T").count(5, by="cost") == 5
    assert run("count", "(T|HT)*", "0..1", "--by", "cost").out.startswith("n  cost ≤ n")
    assert "cost exactly n:" in run("formula", "(T|HT)*", "--by", "cost", "--weight", "T=2").out
    assert sy.form("ma").count(9, by="cost") == 8 * sy.form("ma").count(
        9, by="cost", up_to_phase=True
    )


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        ("count ma 3 --by cost --weight *=0", "infinitely many words of one cost"),
        ("count ma 3 --by cost --weight H=-1", "negative"),
        ("count ma 3 --by cost --weight T=1e20", "rounder prices"),
        ("count ma 3 --by cost --weight W=1 --up-to-phase", "W has no price"),
        ("count ma 3 --by cost --distinct", "by T-count, or by level"),
        ("count ma 3 --weight T=2", "Add --by cost"),
        ("formula ma --by cost --weight T=1.5", "Multiply each by 2"),
    ],
)
def test_refusals(run, command, cause):
    status, _, err = run(*command.split())
    assert status == 2 and cause in err


def test_many_states_with_a_short_recurrence():
    # The ring cannot be reached, and its ends all differ, so that no two states are merged.
    size = 601
    rows = [{(state + 1) % size: 1, (state + 2) % size: 1} for state in range(size)]
    unseen = Series(
        [{0: 1, 1: 1}, {0: 1}, *({to + 2: 1 for to in row} for row in rows)], range(1, size + 3)
    )
    seen = Series([{0: 1, 1: 1}, {0: 1}], [1, 2])
    assert unseen.generating_function == seen.generating_function
    assert unseen.term(5000) == seen.term(5000)
    # A term that differs only after those from which the recurrence is guessed.
    chain = [{0: 1, 1: 1}, *({state + 1: 1} for state in range(1, 900)), {}]
    with pytest.raises(sy.LimitError):
        Formula.from_series(Series(chain, [1, *[0] * 899, 1]))


@pytest.mark.parametrize(
    ("name", "text"),
    [("v-basis", "1152·5ⁿ⁻¹"), ("icosahedral", "3600·59ⁿ⁻¹"), ("ma", "288·2ⁿ")],
)
def test_a_denominator_goes_into_the_exponent(name, text):
    assert str(sy.form(name).formula().exactly) == f"{text} for n ≥ 1"
