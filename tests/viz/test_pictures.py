import csv
import io
import json
import math
import re
from itertools import pairwise
from pathlib import Path
from xml.etree import ElementTree

import networkx as nx
import pygraphviz
import pytest
from matplotlib.image import imread
from matplotlib.text import Text

import syllabary as sy
from syllabary.viz.labels import label_regex
from syllabary.viz.sketch import sketch

HOSTILE = '=1+1 <script>alert("x")</script> & \\input{/x} \\N \\G $_%#^~ ]]> | é 汉 \x1b[31m'
SHOWN = HOSTILE.replace("\x1b", "\ufffd")


def hostile_form():
    return sy.Form("(T|ε)(HT|SHT)*C", name=HOSTILE)


def svg_text(svg):
    return "".join(ElementTree.fromstring(svg).itertext()).replace("\u00a0", " ")


def groups(diagram, kind):
    return ElementTree.fromstring(diagram.to_svg()).findall(f"{{*}}g[@class='{kind}']")


def text_of(element):
    return "".join(element.itertext())


def texts(diagram, kind):
    """Of each node, frame or edge that has any, without spaces."""
    return list(filter(None, ("".join(text_of(each).split()) for each in groups(diagram, kind))))


def caption(diagram):
    return " ".join(map(text_of, groups(diagram, "caption")))


@pytest.mark.parametrize(
    ("extension", "start"),
    [
        ("svg", b"<?xml"),
        ("png", b"\x89PNG"),
        ("pdf", b"%PDF"),
        ("dot", b"digraph"),
        ("tex", b"\\documentclass"),
        ("JSON", b"{"),
    ],
)
def test_every_format(run, tmp_path, extension, start):
    assert run("draw", "ma", "--residues", "bloch", "-o", f"figure.{extension}")[:2] == (0, "")
    assert (tmp_path / f"figure.{extension}").read_bytes().startswith(start)


def test_json_is_node_link(run):
    data = run("draw", "ma", "--residues", "unitary", "--json").json
    graph = nx.node_link_graph(data, edges="edges")
    assert (len(graph), graph.size()) == (26, 33)
    assert all({"residue", "2k-t", "2k-h"} <= node.keys() for node in data["nodes"])
    assert all({"label", "dk"} <= edge.keys() for edge in data["edges"])


def test_figure_2_is_fully_labelled():
    diagram = sy.draw("ma", residues="unitary")
    nodes, edges = texts(diagram, "node"), texts(diagram, "edge")
    assert len(nodes) == 26 and all("2k−t=" in node and "2k−h=" in node for node in nodes)
    assert sum("k++" in edge for edge in edges) == sum(e.dk for e in diagram.graph.edges) == 10
    assert len(edges) == 33 and diagram.to_tikz().count(r"\begin{bmatrix}") == 26
    graph = pygraphviz.AGraph(string=diagram.to_dot())
    assert graph.has_edge("start", "0") and (len(graph), graph.number_of_edges()) == (27, 34)


def test_a_note_is_not_set_like_a_subscript():
    (label, *_) = (e for e in groups(sy.draw("ma", "bloch"), "edge") if "k++" in text_of(e))
    assert len({span.get("font-size") for span in label.findall(".//{*}tspan[@x]")}) == 1


def test_a_border_is_drawn_only_where_it_tells_nodes_apart():
    def borders(diagram):
        counts = [len(node.findall("{*}rect")) for node in groups(diagram, "node")]
        return [count for count in counts if count]

    assert borders(sy.draw("(HT)*S")) == [1, 2] and "double" in caption(sy.draw("(HT)*S"))
    assert borders(sy.draw("ma", "bloch")) == [1] * 4
    assert "double" not in caption(sy.draw("ma", "bloch"))
    assert borders(sy.draw("HT?", gates=True)) == [1, 2, 2]
    assert "Every state accepts" in caption(sy.draw("(HT)*"))
    graph = pygraphviz.AGraph(string=sy.draw("(HT)*S").to_dot())
    assert [graph.get_node(name).attr["peripheries"] for name in "01"] == ["1", "2"]


def test_the_closing_clifford_is_a_mark_on_the_state(run, tmp_path):
    marked, whole = sy.draw("ma"), sy.draw("ma", end_state=True)
    assert (texts(marked, "node"), texts(marked, "edge")) == (["0𝒞", "1𝒞"], ["T|HT|SHT", "HT|SHT"])
    assert texts(whole, "node") == ["0", "1", "2"] and texts(whole, "edge").count("𝒞×192") == 2
    assert texts(sy.draw("ma-h"), "node")[0] == "0𝒫|H𝒫|SH𝒫"
    assert texts(sy.draw("(HT)*(C|H)"), "node") == ["0", "1"]
    assert marked.to_json() == whole.to_json()
    run("draw", "ma", "--end-state", "-o", "whole.svg")
    assert (tmp_path / "whole.svg").read_bytes() == whole.to_bytes("svg")


