"""Cirq: words to circuits on their wires, and back from one qid. The global phase is kept.

>>> print(to_circuit(word("S^2 H T^3", 5)))
0 (d=5): ───T^3───H───S^2───
>>> from_circuit(to_circuit(word("S^2 H T^3", 5)))
word('S^2 H T^3', dimension=5)
"""

from __future__ import annotations

import cmath
import math
import numbers
from collections.abc import Callable, Iterable, Iterator, Sequence, Set
from functools import lru_cache, partial
from typing import Any

import numpy as np

from ..circuits.phases import recover_gate, with_phase
from ..circuits.word_circuits import Step, circuit_of
from ..errors import InputError, NotCliffordTError, quoted
from ..extras import needs_extra
from ..forms.gates import PHASE, GateSet
from ..forms.gates.standard import LETTERS, PHASE_GATES
from ..forms.library import GateSetLike, gates_for
from ..forms.library.migration import word_gate_fields
from ..forms.notation.printing import runs
from ..forms.words import Word, WordLike, word
from ..forms.words.word import unpack

with needs_extra("cirq"):
    import cirq

__all__ = ["WordGate", "from_circuit", "to_circuit"]

_PAULIS = cirq.X, cirq.Y, cirq.Z
_PHASE_LETTERS = {LETTERS[name]: turn for name, turn in PHASE_GATES.items() if name in LETTERS}
for _axis, _letter in enumerate(["Tx", "Ty", "Tz"]):
    _PHASE_LETTERS |= {_letter: (_axis, 1), f"{_letter}^-1": (_axis, -1)}
# Cirq's powers of a Pauli gate are phase gates about its axis.
_QUBIT_GATES: dict[str, cirq.Gate] = {"H": cirq.H} | {
    letter: _PAULIS[axis] if eighth_turns == 4 else _PAULIS[axis] ** (eighth_turns / 4)
    for letter, (axis, eighth_turns) in _PHASE_LETTERS.items()
}
_FIXED_GATES: dict[str, cirq.Gate] = {
    **{name.upper(): _QUBIT_GATES[letter] for name, letter in LETTERS.items()},
    **{name: getattr(cirq, name) for name in ("CX", "CZ", "SWAP", "ISWAP", "CCX", "CCZ", "CSWAP")},
    "CY": cirq.Y.controlled(),
    "CH": cirq.H.controlled(),
    "CS": cirq.CZ**0.5,
}
_QUBIT_LETTERS = {gate: name for name, gate in reversed(_QUBIT_GATES.items())}


@cirq.value_equality
class WordGate(cirq.Gate):
    """A Cirq gate of any dimension that applies a word.

    It has whole powers, and once this module is imported `cirq.read_json` reads it back. It
    decomposes into Cirq's named gates where they exist, and else into a `MatrixGate`.

    Args:
        gates: The word, in matrix order. Text is read as a qubit's.
        gate_set: The gate set that reads the text, if it is another.

    Raises:
        ParseError: The text is no word.

    >>> (WordGate(word("H T", 3)) ** -1.0).word
    word('T^8 H^-1', dimension=3)
    """

    def __init__(self, gates: WordLike, *, gate_set: GateSetLike | None = None) -> None:
        self._word = word(gates, gate_set=gate_set)
        # Over a set up to phase, a word does not tell the phase of a power. These two do.
        self._base, self._exponent = self._word, 1

    @property
    def word(self) -> Word:
        """The word that the gate applies."""
        return self._word

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(word_gate_fields(state))

    def _qid_shape_(self) -> tuple[int]:
        return (self._word.dimension,)

    def _has_unitary_(self) -> bool:
        return True

    def _unitary_(self) -> Any:
        unitary = self._base.gate_set.matrices.unitary(unpack(self._base).codes)
        return np.linalg.matrix_power(unitary, self._exponent)

    def _decompose_(self, qubits: Sequence[cirq.Qid]) -> Any:
        if self._word.gate_set is not gates_for(2):
            return cirq.MatrixGate(self._unitary_(), qid_shape=self._qid_shape_()).on(*qubits)
        return _operations(self._word, qubits[0], _qubit_gate)

    def __pow__(self, exponent: Any) -> Any:
        if not isinstance(exponent, numbers.Real) or exponent % 1 != 0:
            return NotImplemented
        gate_set, times = self._word.gate_set, round(float(exponent))
        power = WordGate(word(f"({self._word})^{times}", gate_set=gate_set))
        if gate_set.matrices.up_to_phase:
            power._base, power._exponent = self._base, self._exponent * times
        return power

    def _value_equality_values_(self) -> tuple[GateSet, bytes, int]:
        return self._base.gate_set, unpack(self._base).codes, self._exponent

    def _circuit_diagram_info_(self, args: Any) -> str:
        return str(self._word)

    def __repr__(self) -> str:
        # Cirq evaluates a repr where nothing but `cirq` has been imported.
        gates, gate_set, *exponent = self._json_dict_().values()
        gate = f"__import__({__name__!r}).interop.cirq.WordGate({gates!r}, gate_set={gate_set!r})"
        return f"({gate}**{exponent[0]})" if exponent else gate

    @classmethod
    def _json_namespace_(cls) -> str:
        return "syllabary"

    def _json_dict_(self) -> dict[str, Any]:
        gate_set = self._word.gate_set
        fields = {"gates": str(self._base), "gate_set": gate_set.declaration or gate_set.name}
        return fields if self._exponent == 1 else {**fields, "exponent": self._exponent}

    @classmethod
    def _from_json_dict_(
        cls, gates: str, gate_set: GateSetLike, exponent: int = 1, **_: Any
    ) -> WordGate:
        gate = cls(gates, gate_set=gate_set)
        return gate if exponent == 1 else gate**exponent


