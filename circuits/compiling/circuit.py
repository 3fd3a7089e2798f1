"""A circuit while it is compiled: Pauli rotations, CX and CZ gates, and fences that stay."""

from __future__ import annotations

import gc
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any, NamedTuple, TypeAlias

from ...forms.gates.standard import X, Y, Z
from .angles import BELOW_EIGHTH, BELOW_QUARTER, EIGHTH_TURN, QUARTER_TURN, in_radians, offset_from


class Rotation(NamedTuple):
    """exp(−i·angle·P/2), for the Pauli matrix P of an axis."""

    qubit: int
    axis: int
    angle: int

    @property
    def is_clifford(self) -> bool:
        return not self.angle & BELOW_QUARTER

    @property
    def is_exact(self) -> bool:
        return not self.angle & BELOW_EIGHTH

    @property
    def inexactness(self) -> float:
        """At least its distance from the nearest exact rotation."""
        return abs(in_radians(offset_from(EIGHTH_TURN, self.angle))) / 2

    def inverse(self) -> Rotation:
        return Rotation(self.qubit, self.axis, -self.angle)


class Link(NamedTuple):
    """A controlled X or Z. It commutes with Z on its control, and with `axis` on its target."""

    control: int
    target: int
    axis: int

    @property
    def qubits(self) -> tuple[int, int]:
        return self.control, self.target


class Fence(NamedTuple):
    """What is written back as it came, and no gate crosses: a measurement, say, or a branch.

    Only its reader and writer know the `statement`. If it `repeats`, its bodies may run any number
    of times, and otherwise at most once.
    """

    qubits: tuple[int, ...]
    statement: Any
    bodies: tuple[Circuit, ...] = ()
    repeats: bool = False


Step: TypeAlias = Rotation | Link | Fence


@dataclass
class Circuit:
    """e^(i·phase) times the steps is within `error` of what was meant. Each body has its own."""

    steps: list[Step] = field(default_factory=list)
    phase: int = 0
    error: float = 0.0

    def emptied(self) -> Circuit:
        return Circuit([], self.phase, self.error)

    def snap(self, rotation: Rotation, tolerance: float) -> Rotation:
        """The exact rotation within `tolerance`, if there is one, at this circuit's cost."""
        if rotation.is_exact or rotation.inexactness > tolerance:
            return rotation
        self.error += rotation.inexactness
        return rotation._replace(angle=rotation.angle - offset_from(EIGHTH_TURN, rotation.angle))

    def on(self, qubits: Sequence[int] | Mapping[int, int]) -> Circuit:
        """With qubit k moved to `qubits[k]`. It must have no fences."""
        steps: list[Step] = [
            Rotation(qubits[first], second, third)
            if isinstance(step, Rotation)
            else Link(qubits[first], qubits[second], third)
            for step in self.steps
            if not isinstance(step, Fence)
            for first, second, third in [step]
        ]
        return Circuit(steps, self.phase, self.error)

    def everywhere(self, change: Callable[[Circuit], Circuit]) -> Circuit:
        """With a change made to each body, at any depth, and to the circuit itself."""
        steps = [
            step._replace(bodies=tuple(body.everywhere(change) for body in step.bodies))
            if type(step) is Fence and step.bodies
            else step
            for step in self.steps
        ]
        return change(Circuit(steps, self.phase, self.error))

    def parts(self, repeats: bool = False) -> Iterator[tuple[Circuit, bool]]:
        """The circuit and all its bodies, each with whether it may run any number of times."""
        yield self, repeats
        for step in self.steps:
            if type(step) is Fence:
                for body in step.bodies:
                    yield from body.parts(repeats or step.repeats)


def qubits_of(step: Step) -> tuple[int, ...]:
    return (step.qubit,) if isinstance(step, Rotation) else step.qubits


def count_inexact(steps: Iterable[Step]) -> int:
    return len([1 for step in steps if type(step) is Rotation and step.angle & BELOW_EIGHTH])


def count_costly(steps: Iterable[Step]) -> int:
    """The rotations that are no Cliffords."""
    return len([1 for step in steps if type(step) is Rotation and step.angle & BELOW_QUARTER])


def count_links(steps: Iterable[Step]) -> int:
    return list(map(type, steps)).count(Link)


def from_z(qubit: int, axis: int) -> list[Rotation]:
    """A Clifford that turns the z axis into this one."""
    turns = {X: [(Y, QUARTER_TURN)], Y: [(X, -QUARTER_TURN)], Z: []}
    return [Rotation(qubit, *turn) for turn in turns[axis]]


def undone(rotations: list[Rotation]) -> list[Rotation]:
    return [rotation.inverse() for rotation in reversed(rotations)]


@contextmanager
def collector_paused() -> Iterator[None]:
    """For a pass that makes many steps and no cycles.

    Python's collector would walk the whole circuit again and again, and take a third of the time.
    """
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()
