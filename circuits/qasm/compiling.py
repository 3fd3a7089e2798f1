"""Compiling the text of a program. What needs Qiskit is imported late."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from concurrent.futures import Executor
from dataclasses import dataclass, field
from pathlib import Path

from ... import files
from ...errors import InputError
from ...forms.gates.standard import LETTERS
from ...forms.language.native import NativeLike
from ...forms.language.prices import Weights
from ...progress import Progress, StageProgress
from ..stages import reporting_to
from .reading import library
from .reading.library_copies import read_in_folder
from .reading.program import Program
from .translating.comments import error_remark, with_comments


@dataclass(frozen=True)
class CompiledProgram:
    """A Clifford+T program. e^(i·lost_phase) times it is within `error_bound` of the input.

    Only OpenQASM 2 loses a phase. Comments in the text give it, the bound and the `notes`.
    `approximated` is the number of runs that were not exact. A body counts once in `t_count` and
    in `two_qubit_count`.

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
    two_qubit_count: int | None = field(default=None, compare=False, repr=False)


def compile(
    program: str,
    *,
    epsilon: float | str | None = None,
    epsilon_each: float | str | None = None,
    native: NativeLike | None = None,
    weights: Weights | None = None,
    shortest: bool = False,
    folder: files.PathLike = ".",
    executor: Executor | None = None,
    progress: Progress | None = None,
    on_stage: StageProgress | None = None,
) -> CompiledProgram:
    """The whole program in Clifford+T, in its own version of OpenQASM. This needs Qiskit.

    Args:
        program: OpenQASM 2 or 3 text.
        epsilon: The greatest error of the whole program, in the operator norm.
        epsilon_each: The greatest error of each run, in place of that.
        native: The gates that may be written, as a list or with commas. By default the Clifford+T
            gates of the standard library. One that the library lacks is defined.
        weights: Prices of native gates. Any other costs 1.
        shortest: Spell each run at the least total price, whatever its T-count.
        folder: Where the files that it includes are.
        executor: Where to search for the words of the runs. It does not change the result.
        progress: Called with the number of distinct runs that are done, and of all of them.
        on_stage: Called with what is being done, the work done in that stage, and all of it.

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
    from ..compiling.angles import HALF_TURN, nearest_float, offset_from
    from ..compiling.circuit import collector_paused
    from ..compiling.compiler import Compiler
    from ..compiling.searches import Searches
    from .translating.flattening import Flattener
    from .translating.writing import write_program

    if not isinstance(program, str):
        raise InputError("the program must be text. For a QuantumCircuit use compile_circuit.")
    with reporting_to(on_stage):
        read = read_in_folder(program, Path(folder))
        if native is None:
            declared = library.DECLARED[read.version]
            native = [name for name in (*LETTERS, "cx", "cz") if name in declared]
        compiler = Compiler(epsilon, epsilon_each, native, weights, shortest)
        with collector_paused():
            flat = Flattener(read)
        result = compiler.compile(flat.circuit, Searches(executor, progress))
        text = write_program(result.output, flat.labels, read.version)
    phase = nearest_float(-offset_from(2 * HALF_TURN, -result.output.phase))
    lost_phase, notes = phase if read.version == 2 else 0.0, tuple(_notes(read, flat.renamed))
    bounds = [error_remark(result.error_bound)] if result.error_bound else []
    return CompiledProgram(
        with_comments(text, [*bounds, *notes], lost_phase),
        read.version,
        result.t_count,
        result.error_bound,
        result.approximated,
        lost_phase,
        notes,
        result.two_qubit_count,
    )


def _notes(program: Program, renamed: Mapping[str, str]) -> Iterator[str]:
    for old, new in renamed.items():
        if program.registers[old]:
            yield (
                f"'{old}' is now '{new}', "
                f"since OpenQASM {program.version} forbids that name or has given it away"
            )
    if program.version == 3 and re.search(r"\b(?:U|u2|u3)\s*\(", program.source.text):
        yield (
            "U, u2 and u3 have the phases of the OpenQASM 3 specification. Qiskit gives them "
            "others, so for its circuit the bound holds only up to a global phase"
        )
