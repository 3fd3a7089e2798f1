"""What a page knows of a letter `C` or `<P>`: it finds the letter's *kind* from the typed gates.

In a small free group each element is a kind. A large one is never listed. There a kind is a coset,
which is all that a residue view and the counts can tell of a letter that closes a word.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Sequence
from itertools import product
from typing import Any

from ... import limits
from ...automata.explore import explore
from ...automata.syllables import Letter
from ...errors import LimitError
from ...forms.gates import CLASSES, SUBGROUP, WHOLE_GROUP, Element
from ...forms.language.compiled import Language
from ...forms.residues.views import View

_MOST_LISTED, _MOST_COSETS = 1_500, 200


class FreeLetters:
    """Letters that are alike share a *stand-in*, and only stand-ins are in the table of classes."""

    def __init__(self, language: Language, view: View) -> None:
        self._gate_set, self._view = language.gate_set, view
        self._group = group = language.gate_set.free
        rows = language.dfa.edges
        targets = [to for row in rows for name, to in row if name in CLASSES]
        only_last = not any(rows[target] for target in targets)
        self._by_cosets = only_last and (view.ignores == WHOLE_GROUP or view.on_one_column)
        self.is_listed = group.order <= _MOST_LISTED
        if not (self.is_listed or self._by_cosets):
            raise LimitError("the form has a large free group inside its words.")
        self._kinds: dict[Hashable, Element] = {}
        self._stand_ins: dict[Hashable, int] = {}
        codes = self._gate_set.alphabet.free_codes if targets else b""
        self._exploration = explore(
            self._meet(group.identity),
            lambda kind: [
                (code, self._meet(group.multiply(group.letter(code), self._kinds[kind])))
                for code in codes
            ],
            limits.MACHINE_STATES,
        )

    def coset(self, element: Element) -> int:
        """Its left coset of P, where those are few enough to tell apart."""
        return self._group.split(element)[0] if len(self._group.cosets) <= _MOST_COSETS else 0

    def stand_in(self, letter: Letter) -> Letter:
        name, value = letter
        if name not in CLASSES:
            return letter
        return name, self._stand_ins[self._likeness(self._group.element(value))]

    def instances(self, shape: Sequence[str]) -> Iterator[tuple[Letter, ...]]:
        """The shape with every choice of stand-ins for its Clifford letters."""
        sizes = self._group.class_sizes
        return product(
            *(
                [(name, value) for value in self._stand_ins.values() if value < sizes.get(name, 1)]
                for name in shape
            )
        )

    def table(self) -> list[dict[str, Any]]:
        """For each kind, from the identity: the kind after each free gate on the `left`, and the
        gates of its `standIn`. If it is one element, also its own `gates`, and the `parts` that a
        view which ignores P takes it in.
        """
        group, spell = self._group, self._gate_set.spell
        numbers = {kind: number for number, kind in enumerate(self._kinds)}
        rows = []
        for element, edges in zip(self._kinds.values(), self._exploration.edges, strict=True):
            row: dict[str, Any] = {
                "left": [target for _, target in edges],
                "standIn": list(spell(self._stand_ins[self._likeness(element)])),
            }
            if self.is_listed:
                row["gates"] = list(spell(group.index(element)))
            if self._view.ignores == SUBGROUP:
                coset, inner = group.split(element)
                row["parts"] = list(self._gate_set.factor_codes[0][coset]), numbers[inner]
            rows.append(row)
        return rows

    def _meet(self, element: Element) -> Hashable:
        likeness = self._likeness(element)
        self._stand_ins.setdefault(likeness, self._group.index(element))
        kind = element if self.is_listed else likeness
        self._kinds.setdefault(kind, element)
        return kind

    def _likeness(self, element: Element) -> Hashable:
        group = self._group
        if not self._by_cosets:
            return group.without_phase(element)
        if self._view.on_one_column:
            # The column is H|0⟩, and the element makes it a basis state just if this coset is P.
            return self.coset(element), self.coset(group.multiply(element, group.cosets[1]))
        return self.coset(element)