def _resolve(cirq_type: str) -> type[WordGate] | None:
    return WordGate if cirq_type == cirq.json_cirq_type(WordGate) else None


cirq.DEFAULT_RESOLVERS.append(_resolve)


def to_circuit(
    word_like: WordLike, /, qid: cirq.Qid | Sequence[cirq.Qid] | None = None
) -> cirq.Circuit:
    """A circuit for a word, with its global phase.

    Args:
        word_like: The word, in matrix order.
        qid: What it acts on, or a list with one for each wire; by default line positions from 0.
            One qid of the word's dimension stands for all its wires.

    Returns:
        Cirq's own gates where they exist, and for each other letter a `WordGate`, or on several
        wires a `MatrixGate`.

    Raises:
        InputError: The word cannot be read, or the qid has another dimension.

    >>> print(to_circuit("HT"))
    0: ───T───H───
    """
    has_wires = isinstance(word_like, Word) and word_like.gate_set.wires[1:]
    if has_wires and not isinstance(qid, cirq.Qid):
        return _on_wires(word(word_like), qid)
    if not (qid is None or isinstance(qid, cirq.Qid)):
        if len(qid) != 1:
            raise InputError(f"this word is on one wire, and {len(qid)} qids were given.")
        qid = qid[0]
    fits = isinstance(word_like, Word) and qid is not None and qid.dimension == word_like.dimension
    given = word(word_like, None if qid is None or fits else qid.dimension)
    size = given.dimension
    if qid is None:
        qid = cirq.LineQubit(0) if size == 2 else cirq.LineQid(0, size)
    circuit = cirq.Circuit(_operations(given, qid, partial(_gate, gate_set=given.gate_set)))
    # With no gate at all, the circuit would forget its qid.
    if not circuit.all_qubits():
        circuit.insert(0, cirq.IdentityGate(qid_shape=(size,)).on(qid))
    return circuit


def _on_wires(given: Word, qids: Sequence[cirq.Qid] | None) -> cirq.Circuit:
    ours, sizes = circuit_of(given), given.gate_set.wires
    if qids is None:
        qids = [cirq.LineQubit(n) if d == 2 else cirq.LineQid(n, d) for n, d in enumerate(sizes)]
    if tuple(qid.dimension for qid in qids) != sizes or len(set(qids)) < len(sizes):
        raise InputError(
            f"the word's wires have the dimensions {list(sizes)}. Give one qid for each, all "
            f"different, and not {quoted(list(qids))}."
        )

    def operation(step: Step) -> cirq.Operation:
        chosen = [qids[wire] for wire in step.wires]
        if step.is_standard and chosen[0].dimension == 2:
            gate = _FIXED_GATES[step.gate.base]
            return (gate if step.gate.exponent == 1 else gate**-1).on(*chosen)
        shape = cirq.qid_shape(chosen)
        return cirq.MatrixGate(ours.unitary(step), name=step.gate.name, qid_shape=shape).on(*chosen)

    circuit = cirq.Circuit(map(operation, ours.steps))
    # A circuit would forget a qid that has no gate.
    idle = set(qids) - circuit.all_qubits()
    circuit.append(cirq.IdentityGate(qid_shape=(q.dimension,)).on(q) for q in qids if q in idle)
    if ours.turns:
        circuit.append(cirq.global_phase_operation(cmath.exp(1j * math.tau * ours.turns)))
    return circuit


