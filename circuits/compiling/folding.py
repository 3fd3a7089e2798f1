"""Merging rotations that are about one Pauli product, whatever Cliffords lie between them.

This is the method of Zhang and Chen (arXiv:1903.12456), for any angle. No Clifford moves, so the
circuit keeps its shape.
"""

from __future__ import annotations

from collections import defaultdict
from typing import TypeAlias

from ...forms.gates.standard import X, Y, Z
from ..stages import tracked
from .angles import BELOW_QUARTER, QUARTER_TURN
from .circuit import Circuit, Fence, Link, Rotation, Step

# A rotation looks back over at least so many others, which keeps the time linear.
_FURTHEST = 5000

_Pauli: TypeAlias = tuple[int, int, int, int]
"""i^power · X^xs · Z^zs as (xs, zs, power, clashes), with a bit of xs and zs for each qubit.

`clashes` has a bit for each recent rotation that it anticommutes with. That is linear in the Pauli
product, so no two of them are ever compared.
"""


def _times(first: _Pauli, second: _Pauli, power: int = 0) -> _Pauli:
    xs, zs, own_power, clashes = first
    other_xs, other_zs, other_power, other_clashes = second
    power += own_power + other_power + 2 * (zs & other_xs).bit_count()
    return xs ^ other_xs, zs ^ other_zs, power & 3, clashes ^ other_clashes


class _Frame(dict[int, dict[int, _Pauli]]):
    """C†·X·C and C†·Z·C for each qubit, where C is the product of the Cliffords so far."""

    def __missing__(self, qubit: int) -> dict[int, _Pauli]:
        bit = 1 << len(self)
        return self.setdefault(qubit, {X: (bit, 0, 0, 0), Z: (0, bit, 0, 0)})

    def pauli(self, qubit: int, axis: int) -> _Pauli:
        paulis = self[qubit]
        return _times(paulis[X], paulis[Z], 1) if axis == Y else paulis[axis]

    def turn(self, qubit: int, axis: int, quarters: int) -> None:
        """Each quarter turn about P multiplies what anticommutes with it by i·P."""
        paulis, factor = self[qubit], self.pauli(qubit, axis) if quarters % 2 else (0, 0, 0, 0)
        for other in (X, Z):
            if other != axis:
                paulis[other] = _times(factor, paulis[other], quarters)

    def link(self, link: Link) -> None:
        control, target, axis = self[link.control], self[link.target], link.axis
        control[X] = _times(control[X], target[axis])
        target[X + Z - axis] = _times(target[X + Z - axis], control[Z])

    def mark(self, qubit: int, axis: int, bit: int) -> None:
        """A rotation anticommutes with the other axes of its own qubit, and with nothing else."""
        paulis = self[qubit]
        for other in (X, Z):
            if other != axis:
                xs, zs, power, clashes = paulis[other]
                paulis[other] = xs, zs, power, clashes | bit

    def forget(self, rotations: int) -> None:
        for paulis in self.values():
            for axis, (xs, zs, power, clashes) in paulis.items():
                paulis[axis] = xs, zs, power, clashes >> rotations


class _Folder:
    """With all Cliffords moved to the end, the circuit so far is rotations about Pauli products.

    They are numbered, and a fence counts as rotations about all axes of its qubits. Bit k of a mask
    stands for the number `first` + k. `gone` has those that merged into a later one.
    """

    def __init__(self, result: Circuit, tolerance: float) -> None:
        self.result, self.tolerance, self.frame = result, tolerance, _Frame()
        self.steps: list[Step | None] = []
        self.first = self.count = self.gone = 0
        # For each Pauli product, its last rotation's number, place in `steps`, and power.
        self.latest: dict[tuple[int, int], tuple[int, int, int]] = {}

    def rotate(self, rotation: Rotation) -> None:
        qubit, axis, angle = rotation
        if angle & BELOW_QUARTER:
            xs, zs, power, clashes = self.frame.pauli(qubit, axis)
            number, place, earlier_power = self.latest.get((xs, zs), (-1, 0, 0))
            bit = number - self.first
            if bit >= 0 and not clashes >> bit & ~(self.gone >> bit):
                if (total := self._merge(rotation, place, power == earlier_power)) is None:
                    return
                rotation, angle = total, total.angle
                self.gone |= 1 << bit
                del self.latest[xs, zs]
            if angle & BELOW_QUARTER:
                self.latest[xs, zs] = self.count, len(self.steps), power
                self.note(qubit, axis)
        if not angle & BELOW_QUARTER:
            self.frame.turn(qubit, axis, angle // QUARTER_TURN & 3)
        self.steps.append(rotation if angle else None)

    def note(self, qubit: int, axis: int) -> None:
        if self.count - self.first == 2 * _FURTHEST:
            self.frame.forget(_FURTHEST)
            self.first, self.gone = self.first + _FURTHEST, self.gone >> _FURTHEST
        self.frame.mark(qubit, axis, 1 << self.count - self.first)
        self.count += 1

    def _merge(self, rotation: Rotation, place: int, is_same_sign: bool) -> Rotation | None:
        """What is left to stand here. An inexact sum stays where an inexact rotation stood."""
        earlier, sign = self.steps[place], 1 if is_same_sign else -1
        assert isinstance(earlier, Rotation)
        total = Rotation(rotation.qubit, rotation.axis, rotation.angle + sign * earlier.angle)
        total = self.result.snap(total, self.tolerance)
        stays = not (total.is_clifford or earlier.is_exact)
        self.steps[place] = earlier._replace(angle=sign * total.angle) if stays else None
        return None if stays else total


def fold(circuit: Circuit, tolerance: float) -> Circuit:
    """A sum within `tolerance` of an exact rotation becomes that."""
    folder = _Folder(result := circuit.emptied(), tolerance)
    for step in tracked("merging rotations", circuit.steps):
        if type(step) is Rotation:
            folder.rotate(step)
            continue
        if type(step) is Link:
            folder.frame.link(step)
        elif type(step) is Fence:
            for qubit in step.qubits:
                folder.note(qubit, X)
                folder.note(qubit, Z)
        folder.steps.append(step)
    result.steps = list(filter(None, folder.steps))
    return result


def cancel_links(circuit: Circuit) -> Circuit:
    """Without the pairs of equal links that have nothing between them."""
    kept: list[Step | None] = list(circuit.steps)
    # The places of the steps that are kept on each qubit so far.
    wires: defaultdict[int, list[int]] = defaultdict(list)
    for place, step in enumerate(tracked("cancelling gates", circuit.steps)):
        if isinstance(step, Rotation):
            wires[step.qubit].append(place)
        elif isinstance(step, Link):
            control, target = wires[step.control], wires[step.target]
            if control and target and control[-1] == target[-1] and kept[control[-1]] == step:
                kept[place] = kept[control.pop()] = kept[target.pop()] = None
            else:
                control.append(place)
                target.append(place)
        else:
            for qubit in step.qubits:
                wires[qubit].append(place)
    return Circuit(list(filter(None, kept)), circuit.phase, circuit.error)
