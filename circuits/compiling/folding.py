"""Merging rotations that are about one Pauli product, whatever Cliffords lie between them.

This is the method of Zhang and Chen (arXiv:1903.12456), for any angle. No Clifford moves, so the
circuit keeps its shape.
"""

from __future__ import annotations

from collections import defaultdict
from typing import NamedTuple

from ...forms.gates.standard import AXES, X, Z
from ..stages import tracked
from .angles import QUARTER_TURN
from .circuit import Circuit, Fence, Link, Rotation, Step, qubits_of

# A rotation looks back over so many others, which keeps the time linear.
_FURTHEST = 5000


class _Pauli(NamedTuple):
    """i^power · X^xs · Z^zs, with a bit for each qubit."""

    xs: int
    zs: int
    power: int = 0

    def times(self, other: _Pauli, power: int = 0) -> _Pauli:
        power += self.power + other.power + 2 * (self.zs & other.xs).bit_count()
        return _Pauli(self.xs ^ other.xs, self.zs ^ other.zs, power % 4)

    def commutes(self, other: _Pauli) -> bool:
        return not ((self.xs & other.zs) ^ (self.zs & other.xs)).bit_count() % 2


class _Frame(dict[int, list[_Pauli]]):
    """C†·P·C for each qubit's three Paulis P, where C is the product of the Cliffords so far."""

    def __missing__(self, qubit: int) -> list[_Pauli]:
        bit = 1 << len(self)
        return self.setdefault(qubit, [_Pauli(bit, 0), _Pauli(bit, bit, 1), _Pauli(0, bit)])

    def turn(self, clifford: Rotation) -> None:
        paulis, axis = self[clifford.qubit], clifford.axis
        for _ in range(clifford.angle // QUARTER_TURN % 4):
            for other in (axis + 1) % 3, (axis + 2) % 3:
                paulis[other] = paulis[axis].times(paulis[other], 1)

    def link(self, link: Link) -> None:
        control, target = self[link.control], self[link.target]
        for axis in AXES:
            if axis != Z:
                control[axis] = control[axis].times(target[link.axis])
            if axis != link.axis:
                target[axis] = target[axis].times(control[Z])


def fold(circuit: Circuit, tolerance: float) -> Circuit:
    """A sum within `tolerance` of an exact rotation becomes that."""
    result, frame = circuit.emptied(), _Frame()
    # With all Cliffords moved to the end, the circuit so far is the rotations about `axes`. A fence
    # counts as rotations about all axes of its qubits. For each Pauli product, `latest` has its
    # last index in `axes` and in `steps`.
    axes: dict[int, _Pauli] = {}
    latest: dict[tuple[int, int], tuple[int, int]] = {}
    steps: list[Step | None] = []
    count = 0

    def merged(rotation: Rotation, pauli: _Pauli) -> Rotation | None:
        """What is left to stand here. An inexact sum stays where an inexact rotation stood."""
        if (found := latest.get(pauli[:2])) is None or count - found[0] > _FURTHEST:
            return rotation
        index, place = found
        between = (axes.get(later) for later in range(count - 1, index, -1))
        if not all(other is None or pauli.commutes(other) for other in between):
            return rotation
        earlier, sign = steps[place], 1 if axes[index].power == pauli.power else -1
        assert isinstance(earlier, Rotation)
        total = rotation._replace(angle=rotation.angle + sign * earlier.angle)
        total = result.snap(total, tolerance)
        if not (total.is_clifford or earlier.is_exact):
            steps[place] = earlier._replace(angle=sign * total.angle)
            return None
        steps[place] = None
        del axes[index], latest[pauli[:2]]
        return total

    for step in tracked("merging rotations", circuit.steps):
        if isinstance(step, Link):
            frame.link(step)
        elif isinstance(step, Fence):
            for pauli in (frame[qubit][axis] for qubit in step.qubits for axis in (X, Z)):
                axes[count], count = pauli, count + 1
        else:
            pauli = frame[step.qubit][step.axis]
            if (left := step if step.is_clifford else merged(step, pauli)) is None:
                continue
            if (step := left).is_clifford:
                frame.turn(step)
            else:
                latest[pauli[:2]] = count, len(steps)
                axes[count], count = pauli, count + 1
        steps.append(step)
    result.steps = [s for s in steps if s and not (isinstance(s, Rotation) and s.angle == 0)]
    return result


def cancel_links(circuit: Circuit) -> Circuit:
    """Without the pairs of equal links that have nothing between them."""
    kept: dict[int, Step] = {}
    places: defaultdict[int, list[int]] = defaultdict(list)
    for place, step in enumerate(tracked("cancelling gates", circuit.steps)):
        wires = [places[qubit] for qubit in qubits_of(step)]
        meets = isinstance(step, Link) and all(wires) and wires[0][-1] == wires[1][-1]
        if meets and isinstance(last := kept[wires[0][-1]], Link) and last == step:
            del kept[wires[0].pop()], wires[1][-1]
        else:
            kept[place] = step
            for wire in wires:
                wire.append(place)
    return Circuit(list(kept.values()), circuit.phase, circuit.error)
