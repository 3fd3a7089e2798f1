"""Qiskit's gates as our letters, and the gates that a Target has on one qubit."""

from __future__ import annotations

import math
from collections.abc import Sequence
from contextlib import suppress
from fractions import Fraction
from functools import cache
from itertools import groupby, product
from typing import Any, NamedTuple

from ..errors import NotCliffordTError, quoted
from ..extras import needs_extra
from ..forms.gates.standard import ANGLE_COUNTS, GATES, LETTERS, PHASE_GATES, Z
from ..forms.language.prices import Weights
from ..forms.words import word
from .named_gates import PI_OVER_4, Spelling, eighth_turns, read_gate
from .native import PriceList, price_list
from .phases import recover_gate

with needs_extra("qiskit"):
    from qiskit import QiskitError
    from qiskit.circuit import Barrier
    from qiskit.circuit.library import UnitaryGate, get_standard_gate_name_mapping
    from qiskit.quantum_info import Operator

STANDARD_GATES = get_standard_gate_name_mapping()

_ROTATIONS = [name for name, count in ANGLE_COUNTS.items() if count]
_SMALLEST_FIRST = (0, 1, -1, 2, -2, 4, 3, -3)
_DIAGONAL_TURNS = {name: turns for name, (axis, turns) in PHASE_GATES.items() if axis == Z}
_DIAGONAL_ROTATIONS = [name for name in _ROTATIONS if GATES[name].is_diagonal]


def is_standard(operation: Any, name: str) -> bool:
    """Whether this is Qiskit's own gate of that name. Anyone may give a gate any name."""
    standard = STANDARD_GATES.get(name)
    return standard is not None and getattr(operation, "base_class", None) is standard.base_class


def unitary_gate(matrix: Any) -> Any:
    """Unchecked, for a matrix whose distance from a unitary is charged elsewhere."""
    return UnitaryGate(matrix, check_input=False)


def read_operation(operation: Any) -> Spelling | None:
    """Our letters for a standard gate that is Clifford+T up to phase. None for anything else."""
    if operation.name not in ANGLE_COUNTS or not is_standard(operation, operation.name):
        return None
    try:
        turns = eighth_turns(list(map(float, operation.params)))
    except (TypeError, RuntimeError):  # an unbound parameter
        return None
    return None if turns is None else read_gate(operation.name, turns)


def read_circuit(circuit: Any) -> tuple[list[str], float]:
    """Our letters in circuit order and a phase angle, for a circuit on one qubit."""
    names: list[str] = []
    phase = float(circuit.global_phase)
    for operation in (instruction.operation for instruction in circuit.data):
        if is_standard(operation, "global_phase"):
            phase += float(operation.params[0])
        elif not isinstance(operation, Barrier):
            known = read_operation(operation)
            letters, angle = (known.names, known.phase) if known else _recover(operation)
            names += letters
            phase = (phase + angle) % math.tau
    return names, phase


def _recover(operation: Any) -> tuple[list[str], float]:
    """Through its definition, which may be long, or else through its matrix."""
    standard = is_standard(operation, operation.name)
    if not standard and getattr(operation, "definition", None) is not None:
        with suppress(NotCliffordTError):
            return read_circuit(operation.definition)
    try:
        return recover_gate(Operator(operation).data, 2)
    except (NotCliffordTError, QiskitError) as error:
        reason = str(error) if isinstance(error, NotCliffordTError) else "it has no matrix."
    raise NotCliffordTError(f"{quoted(operation.name)} is not Clifford+T: {reason}", "group")


class _Call(NamedTuple):
    """A standard gate, with its angles in units of π/4."""

    name: str
    turns: tuple[int, ...] = ()

    def operation(self) -> Any:
        gate = STANDARD_GATES[self.name]
        return gate.base_class(*(k * PI_OVER_4 for k in self.turns)) if self.turns else gate


class QubitGates:
    """The native gates of one qubit. Where a Target lacks a named gate, a rotation that it has
    stands in, as `rz(π/4)` does for `t`. Without a Target, every gate of the price list is native.
    """

    def __init__(self, named: PriceList, weights: Weights, target: Any, qubit: int) -> None:
        self._target, self._qubit = target, qubit
        self._prices = dict(named.prices) | {name: _price(name, weights) for name in _ROTATIONS}
        rotations = [name for name in _ROTATIONS if target is not None and name in target]
        self._calls = {}
        for name in named.names:
            options = [_Call(name), *(call for one in rotations for call in _stand_ins(name, one))]
            if call := next((call for call in options if self._has(call.operation())), None):
                self._calls[name] = call
        self.price_list = PriceList(
            tuple((name, self._prices[call.name]) for name, call in sorted(self._calls.items())),
            named.shortest,
        )

    def cost(self, operations: Sequence[Any]) -> Fraction | None:
        """None unless every gate is native."""
        if not all(one.name in self._prices and self._has(one) for one in operations):
            return None
        return sum((self._prices[one.name] for one in operations), Fraction())

    def write(self, spelling: Spelling) -> tuple[list[Any], int]:
        """Operations for these names, and the phase that is left over, in units of π/8."""
        calls, sixteenths = [], spelling.sixteenths
        for is_diagonal, group in groupby(spelling.names, _DIAGONAL_TURNS.__contains__):
            names = tuple(group)
            merged = self._as_one_rotation(names) if is_diagonal else None
            for call, meant in merged or [(self._calls[name], (name,)) for name in names]:
                calls.append(call)
                sixteenths += _phase_between(meant, call) or 0
        return [call.operation() for call in calls], sixteenths

    def _as_one_rotation(self, names: tuple[str, ...]) -> list[tuple[_Call, tuple[str, ...]]]:
        turns = (sum(map(_DIAGONAL_TURNS.__getitem__, names)) + 3) % 8 - 3
        calls = (_Call(self._calls[name].name, (turns,)) for name in names)
        fitting = (c for c in calls if c.name in _DIAGONAL_ROTATIONS and self._has(c.operation()))
        return [(call, names)] if (call := next(fitting, None)) else []

    def _has(self, operation: Any) -> bool:
        name, target = operation.name, self._target
        if target is None:
            return name in LETTERS
        return bool(
            target.instruction_supported(name, (self._qubit,), parameters=operation.params or None)
            and is_standard(target.operation_from_name(name), name)
        )


def without_rotations(weights: Weights) -> Weights:
    """The weights that name letters. A Target's rotations may have prices too."""
    return {name: weight for name, weight in weights.items() if name not in _ROTATIONS}


def _price(rotation: str, weights: Weights) -> Fraction:
    return price_list(None, {"*": weights.get(rotation, weights.get("*", 1))}).prices[0][1]


@cache
def _stand_ins(name: str, rotation: str) -> list[_Call]:
    """The rotation at each choice of angles that makes it this gate, up to phase."""
    angles = product(_SMALLEST_FIRST, repeat=ANGLE_COUNTS[rotation])
    calls = (_Call(rotation, turns) for turns in angles)
    return [call for call in calls if _phase_between((name,), call) is not None]


@cache
def _phase_between(names: tuple[str, ...], call: _Call) -> int | None:
    """The k with names = e^(ikπ/8) · call, if there is one."""
    meant, written = tuple(map(LETTERS.__getitem__, names)), read_gate(*call)
    ours, theirs = word(meant, order="circuit"), word(written.names, order="circuit")
    if not ours.equals(theirs, up_to_phase=True):
        return None
    with_phase = (word(written.names + ("W",) * power, order="circuit") for power in range(8))
    return 2 * list(map(ours.equals, with_phase)).index(True) - written.sixteenths
