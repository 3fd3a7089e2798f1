"""The geometry of figures, measured afresh from the marks that are painted."""

import random
import re
from functools import cache
from itertools import combinations, permutations

import numpy as np
import pytest
from matplotlib.bezier import BezierSegment

import syllabary as sy
from syllabary.viz.layout import ring
from syllabary.viz.layout.geometry import Box, Link, Problem
from syllabary.viz.marks import Matrix, Outline, Pointer, Text

LETTER_PAPER_WITHIN_MARGINS = 468, 648
VIEWS = {
    "ma": [None, "gates", "bloch", "unitary", "stabilizer", "leading"],
    "ma-h": [None],
    "txyz": [None, "bloch", "unitary", "stabilizer", "leading"],
    "bs-original": ["gates", "unitary", "stabilizer"],
    "qutrit": [None, "gates", "adjoint", "leading"],
    "qutrit-channel": [None, "adjoint", "leading"],
    "qudit-5": [None, "gates", "leading"],
    "qudit-7": ["leading"],
    "qudit-11": ["gates"],
    "sqrt-t": [None, "leading-adjoint"],
    "v-basis": [None, "leading-adjoint"],
    "icosahedral": [None, "leading-adjoint"],
    "qutrit-r": ["leading-adjoint"],
}
CASES = [(name, view, None) for name, views in VIEWS.items() for view in views]
CASES += [
    (name, view, direction)
    for name, view in [("ma", None), ("ma", "unitary"), ("txyz", "bloch"), ("qudit-5", "leading")]
    for direction in ("right", "down")
]


@cache
def figure(name, view=None, direction=None, **options):
    residues = None if view == "gates" else view
    options |= {"gates": view == "gates", "direction": direction, "layout": "graph"}
    return sy.draw(name, residues, **options)._figure()


def marks(group, kind):
    return [mark for mark in group.marks if isinstance(mark, kind)]


def borders(drawn):
    """The outer border of each node, by its number."""
    nodes = (group for group in drawn.groups if group.kind == "node" and group.name != "start")
    return {int(group.name): marks(group, Outline)[0].box for group in nodes}


def ink(pointer):
    """Points along an arrow, and the corners of its head."""
    points = [(point.real, point.imag) for point in pointer.route.points]
    curves = [BezierSegment(points[i : i + 4]) for i in range(0, len(points) - 1, 3)]
    along = [curve(np.linspace(0, 1, 400)) @ [1, 1j] for curve in curves]
    last = np.linspace(pointer.route.points[-1], pointer.route.tip, 20)
    return np.concatenate([*along, last, pointer.route.head])


def distance(box, points):
    if box.is_circle:
        return max(0, np.abs(points - box.centre).min() - box.size.real / 2)
    low, high = box.corners
    nearest = np.clip(points.real, low.real, high.real) + 1j * np.clip(
        points.imag, low.imag, high.imag
    )
    return np.abs(points - nearest).min()


def apart(rectangle, other):
    if other.is_circle:
        return distance(rectangle, np.array([other.centre])) > other.size.real / 2
    return (
        distance(Box(rectangle.centre, rectangle.size + other.size), np.array([other.centre])) > 0
    )


def within(inner, outer, margin):
    (a, b), (c, d) = inner.corners, outer.corners
    return all(gap >= margin for side in (a - c, d - b) for gap in (side.real, side.imag))


def box_of(mark):
    return Box(mark.centre, mark.size if isinstance(mark, Matrix) else mark.block.size)


