"""A program, written out as a circuit to compile.

Gates have the meaning that the specification gives them, whatever Qiskit's reader would make of
the text. A fence's statement is its text; a branch's or a loop's is that of its head.
"""

from __future__ import annotations

import cmath
import re
from collections.abc import Sequence
from functools import cache

import numpy as np

from .... import limits
from ....automata.explore import Budget
from ....errors import quoted
from ....forms.gates.standard import ANGLE_COUNTS, PHASE_GATES
from ...compiling.building import Builder
from ...compiling.circuit import Circuit, Fence, qubits_of
from ...compiling.expanding import expand, expand_standard
from ...phases import SAMPLE_ANGLES
from ...qiskit_gates import unitary_gate
from ...stages import Meter
from ..reading import library
from ..reading.arithmetic import literal
from ..reading.calls import NoMatrixError, angle_of, check_fit, rows
from ..reading.expressions import CONSTANTS
from ..reading.program import Program, Step, walk
from ..reading.registers import PHYSICAL, Member
from ..reading.scopes import Scope, declared_name
from ..reading.source import CLASSICAL_DECLARATIONS
from ..reading.syntax import Call, Declaration
from ..reading.unitaries import Factor, factors, textbook, whole_matrix
from .renaming import new_names
from .sizing import Sizer
from .walking import SILENT, Walk, loop_values, loop_variable, operands_in

_QISKIT_NAMES = {"rc3x": "rcccx", "c3sqrtx": "c3sx", **library.SYNONYMS}
_TIGHT = re.compile(r"(?<=[\[(!~]) | (?=[\]\[);,])")
_REFUSED = {
    "annotation": "an annotation's statement would be gone. Remove the annotation",
    "switch": "it has a switch. Write that with 'if'",
    "box": "it has a box. Take its gates out",
    **dict.fromkeys(["cal", "defcal", "defcalgrammar"], "it has calibrations. Remove them"),
}


