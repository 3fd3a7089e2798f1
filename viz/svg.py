"""A figure as SVG. Text stays text, and a label that is copied out of it is its regex."""

from __future__ import annotations

import html

from . import marks
from .fonts import FAMILY
from .lettering import COLOURS, Run

_FACES = {"roman": "", "italic": ' font-style="italic"', "bold": ' font-weight="bold"'}


def to_svg(figure: marks.Figure) -> str:
    low, high = figure.extent.corners
    width, height = _number(figure.extent.size.real), _number(figure.extent.size.imag)
    left, top = _number(low.real), _number(-high.imag)
    shown = figure.scale * figure.extent.size
    lines = [
        '<?xml version="1.0" encoding="UTF-8"?>',
        '<svg xmlns="http://www.w3.org/2000/svg" '
        f'width="{_number(shown.real)}pt" height="{_number(shown.imag)}pt" '
        f'viewBox="{left} {top} {width} {height}" font-family="{FAMILY}" fill="{COLOURS["ink"]}">',
        f'<rect x="{left}" y="{top}" width="{width}" height="{height}" fill="white"/>',
    ]
    for group in figure.groups:
        lines += [_opening(group), *map(_element, group.simple_marks()), "</g>"]
    return "\n".join([*lines, "</svg>", ""])


def _opening(group: marks.Group) -> str:
    shown = {"nodes": group.nodes, "edges": group.edges}
    data = (f' data-{key}="{" ".join(map(str, found))}"' for key, found in shown.items() if found)
    return f'<g class="{group.kind}"{"".join(data)}>'


def _element(mark: marks.Outline | marks.Rule | marks.Pointer | marks.Text) -> str:
    match mark:
        case marks.Outline(box, colour, fill):
            low, high = box.corners
            radius = box.size.real / 2 if box.is_circle else marks.CORNER_RADIUS
            paint = f'fill="{COLOURS[fill]}" {_stroke(colour, marks.LINE_WIDTH)}'
            corner = f'x="{_number(low.real)}" y="{_number(-high.imag)}"'
            size = f'width="{_number(box.size.real)}" height="{_number(box.size.imag)}"'
            return f'<rect {corner} {size} rx="{_number(radius)}" {paint}/>'
        case marks.Rule(points, colour):
            return (
                f'<path d="M{_points(*points)}" fill="none" {_stroke(colour, marks.RULE_WIDTH)}/>'
            )
        case marks.Pointer(route):
            curves = f"C{_points(*route.points[1:])}" if route.points[1:] else ""
            line = f"M{_points(route.points[0])}{curves}L{_points(mark.end)}"
            head = f'<polygon points="{_points(*route.head)}" fill="{COLOURS[mark.colour]}"/>'
            stroke = _stroke(mark.colour, mark.width)
            return f'<path d="{line}" fill="none" {stroke}/>{"" if mark.both_ways else head}'
        case marks.Text(block, centre):
            spans = "".join(_span(start, run) for start, run in block.runs_around(centre))
            return f'<text xml:space="preserve">{spans}</text>'


def _span(start: complex, run: Run) -> str:
    text = html.escape(run.text, quote=False)
    if not run.size:
        return f'<tspan font-size="0.01" fill-opacity="0">{text}</tspan>'
    style = _FACES[run.face] + (f' fill="{COLOURS[run.colour]}"' if run.colour != "ink" else "")
    # Whichever font a viewer has, the text keeps the width that it was laid out with.
    style += f' textLength="{_number(run.width)}" lengthAdjust="spacingAndGlyphs"'
    place = f'x="{_number(start.real)}" y="{_number(-start.imag)}"'
    return f'<tspan {place} font-size="{_number(run.size)}"{style}>{text}</tspan>'


def _stroke(colour: str, width: float) -> str:
    return f'stroke="{COLOURS[colour]}" stroke-width="{width}"'


def _points(*points: complex) -> str:
    return " ".join(f"{_number(point.real)},{_number(-point.imag)}" for point in points)


def _number(value: float) -> str:
    return f"{value:z.1f}".removesuffix(".0")
