"""Mixtures, against the diamond norm by its definition and against a solver in floats."""

import json
import pickle
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal
from fractions import Fraction

import mpmath
import numpy as np
import pytest
from approximation_reference import cliffords, points, rz, stems, u3, uniform
from scipy.optimize import linprog

import syllabary as sy
from syllabary.forms.approximation import neighbours
from syllabary.forms.approximation.channels import half_diamond_distance
from syllabary.forms.inputs.targets import as_target
from syllabary.rings.matrices.simplex import minimize

MA = sy.form("ma")


def mixture(target, epsilon, form=MA, **options):
    found = form.approximate(target, epsilon, mixed=True, **options)
    assert sum(found.probabilities) == 1 and min(found.probabilities) > 0
    assert len(found.words) <= 5 and found.distance <= float(epsilon)
    assert "native" in options or all(word in form for word in found.words)
    return found


def unitary(word):
    matrix = word.matrix().to_numpy()
    return matrix / np.linalg.norm(matrix[0])


def by_semidefinite_program(words, probabilities, target):
    from qiskit.quantum_info import Choi, Operator, diamond_norm

    terms = [
        Choi(Operator(unitary(w))) * float(p) for w, p in zip(words, probabilities, strict=True)
    ]
    difference = sum(terms[1:], terms[0]) - Choi(Operator(target))
    # The solver's tolerances are absolute.
    scale = 1 / abs(difference.data).max()
    return diamond_norm(difference * scale, solver="SCS", eps=1e-8) / scale / 2


def by_choi_matrix(rows, turns):
    """In 100 digits. For these channels a maximally entangled input is the worst."""
    with mpmath.workdps(100):
        gates = {
            "H": mpmath.matrix([[1, 1], [1, -1]]) / mpmath.sqrt(2),
            "X": mpmath.matrix([[0, 1], [1, 0]]),
            "S": mpmath.diag([1, 1j]),
            "T": mpmath.diag([1, mpmath.expjpi(0.25)]),
        }
        gates |= {"W": mpmath.eye(2), "I": mpmath.eye(2)}

        def choi(factors):
            product = mpmath.eye(2)
            for factor in factors:
                product *= factor
            column = mpmath.matrix(list(product))
            return column * column.H / 2

        def turn(axis, angle):
            about_z = mpmath.diag([1, mpmath.expj(mpmath.mpf(angle))])
            return about_z if axis == "z" else gates["H"] * about_z * gates["H"]

        difference = -choi(gates[x] if x in gates else turn(x[1], x[3:-1]) for x in turns.split())
        for row in rows:
            difference += choi(map(gates.get, row["word"])) * mpmath.mpf(str(row["probability"]))
        return float(sum(map(abs, mpmath.eighe(difference, eigvals_only=True))) / 2)


@pytest.mark.parametrize(
    ("target", "epsilon", "mean", "within"),
    [
        ("u3(1, 2, 3)", 1e-6, 24.91, 0.5),
        ("u3(1, 2, 3)", 1e-10, 43.71, 0.5),
        ("u3(1, 2, 3)", 1e-20, 93.59, 0.5),
        ("u3(0.3, 1.1, 2.7)", 1e-6, 24.67, 0.5),
        ("u3(0.3, 1.1, 2.7)", 1e-10, 43.66, 0.5),
        ("rz(0.7)", 1e-6, 28.34, 2),
        ("rz(0.7)", 1e-10, 49.76, 2),
    ],
)
def test_the_means_of_an_earlier_prototype(target, epsilon, mean, within):
    assert mixture(target, epsilon).mean_t_count == pytest.approx(mean, abs=within)


def test_the_distance_is_the_diamond_norm(needs):
    needs(module="cvxpy")
    for form in (MA, sy.form("icosahedral")):
        found = mixture("u3(1, 2, 3)", 1e-3, form)
        expected = by_semidefinite_program(found.words, found.probabilities, u3(1, 2, 3))
        assert found.distance == pytest.approx(expected, rel=1e-4)
    # Here the errors do not cancel.
    words, shares = [sy.word("HT"), sy.word("SHTH")], [Fraction(3, 10), Fraction(7, 10)]
    target = as_target(MA.gate_set, "u3(1, 2, 3)")
    distance = half_diamond_distance(target, [word.matrix() for word in words], shares)
    assert float(distance) == pytest.approx(by_semidefinite_program(words, shares, u3(1, 2, 3)))


@pytest.mark.parametrize(
    ("target", "epsilon", "most"),
    [
        ("rz(1) rx(2) rz(3)", "1e-12", 58),
        ("rx(0.7)", "1e-40", 203),
        ("rz(1e-8)", "1e-10", 1e-4),
        ("rz(3e-20)", "1e-20", 1e-18),
        ("rz(1e-5)", "1e-10", 14),
        ("H T H T rx(5e-5) rz(6e-5)", "1e-10", 58),
        ("H T S H T " * 6 + "rx(7e-11) rz(9e-11)", "1e-20", 60),
        ("rz(1) rx(2) rz(3)", "1e-40", 500),
    ],
)
def test_the_distance_holds_for_the_probabilities_as_printed(run, target, epsilon, most):
    out = run("approximate", "ma", target, "-e", epsilon, "--mixed", "--json").out
    found = json.loads(out, parse_float=Decimal)
    rows = found["words"]
    assert sum(Fraction(row["probability"]) for row in rows) == 1
    assert float(found["distance"]) == pytest.approx(by_choi_matrix(rows, target), rel=1e-12, abs=0)
    assert found["distance"] <= Decimal(epsilon) and found["mean_t_count"] < most
    mean = sum(row["probability"] * sy.word(row["word"]).t_count for row in rows)
    assert float(found["mean_t_count"]) == pytest.approx(float(mean), abs=0)


