"""Pickles name public paths, so that files may move. Those of earlier releases name files.

A class keeps its true `__module__`, by which `inspect`, `typing` and `doctest` read it. Nothing is
imported for the sake of pickles, so each file is looked at as it loads.
"""

from __future__ import annotations

import copyreg
import sys
from functools import cache, cached_property, partial
from importlib import import_module
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from types import ModuleType
from typing import Any

# The public modules whose classes are defined elsewhere. Each also answers for some classes that
# it does not export, since its parse trees or its passes hold them.
PUBLIC = {
    "syllabary": [],
    "syllabary.automata": ["Concatenation", "Image", "Repeat", "Restriction", "Symbol", "Union"],
    "syllabary.interop.qasm": [],
    "syllabary.interop.qiskit": ["Compiler", "PriceList"],
}

# What pickles up to release 0.3.0 name, by the file that defined it then. Later ones add nothing.
FORMER_FILES = {
    "automata.cost": "Cost",
    "automata.counting": "Series",
    "automata.dfa": "DFA",
    "automata.formula": "ClosedForm Formula Term",
    "automata.machines": "Difference",
    "automata.on_demand": "Difference",
    "automata.parse": "Lexicon",
    "automata.ranking": "Ranking",
    "automata.regex": "Concatenation Image Repeat Restriction Symbol Union",
    "automata.series": "Series",
    "automata.syllables": "SyllableAutomaton",
    "circuits.compiling.compiler": "Compiler",
    "circuits.native": "PriceList",
    "circuits.qasm.compiling": "CompiledProgram",
    "circuits.qasm.optimizing": "Optimized Tally",
    "errors": """InfiniteLanguageError InputError LimitError MissingExtraError NotCliffordTError
        NotInFormError ParseError SyllabaryError SyllabaryWarning""",
    "forms.bound": "Bound",
    "forms.checking.certificate": "Certificate ConeMove",
    "forms.checking.summary": "GateSetSummary",
    "forms.checking.verdicts": "Verdict Verdicts",
    "forms.comparison": "Comparison Profile",
    "forms.comparison.compare": "Comparison",
    "forms.comparison.profile": "Profile",
    "forms.form": "Form",
    "forms.gates": "gates_for",
    "forms.gates.cliffords": "Symplectic",
    "forms.gates.free_group": "Symplectic",
    "forms.graph": "Edge Graph Node",
    "forms.graphs.explain": "Explanation Visit",
    "forms.graphs.graph": "Edge Graph Node",
    "forms.language.bound": "Bound",
    "forms.language.recognition": "Rejection",
    "forms.library.finding": "gate_set",
    "forms.operators": "Operators",
    "forms.reading": "Rejection",
    "forms.residues.explain": "Explanation Visit",
    "forms.results": "Contrast Nearest Rule Synthesis",
    "forms.sweeps.batches": "Batch",
    "forms.synthesis.certificate": "Certificate ConeMove",
    "forms.synthesis.counts": "Counts",
    "forms.synthesis.denominators": "Counts",
    "forms.synthesis.inputs": "FloatMatrix",
    "forms.table": "Table",
    "forms.verdicts": "Verdict Verdicts",
    "forms.words.canonical": "Canonical",
    "forms.words.parse": "Mark",
    "forms.words.results": "Approximation Contrast Mixture Nearest Rule Synthesis",
    "forms.words.word": "Word",
    "interop.compiling.compiler": "Compiler",
    "interop.native": "PriceList",
    "rings.cyclotomic": "Cyclotomic",
    "rings.matrices.float_matrix": "FloatMatrix",
    "rings.matrices.matrix": "ExactMatrix",
    "rings.matrix": "ExactMatrix",
    "rings.numbers.cyclotomic": "Cyclotomic",
    "text.table": "Table",
    "viz.diagram": "Diagram",
    "viz.explorer": "Explorer",
    "viz.plots": "Plot",
    "viz.report": "Report",
}


