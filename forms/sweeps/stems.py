"""Canonical words without their last Clifford: every operator is one stem times one Clifford."""

from __future__ import annotations

from ..gates import GateSet
from ..language import Language, compiled

STEMS = "<T> (<H'> <T'>)*"


def stem_language(gates: GateSet) -> Language:
    return compiled(gates, STEMS, ())
