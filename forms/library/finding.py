"""Finding a gate set: by its dimension, by its name, or in a user's file."""

from __future__ import annotations

import copyreg
import difflib
import json
import math
import os
from collections.abc import Iterator, Mapping
from contextlib import suppress
from fractions import Fraction
from functools import cache, partial
from itertools import islice
from pathlib import Path
from string import Template
from typing import Any, TypeAlias
from weakref import WeakValueDictionary

from ... import files, limits
from ...errors import InputError, LimitError, ParseError, quoted
from ...rings import Cyclotomic
from ...rings.numbers.field import prime_factors
from ...rings.reading.expressions import evaluate
from ...text.toml import read_toml
from ..engines.trees.groups.building import build_parts
from ..engines.trees.groups.discovery import NoTreeError
from ..engines.trees.groups.trace_test import TREE_DIMENSIONS
from ..engines.trees.tree import Tree
from ..gates.declaration import BY_GATES, GateSetDeclaration
from ..gates.gate_set import GateSet, Notation, PaperResidues, Parts
from ..gates.structure import Structure
from . import qudit

GateSetLike: TypeAlias = GateSet | str | os.PathLike[str] | Mapping[str, Any]

DIMENSIONS = tuple(n for n in range(2, limits.DIMENSION.most + 1) if prime_factors(n) == [n])

_FOLDER = Path(__file__).with_name("sets")
_FAMILY = "-N"
_declared: WeakValueDictionary[str, GateSet] = WeakValueDictionary()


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
        LimitError: The free group is too large to list.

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
    if isinstance(source, str) and (name := source.strip().lower()) in built_in_names():
        return _built_in(name)
    if (
        isinstance(source, str)
        and not source.lower().endswith(".toml")
        and not os.path.isfile(source)
    ):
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
    return list(map(_built_in, built_in_names()))


def gates_for(dimension: int) -> GateSet:
    """Clifford+T in a prime dimension."""
    return _clifford_t(prime_dimension(dimension))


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
    return choose(
        None if source is not None and dimension == 2 else dimension, source
    ) or gates_for(2)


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
    if (tree := as_two_groups(table)) and tree.structure.is_proved:
        return tree
    if not (tree or GateSetDeclaration(table).counts_gates):
        return declare({**table, "count": BY_GATES}, place)
    found = _from_table(table, is_built_in=False, counts_gates=True)
    _ = found.free
    return found


def members_of(name: str) -> list[str]:
    """The built-in sets of a family such as cyclotomic-N. Any other name has none."""
    stem = name.lower().removesuffix(_FAMILY.lower())
    return [n for n, family in built_in_names().items() if stem and family == stem != name.lower()]


def gate_set_families() -> list[list[GateSet]]:
    """The built-in sets with the members of one family together."""
    families: dict[str, list[GateSet]] = {}
    for name, family in built_in_names().items():
        families.setdefault(family or name, []).append(_built_in(name))
    return list(families.values())


@cache
def built_in_names() -> dict[str, str]:
    """Each name with its family, in the order of listing."""
    names = {_index()["clifford_t"][str(d)]: "" for d in DIMENSIONS[:2]}
    names |= {f"{qudit.FAMILY}-{prime}": qudit.FAMILY for prime in DIMENSIONS[2:]}
    for name in _index()["others"]:
        stem = name.removesuffix(_FAMILY)
        members = _index()["members"].get(name)
        names |= {f"{stem}-{n}": stem for n in members} if members else {name: ""}
    return names


@cache
def _index() -> dict[str, Any]:
    return read_toml((_FOLDER / "index.toml").read_text("utf-8"), "index.toml")


@cache
def _clifford_t(dimension: int) -> GateSet:
    return _built_in(_index()["clifford_t"].get(str(dimension), f"{qudit.FAMILY}-{dimension}"))


