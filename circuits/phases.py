"""A toolkit keeps a circuit's global phase as an angle, and a word keeps it as powers of W."""

from __future__ import annotations

import math
from collections.abc import Sequence
from decimal import Decimal
from typing import Any

from ..errors import NotCliffordTError
from ..forms.library import gates_for
from ..forms.synthesis.find import find_word
from ..forms.words import Word, word
from ..rings.matrices.distances import relative_phase

# Those of a gate in general.
SAMPLE_ANGLES = (0.37, 0.91, 1.53, 2.11)
# Fewer digits than these do not show that an angle is a multiple of anything.
COARSEST_DIGIT = 1e-12
# What a few operations on doubles lose, in units in the last place.
_ROUNDINGS = 4
# What each gate of a circuit may add to the rounding of its global phase.
_PHASE_ROUNDING = 1e-14


def multiple_of(
    step: float, angle: float, tolerance: float | None = None, beside: Sequence[float] = ()
) -> int | None:
    """The k with angle = k · step: within the tolerance, or else to all the digits that it has.

    `beside` are the angles of the same gate, whose rounding it may share.
    """
    if not math.isfinite(angle) or math.ulp(angle) > max(tolerance or 0, COARSEST_DIGIT):
        return None
    whole, offset = round(angle / step), abs(math.remainder(angle, step))
    if tolerance is None and offset <= COARSEST_DIGIT:
        largest = max(map(abs, [angle, *beside]))
        tolerance = _ROUNDINGS * math.ulp(max(largest, math.pi)) if largest > step / 2 else 0.0
        if whole and offset > tolerance:
            unit = 10.0 ** int(Decimal(repr(float(angle))).as_tuple().exponent)
            # The digits may have been cut off, or rounded.
            tolerance += unit if abs(angle) < abs(whole * step) else unit / 2
    return whole if offset <= (tolerance or 0) else None


def with_phase(names: list[str], angle: float, dimension: int, up_to_phase: bool) -> Word:
    """The word for e^(i·angle) times these gates, which are in circuit order."""
    scalars = gates_for(dimension).free.phases
    tolerance = _PHASE_ROUNDING * (len(names) + 1)
    turns = 0 if up_to_phase else multiple_of(math.tau / scalars, angle, tolerance)
    if turns is None:
        raise NotCliffordTError(
            f"the circuit's global phase, {angle % math.tau:.6g}, is no power of W. "
            "Pass up_to_phase=True to drop it.",
            "ring",
        )
    return word(["W"] * (turns % scalars) + names, dimension, order="circuit")


def recover_gate(unitary: Any, dimension: int) -> tuple[list[str], float]:
    """Gates in circuit order and a phase angle, for the float matrix of a gate with no name."""
    gates = gates_for(dimension)
    try:
        found = Word(gates, find_word(gates, unitary, up_to_phase=True, tolerance=None).codes)
    except NotCliffordTError as error:
        # The refusal's own advice names arguments that `from_circuit` lacks.
        cause = str(error).partition(". ")[0]
        advice = "Give its matrix to `synthesize()` with a tolerance, or to `approximate()`."
        raise NotCliffordTError(f"{cause}. {advice}", error.reason) from None
    return list(found)[::-1], relative_phase(unitary, found.matrix().to_numpy())
