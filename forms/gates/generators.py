"""The fewest free gates that generate the free group, and shortest words over them."""

from __future__ import annotations

from functools import lru_cache

from ...automata.explore import first_ways
from ...errors import InputError
from .free_group import Element
from .gate_set import GateSet, describe


@lru_cache(maxsize=16)
def generators(gate_set: GateSet) -> bytes:
    """Each free gate that those before it do not generate: H and S for Clifford+T."""
    chosen = b""
    reached = _words_over(gate_set, chosen)
    for code in gate_set.alphabet.free_codes:
        if gate_set.free.letter(code) not in reached:
            chosen += bytes([code])
            reached = _words_over(gate_set, chosen)
    return chosen


@lru_cache(maxsize=8)
def shortest_spellings(gate_set: GateSet) -> list[bytes]:
    """A shortest word for each free element, by index (Matsumoto and Amano, Definition 6)."""
    group = gate_set.free
    if not group.is_listed:
        raise InputError(
            f"{describe(gate_set)} has too many {gate_set.notation.free_noun} operators to search. "
            "Use the standard spelling."
        )
    words = _words_over(gate_set, generators(gate_set))
    return [words[group.element(index)] for index in range(group.order)]


def _words_over(gate_set: GateSet, codes: bytes) -> dict[Element, bytes]:
    group = gate_set.free
    return first_ways(
        {group.identity: b""},
        lambda at, word: ((group.multiply(at, group.letter(x)), word + bytes([x])) for x in codes),
    )
