"""What a result must say where canonical words may not be unique, or a syllable is no one gate."""

from __future__ import annotations

import warnings

from ...errors import InputError, SyllabaryWarning
from ..gates import GateSet
from ..notation.printing import print_gates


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


def uniqueness_caveat(gate_set: GateSet) -> str:
    """For a form of its canonical words to keep, so that a count need not seek the proof again."""
    if gate_set.structure.is_proved:
        return ""
    reason = gate_set.structure.uniqueness.reason
    return f"{reason[0].upper()}{reason[1:]}."


def warn_of_words(name: str, caveat: str) -> None:
    if caveat:
        message = f"this counts the words of {name}, an upper bound for its operators. {caveat}"
        warnings.warn(message, SyllabaryWarning, stacklevel=4)


def syllable_caveat(gate_set: GateSet) -> str | None:
    """What to say where a T-count is less than the number of costly gates can be."""
    if (codes := gate_set.structure.compound_syllable) is None:
        return None
    alphabet, shown = gate_set.alphabet, print_gates(gate_set, codes)
    if word := alphabet.definitions.get(shown):
        shown += " = " + " ".join(gate.name for gate in word)
    file = "a gate-set file" if gate_set.declaration is None else "the gate-set file"
    return (
        f"the T-count is of syllables, and one such as {shown} holds several costly gates. "
        f'To count each gate, put count = "gates" in {file}.'
    )
