"""A gate set as a FORM: its canonical words where they are proved, and else its operators."""

from __future__ import annotations

import warnings
from typing import Any

from .. import limits
from ..automata import Formula
from ..errors import LimitError, SyllabaryWarning
from ..progress import Progress
from .checking.caveats import uniqueness_caveat
from .form import Form
from .gates import GateSet
from .gates.structure import Written
from .words import Word, WordLike
from .words.word import unpack


def form_of(given: GateSet, name: str) -> Form:
    gate_set = given.by_gates
    structure = gate_set.structure
    regex, sets = structure.canonical_words if structure.has_form else Written("")
    kind = Form if regex and structure.is_proved else Operators
    caveat = regex and uniqueness_caveat(gate_set)
    return kind(regex, name=name, sets=sets, gate_set=gate_set, caveat=caveat)


class Operators(Form):
    """Its counts come from a search. Its regex is empty if no DFA is known."""

    def search(self, n: int, progress: Progress | None = None) -> list[int]:
        """The cosets of the free group at each T-count up to n. Zeros at the end may be missing."""
        n = limits.natural(n, "the T-count", limits.COUNT_T_COUNT)
        try:
            return self.gate_set.structure.cosets_by_search(n, progress)
        except LimitError as error:
            raise LimitError(f"cannot count {self.name} to T-count {n}: {error}") from None

    def count(
        self, n: int, *, exactly: bool = False, up_to_phase: bool = False, **options: Any
    ) -> int:
        if options.get("by", "T") != "T":
            return super().count(n, exactly=exactly, up_to_phase=up_to_phase, **options)
        cosets, group = self.search(n), self.gate_set.free
        if not (up_to_phase or self.gate_set.structure.knows_every_phase):
            message = (
                f"only the phases that are known are counted, {group.phases} in all, and long "
                "words may give more. To be sure, count with `up_to_phase=True`."
            )
            warnings.warn(message, SyllabaryWarning, stacklevel=2)
        size = group.order // group.phases if up_to_phase else group.order
        return size * sum(cosets[n:] if exactly else cosets)

    def formula(self, *, distinct: bool = False, **options: Any) -> Formula:
        """Always that of its words, which warns of its caveat."""
        return super().formula(**options)

    def normalize(self, word_like: WordLike, /, **options: Any) -> Word:
        if self.regex:
            return super().normalize(word_like, **options)
        return self._shortest(unpack(self._read(word_like)).codes)

    normalise = normalize

    def _any_phase(self, codes: bytes) -> Word:
        return super()._any_phase(codes) if self.regex else self._shortest(codes)

    def _in_some_phase(self, codes: bytes) -> Word | None:
        return super()._in_some_phase(codes) if self.regex else self._canonical_word(codes)

    def _shortest(self, codes: bytes) -> Word:
        gate_set = self.gate_set
        reduced = gate_set.structure.reduce(codes)
        if found := gate_set.decompose(gate_set.matrices.product(reduced)):
            phase = b"" if gate_set.up_to_phase else gate_set.spell_scalar(found.scalar)
            if phase is not None:
                return Word(gate_set, gate_set.structure.reduce(found.codes + phase))
        message = (
            "the word was shortened by the relations that are known, and may not have the fewest "
            f"costly gates: {gate_set.structure.peeling_limit}."
        )
        warnings.warn(message, SyllabaryWarning, stacklevel=3)
        return Word(gate_set, reduced)
