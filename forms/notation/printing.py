"""Gate codes to text. All that is printed here is ASCII, and reads back as the same word."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache
from itertools import groupby

from ..gates import SUBGROUP, Gate, GateSet
from ..gates.alphabet import Mark

EMPTY = "I"

_LONG = 20_000


def print_word(gate_set: GateSet, codes: bytes, marks: Sequence[Mark] = ()) -> str:
    parts, printed = [], 0
    for start, stop, letter in marks:
        depth = 1 + (letter == SUBGROUP)
        parts += [
            print_gates(gate_set, codes[printed:start]),
            "[" * depth + (print_gates(gate_set, codes[start:stop]) or EMPTY) + "]" * depth,
        ]
        printed = stop
    parts.append(print_gates(gate_set, codes[printed:]))
    return separator(gate_set).join(filter(None, parts)) or EMPTY


def separator(gate_set: GateSet) -> str:
    return " " if gate_set.alphabet.is_spaced else ""


def print_gates(gate_set: GateSet, codes: bytes) -> str:
    if gate_set.alphabet.is_spaced:
        return (_print_powers if len(codes) < _LONG else _print_many_powers)(gate_set, codes)
    table, long_names = _translation(gate_set)
    text = codes.translate(table)
    if not text.isascii():
        for stand_in, name in long_names.items():
            text = text.replace(stand_in, name)
    return text.decode()


def runs(gate_set: GateSet, codes: bytes) -> list[Gate]:
    """The word with each run of one gate as one power, but for costly ones that stand alone."""
    merged = []
    for code, run in groupby(codes):
        gate, length = gate_set.alphabet.gates[code], len(list(run))
        if _stands_alone(gate_set, gate):
            merged += [gate] * length
        else:
            merged.append(Gate(gate.base, gate.exponent * length))
    return merged


def _stands_alone(gate_set: GateSet, gate: Gate) -> bool:
    return gate_set.alphabet.families[gate.base].is_costly and not gate_set.alphabet.prints_powers


def _print_powers(gate_set: GateSet, codes: bytes) -> str:
    return " ".join(_power_name(gate_set, gate) for gate in runs(gate_set, codes))


def _power_name(gate_set: GateSet, gate: Gate) -> str:
    """Q^-1 for Q^15, where that is no longer and no canonical word has the power."""
    family = gate_set.alphabet.families[gate.base]
    is_inverse = 0 < family.free_every < family.period == gate.exponent + 1
    return Gate(gate.base, -1).name if is_inverse and gate.exponent >= 10 else gate.name


def _print_many_powers(gate_set: GateSet, codes: bytes) -> str:
    """The same in numpy: find the runs, name each kind once, and gather the names' characters."""
    import numpy as np

    letters = np.frombuffer(codes, dtype=np.uint8)
    alone = np.array([_stands_alone(gate_set, gate) for gate in gate_set.alphabet.gates])
    starts = np.flatnonzero(np.append(True, (letters[1:] != letters[:-1]) | alone[letters[1:]]))
    kinds = np.diff(starts, append=len(letters)) * len(alone) + letters[starts]
    if kinds.max() > len(letters):
        return _print_powers(gate_set, codes)
    names = [b""] * (kinds.max() + 1)
    for kind in np.flatnonzero(np.bincount(kinds)).tolist():
        length, code = divmod(kind, len(alone))
        names[kind] = _print_powers(gate_set, bytes([code]) * length).encode() + b" "
    padded: bytes = np.array(names)[kinds].tobytes()
    return padded.translate(None, b"\0")[:-1].decode()


@lru_cache(maxsize=32)
def _translation(gate_set: GateSet) -> tuple[bytes, dict[bytes, bytes]]:
    """One byte for each gate, and the names that the bytes past ASCII stand for."""
    names = gate_set.alphabet.names
    table = bytes(ord(name) if len(name) == 1 else 128 + code for code, name in enumerate(names))
    long_names = {bytes([128 + code]): name.encode() for code, name in enumerate(names) if name[1:]}
    return table.ljust(256, b"\0"), long_names
