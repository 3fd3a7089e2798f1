"""Exact synthesis for any gate set whose groups are listed, by descent in the tree at its prime.

The *height* of g is the distance in the tree from the points that the free group fixes to their
image under g. Half the displacement of a product of two elements of finite order is the distance
between their fixed sets, so the height is read from the traces of c · g c′ g⁻¹, for generators c
and c′ of the free group. No basis has to be chosen.

By the trace test, the path to the image crosses one edge for each syllable of g's
canonical word, and any other first syllable turns off before that edge. So the true one is the one
whose removal leaves the least height, and a descent that stalls shows that g is outside the group.
"""

from __future__ import annotations

from functools import lru_cache

from flint import fmpz_poly

from .....rings import Cyclotomic, ExactMatrix
from .....rings.matrices.scaled_unitaries import determinant, inverse
from .....rings.numbers import field
from .....rings.primes.ideals import PrimeIdeal
from .....rings.primes.valuations import low_digits, multiplicity
from ....gates import GateSet
from ....gates.generators import generators
from ..canonical.stack import all_symbols, spell_symbols
from ..groups.amalgam import amalgam_of
from ..groups.trace_test import trace_test

_FIRST_DIGITS = 16


def descend(gate_set: GateSet, matrix: ExactMatrix) -> bytes:
    """The costly syllables that start the word of a multiple of a unitary, if it has a word."""
    return spell_symbols(amalgam_of(gate_set), _descent(gate_set).symbols(matrix))


@lru_cache(maxsize=8)
def _descent(gate_set: GateSet) -> _Descent:
    ideal = trace_test(gate_set).ideal
    assert ideal, "a tree has passed the trace test"
    return _Descent(gate_set, ideal)


class _Descent:
    def __init__(self, gate_set: GateSet, ideal: PrimeIdeal) -> None:
        self._ideal, self._size = ideal, gate_set.dimension
        codes = [c for c in generators(gate_set) if c not in gate_set.alphabet.phase]
        self._free = list(map(gate_set.matrices.letter, codes))
        self._determinants = [self._valuation(determinant(c)) for c in self._free]
        self._steps: dict[int, tuple[ExactMatrix, ExactMatrix]] = {}
        self._probes = {0: self._free}
        """For each symbol s, the generators as s c s⁻¹. The symbol 0 is the identity."""
        for symbol in all_symbols(amalgam_of(gate_set), first=True):
            step = gate_set.matrices.product(spell_symbols(amalgam_of(gate_set), [symbol]))
            self._steps[symbol] = step, (undo := inverse(step))
            self._probes[symbol] = [step @ c @ undo for c in self._free]

    def symbols(self, matrix: ExactMatrix) -> list[int]:
        undo = inverse(matrix)
        images = zip((matrix @ c @ undo for c in self._free), self._determinants, strict=True)
        # The generator whose image is farthest stays so to the end, so it stands for them all.
        image, det = max(images, key=lambda pair: self._heights(pair[0], pair[1], [0])[0])
        found: list[int] = []
        # Invariant: `image` is g c′ g⁻¹, for the g that is left when `found` is removed.
        while True:
            heights = self._heights(image, det, list(self._probes))
            symbol = min(heights, key=heights.__getitem__)
            if not symbol:
                return found
            found.append(symbol)
            step, undo = self._steps[symbol]
            image = undo @ image @ step

    def _heights(self, image: ExactMatrix, det: int, symbols: list[int]) -> dict[int, int]:
        """The height that is left after each symbol, from as few low digits as decide it."""
        digits, places = _FIRST_DIGITS, multiplicity(image.denominator, self._ideal.prime)
        while True:
            low = low_digits(image, self._ideal.prime, digits)
            transposed = [entry for column in zip(*low.numerators, strict=True) for entry in column]
            known = None if low is image else digits
            heights = {
                s: self._height(self._probes[s], transposed, known, places, det) for s in symbols
            }
            decided = {symbol: height for symbol, height in heights.items() if height is not None}
            if len(decided) == len(symbols):
                return decided
            digits *= 4

    def _height(
        self,
        probes: list[ExactMatrix],
        transposed: list[fmpz_poly],
        digits: int | None,
        places: int,
        det: int,
    ) -> int | None:
        """For an image over ℓ^places. None if digits that were cut off could change it."""
        ideal, known, at_most = self._ideal, 0, 0
        modulus, scale = field.modulus(ideal.order), ideal.ramification
        for probe, own_det in zip(probes, self._determinants, strict=True):
            entries = (entry for row in probe.numerators for entry in row)
            trace = sum(map(fmpz_poly.__mul__, entries, transposed), fmpz_poly()) % modulus
            below = scale * (places + multiplicity(probe.denominator, ideal.prime))
            power = ideal.leading([trace])[0] if trace else None
            if digits is not None and (power is None or power >= scale * digits):
                at_most = max(at_most, det + own_det + self._size * (below - scale * digits))
            elif power is not None:
                known = max(known, det + own_det + self._size * (below - power))
        return known if at_most <= known else None

    def _valuation(self, number: Cyclotomic) -> int:
        return self._ideal.valuation(number) or 0
