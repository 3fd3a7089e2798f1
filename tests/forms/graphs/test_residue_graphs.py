"""The residue graphs, against the papers' figures and against long random words."""

import random
from itertools import pairwise

import networkx as nx
import pytest
import reference

import syllabary as sy
from syllabary.forms.form import language_of
from syllabary.forms.graphs import walk
from syllabary.forms.graphs.walk import ResidueWalk, walk_of
from syllabary.forms.library import gates_for
from syllabary.forms.residues.leading import leading_residues
from syllabary.forms.residues.views import VIEWS

QUBIT_FORMS = [form.name for form in sy.catalogue() if form.gate_set.name == "clifford-t"]
TYPED = ["C(TH|THS)*(T|ε)", "(T|ε)(ET|SHT)*C", "(T|HT|SHT)*C", "(HT†|SSHT|RSTx)*<P>H?"]


def digits(residue):
    return ";".join("".join(map(str, row)) for row in residue)


def moves(graph, name):
    return {
        (name(graph.nodes[e.source]), choice, name(graph.nodes[e.target]), e.dk)
        for e in graph.edges
        for choice in e.choices
    }


def test_figure_1():
    start, t, h, s = "100;010;001", "110;110;000", "000;110;110", "110;000;110"
    graph = sy.form("ma").residue_graph("bloch")
    assert len(graph.nodes) == 4
    expected = {
        (start, "C", start, 0),
        (start, "T", t, 1),
        (t, "H", h, 0),
        (h, "S", s, 0),
        (h, "T", t, 1),
        (s, "T", t, 1),
    }
    assert moves(graph, lambda node: digits(node.residue)) == expected


@pytest.mark.parametrize("name", ["ma", "ma-h"])
def test_figure_2(name):
    graph = sy.form(name).residue_graph("unitary").to_networkx()
    assert (len(graph), graph.size()) == (26, 33)
    assert set(nx.get_node_attributes(graph, "2k-t").values()) == {-1, 0, 1, 2, 3}
    assert set(nx.get_node_attributes(graph, "2k-h").values()) == {0, 1, 2}
    edges = list(graph.edges(data=True))
    assert {(data["label"], data["dk"]) for *_, data in edges} == {
        ("T", 0),
        ("S", 0),
        ("H", 1),
        ("H", 0),
    }
    reducing = [target for _, target, data in edges if (data["label"], data["dk"]) == ("H", 0)]
    assert (len(reducing), len(set(reducing))) == (4, 2)
    # Lemma 7.8's class, with each entry rotated one place and the columns left as they are.
    assert [["0001", "1110"], ["1110", "0001"]] in [
        right_s(graph.nodes[n]["residue"]) for n in reducing
    ]


def right_s(residue):
    return [[a, b[2:] + b[:2]] for a, b in residue]


def test_facts_4_to_6():
    graph = sy.form("ma").residue_graph("stabilizer")
    found = {
        move[:3] for move in moves(graph, lambda node: dict(node.facts).get("name")) if move[0]
    }
    facts = {
        ("T1", "T2"): ("T2", "T1", "T3"),
        ("T4", "T5"): ("T7", "T8", "T9"),
        ("T7", "T8"): ("T4", "T5", "T6"),
    }
    assert found == {
        (a, step, b)
        for sources, targets in facts.items()
        for a in sources
        for step, b in zip(("HT", "SHT", "T"), targets, strict=True)
    }
    named = {node.residue for node in graph.nodes if node.facts}
    assert {
        sy.form("ma").explain(w, "stabilizer").visits[-1].residue
        for n in (2, 3)
        for w in list(sy.form("ma").words(n, exactly=True))[::24]
    } == named


def cases():
    for name in QUBIT_FORMS + TYPED:
        for view in sy.form(name).views:
            if name in ("ma", "txyz", *TYPED[1:]) or view != "stabilizer":
                yield name, view
    yield from [
        ("qutrit", "adjoint"),
        ("qutrit-channel", "adjoint"),
        ("qutrit", "leading"),
        ("qutrit-channel", "leading"),
    ]
    yield from ((f"qudit-{p}", "leading") for p in (5, 7, 11))


