import random
from itertools import combinations

import numpy as np
import pytest
from gate_set_files import path_of
from sympy import Matrix, multiplicity
from sympy.matrices.normalforms import invariant_factors

import syllabary as sy
from syllabary import limits
from syllabary.forms.engines.search import descent
from syllabary.rings.matrices.orders import Order
from syllabary.rings.matrices.scaled_unitaries import determinant
from syllabary.rings.primes.heights import spanned
from syllabary.rings.primes.ideals import ideals_over
from syllabary.rings.primes.local_ring import local_ring


@pytest.fixture(autouse=True)
def small_ball(monkeypatch):
    monkeypatch.setattr(limits, "SEARCHED_FOR_A_WORD", limits.Limit("cosets", 400_000, ""))


def random_word(name, t_count, seed):
    gates, generator = sy.gate_set(path_of(name)), random.Random(seed)
    names = gates.alphabet.names
    free, costly = (
        [names[code] for code in codes]
        for codes in (gates.alphabet.free_codes, gates.alphabet.costly_codes)
    )
    steps = ([*generator.choices(free, k=12), generator.choice(costly)] for _ in range(t_count))
    return sy.word([name for step in steps for name in step], gate_set=gates)


@pytest.mark.parametrize(
    ("name", "t_count"), [("two-qubit-t", 70), ("o4-sqrt2", 60), ("greylyn", 30), ("t-v", 40)]
)
def test_a_long_word_comes_back_short_and_exact(name, t_count):
    given, form = random_word(name, t_count, 1), sy.form(path_of(name))
    found = form.synthesize(given.matrix())
    assert found.matrix() == given.matrix()
    assert 12 < found.t_count <= t_count
    detour = random_word(name, 9, 2)
    assert form.normalize(detour * detour.inverse() * given) == found


def test_the_word_depends_on_the_operator_alone():
    form, first, second = (
        sy.form("two-qubit-t"),
        *(random_word("two-qubit-t", 30, n) for n in (3, 4)),
    )
    found = form.normalize(first)
    form.normalize(second)
    assert (
        form.synthesize(first.matrix())
        == found
        == form.normalize(second.inverse() * second * first)
    )


def test_bounds_say_what_they_are(run):
    given = random_word("two-qubit-t", 60, 5)
    counts = sy.least_counts(given.matrix(), gate_set="two-qubit-t")
    found = sy.form("two-qubit-t").normalize(given)
    assert counts.t_count is None and 12 < counts.least < counts.most == found.t_count
    assert not found.optimal and "may not be least" in repr(found)
    text = run("t-count", "two-qubit-t", str(given.matrix().to_json()).replace("'", '"')).out
    assert text == f"T-count: {counts.least} to {counts.most}\n"


@pytest.mark.parametrize("name", ["two-qubit-t", "o4-sqrt2", "t-v"])
def test_the_lower_bound_never_passes_a_proved_count(name):
    form = sy.form(path_of(name))
    at_least = form.gate_set.finder._descent.at_least
    gaps = [
        t_count - at_least(word.matrix())
        for t_count in range(5)
        for word in form.samples(t_count, 8, seed=t_count)
    ]
    assert min(gaps) == 0 and gaps[-8:].count(4) == 0


def test_a_stalled_descent_does_not_say_no(monkeypatch):
    monkeypatch.setattr(descent.Descent, "_window", lambda *_: descent._Window([[]], True))
    given, form = random_word("o4-sqrt2", 80, 6), sy.form(path_of("o4-sqrt2"))
    with pytest.raises(sy.LimitError, match=r"no word was found, but there may be one.*stalled"):
        form.synthesize(given.matrix())
    assert form.normalize(given).matrix() == given.matrix()


@pytest.mark.parametrize("up_to_phase", [False, True])
@pytest.mark.parametrize(
    ("matrix", "reason", "text"),
    [
        ("diag(1, 1, 1, exp(i*pi/4))", "group", "determinant"),
        ("exp(i*pi/16) * diag(1, 1, 1, exp(i*pi/4))", "group", "determinant"),
        ("diag(1, 1, 1, (3+4*i)/5)", "ring", "outside the ring"),
    ],
)
def test_a_true_no_needs_no_search(monkeypatch, matrix, reason, text, up_to_phase):
    form = sy.form("two-qubit-t")
    monkeypatch.setattr(type(form.gate_set.finder), "peel", None)
    with pytest.raises(sy.NotCliffordTError, match=text) as refusal:
        form.synthesize(sy.parse_matrix(matrix), up_to_phase=up_to_phase)
    assert refusal.value.reason == reason


@pytest.mark.parametrize("phase", ["exp(i*pi/16)", "(3+4*i)/5"])
def test_a_phase_is_no_obstacle(phase):
    found = sy.form("two-qubit-t").synthesize(
        sy.parse_matrix(f"{phase} * diag(1, 1, 1, i)"), up_to_phase=True
    )
    assert found.t_count == 3


def test_determinants_are_numpy_s():
    for seed in range(5):
        matrix = (
            random_word("two-qubit-t", 3, seed).matrix() + random_word("two-qubit-t", 2, 9).matrix()
        )
        assert np.isclose(complex(determinant(matrix)), np.linalg.det(matrix.to_numpy()))
    assert determinant(sy.ExactMatrix.from_rows([[0, 1], [0, 2]])) == 0


@pytest.mark.parametrize("prime", [2, 3])
def test_heights_are_those_of_the_smith_form(prime):
    (ideal,) = ideals_over(1, prime)
    ring, generator = local_ring(Order(1, True), ideal, 64), np.random.default_rng(prime)
    for _ in range(20):
        a, b = generator.integers(-9, 9, (2, 4, 4))
        rows = (a * prime ** generator.integers(0, 4, 4) @ b).tolist()
        if Matrix(rows).det():
            columns = ring.columns(sy.ExactMatrix.from_rows(rows))[..., None]
            found = spanned(ring, columns, np.zeros((4, 1), np.int64))
            exponents = [multiplicity(prime, int(x)) for x in invariant_factors(Matrix(rows))]
            assert found.exponents[:, 0].tolist() == exponents
            assert found.heights[0] == sum(y - x for x, y in combinations(exponents, 2))


def test_the_lower_bound_holds_for_a_gate_with_a_vast_denominator():
    gates = sy.gate_set({"up_to_phase": True, "costly": {"A": "diag(1, ((3 + 4*i)/5)^600)"}})
    assert gates.finder._descent.at_least(sy.word("A^30", gate_set=gates).matrix()) == 30


def test_floats_are_rounded_or_no_word_is_found():
    form, given = sy.form("two-qubit-t"), random_word("two-qubit-t", 20, 7)
    assert form.synthesize(given.to_numpy()).matrix() == given.matrix()
    with pytest.raises(sy.LimitError, match="no word was found within"):
        form.synthesize(np.diag([1, 1, 1, np.exp(0.3j)]))
