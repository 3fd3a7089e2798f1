"""Writing a compiled program, one statement a line."""

from __future__ import annotations

from collections.abc import Iterator

from ...compiling.angles import HALF_TURN, SIXTEENTH_TURN, nearest_float, offset_from
from ...compiling.output import Gate, Output
from ...stages import tracked
from ..reading import library
from ..reading.expressions import times_pi
from .comments import BRANCH_PHASE
from .renaming import write_decimal


def write_program(output: Output, labels: list[str], version: int) -> str:
    undeclared = output.count_gates().keys() - library.DECLARED[version]
    lines = [
        f"OPENQASM {version}.0;",
        f'include "{library.FILES[version]}";',
        *(library.DEFINITIONS[name].text(name) for name in sorted(undeclared)),
        *_lines(output, labels, version),
    ]
    return "\n".join([*lines, ""])


def _lines(output: Output, labels: list[str], version: int) -> Iterator[str]:
    texts: dict[Gate, str] = {}
    for step in tracked("writing", output.steps):
        if isinstance(step, Gate):
            if step not in texts:
                texts[step] = f"{step.name} {', '.join([labels[qubit] for qubit in step.qubits])};"
            yield texts[step]
            continue
        head, bodies = step.fence.statement, [_lines(one, labels, version) for one in step.bodies]
        if not bodies:
            yield head
        elif version == 2:
            yield from (f"{head} {line}" for line in bodies[0])
            if step.bodies[0].phase % (2 * HALF_TURN):
                yield f"// {BRANCH_PHASE}"
        else:
            for opening, body in zip([f"{head} {{", "} else {"], bodies, strict=False):
                yield opening
                yield from (f"  {line}" for line in body)
            yield "}"
    if version == 3 and (phase := offset_from(2 * HALF_TURN, output.phase)):
        sixteenths, rest = divmod(phase, SIXTEENTH_TURN)
        text = write_decimal(nearest_float(phase)) if rest else times_pi(sixteenths, 8)
        yield f"gphase({text});"
