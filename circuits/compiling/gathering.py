"""Sliding rotations along their qubits, through the links that they commute with, into few runs.

Any unitary costs about as many T gates as one rotation does, so a rotation that joins an inexact
run is free. Each can reach an interval of runs. Going back to an inexact run where there is one,
and otherwise as far on as possible, is the greedy way to pierce intervals with the fewest points.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from .angles import QUARTER_TURN
from .circuit import Circuit, Rotation, count_inexact
from .wires import Run, Wires

_FORWARD, _BACK = 1, -1
# A rotation slides through so many links, which keeps the time linear.
_FURTHEST = 200


def gather(circuit: Circuit) -> Circuit:
    if not count_inexact(circuit.steps):
        return circuit
    wires = Wires(circuit)
    for wire in wires.by_qubit.values():
        for index in _near_inexact_runs(wire):
            while _slide(wire, index, _BACK):
                pass
            _empty_forwards(wire, index)
    return wires.write_into(circuit.emptied())


def _near_inexact_runs(wire: list[Run]) -> Iterator[int]:
    """The runs from which a rotation might reach an inexact one, as those move on."""
    ahead = [index for index, run in enumerate(wire) if run.rotations and not run.is_exact][::-1]
    reach = -1
    for index, run in enumerate(wire):
        while ahead and ahead[-1] - _FURTHEST <= index:
            reach = max(reach, ahead.pop())
        if index <= reach and run.rotations:
            reach = reach if run.is_exact else max(reach, index + _FURTHEST)
            yield index


def _empty_forwards(wire: list[Run], index: int) -> None:
    """A run that stays inexact gains nothing by giving a rotation away."""
    inexact = count_inexact(wire[index].rotations)
    while inexact <= 1 and _slide(wire, index, _FORWARD):
        pass


def _slide(wire: list[Run], index: int, direction: int) -> bool:
    """Move a run's outermost rotation that is no Clifford, if there is somewhere better for it."""
    source = wire[index].rotations
    places = range(len(source))[::-direction]
    place = next((place for place in places if not source[place].is_clifford), None)
    if place is None:
        return False
    outside = source[place + 1 :] if direction == _FORWARD else source[:place][::-1]
    moving, arrival = _past(source[place], outside, direction), None
    for _ in range(_FURTHEST):
        link = index if direction == _FORWARD else index - 1
        if moving is None or link < 0 or wire[link].exit != moving.axis:
            break
        index += direction
        run = wire[index]
        if not run.is_exact:
            arrival = run, moving
            break
        if direction == _FORWARD and not moving.is_exact:
            arrival = run, moving
        moving = _past(moving, run.rotations[::direction], direction)
    if arrival is None:
        return False
    del source[place]
    run, rotation = arrival
    run.rotations.insert(0 if direction == _FORWARD else len(run.rotations), rotation)
    return True


def _past(rotation: Rotation, others: Iterable[Rotation], direction: int) -> Rotation | None:
    """What a rotation becomes on the far side of others. None unless it is still one rotation."""
    qubit, axis, angle = rotation
    for other in others:
        if other.axis != axis:
            if not other.is_clifford:
                return None
            # A quarter turn about z takes x to y, and y to −x.
            for _ in range(direction * other.angle // QUARTER_TURN % 4):
                follows = axis == (other.axis + 1) % 3
                axis, angle = 3 - axis - other.axis, angle if follows else -angle
    return Rotation(qubit, axis, angle)
