"""The canonical word of a word, or of a power of one, by the quickest way that applies."""

from __future__ import annotations

from ... import limits
from ...rings.numbers.powers import power
from ..gates import GateSet
from .stack import Canonical, canonicalize_plainly, spell_canonical
from .tables import tables_for


def canonicalize(gate_set: GateSet, codes: bytes) -> Canonical:
    tables = tables_for(gate_set, len(codes))
    return tables.canonicalize(codes) if tables else canonicalize_plainly(gate_set, codes)


def canonical_power(gate_set: GateSet, codes: bytes, exponent: int) -> bytes:
    """By squaring, so that an operator of finite order takes any exponent."""
    base = codes if exponent >= 0 else gate_set.alphabet.invert(codes)
    once, twice = (len(canonicalize(gate_set, base * times).symbols) for times in (1, 2))
    # Each further factor adds what the second did, so a result past the limit is known at once.
    limits.WORD_LENGTH.check(2 * (twice - once) * abs(exponent))
    return power(
        base,
        abs(exponent),
        b"",
        lambda a, b: spell_canonical(gate_set, canonicalize(gate_set, a + b)),
    )
