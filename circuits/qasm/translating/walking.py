"""Following a program as it would run: into includes, blocks, `for` loops and its own gates.

Nothing else repeats a statement. `sizing` takes this walk to count the steps, so that a refusal is
quick, and then `flattening` takes it to make them.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence

from .... import limits
from ..reading.calls import NoMatrixError
from ..reading.expressions import Number, expression_of
from ..reading.program import Effect, Gate, Program, Step
from ..reading.registers import Member
from ..reading.scopes import Scope
from ..reading.source import split
from ..reading.syntax import Call, Declaration

SILENT = ("OPENQASM", "gate", "opaque", "def", ";")


class Walk(ABC):
    """Keeps the scope of each statement, and uses up the aliases and the constants."""

    def __init__(self, program: Program) -> None:
        self.program, self._depth = program, 0
        self._globals = Scope.outermost(program.version).nested()
        self._globals.is_global = True

    @abstractmethod
    def _call(self, step: Step, call: Call, scope: Scope) -> None:
        """A gate, a measurement, a reset, a barrier or a delay."""

    @abstractmethod
    def _loop(self, step: Step, scope: Scope) -> None:
        """A `for` loop, of which it may follow any rounds."""

    @abstractmethod
    def _keep(self, step: Step, scope: Scope) -> None:
        """Any other statement that cannot be written out, such as a declaration or a branch."""

    def _run(self, steps: Iterable[Step], scope: Scope) -> None:
        for step in steps:
            self._step(step, scope)

    def _step(self, step: Step, scope: Scope) -> None:
        statement, kind, phrase = step.statement, step.statement.kind, step.statement.phrase
        if isinstance(phrase, Call):
            self._call(step, phrase, scope)
        elif kind in ("include", "block"):
            self._run(step.body, scope.inside(statement))
        elif kind == "for":
            self._loop(step, scope)
        elif isinstance(phrase, Declaration):
            scope.declare(phrase.name, step.effect.operands[0])
            self._keep(step, scope)
        elif kind not in SILENT:
            name = scope.declare_from(statement)
            if kind != "let" and scope.values.get(name) is None:
                self._keep(step, scope)

    def _descend(self, steps: Iterable[Step], scope: Scope) -> None:
        limits.NESTING.check(self._depth)
        self._depth += 1
        self._run(steps, scope)
        self._depth -= 1

    def _enter(self, gate: Gate, angles: Sequence[float] = (), row: Sequence[Member] = ()) -> None:
        assert gate.header
        scope = self._globals.in_gate(gate.header, self.program.version, angles, row)
        self._descend(gate.body or (), scope)


def operands_in(call: Call, scope: Scope) -> Effect:
    """Those of a call whose indices may depend on the round of a loop."""
    return Effect(tuple(filter(None, map(scope.select, call.operands))), call=call)


def loop_values(step: Step, scope: Scope) -> Sequence[Number]:
    """Those of a set in braces, or of a range, which includes its end."""
    tokens = step.statement.tokens[step.statement.tokens.index("in") + 1 :]
    parts = split(tokens[1:-1], "," if tokens[0] == "{" else ":")
    found = [expression_of(part, 3).certain_value(scope.values) for part in parts]
    values = [value for value in found if value is not None]
    whole = [value for value in values if isinstance(value, int)]
    if tokens[0] == "{" and values == found:
        return values
    if tokens[0] == "[" and whole == found and len(whole) in (2, 3) and all(whole[1:-1]):
        stride = whole[1] if len(whole) == 3 else 1
        return range(whole[0], whole[-1] + (1 if stride > 0 else -1), stride)
    if values == found:
        raise NoMatrixError("a range takes whole numbers, and a step other than 0")
    raise NoMatrixError("the values of this loop are not constants, so its error has no bound")


def loop_variable(step: Step) -> tuple[tuple[str, ...], str]:
    """Its type and its name."""
    *kind, name = step.statement.tokens[1 : step.statement.tokens.index("in")]
    return tuple(kind or ["int"]), name
