"""One self-contained page on which to step through words in a form's DFA and residue graph.

Python writes the pictures and the tables. text.js reads a word, words.js walks the tables, panes.js
moves and lights the pictures, and page.js joins those to the page.
"""

from __future__ import annotations

import base64
import hashlib
import html
import json
import warnings
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from string import Template

from ... import limits
from ...errors import LimitError, MissingExtraError, SyllabaryWarning
from ...forms.form import Form
from ...forms.graphs.graph import Graph
from ...forms.residues.views import VIEWS
from ...text.escaping import to_html
from ..chains.folding import has_lattices
from ..definitions import built_in_names
from .overview import overview
from .tables import Subject, contents

__all__ = ["Explorer", "Subject", "explorer"]

# Past these a layout for paper is slow, and no easier to explore than the overview.
_MOST_NODES_ON_PAPER, _MOST_EDGES_ON_PAPER = 40, 100
_LONGEST_REGEX = 160
_SCRIPTS = ("text.js", "words.js", "panes.js", "page.js")


@dataclass(frozen=True, repr=False)
class Explorer:
    """A web page that needs no network, as `Diagram.explore` gives it. A notebook shows it.

    Attributes:
        html: The whole page, which `Diagram.save` writes to a name that ends in .html.

    >>> draw("ma", "bloch").explore().html.count("<svg")
    2
    """

    html: str

    def __repr__(self) -> str:
        return f"<Explorer of {len(self.html):,} characters>"

    def _repr_html_(self) -> str:
        return (
            f'<iframe srcdoc="{html.escape(self.html)}" sandbox="allow-scripts" title="Explorer" '
            'style="width: 100%; height: 56em; border: 0"></iframe>'
        )


def explorer(drawn: Graph, subject: Subject | None, on_paper: Callable[[Graph], str]) -> Explorer:
    """`on_paper` gives a graph's figure as an SVG document."""
    limits.EXPLORED_EDGES.check(len(drawn.edges))
    graphs, tables = contents(drawn, subject)
    script = '"use strict";\n' + "\n".join(map(_source, _SCRIPTS))
    panes = (_pane(name, graph, _picture(graph, on_paper)) for name, graph in graphs.items())
    form = subject and subject.form
    page = Template(_source("page.html")).substitute(
        name=to_html(drawn.title),
        title=to_html(form.title if form else ""),
        regex=_regex(form) if form else "",
        style=_source("page.css"),
        panes="\n".join(panes),
        # With no < in it, no text of a user's can close the element.
        tables=json.dumps(tables, separators=(",", ":")).replace("<", "\\u003c"),
        script=script,
        digest=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
    )
    return Explorer(page)


def _regex(form: Form) -> str:
    """The regex, and folded under it what each of its names means. A long one is folded too."""
    named = [*((name, text or "ε") for name, (text, _) in form.syllables), *form.sets]
    is_short = len(form.regex) <= _LONGEST_REGEX
    lines = [form.regex] * (not is_short) + [f"<{name}> = {text}" for name, text in named]
    folded = [f"<code>{to_html(line)}</code>" for line in lines]
    folded += map(to_html, built_in_names(form))
    shown = f"<code>{to_html(form.regex)}</code>" * (is_short and form.regex != form.name)
    if not folded:
        return shown
    summary = f"<summary>{'The names in the regex' if is_short else 'The regex'}</summary>"
    return f"{shown}<details>{summary}<div>{'<br>'.join(folded)}</div></details>"


def _pane(name: str, graph: Graph, picture: str) -> str:
    is_dfa = name == "dfa"
    heading = "DFA" if is_dfa else f"Residue graph: {graph.view}"
    legend = f"A node is {VIEWS[graph.view].legend}." if graph.view and not is_dfa else ""
    return Template(_source("pane.html")).substitute(
        name=name,
        heading=to_html(heading),
        size=f"{len(graph.nodes)} {'states' if is_dfa else 'classes'}, {len(graph.edges)} arrows",
        node="state" if is_dfa else "class",
        legend=to_html(legend),
        picture=picture,
    )


def _picture(graph: Graph, on_paper: Callable[[Graph], str]) -> str:
    is_large = len(graph.nodes) > _MOST_NODES_ON_PAPER or len(graph.edges) > _MOST_EDGES_ON_PAPER
    if is_large and not has_lattices(graph):
        return overview(graph)
    with warnings.catch_warnings():
        warnings.simplefilter("error", SyllabaryWarning)
        try:
            document = on_paper(graph)
        except (LimitError, MissingExtraError, SyllabaryWarning):
            return overview(graph)
    return document[document.index("<svg") :]


def _source(name: str) -> str:
    return Path(__file__).with_name(name).read_text("utf-8")
