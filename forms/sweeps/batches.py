"""The float matrices of a range of ranks, in bounded memory.

Consecutive ranks share all but their last few syllables. The matrices of those endings are tabled
once, so a block of ranks is one prefix times a slice of a table: a single matrix product. All
matrices are held transposed until the end, which makes that product contiguous.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache, reduce
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ...automata import END
from ...automata.series import step_back
from ...automata.syllables import Move
from ..gates import CLASSES, GateSet
from ..language.compiled import Language

Matrices: TypeAlias = NDArray[np.complex128]

_BATCH_ENTRIES = 1 << 18
_MOST_TABLED_SYLLABLES = 24


class Batch(NamedTuple):
    """`matrices[i]` is the unitary of the word with rank `start + i`.

    >>> batch = next(form("ma").batches(5, 7))
    >>> batch.start, batch.matrices.shape
    (5, (2, 2, 2))
    """

    start: int
    matrices: Matrices


def batch_size_for(dimension: int) -> int:
    """About four megabytes of matrices."""
    return _BATCH_ENTRIES // dimension**2


def float_matrix(gate_set: GateSet, codes: bytes) -> Matrices:
    return _product(gate_set, (_float_gate(gate_set, code) for code in codes))


def matrices_of(language: Language, start: int, stop: int) -> Matrices:
    size = language.gate_set.dimension
    matrices = np.empty((stop - start, size, size), dtype=complex)
    filled, tables = 0, _tables(language)
    while filled < len(matrices):
        block = tables.block(start + filled, len(matrices) - filled)
        matrices[filled : filled + len(block)] = block.swapaxes(1, 2)
        filled += len(block)
    return matrices


def clifford_blocks(
    gate_set: GateSet, start: int, stop: int, phases: bool = True
) -> Iterator[Matrices]:
    """The transposed matrices of the Cliffords with these indices; without `phases`, of every class
    up to phase.
    """
    factors = gate_set.factor_codes if phases else gate_set.factor_codes[:-1]
    most = batch_size_for(gate_set.dimension)
    split = next(i for i in range(len(factors) + 1) if math.prod(map(len, factors[i:])) <= most)
    table = _factor_table(gate_set, split, len(factors))
    stride = 1 if phases else gate_set.free.phases
    while start < stop:
        offset = start % len(table)
        block = table[offset : offset + stop - start]
        yield _times(float_matrix(gate_set, gate_set.spell((start - offset) * stride)), block)
        start += len(block)


class _Endings:
    def __init__(self, language: Language) -> None:
        self._gate_set, self._spell = language.gate_set, language.spell
        self._automaton = automaton = language.automaton
        self._ranking = language.ranking
        self._most = batch_size_for(self._gate_set.dimension)
        self._counts: list[Sequence[int]] = [automaton.tails]
        for _ in range(_MOST_TABLED_SYLLABLES):
            self._counts.append(step_back(automaton.rows, self._counts[-1]))
        self._table = lru_cache(maxsize=48)(self._build_table)
        self._syllable = lru_cache(maxsize=self._most)(self._build_syllable)

    def block(self, rank: int, most: int) -> Matrices:
        """The matrices from this rank on, as far as one table reaches."""
        *moves, (state, _, offset) = self._ranking.unrank(rank)
        if self._counts[0][state] > self._most:
            return self._after(moves, self._tails(state, offset, offset + most))
        length = 0
        # Invariant: `offset` is the place among the endings of `length` syllables from `state`.
        for longer in self._counts[1:]:
            if not moves or longer[moves[-1][0]] > self._most:
                break
            state, target, index = moves.pop()
            ahead, row = self._counts[length], self._automaton.rows[state]
            offset += index * ahead[target] + sum(
                n * ahead[to] for to, n in row.items() if to < target
            )
            length += 1
        return self._after(moves, self._table(state, length)[offset : offset + most])

    def _build_table(self, state: int, length: int) -> Matrices:
        """The endings of `length` syllables and a tail."""
        blocks: list[Matrices] = []
        if not length:
            done = 0
            while done < self._counts[0][state]:
                blocks.append(self._tails(state, done, self._counts[0][state]))
                done += len(blocks[-1])
            return np.concatenate(blocks)
        for target, ways in self._automaton.rows[state].items():
            if self._counts[length - 1][target]:
                endings = self._table(target, length - 1)
                blocks += [
                    _times(self._syllable((state, target, index)), endings) for index in range(ways)
                ]
        return np.concatenate(blocks)

    def _tails(self, state: int, start: int, stop: int) -> Matrices:
        """Some tails from this index on, which differ only in a last Clifford letter."""
        gate_set, letters = self._gate_set, self._automaton.spell(state, END, start)
        if letters and letters[-1][0] in CLASSES and not self._goes_on(state, start, letters):
            name, value = letters.pop()
            last = min(gate_set.free.class_sizes[name], value + stop - start)
            block = next(clifford_blocks(gate_set, value, last))
            return _times(float_matrix(gate_set, self._spell(letters).codes), block)
        return float_matrix(gate_set, self._spell(letters).codes).T[None]

    def _goes_on(self, state: int, index: int, letters: Sequence[object]) -> bool:
        """Whether the next tail extends this one, so that the values of its last letter are not
        adjacent.
        """
        is_last = index + 1 == self._counts[0][state]
        following = [] if is_last else self._automaton.spell(state, END, index + 1)
        return following[:-1] != letters[:-1] or len(following) != len(letters)

    def _after(self, moves: Sequence[Move], endings: Matrices) -> Matrices:
        return _times(_product(self._gate_set, map(self._syllable, moves)), endings)

    def _build_syllable(self, move: Move) -> Matrices:
        return float_matrix(self._gate_set, self._spell(self._automaton.spell(*move)).codes)


_tables = lru_cache(maxsize=4)(_Endings)


def _times(prefix: Matrices, transposed: Matrices) -> Matrices:
    """prefix · each matrix, again transposed."""
    return np.asarray(transposed.reshape(-1, len(prefix)).dot(prefix.T).reshape(transposed.shape))


def _product(gate_set: GateSet, factors: Iterable[Matrices]) -> Matrices:
    return reduce(np.dot, factors, np.eye(gate_set.dimension, dtype=complex))


@lru_cache(maxsize=8)
def _factor_table(gate_set: GateSet, first: int, stop: int) -> Matrices:
    table = np.eye(gate_set.dimension, dtype=complex)[None]
    for choices in reversed(gate_set.factor_codes[first:stop]):
        table = np.concatenate(
            [_times(float_matrix(gate_set, choice), table) for choice in choices]
        )
    return table


@lru_cache(maxsize=256)
def _float_gate(gate_set: GateSet, code: int) -> Matrices:
    return gate_set.matrices.unitary(bytes([code]))
