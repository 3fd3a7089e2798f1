"""Approximating a qubit unitary: the optimum, the confirmed distance, and the budgets."""

import math
import pickle
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction

import approximation_reference as brute
import mpmath
import numpy as np
import pytest
from reference import floats

import syllabary as sy
from syllabary.forms.approximation import lattice_search, quaternions, qubit, rotation_search
from syllabary.forms.approximation.best_candidate import Contest
from syllabary.forms.approximation.frames import best_frame
from syllabary.forms.inputs.targets import as_target
from syllabary.forms.library import gates_for
from syllabary.rings.lattices.caps import bits_for
from syllabary.rings.lattices.norm_equations import Factoring

MA = sy.form("ma")
QUBIT = gates_for(2)


def awkward(generator, epsilon, kind):
    """Kinds 0 to 4 are rotations between short words, or nearly so."""
    left, right = (brute.short_word(generator, generator.integers(3)) for _ in "lr")
    angle, axis = generator.uniform(-7, 7), generator.normal(size=3)
    middle = [
        brute.rz(angle),
        brute.rz(epsilon * generator.choice([2.001, 3, 10, 100])),
        brute.rz(2 * math.atan2(generator.integers(1, 6), generator.integers(1, 9))),
        brute.rz(angle) @ brute.turn(axis, epsilon * generator.uniform(0, 4)),
        brute.turn(axis, epsilon * generator.choice([0, 0.999, 1.001, 2])),
        brute.turn([1, 1, 1], angle),
        brute.short_word(generator, 9) @ brute.turn(axis, 1.01 * epsilon),
        brute.uniform(generator),
    ][kind]
    return left @ middle @ right


def contest_for(target, epsilon):
    bits = bits_for(epsilon)
    return Contest(qubit.direction_of(as_target(QUBIT, target), bits), bits, Fraction(epsilon))


def outcome(contest):
    word = sy.Word(QUBIT, qubit.word_for(QUBIT, contest.best.quaternion))
    return contest.best.t_count, floats(word)


def exact_distance(word, target):
    """In mpmath, from the trace."""
    root, turn = mpmath.sqrt(2), mpmath.expjpi
    gates = {
        "H": mpmath.matrix([[1, 1], [1, -1]]) / root,
        "S": mpmath.diag([1, 1j]),
        "T": mpmath.diag([1, turn(0.25)]),
        "X": mpmath.matrix([[0, 1], [1, 0]]),
        "W": mpmath.eye(2),
    }
    product = target.H
    for name in word:
        product *= gates[name]
    return mpmath.sqrt(2 - abs(product[0, 0] + product[1, 1]))


@pytest.mark.parametrize(
    ("target", "t_counts"),
    [
        ("u3(1, 2, 3)", {1e-2: 13, 1e-3: 25, 1e-6: 57, 1e-8: 70, 1e-10: 93}),
        ("u3(0.3, 1.1, 2.7)", {1e-2: 16, 1e-3: 23, 1e-6: 56, 1e-8: 72, 1e-10: 93}),
        ("rz(0.1)", {1e-3: 22, 1e-6: 60}),
        ("rz(0.5)", {1e-3: 29, 1e-6: 60, 1e-10: 96}),
        ("rx(0.5)", {1e-10: 96}),
        ("rz(pi/4)", {1e-100: 1, 0.4: 0}),
    ],
)
def test_known_t_counts(target, t_counts):
    for epsilon, t_count in t_counts.items():
        found = MA.approximate(target, epsilon)
        assert (found.t_count, found.optimal, found.closest) == (t_count, True, True)
        assert found.word.t_count == t_count and MA.accepts(found.word)
        assert found.distance == MA.distance(found.word, target) <= epsilon


@pytest.mark.parametrize("kind", range(8))
def test_against_brute_force(kind):
    generator = np.random.default_rng(kind)
    for epsilon in (1.9, 0.5, 0.2, 0.1, 0.05, 0.02, 0.01, 0.0049):
        target = awkward(generator, epsilon, kind)
        found = MA.approximate(target, epsilon)
        t_count, distance = brute.best(target, epsilon)
        assert (found.t_count, found.optimal, found.closest) == (t_count, True, True)
        assert found.distance == pytest.approx(distance, abs=1e-13)


