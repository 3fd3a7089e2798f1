"""Checking a program against its translation, which is read afresh from its text.

Measurements, resets, barriers and conditions must be the same. Each gate call must have the same
matrix, up to phase, as the statements written for it. Two definitions are compared statement by
statement, so a gate on any number of qubits is cheap. What cannot be compared raises an error.
"""

from __future__ import annotations

import math
import random
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import islice

from .... import limits
from ....errors import quoted
from ...stages import tracked
from ..reading import library
from ..reading.calls import NoMatrixError, angle_of, delay_of, rows
from ..reading.expressions import Values
from ..reading.program import Effect, Gate, Program, Step
from ..reading.registers import Member
from ..reading.unitaries import factors, phase_between
from .events import Event, events

_SAMPLE_SCALES = (1, -1, 20)
_ROUNDING = 1e-11

_Applied = tuple[Effect, tuple[int, ...]]


class DifferenceError(Exception):
    """The translation of `step` is wrong, or cannot be shown to be right."""

    def __init__(self, step: Step | None, reason: str) -> None:
        self.step, self.reason = step, reason


class _UncomparedError(DifferenceError):
    """One of the two has no matrix."""


class Comparison:
    """`sizes` says how many statements were written for each step, and `names` what was renamed.

    The old program is e^(i·phase) times the new. `branch_phase` tells whether a phase under a
    condition was lost as well.
    """

    def __init__(
        self, old: Program, new: Program, sizes: Mapping[Step, int], names: Mapping[str, str]
    ) -> None:
        self.old, self.new, self.sizes, self.names = old, new, sizes, names
        self.branch_phase = False
        self._known: dict[object, float] = {}
        self._compared: set[Gate] = set()
        _count_definitions(old)
        phases = list(self._sequence(old.steps, new.steps, old.constants, new.constants))
        self.phase = math.remainder(math.fsum(phases), math.tau)
        self._definitions()

    def _definitions(self) -> None:
        """Each definition at sample values too, since a user may go on to call it with others."""
        written = {gate.name: gate for gate in self.new.defined}
        draw = random.Random(0).uniform
        for gate in self.old.defined:
            twin, failures = written.get(self.names.get(gate.name, gate.name)), []
            if gate.body is None or twin is None:
                continue
            for scale in _SAMPLE_SCALES:
                angles = tuple(scale * draw(0.1, 0.9) for _ in range(gate.angle_count))
                try:
                    self._bodies(gate, twin, angles)
                except _UncomparedError as failure:
                    failures.append(failure)
            # A sample may lie outside the domain of a root or a logarithm, but not all may.
            if len(failures) == len(_SAMPLE_SCALES) and gate not in self._compared:
                raise failures[0]

    def _sequence(
        self, old: Sequence[Step], new: Sequence[Step], before: Values, after: Values
    ) -> Iterator[float]:
        following = events(self.new, new)
        for event in tracked("comparing", list(events(self.old, old))):
            group = list(islice(following, self.sizes[event.step]))
            try:
                phase = self._statement(event, group, before, after)
            except NoMatrixError as error:
                raise _UncomparedError(
                    event.step, f"it could not be compared, as {error}"
                ) from None
            if event.condition is None:
                yield phase
            elif abs(math.remainder(phase, math.tau)) > _ROUNDING:
                self.branch_phase = True
        if next(following, None):
            raise DifferenceError(None, "the translation has statements to spare")

    def _statement(self, event: Event, group: list[Event], before: Values, after: Values) -> float:
        step, condition = event.step, event.condition
        if condition:
            condition = condition._replace(register=self._renamed((condition.register, 0))[0])
        if any(other.condition != condition for other in group):
            raise DifferenceError(step, "the translation has another condition")
        key = (step.effect, *(other.step.effect for other in group))
        if before is not self.old.constants:
            return self._rows(step, [other.step for other in group], before, after)
        if key not in self._known:
            self._known[key] = self._rows(step, [other.step for other in group], before, after)
        return self._known[key]

    def _rows(self, step: Step, group: list[Step], before: Values, after: Values) -> float:
        """A broadcast may have been written out, so compare one application at a time."""
        ours = [tuple(map(self._renamed, row)) for row in rows(step.effect)]
        theirs = [(other, row) for other in group for row in rows(other.effect)]
        if step.statement.kind != "call" or delay_of(step) is not None:
            everywhere = step.statement.kind == "barrier" and ours == [()]
            same = all(_what(other) == _what(step) for other in group)
            if not same or not (everywhere or ours == [row for _, row in theirs]):
                raise DifferenceError(step, "the translation does something else")
            return 0.0
        total, each = 0.0, len(theirs) // max(len(ours), 1)
        if each * len(ours) != len(theirs):
            raise DifferenceError(step, "the translation acts on other qubits")
        for place, row in enumerate(ours):
            wires = {member: wire for wire, member in enumerate(row)}
            part = theirs[place * each : (place + 1) * each]
            if any(m not in wires for _, members in part for m in members) or any(
                other.statement.kind != "call" for other, _ in part
            ):
                raise DifferenceError(step, "the translation acts on other qubits")
            applied = [(other.effect, tuple(map(wires.__getitem__, on))) for other, on in part]
            total += self._gate(step, len(row), applied, before, after)
        return total

    def _gate(
        self, step: Step, width: int, applied: list[_Applied], before: Values, after: Values
    ) -> float:
        call, gate, wires = step.effect.call, step.effect.gate, tuple(range(width))
        assert call
        if gate and not call.modifiers and [on for _, on in applied] == [wires]:
            other, twin = applied[0][0].call, applied[0][0].gate
            assert other
            angles = tuple(angle_of(argument, before) for argument in call.arguments)
            same = angles == tuple(angle_of(argument, after) for argument in other.arguments)
            if same and twin and not other.modifiers:
                if gate.body is not None and twin.body is not None:
                    return self._bodies(gate, twin, angles)
                if gate.is_standard and twin.is_standard and gate.name == twin.name:
                    ours, theirs = (
                        library.twice_the_phase(gate.name, angles, program.version)
                        for program in (self.old, self.new)
                    )
                    return (ours - theirs) / 2
        product = [
            factor
            for effect, on in applied
            if effect.call
            for factor in factors(self.new, effect.call, effect.gate, on, after)
        ]
        phase = phase_between(factors(self.old, call, gate, wires, before), product, width)
        if phase is None:
            raise DifferenceError(step, f"the translation of {quoted(call.name)} is another gate")
        return phase

    def _bodies(self, gate: Gate, twin: Gate, angles: tuple[float, ...]) -> float:
        key = (gate, twin, angles)
        if key not in self._known:
            assert gate.header and twin.header and gate.body is not None and twin.body is not None
            if tuple(self.names.get(q, q) for q in gate.header.qubits) != twin.header.qubits:
                raise DifferenceError(None, f"the qubits of {quoted(gate.name)} have changed")
            limits.EXPANDED_GATES.check(len(self._known) - len(self.sizes))
            before, after = self.old.bind(gate, angles), self.new.bind(twin, angles)
            self._known[key] = math.fsum(self._sequence(gate.body, twin.body, before, after))
            self._compared.add(gate)
        return self._known[key]

    def _renamed(self, member: Member) -> Member:
        return self.names.get(member[0], member[0]), member[1]


