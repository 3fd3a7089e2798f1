"""Writing a program in the other version of OpenQASM, statement by statement, with its comments.

Included files are written out, since they are in the old version.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from .... import limits
from ....errors import InputError, quoted
from ...stages import tracked
from ..reading import library
from ..reading.calls import NoMatrixError, delay_of, rows
from ..reading.program import Effect, Gate, Program, Step, walk
from ..reading.registers import PHYSICAL, Member, Selection
from ..reading.resolving import read_program
from ..reading.source import COMMENT, LINE_END, Source
from ..reading.syntax import Declaration, Header
from ..reading.unitaries import factors
from .comments import BRANCH_PHASE
from .comparing import Comparison, DifferenceError
from .decomposing import Elementary, decompose
from .events import condition_of
from .renaming import new_names, parameter_names, write_expression, write_number

# Standard gates that the version has under another name. OpenQASM 3's `U`, `u2` and `u3` have
# other phases than OpenQASM 2's, on which its readers disagree, so `u` is defined for them.
_RENAMED = {
    2: {"U": "u3", "CX": "cx", "p": "u1", "phase": "u1", "cp": "cu1", "cphase": "cu1"},
    3: {"U": "u", "u3": "u", "u2": "u", "CX": "cx", "cu1": "cp"},
}
_LACKING_IN_2 = {
    "for": "loops",
    "while": "loops",
    "def": "subroutines",
    "pragma": "pragmas",
    "other": "classical computation",
    "bit": "bits with a first value",
}
_UNWRITTEN = ("OPENQASM", "const", "input", "let", "annotation", ";")


class Converted(NamedTuple):
    """The old program is e^(i·lost_phase) times this one."""

    program: Program
    lost_phase: float
    notes: list[str]


def convert(old: Program, version: int) -> Converted:
    """The program in the other version, verified. Raises `InputError` with the reason if not."""
    writer = _Writer(old, version)
    try:
        text = writer.text()
        try:
            new = read_program(text)
        except InputError as error:
            raise DifferenceError(None, f"the translation is not valid ({error})") from None
        comparison = Comparison(old, new, writer.sizes, writer.names)
        if version == 3 and (abs(comparison.phase) > 1e-9 or comparison.branch_phase):
            raise DifferenceError(None, "the translation has another global phase")
    except DifferenceError as difference:
        step = difference.step
        place = f"{step.source.place(step.statement.start)}: " if step else ""
        raise InputError(
            f"{place}cannot write this as OpenQASM {version}: {difference.reason}. "
            f"Keep it as OpenQASM {old.version}."
        ) from None
    notes = [BRANCH_PHASE] * comparison.branch_phase
    return Converted(new, comparison.phase if version == 2 else 0.0, notes)


class _Writer:
    def __init__(self, old: Program, version: int) -> None:
        self.old, self.version = old, version
        self.sizes: dict[Step, int] = {}
        self.calls: dict[Effect, list[str]] = {}
        self.helpers: dict[str, str] = {}
        # Definitions that OpenQASM 2 cannot express. Each call of one is written out.
        self.expanded: set[Gate] = set()
        # The definition that is being written, and the new names of its parameters.
        self.header: Header | None = None
        self.parameters: dict[str, str] = {}
        named = (operand.only for step in walk(old.steps) for operand in step.effect.operands)
        self.physical = max((one[1] + 1 for one in named if one and one[0] == PHYSICAL), default=0)
        self.names = new_names(_declared_names(old), version)
        if self.physical:
            taken, name = {*_declared_names(old), *self.names.values()}, "q"
            while name in taken:
                name += "_"
            self.names[PHYSICAL] = name
        self.quantum_registers = [self.names[PHYSICAL]] if self.physical else []
        self.line_end = found[0] if (found := LINE_END.search(old.source.text)) else "\n"

    def text(self) -> str:
        body = self.file(self.old.source, self.old.steps)
        lines = [
            f"OPENQASM {self.version}.0;",
            f'include "{library.FILES[self.version]}";',
            *self.helpers.values(),
            *([f"qreg {self.names[PHYSICAL]}[{self.physical}];"] if self.physical else []),
            *body,
        ]
        return "".join(line + self.line_end for line in lines)

    def file(self, source: Source, steps: Sequence[Step]) -> list[str]:
        """One statement a line. A comment stays on the line that it ended, or gets its own."""
        lines: list[str] = []
        position, line_is_open = 0, False
        for step in tracked("translating", [*steps, None]):
            gap = source.text[position : step.statement.start if step else None]
            for found in COMMENT.finditer(gap):
                comments = _line_comments(found[0])
                if line_is_open and not LINE_END.search(gap, 0, found.start()):
                    lines[-1] += " " + comments.pop(0)
                lines += comments
                line_is_open = False
            if step:
                start, position = step.statement.start, step.statement.end
                lines += [
                    f"// {source.text[one.statement.start : one.statement.end]}"
                    for one in walk([step])
                    if one.statement.kind == "annotation" and one.source is source
                ]
                if step.statement.kind != "annotation":
                    for comment in COMMENT.findall(source.text, start, position):
                        lines += _line_comments(comment)
                lines += (written := self.statement(step))
                line_is_open = bool(written)
        return lines

    def statement(self, step: Step) -> list[str]:
        try:
            written = self.translate(step)
        except NoMatrixError as error:
            raise DifferenceError(step, str(error)) from None
        self.sizes[step] = len(written)
        return written

    def translate(self, step: Step) -> list[str]:
        kind, phrase = step.statement.kind, step.statement.phrase
        if kind in _UNWRITTEN:
            return []
        if kind == "include":
            return self.file(step.body[0].source, step.body) if step.body else []
        if isinstance(phrase, Declaration):
            return [self.declaration(phrase, step.effect.operands[0]), *self.body(step.body)]
        if isinstance(phrase, Header):
            return self.definition(step, phrase)
        if kind == "if":
            return self.branch(step)
        if kind == "block":
            return self.body(step.body)
        if step.effect.call is None:
            raise NoMatrixError(f"it has no {_LACKING_IN_2.get(kind, quoted(kind))}")
        if kind == "call" and delay_of(step) is None:
            if step.effect not in self.calls:
                self.calls[step.effect] = self.call(step.effect)
            return self.calls[step.effect]
        return self.directive(step)

    def body(self, steps: Sequence[Step]) -> list[str]:
        for step in steps:
            if step.statement.kind in ("register", "let", "const"):
                raise DifferenceError(step, "it has no local declarations")
        return [line for step in steps for line in self.statement(step)]

    def declaration(self, declaration: Declaration, register: Selection) -> str:
        if register.members is None:
            raise NoMatrixError(f"the size of {quoted(declaration.name)} is not known")
        name, size = self.name(declaration.name), len(register.members)
        self.quantum_registers += [name] * declaration.quantum
        return library.declaration(name, declaration.quantum, f"[{size}]", self.version)

    def definition(self, step: Step, header: Header) -> list[str]:
        gate = step.effect.gate
        assert gate
        if gate.body is None:
            return []
        qubits = tuple(map(self.name, header.qubits))
        renamed = parameter_names(list(map(self.name, header.parameters)), qubits, self.version)
        self.header, self.parameters = header, dict(zip(header.parameters, renamed, strict=True))
        try:
            body = self.body(gate.body)
        except DifferenceError:
            if self.version == 3:
                raise
            self.expanded.add(gate)
            return []
        finally:
            self.header, self.parameters = None, {}
        return [library.Definition(renamed, qubits, " ".join(body)).text(self.name(header.name))]

    def branch(self, step: Step) -> list[str]:
        register, value = condition_of(self.old, step)
        test = f"if ({self.name(register)} == {value})"
        if self.version == 3:
            return [f"{test} {{ {' '.join(self.body(step.body))} }}"]
        otherwise = [inner for inner in walk(step.body[1:]) if inner.statement.kind != "block"]
        if self.header or otherwise:
            raise NoMatrixError(
                f"it has no {'branches in gates' if self.header else quoted('else')}"
            )
        for inner in walk(step.body):
            if inner.statement.kind in ("if", "barrier"):
                raise DifferenceError(inner, f"it has no '{inner.statement.kind}' inside a branch")
        lines = self.body(step.body)
        # Each line gets the test again, so none but the last may change what is tested.
        if any(
            line.startswith("measure ") and f"-> {self.name(register)}" in line
            for line in lines[:-1]
        ):
            raise NoMatrixError(
                "its branches hold one statement, and this one changes its own test"
            )
        return [f"{test} {line}" for line in lines]

    def directive(self, step: Step) -> list[str]:
        kind, effect = step.statement.kind, step.effect
        if kind == "barrier":
            (members,) = rows(effect)
            whole = [self.whole_name(operand) for operand in effect.operands]
            named = whole if all(whole) else list(map(self.member, members))
            named = named if effect.operands else self.quantum_registers
            return [f"barrier {', '.join(named)};"] if named else []
        if kind in ("call", "delay"):
            if (delay := delay_of(step)) is None or self.header or not effect.operands:
                raise NoMatrixError("its delays are in units of dt, on named qubits, outside gates")
            length = f"{delay:.0f}" if delay == int(delay) else repr(delay)
            if self.version == 2:
                if len(effect.operands) > 1:
                    raise NoMatrixError("it has no delay that keeps several qubits in step")
                self.helpers["delay"] = "opaque delay(length) a;"
            head = f"delay({length})" if self.version == 2 else f"delay[{length}dt]"
            return [f"{head} {self.member(row[0])};" for row in rows(effect)]
        if kind == "reset":
            return [f"reset {qubits};" for (qubits,) in self.operands(effect)]
        if effect.call and len(effect.call.operands) < 2:
            raise NoMatrixError("it has no measurement without bits for the result")
        pattern = "measure {0} -> {1};" if self.version == 2 else "{1} = measure {0};"
        return [pattern.format(*row) for row in self.operands(effect)]

    def call(self, effect: Effect) -> list[str]:
        call, gate = effect.call, effect.gate
        assert call
        if gate is None or (gate.body is None and not gate.is_standard):
            raise NoMatrixError(
                f"the gate {quoted(call.name)} is opaque, with no definition to write"
            )
        if call.modifiers or gate in self.expanded:
            return list(self.written_out(effect))
        arguments = [
            write_expression(argument, self.parameters, self.old.constants, self.version)
            for argument in call.arguments
        ]
        name = self.standard_name(gate.name) if gate.is_standard else self.name(gate.name)
        if gate.is_standard and gate.name == "gphase":
            return [f"gphase({arguments[0]});" for _ in rows(effect) if self.version == 3]
        if gate.is_standard and (gate.name, name) == ("u2", "u"):
            arguments.insert(0, "pi/2")
        return [_gate_text(name, arguments, row) for row in self.operands(effect)]

    def written_out(self, effect: Effect) -> Iterator[str]:
        """A call that has modifiers, or whose definition has, in the gates of qelib1.inc."""
        assert effect.call
        values = self.old.constants.new_child(dict.fromkeys(self.parameters))
        wires = range(len(effect.call.operands))
        limits.COMPARED_QUBITS.check(len(wires))
        gates: list[Elementary] = []
        for factor in factors(self.old, effect.call, effect.gate, wires, values):
            gates += decompose(factor)
            limits.EXPANDED_GATES.check(len(gates))
        limits.EXPANDED_GATES.check(len(gates) * len(spread := rows(effect)))
        for row in spread:
            for name, qubits, angles in gates:
                members = [self.member(row[qubit]) for qubit in qubits]
                yield _gate_text(name, list(map(write_number, angles)), members)

    def standard_name(self, name: str) -> str:
        name = _RENAMED[self.version].get(name, name)
        if name in library.DEFINITIONS and name not in library.DECLARED[self.version]:
            self.helpers[name] = library.DEFINITIONS[name].text(name)
        return name

    def operands(self, effect: Effect) -> list[list[str]]:
        """One row if each operand is a member or a whole register. Else a broadcast's rows."""
        spread = rows(effect)
        names = [
            self.member(one.members[0]) if one.is_single and one.members else self.whole_name(one)
            for one in effect.operands
        ]
        is_measurement = effect.call is not None and effect.call.name == "measure"
        mixed = is_measurement and len({one.is_single for one in effect.operands}) > 1
        return (
            [names] if all(names) and not mixed else [list(map(self.member, row)) for row in spread]
        )

    def whole_name(self, operand: Selection) -> str:
        """The name of the register that an operand is, if it is one."""
        name = next(iter(operand.registers))
        whole = self.old.registers.get(name)
        return self.name(name) if whole is operand and not self.header else ""

    def member(self, member: Member) -> str:
        name, index = member
        if self.header and name not in self.header.qubits:
            raise NoMatrixError("its gates act only on their own qubits")
        return self.name(name) if self.header else f"{self.name(name)}[{index}]"

    def name(self, name: str) -> str:
        return self.names.get(name, name)


def _declared_names(program: Program) -> Iterator[str]:
    for step in walk(program.steps):
        phrase = step.statement.phrase
        if isinstance(phrase, Declaration):
            yield phrase.name
        elif isinstance(phrase, Header) and step.statement.kind == "gate":
            yield from (phrase.name, *phrase.parameters, *phrase.qubits)


def _gate_text(name: str, arguments: Sequence[str], qubits: Sequence[str]) -> str:
    return name + (f"({', '.join(arguments)})" if arguments else "") + f" {', '.join(qubits)};"


def _line_comments(comment: str) -> list[str]:
    if comment.startswith("//"):
        return [comment]
    return [f"//{line.rstrip()}" for line in LINE_END.split(comment[2:-2])]
