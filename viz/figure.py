"""From a sketch to a figure: measure each unit and label, lay them out, and put in the marks."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from .layout import circle
from .layout.choose import Layout, cannot_fit, lay_out
from .layout.geometry import (
    AROUND_DRAWING,
    PAGE,
    WHOLE_PAGE,
    Box,
    Direction,
    Link,
    Problem,
    Route,
    extent_of,
    overflow,
)
from .lettering import LEADING, NORMAL, SMALL, Block, Line, formula, plain, regex_line, regex_lines
from .marks import Figure, Group, Mark, Matrix, Outline, Pointer, Rule, Text
from .paper import Room
from .sketch import Arrow, Label, Place, Sketch
from .wording import facts_block, label_block

_DIRECTIONS: tuple[Direction, ...] = ("right", "down")
_STATE_DIAMETER, _MARKED_STATE_DIAMETER = 22, 32
_INSIDE_NODE = complex(3.5, 3.2)
_BETWEEN_BORDERS = 2.2
_INSIDE_FRAME, _BETWEEN_MEMBERS, _ENTRY_LENGTH = 7, 7, 10
_WIDEST_FRAME, _TALLEST_FRAME = 430, 280
_DOT = Box(0, 4.5 + 4.5j, is_circle=True)
_DOT_MARK = Group("dot", "", (Outline(_DOT, fill="ink"),))
_AROUND_DOT = 6.0
_MARGIN = 3
_ABOVE_CAPTION = 10
_NARROWEST_CAPTION, _MOST_NARROW_LINES = 290, 7
_NEARLY_FULL = 0.95
_AROUND_LEVEL = 9
_WIDEST_CIRCLE = 34
# No reader sees that a figure was shrunk by so little.
_MOST_OVERFLOW = 1.02


class _Unit(NamedTuple):
    """Something measured and drawn around 0."""

    box: Box
    groups: list[Group]

    def at(self, centre: complex) -> list[Group]:
        return [group.moved(centre) for group in self.groups]


def figure(
    sketch: Sketch,
    direction: Direction | None,
    caption: Callable[[float], Block],
    page: complex,
    instead: Callable[[], Figure | None] | None = None,
) -> Figure:
    """`caption` gives the title and the legend for a width. The drawing tries to fit `page`.

    `instead` may give another figure, if this one would be too large for `WHOLE_PAGE`.
    """
    nodes = {place.number: node_unit(place) for place in sketch.places}
    levels = {n: _level(sketch.units[n], arrows) for n, arrows in sketch.within.items()}
    units = {
        way: [levels.get(n) or _unit(sketch, n, nodes, way) for n in range(len(sketch.units))]
        for way in _DIRECTIONS
    }
    shapes = [[label_block(a.label, stacked) for stacked in (False, True)] for a in sketch.arrows]
    links = tuple(
        Link(arrow.source, arrow.target, wide.size, tall.size)
        for arrow, (wide, tall) in zip(sketch.arrows, shapes, strict=True)
    )
    problems = {
        way: Problem(tuple(unit.box for unit in units[way]), links, page) for way in _DIRECTIONS
    }
    if instead and cannot_fit(problems) and (other := instead()):
        return other
    layout = lay_out(problems, direction)
    placement, way = layout.placement, layout.direction

    groups = [Group("node", "start", (Pointer(placement.start),))]
    for unit, box in zip(units[way], placement.boxes, strict=True):
        groups += _stretched(unit.at(box.centre), box)
    groups += [
        _DOT_MARK.moved(_free_side(placement.boxes[n], layout)) for n in sorted(sketch.dotted)
    ]
    for arrow, route, (wide, tall), box in zip(
        sketch.arrows, placement.routes, shapes, layout.labels.boxes, strict=True
    ):
        block = wide if box.size == wide.size else tall
        source, target = sketch.name(arrow.source), sketch.name(arrow.target)
        label = [Text(block, box.centre)] if block.lines else []
        marks: tuple[Mark, ...] = (Pointer(route, arrow.on_path, arrow.both_ways), *label)
        groups.append(Group("edge", f"{source} to {target}", marks, edges=arrow.edges))
    found = captioned(groups, layout.extent, caption, page)
    found = found._replace(unclear=len(layout.labels.unclear))
    is_too_large = overflow(found.extent.size) > _MOST_OVERFLOW
    return (instead() if instead and is_too_large else None) or found


def fitted(for_page: Callable[[complex], Figure], room: Room | None) -> Figure:
    """Laid out for its room, and then shrunk if it must be."""
    if room is None:
        return for_page(PAGE)
    found = for_page(complex(room.width, min(room.height, WHOLE_PAGE.imag)) - AROUND_DRAWING)
    return found._replace(scale=room.scale(found.extent.size))


def captioned(
    groups: list[Group], extent: Box, caption: Callable[[float], Block], page: complex
) -> Figure:
    # A drawing that is wider than its page will be shrunk, and the caption with it.
    widest = max(page.real, min(extent.size.real, PAGE.real))
    block = caption(min(max(extent.size.real, _NARROWEST_CAPTION), widest))
    if block.lines:
        if len(block.lines) > _MOST_NARROW_LINES or extent.size.imag > page.imag * _NEARLY_FULL:
            block = caption(widest)
        centre = extent.centre - 1j * ((extent.size + block.size).imag / 2 + _ABOVE_CAPTION)
        groups = [*groups, Group("caption", "", (Text(block, centre),))]
        extent = extent_of([extent, Box(centre, block.size)])
    return Figure(tuple(groups), extent.grown(_MARGIN))


def _unit(sketch: Sketch, number: int, nodes: Mapping[int, _Unit], direction: Direction) -> _Unit:
    places = sketch.units[number]
    if not places:
        return _Unit(_DOT, [_DOT_MARK])
    members = [nodes[place.number] for place in places]
    return _frame(places, members, direction) if sketch.is_frame(number) else members[0]


def _stretched(groups: list[Group], box: Box) -> list[Group]:
    """A layout may widen a frame."""
    first, *others = groups
    if first.kind != "frame":
        return groups
    return [first._replace(marks=(Outline(box, "frame", "framed"), *first.marks[1:])), *others]


def _level(places: Sequence[Place], arrows: Sequence[Arrow]) -> _Unit:
    """A small graph on a circle, in a frame."""
    widest = max(regex_line(place.syllable, NORMAL).width for place in places)
    nodes = [node_unit(place, widest) for place in places]
    boxes, routes = circle.place(
        [node.box for node in nodes],
        [(arrow.source, arrow.target) for arrow in arrows],
        [arrow.both_ways for arrow in arrows],
        [place.shaded for place in places],
    )
    inside = extent_of(boxes, routes)
    groups = []
    for arrow, route in zip(arrows, routes, strict=True):
        name = f"{places[arrow.source].number} to {places[arrow.target].number}"
        groups.append(
            Group("edge", name, (Pointer(route, False, arrow.both_ways),), (), arrow.edges)
        )
    for node, box in zip(nodes, boxes, strict=True):
        groups += node.at(box.centre)
    frame = inside.grown(_AROUND_LEVEL)
    border = Group("frame", f"around {places[0].number}", (Outline(frame, "frame", "framed"),))
    return _Unit(Box(0, frame.size), [group.moved(-frame.centre) for group in (border, *groups)])


def _free_side(box: Box, layout: Layout) -> complex:
    """A point of the border that no arrow seems to start from, on the right if that will do."""
    ink = layout.placement.ink()

    def clearance(point: complex) -> float:
        from_labels = (label.gap_to(Box(point, 0)) for label in layout.labels.boxes)
        return min(_AROUND_DOT, float(np.abs(ink - point).min()), *from_labels)

    return max(map(box.border, (1, -1, 1j, -1j, 1 + 1j, 1 - 1j, -1 + 1j, -1 - 1j)), key=clearance)


def node_unit(place: Place, room: float = 0) -> _Unit:
    """A state has at least this much `room` for its name."""
    inner, content = _state(place, room) if place.residue is None else _residue_class(place)
    outer = inner.grown(_BETWEEN_BORDERS) if place.double else inner
    fill = "visited" if place.visited else "shaded" if place.shaded else "white"
    marks = *(Outline(box, fill=fill) for box in dict.fromkeys([outer, inner])), *content
    shown = place.alike or (place.number,)
    return _Unit(outer, [Group("node", str(place.number), marks, shown, place.ending_edges)])


def _state(place: Place, room: float) -> tuple[Box, list[Mark]]:
    """Its number or its syllable, and under a bar its ending, if it has one."""
    name = Block((regex_line(place.syllable, NORMAL) if place.syllable else _name(place),))
    ending = Block(tuple(regex_lines(place.ending)) if place.ending else ())
    across = max(room, name.size.real) + (6 if place.syllable and not place.ending else 10)
    diameter = max(_MARKED_STATE_DIAMETER if place.ending else _STATE_DIAMETER, across)
    box = Box(0, diameter * (1 + 1j), is_circle=True)
    if ending.size.real > diameter / 2 or diameter > _WIDEST_CIRCLE:
        inside = complex(max(ending.size.real, across - 8), ending.size.imag + name.size.imag)
        box = Box(0, inside + 2 * _INSIDE_NODE + 4 + 1j)
    if not place.ending:
        return box, [Text(name, 0)]
    bar = 1j * (ending.size.imag - LEADING * NORMAL) / 2
    return box, [
        Rule((bar - box.size.real / 2, bar + box.size.real / 2), "frame"),
        Text(name, bar + 1j * (name.size.imag / 2 + 1.5)),
        Text(ending, bar - 1j * (ending.size.imag / 2 + 1.5)),
    ]


def _name(place: Place) -> Line:
    return formula(place.name) if place.name.isdigit() else plain(place.name, NORMAL)


def _residue_class(place: Place) -> tuple[Box, list[Mark]]:
    matrix, facts = Matrix(place.residue or (), 0), facts_block(place)
    above, below = matrix.size, facts.size
    size = complex(max(above.real, below.real), above.imag + below.imag)
    content: list[Mark] = [matrix._replace(centre=1j * below.imag / 2)]
    if facts.lines:
        content.append(Text(facts, -1j * (above.imag / 2 + 0.5)))
    return Box(0, size + 2 * _INSIDE_NODE), content


def _frame(places: Sequence[Place], nodes: Sequence[_Unit], direction: Direction) -> _Unit:
    """A grid of nodes, each under its label and a short arrow. It lies across the direction.

    A change in k that every arrow into it makes is its heading.
    """
    labels = [label_block(place.entry._replace(dk=0), stacked=True, size=SMALL) for place in places]
    node_height = max(node.box.size.imag for node in nodes)
    label_height = max(label.size.imag for label in labels) + _ENTRY_LENGTH
    width = max(size.real for size in [*(n.box.size for n in nodes), *(b.size for b in labels)])
    cell = complex(width, node_height + label_height) + _BETWEEN_MEMBERS * (1 + 1j)
    if direction == "right":
        columns = math.ceil(len(nodes) / max(1, _TALLEST_FRAME // cell.imag))
    else:
        columns = math.ceil(len(nodes) / math.ceil(len(nodes) / max(1, _WIDEST_FRAME // cell.real)))
    grid = complex(columns * cell.real, math.ceil(len(nodes) / columns) * cell.imag)
    heading = label_block(Label(dk=places[0].entry.dk), stacked=True, size=SMALL)
    inside = complex(max(grid.real, heading.size.real + 2), grid.imag + heading.size.imag)
    box = Box(0, inside).grown(_INSIDE_FRAME - _BETWEEN_MEMBERS / 2)
    marks: list[Mark] = [Outline(box, "frame", "framed")]
    if heading.lines:
        marks.append(Text(heading, 1j * grid.imag / 2))
    members = []
    for number, (place, node, label) in enumerate(zip(places, nodes, labels, strict=True)):
        row, column = divmod(number, columns)
        across = column - (min(columns, len(nodes) - row * columns) - 1) / 2
        top = complex(across * cell.real, (grid - heading.size).imag / 2 - row * cell.imag)
        tip = top - 1j * (_BETWEEN_MEMBERS / 2 + label_height)
        tail = tip + 1j * (_ENTRY_LENGTH - 1)
        marks.append(Pointer(Route.straight(tail, tip), bool(place.entry.steps)))
        marks.append(Text(label, tail + 1j * (label.size.imag / 2 + 1)))
        members += node.at(tip - 1j * node.box.size.imag / 2)
    return _Unit(box, [Group("frame", f"around {places[0].number}", tuple(marks)), *members])
