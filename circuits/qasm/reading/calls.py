"""One call, written out: its angles, the rows of its broadcast, and the calls that define it."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

from ....errors import quoted
from .expressions import Expression, Values
from .program import Effect, Gate, Step
from .registers import Member
from .source import NUMBER
from .syntax import Call


class NoMatrixError(Exception):
    """The message says why a call has no matrix that we can find."""


def angle_of(argument: Expression, values: Values) -> float:
    value = argument.certain_value(values)
    if value is not None:
        return float(value)
    varying = [name for name in argument.names if values.get(name) is None]
    if argument.tokens == tuple(varying):
        reason = "is no constant whose exact value is known"
    elif varying:
        reason = f"depends on {quoted(varying[0])}, whose exact value is not known"
    elif not argument.postfix:
        reason = "is more than arithmetic"
    elif argument.in_reals(values) is None:
        reason = "has no finite value on which readers agree"
    elif "/" not in argument.tokens:
        reason = "has an integer too large for readers to agree on. Write it as a float"
    else:
        reason = "divides integers, and readers differ on whether 1/2 is 0. Write 1.0/2"
    raise NoMatrixError(f"{quoted(''.join(argument.tokens))} {reason}")


def rows(effect: Effect) -> list[tuple[Member, ...]]:
    """The members that each application of a broadcast acts on."""
    assert effect.call
    width, operands = effect.width, effect.operands
    if len(operands) < len(effect.call.operands) or any(one.members is None for one in operands):
        raise NoMatrixError(
            f"it is not known which qubits or bits {quoted(effect.call.name)} uses: an index is "
            "out of range, or is no constant. A loop's range includes its end"
        )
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


def check_fit(
    gate: Gate, angles: Sequence[float], qubits: Sequence[int], is_modified: bool = False
) -> None:
    """Inside a body, nothing was checked when the program was read."""
    fits = is_modified or len(qubits) == gate.qubit_count or gate.name == "gphase"
    if not fits or len(angles) != gate.angle_count or len(set(qubits)) < len(qubits):
        raise NoMatrixError(f"{quoted(gate.name)} is given the wrong angles or qubits")


def calls_in(gate: Gate, qubits: Sequence[int]) -> Iterator[tuple[Call, Gate | None, list[int]]]:
    """The body of a gate that holds only calls, each with its gate and its qubits."""
    if gate.header is None or gate.body is None:
        raise NoMatrixError(f"the gate {quoted(gate.name)} is opaque")
    wires = dict(zip(gate.header.qubits, qubits, strict=True))
    for step in gate.body:
        call = step.effect.call
        if step.statement.kind in ("barrier", ";"):
            continue
        if not call or any(one.name not in wires or one.subscripts for one in call.operands):
            raise NoMatrixError(f"the gate {quoted(gate.name)} holds more than calls on its qubits")
        yield call, step.effect.gate, [wires[operand.name] for operand in call.operands]
