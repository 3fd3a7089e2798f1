"""From text to a `Program`: one walk over the statements that looks up every name.

Every name is checked in OpenQASM 2, and at the top level of OpenQASM 3. Inside OpenQASM 3's
bodies, which are only ever copied, a name that we cannot place might stand for any qubit.
"""

from __future__ import annotations

from collections import ChainMap
from collections.abc import Callable, Iterable, Iterator, Sequence
from pathlib import Path

from .... import limits
from ....errors import quoted
from ...stages import tracked
from . import argument_checks as misuses
from . import library
from .includes import Includes
from .program import Effect, Gate, Program, Step, walk
from .registers import PHYSICAL, Selection, single, whole_register
from .scopes import MisuseError, Scope
from .source import Source
from .statements import Statement, read_statements, version_of
from .syntax import Call, Declaration, Header, is_whole_number

# After these, the statements that follow may not run, or anything may have happened to any qubit.
_FENCES = frozenset(["pragma", "end", "break", "continue", "return", "cal", "box"])
_NO_EFFECT = Effect()


def read_program(
    text: str,
    folder: Path | None = None,
    *,
    version: int | None = None,
    doubts: Callable[[Path, int], Iterable[str]] = lambda copy, version: (),
) -> Program:
    """`folder` holds its includes. `doubts` names the unusual gates of a copy of the library."""
    source = Source(text)
    version = version or version_of(source)
    statements = read_statements(source, version)
    includes = Includes(source, statements, version, folder)
    doubtful = frozenset(name for copy in includes.library_copies for name in doubts(copy, version))
    scope = Scope.outermost(version)
    program = Program(source, version, scope.values, scope.registers, doubtful)
    _Resolver(program, includes, statements).resolve(scope)
    return program


def _called(statements: Sequence[Statement]) -> Iterator[str]:
    for statement in statements:
        if isinstance(statement.phrase, Call):
            yield statement.phrase.name
        yield from _called(statement.body)


