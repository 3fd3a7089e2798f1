"""What a test needs and the machine lacks is a skip, except in CI."""

import pytest


@pytest.mark.parametrize(
    "preamble",
    [
        r"\documentclass{absent}",
        r"\documentclass{article}\usepackage{absent}",
        r"\documentclass{article}\usepackage{tikz}\usetikzlibrary{absent}",
    ],
)
def test_a_missing_part_of_tex(pdflatex, monkeypatch, preamble):
    for ci, outcome in [("", pytest.skip.Exception), ("true", pytest.fail.Exception)]:
        monkeypatch.setenv("CI", ci)
        with pytest.raises(outcome, match="needs more of TeX"):
            pdflatex(preamble + r"\begin{document}x\end{document}")


def test_a_fault_in_the_document_is_never_skipped(pdflatex):
    with pytest.raises(AssertionError, match="Undefined control sequence"):
        pdflatex(r"\documentclass{article}\begin{document}\absent\end{document}")
