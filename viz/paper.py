"""The room that a picture has in a paper. Lengths are in PDF's points, 72 to the inch."""

from __future__ import annotations

import math
import re
import warnings
from typing import NamedTuple

from ..errors import InputError, SyllabaryWarning, quoted

POINTS_PER_INCH = 72
_UNITS = {"pt": 72 / 72.27, "bp": 1, "mm": 72 / 25.4, "cm": 72 / 2.54, "in": 72}
_LENGTH = re.compile(rf"\s*([0-9]*[.,]?[0-9]+)\s*({'|'.join(_UNITS)})\s*", re.IGNORECASE)
_NARROWEST, _WIDEST = 3 * _UNITS["cm"], 100 * _UNITS["cm"]
_FOR_PAPERS = ("pdf", "tex")
# Type of 10 points is then under 6.
_LEAST_LEGIBLE = 0.6


class Room(NamedTuple):
    width: float
    height: float = math.inf

    def scale(self, size: complex) -> float:
        """What makes a picture of this size fit. Warns if it can then hardly be read."""
        scale = min(1, self.width / size.real, self.height / size.imag)
        if scale < _LEAST_LEGIBLE:
            warnings.warn(
                f"the figure is shrunk to {scale:.0%} to fit, so its type is small. "
                f"Its full size takes --width {math.ceil(size.real / _UNITS['cm'])}cm.",
                SyllabaryWarning,
                stacklevel=2,
            )
        return scale


ARTICLE = Room(345 * _UNITS["pt"], 510 * _UNITS["pt"])
"""The text of LaTeX's class `article`, less the room for a caption."""


def room_for(width: str | None, file_format: str = "") -> Room | None:
    """None for a picture that no page limits. Raises `InputError` if `width` is no length."""
    if width is None:
        return ARTICLE if file_format in _FOR_PAPERS else None
    if not (length := isinstance(width, str) and _LENGTH.fullmatch(width)):
        raise InputError(
            f"the width {quoted(width)} is no length. Give a number and one of the units "
            f"{', '.join(_UNITS)}, such as 8.6cm."
        )
    points = float(length[1].replace(",", ".")) * _UNITS[length[2].lower()]
    if not _NARROWEST <= points <= _WIDEST:
        raise InputError(f"the width {quoted(width)} is out of range. Use 3cm to 100cm.")
    return Room(points)
