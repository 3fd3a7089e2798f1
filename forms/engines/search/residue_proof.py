"""Uniqueness by residues, for any DFA: its words are told apart by their classes."""

from __future__ import annotations

from functools import cache, cached_property

from ....rings import ExactMatrix
from ...gates import GateSet
from ...language.pieces import Piece, Pieces
from ...residues.classes import Firsts, Move, first_moves
from ...residues.integral import IntegralRotations
from ...residues.peeling import Peeler
from .proof import Proof


def prove_by_residues(pieces: Pieces) -> ResidueProof | None:
    gate_set, states = pieces.gate_set, range(len(pieces.automaton.rows))
    word = cache(lambda stretch, code: gate_set.word_of(stretch) + bytes([code]))
    listed = [(state, piece) for state in states for piece in pieces.leaving(state)]
    moves = [
        Move(state, word(piece.stretch, piece.code), piece.target, label)
        for label, (state, piece) in enumerate(listed)
    ]
    found = first_moves(gate_set, moves, [state for state in states if pieces.tails(state)])
    return found and ResidueProof(gate_set, [piece for _, piece in listed], *found)


class ResidueProof(Proof):
    """A move's label is its place among the `pieces`."""

    def __init__(
        self, gate_set: GateSet, pieces: list[Piece], rotations: IntegralRotations, firsts: Firsts
    ) -> None:
        self._gate_set, self._pieces = gate_set, pieces
        self._rotations, self._firsts = rotations, firsts
        self.prime = rotations.prime
        classes = len({span for (_, span), move in firsts.items() if move})
        self.method = f"their {classes} residue class{'es' * (classes != 1)} at {self.prime.prime}"

    @cached_property
    def is_optimal(self) -> bool:
        """A word's height is the sum of its letters', so it is enough that no letter has more."""
        gate_set, firsts = self._gate_set, self._firsts
        costly = gate_set.alphabet.costly_codes
        heights = {code: self._rotations.height(gate_set.matrices.letter(code)) for code in costly}
        used = {move.word[-1] for move in firsts.values() if move}
        return all(heights[code] == max(heights.values()) for code in used)

    def stem(self, matrix: ExactMatrix) -> list[Piece] | None:
        moves = self._peeler.peel(matrix)
        return None if moves is None else [self._pieces[move.label] for move in moves]

    @cached_property
    def _peeler(self) -> Peeler:
        return Peeler(self._gate_set, self._rotations, self._firsts)
