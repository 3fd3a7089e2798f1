"""A form's words up to phase: without their letters W, wherever those stand."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence

from ...automata import DFA
from ...automata.explore import first_ways
from ...automata.on_demand import Machine
from ...automata.saturation import Route, labels_of
from ...automata.syllables import Letter
from ..gates import GateSet
from ..gates.seam import Syllable


def erase_phases(gate_set: GateSet, dfa: DFA, syllables: Mapping[str, Syllable]) -> DFA:
    """Of declared syllables that differ only in their phases, the first stands for all."""
    images: dict[str, list[str]] = {name: [] for name in _phase_letters(gate_set)}
    firsts: dict[Syllable, list[str]] = {Syllable(b"", 0): []}
    for symbol, (codes, weight) in syllables.items():
        bare = Syllable(codes.translate(None, gate_set.alphabet.scalar_codes), weight)
        if firsts.setdefault(bare, [symbol]) != [symbol]:
            images[symbol] = firsts[bare]
    return dfa if dfa.symbols.isdisjoint(images) else dfa.substituted(images)


def restore_phases(gate_set: GateSet, dfa: DFA, letters: Sequence[Letter]) -> list[Letter]:
    """A word that the DFA accepts, made from a word of `erase_phases` by putting in letters W."""
    phases = _phase_letters(gate_set)

    def by_phases(state: int, route: Route) -> Iterator[tuple[int, Route]]:
        return ((to, (route, ((name, 0),))) for name, to in dfa.edges[state] if name in phases)

    # For each state that the letters so far can lead to, one way there.
    routes: dict[int, Route] = first_ways({0: ()}, by_phases)
    for letter in letters:
        following: dict[int, Route] = {}
        for state, route in routes.items():
            if letter[0] in dfa.targets[state]:
                following.setdefault(dfa.targets[state][letter[0]], (route, (letter,)))
        routes = first_ways(following, by_phases)
    return labels_of(next(route for state, route in routes.items() if state in dfa.accepting))


def _phase_letters(gate_set: GateSet) -> set[str]:
    alphabet = gate_set.alphabet
    return {alphabet.names[code] for code in alphabet.scalar_codes}


def append_phases(gate_set: GateSet, phaseless: DFA) -> DFA:
    """Each word followed by W to each power below its order."""

    def step(place: tuple[int | None, int]) -> dict[str, tuple[int | None, int]]:
        state, power = place
        moves = {} if state is None else phaseless.targets[state]
        following: dict[str, tuple[int | None, int]] = {name: (to, 0) for name, to in moves.items()}
        if accepts(place) and power + 1 < gate_set.free.phases:
            following[gate_set.alphabet.phase_name] = None, power + 1
        return following

    def accepts(place: tuple[int | None, int]) -> bool:
        return place[0] is None or place[0] in phaseless.accepting

    return DFA.from_machine(Machine((0, 0), step, accepts))
