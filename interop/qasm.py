"""Normalising the single-qubit runs of an OpenQASM 2 or 3 program, through Qiskit."""

from __future__ import annotations

import contextlib
import io
import math
import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from .. import files
from ..errors import InputError
from ..forms.catalogue import FormLike
from .extras import needs_extra
from .qiskit import NormalFormPass
from .qiskit_gates import read_operation

with needs_extra("qiskit"):
    from qiskit import qasm2, qasm3
    from qiskit.circuit import ControlFlowOp, Gate

__all__ = ["Optimized", "Tally", "optimize"]

_COMMENT = re.compile(r"//.*|/\*[\s\S]*?\*/")
_VERSION = re.compile(r"\s*OPENQASM\s+([0-9]+)")
_DEFINITION = re.compile(r"\b(?:gate\s+(\w+)[^{}]*\{[^{}]*\}|opaque\s+(\w+))")
_INCLUDE = re.compile(r'include\s*"([^"]*)"\s*;')
_LIBRARY = "qelib1.inc"


class Tally(NamedTuple):
    """A rotation by an odd multiple of π/4 counts as a T.

    The body of a loop or a branch counts once.
    """

    t_count: int
    gate_count: int


@dataclass(frozen=True)
class Optimized:
    """`lost_phase` is the angle by which the input exceeds the output, since OpenQASM 2 holds no
    global phase.
    """

    qasm: str
    version: int
    before: Tally
    after: Tally
    lost_phase: float


def optimize(
    program: str,
    form: FormLike,
    *,
    only_if_cheaper: bool = False,
    version: int | None = None,
    folder: files.PathLike = ".",
) -> Optimized:
    """The program with each single-qubit Clifford+T run in a form, in its own or the given
    `version`.

    `folder` is where its `include` files are.
    """
    normalize = NormalFormPass(form, only_if_cheaper=only_if_cheaper)
    code = _COMMENT.sub(" ", program)
    declared = _VERSION.match(code)
    own = int(declared[1][:9]) if declared else 2 if _LIBRARY in code else 3
    for number in (own, version or own):
        if number not in (2, 3):
            raise InputError(f"there is no OpenQASM {number}. Use 2 or 3.")
    if not code.strip():
        raise InputError("the program is empty. Give an OpenQASM 2 or 3 file.")
    with _qiskit_errors(f"cannot read the program as OpenQASM {own}"):
        circuit = _load_2(program, Path(folder)) if own == 2 else _load_3(program)
    result, version = normalize(circuit), version or own
    with _qiskit_errors(f"cannot write the result as OpenQASM {version}"):
        phase = math.remainder(float(result.global_phase), math.tau)
        phase = phase if abs(phase) > 1e-12 else 0.0
        text = _dump_2(result) if version == 2 else _dump_3(result, phase)
        _load_2(text, Path(folder)) if version == 2 else _load_3(text)
    return Optimized(text, version, _tally(circuit), _tally(result), phase if version == 2 else 0.0)


def _load_2(program: str, folder: Path) -> Any:
    """Qiskit's larger qelib1.inc applies, but never in place of a gate that the program defines
    otherwise.
    """
    sources = [program]
    for name in _INCLUDE.findall(_COMMENT.sub(" ", program)):
        if name != _LIBRARY and (folder / name).is_file():
            sources.append(files.read_text(folder / name))
    defined = _definitions("\n".join(sources))
    own = {
        name
        for name, text in defined.items()
        if _squeeze(text) != _squeeze(_library().get(name, ""))
    }
    extra = [
        gate
        for gate in qasm2.LEGACY_CUSTOM_INSTRUCTIONS
        if gate.name not in own and (gate.builtin or gate.name in defined)
    ]
    circuit = qasm2.loads(
        program,
        include_path=(folder,),
        custom_instructions=extra,
        custom_classical=qasm2.LEGACY_CUSTOM_CLASSICAL,
    )
    return _rename(
        circuit, own & {gate.name for gate in qasm2.LEGACY_CUSTOM_INSTRUCTIONS}, set(defined)
    )


