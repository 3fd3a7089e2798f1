"""Writing a program out: includes, blocks, `for` loops, aliases, broadcasts and its own gates.

Nothing else repeats a statement. `sizing` counts the result first, so a refusal is quick.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager

from .... import limits
from ....automata.explore import Budget
from ....errors import quoted
from ...stages import Meter
from ..reading.calls import NoMatrixError, angle_of, check_fit, rows
from ..reading.expressions import Values
from ..reading.program import Effect, Gate, Program, Step, walk
from ..reading.registers import PHYSICAL, Member, single
from ..reading.scopes import Scope
from ..reading.syntax import Call
from .sizing import loop_values, loop_variable, size_of

_SILENT = ("OPENQASM", "gate", "opaque", "def", ";")
_REFUSED = {
    "annotation": "an annotation's statement would be gone. Remove the annotation",
    "switch": "it has a switch. Write that with 'if'",
    "box": "it has a box. Take its gates out",
    **dict.fromkeys(["cal", "defcal", "defcalgrammar"], "it has calibrations. Remove them"),
}


class Expander(ABC):
    """Hands what is left to `_apply` and `_keep`. Qubits get `numbers` as they are met."""

    def __init__(self, program: Program, steps_in: Callable[[str], int]) -> None:
        """`steps_in` gives the number of steps that a standard gate becomes."""
        meter = Meter("writing out", size_of(program, steps_in))
        self.program, self.size = program, Budget(limits.COMPILED_STEPS, meter.advance)
        self.numbers: dict[Member, int] = {}
        self._qubits: list[int] = []
        self._depth, self._is_unrolled = 0, False
        steps = walk(program.steps)
        self._subroutines = {s.statement.tokens[1] for s in steps if s.statement.kind == "def"}
        self._globals = Scope.outermost(program.version).nested()
        self._globals.is_global = True

    @abstractmethod
    def _apply(
        self, call: Call, gate: Gate, angles: list[float], qubits: list[int], values: Values
    ) -> None:
        """One row of a call of a standard gate, or of any gate with modifiers."""

    @abstractmethod
    def _keep(self, step: Step, scope: Scope) -> None:
        """A statement that cannot be written out, such as a measurement or a branch."""

    def _run(self, steps: Iterable[Step], scope: Scope) -> None:
        for step in steps:
            self.size.spend(1)
            try:
                self._statement(step, scope)
            except NoMatrixError as error:
                raise step.source.error(
                    step.statement.start, f"cannot compile this: {error}."
                ) from None

    def _statement(self, step: Step, scope: Scope) -> None:
        kind, phrase, tokens = step.statement.kind, step.statement.phrase, step.statement.tokens
        if kind in _REFUSED:
            raise NoMatrixError(_REFUSED[kind])
        if kind in _SILENT:
            return
        if self._subroutines and (called := self._subroutines.intersection(_names_in(step))):
            raise NoMatrixError(f"it calls the subroutine {quoted(min(called))}. Make that a gate")
        if kind == "call" and isinstance(phrase, Call):
            self._call(phrase, step.effect.gate, scope)
        elif kind in ("include", "block"):
            self._run(step.body, scope if kind == "include" else scope.nested())
        elif kind == "for":
            self._unroll(step, scope)
        elif kind == "let":
            scope.declare(tokens[1], scope.alias(tokens[3:-1]))
        elif kind in ("break", "continue") and self._is_unrolled:
            raise NoMatrixError(f"a for loop with '{kind}' cannot be written out. Use a branch")
        else:
            self._keep(step, scope)

    def _call(self, call: Call, gate: Gate | None, scope: Scope) -> None:
        spread = rows_in(call, scope)
        if gate is None or not (gate.is_standard or gate.body is not None):
            raise NoMatrixError(f"the gate {quoted(call.name)} has no definition. Give it one")
        angles = [angle_of(argument, scope.values) for argument in call.arguments]
        for row in spread:
            qubits = [self._number(member) for member in row]
            check_fit(gate, angles, qubits, bool(call.modifiers))
            if call.modifiers or gate.is_standard:
                self._apply(call, gate, angles, qubits, scope.values)
            else:
                self._defined(gate, angles, row)

    def _defined(self, gate: Gate, angles: list[float], row: Sequence[Member]) -> None:
        assert gate.header and gate.body is not None
        visible = self._globals if self.program.version == 3 else Scope.outermost(2)
        inner = visible.nested()
        for name, angle in zip(gate.header.parameters, angles, strict=True):
            inner.declare(name, None, angle)
        for name, member in zip(gate.header.qubits, row, strict=True):
            inner.declare(name, single(*member))
        with self._inside(is_unrolled=True):
            self._run(gate.body, inner)

    def _unroll(self, step: Step, scope: Scope) -> None:
        kind, name = loop_variable(step)
        for given in loop_values(step, scope):
            if (value := scope.held_in(kind, given)) is None:
                raise NoMatrixError(
                    f"the type of {quoted(name)} may change {given}. Use int or float"
                )
            inner = scope.nested()
            inner.declare(name, None, value)
            with self._inside(is_unrolled=True):
                self._run(step.body, inner)

    @contextmanager
    def _inside(self, is_unrolled: bool) -> Iterator[None]:
        limits.NESTING.check(self._depth)
        before = self._depth, self._is_unrolled
        self._depth, self._is_unrolled = self._depth + 1, is_unrolled
        yield
        self._depth, self._is_unrolled = before

    def _number(self, member: Member) -> int:
        if member not in self.numbers:
            register = self._globals.registers.get(member[0])
            if register and not register.quantum:
                raise NoMatrixError(f"{quoted(member[0])} holds bits, and not qubits")
            first = next(iter(self.numbers), member)
            if (member[0] == PHYSICAL) != (first[0] == PHYSICAL):
                raise NoMatrixError("a declared qubit may be any physical one. Use only one sort")
            self.numbers[member] = len(self._qubits)
            self._qubits.append(len(self._qubits))
        return self.numbers[member]


def rows_in(call: Call, scope: Scope) -> list[tuple[Member, ...]]:
    """Those of a broadcast whose indices may depend on the round of a loop."""
    return rows(Effect(tuple(filter(None, map(scope.select, call.operands))), call=call))


def _names_in(step: Step) -> list[str]:
    call = step.effect.call
    return [call.name, *call.inner_tokens] if call else list(step.statement.tokens)
