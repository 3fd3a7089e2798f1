"""Writing a run, or a block of gates on two qubits, anew from its matrix, where that gains."""

from __future__ import annotations

from functools import lru_cache

from ...extras import needs_extra
from ..stages import tracked
from .angles import SIXTEENTH_TURN, offset_from
from .building import Builder
from .circuit import Circuit, Link, Rotation, Step, count_inexact, count_links
from .high_level import gates_of
from .matrices import cartan_steps, euler_rotations, fitted, matrix_of
from .wires import Wires

with needs_extra("qiskit"):
    from qiskit.quantum_info import Clifford
    from qiskit.synthesis import synth_clifford_bm

_SAME_CLIFFORD = 1e-3


def shorten_runs(circuit: Circuit, tolerance: float) -> Circuit:
    """Finds the runs that are exact as a whole, or hold only one or two inexact rotations."""
    result, wires = circuit.emptied(), Wires(circuit)
    for run in tracked("shortening runs", wires.runs()):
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
    for qubits, places in tracked("shortening blocks", _blocks(circuit.steps)):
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


def shorten_cliffords(circuit: Circuit) -> Circuit:
    """Gives each stretch of Cliffords on two qubits the fewest links. That is exact."""
    result, replaced = circuit.emptied(), dict[int, list[Step]]()
    for qubits, places in _blocks(circuit.steps, only_cliffords=True):
        block = Circuit([circuit.steps[place] for place in places])
        if new := _fewest_links(tuple(block.on({qubits[0]: 0, qubits[1]: 1}).steps)):
            replaced |= {place: [] for place in places} | {places[-1]: new.on(qubits).steps}
            result.phase += new.phase
    if not replaced:
        return circuit
    for place, step in enumerate(circuit.steps):
        result.steps += replaced.get(place, (step,))
    return result


@lru_cache(maxsize=4096)
def _fewest_links(block: tuple[Step, ...]) -> Circuit | None:
    matrix, builder = matrix_of(block, (0, 1)), Builder((0, 1))
    builder.synthesized(gates_of(synth_clifford_bm(Clifford.from_matrix(matrix))), (0, 1))
    if count_links(builder.circuit.steps) >= count_links(block):
        return None
    # Two Cliffords of determinant ±1 that are this close are equal, but for a multiple of π/8.
    fit = fitted(builder.circuit.steps, matrix, (0, 1), len(block))
    assert fit.error < _SAME_CLIFFORD
    return Circuit(fit.steps, fit.phase - offset_from(SIXTEENTH_TURN, fit.phase))


def _blocks(
    steps: list[Step], only_cliffords: bool = False
) -> list[tuple[tuple[int, int], list[int]]]:
    """The longest stretches in which two qubits meet only each other, from link to another link."""
    blocks: list[tuple[tuple[int, int], list[int]]] = []
    # For each qubit, its block's places so far, and those of its rotations since the last link.
    current: dict[int, list[int]] = {}
    waiting: dict[int, list[int]] = {}
    for place, step in enumerate(tracked("finding blocks", steps)):
        if isinstance(step, Rotation):
            if only_cliffords and not step.is_clifford:
                current.pop(step.qubit, None)
            elif step.qubit in current:
                waiting[step.qubit].append(place)
        elif isinstance(step, Link):
            control, target, _ = step
            if (block := current.get(control)) is None or block is not current.get(target):
                current[control] = current[target] = [place]
            else:
                if len(block) == 1:
                    first = steps[block[0]]
                    assert isinstance(first, Link)
                    blocks.append((first.qubits, block))
                block += [*waiting[control], *waiting[target], place]
            waiting[control], waiting[target] = [], []
        else:
            for qubit in step.qubits:
                current.pop(qubit, None)
    return blocks
