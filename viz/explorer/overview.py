"""A quick picture of a graph that is too large for paper.

The nodes stand in their order, on a ring or in rows that wind. The style sheet keeps the arrows
faint and hides their labels, until they are lit.
"""

from __future__ import annotations

import cmath
import html
import math

from ...forms.graphs.graph import Edge, Graph
from ...text.escaping import shortened
from ..layout.geometry import bounds, pair

_RADIUS, _ON_RING, _IN_ROWS, _MARGIN = 13, 40, 62, 50
_MOST_ON_RING, _LEAST_ON_RING = 72, 12
_MOST_FAINT = 3_000
_BEND, _GREATEST_BEND, _LOOP = 0.12, 40, 42
_INWARD = 0.28
_HEAD_LENGTH, _HEAD_WIDTH = 7, 2.6
_LABEL_FROM_TARGET = 46
_LONGEST_LABEL = 18


def overview(graph: Graph) -> str:
    """An SVG with the same data attributes as a figure for paper."""
    centres = _centres(len(graph.nodes))
    middle = sum(centres) / len(centres)
    extent = bounds(centres).grown(_MARGIN)
    view = " ".join(f"{side:.0f}" for side in (*pair(extent.corners[0]), *pair(extent.size)))
    crowded = " crowded" * (len(graph.edges) > _MOST_FAINT)
    arrows = (_arrow(number, edge, centres, middle) for number, edge in enumerate(graph.edges))
    nodes = (_node(n, centres[n], node.accepting) for n, node in enumerate(graph.nodes))
    return "\n".join(
        [f'<svg class="overview{crowded}" viewBox="{view}">', *arrows, *nodes, "</svg>"]
    )


def _centres(count: int) -> list[complex]:
    if count <= _MOST_ON_RING:
        radius = max(count, _LEAST_ON_RING) * _ON_RING / math.tau
        return [cmath.rect(radius, math.tau * (n / count - 1 / 4)) for n in range(count)]
    columns = math.ceil(math.sqrt(1.3 * count))
    places = (divmod(number, columns) for number in range(count))
    return [
        _IN_ROWS * complex(columns - 1 - column if row % 2 else column, row)
        for row, column in places
    ]


def _node(number: int, centre: complex, accepting: bool) -> str:
    radii = [_RADIUS, _RADIUS - 2.5][: 1 + accepting]
    circles = "".join(f'<circle r="{radius}"/>' for radius in radii)
    return (
        f'<g class="node" data-nodes="{number}" transform="translate({_points(centre)})">'
        f"{circles}<text>{number}</text></g>"
    )


def _arrow(number: int, edge: Edge, centres: list[complex], middle: complex) -> str:
    source, target = centres[edge.source], centres[edge.target]
    if edge.source == edge.target:
        outward = _unit(source - middle) if len(centres) <= _MOST_ON_RING else _unit(1 - 1j)
        first, second = (source + _LOOP * outward * cmath.rect(1, turn) for turn in (-0.5, 0.5))
        label = source + _LOOP * outward
    else:
        # Two opposite arrows bend to opposite sides.
        way, length = _unit(target - source), abs(target - source)
        bend = -1j * way * min(_BEND * length, _GREATEST_BEND)
        if len(centres) <= _MOST_ON_RING:
            # A short chord would run under the nodes between its ends.
            bend = bend / 2 + _INWARD * (middle - (source + target) / 2)
        first, second = (source + way * length * part + bend for part in (1 / 3, 2 / 3))
        label = target + _unit(second - target) * min(_LABEL_FROM_TARGET, length / 2)
    start = source + _RADIUS * _unit(first - source)
    back = _unit(second - target)
    tip = target + _RADIUS * back
    head = (tip + back * complex(_HEAD_LENGTH, side * _HEAD_WIDTH) for side in (-1, 1))
    text = shortened(edge.label, _LONGEST_LABEL)
    return (
        f'<g class="edge" data-edges="{number}">'
        f'<path d="M{_points(start)}C{_points(first, second, tip + back * _HEAD_LENGTH)}"/>'
        f'<polygon points="{_points(tip, *head)}"/>'
        f'<text x="{label.real:.0f}" y="{label.imag:.0f}">{html.escape(text)}</text></g>'
    )


def _unit(vector: complex) -> complex:
    return vector / abs(vector) if abs(vector) > 1e-6 else -1j


def _points(*points: complex) -> str:
    return " ".join(f"{point.real:z.1f},{point.imag:z.1f}" for point in points)
