"""The caption of a diagram: its title, a legend, and the definition of each name in it."""

from __future__ import annotations

import re
import textwrap
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from ..forms.gates import SUBGROUP, WHOLE_GROUP
from ..forms.graphs.graph import Graph
from ..forms.residues.views import VIEWS
from ..text.escaping import shortened
from .definitions import derived_gates, free_sets, prime_and_field
from .labels import COSETS, EQUALS, MORE, Regex, Token, read_regex
from .lettering import SMALL, Block, Line, plain, prose, regex_line, regex_lines, title
from .sketch import Label, Sketch
from .table import Table
from .wording import is_by_columns

_LONGEST_TITLE = 400
_SURE_TO_FIT, _FOR_CAPITALS = 0.92, 0.85
_BETWEEN_DEFINITIONS, _OVER_A_DEFINITION = 1.6, 2.2
_CLASSES = {WHOLE_GROUP: "𝒞", SUBGROUP: "𝒫"}
_LEGEND_SIZE = 8
# The mean width of a character, in points, in the wider of our two fonts.
_TITLE_PITCH, _LEGEND_PITCH = 4.9, 3.9


def caption_block(graph: Graph, drawn: Sketch | Table, path_name: str, width: float) -> Block:
    labels = _labels(drawn)
    regexes = [*(label.regex for label in labels), *(body for _, body in drawn.sets)]
    gates = derived_gates(graph.gate_set, {token.name for regex in regexes for token in regex})
    marks = _of_table(graph, drawn) if isinstance(drawn, Table) else _of_sketch(graph, drawn)
    legend = " ".join([*marks, *_of_labels(graph, labels, regexes)])
    lines = _title(graph, width)
    lines += [prose(line, _LEGEND_SIZE) for line in _wrap(legend, width / _LEGEND_PITCH)]
    if isinstance(drawn, Sketch) and drawn.ending:
        opening = plain("A word can end at any state, with", _LEGEND_SIZE)
        sentence = opening.then(regex_line(drawn.ending, _LEGEND_SIZE), 0.3)
        lines.append(sentence.then(plain(".", _LEGEND_SIZE), 0))
    defined = _definitions([*drawn.sets, *gates], width)
    # A single short one needs no line of its own.
    if len(gates) == 1 and not drawn.sets and not defined[1:]:
        joined = lines[-1].then(defined[0], _BETWEEN_DEFINITIONS / 2)
        if joined.width <= _SURE_TO_FIT * width:
            lines[-1], defined = joined, []
    lines += defined
    lead = "In orange, with its steps numbered from the right"
    return Block((*lines, *_remarks(graph, lead, path_name, width)))


def caption_with(graph: Graph, legend: str, path_name: str, width: float) -> Block:
    """For a figure that shows no gates, and has its own legend."""
    lines = [prose(line, _LEGEND_SIZE) for line in _wrap(legend, width / _LEGEND_PITCH)]
    heading = _title(graph, width, "minimal DFA, by lattices")
    return Block(
        (*heading, *lines, *_remarks(graph, "In orange", path_name, _FOR_CAPITALS * width))
    )


def _remarks(graph: Graph, lead: str, path_name: str, width: float) -> Iterator[Line]:
    path = path_name and f"{lead}: {shortened(path_name, _LONGEST_TITLE)}"
    for text in filter(None, [shortened(graph.caveat, _LONGEST_TITLE), path]):
        yield from (plain(line, _LEGEND_SIZE) for line in _wrap(text, width / _LEGEND_PITCH))


def sets_block(drawn: Sketch | Table, width: float) -> Block:
    """All that stays of a caption that is left out: these names mean nothing elsewhere."""
    return Block(tuple(_definitions(drawn.sets, width)))


def _title(graph: Graph, width: float, subject: str = "minimal DFA") -> list[Line]:
    """A form that has no name goes by its regex, which is set as mathematics."""
    subject = VIEWS[graph.view].title if graph.view else subject
    regex = graph.gate_set and read_regex(graph.title[: _LONGEST_TITLE + 1], graph.gate_set)
    if not regex or len(graph.title) > _LONGEST_TITLE:
        whole = f"{shortened(graph.title, _LONGEST_TITLE)}: {subject}"
        return [title(line) for line in _wrap(whole, width / _TITLE_PITCH)]
    *lines, last = regex_lines(regex, SMALL, width - SMALL)
    if (joined := last.then(title(f": {subject}"), 0.1)).width <= width:
        return [*lines, joined]
    rest = map(title, _wrap(subject, width / _TITLE_PITCH))
    return [*lines, last.then(title(":"), 0.1), *rest]


def _labels(drawn: Sketch | Table) -> Sequence[Label]:
    """Everything in the figure that is written with gates."""
    if isinstance(drawn, Table):
        return drawn.labels
    labels = [Label(drawn.ending), *(arrow.label for arrow in drawn.arrows)]
    for place in drawn.places:
        labels += [place.entry, Label(place.ending), Label(place.syllable)]
    return labels


