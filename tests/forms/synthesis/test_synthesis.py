"""Exact synthesis."""

import random
from fractions import Fraction

import pytest
import reference
from reference import standard_form

import syllabary as sy
from syllabary import Cyclotomic, ExactMatrix
from syllabary.forms.engines.trees.synthesis.columns import peel_columns
from syllabary.forms.engines.trees.synthesis.leading_peeler import LeadingPeeler
from syllabary.forms.library import gates_for


@pytest.mark.parametrize(
    ("name", "t_count"),
    [
        ("ma", 10_000),
        ("txyz", 3000),
        ("bs", 777),
        ("qutrit", 1000),
        ("qutrit-channel", 90),
        ("qudit-5", 200),
        ("qudit-7", 200),
        ("qudit-11", 25),
        ("qudit-13", 12),
        ("qudit-17", 5),
        ("qudit-19", 5),
        ("qudit-23", 5),
        ("qudit-29", 10),
        ("qudit-31", 4),
    ],
)
def test_word_to_matrix_to_word(name, t_count):
    form = sy.form(name)
    word = form.sample(t_count, seed=1)
    matrix = word.matrix()
    assert reference.key_of_matrix(matrix, form.dimension) == reference.key(word, form.dimension)
    assert form.synthesize(matrix) == word


def test_every_qubit_operator_to_t_count_2():
    form = sy.form("ma")
    assert all(form.synthesize(word.matrix()) == word for word in form.words(2))


@pytest.mark.parametrize("d", [2, 3, 5, 7, 11])
def test_edge_cases(d):
    form, generator = sy.form(standard_form(d)), random.Random(d)
    edges = [
        "I",
        "H",
        "T",
        "T^-1",
        "T H",
        "H T",
        "H T H",
        "T H T H",
        "H T X H",
        "S H T^-1 H^3",
        "T H T S H T H",
    ]
    edges += [f"H T W^{k}" for k in range(reference.scalars(d))]
    for word in [
        *edges,
        *(
            w
            for n in range(4)
            for w in form.samples(n, 25 if d < 11 else 3, seed=generator.random())
        ),
    ]:
        assert form.synthesize(sy.word(word, d).matrix()) == form.normalize(word)


@pytest.mark.parametrize("t_count", [1, 2, 50, 400])
def test_the_bloch_peeler_equals_the_leading_residues(t_count):
    gates = gates_for(2)
    for word in sy.form("ma").samples(t_count, 5, seed=1):
        matrix = word.matrix()
        assert peel_columns(gates, matrix) == peel_columns(gates, matrix, LeadingPeeler(gates))


@pytest.mark.parametrize(
    ("d", "text", "word"),
    [
        (3, "[[1, 1, 1], [1, w, w^2], [1, w^2, w]] / sqrt(3)", "H"),
        (3, "1 0 0\n0 1 0\n0 0 w", "S"),
        (2, "[[exp(-i*pi/8), 0], [0, exp(i*pi/8)]]", "T"),
        (2, "(3 + 4i)/5 * [[0, 1], [1, 0]]", "X"),
        (2, "exp(2*pi*i/7) * [[1, 0], [0, i]]", "S"),
        (
            5,
            "[" + ",".join(str([f"w^{j * k}" for k in range(5)]) for j in range(5)) + "]/sqrt(5)",
            "H",
        ),
        (
            7,
            "[" + ",".join(str([f"w^{j * k}" for k in range(7)]) for j in range(7)) + "]/sqrt(7)",
            "H",
        ),
    ],
    ids=range(7),
)
def test_textbook_phases(d, text, word):
    form, matrix = sy.form(standard_form(d)), sy.parse_matrix(text, d)
    assert str(form.synthesize(matrix, up_to_phase=True)) == word
    with pytest.raises(sy.NotCliffordTError, match="up_to_phase=True"):
        form.synthesize(matrix)


