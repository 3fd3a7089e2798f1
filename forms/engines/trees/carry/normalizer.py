"""A form's transducers, each built on first use, and its word for an operator."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import cache, cached_property

from ....language.compiled import Language, has_early_class
from ....notation.letters import spell
from .cancelling import Cancellations
from .machine import CarryMachine
from .merges import shortest_wasteful_word
from .operators import WastefulSpeller
from .speller import Speller


class Normalizer:
    def __init__(self, language: Language) -> None:
        self.language = language
        self.gate_set = language.gate_set
        self.machine = cache(self._machine)

    @cached_property
    def spellers(self) -> list[Speller]:
        """To be tried in turn, since a few values of an early Clifford letter often do."""
        full = self.machine(False)
        if self.gate_set.free.is_listed or not has_early_class(full.automaton):
            return [Speller(full)]
        sampled = CarryMachine(self.gate_set, full.automaton, full.mirrored, False, sampled=True)
        return [Speller(sampled), Speller(full)]

    def normalize(self, codes: bytes, up_to_phase: bool = False) -> bytes | None:
        """A T-optimal word for the same operator, or None if the form has none."""
        phased = self._in_each_phase(codes, up_to_phase)
        return _first(speller.normalize(each) for each in phased for speller in self.spellers)

    def any_word(self, codes: bytes, up_to_phase: bool = False) -> bytes | None:
        """A word with the same canonical word, T-optimal if it can be, or None if there is none."""
        if (found := self.normalize(codes, up_to_phase)) is not None:
            return found
        return _first(map(self._wasteful_word, self._in_each_phase(codes, up_to_phase)))

    def _in_each_phase(self, codes: bytes, up_to_phase: bool) -> Iterator[bytes]:
        for power in range(self.gate_set.free.phases if up_to_phase else 1):
            yield codes + self.gate_set.alphabet.phase * power

    def _wasteful_word(self, codes: bytes) -> bytes | None:
        machine = self.machine(False)
        if shortest_wasteful_word(machine) is None:
            return None
        letters = self._wasteful_speller.word(machine.canonical(codes))
        return None if letters is None else spell(self.gate_set, letters).codes

    @cached_property
    def _wasteful_speller(self) -> WastefulSpeller:
        return WastefulSpeller(Cancellations(self.machine(False)))

    def _machine(self, up_to_phase: bool) -> CarryMachine:
        automaton = self.language.in_syllables(up_to_phase)
        # A Clifford letter is free at the end of a word, but takes a path a value before a T.
        if has_early_class(automaton):
            mirror = self.language.cut(automaton.dfa.reversed(self.gate_set.alphabet.inverse_names))
            if not has_early_class(mirror):
                return CarryMachine(self.gate_set, mirror, mirrored=True, up_to_phase=up_to_phase)
        return CarryMachine(self.gate_set, automaton, mirrored=False, up_to_phase=up_to_phase)


def _first(words: Iterable[bytes | None]) -> bytes | None:
    return next((word for word in words if word is not None), None)
