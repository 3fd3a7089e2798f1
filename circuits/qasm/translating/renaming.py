"""Names and expressions of one OpenQASM version, as the other writes them."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Mapping, Sequence
from itertools import chain, count

from ....errors import quoted
from ..reading import library
from ..reading.arithmetic import TYPES
from ..reading.calls import NoMatrixError, angle_of
from ..reading.expressions import (
    CONSTANTS,
    FUNCTIONS,
    OTHER_BASE,
    OTHER_FUNCTIONS,
    POWER,
    Expression,
    Values,
    expression_of,
    times_pi,
)
from ..reading.source import KEYWORDS, NUMBER

_VALID = {2: re.compile(r"[a-z][A-Za-z0-9_]*"), 3: re.compile(r"[^\W\d]\w*")}
_ARITHMETIC = frozenset(["+", "-", "*", "/", "(", ")", "pi"])
_ONLY_IN_3 = {*OTHER_FUNCTIONS, *TYPES, "pow", "%", "<<", ">>", "&", "|", "^", "~"}
_FINEST_FRACTION = 64
_SAMPLE = 0.37
_ROUNDING = 1e-14


def new_names(names: Iterable[str], version: int) -> dict[str, str]:
    """For each name that this version forbids or has given away, one that nothing else has."""
    reserved = {
        *KEYWORDS[version],
        *CONSTANTS[version],
        *FUNCTIONS[version],
        *library.BUILT_IN[version],
        *library.READ[version],
        *(library.ASSUMED[2] | {"cu3", *OTHER_FUNCTIONS} if version == 3 else ()),
    }
    given = dict.fromkeys(names)
    taken = reserved | given.keys()
    changed: dict[str, str] = {}
    for name in given:
        if name in reserved or not _VALID[version].fullmatch(name):
            new = re.sub(r"[^A-Za-z0-9_]", "", name).lstrip("_0123456789")
            new = new[:1].lower() + new[1:] or "name"
            options = chain([new, new + library.OWN], (f"{new}_{k}" for k in count(len(changed))))
            changed[name] = next(option for option in options if option not in taken)
            taken.add(changed[name])
    return changed


def parameter_names(names: Sequence[str], qubits: Sequence[str], version: int) -> tuple[str, ...]:
    """Qiskit's OpenQASM 3 reader gives a gate's arguments to its parameters in alphabetical order,
    so number any that are in another.
    """
    if version == 2 or list(names) == sorted(names):
        return tuple(names)
    digits = len(str(len(names)))
    numbered = tuple(f"p{place:0{digits}}_{name}" for place, name in enumerate(names))
    while not set(numbered).isdisjoint(qubits):
        numbered = tuple(f"{name}_" for name in numbered)
    return numbered


def write_number(value: float) -> str:
    """A computed angle: a fraction of π if it is one but for rounding."""
    steps = round(value / math.pi * _FINEST_FRACTION)
    if abs(steps * math.pi / _FINEST_FRACTION - value) < _ROUNDING:
        return times_pi(steps, _FINEST_FRACTION) if steps else "0"
    return write_decimal(value)


def write_expression(
    expression: Expression, parameters: Mapping[str, str], constants: Values, version: int
) -> str:
    """In the other `version`. `parameters` are the variables that it may use, with new names."""
    old = 5 - version
    if not any(name in parameters for name in expression.names):
        value = angle_of(expression, constants)
        tokens = tuple("pi" if token == "π" else token for token in expression.tokens)
        plain = all(token in _ARITHMETIC or _is_portable(token) for token in tokens)
        same = plain and expression_of(tokens, version).value(CONSTANTS[version]) == value
        return "".join(tokens) if same else write_decimal(value)
    sample = {n: _SAMPLE if n in parameters else constants.get(n) for n in expression.names}
    if expression.value(sample) != expression.in_reals(sample):
        raise NoMatrixError(f"{quoted(''.join(expression.tokens))} is not real arithmetic")
    if any(token in _ONLY_IN_3 for token in expression.tokens) and old == 3:
        raise NoMatrixError(f"it cannot work out {quoted(''.join(expression.tokens))}")
    functions = {function: name for name, function in FUNCTIONS[version].items()}
    written = []
    for place, token in enumerate(expression.tokens):
        following = expression.tokens[place + 1 : place + 2]
        if token in FUNCTIONS[old] and following == ("(",):
            written.append(functions[FUNCTIONS[old][token]])
        elif token in parameters:
            written.append(parameters[token])
        elif token in ("pi", "π"):
            written.append("pi")
        elif token in expression.names or OTHER_BASE.fullmatch(token):
            written.append(f"({write_decimal(angle_of(expression_of((token,), old), constants))})")
        elif NUMBER.fullmatch(token):
            # As reals, since OpenQASM 3 would divide integers as integers.
            written.append(
                token if version == 2 and _is_portable(token) else write_decimal(float(token))
            )
        elif token != "+" or (place and expression.tokens[place - 1] not in "+-*/^("):
            written.append(POWER[version] if token == POWER[old] else token)
    return "".join(written)


def _is_portable(token: str) -> bool:
    return bool(re.fullmatch(r"0|[1-9][0-9]*|[0-9]+\.[0-9]+(?:[eE][-+]?[0-9]+)?", token))


def write_decimal(value: float) -> str:
    text = repr(float(value))
    return text if "." in text else text.replace("e", ".0e")
