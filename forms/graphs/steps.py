"""Cutting a word into the steps of a view, from the right, where its first gate acts."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from functools import lru_cache
from itertools import groupby
from typing import NamedTuple

from ...automata.syllables import Letter
from ...rings import ExactMatrix
from ..gates import CLASSES, SUBGROUP, WHOLE_GROUP, GateSet
from ..gates.seam import Canonical
from ..notation.letters import spell
from ..residues.views import Residue, View


class Step(NamedTuple):
    """One multiplication on the left.

    A step with no label cannot change the class and is not drawn.
    """

    label: tuple[str, ...]
    codes: bytes


def cut(gate_set: GateSet, view: View, letters: Sequence[Letter], is_tail: bool) -> list[Step]:
    """The steps of one syllable or tail."""
    steps = []
    if is_tail and letters and letters[-1][0] in CLASSES and view.ignores == SUBGROUP:
        coset, inner = divmod(letters[-1][1], gate_set.free.subgroup_order)
        steps.append(Step((), gate_set.spell(inner)))
        letters = [*letters[:-1], *((name, 0) for name in gate_set.free.factors[0][coset])]
    if view.steps == "gate":
        parts = [[letter] for letter in letters]
    else:
        split = len(letters) - (view.steps == "coset and power" and not is_tail)
        parts = [list(letters[:split]), list(letters[split:])]
    return steps + [
        Step(tuple(name for name, _ in part), spell(gate_set, part).codes)
        for part in reversed(parts)
        if part
    ]


def cut_word(gate_set: GateSet, view: View, letters: Sequence[Letter]) -> list[Step]:
    """The steps of a whole word. That of a Clifford letter may have no gates."""
    alphabet = gate_set.alphabet
    parts: list[list[Letter]] = [[]]
    for letter in letters:
        parts[-1].append(letter)
        if letter[0] not in CLASSES and alphabet.codes[letter[0]] in alphabet.costly_codes:
            parts.append([])
    return [
        step
        for number, part in enumerate(reversed(parts))
        for step in cut(gate_set, view, part, is_tail=not number)
    ]


def apply(gate_set: GateSet, step: Step, operator: ExactMatrix) -> ExactMatrix:
    # Run by run, so that a column never meets a product of two dense matrices.
    for code, run in groupby(reversed(step.codes)):
        operator = _run_matrix(gate_set, code, len(list(run))) @ operator
    return operator


@lru_cache(maxsize=256)
def _run_matrix(gate_set: GateSet, code: int, length: int) -> ExactMatrix:
    return gate_set.matrices.product(bytes([code]) * length)


_NUMBERS_KEPT = 2**17


class Product(NamedTuple):
    """`matrix` is right up to what the view ignores on the right, which no later step changes."""

    matrix: ExactMatrix
    k: int
    residue: Residue


def product(
    gate_set: GateSet, view: View, step: Step, matrix: ExactMatrix, canonical: Canonical
) -> Product:
    """A step times an operator, with its class. `canonical` is the canonical word of the result.

    Deeper walks and other forms meet the same operators again, so each is classified only once.
    """
    known, key = _known(gate_set, view), _seen_as(gate_set, view, canonical)
    if (found := known.get(key)) is None:
        after = apply(gate_set, step, matrix)
        found = Product(after, *view.classify(gate_set, after))
        if len(known) * gate_set.dimension**2 < _NUMBERS_KEPT:
            known[key] = found
    return found


@lru_cache(maxsize=8)
def _known(gate_set: GateSet, view: View) -> dict[Hashable, Product]:
    return {}


def _seen_as(gate_set: GateSet, view: View, canonical: Canonical) -> Hashable:
    symbols = tuple(canonical.symbols)
    if view.ignores == WHOLE_GROUP:
        return symbols
    if view.ignores == SUBGROUP:
        return symbols, gate_set.free.split(canonical.carry)[0]
    return symbols, gate_set.free.without_phase(canonical.carry)
