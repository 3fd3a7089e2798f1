"""The built-in gate sets, which are the files in sets/ and the qudit family."""

from __future__ import annotations

import math
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from itertools import islice
from pathlib import Path
from string import Template
from typing import Any

from ... import limits
from ...errors import InputError, LimitError
from ...rings.numbers.field import prime_factors
from ...text.toml import read_toml
from ..engines.trees.groups.trace_test import TREE_DIMENSIONS
from ..gates import GateSet
from ..gates.declaration import BY_SYLLABLES, GATE_KEYS, GateSetDeclaration
from . import qudit
from .assembling import as_searched, as_tree, as_two_groups, is_proved_tree

DIMENSIONS = tuple(n for n in range(2, limits.DIMENSION.most + 1) if prime_factors(n) == [n])
FAMILY = "-N"

_FOLDER = Path(__file__).with_name("sets")


def members_of(name: str) -> list[str]:
    """The built-in sets of a family such as cyclotomic-N. Any other name has none."""
    stem = name.lower().removesuffix(FAMILY.lower())
    return [n for n, family in built_in_names().items() if stem and family == stem != name.lower()]


def gate_set_families() -> list[list[GateSet]]:
    """The built-in sets with the members of one family together."""
    families: dict[str, list[GateSet]] = {}
    for name, family in built_in_names().items():
        families.setdefault(family or name, []).append(built_in(name))
    return list(families.values())


@cache
def built_in_names() -> dict[str, str]:
    """Each name with its family, in the order of listing."""
    names = {_index()["by_dimension"][str(d)]: "" for d in DIMENSIONS[:2]}
    names |= {f"{qudit.FAMILY}-{prime}": qudit.FAMILY for prime in DIMENSIONS[2:]}
    for name in _index()["others"]:
        stem = name.removesuffix(FAMILY)
        members = _index()["members"].get(name)
        names |= {f"{stem}-{n}": stem for n in members} if members else {name: ""}
    return names


@cache
def _index() -> dict[str, Any]:
    return read_toml((_FOLDER / "index.toml").read_text("utf-8"), "index.toml")


@cache
def standard_set(dimension: int) -> GateSet:
    return built_in(_index()["by_dimension"].get(str(dimension), f"{qudit.FAMILY}-{dimension}"))


@cache
def built_in(name: str) -> GateSet:
    if built_in_names()[name] == qudit.FAMILY:
        return qudit.qudit_gates(int(name.rpartition("-")[2]))
    if _counts_gates(name):
        return as_searched(_table(name), hosts, is_built_in=True)
    return as_tree(_table(name), is_built_in=True)


@cache
def _table(name: str) -> dict[str, Any]:
    family, number = built_in_names()[name], name.rpartition("-")[2]
    text = (_FOLDER / f"{family + FAMILY if family else name}.toml").read_text("utf-8")
    return {"name": name, **read_toml(Template(text).substitute(N=number), name)}


def _counts_gates(name: str) -> bool:
    if built_in_names()[name] == qudit.FAMILY:
        return False
    return GateSetDeclaration({k: v for k, v in _table(name).items() if k != "papers"}).counts_gates


def hosts(declaration: GateSetDeclaration) -> Iterator[GateSet]:
    """The proved trees that may hold some gates: their own, and one of each built-in family."""
    gates = {key: declaration.table[key] for key in GATE_KEYS if key in declaration.table}
    gates["count"] = BY_SYLLABLES
    if declaration.dimension in TREE_DIMENSIONS:
        with suppress(InputError, LimitError):
            own = as_two_groups({"name": "their own two groups", "up_to_phase": True, **gates})
            if own and is_proved_tree(own):
                yield own
    order = declaration.order_up_to_phase
    for family in gate_set_families():
        fitting = (
            each
            for each in family
            if each.dimension == declaration.dimension
            and not _counts_gates(each.name)
            and math.lcm(2, each.matrices.root_order) % order == 0
        )
        yield from islice(fitting, 1)
