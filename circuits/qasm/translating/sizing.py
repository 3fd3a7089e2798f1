"""How many steps a program has once it is written out, found without writing it out.

A gate's body is counted once, and so is a loop's unless its size depends on the round. What cannot
be known is counted as little, and is left for the writing out to refuse or to count.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence

from .... import limits
from ..reading.calls import NoMatrixError
from ..reading.expressions import Number, expression_of
from ..reading.program import Effect, Gate, Program, Step, walk
from ..reading.registers import single
from ..reading.scopes import Scope, declared_name
from ..reading.source import split
from ..reading.syntax import Call
from ..reading.unitaries import count_factors

# A control after the first takes more steps than this, in every construction.
_STEPS_PER_CONTROL = 8
# A barrier is less work for each of its qubits than a gate is.
_QUBITS_PER_STEP = 4


def size_of(program: Program, steps_in: Callable[[str], int]) -> int:
    """Raises `LimitError` as soon as it is too many. `steps_in` gives a standard gate's."""
    return _Sizer(program, steps_in).of(program.steps, _globals(program), 0)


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


class _Sizer:
    def __init__(self, program: Program, steps_in: Callable[[str], int]) -> None:
        self._program, self._steps_in = program, steps_in
        registers = filter(None, program.registers.values())
        self._quantum = [one for one in registers if one.quantum and one.is_direct]
        self._known: dict[object, int] = {}
        self._deciding: dict[Step, list[str]] = {}

    def of(self, steps: Sequence[Step], scope: Scope, depth: int) -> int:
        total = 0
        for step in steps:
            total += 1 + (self._known.get(step.effect) or self._inside(step, scope, depth))
            limits.COMPILED_STEPS.check(total)
        return total

    def _inside(self, step: Step, scope: Scope, depth: int) -> int:
        kind, tokens = step.statement.kind, step.statement.tokens
        if step.effect.call:
            return self._call(step.effect, step.effect.call, scope, depth)
        if kind == "for":
            return self._loop(step, scope, depth)
        if kind == "let":
            scope.declare(tokens[1], scope.alias(tokens[3:-1]))
        elif kind == "const":
            scope.declare(declared_name(tokens), None, scope.constant(tokens))
        elif kind not in ("gate", "def") and step.body:
            return self.of(step.body, scope if kind == "include" else scope.nested(), depth)
        return 0

    def _call(self, effect: Effect, call: Call, scope: Scope, depth: int) -> int:
        if call.name in ("barrier", "delay"):
            named = map(scope.select, call.operands) if call.operands else self._quantum
            return sum(len(one.members or ()) for one in named if one) // _QUBITS_PER_STEP
        if (rows := effect.width) is None:
            operands = filter(None, map(scope.select, call.operands))
            rows = Effect(tuple(operands)).width or 1
        if not rows:
            return 0
        if call.modifiers and effect.gate:
            controls = len(call.operands) - effect.gate.qubit_count
            each = count_factors(self._program, call, effect.gate, scope.values)
            return rows * each * max(1, _STEPS_PER_CONTROL * (controls - 1))
        size = rows * (self._gate(effect.gate, depth) if effect.gate else 1)
        if effect.width is not None:
            self._known[effect] = size
        return size

    def _gate(self, gate: Gate, depth: int) -> int:
        if gate.header is None:
            return self._steps_in(gate.name)
        if gate not in self._known:
            limits.NESTING.check(depth)
            scope = _globals(self._program)
            for name in gate.header.parameters:
                scope.declare(name, None)
            for name in gate.header.qubits:
                scope.declare(name, single(name))
            self._known[gate] = self.of(gate.body or (), scope, depth + 1)
        return self._known[gate]

    def _loop(self, step: Step, scope: Scope, depth: int) -> int:
        if step not in self._deciding:
            self._deciding[step] = sorted(_deciding_names(step))
        names, (_, variable) = self._deciding[step], loop_variable(step)
        sizes = (len(one.members or ()) for one in scope.named_in(names))
        key = (step, *map(scope.values.get, names), *sizes)
        if key in self._known:
            return self._known[key]
        try:
            values = loop_values(step, scope)
        except NoMatrixError:
            return 0
        limits.COMPILED_STEPS.check(len(values))
        rounds, times = (values, 1) if variable in names else (values[:1], len(values))
        if variable in names:
            _check_inner_rounds(step, values, scope)
        total = 0
        for value in rounds:
            inner = scope.nested()
            inner.declare(variable, None, value)
            total += times * self.of(step.body, inner, depth + 1)
            limits.COMPILED_STEPS.check(total)
        self._known[key] = total
        return total


def _check_inner_rounds(loop: Step, values: Sequence[Number], scope: Scope) -> None:
    """Refuse a loop that opens with another, by their rounds alone. That is far quicker."""
    if not loop.body or (first := loop.body[0]).statement.kind != "for" or not first.body:
        return
    total, (_, variable) = 0, loop_variable(loop)
    for value in values:
        inner = scope.nested()
        inner.declare(variable, None, value)
        try:
            total += len(loop_values(first, inner))
        except NoMatrixError:
            return
        limits.COMPILED_STEPS.check(total)


def _globals(program: Program) -> Scope:
    scope = Scope.outermost(program.version).nested()
    scope.registers.maps.append(program.registers)  # type: ignore[arg-type]
    scope.values.maps.append(program.constants)
    return scope


def _deciding_names(loop: Step) -> set[str]:
    """The tokens on which a loop's size may depend: those of ranges, slices and powers."""
    names: set[str] = set()
    for step in reversed(list(walk([loop]))):
        kind, tokens, call = step.statement.kind, step.statement.tokens, step.effect.call
        if call:
            names.update(operand.name for operand in call.operands)
            slices = (part for one in call.operands for part in one.subscripts if ":" in part)
            powers = (one.argument.tokens for one in call.modifiers if one.argument)
            names.update(*slices, *powers)
        elif kind == "for":
            names.update(tokens[tokens.index("in") :])
        elif kind in ("const", "let") and declared_name(tokens) in names:
            names.update(
                tokens if kind == "const" or ":" in tokens or "++" in tokens else tokens[3:4]
            )
    return names
