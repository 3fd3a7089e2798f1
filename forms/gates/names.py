"""Which names a gate set may give its gates: a printed word must have one reading."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping
from itertools import product
from typing import TypeAlias

from ...automata.explore import first_ways
from ...errors import InputError, quoted
from .alphabet import AXIS, PHASE, need_spaces

NAME = re.compile(r"[A-Za-z](?:[A-Za-z0-9]|_(?=[A-Za-z0-9])){0,19}")

_RESERVED = {"c": "the free group", "i": "the empty word", PHASE.lower(): "the global phase"}
_ALIAS = re.compile(r"[^\s\d^†|&*+?,;=<>\[\]{}().ε-][^\s^†|&*+?,;=<>\[\]{}]*")

_Readings: TypeAlias = tuple[list[str], list[str]]


def check_names(names: Iterable[str], aliases: Mapping[str, str]) -> None:
    """Raise unless every word that is printed with these names reads back as it was."""
    meanings, names = dict(_RESERVED), list(names)
    for name in [*names, *aliases]:
        if not (_ALIAS if name in aliases else NAME).fullmatch(name):
            raise InputError(
                f"{quoted(name)} cannot name a gate. Use a letter and then up to 19 letters, "
                "digits and underscores, such as Q, V1 or CX_12."
            )
        if name.lower() in meanings:
            raise InputError(
                f"the name {quoted(name)} clashes with {meanings[name.lower()]}, "
                "since words are read in either case. Rename it."
            )
        meanings[name.lower()] = f"the gate {name}"
    bare: dict[str, str] = {}
    for name in names:
        if (other := bare.setdefault(name.replace("_", "").lower(), name)) != name:
            raise InputError(
                f"the names {other} and {name} clash, since a subscript may be written with or "
                "without its underscore. Rename one."
            )
    if not need_spaces(names) and (readings := overlap(names, aliases)):
        first, second = map("·".join, readings)
        raise InputError(
            f"an alias clashes: {quoted(''.join(readings[0]))} could be {first} or {second}, and "
            "these gates are printed without spaces. Rename the alias."
        )


def overlap(names: Iterable[str], aliases: Iterable[str]) -> _Readings | None:
    """Two products that are one text when they are written without spaces, if there are any."""
    names = list(names)
    any_case = [name for name in (*_RESERVED, *names, *aliases) if not AXIS.fullmatch(name)]
    # A name such as Gx is read only as written, so it overlaps only G and x as written.
    return _two_readings(list(map(str.upper, any_case))) or _two_readings(names)


def _two_readings(names: list[str]) -> _Readings | None:
    """Two ways to cut one text into names, by the test of Sardinas and Patterson."""

    # Invariant: the text of `ahead` is that of `behind` and then the `rest` that keys them.
    def read_on(rest: str, readings: _Readings) -> Iterator[tuple[str, _Readings]]:
        ahead, behind = readings
        for name in names:
            if rest.startswith(name):
                yield rest[len(name) :], (ahead, [*behind, name])
            elif name.startswith(rest):
                yield name[len(rest) :], ([*behind, name], ahead)

    starts = {
        longer[len(shorter) :]: ([longer], [shorter])
        for longer, shorter in product(names, repeat=2)
        if longer != shorter and longer.startswith(shorter)
    }
    return first_ways(starts, read_on).get("")
