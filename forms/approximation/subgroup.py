"""Clifford+T inside another gate set, where its own methods may reach further."""

from __future__ import annotations

from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple

from ...errors import LimitError, NotCliffordTError
from ..gates import GateSet
from ..library import DIMENSIONS, gates_for
from ..synthesis.exact import synthesize


class Subgroup(NamedTuple):
    gate_set: GateSet
    translate: Callable[[bytes], bytes]
    """From its words to words of the larger set, for the same operator up to phase."""


@lru_cache(maxsize=64)
def standard_subgroup(gate_set: GateSet) -> Subgroup | None:
    """None unless synthesis finds a word for each letter's matrix, and the set is another one."""
    if gate_set.dimension not in DIMENSIONS or gate_set is (inner := gates_for(gate_set.dimension)):
        return None
    letters = (inner.matrices.product(bytes([code])) for code in range(len(inner.alphabet.gates)))
    try:
        words = [synthesize(gate_set, letter, up_to_phase=True) for letter in letters]
    except (NotCliffordTError, LimitError):
        return None
    return Subgroup(inner, lambda codes: b"".join(words[code] for code in codes))
