"""The level of a word in plain gates, where it is the sum of its letters' levels.

Write each letter as π⁻ᵃ times a whole matrix that π does not divide. The levels a add up as long as
the product of those matrices is not 0 modulo π, and the span of its rows decides that.
"""

from __future__ import annotations

from flint import nmod_mat

from .... import limits
from ....automata import DFA
from ....automata.explore import explore
from ....errors import InputError, quoted
from ....rings.lattices.neighbours import Residues, Subspace
from ...gates import CLASSES, GateSet
from .orthogonal import UnfitError, orthogonal


def letter_levels(gate_set: GateSet, dfa: DFA) -> dict[str, int]:
    """Those that are not 0. Raises `InputError` unless they add up in every word of the DFA."""
    try:
        gates = orthogonal(gate_set)
    except UnfitError as error:
        raise InputError(
            f"{quoted(gate_set.name)} has no levels: {error.cause}. Count by T."
        ) from None
    space, alphabet = gates.space, gate_set.alphabet
    residues = Residues(space, space.standard)
    levels = [space.level(space.standard, space.standard.moved(x)) for x in gates.letters]
    # Rows are multiplied from the right, so a letter acts as its transpose: its inverse.
    leading: list[nmod_mat] = [
        residues.action(letter.inv() * space.power(level).transpose())
        for letter, level in zip(gates.letters, levels, strict=True)
    ]

    def moves(place: tuple[int, bool, Subspace]) -> list[tuple[None, tuple[int, bool, Subspace]]]:
        """After a class, any free gates may follow."""
        state, is_loose, span = place
        if not span:
            raise InputError(
                "denominators may cancel in this form's words, so their level is no sum over their "
                "gates. Count by T, or count the form that `derive()` gives with `chain=True`."
            )
        following = [(to, x in CLASSES, alphabet.codes.get(x)) for x, to in dfa.edges[state]]
        following += [(state, True, code) for code in alphabet.free_codes if is_loose]
        return [
            (None, (to, loose, span if code is None else residues.image(span, leading[code])))
            for to, loose, code in following
        ]

    whole = tuple(tuple(int(i == j) for j in range(space.size)) for i in range(space.size))
    explore((0, False, whole), moves, limits.MACHINE_STATES)
    return {name: level for name, level in zip(alphabet.names, levels, strict=True) if level}
