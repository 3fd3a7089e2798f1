"""Writing a run, or a block of gates on two qubits, anew from its matrix, where that gains."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache, lru_cache, partial

from ...extras import needs_extra
from ...forms.gates.standard import Z
from ..stages import tracked
from .angles import HALF_TURN, SIXTEENTH_TURN, in_radians, offset_from
from .building import Builder
from .circuit import Circuit, Link, Rotation, Step, count_inexact, count_links
from .matrices import cartan_steps, euler_rotations, fitted, matrix_of
from .wires import Wires, inexact_runs

with needs_extra("qiskit"):
    from qiskit import QuantumCircuit
    from qiskit.quantum_info import Clifford
    from qiskit.synthesis import synth_clifford_bm

_SAME_CLIFFORD = 1e-3


def shorten_runs(circuit: Circuit, tolerance: float) -> Circuit:
    """Finds the runs that are exact as a whole, or hold only one or two inexact rotations."""
    if all(count_inexact(run) == 1 for run in inexact_runs(circuit.steps)):
        return circuit
    result, wires = circuit.emptied(), Wires(circuit)
    is_changed = False
    for run in tracked("shortening runs", wires.runs()):
        if count_inexact(run.rotations) > 1:
            qubit = run.rotations[0].qubit
            if new := _shorter(tuple(one._replace(qubit=0) for one in run.rotations), tolerance):
                run.rotations = [
                    s._replace(qubit=qubit) for s in new.steps if isinstance(s, Rotation)
                ]
                result.phase += new.phase
                result.error += new.error
                is_changed = True
    return wires.write_into(result) if is_changed else circuit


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

    def rewrite(block: list[Step], places: list[int]) -> Circuit | None:
        allowed = len(inexact_runs(block)) - margin - 1
        new, inexact = _cartan(tuple(block), tolerance) if allowed > 0 else (None, 0)
        return new if inexact <= allowed else None

    return _rewrite_blocks(circuit, rewrite)


def save_links(circuit: Circuit, tolerance: float) -> Circuit:
    """Rewrites the inexact blocks that lose links, if no more runs in or by them are inexact."""
    beside = cache(partial(_runs_beside_links, circuit.steps))

    def rewrite(block: list[Step], places: list[int]) -> Circuit | None:
        if not count_inexact(block):
            return None
        first = circuit.steps[places[0]]
        assert isinstance(first, Link)
        # Any inexact rotation stands for a run that is inexact already.
        start, end = (
            [Rotation(k, Z, 1) for k, qubit in enumerate(first.qubits) if (place, qubit) in inexact]
            for place, inexact in [(places[0], beside(1)), (places[-1], beside(-1))]
        )
        new, _ = _cartan(tuple(block), tolerance)
        runs, new_runs = (len(inexact_runs([*start, *one, *end])) for one in (block, new.steps))
        return new if count_links(new.steps) < count_links(block) and new_runs <= runs else None

    return _rewrite_blocks(circuit, rewrite)


def shorten_cliffords(circuit: Circuit) -> Circuit:
    """Gives each stretch of Cliffords on two qubits the fewest links. That is exact."""
    return _rewrite_blocks(circuit, lambda block, _: _fewest_links(tuple(block)), True)


def _rewrite_blocks(
    circuit: Circuit,
    rewrite: Callable[[list[Step], list[int]], Circuit | None],
    only_cliffords: bool = False,
) -> Circuit:
    """`rewrite` is given each block, moved to the qubits 0 and 1, and its places."""
    result, replaced = circuit.emptied(), dict[int, list[Step]]()
    for qubits, places in tracked("shortening blocks", _blocks(circuit.steps, only_cliffords)):
        block = Circuit([circuit.steps[place] for place in places]).on({qubits[0]: 0, qubits[1]: 1})
        if new := rewrite(block.steps, places):
            replaced |= {place: [] for place in places} | {places[-1]: new.on(qubits).steps}
            result.phase += new.phase
            result.error += new.error
    if not replaced:
        return circuit
    for place, step in enumerate(circuit.steps):
        result.steps += replaced.get(place, (step,))
    return result


def _runs_beside_links(steps: list[Step], direction: int) -> set[tuple[int, int]]:
    """The place and the qubit of each step that ends an inexact run, in this direction."""
    found, inexact = set[tuple[int, int]](), set[int]()
    for place in range(len(steps))[::direction]:
        if not isinstance(step := steps[place], Rotation):
            found.update([(place, qubit) for qubit in step.qubits if qubit in inexact])
            inexact.difference_update(step.qubits)
        elif not step.is_exact:
            inexact.add(step.qubit)
    return found


@lru_cache(maxsize=4096)
def _cartan(block: tuple[Step, ...], tolerance: float) -> tuple[Circuit, int]:
    matrix = matrix_of(block, (0, 1))
    steps, inexact = cartan_steps(matrix, 0, 1, tolerance)
    return fitted(steps, matrix, (0, 1), len(block)), inexact


@lru_cache(maxsize=4096)
def _fewest_links(block: tuple[Step, ...]) -> Circuit | None:
    gates = QuantumCircuit(2)
    for step in block:
        if isinstance(step, Rotation):
            getattr(gates, "r" + "xyz"[step.axis])(
                in_radians(step.angle % (2 * HALF_TURN)), step.qubit
            )
        elif isinstance(step, Link):
            (gates.cz if step.axis == Z else gates.cx)(*step.qubits)
    fewest, builder = synth_clifford_bm(Clifford(gates)), Builder((0, 1))
    if fewest.num_nonlocal_gates() >= count_links(block):
        return None
    builder.synthesized(fewest, (0, 1))
    # Two Cliffords of determinant ±1 that are this close are equal, but for a multiple of π/8.
    fit = fitted(builder.circuit.steps, matrix_of(block, (0, 1)), (0, 1), len(block))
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
