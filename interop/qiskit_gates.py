"""Qiskit's single-qubit gates as words and back, with the phase that each leaves over."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

from ..errors import InputError
from ..forms.words import Word
from .extras import needs_extra
from .phases import multiple_of

with needs_extra("qiskit"):
    from qiskit.circuit.library import get_standard_gate_name_mapping

EIGHTH_TURN = math.pi / 4
STANDARD_GATES = get_standard_gate_name_mapping()

_LETTERS = {
    "h": "H",
    "s": "S",
    "t": "T",
    "x": "X",
    "y": "Y",
    "z": "Z",
    "sx": "V",
    "sdg": "S^-1",
    "tdg": "T^-1",
    "sxdg": "V^-1",
}
# Letters that Qiskit lacks, in circuit order, and the powers of W beside them.
_SPELLED = {
    "W": ("", 1),
    "E": ("sdg h", 3),
    "R": ("h z", 0),
    "Tx": ("h t h", 0),
    "Ty": ("sdg h t h s", 0),
    "Tz": ("t", 0),
}
_INVERSES = {"s": "sdg", "sdg": "s", "t": "tdg"}


class Spelling(NamedTuple):
    """e^(i·phase) times some gates in circuit order."""

    names: list[str]
    phase: float


def read_operation(operation: Any) -> Spelling | None:
    """Our letters for a standard gate that is Clifford+T up to phase. None for anything else."""
    standard = STANDARD_GATES.get(operation.name)
    if (
        standard is None
        or operation.num_qubits != 1
        or getattr(operation, "base_class", None) is not standard.base_class
    ):
        return None
    if operation.name in _LETTERS or operation.name == "id":
        return Spelling([_LETTERS[operation.name]] if operation.name != "id" else [], 0.0)
    try:
        turns = [multiple_of(EIGHTH_TURN, float(angle)) for angle in operation.params]
    except (TypeError, RuntimeError):  # an unbound parameter
        return None
    whole = [k for k in turns if k is not None]
    return _read_rotation(operation.name, whole) if whole and len(whole) == len(turns) else None


def write_word(word: Word) -> Spelling:
    """Qiskit's names for a word, letter for letter."""
    if word.dimension != 2:
        raise InputError(
            f"Qiskit has only qubits, and this word has dimension {word.dimension}. "
            "Use syllabary.interop.cirq."
        )
    own = {letter: name for name, letter in _LETTERS.items()}
    names, turns = [], 0
    for letter in word.gates[::-1]:
        if letter in own:
            names.append(own[letter])
            continue
        base, inverted, _ = letter.partition("^")
        spelled, phase = _SPELLED[base]
        names += (
            [_INVERSES.get(name, name) for name in spelled.split()[::-1]]
            if inverted
            else spelled.split()
        )
        turns += -phase if inverted else phase
    return Spelling(names, turns % 8 * EIGHTH_TURN)


def _read_rotation(name: str, turns: Sequence[int]) -> Spelling | None:
    match name, turns:
        case "p" | "u1", [k]:
            return Spelling(_phase_gate(k), 0.0)
        case "rz", [k]:
            return _rotation(k, [], [])
        case "rx", [k]:
            return _rotation(k, ["H"], ["H"])
        case "r", [theta, phi]:
            return _rotation(theta, [*_phase_gate(-phi), "H"], ["H", *_phase_gate(phi)])
        case "ry", [k]:
            return _read_rotation("u", [k, 0, 0])
        case "u2", [phi, lam]:
            return _read_rotation("u", [2, phi, lam])
        case "u" | "u3", [theta, phi, lam]:
            return _rotation(theta, [*_phase_gate(lam - 2), "H"], ["H", *_phase_gate(phi + 2)])
    return None


def _rotation(k: int, before: list[str], after: list[str]) -> Spelling:
    """Rz(kπ/4) = e^(−ikπ/8) · Tᵏ, between other gates."""
    return Spelling([*before, *_phase_gate(k), *after], -(k % 16) * EIGHTH_TURN / 2)


def _phase_gate(k: int) -> list[str]:
    return ["S"] * (k % 8 // 2) + ["T"] * (k % 2)