def from_circuit(
    circuit: cirq.OP_TREE | cirq.Gate | Iterable[cirq.Gate], *, up_to_phase: bool = False
) -> Word:
    """The word, in matrix order, of a circuit on one qid.

    Gates that are not ours are read from their matrices. The word is over Clifford+T, unless every
    gate is a `WordGate` over one other gate set.

    Args:
        circuit: A circuit, or any nested list of gates, operations and moments in circuit order.
        up_to_phase: Whether to drop the global phase.

    Returns:
        The word, gate for gate.

    Raises:
        InputError: This is no circuit, or it has several qids.
        NotCliffordTError: A gate is not Clifford+T, or the phase is no power of W.

    >>> from_circuit([cirq.T, cirq.H])
    word('HT')
    """
    operations = _unrolled(circuit)
    qids = {qid for operation in operations for qid in operation.qubits}
    if len(qids) > 1:
        raise InputError(
            f"a word acts on one qid, and this circuit has {len(qids)}. "
            "Convert each one's gates alone."
        )
    size = next((qid.dimension for qid in qids), 2)
    words = [op.gate.word for op in operations if isinstance(op.gate, WordGate)]
    if len(words) == len(operations) and len({each.gate_set for each in words}) == 1:
        names = [name for each in reversed(words) for name in each]
        names = [name for name in names if not (up_to_phase and _is_phase(name))]
        return word(" ".join(names), gate_set=words[0].gate_set)
    names, phase = [], 0.0
    for place, operation in enumerate(operations):
        letters, angle = _read(operation, f"operation {place}, {quoted(operation)},")
        names += letters
        phase = (phase + angle) % math.tau
    names = [name for name in names if not (up_to_phase and _is_phase(name))]
    return with_phase(names, phase, size, up_to_phase)


def _is_phase(name: str) -> bool:
    return name.partition("^")[0] == PHASE


def _operations(
    given: Word, qid: cirq.Qid, gate_for: Callable[[str], cirq.Gate]
) -> list[cirq.Operation]:
    gate_set, codes = given.gate_set, unpack(given).codes
    alphabet, phases = gate_set.alphabet, gate_set.free.phases
    letters = runs(gate_set, codes) if alphabet.is_spaced else [alphabet.gates[c] for c in codes]
    if not gate_set.notation.is_standard:
        return [gate_for(letter.name).on(qid) for letter in reversed(letters)]
    turns = sum(letter.exponent for letter in letters if letter.base == PHASE) % phases
    phase = cirq.global_phase_operation(cmath.exp(1j * math.tau * turns / phases))
    gates = [gate_for(letter.name) for letter in reversed(letters) if letter.base != PHASE]
    return [gate.on(qid) for gate in gates] + [phase] * bool(turns)


@lru_cache(maxsize=1024)
def _gate(name: str, gate_set: GateSet) -> cirq.Gate:
    is_cirqs = gate_set is gates_for(2) and name in _QUBIT_GATES
    return _QUBIT_GATES[name] if is_cirqs else WordGate(word(name, gate_set=gate_set))


def _qubit_gate(name: str) -> cirq.Gate:
    """Never a `WordGate`, so that a decomposition ends."""
    return _QUBIT_GATES.get(name) or cirq.MatrixGate(word(name).matrix().to_numpy())


def _unrolled(tree: Any) -> list[cirq.Operation]:
    """A gate that was given with no qid acts on that of the operations, if there are any."""
    leaves = list(_leaves(tree))
    qids = [qid for leaf in leaves if isinstance(leaf, cirq.Operation) for qid in leaf.qubits]

    def placed(gate: cirq.Gate) -> cirq.Operation:
        fits = cirq.qid_shape(gate) == cirq.qid_shape(qids[:1])
        return gate.on(*(qids[:1] if fits else cirq.LineQid.for_gate(gate)))

    moments = (cirq.Moment(placed(x) if isinstance(x, cirq.Gate) else x) for x in leaves)
    unrolled = cirq.unroll_circuit_op(cirq.Circuit(moments), deep=True, tags_to_check=None)
    return list(unrolled.all_operations())


def _leaves(tree: Any) -> Iterator[cirq.Gate | cirq.Operation]:
    if isinstance(tree, cirq.Gate | cirq.Operation):
        yield tree
    elif isinstance(tree, Iterable) and not isinstance(tree, str | bytes | Set):
        for branch in tree:
            yield from _leaves(branch)
    else:
        raise InputError(f"expected a Cirq circuit or a list of its gates, not {quoted(tree)}.")


def _read(operation: cirq.Operation, place: str) -> tuple[Sequence[str], float]:
    """Clifford+T gates in circuit order, and a phase angle."""
    gate = operation.gate
    if not cirq.has_unitary(operation):
        raise NotCliffordTError(
            f"{place} has no unitary. Remove it or resolve its parameters.", "unitary"
        )
    if isinstance(gate, WordGate) and gate.word.gate_set.notation.is_standard:
        return gate.word.gates[::-1], 0.0
    if not operation.qubits:
        return [], cmath.phase(cirq.unitary(operation)[0, 0])
    if isinstance(gate, cirq.EigenGate) and cirq.qid_shape(gate) == (2,) and gate in _QUBIT_LETTERS:
        return [_QUBIT_LETTERS[gate]], 0.0
    try:
        return _recover(tuple(map(tuple, cirq.unitary(operation).tolist())))
    except NotCliffordTError as error:
        raise NotCliffordTError(f"{place} is not recovered: {error}", error.reason) from None


@lru_cache(maxsize=256)
def _recover(rows: tuple[tuple[complex, ...], ...]) -> tuple[list[str], float]:
    return recover_gate(rows, len(rows))
