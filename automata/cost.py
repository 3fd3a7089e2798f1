"""The least, mean and greatest cost of the words of one weight, and how the mean grows."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, TypeAlias, TypeVar

from flint import fmpq, fmpz_poly

from .. import limits
from ..flint_precision import precision
from .perron import perron
from .series import Series, transposed
from .syllables import END, SyllableAutomaton

_TIE = 1e-9

Label = TypeVar("Label")


@dataclass(frozen=True)
class Cost:
    """The costs of a set of words. `a * b` is that of all their concatenations.

    Attributes:
        words: How many words there are.
        total: The sum of their costs.
        least: The cost of a cheapest one.
        greatest: The cost of a dearest one.

    >>> syllable = Cost.of_union([Cost.of_word(2), Cost.of_word(3)])
    >>> syllable * syllable
    Cost(words=4, total=20, least=4, greatest=6)
    """

    words: int
    total: Fraction | int
    least: Fraction | int
    greatest: Fraction | int

    @classmethod
    def of_word(cls, cost: Fraction | int) -> Cost:
        """The costs of a set of one word.

        Args:
            cost: What that word costs.

        Returns:
            Costs whose least, mean and greatest are all `cost`.

        >>> Cost.of_word(3)
        Cost(words=1, total=3, least=3, greatest=3)
        """
        return cls(1, cost, cost, cost)

    @classmethod
    def of_union(cls, parts: Iterable[Cost]) -> Cost:
        """The costs of several sets together.

        Args:
            parts: The costs of one or more sets that share no word.

        Returns:
            The costs of their union.

        Raises:
            ValueError: There are no parts.

        >>> Cost.of_union([Cost.of_word(2), Cost.of_word(3)])
        Cost(words=2, total=5, least=2, greatest=3)
        """
        sets = list(parts)
        return cls(
            sum(part.words for part in sets),
            sum(part.total for part in sets),
            min(part.least for part in sets),
            max(part.greatest for part in sets),
        )

    @property
    def mean(self) -> Fraction:
        """The mean cost of a word, exactly."""
        return Fraction(self.total, self.words)

    def __mul__(self, other: Cost) -> Cost:
        return Cost(
            self.words * other.words,
            self.total * other.words + self.words * other.total,
            self.least + other.least,
            self.greatest + other.greatest,
        )


Price: TypeAlias = Callable[[str], Cost]
"""The costs of the values that a symbol stands for."""

_Edges: TypeAlias = Sequence[Mapping[int, Cost]]


def costs_at(
    automaton: SyllableAutomaton, price: Price, weights: Collection[int]
) -> dict[int, Cost | None]:
    """The costs of the words of some weights, in one pass.

    Args:
        automaton: The language.
        price: The costs of each symbol.
        weights: One weight or more.

    Returns:
        The costs at each weight, or None where there are no words.

    Raises:
        LimitError: The greatest weight is too much work.
    """
    edges, wanted, heaviest = _priced_edges(automaton, price), set(weights), max(weights)
    limits.COUNT_WORK.check(sum(map(len, edges)) * heaviest * (100 + heaviest // 50))
    found: dict[int, Cost | None] = {}
    # `reached` holds the costs of the paths of `weight` syllables, by their last state.
    reached = {0: Cost.of_word(0)}
    for weight in range(heaviest + 1):
        if weight in wanted:
            closed = [cost * edges[at][END] for at, cost in reached.items() if END in edges[at]]
            found[weight] = Cost.of_union(closed) if closed else None
        arriving = defaultdict(list)
        for source, cost in reached.items():
            for target, syllables in edges[source].items():
                if target != END:
                    arriving[target].append(cost * syllables)
        reached = {target: Cost.of_union(parts) for target, parts in arriving.items()}
    return found


def mean_cost_per_weight(automaton: SyllableAutomaton, price: Price) -> Fraction | float | None:
    """The limit of the mean cost of the words of weight n, divided by n.

    A long word spends nearly all its syllables in the strongly connected components that grow
    fastest, and there uses each edge as often as Parry's measure says. If the mean swings with n
    for ever, as it can between two periodic components, this is its Abel limit.

    Args:
        automaton: The language.
        price: The costs of each symbol.

    Returns:
        A `Fraction` if the growth rate is rational, and otherwise a float. None if the language
        is finite.

    Raises:
        LimitError: Too many states count differently.

    >>> from syllabary.automata import Lexicon, compile_regex, parse
    >>> dfa = compile_regex(parse("(s? h t)*", Lexicon("sht")))
    >>> mean_cost_per_weight(SyllableAutomaton(dfa, {"t"}, {}), lambda _: Cost.of_word(1))
    Fraction(5, 2)
    """
    return mean_cost_per_edge(_priced_edges(automaton, price))


def mean_cost_per_edge(edges: _Edges) -> Fraction | float | None:
    """The same for a graph that has, for each state, the costs of its edges to each other."""
    components = [_growth_and_mean(component) for component in cyclic_components(edges)]
    if not components:
        return None
    fastest = max(growth for growth, _ in components)
    means = [mean for growth, mean in components if growth >= fastest * (1 - _TIE)]
    if all(_agree(mean, means[0]) for mean in means):
        return means[0]
    return _mean_at_the_pole(edges)


def _priced_edges(automaton: SyllableAutomaton, price: Price) -> _Edges:
    return automaton.fold(Cost.of_word(0), lambda symbol, rest: price(symbol) * rest, Cost.of_union)


def cyclic_components(edges: Sequence[Mapping[int, Label]]) -> Iterator[list[dict[int, Label]]]:
    """Each strongly connected component that has an edge, with its states numbered from 0."""
    import networkx as nx

    graph = nx.DiGraph([(at, to) for at, row in enumerate(edges) for to in row if to != END])
    for states in nx.strongly_connected_components(graph):
        numbers = {state: number for number, state in enumerate(sorted(states))}
        inside = [
            {numbers[to]: cost for to, cost in edges[at].items() if to in numbers} for at in numbers
        ]
        if any(inside):
            yield inside


def _growth_and_mean(edges: _Edges) -> tuple[float, Fraction | float]:
    """Parry's measure gives an edge from i to j a share in proportion to left[i]·right[j]."""
    rows = [{target: cost.words for target, cost in row.items()} for row in edges]
    (growth, right), (_, left) = perron(rows), perron(transposed(rows))
    shares = [
        (left[source] * right[target], cost)
        for source, row in enumerate(edges)
        for target, cost in row.items()
    ]
    total: Any = sum(share * cost.total for share, cost in shares)
    syllables: Any = sum(share * cost.words for share, cost in shares)
    return growth, Fraction(total, syllables) if isinstance(growth, int) else total / syllables


