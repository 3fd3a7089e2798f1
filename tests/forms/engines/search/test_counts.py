"""Counts of any gate set, against a plain search and against values computed elsewhere."""

import pickle

import coset_reference as reference
import pytest
from gate_set_files import path_of

import syllabary as sy
from syllabary.forms.engines.search import absorbing, building
from syllabary.forms.engines.search.canonical_words import CanonicalWords
from syllabary.rings.matrices import fingerprints
from syllabary.text.toml import read_toml

# |C|, the cosets from T-count 1, how many of those are searched plainly, states, and the proof.
TABLE = {
    "clifford-cs": (11520, [15, 150, 1320, 11040, 90240], 3, 21, "45 residue classes at 2"),
    "real-ch": (1152, [9, 48, 216, 912, 3744], 3, 13, "15 residue classes at 2"),
    "pauli-v": (4, [6, 30, 150], 3, 7, "6 residue classes at 5"),
    "h-t": (2, [4, 12, 32, 82, 172, 337, 670, 1344], 8, 105, "tree of clifford-t"),
    "h-t-by-length": (1, [3, 6, 12, 23, 38, 67, 96, 132], 8, 139, "tree of clifford-t"),
    "sqrt-t-by-gates": (24, [6, 27, 120, 534, 2376], 5, 7, "tree of their own"),
    "qutrit-h-r-by-gates": (4, [4, 10, 24, 58, 140], 5, 5, "tree of their own"),
    "cnot-dihedral": (768, [3, 3, 1, 0], 4, 4, "finitely many"),
    "ququart": (768, [48, 1767], 2, 76, "confirmed unique only up to T-count 3"),
    "t-v": (24, [9, 66, 480, 3492, 25292], 4, None, "no normal form was found"),
    "two-qubit-t": (11520, [15, 165, 1695, 16710, 161670], 3, None, "no normal form was found"),
}


@pytest.mark.parametrize("name", TABLE)
def test_each_set_has_its_counts_its_dfa_and_its_proof(name):
    order, cosets, searched, states, proof = TABLE[name]
    assert reference.cosets(name, searched) == (order, cosets[:searched])
    form = sy.form(path_of(name))
    counts = form.counts(range(len(cosets) + 1), exactly=True, up_to_phase=True)
    assert counts == [order * number for number in (1, *cosets)]
    summary = sy.gate_set_summary(form.gate_set)
    assert proof in summary.reason and summary.first_count == counts[1]
    assert summary.states is None if states is None else summary.states <= states


@pytest.mark.parametrize(
    ("name", "growth"),
    [("h-t", 2), ("sqrt-t-by-gates", 2 + 6**0.5), ("qutrit-h-r-by-gates", 1 + 2**0.5)],
)
def test_growth_is_that_of_operators(name, growth):
    assert sy.gate_set_summary(path_of(name)).growth == pytest.approx(growth)
    assert sy.form(path_of(name)).bound(1e-10).growth_rate == pytest.approx(growth)


def test_far_counts_follow_from_the_forms():
    for name, cosets in (("h-t", 5_505_024), ("h-t-by-length", 8_128)):
        form = sy.form(path_of(name))
        assert form.count(20, exactly=True) == cosets * form.count(0)
    for n in (1, 2, 9, 40):
        assert sy.form("clifford-cs").count(n, exactly=True) == 86400 * (3 * 8**n - 2 * 4**n)
        assert sy.form("real-ch").count(n, exactly=True) == 2304 * (15 * 4 ** (n - 1) - 3 * 2**n)
        assert sy.form("pauli-v").count(n, exactly=True) == 16 * 6 * 5 ** (n - 1)


def test_phases_that_only_costly_gates_give_are_found():
    for name in ("h-t", "h-t-by-length"):
        form = sy.form(path_of(name))
        assert form.count(0) == 8 * form.count(0, up_to_phase=True)
        assert str(form.normalize("(T T H)^3")) == "W"


def test_a_finite_set_has_no_bound(run):
    status, out, err = run("bound", path_of("cnot-dihedral"), "1e-3")
    assert (status, out) == (2, "") and "finitely many" in err
    whole = {"free": {"S": "diag(1, i)"}, "costly": {"H": "[[1, 1], [1, -1]] / sqrt(2)"}}
    assert sy.derive(whole).counts(range(4), exactly=True, up_to_phase=True) == [4, 16, 4, 0]
    with pytest.raises(sy.LimitError, match="generate no other operator"):
        sy.derive(whole).approximate("rz(0.3)", 0.01)


def test_a_search_says_that_it_is_one_and_never_extrapolates(run):
    status, out, _ = run("count", path_of("reflection"), 3, "--exactly", "--distinct")
    assert (status, out) == (0, "302976\n")
    for name in ("two-qubit-t", path_of("ququart")):
        status, out, err = run("count", name, 30)
        assert (status, out) == (2, "") and "Ask for a T-count of at most" in err
    status, _, err = run("formula", "two-qubit-t")
    assert status == 2 and "no regular form is known" in err
    status, _, err = run("formula", path_of("ququart"))
    assert status == 2 and "only up to T-count 3" in err


