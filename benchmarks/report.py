"""The whole report, beside the time that Python takes to import Qiskit."""

from __future__ import annotations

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
        ours = _process(_COMMAND, folder)
        page = Path(folder, "report.html").read_text(encoding="utf-8")
        named = all(form.name in page for form in sy.catalogue())
        agree(named and "<script" not in page, "the report and the catalogue")
        name, other = "`import qiskit`", _process(["-c", "import qiskit"], folder)
    yield Row("`syllabary report`, whole process", ours, name, other, False, None)


def _process(arguments: list[str], folder: str) -> Measurement:
    def run(_: int) -> None:
        subprocess.run([sys.executable, *arguments], cwd=folder, capture_output=True, check=True)

    return measure(run, range(1 + _RUNS))._replace(megabytes=None)
