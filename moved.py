"""Import paths of earlier releases, which pickles and programs still name."""

from __future__ import annotations

import sys
from collections.abc import Callable
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any

# A pickle names the file that defined its class. So a file with a public class is listed here when
# it moves, and so is every file of `interop`.
_RENAMED = {
    "automata.counting": "automata.series",
    "automata.machines": "automata.on_demand",
    "forms.bound": "forms.language.bound",
    "forms.gates.cliffords": "forms.gates.free_group",
    "forms.graph": "forms.graphs.graph",
    "forms.operators": "forms.library.migration",
    "forms.reading": "forms.language.recognition",
    "forms.residues.explain": "forms.graphs.explain",
    "forms.results": "forms.words.results",
    "forms.synthesis.certificate": "forms.checking.certificate",
    "forms.synthesis.counts": "forms.synthesis.denominators",
    "forms.synthesis.inputs": "forms.inputs.matrices",
    "forms.table": "text.table",
    "forms.verdicts": "forms.checking.verdicts",
    "forms.words.canonical": "forms.gates.seam",
    "forms.words.parse": "forms.gates.alphabet",
    "interop.extras": "extras",
    "interop.qasm.compiling": "circuits.qasm.translating.writing",
    "interop.qasm.editing": "circuits.qasm.editing.runs",
    "interop.qasm.misuses": "circuits.qasm.reading.argument_checks",
    "interop.qasm.phrases": "circuits.qasm.reading.syntax",
}
_IN_ANOTHER_FOLDER = {
    ("rings", "rings.numbers"): "cyclotomic inexact",
    ("rings", "rings.matrices"): "float_matrix matrix",
    ("interop", "circuits"): "compiling named_gates native phases qiskit_gates rewriting",
    ("interop.compiling", "circuits.compiling"): """angles approximating budget building circuit
        compiler expanding folding gathering matrices preparing qiskit_circuits resynthesis
        wires""",
    ("interop.qasm", "circuits.qasm.reading"): """expressions includes library
        library_copies program reference_parser registers resolving scopes source statements
        unitaries""",
    ("interop.qasm", "circuits.qasm.editing"): "counting spelling",
    ("interop.qasm", "circuits.qasm.translating"): """comparing converting decomposing
        events flattening renaming""",
}
MOVED = {f"syllabary.{old}": f"syllabary.{new}" for old, new in _RENAMED.items()} | {
    f"syllabary.{old}.{file}": f"syllabary.{new}.{file}"
    for (old, new), files in _IN_ANOTHER_FOLDER.items()
    for file in files.split()
}

_LEFT_A_PACKAGE = {
    "forms.comparison.Comparison": "forms.comparison.compare",
    "forms.comparison.Profile": "forms.comparison.profile",
    "forms.gates.gates_for": "forms.library",
}


def moved_names(package: str) -> Callable[[str], Any]:
    """A package's `__getattr__`, for the names that it once had."""

    def find(name: str) -> Any:
        if home := _LEFT_A_PACKAGE.get(f"{package}.{name}".removeprefix("syllabary.")):
            return getattr(import_module(f"syllabary.{home}"), name)
        raise AttributeError(f"module {package!r} has no attribute {name!r}")

    return find


class _OldPaths:
    """Gives the one module at the new path, so that no file is run twice."""

    def find_spec(self, name: str, path: object, target: object = None) -> ModuleSpec | None:
        return ModuleSpec(name, self) if name in MOVED else None  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        sys.modules[module.__name__] = import_module(MOVED[module.__name__])


sys.meta_path.insert(0, _OldPaths())