def test_a_set_with_no_form_travels_in_a_pickle():
    form = pickle.loads(pickle.dumps(sy.form(path_of("t-v"))))
    assert form.count(2, exactly=True, up_to_phase=True) == 24 * 66


def test_on_a_tree_the_general_method_agrees(root):
    for name in ("clifford-t", "v-basis", "icosahedral", "qutrit-r"):
        table = read_toml((root / f"forms/library/sets/{name}.toml").read_text("utf-8"), name)
        table.pop("papers", None)
        general, tree = sy.derive(table | {"count": "gates"}), sy.derive(name)
        assert not general.gate_set.rewriter.is_local and general.check()
        assert str(general.formula()) == str(tree.formula())
        for word in tree.samples(12, 3, seed=1):
            found = general.normalize(f"{word} {word.inverse()} {word}")
            assert found.t_count == 12 and found.matrix() == word.matrix()


def test_fingerprints_that_mislead_change_no_count(monkeypatch):
    """First all cosets have one fingerprint, and later there are too few to go round."""
    generic = fingerprints.Fingerprints._orbits_to_try

    def poor_first(self):
        yield [self._orbit(0 * self._generators[0, 0])]
        yield from generic(self)

    monkeypatch.setattr(fingerprints.Fingerprints, "_orbits_to_try", poor_first)
    ball = CanonicalWords(sy.gate_set(path_of("t-v"))).ball
    assert ball.fits(3, 1000)
    sharp = ball.syllables.fingerprints.of
    monkeypatch.setattr(ball.syllables.fingerprints, "sharpen", monkeypatch.undo)
    monkeypatch.setattr(ball.syllables.fingerprints, "of", lambda probes: sharp(probes) >> 50)
    assert ball.fits(4, 10_000) and list(map(len, ball.levels)) == [1, 9, 66, 480, 3492]


def test_a_large_free_group():
    """Signed permutations of six rows, of which there are 6!·2⁵ up to phase."""
    rows = {"A": [1, 2, 3, 4, 5, 0], "B": [1, 0, 2, 3, 4, 5]}
    free = {name: str([[int(j == i) for j in range(6)] for i in p]) for name, p in rows.items()}
    free["N"] = "diag(-1, 1, 1, 1, 1, 1)"
    gate_set = {"free": free, "costly": {"S": "diag(i, 1, 1, 1, 1, 1)"}, "up_to_phase": True}
    # The cosets are the sets of rows that have an i, each with its complement.
    counts = sy.derive(gate_set).counts(range(5), exactly=True)
    assert counts == [23040 * cosets for cosets in (1, 6, 15, 10, 0)]


def test_a_finite_set_is_counted_without_a_dfa(run, tmp_path, monkeypatch):
    monkeypatch.setattr(absorbing, "_MOST_SYLLABLES", 1)
    gates = '[costly]\nA = "[[1, 1], [1, -1]] / sqrt(2)"\nB = "diag(1, i)"'
    (tmp_path / "cliffords.toml").write_text(gates)
    assert run("count", "cliffords.toml", 100).out == "192\n"
    assert run("normalize", "cliffords.toml", "(A B)^3 A A").out == "W\n"


def test_a_phase_that_is_found_late_stops_only_what_needs_it(monkeypatch):
    monkeypatch.setattr(building, "_stray_scalar", lambda parts: None)
    gates = {"free": {"Late": "[[1, 1], [1, -1]] / sqrt(2)"}, "count": "gates"}
    gate_set = sy.gate_set(gates | {"costly": {"T": "diag(1, exp(i*pi/4))"}})
    form = sy.form(gate_set)
    assert form.count(4, exactly=True, up_to_phase=True) == 2 * 82
    for exact in (lambda: form.count(4), lambda: form.normalize("T"), form.formula):
        with pytest.raises(sy.InputError, match="no power of W"):
            exact()


def test_a_set_with_no_form_is_compared_by_its_counts(run):
    status, out, _ = run("compare", path_of("t-v"), "ma", "-n", 1, "--up-to-phase")
    assert (status, out.split()) == (0, ["n", "t-v", "ma", "1", "240", "96"])


def test_latex_says_what_the_terminal_does():
    table = sy.count_table("icosahedral", "ma", t_count=0)
    assert "icosahedral (up to phase) & ma " in table.to_latex()
    assert table.header[1:] == ("icosahedral (up to phase)", "ma")
    lines = sy.derive(path_of("cnot-dihedral")).formula().to_latex(full=True).splitlines()
    assert sum("a(n) &= 0" in line for line in lines) == 1
