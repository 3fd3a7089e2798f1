"""The tables of `compare`, and plots of growth and cost."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import TypeAlias

from ...forms.comparison.compare import Comparison
from ...forms.comparison.profile import Profile
from ...forms.form import language_of
from ...forms.language.measures import measures_for
from ...text.escaping import to_html
from ..plots import GROWTH, Plot, plot
from .figures import Figures
from .markup import Section, details, table
from .ranking import Groups, gate_measure, representative

_UNFOLDED_TABLES = 2

Plots: TypeAlias = Sequence[tuple[str, Sequence[Plot]]]
"""Titles, each with its panels."""


def comparison_section(comparison: Comparison, plots: Plots, figures: Figures) -> Section:
    tables = "".join(
        f"<h3>{to_html(caption)}</h3>{table(rows)}"
        if place < _UNFOLDED_TABLES
        else details(caption, table(rows))
        for place, (caption, rows) in enumerate(comparison.tables().items())
    )
    folds = "".join(
        details(title, _drawn(panels, figures), unfolded=not place)
        for place, (title, panels) in enumerate(plots)
    )
    return Section("Comparison", f"{tables}<h3>Growth, and cost at equal T-count</h3>{folds}")


def plots_wanted(comparison: Comparison, groups: Groups) -> Plots:
    plots = [
        (f"Forms over {gate_set.name}", _panels(comparison, group, _measures(group)))
        for gate_set, group in groups.items()
        if group[1:] or len(groups) == 1
    ]
    if len(groups) > 1:
        # Across gate sets only the number of gates means the same.
        leaders = [representative(group) for group in groups.values()]
        across = _panels(comparison, leaders, [gate_measure(leaders[0])])
        plots.append(("One form of each gate set", across))
    return plots


def _measures(profiles: Sequence[Profile]) -> list[str]:
    """Those that say something of these forms, which share a gate set."""
    telling = measures_for((language_of(profile.form) for profile in profiles), {})
    return [name for name, _ in profiles[0].costs if name in telling]


def _panels(
    comparison: Comparison, profiles: Sequence[Profile], measures: Sequence[str]
) -> list[Plot]:
    alike = replace(comparison, profiles=tuple(profiles), pairs=(), by_t_count=())
    return [plot(alike, [panel]) for panel in (GROWTH, *measures)]


def _drawn(panels: Sequence[Plot], figures: Figures) -> str:
    names = ", ".join(profile.form.name for profile in panels[0].comparison.profiles)
    drawn = (figures.plot(panel, f"Plot of {panel.panels[0]} for {names}") for panel in panels)
    return f'<div class="plots">{"".join(drawn)}</div>'
