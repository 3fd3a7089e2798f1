"""A word as gates on wires, in circuit order, for whatever writes or draws it.

A gate is standard if its exact matrix is, whatever its name. Its other wires are left out.
"""

from __future__ import annotations

from collections import Counter
from fractions import Fraction
from functools import lru_cache
from itertools import permutations
from typing import NamedTuple

from ..errors import InputError
from ..forms.gates import Gate, GateSet
from ..forms.gates.fixed_gates import FIXED, fixed_matrix, fixed_names
from ..forms.gates.wires import restrict, spread
from ..forms.notation.printing import runs
from ..forms.words import Word
from ..forms.words.word import unpack
from ..rings import ExactMatrix
from ..rings.matrices.matrix import ComplexArray
from ..rings.matrices.scaled_unitaries import unitary_in_floats


class Step(NamedTuple):
    """A gate to a power. The first of its `wires`, which count from 0, is the left factor."""

    gate: Gate
    wires: tuple[int, ...]
    is_standard: bool = False
    """Then its name is one of `FIXED`, and its power 1 or −1."""
    matrix: ExactMatrix | None = None
    """On its wires, power included. In a set that is up to phase, a multiple of the unitary."""


class WordCircuit(NamedTuple):
    gate_set: GateSet
    steps: list[Step]
    turns: Fraction
    """The global phase, in whole turns from 0 to 1."""

    def unitary(self, step: Step) -> ComplexArray:
        assert step.matrix is not None
        return (
            unitary_in_floats(step.matrix) if self.gate_set.up_to_phase else step.matrix.to_numpy()
        )


def circuit_of(word: Word) -> WordCircuit:
    """A gate that is a word in others is written out, unless it is standard."""
    gate_set, codes = word.gate_set, unpack(word).codes
    return WordCircuit(gate_set, *_steps(gate_set, codes))


def check_qubits(gate_set: GateSet, tool: str) -> None:
    if set(wires := gate_set.wires) != {2}:
        size = gate_set.dimension
        advice = "Use syllabary.interop.cirq."
        if not wires[1:] and size.bit_count() == 1:
            advice = f"If its gates are on qubits, add wires = {size.bit_length() - 1} to the set."
        raise InputError(
            f"{tool} has only qubits, and these gates are on a wire of dimension {max(wires)}. "
            f"{advice}"
        )


def circuit_as_named(word: Word) -> WordCircuit:
    """For a reader: on one wire, each gate keeps the name and the power that the word prints."""
    gate_set, codes = word.gate_set, unpack(word).codes
    if gate_set.wires[1:]:
        return circuit_of(word)
    alphabet = gate_set.alphabet
    _, turns = _steps(gate_set, bytes(code for code in codes if code in alphabet.scalar_codes))
    rest = codes.translate(None, alphabet.scalar_codes)[::-1]
    gates = runs(gate_set, rest) if alphabet.is_spaced else [alphabet.gates[code] for code in rest]
    return WordCircuit(gate_set, [Step(gate, (0,)) for gate in gates], turns)


def _steps(gate_set: GateSet, codes: bytes) -> tuple[list[Step], Fraction]:
    counts = Counter(codes)
    letters = {code: _letter(gate_set, code) for code in counts}
    turns = sum((letters[code][1] * count for code, count in counts.items()), Fraction())
    return [step for code in codes[::-1] for step in letters[code][0]], turns % 1


@lru_cache(maxsize=1024)
def _letter(gate_set: GateSet, code: int) -> tuple[list[Step], Fraction]:
    alphabet = gate_set.alphabet
    base, exponent = alphabet.gates[code]
    if base == alphabet.phase_name:
        return [], Fraction(exponent, gate_set.free.phases)
    matrix, placed = gate_set.matrices.letter(code), gate_set.placed().get(base)
    wires = _wires_touched(matrix, gate_set.wires)
    if not wires:
        phase = b"" if gate_set.up_to_phase else gate_set.spell_scalar(matrix[0, 0])
        assert phase is not None, "a gate that is a scalar is a free element"
        return _steps(gate_set, phase)
    if standard := _as_standard(gate_set, matrix, wires):
        return [standard], Fraction()
    if base in alphabet.definitions:
        defined = alphabet.expand(alphabet.definitions[base])
        return _steps(gate_set, alphabet.power(defined, exponent))
    if placed and (placed.label, placed.wires) != (base, tuple(range(len(gate_set.wires)))):
        base, wires = placed.label, placed.wires
    period = alphabet.period(code)
    gate = Gate(base, -1 if 2 < period == exponent + 1 else exponent)
    return [Step(gate, wires, matrix=restrict(matrix, wires, gate_set.wires))], Fraction()


def _wires_touched(matrix: ExactMatrix, dimensions: tuple[int, ...]) -> tuple[int, ...]:
    def is_idle(wire: int) -> bool:
        others = [each for each in range(len(dimensions)) if each != wire]
        return spread(restrict(matrix, others, dimensions), others, dimensions) == matrix

    return tuple(wire for wire in range(len(dimensions)) if not is_idle(wire))


def _as_standard(gate_set: GateSet, matrix: ExactMatrix, wires: tuple[int, ...]) -> Step | None:
    size, *others = {gate_set.wires[wire] for wire in wires}
    names = [name for name in fixed_names(size) if FIXED[name].width == len(wires)]
    if others or not names:
        return None
    ours = {order: restrict(matrix, order, gate_set.wires) for order in permutations(wires)}
    for exponent in (1, -1):
        for name in names:
            theirs = (
                fixed_matrix(name, size) if exponent == 1 else fixed_matrix(name, size).dagger()
            )
            for order, own in ours.items():
                scale = own.first_entry() / theirs.first_entry() if gate_set.up_to_phase else 1
                if own == theirs * scale:
                    return Step(Gate(name, exponent), order, True, theirs)
    return None