@cache
def _built_in(name: str) -> GateSet:
    family, number = built_in_names()[name], name.rpartition("-")[2]
    if family == qudit.FAMILY:
        return qudit.qudit_gates(int(number))
    text = (_FOLDER / f"{family + _FAMILY if family else name}.toml").read_text("utf-8")
    table = read_toml(Template(text).substitute(N=number), name)
    return _from_table({"name": name, **table}, is_built_in=True)


def _from_table(table: dict[str, Any], is_built_in: bool, counts_gates: bool = False) -> GateSet:
    # What the papers say of Clifford+T is not a user's to claim for other matrices.
    papers = table.pop("papers", {}) if is_built_in else {}
    declaration = GateSetDeclaration(table)
    counts_gates = counts_gates or declaration.counts_gates
    aliases = {alias.lower(): name for alias, name in declaration.aliases.items()}
    return GateSet(
        table["name"],
        declaration.dimension,
        # The tests confirm the built-in sets, so that no command waits for it.
        partial(_searched_parts if counts_gates else build_parts, declaration, not is_built_in),
        _automatic if counts_gates else Tree,
        title=table.get("title") or table["name"],
        source=table.get("source", ""),
        notation=Notation(aliases, papers.get("ambiguous", {}), papers.get("subgroup", "𝒫")),
        up_to_phase=declaration.up_to_phase,
        papers=partial(_paper_residues, papers) if papers else None,
        declaration=None if is_built_in else table,
        counts_gates=counts_gates,
        hosts=partial(_hosts, declaration),
    )


def _searched_parts(declaration: GateSetDeclaration, confirm: bool) -> Parts:
    from ..engines.search import building

    return building.build_parts(declaration, confirm)


def _automatic(found: GateSet) -> Structure:
    from ..engines.search.structure import Automatic

    return Automatic(found)


def as_two_groups(table: Mapping[str, Any]) -> GateSet | None:
    """A user's gates as a tree, proved or not. None if they are no two finite groups."""
    if GateSetDeclaration(table).counts_gates:
        return None
    with suppress(NoTreeError):
        found = _from_table(dict(table), is_built_in=False)
        _ = found.free
        return found
    return None


def _hosts(declaration: GateSetDeclaration) -> Iterator[GateSet]:
    """The proved trees that may hold some gates: their own, and one of each built-in family."""
    gates = {kind: declaration.table.get(kind, {}) for kind in ("free", "costly")}
    if gates["free"] and declaration.dimension in TREE_DIMENSIONS:
        with suppress(InputError, LimitError):
            own = as_two_groups({"name": "their own two groups", "up_to_phase": True, **gates})
            if own and own.structure.is_proved:
                yield own
    order = declaration.order_up_to_phase
    for family in gate_set_families():
        fitting = (
            each
            for each in family
            if each.dimension == declaration.dimension
            and not each.counts_gates
            and math.lcm(2, each.matrices.root_order) % order == 0
        )
        yield from islice(fitting, 1)


def _paper_residues(table: Mapping[str, Any]) -> PaperResidues:
    def number(key: str) -> Cyclotomic:
        value = evaluate(table[key], {})
        assert isinstance(value, Cyclotomic)
        return value

    free, costly = map(Fraction, table["leading_weights"])
    return PaperResidues(
        tuple(table["views"]),
        (free, costly),
        number("denominator_base"),
        number("adjoint_base"),
        table["adjoint_block"],
        table["adjoint_exponent_per_t"],
    )


def _hint(typed: str) -> str:
    name = typed.lower()
    if os.path.isfile(f"{typed}.toml"):
        return f"Did you mean {typed}.toml?"
    if members := members_of(name.rpartition("-")[0] + _FAMILY) or members_of(name + _FAMILY):
        return f"That family has {members[0]}, {members[1]} … {members[-1]}."
    close = difflib.get_close_matches(name, built_in_names(), n=1)
    guess = f"Did you mean {close[0]}? " if close else ""
    return f"{guess}Give a name from `gate_sets()`, or a .toml file."


copyreg.pickle(GateSet, lambda found: (gate_set, (found.declaration or found.name,)))
