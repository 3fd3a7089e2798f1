"""Placing with Graphviz, through pygraphviz.

It is given empty boxes and no text, so it needs no fonts.
"""

from __future__ import annotations

import json
import random
import threading
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any, Literal, NamedTuple

import networkx as nx

from ...errors import MissingExtraError
from ..paper import POINTS_PER_INCH
from .geometry import HEAD_LENGTH, Box, Direction, Link, Placement, Problem, Route


class Recipe(NamedTuple):
    """One way to ask for a layout.

    Ranks "by flow" are those that most arrows run down. Ranks "by distance" from the start are
    fewer, and "springs" has none. `squeezed` ranks slide over one another to fit the page's width.
    Each `shuffle` but 0 gives the links in another order, from which Graphviz finds another layout.
    """

    method: Literal["by flow", "by distance", "springs"]
    direction: Direction
    squeezed: bool = False
    shuffle: int = 0


_GRAPHVIZ_HEAD_LENGTH = 10
_START_LENGTH = 16
_BETWEEN_BOXES, _BETWEEN_RANKS, _AROUND_LABEL = 12, 9, 3
_SPRING_LENGTH, _MANY_BOXES = 34, 40
_NO_LABEL = complex(22, 12)
_WIDENING = 0.1
_BESIDE_SQUEEZED = 10
# Graphviz keeps its state in globals.
_ONE_AT_A_TIME = threading.RLock()


def place(
    problem: Problem, recipe: Recipe, widenings: int = 0, cramped: Sequence[int] = ()
) -> Placement | None:
    """None if Graphviz finds no route for some link.

    Every gap grows with `widenings`, and a label's space each time that its link is in `cramped`.
    """
    room = 1 + _WIDENING * widenings**2
    statements = [
        *_settings(problem, recipe, room),
        *_edges(problem, recipe, room, cramped),
        *(_node(number, box) for number, box in enumerate(problem.boxes)),
    ]
    drawn = _run("digraph {\n" + "\n".join(statements) + "\n}")
    centres = {node["name"]: _point(node["pos"]) for node in drawn["objects"] if "pos" in node}
    routes = {edge["id"]: _route(edge["pos"]) for edge in drawn["edges"] if "pos" in edge}
    if len(routes) <= len(problem.links):
        return None
    entry = routes["start"]
    outward = (entry.points[-1] - entry.tip) / abs(entry.points[-1] - entry.tip)
    return Placement(
        tuple(box.at(centres[str(n)]) for n, box in enumerate(problem.boxes)),
        tuple(routes[str(number)] for number in range(len(problem.links))),
        Route.straight(entry.tip + outward * _START_LENGTH, entry.tip),
    )


def _settings(problem: Problem, recipe: Recipe, room: float) -> Iterator[str]:
    method, direction, squeezed, _ = recipe
    boxes, width = len(problem.boxes), problem.page.real - _BESIDE_SQUEEZED
    if method == "springs":
        yield "layout=neato; overlap=scale; maxiter=200"
        # Routing round the boxes takes time that grows with the cube of their number.
        yield f"splines={'true' if boxes <= _MANY_BOXES else 'line'}"
        yield f'sep="+{10 * room}"; esep="+6"'
    elif direction == "right":
        yield f"rankdir=LR; nodesep={_inches(_BETWEEN_BOXES * room)}"
        yield f"ranksep={_inches(2 * _BETWEEN_RANKS * room)}"
    else:
        yield f"nodesep={_inches(_BETWEEN_BOXES * room)}; ranksep={_inches(_BETWEEN_RANKS * room)}"
    if boxes > _MANY_BOXES:
        yield "nslimit=10"
    if squeezed:
        yield f'ratio=compress; size="{_inches(width * room)},1000"'
    yield f'node [label="", fixedsize=true]; edge [arrowsize={HEAD_LENGTH / _GRAPHVIZ_HEAD_LENGTH}]'
    yield "start [shape=point, width=0.01]; start -> 0 [id=start, weight=20]"


def _node(number: int, box: Box) -> str:
    shape = "circle" if box.is_circle else "box"
    return (
        f"{number} [shape={shape}, width={_inches(box.size.real)}, height={_inches(box.size.imag)}]"
    )


def _edges(problem: Problem, recipe: Recipe, room: float, cramped: Sequence[int]) -> Iterator[str]:
    method, direction, _, shuffle = recipe
    distances = _distances(problem)
    has_levels = method == "by distance" and len(problem.boxes) <= _MANY_BOXES
    level = _level_links(problem, distances) if has_levels else []
    links = list(enumerate(problem.links))
    if shuffle:
        random.Random(shuffle).shuffle(links)
    for number, link in links:
        source, target = link.source, link.target
        runs_down = direction == "down" and distances[target] == distances[source] + 1
        margin = _AROUND_LABEL * (1 + 2 * cramped.count(number))
        size = (link.wide if runs_down else link.tall) or _NO_LABEL
        size += complex(2 * margin, margin - 2)
        settings = [f"id={number}", _empty_label(size)]
        if method == "springs":
            reach = (abs(problem.boxes[source].size) + abs(problem.boxes[target].size)) / 2
            settings.append(f"len={_inches(reach + _SPRING_LENGTH * room)}")
        elif link in level:
            yield f"{{rank=same; {source}; {target}}}"
        elif method == "by distance" and (distances[source], source) > (distances[target], target):
            source, target = target, source
            settings.append("dir=back")
        yield f"{source} -> {target} [{', '.join(settings)}]"


def _empty_label(size: complex) -> str:
    extent = f'width="{size.real:.0f}" height="{size.imag:.0f}" fixedsize="true"'
    plain = 'border="0" cellspacing="0" cellpadding="0"'
    return f"label=<<table {plain} {extent}><tr><td></td></tr></table>>"


def _level_links(problem: Problem, distances: dict[int, int]) -> list[Link]:
    """Links that can stay within a rank: Graphviz routes one well if no other shares an end."""
    level = [link for link in problem.links if distances[link.source] == distances[link.target]]
    ends = Counter(end for link in level for end in link[:2])
    return [link for link in level if ends[link.source] == ends[link.target] == 1]


def _distances(problem: Problem) -> dict[int, int]:
    links = nx.DiGraph([(0, 0), *(link[:2] for link in problem.links)])
    distances = nx.single_source_shortest_path_length(links, 0)
    return dict.fromkeys(range(len(problem.boxes)), 0) | distances


def _run(dot: str) -> Any:
    try:
        import pygraphviz
    except ImportError:
        raise MissingExtraError(
            "drawing needs Graphviz. Install it from https://graphviz.org/download/ and run "
            "`pip install pygraphviz`, or write the graph as .dot or .json."
        ) from None
    with _ONE_AT_A_TIME:
        return json.loads(pygraphviz.AGraph(string=dot).draw(format="json0", prog="dot"))


def _route(spline: str) -> Route:
    """Graphviz gives the tip first, after `e,` if it is at the end and `s,` if at the start."""
    tip, *points = spline.split()
    step = 1 if tip.startswith("e,") else -1
    return Route(tuple(map(_point, points))[::step], _point(tip[2:]))


def _point(text: str) -> complex:
    return complex(*map(float, text.split(",")))


def _inches(points: float) -> str:
    return f"{points / POINTS_PER_INCH:.4f}"