class Named:
    """Stands in a pickle for what a path such as "syllabary:Form" names."""

    def __init__(self, path: str) -> None:
        self.path = path

    def __reduce__(self) -> tuple[Any, ...]:
        from pkgutil import resolve_name

        return resolve_name, (self.path,)

    def __call__(self, *arguments: Any) -> Any:
        """For `copy`, which follows a pickle's recipe without writing it."""
        from pkgutil import resolve_name

        values = (resolve_name(x.path) if isinstance(x, Named) else x for x in arguments)
        return resolve_name(self.path)(*values)


# A pickle writes one object once, however many values name it.
_named = cache(Named)


def _reduce(module: str, value: Any) -> Any:
    """The value's own recipe, with its class named by a public module, and without its caches."""
    cls, path = type(value), f"{module}:{type(value).__name__}"
    make, arguments, *rest = value.__reduce_ex__(4)
    state = rest[0] if rest else None
    if getattr(sys.modules[module], cls.__name__) is not cls:  # It only shares a public name.
        return make, arguments, state
    if isinstance(state, dict):
        cached = {key for key in state if isinstance(getattr(cls, key, None), cached_property)}
        state = {key: field for key, field in state.items() if key not in cached}
    if make is copyreg.__newobj__:  # type: ignore[attr-defined]
        return _named(f"{path}.__new__"), (_named(path), *arguments[1:]), state
    if getattr(make, "__self__", None) is cls:
        return _named(f"{path}.{make.__name__}"), arguments, state
    return _named(path) if make is cls else make, arguments, state


@cache
def _names_of(module: str) -> frozenset[str]:
    return frozenset([*import_module(module).__all__, *PUBLIC[module]])


def _find_former(lost: set[str], name: str) -> Any:
    """The `__getattr__` of a file that has lost some names."""
    if name not in lost:
        raise AttributeError(name)
    if retired := import_module("syllabary.forms.library.migration").RETIRED.get(name):
        return retired
    return next(getattr(import_module(each), name) for each in PUBLIC if name in _names_of(each))


def _adopt(module: ModuleType) -> None:
    """Give a loaded file's public classes their paths, and the file the names that it had."""
    file, members = module.__name__, vars(module)
    public = file if file in PUBLIC else "syllabary"
    for name in _names_of(public).intersection(members):
        if isinstance(cls := members[name], type) and (public == file or cls.__module__ == file):
            copyreg.dispatch_table.setdefault(cls, partial(_reduce, public))
    former = FORMER_FILES.get(file.removeprefix("syllabary."), "").split()
    if lost := {name for name in former if name not in members}:
        members["__getattr__"] = partial(_find_former, lost)


class _Source(SourceFileLoader):
    def exec_module(self, module: ModuleType) -> None:
        super().exec_module(module)
        _adopt(module)


class _Finder:
    """Finds our files as Python does, and makes an empty package for a former one that is gone."""

    def find_spec(self, name: str, path: Any = None, target: Any = None) -> ModuleSpec | None:
        if not name.startswith("syllabary."):
            return None
        spec = PathFinder.find_spec(name, path)
        if spec and spec.origin:
            if type(spec.loader) is SourceFileLoader:
                spec.loader = _Source(name, spec.origin)
            return spec
        was_ours = any(f"syllabary.{file}.".startswith(f"{name}.") for file in FORMER_FILES)
        return ModuleSpec(name, self, is_package=True) if was_ours else None  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        _adopt(module)


def watch_imports() -> None:
    """Once the root package has its `__all__`."""
    # Other tools' finders, such as pytest's, keep their turn.
    place = sys.meta_path.index(PathFinder) if PathFinder in sys.meta_path else 0
    sys.meta_path.insert(place, _Finder())
    for name in [name for name in sys.modules.copy() if name.startswith("syllabary.")]:
        _adopt(sys.modules[name])
