"""Plots of a comparison: the growth of the counts, and each cost at equal T-count."""

from __future__ import annotations

import io
import math
import textwrap
import warnings
from abc import abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import cycle
from typing import NamedTuple

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator
from scipy.optimize import isotonic_regression

from ..errors import InputError, quoted
from ..forms.comparison.compare import Comparison
from ..forms.form import language_of
from ..forms.language.compiled import BY_T, counted_by
from ..forms.language.measures import MEASURES
from ..forms.language.prices import costs_of
from ..text.escaping import printable, shortened
from ..text.superscripts import superscript
from .paper import POINTS_PER_INCH, Room, room_for
from .picture import Picture

GROWTH = "growth"

_PANELS_IN_A_ROW = 3
_MOST_POINTS = 24
_LONGEST_NAME = 60
_TITLE_WIDTH = 28
# More lines than this are named at their ends, and their bands would merge.
_MOST_IN_A_LEGEND = 4
# A panel in inches, and the room that the names at the ends add to it.
_WIDTH, _HEIGHT, _FOR_NAMES = 3.8, 3.5, 1.25
_LEGEND_WRAP, _END_WRAP, _NAME_SIZE, _NAME_LEADING = 26, 19, 8, 1.3
# In a paper a panel shrinks to this share before it takes a row of its own. Its type shrinks less.
_LEAST_SHARE, _TYPE_OVER_PANEL = 0.6, 1.25
# Round a panel, in inches: room for six digits, for a label, and for a title of two lines.
_LEFT, _RIGHT, _BELOW, _ABOVE = 0.7, 0.15, 0.5, 0.48
# Okabe and Ito's colours, which stay apart for colour-blind readers; the markers do so in print.
COLOURS = ["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000", "#999999"]
_MARKERS = "os^Dv*P"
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


class _Line(NamedTuple):
    """Forms with the same curve share one, which would otherwise hide the others."""

    curve: _Curve
    names: list[str]
    colour: str
    marker: str


class Chart(Picture):
    """A picture that matplotlib draws, in the same bytes on every run."""

    formats = ("svg", "png", "pdf")

    @abstractmethod
    def to_figure(self) -> Figure: ...

    def _figure_for(self, file_format: str) -> Figure:
        return self.to_figure()

    def _render(self, file_format: str) -> bytes:
        stream = io.BytesIO()
        with matplotlib.rc_context(_STYLE), warnings.catch_warnings():  # type: ignore[arg-type]
            warnings.filterwarnings("ignore", "Glyph .* missing")
            self._figure_for(file_format).savefig(
                stream, format=file_format, dpi=160, metadata=_NO_DATE.get(file_format)
            )
        return stream.getvalue()


