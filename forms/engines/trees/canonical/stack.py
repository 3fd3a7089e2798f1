"""The canonical word of an operator, in one pass from the left with a carry in the free group.

At each costly gate the carry splits into a coset and an element of P, which moves through the
gate's turn. The coset and the turn are pushed on a stack. If the coset is P itself, the turn merges
with the top of the stack instead, and may cancel it. This is the normal form of an amalgamated
product; for Clifford+T see Giles and Selinger, arXiv:1312.6584, Corollary 2.4.

A symbol on the stack is `coset * turns + turn`, so one below `turns` has no coset.
"""

from __future__ import annotations

from collections.abc import Iterable
from functools import lru_cache

from ....gates import Element
from ....gates.alphabet import concatenate
from ....gates.seam import Canonical
from ..groups.amalgam import Action, Amalgam


def canonicalize_plainly(group: Amalgam[Element], codes: bytes) -> Canonical:
    stack: list[int] = []
    carry, fold = group.identity, lru_cache(maxsize=1 << 14)(group.fold)
    for piece in group.alphabet.pieces.finditer(codes):
        carry = append(group, stack, carry, fold(piece[0]))
    return Canonical(stack, carry)


def append(group: Amalgam[Element], stack: list[int], carry: Element, action: Action) -> Element:
    """Multiply on the right: change the stack, and return the new carry."""
    if not action.turn:
        return group.multiply(carry, action.left)
    symbol, carry = advance(group, carry, action)
    if symbol < group.turns and stack:
        symbol, spilled = merge(group, stack.pop(), symbol)
        carry = group.multiply(spilled, carry)
    if symbol:
        stack.append(symbol)
    return carry


def advance(group: Amalgam[Element], carry: Element, action: Action) -> tuple[int, Element]:
    """The symbol and the new carry with carry · action = symbol · new carry."""
    coset, inner = group.split(group.multiply(carry, action.left))
    turn, passed = group.through_turn(inner, action.turn)
    if action.right != group.identity:
        passed = group.multiply(passed, action.right)
    return coset * group.turns + turn, passed


def merge(group: Amalgam[Element], top: int, turn: int) -> tuple[int, Element]:
    """The symbol, or 0 for none, and the free element whose product is top · turn."""
    coset, earlier = divmod(top, group.turns)
    joined, spilled = group.join_turns(earlier, turn)
    if joined:
        return coset * group.turns + joined, spilled
    return 0, group.multiply(group.cosets[coset], spilled)


def count_cosets(group: Amalgam[Element], canonical: Canonical) -> int:
    """The cosets other than P. Only the first symbol and the carry can lack one."""
    symbols, carry = canonical
    bare_turn_leads = bool(symbols) and symbols[0] < group.turns
    return len(symbols) - bare_turn_leads + (not group.in_subgroup(carry))


def all_symbols(group: Amalgam[Element], first: bool) -> list[int]:
    """The symbols that can stand first on a stack, or after another."""
    turns, cosets = group.turns, len(group.factors[0])
    return [symbol for symbol in range(0 if first else turns, cosets * turns) if symbol % turns]


def symbol_action(group: Amalgam[Element], symbol: int) -> Action:
    coset, turn = divmod(symbol, group.turns)
    return Action(group.cosets[coset], turn, group.identity)


def spell_symbols(group: Amalgam[Element], symbols: Iterable[int]) -> bytes:
    return concatenate(map(group.symbol_words.__getitem__, symbols))
