"""Finding a gate set: by its dimension, by its name, or in a user's file."""

from __future__ import annotations

import copyreg
import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any, TypeAlias

from ... import files, limits
from ...errors import InputError, likely_meant, quoted
from ...pickles import Named
from ...text.toml import read_toml
from ..gates import GateSet
from .built_in import DIMENSIONS, FAMILY, built_in, built_in_names, members_of, standard_set
from .declaring import declare

GateSetLike: TypeAlias = GateSet | str | os.PathLike[str] | Mapping[str, Any]


def gate_set(source: GateSetLike) -> GateSet:
    """A built-in gate set, or a user's.

    Args:
        source: A name from `gate_sets`, the path of a gate-set file, or a dictionary with the
            keys of such a file.

    Returns:
        The gate set. Equal declarations give the same object.

    Raises:
        InputError: The name is unknown, or the gates are not unitary or clash in their names, or
            the free ones generate an infinite group.
        LimitError: The free group is too large to list, and has no small orbit.

    >>> gate_set("sqrt-t")
    <GateSet 'sqrt-t', dimension 2>
    >>> free = {"H": "[[1, 1], [1, -1]] / sqrt(2)", "S": "[[1, 0], [0, i]]"}
    >>> own = gate_set({"free": free, "costly": {"G": "[[1, 0], [0, exp(i*pi/3)]]"}})
    >>> word("H G G G", gate_set=own).normalized().t_count
    0
    """
    if isinstance(source, GateSet):
        return source
    if isinstance(source, Mapping):
        return declare({"name": "custom", **source}, "the gate set")
    if not isinstance(source, str | os.PathLike):
        raise InputError(f"a gate set is a name or a path, not {quoted(source)}.")
    if isinstance(source, str):
        if (name := source.strip().lower()) in built_in_names():
            return built_in(name)
        if not (source.lower().endswith(".toml") or os.path.isfile(source)):
            raise InputError(f"unknown gate set {quoted(source)}. {_hint(source.strip())}")
    table = read_toml(files.read_text(source), str(source))
    if "regex" in table:
        raise InputError(f"{source} is a form file. Give it as the form, in place of a regex.")
    return declare({"name": Path(source).stem, **table}, str(source))


def gate_sets() -> list[GateSet]:
    """Every built-in gate set.

    Returns:
        The sets, with Clifford+T in each dimension first.

    >>> [found.name for found in gate_sets()][:3]
    ['clifford-t', 'qutrit-t', 'qudit-t-5']
    """
    return list(map(built_in, built_in_names()))


def gates_for(dimension: int) -> GateSet:
    """Clifford+T in a prime dimension."""
    return standard_set(prime_dimension(dimension))


def prime_dimension(dimension: int) -> int:
    dimension = limits.natural(dimension, "the dimension", limits.DIMENSION)
    if dimension not in DIMENSIONS:
        raise InputError(f"the dimension {dimension} is not prime. {limits.DIMENSION.advice}")
    return dimension


def choose(dimension: int | None, source: GateSetLike | None) -> GateSet | None:
    """The gate set that the arguments `dimension` and `gate_set` ask for, if either is given."""
    if source is None:
        return None if dimension is None else gates_for(dimension)
    found = gate_set(source)
    if dimension not in (None, found.dimension):
        raise InputError(
            f"the gate set {quoted(found.name)} has dimension {found.dimension}, not {dimension}. "
            "Leave the dimension out."
        )
    return found


def choose_or_qubit(dimension: int | None, source: GateSetLike | None) -> GateSet:
    """The same where the dimension is 2 by default, so that 2 gives way to a gate set."""
    gives_way = source is not None and dimension == 2
    return choose(None if gives_way else dimension, source) or gates_for(2)


def _hint(typed: str) -> str:
    name = typed.lower()
    if os.path.isfile(f"{typed}.toml"):
        return f"Did you mean {typed}.toml?"
    if members := members_of(name.rpartition("-")[0] + FAMILY) or members_of(name + FAMILY):
        return f"That family has {members[0]}, {members[1]} … {members[-1]}."
    close = likely_meant(name, built_in_names())
    guess = f"Did you mean {close[0]}? " if close else ""
    return f"{guess}Give a name from `gate_sets()`, or a .toml file."


copyreg.pickle(GateSet, lambda x: (Named("syllabary:gate_set"), (x.declaration or x.name,)))
