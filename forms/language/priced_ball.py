"""Operators up to phase in the order of their least price, by Dijkstra's search on arrays.

The *least* word of an operator has the least price, then the fewest letters, and then comes first.
Every part of one is least too, so a word is extended only where its end stays least. As in the
ball, fingerprints modulo a prime propose that two words are equal, and exact products confirm it.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ...errors import LimitError
from ...rings.matrices.fingerprints import Prints, places_in
from ...rings.matrices.stacks import MIXER, NO_FACTOR, ExactProducts, Integers, SmallField
from ..gates import GateSet
from ..gates.seam import Costs

_Key: TypeAlias = tuple[int, int]
"""A price and a length."""

# Uneven prices make many small buckets, and a bucket and a letter take as long as many words.
_WORDS_PER_STEP, _FREE_STEPS = 100, 2_000
_FORMS = 3


class Bucket(NamedTuple):
    """The least words of one price and length, in order. A word numbers the letters of `costs`."""

    words: NDArray[np.uint8]
    probes: Integers
    """For each operator g, the vectors a·g and g⁻¹·b."""


class Probes:
    """Fingerprints of operators up to phase, as they are multiplied by some letters."""

    def __init__(self, gate_set: GateSet, codes: bytes) -> None:
        self.gates = list(map(gate_set.matrices.letter, codes))
        self.field = SmallField(gate_set.matrices.root_order, self.gates)
        self.steps = np.array(list(map(self.field.step_of, self.gates)))
        self.undoing = self.steps[:, ::-1].swapaxes(2, 3)
        random, size = np.random.default_rng(0), gate_set.dimension
        self._forms = random.integers(self.field.prime, size=(_FORMS, size, size))
        self.start = random.integers(1, self.field.prime, (2, size))

    def of(self, probes: Integers) -> Prints:
        """From the numbers a·g·M·g⁻¹·b for some fixed M, which no phase changes."""
        prints = np.zeros(len(probes), np.uint64)
        for form in self._forms:
            terms = self.field.dot(probes[:, 0], form.astype(float)) * probes[:, 1]
            prints = (prints + self.field.reduce(terms.sum(axis=1)).view(np.uint64)) * MIXER
        return prints


class PricedBall:
    def __init__(self, gate_set: GateSet, costs: Costs) -> None:
        self._codes, self._prices = bytes(code for code, _ in costs), [price for _, price in costs]
        self._matrices = matrices = gate_set.matrices
        self._probes = Probes(gate_set, self._codes)
        gates = self._probes.gates
        self._exact = ExactProducts([*gates, *(g.dagger() for g in gates)], matrices.root_order)
        self.buckets: dict[_Key, Bucket] = {}
        self.tried = 0
        self._waiting: defaultdict[_Key, list[tuple[_Key, int]]] = defaultdict(list)
        """For each bucket to come, the buckets and letters that lead to it."""
        self._prints = np.zeros(0, np.uint64)
        self._keys: list[_Key] = []
        """Those of the buckets, ascending. A price may pass 64 bits, so arrays hold its place."""
        self._owners = np.zeros((0, 2), np.int64)
        """Beside the ascending prints: each word's bucket, and its place there."""
        self._keep((0, 0), Bucket(np.zeros((1, 0), np.uint8), self._probes.start[None]))

    @property
    def horizon(self) -> float:
        """Every operator that costs less than this is listed."""
        return min(self._waiting)[0] if self._waiting else float("inf")

    def grow(self, most: int) -> bool:
        """Add a bucket, if there is one and that keeps the words tried within this number."""
        if not self._waiting:
            return False
        key = min(self._waiting)
        more = sum(len(self.buckets[source].words) + key[1] for source, _ in self._waiting[key])
        is_crawling = len(self._keys) * len(self._prices) > most // _WORDS_PER_STEP + _FREE_STEPS
        if self.tried + more > most or is_crawling:
            return False
        self.tried += more
        parts = [self._extended(key, *step) for step in self._waiting.pop(key)]
        words, probes = map(np.concatenate, zip(*parts, strict=True))
        order = np.argsort(_as_strings(words))
        self._keep(key, self._without_repeats(Bucket(words[order], probes[order])))
        return True

    def cheapest(self, codes: bytes) -> bytes | None:
        """The cheapest word that seems to be this operator, among listed words u and v as u·x·v.

        The letter x crosses the middle. So the word is least if any costs under two horizons.
        """
        step = self._probes.field.step_of(self._matrices.product(codes))
        found = [*self._completions(self.buckets[0, 0].words, 0, step)]
        for (price, _), (words, _) in self.buckets.items() if not found else ():
            for letter, more in enumerate(self._prices):
                starts = np.column_stack([words, np.full(len(words), letter, np.uint8)])
                found += self._completions(starts, price + more, step)
        return min(found)[2].translate(self._codes.ljust(256, b"\0")) if found else None

    def _completions(
        self, starts: NDArray[np.uint8], price: int, step: Integers
    ) -> Iterator[tuple[int, int, bytes]]:
        """If some start u leaves a listed u⁻¹·g, the cheapest whole word, with price and length."""
        probes = np.repeat(self._probes.start[None], len(starts), axis=0)
        for column in starts.T[::-1]:
            probes = self._probes.field.moved(probes, self._probes.undoing[column])
        places = places_in(self._prints, self._probes.of(self._probes.field.moved(probes, step)))
        if len(hits := np.flatnonzero(places >= 0)):
            best = hits[self._owners[places[hits], 0].argmin()]
            word = starts[best].tobytes() + self._word_at(places[best]).tobytes()
            yield price + self._keys[self._owners[places[best], 0]][0], len(word), word

    def _extended(self, key: _Key, source: _Key, letter: int) -> Bucket:
        """The words of a bucket and then a letter, where all but the first letter is least."""
        words, probes = self.buckets[source]
        longer = np.column_stack([words, np.full(len(words), letter, np.uint8)])
        is_kept = np.full(len(words), not source[1])
        for first in np.unique(words[:, :1]).tolist():
            if ends := self.buckets.get((key[0] - self._prices[first], key[1] - 1)):
                chosen, known = np.flatnonzero(words[:, 0] == first), _as_strings(ends.words)
                is_kept[chosen] = places_in(known, _as_strings(longer[chosen, 1:])) >= 0
        return Bucket(
            longer[is_kept], self._probes.field.moved(probes[is_kept], self._probes.steps[letter])
        )

    def _without_repeats(self, tried: Bucket) -> Bucket:
        prints = self._probes.of(tried.probes)
        _, firsts, kinds = np.unique(prints, return_index=True, return_inverse=True)
        places = places_in(self._prints, prints)
        is_new = (places < 0) & (firsts[kinds] == np.arange(len(prints)))
        rivals = [
            tried.words[first] if place < 0 else self._word_at(place)
            for first, place in zip(firsts[kinds][~is_new], places[~is_new], strict=True)
        ]
        undone = np.full((len(rivals), max(map(len, rivals), default=0)), NO_FACTOR)
        for row, rival in zip(undone, rivals, strict=True):
            row[: len(rival)] = rival[::-1].astype(int) + len(self._codes)
        if not self._exact.classify(np.hstack([undone, tried.words[~is_new]]))[0].all():
            raise LimitError("the operators of this gate set cannot be told apart modulo a prime.")
        return Bucket(tried.words[is_new], tried.probes[is_new])

    def _keep(self, key: _Key, bucket: Bucket) -> None:
        if not (size := len(bucket.words)):
            return
        self.buckets[key] = bucket
        prints = self._probes.of(bucket.probes)
        order = np.argsort(prints)
        places = np.searchsorted(self._prints, prints[order])
        owners = np.column_stack([np.full(size, len(self._keys)), order])
        self._keys.append(key)
        self._prints = np.insert(self._prints, places, prints[order])
        self._owners = np.insert(self._owners, places, owners, axis=0)
        for letter, price in enumerate(self._prices):
            self._waiting[key[0] + price, key[1] + 1].append((key, letter))

    def _word_at(self, place: int) -> NDArray[np.uint8]:
        bucket, index = self._owners[place].tolist()
        return np.asarray(self.buckets[self._keys[bucket]].words[index])


def _as_strings(words: NDArray[np.uint8]) -> NDArray[np.bytes_]:
    """They sort as the words do. numpy would drop a 0 at the end of one."""
    return np.ascontiguousarray(words + 1).view(f"S{words.shape[1]}").ravel()