def assert_legible(drawn):
    edges = [group for group in drawn.groups if group.kind == "edge" or group.name == "start"]
    arrows = [ink(group.marks[0]) for group in edges]
    outlines = [mark.box for group in drawn.groups for mark in marks(group, Outline)]
    labels = {n: box_of(text) for n, group in enumerate(edges) for text in marks(group, Text)}
    for number, label in labels.items():
        gaps = [distance(label, arrow) for arrow in arrows]
        own = gaps.pop(number)
        assert own > 0, f"the arrow {edges[number].name} strikes its label"
        assert min(gaps) > own + 2, f"the label of {edges[number].name} is near another arrow"
        assert all(apart(label, outline) for outline in outlines)
    assert all(apart(a, b) for a, b in combinations(labels.values(), 2))
    inside = [Box(box.centre, box.size - 5 - 5j, box.is_circle) for box in outlines]
    # The arrows of a level lie in its frame.
    levels = [g.marks[0].box for g in drawn.groups if g.kind == "frame" and not g.marks[1:]]
    solid = [box for box, outline in zip(inside, outlines, strict=True) if outline not in levels]
    assert all(distance(box, arrow) > 0 for box in solid for arrow in arrows)
    for group in drawn.groups:
        for mark in group.marks:
            if isinstance(mark, Matrix | Text):
                assert within(box_of(mark), drawn.extent, 0)
                if group.kind in ("node", "frame"):
                    assert within(box_of(mark), marks(group, Outline)[-1].box, 2)
    assert all(distance(drawn.extent, np.array([point])) == 0 for a in arrows for point in a[::50])


@pytest.mark.parametrize(("name", "view", "direction"), CASES)
def test_no_arrow_strikes_a_label_and_each_label_has_one_arrow(name, view, direction, capfd):
    assert_legible(figure(name, view, direction))
    assert capfd.readouterr() == ("", "")


def test_paths_and_end_states_are_legible():
    for name, word in [("ma", "THTSHTHTHTSHT"), ("qudit-5", "T H T S H T^2"), ("txyz", "TxTyTxTz")]:
        assert_legible(sy.draw(sy.form(name).explain(word), layout="graph")._figure())
        assert_legible(figure(name, end_state=True))


@pytest.mark.parametrize("seed", range(12))
def test_random_forms_are_legible(seed):
    choose = random.Random(seed).choice

    def regex(depth):
        if not depth:
            return choose(["T", "HT", "SHT", "Tx", "S†HT", "ET"])
        shape = choose(["{}{}", "{}{}", "({}|{})", "({}|{})*", "({})*{}", "({})?{}"])
        return shape.format(regex(depth - 1), regex(depth - 1))

    assert_legible(sy.draw(regex(3) + choose(["C", "", "(ε|H)<P>"]), gates=seed % 2)._figure())


@pytest.mark.parametrize("name", ["ma", "et"])
def test_figure_2_fits_a_page_at_its_own_size(name):
    sizes = re.search(r'width="(.*?)pt" height="(.*?)pt"', sy.draw(name, "unitary").to_svg())
    assert all(map(float.__le__, map(float, sizes.groups()), LETTER_PAPER_WITHIN_MARGINS))


@pytest.mark.parametrize(
    ("name", "view", "corners"),
    [
        ("txyz", None, [1, 2, 3]),
        ("txyz", "bloch", [1, 2, 3]),
        ("txyz", "leading", [1, 2, 3]),
        ("(HT SHT ET)*", None, [0, 1, 2]),
        ("qutrit-channel", None, [1, 2, 3, 4]),
        ("v-basis", None, [1, 2, 3, 4, 5, 6]),
    ],
)
def test_symmetric_automata_are_regular_polygons(name, view, corners):
    nodes = borders(figure(name, view))
    points = np.array([nodes[corner].centre for corner in corners])
    spokes = points - points.mean()
    # The corners of a regular polygon are the roots of zⁿ = c.
    assert spokes ** len(corners) == pytest.approx([spokes[0] ** len(corners)] * len(corners))
    assert len(set(np.round(spokes))) == len(corners)
    # A node in a frame lies a little under the frame's centre.
    is_at_centre = view is not None
    assert not is_at_centre or abs(nodes[0].centre - points.mean()) < abs(spokes[0]) / 8