def _count_definitions(program: Program) -> None:
    """Refuses too many distinct calls of its own gates, or too deep ones, before comparing."""
    seen: set[tuple[Gate, tuple[object, ...]]] = set()
    bodies = [step.effect.call for gate in program.defined for step in gate.body or ()]
    used = (name for call in bodies if call for one in call.arguments for name in one.names)
    # A plain dict, since `bind` would make the refusal slower.
    constants = {name: program.constants.get(name) for name in used}

    def visit(steps: Iterable[Step], values: Values, depth: int) -> None:
        for call, gate in ((step.effect.call, step.effect.gate) for step in steps):
            if call and gate and gate.header and gate.body and not call.modifiers:
                angles = tuple([argument.value(values) for argument in call.arguments])
                if (gate, angles) not in seen:
                    seen.add((gate, angles))
                    limits.NESTING.check(depth)
                    limits.EXPANDED_GATES.check(len(seen) - len(program.steps))
                    given = dict(zip(gate.header.parameters, angles, strict=False))
                    visit(gate.body, {**constants, **given}, depth + 1)

    visit(program.steps, program.constants, 0)
    for gate in program.defined:
        samples = [1 / math.sqrt(2 + k) for k in range(gate.angle_count)]
        visit(gate.body or (), program.bind(gate, samples), 0)


def _what(step: Step) -> object:
    delay = delay_of(step)
    return step.statement.kind if delay is None else delay
