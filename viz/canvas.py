"""A figure as PNG or PDF, painted by matplotlib."""

from __future__ import annotations

import io
import warnings
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import groupby

import matplotlib
import matplotlib.figure
from matplotlib import patches, text
from matplotlib.artist import Artist
from matplotlib.font_manager import FontProperties
from matplotlib.path import Path
from matplotlib.transforms import Affine2D

from .fonts import font_file, text_width
from .layout.geometry import pair
from .lettering import COLOURS, Run
from .marks import CORNER_RADIUS, LINE_WIDTH, RULE_WIDTH, Figure, Outline, Pointer, Rule, Text
from .paper import POINTS_PER_INCH

_PNG_DPI = 200
_LONGEST_PNG_SIDE = 8_000
_TRUE_TYPE = 42  # Journals refuse matplotlib's default, Type 3.


def paint(figure: Figure, file_format: str) -> bytes:
    unit = figure.scale / POINTS_PER_INCH
    inches, (low, _) = figure.extent.size * unit, figure.extent.corners
    stream = io.BytesIO()
    # A user's own style must not change the picture.
    with matplotlib.rc_context(), warnings.catch_warnings():
        matplotlib.rcdefaults()
        matplotlib.rcParams.update({"pdf.fonttype": _TRUE_TYPE, "text.hinting": "none"})
        warnings.filterwarnings("ignore", "Glyph .* missing")
        canvas = matplotlib.figure.Figure(figsize=(inches.real, inches.imag))
        to_inches = Affine2D().translate(-low.real, -low.imag).scale(unit)
        for group in figure.groups:
            for mark in group.simple_marks():
                for artist in _artists(mark):
                    _shrink(artist, figure.scale)
                    artist.set_transform(to_inches + canvas.dpi_scale_trans)
                    canvas.add_artist(artist)
        dpi = min(_PNG_DPI / figure.scale, _LONGEST_PNG_SIDE / max(inches.real, inches.imag))
        undated = {"CreationDate": None} if file_format == "pdf" else None
        canvas.savefig(stream, format=file_format, dpi=dpi, metadata=undated)
    return stream.getvalue()


def _shrink(artist: Artist, scale: float) -> None:
    """No transform reaches the size of type or the width of a line."""
    if isinstance(artist, text.Text):
        artist.set_fontsize(scale * float(artist.get_fontsize()))
    elif isinstance(artist, patches.Patch):
        artist.set_linewidth(scale * artist.get_linewidth())


def _artists(mark: Outline | Rule | Pointer | Text) -> Iterator[Artist]:
    match mark:
        case Outline(box, colour, fill):
            outline: patches.Patch
            if box.is_circle:
                outline = patches.Circle(pair(box.centre), box.size.real / 2)
            else:
                style = f"round,pad=0,rounding_size={CORNER_RADIUS}"
                outline = patches.FancyBboxPatch(pair(box.corners[0]), *pair(box.size), style)
            outline.set(facecolor=COLOURS[fill], edgecolor=COLOURS[colour], linewidth=LINE_WIDTH)
            yield outline
        case Rule(points, colour):
            yield _stroke(points, None, colour, RULE_WIDTH)
        case Pointer(route):
            codes = [Path.MOVETO, *[Path.CURVE4] * len(route.points[1:]), Path.LINETO]
            yield _stroke((*route.points, mark.end), codes, mark.colour, mark.width)
            if not mark.both_ways:
                head = list(map(pair, route.head))
                yield patches.Polygon(head, color=COLOURS[mark.colour], lw=0)
        case Text(block, centre):
            for start, run in block.runs_around(centre):
                if run.size:
                    yield from _letters(start, run)


def _stroke(
    points: Sequence[complex], codes: Sequence[object] | None, colour: str, width: float
) -> Artist:
    path = Path(list(map(pair, points)), codes)  # type: ignore[arg-type]
    return patches.PathPatch(path, fill=False, color=COLOURS[colour], linewidth=width, snap=False)


def _letters(start: complex, run: Run) -> Iterator[Artist]:
    for file, characters in groupby(run.text, partial(font_file, face=run.face)):
        part, font = "".join(characters), FontProperties(fname=file, size=run.size)
        yield text.Text(
            *pair(start), part, color=COLOURS[run.colour], fontproperties=font, parse_math=False
        )
        start += text_width(part, run.face, run.size)
