"""Searches on three to five qubits and on two qutrits. The benchmark has their last rows."""

import random

import numpy as np
import pytest

import syllabary as sy
from syllabary.forms.engines.search import ball as balls
from syllabary.forms.engines.search.ball import Ball
from syllabary.forms.engines.search.meeting import meet, meet_one_further
from syllabary.forms.engines.search.syllables import Syllables
from syllabary.forms.engines.search.walks import ByFingerprints

LINE = [[1, 2], [2, 3], [3, 4]]
TOFFOLI = np.eye(8, dtype=int)[[0, 1, 2, 3, 4, 5, 7, 6]]


@pytest.mark.parametrize(
    ("source", "cosets"),
    [
        ("three-qubit-t", [63, 2961, 129087]),
        ("three-qubit-cs", [315, 89145]),
        ("three-qubit-ccz", [135, 12105]),
        ({"wires": 4, "free": ["H", "S", "CZ"], "costly": ["T"]}, [255]),
        ({"wires": 4, "costly": ["CX"]}, [12, 96, 542, 2058, 5316, 7530, 4058, 541, 6, 0]),
        ({"wires": 5, "costly": ["CX"]}, [20, 260, 2570, 19680, 117860, 540470]),
        (
            {"wires": 4, "edges": LINE, "costly": ["CX"]},
            [6, 22, 69, 202, 492, 1039, 1944, 3089, 4113, 4276, 3174, 1485, 234, 13, 1, 0],
        ),
        ({"wires": [3, 3], "free": ["H", "S"], "costly": ["CZ"]}, [32, 56, 1, 0]),
    ],
)
def test_the_cosets_at_each_count(source, cosets):
    assert sy.gate_set(source).census.cosets(len(cosets)) == [1, *cosets]


def test_a_count_past_its_reach_is_refused_before_it_starts():
    with pytest.raises(sy.LimitError, match="at most 4"):
        sy.form("three-qubit-t").count(5)
    assert sy.gate_set("three-qubit-t").census._words.ball.radius <= 3


@pytest.mark.parametrize(
    "table",
    [
        {"wires": 3, "costly": ["CX"]},
        {"wires": 3, "free": ["X"], "costly": ["CX"]},
        {"wires": 2, "free": ["X", "S"], "costly": ["CX"]},
    ],
)
def test_base_images_give_the_ball_that_fingerprints_do(table, monkeypatch):
    gate_set = sy.gate_set(table)
    syllables = Syllables(gate_set.free, gate_set.matrices)
    quick = Ball(syllables)
    monkeypatch.setattr(balls, "walk_for", ByFingerprints)
    plain = Ball(syllables)
    assert quick.grow_within(10_000) == plain.grow_within(10_000) and plain.is_closed
    assert quick.walk.cosets == sum(map(len, plain.levels)) and plain.walk.cosets is None
    for radius in range(1, plain.radius + 1):
        assert quick.all_words(radius) == plain.all_words(radius)
        assert all(map(np.array_equal, quick.rules(radius), plain.rules(radius)))
    last = plain.all_words(plain.radius - 1)[-1]
    assert meet(quick, gate_set.matrices.product(syllables.spell_word(last)), 10_000) == last


def test_the_toffoli_gate_needs_seven():
    found = sy.form("three-qubit-t").synthesize(TOFFOLI)
    assert found.t_count == 7 and np.allclose(found.matrix().to_numpy(), TOFFOLI)
    gate_set = found.gate_set
    assert gate_set.finder.shortest(found._codes).least == 7
    ball = gate_set.census._words.ball
    assert meet(ball, found.matrix(), 10**6) is None
    assert len(meet_one_further(ball, found.matrix())) == 7


@pytest.mark.parametrize(("name", "costly"), [("three-qubit-t", "T2"), ("three-qubit-cs", "CS13")])
def test_a_word_is_rewritten_with_its_phase(name, costly):
    gate_set, generator = sy.gate_set(name), random.Random(3)
    free = [gate_set.alphabet.names[code] for code in gate_set.alphabet.free_codes]
    pieces = ([*generator.choices(free, k=k), costly] for k in (30, 0, 3, 30, 2, 5, 30))
    word = sy.word([name for piece in pieces for name in piece], gate_set=gate_set)
    reduced = gate_set.rewriter.reduce(word._codes)
    assert gate_set.matrices.product(reduced) == word.matrix()
    assert gate_set.alphabet.t_count(reduced) < 7


def test_descent_goes_past_the_ball():
    gate_set, generator = sy.gate_set("three-qubit-t"), random.Random(1)
    free = [gate_set.alphabet.names[code] for code in gate_set.alphabet.free_codes]
    names = [name for _ in range(14) for name in (*generator.choices(free, k=80), "T1")]
    word = sy.word(names, gate_set=gate_set)
    found = sy.form("three-qubit-t").synthesize(word.matrix())
    assert found.matrix() == word.matrix() and 7 < found.t_count <= 14
