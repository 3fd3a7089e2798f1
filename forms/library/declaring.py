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
from ..gates.declaration import BY_GATES, FORMAT_VERSION, GATE_KEYS, GateSetDeclaration
from .assembling import as_searched, as_two_groups, is_proved_tree
from .built_in import hosts
from .python_gates import as_in_a_file

_declared: WeakValueDictionary[str, GateSet] = WeakValueDictionary()


def declare(table: Mapping[str, Any], place: str) -> GateSet:
    """A user's gate set, derived now so that a fault shows where the file is named."""
    try:
        plain = _as_stored(table)
        if (found := _declared.get(key := json.dumps(sorted(plain.items())))) is None:
            found = _declared[key] = _users(plain, place)
    except ParseError as error:
        raise error.at(f"{place}, {error.place.removesuffix(', line 1')}") from None
    except (InputError, LimitError) as error:
        raise type(error)(f"{place}: {error}") from None
    return found


def _as_stored(table: Mapping[str, Any]) -> dict[str, Any]:
    """As files and pickles hold it. With its version, an older release asks to be upgraded."""
    try:
        plain: dict[str, Any] = json.loads(json.dumps(table, default=as_in_a_file))
    except InputError:
        raise
    except (TypeError, ValueError):
        raise InputError("give each name and matrix as text in quotes.") from None
    return plain | {"version": FORMAT_VERSION} if GateSetDeclaration(plain).is_newer else plain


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
    is_alike = all(ours.get(key) == theirs.get(key) for key in (*GATE_KEYS, "up_to_phase"))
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
