"""Derived forms as a user would write them: a regex, and named sets."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from typing import TypeAlias

from ...automata.elimination import any_of, to_regex
from ...automata.minimize import Edges
from ..gates import WHOLE_GROUP, GateSet
from ..gates.seam import Written
from .choices import describe_choices
from .printing import print_gates

_MOST_STATES_IN_A_REGEX = 8
_LONGEST_REGEX = 200
_MOST_LISTED = 12

Words: TypeAlias = Sequence[Sequence[str]]


class _Names:
    """Gives each long choice a name, and one name however often it stands."""

    def __init__(self, longest_unnamed: int) -> None:
        self._longest_unnamed = longest_unnamed
        self._names: dict[str, str] = {}

    def choice(self, stem: str, choices: list[str], numbered: bool = True) -> str:
        if len(text := any_of(choices)) <= self._longest_unnamed:
            return text
        number = sum(name.startswith(stem) for name in self._names.values())
        body = " | ".join(each or "ε" for each in choices)
        return f"<{self._names.setdefault(body, f'{stem}{number}' if numbered else stem)}>"

    @property
    def sets(self) -> tuple[tuple[str, str], ...]:
        return tuple((name, body) for body, name in self._names.items())


def write_alternation(gate_set: GateSet, cosets: Words, turns: Words) -> Written:
    """Free and costly words by turns, and then any free element."""

    def listed(words: Words) -> list[str]:
        if len(words) > _MOST_LISTED and len({word[-1].partition("^")[0] for word in words}) == 1:
            return describe_choices(gate_set, words)
        return [print_gates(gate_set, gate_set.alphabet.encode(word)) for word in words]

    names = _Names(longest_unnamed=24)
    coset = names.choice("coset", listed(cosets), numbered=False)
    turn = names.choice("costly", listed(turns), numbered=False)
    first = f"(ε|{turn[1:]}" if turn.startswith("(") else f"(ε|{turn})"
    return Written(f"{first} ({coset} {turn})* {WHOLE_GROUP}", names.sets)


def write_dfa(gate_set: GateSet, edges: Edges, any_phase: bool = True) -> Written:
    """One regex if that is short, and else one set for each state. `any_phase` ends a word.

    The symbols are syllables, and tails that lead to the one state with no edges.
    """
    end, phases = next(n for n, row in enumerate(edges) if not row), gate_set.free.phases
    phase = f" {gate_set.alphabet.phase_name}{{0,{phases - 1}}}" if phases > 1 and any_phase else ""
    rows: list[defaultdict[int, list[str]]] = [defaultdict(list) for _ in edges]
    for row, moves in zip(rows, edges, strict=True):
        for symbol, target in sorted(moves, key=lambda move: len(move[0])):
            row[target].append(symbol)
    if len(edges) <= _MOST_STATES_IN_A_REGEX:
        names = _Names(longest_unnamed=5)
        merged = [
            [(names.choice("end" if to == end else "step", found), to) for to, found in row.items()]
            for row in rows
        ]
        if regex := to_regex(merged, end, _LONGEST_REGEX):
            return Written(regex + phase, names.sets)
    states = {state: f"q{state - (state > end)}" for state in range(len(rows)) if state != end}
    names = _Names(longest_unnamed=5)
    sets = {
        name: " | ".join(
            (names.choice("end", found) or "ε") if to == end else f"{any_of(found)} <{states[to]}>"
            for to, found in rows[state].items()
        )
        for state, name in states.items()
    }
    # The tails come after their uses, so that each is compiled once and not copied.
    return Written(f"<q0>{phase}", (*sets.items(), *names.sets))
