"""A form's syllables and tails one by one, with the free element that each holds."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cache, lru_cache
from itertools import product
from typing import NamedTuple, TypeAlias

from ... import limits
from ...automata import END, SyllableAutomaton
from ...automata.saturation import Route, labels_of
from ...automata.syllables import Letter
from ..gates import CLASSES, WHOLE_GROUP, Element, GateSet

Pair: TypeAlias = tuple[int, Element]
"""A state, and the free element that is carried into it."""


class Piece(NamedTuple):
    """A syllable: free letters whose product is `stretch`, and then the costly letter `code`."""

    target: int
    letters: tuple[Letter, ...]
    stretch: Element
    code: int


class Pieces:
    """With `up_to_phase`, free elements that differ by a scalar count as one, and the automaton has
    no letter W. If `sampled`, a letter `C` before a costly gate takes only a few of its values.
    """

    def __init__(
        self,
        gate_set: GateSet,
        automaton: SyllableAutomaton,
        up_to_phase: bool = False,
        sampled: bool = False,
    ) -> None:
        self.gate_set = gate_set
        self.group = gate_set.free
        self.automaton = automaton
        self.up_to_phase = up_to_phase
        self._sampled = sampled
        self.stride = self.group.phases if up_to_phase else 1
        self.leaving = cache(self._leaving)
        self.tails = cache(self._tails)
        self.sorted_tails = cache(self._sort_tails)
        self.value = lru_cache(maxsize=1 << 12)(self._value)
        self._without_phase = lru_cache(maxsize=1 << 12)(self.group.without_phase)

    @property
    def start(self) -> Pair:
        return 0, self.group.identity

    def oriented(self, letters: Sequence[Letter]) -> Sequence[Letter]:
        """The form's own word for letters of the automaton."""
        return letters

    def reduce(self, element: Element) -> Element:
        return self._without_phase(element) if self.up_to_phase else element

    def instances(self, shape: Sequence[str]) -> Iterator[tuple[Letter, ...]]:
        """The shape with every choice of values for its Clifford letters, made one at a time."""
        sizes = [self.group.class_sizes.get(name, self.stride) // self.stride for name in shape]
        if max(sizes, default=1) <= limits.SYLLABLES.most:
            for values in product(*map(range, sizes)):
                yield tuple(
                    [(name, value * self.stride) for name, value in zip(shape, values, strict=True)]
                )
            return
        # Too many to hold. Callers stop within the limit, so only one letter has to vary.
        place = next(i for i, size in enumerate(sizes) if size > limits.SYLLABLES.most)
        for value in range(0, sizes[place] * self.stride, self.stride):
            yield tuple([(name, value * (i == place)) for i, name in enumerate(shape)])

    def _tails(self, state: int) -> list[tuple[str, ...]]:
        return [] if state == END else sorted(self.automaton.shapes(state, END), key=len)

    def _sort_tails(self, state: int) -> tuple[list[Element], list[tuple[str, ...]]]:
        """The values of the tails that are plain words, and the tails that have a class."""
        values, shapes = [], []
        for shape in self.tails(state):
            if set(shape).isdisjoint(CLASSES):
                values.append(self.value(tuple((name, 0) for name in shape)))
            else:
                shapes.append(shape)
        return values, shapes

    def _value(self, letters: tuple[Letter, ...]) -> Element:
        return self.group.product(
            self.group.element(value)
            if name in CLASSES
            else self.group.letter(self.group.alphabet.codes[name])
            for name, value in letters
        )

    def _leaving(self, state: int) -> list[Piece]:
        """The shortest first."""
        row, codes = self.automaton.rows[state], self.gate_set.alphabet.codes
        if not self._sampled:
            limits.SYLLABLES.check(sum(row.values()))
        shapes = [
            (target, shape) for target in row for shape in self.automaton.shapes(state, target)
        ]

        @cache
        def stretches(shape: tuple[str, ...]) -> list[tuple[tuple[Letter, ...], Element]]:
            chosen = self._samples(shape, len(shapes)) if self._sampled else self.instances(shape)
            return [(letters, self.value(letters)) for letters in chosen]

        found = (
            Piece(target, (*letters, (shape[-1], 0)), value, codes[shape[-1]])
            for target, shape in shapes
            for letters, value in stretches(shape[:-1])
        )
        return sorted(found, key=lambda piece: len(piece.letters))

    def _samples(self, shape: tuple[str, ...], shapes: int) -> list[tuple[Letter, ...]]:
        """The first `C` as each coset where there is room, and all else as the identity."""
        group = self.group
        varies = WHOLE_GROUP in shape and shapes * len(group.cosets) <= limits.SYLLABLES.most
        place = shape.index(WHOLE_GROUP) if varies else None
        values = range(0, group.order if varies else 1, group.subgroup_order)
        return [
            tuple((name, value * (i == place)) for i, name in enumerate(shape)) for value in values
        ]


def letters_of(route: Route) -> list[Letter]:
    """For a route whose labels are syllables."""
    return [letter for syllable in labels_of(route) for letter in syllable.letters]
