"""Pieces of HTML. A parameter called `content` is HTML already; any other text is escaped."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from ...forms.checking.verdicts import QUESTIONS, TITLES, Verdicts
from ...forms.form import Form
from ...text.escaping import to_html
from ...text.table import Table

_MOST_SYLLABLES = 100


class Section(NamedTuple):
    title: str
    content: str

    @property
    def anchor(self) -> str:
        return re.sub(r"\W+", "-", self.title.lower())

    def link(self) -> str:
        return f'<a href="#{self.anchor}">{to_html(self.title)}</a>'

    def to_html(self) -> str:
        return (
            f'<section id="{self.anchor}"><h2>{to_html(self.title)}</h2>\n{self.content}</section>'
        )


def code(plain: str) -> str:
    return f"<code>{to_html(plain)}</code>"


def note(plain: str) -> str:
    return f'<p class="note">{to_html(plain)}</p>'


def details(summary: str, content: str, *, unfolded: bool = False) -> str:
    return f"<details{' open' * unfolded}><summary>{to_html(summary)}</summary>{content}</details>"


def table(rows: Table, kind: str = "") -> str:
    """`kind` is a class of page.css."""
    return f'<div class="table {kind}">{rows.to_html()}</div>'


def declaration(form: Form) -> str:
    """The regex, under its named sets. Declared syllables are only counted if they are many."""
    if len(form.syllables) > _MOST_SYLLABLES:
        parts = f"{len(form.sets):,} named sets and {len(form.syllables):,} declared syllables"
        return f"<pre>{to_html(form.regex)}</pre>" + note(f"Its file has {parts}.")
    lines = ";\n".join(map(to_html, form.declaration.split("; ")))
    return f"<pre>{lines}</pre>"


def badges(verdicts: Verdicts) -> str:
    """The three verdicts. One that is not proved has neither the colour of yes nor that of no."""
    marks = []
    for question in QUESTIONS:
        verdict, title = verdicts[question], TITLES[question]
        kind, label = {
            True: ("yes", title),
            False: ("no", f"not {title}"),
            None: ("open", f"{title}: {verdict.describe_answer()}"),
        }[verdict.answer]
        marks.append(f'<span class="badge {kind}">{to_html(label)}</span>')
    return f'<span class="badges">{" ".join(marks)}</span>'


def listed(items: Iterable[str]) -> str:
    """Such as "a, b and c"."""
    *others, last = items
    return f"{', '.join(others)} and {last}" if others else last


def sentences(parts: Sequence[str]) -> str:
    """Those that are not empty, each with one full stop."""
    return " ".join(f"{part.rstrip('.')}." for part in parts if part)
