"""Meeting in the middle, against brute force over matrices typed in from the papers."""

import re
from concurrent.futures import ThreadPoolExecutor
from functools import cache

import gate_set_reference as reference
import numpy as np
import pytest
from approximation_reference import distance, first_closest, uniform

import syllabary as sy
from syllabary.forms.approximation import meet_in_the_middle as levels
from syllabary.forms.approximation import nearest
from syllabary.forms.approximation.metrics import OPERATOR_NORM, TRACE_SHORTFALL, share_within

HURWITZ = """
up_to_phase = true
free = { Flip = "[[0, 1], [1, 0]]", Spin = "[[1, 1], [i, -i]]" }
costly = { Gold = "[[3, 1 - i], [1 + i, -3]]" }
"""
REAL = {
    "free": {"X": "[[0, 1], [1, 0]]", "Z": "[[1, 0], [0, -1]]"},
    "costly": {"M": "[[3, 4], [4, -3]] / 5"},
}
# The highest T-count that brute force goes to, and an ε that random targets mostly meet by then.
SETS = {
    "sqrt-t": (5, 0.03),
    "cyclotomic-6": (6, 0.04),
    "cyclotomic-12": (4, 0.03),
    "v-basis": (6, 0.03),
    "icosahedral": (3, 0.02),
    "hurwitz.toml": (4, 0.04),
    "qutrit-t": (5, 0.35),
    "qutrit-r": (4, 0.35),
    "qudit-t-5": (2, 1.05),
    "qudit-t-7": (2, 1.6),
}
QUTRIT = sy.form("qutrit")


@pytest.fixture
def form(name, tmp_path):
    if name.endswith(".toml"):
        (tmp_path / name).write_text(HURWITZ)
        return sy.derive(str(tmp_path / name))
    return sy.derive(name)


