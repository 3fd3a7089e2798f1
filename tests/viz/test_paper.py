"""Tables, levels, named sets and captions: each says just what its graph does, on one page."""

import re
from functools import cache
from itertools import combinations

import numpy as np
import pygraphviz
import pytest
from gate_set_files import path_of

import syllabary as sy
from syllabary.text.toml import read_toml
from syllabary.viz.definitions import derived_gates
from syllabary.viz.folding import folded
from syllabary.viz.labels import label_regex
from syllabary.viz.layout.geometry import overflow
from syllabary.viz.levels import named_by_syllables
from syllabary.viz.marks import Pointer
from syllabary.viz.sketch import sketch
from syllabary.viz.table import tables

FAMILIES = ["ma", "txyz", "bs", "qutrit", "qutrit-channel", "qudit-5", "sqrt-t", "cyclotomic-12"]
FAMILIES += ["v-basis", "icosahedral", "qutrit-r", "qutrit-d", "clifford-cs", "real-ch", "pauli-v"]
FAMILIES += ["bs-original", "bs-two-sided", "cyclotomic-24", "qudit-13"]


@cache
def graph_of(name, has_view=False):
    return sy.form(name).residue_graph() if has_view else sy.form(name).automaton()


def typed(regex):
    return " ".join(name if power == "1" else f"{name}^{{{power}}}" for name, power in regex)


def same(gate_set, one, other, sets=()):
    named = {name.name.strip("<>"): typed(body) for name, body in sets}
    first, second = (sy.Form(text, gate_set=gate_set, sets=named) for text in (one, other))
    return first.difference(second) is None


def text(block):
    return "".join(run.text for line in block.lines for run in line.runs)


def caption(diagram):
    found = text(diagram._figure().groups[-1].marks[0].block)
    return "".join(found.split())


@pytest.mark.parametrize("has_view", [False, True])
@pytest.mark.parametrize("name", FAMILIES)
def test_each_family_fits_a_page(name, has_view):
    drawn = sy.draw(graph_of(name, has_view))._figure()
    # These two stay graphs, and must be shrunk a little.
    most = 1.02 if has_view and name in ("bs", "bs-original") else 1
    assert overflow(drawn.extent.size) <= most and not drawn.unclear


@pytest.mark.parametrize(
    ("name", "sizes"), [("clifford-cs", [1, 3, 9, 15]), ("pauli-v", [1, 6]), ("txyz", [1, 3])]
)
def test_levels_stand_for_exactly_the_edges_of_the_graph(name, sizes):
    graph = graph_of(name)
    drawn = named_by_syllables(graph, sketch(graph))
    assert list(map(len, drawn.units)) == sizes
    is_shaded = any(place.shaded for place in drawn.places)
    pairs = [
        (source, target)
        for arrow in drawn.arrows
        for source in drawn.units[arrow.source]
        for target in drawn.units[arrow.target]
        if target.shaded or not is_shaded
    ]
    for unit, arrows in drawn.within.items():
        for arrow in arrows:
            ends = drawn.units[unit][arrow.source], drawn.units[unit][arrow.target]
            pairs += [ends, ends[::-1]][: 1 + arrow.both_ways]
    end = len(graph.nodes) - 1
    shown = [(source.number, target.number, target.syllable) for source, target in pairs]
    shown += [(place.number, end, drawn.ending) for place in drawn.places]
    meant = [(e.source, e.target, label_regex(e.choices, graph.gate_set)) for e in graph.edges]
    assert sorted(shown) == sorted(meant)
    listed = re.findall(r'data-edges="([^"]*)"', sy.draw(graph).to_svg())
    assert sorted(map(int, " ".join(listed).split())) == list(range(len(graph.edges)))


def test_levels_that_are_joined_in_part_are_not_drawn_as_one_arrow():
    pairs = [(0, 1), (0, 2), (0, 3), (1, 2), (2, 1), (1, 1), (2, 2), (1, 3), (3, 3)]
    edges = tuple(sy.Edge(*ends, (("Tx", "Ty", "Tz")[ends[1] - 1],)) for ends in pairs)
    graph = sy.Graph("part", tuple(sy.Node(not n, True) for n in range(4)), edges)
    drawn = named_by_syllables(graph, sketch(graph))
    assert not drawn.within and len(drawn.arrows) == len(pairs) - 1


@pytest.mark.parametrize(("name", "has_view"), [("real-ch", True), ("qutrit", False)])
def test_a_table_holds_the_moves_of_its_graph(name, has_view):
    graph = graph_of(name, has_view)
    upright, _ = tables(graph)
    columns = {}
    for source, row in enumerate(upright.rows[1:]):
        for label, cell in zip(upright.labels, row[upright.stub :], strict=False):
            targets = {graph.edges[number].target for number in cell.edges}
            assert not cell.edges or text(cell.block).split("[")[0] == str(*targets)
            for number in cell.edges:
                assert graph.edges[number].source == source
                columns.setdefault(number, []).append(typed(label.regex))
    assert len(columns) == len(graph.edges)
    for label, parts in {(graph.edges[n].label, "|".join(found)) for n, found in columns.items()}:
        assert same(graph.gate_set, label, parts, upright.sets)


