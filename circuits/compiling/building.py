"""Named and controlled gates as rotations and links, with their exact phases."""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import lru_cache
from itertools import islice
from typing import Any

import numpy as np

from ... import limits
from ...automata.explore import Budget
from ...errors import InputError
from ...forms.gates.standard import GATES, PHASE_GATES, X, Y, Z
from ..named_gates import PI_OVER_4
from ..phases import multiple_of
from . import high_level
from .angles import EIGHTH_TURN, HALF_TURN, read_angle
from .circuit import Circuit, Link, Rotation, Step, from_z, undone
from .matrices import Matrix, cartan_steps, euler_rotations, fitted

LINKS = {"cx": X, "cz": Z}
# A controlled phase halves its angle for each qubit, and takes more steps than this each time.
_STEPS_PER_CONTROL = 16
_MOST_HALVINGS = 250


class Builder:
    """Appends to `circuit`. It may borrow any of `qubits`, in whatever state, and restores it."""

    def __init__(self, qubits: Sequence[int], size: Budget | None = None) -> None:
        self.circuit, self.qubits = Circuit(), qubits
        self.size = size or Budget(limits.COMPILED_STEPS)

    def add(self, *steps: Step) -> None:
        self.size.spend(len(steps))
        self.circuit.steps += steps

    def extend(self, other: Circuit) -> None:
        self.add(*other.steps)
        self.circuit.phase += other.phase
        self.circuit.error += other.error

    def angle(self, radians: float) -> int:
        """The angle of a float, whose rounding is charged."""
        if not math.isfinite(radians):
            raise InputError(f"a gate has the angle {radians}. Give it a finite one.")
        angle, rounding = read_angle(radians)
        self.circuit.error += rounding
        return angle

    def meant(self, angles: Sequence[float]) -> list[float]:
        """A gate's angles, with each that is a rounded multiple of π/4 moved to it, at a charge."""
        moved = list(angles)
        for place, angle in enumerate(angles):
            turns = multiple_of(PI_OVER_4, angle, beside=angles)
            if turns is not None and read_angle(angle)[1]:
                moved[place] = turns * PI_OVER_4
                self.circuit.error += abs(angle - moved[place]) + 2 * math.ulp(angle)
        return moved

    def rotate(self, qubit: int, axis: int, angle: int) -> None:
        if angle:
            self.add(Rotation(qubit, axis, angle))

    def named(self, name: str, angles: Sequence[int], qubit: int) -> None:
        """A one-qubit gate of Qiskit's."""
        self.extend(_named(name, qubit, *angles))

    def synthesized(self, circuit: Any, qubits: Sequence[int]) -> None:
        """A Qiskit circuit of `cx`, `cz` and standard gates on one qubit."""
        self.circuit.phase += self.angle(float(circuit.global_phase))
        numbers = dict(zip(circuit.qubits, qubits, strict=True))
        for step in circuit.data:
            first, *second = map(numbers.__getitem__, step.qubits)
            if second:
                self.add(Link(first, second[0], LINKS[step.name]))
            else:
                self.named(step.name, list(map(self.angle, step.params)), first)

    def unitary(self, matrix: Matrix, qubits: Sequence[int]) -> None:
        """On one or two qubits, of which the first is the lowest bit."""
        one, *other = qubits
        steps = cartan_steps(matrix, one, *other)[0] if other else euler_rotations(matrix, one)
        self.extend(fitted(steps, matrix, qubits, 0))

    def controlled_named(self, name: str, controls: Sequence[int], target: int) -> None:
        """H, or a gate of `PHASE_GATES`."""
        axis, eighth_turns = PHASE_GATES["z" if name == "h" else name]
        turn = [Rotation(target, Y, EIGHTH_TURN)] if name == "h" else from_z(target, axis)
        with self._turned(turn):
            self.controlled_phase([*controls, target], eighth_turns * EIGHTH_TURN)

    def controlled_unitary(self, matrix: Matrix, controls: Sequence[int], target: int) -> None:
        """As a phase, and a rotation about the axis that the matrix keeps."""
        (a, b), (c, d) = (matrix / cmath.sqrt(np.linalg.det(matrix))).tolist()
        x, y, z = -(b + c).imag / 2, (c - b).real / 2, (d - a).imag / 2
        tilt, bearing = math.atan2(math.hypot(x, y), z), math.atan2(y, x)
        turn = [
            Rotation(target, Y, read_angle(tilt)[0]),
            Rotation(target, Z, read_angle(bearing)[0]),
        ]
        angle = read_angle(2 * math.atan2(math.hypot(x, y, z), (a + d).real / 2))[0]
        fit = fitted([*undone(turn), Rotation(target, Z, angle), *turn], matrix, [target], 0)
        self.circuit.error += fit.error
        with self._turned(turn):
            self._controlled_rz(controls, target, angle)
        self.controlled_phase(controls, fit.phase)

    def pauli_phase(
        self, paulis: Mapping[int, int], projectors: Mapping[int, tuple[int, int]], angle: int
    ) -> None:
        """exp(i·angle·P), for a product of Pauli matrices and of projectors on an eigenvalue."""
        turn = [one for qubit, axis in paulis.items() for one in from_z(qubit, axis)]
        for qubit, (axis, eigenvalue) in projectors.items():
            turn += [Rotation(qubit, X, HALF_TURN)] * (eigenvalue == 1) + from_z(qubit, axis)
        with self._turned(turn):
            if paulis:
                *others, last = paulis
                parity = [Link(qubit, last, X) for qubit in others]
                self.add(*parity)
                self._controlled_rz(list(projectors), last, -2 * angle)
                self.add(*reversed(parity))
            else:
                self.controlled_phase(list(projectors), angle)

    def controlled_phase(self, qubits: Sequence[int], angle: int) -> None:
        """e^(i·angle) where all these qubits are 1."""
        rest = list(qubits)
        while rest and angle % (2 * HALF_TURN):
            *rest, target = rest
            is_sign = angle % (2 * HALF_TURN) == HALF_TURN
            if is_sign and len(rest) == 1:
                self.add(Link(rest[0], target, Z))
                return
            if is_sign and len(rest) > 2 and self.spare([*rest, target], 1):
                with self._turned(undone(from_z(target, X))):
                    self.controlled_x(rest, target)
                return
            if len(rest) == len(qubits) - 1:
                rounds = min(len(rest), _MOST_HALVINGS)
                limits.COMPILED_STEPS.check(_STEPS_PER_CONTROL * rounds * len(rest))
            self._controlled_rz(rest, target, angle)
            angle //= 2
        self.circuit.phase += angle

    def controlled_x(self, controls: Sequence[int], target: int) -> None:
        """Exact wherever there is a qubit to borrow, as in Barenco et al.
        (arXiv:quant-ph/9503016), §7. From three controls on, no circuit without one is.
        """
        spare = self.spare([*controls, target], max(0, len(controls) - 2))
        if len(controls) == 1:
            self.add(Link(controls[0], target, X))
        elif not spare:
            self.controlled_named("x", controls, target)
        elif len(spare) == len(controls) - 2:
            self._ladder(controls, spare, target)
        else:
            synthesis = high_level.controlled_x(len(controls), len(spare))
            self.synthesized(synthesis, [*controls, target, *spare])

    def _ladder(self, controls: Sequence[int], spare: Sequence[int], target: int) -> None:
        """The inner Toffolis are each undone, so they may have relative phases and four T gates:
        Maslov (arXiv:1508.03273).
        """
        rungs = [(controls[0], controls[1], spare[0])]
        rungs += zip(spare[:-1], controls[2:-1], spare[1:], strict=True)
        for _ in range(2):
            self.controlled_x([controls[-1], spare[-1]], target)
            for inner, outer, flipped in [*rungs[:0:-1], *rungs]:
                first, second = Link(outer, flipped, X), Link(inner, flipped, X)
                t = Rotation(flipped, Y, EIGHTH_TURN)
                self.add(t, first, t, second, t.inverse(), first, t.inverse())

    def _controlled_rz(self, controls: Sequence[int], target: int, angle: int) -> None:
        """Each half of the controls flips the target twice, and can borrow the other half."""
        half = (len(controls) + 1) // 2
        flips = [part for part in (controls[:half], controls[half:]) if part] * 2
        if not flips:
            self.rotate(target, Z, angle)
        for place, part in enumerate(flips):
            self.rotate(target, Z, (-1) ** place * (angle // len(flips)))
            self.controlled_x(part, target)

    def spare(self, busy: Iterable[int], most: int) -> list[int]:
        taken = set(busy)
        return list(islice((qubit for qubit in self.qubits if qubit not in taken), most))

    @contextmanager
    def _turned(self, turn: list[Rotation]) -> Iterator[None]:
        """What is appended inside acts about the axis that `turn` makes of its own."""
        self.add(*undone(turn))
        yield
        self.add(*turn)


@lru_cache(maxsize=4096)
def _named(name: str, qubit: int, *angles: int) -> Circuit:
    turns = GATES[name].rotations_at(angles, EIGHTH_TURN)
    phase = GATES[name].twice_the_phase(angles, EIGHTH_TURN) // 2
    return Circuit([Rotation(qubit, axis, angle) for axis, angle in turns if angle], phase)
