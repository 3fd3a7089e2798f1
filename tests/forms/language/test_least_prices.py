"""Operators by their least price, and the cheapest native words, against Dijkstra's search."""

import random
from collections import Counter

import coset_reference as reference
import numpy as np
import pytest
from gate_set_files import path_of
from gate_set_reference import shortest_paths

import syllabary as sy
from syllabary.forms.language import respelling


def matrix_of(name, word):
    word = sy.word(word, gate_set=path_of(name))
    return reference.evaluate(name, word, word.gate_set.free.phases)


@pytest.mark.parametrize(
    ("name", "weights", "most"),
    [
        ("h-t-by-length", {"H": 1, "T": 1, "T^-1": 1}, 9),
        ("h-t-by-length", {"H": 2, "T": 1, "T^-1": 5}, 14),
        ("h-t", {"H": 0, "T": 2, "T^-1": 3}, 11),
        (
            "pauli-v",
            {"X": 1, "Y": 7, "Z": 0, **{f"V{n}{x}": n + 1 for n in (1, 2, 3) for x in ("", "^-1")}},
            9,
        ),
    ],
)
def test_counts_by_price(name, weights, most):
    gate_set = sy.gate_set(path_of(name))
    prices = {
        g: weights.get(g, weights.get(g.removesuffix("^-1"))) for g in gate_set.alphabet.names
    }
    gates = {g: (matrix_of(name, g), price, 0) for g, price in prices.items() if price is not None}
    least = Counter(price for price, _, _ in shortest_paths(gates, most))
    found, asked = sy.OpenSet(gate_set, name), {"by": "cost", "weights": weights}
    exactly = found.counts(range(most + 1), exactly=True, up_to_phase=True, **asked)
    assert exactly == [least[n] for n in range(most + 1)]
    assert found.count(most, **asked) == least.total() * gate_set.free.phases
    halved = {gate: f"{price}/2" for gate, price in weights.items()}
    assert found.count(most // 2, up_to_phase=True, by="cost", weights=halved) == sum(
        exactly[: most // 2 * 2 + 1]
    )


def test_a_count_by_price_refuses_what_it_cannot_tell(monkeypatch):
    form = sy.form(path_of("h-t-by-length"))
    with pytest.raises(sy.InputError, match="W is free"):
        form.count(2, by="cost", weights={"W": 1})
    with pytest.raises(sy.InputError, match="no formula is known"):
        form.formula(by="cost")
    monkeypatch.setattr(sy.limits, "SEARCHED_BY_PRICE", sy.limits.Limit("words", 2_000, ""))
    with pytest.raises(sy.LimitError, match=r"at most (\d+)") as raised:
        form.count(99, by="cost", weights={"H": 3})
    assert form.count(int(str(raised.value).split()[-1][:-1]), by="cost", weights={"H": 3})


@pytest.mark.parametrize("shortest", [False, True])
@pytest.mark.parametrize("tried", [60, 3_000])
@pytest.mark.parametrize(
    ("name", "prices", "most_price", "most_costly"),
    [
        ("h-t", {"H": 3, "T": 1, "T^-1": 2}, 18, 5),
        ("pauli-v", {"X": 2, "Z": 1, "V1": 1, "V2": 3, "V3": 2}, 8, 3),
    ],
)
def test_a_word_that_is_called_the_cheapest_is(
    name, prices, most_price, most_costly, tried, shortest, monkeypatch
):
    """With a small search many are not proved so, and those must say it."""
    monkeypatch.setattr(respelling, "_WORDS_TRIED", (tried,))
    respelling.respelling_for.cache_clear()

    def bill(gates):
        price = sum(prices[gate] for gate in gates)
        costly = sum(gate.partition("^")[0] in reference.GATES[name][1] for gate in gates)
        return (price, 0) if shortest else (costly, price)

    gates = {gate: (matrix_of(name, gate), *bill([gate])) for gate in prices}
    paths, doubts = shortest_paths(gates, most_price if shortest else most_costly), []
    for *least, text in paths[:5] + random.Random(1).sample(paths, 40):
        given = sy.word(text or "I", gate_set=path_of(name)).normalized()
        found = sy.cheapest(given, list(prices), prices, shortest=shortest)
        assert np.allclose(matrix_of(name, found), matrix_of(name, given))
        paid = list(bill([gate for gate in found if gate != "W"]))
        assert paid == least or (paid > least and not found.optimal), text
        doubts.append(not found.optimal)
    assert any(doubts) and not all(doubts) if tried == 60 and shortest else sum(doubts) < 10