@pytest.mark.parametrize("kind", range(5))
def test_the_rotation_search_against_brute_force(kind):
    generator = np.random.default_rng(kind)
    for epsilon in (0.03, 0.02, 0.01) * 3:
        target = awkward(generator, epsilon, kind)
        contest = contest_for(target, epsilon)
        searched = rotation_search.search(contest, best_frame(contest, 100), 10**5, Factoring())
        (t_count, matrix), expected = outcome(contest), brute.best(target, epsilon)
        assert (t_count, brute.distance(matrix, target)) == pytest.approx(expected, abs=1e-13)
        assert searched >= t_count


def test_a_split_lattice_against_brute_force(monkeypatch):
    monkeypatch.setattr(lattice_search, "_POINTS_PER_LATTICE", 2**-3)
    monkeypatch.setattr(lattice_search, "_DEPTH_PER_TASK", 1)
    monkeypatch.setattr(lattice_search.LatticeSearch, "at_once", lambda *_: None)
    generator = np.random.default_rng(5)
    for _ in range(10):
        target = brute.uniform(generator)
        found, expected = MA.approximate(target, 0.01), brute.best(target, 0.01)
        assert (found.t_count, found.distance) == pytest.approx(expected, abs=1e-13)


def test_the_parts_of_a_level_make_the_whole(monkeypatch):
    contest = contest_for("u3(1, 2, 3)", 1e-3)
    levels = lattice_search.LatticeSearch(contest.direction, contest.bits, 1e-3)
    whole = set(levels.at_once(33))
    # So few that most sublattices are split again.
    monkeypatch.setattr(lattice_search, "_PARTIAL_POINTS", 200)
    parts = list(levels.in_parts(33))
    assert {operator for part in parts for operator in part.operators} == whole
    assert len(whole) > 100 and sum(part.work for part in parts) > 20


@pytest.mark.parametrize("kind", range(4))
def test_the_two_searches_give_one_word(kind):
    generator = np.random.default_rng(kind)
    for epsilon in (1e-3, 1e-4, 1e-5) if kind in (1, 2) else (1e-4, 1e-6, 1e-8, 1e-9):
        target = awkward(generator, epsilon, kind)
        first, second = contest_for(target, epsilon), contest_for(target, epsilon)
        searched = rotation_search.search(first, best_frame(first, 256), 10**5, Factoring())
        assert min(searched, lattice_search.search(second, 10**4)) > first.best.t_count
        assert first.best[:2] == second.best[:2]


def test_a_thousand_targets_are_within_epsilon():
    generator = np.random.default_rng(6)
    for number in range(1000):
        kind = min(number % 12, 7) if number % 12 < 10 else 0
        epsilon = 10 ** -generator.uniform(0.5, {0: 12, 4: 4, 6: 5, 7: 8}.get(kind, 6))
        target = awkward(generator, epsilon, kind)
        found = MA.approximate(target, epsilon)
        distance = brute.distance(floats(found.word), target)
        assert found.distance == pytest.approx(distance, abs=2e-14) and found.distance <= epsilon
        assert found.optimal


@pytest.mark.parametrize(
    ("angle", "digits", "per_bit"),
    [("0.1", 100, 3), ("pi/128", 30, 3), ("2*atan(1/3)", 30, 4), ("3/10**40", 40, 4)],
)
def test_rotations_to_many_digits(angle, digits, per_bit):
    found = MA.approximate(f"rz({angle})", f"1e-{digits}")
    with mpmath.workdps(2 * digits + 30):
        exact = {"0.1": mpmath.mpf(1) / 10, "pi/128": mpmath.pi / 128}
        exact |= {"2*atan(1/3)": 2 * mpmath.acot(3), "3/10**40": mpmath.mpf("3e-40")}
        distance = exact_distance(found.word, mpmath.diag([1, mpmath.expj(exact[angle])]))
    assert found.distance == float(distance) <= 10.0**-digits
    assert abs(found.t_count - per_bit * digits * math.log2(10)) < 15


