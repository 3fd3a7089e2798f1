"""A short word at any depth: remove syllables from the left so that the height falls.

It is a beam search. The lowest few remainders are kept, each is multiplied by every syllable's
inverse, and words that were met before are dropped. Only leading digits decide a step, so it runs
on machine integers, and goes back to the exact matrix when those are used up. Heights and ties
depend on the coset alone, so equal operators get equal words. See Kliuchnikov and Schönnenbeck,
arXiv:2405.19302, for such heights.
"""

from __future__ import annotations

import math
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ....progress import GAUGE
from ....rings import ExactMatrix
from ....rings.matrices.stacks import Integers
from ....rings.primes.heights import Lattices, moved
from ....rings.primes.local_ring import WORD_DIGITS
from ...gates import GateSet
from .places import Place, least_syllables, places_of
from .syllables import Syllables

# The beam's width, near the end and far from it. Narrower is quicker, and a few percent longer.
_NEAR_WIDTH, _FAR_WIDTH = 128, 64
_NEAR_SYLLABLES = 100
# The work of one step at the width for the end, in products of coefficients, at most.
_STEP_WORK = 16_000_000
_SLOWER_THAN_MACHINE = 40
_WIDENINGS, _WIDER = 2, 4
_PATIENCE = 10
_GUARD_DIGITS = 8


class _Window(NamedTuple):
    """Words that lead lower, the best first."""

    words: list[list[int]]
    has_stalled: bool


class Descent:
    def __init__(self, gate_set: GateSet, syllables: Syllables) -> None:
        self._gate_set, self._syllables = gate_set, syllables

    def at_least(self, operator: ExactMatrix) -> int | None:
        """A proved bound below its T-count. None if it is seen to have no word."""
        lattices = self._lattices(operator)
        return None if lattices is None else least_syllables(self._places, lattices)

    def descend(self, operator: ExactMatrix) -> tuple[list[int], ExactMatrix]:
        """Symbols, and the remainder after them. That has height 0 unless the descent stalled."""
        symbols: list[int] = []
        widenings = 0
        # Invariant: the given operator is the symbols times `operator`. Each window lowers its
        # height or widens the beam.
        while (lattices := self._lattices(operator)) and self._height(lattices)[0]:
            left = least_syllables(self._places, lattices)
            GAUGE.work = len(symbols), len(symbols) + left, "syllables, or more"
            width = self._width if left <= _NEAR_SYLLABLES else min(self._width, _FAR_WIDTH)
            words, has_stalled = self._window(lattices, width * _WIDER**widenings)
            remainders = [(word, self._without(word, operator)) for word in words]
            word, operator = next((x for x in remainders if self._is_free(x[1])), remainders[0])
            symbols += word
            if (widenings := widenings + 1 if has_stalled else 0) > _WIDENINGS:
                break
        return symbols, operator

    @cached_property
    def _places(self) -> list[Place]:
        words = map(self._syllables.spell, range(len(self._syllables)))
        return places_of(self._gate_set, list(map(self._gate_set.matrices.product, words)))

    @cached_property
    def _width(self) -> int:
        work = sum(
            place.steps.size * len(place.of_syllables.exponents) * _slowness(place)
            for place in self._places
        )
        return max(1, min(_NEAR_WIDTH, _STEP_WORK // work))

    def _lattices(self, operator: ExactMatrix) -> list[Lattices] | None:
        found = [place.lattice(operator) for place in self._places]
        return None if None in found else [each for each in found if each]

    def _height(self, lattices: list[Lattices]) -> Integers:
        """Each place is weighed so that its highest syllable counts alike."""
        tops = [int(place.of_syllables.heights.max()) for place in self._places]
        weighed = (
            x.heights * (math.lcm(*tops) // top) for x, top in zip(lattices, tops, strict=True)
        )
        return np.asarray(sum(weighed))

    def _window(self, start: list[Lattices], width: int) -> _Window:
        """Search for as long as the digits last, and the height falls now and then."""
        syllables, beam, size = self._syllables, start, len(self._syllables)
        probes, words = syllables.fingerprints.start[None], np.zeros((1, 0), np.int64)
        seen = syllables.fingerprints.of(probes)
        best, lowest, waited = words, self._height(start)[0], 0
        while lowest and waited < _PATIENCE and self._has_digits(start, beam):
            tried = syllables.field.moved(probes[:, None], syllables.steps[:size])
            tried = tried.reshape(-1, *probes.shape[1:])
            prints, fresh = np.unique(syllables.fingerprints.of(tried), return_index=True)
            is_new = ~np.isin(prints, seen)
            if not is_new.any():
                return _Window(best.tolist(), True)
            pairs = np.column_stack(np.divmod(fresh[is_new], size))
            beam = [
                moved(p.ring, p.steps, x, pairs) for p, x in zip(self._places, beam, strict=True)
            ]
            heights = self._height(beam)
            kept = np.argsort(heights, kind="stable")[:width]
            beam, probes = [x.select(kept) for x in beam], tried[fresh[is_new][kept]]
            words = np.column_stack([words[pairs[kept, 0]], pairs[kept, 1]])
            seen = np.concatenate([seen[-_PATIENCE * width :], prints[is_new][kept]])
            waited += 1
            if (low := heights[kept[0]]) < lowest:
                best, lowest, waited = words[heights[kept] == 0] if not low else words[:1], low, 0
        return _Window(best.tolist(), waited == _PATIENCE or not best.size)

    def _has_digits(self, start: list[Lattices], beam: list[Lattices]) -> bool:
        """A word uses up as many digits as it moves one exponent against another."""
        return all(
            np.ptp(now.exponents[:, 0] - then.exponents[:, 0])
            < place.ring.ramification * (WORD_DIGITS - _GUARD_DIGITS)
            for place, then, now in zip(self._places, start, beam, strict=True)
        )

    def _without(self, symbols: list[int], operator: ExactMatrix) -> ExactMatrix:
        word = self._syllables.spell_word(symbols)
        return self._gate_set.matrices.product(self._gate_set.alphabet.invert(word)) @ operator

    def _is_free(self, operator: ExactMatrix) -> bool:
        return self._gate_set.as_free(operator) is not None


def _slowness(place: Place) -> int:
    return _SLOWER_THAN_MACHINE if place.steps.dtype == object else 1
