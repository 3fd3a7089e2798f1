"""Symbols in the gates of the set, with the free gates between two costly ones merged."""

from __future__ import annotations

from functools import lru_cache
from itertools import pairwise
from typing import cast

from .... import limits
from ....automata.explore import explore
from ....automata.minimize import minimize
from ...gates import WHOLE_GROUP, GateSet
from ...gates.alphabet import concatenate
from ...gates.seam import Canonical, Written
from ...notation.printing import print_gates
from ...notation.regexes import write_dfa
from .acceptor import Rows
from .syllables import Syllables


class Spelling:
    def __init__(self, gate_set: GateSet, syllables: Syllables) -> None:
        self._gate_set = gate_set
        self._group = syllables.group
        self._listed = syllables.listed
        self.piece = lru_cache(maxsize=1 << 16)(self._piece)

    def spell(self, canonical: Canonical) -> bytes:
        group, frames = self._group, [self._listed[s].frame for s in canonical.symbols]
        pieces = list(map(self.piece, [group.identity, *frames], canonical.symbols))
        phase = sum(phase for _, phase in pieces) % group.phases
        undone = group.inverse(frames[-1] if frames else group.identity)
        last = group.product([undone, cast(int, canonical.carry), phase])
        return concatenate(codes for codes, _ in pieces) + self._gate_set.spell(last)

    def count_stretches(self, canonical: Canonical) -> int:
        """The free stretches of its word that are no scalars."""
        frames = [self._listed[symbol].frame for symbol in canonical.symbols]
        last = self._group.without_phase(cast(int, canonical.carry))
        ends = [self._group.identity, *frames, last]
        return sum(before != after for before, after in pairwise(ends))

    def stems(self, rows: Rows) -> Written:
        """The words of a DFA over symbols. A state here also knows the frame that is left open."""

        def moves(place: tuple[int, int]) -> list[tuple[str, tuple[int, int]]]:
            state, frame = place
            return [
                (print_gates(self._gate_set, self.piece(frame, s)[0]), (to, self._listed[s].frame))
                for s, to in rows[state]
            ]

        edges = explore((0, self._group.identity), moves, limits.DFA_STATES).edges
        end = len(edges)
        closed, _ = minimize([*([*row, ("", end)] for row in edges), []], {end})
        return write_dfa(self._gate_set, closed, any_phase=False)

    def _piece(self, open_frame: int, symbol: int) -> tuple[bytes, int]:
        """Free gates and a costly one, and the power of W by which they fall short."""
        frame, code = self._listed[symbol]
        stretch = self._group.multiply(self._group.inverse(open_frame), frame)
        phase = stretch % self._group.phases
        return self._gate_set.spell(stretch - phase) + bytes([code]), phase


def with_free_element(stems: Written) -> Written:
    regex = stems.regex if stems.regex.startswith("<q") else f"({stems.regex})"
    return Written(f"{regex} {WHOLE_GROUP}", stems.sets)
