"""How the ball tells cosets apart: a *probe* for each word, and a number for each probe.

In general these are the fingerprints. If all the gates make a finite group that permutes a few
points, some bytes stand for an operator exactly, and no equality needs confirming.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ....automata.explore import closure
from ....rings.matrices.fingerprints import Prints
from ....rings.matrices.finite_groups import are_integral
from ....rings.matrices.orbits import side_by_side
from ....rings.matrices.stabilisers import Action, faithful_action
from ....rings.matrices.stacks import MIXER, Integers, as_bytes
from .syllables import Syllables

Probes = NDArray[Any]

_SMALL_GROUP = 128
_NUMBERS_AT_ONCE = 1 << 20


class Walk(ABC):
    start: Probes
    """The probe of the identity."""
    cost: int
    """The work for one word."""
    at_once: int
    """The words to take in one batch."""
    cosets: int | None = None
    """How many there are in all, if that is known. Equal numbers then prove equal cosets."""

    @abstractmethod
    def after(self, probes: Probes, symbols: NDArray[np.integer]) -> Probes:
        """For each g·x, from the probe of g and the symbol of x."""

    @abstractmethod
    def times(self, probes: Probes, step: Integers) -> Probes:
        """The same for one x that has this step. If x is no word, they mean nothing."""

    @abstractmethod
    def prints(self, probes: Probes) -> Prints: ...


def walk_for(syllables: Syllables) -> Walk:
    group, matrices, field = syllables.group, syllables.matrices, syllables.field
    gates = matrices.gates
    is_finite = group.order <= _SMALL_GROUP * group.phases and are_integral(gates)
    if is_finite and (action := faithful_action(field, np.array(list(map(field, gates))))):
        fits = side_by_side(action.orbits).shape[1] ** len(action.base) <= 2**64
        # Only by confirming its rules does a ball meet a scalar that is no power of W.
        has_no_strays = {pow(x, group.phases, field.prime) for x in action.scalars} == {1}
        if fits and (has_no_strays or matrices.up_to_phase):
            return ByBaseImages(syllables, action)
    return ByFingerprints(syllables)


class ByFingerprints(Walk):
    def __init__(self, syllables: Syllables) -> None:
        self._steps, self._fingerprints = syllables.steps, syllables.fingerprints
        self.start, self.cost = self._fingerprints.start, self._fingerprints.cost
        self.at_once = _NUMBERS_AT_ONCE // self._steps[0].size

    def after(self, probes: Probes, symbols: NDArray[np.integer]) -> Probes:
        return self.times(probes, self._steps[symbols])

    def times(self, probes: Probes, step: Integers) -> Probes:
        return self._fingerprints.field.moved(probes, step)

    def prints(self, probes: Probes) -> Prints:
        return self._fingerprints.of(probes)


class ByBaseImages(Walk):
    """The probe of g is where g⁻¹ takes the base. Its number is the least that C makes of that."""

    def __init__(self, syllables: Syllables, action: Action) -> None:
        group, self._field = syllables.group, syllables.field
        self._points = np.concatenate([orbit.points for orbit in action.orbits])
        self._numbers = {key: n for n, key in enumerate(as_bytes(self._points).tolist())}
        self._moves = np.array(list(map(self._move, syllables.steps)))
        generators = [self._move(step) for step in syllables.generators]
        still = tuple(range(len(self._points)))
        free = closure([still], lambda x: [tuple(move[list(x)].tolist()) for move in generators])
        self._free = np.array(list(free), np.uint64)
        self._places = np.uint64(len(still)) ** np.arange(len(action.base), dtype=np.uint64)
        self.start, self.cost = np.array(action.base, np.int16), len(free)
        self.at_once = _NUMBERS_AT_ONCE // len(action.base)
        self.cosets = action.order // group.order_up_to_phase

    def after(self, probes: Probes, symbols: NDArray[np.integer]) -> Probes:
        return np.asarray(self._moves[symbols[:, None], probes])

    def times(self, probes: Probes, step: Integers) -> Probes:
        return self._move(step)[probes]

    def prints(self, probes: Probes) -> Prints:
        least = np.full(len(probes), np.iinfo(np.uint64).max)
        for move in self._free:
            np.minimum(least, move[probes] @ self._places, out=least)
        # An odd factor spreads the bits, and loses none.
        least *= MIXER
        return least

    def _move(self, step: Integers) -> Probes:
        """Where conjugating by the inverse takes each point."""
        multiply = self._field.multiply
        images = as_bytes(multiply(multiply(step[1].T, self._points), step[0])).tolist()
        return np.array([self._numbers.get(image, 0) for image in images], np.int16)