def test_never_more_t_gates_than_the_peers():
    from pygridsynth import gridsynth_gates
    from qiskit.synthesis import gridsynth_rz

    for angle in (0.125, 1.75, -2.375, 3.0):
        steps = gridsynth_rz(angle, 1e-10).data
        for word in (
            sy.word([step.operation.name for step in steps], order="circuit"),
            sy.word(gridsynth_gates(mpmath.mpf(angle), mpmath.mpf("1e-10"))),
        ):
            distance = MA.distance(word, f"rz({angle})")
            assert MA.approximate(f"rz({angle})", distance * 1.000001).t_count <= word.t_count


def test_a_target_on_the_boundary():
    edge = "4*asin(1e-6/2)"
    inside, on, outside = (
        MA.approximate(f"rz({edge}{x})", "1e-6") for x in ("-1e-90", "", "+1e-90")
    )
    assert (inside.t_count, inside.optimal) == (0, True)
    assert outside.t_count > 70 and outside.optimal
    assert on.t_count == outside.t_count and not on.optimal


@pytest.mark.parametrize("t_count", [12, 20])
def test_just_outside_a_word_that_is_not_short(t_count):
    target = f"(HT)^{t_count} rx(1.5e-8) ry(1.4e-8) rz(1.3e-8)"
    found = MA.approximate(target, 1e-8, effort=0.01)
    assert found.optimal and abs(found.t_count + t_count - 4 * math.log2(1e8)) < 10


def test_a_rotation_between_words_is_optimal_past_the_reach_of_the_lattice():
    found = MA.approximate("HTSHT * rx(0.3) * THT", 1e-25)
    assert found.optimal and found.t_count < 3 * math.log2(1e25) + 8


def test_an_equation_left_unsolved_is_admitted():
    full, hasty = (MA.approximate("rz(0.7)", 1e-40, effort=effort) for effort in (1, 1e-9))
    assert full.optimal and not hasty.optimal and hasty.t_count >= full.t_count
    assert hasty.distance <= 1e-40


@pytest.mark.parametrize(("epsilon", "effort"), [(1e-12, 1e-4), (1e-20, 1), (1e-40, 1)])
@pytest.mark.parametrize("angles", [(1, 2, 3), (0.0009765625, 1, 2), (3.140625, 0, 1)])
def test_past_its_reach_the_search_falls_back(angles, epsilon, effort):
    found = MA.approximate(f"u3{angles}", epsilon, effort=effort)
    with mpmath.workdps(120):
        half, phi, lam = angles[0] / 2, *map(mpmath.expj, angles[1:])
        cos, sin = mpmath.cos(half), mpmath.sin(half)
        target = mpmath.matrix([[cos, -lam * sin], [phi * sin, phi * lam * cos]])
        assert found.distance == float(exact_distance(found.word, target)) <= epsilon
    assert not found.optimal and not found.closest
    assert found.t_count < -7 * math.log2(epsilon) + 30


@pytest.mark.parametrize(("t_count", "optimal"), [(60, True), (290, False)])
def test_an_exact_target_never_costs_more_than_itself(t_count, optimal):
    word = MA.sample(t_count, seed=1)
    found = MA.approximate(word.matrix(), 1e-30)
    assert found.word.equals(word, up_to_phase=True)
    assert (found.distance, found.optimal) == (0, optimal)


def test_an_executor_changes_nothing_and_progress_adds_up():
    steps, threaded = [], []
    alone = MA.approximate("u3(1, 2, 3)", 1e-11, progress=lambda *step: steps.append(step))
    with ThreadPoolExecutor(3) as pool:
        assert alone == MA.approximate(
            "u3(1, 2, 3)", 1e-11, executor=pool, progress=lambda *step: threaded.append(step)
        )
    assert steps == threaded == sorted(steps) and len(steps) > 1
    assert all(done <= total for done, total in steps)
    assert pickle.loads(pickle.dumps(alone)) == alone


