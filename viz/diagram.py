"""Drawing a form's DFA, its residue graphs, and a word's path through one.

graph ─┬─ sketch ─ levels ─ layout ─┬─ figure ─ SVG, PNG, PDF, TikZ
       └─ table ─ grid ─────────────┘

DOT is written from the sketch or the table.
The page to explore holds such figures, beside the tables of the form.
"""

from __future__ import annotations

import warnings
from dataclasses import KW_ONLY, dataclass, field, replace
from functools import cache, partial
from typing import Any, Literal, TypeAlias, overload

from .. import limits
from ..errors import InfiniteLanguageError, InputError, SyllabaryWarning, quoted
from ..forms.catalogue import FormLike, find, proper_form
from ..forms.graphs.explain import Explanation
from ..forms.graphs.graph import Graph
from ..forms.residues.views import Residue
from ..forms.words import Word, WordLike
from ..forms.words import word as read_word
from .caption import caption_block, sets_block
from .chains.figure import ChainFigure
from .chains.folding import has_lattices
from .circuit_diagram import CircuitDiagram
from .dot import table_to_dot, to_dot
from .drawing import Drawing
from .explorer import Explorer, Subject, explorer
from .figure import figure, fitted
from .folding import folded
from .grid import best_grid
from .layout.geometry import PAGE, Direction, overflow
from .lettering import Block
from .levels import named_by_syllables
from .marks import Figure
from .paper import room_for
from .sketch import Sketch, sketch, steps_along
from .svg import to_svg
from .table import Table, tables
from .tikz import room_within, to_tikz

Presentation: TypeAlias = Literal["graph", "table"]

# Past these no layout of a graph can be followed by eye, and so none is tried.
_MOST_ARROWS, _MOST_ARROWS_PER_UNIT = 60, 4
_MOST_PAGES = 1.5
_MOST_CELLS_TRIED = 20_000


