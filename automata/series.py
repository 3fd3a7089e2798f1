"""The number of paths of each length in a graph whose edges carry multiplicities.

With very few states a term is one matrix power. Otherwise low terms come from stepping a vector,
and high terms from the generating function by the Bostan-Mori halving, in O(log n) products of
polynomials as short as the recurrence. With many states that is guessed from the terms, and then
confirmed.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from functools import cached_property
from itertools import accumulate, islice
from operator import mul, sub

from flint import fmpz_mat, fmpz_mod_poly_ctx, fmpz_poly

from .. import limits
from ..errors import LimitError

Rows = Sequence[Mapping[int, int]]
_Lumped = tuple[Rows, Sequence[int], Sequence[int]]

_FEW_STATES = 3
_LUMPING_ROUNDS = 64
# Far above the coefficients of a recurrence that is within the limit, unless its growth is vast.
_PRIME = 2**2203 - 1


def step_back(rows: Rows, counts: Sequence[int]) -> list[int]:
    """From the completions of each state, those that are one move longer."""
    return [sum([ways * counts[target] for target, ways in row.items()]) for row in rows]


def _steps_back(rows: Rows, counts: Sequence[int]) -> Iterator[Sequence[int]]:
    """`step_back` again and again. One running sum over all edges spares a loop for each state."""
    targets = [target for row in rows for target in row]
    ways = [number for row in rows for number in row.values()]
    ends = list(accumulate(map(len, rows), initial=0))
    while True:
        running = list(accumulate(map(mul, ways, map(counts.__getitem__, targets)), initial=0))
        at_ends = list(map(running.__getitem__, ends))
        yield (counts := list(map(sub, at_ends[1:], at_ends)))


def transposed(rows: Rows) -> list[dict[int, int]]:
    """The same graph with every edge reversed."""
    columns: list[dict[int, int]] = [{} for _ in rows]
    for source, row in enumerate(rows):
        for target, ways in row.items():
            columns[target][source] = ways
    return columns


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

    _stepped: tuple[tuple[int, ...], Sequence[int]] | None = None
    """The terms so far, and each state's count for the last of them."""

    def __init__(self, rows: Rows, finals: Sequence[int]) -> None:
        self._rows, self._finals, _ = lump(rows, finals)

    def __iter__(self) -> Iterator[int]:
        yield self._finals[0]
        yield from (counts[0] for counts in _steps_back(self._rows, self._finals))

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
            return self._first(n + 1)[n]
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
            return sum(self._first(n + 1))
        numerator, denominator = self.generating_function
        return coefficient(numerator, denominator * fmpz_poly([1, -1]), n)

    @cached_property
    def generating_function(self) -> tuple[fmpz_poly, fmpz_poly]:
        """Numerator and denominator in lowest terms; the denominator starts with 1."""
        size = len(self._rows)
        if size > limits.RECURRENCE_ORDER.most:
            return self._from_terms()
        denominator = fmpz_poly(to_matrix(self._rows).charpoly().coeffs()[::-1])
        numerator = fmpz_poly((denominator * fmpz_poly(list(islice(self, size)))).coeffs()[:size])
        common = numerator.gcd(denominator)
        common *= common[0]
        return numerator // common, denominator // common

    def _from_terms(self) -> tuple[fmpz_poly, fmpz_poly]:
        """Berlekamp and Massey's algorithm proposes a recurrence, modulo a prime.

        What it leaves over of the terms obeys the graph's own recurrence, which is as long as the
        states are many. So if that many leftovers in a row are 0, all are.
        """
        size, most = len(self._rows), limits.RECURRENCE_ORDER.most
        self._check_stepping(size + most)
        residues = fmpz_mod_poly_ctx(_PRIME).minpoly(list(self._first(2 * most + 2))).coeffs()
        order, half = len(residues) - 1, _PRIME // 2
        denominator = fmpz_poly([(int(c) + half) % _PRIME - half for c in reversed(residues)])
        product = (denominator * fmpz_poly(list(self._first(size + order)))).coeffs()
        limits.RECURRENCE_ORDER.check(size if any(product[order : size + order]) else order)
        return fmpz_poly(product[:order]), denominator

    @cached_property
    def _has_recurrence(self) -> bool:
        with suppress(LimitError):
            return bool(self.generating_function)
        return False

    def _first(self, number: int) -> tuple[int, ...]:
        """They are kept, so that a table of counts steps just once."""
        terms, counts = self._stepped or ((self._finals[0],), self._finals)
        if number > len(terms):
            steps = islice(_steps_back(self._rows, counts), number - len(terms))
            more = [(counts := each)[0] for each in steps]
            self._stepped = (terms := (*terms, *more)), counts
        return terms[:number]

    def _steps_to(self, n: int) -> bool:
        """Whether stepping is the way to term n."""
        if n > 4 * len(self._rows) + 16 and self._has_recurrence:
            limits.COUNT_WORK.check(self.generating_function[1].degree() * n)
            return False
        self._check_stepping(n)
        return True

    def _check_stepping(self, n: int) -> None:
        limits.COUNT_WORK.check(sum(map(len, self._rows)) * n * (10 + n // 200))


def _by_matrix_power(rows: Rows, finals: Sequence[int], n: int) -> int:
    power = to_matrix(rows) ** n
    return int(sum(power[0, state] * final for state, final in enumerate(finals)))


def count_in(series: Series, n: int, exactly: bool) -> int:
    return series.term(n) if exactly else series.total(n)


def have_equal_terms(first: Series, second: Series) -> bool:
    (a, b), (c, d) = first.generating_function, second.generating_function
    return bool(a * d == b * c)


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


def lump(rows: Rows, finals: Sequence[int], rounds: int = _LUMPING_ROUNDS) -> _Lumped:
    """Merge the states that count alike, which keeps the recurrence short.

    Returns:
        The rows and the finals of the merged states, and which of those each state became.
    """
    blocks: Sequence[int] = [0] * len(rows)
    for _ in range(rounds):
        numbers: dict[tuple[int, int, frozenset[tuple[int, int]]], int] = {}
        refined = []
        for state, row in enumerate(rows):
            merged: dict[int, int] = {}
            for target, ways in row.items():
                merged[blocks[target]] = merged.get(blocks[target], 0) + ways
            signature = blocks[state], finals[state], frozenset(merged.items())
            refined.append(numbers.setdefault(signature, len(numbers)))
        if refined == blocks:
            return [dict(row) for _, _, row in numbers], [final for _, final, _ in numbers], blocks
        blocks = refined
    return rows, finals, range(len(rows))
