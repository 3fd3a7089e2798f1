"""The automaton of chains as a form: each step is spelled in gates, and becomes a syllable."""

from __future__ import annotations

from functools import lru_cache

from ....progress import GAUGE
from ....rings.lattices.self_dual import Map
from ...gates import WHOLE_GROUP, GateSet
from ...gates.seam import Written
from ...language.compiled import BY_LEVEL
from ...notation.printing import print_gates
from ...notation.regexes import write_dfa
from ...notation.syllables import symbol_of
from .classes import classes_of
from .distances import Distances
from .orthogonal import UnfitError, orthogonal
from .placing import Placement


@lru_cache(maxsize=2)
def chain_form(gate_set: GateSet) -> Written:
    """Raises `UnfitError`, or `LimitError` if the classes are too many."""
    gates = orthogonal(gate_set)
    gates.require_all_symmetries()
    if not gate_set.finder.knows_every_phase:
        raise UnfitError(gate_set, "its words may make phases that are no powers of W")
    classes, distances = classes_of(gates), Distances(gates)
    alphabet, states = gate_set.alphabet, range(len(classes.states))

    def word_for(isometry: Map) -> bytes:
        if (codes := distances.spell(isometry)) is None:
            cause = "a step between two lattices has no short word, so its group may be smaller"
            raise UnfitError(gate_set, cause)
        return gate_set.phaseless(codes)

    # A smaller group nearly always shows at level 1, before the long search for a placement.
    for isometry, target in classes.chains.steps(0):
        if not classes.states[target].model:
            word_for(isometry)
    placement = Placement(gates, classes, distances)
    placement.improve()

    def spelled(state: int) -> list[tuple[int, int, int, bytes]]:
        found = []
        for isometry, target in classes.chains.steps(state):
            codes = word_for(placement.syllable(state, isometry, target))
            found.append((target, alphabet.t_count(codes), len(codes), codes))
        return sorted(found)

    rows = [spelled(state) for state in GAUGE.watch(states, "states")]
    width = len(str(sum(map(len, rows))))
    syllables: dict[str, tuple[str, int]] = {}
    edges = [[] if state.model else [(WHOLE_GROUP, len(rows))] for state in classes.states]
    for moves, row in zip(edges, rows, strict=True):
        for target, *_, codes in row:
            name = f"s{len(syllables) + 1:0{width}}"
            syllables[name] = print_gates(gate_set, codes), 1
            moves.append((symbol_of(name), target))
    written = write_dfa(gate_set, [*edges, []], any_phase=False)
    return written._replace(syllables=tuple(syllables.items()), by=BY_LEVEL)
