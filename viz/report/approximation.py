"""The T-count that approximation reaches on seeded random targets, beside the lower bound."""

from __future__ import annotations

import math
import random
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import fmean
from typing import NamedTuple

from matplotlib.figure import Figure

from ...forms.approximation import qubit
from ...forms.comparison.profile import Profile
from ...forms.form import Form
from ...forms.words.results import Approximation
from ...text.escaping import to_html
from ...text.table import Cell, Entry, tabulate
from ..plots import COLOURS, Chart, lighten_frame, power_of_ten, with_margins
from .ahead import Ahead
from .figures import Figures
from .markup import Section, code, details, table
from .ranking import ranked

_DIGITS = range(1, 11)
_TARGETS = 6
_SEED = 0


class Reach(NamedTuple):
    """At ε = 10^−digits: the lower bound, and what was found for the targets of each kind."""

    digits: int
    bound: int
    found: dict[str, list[Approximation]]

    def t_counts(self, kind: str) -> list[int]:
        return [each.t_count for each in self.found[kind]]


def seeded_targets() -> dict[str, list[str]]:
    """Targets by kind. Under the Haar measure cos θ is uniform, as are the other two angles."""
    # Of a seeded generator, Python promises only `random` to stay the same.
    uniform = random.Random(_SEED).random

    def turn() -> str:
        return f"{math.tau * uniform():.12f}"

    return {
        "Haar-random unitaries": [
            f"u3({math.acos(1 - 2 * uniform()):.12f}, {turn()}, {turn()})" for _ in range(_TARGETS)
        ],
        "random z-rotations": [f"rz({turn()})" for _ in range(_TARGETS)],
    }


def reach_of(form: Form, digits: int) -> Reach:
    epsilon = f"1e-{digits}"
    found = {
        kind: [form.approximate(target, epsilon) for target in targets]
        for kind, targets in seeded_targets().items()
    }
    return Reach(digits, form.bound(epsilon).t_count, found)


def reaches_wanted(profiles: Sequence[Profile]) -> list[tuple[Form, int]]:
    """For the first complete, T-optimal qubit Clifford+T form. Any other has the same T-counts."""
    forms = [p.form for p in ranked(profiles) if qubit.applies(p.form.gate_set)]
    return [(form, digits) for form in forms[:1] for digits in _DIGITS]


def approximation_section(
    wanted: Sequence[tuple[Form, int]], figures: Figures, ahead: Ahead
) -> Section | None:
    if not wanted:
        return None
    form, reaches = wanted[0][0], [ahead.result(reach_of, *each) for each in wanted]
    results = [each for reach in reaches for found in reach.found.values() for each in found]
    proved = sum(each.optimal for each in results)
    share = f"all {proved}" if proved == len(results) else f"{proved} of the {len(results)}"
    asymptote = form.bound(f"1e-{_DIGITS[-1]}").asymptote.replace("log_2", "log₂")
    prose = f"""<div><p><code>syllabary approximate</code> finds the word of {code(form.name)} with
the fewest T gates within ε of a unitary, in the operator norm and up to phase. Here it ran on
{_TARGETS} seeded targets of each kind at each ε, and proved {share} T-counts least.</p>
<p>The lower bound counts the ε-balls that it takes to cover all unitaries (Glaudell, Ross and
Taylor, arXiv:1803.05047; Jain, Kalra and Prakash, arXiv:2011.07970). For small ε it is
<span class="formula">{to_html(asymptote)}</span>. It bounds the T-count of the hardest target, so
other targets can lie below it.</p></div>"""
    picture = figures.plot(_ReachPlot(reaches), "The T-count reached against ε, and its bound")
    header = ["ε", "lower bound", *(f"{kind}: mean (range)" for kind in reaches[0].found)]
    numbers = table(tabulate(header, map(_row, reaches)))
    return Section(
        "Approximation",
        f'<div class="beside">{picture}{prose}</div>' + details("The plotted T-counts", numbers),
    )


def _row(reach: Reach) -> list[Entry]:
    spreads = (
        Cell(f"{fmean(t_counts):.1f} ({min(t_counts)} to {max(t_counts)})", "", is_number=True)
        for t_counts in map(reach.t_counts, reach.found)
    )
    return [power_of_ten(-reach.digits), reach.bound, *spreads]


@dataclass(frozen=True, eq=False)
class _ReachPlot(Chart):
    reaches: Sequence[Reach]

    def to_figure(self) -> Figure:
        figure = with_margins(complex(5.4, 4.3))
        axes, digits = figure.add_subplot(), [reach.digits for reach in self.reaches]
        bounds = [reach.bound for reach in self.reaches]
        axes.plot(digits, bounds, "k--", linewidth=1, label="lower bound for the hardest target")
        # The kinds stand a little apart, or one would hide the other.
        styles = zip(self.reaches[0].found, COLOURS, "os", (-0.08, 0.08), strict=False)
        for kind, colour, marker, shift in styles:
            t_counts = [reach.t_counts(kind) for reach in self.reaches]
            places = [place + shift for place in digits]
            axes.vlines(places, [*map(min, t_counts)], [*map(max, t_counts)], colour, linewidth=1)
            means, label = [*map(fmean, t_counts)], f"{kind}: mean and range"
            axes.plot(places, means, marker, color=colour, markersize=4, label=label)
        axes.set_xticks(digits, [power_of_ten(-place) for place in digits])
        axes.set(xlabel="distance ε", ylabel="T-count", ylim=(0, None))
        axes.legend(frameon=False, fontsize=9, loc="upper left")
        lighten_frame(axes)
        return figure
