"""The whole report, beside that of release 0.2.0, which has fewer gate sets in it.

    git archive --prefix=release/syllabary/ c8fcc4a | tar -x -C /tmp
    SYLLABARY_RELEASE=/tmp/release python benchmarks/run.py report

Without that variable it is set beside the time that Python takes to import Qiskit.
"""

from __future__ import annotations

import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from measure import Measurement, measure
from rows import Row, agree

import syllabary as sy

_COMMAND = ["-m", "syllabary", "report", "-o", "report.html"]
_RUNS = 3


def report() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as folder:
        ours, alone = _process(_COMMAND, folder), _process([*_COMMAND, "--jobs", "1"], folder)
        page = Path(folder, "report.html").read_text(encoding="utf-8")
        named = all(form.name in page for form in sy.catalogue())
        agree(named and "<script" not in page, "the report and the catalogue")
        if release := os.environ.get("SYLLABARY_RELEASE"):
            # The command runs in another folder, where a relative path would find this release.
            path = Path(release).resolve()
            if not (path / "syllabary").is_dir():
                raise SystemExit(f"SYLLABARY_RELEASE: {path} holds no folder syllabary")
            name, other = "release 0.2.0", _process(_COMMAND, folder, PYTHONPATH=str(path))
        else:
            name, other = "`import qiskit`", _process(["-c", "import qiskit"], folder)
    yield Row(
        "`syllabary report`, whole process", ours, name, other, False, 0.6 if release else None
    )
    yield Row("the same with `--jobs 1`", alone, name, other, False, None)


def _process(arguments: list[str], folder: str, **variables: str) -> Measurement:
    def run(_: int) -> None:
        command, environment = [sys.executable, *arguments], os.environ | variables
        subprocess.run(command, cwd=folder, env=environment, capture_output=True, check=True)

    return measure(run, range(1 + _RUNS))._replace(megabytes=None)
