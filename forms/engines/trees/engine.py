"""The engine of a gate set that is two finite groups: an amalgamated product.

Each part is imported where it is first needed, so that a count starts quickly.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property, partial

from ....automata import DFA
from ....rings import ExactMatrix
from ....rings.primes.ideals import PrimeIdeal
from ...gates import WHOLE_GROUP, GateSet, seam
from ...gates.seam import Canonical, Written
from ...language.compiled import language_for
from .canonical import stack, tables
from .groups.amalgam import amalgam_of
from .groups.trace_test import TREE_DIMENSIONS, trace_test


def engine(gate_set: GateSet, levels: seam.Levels) -> seam.Engine:
    parts = _Rewriter(gate_set), _Finder(gate_set), seam.Census(), _Forms(gate_set)
    return seam.Engine(*parts, levels, partial(_decide, gate_set))


def is_a_tree(gate_set: GateSet) -> bool:
    """Whether two listed groups are proved to make one. The engine is right only if they do."""
    return gate_set.dimension in TREE_DIMENSIONS and trace_test(gate_set).passed


class _Rewriter(seam.Rewriter):
    is_local = True

    def __init__(self, gate_set: GateSet) -> None:
        super().__init__(gate_set.alphabet)
        self._gate_set, self._group = gate_set, amalgam_of(gate_set)

    def canonicalize(self, codes: bytes) -> Canonical:
        return tables.canonicalize(self._group, codes)

    def extend(self, canonical: Canonical, codes: bytes) -> Canonical:
        symbols, carry = canonical
        for code in codes:
            carry = stack.append(self._group, symbols, carry, self._group.action(code))
        return Canonical(symbols, carry)

    def spell(self, canonical: Canonical) -> bytes:
        last = self._gate_set.word_of(canonical.carry)
        return stack.spell_symbols(self._group, canonical.symbols) + last

    def count_cosets(self, canonical: Canonical) -> int:
        return stack.count_cosets(self._group, canonical)


class _Finder(seam.Finder):
    has_cheapest_forms = True

    def __init__(self, gate_set: GateSet) -> None:
        self._gate_set = gate_set

    def peel(self, matrix: ExactMatrix, is_quick: bool = False) -> tuple[bytes, ExactMatrix]:
        from .synthesis.peel import peel

        return peel(self._gate_set, matrix)

    def shortest(self, codes: bytes) -> seam.Shortest:
        found = self._gate_set.rewriter.reduce(codes)
        return seam.Shortest(found, self._gate_set.alphabet.t_count(found))

    def cheapest(self, costs: seam.Costs, shortest: bool = False) -> seam.Cheapest:
        from .cheapest.forms import cheapest_for

        return cheapest_for(self._gate_set, costs, shortest)


class _Forms(seam.Forms):
    is_proved = True
    continuations = Written("(<H'> <T'>)*")
    stems = Written(f"<T> {continuations.regex}")
    words = Written(f"{stems.regex} {WHOLE_GROUP}")

    def __init__(self, gate_set: GateSet) -> None:
        self._gate_set, self._group = gate_set, amalgam_of(gate_set)

    @cached_property
    def uniqueness(self) -> seam.Uniqueness:
        ideal = self.syllables.prime
        how = f"by the trace test at {ideal.prime}" if ideal else "for every prime, by the theorem"
        return seam.Uniqueness("proved", f"canonical words are unique {how}")

    def derive(self, keep_order: bool = False) -> Written:
        from ...notation.regexes import write_alternation

        return write_alternation(self._gate_set, self._group.factors[0][1:], self.syllables.words)

    @cached_property
    def syllables(self) -> _Turns:
        return _Turns(self._gate_set)

    def shape(self) -> seam.Shape:
        shared = self._group.subgroup_order // self._group.phases
        return seam.Shape(self._group.turns * shared, shared)


class _Turns:
    unnamed = None

    def __init__(self, gate_set: GateSet) -> None:
        self._gate_set, self._group = gate_set, amalgam_of(gate_set)
        self.words: Sequence[Sequence[str]] = self._group.turn_words[1:]

    @cached_property
    def compound(self) -> bytes | None:
        if self._gate_set.notation.is_standard:  # Each power of the standard T is one gate.
            return None
        alphabet, group = self._gate_set.alphabet, self._group
        given = alphabet.encode(alphabet.primitive_names)
        single = {group.action(code).turn for code in given + alphabet.invert(given)}
        compound = (min(turns) for turns in group.double_cosets if not turns & single)
        return next((alphabet.encode(group.turn_words[turn]) for turn in compound), None)

    @property
    def prime(self) -> PrimeIdeal | None:
        return trace_test(self._gate_set).ideal if self._group.is_listed else None


def _decide(gate_set: GateSet, dfa: DFA, syllables: seam.Syllables) -> seam.Meaning:
    from .meaning import TreeMeaning

    return TreeMeaning(language_for(gate_set, dfa, syllables).in_gates)
