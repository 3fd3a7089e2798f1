"""Native words with their costs, and the cheapest for each free element."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from ...automata.explore import LeastFirst
from ...errors import InputError
from ..gates import Element, GateSet
from ..gates.seam import Costs
from ..notation.printing import print_word

# Far more gates than a word can have, so that no sum of prices outweighs one costly gate.
_MOST_GATES = 1 << 40


class Stretch(NamedTuple):
    """A word of native gates. Of two at one cost the shorter comes first.

    Joining a word to both keeps that order, so each part of a least word is a least word.
    """

    cost: int
    length: int
    codes: bytes

    def then(self, other: Stretch) -> Stretch:
        return Stretch(self.cost + other.cost, self.length + other.length, self.codes + other.codes)


EMPTY = Stretch(0, 0, b"")


def letters(costs: Costs) -> list[Stretch]:
    return [Stretch(cost, 1, bytes([code])) for code, cost in costs]


def surcharge(costs: Costs) -> int:
    """What to add for each costly gate, so that one number orders by costly gates, then price."""
    return _MOST_GATES * max([1, *(cost for _, cost in costs)])


def surcharged(gate_set: GateSet, costs: Costs, extra: int) -> Costs:
    costly = gate_set.alphabet.costly_codes
    return tuple((code, cost + extra * (code in costly)) for code, cost in costs)


def stretches(
    gate_set: GateSet, costs: Costs, loops: Iterable[tuple[Stretch, Element]] = ()
) -> dict[Element, Stretch]:
    """The cheapest word for each free element of phase 0 that has one, by Dijkstra's search.

    Its steps are the free native gates and the `loops`, which are words with costly gates whose
    product is free. One of those becomes a step only once it proves to be a cheapest word itself.
    """
    group, free = gate_set.free, gate_set.alphabet.free_codes
    steps = [(x, group.evaluate(x.codes)) for x in letters(costs) if x.codes in free]
    waiting = {loop: group.without_phase(element) for loop, element in loops}
    search = LeastFirst([(EMPTY, group.identity), *waiting.items()], lambda path: path[1])
    found: dict[Element, Stretch] = {}

    def offer(stretch: Stretch, element: Element, step: Stretch, factor: Element) -> None:
        if (product := group.without_phase(group.multiply(element, factor))) not in found:
            search.offer((stretch.then(step), product))

    # Invariant: each found element has been offered with each step.
    for element, (stretch, _) in search:
        if stretch in waiting:
            steps.append((stretch, element))
            for earlier, word in found.items():
                offer(word, earlier, stretch, element)
        found[element] = stretch
        for step in steps:
            offer(stretch, element, *step)
    return found


def missed_elements(gate_set: GateSet, found: dict[Element, Stretch]) -> list[bytes]:
    """Our own spelling of each free element that has no stretch."""
    group = gate_set.free
    if len(found) * group.phases == group.order:
        return []
    indices = range(0, group.order, group.phases)
    return [gate_set.spell(index) for index in indices if group.element(index) not in found]


def cannot_spell(gate_set: GateSet, costs: Costs, missed: list[bytes], how: str = "") -> InputError:
    """The error for native gates that miss these operators."""
    names = ", ".join(gate_set.alphabet.names[code] for code, _ in costs)
    return InputError(
        f"the native gates {names or '(none)'} cannot spell "
        f"{print_word(gate_set, min(missed, key=len))}{how}, even up to phase. "
        "Add it, or gates that make it."
    )
