"""The number of paths of each length in a graph whose edges carry multiplicities.

With very few states a term is one matrix power. Otherwise low terms come from stepping a vector,
and high terms from the generating function by the Bostan-Mori halving, in O(log n) products of
polynomials as short as the recurrence.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property
from itertools import islice

from flint import fmpz_mat, fmpz_poly

from .. import limits

Rows = Sequence[Mapping[int, int]]

_FEW_STATES = 3
_LUMPING_ROUNDS = 64


def step_back(rows: Rows, counts: Sequence[int]) -> list[int]:
    """From the completions of each state, those that are one move longer."""
    return [sum([ways * counts[target] for target, ways in row.items()]) for row in rows]


def to_matrix(rows: Rows) -> fmpz_mat:
    """The same graph as a dense matrix."""
    return fmpz_mat([[row.get(target, 0) for target in range(len(rows))] for row in rows])


class Series:
    """Term n counts the paths of n moves from state 0, each times `finals` at its last state.

    Iterating gives the terms without end.

    Args:
        rows: For each state, the number of edges to each other.
        finals: For each state, the number of ways to end there.

    >>> fibonacci = Series([{0: 1, 1: 1}, {0: 1}], [1, 0])
    >>> [fibonacci.term(n) for n in range(7)], fibonacci.generating_function
    ([1, 1, 2, 3, 5, 8, 13], (1, (-1)*x^2 + (-1)*x + 1))
    """

    def __init__(self, rows: Rows, finals: Sequence[int]) -> None:
        self._rows, self._finals, _ = lump(rows, finals)

    def __iter__(self) -> Iterator[int]:
        counts = self._finals
        while True:
            yield counts[0]
            counts = step_back(self._rows, counts)

    def term(self, n: int) -> int:
        """One term.

        Args:
            n: The number of moves, from 0.

        Returns:
            The count of those paths.

        Raises:
            LimitError: It would be too much work.

        >>> Series([{0: 2}], [3]).term(4)
        48
        """
        if len(self._rows) <= _FEW_STATES:
            return _by_matrix_power(self._rows, self._finals, n)
        if self._steps_to(n):
            return next(islice(self, n, None))
        return coefficient(*self.generating_function, n)

    def total(self, n: int) -> int:
        """A partial sum.

        Args:
            n: The greatest number of moves, from 0.

        Returns:
            The sum of the terms from 0 to n.

        Raises:
            LimitError: It would be too much work.

        >>> Series([{0: 2}], [3]).total(4)
        93
        """
        if len(self._rows) <= _FEW_STATES:
            # One more state, which every other can enter and then stays in, adds the terms up.
            waiting = len(self._rows)
            rows = [
                {**row, waiting: final} for row, final in zip(self._rows, self._finals, strict=True)
            ]
            return _by_matrix_power([*rows, {waiting: 1}], [0] * waiting + [1], n + 1)
        if self._steps_to(n):
            return sum(islice(self, n + 1))
        numerator, denominator = self.generating_function
        return coefficient(numerator, denominator * fmpz_poly([1, -1]), n)

    @cached_property
    def generating_function(self) -> tuple[fmpz_poly, fmpz_poly]:
        """Numerator and denominator in lowest terms; the denominator starts with 1."""
        size = len(self._rows)
        limits.RECURRENCE_ORDER.check(size)
        denominator = fmpz_poly(to_matrix(self._rows).charpoly().coeffs()[::-1])
        numerator = fmpz_poly((denominator * fmpz_poly(list(islice(self, size)))).coeffs()[:size])
        common = numerator.gcd(denominator)
        common *= common[0]
        return numerator // common, denominator // common

    def _steps_to(self, n: int) -> bool:
        """Whether stepping is the way to term n."""
        size = len(self._rows)
        if n > 4 * size + 16 and size <= limits.RECURRENCE_ORDER.most:
            limits.COUNT_WORK.check(self.generating_function[1].degree() * n)
            return False
        limits.COUNT_WORK.check(sum(map(len, self._rows)) * n * (10 + n // 200))
        return True


def _by_matrix_power(rows: Rows, finals: Sequence[int], n: int) -> int:
    power = to_matrix(rows) ** n
    return int(sum(power[0, state] * final for state, final in enumerate(finals)))


def coefficient(numerator: fmpz_poly, denominator: fmpz_poly, n: int) -> int:
    """The coefficient of xⁿ in a quotient whose denominator starts with 1."""
    while n:
        mirrored = fmpz_poly(
            [-c if i % 2 else c for i, c in enumerate(denominator.coeffs()[: n + 1])]
        )
        numerator = fmpz_poly((numerator * mirrored).coeffs()[n % 2 : n + 1 : 2])
        denominator = fmpz_poly((denominator * mirrored).coeffs()[: n + 1 : 2])
        n //= 2
    return int(numerator[0])


def lump(rows: Rows, finals: Sequence[int]) -> tuple[Rows, Sequence[int], Sequence[int]]:
    """Merge the states that count alike, which keeps the recurrence short.

    Returns:
        The rows and the finals of the merged states, and which of those each state became.
    """
    blocks: Sequence[int] = [0] * len(rows)
    for _ in range(_LUMPING_ROUNDS):
        numbers: dict[tuple[int, int, frozenset[tuple[int, int]]], int] = {}
        refined = []
        for state, row in enumerate(rows):
            merged: Counter[int] = Counter()
            for target, ways in row.items():
                merged[blocks[target]] += ways
            signature = blocks[state], finals[state], frozenset(merged.items())
            refined.append(numbers.setdefault(signature, len(numbers)))
        if refined == blocks:
            return [dict(row) for _, _, row in numbers], [final for _, final, _ in numbers], blocks
        blocks = refined
    return rows, finals, range(len(rows))
