"""From a declaration to a gate set. Here, and only here, its engine is chosen."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from fractions import Fraction
from functools import partial
from typing import Any, TypeAlias

from ...rings import Cyclotomic
from ...rings.reading.expressions import evaluate
from ..engines.chains.engine import ChainLevels, deciding
from ..engines.trees import engine as trees
from ..engines.trees.groups.building import build_parts
from ..engines.trees.groups.discovery import NoTreeError
from ..gates.declaration import GateSetDeclaration
from ..gates.gate_set import About, GateSet, Notation, PaperResidues, Parts
from ..gates.seam import Engine

Hosts: TypeAlias = Callable[[GateSetDeclaration], Iterable[GateSet]]


def as_tree(table: Mapping[str, Any], is_built_in: bool = False) -> GateSet:
    """A user's groups are confirmed exactly. The tests do that for ours, so no command waits."""
    # What the papers say of Clifford+T is not a user's to claim for other matrices.
    papers = table.get("papers", {}) if is_built_in else {}
    declaration = GateSetDeclaration(
        {k: v for k, v in table.items() if not (papers and k == "papers")}
    )
    return GateSet(
        _about(declaration, is_built_in),
        _notation(declaration, papers),
        partial(build_parts, declaration, not is_built_in),
        tree_engine,
        partial(_paper_residues, papers) if papers else None,
    )


def tree_engine(gate_set: GateSet) -> Engine:
    return trees.engine(gate_set, ChainLevels(gate_set))


def as_searched(table: Mapping[str, Any], hosts: Hosts, is_built_in: bool = False) -> GateSet:
    declaration = GateSetDeclaration(table)

    # These import numpy, which a count in a tree should not wait for.
    def parts() -> Parts:
        from ..engines.search.building import build_parts

        return build_parts(declaration, not is_built_in)

    def engine(found: GateSet) -> Engine:
        from ..engines.search.engine import engine

        searched = engine(partial(hosts, declaration), found, ChainLevels(found))
        return searched._replace(decide=deciding(found, searched.decide))

    return GateSet(_about(declaration, is_built_in), _notation(declaration, {}), parts, engine)


def as_two_groups(table: Mapping[str, Any]) -> GateSet | None:
    """A user's gates as a tree, proved or not, if it asks for two finite groups and is such."""
    if not GateSetDeclaration(table).counts_gates:
        with suppress(NoTreeError):
            _ = (found := as_tree(table)).parts
            return found
    return None


is_proved_tree = trees.is_a_tree


def _about(declaration: GateSetDeclaration, is_built_in: bool) -> About:
    table = declaration.table
    texts = table["name"], table.get("title") or table["name"], table.get("source", "")
    own = None if is_built_in else table
    return About(
        *texts,
        declaration.dimension,
        declaration.up_to_phase,
        own,
        declaration.wires.dimensions,
        lambda: declaration.placed("free") | declaration.placed("costly"),
    )


def _notation(declaration: GateSetDeclaration, papers: Mapping[str, Any]) -> Notation:
    aliases = {alias.lower(): name for alias, name in declaration.aliases.items()}
    if not papers:
        return Notation(aliases, count_name=declaration.count_name)
    return standard_notation(aliases, papers.get("ambiguous", {}), papers.get("subgroup", "𝒫"))


def standard_notation(
    aliases: Mapping[str, str], ambiguous: Mapping[str, str] = {}, subgroup: str = "𝒫"
) -> Notation:
    return Notation(aliases, ambiguous, subgroup, "Clifford", "T", is_standard=True)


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
