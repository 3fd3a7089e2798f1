"""Choosing a preparation, finding a word for each of its runs, and writing them in native gates."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any, NamedTuple

from ...errors import InputError
from ...forms.approximation.approximate import as_epsilon
from ...forms.gates.standard import X, Z
from ...forms.language.native import NativeLike, listed_names
from ...forms.language.prices import Weights
from ...progress import Progress
from ..named_gates import Spelling, join
from ..native import PriceList, price_list
from ..phases import ANGLE_TOLERANCE
from ..stages import tracked
from . import budget
from .angles import SIXTEENTH_TURN
from .approximating import Choice, Core, recognize, spell_exact, split
from .circuit import Circuit, Fence, Link, Rotation, count_inexact, from_z, undone
from .preparing import Prepared, preparations, with_fewer_links, without_small_rotations
from .wires import Wires

_LINK_NAMES = {X: "cx", Z: "cz"}
_LINK_AXES = {"cx": X, "cnot": X, "cz": Z}
_OTHER_LINKS = {"cy", "ecr", "iswap"}
# Covers the rounding of the floats in which distances are measured and added.
_UPWARDS = 1 + 1e-9
# The part of a run's share that may go on making a nearly exact rotation exact, and the most.
_SNAPPED_SHARE = 1e-2
_WIDEST_SNAP = 1e-6


class Gate(NamedTuple):
    name: str
    qubits: tuple[int, ...]


class Kept(NamedTuple):
    """A fence, with its bodies compiled."""

    fence: Fence
    bodies: list[Output]


@dataclass
class Output:
    steps: list[Gate | Kept] = field(default_factory=list)
    phase: int = 0

    def gates(self) -> Iterator[Gate]:
        for step in self.steps:
            if isinstance(step, Gate):
                yield step
            else:
                yield from (gate for body in step.bodies for gate in body.gates())


class Result(NamedTuple):
    output: Output
    t_count: int
    error_bound: float
    approximated: int


class Compiler:
    """The arguments are those of `compile_circuit`, and are checked at once."""

    def __init__(
        self,
        epsilon: Any,
        epsilon_each: Any,
        native: NativeLike | None,
        weights: Weights | None,
        shortest: bool = False,
    ) -> None:
        if epsilon is not None and epsilon_each is not None:
            raise InputError(
                "`epsilon=` bounds the whole circuit, `epsilon_each=` a run. Give one."
            )
        self.whole = None if epsilon is None else float(as_epsilon(epsilon))
        self.each = None if epsilon_each is None else float(as_epsilon(epsilon_each))
        names = None if native is None else listed_names(native)
        self.native = price_list(names, weights, shortest)
        given = {"cx", "cz"} if names is None else set(map(str.lower, names))
        self.link_axes = {axis for name, axis in _LINK_AXES.items() if name in given}
        if not self.link_axes and not given & _OTHER_LINKS:
            self.link_axes = {X}

    def compile(self, circuit: Circuit, progress: Progress | None = None) -> Result:
        tolerance = self._tolerance(circuit)
        options = self._feasible(list(preparations(circuit, tolerance)))
        if self.whole is not None:
            best = min(options, key=self._forecast)
            if dropped := budget.forecast(best.cores, self._left(best)).dropped:
                lighter = without_small_rotations(best.circuit, dropped, tolerance)
                options = self._feasible([lighter, best])
        options.sort(key=self._forecast)
        for prepared in map(with_fewer_links, options):
            if (choices := self._choose(prepared, progress)) is not None:
                break
        else:
            runs = len(options[0].cores)
            raise InputError(
                f"this circuit is not exactly Clifford+T: {runs:,} run{'s' * (runs > 1)} must be "
                "approximated. Give `epsilon=` to bound the error of the whole circuit, or "
                "`epsilon_each=` for that of each run."
            )
        distances = [choice.distance for some in choices.values() for choice in some]
        output = self._write(prepared.circuit, {core: iter(some) for core, some in choices.items()})
        t_count = sum(gate.name in ("t", "tdg") for gate in output.gates())
        bound = math.fsum([prepared.error, *distances]) * _UPWARDS
        return Result(output, t_count, bound, len(distances))

    def _tolerance(self, circuit: Circuit) -> float:
        """How near an exact rotation another must be, to be taken for it at once."""
        if self.whole is not None:
            steps = (step for part, _ in circuit.parts() for step in part.steps)
            inexact = count_inexact(step for step in steps if isinstance(step, Rotation))
            share = self.whole / max(1, inexact)
        elif (share := self.each or 0) == 0:
            return ANGLE_TOLERANCE / 2
        return min(_WIDEST_SNAP, _SNAPPED_SHARE * share)

    def _left(self, prepared: Prepared) -> float:
        """What is left of ε for approximating."""
        return math.inf if self.whole is None else self.whole / _UPWARDS**2 - prepared.error

    def _feasible(self, options: list[Prepared]) -> list[Prepared]:
        if not (bounded := [one for one in options if not one.errs_in_loop]):
            raise InputError(
                "a while loop holds gates that are not exactly Clifford+T, and no bound holds for "
                "an unknown number of rounds. Use a for loop, or compile the body alone."
            )
        if not (feasible := [one for one in bounded if self._left(one) > 0]):
            raise InputError(
                f"ε = {self.whole:.2g} is below the {min(one.error for one in bounded):.2g} that "
                "rounding in this circuit's angles and matrices may already cost. Use a larger ε."
            )
        return feasible

    def _forecast(self, prepared: Prepared) -> tuple[float, int]:
        if self.whole is not None:
            inexact = budget.forecast(prepared.cores, self._left(prepared)).t_count
        else:
            each = self.each or ANGLE_TOLERANCE
            costly = (core for core in prepared.cores if core[1:] or core[0].inexactness > each)
            inexact = sum(1 for _ in costly) * budget.typical_t_count(each)
        return round(prepared.exact_t_count + inexact), prepared.link_count

    def _choose(
        self, prepared: Prepared, progress: Progress | None
    ) -> dict[Core, list[Choice]] | None:
        """A word for each inexact run. None if that needs an ε, and there is none."""
        cores = Counter(prepared.cores)
        if cores and self.whole is not None:
            return budget.all_within(cores, self._left(prepared), progress)
        if self.each is not None:
            return budget.each_within(cores, self.each / _UPWARDS**2, progress)
        choices = {}
        for core, times in cores.items():
            if (choice := recognize(core, ANGLE_TOLERANCE)) is None:
                return None
            choices[core] = [choice] * times
        return choices

    def _write(self, circuit: Circuit, choices: dict[Core, Iterator[Choice]]) -> Output:
        """The Cliffords that turn a link into a native one join the exact ends of the runs."""
        output = Output(phase=circuit.phase)
        pending: dict[int, list[Spelling]] = {}

        def flush(qubit: int) -> None:
            letters = join(pending.pop(qubit, []))
            spelled = _cheapest(self.native, letters.names).turned(letters.sixteenths)
            output.steps += [Gate(name, (qubit,)) for name in spelled.names]
            output.phase += spelled.sixteenths * SIXTEENTH_TURN

        for item in tracked("spelling", Wires(circuit).in_order()):
            if isinstance(item, Fence):
                # All of them, so that final measurements stay last.
                for qubit in sorted(pending):
                    flush(qubit)
                output.steps.append(Kept(item, [self._write(one, choices) for one in item.bodies]))
            elif isinstance(item, Link):
                axis, turn = self._native_link(item)
                pending.setdefault(item.target, []).append(spell_exact(undone(turn)))
                for qubit in item.qubits:
                    flush(qubit)
                output.steps.append(Gate(_LINK_NAMES[axis], item.qubits))
                pending[item.target] = [spell_exact(turn)]
            else:
                before, core, after = split(item.rotations)
                middle = [next(choices[core]).spelling] if core else []
                letters = [spell_exact(before), *middle, spell_exact(after)]
                pending.setdefault(item.rotations[0].qubit, []).extend(letters)
        for qubit in sorted(pending):
            flush(qubit)
        return output

    def _native_link(self, link: Link) -> tuple[int, list[Rotation]]:
        """A native link's axis, and the Clifford that turns it into this link's."""
        if link.axis in self.link_axes:
            return link.axis, []
        if not self.link_axes:
            raise InputError("the native gates on two qubits must include cx or cz. Add one.")
        turn = from_z(link.target, X)
        return (Z, turn) if link.axis == X else (X, undone(turn))


@lru_cache(maxsize=4096)
def _cheapest(native: PriceList, letters: tuple[str, ...]) -> Spelling:
    spelled = native.spell(letters)
    assert spelled is not None
    return spelled
