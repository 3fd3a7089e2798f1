"""The T-count of an orthogonal matrix near the identity, and its word, from a table of cosets.

The free group is the signed permutations, so the coset of g is the set of its columns up to sign.
Its key is a hash of the entries of r·g up to sign, for a fixed row r modulo a prime. A key only
proposes a word.
"""

from __future__ import annotations

from functools import cache, cached_property
from itertools import count
from typing import Any

import numpy as np
from flint import fmpz, nmod_poly
from numpy.typing import NDArray

from ....rings.lattices.self_dual import Map
from ....rings.matrices.fingerprints import Index
from ....rings.matrices.stacks import MIXER, Integers
from .orthogonal import Orthogonal

# Sums of 8 products of two residues then fit in a machine integer.
_LEAST_PRIME = 2**29
_MOST_COSETS, _MOST_RADIUS = 3_000_000, 40
_FIRST_HALVES = 1, 2_000, 200_000, _MOST_COSETS
_SLOT_SHIFT, _TAG, _BEYOND = np.uint64(39), np.uint64(0xFFFFFF), 6


class Distances:
    def __init__(self, gates: Orthogonal) -> None:
        self._gates, space, alphabet = gates, gates.space, gates.gate_set.alphabet
        primes = (n for n in count(_LEAST_PRIME) if fmpz(n).is_prime())
        roots = ((n, nmod_poly(space.order.modulus, n).roots()) for n in primes)
        self.prime, ((root, _), *_) = next((n, found) for n, found in roots if found)
        self._powers = [pow(int(root), n, self.prime) for n in range(space.degree)]
        self.row = np.random.default_rng(0).integers(self.prime, size=space.size)
        self._letters = np.array(list(map(self.modular, gates.letters)))
        costly = [bytes([code]) for code in alphabet.costly_codes]
        self.words, steps = self._closure(costly, self.keys)
        """A word for each coset that has one costly gate."""
        self.steps = np.array(steps)
        self._grow()
        self._undone = cache(self._find_undone)

    def modular(self, linear: Map) -> Integers:
        size, degree = self._gates.space.size, self._gates.space.degree
        numerators, denominator = linear.numer_denom()
        blocks = np.array(list(map(int, numerators.entries())), object).reshape(
            size, degree, size, -1
        )
        entries = blocks[..., 0].swapaxes(1, 2).dot(self._powers)
        return np.array(entries * pow(int(denominator), -1, self.prime) % self.prime, np.int64)

    def multiply(self, left: Integers, right: Integers) -> Integers:
        return left @ right % self.prime

    def keys(self, matrices: Integers) -> NDArray[np.uint64]:
        return self._hash(self.multiply(self.row, matrices))

    def t_counts(self, rows: Integers) -> Integers:
        """For each r·g, quickly. Past the table, and for a few that lost their slot, a guess."""
        keys = self._hash(rows)
        entries = self._by_slot[keys >> _SLOT_SHIFT]
        is_there = entries >> 8 == keys & _TAG
        return np.where(is_there, entries & 255, self.radius + _BEYOND)

    def spell(self, linear: Map) -> bytes | None:
        """A word that is exactly this up to sign, if meeting in the middle finds one."""
        gates, matrix = self._gates, self.modular(linear)
        for halves in _FIRST_HALVES:
            places = self._find(self._hash(self.multiply(self._undone(halves), matrix)))
            if len(hits := np.flatnonzero(places >= 0)):
                first = hits[(self._levels[hits] + self._levels[places[hits]]).argmin()]
                stem = self._word(first) + self._word(places[first])
                rest = self.modular(gates.of_word(stem).inv() * linear)
                word = stem + self._free_words.get(self._up_to_sign(rest[None])[0], b"")
                return word if gates.of_word(word) in (linear, -linear) else None
        return None

    def _grow(self) -> None:
        """Breadth first. A coset's number is its place in that order."""
        rows, self.radius = self.row[None], 0
        keys, parents, sizes, first = self._hash(rows), [np.zeros(1, np.int64)], [1], 0
        while 0 < len(rows) * len(self.steps) <= _MOST_COSETS and self.radius < _MOST_RADIUS:
            tried = self.multiply(rows, np.hstack(list(self.steps))).reshape(-1, len(self.row))
            distinct, places = np.unique(self._hash(tried), return_index=True)
            is_new = ~np.isin(distinct, keys, assume_unique=True)
            parents.append(places[is_new] + first * len(self.steps))
            rows, first, keys = tried[places[is_new]], len(keys), np.append(keys, distinct[is_new])
            sizes.append(len(rows))
            self.radius += 1
        self._parents = np.concatenate(parents)
        """The number of the coset before, times the steps, plus the step."""
        self._levels = np.repeat(np.arange(len(sizes)), sizes)
        self._keys, self._find = keys, Index(keys)

    @cached_property
    def _by_slot(self) -> NDArray[np.uint32]:
        """By the first bits of a key: its last bits, and its T-count. The nearest are put last."""
        table = np.zeros(1 << 64 - int(_SLOT_SHIFT), np.uint32)
        keys = self._keys[::-1]
        table[keys >> _SLOT_SHIFT] = (keys & _TAG) << 8 | self._levels[::-1].astype(np.uint64)
        return table

    def _find_undone(self, count: int) -> Integers:
        """r·u⁻¹ for the first cosets u."""
        numbers = np.arange(min(len(self._parents), count))
        rows = np.tile(self.row, (len(numbers), 1))
        while (is_left := numbers > 0).any():
            numbers[is_left], steps = np.divmod(self._parents[numbers[is_left]], len(self.steps))
            rows[is_left] = self.multiply(self.steps[steps], rows[is_left, :, None])[..., 0]
        return rows

    @cached_property
    def _free_words(self) -> dict[bytes, bytes]:
        words, matrices = self._closure([b""], self._up_to_sign)
        return dict(zip(self._up_to_sign(np.array(matrices)), words, strict=True))

    def _closure(self, seeds: list[bytes], keys: Any) -> tuple[list[bytes], list[Integers]]:
        """The seeds with free gates in front, one for each key, and their matrices."""
        free = self._gates.gate_set.alphabet.free_codes
        found: dict[Any, tuple[bytes, Integers]] = {}
        words, matrices = seeds, np.array([self.modular(self._gates.of_word(x)) for x in seeds])
        while words:
            known = len(found)
            for key, word, matrix in zip(list(keys(matrices)), words, matrices, strict=True):
                found.setdefault(key, (word, matrix))
            fresh = list(found.values())[known:]
            words = [bytes([code]) + word for word, _ in fresh for code in free]
            matrices = np.array([self.multiply(self._letters[: len(free)], x) for _, x in fresh])
            matrices = matrices.reshape(-1, len(self.row), len(self.row))
        return [word for word, _ in found.values()], [matrix for _, matrix in found.values()]

    def _up_to_sign(self, matrices: Integers) -> list[bytes]:
        return [min(x.tobytes(), (-x % self.prime).tobytes()) for x in matrices]

    def _word(self, number: int) -> bytes:
        word = b""
        while number:
            number, step = divmod(int(self._parents[number]), len(self.steps))
            word = self.words[step] + word
        return word

    def _hash(self, rows: Integers) -> NDArray[np.uint64]:
        mixed = np.minimum(rows, self.prime - rows).view(np.uint64) * MIXER
        mixed ^= mixed >> np.uint64(29)
        return np.asarray(np.einsum("...i,...i->...", mixed, mixed))
