"""The word of least cost over native gates.

Every word for an operator passes its canonical symbols in order, and its detours are priced into
the spellings of the pieces. What is left to choose is the carry after each symbol, so the cheapest
word is a shortest path through those carries. Ties go to the word whose last syllable comes first,
and so on leftwards. That rule looks only at the words, so the winners make a regular language.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from functools import cache

from .....automata.transducer import walk_back
from .....automata.trellis import Arc, Trellis
from ....gates import Element, GateSet
from ....gates.alphabet import concatenate
from ....gates.seam import Costs
from ....language.stretches import Stretch, cannot_spell, surcharge, surcharged
from ..canonical.stack import advance
from ..canonical.tables import canonicalize
from ..groups.amalgam import Action, amalgam_of
from .syllables import with_detours, without_detours


class CheapestWords:
    """The states of the trellis are the `carries`, each of phase 0.

    An arc's output ends in the Ws by which its gates fall short of its symbol and its target.
    """

    def __init__(self, gate_set: GateSet, costs: Costs, shortest: bool = False) -> None:
        self.gate_set = gate_set
        self._group = group = amalgam_of(gate_set)
        self.surcharge = 0
        spellings = without_detours(gate_set, costs)
        # A detour adds costly gates, so it can only win if it is needed, or by its price alone.
        self.keeps_t_count = not shortest and not spellings.missed(gate_set)
        if not self.keeps_t_count:
            self.surcharge = 0 if shortest else surcharge(costs)
            spellings = with_detours(gate_set, surcharged(gate_set, costs, self.surcharge))
            if missed := spellings.missed(gate_set):
                raise cannot_spell(gate_set, costs, missed)
        self._stretches = spellings.stretches
        self._value = cache(lambda tail: canonicalize(group, tail).carry)
        self.subgroup = list(map(group.element, range(0, group.subgroup_order, group.phases)))
        actions = (group.action(code) for code, _ in costs)
        rights = [group.identity, *(action.right for action in actions if action.turn)]
        carries = (self.product(s, right) for right in rights for s in self.subgroup)
        self.carries = {carry: state for state, carry in enumerate(dict.fromkeys(carries))}
        detours = [[self._between(a, b).cost for b in self.carries] for a in self.carries]
        self.trellis = Trellis(self._arcs(spellings.syllables), detours, self._tails())

    def spell(self, codes: bytes) -> bytes:
        """The cheapest word for the same operator, with the phase as Ws at its end."""
        group, phase = self._group, self.gate_set.alphabet.phase
        symbols, last = canonicalize(group, codes)
        layers = self.trellis.layers(symbols)
        state, _, _, _, tail = self.trellis.endings(layers[-1].states)[
            group.index(last) // group.phases
        ]
        word = concatenate(walk_back(layers[1:], state)) + tail
        if not phase:
            return word
        reached = group.multiply(list(self.carries)[state], self._value(tail))
        power = word.count(phase) + group.index(last) - group.index(reached)
        return word.translate(None, phase) + phase * (power % group.phases)

    def price_of(self, cost: int) -> int:
        """A cost of the trellis, or a difference of two, without the surcharge for costly gates."""
        half = self.surcharge // 2
        return (cost + half) % self.surcharge - half if half else cost

    def product(self, left: Element, right: Element) -> Element:
        return self._group.without_phase(self._group.multiply(left, right))

    def _between(self, start: Element, end: Element) -> Stretch:
        return self._stretches[self.product(self._group.inverse(start), end)]

    def _arcs(self, syllables: dict[Stretch, Action]) -> dict[int, list[Arc]]:
        gate_set, group, arcs = self.gate_set, self._group, defaultdict(list)
        # Of the orders tried, the dearest syllable first gave the smallest DFAs.
        in_order = sorted(syllables.items(), key=lambda item: (-item[0].cost, *item[0][1:]))
        for rank, ((cost, _, codes), action) in enumerate(in_order):
            for carry, source in self.carries.items():
                symbol, after = advance(group, carry, action)
                output = codes + gate_set.alphabet.phase * (-group.index(after) % group.phases)
                target = self.carries[group.without_phase(after)]
                arcs[symbol].append(Arc(source, target, cost, rank, output))
        return arcs

    def _tails(self) -> Iterator[Arc]:
        """From each carry to each free element. Of two at one total cost the shorter wins."""
        shortest_first = sorted(self._stretches.items(), key=lambda item: item[1][1:])
        for rank, (element, (cost, _, codes)) in enumerate(shortest_first):
            for carry, source in self.carries.items():
                last = self._group.index(self.product(carry, element)) // self._group.phases
                yield Arc(source, last, cost, rank, codes)