@pytest.mark.parametrize("extension", ["svg", "tex", "dot"])
@pytest.mark.parametrize("command", [("draw", "ma"), ("explain", "ma", "THT")])
def test_no_caption(run, tmp_path, command, extension):
    for flags in ([], ["--no-caption"]):
        run(*command, "-o", f"out.{extension}", *flags)
        written = (tmp_path / f"out.{extension}").read_text(encoding="utf-8")
        assert ("ma: " in written, " the " in written) == (not flags, not flags)


def test_the_direction_is_an_option(run, tmp_path):
    for direction in ("right", "down"):
        run("explain", "ma", "HT", "--direction", direction, "-o", "out.svg")
        drawn = sy.draw(sy.form("ma").explain("HT"), direction=direction)
        assert (tmp_path / "out.svg").read_bytes() == drawn.to_bytes("svg")
        assert ("rankdir=LR" in drawn.to_dot()) == (direction == "right")
    assert "-o FILE" in run("explain", "ma", "HT", "--no-caption").err
    with pytest.raises(sy.InputError, match="right or down"):
        sy.draw("ma", direction="LR")


@pytest.mark.parametrize(
    ("name", "view"),
    [("ma", None), ("ma-h", None), ("qutrit", None), ("qutrit", "adjoint"), ("txyz", "unitary")],
)
def test_the_legend_explains_the_marks_that_are_there(name, view):
    diagram = sy.draw(name, view)
    drawn = "".join(text for kind in ("node", "frame", "edge") for text in texts(diagram, kind))
    legend = "".join(caption(diagram).split())
    for mark in ("[k++]", "[k+=2]", "[k−−]", "𝒞", "𝒫", "×"):
        assert (mark in legend) == (mark in drawn), mark
    assert ("frame" in legend) == bool(groups(diagram, "frame"))
    assert "normalises" not in legend


MANY = "|".join(f"{a}{b}{c}T" for a in ("", "X", "ZX") for b in ("H", "SH", "E") for c in "SZV")


@pytest.mark.parametrize(
    "form",
    [
        *map(
            sy.form, ["ma-h", "et", "txyz", "bs-two-sided", "qutrit", "qutrit-channel", "qudit-11"]
        ),
        *map(sy.form, ["sqrt-t", "cyclotomic-12", "icosahedral", "qutrit-r"]),
        sy.form("(V1|V2†|H V3)*C", gate_set="v-basis"),
        sy.form("(rho sigma tau|rho† tau)*", gate_set="icosahedral"),
        sy.form("(S†HT|Tx†|W^3T)*(ε|H)"),
        sy.form("(HST|HZT|HVT|XHST|XHZT|XHVT|EXT|T)*S"),
    ],
    ids=lambda form: form.name[:20],
)
def test_labels_paste_back(form):
    """As copied from the SVG, and as they stand in the TikZ."""
    diagram = sy.draw(form, caption=False, end_state=True, layout="graph")
    copied = [text_of(edge).split("×")[0] for edge in groups(diagram, "edge")]
    nodes = re.findall(r"% edge .*\n.*\n.* at \(.*?\) \{(.*)\};", diagram.to_tikz())
    typed = [re.split(r"\\kern|\\textcolor", node)[0].replace(r"\\", "") for node in nodes]
    for edge, *labels in zip(diagram.graph.edges, copied, typed, strict=True):
        meant = sy.Form(edge.label, gate_set=form.gate_set)
        for label in labels:
            assert "," not in label
            assert meant.difference(sy.Form(label, gate_set=form.gate_set)) is None


def test_many_choices_are_factored():
    assert texts(sy.draw(f"({MANY})*"), "edge")[0].count("T") == 1
    odd = sy.form("U^11|U^3|U|U^5|U^13|U^9|U^7", gate_set="cyclotomic-32")
    assert texts(sy.draw(odd), "edge") == ["U|U^{3}|U^{5}|U^{7}|U^{9}|U^{11}|U^{13}"]
    assert texts(sy.draw("icosahedral"), "edge") == ["ℋτ×60", "ℋ′τ×59"]


