"""A circuit as the runs on each qubit: the rotations between one link or fence and the next."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field

from ...forms.gates.standard import Z
from ..stages import tracked
from .angles import BELOW_EIGHTH
from .circuit import Circuit, Link, Rotation, Step, count_inexact


@dataclass(slots=True)
class Run:
    """It stands after the step at `place`. The link that ends it commutes with the axis `exit`."""

    place: int
    rotations: list[Rotation] = field(default_factory=list)
    exit: int | None = None

    @property
    def is_exact(self) -> bool:
        return not count_inexact(self.rotations)


class Wires:
    """The runs may be changed in place. Each qubit's include the empty ones."""

    def __init__(self, circuit: Circuit) -> None:
        self._steps = circuit.steps
        self.by_qubit: dict[int, list[Run]] = defaultdict(lambda: [Run(-1)])
        for place, step in enumerate(tracked("finding runs", circuit.steps)):
            if isinstance(step, Rotation):
                run = self.by_qubit[step.qubit][-1]
                run.place = run.place if run.rotations else place
                run.rotations.append(step)
                continue
            for qubit in step.qubits:
                if isinstance(step, Link):
                    self.by_qubit[qubit][-1].exit = Z if qubit == step.control else step.axis
                self.by_qubit[qubit].append(Run(place))

    def runs(self) -> list[Run]:
        return [run for wire in self.by_qubit.values() for run in wire if run.rotations]

    def write_into(self, circuit: Circuit) -> Circuit:
        placed: list[tuple[int, Sequence[Step]]] = [
            (place, [step]) for place, step in enumerate(self._steps) if type(step) is not Rotation
        ]
        placed += [(run.place, run.rotations) for run in self.runs()]
        for _, steps in sorted(placed, key=lambda pair: pair[0]):
            circuit.steps += steps
        return circuit


def inexact_runs(steps: list[Step]) -> list[list[Rotation]]:
    """Much quicker than `Wires`, for a pass that changes nothing."""
    if not count_inexact(steps):
        return []
    runs: dict[int, list[Rotation]] = {}
    inexact: dict[int, list[Rotation]] = {}
    for step in tracked("finding runs", steps):
        if isinstance(step, Rotation):
            (run := runs.setdefault(step.qubit, [])).append(step)
            if step.angle & BELOW_EIGHTH:
                inexact[id(run)] = run
        else:
            for qubit in step.qubits:
                runs.pop(qubit, None)
    return sorted(inexact.values(), key=lambda run: run[0].qubit)
