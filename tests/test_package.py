"""The shape of the package: its wheel, its layers and its public names."""

import ast
import importlib
import inspect
import shutil
import typing
import zipfile
from graphlib import TopologicalSorter
from types import FunctionType

import pytest
from release.released import MODULES

import syllabary as sy
from syllabary.forms.gates import seam

# From the top down. The loose files of a folder are its own floor.
FLOORS = """
cli viz interop
circuits/qasm circuits/qasm/translating circuits/qasm/editing circuits/qasm/reading
circuits/compiling circuits
forms/comparison forms/deriving forms forms/checking forms/approximation forms/synthesis
forms/inputs forms/graphs forms/sweeps forms/words forms/library forms/engines forms/engines/search
forms/engines/trees forms/engines/trees/deciding forms/engines/trees/cheapest
forms/engines/trees/synthesis forms/engines/trees/carry
forms/engines/trees/canonical forms/engines/trees/groups
forms/engines/chains
forms/residues forms/language forms/notation forms/gates
automata
rings rings/reading rings/lattices rings/primes rings/matrices rings/numbers
text
""".split()  # noqa: SIM905
ONE_FLOOR = {"interop/qasm", "viz/chains", "viz/explorer", "viz/layout", "viz/report"}
LAYERS = [name for name in FLOORS if "/" not in name]
SIDE_BY_SIDE = {(("viz",), ("interop",)), (("automata",), ("rings",))}


def sources(root):
    return [path for layer in LAYERS for path in (root / layer).rglob("*.py")]


def test_the_wheel_holds_every_module_and_nothing_else(root, shell, tmp_path):
    shutil.copytree(
        root, tmp_path / "source", ignore=shutil.ignore_patterns(".*", "build", "*.egg-info")
    )
    assert shell("python -m pip wheel -q --no-deps --no-build-isolation ./source").status == 0
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(tmp_path / "site")
        packed = {name for name in wheel.namelist() if ".dist-info/" not in name}
    files = [
        path for layer in LAYERS for path in (root / layer).rglob("*.*") if path.suffix != ".pyc"
    ]
    assert packed == {
        f"syllabary/{path.relative_to(root)}"
        for path in [*files, *root.glob("*.py"), root / "py.typed", root / "__init__.pyi"]
    }
    script = """
import importlib, pkgutil, syllabary, automata.fa.dfa
for module in pkgutil.walk_packages(syllabary.__path__, "syllabary."):
    assert "/site/" in importlib.import_module(module.name).__file__
print(syllabary.form("ma").count(10))
"""
    assert shell(f"python -c '{script}'", PYTHONPATH=str(tmp_path / "site")).out == "589440\n"


def module_of(root, path):
    return tuple(
        part for part in path.relative_to(root).with_suffix("").parts if part != "__init__"
    )


def imports(root):
    """For each module, those that it imports anywhere: in functions and for types too."""
    modules = {module_of(root, path): path for path in [*sources(root), *root.glob("*.py")]}
    found = {module: set() for module in modules}
    for module, path in modules.items():
        folder = path.relative_to(root).parts[:-1]
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                assert not any(name.name.startswith("syllabary") for name in node.names), path
            elif isinstance(node, ast.ImportFrom):
                parts = tuple(node.module.split(".")) if node.module else ()
                if not node.level and parts[0] != "syllabary":
                    continue
                base = (
                    (*folder[: len(folder) - node.level + 1], *parts) if node.level else parts[1:]
                )
                for name in node.names:
                    found[module].add((*base, name.name) if (*base, name.name) in modules else base)
    return found


def floor(module):
    """The files of the root lie under everything."""
    names = ("/".join(module[:length]) for length in range(len(module), 0, -1))
    return next((FLOORS.index(name) for name in names if name in FLOORS), len(FLOORS))


def test_every_folder_is_a_floor(root):
    folders = {path.parent.relative_to(root).as_posix() for path in sources(root)}
    assert folders == {*FLOORS, *ONE_FLOOR}


def test_imports_run_down_the_floors(root):
    for module, reached in imports(root).items():
        for target in reached if module != ("__main__",) else ():
            assert floor(target) >= floor(module), (module, target)
            assert (module[:1], target[:1]) not in SIDE_BY_SIDE, (module, target)


def test_only_the_library_looks_behind_the_seam(root):
    for module, reached in imports(root).items():
        for folder in {target[:3] for target in reached if target[:2] == ("forms", "engines")}:
            assert module[:3] == folder or module[:2] == ("forms", "library"), (module, folder)


