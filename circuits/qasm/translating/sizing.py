"""How many steps a program has once it is written out, found without writing it out.

A gate's body is counted once, and so is a loop's unless its size depends on the round. What cannot
be known is counted as little, and is left for the writing out to refuse or to count.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import cache
from itertools import accumulate

from .... import limits
from ..reading.calls import NoMatrixError
from ..reading.expressions import Number
from ..reading.program import Gate, Program, Step, walk
from ..reading.scopes import Scope, declared_name
from ..reading.syntax import Call
from ..reading.unitaries import count_factors
from .walking import Walk, loop_values, loop_variable, operands_in

# A control after the first takes more steps than this, in every construction.
_STEPS_PER_CONTROL = 8
# A barrier is less work for each of its qubits than a gate is.
_QUBITS_PER_STEP = 4


class Sizer(Walk):
    """Finds the `total`, or raises `LimitError` as soon as it is too many.

    `steps_in` gives the number of steps that a standard gate becomes.
    """

    def __init__(self, program: Program, steps_in: Callable[[str], int]) -> None:
        super().__init__(program)
        self.total, self._steps_in = 0, steps_in
        self._known: dict[object, int] = {}
        self._deciding = cache(_deciding_names)
        self._run(program.steps, self._globals)

    def _add(self, amount: int) -> None:
        self.total += amount
        limits.COMPILED_STEPS.check(self.total)

    def _step(self, step: Step, scope: Scope) -> None:
        known = self._known.get(step.effect, 0)
        self._add(1 + known)
        if not known:
            super()._step(step, scope)

    def _keep(self, step: Step, scope: Scope) -> None:
        self._run(step.body, scope.inside(step.statement))

    def _call(self, step: Step, call: Call, scope: Scope) -> None:
        effect, gate = step.effect, step.effect.gate
        rows = (operands_in(call, scope).width or 1) if effect.width is None else effect.width
        if call.name in ("barrier", "delay"):
            named = operands_in(call, scope).operands if call.operands else self.program.quantum
            self._add(sum(len(one.members or ()) for one in named) // _QUBITS_PER_STEP)
        elif rows and gate and call.modifiers:
            controls = len(call.operands) - gate.qubit_count
            each = count_factors(self.program, call, gate, scope.values)
            self._add(rows * each * max(1, _STEPS_PER_CONTROL * (controls - 1)))
        elif rows:
            self._add(size := rows * (self._size_of(gate) if gate else 1))
            if effect.width is not None:
                self._known[effect] = size

    def _size_of(self, gate: Gate) -> int:
        if gate.header is None:
            return self._steps_in(gate.name)
        if gate not in self._known:
            before = self.total
            self._enter(gate)
            self._known[gate], self.total = self.total - before, before
        return self._known[gate]

    def _loop(self, step: Step, scope: Scope) -> None:
        names, before = self._deciding(step), self.total
        sizes = (len(one.members or ()) for one in scope.named_in(names))
        key = (step, *map(scope.values.get, names), *sizes)
        if key in self._known:
            self._add(self._known[key])
            return
        try:
            values = loop_values(step, scope)
        except NoMatrixError:
            return
        limits.COMPILED_STEPS.check(len(values))
        if varies := loop_variable(step)[1] in names:
            _check_inner_rounds(step, values, scope)
        for value in values if varies else values[:1]:
            self._descend(step.body, scope.inside(step.statement, value))
        if not varies:
            self._add((self.total - before) * (len(values) - 1))
        self._known[key] = self.total - before


def _check_inner_rounds(loop: Step, values: Sequence[Number], scope: Scope) -> None:
    """Refuse a loop that opens with another, by their rounds alone. That is far quicker."""
    if loop.body and (first := loop.body[0]).statement.kind == "for" and first.body:
        rounds = (len(loop_values(first, scope.inside(loop.statement, one))) for one in values)
        with suppress(NoMatrixError):
            for total in accumulate(rounds):
                limits.COMPILED_STEPS.check(total)


def _deciding_names(loop: Step) -> list[str]:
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
    return sorted(names)
