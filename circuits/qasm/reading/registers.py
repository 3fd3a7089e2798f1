"""Which qubits or bits an operand names, as far as that is known before the program runs."""

from __future__ import annotations

from typing import NamedTuple, TypeAlias

from .expressions import Values, expression_of
from .source import split

PHYSICAL = "$"

# A register's name and an index. The physical qubits are one register.
Member: TypeAlias = tuple[str, int]


class Selection(NamedTuple):
    """Some members of some `registers`. `members` is None if it is not known which.

    `is_single` tells `q[0]` from a slice of length one. An alias is not `is_direct`.
    """

    registers: frozenset[str]
    members: tuple[Member, ...] | None
    quantum: bool = True
    is_single: bool = False
    is_direct: bool = True

    @property
    def only(self) -> Member | None:
        return self.members[0] if self.members and len(self.members) == 1 else None


def whole_register(name: str, size: int | None, quantum: bool = True) -> Selection:
    members = None if size is None else tuple((name, index) for index in range(size))
    return Selection(frozenset([name]), members, quantum)


def single(register: str, index: int = 0, quantum: bool = True) -> Selection:
    return Selection(frozenset([register]), ((register, index),), quantum, is_single=True)


def subscript(whole: Selection, tokens: tuple[str, ...], values: Values) -> Selection:
    """An index, a range or a set. Raises `IndexError` for one that is certainly out of range."""
    unknown = whole._replace(members=None, is_single=False)
    if whole.members is None:
        return unknown
    is_set, size = tokens[:1] == ("{",), len(whole.members)
    parts = list(split(tokens[1:-1], ",") if is_set else split(tokens, ":"))
    found = [expression_of(part, 3).value(values) for part in parts]
    if not all(isinstance(k, int) or not part for k, part in zip(found, parts, strict=True)):
        return unknown
    indices = [int(k) for k in found if k is not None]
    if is_set or len(parts) == 1:
        members = tuple(whole.members[index] for index in indices)
        return whole._replace(members=members, is_single=not is_set)
    first, *steps, last = found
    step = int(steps[0]) if steps and steps[0] is not None else 1
    if not step or not size:
        return unknown
    # A range includes its end.
    ends = [0, size - 1][:: 1 if step > 0 else -1]
    for place, end in enumerate((first, last)):
        if end is not None:
            if not -size <= end < size:
                return unknown
            ends[place] = int(end) % size
    chosen = range(ends[0], ends[1] + (1 if step > 0 else -1), step)
    return whole._replace(members=tuple(whole.members[index] for index in chosen), is_single=False)
