"""The tables of `compare`, and plots of growth and cost."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from ...forms.comparison.compare import Comparison
from ...forms.comparison.profile import Profile
from ...forms.form import language_of
from ...forms.language.measures import measures_for
from ..plots import GROWTH, plot
from .figures import Figures
from .markup import Section, details, table, text
from .ranking import Groups, gate_measure, representative

_UNFOLDED_TABLES = 2


def comparison_section(comparison: Comparison, groups: Groups, figures: Figures) -> Section:
    tables = "".join(
        f"<h3>{text(caption)}</h3>{table(rows)}"
        if place < _UNFOLDED_TABLES
        else details(caption, table(rows))
        for place, (caption, rows) in enumerate(comparison.tables().items())
    )
    plots = [
        (f"Forms over {gate_set.name}", _plots(comparison, group, _measures(group), figures))
        for gate_set, group in groups.items()
        if group[1:] or len(groups) == 1
    ]
    if len(groups) > 1:
        # Across gate sets only the number of gates means the same.
        leaders = [representative(group) for group in groups.values()]
        across = _plots(comparison, leaders, [gate_measure(leaders[0])], figures)
        plots.append(("One form of each gate set", across))
    folds = "".join(details(*each, unfolded=not place) for place, each in enumerate(plots))
    return Section("Comparison", f"{tables}<h3>Growth, and cost at equal T-count</h3>{folds}")


def _measures(profiles: Sequence[Profile]) -> list[str]:
    """Those that say something of these forms, which share a gate set."""
    telling = measures_for((language_of(profile.form) for profile in profiles), {})
    return [name for name, _ in profiles[0].costs if name in telling]


def _plots(
    comparison: Comparison, profiles: Sequence[Profile], measures: Sequence[str], figures: Figures
) -> str:
    alike = replace(comparison, profiles=tuple(profiles), pairs=(), by_t_count=())
    names = ", ".join(profile.form.name for profile in profiles)
    panels = (
        figures.plot(plot(alike, [panel]), f"Plot of {panel} for {names}")
        for panel in (GROWTH, *measures)
    )
    return f'<div class="plots">{"".join(panels)}</div>'