@dataclass(frozen=True, repr=False)
class Diagram(Drawing):
    """A graph as a picture, as `draw` gives it.

    `path` holds k and the class at each step of the word `path_name`, or `states` its states in a
    chain form. The other fields are the options of `draw`.

    >>> draw("ma").to_svg()[:4]
    '<svg'
    """

    graph: Graph
    path: tuple[tuple[int, Residue], ...] = ()
    path_name: str = ""
    _: KW_ONLY
    states: tuple[int, ...] = ()
    caption: bool = True
    direction: Direction | None = None
    end_state: bool = False
    layout: Presentation | None = None
    width: str | None = None
    # The fields of a `Subject`, so that a pickle names no private class.
    _subject: tuple[Any, ...] = field(default=(), compare=False)

    def __post_init__(self) -> None:
        if self.direction not in (None, "right", "down"):
            raise InputError(f"unknown direction {quoted(self.direction)}. Use right or down.")
        if self.layout not in (None, "graph", "table"):
            raise InputError(f"unknown layout {quoted(self.layout)}. Use graph or table.")
        if self.layout == "table" and self.direction:
            raise InputError("a table has no direction. Leave out the direction, or draw a graph.")
        room_for(self.width)

    def to_dot(self) -> str:
        """The source for a Graphviz of your own to lay out. It needs no Graphviz to write.

        >>> draw("ma").to_dot().split()[0]
        'digraph'
        """
        if chain := self._chain():
            return chain.to_dot()
        if self.layout == "table":
            table, _ = self._table(PAGE)
            return table_to_dot(table, self._caption(table, PAGE.real))
        drawn = sketch(self.graph, self.path, self.end_state)
        return to_dot(drawn, self.direction, self._caption(drawn, PAGE.real))

    def to_tikz(self) -> str:
        r"""A standalone LaTeX document. Its `tikzpicture` needs only TikZ and amsmath.

        Raises:
            LimitError: if the graph is too large to lay out.
            MissingExtraError: if there is no Graphviz.

        >>> draw("ma", "bloch").to_tikz().count(r"\begin{bmatrix}")
        4
        """
        return to_tikz(self._fitted("tex"))

    def to_json(self) -> dict[str, Any]:
        """The whole graph in networkx's node-link format, with a path's nodes under `graph`.

        >>> draw("ma").to_json()["edges"][0]["label"]
        'T|HT|SHT'
        """
        data = self.graph.to_json()
        if self.path:
            steps_along(self.graph, self.path)  # refuses a path that leaves the graph
            numbers = {node.residue: number for number, node in enumerate(self.graph.nodes)}
            data["graph"]["path"] = [numbers[residue] for _, residue in self.path]
        elif self.states:
            data["graph"]["path"] = list(self.states)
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
            plain = Diagram(graph, caption=self.caption, direction=self.direction)
            if not has_lattices(graph):
                plain = replace(plain, end_state=True, layout="graph")
            return to_svg(plain._figure())

        return explorer(self.graph, Subject(*self._subject) if self._subject else None, on_paper)

    def __repr__(self) -> str:
        return (
            f"<Diagram of {self.graph.title!r}: "
            f"{len(self.graph.nodes)} nodes, {len(self.graph.edges)} edges>"
        )

    def _page(self) -> str:
        return self.explore().html

    def _fitted(self, file_format: str) -> Figure:
        room = room_for(self.width, file_format)
        return fitted(self._figure, room_within(room) if room and file_format == "tex" else room)

    def _chain(self) -> ChainFigure | None:
        if not has_lattices(self.graph):
            return None
        if self.end_state:
            raise InputError("a chain form is drawn folded, with no end state. Leave that out.")
        name = self.path_name if self.caption else None
        return ChainFigure(self.graph, self.states, name, self.direction, self.layout)

    def _figure(self, page: complex = PAGE) -> Figure:
        if chain := self._chain():
            found = chain.figure(page)
            if found.unclear:
                self._warn("the graph is tangled. Draw it as a table, with --layout table")
            return found
        if self.layout == "table":
            table = self._table(page)[1]
            if overflow(table.extent.size) > _MOST_PAGES:
                self._warn("the table is much larger than a page. Explore it as .html")
            return table
        drawn = sketch(self.graph, self.path, self.end_state)
        if not self.end_state:
            drawn = named_by_syllables(self.graph, drawn) or drawn
        is_free = not (self.layout or self.direction)
        instead = cache(partial(self._table_on_a_page, page)) if is_free else None
        if instead and _is_crowded(drawn) and (fitting := instead()):
            return fitting
        limits.DRAWN_NODES.check(len(self.graph.nodes))
        limits.DRAWN_EDGES.check(len(drawn.arrows))
        found = figure(drawn, self.direction, partial(self._caption, drawn), page, instead)
        is_far_too_large = overflow(found.extent.size) > _MOST_PAGES
        if instead and is_far_too_large and (fitting := self._folded_on_a_page(drawn, page)):
            return fitting
        if found.unclear or _is_crowded(drawn):
            fault = (
                f"{found.unclear} of its labels touch something or lie near another arrow"
                if found.unclear
                else "its arrows are hard to follow"
            )
            self._warn(
                f"the graph is so tangled that {fault}. "
                'Draw it as a table, with --layout table or layout="table"'
            )
        return found

    def _warn(self, message: str) -> None:
        gate_set = self.graph.gate_set
        if gate_set and gate_set.forms.syllables.unnamed and gate_set.forms.exist:
            message += ". The form from `syllabary derive --name-syllables` is far plainer"
        warnings.warn(f"{message}.", SyllabaryWarning, stacklevel=3)

    def _caption(self, drawn: Sketch | Table, width: float) -> Block:
        if self.caption:
            return caption_block(self.graph, drawn, self.path_name, width)
        return sets_block(drawn, width)

    def _table(self, page: complex) -> tuple[Table, Figure]:
        limits.TABLE_CELLS.check(_cells(self.graph))
        return best_grid(tables(self.graph, self.path), self._caption, page)

    def _table_on_a_page(self, page: complex) -> Figure | None:
        if _cells(self.graph) > _MOST_CELLS_TRIED:
            return None
        _, found = self._table(page)
        return found if overflow(found.extent.size) <= 1 else None

    def _folded_on_a_page(self, whole: Sketch, page: complex) -> Figure | None:
        """A path is from class to class, so it keeps them all."""
        if self.path or not (drawn := folded(self.graph, whole)) or _is_crowded(drawn):
            return None
        found = figure(drawn, None, partial(self._caption, drawn), page)
        return found if overflow(found.extent.size) <= 1 and not found.unclear else None


