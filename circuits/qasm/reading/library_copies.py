"""A file beside the program may have the standard library's name, and other contents.

Some readers would use it and some would not, so a gate on which the two disagree is left alone.
"""

from __future__ import annotations

from collections.abc import Set
from pathlib import Path

from .... import files
from ....errors import SyllabaryError
from ...phases import SAMPLE_ANGLES
from . import library
from .calls import NoMatrixError
from .expressions import expression_of
from .program import Gate, Program
from .resolving import read_program
from .syntax import Call
from .unitaries import factors, phase_between


def read_in_folder(text: str, folder: Path) -> Program:
    """The program with its includes, in which no doubtful gate is taken for a standard one."""
    return read_program(text, folder, doubts=_doubtful_names)


def _doubtful_names(path: Path, version: int) -> Set[str]:
    """The gates that this copy defines and the standard library lacks or defines otherwise."""
    try:
        # Published copies write a square root so, though integers divide as integers.
        text = files.read_text(path).replace("pow(1/2)", "pow(0.5)")
        copy = read_program(text, path.parent, version=version)
    except SyllabaryError:
        return library.READ[version]
    if any(step.body for step in copy.steps if step.statement.kind == "include"):
        return library.READ[version]
    return {gate.name for gate in copy.defined if not _is_standard(copy, gate)}


def _is_standard(copy: Program, gate: Gate) -> bool:
    """Up to phase, since the published copies differ in their phases."""
    if gate.name not in library.READ[copy.version]:
        return False
    standard = Gate(gate.name, *library.signature(gate.name), is_standard=True)
    angles = [expression_of((repr(angle),), 3) for angle in SAMPLE_ANGLES[: standard.angle_count]]
    call, qubits = Call(gate.name, tuple(angles), ()), range(standard.qubit_count)
    try:
        ours, theirs = (factors(copy, call, one, qubits, {}) for one in (standard, gate))
    except NoMatrixError:
        return False
    return phase_between(ours, theirs, len(qubits)) is not None
