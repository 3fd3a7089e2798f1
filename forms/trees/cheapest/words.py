"""The T-optimal word of least cost over native gates.

Every T-optimal word for an operator gives its canonical symbols in order, and differs from the
canonical word only in the carry after each costly gate. So the cheapest is a shortest path through
those carries. Ties go to the word whose last syllable comes first, and so on leftwards. That rule
looks only at the words, so the winners make a regular language.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from itertools import product

from ....automata.trellis import Arc, Trellis, outputs_to
from ....errors import InputError
from ...gates import Element, GateSet
from ...gates.alphabet import concatenate
from ...gates.structure import Costs
from ...language.native import Stretch, stretches
from ...notation.printing import print_word
from ..canonical.stack import advance, all_symbols, spell_symbols
from ..canonical.tables import canonicalize
from ..groups.amalgam import amalgam_of


class CheapestWords:
    """The states of the trellis are the `carries`, each of phase 0.

    An arc's output ends in the Ws by which its gates fall short of its symbol and its target.
    """

    def __init__(self, gate_set: GateSet, costs: Costs) -> None:
        self.gate_set = gate_set
        self._costs = costs
        self._group = group = amalgam_of(gate_set)
        self._stretches = stretches(gate_set, costs)
        free = [group.element(index) for index in range(0, group.order, group.phases)]
        self._require([gate_set.spell(group.index(c)) for c in free if c not in self._stretches])
        costly = [(code, cost) for code, cost in costs if group.action(code).turn]
        self.subgroup = free[: group.subgroup_order // group.phases]
        rights = [group.identity, *(group.action(code).right for code, _ in costly)]
        carries = (self.product(s, right) for right in rights for s in self.subgroup)
        self.carries = {carry: state for state, carry in enumerate(dict.fromkeys(carries))}
        arcs = self._arcs(costly)
        missed = set(all_symbols(group, first=True)) - arcs.keys()
        self._require([spell_symbols(group, [symbol]) for symbol in sorted(missed)])
        detours = [[self._between(a, b).cost for b in self.carries] for a in self.carries]
        self.trellis = Trellis(arcs, detours, self._tails())

    def spell(self, codes: bytes) -> bytes:
        """The cheapest word for the same operator, with the phase as Ws at its end."""
        group, phase = self._group, self.gate_set.alphabet.phase
        symbols, last = canonicalize(group, codes)
        layers = self.trellis.layers(symbols)
        state, _, _, _, tail = self.trellis.endings(layers[-1].costs)[
            group.index(last) // group.phases
        ]
        word = concatenate(outputs_to(layers, state)) + tail
        if not phase:
            return word
        reached = group.multiply(list(self.carries)[state], group.evaluate(tail))
        power = word.count(phase) + group.index(last) - group.index(reached)
        return word.translate(None, phase) + phase * (power % group.phases)

    def product(self, left: Element, right: Element) -> Element:
        return self._group.without_phase(self._group.multiply(left, right))

    def _between(self, start: Element, end: Element) -> Stretch:
        return self._stretches[self.product(self._group.inverse(start), end)]

    def _arcs(self, costly: list[tuple[int, int]]) -> dict[int, list[Arc]]:
        gate_set, group, arcs = self.gate_set, self._group, defaultdict(list)
        syllables = [
            Stretch(stretch.cost + cost, stretch.length + 1, stretch.codes + bytes([code]))
            for stretch, (code, cost) in product(self._stretches.values(), costly)
        ]
        # Of the orders tried, the dearest syllable first gave the smallest DFAs.
        syllables.sort(key=lambda syllable: (-syllable.cost, syllable.length, syllable.codes))
        for rank, (cost, _, codes) in enumerate(syllables):
            action = group.fold(codes)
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

    def _require(self, missed: list[bytes]) -> None:
        if missed:
            alphabet, shortest = self.gate_set.alphabet, min(missed, key=len)
            word = print_word(self.gate_set, shortest)
            names = ", ".join(alphabet.names[code] for code, _ in self._costs)
            how = "with one costly gate" if alphabet.t_count(shortest) else "without costly gates"
            raise InputError(
                f"the native gates {names or '(none)'} cannot spell {word} "
                f"{how}, even up to phase. Add it, or gates that make it."
            )