def _of_sketch(graph: Graph, sketch: Sketch) -> Iterator[str]:
    """A sentence for each kind of mark that the sketch has, and for no other."""
    places = sketch.places
    if sketch.is_folded:
        yield from _of_view(graph, "class")
        yield "A node counts classes that move alike; the JSON lists them."
        yield "An arrow multiplies on the left, and takes any class at its tail to any at its head."
    elif places[0].residue is None:
        yield "Words are read from the left."
    elif graph.view:
        yield from _of_view(graph, "node")
        yield "An arrow multiplies on the left."
    if places[0].syllable:
        yield "A state is named by the syllable that leads to it."
    if any(a.both_ways for each in (sketch.arrows, *sketch.within.values()) for a in each):
        yield "A line is an arrow each way."
    if sketch.within:
        shaded = "shaded " * any(place.shaded for place in places)
        leaves = any(arrow.source in sketch.within for arrow in sketch.arrows)
        start = "An arrow joins every state at its tail to" if leaves else "An arrow reaches"
        yield f"{start} every {shaded}state in the frame{' at its head' * leaves}."
    if any(place.ending for place in places):
        yield "A word can end at a state with what stands under its bar."
    if not sketch.is_folded and len(places) < len(graph.nodes):
        yield "The last state, where words end, is not drawn."
    if any(place.double for place in places):
        yield "A double border accepts."
    elif graph.nodes[0].accepting and graph.nodes[0].residue is None:
        yield "Every state accepts."
    if any(place.entry.regex for place in places):
        yield "An arrow leaves every node of a frame, or reaches each by the gates over it."
    if sketch.dotted:
        yield "The arrow from the dot leaves every node that has a dot."


def _of_table(graph: Graph, table: Table) -> Iterator[str]:
    ours, theirs = ("column", "row") if table.is_turned else ("row", "column")
    if graph.nodes[0].residue is None:
        yield "Words are read from the left, from state\u00a00."
        yield f"An entry is the state that follows its {ours}'s state and its {theirs}'s syllable."
        if all(node.accepting for node in graph.nodes):
            yield "Every state accepts."
        return
    yield from _of_view(graph, "class")
    yield f"A class is written {'column by column' if is_by_columns(graph) else 'row by row'}."
    yield f"An entry is what its {theirs}'s gates, on the left, can make of its {ours}'s class."
    yield "Words start at class\u00a00."
    if table.usual_dk:
        verb = "raises" if table.usual_dk > 0 else "lowers"
        yield f"A move with no note {verb} the exponent k by {abs(table.usual_dk)}."
        if any(not edge.dk for edge in graph.edges):
            yield "[k] keeps it."


def _of_view(graph: Graph, noun: str) -> Iterator[str]:
    if graph.view:
        yield f"A {noun} is {VIEWS[graph.view].legend}.".replace(" + ", "\u00a0+\u00a0")
        yield from prime_and_field(graph)
        facts = " ".join(name for name, _ in graph.nodes[0].facts)
        if re.search(r"\b[th]\b", facts):
            yield "t is the T-count, and h the H-count."


def _of_labels(graph: Graph, labels: Sequence[Label], regexes: Sequence[Regex]) -> Iterator[str]:
    names = {token.name for regex in regexes for token in regex}
    if names & set(COSETS):
        names |= set(_CLASSES)
    yield from _changes({label.dk for label in labels} - {0})
    if any(label.syllables for label in labels):
        yield "×n marks a choice of n."
    for name, meaning in free_sets(graph.gate_set).items():
        if name in names:
            yield f"{_CLASSES[name]} is {meaning}."
    if names & set(COSETS):
        yield "ℋ holds a word for each coset of 𝒫 in 𝒞, and ℋ′ all of those but the empty word."
    if MORE.name in names:
        yield "A label that ends in … is cut short; the JSON has all of it."


def _definitions(definitions: Iterable[tuple[Token, Regex]], width: float) -> list[Line]:
    """Short ones share a line."""
    lines: list[Line] = []
    has_room = False
    for name, body in definitions:
        first, *rest = regex_lines((name, EQUALS, *body), _LEGEND_SIZE, width)
        joined = lines[-1].then(first, _BETWEEN_DEFINITIONS) if has_room and not rest else None
        if joined and joined.width <= width:
            lines[-1] = joined
        else:
            lines += [first, *rest]
        has_room = not rest
    return [
        replace(line, above=_OVER_A_DEFINITION * (1 if n else 2)) for n, line in enumerate(lines)
    ]


def _changes(found: set[int]) -> Iterator[str]:
    """The notes on k that the arrows have. Several steps greater than 1 are explained as n."""
    for sign, verb, step in (("+", "raises", 1), ("−", "lowers", -1)):
        sizes = sorted(dk * step for dk in found if dk * step > 0)
        if 1 in sizes:
            sizes.remove(1)
            yield f"[k{sign * 2}] {verb} the exponent k by 1."
        if sizes:
            size = "n" if sizes[1:] else sizes[0]
            yield f"[k\u00a0{sign}=\u00a0{size}] {verb} the exponent k by {size}."


def _wrap(text: str, characters: float) -> list[str]:
    """In as few lines as fit, of about equal length."""
    lines = textwrap.wrap(text, int(characters), break_on_hyphens=False)
    for width in range(len(text) // len(lines), int(characters), 2):
        if len(even := textwrap.wrap(text, width, break_on_hyphens=False)) == len(lines):
            return even
    return lines
