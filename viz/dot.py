"""A sketch as DOT, for a reader's own Graphviz to lay out."""

from __future__ import annotations

import html
import math
from collections.abc import Iterable, Sequence
from itertools import cycle

import graphviz

from .fonts import FAMILY
from .layout.geometry import Direction
from .lettering import COLOURS, Block, Line, Run, regex_lines
from .sketch import Place, Sketch
from .table import Cell, Table
from .wording import facts_block, label_block

_MOST_IN_A_ROW = 8


def to_dot(sketch: Sketch, direction: Direction | None, caption: Block) -> str:
    font = {"fontname": FAMILY, "fontsize": "11", "color": COLOURS["ink"]}
    if direction is None and sketch.places[0].facts:
        direction = "down"
    dot = graphviz.Digraph(
        "diagram",
        graph_attr={"rankdir": "TB" if direction == "down" else "LR", **font},
        node_attr={"shape": "box", "style": "rounded", **font},
        edge_attr={"arrowsize": "0.6", "arrowhead": "vee", **font},
    )
    if caption.lines:
        dot.graph_attr["label"] = f"<{_block(caption)}>"
    dot.node("start", "", shape="none", width="0", height="0")
    dot.edge("start", "0")
    for number, unit in enumerate(sketch.units):
        if not unit:
            dot.node(sketch.name(number), "", shape="point", width="0.08")
            continue
        label, style = _frame(unit) if sketch.is_frame(number) else _node(unit[0])
        if number in sketch.dotted:
            label = _table(f"<tr><td>{label}</td><td>•</td></tr>")
        dot.node(sketch.name(number), f"<{label}>", **style)
    for arrow in sketch.arrows:
        source, target = sketch.name(arrow.source), sketch.name(arrow.target)
        block = label_block(arrow.label, stacked=True)
        style = {"color": COLOURS["path"], "penwidth": "2.2"} if arrow.on_path else {}
        dot.edge(source, target, f"<{_block(block)}>" if block.lines else None, **style)
    return str(dot.source)


def table_to_dot(table: Table, caption: Block) -> str:
    """One node, whose label is the table."""

    def cell(each: Cell, fill: str) -> str:
        content = _block(each.block) if each.block.lines else ""
        return f'<td bgcolor="{COLOURS["visited" if each.on_path else fill]}">{content}</td>'

    def rows(found: Sequence[Sequence[Cell]]) -> str:
        fills = cycle(["white", "stripe"])
        return "".join(
            f"<tr>{''.join(cell(each, fill) for each in row)}</tr>"
            for row, fill in zip(found, fills, strict=False)
        )

    head, *body = table.rows
    parts = [_table(rows([head]) + "<hr/>" * bool(body) + rows(body), padding=2)]
    parts += [_table(rows(table.key), padding=2)] if table.key else []
    dot = graphviz.Digraph("table", graph_attr={"fontname": FAMILY}, node_attr={"fontname": FAMILY})
    if caption.lines:
        dot.graph_attr["label"] = f"<{_block(caption)}>"
    dot.node("table", f"<{_stack(parts)}>", shape="none")
    return str(dot.source)


def _node(place: Place) -> tuple[str, dict[str, str]]:
    style = {"peripheries": "2" if place.double else "1"}
    if place.visited:
        style |= {"style": "rounded,filled", "fillcolor": COLOURS["visited"]}
    if place.residue is not None:
        return _residue(place), style
    if not place.ending:
        name = _line(regex_lines(place.syllable)[0]) if place.syllable else place.name
        return name, style | {"shape": "circle", "width": "0.35"}
    ending = _block(Block(tuple(regex_lines(place.ending))))
    return _table(f"<tr><td>{place.name}</td></tr><hr/><tr><td>{ending}</td></tr>"), style


def _frame(places: Sequence[Place]) -> tuple[str, dict[str, str]]:
    def cell(place: Place) -> str:
        fill = COLOURS["visited" if place.visited else "white"]
        box = f'border="{1 + 2 * place.double}" style="rounded" cellpadding="3" bgcolor="{fill}"'
        node = f'<table {box}><tr><td border="0">{_node(place)[0]}</td></tr></table>'
        return f"<td>{_stack([_block(label_block(place.entry, stacked=True)), '↓', node])}</td>"

    columns = math.ceil(len(places) / math.ceil(len(places) / _MOST_IN_A_ROW))
    rows = ("".join(map(cell, places[i : i + columns])) for i in range(0, len(places), columns))
    style = {"style": "rounded,filled", "color": COLOURS["frame"], "fillcolor": COLOURS["framed"]}
    return _table("".join(f"<tr>{row}</tr>" for row in rows), padding=3), style


def _residue(place: Place) -> str:
    residue = place.residue or ()
    bracket = f'<td rowspan="{len(residue)}" border="1" sides="{{}}" width="4"></td>'
    rows = ["".join(f"<td>\u00a0{entry}\u00a0</td>" for entry in row) for row in residue]
    rows[0] = bracket.format("LTB") + rows[0] + bracket.format("RTB")
    matrix = _table("".join(f"<tr>{row}</tr>" for row in rows))
    return _stack([matrix, *map(_line, facts_block(place).lines)])


def _block(block: Block) -> str:
    return _stack(map(_line, block.lines))


def _line(line: Line) -> str:
    runs = "".join(_run(run) for run in line.runs if run.text and (run.size or run.text == " "))
    return f'<font point-size="{line.size + 1}">{runs.strip()}</font>'


def _run(run: Run) -> str:
    # Graphviz expands escapes such as \G even inside an HTML label, and refuses a lone bracket.
    text = html.escape(run.text, quote=False).replace("\\", "\\\\").replace("]", "&#93;")
    face = {"italic": "i", "bold": "b"}.get(run.face)
    for tag in filter(None, [face, run.rise and ("sup" if run.rise > 0 else "sub")]):
        text = f"<{tag}>{text}</{tag}>"
    return text if run.colour == "ink" else f'<font color="{COLOURS[run.colour]}">{text}</font>'


def _stack(cells: Iterable[str]) -> str:
    return _table("".join(f"<tr><td>{cell}</td></tr>" for cell in cells))


def _table(rows: str, padding: int = 0) -> str:
    return (
        f'<table border="0" cellborder="0" cellspacing="0" cellpadding="{padding}">{rows}</table>'
    )
