"""Writing a run, or a block of gates on two qubits, anew from its matrix, where that gains."""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache

from .circuit import Circuit, Link, Rotation, Step, count_inexact
from .matrices import cartan_steps, euler_rotations, fitted, matrix_of
from .wires import Wires


def shorten_runs(circuit: Circuit, tolerance: float) -> Circuit:
    """Finds the runs that are exact as a whole, or hold only one or two inexact rotations."""
    result, wires = circuit.emptied(), Wires(circuit)
    for run in wires.runs():
        if count_inexact(run.rotations) > 1:
            qubit = run.rotations[0].qubit
            if new := _shorter(tuple(one._replace(qubit=0) for one in run.rotations), tolerance):
                run.rotations = [
                    s._replace(qubit=qubit) for s in new.steps if isinstance(s, Rotation)
                ]
                result.phase += new.phase
                result.error += new.error
    return wires.write_into(result)


@lru_cache(maxsize=1024)
def _shorter(run: tuple[Rotation, ...], tolerance: float) -> Circuit | None:
    matrix = matrix_of(run, [0])
    rotations = euler_rotations(matrix, 0, tolerance)
    # Three inexact rotations are any unitary, and nothing more has been learned of it.
    gains = count_inexact(rotations) < min(3, count_inexact(run))
    return fitted(rotations, matrix, [0], len(run)) if gains else None


def shorten_blocks(circuit: Circuit, tolerance: float, margin: int) -> Circuit:
    """Rewrites the blocks that lose more than `margin` inexact runs between their links.

    The runs around a block may turn inexact. Often they are so already, and often not.
    """
    result = circuit.emptied()
    steps: list[list[Step]] = [[step] for step in circuit.steps]
    for qubits, places in _blocks(circuit.steps):
        block = [circuit.steps[place] for place in places]
        allowed = sum(not run.is_exact for run in Wires(Circuit(block)).runs()) - margin - 1
        if allowed < 1:
            continue
        matrix = matrix_of(block, qubits)
        new_steps, inexact = cartan_steps(matrix, *qubits, tolerance)
        if inexact <= allowed:
            new = fitted(new_steps, matrix, qubits, len(block))
            for place in places:
                steps[place] = new.steps if place == places[-1] else []
            result.phase += new.phase
            result.error += new.error
    result.steps = [step for some in steps for step in some]
    return result


def _blocks(steps: list[Step]) -> Iterator[tuple[tuple[int, int], list[int]]]:
    """The longest stretches in which two qubits meet only each other, from link to link."""
    blocks: list[tuple[tuple[int, int], list[int]]] = []
    current: dict[int, list[int]] = {}
    since_link: dict[int, list[int]] = {}
    for place, step in enumerate(steps):
        if isinstance(step, Rotation):
            since_link.setdefault(step.qubit, []).append(place)
            continue
        waiting = [one for qubit in step.qubits for one in since_link.pop(qubit, ())]
        ended = [current.pop(qubit, None) for qubit in step.qubits]
        if isinstance(step, Link):
            if (block := ended[0]) is not None and block is ended[1]:
                block += [*waiting, place]
            else:
                blocks.append((step.qubits, block := [place]))
            current |= dict.fromkeys(step.qubits, block)
    yield from blocks
