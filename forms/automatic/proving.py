"""Trying each proof of uniqueness on a form."""

from __future__ import annotations

from contextlib import suppress
from typing import NamedTuple

from ...automata.explore import Watch
from ...errors import LimitError
from ..language.pieces import Piece, Pieces
from .proof import Proof
from .residue_proof import prove_by_residues
from .tree_proof import HostedForm, embedding_of


class Attempt(NamedTuple):
    proof: Proof | None = None
    two_stems: list[list[Piece]] | None = None
    """Those of two words that are one operator up to phase, where a tree showed them."""


def prove(pieces: Pieces, in_a_tree: bool = True, watch: Watch | None = None) -> Attempt:
    """Residues take a moment, and a tree some seconds."""
    with suppress(LimitError):
        if proof := prove_by_residues(pieces):
            return Attempt(proof)
        if in_a_tree and (embedding := embedding_of(pieces.gate_set)):
            hosted = HostedForm(pieces, embedding)
            stems = hosted.two_stems(watch)
            return Attempt(two_stems=stems) if stems else Attempt(hosted)
    return Attempt()