@pytest.mark.parametrize("name", ["bs", "txyz", "et", "ma-r", "bs-two-sided"])
def test_every_complete_form_spells_the_same_operator(name):
    form, expected = sy.form(name), MA.approximate("u3(1, 2, 3)", 1e-4)
    found = form.approximate("u3(1, 2, 3)", 1e-4)
    assert form.accepts(found.word) and found.word.equals(expected.word, up_to_phase=True)
    assert (found.t_count, found.distance) == (expected.t_count, expected.distance)


def test_an_incomplete_form_gives_its_own_best_and_claims_no_more():
    form, generator, claims = sy.form("T(HT|SHT)*C"), np.random.default_rng(7), set()
    for _ in range(12):
        target = brute.uniform(generator)
        found, (least, _) = form.approximate(target, 0.05), brute.best(target, 0.05)
        assert form.accepts(found.word) and found.optimal == (found.t_count == least)
        stems = [brute.stems(t)[::3] for t in range(1, found.t_count + 1)]
        overlaps = [
            brute.points(x[:, None] @ brute.cliffords()) @ brute.points(target) for x in stems
        ]
        *lower, last = (np.sqrt(2 - 2 * abs(x).max()) for x in overlaps)
        assert min(lower, default=1) > 0.05 and last == pytest.approx(found.distance)
        claims.add(found.optimal)
    assert claims == {True, False}


@pytest.mark.parametrize("target", ["u3(1, 2, 3)", "rz(0.1)"])
def test_a_form_with_too_few_words_is_refused(target):
    with pytest.raises(sy.NotInFormError, match="complete, T-optimal"):
        sy.form("(HT)*C").approximate(target, 1e-3)


@pytest.mark.parametrize(
    ("up_to_phase", "hadamard", "costly"),
    [
        (False, "[[1, 1], [1, -1]] / sqrt(2)", "[[exp(-i*pi/8), 0], [0, exp(i*pi/8)]]"),
        (True, "[[1, 1], [1, -1]]", "[[1 + sqrt(2), -1], [1, 1 + sqrt(2)]]"),
    ],
)
def test_clifford_t_is_known_by_its_matrices(up_to_phase, hadamard, costly):
    free = {"A": hadamard, "B": "[[1, 0], [0, i]]"}
    gate_set = sy.gate_set({"up_to_phase": up_to_phase, "free": free, "costly": {"Q": costly}})
    found = sy.form("<T> (<H'> <T'>)* C", gate_set=gate_set).approximate("u3(1, 2, 3)", 1e-6)
    assert (found.t_count, found.distance) == (57, MA.approximate("u3(1, 2, 3)", 1e-6).distance)
    assert not any(map(qubit.applies, map(sy.gate_set, ["sqrt-t", "v-basis", "cyclotomic-6"])))


def test_t_counts_of_quaternions():
    for t_count in range(12):
        word = MA.sample(t_count, seed=t_count)
        quaternion = quaternions.from_matrix(word.matrix() * sy.Cyclotomic.sqrt(3))
        assert quaternions.t_count(quaternion) == t_count
        assert MA.synthesize(quaternions.to_matrix(quaternion)).equals(word, up_to_phase=True)
    for outside in ("[[3, -4], [4, 3]]", "[[1, 0], [0, exp(i*pi/8)]]"):
        assert quaternions.from_matrix(sy.parse_matrix(outside)) is None


def test_nearest_gives_what_trying_every_operator_does():
    generator = np.random.default_rng(8)
    tied = [brute.rz(np.pi / 8), brute.rz(np.pi / 4), brute.turn([1, 1, 1], 0.3), np.eye(2)]
    for number in range(60):
        n = number % 13
        target = tied[number % 4] if number < 20 else awkward(generator, 0.05, number % 8)
        assert MA.nearest(target, n).word == brute.first_closest(MA, target, n)


@pytest.mark.parametrize("target", ["u3(1, 2, 3)", "rz(0.002)", "rx(0.002) ry(0.001)"])
def test_nearest_far_past_brute_force(target):
    found = MA.nearest(as_target(QUBIT, target).to_numpy(), 40)
    distance = MA.distance(found.word, target)
    assert found.distance == pytest.approx(distance / math.sqrt(2))
    assert MA.approximate(target, distance * 1.0001).t_count <= 40
    assert MA.approximate(target, distance * 0.9999).t_count > 40