@pytest.mark.parametrize(("name", "view"), list(cases()))
def test_random_words_follow_the_graph_step_by_step(name, view):
    form = sy.form(name)
    graph, automaton = form.residue_graph(view), form.automaton(view)
    nodes = {node.residue: number for number, node in enumerate(graph.nodes)}
    edges = {
        (edge.source, edge.target, edge.dk): sy.Form(edge.label, form.dimension)
        for edge in graph.edges
    }
    words = [
        form.sample(120 if name == "ma" else 30, seed=1),
        *(w for n in (0, 1, 2, 3) for w in form.samples(n, 6, seed=n)),
    ]
    for word in words:
        visits = form.explain(word, view).visits
        for before, after in pairwise(visits):
            label = edges.get((nodes[before.residue], nodes[after.residue], after.k - before.k))
            silent = view == "unitary" and after is visits[1] and after.residue == before.residue
            assert silent or label.accepts(after.gates)
        assert graph.nodes[nodes[visits[-1].residue]].accepting
        assert visits[-1].residue in automaton.nodes[0].classes
        assert (visits[-1].t, visits[-1].h) == (word.normalized().t_count, word.h_prime_count)


def test_theorem_7_10_and_corollary_7_11():
    form, generator = sy.form("ma"), random.Random(7)
    facts = {node.residue: dict(node.facts) for node in form.residue_graph("unitary").nodes}
    for _ in range(150):
        word = form.sample(generator.choice([0, 1, 2, 3, 4, 9, 30]), seed=generator.random())
        t, h, last = (
            str(word).count("T"),
            str(word).count("H"),
            form.explain(word, "unitary").visits[-1],
        )
        assert facts[last.residue] == {"2k-t": 2 * last.k - t, "2k-h": 2 * last.k - h}
        assert 2 * last.k - 3 <= t <= 2 * last.k + 1 and 2 * last.k - 2 <= h <= 2 * last.k
        counts = sy.least_counts(word.matrix())
        assert (counts.t_count, counts.adjoint_exponent, counts.h_count, counts.k) == (
            t,
            t,
            h,
            last.k,
        )


def test_states_carry_their_classes_into_networkx():
    graph = sy.form("ma").automaton("bloch").to_networkx()
    classes = {state: set(map(digits, found)) for state, found in graph.nodes(data="classes")}
    assert [len(classes[state]) for state in graph] == [4, 3, 1]
    assert classes[0] - classes[1] == {"110;110;000"}


@pytest.mark.parametrize(
    ("d", "first", "second"),
    [(2, 3, 1), (3, 4, 2), (5, 12, 8), (7, 8, 6), (11, 24, 20), (13, 14, 12)],
)
def test_the_number_of_leading_classes(d, first, second):
    assert tuple(map(len, leading_residues(gates_for(d)).names)) == (first, second)


@pytest.mark.parametrize("d", [2, 3, 5, 7])
def test_a_leading_class_names_the_step_into_it(d):
    form = sy.form("<T>(<H'><T'>)*C", d)
    into = {}
    for edge in form.residue_graph("leading").edges:
        if edge.target:
            assert into.setdefault(edge.target, edge.label) == edge.label
    assert len(set(into.values())) == 2 * d - 1


def test_a_view_of_another_dimension_is_refused():
    with pytest.raises(sy.InputError, match=r"not defined in dimension 3\. Use adjoint, leading"):
        sy.form(reference.standard_form(3)).residue_graph("bloch")


def test_the_walk_remembers_as_much_as_a_long_cancellation_needs():
    language, view = language_of(sy.form("(THTHT†HT†|HT)*C")), VIEWS["bloch"]
    assert ResidueWalk(language, view, 3).findings != walk_of(language, view).findings
    assert ResidueWalk(language, view, 7).findings == walk_of(language, view).findings


def test_a_graph_that_cannot_be_confirmed_says_so(monkeypatch):
    monkeypatch.setattr(walk, "_CHECK_SURCHARGE", 5_000)
    form = sy.form("(T|HT|SHT|XT)*C")
    for asked in (form.residue_graph, form.automaton, form.residue_graph):
        graph = asked("bloch")
        assert graph.edges and "not confirmed" in graph.to_json()["graph"]["caveat"]
    for layout in ("graph", "table"):
        assert "not confirmed" in sy.draw(graph, layout=layout).to_dot()
    assert "not confirmed" in sy.draw(graph).explore().html
    assert "caveat" not in sy.form("ma").residue_graph("bloch").to_json()["graph"]
