"""What the states of a chain form stand for, and a word's chain of lattices."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ...automata.syllables import Letter
from ..gates.seam import StateLattice
from ..language.compiled import Language
from ..residues.views import Residue
from ..words import Word

LATTICE, DIMENSION = "lattice", "dimension"
"""The facts of a state of a chain form."""


class ChainStep(NamedTuple):
    """Where a word of a chain form stands after the syllable `gates`, read from the left.

    `state` is its node in `Form.automaton`, and `lattice` the class of that state's lattice.
    `residue` is a basis of the residue class by which it was entered. `level` and `t` are the level
    and the costly gates of the word so far. The closing free element keeps the lattice.

    >>> step = form("two-qubit-chain").explain("H2 T2 H1 H2 S1^2 H1 S1^2").chain[1]
    >>> step.lattice, step.residue, step.level, step.t
    ('A', ((0, 0, 0, 0, 1, 1),), 1, 1)
    """

    gates: Word
    state: int
    lattice: str
    residue: Residue
    level: int
    t: int


def lattices_of(language: Language) -> list[StateLattice]:
    """For each state of the DFA over syllables. Empty unless it is a chain form."""
    found = language.gate_set.levels.lattices(language.dfa, tuple(language.syllables.items()))
    states = language.by_syllable.dfa_states if found else []
    return [lattice for state in states if (lattice := found[state])]


def chain_steps(language: Language, letters: Sequence[Letter]) -> Iterator[ChainStep]:
    """The start, each syllable, and the closing free element unless it is the identity."""
    gate_set, lattices = language.gate_set, lattices_of(language)
    step = ChainStep(Word(gate_set, b""), 0, *lattices[0], 0, 0)
    yield step
    *moves, _ = language.by_syllable.moves(letters)
    for level, (letter, (_, state, _)) in enumerate(zip(letters, moves, strict=False), 1):
        codes = language.spell([letter]).codes
        t = step.t + gate_set.alphabet.t_count(codes)
        yield (step := ChainStep(Word(gate_set, codes), state, *lattices[state], level, t))
    if closing := language.spell(letters[-1:]).codes:
        yield step._replace(gates=Word(gate_set, closing), residue=())
