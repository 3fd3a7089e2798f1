"""A program without loops as a flat list of what happens in it, which both versions can express."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from itertools import permutations
from typing import NamedTuple

from ....errors import quoted
from ..reading.calls import NoMatrixError
from ..reading.expressions import expression_of
from ..reading.program import Program, Step
from ..reading.registers import Member
from ..reading.scopes import Scope
from ..reading.source import split

_BOOLEANS = {"true": 1, "false": 0}


class Condition(NamedTuple):
    register: str
    value: int


class Event(NamedTuple):
    condition: Condition | None
    step: Step


def events(
    program: Program, steps: Sequence[Step], under: Condition | None = None
) -> Iterator[Event]:
    """Each gate call, measurement, reset, barrier and delay."""
    for step in steps:
        kind = step.statement.kind
        if step.effect.call:
            yield Event(under, step)
        elif kind == "if":
            yield from events(program, step.body, condition_of(program, step))
        elif kind in ("include", "block", "register"):
            yield from events(program, step.body, under)


def condition_of(program: Program, step: Step) -> Condition:
    """The test of an `if`, as a whole register that equals a number."""
    tokens = step.statement.tokens[2:-1]
    sides = list(split(tokens, "=="))
    if len(sides) == 1:
        negated = tokens[0] in ("!", "~")
        sides = [tokens[negated:], ("false" if negated else "true",)]
    for subject, other in permutations(sides if len(sides) == 2 else []):
        bits, value = _bits(subject, program), _whole_number(other, program)
        whole = program.registers.get(bits[0][0]) if bits else None
        fits = "==" in tokens or len(bits) == 1
        if whole and whole.members == bits and value is not None and fits:
            return Condition(bits[0][0], value)
    raise NoMatrixError(
        f"it tests only whether a whole register equals a number, not {quoted(' '.join(tokens))}"
    )


def _bits(tokens: tuple[str, ...], program: Program) -> tuple[Member, ...]:
    """Those that a register, an alias or a slice names. None for any other tokens."""
    selection = Scope(program.registers, program.constants).alias(tokens)
    return selection.members or () if selection and not selection.quantum else ()


def _whole_number(tokens: tuple[str, ...], program: Program) -> int | None:
    if len(tokens) == 1 and re.fullmatch(r"[0-9]{1,4000}", tokens[0]):
        return int(tokens[0])
    if len(tokens) == 1 and re.fullmatch(r'"[01_]+"', tokens[0]):
        return int(tokens[0].strip('"'), 2)
    value = expression_of(tokens, 3).value(program.constants)
    if isinstance(value, int) and value >= 0:
        return value
    return _BOOLEANS.get("".join(tokens))
