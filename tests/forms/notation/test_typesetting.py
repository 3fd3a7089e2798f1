import pytest

from syllabary.forms.notation.typesetting import gate_latex, gate_symbol

SPELLINGS = {
    "Q": "Q",
    "W": r"\omega",
    "Uz": "U_{z}",
    "Txzz": "T_{xzz}",
    "V1": "V_{1}",
    "rho": r"\rho",
    "tau2": r"\tau_{2}",
    "Lambda": r"\Lambda",
    "SX": r"\mathrm{SX}",
    "phase": r"\mathrm{phase}",
}


@pytest.mark.parametrize(("name", "latex"), SPELLINGS.items())
def test_a_name_as_latex(name, latex):
    assert (gate_latex(name), gate_latex(name, -1)) == (latex, latex + "^{-1}")


def test_greek_names_are_letters():
    assert [gate_symbol(name).stem for name in ("rho", "lambda", "Sigma", "xi")] == list("ρλΣξ")


def test_every_spelling_compiles(pdflatex):
    formula = " ".join(gate_latex(name, "0..4") for name in SPELLINGS)
    document = rf"\documentclass{{article}}\begin{{document}}${formula}$\end{{document}}"
    assert "Output written" in pdflatex(document)
