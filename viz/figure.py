"""From a sketch to a figure: measure each unit and label, lay them out, and put in the marks."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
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
    bounds,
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
    """Something measured, which gives its groups of marks once it has a centre."""

    box: Box
    groups: Callable[[complex], list[Group]]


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
        groups += _stretched(unit.groups(box.centre), box)
    groups += [_dot(_free_side(placement.boxes[unit], layout)) for unit in sorted(sketch.dotted)]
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
        extent = bounds([*extent.corners, *Box(centre, block.size).corners])
    return Figure(tuple(groups), _grown(extent, _MARGIN))


def _unit(sketch: Sketch, number: int, nodes: Mapping[int, _Unit], direction: Direction) -> _Unit:
    places = sketch.units[number]
    if not places:
        return _Unit(_DOT, lambda centre: [_dot(centre)])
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
    corners = [corner for box in boxes for corner in box.corners]
    inside = bounds(np.concatenate([corners, *(route.samples for route in routes)]))
    frame = _grown(Box(0, inside.size), _AROUND_LEVEL)

    def groups(centre: complex) -> list[Group]:
        shift, border = centre - inside.centre, frame._replace(centre=centre)
        found = [
            Group("frame", f"around {places[0].number}", (Outline(border, "frame", "framed"),))
        ]
        for arrow, route in zip(arrows, routes, strict=True):
            moved = Route(tuple(point + shift for point in route.points), route.tip + shift)
            name = f"{places[arrow.source].number} to {places[arrow.target].number}"
            found.append(
                Group("edge", name, (Pointer(moved, False, arrow.both_ways),), (), arrow.edges)
            )
        for node, box in zip(nodes, boxes, strict=True):
            found += node.groups(box.centre + shift)
        return found

    return _Unit(frame, groups)


def _free_side(box: Box, layout: Layout) -> complex:
    """A point of the border that no arrow seems to start from, on the right if that will do."""
    ink = np.concatenate(
        [route.samples for route in (*layout.placement.routes, layout.placement.start)]
    )

    def clearance(point: complex) -> float:
        from_labels = (label.gap_to(Box(point, 0)) for label in layout.labels.boxes)
        return min(_AROUND_DOT, float(np.abs(ink - point).min()), *from_labels)

    return max(
        (box.border(way) for way in (1, -1, 1j, -1j, 1 + 1j, 1 - 1j, -1 + 1j, -1 - 1j)),
        key=clearance,
    )


def _dot(centre: complex) -> Group:
    return Group("dot", "", (Outline(_DOT._replace(centre=centre), fill="ink"),))


def node_unit(place: Place, room: float = 0) -> _Unit:
    """A state has at least this much `room` for its name."""
    inner, content = _state(place, room) if place.residue is None else _residue_class(place)
    outer = _grown(inner, _BETWEEN_BORDERS) if place.double else inner

    def groups(centre: complex) -> list[Group]:
        fill = "visited" if place.visited else "shaded" if place.shaded else "white"
        borders = dict.fromkeys([outer, inner])
        outlines = (Outline(box._replace(centre=centre), fill=fill) for box in borders)
        marks = *outlines, *content(centre)
        shown = place.alike or (place.number,)
        return [Group("node", str(place.number), marks, shown, place.ending_edges)]

    return _Unit(outer, groups)


def _state(place: Place, room: float) -> tuple[Box, Callable[[complex], Iterator[Mark]]]:
    """Its number or its syllable, and under a bar its ending, if it has one."""
    name = Block((regex_line(place.syllable, NORMAL) if place.syllable else _name(place),))
    ending = Block(tuple(regex_lines(place.ending)) if place.ending else ())
    across = max(room, name.size.real) + (6 if place.syllable and not place.ending else 10)
    diameter = max(_MARKED_STATE_DIAMETER if place.ending else _STATE_DIAMETER, across)
    box = Box(0, diameter * (1 + 1j), is_circle=True)
    if ending.size.real > diameter / 2 or diameter > _WIDEST_CIRCLE:
        inside = complex(max(ending.size.real, across - 8), ending.size.imag + name.size.imag)
        box = Box(0, inside + 2 * _INSIDE_NODE + 4 + 1j)

    def content(centre: complex) -> Iterator[Mark]:
        if not place.ending:
            yield Text(name, centre)
            return
        bar = centre + 1j * (ending.size.imag - LEADING * NORMAL) / 2
        yield Rule((bar - box.size.real / 2, bar + box.size.real / 2), "frame")
        yield Text(name, bar + 1j * (name.size.imag / 2 + 1.5))
        yield Text(ending, bar - 1j * (ending.size.imag / 2 + 1.5))

    return box, content


def _name(place: Place) -> Line:
    return formula(place.name) if place.name.isdigit() else plain(place.name, NORMAL)


def _residue_class(place: Place) -> tuple[Box, Callable[[complex], Iterator[Mark]]]:
    matrix, facts = Matrix(place.residue or (), 0), facts_block(place)
    above, below = matrix.size, facts.size
    size = complex(max(above.real, below.real), above.imag + below.imag)

    def content(centre: complex) -> Iterator[Mark]:
        yield matrix._replace(centre=centre + 1j * below.imag / 2)
        if facts.lines:
            yield Text(facts, centre - 1j * (above.imag / 2 + 0.5))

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
    box = _grown(Box(0, inside), _INSIDE_FRAME - _BETWEEN_MEMBERS / 2)

    def groups(centre: complex) -> list[Group]:
        marks: list[Mark] = [Outline(box._replace(centre=centre), "frame", "framed")]
        if heading.lines:
            marks.append(Text(heading, centre + 1j * grid.imag / 2))
        centre -= 1j * heading.size.imag / 2
        members = []
        for number, (place, node, label) in enumerate(zip(places, nodes, labels, strict=True)):
            row, column = divmod(number, columns)
            across = column - (min(columns, len(nodes) - row * columns) - 1) / 2
            top = centre + complex(across * cell.real, grid.imag / 2 - row * cell.imag)
            tip = top - 1j * (_BETWEEN_MEMBERS / 2 + label_height)
            tail = tip + 1j * (_ENTRY_LENGTH - 1)
            marks.append(Pointer(Route.straight(tail, tip), bool(place.entry.steps)))
            marks.append(Text(label, tail + 1j * (label.size.imag / 2 + 1)))
            members += node.groups(tip - 1j * node.box.size.imag / 2)
        return [Group("frame", f"around {places[0].number}", tuple(marks)), *members]

    return _Unit(box, groups)


def _grown(box: Box, margin: float) -> Box:
    return box._replace(size=box.size + 2 * margin * (1 + 1j))
