"""Drawing a form's DFA, its residue graphs, and a word's path through one.

graph ─ sketch ─┬─ layout ─ figure ─ SVG, PNG, PDF, TikZ
                └─ DOT

The page to explore holds such figures, beside the tables of the form.
"""

from __future__ import annotations

import json
from dataclasses import KW_ONLY, dataclass, field, replace
from functools import partial
from typing import Any

from .. import limits
from ..errors import InputError, quoted
from ..forms.catalogue import FormLike, form
from ..forms.graphs.explain import Explanation
from ..forms.graphs.graph import Graph
from ..forms.residues.views import Residue
from .dot import to_dot
from .explorer import Explorer, Subject, explorer
from .figure import figure
from .layout.geometry import PAGE, Direction
from .marks import Figure
from .picture import Picture
from .sketch import sketch
from .svg import to_svg
from .tikz import to_tikz
from .wording import caption_block


@dataclass(frozen=True, repr=False)
class Diagram(Picture):
    """A graph as a picture, as `draw` gives it.

    `path` holds k and the class at each step of the word `path_name`. The other fields are the
    options of `draw`.

    >>> draw("ma").to_svg()[:4]
    '<svg'
    """

    formats = ("svg", "png", "pdf", "dot", "tex", "json", "html")

    graph: Graph
    path: tuple[tuple[int, Residue], ...] = ()
    path_name: str = ""
    _: KW_ONLY
    caption: bool = True
    direction: Direction | None = None
    end_state: bool = False
    _subject: Subject | None = field(default=None, compare=False)

    def __post_init__(self) -> None:
        if self.direction not in (None, "right", "down"):
            raise InputError(f"unknown direction {quoted(self.direction)}. Use right or down.")

    def to_dot(self) -> str:
        """The source for a Graphviz of your own to lay out. It needs no Graphviz to write.

        >>> draw("ma").to_dot().split()[0]
        'digraph'
        """
        drawn = sketch(self.graph, self.path, self.end_state)
        caption = caption_block(self.graph, drawn, self.path_name, PAGE.real)
        return to_dot(drawn, self.direction, caption if self.caption else None)

    def to_tikz(self) -> str:
        r"""A standalone LaTeX document. Its `tikzpicture` needs only TikZ and amsmath.

        Raises:
            LimitError: if the graph is too large to lay out.
            MissingExtraError: if there is no Graphviz.

        >>> draw("ma", "bloch").to_tikz().count(r"\begin{bmatrix}")
        4
        """
        return to_tikz(self._figure())

    def to_json(self) -> dict[str, Any]:
        """The whole graph in networkx's node-link format, with a path's nodes under `graph`.

        >>> draw("ma").to_json()["edges"][0]["label"]
        'T|HT|SHT'
        """
        data = self.graph.to_json()
        if self.path:
            numbers = {node.residue: number for number, node in enumerate(self.graph.nodes)}
            data["graph"]["path"] = [numbers[residue] for _, residue in self.path]
        return data

    def explore(self) -> Explorer:
        """A web page on which to step through words. A notebook shows it.

        It has both the DFA and a residue graph. The page of a bare `Graph` has that graph alone.

        Raises:
            LimitError: if the graph is too large even for that.

        >>> draw("ma").explore().html[:15]
        '<!DOCTYPE html>'
        """

        def on_paper(graph: Graph) -> str:
            plain = replace(self, graph=graph, path=(), path_name="", end_state=True)
            return to_svg(plain._figure())

        return explorer(self.graph, self._subject, on_paper)

    def __repr__(self) -> str:
        return (
            f"<Diagram of {self.graph.title!r}: "
            f"{len(self.graph.nodes)} nodes, {len(self.graph.edges)} edges>"
        )

    def _render(self, file_format: str) -> bytes:
        if file_format == "json":
            return (json.dumps(self.to_json()) + "\n").encode()
        if file_format in ("dot", "tex"):
            return (self.to_dot() if file_format == "dot" else self.to_tikz()).encode()
        if file_format == "html":
            return self.explore().html.encode()
        if file_format == "svg":
            return to_svg(self._figure()).encode()
        from .canvas import paint

        return paint(self._figure(), file_format)

    def _figure(self) -> Figure:
        limits.DRAWN_NODES.check(len(self.graph.nodes))
        drawn = sketch(self.graph, self.path, self.end_state)
        limits.DRAWN_EDGES.check(len(drawn.arrows))
        caption = partial(caption_block, self.graph, drawn, self.path_name)
        return figure(drawn, self.direction, caption if self.caption else None)


def draw(
    source: FormLike | Graph | Explanation,
    residues: str | None = None,
    *,
    gates: bool = False,
    caption: bool = True,
    direction: Direction | None = None,
    end_state: bool = False,
) -> Diagram:
    """A form's DFA, its graph of residue classes, or a word's path through that.

    Args:
        source: a form, a graph, or the explanation of a word.
        residues: the residue view to draw a form in. Without one, its DFA is drawn.
        gates: draw the DFA over single gates, not syllables.
        caption: put the title and the legend under the graph.
        direction: "right" or "down". By default, whichever reads better on a page.
        end_state: draw a closing Clifford as edges to one last state, not as a mark on each state.

    Returns:
        A diagram, which can be saved, or shown in a notebook.

    Raises:
        InputError: for an unknown view or direction, or a view given with a graph.

    >>> draw("ma"), draw("ma", residues="unitary", caption=False)
    (<Diagram of 'ma': 3 nodes, 4 edges>, <Diagram of 'ma': 26 nodes, 33 edges>)
    """
    diagram = partial(Diagram, caption=caption, direction=direction, end_state=end_state)
    if isinstance(source, Graph | Explanation) and (residues or gates):
        raise InputError(
            "a graph or an explanation already has its view. Leave out residues and gates."
        )
    if isinstance(source, Graph):
        return diagram(source)
    if isinstance(source, Explanation):
        path = tuple((visit.k, visit.residue) for visit in source.visits)
        subject = source._form and Subject(source._form, explanation=source)
        return diagram(source.graph, path, str(source.word), _subject=subject)
    chosen = form(source)
    graph = (
        chosen.residue_graph(residues)
        if residues and not gates
        else chosen.automaton(residues, gates=gates)
    )
    return diagram(graph, _subject=Subject(chosen, gates))