def test_a_users_gates_are_typeset_by_their_own_names(tmp_path):
    (path := tmp_path / "set.toml").write_text(
        '[free]\nHad = "[[1, 1], [1, -1]] / sqrt(2)"\nPh = "[[1, 0], [0, i]]"\n'
        '[costly]\ntheta1 = "[[1, 0], [0, exp(i*pi/4)]]"\n'
    )
    form = sy.form("(Had theta1|Ph Had theta1)*C", gate_set=str(path))
    diagram = sy.draw(form, caption=False)
    copied = text_of(groups(diagram, "edge")[0])
    typed = r"\mathrm{Had} \, \theta_{1} \mid \mathrm{Ph} \, \mathrm{Had} \, \theta_{1}"
    assert typed in diagram.to_tikz()
    for label in (copied, typed):
        assert form.difference(sy.form(f"({label})*C", gate_set=form.gate_set)) is None
    assert "Clifford" not in caption(sy.draw(form))
    assert form.normalize("Had theta1")._repr_latex_() == r"$\mathrm{Had} \theta_{1}$"


def test_a_qudit_is_as_small_as_ma():
    graph = sy.form("qudit-29").automaton()
    assert [(e.source, e.target) for e in graph.edges] == [
        (e.source, e.target) for e in sy.form("ma").automaton().edges
    ]
    assert [(e.label, e.multiplicity) for e in graph.edges][2:] == [
        ("S^{0..28} H T^{1..28}", 812),
        ("C", 594116040),
    ]


@pytest.mark.parametrize(
    "form",
    [*sy.catalogue()[:12], sy.form("(S^{2..5}H^{0..2}T|XT†|HTTx)*(H|SH|SSH|SSSH)?")],
    ids=str,
)
def test_an_edge_label_is_a_regex_for_its_syllables(form):
    graph = form.automaton()
    for edge in graph.edges:
        assert sy.Form(edge.label, form.dimension).count(1) == edge.multiplicity
    onward = [edge for edge in graph.edges if edge.source == 0]
    first = sy.Form("|".join(f"({edge.label})" for edge in onward), form.dimension)
    assert all(first.accepts(word.syllables[0]) for word in form.samples(2, 30, seed=1))


@pytest.mark.parametrize(
    ("name", "view"),
    [
        ("qudit-5", "leading"),
        ("qutrit", "adjoint"),
        ("qutrit-channel", "adjoint"),
        ("bs", "stabilizer"),
        ("v-basis", "leading-adjoint"),
        ("icosahedral", "leading-adjoint"),
    ],
)
def test_frames_and_dots_stand_for_exactly_the_edges_of_the_graph(name, view):
    graph = sy.form(name).residue_graph(view)
    drawn = sketch(graph)
    assert sum(bool(arrow.label.regex) for arrow in drawn.arrows) < 0.6 * len(graph.edges)
    shown = [
        (
            source.number,
            target.number,
            arrow.label.dk + target.entry.dk,
            arrow.label.regex + target.entry.regex,
        )
        for arrow in drawn.arrows
        for unit in ([arrow.source] if drawn.units[arrow.source] else drawn.dotted)
        for source in drawn.units[unit]
        for target in drawn.units[arrow.target]
    ]
    assert sorted(shown) == sorted(
        (edge.source, edge.target, edge.dk, label_regex(edge.choices, graph.gate_set))
        for edge in graph.edges
    )


def test_a_path_is_drawn(run, tmp_path):
    run("explain", "ma", "THTSHT", "-o", "path.dot")
    graph = pygraphviz.AGraph(str(tmp_path / "path.dot"))
    assert sum(edge.attr["penwidth"] == "2.2" for edge in graph.edges()) == 6
    framed = sy.draw(sy.form("qudit-5").explain("T H T S H T^2"))
    numbered = "".join(texts(framed, "frame") + texts(framed, "edge"))
    assert sorted(re.findall(r"\((\d)\)", numbered)) == list("12345")
    run("explain", "qudit-5", "T H T S H T^2", "-o", "path.json")
    assert len(json.loads((tmp_path / "path.json").read_text())["graph"]["path"]) == 6


def test_letters_are_drawn_on_a_machine_with_no_fonts(shell, tmp_path):
    (tmp_path / "empty.conf").write_text("<fontconfig></fontconfig>")
    assert (
        shell("syllabary draw ma -o bare.png", FONTCONFIG_FILE=str(tmp_path / "empty.conf")).err
        == "wrote bare.png\n"
    )
    shell("syllabary draw ma -o usual.png")
    assert (imread(tmp_path / "bare.png") == imread(tmp_path / "usual.png")).all()


def test_a_users_name_stays_text():
    form = hostile_form()
    comparison = sy.compare(form, "bs")
    assert "".join(SHOWN.split()) in texts(sy.draw(form), "caption")[0]
    assert "<script>" in svg_text(sy.plot(comparison).to_svg())
    for page in (
        comparison._repr_html_(),
        form._repr_html_(),
        sy.report(form).html,
        sy.draw(form).to_svg(),
    ):
        assert "<script" not in page and "\x1b" not in page
    assert list(csv.reader(io.StringIO(comparison.to_csv())))[1][0] == "'" + SHOWN
    assert r"\<script\>" in comparison.to_markdown() and r"\|" in comparison.to_markdown()
    assert r"\input" not in comparison.to_latex() + sy.draw(form).to_tikz()


