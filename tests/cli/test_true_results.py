"""Inputs that invite a false figure, two meanings, a needless refusal or a search with no end."""

import numpy as np
import pytest
from gate_set_files import path_of

import syllabary as sy

PI_32, H_T, H_T_MINUS = map(path_of, ["clifford-pi32", "h-t", "h-t-minus"])
REAL = "--native", "H1,H2,Z1,Z2,CZ,CH", "-g", "real-ch"


# Figures that are proved, or say that they are not


def test_the_order_of_a_gate_is_a_relation(run):
    assert run("derive", PI_32, "-o", "form.toml").status == 0
    assert run("count", "form.toml", 8, "--exactly", "--up-to-phase").out == "11249928\n"
    formula = sy.form("form.toml").formula(up_to_phase=True)
    assert formula(8) - formula(7) == 11249928 and not formula.is_bound
    assert run("normalize", PI_32, "R^16").out == "S\n"
    r = sy.word("R", gate_set=PI_32)
    for found in (sy.word("R^16", gate_set=PI_32).normalized(), r**16, r**8 * r**8):
        assert str(found) == "S" and found.optimal
    assert not sy.word("R^9", gate_set=PI_32).optimal and (r**9).t_count == 7


@pytest.mark.parametrize("matrix", ["diag(1,1,-1)", "diag(1,-1,-1)"])
def test_a_matrix_with_no_word_has_no_t_count(run, matrix):
    status, out, _ = run("t-count", "qutrit", matrix)
    assert status == 1 and "T-count" not in out
    with pytest.raises(sy.NotCliffordTError):
        sy.least_counts(sy.parse_matrix(matrix), 3)


def test_gates_that_are_not_dense_have_no_bound_and_no_price_of_a_digit(run):
    status, out, err = run("bound", "real-ch", "1e-10")
    assert (status, out) == (2, "") and "not dense" in err
    found = sy.compare("real-ch", "ma", t_count=1)
    real, dense = found.profiles
    assert real.per_digit() is real.per_digit("gates") is real.least_per_digit("gates") is None
    assert dense.per_digit() == pytest.approx(3 / np.log10(2))
    for text in (str(found), found.to_latex()):
        assert "not dense" in text
    assert found.to_json()["forms"][0]["costly_gates_per_digit"] is None
    assert "24.9" not in found.to_csv().splitlines()[1]


@pytest.mark.parametrize("options", [[], ["--shortest"]])
def test_the_cheapest_word_outside_a_tree_is_searched(run, options):
    assert run("cheapest", "CH H2 CZ H2 Z2 CZ", *REAL, *options).out == "Z2 CH\n"


def test_a_native_word_past_the_search_says_so(run):
    long = str(sy.form("real-ch").sample(40, seed=1))
    assert "#" not in run("cheapest", long, *REAL).out
    assert run("cheapest", long, *REAL, "--shortest").out.endswith("# may not be least\n")
    found = run("cheapest", *REAL, "--shortest", "--json", stdin=f"CH\n{long}")
    assert found.json["optimal"] == [True, False]


def test_a_form_that_is_not_the_cheapest_is_not_called_so(run):
    data = run("derive", "--native", "h,t", "--json").json
    assert data["optimal"] is False and "cheapest" not in f"{data['form']} {data['toml']}".lower()
    assert run("derive", "--native", "h,s,sdg,t,tdg", "--json").json["optimal"] is True


def test_a_gate_set_counts_operators_by_their_least_price(run):
    asked = "0..8", "--by", "cost", "--weight", "CX13=4,CX31=4", "--json"
    counts = [row["count"] for row in run("count", path_of("cnot3"), *asked).json["counts"]]
    assert counts == [1, 5, 15, 37, 81, 125, 161, 167, 168]
    formula = sy.form(path_of("cnot3")).formula(by="cost", weights={"CX13": 4, "CX31": 4})
    assert [formula(n) for n in (*range(9), 99)] == [*counts, 168]


def test_labels_say_what_was_counted(run):
    def labels(*arguments):
        data = run(*arguments, "--json").json
        return data["up_to_phase"], data["distinct"]

    assert labels("count", "icosahedral", 1) == labels("formula", "icosahedral") == (True, False)
    assert labels("count", "two-qubit-t", 2) == labels("count", H_T, 2) == (False, True)
    assert labels("count", "ma", 1) == (False, False)
    for options in ([], ["--format", "csv"]):
        assert "up to phase" in run("compare", "ma", "icosahedral", *options).out


@pytest.mark.parametrize("kind", ["text", "latex"])
def test_a_multiple_of_a_unitary_says_so_and_reads_back(run, kind):
    shown = run("matrix", "icosahedral", "tau rho", "--format", kind).out
    assert shown.endswith(" a multiple of the unitary\n")
    assert run("synthesize", "icosahedral", "-", stdin=shown).out == "tau rho\n"
    assert "multiple" not in run("matrix", "ma", "HT", "--format", kind).out


# One set, one meaning


def test_two_groups_that_fail_the_trace_test_count_gates_everywhere(run):
    assert (
        run("count", "T T C", 0, "-g", H_T).out == run("count", "T T C", 1, "-g", H_T).out == "0\n"
    )
    assert run("t-count", H_T, "diag(1, i)").out == "T-count: 2\n"
    assert run("normalize", "T T C", "T T", "-g", H_T, "--json").json["t_counts"] == [2]
    checked = run("check", "T T C", "-g", H_T)
    assert "T-optimal: yes" in checked.out and "syllables" not in checked.err
    assert "T-optimal: no" in run("check", "T T T T T C", "-g", H_T).out
    assert run("cheapest", "T T H T T H T T H", "--native", "H,T", "-g", H_T).out == "W\n"