def test_the_mean_is_near_that_of_all_short_words():
    """By another solver, over every operator of T-count up to 11."""
    levels = [(stems(t)[:, None] @ cliffords()).reshape(-1, 2, 2) for t in range(12)]
    t_counts = np.repeat(range(12), list(map(len, levels)))
    generator, epsilon = np.random.default_rng(2), 0.004
    for target in [rz(0.3), *(uniform(generator) for _ in range(3))]:
        offsets = points(target.conj().T @ np.concatenate(levels))
        near = abs(offsets[:, 0]) > 0.9
        w, v = offsets[near, :1], offsets[near, 1:]
        rows = np.hstack([w * v, np.ones_like(w)]).T
        least = linprog(t_counts[near], (1 - w**2).T, [epsilon], rows, [0, 0, 0, 1]).fun
        assert mixture(target, epsilon).mean_t_count == pytest.approx(least, abs=0.5)


def test_the_simplex_method_on_programs_with_many_ties():
    generator = np.random.default_rng(0)
    for _ in range(40):
        columns = np.vstack([np.eye(4, dtype=int), generator.integers(-1, 3, (12, 4))])
        costs, goal = generator.integers(0, 9, 16), generator.integers(0, 3, 4)
        weights = minimize(costs.tolist(), columns.tolist(), goal.tolist(), range(4))
        least = linprog(costs, A_eq=columns.T, b_eq=goal).fun
        assert sum(int(costs[k]) * x for k, x in weights.items()) == pytest.approx(least)


def test_the_mean_is_never_above_one_words():
    generator = np.random.default_rng(3)
    for epsilon in (2, 0.4, 0.1, 0.02, 1e-3, 1e-7):
        near_a_word = unitary(MA.sample(9, seed=1)) @ rz(epsilon)
        for target in (uniform(generator), rz(generator.uniform(0, 6)), near_a_word):
            assert mixture(target, epsilon).mean_t_count <= MA.approximate(target, epsilon).t_count


def test_a_word_that_no_level_gave_is_still_found(monkeypatch):
    monkeypatch.setattr(neighbours, "within", lambda *_: iter(()))
    word = MA.sample(20, seed=1)
    assert mixture(f"{word} rz(1e-9)", 1e-8).mean_t_count == 20


@pytest.mark.parametrize(
    ("name", "target", "t_count"),
    [("ma", "T", 1), ("ma", "rz(pi/4) H", 1), ("ma", "(HT)^70", 70), ("sqrt-t", "rz(pi/8)", 1)],
)
def test_an_exact_target_gives_one_word(name, target, t_count):
    found = mixture(target, 1e-10, sy.form(name))
    assert (len(found.words), found.mean_t_count, found.distance) == (1, t_count, 0)


def test_native_gates_and_incomplete_forms():
    plain, native = mixture("rz(0.7)", 1e-6), mixture("rz(0.7)", 1e-6, native="h,s,t,tdg")
    assert native.probabilities == plain.probabilities
    for own, other in zip(native.words, plain.words, strict=True):
        assert MA.distance(own, other) == 0 and set(str(own)) <= set("HST^-1")
    assert mixture("u3(1, 2, 3)", 1e-6, sy.form("(HT|SHT)*C")).mean_t_count < 27


def test_other_gate_sets():
    v_basis = sy.form("v-basis")
    found = mixture("u3(1, 2, 3)", 1e-4, v_basis)
    assert found.mean_t_count < v_basis.approximate("u3(1, 2, 3)", 2e-3).t_count
    with pytest.raises(sy.LimitError, match="out of reach") as refusal:
        mixture("u3(1, 2, 3)", 1e-12, v_basis, effort=0.003)
    advised = str(refusal.value).partition("`epsilon=")[2].partition("`")[0]
    with ThreadPoolExecutor(2) as pool:
        on_threads = mixture("u3(1, 2, 3)", advised, v_basis, effort=0.003, executor=pool)
    assert on_threads == mixture("u3(1, 2, 3)", advised, v_basis, effort=0.003)
    inside = mixture("u3(1, 2, 3)", 1e-10, sy.form("sqrt-t"), effort=0.003)
    assert inside.mean_t_count == mixture("u3(1, 2, 3)", 1e-10).mean_t_count


def test_drawing_words():
    found = mixture("u3(1, 2, 3)", 1e-4)
    drawn = Counter(found.samples(10_000, seed=1))
    for word, probability in zip(found.words, found.probabilities, strict=True):
        assert drawn[word] / 10_000 == pytest.approx(float(probability), abs=0.02)
    assert found.sample(seed=5) == next(found.samples(seed=5))
    assert found.sample(seed=np.random.default_rng(0)) in found.words
    assert hash(pickle.loads(pickle.dumps(found))) == hash(found)


def test_the_text_is_a_file_of_words(run):
    out = run("approximate", "ma", "rz(0.7)", "-e", "1e-6", "--mixed").out
    assert "mean T-count 28.3" in out and "afresh" in out
    words = run("normalize", "ma", stdin=out).out.split()
    assert words == list(map(str, mixture("rz(0.7)", "1e-6").words))


@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        (["qutrit", "H", "-e", "0.1"], 2, "for one qubit"),
        (["ma", "[[1, 0], [0, 0.7071+0.7071i]]", "-e", "1e-9"], 2, "below the precision"),
        (["C", "u3(1, 2, 3)", "-e", "1e-2"], 1, "no T-optimal word"),
    ],
)
def test_refusals(run, arguments, status, message):
    refused = run("approximate", *arguments, "--mixed")
    assert (refused.status, refused.out) == (status, "") and message in refused.err
