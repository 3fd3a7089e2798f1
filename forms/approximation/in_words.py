"""The results of `approximate`: in the form's words, or respelled in native gates."""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeAlias

from ..gates import GateSet
from ..words import Word
from ..words.results import Approximation, Mixture
from ..words.word import unpack
from .approximate import solve
from .mixtures import mix
from .problem import Problem

Respell: TypeAlias = Callable[[bytes], bytes] | None
Spell: TypeAlias = Callable[[bytes], Word | None]


def speller(gate_set: GateSet, respell: Respell, in_the_form: Spell) -> Spell:
    """An operator that will be respelled need not have a word in the form."""
    if respell is None:
        return in_the_form
    return lambda codes: Word(gate_set, gate_set.rewriter.reduce(codes))


def approximation(problem: Problem, form_name: str, respell: Respell) -> Approximation:
    codes, optimal, closest = solve(problem, form_name)
    found, distance = problem.confirmed[codes]
    if respell:
        least, found = found.t_count, Word(problem.gate_set, respell(codes))
        if found.t_count > least:
            optimal = closest = False
    return Approximation(found, found.t_count, distance, optimal, closest)


def mixture(problem: Problem, form_name: str, respell: Respell) -> Mixture:
    found = mix(problem, form_name)
    if respell is None:
        return found
    words = (Word(problem.gate_set, respell(unpack(each).codes)) for each in found.words)
    return Mixture(tuple(words), found.probabilities, found.distance)
