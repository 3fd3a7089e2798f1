"""Verdicts in gate sets whose canonical words are not proved unique."""

import pytest

import syllabary as sy
from syllabary.forms.engines.trees.deciding import uniqueness
from syllabary.forms.engines.trees.groups.trace_test import trace_test

CANONICAL = "<T> (<H'> <T'>)* C"
# H and T² generate a finite group.
REFUTED = """
[free]
H = "[[1, 1], [1, -1]] / sqrt(2)"
[costly]
T = "[[1, 0], [0, exp(i*pi/4)]]"
"""
# Clifford+√T beside an idle qubit: true, but the trace test has no tree for four rows.
ASSUMED = """
[free]
H = "[[1, 1, 0, 0], [1, -1, 0, 0], [0, 0, 1, 1], [0, 0, 1, -1]] / sqrt(2)"
S = "[[1, 0, 0, 0], [0, i, 0, 0], [0, 0, 1, 0], [0, 0, 0, i]]"
[costly]
T = "[[1, 0, 0, 0], [0, exp(i*pi/8), 0, 0], [0, 0, 1, 0], [0, 0, 0, exp(i*pi/8)]]"
"""


@pytest.fixture
def refuted(tmp_path):
    (tmp_path / "refuted.toml").write_text(REFUTED)
    return str(tmp_path / "refuted.toml")


@pytest.fixture
def assumed(tmp_path):
    (tmp_path / "assumed.toml").write_text(ASSUMED)
    return str(tmp_path / "assumed.toml")


def test_an_assumed_yes_is_never_plain(assumed, run):
    verdicts = sy.form(CANONICAL, gate_set=assumed).check()
    assert not verdicts and verdicts.complete is True and verdicts.unique_up_to_phase_from is None
    data = run("check", CANONICAL, "--gate-set", assumed, "--json").json
    for question in ("unique", "t_optimal", "unique_up_to_phase"):
        assert data[question] is None
        ground = data["rests_on"][question]
        assert (ground["basis"], ground["assumed"]) == ("assumption", True)
    status, out, _ = run("check", CANONICAL, "--gate-set", assumed)
    assert status == 1 and "unique: assumed yes" in out and "T-optimal: assumed yes" in out
    assert ",yes,assumed yes,assumed yes," in sy.compare(CANONICAL, gate_set=assumed).to_csv()


def test_what_matrices_confirm_needs_no_assumption(assumed):
    verdicts = sy.form("(T T^3|H T)*C", gate_set=assumed).check()
    assert (verdicts.complete, verdicts.unique, verdicts.t_optimal) == (None, False, False)
    assert verdicts["complete"].describe_answer() == "assumed no"
    assert verdicts.witnesses.keys() == {"unique", "t_optimal", "unique_up_to_phase"}
    one, other = verdicts.witnesses["unique"]
    assert one.matrix() == other.matrix() and not verdicts["unique"].is_least
    assert sy.form("H|S", gate_set=assumed).check().unique is True


def test_a_relation_refutes_a_complete_form(refuted, run):
    form = sy.form(CANONICAL, gate_set=refuted)
    verdicts = form.check()
    assert (verdicts.complete, verdicts.unique, verdicts.t_optimal) == (True, False, False)
    for one, other in (verdicts.relation, *verdicts.witnesses.values()):
        assert one.matrix() == other.matrix() and one != other and form.accepts(one)
    longer, shorter = verdicts.witnesses["t_optimal"]
    assert longer.t_count > shorter.t_count and not verdicts["t_optimal"].is_least
    assert "canonical words unique: no (" in run("check", CANONICAL, "--gate-set", refuted).out
    assert verdicts.to_json()["relation"] == list(map(str, verdicts.relation))


def test_a_relation_leaves_the_rest_undecided(refuted):
    verdicts = sy.form("(H T^3)*C", gate_set=refuted).check()
    assert {verdict.describe_answer() for verdict in verdicts.details} == {"undecided"}
    assert not verdicts.witnesses and verdicts.complete_up_to_phase is None and verdicts.relation


