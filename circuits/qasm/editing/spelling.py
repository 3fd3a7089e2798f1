"""Which of a program's gate calls are Clifford+T on one qubit, and their letters and phase."""

from __future__ import annotations

from collections.abc import Sequence

from ....forms.gates.standard import ANGLE_COUNTS
from ....forms.words import word
from ...named_gates import PI_OVER_8, Spelling, eighth_turns, join, read_gate
from ...phases import multiple_of
from ..reading import library
from ..reading.expressions import Number
from ..reading.program import Effect, Gate, Program


class Spellings:
    """Spells each distinct call once. `tolerance` is that of `multiple_of`."""

    def __init__(self, program: Program, tolerance: float | None) -> None:
        self.program, self.tolerance = program, tolerance
        self._known: dict[tuple[Gate, tuple[Number | None, ...]], Spelling | None] = {}

    def of(self, effect: Effect) -> Spelling | None:
        """The call's gate, without its modifiers."""
        gate = effect.gate
        if gate is None or effect.call is None or gate.qubit_count != 1:
            return None
        key = gate, effect.angles
        if key not in self._known:
            spell = self._standard if gate.is_standard else self._exported
            self._known[key] = spell(gate, effect.angles)
        return self._known[key]

    def _standard(self, gate: Gate, angles: Sequence[Number | None]) -> Spelling | None:
        """The standard gate of this one's name."""
        name = library.SYNONYMS.get(gate.name, gate.name.removesuffix(library.OWN))
        if ANGLE_COUNTS.get(name) != len(angles) or None in angles:
            return None
        turns = eighth_turns([angle or 0.0 for angle in angles], self.tolerance)
        if turns is None:
            return None
        phase = library.twice_the_phase(gate.name, turns, self.program.version)
        return read_gate(name, turns).turned(phase)

    def _exported(self, gate: Gate, angles: Sequence[Number | None]) -> Spelling | None:
        """Qiskit exports gates such as `sxdg` and `r` with a definition. Such a gate is spelled by
        its body, if that does what its name says, up to phase.
        """
        named = self._standard(gate, angles)
        if named is None or gate.header is None or gate.body is None:
            return None
        if gate.angle_count != len(angles):
            return None
        values = self.program.bind(gate, [float(angle or 0) for angle in angles])
        parts = []
        for step in gate.body:
            call, inner = step.effect.call, step.effect.gate
            if not call or not inner or not inner.is_standard or call.modifiers:
                return None
            found = [argument.certain_value(values) for argument in call.arguments]
            if step.effect.is_fence or len(call.operands) != inner.qubit_count:
                return None
            part = _phase(found[0]) if inner.name == "gphase" else self._standard(inner, found)
            if part is None:
                return None
            parts.append(part)
        body = join(parts)
        ours, theirs = (word(one.names, order="circuit") for one in (body, named))
        return body if ours.equals(theirs, up_to_phase=True) else None


def _phase(angle: Number | None) -> Spelling | None:
    sixteenths = None if angle is None else multiple_of(PI_OVER_8, angle)
    return None if sixteenths is None else Spelling((), sixteenths)
