"""Plots of a comparison: the growth of the counts, and each cost at equal T-count."""

from __future__ import annotations

import io
import math
import textwrap
import warnings
from abc import abstractmethod
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import cycle

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator

from ..errors import InputError, quoted
from ..forms.comparison.compare import Comparison
from ..forms.form import language_of
from ..forms.language.compiled import BY_T, counted_by
from ..forms.language.measures import MEASURES
from ..forms.language.prices import costs_of
from ..text.escaping import printable
from ..text.superscripts import superscript
from .picture import Picture

GROWTH = "growth"

_PANELS_IN_A_ROW = 3
_MOST_POINTS = 24
_LONGEST_NAME = 60
_TITLE_WIDTH = 36
# Round a panel, in inches: room for six digits, for a label, and for a title of two lines.
_LEFT, _RIGHT, _BELOW, _ABOVE = 0.7, 0.15, 0.5, 0.48
# Okabe and Ito's colours, which stay apart for colour-blind readers; the markers do so in print.
COLOURS = ["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000", "#999999"]
_MARKERS = "os^DvP*Xh"
_STYLE = {
    "pdf.fonttype": 42,  # TrueType, since publishers refuse the default Type 3
    "svg.fonttype": "none",
    "svg.hashsalt": "syllabary",
    "text.parse_math": False,
    "text.usetex": False,
}
_NO_DATE = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}

_Curve = tuple[tuple[int, float, float, float], ...]
"""A T-count with the least, middle and greatest value there."""


class Chart(Picture):
    """A picture that matplotlib draws, in the same bytes on every run."""

    formats = ("svg", "png", "pdf")

    @abstractmethod
    def to_figure(self) -> Figure: ...

    def _render(self, file_format: str) -> bytes:
        stream = io.BytesIO()
        with matplotlib.rc_context(_STYLE), warnings.catch_warnings():  # type: ignore[arg-type]
            warnings.filterwarnings("ignore", "Glyph .* missing")
            self.to_figure().savefig(
                stream, format=file_format, dpi=160, metadata=_NO_DATE.get(file_format)
            )
        return stream.getvalue()


