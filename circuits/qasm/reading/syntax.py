"""The statements whose parts we read: gate calls, measurements, registers and gate headers.

These, with `include` and `if`, are all of OpenQASM 2. Each reader raises `MismatchError`.
"""

from __future__ import annotations

from typing import NamedTuple

from .expressions import Expression, expression_of, read_expression
from .source import Cursor, MismatchError, split

MODIFIERS = ("inv", "pow", "ctrl", "negctrl")


class Operand(NamedTuple):
    """A name, and the tokens inside each pair of square brackets after it."""

    name: str
    subscripts: tuple[tuple[str, ...], ...] = ()

    @property
    def is_plain(self) -> bool:
        return len(self.subscripts) < 2 and all(map(is_whole_number, self.subscripts))

    def __str__(self) -> str:
        return self.name + "".join(f"[{' '.join(inside)}]" for inside in self.subscripts)


class Modifier(NamedTuple):
    name: str
    argument: Expression | None


class Call(NamedTuple):
    """A gate, `measure`, `reset`, `barrier` or `delay`. A measurement's bits follow its qubits."""

    name: str
    arguments: tuple[Expression, ...]
    operands: tuple[Operand, ...]
    modifiers: tuple[Modifier, ...] = ()

    @property
    def expressions(self) -> list[Expression]:
        return [*self.arguments, *(one.argument for one in self.modifiers if one.argument)]

    @property
    def inner_tokens(self) -> list[str]:
        """Those of its expressions and subscripts."""
        parts = [one.tokens for one in self.expressions]
        parts += [inside for one in self.operands for inside in one.subscripts]
        return [token for part in parts for token in part]

    @property
    def is_plain(self) -> bool:
        """Whether reading it has checked all of its syntax."""
        return (
            not self.modifiers
            and all(argument.postfix for argument in self.arguments)
            and all(operand.is_plain for operand in self.operands)
        )


class Header(NamedTuple):
    """What `gate` and `opaque` declare."""

    name: str
    parameters: tuple[str, ...]
    qubits: tuple[str, ...]


class Declaration(NamedTuple):
    """A register of qubits or bits. A lone qubit or bit has no `size`.

    Bits may be declared with the `measurement` that fills them.
    """

    name: str
    quantum: bool
    size: Expression | None
    measurement: Call | None = None


def is_whole_number(tokens: tuple[str, ...]) -> bool:
    return len(tokens) == 1 and tokens[0].isascii() and tokens[0].isdigit()


def read_call(cursor: Cursor) -> Call:
    """A gate call, up to its semicolon."""
    modifiers = []
    while cursor.version == 3 and cursor.peek() in MODIFIERS:
        name = cursor.take()
        argument = expression_of(cursor.bracketed("(", ")"), 3) if cursor.peek() == "(" else None
        modifiers.append(Modifier(name, argument))
        cursor.expect("@")
    name = cursor.take() if cursor.peek() == "gphase" else cursor.name()
    arguments = read_arguments(cursor)
    if cursor.version == 3 and cursor.peek() == "[":
        # A duration, which makes the call more than its gate.
        modifiers.append(Modifier("duration", expression_of(cursor.bracketed("[", "]"), 3)))
    operands = () if name == "gphase" and cursor.peek() == ";" else read_operands(cursor)
    return Call(name, arguments, operands, tuple(modifiers))


def read_arguments(cursor: Cursor) -> tuple[Expression, ...]:
    if cursor.peek() != "(":
        return ()
    if cursor.version == 3:
        parts = list(split(cursor.bracketed("(", ")"), ","))
        return tuple(expression_of(part, 3) for part in (parts if parts[-1] else parts[:-1]))
    cursor.take()
    arguments = []
    while not cursor.accept(")"):
        arguments.append(read_expression(cursor))
        if cursor.peek() != ")" and not cursor.accept(","):
            raise MismatchError(cursor.index, "',' or ')'")
    return tuple(arguments)


def read_operands(cursor: Cursor) -> tuple[Operand, ...]:
    operands = [read_operand(cursor)]
    while cursor.accept(",") and cursor.peek() != ";":
        operands.append(read_operand(cursor))
    return tuple(operands)


def read_operand(cursor: Cursor) -> Operand:
    if cursor.version == 3 and cursor.peek().startswith("$") and cursor.peek() != "$":
        return Operand(cursor.take())
    name = cursor.name()
    if cursor.version == 2:
        return Operand(name, (_whole_subscript(cursor),) if cursor.peek() == "[" else ())
    subscripts = []
    while cursor.peek() == "[":
        subscripts.append(cursor.bracketed("[", "]"))
    return Operand(name, tuple(subscripts))


def read_directive(cursor: Cursor) -> Call:
    """`reset`, `barrier`, `delay`, or a measurement in either spelling."""
    if cursor.accept("barrier"):
        return Call("barrier", (), () if cursor.peek() == ";" else read_operands(cursor))
    if cursor.accept("delay"):
        length = Expression(cursor.bracketed("[", "]"), ())
        return Call("delay", (length,), () if cursor.peek() == ";" else read_operands(cursor))
    if cursor.accept("reset"):
        return Call("reset", (), (read_operand(cursor),))
    if cursor.accept("measure"):
        qubits = read_operand(cursor)
        if cursor.version == 3 and cursor.peek() == ";":
            return Call("measure", (), (qubits,))
        cursor.expect("->")
        return Call("measure", (), (qubits, _read_bits(cursor)))
    bits = _read_bits(cursor)
    cursor.expect("=")
    cursor.expect("measure")
    return Call("measure", (), (read_operand(cursor), bits))


def read_declaration(cursor: Cursor) -> Declaration:
    keyword = cursor.take()
    old_style = keyword in ("qreg", "creg")
    name, size = cursor.name() if old_style else "", None
    if cursor.version == 2:
        size = expression_of(_whole_subscript(cursor), 3)
    elif cursor.peek() == "[":
        size = expression_of(cursor.bracketed("[", "]"), 3)
    declaration = Declaration(name or cursor.name(), keyword.startswith("q"), size)
    if keyword == "bit" and cursor.accept("="):
        cursor.expect("measure")
        operands = read_operand(cursor), Operand(declaration.name)
        return declaration._replace(measurement=Call("measure", (), operands))
    return declaration


def read_header(cursor: Cursor) -> Header:
    cursor.take()
    name, parameters = cursor.name(), []
    if cursor.accept("(") and not cursor.accept(")"):
        parameters = _read_names(cursor)
        cursor.expect(")")
    return Header(name, tuple(parameters), tuple(_read_names(cursor)))


def read_condition(cursor: Cursor) -> None:
    """`if (name == number)`, which is OpenQASM 2's only test."""
    cursor.take()
    cursor.expect("(")
    cursor.name()
    cursor.expect("==")
    if not is_whole_number((cursor.take(),)):
        raise MismatchError(cursor.index - 1, "a whole number")
    cursor.expect(")")


def _read_bits(cursor: Cursor) -> Operand:
    if cursor.peek().startswith("$"):
        raise MismatchError(cursor.index, "a name")
    return read_operand(cursor)


def _read_names(cursor: Cursor) -> list[str]:
    names = [cursor.name()]
    while cursor.accept(",") and cursor.peek() not in (")", "{", ";"):
        names.append(cursor.name())
    return names


def _whole_subscript(cursor: Cursor) -> tuple[str, ...]:
    cursor.expect("[")
    if not is_whole_number(inside := (cursor.take(),)):
        raise MismatchError(cursor.index - 1, "a whole number")
    cursor.expect("]")
    return inside
