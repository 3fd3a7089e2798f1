"""A few boxes in their order from left to right, where every arrow leads on and has no label.

If the row is too wide for a page, the last box lies under the others, and is as wide as they are.
"""

from __future__ import annotations

from collections.abc import Sequence

from .geometry import HEAD_LENGTH, Box, Link, Placement, Problem, Route

_MOST_BOXES = 4
_GAP, _START_LENGTH = 26, 14
_OVER_A_BOX, _CORNER = 11, 8


def place(problem: Problem) -> Placement | None:
    """None if the graph is not of that kind, or does not fit."""
    boxes, links, page = problem
    if len(boxes) > _MOST_BOXES or any(link.wide or link.source >= link.target for link in links):
        return None
    for count in (len(boxes), len(boxes) - 1):
        row = _in_a_row(boxes[:count])
        left, right = row[0].corners[0].real, row[-1].corners[1].real
        above = [link for link in links if link.source + 1 < link.target < count]
        if right - left + _START_LENGTH <= page.real and len(above) <= 1:
            for box in boxes[count:]:
                if box.is_circle or box.size.real < (right - left) / 2:
                    return None
                size = complex(max(right - left + 2 * _CORNER, box.size.real), box.size.imag)
                top = min(each.corners[0].imag for each in row) - _GAP
                row.append(Box(complex((left + right) / 2, top - size.imag / 2), size))
            routes = tuple(_route(row, link, count) for link in links)
            return Placement(tuple(row), routes, Route.straight(left - _START_LENGTH, left))
    return None


def _in_a_row(boxes: Sequence[Box]) -> list[Box]:
    row, left = [], 0.0
    for box in boxes:
        row.append(box.at(complex(left + box.size.real / 2)))
        left += box.size.real + _GAP
    return row


def _route(boxes: Sequence[Box], link: Link, in_row: int) -> Route:
    source, target = boxes[link.source], boxes[link.target]
    if link.target == in_row:
        tip = complex(source.centre.real, target.corners[1].imag)
        return Route.straight(source.border(-1j), tip)
    if link.target == link.source + 1:
        return Route.straight(source.border(1), target.border(-1))
    # Up, and over the boxes between: into the side of a target that is tall enough, or from above.
    height = max(box.size.imag for box in boxes[link.source : link.target]) / 2 + _OVER_A_BOX
    start = source.border(1j)
    if height + _CORNER <= target.size.imag / 2:
        tip = target.border(-1) + 1j * height
        return rounded([start, complex(start.real, height), tip])
    tip = target.border(1j)
    height = max(height, tip.imag + _CORNER + HEAD_LENGTH + 1)
    return rounded([start, complex(start.real, height), complex(tip.real, height), tip])


def rounded(corners: Sequence[complex]) -> Route:
    points = [corners[0]]
    for before, corner, after in zip(corners, corners[1:], corners[2:], strict=False):
        into, onward = (corner + _CORNER * (p - corner) / abs(p - corner) for p in (before, after))
        points += [points[-1], into, into, (into + corner) / 2, (onward + corner) / 2, onward]
    return Route(tuple(points), corners[-1])
