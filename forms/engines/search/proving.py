"""Trying each proof of uniqueness on a form."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from typing import NamedTuple

from ....automata.explore import Watch
from ....errors import LimitError
from ...language.pieces import Piece, Pieces
from .proof import Proof, codes_of
from .residue_proof import prove_by_residues
from .tree_proof import Embedding, HostedForm


class Attempt(NamedTuple):
    proof: Proof | None = None
    two_stems: list[list[Piece]] | None = None
    """Those of two words that are one operator up to phase, where a tree showed them."""
    loop: bytes = b""
    """The inverse of one of them and then the other, which is free."""


def prove(
    pieces: Pieces, find_host: Callable[[], Embedding | None], watch: Watch | None = None
) -> Attempt:
    """Residues take a moment, and a tree some seconds."""
    with suppress(LimitError):
        if proof := prove_by_residues(pieces):
            return Attempt(proof)
        if embedding := find_host():
            hosted = HostedForm(pieces, embedding)
            if not (stems := hosted.two_stems(watch)):
                return Attempt(hosted)
            first, second = (codes_of(pieces.gate_set, stem) for stem in stems)
            return Attempt(None, stems, pieces.gate_set.alphabet.invert(first) + second)
    return Attempt()
