"""The gate sets side by side, each with its own first figure, and the catalogue's families."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from ...forms.catalogue import catalogue_families
from ...forms.checking.summary import gate_set_summary
from ...forms.comparison.profile import Profile
from ...forms.form import Form
from ...text.escaping import to_html
from ...text.numbers import fixed
from ...text.table import Cell, Entry, tabulate
from .figures import Figures, views_in_order
from .markup import Section, code, declaration, listed, note, table
from .ranking import Groups, handicap, representative, winners

_SIDE_BY_SIDE = """<p>A gate set has free gates, which generate a finite group <i>C</i>, and costly
gates. Its operators multiply by the growth rate with each costly gate. In the worst case, each
further decimal digit of precision then takes at least
<span class="formula">(<i>d</i>² − 1)/log₁₀(growth)</span> costly gates.</p>"""


def gate_sets_section(groups: Groups, figures: Figures) -> Section:
    if len(groups) == 1:
        return Section("The gate set", table(gate_set_summary(*groups).table(), "prose"))
    profiles = sorted(map(representative, groups.values()), key=lambda p: p.form.dimension)
    header = (
        *("gate set", "gates", "d", "|C| up to phase", "growth"),
        *("costly gates per digit", "form", "its mean gates per digit", "uniqueness"),
    )
    sets = table(tabulate(header, (list(_row(profile)) for profile in profiles)))
    gallery = _gallery([profile.form for profile in profiles], figures)
    return Section("Gate sets", _SIDE_BY_SIDE + sets + _fewest(profiles) + gallery)


def families_section(entries: Sequence[str]) -> Section | None:
    return Section("Families", f'<div class="beside">{"".join(entries)}</div>') if entries else None


def family_entry(name: str) -> str:
    members = catalogue_families()[name]
    rows = ((form.name, str(form.formula())) for form in members)
    command = f"syllabary report {members[-1].name} -o report.html"
    return (
        f"<div><h3>{to_html(members[0].title)}</h3>{declaration(members[0])}"
        f'<p class="note">For the verdicts and diagrams of one: {code(command)}</p>'
        f"{table(tabulate(('form', 'words of T-count at most n'), rows))}</div>"
    )


def _row(profile: Profile) -> Iterator[Entry]:
    summary = gate_set_summary(profile.form.gate_set)
    yield from (summary.name, summary.title, summary.dimension)
    # Canonical words that may coincide only bound the growth of their operators.
    known = "unknown" if summary.growth is None else f"≤ {summary.growth:.6g}"
    growth = Cell(known, "", is_number=True)
    yield summary.free_order
    yield (summary.growth or 0) if profile.form.gate_set.forms.is_proved else growth
    yield from (_per_digit(profile, None), profile.form.name)
    yield from (_per_digit(profile, "gates"), summary.uniqueness)


def _per_digit(profile: Profile, measure: str | None) -> Entry:
    """A form that misses operators says nothing of its gate set."""
    found = None if handicap(profile) else profile.per_digit(measure)
    return "" if found is None else Cell(fixed(found, 2), "", is_number=True)


def _fewest(profiles: Sequence[Profile]) -> str:
    dimension = profiles[0].form.dimension
    rivals = [p for p in profiles if p.form.dimension == dimension and not handicap(p)]
    best = winners((p.form.gate_set.name, p.per_digit()) for p in rivals)
    if best is None or not rivals[1:]:
        return ""
    return note(
        f"Of these sets in dimension {dimension}, the bound is lowest for {listed(best.names)}. "
        "That takes all costly gates at one price, though some are much harder to make than others."
    )


def _gallery(forms: Sequence[Form], figures: Figures) -> str:
    firsts = [(form, view) for form in forms for view in views_in_order(form)[:1]]
    diagrams = "".join(
        figures.diagram(form, view, form.gate_set.name)
        for form, view in firsts
        if not figures.is_shown(form, view)
    )
    return diagrams and (
        "<h3>Figure 1 for each gate set</h3><p>The residue of an operator's matrix tells its "
        "leftmost syllable. Each graph shows how gates move between the residue classes.</p>"
        f'<div class="gallery">{diagrams}</div>'
    )
