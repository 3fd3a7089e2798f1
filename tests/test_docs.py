"""Every example in the docs is run, and must print what the docs say."""

import doctest
import importlib
import pkgutil
import re
import sys
from pathlib import Path
from xml.etree import ElementTree

import nbclient
import nbformat
import pytest

import syllabary as sy
from syllabary import limits
from syllabary.forms.library import gates_for
from syllabary.forms.synthesis.candidates import reach

ROOT = Path(__file__).resolve().parent.parent
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
BLOCK = re.compile(r"```(console|pycon|python|toml|latex)\n(.*?)```", re.DOTALL)
PACKAGES = ["automata", "rings", "forms", "circuits", "interop", "text", "viz"]


def text_of(page):
    return (ROOT / page).read_text(encoding="utf-8")


@pytest.mark.parametrize(
    "page", [page for page in PAGES if BLOCK.search(text_of(page))], ids=lambda page: page.name
)
def test_examples(page, shell, tmp_path, monkeypatch, request):
    monkeypatch.chdir(tmp_path)
    variables = {}
    for kind, body in BLOCK.findall(text_of(page)):
        if kind == "toml":
            (tmp_path / body.split("\n")[0].removeprefix("# ")).write_text(body, encoding="utf-8")
        elif kind == "python":
            if "init_method" in body:
                request.getfixturevalue("qiskit_stage")
            exec(body, variables)
        elif kind == "pycon":
            examples = doctest.DocTestParser().get_doctest(body, variables, page.name, str(page), 0)
            assert not doctest.DocTestRunner().run(examples, clear_globs=False).failed
            variables = examples.globs
        elif kind == "latex":
            assert "Overfull" not in request.getfixturevalue("pdflatex")(body)
        else:
            for command, expected in re.findall(
                r"^\$ (.*)\n((?:[^$\n].*\n|\n)*)", body, re.MULTILINE
            ):
                assert shell(f"exec 2>&1; {command}").out == expected, command


def test_docstrings(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    walks = (pkgutil.walk_packages([str(ROOT / name)], f"syllabary.{name}.") for name in PACKAGES)
    names = [*(f"syllabary.{name}" for name in PACKAGES), *(m.name for walk in walks for m in walk)]
    names.append("syllabary.errors")
    exported = {name: getattr(m, name) for m in (sy.automata, sy) for name in m.__all__}
    known, finder = exported | {"sy": sy}, doctest.DocTestFinder()
    found = [
        examples
        for module in (sy, *map(importlib.import_module, names))
        for examples in finder.find(module, globs=known | vars(module))
    ]
    results = list(map(doctest.DocTestRunner().run, found))
    assert not any(result.failed for result in results)
    assert sum(result.attempted for result in results) > 200


def test_the_notebook(tmp_path):
    notebook = nbformat.read(ROOT / "docs/tour.ipynb", as_version=4)
    nbclient.NotebookClient(
        notebook, timeout=120, resources={"metadata": {"path": tmp_path}}
    ).execute()
    shown = {
        kind
        for cell in notebook.cells
        for output in cell.get("outputs", [])
        for kind in output.get("data", {})
    }
    assert {"image/svg+xml", "text/html", "text/latex"} <= shown


def test_the_committed_pictures_are_current(shell, tmp_path):
    def words(path):
        return sorted("".join(ElementTree.parse(path).getroot().itertext()).split())

    assert shell(f"'{sys.executable}' '{ROOT}/docs/make_pictures.py' .").status == 0
    assert {path.name: words(path) for path in tmp_path.iterdir()} == {
        path.name: words(path) for path in ROOT.glob("docs/pictures/*")
    }


@pytest.mark.parametrize("page", [*PAGES, ROOT / "CHANGELOG.md"], ids=lambda page: page.name)
def test_links(page):
    for target, anchor in re.findall(
        r"\]\((?!https:)([^)#]+)(?:#([^)]+))?\)", BLOCK.sub("", text_of(page))
    ):
        headings = re.findall(r"^#+ (.*)", text_of(page.parent / target), re.MULTILINE)
        assert not anchor or anchor in [heading.lower().replace(" ", "-") for heading in headings]


def test_every_page_is_listed():
    assert all(f"(docs/{page.name})" in text_of("README.md") for page in PAGES[1:])


def test_the_limits_are_those_of_the_code():
    stated = set(re.findall(r"^\| (.*) \| ([0-9,]+) \|$", text_of("docs/limits.md"), re.MULTILINE))
    assert stated == {
        (limit.name.removeprefix("for "), f"{limit.most:,}")
        for limit in vars(limits).values()
        if isinstance(limit, limits.Limit)
    }


def test_the_stated_reach_of_floats():
    assert [reach(gates_for(d), d * 1e-3) for d in (2, 3, 5, 7)] == [4, 6, 3, 3]
    assert [reach(gates_for(p)) for p in (11, 17, 47, 53, 97)] == [2, 1, 1, 0, 0]


def test_ci_calls_the_readmes_test_command():
    (command,) = re.findall(r"^.*pytest.*$", text_of("README.md"), re.MULTILINE)
    assert command in text_of(".ci/run").splitlines()


def test_the_table_of_carries():
    rows = re.findall(
        r"^\| `(\w+)` \| `?([\w ]*)`? ?\| `(\w+)` \|", text_of("docs/one-word.md"), re.M
    )
    assert len(rows) == 7
    for read, syllables, carry in rows:
        assert sy.word(read).normalized().syllables == (*syllables.split(), carry)
