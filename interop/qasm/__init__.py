"""Rewriting the single-qubit runs of an OpenQASM 2 or 3 program in place, and compiling one.

The text is cut into `statements`, whose names are resolved into a `program`. `editing` replaces
the statements of its runs and copies every other character. A change of version comes first, in
`converting`, and is checked by `comparing`. To be compiled, a program is written out by
`flattening`.
"""

from __future__ import annotations

import math
import re
from dataclasses import dataclass, field
from numbers import Real
from pathlib import Path
from typing import NamedTuple

from ... import files
from ...circuits.named_gates import PI_OVER_8
from ...circuits.native import PriceList
from ...circuits.phases import ANGLE_TOLERANCE
from ...circuits.qasm.editing.counting import Census
from ...circuits.qasm.editing.runs import edit
from ...circuits.qasm.editing.spelling import Spellings
from ...circuits.qasm.reading import library
from ...circuits.qasm.reading.program import Program
from ...circuits.qasm.reading.resolving import read_program
from ...circuits.rewriting import Kept, Rewriter, choose_style, dearer_note
from ...errors import InputError, quoted
from ...forms.catalogue import FormLike
from ...forms.gates.standard import LETTERS
from ...forms.language.native import NativeLike
from ...forms.language.prices import Weights
from ...progress import Progress

__all__ = ["CompiledProgram", "Optimized", "Tally", "compile", "optimize"]

_NO_PHASE = 1e-11


class Tally(NamedTuple):
    """A program's T gates and gates.

    A rotation by an odd multiple of π/4 counts as a T. A loop's or a branch's body counts once,
    and a call of the program's own gate counts as one gate and no T.

    >>> optimize('include "stdgates.inc"; qubit[3] q; t q;', "ma").before
    Tally(t_count=3, gate_count=3)
    """

    t_count: int
    gate_count: int


@dataclass(frozen=True)
class Optimized:
    """A rewritten program. The input is e^(i·lost_phase) times the output.

    Only OpenQASM 2 loses a phase. `notes` say what was not counted or not rewritten.

    >>> optimize('include "stdgates.inc"; qubit q; rz(0.1) q;', "ma").notes
    ('not in the T-count, and not rewritten: 1 rotation at other angles (rz)',)
    """

    qasm: str
    version: int
    before: Tally
    after: Tally
    lost_phase: float
    notes: tuple[str, ...] = field(default=(), compare=False, repr=False)


def optimize(
    program: str,
    form: FormLike | None = None,
    *,
    native: NativeLike | None = None,
    weights: Weights | None = None,
    only_if_cheaper: bool = False,
    version: int | None = None,
    folder: files.PathLike = ".",
    angle_tolerance: float = ANGLE_TOLERANCE,
) -> Optimized:
    """The program with each single-qubit Clifford+T run rewritten, and all else as it was.

    Args:
        program: OpenQASM 2 or 3 text.
        form: A qubit form, or its name or regex; the catalogue's first by default.
        native: Write each run as its cheapest word in these gates, in place of the form's word.
            No run of native gates gets dearer.
        weights: Prices of native gates. Any other costs 1.
        only_if_cheaper: Replace a run only if it loses T gates or, at equal T-count, gates. A run
            of native gates is judged by its cost in any case.
        version: The OpenQASM version to write; the program's own by default.
        folder: Where the files that it includes are.
        angle_tolerance: How far from a multiple of π/4 an angle may lie and be taken as one.

    Returns:
        The new text, the counts before and after, and notes on what they leave out.

    Raises:
        InputError: The program is not valid, the other version cannot express it, or the native
            gates miss an operator.
        NotInFormError: The form has no word for some run.

    >>> optimize('include "stdgates.inc"; qubit q; t q; x q; t q; // flip', "ma").qasm
    'include "stdgates.inc"; qubit q; x q; gphase(pi/4); // flip'
    >>> optimize('include "stdgates.inc"; qubit q; h q; s q; h q;', native="h,s,sx,t").qasm
    'include "stdgates.inc"; qubit q; sx q;'
    """
    if not isinstance(program, str):
        raise InputError("the program must be text. For a QuantumCircuit use NormalFormPass.")
    if version and version not in library.FILES:
        raise InputError(f"there is no OpenQASM {version}. Use 2 or 3.")
    if not isinstance(angle_tolerance, Real) or not 0 <= angle_tolerance < PI_OVER_8:
        raise InputError(
            f"the angle tolerance must be from 0 to below pi/8, not {quoted(angle_tolerance)}."
        )
    rewriter = Rewriter(choose_style(form, native, weights), only_if_cheaper)
    read = _read(program, Path(folder))
    spellings = Spellings(read, angle_tolerance)
    before = census = Census(read, spellings)
    phase, notes = 0.0, list[str]()
    if version and version != read.version:
        from ...circuits.qasm.translating.converting import convert

        read, phase, notes = convert(read, version)
        spellings = Spellings(read, angle_tolerance)
        census = Census(read, spellings)
    edited = edit(read, spellings, rewriter)
    notes += census.notes()
    if isinstance(rewriter.style, PriceList):
        notes += _unwritten_notes(rewriter.style, read)
    if dearer := edited.kept[Kept.DEARER]:
        notes.append(dearer_note(dearer))
    if lacking := edited.kept[Kept.GATES_LACKING]:
        word = "normal form" if native is None else "cheapest word"
        notes.append(
            f"not rewritten: {lacking:,} run{'s' * (lacking > 1)} whose {word} needs a gate "
            f"that the program redefines, or does not include from {library.FILES[read.version]}"
        )
    phase = math.remainder(phase + edited.lost_sixteenths % 16 * PI_OVER_8, math.tau)
    return Optimized(
        edited.text,
        read.version,
        Tally(before.t_count, before.gate_count),
        Tally(census.t_count + edited.t_change, census.gate_count + edited.gate_change),
        phase if abs(phase) > _NO_PHASE else 0.0,
        tuple(notes),
    )


