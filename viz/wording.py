"""The words at each arrow and node of a diagram."""

from __future__ import annotations

from collections.abc import Sequence
from decimal import Decimal

from ..forms.graphs.graph import Graph
from .labels import Token
from .lettering import NORMAL, SMALL, TINY, Block, Line, formula, regex_lines
from .sketch import Label, Place

_MOST_STEPS = 4
_LONGEST_COUNT = 10**12


def label_block(label: Label, stacked: bool, size: int = NORMAL) -> Block:
    """The regex, and its notes in type of the same size: under it if `stacked`, or after it."""
    lines = regex_lines(label.regex, size) if label.regex else []
    for place, note in enumerate(notes_of(label, size)):
        if lines and (place or not stacked):
            lines[-1] = lines[-1].then(note)
        else:
            lines.append(note)
    return Block(tuple(lines))


def notes_of(label: Label, size: int, usual_dk: int = 0) -> list[Line]:
    """Its change in k unless that is the usual one, its number of syllables, and its steps."""
    texts = _change(label.dk) * (label.dk != usual_dk), _times(label.syllables)
    notes = [formula(text, size, "note") for text in texts if text]
    if label.steps:
        shown = "".join(f"({step})" for step in label.steps[:_MOST_STEPS])
        notes.append(formula(shown + "…" * bool(label.steps[_MOST_STEPS:]), size, "path"))
    return notes


def facts_block(place: Place) -> Block:
    """The line under a residue, if it has one."""
    return Block(tuple(fact_lines(place.facts)))


def fact_lines(facts: Sequence[tuple[str, int | str]]) -> list[Line]:
    names = [Token(str(value)) for key, value in facts if key == "name"]
    lines = regex_lines(tuple(names), SMALL) if names else []
    if equations := [f"{key}={value}" for key, value in facts if key != "name"]:
        lines.append(formula(",".join(equations), TINY))
    return lines


def is_by_columns(graph: Graph) -> bool:
    """Whether a table writes residues column by column, as it does where they are tall."""
    residues = [node.residue for node in graph.nodes if node.residue]
    return sum(len(rows) - len(rows[0]) for rows in residues) > 0


def _change(dk: int) -> str:
    special = {0: "[k]", 1: "[k++]", -1: "[k--]"}
    return special.get(dk, f"[k {'+' if dk > 0 else '-'}= {abs(dk)}]")


def _times(count: int) -> str:
    if count >= _LONGEST_COUNT:
        return f"×{Decimal(count):.2e}".replace("e+", "e")
    return f"×{count:,}".replace(",", " ") if count else ""
