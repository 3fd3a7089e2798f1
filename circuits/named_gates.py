"""The one-qubit gates that Qiskit and OpenQASM name, as our letters and back.

Phases are whole numbers of π/8, so that a long run gathers no rounding error.
"""

from __future__ import annotations

import math
from collections.abc import Sequence, Set
from typing import NamedTuple

from ..errors import InputError
from ..forms.gates.gate_set import describe
from ..forms.gates.standard import GATES, LETTERS
from ..forms.words import Word
from .phases import multiple_of

PI_OVER_4 = math.pi / 4
PI_OVER_8 = math.pi / 8

NAMES = {letter: name for name, letter in LETTERS.items()}
# Letters that have no name, in circuit order, and the powers of W beside them.
_SPELLED = {
    "W": ("", 1),
    "E": ("sdg h", 3),
    "R": ("h z", 0),
    "Tx": ("h t h", 0),
    "Ty": ("sdg h t h s", 0),
    "Tz": ("t", 0),
}
_INVERSES = {"s": "sdg", "sdg": "s", "t": "tdg"}
# What may stand in for a gate that is lacking, at the same T-count, and the powers of W beside it.
_SUBSTITUTES = {
    "h": [("s sx s", -1)],
    "s": [("sdg z", 0), ("sdg sdg sdg", 0)],
    "sdg": [("s z", 0), ("s s s", 0)],
    "t": [("tdg s", 0)],
    "tdg": [("t sdg", 0), ("t s s s", 0)],
    "x": [("sx sx", 0), ("h z h", 0), ("h s s h", 0)],
    "y": [("z x", 2), ("s s h s s h", 2)],
    "z": [("s s", 0), ("sdg sdg", 0)],
    "sx": [("h s h", 0)],
    "sxdg": [("h sdg h", 0), ("h s s s h", 0)],
}


class Spelling(NamedTuple):
    """e^(iπ·sixteenths/8) times some gates in circuit order: our letters, or a toolkit's names."""

    names: tuple[str, ...]
    sixteenths: int = 0

    @property
    def phase(self) -> float:
        return self.sixteenths % 16 * PI_OVER_8

    @property
    def t_count(self) -> int:
        return sum(name[0] in "Tt" for name in self.names)

    def turned(self, sixteenths: int) -> Spelling:
        return Spelling(self.names, (self.sixteenths + sixteenths) % 16)


def join(parts: Sequence[Spelling]) -> Spelling:
    names = tuple([name for part in parts for name in part.names])
    return Spelling(names, sum([part.sixteenths for part in parts]) % 16)


def eighth_turns(angles: Sequence[float], tolerance: float | None = None) -> list[int] | None:
    """Each angle in units of π/4, if all are whole."""
    turns = [multiple_of(PI_OVER_4, angle, tolerance, angles) for angle in angles]
    whole = [k for k in turns if k is not None]
    return whole if len(whole) == len(turns) else None


def read_gate(name: str, turns: Sequence[int] = ()) -> Spelling:
    """Our letters for a standard gate, whose angles are given in units of π/4."""
    gate = GATES[name]
    if gate.letter:
        return Spelling((gate.letter,))
    theta, phi, lam = gate.u_angles(turns, 1)
    # Ry(θ) = S·H·Rz(θ)·H·S†, and each Rz(kπ/4) is e^(−ikπ/8)·Tᵏ.
    if gate.is_diagonal:
        letters = _t_power(lam)
    else:
        letters = [*_t_power(lam - 2), "H", *_t_power(theta), "H", *_t_power(phi + 2)]
    return Spelling(tuple(letters), (gate.twice_the_phase(turns, 1) - theta - phi - lam) % 16)


def write_word(word: Word) -> Spelling:
    """The names for a word, letter for letter."""
    if word.dimension != 2:
        raise InputError(
            f"Qiskit has only qubits, and this word has dimension {word.dimension}. "
            "Use syllabary.interop.cirq."
        )
    # Another gate set may give these names, W among them, to other matrices.
    if not word.gate_set.notation.is_standard:
        raise InputError(
            "Qiskit and OpenQASM name only the gates of Clifford+T, and this word has "
            f"{describe(word.gate_set)}. Use syllabary.interop.cirq, or the word's `to_numpy()`."
        )
    names, turns = [], 0
    for letter in word.gates[::-1]:
        if letter in NAMES:
            names.append(NAMES[letter])
            continue
        base, inverted, _ = letter.partition("^")
        spelled, phase = _SPELLED[base]
        parts = spelled.split()
        names += [_INVERSES.get(name, name) for name in parts[::-1]] if inverted else parts
        turns += -phase if inverted else phase
    return Spelling(tuple(names), 2 * turns % 16)


def restrict(spelling: Spelling, available: Set[str]) -> Spelling | None:
    """The same operator in the available names alone, if each lacking gate has a substitute."""
    lacking = set(spelling.names) - available
    if not lacking:
        return spelling
    chosen = {}
    for name in lacking:
        options = (Spelling(tuple(text.split()), 2 * turns) for text, turns in _SUBSTITUTES[name])
        fitting = next((option for option in options if set(option.names) <= available), None)
        if fitting is None:
            return None
        chosen[name] = fitting
    parts = [chosen.get(name, Spelling((name,))) for name in spelling.names]
    return join(parts).turned(spelling.sixteenths)


def _t_power(k: int) -> list[str]:
    return ["S"] * (k % 8 // 2) + ["T"] * (k % 2)
