import csv
import io
from fractions import Fraction

import syllabary as sy
from syllabary.text.escaping import to_latex
from syllabary.text.table import tabulate

TABLE = tabulate(["name", "cost"], [["[a]--b", Fraction(-5, 2)], ["*x", 10], ["=1", "none"]])


def test_numbers_align_right_in_every_format():
    assert str(TABLE).splitlines()[1:3] == ["[a]--b  -2.5", "*x        10"]
    assert TABLE.to_markdown().splitlines()[1] == "| --- | ---: |"
    assert TABLE.to_latex().startswith(r"\begin{tabular}{lr}")
    assert '<td>*x</td><td style="text-align: right">10</td>' in TABLE.to_html()


def test_a_negative_number_stays_a_number_and_text_stays_text():
    rows = list(csv.reader(io.StringIO(TABLE.to_csv())))
    assert rows[1:] == [["[a]--b", "-2.5"], ["*x", "10"], ["'=1", "none"]]
    assert r"{}[a]-{}-b & $-2.50$ \\" in TABLE.to_latex() and "{}*x" in TABLE.to_latex()


def test_a_caption_stays_text(monkeypatch):
    monkeypatch.setattr(sy.Comparison, "tables", lambda _: {"<b>\n*": TABLE})
    document = sy.compare("ma")
    assert document.to_latex().startswith("% <b> *\n")
    assert "&lt;b&gt;" in document._repr_html_() and r"\<b\> \*" in document.to_markdown()


def test_every_character_compiles_in_plain_latex(needs, shell, tmp_path):
    needs("pdflatex")
    lines = "\n\n".join(to_latex(f"a{chr(code)}b") for code in range(32, 0x500))
    document = rf"\documentclass{{article}}\begin{{document}}{lines}\end{{document}}"
    (tmp_path / "all.tex").write_text(document, "ascii")
    assert shell("pdflatex -halt-on-error -interaction=batchmode all.tex").status == 0
    assert to_latex("Erdős θ ж") == r"Erd\H{o}s \ensuremath{\theta} [U+0436]"
