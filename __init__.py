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
from syllabary.forms.compare import Comparison, compare
from syllabary.forms.form import Form
from syllabary.forms.graph import Graph
from syllabary.forms.verdicts import Verdicts
from syllabary.forms.words import Word, word
from syllabary.rings import Cyclotomic, ExactMatrix

if TYPE_CHECKING:
    from syllabary.forms.synthesis.certificate import certify
    from syllabary.forms.synthesis.counts import least_counts
    from syllabary.interop.matrix_files import parse_matrix, read_matrix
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

# These need numpy, Graphviz or matplotlib, so they load on first use.
_LAZY = {
    "certify": "forms.synthesis.certificate",
    "least_counts": "forms.synthesis.counts",
    "parse_matrix": "interop.matrix_files",
    "read_matrix": "interop.matrix_files",
    "Diagram": "viz.diagram",
    "draw": "viz.diagram",
    "plot": "viz.plots",
    "report": "viz.report",
}


def __getattr__(name: str) -> Any:
    if name not in _LAZY:
        raise AttributeError(f"module 'syllabary' has no attribute {name!r}")
    return getattr(import_module(f"syllabary.{_LAZY[name]}"), name)


def __dir__() -> list[str]:
    return list(__all__)
