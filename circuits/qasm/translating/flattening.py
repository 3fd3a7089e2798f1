"""A program as a circuit to compile, with its definitions and `for` loops written out.

Gates have the meaning that the specification gives them, whatever Qiskit's reader would make of
the text. A fence's statement is its text; a branch's or a loop's is that of its head.
"""

from __future__ import annotations

import cmath
import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager

import numpy as np

from .... import limits
from ....errors import quoted
from ....forms.gates.standard import ANGLE_COUNTS, PHASE_GATES
from ...compiling.building import Builder
from ...compiling.circuit import Circuit, Fence, qubits_of
from ...compiling.expanding import expand
from ...qiskit_gates import STANDARD_GATES, unitary_gate
from ..reading import library
from ..reading.events import rows
from ..reading.expressions import CONSTANTS, Number, expression_of
from ..reading.program import Effect, Gate, Program, Step, walk
from ..reading.registers import PHYSICAL, Member, single
from ..reading.scopes import Scope, declared_name
from ..reading.source import CLASSICAL_DECLARATIONS, TOKEN, split
from ..reading.syntax import Call, Declaration
from ..reading.unitaries import Factor, NoMatrixError, angle_of, factors, textbook, whole_matrix
from .renaming import new_names

_QISKIT_NAMES = {"rc3x": "rcccx", "c3sqrtx": "c3sx", **library.SYNONYMS}
_SILENT = ("OPENQASM", "gate", "opaque", "def", ";")
_REFUSED = {
    "annotation": "an annotation's statement would be gone. Remove the annotation",
    "switch": "it has a switch. Write that with 'if'",
    "box": "it has a box. Take its gates out",
    **dict.fromkeys(["cal", "defcal", "defcalgrammar"], "it has calibrations. Remove them"),
}
_TIGHT = re.compile(r"(?<=[\[(!~]) | (?=[\]\[);,])")