@dataclass(frozen=True, repr=False)
class Plot(Chart):
    """Plots of a comparison, which `plot` makes. `save` writes them as SVG, PNG or PDF.

    Attributes:
        comparison: What is plotted.
        panels: The name of each plot.
        width: As `plot` takes it.

    >>> sy.plot(sy.compare("ma", "bs"))
    <Plot of growth, gates, H-count>
    """

    comparison: Comparison
    panels: tuple[str, ...]
    width: str | None = None

    def to_figure(self) -> Figure:
        """The plots in matplotlib, to restyle.

        Returns:
            A new figure, with one set of axes for each panel.

        >>> len(sy.plot(sy.compare("ma")).to_figure().axes)
        3
        """
        return self._figure_for("")

    def __repr__(self) -> str:
        return f"<Plot of {', '.join(self.panels)}>"

    def _figure_for(self, file_format: str) -> Figure:
        panels = [(panel, self._lines(panel)) for panel in self.panels]
        is_crowded = any(len(lines) > _MOST_IN_A_LEGEND for _, lines in panels)
        beside = _FOR_NAMES * is_crowded
        rows, columns, size = _arranged(len(panels), beside, room_for(self.width, file_format))
        scale = min(1, _TYPE_OVER_PANEL * min(size.real / (_WIDTH + beside), size.imag / _HEIGHT))
        with matplotlib.rc_context(_STYLE):  # type: ignore[arg-type]
            figure = with_margins(size, rows, columns, beside=beside, scale=scale)
            for number, (panel, lines) in enumerate(panels, 1):
                axes = figure.add_subplot(rows, columns, number)
                _draw(axes, lines, is_crowded, scale)
                self._label(axes, panel, is_crowded, scale)
        return figure

    def _lines(self, panel: str) -> list[_Line]:
        lines: dict[_Curve, _Line] = {}
        profiles = self.comparison.profiles
        is_mixed = panel == GROWTH and not all(profile.is_up_to_phase for profile in profiles)
        styles = zip(cycle(COLOURS), cycle(_MARKERS))
        for number, (profile, style) in enumerate(zip(profiles, styles, strict=False)):
            if curve := self._curve(number, panel):
                name = shortened(profile.form.name, _LONGEST_NAME)
                name += " (up to phase)" * (is_mixed and profile.is_up_to_phase)
                lines.setdefault(curve, _Line(curve, [], *style)).names.append(name)
        return list(lines.values())

    def _label(self, axes: Axes, panel: str, is_crowded: bool, scale: float) -> None:
        profiles = self.comparison.profiles
        unit = printable(counted_by(BY_T, *(profile.form.gate_set for profile in profiles)))
        if panel == GROWTH:
            is_phaseless = all(profile.is_up_to_phase for profile in profiles)
            title = f"Words of {unit} at most n" + ", up to phase" * is_phaseless
        else:
            title = f"{MEASURES[panel].title}: mean" + " and range" * (not is_crowded)
        # Without y, matplotlib measures every tick to place it.
        axes.set_title(textwrap.fill(title, _TITLE_WIDTH), fontsize=11 * scale, y=1)
        axes.set_xlabel(f"{unit} n", fontsize=10 * scale, labelpad=4 * scale)
        axes.tick_params(labelsize=10 * scale, length=3.5 * scale, pad=3.5 * scale)
        axes.xaxis.set_major_locator(MaxNLocator("auto", integer=True, steps=[1, 2, 5, 10]))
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
            counts = ((n, form.count(n, up_to_phase=profile.up_to_phase, by=BY_T)) for n in points)
            return tuple(
                (n, (size := math.log10(count)), size, size) for n, count in counts if count
            )
        weights = MEASURES[panel].weights(form.gate_set, dict(self.comparison.weights))
        if weights is None:
            return ()
        costs = costs_of(language_of(form).counted(BY_T), points, weights).items()
        return tuple(
            (n, float(cost.least), float(cost.mean), float(cost.greatest))
            for n, cost in costs
            if cost
        )


def plot(
    comparison: Comparison, panels: Sequence[str] | None = None, *, width: str | None = None
) -> Plot:
    """Plot a comparison up to its greatest T-count.

    Args:
        comparison: What `compare` returned.
        panels: Any of "growth" and the comparison's `measures`; all by default.
        width: The most that the plots may take, such as "8.6cm". By default a PDF fits the text
            of LaTeX's `article`.

    Returns:
        The plots.

    Raises:
        InputError: A panel is unknown, or the width is no length.

    >>> from syllabary import compare
    >>> plot(compare("ma", "bs"), ["gates"])
    <Plot of gates>
    """
    known = (GROWTH, *comparison.measures)
    for panel in panels or ():
        if panel not in known:
            raise InputError(f"unknown panel {quoted(panel)}. Use {', '.join(known)}.")
    room_for(width)
    return Plot(comparison, tuple(panels or known), width)


