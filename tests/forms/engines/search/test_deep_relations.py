"""Relations that lie past the ball, and the table of a set with no DFA, against plain searches."""

import coset_reference as reference
import numpy as np
import pytest
from gate_set_files import path_of

import syllabary as sy
from syllabary.forms.engines.search.canonical_words import CanonicalWords
from syllabary.forms.engines.search.orders import finite_orders

QUBIT = {"H": "[[1, 1], [1, -1]] / sqrt(2)", "S": "diag(1, i)"}


def cosets_by_gates(n, most):
    """Clifford and R = diag(1, exp(iπ/n)) are a tree, where Rᵏ takes min(k, n/2 − k) gates."""
    prices = [min(k, n // 2 - k) for k in range(1, n // 2)]
    counts = [1]
    for total in range(1, most + 1):
        counts.append(sum((2 + (p == total)) * counts[total - p] for p in prices if p <= total))
    return counts


@pytest.mark.parametrize("n", [8, 28, 32])
def test_a_gate_of_high_order(n):
    gates = {"count": "gates", "free": QUBIT, "costly": {"R": f"diag(1, exp(i*pi/{n}))"}}
    form = sy.derive(path_of("clifford-pi32") if n == 32 else gates)
    counts = form.counts(range(40), exactly=True, up_to_phase=True)
    assert counts == [24 * cosets for cosets in cosets_by_gates(n, 39)]
    for power in range(n // 2 + 1):
        word = sy.word(f"H R^{power} H R", gate_set=form.gate_set)
        found = form.normalize(word)
        assert found.matrix() == word.matrix() and found.optimal
        assert found.t_count == min(power, n // 2 - power) + 1


def test_the_orders_of_short_words_are_those_of_their_matrices():
    gate_set = sy.gate_set(path_of("clifford-pi32"))
    ball = CanonicalWords(gate_set).ball
    assert ball.fits(2, 1000)
    found = [(sy.Word(gate_set, codes), order) for codes, order in finite_orders(ball)]
    for word, order in found:
        powers = (np.linalg.matrix_power(word.to_numpy(), n) for n in range(1, order + 1))
        assert [np.allclose(m, m[0, 0] * np.eye(2)) for m in powers].index(True) == order - 1
    assert (1, 64) in {(word.t_count, order) for word, order in found}


def test_the_table_of_an_open_set_has_each_operator_once():
    found = sy.form(path_of("t-v"))
    order, cosets, least = reference.search("t-v", 4)
    words = list(found.words(1))
    assert len({word.matrix() for word in words}) == len(words) == 8 * order * (1 + cosets[0])
    assert [found.unrank(n) for n in range(0, len(words), 7)] == words[::7]
    for n in range(5):
        for word in found.samples(n, 10, seed=n):
            assert least(reference.evaluate("t-v", word, 8)) == word.t_count == n
            rank = found.rank(str(word))
            assert (n and found.count(n - 1)) <= rank < found.count(n)
            assert np.allclose(found.unrank(rank).to_numpy(), word.to_numpy())
    with pytest.raises(sy.NotInFormError, match="not the listed word"):
        found.rank("T T")
