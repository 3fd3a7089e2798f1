"""The canonical word of an operator, in one pass from the left with a Clifford carry.

At each T the carry splits into a coset and an element of P, which moves through the T. The coset
and the power of T are pushed on a stack. If the coset is P itself, the power merges with the top
of the stack instead, and may cancel it (Giles and Selinger, arXiv:1312.6584, Corollary 2.4).

A symbol on the stack is `coset * dimension + power`.
"""

from __future__ import annotations

from collections.abc import Iterable
from functools import cache, lru_cache
from typing import NamedTuple

from ..gates import Action, GateSet
from ..gates.cliffords import Clifford
from .joining import concatenate


class Canonical(NamedTuple):
    symbols: list[int]
    carry: Clifford


def canonicalize(gates: GateSet, codes: bytes) -> Canonical:
    from .carry_tables import tables_for

    tables = tables_for(gates, len(codes))
    return tables.canonicalize(codes) if tables else canonicalize_plainly(gates, codes)


def canonicalize_plainly(gates: GateSet, codes: bytes) -> Canonical:
    stack: list[int] = []
    carry, fold = gates.cliffords.identity, lru_cache(maxsize=1 << 14)(gates.fold)
    for piece in gates.pieces.finditer(codes):
        carry = append(gates, stack, carry, fold(piece[0]))
    return Canonical(stack, carry)


def append(gates: GateSet, stack: list[int], carry: Clifford, action: Action) -> Clifford:
    """Multiply on the right: change the stack, and return the new carry."""
    if not action.power:
        return gates.cliffords.multiply(carry, action.left)
    symbol, carry = advance(gates, carry, action)
    if symbol < gates.dimension and stack:
        symbol, spilled = merge(gates, stack.pop(), symbol)
        carry = gates.cliffords.multiply(spilled, carry)
    if symbol:
        stack.append(symbol)
    return carry


def advance(gates: GateSet, carry: Clifford, action: Action) -> tuple[int, Clifford]:
    """The symbol and the new carry with carry · action = symbol · new carry."""
    group = gates.cliffords
    coset, inner = group.split(group.multiply(carry, action.left))
    power, passed = group.through_t(inner, action.power)
    if action.right != group.identity:
        passed = group.multiply(passed, action.right)
    return coset * gates.dimension + power, passed


def merge(gates: GateSet, top: int, power: int) -> tuple[int, Clifford]:
    """The symbol, or 0 for none, and the Clifford whose product is top · T^power."""
    group = gates.cliffords
    coset, earlier = divmod(top, gates.dimension)
    wraps, power = divmod(earlier + power, gates.dimension)
    spilled = group.t_wrap if wraps else group.identity
    if power:
        return coset * gates.dimension + power, spilled
    return 0, group.multiply(group.cosets[coset], spilled)


def count_cosets(gates: GateSet, canonical: Canonical) -> int:
    """The cosets SᵃH of a canonical word. Only its first symbol and its carry can lack one."""
    symbols, carry = canonical
    bare_t_leads = bool(symbols) and symbols[0] < gates.dimension
    return len(symbols) - bare_t_leads + (not gates.cliffords.in_subgroup(carry))


def all_symbols(gates: GateSet, first: bool) -> list[int]:
    """The symbols that can stand first on a stack, or after another."""
    size = gates.dimension
    return [symbol for symbol in range(0 if first else size, size * (size + 1)) if symbol % size]


def symbol_action(gates: GateSet, symbol: int) -> Action:
    coset, power = divmod(symbol, gates.dimension)
    return Action(gates.cliffords.cosets[coset], power, gates.cliffords.identity)


def spell_symbols(gates: GateSet, symbols: Iterable[int]) -> bytes:
    return concatenate(map(_spellings(gates).__getitem__, symbols))


def spell_canonical(gates: GateSet, canonical: Canonical) -> bytes:
    return spell_symbols(gates, canonical.symbols) + gates.spell(
        gates.cliffords.index(canonical.carry)
    )


@cache
def _spellings(gates: GateSet) -> list[bytes]:
    rotations = [gates.power(gates.encode("T"), power) for power in range(gates.dimension)]
    return [coset + rotation for coset in gates.factor_codes[0] for rotation in rotations]
