"""Reading the leftmost syllables of a Clifford+T operator off its leading residues."""

from __future__ import annotations

from itertools import count

from .....rings import ExactMatrix
from .....rings.primes.digits import PLACES
from ....gates import GateSet
from ....residues.leading import leading_residues
from ..groups.amalgam import amalgam_of


class LeadingPeeler:
    def __init__(self, gate_set: GateSet) -> None:
        self._residues = leading_residues(gate_set)
        self._turns = amalgam_of(gate_set).turns
        # Room for a sum of d terms and one subtraction in a machine integer.
        room = 2**62 // (16 * gate_set.dimension)
        self.precision = next(n for n in count() if self._residues.digits.prime ** (n + 1) >= room)

    def peel(self, column: ExactMatrix) -> list[int]:
        """The leftmost symbols, for as long as the digits last and the valuation rises."""
        residues, precision, symbols = self._residues, self.precision, []
        degree, (cosets, powers) = residues.digits.degree, residues.names
        values = residues.shorten(column, precision)
        first = residues.measure(values, 0)
        # Invariant: `values` is the column with `symbols` removed, right to `precision` digits.
        while precision >= PLACES and (coset := cosets.get(first.residue)) is not None:
            values = residues.apply_coset(values, coset, -1)
            if (power := powers.get(residues.measure(values, 1).residue)) is None:
                break
            values, divided = residues.primitive(residues.apply_power(values, -power))
            precision -= divided
            if precision < PLACES:
                break
            before, first = first, residues.measure(values, 0)
            # H is applied without its 1/√d, which is worth half the degree.
            regained = residues.scales[0] * (degree * divided - degree // 2 * bool(coset))
            if first.valuation + regained <= before.valuation:
                break
            symbols.append(coset * self._turns + power)
        return symbols
