"""The registers, aliases and constants that a statement can see.

What a statement declares, and what its body sees, is said here alone.
"""

from __future__ import annotations

from collections import ChainMap
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import zip_longest

from .... import limits
from ....errors import quoted
from .arithmetic import cast
from .expressions import CONSTANTS, Number, expression_of
from .program import Effect
from .registers import PHYSICAL, Member, Selection, single, subscript, whole_register
from .source import CLASSICAL_DECLARATIONS, Cursor, MismatchError, is_name, split
from .statements import Statement
from .syntax import Header, Operand, is_whole_number, read_declaration, read_operand


class MisuseError(Exception):
    """A name is used against its declaration, or has none. The message says how."""


@dataclass
class Scope:
    """Each name is in both `registers` and `values`, with None where it is no such thing.

    Only a strict scope raises `MisuseError`. `effects` and `selections` remember what has been
    worked out here. It `is_unrolled` if the nearest loop around it is a `for`.
    """

    registers: ChainMap[str, Selection | None]
    values: ChainMap[str, Number | None]
    is_strict: bool = False
    is_global: bool = False
    is_unrolled: bool = False
    effects: dict[int, Effect] = field(default_factory=dict)
    selections: dict[Operand, Selection | None] = field(default_factory=dict)
    _lenient: Scope | None = None

    @classmethod
    def outermost(cls, version: int) -> Scope:
        return cls(ChainMap(), ChainMap(dict(CONSTANTS[version])), is_strict=True, is_global=True)

    def nested(self) -> Scope:
        return Scope(self.registers.new_child(), self.values.new_child())

    def inside(self, statement: Statement, value: Number | None = None) -> Scope:
        """That of a statement's body. A loop's variable has the `value`."""
        if statement.kind == "include":
            return self
        scope, tokens = self.nested(), statement.tokens
        scope.is_unrolled = {"for": True, "while": False}.get(statement.kind, self.is_unrolled)
        if statement.kind == "for":
            scope.declare(tokens[tokens.index("in") - 1], None, value)
        elif statement.kind == "def":
            for parameter in split(Cursor(tokens[2:], 3).bracketed("(", ")"), ","):
                if name := declared_name(parameter):
                    scope.declare(name, self._qubits_taken(parameter))
        return scope

    def in_gate(
        self, header: Header, version: int, angles: Sequence[float] = (), row: Sequence[Member] = ()
    ) -> Scope:
        """That of a gate's body, in one call of it. With no angles and qubits, in any call."""
        scope = (self if version == 3 else Scope.outermost(2)).nested()
        scope.is_strict = version == 2
        for name, angle in zip_longest(header.parameters, angles):
            scope.declare(name, None, angle)
        for name, member in zip_longest(header.qubits, row):
            scope.declare(name, single(*member) if member else single(name))
        return scope

    def lenient(self) -> Scope:
        """For a body that declares nothing. All such bodies share what has been worked out."""
        if not self.is_strict:
            return self
        self._lenient = self._lenient or Scope(self.registers, self.values)
        return self._lenient

    def declare(self, name: str, register: Selection | None, value: Number | None = None) -> None:
        if self.is_strict and name in self.registers.maps[0]:
            if register or self.registers[name]:
                raise MisuseError(f"{quoted(name)} is declared twice. Rename one.")
            value = None
        # A strict scope has remembered nothing of a name that was not declared.
        if name in self.values or not self.is_strict:
            self.forget()
        self._lenient = None
        self.registers[name], self.values[name] = register, value

    def declare_from(self, statement: Statement) -> str:
        """The name of the alias or the classical variable that it declares, if there is one."""
        kind, tokens, name = statement.kind, statement.tokens, ""
        if kind == "let":
            self.declare(name := tokens[1], self.alias(tokens[3:-1]))
        elif kind in CLASSICAL_DECLARATIONS and (name := declared_name(tokens)):
            self.declare(name, None, self._constant(tokens))
        return name

    def forget(self) -> None:
        self.effects.clear()
        self.selections.clear()
        self._lenient = None

    def select(self, operand: Operand) -> Selection | None:
        """None for a name that is no register."""
        if operand not in self.selections:
            self.selections[operand] = self._select(operand)
        return self.selections[operand]

    def _select(self, operand: Operand) -> Selection | None:
        if operand.name.startswith(PHYSICAL):
            index = int(min(float(operand.name[1:]), limits.CIRCUIT_WIDTH.most + 1))
            limits.CIRCUIT_WIDTH.check(index)
            return single(PHYSICAL, index)
        if self.is_strict and operand.name not in self.values:
            raise MisuseError(f"{quoted(operand.name)} is not declared.")
        selection = self.registers.get(operand.name)
        if selection is None:
            return None
        try:
            for inside in operand.subscripts:
                whole, selection = selection, subscript(selection, inside, self.values)
                too_large = is_whole_number(inside) and selection.members is None
                if (whole.is_single and whole.quantum) or (too_large and whole.members is not None):
                    raise IndexError
        except IndexError:
            if self.is_strict:
                raise MisuseError(f"the index of {quoted(operand)} is out of range.") from None
            return selection._replace(members=None, is_single=False)
        return selection

    def named_in(self, tokens: Sequence[str]) -> list[Selection]:
        return [selection for token in tokens if (selection := self.registers.get(token))]

    def alias(self, tokens: Sequence[str]) -> Selection | None:
        """What the right side of a `let` stands for."""
        parts = [self._alias_part(part) for part in split(tokens, "++")]
        known = [part for part in parts if part]
        if len(known) < len(parts):
            reached = frozenset([PHYSICAL]).union(*(one.registers for one in self.named_in(tokens)))
            return Selection(reached, None, is_direct=False)
        limits.CIRCUIT_WIDTH.check(sum(len(part.members or ()) for part in known))
        members = tuple(member for part in known for member in part.members or ())
        return Selection(
            frozenset().union(*(part.registers for part in known)),
            None if any(part.members is None for part in known) else members,
            any(part.quantum for part in known),
            is_single=len(known) == 1 and known[0].is_single,
            is_direct=False,
        )

    def _alias_part(self, tokens: Sequence[str]) -> Selection | None:
        cursor = Cursor(tokens, 3)
        try:
            operand = read_operand(cursor)
        except MismatchError:
            return None
        return None if cursor.peek() else self.select(operand)

    def _qubits_taken(self, parameter: tuple[str, ...]) -> Selection | None:
        """Those of a subroutine's parameter."""
        if parameter[0] not in ("qubit", "qreg"):
            return None
        name, _, size, _ = read_declaration(Cursor(parameter, 3))
        width = size.value(self.values) if size else 1
        known = isinstance(width, int) and 0 < width <= limits.CIRCUIT_WIDTH.most
        return whole_register(name, int(width or 0) if known else None)

    def _constant(self, declaration: tuple[str, ...]) -> Number | None:
        """The value of a `const` number, unless its type would overflow or drop a fraction."""
        if declaration[0] != "const":
            return None
        equals = declaration.index("=")
        value = expression_of(declaration[equals + 1 : -1], 3).certain_value(self.values)
        return None if value is None else self.held_in(declaration[1 : equals - 1], value)

    def held_in(self, type_tokens: Sequence[str], value: Number) -> Number | None:
        """A value as a variable of this type holds it."""
        kind, size = type_tokens[0], tuple(type_tokens[2:-1])
        bits = expression_of(size, 3).value(self.values) if size else None
        if kind == "bool" or (size and bits is None) or (kind in ("int", "uint") and value % 1):
            return None
        try:
            return cast(kind, value, bits)
        except ArithmeticError:
            return None


def declared_name(tokens: Sequence[str]) -> str:
    """The first name outside all brackets, in a declaration or a subroutine's parameter."""
    depth = 0
    for token in tokens:
        depth += (token in ("[", "(")) - (token in ("]", ")"))
        if not depth and is_name(token, 3):
            return token
    return ""