def _arranged(panels: int, beside: float, room: Room | None) -> tuple[int, int, complex]:
    """The rows, the columns, and the size of a panel in inches."""
    width, columns = _WIDTH + beside, min(panels, _PANELS_IN_A_ROW)
    if room is None:
        return math.ceil(panels / columns), columns, complex(width, _HEIGHT)
    across, up = (side / POINTS_PER_INCH for side in room)
    columns = max(1, min(columns, int(across / (_LEAST_SHARE * width))))
    rows, share = math.ceil(panels / columns), min(1, across / columns / width)
    return rows, columns, complex(share * width, min(share * _HEIGHT, up / rows))


def _draw(axes: Axes, lines: Sequence[_Line], is_crowded: bool, scale: float) -> None:
    drawn = []
    for curve, _, colour, marker in lines:
        t_counts, least, middle, greatest = zip(*curve, strict=True)
        drawn += axes.plot(
            t_counts, middle, color=colour, marker=marker, ms=4 * scale, lw=1.3 * scale
        )
        if not is_crowded:
            axes.fill_between(t_counts, least, greatest, color=colour, alpha=0.08, linewidth=0)
    if is_crowded:
        _name_ends(axes, lines, _NAME_SIZE * scale)
    elif lines:
        labels = [_names(line, _LEGEND_WRAP) for line in lines]
        axes.legend(drawn, labels, frameon=False, fontsize=_NAME_SIZE * scale, loc="upper left")


def _names(line: _Line, width: int) -> str:
    return textwrap.fill(", ".join(line.names), width, break_on_hyphens=False)


def _name_ends(axes: Axes, lines: Sequence[_Line], size: float) -> None:
    """Each name as near the height of its line's end as the others allow, and joined to it."""
    lines = sorted(lines, key=lambda line: line.curve[-1][2])
    names = [_names(line, _END_WRAP) for line in lines]
    low, high = axes.get_ylim()
    points = POINTS_PER_INCH * axes.bbox.height / axes.figure.dpi
    rows = np.array([name.count("\n") + 1 for name in names])
    size = min(size, points / (_NAME_LEADING * max(1, rows.sum())))
    # In shares of the axes' height. Names keep apart just if their offsets from a tight stack grow.
    heights = rows * _NAME_LEADING * size / points
    stacked = np.cumsum(heights) - heights / 2
    wanted = np.array([(line.curve[-1][2] - low) / (high - low) for line in lines])
    places = stacked + isotonic_regression(wanted - stacked).x.clip(0, 1 - heights.sum())
    for line, name, place in zip(lines, names, places, strict=True):
        leader = {"arrowstyle": "-", "color": line.colour, "lw": 0.5, "relpos": (0, 0.5)}
        axes.annotate(
            name,
            (line.curve[-1][0], line.curve[-1][2]),
            (1.05, place),
            textcoords="axes fraction",
            arrowprops=leader | {"patchA": None},
            fontsize=size,
            verticalalignment="center",
        )


def with_margins(
    size: complex, rows: int = 1, columns: int = 1, *, beside: float = 0, scale: float = 1
) -> Figure:
    """For panels of this size in inches, with more room `beside` each and type of this `scale`.

    A layout engine would draw everything twice.
    """
    left, right, below, above = (scale * side for side in (_LEFT, _RIGHT + beside, _BELOW, _ABOVE))
    width, height = size.real, size.imag
    across, up = width * columns, height * rows
    figure = Figure(figsize=(across, up))
    figure.subplots_adjust(
        left=left / across,
        bottom=below / up,
        right=1 - right / across,
        top=1 - above / up,
        wspace=(left + right) / (width - left - right),
        hspace=(below + above) / (height - below - above),
    )
    return figure


def lighten_frame(axes: Axes) -> None:
    axes.spines[["top", "right"]].set_visible(False)
    axes.grid(alpha=0.2)


def power_of_ten(exponent: float, _: object = None) -> str:
    return "10" + superscript(int(exponent)) if exponent == int(exponent) else f"{10**exponent:.3g}"
