"""The built-in gate sets beyond Clifford+T, against their papers' matrices and brute force."""

import dataclasses
import pickle
import random
from itertools import islice, pairwise

import gate_set_reference as reference
import networkx as nx
import numpy as np
import pytest

import syllabary as sy
from syllabary.forms.engines.trees.canonical.stack import canonicalize_plainly
from syllabary.forms.engines.trees.canonical.tables import canonicalize
from syllabary.forms.engines.trees.groups import trace_test
from syllabary.forms.engines.trees.groups.building import build_parts
from syllabary.forms.engines.trees.synthesis import descent
from syllabary.forms.engines.trees.synthesis.descent import descend
from syllabary.forms.gates.declaration import GateSetDeclaration
from syllabary.forms.words.word import unpack
from syllabary.rings.matrices.scaled_unitaries import determinant
from syllabary.rings.primes.ideals import ideals_over
from syllabary.text.toml import read_toml

# The orders of C, B and P up to phase, the words with one costly syllable, the growth, the prime.
TABLE = {
    "clifford-t": (24, 16, 8, 72, 2, 2),
    "sqrt-t": (24, 32, 8, 216, 6, 2),
    **{f"cyclotomic-{n}": (24, 4 * n, 8, 36 * (n - 2), n - 2, 2) for n in range(6, 65, 2)},
    "v-basis": (24, 8, 4, 144, 5, 5),
    "icosahedral": (60, 2, 1, 3600, 59, 59),
    "qutrit-t": (216, 162, 54, 1728, 6, 3),
    "qutrit-r": (216, 216, 54, 2592, 9, 3),
    "qutrit-d": (216, 1944, 54, 30240, 105, 3),
}
FORM_OF = {"clifford-t": "ma", "qutrit-t": "qutrit"}
SOME = ["sqrt-t", "cyclotomic-6", "cyclotomic-14", "v-basis", "icosahedral", "qutrit-r"]


def form_of(name):
    return sy.form(FORM_OF.get(name, name))


def floats(word):
    return reference.evaluate(word.gate_set.name, word, word.gate_set.free.phases)


def same_operator(gate_set, a, b):
    return np.isclose(abs(np.vdot(a, b)), len(a)) if gate_set.up_to_phase else np.allclose(a, b)


def random_word(gate_set, generator, length):
    return sy.word(generator.choices(gate_set.alphabet.names, k=length), gate_set=gate_set)


@pytest.mark.parametrize("name", TABLE)
def test_the_table_of_groups(name):
    found, form = sy.gate_set_summary(name), form_of(name)
    *row, prime = TABLE[name]
    orders = [found.free_order, found.costly_order, found.shared_order]
    assert [*orders, found.first_count, found.growth] == row
    assert found.uniqueness == "proved" and found.reason.endswith(f"trace test at {prime}")
    counts = [form.count(n, exactly=True, up_to_phase=True) for n in (0, 1, 4)]
    assert counts == [row[0], row[3], row[3] * row[4] ** 3]
    assert form.check()


@pytest.mark.parametrize(
    ("name", "most"),
    [("clifford-t", 4), ("sqrt-t", 2), ("cyclotomic-6", 2), ("cyclotomic-14", 2), ("v-basis", 3)]
    + [(name, 1) for name in ("icosahedral", "qutrit-t", "qutrit-r", "cyclotomic-64")],
)
def test_the_words_are_different_and_all_that_a_search_reaches(name, most):
    form, (free, costly) = form_of(name), reference.gates_of(name)
    group, gate = form.gate_set.free, next(iter(costly.values()))
    powers = 1 if name in ("v-basis", "icosahedral", "qutrit-r") else group.turns - 1
    syllables = [np.linalg.matrix_power(gate, n + 1) for n in range(powers)]
    for n, level in enumerate(reference.levels(list(free.values()), syllables, most)):
        ranks = range(form.count(n) - form.count(n, exactly=True), form.count(n), group.phases)
        listed = reference.keys([floats(form.unrank(rank)) for rank in ranks])
        assert sorted(listed) == sorted(reference.keys(level))


def test_every_signed_diagonal_is_one_syllable_of_qutrit_d():
    form, roots = sy.form("qutrit-d"), np.exp(2j * np.pi * np.arange(18) / 18)
    diagonals = [np.diag([1, a, b]) for a in roots for b in roots]
    cliffords = reference.closure([np.eye(3)], list(reference.QUTRIT_CLIFFORDS.values()), set())
    seen = set(reference.keys(cliffords))
    # One Clifford from each coset of the monomials is enough before the diagonal.
    starts = [floats(sy.word(w, gate_set="qutrit-d")) for w in ("I", "H", "S H", "S^2 H")]
    level = reference.closure(
        [start @ d for start in starts for d in diagonals],
        list(reference.QUTRIT_CLIFFORDS.values()),
        seen,
    )
    stems = dataclasses.replace(form, regex="(ε|S^{0..2} H) <diagonal>")
    listed = [floats(stem) @ np.array(cliffords) for stem in stems.words(1)]
    assert sorted(reference.keys(np.concatenate(listed))) == sorted(reference.keys(level))
    matrix = sy.parse_matrix("diag(-ζ^2, ζ^7, ζ^5) where ζ = exp(2*pi*i/9)")
    assert (word := form.synthesize(matrix)).t_count == 1 and word.matrix() == matrix
    word = random_word(form.gate_set, random.Random(1), 40)
    assert np.allclose(floats(normal := form.normalize(word)), floats(word))
    assert form.synthesize(word.matrix()) == normal


