"""The whole report, beside that of release 0.2.0, which has fewer gate sets in it.

    pip install --no-deps --target release ./syllabary-0.2.0-py3-none-any.whl
    SYLLABARY_RELEASE=release python benchmarks/run.py report

Without that variable it is set beside the time that Python takes to import Qiskit.
"""

from __future__ import annotations

import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from measure import Measurement
from rows import Row, agree

import syllabary as sy

_WORK = "`syllabary report`, whole process, processor time"
_COMMAND = ["-m", "syllabary", "report", "-o", "report.html"]


def report() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as folder:
        ours = _process(_COMMAND, folder)
        page = Path(folder, "report.html").read_text(encoding="utf-8")
        named = all(form.name in page for form in sy.catalogue())
        agree(named and "<script" not in page, "the report and the catalogue")
        if release := os.environ.get("SYLLABARY_RELEASE"):
            old = _process(_COMMAND, folder, PYTHONPATH=str(Path(release).resolve()))
            yield Row(_WORK, ours, "release 0.2.0", old, False, None)
        else:
            peer = _process(["-c", "import qiskit"], folder)
            yield Row(_WORK, ours, "`import qiskit`", peer, False, None)


def _process(arguments: list[str], folder: str, **variables: str) -> Measurement:
    before = os.times()
    subprocess.run(
        [sys.executable, *arguments],
        cwd=folder,
        env=os.environ | variables,
        capture_output=True,
        check=True,
    )
    after = os.times()
    spent = after.children_user + after.children_system
    return Measurement(spent - before.children_user - before.children_system, None, [])
