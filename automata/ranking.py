"""A bijection between words and 0, 1, 2, …

Words are ordered by weight, then move by move: by target state, then by the index of the
syllable. Users store ranks, so this order is fixed.

A rank is as long as its word, so both directions work a block of moves at a time on short
numbers, and touch the long ones once a block. Only O(log n) vectors of counts are held at once.
"""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import islice
from typing import Any

from flint import fmpz, fmpz_mat

from .. import limits
from ..errors import InputError
from ..text.numbers import digits
from .explore import longest_paths
from .series import Series, step_back, to_matrix, transposed
from .syllables import END, Move, SyllableAutomaton

_DENSE_STATES = 64
_GUARD_BITS = 64


class Ranking:
    """Rank, unrank and enumeration for the words of an automaton, each a list of moves.

    Args:
        automaton: The language.
        block: How many moves are taken at a time. It changes only the speed.

    Attributes:
        automaton: The same.
        series: The number of words of each weight.

    >>> dfa = compile_regex(parse("(a? b)*", Lexicon("ab")))
    >>> ranking = Ranking(SyllableAutomaton(dfa, {"b"}, {}))
    >>> ranking.rank(ranking.unrank(10**30)) == 10**30
    True
    """

    def __init__(self, automaton: SyllableAutomaton, block: int = 256) -> None:
        self.automaton = automaton
        self.series = Series(automaton.rows, automaton.tails)
        self._rows = automaton.rows
        self._columns = transposed(automaton.rows)
        self._block = block

    def first_rank(self, weight: int) -> int:
        """Where the words of a weight begin.

        Args:
            weight: A whole number from 0.

        Returns:
            The number of lighter words.

        Raises:
            LimitError: The weight is too great.

        >>> dfa = compile_regex(parse("(a? b)*", Lexicon("ab")))
        >>> ranking = Ranking(SyllableAutomaton(dfa, {"b"}, {}))
        >>> ranking.first_rank(3)
        7
        """
        return self.series.total(weight - 1) if weight else 0

    def rank(self, moves: Sequence[Move]) -> int:
        """Number a word.

        Args:
            moves: The word, as `SyllableAutomaton.moves` gives it.

        Returns:
            Its place among all words, from 0.

        Raises:
            LimitError: The weight is too great.

        >>> dfa = compile_regex(parse("(a? b)*", Lexicon("ab")))
        >>> ranking = Ranking(SyllableAutomaton(dfa, {"b"}, {}))
        >>> ranking.rank(ranking.automaton.moves([("b", 0)]))
        2
        """
        weight = len(moves) - 1
        self._check_work(weight)
        head = weight % self._block
        passed = self._passed(moves[:head])
        for start in range(head, weight, self._block):
            later = self._passed(moves[start : start + self._block])
            moved = self._apply_block(passed, forward=True)
            passed = [a + b for a, b in zip(moved, later, strict=True)]
        return self.first_rank(weight) + int(_dot(passed, self.automaton.tails)) + moves[-1][2]

    def unrank(self, rank: int) -> list[Move]:
        """Find a word by its number.

        Args:
            rank: Its place among all words, from 0.

        Returns:
            Its moves, the tail last.

        Raises:
            InputError: The language has too few words.
            LimitError: The weight is too great.

        >>> dfa = compile_regex(parse("(a? b)*", Lexicon("ab")))
        >>> ranking = Ranking(SyllableAutomaton(dfa, {"b"}, {}))
        >>> ranking.unrank(2) == [(0, 0, 1), (0, END, 0)]
        True
        """
        weight = self.weight_at(rank)
        return self.select(weight, rank - self.first_rank(weight))

    def weight_at(self, rank: int) -> int:
        """The weight of a word, from its number alone.

        Args:
            rank: Its place among all words, from 0.

        Returns:
            Its weight.

        Raises:
            InputError: The language has too few words.
            LimitError: The weight is too great.

        >>> dfa = compile_regex(parse("(a? b)*", Lexicon("ab")))
        >>> ranking = Ranking(SyllableAutomaton(dfa, {"b"}, {}))
        >>> ranking.weight_at(6), ranking.weight_at(7)
        (2, 3)
        """
        numbered = self.size
        if numbered is not None and rank >= numbered:
            raise InputError(
                f"there are only {digits(numbered)} words, ranked from 0. Use a lower rank."
            )
        most = limits.WORD_T_COUNT.most
        low, high = -1, 1
        while self.series.total(high) <= rank:
            limits.WORD_T_COUNT.check(high + 1)
            low, high = high, min(2 * high, most)
        return bisect_right(range(high), rank, low + 1, key=self.series.total)

    @cached_property
    def size(self) -> int | None:
        """The number of words, or None if they never end."""
        return None if self.heaviest is None else self.series.total(self.heaviest)

    @cached_property
    def heaviest(self) -> int | None:
        """The greatest weight of a word, or None if there is no greatest."""
        return longest_paths(self._rows, range(len(self._rows)))[0]

    def select(self, weight: int, index: int) -> list[Move]:
        """Find a word among those of one weight.

        Args:
            weight: That weight.
            index: Its place among them, from 0 and below `series.term(weight)`.

        Returns:
            Its moves, the tail last.

        Raises:
            LimitError: The weight is too great.

        >>> dfa = compile_regex(parse("(a? b)*", Lexicon("ab")))
        >>> ranking = Ranking(SyllableAutomaton(dfa, {"b"}, {}))
        >>> ranking.select(3, 1) == ranking.unrank(8)
        True
        """
        self._check_work(weight)
        blocks, head = divmod(weight, self._block)
        moves: list[Move] = []
        state, rest = 0, fmpz(index) if blocks else index
        for number, ahead in enumerate(self._countdown(self.automaton.tails, blocks + 1)):
            found, rest = self._choose(state, self._block if number else head, rest, ahead)
            moves += found
            state = moves[-1][1] if moves else 0
        return [*moves, (state, END, int(rest))]

    def stems(self, weight: int) -> Iterator[list[Move]]:
        """List the words of one weight without their tails.

        Args:
            weight: That weight.

        Returns:
            The moves of each, in rank order. One list is reused, so copy it to keep it.

        >>> dfa = compile_regex(parse("(a? b)*", Lexicon("ab")))
        >>> ranking = Ranking(SyllableAutomaton(dfa, {"b"}, {}))
        >>> [list(stem) for stem in ranking.stems(1)]
        [[(0, 0, 0)], [(0, 0, 1)]]
        """
        viable = [frozenset(state for state, tails in enumerate(self.automaton.tails) if tails)]
        earlier: dict[frozenset[int], frozenset[int]] = {}
        for _ in range(weight):
            ahead = viable[-1]
            if ahead not in earlier:
                states = (
                    state for state, row in enumerate(self._rows) if not ahead.isdisjoint(row)
                )
                earlier[ahead] = frozenset(states)
            viable.append(earlier[ahead])
        if 0 not in viable[weight]:
            return
        moves: list[Move] = []
        choices: list[Iterator[Move]] = []
        while True:
            while len(moves) < weight:
                choices.append(
                    self._moves(moves[-1][1] if moves else 0, viable[weight - len(moves) - 1])
                )
                moves.append(next(choices[-1]))
            yield moves
            while choices and (following := next(choices[-1], None)) is None:
                del choices[-1], moves[-1]
            if not choices or following is None:
                return
            moves[-1] = following

    def _moves(self, source: int, viable: frozenset[int]) -> Iterator[Move]:
        for target, ways in self._rows[source].items():
            if target in viable:
                for index in range(ways):
                    yield source, target, index

    def _choose(
        self, state: int, steps: int, index: Any, ahead: Sequence[Any]
    ) -> tuple[list[Move], Any]:
        """The next moves and the index that remains, given the completions after them."""
        spare = max(ahead).bit_length() - steps * self._bits_per_move - _GUARD_BITS
        if spare > _GUARD_BITS:
            # The leading digits nearly always decide; one exact sum confirms it.
            leading = [int(count >> spare) for count in ahead]
            guess, _ = self._descend(state, steps, int(index >> spare), leading)
            if guess and len(guess) == steps:
                rest = index - _dot(self._passed(guess), ahead)
                if 0 <= rest < ahead[guess[-1][1]]:
                    return guess, rest
        return self._descend(state, steps, index, ahead)

    def _descend(
        self, state: int, steps: int, index: Any, ahead: Sequence[Any]
    ) -> tuple[list[Move], Any]:
        table = [ahead]
        for _ in range(steps - 1):
            table.append(step_back(self._rows, table[-1]))
        moves = []
        for counts in islice(reversed(table), steps):
            for target, ways in self._rows[state].items():
                if index < (share := ways * counts[target]):
                    choice, index = divmod(index, counts[target])
                    moves.append((state, target, int(choice)))
                    state = target
                    break
                index -= share
            else:
                break
        return moves, index

    def _passed(self, moves: Sequence[Move]) -> list[int]:
        """How many earlier paths of this length end in each state."""
        passed = [0] * len(self._rows)
        for source, target, index in moves:
            passed = step_back(self._columns, passed)
            passed[target] += index
            for other, ways in self._rows[source].items():
                if other < target:
                    passed[other] += ways
        return passed

    def _countdown(self, counts: Sequence[Any], blocks: int) -> Iterator[Sequence[Any]]:
        """The completions with `blocks` - 1, …, 1, 0 whole blocks to go."""
        if blocks == 1:
            yield counts
            return
        later = counts
        for _ in range(blocks // 2):
            later = self._apply_block(later, forward=False)
        yield from self._countdown(later, blocks - blocks // 2)
        yield from self._countdown(counts, blocks // 2)

    def _apply_block(self, counts: Sequence[Any], forward: bool) -> Sequence[Any]:
        rows = self._columns if forward else self._rows
        if len(rows) <= _DENSE_STATES:
            power = self._block_matrix.transpose() if forward else self._block_matrix
            return list((power * fmpz_mat(len(rows), 1, list(counts))).entries())
        for _ in range(self._block):
            counts = step_back(rows, counts)
        return counts

    def _check_work(self, weight: int) -> None:
        limits.WORD_T_COUNT.check(weight)
        limits.COUNT_WORK.check(weight * sum(map(len, self._rows)))

    @cached_property
    def _block_matrix(self) -> fmpz_mat:
        return to_matrix(self._rows) ** self._block

    @cached_property
    def _bits_per_move(self) -> int:
        return max(sum(row.values()) for row in self._rows).bit_length()


def _dot(left: Sequence[Any], right: Sequence[Any]) -> Any:
    return sum(a * b for a, b in zip(left, right, strict=True))
