"""Gate codes to text. All that is printed here is ASCII, and reads back as the same word."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache
from itertools import groupby

from ..gates import GateSet
from ..gates.gate_set import Gate
from .parse import Span

EMPTY = "I"


def print_word(gates: GateSet, codes: bytes, marks: Sequence[Span] = ()) -> str:
    parts, printed = [], 0
    for start, stop in marks:
        parts += [
            print_gates(gates, codes[printed:start]),
            f"[{print_gates(gates, codes[start:stop]) or EMPTY}]",
        ]
        printed = stop
    parts.append(print_gates(gates, codes[printed:]))
    return separator(gates).join(filter(None, parts)) or EMPTY


def separator(gates: GateSet) -> str:
    return " " if gates.powers_are_gates else ""


def print_gates(gates: GateSet, codes: bytes) -> str:
    if gates.powers_are_gates:
        pieces = gates.pieces.findall(codes)
        printed = {
            piece: " ".join(gate.name for gate in runs(gates, piece)) for piece in set(pieces)
        }
        return " ".join(map(printed.__getitem__, pieces))
    table, long_names = _translation(gates)
    text = codes.translate(table)
    if not text.isascii():
        for stand_in, name in long_names.items():
            text = text.replace(stand_in, name)
    return text.decode()


def runs(gates: GateSet, codes: bytes) -> list[Gate]:
    """The word with each run of one Clifford gate as one power."""
    merged = []
    for code, run in groupby(codes):
        gate, length = gates.alphabet[code], len(list(run))
        merged += (
            [gate] * length
            if gate.base in gates.axes
            else [Gate(gate.base, gate.exponent * length)]
        )
    return merged


@cache
def _translation(gates: GateSet) -> tuple[bytes, dict[bytes, bytes]]:
    """One byte for each gate, and the names that the bytes past ASCII stand for."""
    table = bytes(
        ord(name) if len(name) == 1 else 128 + code for code, name in enumerate(gates.names)
    )
    long_names = {
        bytes([byte]): name.encode()
        for byte, name in zip(table, gates.names, strict=True)
        if byte >= 128
    }
    return table.ljust(256, b"\0"), long_names
