"""A word for an inexact run. The run is multiplied in ball arithmetic, so merging costs nothing."""

from __future__ import annotations

import cmath
from collections.abc import Iterable, Sequence
from functools import lru_cache, partial
from typing import NamedTuple, TypeAlias

import numpy as np
from flint import acb, acb_mat, arb, fmpq

from ...errors import NotCliffordTError
from ...forms.catalogue import catalogue
from ...forms.gates.standard import X, Y, Z
from ...forms.inputs.targets import Target
from ...forms.words import Word, word
from ..named_gates import PI_OVER_8, Spelling, join, read_gate
from ..phases import recover_gate
from .angles import EIGHTH_TURN, HALF_TURN, QUARTER_TURN, offset_from
from .circuit import Rotation, count_inexact, from_z, undone
from .matrices import matrix_of

Core: TypeAlias = tuple[Rotation, ...]
"""The rotations that are approximated as one unitary, on qubit 0."""

# A circuit has many runs, and an awkward one may take only a few seconds. A fine ε needs it all.
_EFFORT = 0.1
_FINE = 1e-12
# Three rotations apart cost more than any unitary does, even past the reach of the search.
_MOST_APART = 2


class Choice(NamedTuple):
    """Letters and a phase, at this distance from a core in the operator norm."""

    t_count: int
    distance: float
    spelling: Spelling


class Parts(NamedTuple):
    """A run as an inexact core, which may be empty, between exact rotations."""

    before: list[Rotation]
    core: Core
    after: list[Rotation]


def split(run: Sequence[Rotation]) -> Parts:
    """A lone inexact rotation is turned to the z axis and an angle from 0 to π/4, so that all which
    differ by Cliffords share one core.
    """
    places = [place for place, rotation in enumerate(run) if not rotation.is_exact]
    if not places:
        return Parts(list(run), (), [])
    if len(places) > 1:
        return Parts([], tuple(rotation._replace(qubit=0) for rotation in run), [])
    qubit, axis, angle = run[place := places[0]]
    offset = offset_from(QUARTER_TURN, angle)
    turn = [Rotation(qubit, X, HALF_TURN)] * (offset < 0) + from_z(qubit, axis)
    before = [*run[:place], Rotation(qubit, axis, angle - offset), *undone(turn)]
    return Parts(before, (Rotation(0, Z, abs(offset)),), [*turn, *run[place + 1 :]])


def spell_exact(rotations: Iterable[Rotation]) -> Spelling:
    return join([_letters(one.axis, one.angle // EIGHTH_TURN % 16) for one in rotations])


def approximate(core: Core, epsilon: float) -> Choice:
    """As one unitary. If that search was cut short, its rotations apart may be cheaper."""
    effort = _EFFORT if epsilon >= _FINE else 1
    found = catalogue()[0].approximate(_target(core), epsilon, effort=effort)
    merged = _choice(core, found.word, found.distance)
    if found.optimal or not 1 < count_inexact(core) <= _MOST_APART:
        return merged
    pieces, distance = [], 0.0
    for before, inner, after in (split([rotation]) for rotation in core):
        pieces.append(spell_exact(before))
        if inner:
            choice = approximate(inner, epsilon / count_inexact(core))
            pieces += [choice.spelling, spell_exact(after)]
            distance += choice.distance
    apart = join(pieces)
    return min(merged, Choice(apart.t_count, distance, apart))


def recognize(core: Core, tolerance: float) -> Choice | None:
    """The word that a core is but for rounding, if floats can tell."""
    try:
        letters, _ = recover_gate(matrix_of(core, [0]), 2)
    except NotCliffordTError:
        return None
    found = word(letters, order="circuit")
    distance = catalogue()[0].distance(found, _target(core))
    return _choice(core, found, distance) if distance <= tolerance else None


def _choice(core: Core, found: Word, distance: float) -> Choice:
    """A core has determinant 1, so the phase that brings a word closest is a multiple of π/8."""
    phase = cmath.phase(np.vdot(found.matrix().to_numpy(), matrix_of(core, [0])))
    sixteenths = round(phase / PI_OVER_8) % 16
    return Choice(found.t_count, distance, Spelling(tuple(found.gates[::-1]), sixteenths))


@lru_cache
def _letters(axis: int, turns: int) -> Spelling:
    return read_gate("r" + "xyz"[axis], [turns])


def _target(core: Core) -> Target:
    return Target(partial(_product, core))


def _product(core: Core) -> acb_mat:
    total = acb_mat([[1, 0], [0, 1]])
    for _, axis, angle in core:
        sine, cosine = arb.sin_cos_pi_fmpq(fmpq(angle, 2 * HALF_TURN))
        x, y, z = (sine if axis == one else arb(0) for one in (X, Y, Z))
        total = acb_mat([[acb(cosine, -z), acb(-y, -x)], [acb(y, -x), acb(cosine, z)]]) * total
    return total
