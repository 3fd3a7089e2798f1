"""Running the Graphviz that pygraphviz bundles."""

from __future__ import annotations

import os
from collections.abc import Iterator
from contextlib import contextmanager

import pygraphviz

from .fonts import bundled_fonts, fit_text

_PNG_DPI = 160
_LONGEST_PNG_SIDE = 8_000
_STANDARD_ERROR = 2


def render(dot: str, file_format: str) -> bytes:
    graph = pygraphviz.AGraph(string=dot)
    if file_format == "png":
        inches = _LONGEST_PNG_SIDE / _PNG_DPI
        graph.graph_attr.update(dpi=_PNG_DPI, size=f"{inches},{inches}")
    with bundled_fonts(), _quiet_c_libraries():
        drawn = bytes(graph.draw(format=file_format, prog="dot"))
    return fit_text(drawn.decode()).encode() if file_format == "svg" else drawn


@contextmanager
def _quiet_c_libraries() -> Iterator[None]:
    """The bundled fontconfig warns about system settings that it does not even use."""
    saved = os.dup(_STANDARD_ERROR)
    try:
        with open(os.devnull, "wb") as sink:
            os.dup2(sink.fileno(), _STANDARD_ERROR)
            yield
    finally:
        os.dup2(saved, _STANDARD_ERROR)
        os.close(saved)
