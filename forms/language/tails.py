"""The Cliffords that the tails of a form can close a word with.

A tail with a `C` reaches every Clifford equally often, and one that ends in P reaches whole
cosets. Neither is listed, so this works for groups of any size.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import islice

from ... import limits
from ...automata.explore import Budget
from ...automata.saturation import Route
from ...automata.syllables import Letter
from ..gates import SUBGROUP, WHOLE_GROUP, Element
from .pieces import Pair, Pieces, letters_of

LOOKUP_WORK = 4
"""Steps for a product or a small set that is made and then looked up."""


def closings(pieces: Pieces, pair: Pair, target: Element) -> Iterator[tuple[Letter, ...]]:
    """The tails with carry · tail = target, those with fewer letters first."""
    group, budget = pieces.group, Budget(limits.SYLLABLES)
    wanted = group.multiply(group.inverse(pair[1]), target)
    for shape in pieces.tails(pair[0]):
        free = _last(shape, WHOLE_GROUP if WHOLE_GROUP in shape else SUBGROUP)
        if free is None:
            letters = next(pieces.instances(shape))
            if pieces.reduce(pieces.value(letters)) == pieces.reduce(wanted):
                yield letters
            continue
        for others in pieces.instances(shape[:free] + shape[free + 1 :]):
            budget.spend(1)
            before, after = others[:free], others[free:]
            solved = group.product(
                [group.inverse(pieces.value(before)), wanted, group.inverse(pieces.value(after))]
            )
            if shape[free] == WHOLE_GROUP or group.in_subgroup(solved):
                yield (*before, (shape[free], group.index(pieces.reduce(solved))), *after)


def equal_words(pieces: Pieces, stems: Sequence[tuple[Pair, Route]]) -> list[Sequence[Letter]]:
    """Two words for one operator, or none, from stems that leave the same canonical symbols."""
    for target in Coverage(pieces, [(pair, 1) for pair, _ in stems]).repeated():
        words = (
            [*letters_of(route), *tail]
            for pair, route in stems
            for tail in closings(pieces, pair, target)
        )
        return list(map(pieces.oriented, islice(words, 2)))
    return []


def has_equal_tails(pieces: Pieces) -> bool:
    """Whether two tails of some state are one free element."""
    states = range(len(pieces.automaton.rows))
    return any(equal_words(pieces, [((state, pieces.group.identity), ())]) for state in states)


class Coverage:
    """How many ways each Clifford arises as carry · tail. Each pair comes with its own count."""

    def __init__(
        self, pieces: Pieces, members: Iterable[tuple[Pair, int]], budget: Budget | None = None
    ) -> None:
        self._pieces = pieces
        self._everywhere = 0
        self._by_coset: Counter[int] = Counter()
        self._by_index: Counter[int] = Counter()
        self._budget = budget or Budget(limits.MACHINE_WORK)
        for (state, carry), times in members:
            values, shapes = pieces.sorted_tails(state)
            self._budget.spend(LOOKUP_WORK * len(values))
            for value in values:
                element = pieces.reduce(pieces.group.multiply(carry, value))
                self._by_index[pieces.group.index(element)] += times
            for shape in shapes:
                self._add(carry, shape, times)

    @property
    def size(self) -> int:
        """The number of Cliffords that arise at all."""
        group = self._pieces.group
        whole = len(group.factors[0]) if self._everywhere else len(self._by_coset)
        scattered = sum(
            not self._in_coset(index // group.subgroup_order) for index in self._by_index
        )
        return whole * group.subgroup_order // self._pieces.stride + scattered

    def missing(self) -> Iterator[Element]:
        return self._where(lambda ways: ways == 0)

    def repeated(self) -> Iterator[Element]:
        return self._where(lambda ways: ways > 1)

    def _add(self, carry: Element, shape: tuple[str, ...], times: int) -> None:
        pieces, group = self._pieces, self._pieces.group
        sizes = group.class_sizes
        ways = math.prod(sizes[name] // pieces.stride for name in shape if name in sizes)
        if WHOLE_GROUP in shape:
            self._everywhere += times * ways * pieces.stride // group.order
            return
        last = _last(shape, SUBGROUP)
        after = () if last is None else next(pieces.instances(shape[last + 1 :]))
        if last is not None and group.in_subgroup(pieces.value(after)):
            shape, ways = shape[:last], ways * pieces.stride // group.subgroup_order
        else:
            last = None
        limits.SYLLABLES.check(ways)
        self._budget.spend(LOOKUP_WORK * ways)
        for letters in pieces.instances(shape):
            element = group.multiply(carry, pieces.value(letters))
            if last is None:
                self._by_index[group.index(pieces.reduce(element))] += times
            else:
                self._by_coset[group.split(element)[0]] += times

    def _in_coset(self, coset: int) -> int:
        return self._everywhere + self._by_coset[coset]

    def _where(self, wanted: Callable[[int], bool]) -> Iterator[Element]:
        group, size = self._pieces.group, self._pieces.group.subgroup_order
        touched = {*self._by_coset, *(index // size for index in self._by_index)}
        for coset in range(len(group.factors[0])) if wanted(self._everywhere) else sorted(touched):
            shared = self._in_coset(coset)
            indices = range(coset * size, (coset + 1) * size, self._pieces.stride)
            scattered = filter(indices.__contains__, self._by_index)
            for index in indices if wanted(shared) else sorted(scattered):
                if wanted(shared + self._by_index[index]):
                    yield group.element(index)


def _last(shape: tuple[str, ...], name: str) -> int | None:
    return len(shape) - 1 - shape[::-1].index(name) if name in shape else None
