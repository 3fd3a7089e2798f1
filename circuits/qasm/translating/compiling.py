"""Writing a compiled program, one statement a line."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import NamedTuple

from ....progress import Progress
from ...compiling.angles import HALF_TURN, SIXTEENTH_TURN, in_radians, offset_from
from ...compiling.compiler import Compiler, Gate, Output, Result
from ..reading import library
from ..reading.expressions import times_pi
from ..reading.program import Program
from .flattening import Flattener
from .renaming import write_decimal


class Written(NamedTuple):
    """The compiled circuit is e^(i·lost_phase) times the text."""

    text: str
    result: Result
    lost_phase: float
    notes: list[str]


def compile_program(program: Program, compiler: Compiler, progress: Progress | None) -> Written:
    flat, version = Flattener(program), program.version
    result = compiler.compile(flat.circuit, progress)
    undeclared = {gate.name for gate in result.output.gates()} - library.DECLARED[version]
    lines = [
        f"OPENQASM {version}.0;",
        f'include "{library.FILES[version]}";',
        *(library.DEFINITIONS[name].text(name) for name in sorted(undeclared)),
        *_lines(result.output, flat.labels, version),
    ]
    notes = [
        f"'{old}' is now '{new}', since OpenQASM {version} forbids that name or has given it away"
        for old, new in flat.renamed.items()
        if program.registers[old]
    ]
    lost = math.remainder(in_radians(result.output.phase % (2 * HALF_TURN)), math.tau)
    return Written(
        "".join(line + "\n" for line in lines), result, lost if version == 2 else 0.0, notes
    )


def _lines(output: Output, labels: list[str], version: int) -> Iterator[str]:
    for step in output.steps:
        if isinstance(step, Gate):
            yield f"{step.name} {', '.join([labels[qubit] for qubit in step.qubits])};"
            continue
        head, bodies = step.fence.statement, [_lines(one, labels, version) for one in step.bodies]
        if not bodies:
            yield head
        elif version == 2:
            yield from (f"{head} {line}" for line in bodies[0])
        else:
            for opening, body in zip([f"{head} {{", "} else {"], bodies, strict=False):
                yield opening
                yield from (f"  {line}" for line in body)
            yield "}"
    if version == 3 and (phase := offset_from(2 * HALF_TURN, output.phase)):
        sixteenths, rest = divmod(phase, SIXTEENTH_TURN)
        yield f"gphase({write_decimal(in_radians(phase)) if rest else times_pi(sixteenths, 8)});"