@dataclass(frozen=True)
class CompiledProgram:
    """A Clifford+T program. e^(i·lost_phase) times it is within `error_bound` of the input.

    Only OpenQASM 2 loses a phase. `approximated` is the number of runs that were not exact. A body
    counts once in `t_count`.

    >>> result = compile('include "stdgates.inc"; qubit[3] q; ccx q[0], q[1], q[2];')
    >>> result.t_count, result.error_bound, result.approximated
    (7, 0.0, 0)
    """

    qasm: str = field(repr=False)
    version: int
    t_count: int
    error_bound: float
    approximated: int
    lost_phase: float
    notes: tuple[str, ...] = field(default=(), compare=False, repr=False)


def compile(
    program: str,
    *,
    epsilon: float | str | None = None,
    epsilon_each: float | str | None = None,
    native: NativeLike | None = None,
    weights: Weights | None = None,
    folder: files.PathLike = ".",
    progress: Progress | None = None,
) -> CompiledProgram:
    """The whole program in Clifford+T, in its own version of OpenQASM. This needs Qiskit.

    Args:
        program: OpenQASM 2 or 3 text.
        epsilon: The greatest error of the whole program, in the operator norm.
        epsilon_each: The greatest error of each run, in place of that.
        native: The gates that may be written, as a list or with commas. By default the Clifford+T
            gates of the standard library. One that the library lacks is defined.
        weights: Prices of native gates. Any other costs 1.
        folder: Where the files that it includes are.
        progress: Called with the number of distinct runs that are done, and of all of them.

    Returns:
        The new text, its T-count, and a bound on its error.

    Raises:
        InputError: The program is not valid, needs an ε and has none, or holds something whose
            error cannot be bounded, such as an unbound angle.
        MissingExtraError: Qiskit is not installed.

    >>> result = compile('include "stdgates.inc"; qubit q; rz(0.1) q;', epsilon=1e-3)
    >>> result.t_count, result.error_bound <= 1e-3
    (22, True)
    """
    from ...circuits.compiling.compiler import Compiler
    from ...circuits.qasm.translating.compiling import compile_program

    if not isinstance(program, str):
        raise InputError("the program must be text. For a QuantumCircuit use compile_circuit.")
    read = _read(program, Path(folder))
    if native is None:
        native = [name for name in (*LETTERS, "cx", "cz") if name in library.DECLARED[read.version]]
    compiler = Compiler(epsilon, epsilon_each, native, weights)
    text, result, lost_phase, notes = compile_program(read, compiler, progress)
    notes = [*notes, *_convention_notes(program, read.version)]
    counts = result.t_count, result.error_bound, result.approximated
    return CompiledProgram(text, read.version, *counts, lost_phase, tuple(notes))


def _convention_notes(program: str, version: int) -> list[str]:
    note = (
        "U, u2 and u3 have the phases of the OpenQASM 3 specification. Qiskit gives them others, "
        "so for its circuit the bound holds only up to a global phase"
    )
    return [note] if version == 3 and re.search(r"\b(?:U|u2|u3)\s*\(", program) else []


def _unwritten_notes(native: PriceList, program: Program) -> list[str]:
    missing = ", ".join(sorted(native.names.difference(*program.writable.values())))
    reason = f"native, but not among the program's gates from {library.FILES[program.version]}"
    return [f"never written: {missing} ({reason})"] if missing else []


def _read(text: str, folder: Path) -> Program:
    return read_program(text, folder, doubts=_doubtful_names)


def _doubtful_names(copy: Path, version: int) -> set[str]:
    from ...circuits.qasm.reading.library_copies import (
        doubtful_names,  # needs numpy, which few programs do
    )

    return doubtful_names(copy, version)


optimise = optimize
