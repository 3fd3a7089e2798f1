"""Each form by itself: its regex, verdicts, counts and diagrams."""

from __future__ import annotations

from collections.abc import Sequence

from ...automata import Formula
from ...forms.comparison.count_table import why_not_least
from ...forms.comparison.profile import Profile
from ...forms.language.compiled import BY_T, counted_by
from ...forms.residues.views import VIEWS
from ...text.escaping import to_html
from ...text.table import tabulate
from .figures import Figures, views_in_order
from .markup import Section, badges, declaration, details, note, sentences, table

_FIRST_COUNTS = 6


def forms_section(entries: Sequence[str]) -> Section:
    return Section("Each form" if entries[1:] else "The form", "\n".join(entries))


def own_formula(profile: Profile) -> Formula:
    """By the count that the form goes by. A profile's is by T-count."""
    return profile.formula if profile.form.by == BY_T else profile.form.formula()


def form_entry(number: int, profile: Profile, figures: Figures, unfolded: bool) -> str:
    form = profile.form
    about = [form.source, f"Gate set {form.gate_set.name}, dimension {form.dimension}"]
    facts = "".join(
        f"<dt>{to_html(name)}</dt><dd>{to_html(value)}</dd>"
        for name, value in own_formula(profile).describe(counted_by(form.by, form.gate_set)).items()
    )
    counts = ((n, form.count(n, exactly=True), form.count(n)) for n in range(_FIRST_COUNTS))
    remark = why_not_least(form, form.by)
    first_counts = tabulate(("n", "exactly n", "at most n"), counts)
    automaton = figures.diagram(form, None)
    views = (details(_title(view), figures.diagram(form, view)) for view in views_in_order(form))
    return f"""<details class="form" id="form-{number}"{" open" * unfolded}>
<summary><b>{to_html(form.name)}</b> {to_html(form.title)} {badges(profile.verdicts)}</summary>
{note(sentences(about))}{declaration(form)}
<h3>Verdicts</h3>{table(profile.verdicts.table(), "prose")}
<h3>Counts</h3>{remark and note(remark[0].upper() + remark[1:])}
<div class="columns"><dl>{facts}</dl>{table(first_counts)}</div>
<h3>Diagrams</h3>{automaton}{"".join(views)}
</details>"""


def _title(view: str) -> str:
    title = VIEWS[view].title
    return title[0].upper() + title[1:]
