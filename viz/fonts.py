"""The font of diagrams: STIX, as matplotlib ships it.

With no font installed Graphviz draws boxes for letters and raises nothing. Using our own also
makes a layout the same on every machine.
"""

from __future__ import annotations

import html
import os
import re
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from importlib.util import find_spec
from pathlib import Path

from fontTools.ttLib import TTFont

FAMILY = "STIXGeneral,Times New Roman,Times,serif"

_VARIABLE = "FONTCONFIG_FILE"
_TEXT = re.compile(r"<text ([^>]*)>([^<]*)</text>")
_ATTRIBUTE = re.compile(r'([\w:-]+)="([^"]*)"')
_SCRIPT_SCALE = 0.8
_SCRIPT_DROP = {"super": -0.4, "sub": 0.2}


@contextmanager
def bundled_fonts() -> Iterator[None]:
    """While this holds, Graphviz sees these fonts and no others."""
    earlier = os.environ.get(_VARIABLE)
    with tempfile.TemporaryDirectory() as cache_folder:
        settings = Path(cache_folder, "fonts.conf")
        fonts, scratch = html.escape(str(_folder())), html.escape(cache_folder)
        places = f"<dir>{fonts}</dir><cachedir>{scratch}</cachedir>"
        settings.write_text(f"<fontconfig>{places}</fontconfig>", encoding="utf-8")
        os.environ[_VARIABLE] = str(settings)
        try:
            yield
        finally:
            del os.environ[_VARIABLE]
            if earlier is not None:
                os.environ[_VARIABLE] = earlier


def fit_text(svg: str) -> str:
    """Hold each text to the width that it was laid out with, whichever font a viewer has.

    Superscripts are also placed by hand, since not every browser moves or shrinks them.
    """

    def fit(match: re.Match[str]) -> str:
        attributes = dict(_ATTRIBUTE.findall(match[1]))
        size = float(attributes["font-size"])
        if shift := attributes.pop("baseline-shift", None):
            attributes["dy"] = f"{_SCRIPT_DROP[shift] * size:.2f}"
            size *= _SCRIPT_SCALE
        widths = _widths(
            "Bol" if "font-weight" in attributes else "Italic" if "font-style" in attributes else ""
        )
        text = html.unescape(match[2])
        attributes["font-size"] = f"{size:.2f}"
        if all(ord(character) in widths for character in text):
            attributes["textLength"] = (
                f"{size * sum(widths[ord(character)] for character in text):.2f}"
            )
            attributes["lengthAdjust"] = "spacingAndGlyphs"
        opening = " ".join(f'{name}="{value}"' for name, value in attributes.items())
        return f"<text {opening}>{match[2]}</text>"

    return _TEXT.sub(fit, svg)


@cache
def _widths(style: str) -> dict[int, float]:
    """The width of each character at size 1."""
    with TTFont(_folder() / f"STIXGeneral{style}.ttf") as font:
        metrics, unit = font["hmtx"], font["head"].unitsPerEm
        return {code: metrics[name][0] / unit for code, name in font.getBestCmap().items()}


def _folder() -> Path:
    # Found without importing matplotlib, which is slow.
    matplotlib = find_spec("matplotlib")
    return Path(str(matplotlib and matplotlib.origin)).parent / "mpl-data" / "fonts" / "ttf"