def _is_crowded(drawn: Sketch) -> bool:
    return len(drawn.arrows) > max(_MOST_ARROWS, _MOST_ARROWS_PER_UNIT * len(drawn.units))


def _cells(graph: Graph) -> int:
    """About how many its table has."""
    return len(graph.nodes) * len({edge.choices for edge in graph.edges})


@overload
def draw(source: Word, *, caption: bool = True, width: str | None = None) -> CircuitDiagram: ...
@overload
def draw(
    source: FormLike, *, word: WordLike, caption: bool = True, width: str | None = None
) -> CircuitDiagram: ...
@overload
def draw(
    source: FormLike | Graph | Explanation,
    residues: str | None = None,
    *,
    gates: bool = False,
    caption: bool = True,
    direction: Direction | None = None,
    end_state: bool = False,
    layout: Presentation | None = None,
    width: str | None = None,
) -> Diagram: ...
def draw(
    source: FormLike | Graph | Explanation | Word,
    residues: str | None = None,
    *,
    gates: bool = False,
    caption: bool = True,
    direction: Direction | None = None,
    end_state: bool = False,
    layout: Presentation | None = None,
    word: WordLike | None = None,
    width: str | None = None,
) -> Diagram | CircuitDiagram:
    """A form's DFA, its graph of residue classes, a word's path through that, or its circuit.

    A chain form's DFA is folded, and its arrows bear only their numbers of syllables.

    Args:
        source: a form, a graph, the explanation of a word, or a word.
        residues: the residue view to draw a form in. Without one, its DFA is drawn.
        gates: draw the DFA over single gates, not syllables. A language with infinitely many
            words of one T-count has only this one.
        caption: put the title and the legend under the graph. Named sets are always defined there.
        direction: "right" or "down". By default, whichever reads better on a page.
        end_state: draw a closing Clifford as edges to one last state, not as a mark on each state.
            States then keep their numbers, and arrows their labels.
        layout: "graph", or "table" for a grid of states by syllables. By default a graph, unless
            that is too crowded or large for a page and a table fits one. If neither comes near
            that, residue classes that move alike may be drawn as one node.
        word: draw this word over the form's gates as a circuit, gate for gate.
        width: the most that the figure may take, such as "8.6cm" or "246pt". By default PDF and
            TikZ fit the text of LaTeX's `article`, and SVG and PNG keep their full size.

    Returns:
        A diagram, which can be saved, or shown in a notebook.

    Raises:
        InputError: for an unknown view, direction or layout, a width that is no length, or a view
            given with a graph.

    >>> draw("ma"), draw("ma", residues="unitary", caption=False)
    (<Diagram of 'ma': 3 nodes, 4 edges>, <Diagram of 'ma': 26 nodes, 33 edges>)
    """
    if isinstance(source, Word) or word is not None:
        if residues or gates or direction or end_state or layout:
            raise InputError(
                "a circuit has no view or layout. Leave out all but the caption and the width."
            )
        if isinstance(source, Word) and word is None:
            return CircuitDiagram(source, caption=caption, width=width)
        if isinstance(source, Word | Graph | Explanation) or word is None:
            raise InputError("a word is drawn over a form or a gate set. Give one first.")
        given = read_word(word, gate_set=find(source, None, None).gate_set)
        return CircuitDiagram(given, caption=caption, width=width)
    diagram = partial(
        Diagram,
        caption=caption,
        direction=direction,
        end_state=end_state,
        layout=layout,
        width=width,
    )
    if isinstance(source, Graph | Explanation) and (residues or gates):
        raise InputError(
            "a graph or an explanation already has its view. Leave out residues and gates."
        )
    if isinstance(source, Graph):
        return diagram(source)
    if isinstance(source, Explanation):
        path = tuple((visit.k, visit.residue) for visit in source.visits)
        subject = (source._form, False, source) if source._form else ()
        states = tuple({step.level: step.state for step in source.chain}.values())
        return diagram(source.graph, path, str(source.word), states=states, _subject=subject)
    chosen = proper_form(source)
    try:
        if residues and not gates:
            graph = chosen.residue_graph(residues)
        else:
            graph = chosen.automaton(residues, gates=gates)
    except InfiniteLanguageError:
        if residues:
            raise
        # Its syllables are infinitely many.
        graph, gates = chosen.automaton(gates=True), True
    return diagram(graph, _subject=(chosen, gates))
