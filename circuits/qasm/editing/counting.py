"""A program's T-count and gate count, and an account of all that they and the editor leave out."""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence

from ....forms.gates.standard import ANGLE_COUNTS
from ...named_gates import PI_OVER_4, eighth_turns
from ...phases import COARSEST_DIGIT
from ...stages import tracked
from ..reading import library
from ..reading.program import Effect, Gate, Program, Step, walk
from .runs import lone_qubit
from .spelling import Spellings

# An angle this near a multiple of π/4 was probably meant as one, and printed to few digits.
_NEAR = 1e-5
# Nearer to zero than `_NEAR`, a Fourier transform has angles that are meant as they are.
_NEAR_ZERO = 1e-9
_NAMES_SHOWN = 5

# Each phrase takes a number of things, and a plural ending.
_TOFFOLIS = "{} Toffoli gate{}"
_CONTROLLED = "{} other gate{} on several qubits"
_ROTATIONS = "{} rotation{} at other angles"
_VARIABLE = "{} rotation{} at angles that are not known"
_MODIFIED = "{} gate{} with modifiers"
_UNKNOWN = "{} gate{} with no definition to read"
_DOUBTFUL = "{} gate{} that a copy of the library may define otherwise"
_CALLS = "{} call{} of the program's own gates"
_SUBROUTINES = "{} call{} of subroutines"
_HIDDEN = "{} T gate{} inside calls"
_IN_BODIES = "{} gate{} in loops, branches or blocks (each counted once)"
_INCLUDED = "{} gate{} in included files"
_ANNOTATED = "{} annotated gate{}"
_INDIRECT = "{} gate{} on a whole register, a slice or an alias"
_PHYSICAL = "{} gate{} on physical qubits, in a program that declares qubits too"
_UNPLACED = "{} gate{} on qubits that are not known (each counted once)"