def test_no_files_import_each_other_in_a_circle(root):
    graph = imports(root)
    assert len(list(TopologicalSorter(graph).static_order())) == len(graph)


def identifiers(path):
    """Every name that a file defines, reads or imports, and every attribute."""
    nodes = list(ast.walk(ast.parse(path.read_text(encoding="utf-8"))))
    found = (
        getattr(node, field, None) for node in nodes for field in ("id", "attr", "name", "arg")
    )
    return {name for name in found if isinstance(name, str)}


def test_no_code_knows_a_form_or_a_gate_set_by_name(root):
    names = {each.name for each in [*sy.catalogue(), *sy.gate_sets()]}
    # Of one word, such as qutrit, a name is also that of a dimension or of a gate.
    spelled = [f"_{name.replace('-', '_')}_" for name in names if "-" in name]
    for path in sources(root):
        nodes = ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        assert names.isdisjoint(x.value for x in nodes if isinstance(x, ast.Constant)), path
        for name in identifiers(path):
            assert not any(each in f"_{name.lower()}_" for each in spelled), (path, name)


def test_nothing_above_the_seam_names_what_is_behind_it(root):
    """Neither a class of an engine, nor a member that only such classes have."""

    def members(paths):
        trees = (ast.parse(path.read_text(encoding="utf-8")) for path in paths)
        return {
            node.attr if isinstance(node, ast.Attribute) else node.name
            for tree in trees
            for node in ast.walk(tree)
            if isinstance(node, ast.ClassDef | ast.FunctionDef)
            or (isinstance(node, ast.Attribute) and isinstance(node.ctx, ast.Store))
        }

    behind = set((root / "forms/engines").rglob("*.py"))
    above = set(sources(root)) - behind - set((root / "forms/library").glob("*.py"))
    assert {"through_turn", "embedding"} <= (
        hidden := members(behind) - members(above) - set(dir(list))
    )
    for path in above:
        tree = ast.parse(path.read_text(encoding="utf-8"))
        for node in ast.walk(tree):
            if isinstance(node, ast.Attribute) and isinstance(node.value, ast.Attribute):
                part = node.value.attr
                assert part not in (*seam.Engine._fields, "free") or node.attr not in hidden, path
        assert not identifiers(path) & {"is_tree", "counts_gates"} or path.name == "declaration.py"


def test_each_part_of_an_engine_is_small():
    for part in (seam.Rewriter, seam.Finder, seam.Census, seam.Forms):
        assert len([name for name in vars(part) if not name.startswith("_")]) <= 9


def written_docstring(value):
    """Not the one that a dataclass or a named tuple makes for itself."""
    text = value.__doc__ or ""
    return "" if text.startswith(f"{getattr(value, '__name__', '')}(") else text


@pytest.mark.parametrize("module", MODULES)
def test_public_names_are_documented(module):
    exported, lacking = importlib.import_module(module), []
    for name in exported.__all__:
        if not callable(value := getattr(exported, name)):
            continue
        lacking += [f"{name}: example"] * (">>>" not in written_docstring(value))
        members = {name: value}
        if isinstance(value, type):
            kinds = FunctionType, property, classmethod, staticmethod
            own = [key for key, x in vars(value).items() if isinstance(x, kinds) and key[0] != "_"]
            internal = "Any other attribute is internal" in value.__doc__
            members = {} if internal else {f"{name}.{key}": getattr(value, key) for key in own}
        for key, member in members.items():
            text = written_docstring(member)
            takes = set(inspect.signature(member).parameters) - {"self"} if callable(member) else ()
            lacking += [f"{key}: docstring"] * (not text)
            lacking += [f"{key}: Args"] * bool(takes and "Args:" not in text)
    assert not lacking


@pytest.mark.parametrize("module", MODULES)
def test_tools_can_read_every_public_class(module):
    exported = importlib.import_module(module)
    for name in exported.__all__:
        if isinstance(value := getattr(exported, name), type):
            assert f"class {value.__name__}" in inspect.getsource(value)
            assert set(inspect.get_annotations(value)) <= set(typing.get_type_hints(value))


def test_every_error_derives_from_the_base():
    errors = [getattr(sy, name) for name in sy.__all__ if name.endswith("Error")]
    assert len(errors) == 8 and all(issubclass(error, sy.SyllabaryError) for error in errors)