def test_witnesses_read_back(run):
    regex = "(H? T){0,8} C"
    data = run("check", regex, "-g", H_T, "--json").json["witnesses"]["t_optimal"]
    assert "W" in data["cheaper"]
    lines = run("normalize", regex, "-g", H_T, stdin="\n".join(data.values())).out.splitlines()
    assert len(lines) == 2 and len(set(lines)) == 1
    form = sy.form(regex, gate_set=H_T)
    for one, other in (form.check().witnesses[x] for x in ("unique", "t_optimal")):
        assert form.normalize(str(one)) == form.normalize(other)
        assert sy.word(str(other), gate_set=H_T).matrix() == one.matrix()


def test_a_set_has_one_w(run):
    typed, own = (run("normalize", x, "M", "-g", H_T_MINUS).out for x in ("(H T)* C", H_T_MINUS))
    assert typed == own == "WWWW\n"
    assert np.allclose(sy.word(typed, gate_set=H_T_MINUS).to_numpy(), -np.eye(2))


# What was refused, or did not end


def test_a_gate_that_is_free_only_modulo_a_prime_is_costly():
    assert sy.count_table(path_of("near-identity"), t_count=range(6)).rows == tuple(
        (str(n), str(2 * n + 1)) for n in range(6)
    )


def test_a_scalar_that_only_a_long_word_makes_is_a_power_of_w(run):
    source = path_of("h-free-sqrt-t")
    exact, phaseless = (int(run("count", source, 3, *x).out) for x in ([], ["--up-to-phase"]))
    assert exact == 16 * phaseless
    # Q⁸ is Z, so this is (X·Q)², which is exp(iπ/8).
    assert (
        sy.word("(H Q^8 H Q)^2", gate_set=source).matrix() == sy.word("W", gate_set=source).matrix()
    )


def test_a_listed_group_has_a_formula_ranks_and_samples(run):
    """The table of Shende, Prasad, Markov and Hayes, arXiv:quant-ph/0207001."""
    form = sy.form(path_of("nct-by-length"))
    sizes = [1, 12, 102, 625, 2780, 8921, 17049, 10253, 577, 0]
    formula = form.formula()
    assert [formula(n) - (n and formula(n - 1)) for n in range(10)] == sizes
    assert not formula.is_bound and formula(50) == 40320
    listed = list(form.words(2))
    assert len({word.matrix() for word in listed}) == len(listed) == 115
    assert [form.rank(word) for word in listed] == list(range(115))
    last = form.unrank(40319)
    assert last.t_count == 8 and form.rank(str(last)) == 40319
    with pytest.raises(sy.InputError, match="only 40320 words"):
        form.unrank(40320)
    with pytest.raises(sy.NotInFormError):
        form.rank("N1 N1")
    assert run("sample", path_of("nct-by-length"), 9).status == 2


def test_the_three_qubit_cliffords_are_sampled(run):
    source = path_of("clifford3-cz")
    word = sy.word(run("sample", source, 6, "--seed", 1).out, gate_set=source)
    assert word.t_count == word.normalized().t_count == 6


def test_a_gate_is_its_own_cheapest_word(run):
    assert run("cheapest", "P", "-g", path_of("one-gate"), "--native", "P").out == "P\n"


def test_a_small_count_needs_no_proof(run, monkeypatch):
    monkeypatch.setattr("syllabary.forms.open_sets.settled", pytest.fail)
    assert run("count", path_of("commuting"), 3).out == "25\n"


def test_a_long_word_is_peeled():
    form = sy.derive(path_of("pythagorean"))
    word = form.sample(3000, seed=1)
    assert form.synthesize(word.matrix()) == form.normalize(word) == word


def test_the_advice_for_a_large_root_can_be_followed(run):
    status, _, err = run("count", path_of("large-root"), 1)
    assert status == 2 and "roots of lower order" in err and "as floats" not in err


def test_a_residue_graph_is_that_of_the_proof():
    graph = sy.form(path_of("o3-sqrt2")).residue_graph("leading-adjoint")
    assert "6 residue classes" in sy.gate_set_summary(path_of("o3-sqrt2")).reason
    assert not graph.caveat and len(graph.nodes) == 6 + 1  # and the class of the free group


@pytest.mark.parametrize("name", ["h-t", "v-basis", "two-qubit-t"])
def test_a_gate_set_is_a_form_as_its_path_is(name):
    assert sy.form(sy.gate_set(path_of(name))) == sy.form(path_of(name))


def test_an_open_set_takes_the_keywords_of_a_form_and_no_other():
    found = sy.form("two-qubit-t")
    assert isinstance(found, sy.OpenSet)
    with pytest.raises(TypeError):
        found.count(1, exactlly=True)
    with pytest.raises(sy.InputError, match="weights are for a count by price"):
        found.count(1, weights={"T1": 2})
    with pytest.raises(sy.InputError, match="no regular form is known"):
        found.automaton()


def test_compare_counts_exactly(run):
    assert run("compare", "ma", "qutrit", "-n", 2, "--exactly").out.split()[-2:] == [
        "1152",
        "31104",
    ]
    data = run("compare", "ma", "icosahedral", "-n", "0..1", "--exactly", "--json").json
    found = [(form["up_to_phase"], form["counts"]) for form in data["forms"]]
    assert found == [(False, [192, 576]), (True, [60, 3600])]
