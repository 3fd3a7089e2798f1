import gc
import json
import os
import re
import shutil
import subprocess
import sys
import tomllib
from importlib.metadata import EntryPoint
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

import pytest
from click.testing import CliRunner
from hypothesis import settings

from syllabary.cli import app, progress

ROOT = Path(__file__).resolve().parent.parent
MISSING_FROM_TEX = re.compile(
    r"File `[^']+' not found|can't find (?:the format )?file|did not find the \w+ library '[^']+'"
    r"|Font \S+ (?:at \S+ )?not (?:found|loadable)|Encoding file `[^']+' not found"
)

# `python -m pytest` puts the root on the path, where our automata/ would hide automata-lib.
sys.path[:] = [entry for entry in sys.path if Path(entry).resolve() != ROOT]
os.environ["SYLLABARY_DEBUG"] = "1"
# On a busy machine any command may be slow enough to speak.
os.environ["SYLLABARY_HEARTBEAT"] = "0"
# The tests already run side by side.
os.environ.setdefault("OMP_NUM_THREADS", "1")
# With all the toolkits loaded, a full collection takes long.
gc.set_threshold(50_000, 20, 100)
settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


def lacks(what):
    """.ci/run installs all that the tests need, so there nothing may be missing."""
    (pytest.fail if os.environ.get("CI") else pytest.skip)(f"needs {what}")


@pytest.fixture(scope="session")
def needs():
    """`needs("dot")` for a program, and `needs(module="cvxpy")` for a package."""

    def require(program=None, *, module=None):
        if not (shutil.which(program) if program else find_spec(module)):
            lacks(program or module)

    return require


class Outcome(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


@pytest.fixture
def root():
    return ROOT


@pytest.fixture
def statuses(monkeypatch):
    """What the display of progress would say after each report of a command."""
    said, report = [], progress._Stage.report

    def recording(stage, done, total):
        report(stage, done, total)
        said.append(progress._describe(0))

    monkeypatch.setattr(progress._Stage, "report", recording)
    return said


@pytest.fixture
def run(tmp_path, monkeypatch):
    """The command, in this process and in an empty folder."""
    monkeypatch.chdir(tmp_path)

    def invoke(*arguments, stdin=None):
        result = CliRunner().invoke(app, list(map(str, arguments)), stdin, catch_exceptions=False)
        return Outcome(result.exit_code, result.stdout, result.stderr)

    return invoke


@pytest.fixture
def shell(tmp_path, needs):
    """A shell line, with the installed command on the path, in an empty folder."""
    needs("bash")

    def invoke(line, **variables):
        path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
        done = subprocess.run(
            ["bash", "-o", "pipefail", "-c", line],
            cwd=tmp_path,
            env={**os.environ, "PATH": path, "PYTHONUTF8": "1", **variables},
            stdin=subprocess.DEVNULL,
            capture_output=True,
            timeout=240,
        )
        return Outcome(done.returncode, done.stdout.decode(), done.stderr.decode())

    return invoke


@pytest.fixture
def pdflatex(tmp_path, needs):
    """Compiles a document and gives its log."""
    needs("pdflatex")

    def invoke(document):
        (tmp_path / "document.tex").write_text(document, encoding="utf-8")
        done = subprocess.run(
            ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "document.tex"],
            cwd=tmp_path,
            capture_output=True,
        )
        log = done.stdout.decode(errors="replace")
        if done.returncode and (missing := MISSING_FROM_TEX.search(log.replace("\n", ""))):
            lacks(f"more of TeX: {missing[0]}")
        assert done.returncode == 0, log
        return log

    return invoke


@pytest.fixture
def entry_points(root):
    project = tomllib.loads((root / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    groups = project["entry-points"].items()
    return {group: EntryPoint("", paths["syllabary"], group).load() for group, paths in groups}


@pytest.fixture
def qiskit_stage(entry_points, monkeypatch):
    """The stage of this checkout, whichever version's entry points are installed."""
    from qiskit.transpiler.preset_passmanagers.plugin import PassManagerStagePluginManager

    find = PassManagerStagePluginManager.get_passmanager_stage

    def stage(self, name, plugin, *args, **options):
        if plugin != "syllabary":
            return find(self, name, plugin, *args, **options)
        return entry_points[f"qiskit.transpiler.{name}"]().pass_manager(*args, **options)

    monkeypatch.setattr(PassManagerStagePluginManager, "get_passmanager_stage", stage)
