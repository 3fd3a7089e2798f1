"""The structure of a gate set that is two finite groups: an amalgamated product.

Each part is imported where it is first needed, so that a count starts quickly.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import TYPE_CHECKING

from ....automata import DFA
from ....rings import ExactMatrix
from ...gates import WHOLE_GROUP, GateSet
from ...gates.structure import Canonical, Cheapest, Costs, Meaning, Structure, Uniqueness, Written
from ...language.compiled import language_for
from .canonical import stack, tables
from .groups.amalgam import amalgam_of
from .groups.trace_test import TREE_DIMENSIONS, trace_test

if TYPE_CHECKING:
    from ....rings.primes.ideals import PrimeIdeal


class Tree(Structure):
    finds_cheapest = cosets_are_local = True
    continuations = Written("(<H'> <T'>)*")
    stems = Written(f"<T> {continuations.regex}")
    canonical_words = Written(f"{stems.regex} {WHOLE_GROUP}")

    def __init__(self, gate_set: GateSet) -> None:
        super().__init__(gate_set.alphabet)
        self._gate_set = gate_set
        self._group = amalgam_of(gate_set)

    def canonicalize(self, codes: bytes) -> Canonical:
        return tables.canonicalize(self._group, codes)

    def extend(self, canonical: Canonical, codes: bytes) -> Canonical:
        symbols, carry = canonical
        for code in codes:
            carry = stack.append(self._group, symbols, carry, self._group.action(code))
        return Canonical(symbols, carry)

    def spell(self, canonical: Canonical) -> bytes:
        last = self._gate_set.spell(self._group.index(canonical.carry))
        return stack.spell_symbols(self._group, canonical.symbols) + last

    def count_cosets(self, canonical: Canonical) -> int:
        return stack.count_cosets(self._group, canonical)

    def peel(self, matrix: ExactMatrix) -> tuple[bytes, ExactMatrix]:
        from .synthesis.peel import peel

        return peel(self._gate_set, matrix)

    def cheapest(self, costs: Costs, shortest: bool = False) -> Cheapest:
        from .cheapest.forms import cheapest_for

        return cheapest_for(self._gate_set, costs, shortest)

    @property
    def costly_words(self) -> Sequence[Sequence[str]]:
        return self._group.turn_words[1:]

    @cached_property
    def compound_syllable(self) -> bytes | None:
        # The papers on Clifford+T count each power of T as one gate.
        if self._gate_set.is_clifford_t:
            return None
        alphabet, group = self._alphabet, self._group
        given = alphabet.encode(alphabet.primitive_names)
        single = {group.action(code).turn for code in given + alphabet.invert(given)}
        compound = (min(turns) for turns in group.double_cosets if not turns & single)
        return next((alphabet.encode(group.turn_words[turn]) for turn in compound), None)

    def canonical_form(self, keep_order: bool = False) -> Written:
        from ...notation.regexes import write_alternation

        return write_alternation(self._gate_set, self._group.factors[0][1:], self.costly_words)

    def meaning(self, dfa: DFA) -> Meaning:
        from .meaning import TreeMeaning

        return TreeMeaning(language_for(self._gate_set, dfa))

    @cached_property
    def uniqueness(self) -> Uniqueness:
        ideal = self.prime
        method = (
            f"by the trace test at {ideal.prime}" if ideal else "for every prime, by the theorem"
        )
        return Uniqueness("proved", f"canonical words are unique {method}")

    @property
    def is_proved(self) -> bool:
        # The library keeps no tree that fails this. The papers' sets are spared the test.
        gate_set = self._gate_set
        return gate_set.is_clifford_t or (
            gate_set.dimension in TREE_DIMENSIONS and trace_test(gate_set).passed
        )

    @property
    def prime(self) -> PrimeIdeal | None:
        return trace_test(self._gate_set).ideal if self._group.is_listed else None

    @property
    def costly_group_order(self) -> int:
        return self._group.turns * self._group.subgroup_order // self._group.phases