def test_a_table_in_every_format(run, tmp_path, pdflatex):
    for extension in ("svg", "png", "pdf", "tex", "dot"):
        run("draw", "ma", "--residues", "bloch", "--layout", "table", "-o", f"t.{extension}")
        table = sy.draw("ma", "bloch", layout="table").to_bytes(extension)
        assert (tmp_path / f"t.{extension}").read_bytes() == table
    assert pygraphviz.AGraph(str(tmp_path / "t.dot")).draw(format="svg", prog="dot")
    for source in (graph_of("icosahedral", True), graph_of("qutrit-d"), "(HT)*T?"):
        assert "Output written" in pdflatex(sy.draw(source, layout="table").to_tikz())
    assert sy.draw("ma", layout="table").to_json() == sy.draw("ma").to_json()
    with pytest.raises(sy.InputError, match="graph or table"):
        sy.draw("ma", layout="grid")


def test_named_sets_and_gates_mean_what_they_stand_for():
    graph = graph_of("qutrit-d")
    drawn = sketch(graph)
    assert drawn.sets
    for arrow in drawn.arrows:
        meant = graph.edges[arrow.edges[0]].label
        assert same(graph.gate_set, meant, typed(arrow.label.regex), drawn.sets)
    gate_set = graph_of("clifford-cs").gate_set
    defined = derived_gates(gate_set, {f"G{n}" for n in range(1, 16)})
    assert len(defined) == 15
    for gate, word in defined:
        ours, theirs = (sy.word(x, gate_set=gate_set).matrix() for x in (gate.name, typed(word)))
        assert ours == theirs


def test_a_caption_names_the_prime_and_the_field():
    assert "Theprimeis(2,ζ+1)" in caption(sy.draw(graph_of("real-ch", True)))
    assert "1−exp(2πi/5),anditsresiduefieldhas5" in caption(sy.draw(graph_of("qudit-5", True)))


def test_a_caption_explains_the_counts_the_last_state_and_the_free_letter():
    assert "tistheT-count,andhtheH-count" in caption(sy.draw(graph_of("ma", True)))
    assert "laststate" in caption(sy.draw("ma"))
    assert "laststate" not in caption(sy.draw("ma", end_state=True))
    bare = sy.form("(HT)*C", gate_set=path_of("h-t-by-length"))
    assert "freegates" not in caption(sy.draw(bare)) and "𝒞is" in caption(sy.draw(bare))


def test_no_arrow_meets_a_loop_and_a_regex_is_typeset():
    diagram = sy.draw("T^{0..7}(H T^{1..7})*(H|ε)")
    assert r"$T^{0..7} ( H T^{1..7} ) {}^{*} ( H \mid \varepsilon )$" in diagram.to_tikz()
    arrows = (group for group in diagram._figure().groups if group.kind == "edge")
    routes = {g.name: m.route.samples for g in arrows for m in g.marks if isinstance(m, Pointer)}
    for one, other in combinations(routes, 2):
        assert (
            "1 to 1" not in (one, other) or np.abs(routes[one][:, None] - routes[other]).min() > 3
        )


def test_a_language_with_infinite_counts_is_drawn():
    assert [edge.label for edge in sy.draw("H*T").graph.edges] == ["H", "T"]
    assert len(sy.draw("H*T").graph.nodes) == 2


def test_named_sets_are_defined_with_no_caption():
    said = caption(sy.draw("qutrit-d", caption=False))
    assert said.startswith("𝒜=") and "minimal" not in said


def test_a_tangle_points_to_named_syllables_and_those_fit_a_page(root):
    table = read_toml((root / "forms/library/sets/clifford-cs.toml").read_text("utf-8"), "")
    unnamed = {key: table[key] for key in ("wires", "free", "costly")}
    with pytest.warns(sy.SyllabaryWarning, match="--name-syllables"):
        sy.draw(sy.derive(unnamed), layout="table").to_svg()
    named = sy.draw(sy.derive(unnamed, name_syllables=True))
    assert "G1=" in caption(named) and "everyshadedstate" in caption(named)
    assert overflow(named._figure().extent.size) <= 1


@pytest.mark.parametrize("name", ["qudit-17", "qudit-19"])
def test_classes_that_would_fill_pages_are_counted_and_keep_their_moves(name):
    graph = graph_of(name, True)
    assert overflow(sy.draw(graph)._figure().extent.size) <= 1
    assert "countsclasses" in caption(sy.draw(graph))
    assert "countsclasses" not in caption(sy.draw(graph, layout="graph"))
    whole = sketch(graph)
    drawn, units = folded(graph, whole), [[p.number for p in unit] for unit in whole.units]
    assert [int(place.name.split()[0]) for place in drawn.places] == list(map(len, units))
    moves = {(edge.source, edge.target, edge.dk): edge.label for edge in graph.edges}
    for arrow in drawn.arrows:
        for source in units[arrow.source]:
            labels = [moves.pop((source, to, arrow.label.dk)) for to in units[arrow.target]]
        assert same(graph.gate_set, typed(arrow.label.regex), "|".join(labels))
    assert not moves


def test_a_frame_lists_powers_in_order():
    frame = sketch(graph_of("qudit-13", True)).units[1]
    assert [place.entry.regex for place in frame] == [(("T", str(n)),) for n in range(1, 13)]
