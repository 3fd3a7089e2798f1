"""The leading residue, which names a word's leftmost syllable in every dimension.

Read a column as a function f on 0 … d−1, with finite differences cⱼ. For a weight w its valuation
is the least of v(cⱼ) − w·j. Its residue lists the leading χ-digit of each cⱼ that attains this,
up to a common factor. Cliffords keep the valuation of the first weight, whose residue names the
leftmost coset. T keeps that of the second, whose residue names the power of T under that coset.

Which residue names what is found from short words, never typed in.
"""

from __future__ import annotations

from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from ...rings import ExactMatrix
from ...rings.matrices.stacks import Integers
from ...rings.numbers import field
from ...rings.primes.digits import PLACES, chi_digits, root_powers
from ...rings.primes.valuations import multiplicity
from ..gates import GateSet


class Leading(NamedTuple):
    valuation: int
    """In steps of one over the weight's denominator."""
    residue: tuple[int, ...]


class LeadingResidues:
    """Works on short columns: arrays of d rows of N coefficients, known up to a scalar."""

    def __init__(self, gate_set: GateSet) -> None:
        self._size = size = gate_set.dimension
        self.digits = digits = chi_digits(gate_set.matrices.root_order)
        self._differences = digits.differences(size)
        self.scales = [weight.denominator for weight in gate_set.papers.leading_weights]
        places, rows = np.arange(digits.degree), np.arange(size)[:, None]
        self._scores = [scale * digits.valuations for scale in self.scales]
        self._offsets = [
            w.denominator * places - w.numerator * rows for w in gate_set.papers.leading_weights
        ]
        self._residue = lru_cache(maxsize=1 << 14)(self._normalize)
        h, s, t = (root_powers(gate_set.matrices.named(name))[1] for name in "HST")
        exponents, starts = range(1 - size, size), rows * digits.order
        self._shears = {k: starts + digits.rotation(k * np.diag(s)) for k in exponents}
        self._rotations = {k: starts + digits.rotation(k * np.diag(t)) for k in exponents}
        self._fourier = {sign: starts[..., None] + digits.rotation(sign * h) for sign in (1, -1)}

    def classify(self, column: ExactMatrix) -> tuple[int, tuple[tuple[int, ...], ...]]:
        """Minus the first valuation, and the first residue with the second under it if T leads.

        The stabilizer states, which name no syllable, share the residue 0.
        """
        digits = self.digits
        values = self.shorten(column, PLACES)
        first = self.measure(values, 0)
        places = digits.degree * multiplicity(column.denominator, digits.prime)
        k = self.scales[0] * places - first.valuation
        if k <= 0:
            return 0, ((0,) * self._size,)
        t_leads = self.names[0].get(first.residue) == 0
        return k, (first.residue, self.measure(values, 1).residue) if t_leads else (first.residue,)

    def shorten(self, column: ExactMatrix, precision: int) -> Integers:
        digits, modulus = self.digits, self.digits.prime**precision
        values = np.zeros((self._size, digits.order), dtype=np.int64)
        values[:, : digits.degree] = [
            [c % modulus for c in field.coefficients(p, digits.order)] for (p,) in column.numerators
        ]
        return values

    def measure(self, values: Integers, weight: int) -> Leading:
        digits = self.digits
        differences = self._differences.dot(values % digits.modulus) % digits.modulus
        terms = differences.dot(digits.to_chi) % digits.modulus
        scores = self._scores[weight].take(terms) + self._offsets[weight]
        least = scores.item(scores.argmin())
        return Leading(
            least, self._residue((digits.leading.take(terms) * (scores == least)).tobytes())
        )

    def apply_coset(self, values: Integers, coset: int, sign: int) -> Integers:
        """Multiply by SᵃH, or by its inverse if `sign` is −1."""
        if not coset:
            return values
        if sign < 0:
            values = values.take(self._shears[1 - coset])
        values = np.add.reduce(values.take(self._fourier[sign]))
        return np.asarray(values.take(self._shears[coset - 1])) if sign > 0 else values

    @cached_property
    def names(self) -> tuple[dict[tuple[int, ...], int], dict[tuple[int, ...], int]]:
        """The coset that each first residue names, and the power that each second one names."""
        cosets: dict[tuple[int, ...], int] = {}
        powers: dict[tuple[int, ...], int] = {}
        values = np.zeros((self._size, self.digits.order), dtype=np.int64)
        values[:, 0] = 1
        # One word grows a syllable a round, and every other syllable is tried on it. What those
        # give depends on the column's own residue alone, so the tables are whole when it repeats.
        met = set()
        while (residue := self.measure(values, 1).residue) not in met:
            met.add(residue)
            for power in range(1, self._size):
                turned = self.apply_power(values, power)
                _record(powers, self.measure(turned, 1).residue, power)
            for coset in range(self._size + 1):
                values, _ = self.primitive(self.apply_coset(turned, coset, 1))
                _record(cosets, self.measure(values, 0).residue, coset)
        return cosets, powers

    def apply_power(self, values: Integers, power: int) -> Integers:
        """Multiply by a power of T."""
        return np.asarray(values.take(self._rotations[power]))

    def primitive(self, values: Integers) -> tuple[Integers, int]:
        """The column divided by as high a power of ℓ as it holds, and that power."""
        prime = self.digits.prime
        blocks = values.reshape(self._size, prime, -1)
        values = (blocks - blocks[:, -1:]).reshape(values.shape)
        for divided in range(PLACES):
            quotient, remainder = np.divmod(values, prime)
            if np.count_nonzero(remainder):
                return values, divided
            values = quotient
        return values, PLACES

    def _normalize(self, raw: bytes) -> tuple[int, ...]:
        prime = self.digits.prime
        residue = np.frombuffer(raw, dtype=np.int64).reshape(self._size, -1).sum(axis=1).tolist()
        factor = pow(next(filter(None, residue), 1), -1, prime)
        return tuple(digit * factor % prime for digit in residue)


leading_residues = lru_cache(maxsize=4)(LeadingResidues)


def _record(names: dict[tuple[int, ...], int], residue: tuple[int, ...], name: int) -> None:
    if names.setdefault(residue, name) != name:
        raise AssertionError(f"the leading residue {residue} names two different syllables")