def _rename(circuit: Any, clashing: set[str], taken: set[str]) -> Any:
    """Qiskit's writer takes any gate with a library name for the library's, and would drop its
    definition.
    """
    if not clashing:
        return circuit
    renamed = circuit.copy_empty_like()
    for instruction in circuit.data:
        operation = instruction.operation
        if isinstance(operation, ControlFlowOp):
            operation = operation.replace_blocks(
                [_rename(block, clashing, taken) for block in operation.blocks]
            )
        elif operation.name in taken and not instruction.is_standard_gate():
            name = operation.name
            while name in clashing or (name != operation.name and name in taken):
                name += "_own"
            definition, operation = (
                operation.definition,
                Gate(name, operation.num_qubits, operation.params),
            )
            operation.definition = definition and _rename(definition, clashing, taken)
        renamed.append(instruction.replace(operation=operation))
    return renamed


def _dump_2(circuit: Any) -> str:
    """With the gates defined that Qiskit assumes and the standard qelib1.inc lacks, so that any
    reader loads it.
    """
    text = str(qasm2.dumps(circuit))
    unknown = {gate.name for gate in qasm2.LEGACY_CUSTOM_INSTRUCTIONS if gate.builtin} - set(
        _definitions(text)
    )
    needed, used = [], set(re.findall(r"\w+", text))
    for name, definition in reversed(_library().items()):
        if name in unknown and name in used and not re.search(rf"reg {name}\[", text):
            needed.append(" ".join(definition.split()))
            used.update(re.findall(r"\w+", definition))
    header = f'include "{_LIBRARY}";\n'
    return (
        text.replace(header, header + "".join(f"{line}\n" for line in reversed(needed)), 1) + "\n"
    )


def _load_3(program: str) -> Any:
    with needs_extra("qiskit"):
        import qiskit_qasm3_import  # noqa: F401
    return qasm3.loads(program)


def _dump_3(circuit: Any, phase: float) -> str:
    # Qiskit's writer leaves the global phase out.
    phaseless = circuit.copy()
    phaseless.global_phase = 0
    return str(qasm3.dumps(phaseless)) + (f"gphase({phase!r});\n" if phase else "")


def _tally(circuit: Any) -> Tally:
    t_count = gate_count = 0
    for instruction in circuit.data:
        operation = instruction.operation
        inner = (
            [_tally(block) for block in operation.blocks]
            if isinstance(operation, ControlFlowOp)
            else []
        )
        spelling = read_operation(operation)
        t_count += sum(tally.t_count for tally in inner) + sum(
            name[0] == "T" for name in (spelling.names if spelling else ())
        )
        gate_count += sum(tally.gate_count for tally in inner) + isinstance(operation, Gate)
    return Tally(t_count, gate_count)


def _definitions(program: str) -> dict[str, str]:
    return {
        match[1] or match[2]: match[0] for match in _DEFINITION.finditer(_COMMENT.sub(" ", program))
    }


@cache
def _library() -> dict[str, str]:
    return _definitions(files.read_text(Path(qasm2.LEGACY_INCLUDE_PATH[0], _LIBRARY)))


def _squeeze(text: str) -> str:
    return "".join(text.split())


@contextlib.contextmanager
def _qiskit_errors(failure: str) -> Iterator[None]:
    """Qiskit's readers raise many kinds of error, Rust panics among them, and its OpenQASM 3 parser
    prints its own.
    """
    printed = io.StringIO()
    try:
        with contextlib.redirect_stderr(printed):
            yield
    except (KeyboardInterrupt, SystemExit, MemoryError, ImportError):
        raise
    except BaseException as error:
        cause = (
            printed.getvalue().strip()
            or getattr(error, "message", None)
            or str(error)
            or _syntax_error(error)
        )
        raise InputError(f"{failure}: {' '.join(cause.split())[:300]}") from None


def _syntax_error(error: BaseException) -> str:
    """The OpenQASM 3 parser keeps the place of a syntax error only in its cause."""
    reasons = getattr(error.__cause__, "args", ())
    token = getattr(reasons[0], "offendingToken", None) if reasons else None
    return (
        f"line {token.line}, column {token.column + 1}: unexpected {token.text!r}."
        if token
        else "invalid syntax."
    )
