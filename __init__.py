"""Clifford+T normal forms for qubits, qutrits and qudits, from one regex engine.

Words are in matrix order: the leftmost gate acts last. Results are exact, global phase included.

>>> import syllabary as sy
>>> ma = sy.form("ma")
>>> ma.count(10), ma.formula()
(589440, 192·(3·2ⁿ − 2))
>>> print(ma.normalize("XT"))
TXSWWWWWWW
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from syllabary.automata import Cost, Formula
    from syllabary.errors import (
        InfiniteLanguageError,
        InputError,
        LimitError,
        MissingExtraError,
        NotCliffordTError,
        NotInFormError,
        ParseError,
        SyllabaryError,
    )
    from syllabary.forms.catalogue import catalogue, form, load_forms
    from syllabary.forms.compare import compare
    from syllabary.forms.comparison import Comparison
    from syllabary.forms.form import Form
    from syllabary.forms.graph import Graph
    from syllabary.forms.synthesis.certificate import certify
    from syllabary.forms.synthesis.counts import least_counts
    from syllabary.forms.verdicts import Verdicts
    from syllabary.forms.words.word import Word, word
    from syllabary.interop.matrix_files import parse_matrix, read_matrix
    from syllabary.rings import Cyclotomic, ExactMatrix
    from syllabary.viz.diagram import Diagram, draw
    from syllabary.viz.plots import plot
    from syllabary.viz.report import report

__version__ = "0.1.0"

__all__ = [
    "Comparison",
    "Cost",
    "Cyclotomic",
    "Diagram",
    "ExactMatrix",
    "Form",
    "Formula",
    "Graph",
    "InfiniteLanguageError",
    "InputError",
    "LimitError",
    "MissingExtraError",
    "NotCliffordTError",
    "NotInFormError",
    "ParseError",
    "SyllabaryError",
    "Verdicts",
    "Word",
    "catalogue",
    "certify",
    "compare",
    "draw",
    "form",
    "least_counts",
    "load_forms",
    "parse_matrix",
    "plot",
    "read_matrix",
    "report",
    "word",
]

# Each name loads on first use, so that nothing waits for numpy, Graphviz or matplotlib.
_HOMES = {
    "automata": "Cost Formula",
    "errors": " ".join(name for name in __all__ if name.endswith("Error")),
    "forms.catalogue": "catalogue form load_forms",
    "forms.compare": "compare",
    "forms.comparison": "Comparison",
    "forms.form": "Form",
    "forms.graph": "Graph",
    "forms.synthesis.certificate": "certify",
    "forms.synthesis.counts": "least_counts",
    "forms.verdicts": "Verdicts",
    "forms.words": "Word word",
    "interop.matrix_files": "parse_matrix read_matrix",
    "rings": "Cyclotomic ExactMatrix",
    "viz.diagram": "Diagram draw",
    "viz.plots": "plot",
    "viz.report": "report",
}


def __getattr__(name: str) -> Any:
    if name in _HOMES:
        return import_module(f"syllabary.{name}")
    for home, names in _HOMES.items():
        if name in names.split():
            return globals().setdefault(name, getattr(import_module(f"syllabary.{home}"), name))
    raise AttributeError(f"module 'syllabary' has no attribute {name!r}")


def __dir__() -> list[str]:
    return list(__all__)
