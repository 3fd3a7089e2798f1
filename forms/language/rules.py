"""The left sides of a form's rewriting rules."""

from __future__ import annotations

from ...errors import InputError
from ..gates import WHOLE_GROUP, GateSet
from ..gates.gate_set import describe
from ..notation.letters import spell


def rule_heads(gate_set: GateSet, spelling: str) -> list[bytes]:
    """Each free element followed by a costly gate."""
    if not gate_set.free.is_listed:
        raise InputError(
            f"{describe(gate_set)} has {gate_set.free.order:,} rules, "
            "too many to list. Normalise the word that you need."
        )
    alphabet = gate_set.alphabet
    costly = [name for name in alphabet.primitive_names if alphabet.families[name].is_costly]
    return [
        spell(gate_set, [(WHOLE_GROUP, index), (name, 0)], spelling).codes
        for name in costly
        for index in range(gate_set.free.order)
    ]
