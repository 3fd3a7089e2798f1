"""The marks that a figure is made of, which each format paints in its own way."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple, TypeAlias

from ..forms.residues.views import Residue
from .layout.geometry import Box, Route
from .lettering import LEADING, SMALL, Block, formula

LINE_WIDTH, PATH_WIDTH, RULE_WIDTH = 0.6, 1.4, 0.45
CORNER_RADIUS = 4.0
BETWEEN_COLUMNS = 5.0

_BRACKET_WIDTH, _SERIF = 5.5, 2.2


class Outline(NamedTuple):
    box: Box
    colour: str = "ink"
    fill: str = "white"


class Rule(NamedTuple):
    points: tuple[complex, ...]
    colour: str = "ink"


class Pointer(NamedTuple):
    """An arrow, which may be on a word's path. One that runs `both_ways` has no head."""

    route: Route
    on_path: bool = False
    both_ways: bool = False

    @property
    def colour(self) -> str:
        return "path" if self.on_path else "line" if self.both_ways else "ink"

    @property
    def end(self) -> complex:
        """Of its line."""
        return self.route.tip if self.both_ways else self.route.head[2]

    @property
    def width(self) -> float:
        return PATH_WIDTH if self.on_path else LINE_WIDTH


class Text(NamedTuple):
    block: Block
    centre: complex


class Matrix(NamedTuple):
    """LaTeX sets this itself, and the other formats paint its `parts`."""

    residue: Residue
    centre: complex

    @property
    def size(self) -> complex:
        widths = [column.size.real + BETWEEN_COLUMNS for column in self._columns()]
        height = len(self.residue) * LEADING * SMALL
        return complex(sum(widths) - BETWEEN_COLUMNS + 2 * _BRACKET_WIDTH, height)

    def parts(self) -> Iterator[Rule | Text]:
        half = self.size / 2 - 2
        for side in (-1, 1):
            top = self.centre + complex(side * half.real, half.imag)
            bottom = top - 2j * half.imag
            yield Rule((top - side * _SERIF, top, bottom, bottom - side * _SERIF))
        left = self.centre - self.size.real / 2 + _BRACKET_WIDTH
        for column in self._columns():
            yield Text(column, left + column.size.real / 2)
            left += column.size.real + BETWEEN_COLUMNS

    def _columns(self) -> list[Block]:
        return [
            Block(tuple(formula(str(entry), SMALL) for entry in column))
            for column in zip(*self.residue, strict=True)
        ]


Mark: TypeAlias = Outline | Rule | Pointer | Text | Matrix


class Group(NamedTuple):
    """The marks of one "node", "frame", "dot", "edge" or "caption", or of a part of a table.

    `nodes` and `edges` are those of the graph that it shows, by their places in the graph's lists.
    The page to explore lights a group by them, so each edge must be in some group.
    """

    kind: str
    name: str
    marks: tuple[Mark, ...]
    nodes: tuple[int, ...] = ()
    edges: tuple[int, ...] = ()

    def simple_marks(self) -> Iterator[Outline | Rule | Pointer | Text]:
        for mark in self.marks:
            yield from mark.parts() if isinstance(mark, Matrix) else [mark]

    def moved(self, shift: complex) -> Group:
        return self._replace(marks=tuple(_moved(mark, shift) for mark in self.marks))


def _moved(mark: Mark, shift: complex) -> Mark:
    match mark:
        case Outline(box):
            return mark._replace(box=box.at(box.centre + shift))
        case Rule(points):
            return mark._replace(points=tuple(point + shift for point in points))
        case Pointer(route):
            points = tuple(point + shift for point in route.points)
            return mark._replace(route=Route(points, route.tip + shift))
        case _:
            return mark._replace(centre=mark.centre + shift)


class Figure(NamedTuple):
    """`unclear` counts the labels that touch something or lie near another arrow.

    All its lengths are multiplied by `scale` when it is painted.
    """

    groups: tuple[Group, ...]
    extent: Box
    unclear: int = 0
    scale: float = 1