@pytest.mark.parametrize(
    ("name", "t_counts"), [("bs", [0, 1, 2, 3, 600]), ("qutrit", [0, 1, 2, 3, 60])]
)
def test_adjoint_matrices(name, t_counts):
    form = sy.form(name)
    for word in (word for n in t_counts for word in form.samples(n, 4, seed=n)):
        assert form.synthesize(word.adjoint_matrix()).equals(word, up_to_phase=True)
        assert sy.least_counts(word.adjoint_matrix(), form.dimension).t_count == word.t_count


def diagonal(*entries):
    return ExactMatrix.from_rows(
        [[x * (i == j) for j in range(len(entries))] for i, x in enumerate(entries)]
    )


REFLECTION = ExactMatrix.from_rows(
    [[Fraction(2, 3) - (i == j) for j in range(3)] for i in range(3)]
)
THREE_FOUR_FIVE = [[Fraction(3, 5), Fraction(-4, 5)], [Fraction(4, 5), Fraction(3, 5)]]


@pytest.mark.parametrize("up_to_phase", [False, True])
@pytest.mark.parametrize(
    ("d", "matrix", "reason"),
    [
        (2, [[1, 0, 0], [0, 1, 0]], "shape"),
        (3, diagonal(1, 1), "shape"),
        (2, [[1, 1], [1, -1]], "unitary"),
        (2, [[0, 0], [0, 0]], "unitary"),
        (2, diagonal(1, 1, 2), "unitary"),
        (2, diagonal(1, 1, Cyclotomic.root_of_unity(4)), "unitary"),
        (2, THREE_FOUR_FIVE, "ring"),
        (2, diagonal(1, Cyclotomic.root_of_unity(16)), "ring"),
        (2, [[*THREE_FOUR_FIVE[0], 0], [*THREE_FOUR_FIVE[1], 0], [0, 0, 1]], "ring"),
        (2, diagonal(1, 1, -1), "group"),
        (2, diagonal(-1, -1, -1), "group"),
        (3, diagonal(1, 1, -1), "group"),
        (3, diagonal(1, 1, Cyclotomic.root_of_unity(9)), "group"),
        (3, REFLECTION, "group"),
        (3, diagonal(1, 1, 1, 1, 1, 1, -1, -1), "group"),
        (5, diagonal(1, 1, 1, 1, Cyclotomic.root_of_unity(5)), "group"),
        (5, [[int(j == [1, 0, 2, 3, 4][i]) for j in range(5)] for i in range(5)], "group"),
    ],
)
def test_refusals(d, matrix, reason, up_to_phase):
    with pytest.raises(sy.NotCliffordTError) as raised:
        sy.form(standard_form(d)).synthesize(matrix, up_to_phase=up_to_phase)
    assert raised.value.reason == reason


@pytest.mark.parametrize("d", [3, 5, 7])
def test_an_outsider_hidden_in_a_long_word_is_refused(d):
    form, outsider = sy.form(standard_form(d)), diagonal(*[1] * (d - 1), -1)
    for seed in range(6):
        left, right = (form.sample(n, seed=seed).matrix() for n in (40, seed * 7))
        with pytest.raises(sy.NotCliffordTError, match="outside the group"):
            form.synthesize(left @ outsider @ right, up_to_phase=True)


def test_minus_one_is_a_phase_that_a_qutrit_lacks():
    with pytest.raises(sy.NotCliffordTError, match=r"outside the group.*up_to_phase=True"):
        sy.form("qutrit").synthesize(diagonal(-1, -1, -1))


def test_least_counts_refuses_what_it_can_tell_is_outside():
    for matrix, reason in [
        (THREE_FOUR_FIVE, "ring"),
        (diagonal(1, 1, -1), "group"),
        ([[1, 1], [0, 1]], "unitary"),
    ]:
        with pytest.raises(sy.NotCliffordTError) as raised:
            sy.least_counts(matrix)
        assert raised.value.reason == reason
