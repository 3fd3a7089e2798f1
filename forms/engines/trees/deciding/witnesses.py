"""The searches behind the verdicts. They treat canonical words as operators.

Each tries the quick method first, and saturation where that does not apply or passes its limit.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from contextlib import suppress
from functools import cached_property
from itertools import islice
from typing import NamedTuple

from .....automata.explore import Watch, longest_paths
from .....automata.syllables import Letter
from .....errors import LimitError
from ....gates.alphabet import Parsed
from ....gates.seam import Canonical
from ....language.tails import Coverage
from ..carry.cancelling import Cancellations
from ..carry.collisions import find_collision
from ..carry.merges import shortest_wasteful_word
from ..carry.normalizer import Normalizer
from ..carry.operators import MissingOperators
from ..carry.outputs import Gaps, Outputs
from ..carry.speller import Speller

_SPELLINGS_TRIED = 200
"""Of the free elements that are missing, the shortest of this many is shown."""

_QUICK_SEARCH = 60_000
"""Most forms that are not unique show it within these steps, sooner than saturation would."""


class Finding(NamedTuple):
    """A witness, or none if there is none. If a limit stopped the search, `stopped` says which."""

    witness: tuple[Parsed, ...] = ()
    stopped: str | None = None
    clear_to: int | None = None
    """If the search for a least witness fell short, the T-count up to which there is none."""


class Witnesses:
    """For a form with its phases, or with `up_to_phase` for the form without them."""

    def __init__(self, form: Normalizer, up_to_phase: bool, watch: Watch | None) -> None:
        self._language = form.language
        self._gate_set = form.gate_set
        self._machine = form.machine(up_to_phase)
        self._watch = watch
        self._wasteful = shortest_wasteful_word(form.machine(False))

    def waste(self) -> Finding:
        """A word of least T-count that has a merge, and its canonical word."""
        if self._wasteful is None:
            return Finding()
        word = self._word(self._wasteful)
        return Finding((word, Parsed(self._gate_set.rewriter.reduce(word.codes))))

    def missing_operator(self) -> Finding:
        """A canonical word of least T-count that no word of the form reduces to."""
        clear_to = None
        with suppress(LimitError):
            gaps = Gaps(self._machine, self._watch)
            if (number := gaps.first()) is None:
                return Finding()
            symbols, coverage = gaps.locate(number)
            if self._wasteful is None:
                return self._missing(symbols, coverage)
            clear_to = len(symbols) - 1 if symbols else None
        try:
            gap = MissingOperators(self._cancellations()).first()
        except LimitError as error:
            return Finding(stopped=str(error), clear_to=clear_to)
        return self._missing(*gap) if gap else Finding()

    def collision(self) -> Finding:
        """Two words with one canonical word. The greater T-count is least, unless `clear_to`."""
        if self._wasteful is None:
            with suppress(LimitError):
                return self._collision_of_outputs()
        search = self._machine.search(self._watch)
        # Saturation seldom ends in a group too large to list, so there the whole search goes first.
        most_work = _QUICK_SEARCH if self._machine.group.is_listed else math.inf
        if words := search.find_two_words(most_work=most_work):
            return Finding(tuple(map(self._word, words)))
        try:
            if not (words := find_collision(self._cancellations())):
                return Finding()
            found = Finding(tuple(map(self._word, words)))
        except LimitError as error:
            found = Finding(stopped=str(error))
        t_count = max(
            (self._gate_set.alphabet.t_count(w.codes) for w in found.witness), default=None
        )
        if words := search.find_two_words(below=t_count):
            return Finding(tuple(map(self._word, words)))
        if search.exhausted and found.stopped:
            return Finding()
        is_least = t_count is not None and search.t_count >= t_count - 1
        return found if is_least else found._replace(clear_to=search.t_count)

    def collisions_end(self) -> int | None:
        """One past the last T-count with a collision. None if no last one is known."""
        if self._wasteful is not None:
            return None
        outputs, rows = Outputs(self._machine, 2, self._watch), self._machine.automaton.rows
        heights = longest_paths(rows, range(len(rows)))
        nodes, repeats = outputs.nodes, set()
        try:
            for number in nodes:
                members = nodes.states[number].members
                if any(times > 1 and heights[state] is None for (state, _), times in members):
                    return None  # Two paths have met, and can go on for ever.
                if next(outputs.coverage(number).repeated(), None) is not None:
                    repeats.add(number)
        except LimitError:
            return None
        last = longest_paths([[to for _, to in edges] for edges in nodes.edges], repeats)[0]
        return None if last is None else last + 1

    def _collision_of_outputs(self) -> Finding:
        outputs = Outputs(self._machine, 2, self._watch)
        for number in outputs.nodes:
            if next(outputs.coverage(number).repeated(), None) is not None:
                symbols, coverage = outputs.locate(number)
                operator = Canonical(symbols, next(coverage.repeated()))
                words = Speller(self._machine).words(operator, most=2)
                return Finding(tuple(map(self._word, words)))
        return Finding()

    def _cancellations(self) -> Cancellations:
        if isinstance(self._saturated, LimitError):
            raise self._saturated
        return self._saturated

    @cached_property
    def _saturated(self) -> Cancellations | LimitError:
        try:
            return Cancellations(self._machine, self._watch)
        except LimitError as error:
            return error

    def _missing(self, symbols: list[int], coverage: Coverage) -> Finding:
        rewriter, invert = self._gate_set.rewriter, self._gate_set.alphabet.invert
        carries = islice(coverage.missing(), _SPELLINGS_TRIED)
        words = [rewriter.spell(Canonical(symbols, carry)) for carry in carries]
        if self._machine.mirrored:
            words = [rewriter.reduce(invert(word)) for word in words]
        return Finding((Parsed(min(words, key=len)),))

    def _word(self, letters: Sequence[Letter]) -> Parsed:
        if self._machine.up_to_phase:
            letters = self._language.restore_phases(letters)
        return self._language.write(letters)
