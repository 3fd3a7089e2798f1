"""A toolkit keeps a circuit's global phase as an angle, and a word keeps it as powers of W."""

from __future__ import annotations

import math
from typing import Any

from ..errors import NotCliffordTError
from ..forms.library import gates_for
from ..forms.synthesis.find import find_word
from ..forms.words import Word, word
from ..rings.matrices.distances import relative_phase

ANGLE_TOLERANCE = 1e-12
_PHASE_TOLERANCE = 1e-9


def multiple_of(step: float, angle: float, tolerance: float = ANGLE_TOLERANCE) -> int | None:
    """The k with angle = k · step, if floats can tell."""
    if not math.isfinite(angle) or math.ulp(angle) > max(tolerance, ANGLE_TOLERANCE):
        return None
    return round(angle / step) if abs(math.remainder(angle, step)) <= tolerance else None


def with_phase(names: list[str], angle: float, dimension: int, up_to_phase: bool) -> Word:
    """The word for e^(i·angle) times these gates, which are in circuit order."""
    scalars = gates_for(dimension).free.phases
    turns = 0 if up_to_phase else multiple_of(math.tau / scalars, angle, _PHASE_TOLERANCE)
    if turns is None:
        raise NotCliffordTError(
            f"the circuit's global phase, {angle % math.tau:.6g}, is no power of W. "
            "Pass up_to_phase=True to drop it.",
            "ring",
        )
    return word(["W"] * (turns % scalars) + names, dimension, order="circuit")


def recover_gate(unitary: Any, dimension: int) -> tuple[list[str], float]:
    """Gates in circuit order and a phase angle, for the float matrix of a gate that we have no name
    for.
    """
    gates = gates_for(dimension)
    try:
        found = Word(gates, find_word(gates, unitary, up_to_phase=True, tolerance=None).codes)
    except NotCliffordTError as error:
        # The refusal's own advice names arguments that `from_circuit` lacks.
        cause = str(error).partition(". ")[0]
        advice = "Give its matrix to `synthesize()` with a tolerance, or to `approximate()`."
        raise NotCliffordTError(f"{cause}. {advice}", error.reason) from None
    return list(found)[::-1], relative_phase(unitary, found.matrix().to_numpy())