def test_latex_compiles(pdflatex):
    path = sy.draw(sy.form("qudit-5").explain("T H T S H T^2"))
    for diagram in (
        sy.draw(hostile_form(), "unitary"),
        sy.draw("qutrit-channel"),
        sy.draw("ma-h", "stabilizer"),
        path,
    ):
        assert "Output written" in pdflatex(diagram.to_tikz())
    matrices = "".join(sy.word("HT", d).matrix()._repr_latex_() for d in (2, 11))
    body = sy.compare(hostile_form(), "bs-two-sided", "(T|ε)𝒮", word="T").to_latex() + matrices
    assert "Output written" in pdflatex(
        rf"\documentclass{{article}}\usepackage{{booktabs}}\begin{{document}}{body}\end{{document}}"
    )


def test_plots_hold_the_computed_values():
    growth, gates, _ = sy.plot(sy.compare("ma", "bs", t_count=6)).to_figure().axes
    assert [text.get_text() for text in growth.get_legend().texts] == ["ma, bs"]
    assert 10 ** growth.lines[0].get_ydata()[-1] == pytest.approx(sy.form("ma").count(6))
    assert [line.get_ydata()[-1] for line in gates.lines] == [
        float(sy.form(name).cost(6).mean) for name in ("ma", "bs")
    ]


@pytest.mark.parametrize(
    ("up_to_phase", "starts", "legend"),
    [
        (False, [192, 60], ["ma", "icosahedral (up to phase)"]),
        (True, [24, 60], ["ma", "icosahedral"]),
    ],
)
def test_a_plot_counts_phases_as_its_comparison_does(up_to_phase, starts, legend):
    growth, *_ = sy.plot(sy.compare("ma", "icosahedral", up_to_phase=up_to_phase)).to_figure().axes
    assert [10 ** line.get_ydata()[0] for line in growth.lines] == pytest.approx(starts)
    assert [text.get_text() for text in growth.get_legend().texts] == legend
    assert growth.get_title().endswith("up to phase") == up_to_phase


def test_many_lines_are_named_at_their_ends():
    names = ["ma", "sqrt-t", "v-basis", "qutrit", "qutrit-r", "pauli-v", "HTC", "THC", "qutrit-d"]
    figure = sy.plot(sy.compare(*names), ["growth"]).to_figure()
    figure.draw_without_rendering()
    (axes,) = figure.axes
    assert axes.get_legend() is None and not axes.collections
    assert len({(line.get_color(), line.get_marker()) for line in axes.lines}) == len(axes.lines)
    ends = {name: note.xy[1] for note in axes.texts for name in note.get_text().split(", ")}
    assert ends == pytest.approx({name: math.log10(sy.form(name).count(10)) for name in names})
    boxes = [Text.get_window_extent(note) for note in axes.texts]
    assert all(below.y1 <= above.y0 for below, above in pairwise(boxes))
    assert all(axes.bbox.x1 < box.x0 and box.x1 < figure.bbox.x1 for box in boxes)


def test_a_measure_that_no_form_has_is_not_shown():
    comparison = sy.compare("pauli-v")
    assert sy.plot(comparison).panels == ("growth", "gates")
    assert "H-count" not in str(comparison) + comparison.to_csv()
    assert "no H" in str(sy.compare("pauli-v", "ma"))


def test_one_panel_is_plotted_in_fonts_that_a_publisher_takes(run):
    run("compare", "ma", "bs", "--panel", "gates", "-o", "one.pdf")
    written = Path("one.pdf").read_bytes()
    assert written == sy.plot(sy.compare("ma", "bs"), ["gates"]).to_bytes("pdf")
    assert b"/Type3" not in written and b"/CIDFontType2" in written
    assert "is for a plot" in run("compare", "ma", "--panel", "gates").err


def test_notebooks_show_everything():
    form = sy.form("ma")
    word = form.normalize("HTHT")
    assert word._repr_latex_() == r"$H T\;H T$" and r"\frac{1}{2}" in word.matrix()._repr_latex_()
    assert len(form.sample(5000, seed=1)._repr_latex_()) < 2000
    for value in (form, form.check(), sy.compare("ma", "bs"), form.explain(word), sy.certify(5)):
        assert "<table" in value._repr_html_()
    assert sy.draw(form)._repr_svg_().startswith("<svg")
