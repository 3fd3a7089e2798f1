"""A program without loops as a flat list of what happens in it, which both versions can express."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from itertools import permutations
from typing import NamedTuple

from ....errors import quoted
from .expressions import expression_of
from .program import Effect, Program, Step
from .registers import Member, subscript
from .source import NUMBER, split
from .unitaries import NoMatrixError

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


def rows(effect: Effect) -> list[tuple[Member, ...]]:
    """The members that each application of a broadcast acts on."""
    assert effect.call
    width, operands = effect.width, effect.operands
    if len(operands) < len(effect.call.operands) or any(one.members is None for one in operands):
        raise NoMatrixError(f"it is not known which qubits or bits {quoted(effect.call.name)} uses")
    columns = [one.members or () for one in operands]
    if effect.call.name == "barrier":
        return [tuple(dict.fromkeys(member for column in columns for member in column))]
    spread = [
        c * (width or 0) if one.is_single else c for one, c in zip(operands, columns, strict=True)
    ]
    if len(set(map(len, spread))) > 1:
        raise NoMatrixError(f"the registers given to {quoted(effect.call.name)} differ in size")
    return list(zip(*spread, strict=True)) if spread else [()]


def delay_of(step: Step) -> float | None:
    """A delay in the device's time steps. Qiskit writes it in OpenQASM 2 as an opaque gate."""
    call, gate = step.effect.call, step.effect.gate
    if call is None or call.name != "delay" or len(call.arguments) != 1:
        return None
    if gate:
        opaque = gate.body is None and gate.qubit_count == 1
        return step.effect.angles[0] if opaque else None
    written = re.fullmatch(rf"({NUMBER.pattern})\s*dt", "".join(call.arguments[0].tokens))
    return float(written[1]) if written else None


def _bits(tokens: tuple[str, ...], program: Program) -> tuple[Member, ...]:
    """Those that a register, an alias or a slice names. None for any other tokens."""
    selection = program.registers.get(tokens[0])
    if selection and tokens[1:]:
        if (tokens[1], tokens[-1]) != ("[", "]"):
            return ()
        try:
            selection = subscript(selection, tokens[2:-1], program.constants)
        except IndexError:
            return ()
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