class Flattener(Walk):
    """`circuit` is the program, and `labels` has the text of each of its qubits."""

    def __init__(self, program: Program) -> None:
        super().__init__(program)
        meter = Meter("writing out", Sizer(program, _steps_in).total)
        self._numbers: dict[Member, int] = {}
        self._qubits: list[int] = []
        self._builder = Builder(self._qubits, Budget(limits.COMPILED_STEPS, meter.advance))
        steps = walk(program.steps)
        self._subroutines = {s.statement.tokens[1] for s in steps if s.statement.kind == "def"}
        variables = (name for name in program.registers if name not in CONSTANTS[program.version])
        self.renamed = new_names(variables, program.version)
        self._run(program.steps, self._globals)
        self.circuit, self.labels = self._builder.circuit, list(map(self._label, self._numbers))

    def _step(self, step: Step, scope: Scope) -> None:
        self._builder.size.spend(1)
        kind = step.statement.kind
        try:
            if kind in _REFUSED:
                raise NoMatrixError(_REFUSED[kind])
            called = self._subroutines and self._subroutines.intersection(step.used_tokens)
            if called and kind not in SILENT:
                name = quoted(min(called))
                raise NoMatrixError(f"it calls the subroutine {name}. Make that a gate")
            super()._step(step, scope)
        except NoMatrixError as error:
            raise step.source.error(
                step.statement.start, f"cannot compile this: {error}."
            ) from None

    def _call(self, step: Step, call: Call, scope: Scope) -> None:
        gate, spread = step.effect.gate, rows(operands_in(call, scope))
        if step.statement.kind != "call":
            self._directive(call, spread, scope)
            return
        if gate is None or not (gate.is_standard or gate.body is not None):
            raise NoMatrixError(f"the gate {quoted(call.name)} has no definition. Give it one")
        angles = [angle_of(argument, scope.values) for argument in call.arguments]
        for row in spread:
            qubits = [self._number(member) for member in row]
            check_fit(gate, angles, qubits, bool(call.modifiers))
            if call.modifiers:
                for factor in factors(self.program, call, gate, qubits, scope.values):
                    self._factor(factor)
            elif gate.is_standard:
                _add_standard(self._builder, gate.name, angles, qubits, self.program.version)
            else:
                self._enter(gate, angles, row)

    def _loop(self, step: Step, scope: Scope) -> None:
        kind, name = loop_variable(step)
        for given in loop_values(step, scope):
            if (value := scope.held_in(kind, given)) is None:
                raise NoMatrixError(
                    f"the type of {quoted(name)} may change {given}. Use int or float"
                )
            self._descend(step.body, scope.inside(step.statement, value))

    def _keep(self, step: Step, scope: Scope) -> None:
        kind, phrase, tokens = step.statement.kind, step.statement.phrase, step.statement.tokens
        if isinstance(phrase, Declaration):
            self._declare(step, phrase, scope)
        elif kind in ("if", "while"):
            bodies = tuple(self._body(body, scope.inside(step.statement)) for body in step.body)
            touched = {qubit for body in bodies for one in body.steps for qubit in qubits_of(one)}
            head = self._classical(tokens, scope)
            self._builder.add(Fence(tuple(sorted(touched)), head, bodies, kind == "while"))
        elif kind in ("break", "continue") and scope.is_unrolled:
            raise NoMatrixError(f"a for loop with '{kind}' cannot be written out. Use a branch")
        elif kind in ("break", "continue", "end", "pragma"):
            self._fence_all(step.source.text[step.statement.start : step.statement.end])
        else:
            self._compute(kind, tokens, scope)

    def _declare(self, step: Step, declaration: Declaration, scope: Scope) -> None:
        register, name = step.effect.operands[0], self._name(declaration.name)
        if not scope.is_global:
            raise NoMatrixError("it declares bits inside a body. Declare them at the top level")
        if register.members is None:
            raise NoMatrixError(f"the size of {quoted(declaration.name)} is not known")
        size = "" if register.is_single else f"[{len(register.members)}]"
        text = library.declaration(name, declaration.quantum, size, self.program.version)
        self._builder.add(Fence((), text))
        for member in register.members if declaration.quantum else ():
            self._number(member)
        self._run(step.body, scope)

    def _compute(self, kind: str, tokens: tuple[str, ...], scope: Scope) -> None:
        """A classical statement is copied."""
        name = declared_name(tokens) if kind in CLASSICAL_DECLARATIONS else ""
        if name and not scope.is_global:
            raise NoMatrixError(f"it declares {quoted(name)} inside a body. Do so at the top level")
        if scope.values.get(tokens[0]) is not None:
            raise NoMatrixError(f"it changes the loop's variable {quoted(tokens[0])}. Use another")
        self._builder.add(Fence((), self._classical(tokens, scope)))

    def _classical(self, tokens: Sequence[str], scope: Scope) -> str:
        written = []
        for token in tokens:
            register, value = scope.registers.get(token), scope.values.get(token)
            if token.startswith(PHYSICAL) or (register and register.quantum):
                raise NoMatrixError(f"it uses {quoted(token)} in an expression. Measure into bits")
            if register and not register.is_direct:
                raise NoMatrixError(f"it computes with the alias {quoted(token)}. Name the bits")
            if value is None or token in CONSTANTS[self.program.version]:
                written.append(self._name(token))
            else:
                written.append(literal(value))
        return _TIGHT.sub("", " ".join(written))

    def _body(self, step: Step, scope: Scope) -> Circuit:
        outer, self._builder = self._builder, Builder(self._qubits, self._builder.size)
        self._descend([step], scope)
        body, self._builder = self._builder.circuit, outer
        return body

    def _factor(self, factor: Factor) -> None:
        builder, controls = self._builder, [qubit for qubit, _ in factor.controls]
        builder.circuit.error += factor.error
        flipped = [qubit for qubit, value in factor.controls if not value]
        for qubit in flipped:
            builder.named("x", (), qubit)
        if not factor.targets:
            builder.controlled_phase(controls, builder.angle(cmath.phase(factor.matrix[0, 0])))
        elif len(factor.targets) > 1:
            qubits = [*controls, *factor.targets]
            limits.MEASURED_QUBITS.check(len(qubits))
            closed = factor._replace(controls=tuple((qubit, 1) for qubit in controls))
            expand(builder, unitary_gate(whole_matrix([closed], qubits)), qubits[::-1])
        elif name := _name_of(factor):
            builder.controlled_named(name, controls, factor.targets[0])
        else:
            builder.controlled_unitary(factor.matrix, controls, factor.targets[0])
        for qubit in flipped:
            builder.named("x", (), qubit)

    def _directive(self, call: Call, spread: list[tuple[Member, ...]], scope: Scope) -> None:
        """A measurement, a reset, a barrier or a delay."""
        if call.name == "delay":
            head = f"delay[{self._classical(call.arguments[0].tokens, scope)}]"
            spread = [tuple(member for row in spread for member in row)]
        else:
            head = call.name
        if not call.operands:
            self._fence_all(f"{head};")
        elif call.name != "measure":
            for row in filter(None, spread):
                text = f"{head} {', '.join(map(self._label, row))};"
                self._builder.add(Fence(tuple(map(self._number, row)), text))
        elif self.program.version == 2:
            # As one statement, since each under an `if` would test the bits again.
            qubits, bits = (one._replace(name=self._name(one.name)) for one in call.operands)
            measured = tuple(self._number(row[0]) for row in spread)
            self._builder.add(Fence(measured, f"measure {qubits} -> {bits};"))
        else:
            for qubit, *bit in spread:
                text = "".join(f"{self._label(one)} = " for one in bit)
                text += f"measure {self._label(qubit)};"
                self._builder.add(Fence((self._number(qubit),), text))

    def _fence_all(self, text: str) -> None:
        self._builder.add(Fence(tuple(self._qubits), text))

    def _number(self, member: Member) -> int:
        if member not in self._numbers:
            register = self._globals.registers.get(member[0])
            if register and not register.quantum:
                raise NoMatrixError(f"{quoted(member[0])} holds bits, and not qubits")
            first = next(iter(self._numbers), member)
            if (member[0] == PHYSICAL) != (first[0] == PHYSICAL):
                raise NoMatrixError("a declared qubit may be any physical one. Use only one sort")
            self._numbers[member] = len(self._qubits)
            self._qubits.append(len(self._qubits))
        return self._numbers[member]

    def _label(self, member: Member) -> str:
        name, index = member
        if name == PHYSICAL:
            return f"{PHYSICAL}{index}"
        register = self._globals.registers.get(name)
        return self._name(name) + ("" if register and register.is_single else f"[{index}]")

    def _name(self, name: str) -> str:
        return self.renamed.get(name, name)


