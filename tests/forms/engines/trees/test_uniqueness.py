"""The trace test, and verdicts over two finite groups that fail it."""

import pytest
from gate_set_files import path_of

import syllabary as sy

# The canonical words of the two groups' tree. H and T² generate a finite group, so they repeat.
OF_THE_TREE = "turn = T{1,7}; <turn>? (H <turn>)* C"
H_T = path_of("h-t")
# Clifford+√T beside an idle qubit: true, but the trace test has no tree for four rows.
IDLE = {
    "free": {"H": "kron([[1, 1], [1, -1]] / sqrt(2), diag(1, 1))", "S": "diag(1, 1, i, i)"},
    "costly": {"T": "diag(1, 1, exp(i*pi/8), exp(i*pi/8))"},
}


def test_two_groups_with_no_tree_count_gates():
    counts = sy.count_table(sy.gate_set(IDLE), t_count=range(4), exactly=True, up_to_phase=True)
    assert [int(row[1]) for row in counts.rows] == [24 * cosets for cosets in (1, 6, 27, 120)]


def test_a_relation_refutes_a_complete_form():
    form = sy.form(OF_THE_TREE, gate_set=H_T)
    verdicts = form.check()
    assert (verdicts.unique, verdicts.t_optimal) == (
        False,
        False,
    ) and verdicts.complete is not False
    for question in ("unique", "t_optimal"):
        one, other = verdicts.witnesses[question]
        assert one.matrix() == other.matrix() and one != other and form.accepts(one)
    longer, shorter = verdicts.witnesses["t_optimal"]
    assert longer.t_count > shorter.t_count


def test_distinct_counts_are_exact_or_refused(run):
    form = sy.form(OF_THE_TREE, gate_set=H_T)
    operators = {word.matrix() for word in form.words(5)}
    assert form.count(5, distinct=True) == len(operators) < form.count(5)
    status, out, err = run("formula", OF_THE_TREE, "--distinct", "-g", H_T)
    assert (status, out) == (2, "") and "--unproved" in err
    assert "≤" in run("formula", OF_THE_TREE, "--distinct", "--unproved", "-g", H_T).out
    assert "≤" not in run("formula", OF_THE_TREE, "-g", H_T).out


def test_a_phase_that_only_a_relation_gives_has_a_word():
    form, scalar = sy.form(H_T), sy.word("(T^2 H)^3", gate_set=H_T)
    assert str(form.synthesize(scalar.to_numpy())) == str(form.synthesize(scalar.matrix())) == "W"
    # A descent in the tree stalls on this one.
    word = sy.word("T^3 H T^2 H T H T^6 H T^5 H T^2 H T", gate_set=H_T)
    assert form.synthesize(word.matrix()).matrix() == word.matrix()


def passes(free, costly):
    """Two finite groups count their syllables just where they pass."""
    gate_set = sy.gate_set({"free": free, "costly": {"G": costly}, "up_to_phase": True})
    return gate_set.forms.syllables.unnamed is None


def test_a_split_prime_proves_nothing_for_three_rows():
    """Both are reflections whose traces with the shift have the prime below. 5 splits in Z[i]."""
    shift = {"X": "[[0, 0, 1], [1, 0, 0], [0, 1, 0]]"}
    split = "[[3, -2 + 2i, -2 + 2i], [-2 - 2i, 1, -4], [-2 - 2i, -4, 1]] / 5"
    inert = "[[1, -2, -2i], [-2, 1, -2i], [2i, 2i, 1]] / 3"
    assert passes(shift, inert) and not passes(shift, split)


def test_one_prime_must_serve_for_every_product():
    """The half turn about (10, 13, 24): X·G passes only at 13, and Y·G only at 5."""
    paulis = {"X": "[[0, 1], [1, 0]]", "Z": "[[1, 0], [0, -1]]"}
    assert not passes(paulis, "[[24, 10 - 13i], [10 + 13i, -24]]")


@pytest.mark.parametrize("scale", ["8", "1/8"])
def test_the_trace_test_ignores_a_gates_scale(scale):
    free = {"H": "[[1, 1], [1, -1]]", "S": "[[1, 0], [0, i]]"}
    assert passes(free, f"{scale} * [[1, 0], [0, exp(i*pi/4)]]")


def test_two_reflections_make_an_infinite_dihedral_group():
    free = {"Z": "diag(1, -1, 1, 1)"}
    costly = {"G": "[[3, 4, 0, 0], [4, -3, 0, 0], [0, 0, 5, 0], [0, 0, 0, 5]] / 5"}
    gate_set = sy.gate_set({"free": free, "costly": costly})
    counts = sy.count_table(gate_set, t_count=range(4), exactly=True, up_to_phase=True)
    assert [int(row[1]) for row in counts.rows] == [2, 4, 4, 4]


def test_a_relation_has_its_exact_phase():
    free, costly = {"T": "[[1, 0], [0, exp(i*pi/4)]]"}, {"H": "[[1, 1], [1, -1]] / sqrt(2)"}
    gate_set = sy.gate_set({"free": free, "costly": costly})
    left, right = sy.gate_set_summary(gate_set).relation
    assert left != right and left.matrix() == right.matrix()
