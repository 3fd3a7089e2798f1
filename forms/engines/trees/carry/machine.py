"""A form's transducer: its states are pairs of a DFA state and a Clifford carry.

Reading a syllable moves the pair and gives one symbol of the canonical word, so the machine maps
each word of a form to the operator that it denotes.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache, cached_property, lru_cache
from typing import NamedTuple

from .....automata import END, SyllableAutomaton
from .....automata.explore import Watch
from .....automata.syllables import Letter
from ....gates import CLASSES, Element, GateSet
from ....gates.seam import Canonical
from ....language.pieces import Pair, Pieces
from ....language.search import Search
from ....notation.letters import invert
from ..canonical.stack import advance, append
from ..groups.amalgam import Action, Amalgam

_MOVES_KEPT = 8
"""Enough for the few pairs of a unique form, which each search meets again."""


class Syllable(NamedTuple):
    target: int
    letters: tuple[Letter, ...]
    action: Action


class CarryMachine(Pieces):
    """If `mirrored`, the automaton holds the inverses of the form's words."""

    group: Amalgam[Element]

    def __init__(
        self,
        gate_set: GateSet,
        automaton: SyllableAutomaton,
        mirrored: bool,
        up_to_phase: bool,
        sampled: bool = False,
    ) -> None:
        super().__init__(gate_set, automaton, up_to_phase, sampled)
        self.mirrored = mirrored
        self.syllables = cache(self._syllables)
        self.moves = lru_cache(maxsize=_MOVES_KEPT)(self._moves)

    def search(self, watch: Watch | None = None) -> Search[Syllable]:
        def push(stack: list[int], carry: Element, syllable: Syllable) -> Element:
            return append(self.group, stack, carry, syllable.action)

        return Search(self, self.syllables, push, watch)

    def step(self, carry: Element, syllable: Syllable) -> tuple[int, Pair]:
        """The canonical symbol and the next pair.

        A symbol with no coset merges with the one before.
        """
        symbol, carry = advance(self.group, carry, syllable.action)
        return symbol, (syllable.target, carry)

    def reduce_carry(self, carry: Element) -> Element:
        """Without its phase, where that cannot change which operators are reached, or how often."""
        return self._without_phase(carry) if self.tails_absorb_phase else carry

    def oriented(self, letters: Sequence[Letter]) -> Sequence[Letter]:
        """The form's own word for letters of the automaton."""
        return invert(self.gate_set, letters) if self.mirrored else letters

    def canonical(self, codes: bytes) -> Canonical:
        """That of an operator as the automaton has it, and so inverted if it is mirrored."""
        oriented = self.gate_set.alphabet.invert(codes) if self.mirrored else codes
        return self.gate_set.rewriter.canonicalize(oriented)

    def _moves(self, pair: Pair) -> list[tuple[int, Pair]]:
        steps = (self.step(pair[1], syllable) for syllable in self.syllables(pair[0]))
        return [(symbol, (state, self.reduce_carry(carry))) for symbol, (state, carry) in steps]

    def _syllables(self, state: int) -> list[Syllable]:
        found = []
        for target, letters, stretch, code in self._leaving(state):
            left, turn, right = self.group.action(code)
            action = Action(self.group.multiply(stretch, left), turn, right)
            found.append(Syllable(target, letters, action))
        return found

    @cached_property
    def tails_absorb_phase(self) -> bool:
        edges = self.automaton.fold(False, lambda symbol, later: later or symbol in CLASSES, all)
        return self.up_to_phase or all(row.get(END, True) for row in edges)
