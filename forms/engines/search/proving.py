"""Trying each proof of uniqueness on a form."""

from __future__ import annotations

from contextlib import suppress
from typing import NamedTuple

from ....automata.explore import Watch
from ....errors import LimitError
from ...language.pieces import Piece, Pieces
from .proof import Proof, codes_of
from .residue_proof import prove_by_residues
from .tree_proof import HostedForm, embedding_of


class Attempt(NamedTuple):
    proof: Proof | None = None
    two_stems: list[list[Piece]] | None = None
    """Those of two words that are one operator up to phase, where a tree showed them."""
    loop: bytes = b""
    """The inverse of one of them and then the other, which is free."""


def prove(pieces: Pieces, in_a_tree: bool = True, watch: Watch | None = None) -> Attempt:
    """Residues take a moment, and a tree some seconds."""
    with suppress(LimitError):
        if proof := prove_by_residues(pieces):
            return Attempt(proof)
        if in_a_tree and (embedding := embedding_of(pieces.gate_set)):
            hosted = HostedForm(pieces, embedding)
            if not (stems := hosted.two_stems(watch)):
                return Attempt(hosted)
            first, second = (codes_of(pieces.gate_set, stem) for stem in stems)
            return Attempt(None, stems, pieces.gate_set.alphabet.invert(first) + second)
    return Attempt()
