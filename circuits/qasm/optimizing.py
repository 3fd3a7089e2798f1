"""Rewriting the runs of a program, after a change of version if one is asked for."""

from __future__ import annotations

import math
from dataclasses import dataclass, field
from numbers import Real
from pathlib import Path
from typing import NamedTuple

from ... import files
from ...errors import InputError, quoted
from ...forms.catalogue import FormLike
from ...forms.language.native import NativeLike
from ...forms.language.prices import Weights
from ...progress import StageProgress
from ..named_gates import PI_OVER_8
from ..native import PriceList
from ..rewriting import Kept, Rewriter, choose_style, dearer_note
from ..stages import reporting_to
from .editing.counting import Census
from .editing.runs import edit
from .editing.spelling import Spellings
from .reading import library
from .reading.library_copies import read_in_folder
from .reading.program import Program
from .translating.comments import with_comments
from .translating.converting import convert

# What measuring the phase of a translated statement may be off by.
_PHASE_ROUNDING = 2e-15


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

    Only OpenQASM 2 loses a phase, which a comment in the text gives. `notes` say what was not
    counted or not rewritten.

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
    shortest: bool = False,
    only_if_cheaper: bool = False,
    version: int | None = None,
    folder: files.PathLike = ".",
    angle_tolerance: float | None = None,
    on_stage: StageProgress | None = None,
) -> Optimized:
    """The program with each single-qubit Clifford+T run rewritten, and all else as it was.

    Args:
        program: OpenQASM 2 or 3 text.
        form: A qubit form, or its name or regex; the catalogue's first by default.
        native: Write each run as its cheapest word in these gates, in place of the form's word.
            No run of native gates gets dearer.
        weights: Prices of native gates. Any other costs 1.
        shortest: Spell each run at the least total price, whatever its T-count.
        only_if_cheaper: Replace a run only if it loses T gates or, at equal T-count, gates. A run
            of native gates is judged by its cost in any case.
        version: The OpenQASM version to write; the program's own by default.
        folder: Where the files that it includes are.
        angle_tolerance: How far from a multiple of π/4 an angle may lie and be taken as one. By
            default it must be one to all the digits that it has, and to 10⁻¹².
        on_stage: Called with what is being done, the work done in that stage, and all of it.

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
    if angle_tolerance is not None and not (
        isinstance(angle_tolerance, Real) and 0 <= angle_tolerance < PI_OVER_8
    ):
        raise InputError(
            f"the angle tolerance must be from 0 to below pi/8, not {quoted(angle_tolerance)}."
        )
    rewriter = Rewriter(choose_style(form, native, weights, shortest), only_if_cheaper)
    with reporting_to(on_stage):
        read = read_in_folder(program, Path(folder))
        spellings = Spellings(read, angle_tolerance)
        before = census = Census(read, spellings)
        phase, notes = 0.0, list[str]()
        if version and version != read.version:
            read, phase, notes = convert(read, version)
            spellings = Spellings(read, angle_tolerance)
            census = Census(read, spellings)
        edited = edit(read, spellings, rewriter)
    phase = math.remainder(phase + edited.lost_sixteenths % 16 * PI_OVER_8, math.tau)
    phase = phase if abs(phase) > _PHASE_ROUNDING * len(read.steps) else 0.0
    text = with_comments(edited.text, notes, phase)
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
    given = Tally(before.t_count, before.gate_count)
    after = Tally(census.t_count + edited.t_change, census.gate_count + edited.gate_change)
    return Optimized(text, read.version, given, after, phase, tuple(notes))


def _unwritten_notes(native: PriceList, program: Program) -> list[str]:
    missing = ", ".join(sorted(native.names.difference(*program.writable.values())))
    reason = f"native, but not among the program's gates from {library.FILES[program.version]}"
    return [f"never written: {missing} ({reason})"] if missing else []
