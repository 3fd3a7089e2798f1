"""The first syllable that each class names, in any automaton whose moves are words.

Walk the automaton backwards from its ends, multiplying classes on the left. Suppose that no product
vanishes, and that at each state each class comes from just one first syllable. Then an operator's
class names the first syllable of its word, and by induction all the others.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cache, reduce
from operator import mul
from typing import NamedTuple, TypeAlias

from flint import nmod_mat

from ..gates import GateSet
from .integral import IntegralRotations, integral_rotations, usable_ideals
from .lattices import Span, span_of

_MOST_CLASSES = 50_000


class Move(NamedTuple):
    """A syllable between two states. Its `label` tells it from any other with the same word."""

    source: int
    word: bytes
    target: int
    label: int


Firsts: TypeAlias = dict[tuple[int, Span], Move | None]
"""For a state and a class, the first move of the words that have it; None where they end."""


def first_moves(
    gate_set: GateSet, moves: Sequence[Move], ends: Sequence[int]
) -> tuple[IntegralRotations, Firsts] | None:
    """At the first ideal where classes name them, if there is one."""
    for ideal in usable_ideals(gate_set):
        rotations = integral_rotations(gate_set, ideal)
        if (firsts := _walk_back(gate_set, rotations, moves, ends)) is not None:
            return rotations, firsts
    return None


def _walk_back(
    gate_set: GateSet, rotations: IntegralRotations, moves: Iterable[Move], ends: Iterable[int]
) -> Firsts | None:
    """None if the test fails. Residues are transposed, so a class is a span of rows."""
    letter = cache(lambda code: rotations.residue(gate_set.matrices.letter(code)))
    one = rotations.residue(gate_set.matrices.product(b""))
    whole = span_of(one)
    bases = {whole: one}

    @cache
    def moved(span: Span, word: bytes) -> Span:
        product: nmod_mat = reduce(mul, map(letter, reversed(word)), bases[span])
        bases.setdefault(found := span_of(product), product)
        return found

    arrivals = defaultdict(list)
    for move in moves:
        arrivals[move.target].append(move)
    firsts: Firsts = {(state, whole): None for state in ends}
    places = list(firsts)
    for target, span in places:
        for move in arrivals[target]:
            place = move.source, moved(span, move.word)
            if not any(place[1]) or firsts.get(place, move) != move or len(places) > _MOST_CLASSES:
                return None
            if place not in firsts:
                firsts[place] = move
                places.append(place)
    # A syllable of height 0 could leave the class of the ends, where peeling stops.
    return None if any(move and span == whole for (_, span), move in firsts.items()) else firsts
