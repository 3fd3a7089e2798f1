"""Recovering an exact operator from floats, or refusing to with advice that has been tried.

The search is the same whatever the tolerance, and its result is an exact operator whose distance
from the input is measured. The tolerance then only decides whether that is close enough. So a
refusal knows which arguments would succeed.
"""

from __future__ import annotations

import math
from decimal import ROUND_UP, Context
from typing import NamedTuple

import numpy as np

from ...errors import InputError, LimitError, NotCliffordTError, SyllabaryError
from ...flint_precision import precision
from ...rings.matrices.float_matrix import FloatMatrix
from ..gates import GateSet
from ..inputs.matrices import LOOSEST_TOLERANCE
from .candidates import candidates, gains_from_digits, reach
from .exact import ASK_FOR_PHASE
from .noisy_matrix import DEFAULT_TOLERANCE as DEFAULT_TOLERANCE
from .noisy_matrix import NoisyMatrix, working_bits

_DOUBLE_BITS = 53
# Noise can keep a matrix unitary, so these are tried whatever its digits say.
_NOISY_BITS = (30, 24, 20, 16, 13, 10, -math.log2(LOOSEST_TOLERANCE))


class _Match(NamedTuple):
    """A word up to phase, its distance at the best phase, and that with `turns` gates W."""

    codes: bytes
    free_distance: float
    distance: float
    turns: int


def recover(
    gate_set: GateSet, matrix: FloatMatrix, up_to_phase: bool, tolerance: float | None
) -> tuple[bytes, float, float]:
    """A word, its distance from the matrix in the operator norm, and the tolerance that it met."""
    if tolerance is not None and not 0 < tolerance <= LOOSEST_TOLERANCE:
        raise InputError(
            f"the tolerance must lie above 0 and at most at {LOOSEST_TOLERANCE:g}. "
            "Leave it out to take it from the digits."
        )
    with precision(bits := working_bits(matrix)):
        target = NoisyMatrix(gate_set, matrix)
        tolerances = [tolerance] if tolerance else target.tolerances()
        match = _closest(target, tolerances, bits)
    too_short = not tolerance and target.rounded() > LOOSEST_TOLERANCE
    distance = (match.free_distance if up_to_phase else match.distance) if match else math.inf
    if not match or too_short or distance > tolerances[-1]:
        raise _refusal(target, match, tolerances, up_to_phase, too_short)
    phase = b"" if up_to_phase else gate_set.alphabet.phase * match.turns
    return match.codes + phase, distance, next(met for met in tolerances if distance <= met)


def _closest(target: NoisyMatrix, tolerances: list[float], most_bits: int) -> _Match | None:
    """The first operator within the tolerance up to phase, or else the closest that was seen."""
    if target.defect > 3 * LOOSEST_TOLERANCE:
        return None
    seen: dict[bytes, _Match] = {}
    for codes in candidates(target, _accuracies(target, tolerances[0], most_bits)):
        if codes not in seen:
            seen[codes] = _Match(codes, *target.distances(target.gate_set.matrices.product(codes)))
            if seen[codes].free_distance <= tolerances[-1]:
                return seen[codes]
    return min(seen.values(), key=lambda match: match.free_distance, default=None)


def _accuracies(target: NoisyMatrix, tolerance: float, most_bits: int) -> list[float]:
    """How many bits may be good. Supposing too many fails, and too few loses long words."""
    shown = max(_DOUBLE_BITS, target.matrix.digits * math.log2(10))
    likely = [-math.log2(each) for each in (*target.tolerances(), DEFAULT_TOLERANCE)]
    others = {*likely, *_NOISY_BITS}
    for best in {min(target.unitary_bits, shown), min(target.unitary_bits, most_bits - 64)}:
        others |= {math.floor(best) - lost for lost in (0, *(2**k for k in range(1, 16)))}
    usable = (bits for bits in others if _NOISY_BITS[-1] <= bits <= target.unitary_bits + 2)
    return list(dict.fromkeys([min(-math.log2(tolerance), most_bits), *sorted(usable)[::-1]]))


def _refusal(
    target: NoisyMatrix,
    match: _Match | None,
    tolerances: list[float],
    up_to_phase: bool,
    too_short: bool,
) -> SyllabaryError:
    gate_set, tightest, loosest = target.gate_set, tolerances[0], tolerances[-1]
    looser = _looser_arguments(gate_set, match, up_to_phase) if match else ""
    can_approximate = not target.is_adjoint and target.defect <= LOOSEST_TOLERANCE
    nearest = " For an approximation use `approximate()`." * can_approximate
    if too_short:
        places = math.ceil(math.log10(len(target.matrix.rows) / LOOSEST_TOLERANCE))
        return NotCliffordTError(
            "too few digits to tell which operator is meant. "
            f"Give at least {places} decimals, or exact entries such as 1/sqrt(2).{looser}",
            "distance",
        )
    if target.defect > 3 * loosest:
        return NotCliffordTError(
            f"not unitary: U†U is {target.defect:.2g} from the identity, past the tolerance of "
            f"{loosest:.2g}. Check the entries and any common factor.{looser or nearest}",
            "unitary",
        )
    if target.is_adjoint and np.linalg.det(target.matrix.to_numpy()).real < 0:
        return NotCliffordTError(
            "this is a reflection, the adjoint matrix of no operator. Check the signs.", "distance"
        )
    if match and match.free_distance <= loosest:
        if not gate_set.finder.knows_every_phase:
            return LimitError(
                "a word was found only up to a global phase, but another may have the phase too: "
                f"the phases of {gate_set.name} are not all known. {ASK_FOR_PHASE}"
            )
        return NotCliffordTError(
            f"the matrix is {gate_set.title} only up to a global phase. {ASK_FOR_PHASE}", "distance"
        )
    if not gate_set.forms.exist:
        return LimitError(
            f"no word was found within {tightest:.2g} of the matrix, but there may be one. "
            f"Give exact entries, such as 1/sqrt(2).{looser}"
        )
    digits = "more good digits, or " * gains_from_digits(gate_set)
    unit = gate_set.notation.count_noun
    longer = f" A higher {unit} takes {digits}exact input."
    return NotCliffordTError(
        f"no {gate_set.title} operator of {unit} at most {reach(gate_set, tightest)} lies within "
        f"{tightest:.2g} of the matrix.{looser or longer}{nearest}",
        "distance",
    )


def _looser_arguments(gate_set: GateSet, match: _Match, up_to_phase: bool) -> str:
    """Advice on how to have this match accepted, if any tolerance allows it."""
    # Noise moves the phase about as far as the rest. More than that is a phase of its own.
    most = min(LOOSEST_TOLERANCE, 4 * match.free_distance)
    drop_phase = not up_to_phase and match.distance > most
    distance = match.free_distance if up_to_phase or drop_phase else match.distance
    if distance > LOOSEST_TOLERANCE:
        return ""
    enough = float(Context(2, ROUND_UP).create_decimal(distance))
    t_count = gate_set.alphabet.t_count(match.codes)
    return (
        f" An operator of {gate_set.notation.count_noun} {t_count} is {distance:.2g} away. "
        f"If that is noise, pass `tolerance={enough:g}`{' and `up_to_phase=True`' * drop_phase}."
    )