class Census:
    """A rotation by an odd multiple of π/4 counts as a T, and a body counts once."""

    def __init__(self, program: Program, spellings: Spellings) -> None:
        self.t_count = self.gate_count = 0
        self._program, self._spellings = program, spellings
        self._uncounted: defaultdict[str, Counter[str]] = defaultdict(Counter)
        self._unwritten: Counter[str] = Counter()
        self._missed: dict[float, float] = {}
        self._rounded = 0.0
        self._t_inside: dict[Gate | str, int] = {}
        self._count(program.steps, "")

    def notes(self) -> list[str]:
        notes = []
        if self._uncounted:
            parts = [
                _phrase(kind, names.total()) + _listed(names)
                for kind, names in self._uncounted.items()
            ]
            notes.append(f"not in the T-count, and not rewritten: {'; '.join(parts)}")
        if self._unwritten:
            parts = [_phrase(kind, count) for kind, count in self._unwritten.items()]
            notes.append(f"counted, but not rewritten: {'; '.join(parts)}")
        if self._missed:
            enough = 10.0 ** math.ceil(math.log10(max(self._missed.values())) + 1e-9)
            notes.append(
                f"some angles just miss a multiple of pi/4{_listed(map(repr, self._missed))}; "
                f"`angle_tolerance={enough:g}` would take them in"
            )
        if self._rounded > COARSEST_DIGIT:
            notes.append(
                f"angles up to {self._rounded:.2g} from a multiple of pi/4 were taken as one"
            )
        return notes

    def _count(self, steps: Sequence[Step], place: str) -> None:
        """`place` is the phrase for gates that stand where the editor does not go."""
        calls: Counter[tuple[Effect, str]] = Counter()
        annotated = False
        for step in tracked("counting gates", steps):
            kind = step.statement.kind
            if kind == "call":
                calls[step.effect, place or (_ANNOTATED if annotated else "")] += 1
            elif kind == "gate" and step.effect.gate:
                self._t_inside[step.effect.gate] = self._t_gates_in(step.body)
            elif kind == "def":
                self._t_inside[step.statement.tokens[1]] = self._t_gates_in(step.body)
            if step.effect.is_fence:
                for name in self._subroutines_in(step):
                    self._count_call(_SUBROUTINES, name, self._t_inside[name], 1)
            if step.body and kind not in ("gate", "def"):
                self._count(step.body, _INCLUDED if kind == "include" else _IN_BODIES)
            annotated = kind == "annotation"
        for (effect, where), times in calls.items():
            self._count_gate(effect, where, times)

    def _count_gate(self, effect: Effect, place: str, times: int) -> None:
        call, gate, width = effect.call, effect.gate, effect.width
        assert call
        if call.name == "gphase" and not call.modifiers and not (gate and gate.header):
            return
        if call.name in self._t_inside:
            return
        times *= 1 if width is None else width
        self.gate_count += times
        spelling = self._spellings.of(effect)
        if gate and gate.is_standard and gate.qubit_count == 1 and not call.modifiers:
            self._measure_angles(effect, spelling is not None)
        if spelling and _at_most_inverted(effect):
            self.t_count += times * spelling.t_count
            if call.modifiers:
                self._unwritten[_MODIFIED] += times
            elif place or not (qubit := lone_qubit(effect)):
                self._unwritten[place or (_UNPLACED if width is None else _INDIRECT)] += times
            elif self._program.may_be_declared(qubit):
                self._unwritten[_PHYSICAL] += times
        elif call.modifiers:
            self._uncounted[_MODIFIED][call.name] += times
        elif gate is None and call.name in self._program.doubtful:
            self._uncounted[_DOUBTFUL][call.name] += times
        elif gate is None or (not gate.is_standard and gate.body is None):
            self._uncounted[_UNKNOWN][call.name] += times
        elif not gate.is_standard:
            self._count_call(_CALLS, gate.name, self._t_inside[gate], times)
        elif library.SYNONYMS.get(gate.name, gate.name) in ANGLE_COUNTS:
            self._uncounted[_VARIABLE if None in effect.angles else _ROTATIONS][gate.name] += times
        elif gate.name not in library.CLIFFORDS:
            self._uncounted[_TOFFOLIS if gate.name == "ccx" else _CONTROLLED][gate.name] += times

    def _count_call(self, kind: str, name: str, t_inside: int, times: int) -> None:
        self._uncounted[kind][name] += times
        if t_inside:
            self._uncounted[_HIDDEN][name] += times * t_inside

    def _measure_angles(self, effect: Effect, taken: bool) -> None:
        known = [float(angle) for angle in effect.angles if angle is not None]
        if not known or len(known) < len(effect.angles):
            return
        tolerance = self._spellings.tolerance or 0
        offsets = {angle: abs(math.remainder(angle, PI_OVER_4)) for angle in known}
        if taken:
            self._rounded = max(self._rounded, *offsets.values())
        elif all(
            offset <= max(10 * tolerance, _NEAR if abs(angle) > _NEAR else _NEAR_ZERO)
            for angle, offset in offsets.items()
        ):
            missed = (a for a in known if eighth_turns([a], self._spellings.tolerance) is None)
            self._missed.update({a: offsets[a] for a in missed if offsets[a] > tolerance})

    def _t_gates_in(self, body: Sequence[Step]) -> int:
        """Those that are there whatever the arguments, at any depth of calls."""
        total = 0
        for step in walk(body):
            effect = step.effect
            total += sum(self._t_inside[name] for name in self._subroutines_in(step))
            if effect.gate and effect.call and _at_most_inverted(effect):
                spelling = self._spellings.of(effect)
                each = spelling.t_count if spelling else self._t_inside.get(effect.gate, 0)
                total += each * (effect.width or 1)
        return total

    def _subroutines_in(self, step: Step) -> list[str]:
        return [one for one in step.used_tokens if one in self._t_inside and step.effect.is_fence]


def _at_most_inverted(effect: Effect) -> bool:
    return effect.call is not None and all(m.name == "inv" for m in effect.call.modifiers)


def _phrase(kind: str, count: int) -> str:
    shown = f"{count:,}" if count < 10**18 else "over 10^18"
    return kind.format(shown, "s" * (count != 1))


def _listed(names: Iterable[str]) -> str:
    shown = list(names)
    return f" ({', '.join(shown[:_NAMES_SHOWN])}{', ...' * (len(shown) > _NAMES_SHOWN)})"
