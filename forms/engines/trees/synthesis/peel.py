"""The quickest way to take the costly syllables off an exact matrix.

Clifford+T has the papers' residues. Any other tree can be descended, but that tries every symbol
at each step. Classes name the symbol at once, in those trees where they tell the words apart.
"""

from __future__ import annotations

from functools import lru_cache

from .....rings import ExactMatrix
from .....rings.matrices.polynomial_products import height_bits
from ....gates import GateSet
from ....residues.classes import Move, first_moves
from ....residues.peeling import Peeler, spelled
from ..canonical.stack import all_symbols
from ..groups.amalgam import amalgam_of
from .columns import peel_columns
from .descent import descend

_DESCENDED_BITS = 64
"""Up to this length of entries, a descent ends sooner than the classes are found."""


def peel(gate_set: GateSet, matrix: ExactMatrix) -> tuple[bytes, ExactMatrix]:
    """A word and a remainder whose product is `matrix`, a multiple of a unitary.

    If the unitary has a word, the remainder is that multiple of a free element.
    """
    if gate_set.has_papers:
        return peel_columns(gate_set, matrix)
    if height_bits(matrix.numerators) > _DESCENDED_BITS and (peeler := by_classes(gate_set)):
        codes = spelled(peeler.peel(matrix) or [])
    else:
        codes = descend(gate_set, matrix)
    return codes, gate_set.matrices.product(gate_set.alphabet.invert(codes)) @ matrix


@lru_cache(maxsize=8)
def by_classes(gate_set: GateSet) -> Peeler | None:
    """For the canonical words, whose automaton has one state before a symbol and one after."""
    group = amalgam_of(gate_set)
    moves = [
        Move(state, group.symbol_words[symbol], 1, symbol)
        for state in (0, 1)
        for symbol in all_symbols(group, first=not state)
    ]
    found = first_moves(gate_set, moves, ends=(0, 1))
    return found and Peeler(gate_set, *found)
