"""A figure as a standalone TikZ document, in which LaTeX sets the type.

The `tikzpicture` holds its own colours, styles and sizes of type, so it can be moved into a paper.
"""

from __future__ import annotations

import math
from itertools import groupby

from . import marks
from .lettering import COLOURS, LEADING, NORMAL, SMALL, Block
from .paper import Room

_BORDER = 2
# LaTeX sets some lines a little wider than we measure them.
_SURE_TO_FIT = 0.98
_AMSMATH_COLUMNS = 10
_OPENING = rf"""\documentclass[tikz, border={_BORDER}pt]{{standalone}}
\usepackage{{amsmath}}
\begin{{document}}
\begin{{tikzpicture}}[x=1bp, y=1bp, line width={marks.LINE_WIDTH}bp, inner sep=0pt,
  size/.style={{font=\fontsize{{#1}}{{{LEADING}\dimexpr#1pt}}\selectfont}},
  size={NORMAL}, align=center,
  box/.style={{rounded corners={marks.CORNER_RADIUS}bp}},
  rule/.style={{line width={marks.RULE_WIDTH}bp}},
  taken/.style={{path, line width={marks.PATH_WIDTH}bp}}]
\setlength{{\arraycolsep}}{{{marks.BETWEEN_COLUMNS / 2}pt}}\renewcommand{{\arraystretch}}{{1}}"""


def room_within(room: Room) -> Room:
    """That of a figure whose document must fit this room."""
    return Room(*(_SURE_TO_FIT * side - 2 * _BORDER for side in room))


def to_tikz(figure: marks.Figure) -> str:
    lines = [_OPENING]
    if figure.scale < 1:
        lines.append(
            rf"\tikzset{{scale={math.floor(1000 * figure.scale) / 1000}, transform shape}}"
        )
    lines += [
        rf"\definecolor{{{name}}}{{HTML}}{{{code[1:].upper()}}}"
        for name, code in COLOURS.items()
        if name != "white"
    ]
    drawn = (mark for group in figure.groups for mark in group.marks)
    columns = max(
        (len(mark.residue[0]) for mark in drawn if isinstance(mark, marks.Matrix)), default=0
    )
    if columns > _AMSMATH_COLUMNS:
        lines.append(rf"\setcounter{{MaxMatrixCols}}{{{columns}}}")
    # TikZ would count a curve's handles in the picture's size.
    lines.append(rf"\path {' rectangle '.join(map(_point, figure.extent.corners))};")
    for group in figure.groups:
        lines += [f"% {group.kind} {group.name}".strip(), *map(_command, group.marks)]
    return "\n".join([*lines, r"\end{tikzpicture}", r"\end{document}", ""])


def _command(mark: marks.Mark) -> str:
    match mark:
        case marks.Outline(box, colour, fill):
            style = f"draw={colour}, fill={fill}"
            if box.is_circle:
                return rf"\draw[{style}] {_point(box.centre)} circle ({box.size.real / 2:.1f});"
            return rf"\draw[box, {style}] {' rectangle '.join(map(_point, box.corners))};"
        case marks.Rule(points, colour):
            return rf"\draw[rule, {colour}] {' -- '.join(map(_point, points))};"
        case marks.Pointer(route, on_path, both_ways):
            start, *rest = map(_point, route.points)
            curves = (
                " .. controls {} and {} .. {}".format(*rest[i : i + 3])
                for i in range(0, len(rest), 3)
            )
            style = ", taken" * on_path + f", draw={mark.colour}" * both_ways
            line = rf"\draw[overlay{style}] {start}{''.join(curves)} -- {_point(mark.end)};"
            if both_ways:
                return line
            # TikZ's own tips are too small to see on so thin a line, or need a library.
            head = " -- ".join(map(_point, route.head))
            return f"{line} \\fill[{mark.colour}] {head} -- cycle;"
        case marks.Text(block, centre):
            return _text(block, centre)
        case marks.Matrix(residue, centre):
            rows = r" \\ ".join(" & ".join(map(str, row)) for row in residue)
            matrix = rf"{{$\begin{{bmatrix}} {rows} \end{{bmatrix}}$}}"
            return rf"\node[size={SMALL}] at {_point(centre)} {{{matrix}}};"


def _text(block: Block, centre: complex) -> str:
    """A node for each size of type, and for each line that has space over it."""
    nodes, top = [], centre + 1j * block.size.imag / 2
    for (size, _), lines in groupby(block.lines, lambda line: (line.size, line.above and line)):
        part = Block(tuple(lines))
        above = part.lines[0].above
        style = f"[size={size}]" if size != NORMAL else ""
        # The braces stop `\\` from reading a line's opening bracket as its own.
        content = r" \\ ".join(
            f"{{{line.latex}}}" if line.latex[0] in "[*" else line.latex for line in part.lines
        )
        nodes.append(
            rf"\node{style} at {_point(top - 1j * (part.size.imag + above) / 2)} {{{content}}};"
        )
        top -= 1j * part.size.imag
    return "\n".join(nodes)


def _point(point: complex) -> str:
    return f"({point.real:z.1f},{point.imag:z.1f})"
