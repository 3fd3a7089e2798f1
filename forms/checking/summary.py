"""What a gate set is: its gates, its groups, its growth, and why its canonical words are unique."""

from __future__ import annotations

from dataclasses import dataclass, fields
from typing import Any

from ...text.table import Table, Tabular
from ..gates import PHASE
from ..library import GateSetLike
from ..library.finding import gate_set
from ..words import Word


@dataclass(frozen=True, repr=False)
class GateSetSummary(Tabular):
    """What `gate_set_summary` finds. Orders and counts are up to phase.

    Attributes:
        free_gates: The names of the free gates, W among them if there are phases.
        costly_gates: The names of the others.
        definitions: Each gate that is a word in others, with that word.
        free_order: The order of C, the group of the free gates.
        costly_order: The order of B, the finite group that holds the costly gates. This, P and
            the two indices are None where each costly gate counts 1.
        shared_order: The order of their intersection P.
        phases: The number of scalars in the free group, which is the order of W.
        uniqueness: "proved" or "assumed", said of the canonical words; or "open" if no DFA of
            them is known.
        reason: The proof, or what stands in its place.
        relation: Where each costly gate counts 1, a shortest word that is a scalar though no
            two neighbours merge, and that scalar.
        syllables: There, the cosets of C that have one costly gate.
        growth_rate: There, that of the canonical words, if they have a DFA.
        states: And the states of that DFA, by syllable, with no final one.
        counted: What counts 1: "gates", or "syllables" if one can hold several costly gates.
        order: That of the whole group, if it is found to be finite.
        diameter: The greatest T-count that an operator needs, if a search can list them all.
        hardest: And how many operators need that.

    >>> found = gate_set_summary("v-basis")
    >>> found.free_index, found.costly_index, found.growth, found.uniqueness
    (6, 2, 5, 'proved')
    """

    name: str
    title: str
    source: str
    dimension: int
    up_to_phase: bool
    free_gates: tuple[str, ...]
    costly_gates: tuple[str, ...]
    definitions: tuple[tuple[str, str], ...]
    free_order: int
    costly_order: int | None
    shared_order: int | None
    phases: int
    uniqueness: str
    reason: str
    relation: tuple[Word, ...]
    syllables: int | None = None
    growth_rate: float | None = None
    states: int | None = None
    counted: str = "gates"
    order: int | None = None
    diameter: int | None = None
    hardest: int | None = None

    @property
    def free_index(self) -> int | None:
        """[C : P]."""
        return self.shared_order and self.free_order // self.shared_order

    @property
    def costly_index(self) -> int | None:
        """[B : P]."""
        return self.costly_order and self.shared_order and self.costly_order // self.shared_order

    @property
    def first_count(self) -> int:
        """The canonical words with one costly syllable."""
        if self.free_index and self.costly_index:
            return self.free_order * self.free_index * (self.costly_index - 1)
        return self.free_order * (self.syllables or 0)

    @property
    def growth(self) -> float | None:
        """The factor by which each further costly syllable multiplies that count, in the limit."""
        if self.free_index and self.costly_index:
            return (self.free_index - 1) * (self.costly_index - 1)
        return self.growth_rate

    def to_json(self) -> dict[str, Any]:
        """Every attribute and property under its own name, with words as text."""
        names = [field.name for field in fields(self)]
        names += ["free_index", "costly_index", "first_count", "growth"]
        return {name: getattr(self, name) for name in names} | {
            "definitions": dict(self.definitions),
            "relation": list(map(str, self.relation)),
        }

    def table(self) -> Table:
        """One fact a row."""
        phases = f"{self.phases}, the powers of {PHASE}" if self.phases > 1 else "1"
        rows = {
            "title": self.title,
            "source": self.source,
            "dimension": self.dimension,
            "free gates": ", ".join(self.free_gates),
            "costly gates": ", ".join(self.costly_gates),
            "definitions": "; ".join(map(" = ".join, self.definitions)),
            "phases": "ignored" if self.up_to_phase else phases,
            "free group C": f"order {self.free_order} up to phase",
            **(self._two_groups() if self.costly_order else self._any_shape()),
            "uniqueness": f"{self.uniqueness}: {self.reason}",
        }
        cells = tuple((fact, str(value)) for fact, value in rows.items() if value)
        return Table(("gate set", self.name), cells)

    def _two_groups(self) -> dict[str, object]:
        return {
            "count": "each syllable counts 1, though one may hold several costly gates"
            * (self.counted == "syllables"),
            "costly group B": f"order {self.costly_order} up to phase",
            "intersection P": f"order {self.shared_order} up to phase",
            "indices": f"[C : P] = {self.free_index}, [B : P] = {self.costly_index}",
            "canonical words": f"{self.first_count}·{self.growth}ⁿ⁻¹ with n ≥ 1 costly syllables",
            "growth": self.growth,
        }

    def _any_shape(self) -> dict[str, object]:
        bound = "" if self.uniqueness == "proved" else "at most "
        growth = "none: the group is finite" if self.order else None
        diameter = f"{self.diameter}, reached by {self.hardest} of them"
        return {
            "count": "each costly gate or inverse counts 1",
            "whole group": self.order and f"order {self.order} up to phase",
            "diameter": self.order and (diameter if self.hardest else "past the limit of a search"),
            "syllables": f"{self.syllables} cosets of C have one costly gate",
            "relation": " = ".join(map(str, self.relation)),
            "canonical words": self.states and f"a DFA of {self.states} states, and one to end in",
            "growth": f"{bound}{self.growth:.6g}" if self.growth else growth,
        }


def gate_set_summary(source: GateSetLike) -> GateSetSummary:
    """Describe a gate set, and run the proof that its canonical words are unique.

    Args:
        source: A gate set, or anything that `gate_set` takes.

    Returns:
        Its gates, its groups and the outcome of the proof.

    Raises:
        InputError: As for `gate_set`.

    >>> gate_set_summary("icosahedral").reason
    'canonical words are unique by the trace test at 59'
    """
    found = gate_set(source)
    group, alphabet = found.free, found.alphabet
    families, uniqueness = alphabet.families.values(), found.forms.uniqueness
    shape, definitions = found.forms.shape(), alphabet.definitions.items()
    cosets = found.census.all_cosets(at_length=True)
    size, index = group.order_up_to_phase, sum(cosets) if cosets else found.census.index
    return GateSetSummary(
        found.name,
        found.title,
        found.source,
        found.dimension,
        found.up_to_phase,
        tuple(family.base for family in families if not family.is_costly),
        tuple(family.base for family in families if family.is_costly),
        tuple((name, " ".join(gate.name for gate in word)) for name, word in definitions),
        size,
        shape.costly_order,
        shape.shared_order,
        group.phases,
        uniqueness.status,
        uniqueness.reason,
        tuple(Word(found, side) for side in shape.relation),
        shape.syllables,
        0 if index else shape.growth_rate,
        shape.states,
        found.counted,
        index and index * size,
        len(cosets) - 1 if cosets else None,
        cosets[-1] * size if cosets else None,
    )
