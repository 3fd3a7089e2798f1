"""The word differences of some rules, and the moves between them.

Where a rule has the sides u and v, each coset (u₁…uᵢ)⁻¹(v₁…vᵢ)C is a *difference*. When a word
reads x and its *rival* reads y, or pauses, their difference d becomes x⁻¹·d·y. Any two words that
move through the differences from the identity back to it are equal, so finitely many rules can
stand for infinitely many.
"""

from __future__ import annotations

from functools import cached_property
from typing import NamedTuple

import numpy as np

from ....rings.matrices.stacks import NO_FACTOR, Integers, pad
from .syllables import Elements, Syllables

IDENTITY = 0
PAUSE = NO_FACTOR


class Moves(NamedTuple):
    """Row by row, source · rival lies in the coset of read · target."""

    sources: Integers
    rivals: Integers
    reads: Integers
    targets: Integers


class Differences:
    """Each is kept as one word in its coset. The first is the empty word."""

    def __init__(self, syllables: Syllables, words: list[list[int]] | None = None) -> None:
        self.syllables = syllables
        self._words = words or [[]]

    def __len__(self) -> int:
        return len(self._words)

    def including(self, lefts: Integers, rights: Integers) -> Differences:
        """With the differences of these rules too."""
        syllables, words = self.syllables, list(self._words)
        seen = set(syllables.fingerprints.of(syllables.probes(pad(words))).tolist())
        for length in range(1, lefts.shape[1]):
            found = np.hstack([syllables.invert(lefts[:, :length]), rights[:, :length]])
            prints = syllables.fingerprints.of(syllables.probes(found))
            for place in np.sort(np.unique(prints, return_index=True)[1]).tolist():
                if (number := int(prints[place])) not in seen:
                    seen.add(number)
                    words.append([symbol for symbol in found[place].tolist() if symbol != PAUSE])
        return Differences(syllables, words)

    @cached_property
    def moves(self) -> Moves:
        """As fingerprints propose them: the cosets d·y are joined with the cosets x·d′."""
        syllables, size = self.syllables, len(self.syllables)
        fingerprints, words = syllables.fingerprints, pad(self._words)
        rivals = np.array([*range(size), PAUSE])
        after = syllables.field.moved(syllables.probes(words)[:, None], syllables.steps[rivals])
        before = syllables.probes(np.arange(size)[:, None])[None]
        for column in [*words.T, np.full(len(words), PAUSE)]:
            before = syllables.field.moved(before, syllables.steps[column][:, None])
        ours, theirs = (fingerprints.of(p.reshape(-1, *p.shape[2:])) for p in (after, before))
        order = np.argsort(theirs, kind="stable")
        low, high = (np.searchsorted(theirs[order], ours, side) for side in ("left", "right"))
        matched = np.repeat(np.arange(len(ours)), high - low)
        partners = order[np.arange(len(matched)) + (high - np.cumsum(high - low))[matched]]
        (sources, choices), (targets, reads) = divmod(matched, size + 1), divmod(partners, size)
        return Moves(sources, rivals[choices], reads, targets)

    @cached_property
    def carries(self) -> Elements:
        """For each move the c with source · rival = read · target · c. This confirms them all."""
        words, (sources, rivals, reads, targets) = pad(self._words), self.moves
        return self.syllables.relate(
            np.column_stack([words[sources], rivals]), np.column_stack([reads, words[targets]])
        )
