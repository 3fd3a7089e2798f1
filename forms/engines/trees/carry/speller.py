"""The transducer run backwards: from an operator's canonical word to the form's word."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import islice

from .....automata.saturation import Route, joined
from .....automata.syllables import Letter
from .....automata.transducer import Transducer
from ....gates.alphabet import concatenate
from ....gates.seam import Canonical
from ....language.pieces import Pair, letters_of
from ....language.tails import closings
from ....notation.letters import spell
from ..canonical.stack import advance, symbol_action
from .machine import CarryMachine, Syllable


class Speller:
    def __init__(self, machine: CarryMachine) -> None:
        self._machine = machine
        self._by_symbol = cache(self._index_syllables)
        self._codes = cache(self._spell)
        self._transducer = Transducer(machine.start, self._step)

    def normalize(self, codes: bytes) -> bytes | None:
        """The first T-optimal word of the form for this operator, or None if it has none."""
        machine = self._machine
        symbols, carry = machine.canonical(codes)
        pairs, outputs = self._transducer.run(symbols)
        for pair in pairs:
            for tail in closings(machine, pair, carry):
                pieces = [*outputs(pair), self._spell(tail)]
                return concatenate(reversed(pieces) if machine.mirrored else pieces)
        return None

    def paths(self, symbols: Sequence[int], most: int) -> list[tuple[Pair, Route]]:
        """The plain way: up to `most` paths to each pair that gives these symbols."""
        reached: dict[Pair, list[Route]] = {self._machine.start: [()]}
        for symbol in symbols:
            following: defaultdict[Pair, list[Route]] = defaultdict(list)
            for pair, paths in reached.items():
                for target, syllable in self._matches(pair, symbol):
                    kept = following[target]
                    kept += [joined(path, (syllable,)) for path in paths[: most - len(kept)]]
            reached = following
        return [(pair, path) for pair, paths in reached.items() for path in paths]

    def words(self, operator: Canonical, most: int) -> list[Sequence[Letter]]:
        """Up to `most` T-optimal words for an operator of the machine."""
        found = (
            self._machine.oriented([*letters_of(path), *tail])
            for pair, path in self.paths(operator.symbols, most)
            for tail in closings(self._machine, pair, operator.carry)
        )
        return list(islice(found, most))

    def _step(self, pair: Pair, symbol: int) -> list[tuple[Pair, bytes]]:
        return [
            (target, self._codes(syllable.letters))
            for target, syllable in self._matches(pair, symbol)
        ]

    def _matches(self, pair: Pair, symbol: int) -> Iterator[tuple[Pair, Syllable]]:
        # carry · syllable gives the symbol exactly when the syllable alone gives carry⁻¹ · symbol.
        machine, (state, carry) = self._machine, pair
        alone, _ = advance(
            machine.group, machine.group.inverse(carry), symbol_action(machine.group, symbol)
        )
        for syllable in self._by_symbol(state).get(alone, ()):
            yield machine.step(carry, syllable)[1], syllable

    def _index_syllables(self, state: int) -> dict[int, list[Syllable]]:
        index = defaultdict(list)
        for syllable in self._machine.syllables(state):
            index[self._machine.step(self._machine.group.identity, syllable)[0]].append(syllable)
        return index

    def _spell(self, letters: Sequence[Letter]) -> bytes:
        return spell(self._machine.gate_set, self._machine.oriented(letters)).codes
