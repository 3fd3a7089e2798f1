"""The shape of the package: its wheel, its layers and its public names."""

import ast
import shutil
import zipfile

import syllabary as sy

LAYERS = ["cli", "viz", "interop", "forms", "automata", "rings"]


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
        for path in [*files, *root.glob("*.py"), root / "py.typed"]
    }
    script = """
import importlib, pkgutil, syllabary, automata.fa.dfa
for module in pkgutil.walk_packages(syllabary.__path__, "syllabary."):
    assert "/site/" in importlib.import_module(module.name).__file__
print(syllabary.form("ma").count(10))
"""
    assert shell(f"python -c '{script}'", PYTHONPATH=str(tmp_path / "site")).out == "589440\n"


def test_imports_run_one_way(root):
    for path in sources(root):
        parts = path.relative_to(root).parts
        allowed = {*LAYERS[LAYERS.index(parts[0]) :], "errors", "limits", "files", "__version__"}
        allowed -= {"automata": {"rings"}, "viz": {"interop"}}.get(parts[0], set())
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom):
                assert not (node.module or "").startswith("syllabary"), path
                if node.level == len(parts):
                    reached = (
                        {node.module.split(".")[0]}
                        if node.module
                        else {name.name for name in node.names}
                    )
                    assert reached <= allowed, path


def test_no_code_knows_a_form_by_name(root):
    names = {form.name for form in sy.catalogue()}
    for path in sources(root):
        nodes = ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        assert names.isdisjoint(node.value for node in nodes if isinstance(node, ast.Constant)), (
            path
        )


def test_public_names():
    assert all(getattr(sy, name).__doc__ for name in sy.__all__)
    errors = [getattr(sy, name) for name in sy.__all__ if name.endswith("Error")]
    assert len(errors) == 8 and all(issubclass(error, sy.SyllabaryError) for error in errors)
