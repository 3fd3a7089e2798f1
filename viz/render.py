"""Running the Graphviz that pygraphviz bundles, with the fonts that matplotlib bundles.

With no font installed Graphviz draws boxes for letters and raises nothing. Using our own also
makes a layout the same on every machine.
"""

from __future__ import annotations

import html
import os
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from importlib.util import find_spec
from pathlib import Path

import pygraphviz

_PNG_DPI = 160
_LONGEST_PNG_SIDE = 8_000
_STANDARD_ERROR = 2
_VARIABLE = "FONTCONFIG_FILE"


def render(dot: str, file_format: str) -> bytes:
    graph = pygraphviz.AGraph(string=dot)
    if file_format == "png":
        inches = _LONGEST_PNG_SIDE / _PNG_DPI
        graph.graph_attr.update(dpi=_PNG_DPI, size=f"{inches},{inches}")
    with _bundled_fonts(), _quiet_c_libraries():
        return bytes(graph.draw(format=file_format, prog="dot"))


@contextmanager
def _quiet_c_libraries() -> Iterator[None]:
    """The bundled fontconfig warns about the system's newer settings, which it does not even
    use.
    """
    saved = os.dup(_STANDARD_ERROR)
    try:
        with open(os.devnull, "wb") as sink:
            os.dup2(sink.fileno(), _STANDARD_ERROR)
            yield
    finally:
        os.dup2(saved, _STANDARD_ERROR)
        os.close(saved)


@contextmanager
def _bundled_fonts() -> Iterator[None]:
    matplotlib = find_spec("matplotlib")
    fonts = (
        Path(matplotlib.origin or "" if matplotlib else "").parent / "mpl-data" / "fonts" / "ttf"
    )
    earlier = os.environ.get(_VARIABLE)
    with tempfile.TemporaryDirectory() as folder:
        settings = Path(folder, "fonts.conf")
        places = f"<dir>{html.escape(str(fonts))}</dir><cachedir>{html.escape(folder)}</cachedir>"
        settings.write_text(f"<fontconfig>{places}</fontconfig>", encoding="utf-8")
        os.environ[_VARIABLE] = str(settings)
        try:
            yield
        finally:
            del os.environ[_VARIABLE]
            if earlier is not None:
                os.environ[_VARIABLE] = earlier
