"""A program whose names are resolved: what each statement acts on, and how."""

from __future__ import annotations

from collections import ChainMap
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import zip_longest

from .expressions import Number, Values
from .registers import PHYSICAL, Member, Selection
from .source import Source
from .statements import Statement
from .syntax import Call, Header


@dataclass(eq=False)
class Gate:
    """A standard gate has no `header`, and an opaque one no `body`.

    It `reaches_outside` if its body might touch a qubit that it was not given.
    """

    name: str
    angle_count: int
    qubit_count: int
    is_standard: bool = False
    header: Header | None = None
    body: Sequence[Step] | None = None
    reaches_outside: bool = False


@dataclass(frozen=True, slots=True, eq=False)
class Effect:
    """What a statement does, apart from its body. Equal statements share one.

    `operands` are what it names, and with `is_fence` it may reach any other qubit too. `gate` is
    None for a call to a name whose meaning is not known, and an angle is None if it may vary.
    """

    operands: tuple[Selection, ...] = ()
    is_fence: bool = False
    call: Call | None = None
    gate: Gate | None = None
    angles: tuple[Number | None, ...] = ()

    @property
    def width(self) -> int | None:
        """How many times a broadcast applies its gate."""
        sizes = [one.members and len(one.members) for one in self.operands if not one.is_single]
        return next((size for size in sizes if isinstance(size, int)), None) if sizes else 1


@dataclass(slots=True, eq=False)
class Step:
    """A statement with its meaning. The body of an `include` is the file's statements."""

    statement: Statement
    source: Source
    effect: Effect
    body: Sequence[Step] = ()

    @property
    def used_tokens(self) -> Sequence[str]:
        """Those among which a subroutine may be called."""
        call = self.effect.call
        return [call.name, *call.inner_tokens] if call else self.statement.tokens


@dataclass(eq=False)
class Program:
    """`writable` gives the standard gates that may be written from a top-level step onwards.

    `doubtful` are the gates that a copy of the library defines in a way of its own. `defined` are
    the program's own, and `quantum` are the registers of qubits that it declares.
    """

    source: Source
    version: int
    constants: ChainMap[str, Number | None]
    registers: ChainMap[str, Selection | None]
    doubtful: frozenset[str]
    steps: list[Step] = field(default_factory=list)
    writable: dict[Step, frozenset[str]] = field(default_factory=dict)
    defined: list[Gate] = field(default_factory=list)
    quantum: list[Selection] = field(default_factory=list)

    def may_be_declared(self, qubit: Member) -> bool:
        """Whether this is a physical qubit that the program might also reach by a name."""
        return qubit[0] == PHYSICAL and bool(self.quantum)

    def bind(self, gate: Gate, angles: Iterable[Number | None] = ()) -> Values:
        """The values that the body of a gate sees. With no angles, those of any call."""
        assert gate.header
        given = dict(zip_longest(gate.header.parameters, angles))
        return ChainMap(given, *self.constants.maps)


def walk(steps: Iterable[Step]) -> Iterator[Step]:
    """Each step and all that stand inside it."""
    for step in steps:
        yield step
        if step.body:
            yield from walk(step.body)
