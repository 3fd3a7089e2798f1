"""Figures for a paper, as LaTeX measures them."""

import re

import pytest

import syllabary as sy

COLUMN = 8.6 / 2.54 * 72.27


@pytest.fixture
def measure(pdflatex):
    """The width and the height of each piece of an `article`, in TeX's points."""

    def sizes(*pieces):
        boxes = "".join(rf"\sbox0{{{piece}}}\typeout{{=\the\wd0 x\the\ht0}}" for piece in pieces)
        packages = r"\usepackage{tikz, amsmath, standalone, graphicx}"
        log = pdflatex(
            rf"\documentclass{{article}}{packages}\begin{{document}}{boxes}.\end{{document}}"
        )
        found = [tuple(map(float, size)) for size in re.findall(r"=(\S+)pt ?x(\S+)pt", log)]
        assert len(found) == len(pieces)
        return found

    return sizes


def test_figures_fit_the_text_of_article(measure, tmp_path):
    pieces = [r"\rule{\textwidth}{\textheight}"]
    diagrams = sy.draw("ma", "unitary"), sy.draw("clifford-cs"), sy.draw("real-ch", layout="table")
    for number, diagram in enumerate(diagrams):
        diagram.save(tmp_path / f"{number}.tex")
        diagram.save(tmp_path / f"{number}.pdf")
        pieces += [rf"\input{{{number}}}", rf"\includegraphics{{{number}}}"]
    sy.plot(sy.compare("ma", "txyz")).save(tmp_path / "plot.pdf")
    (text_width, text_height), *sizes = measure(*pieces, r"\includegraphics{plot}")
    for width, height in sizes:
        assert 0.6 * text_width < width < text_width + 0.01 and height < text_height - 30


def test_the_commands_take_a_width(run, measure):
    for command in [
        "draw qutrit -o drawn.tex",
        "draw qudit-5 --residues leading -o shrunk.pdf",
        "explain ma THT --residues bloch -o path.tex",
        "compare ma bs -o plot.pdf",
    ]:
        assert run(*command.split(), "--width", "8.6cm").status == 0
    pieces = r"\input{drawn}", r"\includegraphics{shrunk}", r"\input{path}"
    for width, _ in measure(*pieces, r"\includegraphics{plot}"):
        assert 0.6 * COLUMN < width < COLUMN + 0.01


@pytest.mark.parametrize(("width", "text_width"), [(None, "345pt"), ("8.6cm", "8.6cm")])
def test_a_circuit_is_cut_into_rows_that_fit(width, text_width, pdflatex, tmp_path):
    circuit = sy.draw("two-qubit-t", word="T1 CZ H2 S1^-1 T2 H1 " * 6, width=width)
    circuit.save(tmp_path / "rows.tex")
    circuit.save(tmp_path / "rows.pdf")
    log = pdflatex(
        rf"\documentclass{{article}}\usepackage{{quantikz, standalone}}\textwidth={text_width}"
        r"\begin{document}\input{rows}\par\noindent\includegraphics{rows}\end{document}"
    )
    assert "Output written" in log and "Overfull" not in log


def test_a_screen_has_the_full_size_unless_a_width_is_given():
    def shown(**options):
        return float(re.search(r'width="(\S+)pt"', sy.draw("ma", "unitary", **options).to_svg())[1])

    assert shown() > 400 and shown(width="4,5 in") == 324 and shown(width="50cm") < 720


def test_type_that_is_shrunk_too_far_is_a_warning():
    with pytest.warns(sy.SyllabaryWarning, match=r"shrunk to \d\d% .* --width \d+cm"):
        sy.draw("clifford-cs", width="4cm").to_tikz()


@pytest.mark.parametrize("width", ["8.6", 246, "", "-3cm", "0pt", "2m", "9999in", r"\textwidth"])
def test_a_width_is_a_length(width):
    with pytest.raises(sy.InputError, match="the width"):
        sy.draw("ma", width=width)


def test_a_width_needs_a_picture(run):
    for command in ("explain ma HT", "compare ma"):
        outcome = run(*command.split(), "--width", "8cm")
        assert outcome.status == 2 and "--width" in outcome.err
