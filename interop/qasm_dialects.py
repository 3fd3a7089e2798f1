"""Qiskit's OpenQASM readers and writers, with their gaps closed."""

from __future__ import annotations

import contextlib
import io
import re
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import Any

from .. import files, limits
from ..errors import InputError, SyllabaryError
from .extras import needs_extra

with needs_extra("qiskit"):
    import qiskit_qasm3_import  # noqa: F401
    from qiskit import qasm2, qasm3
    from qiskit.circuit import ControlFlowOp, Gate

_COMMENT = re.compile(r"//.*|/\*[\s\S]*?(?:\*/|\Z)")
_VERSION = re.compile(r"\s*OPENQASM\s+([0-9]{1,9})")
_DEFINITION = re.compile(r"\b(?:gate\s+(\w+)[^{};]*+\{[^{}]*+\}|opaque\s+(\w+))")
_INCLUDE = re.compile(r'include\s*"([^"]*)"\s*;')
_WIDTH = re.compile(r"(?:\b[qc]reg\s+\w+\s*\[|\b(?:qu)?bit\s*\[)\s*([0-9]{1,18})")
_LIBRARY = "qelib1.inc"


def version_of(program: str) -> int:
    code = _COMMENT.sub(" ", program)
    if not code.strip():
        raise InputError("the program is empty. Give an OpenQASM 2 or 3 file.")
    declared = _VERSION.match(code)
    return int(declared[1]) if declared else 2 if _LIBRARY in code else 3


def load(program: str, version: int, folder: Path) -> Any:
    code = _COMMENT.sub(" ", program)
    physical = max(map(int, re.findall(r"\$([0-9]{1,18})", code)), default=0)
    limits.CIRCUIT_WIDTH.check(physical + sum(map(int, _WIDTH.findall(code))))
    with qiskit_errors(f"cannot read the program as OpenQASM {version}"):
        if version == 2:
            return _load_2(program, folder)
        if re.search(r"\bsxdg\b", code) and "sxdg" not in _definitions(code):
            # Cirq writes this gate, which stdgates.inc lacks.
            program = _INCLUDE.sub(r"\g<0> gate sxdg a { inv @ sx a; }", program, count=1)
        return qasm3.loads(program)


def dump(circuit: Any, version: int) -> str:
    """The program, without the circuit's global phase."""
    phaseless = circuit.copy()
    phaseless.global_phase = 0
    with qiskit_errors(f"cannot write the result as OpenQASM {version}"):
        if version == 2:
            return _dump_2(phaseless)
        # With constants, an angle within 1e-9 of a fraction of π would be written as that.
        return str(qasm3.dumps(phaseless, disable_constants=True, allow_aliasing=True))


@contextlib.contextmanager
def qiskit_errors(failure: str) -> Iterator[None]:
    """Qiskit raises many kinds of error, Rust panics among them, and one parser prints its own."""
    printed = io.StringIO()
    try:
        with contextlib.redirect_stderr(printed):
            yield
    except (KeyboardInterrupt, SystemExit, MemoryError, SyllabaryError):
        raise
    except BaseException as error:
        said = printed.getvalue().strip() or getattr(error, "message", None) or str(error)
        cause = " ".join(said.split())[:300] or _syntax_error(error)
        raise InputError(f"{failure}: {cause}") from None


def _syntax_error(error: BaseException) -> str:
    """The OpenQASM 3 parser keeps the place of a syntax error only in its cause."""
    reasons = getattr(error.__cause__, "args", ())
    token = getattr(reasons[0], "offendingToken", None) if reasons else None
    if not token:
        return "invalid syntax."
    return f"line {token.line}, column {token.column + 1}: unexpected {token.text!r}."


def _load_2(program: str, folder: Path) -> Any:
    """Qiskit's larger qelib1.inc applies, but never in place of a program's own gate."""
    included = (folder / name for name in _INCLUDE.findall(program) if name != _LIBRARY)
    sources = [program, *(files.read_text(path) for path in included if path.is_file())]
    defined, legacy = _definitions("\n".join(sources)), qasm2.LEGACY_CUSTOM_INSTRUCTIONS
    own = {name for name, text in defined.items() if text != _library().get(name)}
    extra = [g for g in legacy if g.name not in own and (g.builtin or g.name in defined)]
    circuit = qasm2.loads(
        program,
        include_path=(folder,),
        custom_instructions=extra,
        custom_classical=qasm2.LEGACY_CUSTOM_CLASSICAL,
    )
    clashing = own & {gate.name for gate in legacy}
    return _rename(circuit, clashing, set(defined)) if clashing else circuit


def _rename(circuit: Any, clashing: set[str], defined: set[str]) -> Any:
    """Qiskit's writer would drop the definition of any gate that has a library gate's name."""
    renamed = circuit.copy_empty_like()
    for instruction in circuit.data:
        operation = instruction.operation
        if isinstance(operation, ControlFlowOp):
            blocks = [_rename(block, clashing, defined) for block in operation.blocks]
            operation = operation.replace_blocks(blocks)
        elif operation.name in defined and not instruction.is_standard_gate():
            name, body = operation.name, operation.definition
            while name in clashing or (name != operation.name and name in defined):
                name += "_own"
            operation = Gate(name, operation.num_qubits, operation.params)
            operation.definition = None if body is None else _rename(body, clashing, defined)
        renamed.append(instruction.replace(operation=operation))
    return renamed


def _dump_2(circuit: Any) -> str:
    """Defines the gates that Qiskit assumes and the standard qelib1.inc lacks."""
    text = str(qasm2.dumps(circuit))
    assumed = {gate.name for gate in qasm2.LEGACY_CUSTOM_INSTRUCTIONS if gate.builtin}
    assumed -= {*_definitions(text), *re.findall(r"reg (\w+)\[", text)}
    needed, used = "", set(re.findall(r"\w+", text))
    for name, definition in reversed(_library().items()):
        if name in assumed and name in used:
            needed = f"{definition}\n{needed}"
            used.update(re.findall(r"\w+", definition))
    header = f'include "{_LIBRARY}";\n'
    return text.replace(header, header + needed, 1) + "\n"


def _definitions(program: str) -> dict[str, str]:
    found = _DEFINITION.finditer(_COMMENT.sub(" ", program))
    return {match[1] or match[2]: " ".join(match[0].split()) for match in found}


@cache
def _library() -> dict[str, str]:
    return _definitions(files.read_text(Path(qasm2.LEGACY_INCLUDE_PATH[0], _LIBRARY)))
