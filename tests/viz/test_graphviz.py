"""Drawing on threads, with no standard error, and where pygraphviz has no wheel."""

import os
import shutil
import subprocess
import sys
import tomllib
from concurrent.futures import ThreadPoolExecutor

import pytest
from packaging.requirements import Requirement

import syllabary as sy
from syllabary.viz.layout import choose

needs_dot = pytest.mark.skipif(
    not shutil.which("dot") and not os.environ.get("CI"), reason="needs Graphviz"
)


def forget_layouts():
    for stage in (choose._begun, choose._best_drafts, choose._lay_out):
        stage.cache_clear()


@pytest.fixture(autouse=True)
def no_earlier_layouts():
    """A remembered layout would need no Graphviz."""
    forget_layouts()
    yield
    forget_layouts()


@pytest.fixture
def no_pygraphviz(monkeypatch):
    monkeypatch.setitem(sys.modules, "pygraphviz", None)


def test_threads_draw_what_one_thread_draws():
    diagrams = [sy.draw("ma", view) for view in (None, "bloch", "unitary", "leading")] * 2
    diagrams += [sy.plot(sy.compare("ma", t_count=2), ["growth"])] * 2
    standard_error, environment = os.fstat(2), dict(os.environ)
    with ThreadPoolExecutor(4) as pool:
        drawn = list(pool.map(lambda diagram: diagram.to_svg(), diagrams))
    forget_layouts()
    assert drawn == [diagram.to_svg() for diagram in diagrams]
    assert os.path.samestat(os.fstat(2), standard_error) and dict(os.environ) == environment


def test_a_closed_standard_error(shell, tmp_path):
    assert shell("syllabary draw ma -o closed.svg 2>&-").status == 0
    assert sy.draw("ma").to_svg() in (tmp_path / "closed.svg").read_text(encoding="utf-8")


def test_with_no_graphviz_all_else_works(no_pygraphviz, run, tmp_path):
    refused = run("draw", "ma", "-o", "ma.svg")
    assert refused.status == 2 and "graphviz.org/download" in refused.err
    assert not (tmp_path / "ma.svg").exists()
    assert [run("draw", "ma", "-o", name).status for name in ("ma.dot", "ma.json")] == [0, 0]
    assert run("report", "ma", "-o", "ma.html").status == 0
    page = (tmp_path / "ma.html").read_text(encoding="utf-8")
    assert "589440" in page and "graphviz.org/download" in page


@pytest.mark.parametrize(
    ("python", "system", "machine", "has_wheel"),
    [
        # The wheels of pygraphviz 2.0 to 2.0.4.
        ("CPython", "darwin", "arm64", True),
        ("CPython", "darwin", "x86_64", True),
        ("CPython", "linux", "aarch64", True),
        ("CPython", "linux", "x86_64", True),
        ("CPython", "win32", "AMD64", True),
        ("CPython", "win32", "ARM64", False),
        ("CPython", "linux", "ppc64le", False),
        ("CPython", "linux", "armv7l", False),
        ("CPython", "emscripten", "wasm32", False),
        ("PyPy", "linux", "x86_64", False),
    ],
)
def test_pygraphviz_is_required_only_where_it_has_a_wheel(root, python, system, machine, has_wheel):
    project = tomllib.loads((root / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    (marker,) = (
        r.marker for r in map(Requirement, project["dependencies"]) if r.name == "pygraphviz"
    )
    platform = {
        "platform_python_implementation": python,
        "sys_platform": system,
        "platform_machine": machine,
    }
    assert marker.evaluate(platform) == has_wheel


@needs_dot
def test_our_dot_is_read_by_graphviz_without_complaint():
    path = sy.form("qudit-5").explain("T H T S H T^2")
    hostile = sy.Form("(HT)*C", name='<b> & "\\N" \\G')
    for diagram in (*map(sy.draw, (path, hostile, "ma-h", "txyz")), sy.draw("ma", "unitary")):
        done = subprocess.run(["dot", "-Tsvg"], input=diagram.to_bytes("dot"), capture_output=True)
        assert (done.returncode, done.stderr) == (0, b"")