def _agree(first: Fraction | float, second: Fraction | float) -> bool:
    if isinstance(first, float) and isinstance(second, float):
        return math.isclose(first, second, rel_tol=1e-12)
    return first == second


def _mean_at_the_pole(edges: _Edges) -> Fraction | float:
    """The general way, for few states: Σ cost·xⁿ over Σ n·count·xⁿ, as x nears 1/growth."""
    size = len(edges)
    scale = math.lcm(*(cost.total.denominator for row in edges for cost in row.values()))
    rows = [{to: cost.words for to, cost in row.items() if to != END} for row in edges]
    tails = [row[END].words if END in row else 0 for row in edges]
    # Two copies of the automaton. A path crosses once, by an edge that counts as its cost.
    crossing = [
        {size + to: int(cost.total * scale) for to, cost in row.items() if to != END}
        for row in edges
    ]
    before = [row | crossings for row, crossings in zip(rows, crossing, strict=True)]
    after = [{size + to: ways for to, ways in row.items()} for row in rows]
    cost_top, cost_bottom = Series(before + after, [0] * size + tails).generating_function
    top, bottom = Series(rows, tails).generating_function
    weight_top = fmpz_poly([0, 1]) * (top.derivative() * bottom - top * bottom.derivative())
    numerator, denominator = cost_top * bottom**2, cost_bottom * weight_top * scale
    common = numerator.gcd(denominator)
    numerator, denominator = numerator // common, denominator // common
    with precision(64 + 4 * (bottom.degree() + denominator.height_bits())):
        factors: Any = bottom.factor()[1]
        poles = [
            (root.real, factor)
            for factor, _ in factors
            for root, _ in factor.complex_roots()
            if root.imag == 0 and root.real > 0
        ]
        pole, factor = min(poles, key=lambda pair: pair[0].mid())
        if factor.degree() > 1:
            return float(numerator(pole) / denominator(pole))
    exact_pole = fmpq(-factor[0], factor[1])
    mean: Any = numerator(exact_pole) / denominator(exact_pole)
    return Fraction(int(mean.p), int(mean.q))
