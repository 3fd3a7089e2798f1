"""A prepared circuit and the words for its runs, as native gates."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import lru_cache
from operator import itemgetter
from typing import NamedTuple, TypeAlias

from ...errors import InputError
from ...forms.gates.standard import X, Z
from ..named_gates import Spelling, join
from ..native import PriceList
from ..stages import tracked
from .angles import SIXTEENTH_TURN
from .approximating import Choice, Core, spell_exact, split
from .building import LINKS
from .circuit import Circuit, Fence, Link, Rotation, Step, from_z, undone
from .wires import Wires

_Run: TypeAlias = tuple[Rotation, ...]
_LINK_NAMES = {axis: name for name, axis in LINKS.items()}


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

    def count_gates(self) -> Counter[str]:
        """A body counts once."""
        counts = Counter(map(itemgetter(0), (step for step in self.steps if type(step) is Gate)))
        for kept in (step for step in self.steps if type(step) is Kept):
            for body in kept.bodies:
                counts += body.count_gates()
        return counts


class Speller:
    """`words` has a choice for each time that a core occurs. `link_axes` are the native links'."""

    def __init__(
        self, native: PriceList, link_axes: set[int], words: Mapping[Core, list[Choice]]
    ) -> None:
        self._cheapest = lru_cache(maxsize=4096)(native.spell)
        self._link_axes = link_axes
        self._words: dict[Core, Iterator[Choice]] = {core: iter(words[core]) for core in words}
        self._exact: dict[object, tuple[list[Gate], int]] = {}
        self._links: dict[Link, tuple[Gate, _Run, _Run]] = {}

    def spell(self, circuit: Circuit) -> Output:
        """The Cliffords that turn a link into a native one join the exact ends of the runs."""
        steps, sixteenths = list[Gate | Kept](), 0
        runs: defaultdict[int, list[Rotation]] = defaultdict(list)
        leads: dict[int, _Run] = {}

        def flush(qubit: int, trail: _Run = ()) -> None:
            nonlocal sixteenths
            if trail or qubit in runs or qubit in leads:
                key = qubit, leads.pop(qubit, ()), tuple(runs.pop(qubit, ())), trail
                gates, phase = self._exact.get(key) or self._run(*key)
                steps.extend(gates)
                sixteenths += phase

        for step in tracked("spelling", _runs_kept_whole(circuit)):
            if isinstance(step, Rotation):
                runs[step.qubit].append(step)
            elif isinstance(step, Link):
                gate, trail, lead = self._links.get(step) or self._link(step)
                flush(step.control)
                flush(step.target, trail)
                steps.append(gate)
                if lead:
                    leads[step.target] = lead
            else:
                # All of them, so that final measurements stay last.
                for qubit in sorted({*runs, *leads}):
                    flush(qubit)
                steps.append(Kept(step, list(map(self.spell, step.bodies))))
        for qubit in sorted({*runs, *leads}):
            flush(qubit)
        return Output(steps, circuit.phase + sixteenths * SIXTEENTH_TURN)

    def _run(self, qubit: int, lead: _Run, run: _Run, trail: _Run) -> tuple[list[Gate], int]:
        """Its gates, and their phase in units of π/8."""
        before, core, after = split(run)
        middle: list[Spelling] = [next(self._words[core]).spelling] if core else []
        letters = join([spell_exact([*lead, *before]), *middle, spell_exact([*after, *trail])])
        spelled = self._cheapest(letters.names)
        assert spelled is not None
        gates = {name: Gate(name, (qubit,)) for name in set(spelled.names)}
        result = list(map(gates.__getitem__, spelled.names)), spelled.turned(letters.sixteenths)[1]
        if not core:
            self._exact[qubit, lead, run, trail] = result
        return result

    def _link(self, link: Link) -> tuple[Gate, _Run, _Run]:
        """A native link, and the Cliffords before and after it that make it this one."""
        axis, turn = link.axis, []
        if not self._link_axes:
            raise InputError("the native gates on two qubits must include cx or cz. Add one.")
        if axis not in self._link_axes:
            turn = from_z(link.target, X)
            axis, turn = (Z, turn) if axis == X else (X, undone(turn))
        self._links[link] = Gate(_LINK_NAMES[axis], link.qubits), tuple(undone(turn)), tuple(turn)
        return self._links[link]


def _runs_kept_whole(circuit: Circuit) -> list[Step]:
    """With no fence on other qubits in the middle of a run, since all runs end at a fence."""
    runs: set[int] = set()
    for step in circuit.steps:
        if isinstance(step, Rotation):
            runs.add(step.qubit)
        else:
            runs.difference_update(step.qubits)
            if runs and isinstance(step, Fence):
                return Wires(circuit).write_into(Circuit()).steps
    return circuit.steps
