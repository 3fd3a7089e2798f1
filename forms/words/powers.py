"""Powers of an operator by squaring, so that one of finite order takes any exponent."""

from __future__ import annotations

from ... import limits
from ..gates import GateSet
from .canonical import canonicalize, spell_canonical


def canonical_power(gates: GateSet, codes: bytes, exponent: int) -> bytes:
    base, result = codes if exponent >= 0 else gates.invert(codes), b""
    once, twice = (len(canonicalize(gates, base * times).symbols) for times in (1, 2))
    # Each further factor adds what the second did, so a result past the limit is known at once.
    limits.WORD_LENGTH.check(2 * (twice - once) * abs(exponent))
    for bit in f"{abs(exponent):b}":
        result = spell_canonical(gates, canonicalize(gates, result * 2 + base * int(bit)))
    return result