@cache
def cliffords_and_syllables(name):
    """The free group, and one syllable for each coset of it that has T-count 1."""
    power = np.linalg.matrix_power
    if name.startswith("qudit"):
        j = np.arange(p := int(name[-1]))
        h, s, t = (
            np.exp(2j * np.pi / p * (exponents % p))
            for exponents in (np.outer(j, j), j * (j + 1) // 2, j**3 * pow(6, -1, p))
        )
        h, s, t = h / p**0.5, np.diag(s), np.diag(t)
        free = reference.closure([np.eye(p)], [h, s, np.roll(np.eye(p), 1, axis=0)], set())
        cosets = [np.eye(p), *(power(s, a) @ h for a in j)]
        return np.array(free), np.array([c @ power(t, m) for c in cosets for m in j[1:]])
    if name == "hurwitz.toml":
        gates = [reference.unitary(rows) for rows in ([[0, 1], [1, 0]], [[1, 1], [1j, -1j]])]
        costly = [reference.unitary([[3, 1 - 1j], [1 + 1j, -3]])]
    else:
        gates, costly = (list(each.values()) for each in reference.gates_of(name))
        if name == "sqrt-t" or name.startswith(("cyclotomic", "qutrit")):
            costly = [power(costly[0], m) for m in range(1, 6)]
    seen, syllables = set(), []
    free = np.array(reference.closure([np.eye(len(gates[0]))], gates, seen))
    for syllable in (c @ gate for c in free for gate in costly):
        if reference.keys([syllable])[0] not in seen:
            seen.update(reference.keys(syllable @ free))
            syllables.append(syllable)
    return free, np.array(syllables)


def brute_force(name, target, epsilon):
    """The least T-count within ε and the least distance there. Products that cancel do no harm."""
    free, syllables = cliffords_and_syllables(name)
    size, rests = len(target), target.conj().T[None]
    columns = free.swapaxes(1, 2).reshape(len(free), -1).T
    for t_count in range(SETS[name][0] + 1):
        least = np.inf
        for some in np.array_split(rests, 1 + len(rests) * len(free) // 10**6):
            traces = abs(some.reshape(len(some), -1) @ columns)
            rows, numbers = np.nonzero(traces >= size * (1 - epsilon**2 / 2))
            angles = np.sort(np.angle(np.linalg.eigvals(some[rows] @ free[numbers])))
            gaps = np.diff(angles, append=angles[:, :1] + 2 * np.pi).max(axis=1)
            least = min([least, *(2 * np.sin((2 * np.pi - gaps) / 4))])
        if least <= epsilon:
            return t_count, least
        rests = (rests[:, None] @ syllables).reshape(-1, size, size)
    raise AssertionError("past brute force")


def floats(word):
    matrix = word.matrix().to_numpy()
    return matrix / np.linalg.norm(matrix[0])


def nudged(matrix, by, generator):
    """At this distance, with the eigenvalues at the arc's ends: the furthest that ε allows."""
    size, basis = len(matrix), uniform(generator, len(matrix))
    angles = 4 * np.arcsin(by / 2) * (np.arange(size) % 2) + generator.uniform(0, 7)
    return matrix @ (basis * np.exp(1j * angles)) @ basis.conj().T


def advice(form, target, epsilon, **options):
    with pytest.raises(sy.LimitError, match="out of reach") as refusal:
        form.approximate(target, epsilon, **options)
    return float(re.search("`epsilon=(.*?)`", str(refusal.value))[1])


@pytest.mark.parametrize("name", SETS)
def test_against_brute_force(name, form):
    (most, wide), generator = SETS[name], np.random.default_rng(1)
    cases = [(uniform(generator, form.dimension), wide) for _ in range(1 + 3 * (wide < 1))]
    for seed, by in enumerate([1e-3, wide / 8]):
        cases += [(nudged(floats(form.sample(most, seed=seed)), by, generator), by * 1.0001)]
    for target, epsilon in cases:
        found = form.approximate(target, epsilon)
        t_count, least = brute_force(name, target, epsilon)
        assert (found.t_count, found.optimal, found.closest) == (t_count, True, True)
        assert found.distance == pytest.approx(least, abs=1e-12)
        assert found.distance == pytest.approx(distance(floats(found.word), target), abs=1e-12)
        assert form.accepts(found.word)


@pytest.mark.parametrize(
    ("name", "metric", "bound"),
    [
        ("v-basis", OPERATOR_NORM, 0.2),
        ("hurwitz.toml", TRACE_SHORTFALL, 0.02),
        ("qutrit-t", OPERATOR_NORM, 0.5),
        ("qutrit-r", TRACE_SHORTFALL, 0.2),
    ],
)
def test_every_split_finds_what_trying_every_operator_does(form, metric, bound):
    target = uniform(np.random.default_rng(2), form.dimension)
    level = levels.plan(form.gate_set, metric, bound, 3)
    found = [
        {
            hit.codes(form.gate_set)
            for hit in levels.search(level._replace(tail_t_count=n), target).hits
        }
        for n in range(3)
    ]
    assert found[0] == found[1] == found[2] and 3 < len(found[0]) < levels.KEPT


@pytest.mark.parametrize(
    ("name", "t_count", "by"), [("v-basis", 9, 1e-3), ("qutrit-t", 6, 0.1), ("qudit-t-5", 4, 0.03)]
)
def test_a_word_at_the_very_edge_of_epsilon_is_met(form, t_count, by):
    generator = np.random.default_rng(3)
    level = levels.plan(form.gate_set, OPERATOR_NORM, by + 1e-12, t_count)
    assert level.tail_t_count
    for word in form.samples(t_count, 20, seed=3):
        hits = levels.search(level, nudged(floats(word), by, generator)).hits
        assert any(abs(hit.value - by) < 1e-12 for hit in hits)


def test_floats_do_not_decide_what_is_within_epsilon():
    form, inside, outside = sy.form("sqrt-t"), "2e-30", "0.5e-30"
    found = form.approximate("H Q H rz(2e-30)", inside)
    assert (found.t_count, found.optimal) == (1, True)
    assert found.distance == pytest.approx(1e-30, abs=1e-40)
    found = form.approximate("H Q H rz(2e-30)", outside, effort=0.01)
    assert found.t_count > 100 and found.distance <= float(outside)
    # I and Q are tied in floats.
    closer = [form.approximate(f"rz(pi/8 + pi/16 {sign} 1e-14)", 0.1) for sign in "+-"]
    assert [form.distance(each.word, "Q") < 0.1 for each in closer] == [False, True]


@pytest.mark.parametrize(("size", "epsilon"), [(2, 0.3), (3, 0.7), (5, 1.5), (7, 1.7)])
def test_the_volume_of_a_ball(size, epsilon):
    generator = np.random.default_rng(4)
    samples = np.array([uniform(generator, size) for _ in range(3000)])
    share = np.mean(OPERATOR_NORM.of(samples) <= epsilon * (1 if size > 3 else 1.3))
    assert 0.6 < share / share_within(size, epsilon * (1 if size > 3 else 1.3)) < 1.6


# The two that are left out hold Clifford+T, and so reach any ε.
@pytest.mark.parametrize("name", sorted({*SETS, "qudit-t-13"} - {"sqrt-t", "cyclotomic-12"}))
def test_the_advice_of_a_refusal_works(name, form):
    target = uniform(np.random.default_rng(5), form.dimension)
    epsilon = advice(form, target, 1e-9, effort=0.005)
    assert form.approximate(target, epsilon, effort=0.005).distance <= epsilon


def test_a_refusal_comes_before_the_work():
    steps, target = [], uniform(np.random.default_rng(6), 3)
    assert advice(QUTRIT, target, 0.01, progress=lambda done, _: steps.append(done)) <= 0.05
    assert max(steps) <= 1e9


def test_a_target_in_the_gap_round_a_short_word_is_moved_out_of_it():
    form = sy.derive("cyclotomic-6")
    epsilon = advice(form, "u3(1, 2, 3)", 1e-9, effort=0.005)
    found = form.approximate(f"rz({3 * epsilon})", epsilon, effort=0.005)
    assert found.distance <= epsilon and not found.optimal and not found.closest


def test_gates_that_miss_most_unitaries_get_advice_that_was_tried(monkeypatch):
    monkeypatch.setattr("syllabary.forms.approximation.any_gate_set._FIRST_REPORT", 0)
    form, steps = sy.derive(REAL), []
    epsilon = advice(
        form, "rx(0.5)", 0.01, effort=0.01, progress=lambda done, _: steps.append(done)
    )
    assert max(steps) <= 1e7
    assert 0.2 < form.approximate("rx(0.5)", epsilon, effort=0.01).distance <= epsilon


@pytest.mark.parametrize("name", ["sqrt-t", "icosahedral", "qutrit-t", "qudit-t-7"])
def test_an_exact_target_is_never_out_of_reach(form):
    long, short = form.sample(60, seed=7), form.sample(2, seed=7)
    for target in (long, long.matrix()):
        found = form.approximate(target, 1e-100, effort=0.01)
        assert (found.t_count, found.distance, found.optimal) == (60, 0, False)
    found = form.approximate(floats(short), 1e-13)
    assert (found.t_count, found.optimal, found.closest) == (2, True, True)


def test_floats_that_synthesis_recovers_are_in_reach():
    word = QUTRIT.sample(8, seed=8)
    found = QUTRIT.approximate(floats(word), 1e-13, effort=1e-4)
    assert (found.t_count, found.optimal) == (8, False)
    # The short search ends before T-count 8, and the whole budget does not.
    found = QUTRIT.approximate(floats(word), 1e-13, effort=0.01)
    assert (found.t_count, found.optimal) == (8, True)


def test_a_form_that_lacks_the_best_operator_is_not_called_optimal():
    form, whole = sy.Form("((H|SH) Q^{1..3})* C", gate_set="sqrt-t"), sy.form("sqrt-t")
    assert whole.approximate("Q rx(0.01)", 0.02).t_count == 1
    found = form.approximate("Q rx(0.01)", 0.02)
    assert form.accepts(found.word) and found.t_count > 1 and not found.optimal
    with pytest.raises(sy.NotInFormError):
        sy.Form("C", gate_set="sqrt-t").approximate("u3(1, 2, 3)", 0.1)


def test_an_executor_changes_nothing_and_progress_rises(monkeypatch):
    target, steps = uniform(np.random.default_rng(9), 3), []
    expected = QUTRIT.approximate(target, 0.1)
    monkeypatch.setattr(levels, "_STEPS_PER_TASK", 1e6)
    with ThreadPoolExecutor(2) as pool:
        found = QUTRIT.approximate(target, 0.1, executor=pool, progress=lambda *s: steps.append(s))
    assert found == expected
    assert len(steps) > 20 and steps == sorted(steps) and all(a <= b for a, b in steps)


@pytest.mark.parametrize("name", [name for name in SETS if name != "qudit-t-7"])
def test_nearest_gives_what_trying_every_operator_does(name, form, monkeypatch):
    n, size, generator = SETS[name][0], form.dimension, np.random.default_rng(10)
    # Symmetric targets have ties.
    targets = [np.diag(np.exp(1j * a * np.arange(size) ** 2)) for a in (0, 0.2, np.pi / 16)]
    targets += [uniform(generator, size), nudged(floats(form.sample(n, seed=1)), 0.01, generator)]
    for target in targets:
        expected = first_closest(form, target, n)
        # Without tails, with them, and with more ties than are kept.
        for worth_a_table, kept in [(np.inf, 256), (0, 256), (0, 1)]:
            monkeypatch.setattr(nearest, "_WORTH_A_TABLE", worth_a_table)
            monkeypatch.setattr(nearest, "KEPT", kept)
            monkeypatch.setattr(levels, "KEPT", kept)
            assert form.nearest(target, n).word == expected


def test_a_search_that_is_cut_short_proves_nothing(monkeypatch):
    target = uniform(np.random.default_rng(13), 3)
    word = QUTRIT.sample(7, seed=13)
    expected = QUTRIT.nearest(target, 7)
    assert QUTRIT.approximate(word, 1e-3).closest
    monkeypatch.setattr(levels, "_MOST_NEIGHBOURS", 0)
    assert QUTRIT.nearest(target, 7) == expected
    assert not QUTRIT.approximate(word, 1e-3).closest


def test_nearest_far_past_brute_force():
    word = QUTRIT.sample(11, seed=11)
    found = QUTRIT.nearest(nudged(floats(word), 0.005, np.random.default_rng(11)), 11)
    assert QUTRIT.distance(found.word, word) == 0
    assert found.searched == QUTRIT.count(11, up_to_phase=True)


@pytest.mark.parametrize(
    ("name", "native", "weights"),
    [("clifford-t", "h,s,sdg,sx,t,tdg", {"H": 3}), ("qutrit-t", "H,S,X,T,T†", None)],
)
def test_native_gates_spell_the_same_operator_most_cheaply(form, native, weights):
    target = uniform(np.random.default_rng(12), form.dimension)
    plain = form.approximate(target, epsilon := 0.2 if form.dimension == 3 else 1e-4)
    found = form.approximate(target, epsilon, native=native, weights=weights)
    assert (found.t_count, found.distance, found.optimal) == (plain.t_count, plain.distance, True)
    assert str(found.word) == str(sy.cheapest(plain.word, native, weights)).replace("W", "")