class Flattener:
    """`circuit` is the program, and `labels` has the text of each of its qubits."""

    def __init__(self, program: Program) -> None:
        self.program = program
        self.labels: list[str] = []
        self._numbers: dict[Member, int] = {}
        self._qubits: list[int] = []
        self._builder = Builder(self._qubits)
        self._depth, self._is_unrolled = 0, False
        steps = list(walk(program.steps))
        self._subroutines = {s.statement.tokens[1] for s in steps if s.statement.kind == "def"}
        variables = (name for name in program.registers if name not in CONSTANTS[program.version])
        self.renamed = new_names(variables, program.version)
        self._globals = Scope.outermost(program.version).nested()
        self._globals.is_global = True
        self._run(program.steps, self._globals)
        self.circuit = self._builder.circuit

    def _run(self, steps: Iterable[Step], scope: Scope) -> None:
        for step in steps:
            self._builder.size.spend(1)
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
        if called := self._subroutines.intersection([*tokens, getattr(phrase, "name", "")]):
            raise NoMatrixError(f"it calls the subroutine {quoted(min(called))}. Make that a gate")
        if isinstance(phrase, Call):
            self._call(kind, phrase, step.effect.gate, scope)
        elif isinstance(phrase, Declaration):
            self._declare(step, phrase, scope)
        elif kind in ("include", "block"):
            self._run(step.body, scope if kind == "include" else scope.nested())
        elif kind == "for":
            self._unroll(step, scope)
        elif kind in ("if", "while"):
            bodies = tuple(self._body(body, scope, kind == "while") for body in step.body)
            touched = {qubit for body in bodies for one in body.steps for qubit in qubits_of(one)}
            head = self._classical(tokens, scope)
            self._builder.add(Fence(tuple(sorted(touched)), head, bodies, kind == "while"))
        elif kind == "let":
            scope.declare(tokens[1], scope.alias(tokens[3:-1]))
        elif kind in ("break", "continue") and self._is_unrolled:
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
        scope.declare(declaration.name, register)
        size = "" if register.is_single else f"[{len(register.members)}]"
        if self.program.version == 2:
            text = f"{'q' if declaration.quantum else 'c'}reg {name}{size};"
        else:
            text = f"{'qu' * declaration.quantum}bit{size} {name};"
        self._builder.add(Fence((), text))
        for member in register.members if declaration.quantum else ():
            self._number(member)
        self._run(step.body, scope)

    def _compute(self, kind: str, tokens: tuple[str, ...], scope: Scope) -> None:
        """A classical statement is copied, unless it declares a constant that we can fill in."""
        name = declared_name(tokens) if kind in CLASSICAL_DECLARATIONS or kind == "bit" else ""
        if name and (value := scope.constant(tokens)) is not None:
            scope.declare(name, None, value)
            return
        if name and not scope.is_global:
            raise NoMatrixError(f"it declares {quoted(name)} inside a body. Do so at the top level")
        if scope.values.get(tokens[0]) is not None:
            raise NoMatrixError(f"it changes the loop's variable {quoted(tokens[0])}. Use another")
        self._builder.add(Fence((), self._classical(tokens, scope)))
        if name:
            scope.declare(name, self.program.registers.get(name))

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
                written.append(f"({value})" if value < 0 else str(value))
        return _TIGHT.sub("", " ".join(written))

    def _body(self, step: Step, scope: Scope, is_loop: bool) -> Circuit:
        outer, self._builder = self._builder, Builder(self._qubits, self._builder.size)
        with self._inside(is_unrolled=self._is_unrolled and not is_loop):
            self._run([step], scope.nested())
        body, self._builder = self._builder.circuit, outer
        return body

    def _unroll(self, step: Step, scope: Scope) -> None:
        tokens = step.statement.tokens
        *kind, name = tokens[1 : tokens.index("in")]
        for given in _loop_values(tokens[tokens.index("in") + 1 :], scope):
            text = TOKEN.findall(repr(given))
            if (
                value := scope.constant(("const", *(kind or ["int"]), name, "=", *text, ";"))
            ) is None:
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

    def _call(self, kind: str, call: Call, gate: Gate | None, scope: Scope) -> None:
        operands = tuple(filter(None, map(scope.select, call.operands)))
        spread = rows(Effect(operands, call=call))
        if kind != "call":
            self._directive(call, spread, scope)
            return
        if gate is None or not (gate.is_standard or gate.body is not None):
            raise NoMatrixError(f"the gate {quoted(call.name)} has no definition. Give it one")
        angles = [angle_of(argument, scope.values) for argument in call.arguments]
        for row in spread:
            qubits = [self._number(member) for member in row]
            fits = call.modifiers or len(row) == gate.qubit_count or gate.name == "gphase"
            if not fits or len(angles) != gate.angle_count or len(set(row)) < len(row):
                raise NoMatrixError(f"{quoted(gate.name)} is given the wrong angles or qubits")
            if call.modifiers:
                for factor in factors(self.program, call, gate, qubits, scope.values):
                    self._factor(factor)
            elif gate.is_standard:
                self._standard(gate.name, angles, qubits)
            else:
                self._defined(gate, angles, row)

    def _standard(self, name: str, angles: list[float], qubits: list[int]) -> None:
        builder, known_as = self._builder, _QISKIT_NAMES.get(name, name)
        if name == "gphase":
            builder.circuit.phase += builder.angle(angles[0])
        elif name in ("c3x", "c4x"):
            builder.controlled_x(qubits[:-1], qubits[-1])
        elif known_as in ANGLE_COUNTS:
            turns = list(map(builder.angle, angles))
            builder.named(known_as, turns, qubits[0])
            builder.circuit.phase += library.twice_the_phase(name, turns, self.program.version) // 2
        elif name != "u0":
            expand(builder, STANDARD_GATES[known_as].base_class(*angles), qubits)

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
            if self._numbers and (member[0] == PHYSICAL) != self.labels[0].startswith(PHYSICAL):
                raise NoMatrixError("a declared qubit may be any physical one. Use only one sort")
            self._numbers[member] = len(self.labels)
            self._qubits.append(len(self.labels))
            self.labels.append(self._label(member))
        return self._numbers[member]

    def _label(self, member: Member) -> str:
        name, index = member
        if name == PHYSICAL:
            return f"{PHYSICAL}{index}"
        register = self._globals.registers.get(name)
        return self._name(name) + ("" if register and register.is_single else f"[{index}]")

    def _name(self, name: str) -> str:
        return self.renamed.get(name, name)


def _loop_values(tokens: tuple[str, ...], scope: Scope) -> Iterable[Number]:
    """Those of a set in braces, or of a range, which includes its end."""
    parts = split(tokens[1:-1], "," if tokens[0] == "{" else ":")
    found = [expression_of(part, 3).certain_value(scope.values) for part in parts]
    values = [value for value in found if value is not None]
    whole = [value for value in values if isinstance(value, int)]
    if tokens[0] == "{" and values == found:
        return values
    if tokens[0] == "[" and whole == found and len(whole) in (2, 3) and all(whole[1:-1]):
        step = whole[1] if len(whole) == 3 else 1
        rounds = range(whole[0], whole[-1] + (1 if step > 0 else -1), step)
        limits.COMPILED_STEPS.check(len(rounds))
        return rounds
    raise NoMatrixError("the values of this loop are not constants, so its error has no bound")


def _name_of(factor: Factor) -> str | None:
    """That of a gate without angles, whose float matrix stands for the exact one."""
    for name in () if factor.error else ("h", *PHASE_GATES):
        if (matrix := textbook(name)) is not None and np.allclose(matrix, factor.matrix):
            return name
    return None
