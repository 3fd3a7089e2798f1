"""Uniqueness by residues, for any DFA: its words are told apart by their classes.

Walk the DFA backwards from its tails, multiplying classes on the left. Suppose that no product
vanishes, and that at each state each class comes from just one first syllable. Then an operator's
class names the first syllable of its word, and by induction all the others.
"""

from __future__ import annotations

from collections import defaultdict
from functools import cache, cached_property, reduce
from operator import mul
from typing import TypeAlias

from flint import nmod_mat

from ....rings import ExactMatrix
from ....rings.primes.ideals import PrimeIdeal
from ...gates import Element
from ...language.pieces import Piece, Pieces
from ...residues.integral import IntegralRotations, integral_rotations, usable_ideals
from .peeling import Peeler, Span, span_of
from .proof import Proof

_MOST_CLASSES = 50_000

Firsts: TypeAlias = dict[tuple[int, Span], Piece | None]
"""For a state and a class, the first syllable of the words that have it; None for the tails."""


def prove_by_residues(pieces: Pieces) -> ResidueProof | None:
    gate_set = pieces.gate_set
    for ideal in usable_ideals(gate_set):
        if (firsts := _first_syllables(pieces, integral_rotations(gate_set, ideal))) is not None:
            return ResidueProof(pieces, ideal, firsts)
    return None


class ResidueProof(Proof):
    def __init__(self, pieces: Pieces, ideal: PrimeIdeal, firsts: Firsts) -> None:
        self._gate_set = gate_set = pieces.gate_set
        self._rotations = integral_rotations(gate_set, ideal)
        self._firsts = firsts
        self.prime = ideal
        self.classes = len({span for (_, span), piece in firsts.items() if piece})
        self.method = (
            f"their {self.classes} residue class{'es' * (self.classes != 1)} at {ideal.prime}"
        )

    @cached_property
    def is_optimal(self) -> bool:
        """A word's height is the sum of its letters', so it is enough that no letter has more."""
        gate_set, firsts = self._gate_set, self._firsts
        costly = gate_set.alphabet.costly_codes
        heights = {code: self._rotations.height(gate_set.matrices.letter(code)) for code in costly}
        used = {piece.code for piece in firsts.values() if piece}
        return all(heights[code] == max(heights.values()) for code in used)

    def stem(self, matrix: ExactMatrix) -> list[Piece] | None:
        return self._peeler.peel(matrix)

    @cached_property
    def _peeler(self) -> Peeler:
        return Peeler(self._gate_set, self._rotations, self._firsts)


def _first_syllables(pieces: Pieces, rotations: IntegralRotations) -> Firsts | None:
    """None if the test fails. Residues are transposed, so a class is a span of rows."""
    gate_set, states = pieces.gate_set, range(len(pieces.automaton.rows))
    letter = cache(lambda code: rotations.residue(gate_set.matrices.letter(code)))
    one = rotations.residue(gate_set.matrices.product(b""))
    bases = {span_of(one): one}

    @cache
    def moved(span: Span, stretch: Element, code: int) -> Span:
        word = gate_set.spell(gate_set.free.index(stretch)) + bytes([code])
        product: nmod_mat = reduce(mul, map(letter, reversed(word)), bases[span])
        bases.setdefault(found := span_of(product), product)
        return found

    arrivals = defaultdict(list)
    for state in states:
        for piece in pieces.leaving(state):
            arrivals[piece.target].append((state, piece))
    firsts: Firsts = {(state, span_of(one)): None for state in states if pieces.tails(state)}
    places = list(firsts)
    for target, span in places:
        for state, piece in arrivals[target]:
            place = state, moved(span, piece.stretch, piece.code)
            if (
                not any(place[1])
                or firsts.get(place, piece) != piece
                or len(places) > _MOST_CLASSES
            ):
                return None
            if place not in firsts:
                firsts[place] = piece
                places.append(place)
    # A syllable of height 0 could leave the class of the tails, where peeling stops.
    return None if any(p and span == span_of(one) for (_, span), p in firsts.items()) else firsts