class _Resolver:
    """`gates` has None for a name that may be called, and whose meaning we do not know."""

    def __init__(
        self, program: Program, includes: Includes, statements: Sequence[Statement]
    ) -> None:
        self.program, self.includes, self.statements = program, includes, statements
        self.version, self.own_names = program.version, includes.defined_names | program.doubtful
        self.subroutines: set[str] = set()
        self.gates: dict[str, Gate | None] = dict.fromkeys(program.doubtful)
        self.writable: frozenset[str] = frozenset()
        self.width, self.has_pulses = 0, False
        self.add_standard(library.BUILT_IN[self.version])
        self.add_standard(library.ASSUMED[2] if self.version == 2 else ())

    def resolve(self, scope: Scope) -> None:
        program = self.program
        for statement in tracked("looking up names", self.statements):
            before = self.writable
            program.steps.append(step := self.step(statement, program.source, scope))
            if self.writable is not before:
                program.writable[step] = self.writable
        registers = filter(None, scope.registers.values())
        program.quantum = [one for one in registers if one.quantum and one.is_direct]

    def add_standard(self, names: Iterable[str]) -> None:
        for name in names:
            if name in self.own_names:
                self.gates.setdefault(name, None)
            else:
                self.gates[name] = Gate(name, *library.signature(name), is_standard=True)

    def step(self, statement: Statement, source: Source, scope: Scope) -> Step:
        try:
            if isinstance(call := statement.phrase, Call):
                if id(call) not in scope.effects:
                    scope.effects[id(call)] = self.call_effect(statement.kind, call, scope)
                return Step(statement, source, scope.effects[id(call)])
            if statement.kind == "include":
                included = self.include(statement, scope)
                return Step(statement, source, Effect(is_fence=True), included)
            if isinstance(statement.phrase, Header):
                gate = self.define(statement, statement.phrase, source, scope)
                return Step(statement, source, Effect(gate=gate), gate.body or ())
            effect = (
                _NO_EFFECT if statement.kind == "block" else self.other_effect(statement, scope)
            )
        except MisuseError as error:
            raise source.error(statement.start, str(error)) from None
        body: list[Step] = []
        for child in statement.body:
            # Each branch of an `if` has a scope of its own.
            if not body or statement.kind == "if":
                inner = self.scope_inside(statement, scope)
            body.append(self.step(child, source, inner))
        return Step(statement, source, effect, body)

    def scope_inside(self, statement: Statement, outer: Scope) -> Scope:
        """A body that declares nothing needs no scope of its own, and is quicker without."""
        if self.version == 2:
            return outer
        if statement.kind not in ("for", "def") and all(
            child.kind == "block" or isinstance(child.phrase, Call) for child in statement.body
        ):
            return outer.lenient()
        return outer.inside(statement)

    def include(self, statement: Statement, scope: Scope) -> list[Step]:
        if statement in self.includes.contents:
            source, statements = self.includes.contents[statement]
            return [self.step(inner, source, scope) for inner in statements]
        self.add_standard(library.READ[self.version])
        self.writable = library.DECLARED[self.version].difference(self.own_names, scope.values)
        scope.forget()
        return []

    def define(self, statement: Statement, header: Header, source: Source, outer: Scope) -> Gate:
        name, parameters, qubits = header
        earlier = self.gates.get(name)
        is_built_in = name in library.BUILT_IN[self.version] and name != "gphase"
        if is_built_in or (earlier and earlier.header):
            raise MisuseError(f"the gate {quoted(name)} is already defined. Rename one.")
        if len({*parameters, *qubits}) < len(parameters) + len(qubits):
            raise MisuseError(f"{quoted(name)} has two arguments of one name. Rename one.")
        # With no register in sight, a call on one of the program's is a fence.
        scope = Scope(ChainMap(), outer.values).in_gate(header, self.version)
        body = [self.step(inner, source, scope) for inner in statement.body]
        gate = self.gates[name] = Gate(name, len(parameters), len(qubits), header=header)
        gate.body = body if statement.kind == "gate" else None
        gate.reaches_outside = any(
            step.effect.is_fence or any(PHYSICAL in one.registers for one in step.effect.operands)
            for step in walk(body)
        )
        self.program.defined.append(gate)
        if name in self.includes.calibrated_names:
            self.gates[name] = None
        outer.forget()
        return gate

    def call_effect(self, kind: str, call: Call, scope: Scope) -> Effect:
        found = [scope.select(operand) for operand in call.operands]
        gate = self.gates.get(call.name) if kind == "call" else None
        inner = call.inner_tokens
        if scope.is_strict and call.name not in self.subroutines:
            misuses.check_operands(kind, call, found, self.version)
            misuses.check_numbers(call, scope, self.version)
            self.check_names(inner, scope)
            if gate:
                misuses.check_counts(call, gate, scope.values)
            elif kind == "call" and call.name not in self.gates:
                undefined = (
                    name for name in _called(self.statements) if name not in self.own_names
                )
                misuses.check_undefined(call, self.version, undefined)
        is_fence = (
            None in (found[:1] if kind == "measure" else found)
            or (kind == "call" and (gate is None or gate.reaches_outside))
            or (kind in ("barrier", "delay") and not found)
            or not self.subroutines.isdisjoint(inner)
            or "durationof" in inner
        )
        angles = tuple([argument.certain_value(scope.values) for argument in call.arguments])
        return Effect(tuple(filter(None, found)), is_fence, call, gate, angles)

    def other_effect(self, statement: Statement, scope: Scope) -> Effect:
        """A statement that is no call may touch every register that it names."""
        kind, tokens = statement.kind, statement.tokens
        if kind in ("def", "defcal"):
            self.gates[tokens[1]] = None
            self.subroutines.update(tokens[1:2] if kind == "def" else ())
            scope.forget()
            return _NO_EFFECT
        named = scope.named_in(tokens)
        if kind == "if" and self.version == 2 and (not named or named[0].quantum):
            raise MisuseError(f"{quoted(tokens[2])} is not declared as bits.")
        is_fence = (
            kind in _FENCES
            or not self.subroutines.isdisjoint(tokens)
            or any(token.startswith(PHYSICAL) for token in tokens)
            or (kind == "nop" and not any(one.quantum for one in named))
        )
        if isinstance(statement.phrase, Declaration):
            name, named = statement.phrase.name, [self.register(statement.phrase, scope)]
            scope.declare(name, named[0])
        else:
            name = scope.declare_from(statement)
        self.has_pulses |= kind in ("cal", "defcalgrammar")
        if scope.is_strict and kind != "extern":
            self.check_names(tokens[tokens.index("in") :] if kind == "for" else tokens, scope)
        if scope.is_global and name in self.writable:
            self.writable -= {name}
        return Effect(tuple(named), is_fence)

    def check_names(self, tokens: Sequence[str], scope: Scope) -> None:
        """A pulse language brings names that we do not read."""
        if not self.has_pulses:
            misuses.check_names(tokens, scope, self.own_names, self.version)

    def register(self, declaration: Declaration, scope: Scope) -> Selection:
        name, quantum, size, _ = declaration
        width = size.value(scope.values) if size else 1
        if size and width is None and is_whole_number(size.tokens):
            width = limits.CIRCUIT_WIDTH.most + 1
        if scope.is_strict and (isinstance(width, float) or (width or 0) < 0):
            raise MisuseError(f"the size of {quoted(name)} must be a whole number, not {width}.")
        known = width if isinstance(width, int) and scope.is_global else None
        self.width += known or 0
        limits.CIRCUIT_WIDTH.check(self.width)
        return whole_register(name, known, quantum) if size else single(name, 0, quantum)
