"""The shortcuts of a residue walk, against the plain way."""

from itertools import pairwise

import pytest

import syllabary as sy
from syllabary.forms.form import language_of
from syllabary.forms.gates.adjoint import adjoint_of, hermitian_basis
from syllabary.forms.graphs import walk
from syllabary.forms.residues import views


@pytest.mark.parametrize("name", ["ma", "qutrit", "icosahedral"])
def test_the_adjoint_matrix_is_the_action_on_the_basis(name):
    form = sy.form(name)
    word, basis = form.sample(3, seed=1), hermitian_basis(form.dimension)
    u = word.matrix()
    norm = (basis[0] @ basis[0]).trace() * (u @ u.dagger())[0, 0]
    plain = [[(a @ u @ b @ u.dagger()).trace() / norm for b in basis] for a in basis]
    assert adjoint_of(form.gate_set, u) == sy.ExactMatrix.from_rows(plain)


def test_k_for_two_qubits_needs_no_determinant():
    form = sy.form("real-ch")
    rotations, unit, keeps_volume = views._rotations(form.gate_set)
    for word in form.samples(4, 3, seed=1):
        assert keeps_volume
        assert form.explain(word).visits[-1].k == rotations.height(word.matrix()) // unit


@pytest.mark.parametrize("view", sy.form("ma").views)
def test_every_step_of_a_word_is_an_edge(view):
    """`explain` multiplies each word out, with its phases, and shares nothing between words."""
    form = sy.form("C T (HT|SHT){0,2} C")
    graph = form.residue_graph(view)
    edges = {
        (graph.nodes[e.source].residue, graph.nodes[e.target].residue, e.dk) for e in graph.edges
    }
    for word in form.samples(3, 20, seed=1):
        visits = form.explain(word, view).visits
        for before, after in pairwise(visits[1:]):
            assert (before.residue, after.residue, after.k - before.k) in edges


@pytest.mark.parametrize(
    "form",
    ["sqrt-t", "icosahedral", "qutrit-r", "real-ch", sy.Form("(HQ|SQ)*C", gate_set="sqrt-t")],
    ids=str,
)
def test_multiplying_residues_gives_the_graph_that_operators_do(form, monkeypatch):
    language = language_of(sy.form(form))
    view = views.view_for(language.gate_set, None)
    quick = walk.walk_of.__wrapped__(language, view)
    monkeypatch.setattr(walk, "follow", lambda *_: None)
    plain = walk.walk_of.__wrapped__(language, view)
    ours, theirs = quick.graph(""), plain.graph("")
    assert plain.used_operators and (ours.nodes, ours.edges) == (theirs.nodes, theirs.edges)
    assert not ours.caveat
