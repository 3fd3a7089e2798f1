"""The cheapest native words for the free elements and for single syllables, detours included.

In a tree, a word passes each edge on the way to its operator. So it falls into words for free
elements and for single syllables, though each of those may have costly gates that cancel, as
S = TT has. Dijkstra's search goes through the operators of at most one syllable. A *loop* that
it finds, which leaves the free group and comes back, is one step in the next round, and so can be
taken beyond a syllable too. Each round thus allows detours that are one syllable deeper.
"""

from __future__ import annotations

from itertools import product
from typing import NamedTuple, TypeAlias

from ..... import limits
from .....automata.explore import Budget, LeastFirst
from ....gates import Element, GateSet
from ....gates.seam import Costs
from ....language.stretches import EMPTY, Stretch, letters, missed_elements, stretches
from ..canonical.stack import advance, all_symbols, append, spell_symbols, symbol_action
from ..groups.amalgam import Action, Amalgam, amalgam_of

_Steps: TypeAlias = dict[Stretch, Action]


class Spellings(NamedTuple):
    """A word for each free element of phase 0, and syllables that end in a costly gate."""

    stretches: dict[Element, Stretch]
    syllables: _Steps

    def missed(self, gate_set: GateSet) -> list[bytes]:
        """The free elements that have no word, or if there are none, the syllables."""
        group = amalgam_of(gate_set)
        reached = {advance(group, group.identity, each)[0] for each in self.syllables.values()}
        symbols = (symbol for symbol in all_symbols(group, first=True) if symbol not in reached)
        return missed_elements(gate_set, self.stretches) or [
            spell_symbols(group, [symbol]) for symbol in symbols
        ]


def without_detours(gate_set: GateSet, costs: Costs) -> Spellings:
    """Free elements in free gates, and syllables with one costly gate."""
    group, found = amalgam_of(gate_set), stretches(gate_set, costs)
    costly = [x for x in letters(costs) if x.codes in gate_set.alphabet.costly_codes]
    words = (stretch.then(letter) for stretch, letter in product(found.values(), costly))
    return Spellings(found, {word: group.fold(word.codes) for word in words})


def with_detours(gate_set: GateSet, costs: Costs) -> Spellings:
    group, budget = amalgam_of(gate_set), Budget(limits.NATIVE_SEARCH)
    gates = {letter: group.fold(letter.codes) for letter in letters(costs)}
    loops: _Steps = {}
    while True:
        spellings, found = _search(group, gates | loops, budget)
        if found.keys() <= loops.keys():
            return spellings
        loops = found


def _search(group: Amalgam[Element], steps: _Steps, budget: Budget) -> tuple[Spellings, _Steps]:
    """The least words that never go beyond one syllable between steps, and the loops among them."""
    spellings, loops = Spellings({}, {}), {}
    # A word, its symbol or 0, its carry, whether it ends in a costly gate, and whether it has
    # stayed outside the free group since its first step.
    start = EMPTY, 0, group.identity, False, True
    search = LeastFirst([start], lambda path: (path[1], group.without_phase(path[2])))
    for (symbol, element), (word, _, carry, ends_costly, has_stayed_out) in search:
        if not symbol:
            spellings.stretches[element] = word
            if has_stayed_out and word.length > 1:
                loops[word] = Action(carry, 0, group.identity)
        elif ends_costly:
            spellings.syllables[word] = symbol_action(group, symbol)._replace(right=carry)
        stays_out = has_stayed_out and bool(symbol or not word.length)
        budget.spend(len(steps))
        for step, action in steps.items():
            stack = [symbol] if symbol else []
            after = append(group, stack, carry, action)
            top = sum(stack)
            if len(stack) <= 1 and (top, group.without_phase(after)) not in search.settled:
                search.offer((word.then(step), top, after, bool(action.turn), stays_out))
    return spellings, loops
