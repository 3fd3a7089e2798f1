"""What a proof that a form's stems are unique gives: a reason, and the stem of any operator."""

from __future__ import annotations

from abc import ABC, abstractmethod

from ....rings import ExactMatrix
from ....rings.primes.ideals import PrimeIdeal
from ...gates import GateSet
from ...language.pieces import Piece
from ...notation.letters import spell


class Proof(ABC):
    """Two words of the form that are one operator up to phase have the same stem."""

    method: str
    """As in "unique by …"."""
    prime: PrimeIdeal | None

    @property
    @abstractmethod
    def is_optimal(self) -> bool:
        """Whether it also shows that every word is T-optimal."""

    @abstractmethod
    def stem(self, matrix: ExactMatrix) -> list[Piece] | None:
        """The only stem that the word of this multiple of a unitary can have, if any."""

    def peel(self, gate_set: GateSet, matrix: ExactMatrix) -> tuple[bytes, ExactMatrix]:
        """That stem's gates, and what is left of the matrix."""
        codes = codes_of(gate_set, self.stem(matrix) or [])
        return codes, gate_set.matrices.product(codes).dagger() @ matrix


def codes_of(gate_set: GateSet, stem: list[Piece]) -> bytes:
    return spell(gate_set, (letter for piece in stem for letter in piece.letters)).codes
