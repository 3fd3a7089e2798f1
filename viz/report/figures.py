"""Diagrams and plots as inline SVG. Each diagram stands once, and is linked to after that."""

from __future__ import annotations

import re
from itertools import count

from ...errors import LimitError, MissingExtraError
from ...forms.form import Form
from ...forms.gates import GateSet
from ...forms.residues.views import VIEWS
from ...text.escaping import to_html
from ..diagram import draw
from ..picture import Picture
from .ahead import Ahead
from .markup import note

# A picture shrinks to fit the page, but no further than this, and then scrolls. Its smallest type
# is then over 8 pixels.
_LEAST_SCALE = 0.85
_MOST_COSTLY_WORDS = 32
_UNSEEN = re.compile(
    r"<!--.*?-->|<metadata>.*?</metadata>|<title>.*?</title>|<style.*?</style>", re.DOTALL
)


def has_many_syllables(gate_set: GateSet) -> bool:
    """If so, a residue graph or a derived form would take longer than all the rest of the page."""
    return gate_set.free.is_listed and len(gate_set.forms.syllables.words) > _MOST_COSTLY_WORDS


def views_in_order(form: Form) -> list[str]:
    """The residue views to show, in the order in which the papers draw them.

    They would spell out declared syllables.
    """
    if form.syllables:
        return []
    views = [view for view in VIEWS if view in form.views]
    return [] if has_many_syllables(form.gate_set) else views


def diagram_svg(form: Form, view: str | None) -> str:
    return draw(form, view).to_svg()


class Figures:
    """The pictures of one page, whose ids must differ."""

    def __init__(self, ahead: Ahead) -> None:
        self._ahead = ahead
        self._numbers = count()
        self._anchors: dict[tuple[Form, str | None], str] = {}

    def is_shown(self, form: Form, view: str | None) -> bool:
        return (form, view) in self._anchors

    def diagram(self, form: Form, view: str | None, caption: str = "") -> str:
        """A residue graph, or with no view the DFA."""
        description = f"{f'The {view} residue graph' if view else 'The DFA'} of {form.name}"
        if self.is_shown(form, view):
            link = f'<a href="#{self._anchors[form, view]}">above</a>'
            return f"<p>{to_html(description)} is drawn {link}.</p>"
        anchor = f"picture{next(self._numbers)}"
        try:
            content = _inline(self._ahead.result(diagram_svg, form, view), anchor, description)
        except (LimitError, MissingExtraError) as error:
            return _figure(anchor, note(f"Not drawn: {error}"), caption)
        self._anchors[form, view] = anchor
        return _figure(anchor, content, caption)

    def plot(self, picture: Picture, description: str) -> str:
        anchor = f"picture{next(self._numbers)}"
        return _figure(
            anchor, _inline(self._ahead.result(Picture.to_svg, picture), anchor, description), ""
        )


def _figure(anchor: str, content: str, caption: str) -> str:
    above = caption and f"<figcaption>{to_html(caption)}</figcaption>"
    return f'<figure id="{anchor}">{above}{content}</figure>'


def _inline(picture: str, anchor: str, description: str) -> str:
    def with_own_ids(tag: re.Match[str]) -> str:
        return re.sub(r'( id="|href="#|url\(#)', rf"\1{anchor}-", tag[0])

    svg = re.sub(r"<[^>]*>", with_own_ids, _UNSEEN.sub("", picture))
    size = re.search(r'width="([0-9.]+)pt"', svg)
    width = float(size[1]) if size else 400.0
    sizing = (
        f'role="img" aria-label="{to_html(description)}" style="--natural: '
        f'{width:.0f}pt; --least: {width * _LEAST_SCALE:.0f}pt"'
    )
    sized = svg.replace("<svg", f"<svg {sizing}", 1)
    return f'<div class="picture">{sized}</div>'
