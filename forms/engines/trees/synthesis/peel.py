"""The quickest way to take the costly syllables off an exact matrix."""

from __future__ import annotations

from .....rings import ExactMatrix
from ....gates import GateSet
from .columns import peel_columns
from .descent import descend


def peel(gate_set: GateSet, matrix: ExactMatrix) -> tuple[bytes, ExactMatrix]:
    """A word and a remainder whose product is `matrix`, a multiple of a unitary.

    If the unitary has a word, the remainder is that multiple of a free element.
    """
    if gate_set.has_papers:
        return peel_columns(gate_set, matrix)
    codes = descend(gate_set, matrix)
    return codes, gate_set.matrices.product(gate_set.alphabet.invert(codes)) @ matrix