# Clifford+T in a basis where P does not hold the transposes of its elements.
TILTED = {
    "free": {"H": "[[5, 3 - 4i], [3 + 4i, -5]] / sqrt(50)", "S": "diag(1, i)"},
    "costly": {"T": "diag(1, exp(i*pi/4))"},
}


@pytest.mark.parametrize(
    ("source", "prime"), [("sqrt-t", 2), ("v-basis", 5), ("qutrit-r", 3), (TILTED, 2), (TILTED, 5)]
)
def test_the_trace_test_counts_as_one_that_takes_every_pair(source, prime):
    gate_set = sy.gate_set(source)
    group, value, size = gate_set.free, gate_set.matrices.product, gate_set.dimension
    free = map(gate_set.spell, range(group.subgroup_order, group.order, group.phases))
    turns = list(map(gate_set.alphabet.encode, group.turn_words[1:]))
    products = [value(c + b) for c in free for b in turns]
    pairs = [(each.trace(), determinant(each)) for each in products]
    for ideal in ideals_over(gate_set.matrices.root_order, prime):
        moved = sum(
            bool(trace) and ideal.valuation(det) > size * ideal.valuation(trace)
            for trace, det in pairs
        )
        assert trace_test._count_moving(ideal, trace_test._products(gate_set), size) == moved


@pytest.mark.parametrize("name", SOME)
def test_normalising_keeps_the_matrix(name):
    form, generator = sy.form(name), random.Random(name)
    for length in (0, 1, 2, 5, 30, 90):
        word = random_word(form.gate_set, generator, length)
        normal = form.normalize(word)
        assert normal.matrix() == word.matrix() and form.accepts(str(normal), strict=True)
        assert same_operator(form.gate_set, floats(normal), floats(word))
        assert same_operator(form.gate_set, floats(word), word.to_numpy())
        assert form.unrank(form.rank(str(normal))) == normal and not (word * word.inverse())
    codes = unpack(random_word(form.gate_set, generator, 4000)).codes
    assert canonicalize(form.gate_set.free, codes) == canonicalize_plainly(
        form.gate_set.free, codes
    )


@pytest.mark.parametrize("name", [*SOME, "cyclotomic-62", "cyclotomic-64"])
def test_word_to_matrix_to_word(name):
    form = sy.form(name)
    for t_count in (0, 1, 2, 7, 200):
        word = form.sample(t_count, seed=t_count)
        assert form.synthesize(word.matrix()) == word
    word = form.sample(6, seed=1)
    assert form.synthesize(word.adjoint_matrix()).equals(word, up_to_phase=True)
    assert form.synthesize(sy.parse_matrix(str(word.matrix()), gate_set=name)) == word
    assert sy.least_counts(word.matrix(), gate_set=name).t_count == 6
    assert form.synthesize((short := form.sample(1, seed=3)).to_numpy()) == short


@pytest.mark.parametrize("name", ["sqrt-t", "cyclotomic-6", "qutrit-r"])
def test_the_descent_takes_more_digits_where_a_few_do_not_decide(name, monkeypatch):
    monkeypatch.setattr(descent, "_FIRST_DIGITS", 1)
    word = sy.form(name).sample(30, seed=2)
    assert sy.form(name).synthesize(word.matrix()) == word


@pytest.mark.parametrize("name", ["clifford-t", "qutrit-t"])
def test_the_general_descent_equals_the_quick_peelers(name):
    canonical = sy.derive(name)
    for seed in range(8):
        word = canonical.sample(25, seed=seed)
        stem = descend(word.gate_set, word.matrix())
        assert canonical.synthesize(word.matrix()) == word
        assert unpack(word).codes.startswith(stem) and word.gate_set.alphabet.t_count(stem) == 25


@pytest.mark.parametrize(
    ("name", "matrix", "reason"),
    [
        ("sqrt-t", "[[1, 0], [0, exp(i*pi/16)]]", "ring"),
        ("v-basis", "[[1, 0], [0, exp(i*pi/4)]]", "group"),
        ("v-basis", "[[1, 0], [0, (3 + 4i)/5]]", "group"),
        ("icosahedral", "[[1, 0], [0, i]]", "group"),
        ("icosahedral", "[[1, 1], [0, 1]]", "unitary"),
        ("qutrit-r", "[[1, 0, 0], [0, exp(2*pi*i/9), 0], [0, 0, 1]]", "ring"),
    ],
)
def test_matrices_with_no_word(name, matrix, reason):
    with pytest.raises(sy.NotCliffordTError) as refusal:
        sy.form(name).synthesize(sy.parse_matrix(matrix))
    assert refusal.value.reason == reason


