"""The ways of peeling a tree's matrix agree, and a short one asks for no proof."""

import pytest

import syllabary as sy
from syllabary.forms.engines.trees.synthesis import peel as peeling
from syllabary.forms.engines.trees.synthesis.descent import descend
from syllabary.forms.residues.peeling import spelled


@pytest.mark.parametrize("name", ["v-basis", "icosahedral", "ma"])
def test_classes_name_the_syllables_that_the_descent_finds(name):
    form = sy.form(name)
    peeler = peeling.by_classes(form.gate_set)
    for t_count in (0, 1, 2, 3, 30):
        for word in form.samples(t_count, 3, seed=t_count):
            assert spelled(peeler.peel(word.matrix())) == descend(form.gate_set, word.matrix())


def test_a_long_matrix_is_not_descended_where_classes_serve(monkeypatch):
    monkeypatch.setattr(peeling, "descend", None)
    form = sy.form("v-basis")
    word = form.sample(400, seed=1)
    assert form.synthesize(word.matrix()) == word
    turn = sy.ExactMatrix.from_rows([[5, 12], [-12, 5]]) / 13
    with pytest.raises(sy.NotCliffordTError):
        form.synthesize(word.matrix() @ turn @ word.matrix())


def test_a_long_matrix_is_descended_where_classes_fail():
    form = sy.form("qutrit-r")
    word = form.sample(100, seed=1)
    assert peeling.by_classes(form.gate_set) is None
    assert form.synthesize(word.matrix()) == word


def test_a_short_matrix_asks_for_no_classes(monkeypatch):
    monkeypatch.setattr(peeling, "by_classes", None)
    word = sy.form("icosahedral").sample(5, seed=1)
    assert sy.form("icosahedral").synthesize(word.matrix()) == word