def _add_standard(
    builder: Builder, name: str, angles: list[float], qubits: list[int], version: int
) -> None:
    known_as = _QISKIT_NAMES.get(name, name)
    if name == "gphase":
        builder.circuit.phase += builder.angle(angles[0])
    elif name in ("c3x", "c4x"):
        builder.controlled_x(qubits[:-1], qubits[-1])
    elif known_as in ANGLE_COUNTS:
        turns = list(map(builder.angle, builder.meant(angles)))
        builder.named(known_as, turns, qubits[0])
        builder.circuit.phase += library.twice_the_phase(name, turns, version) // 2
    elif name != "u0":
        expand_standard(builder, known_as, angles, qubits)


@cache
def _steps_in(name: str) -> int:
    """At general angles, and with qubits to borrow."""
    angle_count, width = library.signature(name)
    builder = Builder(range(2 * width))
    _add_standard(builder, name, list(SAMPLE_ANGLES[:angle_count]), list(range(width)), 3)
    return len(builder.circuit.steps)


def _name_of(factor: Factor) -> str | None:
    """That of a gate without angles, whose float matrix stands for the exact one."""
    for name in () if factor.error else ("h", *PHASE_GATES):
        if (matrix := textbook(name)) is not None and np.allclose(matrix, factor.matrix):
            return name
    return None
