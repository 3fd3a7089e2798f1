"""What a result must say where canonical words are not proved to be unique."""

from __future__ import annotations

import warnings

from ...errors import InputError, SyllabaryWarning
from ..gates import GateSet


def vouch_for_counts(gate_set: GateSet) -> None:
    """Distinct operators are counted as canonical words. Refuse or warn if those may coincide."""
    status, reason, *_ = gate_set.structure.uniqueness
    if status == "refuted":
        raise InputError(
            f"distinct operators cannot be counted, since {reason}. Count words instead."
        )
    if status == "assumed":
        warnings.warn(
            f"this may count an operator more than once, since {reason}.",
            SyllabaryWarning,
            stacklevel=4,
        )


def warn_unless_proved(gate_set: GateSet) -> None:
    """Only unique canonical words are sure to have the fewest costly gates."""
    if not gate_set.structure.is_proved:
        reason = gate_set.structure.uniqueness.reason
        message = f"words may not have the fewest costly gates, since {reason}"
        warnings.warn(message, SyllabaryWarning, stacklevel=3)