@pytest.mark.parametrize("command", [["count", CANONICAL, 2], ["formula", CANONICAL]])
def test_distinct_counts_warn_or_refuse(command, assumed, refuted, run):
    status, out, err = run(*command, "--distinct", "--gate-set", assumed)
    assert status == 0 and out and "assumed" in err
    status, out, err = run(*command, "--distinct", "--gate-set", refuted)
    assert (status, out) == (2, "") and "not unique" in err
    status, _, err = run(*command, "--gate-set", refuted)
    assert status == 0 and "warning" not in err


def test_normalising_warns_once_where_the_word_may_not_be_least(assumed, refuted, run):
    for gate_set in (assumed, refuted):
        status, _, err = run("normalize", CANONICAL, "--gate-set", gate_set, stdin="HT\nTH\n")
        assert status == 0 and err.count("may not have the fewest costly gates") == 1
    assert not run("normalize", "sqrt-t", "HQ").err


def test_no_word_is_not_claimed(assumed, refuted, run):
    for gate_set in (assumed, refuted):
        status, _, err = run("normalize", "(H T)*C", "T", "--gate-set", gate_set)
        assert status == 2 and "cannot tell" in err
        shown = sy.compare("(H T^3)*C", word="T", gate_set=gate_set).to_csv()
        assert ",undecided,," in shown


def test_a_matrix_that_may_have_a_word_gets_no_plain_no(refuted):
    form = sy.form(CANONICAL, gate_set=refuted)
    # This is ω·I. The set has no W, so only a relation gives that phase.
    with pytest.raises(sy.LimitError, match="another may have the phase"):
        form.synthesize(sy.word("(T^2 H)^3", gate_set=refuted).to_numpy())
    with pytest.raises(sy.LimitError, match="there may be one"):
        form.synthesize(sy.word("(T^2 H)^3", gate_set=refuted).matrix())
    # A descent in the tree stalls on this one.
    word = sy.word("T^3 H T^2 H T H T^6 H T^5 H T^2 H T", gate_set=refuted)
    assert form.synthesize(word.matrix(), up_to_phase=True).equals(word, up_to_phase=True)


def test_the_shortest_relation_is_given_once(refuted, run):
    err = run("normalize", CANONICAL, "--gate-set", refuted, stdin="HT\nTH\n").err
    assert err.count("=") == 1 and err.count("T^2") == 3 and "= I up to phase" in err


def passes(free, costly):
    gate_set = sy.gate_set({"free": free, "costly": {"G": costly}, "up_to_phase": True})
    return trace_test(gate_set).passed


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


def test_a_relation_past_the_short_words_is_found_as_a_power(refuted, monkeypatch):
    monkeypatch.setattr(uniqueness, "_found_by_search", lambda gate_set: ())
    found = uniqueness.uniqueness_of(gate_set := sy.gate_set(refuted))
    left, right = (sy.Word(gate_set, side) for side in found.relation)
    assert found.status == "refuted" and left != right and left.matrix() == right.matrix()


def test_words_that_agree_only_modulo_the_prime_are_no_relation(refuted):
    gate_set = sy.gate_set(refuted)
    assert uniqueness._with_exact_phase(gate_set, gate_set.alphabet.encode("HT")) == ()


def test_words_that_do_not_multiply_are_not_searched_to_a_vast_length():
    free = {"Z": "[[1, 0, 0, 0], [0, -1, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1]]"}
    costly = {"G": "[[3, 4, 0, 0], [4, -3, 0, 0], [0, 0, 5, 0], [0, 0, 0, 5]] / 5"}
    found = uniqueness.uniqueness_of(sy.gate_set({"free": free, "costly": costly}))
    assert found.status == "assumed" and "found no relation" in found.reason


def test_a_relation_has_its_exact_phase():
    free, costly = {"T": "[[1, 0], [0, exp(i*pi/4)]]"}, {"H": "[[1, 1], [1, -1]] / sqrt(2)"}
    gate_set = sy.gate_set({"free": free, "costly": costly})
    left, right = (sy.Word(gate_set, side) for side in gate_set.structure.uniqueness.relation)
    assert "W" in right.gates and left.matrix() == right.matrix()