@dataclass(frozen=True, repr=False)
class Plot(Chart):
    """Plots of a comparison, which `plot` makes. `save` writes them as SVG, PNG or PDF.

    Attributes:
        comparison: What is plotted.
        panels: The name of each plot.

    >>> sy.plot(sy.compare("ma", "bs"))
    <Plot of growth, gates, H-count>
    """

    comparison: Comparison
    panels: tuple[str, ...]

    def to_figure(self) -> Figure:
        """The plots in matplotlib, to restyle.

        Returns:
            A new figure, with one set of axes for each panel.

        >>> len(sy.plot(sy.compare("ma")).to_figure().axes)
        3
        """
        with matplotlib.rc_context(_STYLE):  # type: ignore[arg-type]
            columns = min(len(self.panels), _PANELS_IN_A_ROW)
            rows = math.ceil(len(self.panels) / columns)
            figure = with_margins(3.8, 3.5, rows, columns)
            for number, panel in enumerate(self.panels, 1):
                self._fill(figure.add_subplot(rows, columns, number), panel)
        return figure

    def __repr__(self) -> str:
        return f"<Plot of {', '.join(self.panels)}>"

    def _fill(self, axes: Axes, panel: str) -> None:
        # Forms with the same curve share one line, which would otherwise hide the others.
        names: defaultdict[_Curve, list[str]] = defaultdict(list)
        styles: dict[_Curve, tuple[str, str]] = {}
        phaseless = [profile.is_up_to_phase for profile in self.comparison.profiles]
        is_mixed = panel == GROWTH and not all(phaseless)
        for number, (profile, style) in enumerate(
            zip(self.comparison.profiles, zip(cycle(COLOURS), cycle(_MARKERS)), strict=False)
        ):
            if curve := self._curve(number, panel):
                name = printable(profile.form.name)
                name = name[:_LONGEST_NAME] + "…" * (len(name) > _LONGEST_NAME)
                names[curve].append(name + " (up to phase)" * (is_mixed and phaseless[number]))
                styles.setdefault(curve, style)
        lines = []
        for curve, (colour, marker) in styles.items():
            t_counts, least, middle, greatest = zip(*curve, strict=True)
            lines += axes.plot(
                t_counts, middle, color=colour, marker=marker, markersize=4, linewidth=1.3
            )
            axes.fill_between(t_counts, least, greatest, color=colour, alpha=0.08, linewidth=0)
        labels = [
            textwrap.fill(", ".join(group), 26, break_on_hyphens=False) for group in names.values()
        ]
        if lines:
            axes.legend(lines, labels, frameon=False, fontsize=8, loc="upper left")
        unit = counted_by(BY_T, *(profile.form.gate_set for profile in self.comparison.profiles))
        axes.set_title(
            f"Words of {printable(unit)} at most n" + ", up to phase" * all(phaseless)
            if panel == GROWTH
            else textwrap.fill(f"{MEASURES[panel].title}: mean and range", _TITLE_WIDTH),
            fontsize=11,
            y=1,  # or matplotlib measures every tick to place it
        )
        axes.set_xlabel(f"{printable(unit)} n")
        axes.xaxis.set_major_locator(MaxNLocator(integer=True))
        lighten_frame(axes)
        if panel == GROWTH:
            # Counts outgrow floats, so the axis holds their logarithms.
            axes.yaxis.set_major_locator(MaxNLocator(integer=True))
            axes.yaxis.set_major_formatter(FuncFormatter(power_of_ten))

    def _curve(self, number: int, panel: str) -> _Curve:
        profile = self.comparison.profiles[number]
        form = profile.form
        last = max(dict(self.comparison.by_t_count), default=self.comparison.t_count)
        points = sorted({*range(0, last, last // _MOST_POINTS + 1), last})
        if panel == GROWTH:
            counts = ((n, form.count(n, up_to_phase=profile.up_to_phase)) for n in points)
            return tuple(
                (n, (size := math.log10(count)), size, size) for n, count in counts if count
            )
        weights = MEASURES[panel].weights(form.gate_set, dict(self.comparison.weights))
        if weights is None:
            return ()
        costs = costs_of(language_of(form), points, weights).items()
        return tuple(
            (n, float(cost.least), float(cost.mean), float(cost.greatest))
            for n, cost in costs
            if cost
        )


def plot(comparison: Comparison, panels: Sequence[str] | None = None) -> Plot:
    """Plot a comparison up to its greatest T-count.

    Args:
        comparison: What `compare` returned.
        panels: Any of "growth" and the comparison's `measures`; all by default.

    Returns:
        The plots.

    Raises:
        InputError: A panel is unknown.

    >>> from syllabary import compare
    >>> plot(compare("ma", "bs"), ["gates"])
    <Plot of gates>
    """
    known = (GROWTH, *comparison.measures)
    for panel in panels or ():
        if panel not in known:
            raise InputError(f"unknown panel {quoted(panel)}. Use {', '.join(known)}.")
    return Plot(comparison, tuple(panels or known))


def with_margins(width: float, height: float, rows: int = 1, columns: int = 1) -> Figure:
    """For panels of this size in inches. A layout engine would draw everything twice."""
    across, up = width * columns, height * rows
    figure = Figure(figsize=(across, up))
    figure.subplots_adjust(
        left=_LEFT / across,
        bottom=_BELOW / up,
        right=1 - _RIGHT / across,
        top=1 - _ABOVE / up,
        wspace=(_LEFT + _RIGHT) / (width - _LEFT - _RIGHT),
        hspace=(_BELOW + _ABOVE) / (height - _BELOW - _ABOVE),
    )
    return figure


def lighten_frame(axes: Axes) -> None:
    axes.spines[["top", "right"]].set_visible(False)
    axes.grid(alpha=0.2)


def power_of_ten(exponent: float, _: object = None) -> str:
    return "10" + superscript(int(exponent)) if exponent == int(exponent) else f"{10**exponent:.3g}"