@pytest.mark.parametrize("name", SOME)
def test_rules_sweeps_nearest_and_bound(name):
    form = sy.form(name)
    for rule in islice(form.rules(), 0, None, 37):
        assert same_operator(form.gate_set, floats(rule.left), floats(rule.right))
    start = form.count(1) - 5
    matrices = np.concatenate([batch.matrices for batch in form.batches(start, start + 10)])
    for rank, matrix in enumerate(matrices, start):
        assert same_operator(form.gate_set, matrix, floats(form.unrank(rank)))
    target = form.sample(2, seed=4)
    found = form.nearest(floats(target), 2)
    assert found.word.equals(target, up_to_phase=True) and found.distance < 1e-7
    digits = (form.bound("1e-200").t_count - form.bound("1e-100").t_count) / 100
    assert digits == pytest.approx((form.dimension**2 - 1) / np.log10(TABLE[name][4]), rel=0.01)


def test_the_leading_adjoint_view_gives_figure_1():
    def column_of(residue):
        return [row[0] for row in residue] if sum(map(sum, residue)) != 3 else "identity"

    def moves(graph):
        names = [str(column_of(node.residue)) for node in graph.nodes]
        return {(names[e.source], names[e.target], e.label, e.dk) for e in graph.edges}

    general, figure_1 = map(sy.form("ma").residue_graph, ("leading-adjoint", "bloch"))
    assert moves(general) == moves(figure_1) and len(general.nodes) == len(figure_1.nodes) == 4


@pytest.mark.parametrize("name", SOME)
def test_random_words_follow_each_sets_own_figure_1(name):
    form = sy.form(name)
    graph = form.residue_graph()
    numbers = {node.residue: number for number, node in enumerate(graph.nodes)}
    labels = {(e.source, e.target, e.dk): sy.Form(e.label, gate_set=name) for e in graph.edges}
    assert nx.is_weakly_connected(graph.to_networkx())
    for word in form.samples(5, 6, seed=2):
        for a, b in pairwise(form.explain(word).visits):
            assert labels[numbers[a.residue], numbers[b.residue], b.k - a.k].accepts(b.gates)


@pytest.mark.parametrize(("name", "neighbours"), [("v-basis", 6), ("icosahedral", 60)])
def test_the_classes_are_the_points_of_the_projective_line(name, neighbours):
    graph = sy.form(name).residue_graph()
    assert len(graph.nodes) == 1 + neighbours and {edge.dk for edge in graph.edges} == {0, 1}


def test_the_groups_found_modulo_a_prime_close_exactly(root):
    paths = [path for path in root.glob("forms/library/sets/*.toml") if path.stem != "index"]
    for path in paths:
        for number in range(6, 65, 2) if "$N" in (text := path.read_text("utf-8")) else [0]:
            table = read_toml(text.replace("$N", str(number)), path.name)
            table.pop("papers", None)
            if GateSetDeclaration(table).counts_gates:
                continue
            parts = build_parts(GateSetDeclaration(table), confirm=True)
            assert parts.free.turns > 1
    assert len(paths) >= 8


@pytest.mark.parametrize("name", ["v-basis", "qudit-t-5", "clifford-t"])
def test_pickles_keep_the_gate_set(name):
    form = sy.derive(name)
    word = form.sample(3, seed=1)
    assert pickle.loads(pickle.dumps((form, word))) == (form, word)
    assert pickle.loads(pickle.dumps(word)).gate_set is sy.gate_set(name)


@pytest.mark.parametrize(
    ("name", "text", "printed"),
    [
        ("v-basis", r"V_1 v2† V_{3}^2 V", "V1 V2^-1 V3 V3 V3"),
        ("icosahedral", r"ρστ \rho^2 TAU", "rho sigma tau rho^2 tau"),
        ("sqrt-t", "HQQ √T T Q^-1 Q^{17}", "H Q Q Q T Q^-1 Q"),
        ("cyclotomic-6", "U_z u^3 Udg", "U U^3 U^-1"),
    ],
)
def test_spellings(name, text, printed):
    assert str(sy.word(text, gate_set=name)) == printed


def test_words_of_two_gate_sets_do_not_mix():
    with pytest.raises(sy.InputError, match="gate set 'sqrt-t' is needed"):
        sy.form("sqrt-t").normalize(sy.word("HT"))
    with pytest.raises(sy.InputError, match="Leave the gate set out"):
        sy.form("ma", gate_set="sqrt-t")
    assert sy.word("H") != sy.word("H", gate_set="sqrt-t")
