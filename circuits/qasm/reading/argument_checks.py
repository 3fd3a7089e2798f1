"""Checks that a call is given what it takes. Each raises `MisuseError`."""

from __future__ import annotations

from collections.abc import Container, Iterable, Sequence

from ....errors import quoted
from . import library
from .expressions import FUNCTIONS, OTHER_FUNCTIONS, Number, Values
from .program import Gate
from .registers import PHYSICAL, Selection
from .scopes import MisuseError, Scope
from .source import is_name
from .syntax import Call


def check_operands(kind: str, call: Call, found: Sequence[Selection | None], version: int) -> None:
    for place, (operand, selection) in enumerate(zip(call.operands, found, strict=True)):
        quantum = kind != "measure" or place == 0
        # OpenQASM 3 may measure into a variable that is no register.
        fits = selection.quantum == quantum if selection else version == 3 and not quantum
        if not fits:
            raise MisuseError(f"{quoted(operand.name)} holds no {'qu' * quantum}bits.")
    if kind in ("barrier", "delay") or len(found) < 2:
        return
    known = [one for one in found if one and one.members is not None]
    spread = [one.members or () for one in known if kind == "measure" or not one.is_single]
    if len(set(map(len, spread))) > 1:
        raise MisuseError(f"the registers given to {quoted(call.name)} differ in size.")
    fixed = [one.only for one in known if one.is_single and kind != "measure"]
    for row in zip(*spread, strict=True) if spread else [()]:
        if len({*row, *fixed}) < len(row) + len(fixed):
            raise MisuseError(f"{quoted(call.name)} is given the same qubit twice.")


def check_numbers(call: Call, scope: Scope, version: int) -> None:
    for name in (name for expression in call.expressions for name in expression.names):
        register = scope.registers.get(name)
        # OpenQASM 3 computes with bits, and an alias may stand for numbers.
        is_register = register and (version == 2 or (register.quantum and register.is_direct))
        if name not in scope.values or is_register:
            raise MisuseError(f"{quoted(name)} is not declared as a number.")


def check_names(tokens: Sequence[str], scope: Scope, defined: Container[str], version: int) -> None:
    """`defined` has the program's gates and subroutines. What `durationof` holds is a body."""
    if "durationof" in tokens:
        return
    known = scope.values, defined, FUNCTIONS[version], OTHER_FUNCTIONS
    for token in tokens:
        if is_name(token, version) and not any(token in names for names in known):
            raise MisuseError(f"{quoted(token)} is not declared.")


def check_undefined(call: Call, version: int, undefined: Iterable[str]) -> None:
    """A device may supply its own gates for its physical qubits.

    `undefined` are the names that the program calls and does not define.
    """
    if not all(operand.name.startswith(PHYSICAL) for operand in call.operands):
        if version == 3 and (theirs := sorted(library.BRAKET.intersection(undefined))):
            raise MisuseError(
                f"the gate {quoted(call.name)} is not defined. A program with "
                f"{', '.join(map(quoted, theirs))} is in Amazon Braket's dialect, which is not "
                'read. Include "stdgates.inc" and use its names, as cx for cnot and tdg for ti.'
            )
        standard = call.name in library.DECLARED[version]
        advice = f'Include "{library.FILES[version]}"' if standard else "Define it"
        raise MisuseError(f"the gate {quoted(call.name)} is not defined. {advice} first.")


def check_counts(call: Call, gate: Gate, values: Values) -> None:
    _check_count(call, "angle", len(call.arguments), gate.angle_count)
    controls = [
        modifier.argument.value(values) if modifier.argument else 1
        for modifier in call.modifiers
        if modifier.name in ("ctrl", "negctrl")
    ]
    if None not in controls and gate.name != "gphase":
        needed = gate.qubit_count + sum(filter(None, controls))
        _check_count(call, "qubit", len(call.operands), needed)


def _check_count(call: Call, thing: str, given: int, needed: Number) -> None:
    if given != needed:
        things = thing + "s" * (needed != 1)
        raise MisuseError(f"{quoted(call.name)} takes {needed} {things}, not {given}.")
