"""`PauliEvolutionGate`. If its terms commute it is a rotation for each, at any width."""

from __future__ import annotations

from typing import Any, NamedTuple

from ...errors import InputError
from ...forms.gates.standard import X, Y, Z
from .building import Builder

# Qiskit's letters for the Pauli matrices, and for the projectors on their eigenvalues 1 and −1.
_PAULIS = {"X": X, "Y": Y, "Z": Z}
_PROJECTORS = {"+": (X, 1), "-": (X, -1), "r": (Y, 1), "l": (Y, -1), "0": (Z, 1), "1": (Z, -1)}


class Term(NamedTuple):
    """A real coefficient, each qubit's Pauli axis, and each other's axis and eigenvalue."""

    coefficient: float
    paulis: dict[int, int]
    projectors: dict[int, tuple[int, int]]


def commuting_terms(gate: Any) -> list[Term] | None:
    """None unless they are seen to commute."""
    terms = []
    for operator in gate.operator if isinstance(gate.operator, list) else [gate.operator]:
        for letters, qubits, coefficient in operator.to_sparse_list():
            if coefficient.imag:
                raise InputError("an evolution has a complex coefficient. Give it real ones.")
            pairs = list(zip(qubits, letters, strict=True))
            paulis = {qubit: _PAULIS[letter] for qubit, letter in pairs if letter in _PAULIS}
            others = {qubit: _PROJECTORS[letter] for qubit, letter in pairs if qubit not in paulis}
            terms += [Term(float(coefficient.real), paulis, others)] * bool(coefficient)
    products = [term.paulis for term in terms]
    products += [{qubit: axis} for term in terms for qubit, (axis, _) in term.projectors.items()]
    return terms if _all_commute(products, gate.num_qubits) else None


def evolve(builder: Builder, terms: list[Term], time: float, qubits: list[int]) -> None:
    for coefficient, paulis, projectors in terms:
        builder.pauli_phase(
            {qubits[place]: axis for place, axis in paulis.items()},
            {qubits[place]: projector for place, projector in projectors.items()},
            -builder.angle(coefficient * time),
        )


def _all_commute(products: list[dict[int, int]], width: int) -> bool:
    """A product is its X bits and then its Z bits. It is enough that a basis of them commutes."""
    basis: dict[int, int] = {}
    for product in products:
        bits = sum((axis != Z) << at | (axis != X) << at + width for at, axis in product.items())
        while bits.bit_length() in basis:
            bits ^= basis[bits.bit_length()]
        if bits:
            swapped = bits >> width | bits % (1 << width) << width
            if any((swapped & other).bit_count() % 2 for other in basis.values()):
                return False
            basis[bits.bit_length()] = bits
    return True
