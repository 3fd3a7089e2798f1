"""Words by their total price: how many there are, and how fast they grow for each unit of it."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from typing import Any, TypeAlias

from .. import limits
from .cost import cyclic_components
from .dfa import DFA
from .explore import Budget
from .series import Series
from .syllables import SyllableAutomaton, Waits, sort_weightless

Tally: TypeAlias = Mapping[Fraction | int, int]
"""How many words have each price."""

_PRECISION = 1e-12
_MOST_DENSE_STATES = 200


def concatenated(first: Tally, second: Tally) -> Tally:
    """The tally of each word of the first followed by each of the second."""
    joined: Counter[Fraction | int] = Counter()
    for price, ways in first.items():
        for more, others in second.items():
            joined[price + more] += ways * others
    return joined


def series_by_price(dfa: DFA, tally: Callable[[str], Tally]) -> Series:
    """Count the words of each total price.

    One move of the series is one unit of price. So a dear symbol waits in a chain of states before
    its target, and a state also has the moves of those that it reaches for nothing.

    Args:
        dfa: The language.
        tally: The prices of the values that a symbol stands for, which are whole numbers from 0.

    Returns:
        The series whose term n counts the words of price n.

    Raises:
        InfiniteLanguageError: A loop has no price.
        LimitError: The prices are too high, or the DFA too large.

    >>> from syllabary.automata import Lexicon, compile_regex, parse
    >>> dfa = compile_regex(parse("(a|b)*", Lexicon("ab")))
    >>> series = series_by_price(dfa, {"a": {1: 1}, "b": {2: 1}}.get)
    >>> [series.term(n) for n in range(7)]
    [1, 1, 2, 3, 5, 8, 13]
    """
    size, budget = len(dfa.edges), Budget(limits.DFA_WORK)
    rows: list[Counter[int]] = [Counter() for _ in range(size)]
    finals = [int(state in dfa.accepting) for state in range(size)]
    waits = Waits(size, limits.PRICE_UNITS)
    priced = {symbol for symbol in dfa.symbols if 0 not in tally(symbol)}
    for state in sort_weightless(dfa, priced, "cost"):
        for symbol, target in dfa.edges[state]:
            for price, ways in tally(symbol).items():
                if price:
                    rows[state][waits.before(target, int(price) - 1)] += ways
                else:
                    budget.spend(len(rows[target]))
                    rows[state].update({to: ways * n for to, n in rows[target].items()})
                    finals[state] += ways * finals[target]
    return Series(
        [*rows, *({to: 1} for to in waits.following)], finals + [0] * len(waits.following)
    )


def log_growth_per_price(automaton: SyllableAutomaton, tally: Callable[[str], Tally]) -> float:
    """The t for which about exp(t·p) words have a price of at most p.

    Weigh each syllable by exp(−t·price). The weights of all paths have a finite sum just when t is
    above the answer, which bisection then finds.

    Args:
        automaton: The language.
        tally: The prices of the values that a symbol stands for, from 0.

    Returns:
        0 if the words do not grow exponentially, and infinity if they grow at no price.

    >>> from syllabary.automata import Lexicon, compile_regex, parse
    >>> automaton = SyllableAutomaton(compile_regex(parse("(a|b)*", Lexicon("ab"))), {"a", "b"}, {})
    >>> round(math.exp(log_growth_per_price(automaton, {"a": {1: 1}, "b": {2: 1}}.get)), 6)
    1.618034
    """
    unit: Tally = {0: 1}
    edges = automaton.fold(unit, lambda symbol, rest: concatenated(tally(symbol), rest), _merged)
    return max(map(_log_growth, cyclic_components(edges)), default=0.0)


def _merged(parts: Iterable[Tally]) -> Tally:
    merged: Counter[Fraction | int] = Counter()
    for part in parts:
        merged.update(part)
    return merged


def _log_growth(component: Sequence[Mapping[int, Tally]]) -> float:
    import numpy as np

    entries = [
        (source, target, float(price), float(ways))
        for source, row in enumerate(component)
        for target, tally in row.items()
        for price, ways in tally.items()
    ]
    sources, targets, prices, ways = map(np.array, zip(*entries, strict=True))
    if ways.sum() == len(component):
        return 0.0  # one loop, with no choice in it

    def converges(factors: Any) -> bool:
        return _has_finite_paths(len(component), sources, targets, ways * factors)

    if not converges(prices == 0):
        return math.inf
    low, high = 0.0, float(1 / prices.max())
    while not converges(np.exp(-high * prices)):
        low, high = high, 2 * high
    while high - low > _PRECISION * high:
        middle = (low + high) / 2
        low, high = (low, middle) if converges(np.exp(-middle * prices)) else (middle, high)
    return high


def _has_finite_paths(size: int, sources: Any, targets: Any, weights: Any) -> bool:
    """A matrix A ≥ 0 has spectral radius below 1 just if x − Ax = 1 has a positive solution."""
    import numpy as np

    # Each solver has its own error for a singular matrix.
    with suppress(np.linalg.LinAlgError, RuntimeError):
        if size <= _MOST_DENSE_STATES:
            system = np.eye(size)
            np.subtract.at(system, (sources, targets), weights)
            return bool(np.linalg.solve(system, np.ones(size)).min() > 0)
        from scipy.sparse import csc_array, identity
        from scipy.sparse.linalg import splu

        moves = csc_array((weights, (sources, targets)), shape=(size, size))
        return bool(splu(identity(size, format="csc") - moves).solve(np.ones(size)).min() > 0)
    return False
