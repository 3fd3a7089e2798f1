"""Users' gate sets. Equal declarations give the same object."""

from __future__ import annotations

import json
from collections.abc import Mapping
from functools import cache
from typing import Any
from weakref import WeakValueDictionary

from ...errors import InputError, LimitError, ParseError
from ..gates import PHASE, GateSet
from ..gates.alphabet import concatenate
from ..gates.declaration import BY_GATES, GateSetDeclaration
from .assembling import as_searched, as_two_groups, is_proved_tree
from .built_in import hosts

_declared: WeakValueDictionary[str, GateSet] = WeakValueDictionary()


def declare(table: Mapping[str, Any], place: str) -> GateSet:
    """A user's gate set, derived now so that a fault shows where the file is named."""
    try:
        key = json.dumps(table)
    except (TypeError, ValueError):
        raise InputError(f"{place}: give each matrix as text in quotes.") from None
    if (found := _declared.get(key)) is None:
        try:
            found = _users(json.loads(key), place)
        except ParseError as error:
            raise error.at(f"{place}, {error.place.removesuffix(', line 1')}") from None
        except (InputError, LimitError) as error:
            raise type(error)(f"{place}: {error}") from None
        _declared[key] = found
    return found


def _users(table: dict[str, Any], place: str) -> GateSet:
    """Syllables are counted only in a tree that is proved."""
    if (tree := as_two_groups(table)) and is_proved_tree(tree):
        return tree
    if not (tree or GateSetDeclaration(table).counts_gates):
        return declare({**table, "count": BY_GATES}, place)
    _ = (found := as_searched(table, hosts)).parts
    return found


def differ_only_in_notation(first: GateSet, second: GateSet) -> bool:
    """Whether they are one set, or users' sets of the same gates in which each gate counts 1."""
    ours, theirs = first.declaration or {}, second.declaration or {}
    is_alike = all(ours.get(key) == theirs.get(key) for key in ("free", "costly", "up_to_phase"))
    count_gates = not (first.rewriter.is_local or second.rewriter.is_local)
    return first is second or (bool(ours) and is_alike and count_gates)


def translate(codes: bytes, source: GateSet, target: GateSet) -> bytes:
    """A word in the letters of a set that has the same gates, and all of its phases."""
    ours, theirs = source.alphabet, target.alphabet

    def letter(code: int) -> bytes:
        base, exponent = ours.gates[code]
        if base == ours.phase_name and base not in theirs.definitions:
            word = theirs.phase * (target.free.phases // source.free.phases)
        elif base in ours.definitions and (base == PHASE or base not in theirs.families):
            word = translate(ours.expand(ours.definitions[base]), source, target)
        else:
            word = theirs.named(base)
        return theirs.power(word, exponent)

    return concatenate(map(cache(letter), codes))
