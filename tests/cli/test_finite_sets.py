"""Tables of optimal circuits: a finite set's order, its hardest operators, and its count's name."""

import math

import pytest
from gate_set_files import path_of

import syllabary as sy
from syllabary.forms.engines.search.canonical_words import CanonicalWords
from syllabary.forms.language.native import native_gates
from syllabary.forms.language.prices import prices_for

CNOTS = 'wires = 4\ncostly = ["CX"]\n'
LINE = CNOTS + "edges = [[1, 2], [2, 3], [3, 4]]\n"


@pytest.fixture
def named(tmp_path):
    path = tmp_path / "two.toml"
    path.write_text('wires = 2\ncostly = ["CX"]\ncount_name = "C$X_% & co"\n')
    return path


@pytest.mark.parametrize(
    ("name", "facts"),
    [
        ("cnot3", [168, 6, 2]),
        ("clifford2-cx", [11520, 3, 576]),
        ("nct-by-length", [40320, 8, 577]),
        ("pauli-v", [None] * 3),
        ("clifford-t", [None] * 3),
    ],
)
def test_order_and_diameter(name, facts, run):
    found = run("gate-sets", path_of(name), "--json").json
    assert [found[key] for key in ("order", "diameter", "hardest")] == facts
    assert ("diameter" in run("gate-sets", path_of(name)).out) == bool(facts[0])


def test_a_group_too_large_to_list_has_only_its_order(monkeypatch):
    for name in "SEARCHED_FOR_A_COUNT", "SEARCHED_FOR_A_FORM":
        monkeypatch.setattr(sy.limits, name, sy.limits.Limit("cosets", 2_000, ""))
    found = sy.gate_set_summary({"wires": 4, "costly": ["X", "CX", "CCX"]})
    assert (found.order, found.diameter) == (math.factorial(16) // 2, None)
    assert "past the limit" in str(found)


def test_the_hardest_functions_are_one_command(run):
    source = path_of("nct-by-length")
    lines = run("list", source, "max", "--exactly").out.splitlines()
    assert len(set(lines)) == 577 and {len(line.split()) for line in lines} == {8}
    assert run("sample", source, "max").out.strip() in lines


def test_a_table_needs_no_dfa(run, tmp_path, monkeypatch):
    monkeypatch.setattr(CanonicalWords, "automaton", property(pytest.fail))
    (everywhere := tmp_path / "all.toml").write_text(CNOTS)
    (line := tmp_path / "line.toml").write_text(LINE)
    found = run("compare", everywhere, line, "-n", "1..max", "--exactly", "--json").json
    assert [form["counts"] for form in found["forms"]] == [
        [12, 96, 542, 2058, 5316, 7530, 4058, 541, 6, *[0] * 6],
        [6, 22, 69, 202, 492, 1039, 1944, 3089, 4113, 4276, 3174, 1485, 234, 13, 1],
    ]
    assert "CX-count at most n:  20160 for n ≥ 15" in run("formula", line).out


@pytest.mark.parametrize("dear", ["4", "2.3", "0"])
def test_max_by_cost_is_the_first_price_that_has_every_operator(dear, run):
    asked = "--by", "cost", "--weight", f"CX13={dear},CX31={dear}", "--json"
    *_, before, last = run("count", path_of("cnot3"), "0..max", *asked).json["counts"]
    assert before["count"] < last["count"] == 168


def test_max_needs_an_end(run):
    assert run("count", "(HT){0,3}", "max").out == "4\n"
    for form in "ma", "two-qubit-t":
        status, _, err = run("list", form, "max")
        assert status == 2 and "is infinite" in err
    assert run("list", path_of("cnot3"), "0..max").status == 2


def test_the_count_has_its_name(named, run):
    for command in ("count", named, "0..2"), ("formula", named), ("cost", named, 1):
        assert "C$X_% & co-count" in run(*command).out
    assert "no word of C$X_% & co-count 4" in run("sample", named, 4).err
    matrix = run("matrix", named, "CX12", "--json").out
    assert run("t-count", named, matrix).out == "C$X_% & co-count: 1\n"
    for command in ("compare", named), ("compare", named, "--format", "csv"), ("check", named):
        assert "T-count" not in run(*command).out
    assert "gate count ≤ n" in run("count", path_of("nct-by-length"), "0..1").out
    assert "costly-gate count ≤ 10" in run("compare", "ma", "v-basis").out
    assert "T-count ≤ 10" in run("compare", "ma", "v-basis", "--format", "csv").out


def test_the_name_is_text_in_plots_and_latex(named, run, pdflatex):
    figure = sy.plot(sy.compare(named, t_count=3)).to_figure()
    assert {axes.get_xlabel() for axes in figure.axes} == {"C$X_% & co-count n"}
    commands = ("count", named, "0..max"), ("cost", named, 1), ("compare", named)
    tables = "\n\n".join(run(*each, "--format", "latex").out for each in commands)
    assert r"C\$X\_\% \& co-count" in tables
    start = r"\documentclass{article}\usepackage{booktabs}\begin{document}"
    pdflatex(start + tables + r"\end{document}")


def test_a_gate_is_priced_and_native_in_every_place():
    gates = sy.gate_set({"wires": 2, "free": ["H", "S"], "costly": ["CX"]})
    prices = prices_for(gates, {"CX21": 7, "cx": 5, "sdg": 2, "S": 3, "*": 0})
    assert [prices[name] for name in ("CX12", "CX21", "S2", "S2^-1", "H1")] == [5, 7, 3, 2, 0]
    assert str(sy.cheapest("CX21 S1^3", "h,s,sdg,cx", {"CX21": 9}, gate_set=gates)).count("CX12")
    assert set(native_gates(gates, "h,sdg,cx,measure").names) == {
        *("H1", "H2", "S1^-1", "S2^-1", "CX12", "CX21")
    }
    with pytest.raises(sy.InputError, match="unknown gate 'C'"):
        prices_for(gates, {"C": 1})