def test_symmetry_is_found_from_the_links_alone():
    def corners(*pairs):
        boxes = (Box(0, 20 + 20j),) * (1 + max(map(max, pairs)))
        return ring.corners(Problem(boxes, tuple(Link(*pair, 0, 0) for pair in pairs)))

    cycle, spokes = [(1, 3), (3, 4), (4, 2), (2, 1)], [(0, n) for n in (1, 2, 3, 4)]
    assert corners(*cycle, *spokes) == [1, 3, 4, 2]
    assert corners(*cycle, *spokes, (1, 4)) is None
    assert corners(*cycle, *spokes, (2, 2)) is None
    assert corners(*cycle, *spokes[1:]) is None
    assert corners((0, 2), (2, 1), (1, 0)) == [0, 2, 1]


@pytest.mark.parametrize("view", [None, "bloch", "unitary"])
def test_the_direction(view):
    for direction, way in [("right", 1), ("down", -1j)]:
        start, *others = (
            box.centre / way for box in borders(figure("ma", view, direction)).values()
        )
        assert all(other.real > start.real for other in others)


@pytest.mark.parametrize(
    ("name", "view"), [("ma", "bloch"), ("ma", "unitary"), ("qudit-5", "gates")]
)
def test_arrowheads_do_not_overlap(name, view):
    tips = [mark.route.tip for group in figure(name, view).groups for mark in marks(group, Pointer)]
    assert min(abs(a - b) for a, b in combinations(tips, 2)) > 4.5


def test_latex_sets_type_in_the_space_that_was_kept_for_it(pdflatex):
    cases = [
        ("ma", "unitary"),
        ("ma-h", None),
        ("qutrit-channel", "leading"),
        ("qutrit", "adjoint"),
    ]
    cases += [("qudit-29", None), ("qudit-5", "leading"), ("ma", "stabilizer")]
    kept = {}
    for group in (group for case in cases for group in figure(*case, caption=False).groups):
        for text in marks(group, Text):
            kept |= {(line.size, line.latex): line.width for line in text.block.lines}
        for matrix in marks(group, Matrix):
            rows = r"\\".join("&".join(map(str, row)) for row in matrix.residue)
            kept[9, rf"$\begin{{bmatrix}}{rows}\end{{bmatrix}}$"] = matrix.size.real
    measures = "\n".join(
        rf"\sbox0{{\fontsize{{{size}}}{{0}}\selectfont {latex}}}\typeout{{width \the\wd0}}"
        for size, latex in kept
    )
    log = pdflatex(
        r"\documentclass{article}\usepackage{amsmath,xcolor}\colorlet{note}{blue}"
        rf"\setlength{{\arraycolsep}}{{2.5pt}}\begin{{document}}{measures}\end{{document}}"
    )
    widths = map(float, re.findall(r"width ([0-9.]+)pt", log))
    assert [key for key, width in zip(kept, widths, strict=True) if width > kept[key] + 3] == []


def test_labels_that_cannot_be_made_clear_get_a_warning():
    loops = tuple(sy.Edge(0, 0, ("T",), dk) for dk in range(1, 9))
    spokes = tuple(sy.Edge(*ends, ("H",), 0) for ends in permutations(range(4), 2) if sum(ends) < 5)
    nodes = tuple(sy.Node(not number, True, ((number,),)) for number in range(4))
    with pytest.warns(sy.SyllabaryWarning, match="tangled.*--layout table"):
        drawn = sy.draw(sy.Graph("tangle", nodes, loops + spokes), layout="graph")._figure()
    with pytest.raises(AssertionError):
        assert_legible(drawn)


@pytest.mark.parametrize("name", ["ma", "qutrit", "qudit-5"])
def test_arrows_do_not_cross_as_they_leave_a_node(name):
    edges = (group for group in figure(name, end_state=True).groups if group.kind == "edge")
    first, second = (ink(group.marks[0]) for group in edges if group.name.startswith("0 to"))
    assert np.abs(first[:, None] - second).min() > 3
