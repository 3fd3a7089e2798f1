"""A form's graphs, each with what is not proved of it."""

from __future__ import annotations

from dataclasses import replace

from ...errors import InputError
from ..language.compiled import Language
from ..residues.views import view_for
from .graph import Graph
from .states import gate_graph, in_gates, syllable_graph
from .walk import walk_of


def dfa_graph(language: Language, title: str, caveat: str, view: str | None, gates: bool) -> Graph:
    if gates and view:
        raise InputError(
            "residue classes annotate the DFA over syllables, not over gates. "
            "Ask for one of the two."
        )
    if not view:
        graph = gate_graph(language, title) if gates else syllable_graph(language, title, {}, None)
        return replace(graph, caveat=caveat)
    walk = walk_of(in_gates(language), view_for(language.gate_set, view))
    graph = syllable_graph(in_gates(language), title, walk.classes, view)
    return replace(graph, caveat=f"{caveat} {walk.caveat}".strip())


def residue_graph(language: Language, title: str, caveat: str, view: str | None) -> Graph:
    graph = walk_of(in_gates(language), view_for(language.gate_set, view)).graph(title)
    return replace(graph, caveat=f"{caveat} {graph.caveat}".strip())
