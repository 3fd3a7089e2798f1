"""What a graph and a circuit share: each extension goes to the writer of its format."""

from __future__ import annotations

import json
from abc import abstractmethod
from collections.abc import Callable
from typing import Any

from .marks import Figure
from .picture import Picture
from .svg import to_svg


class Drawing(Picture):
    formats = ("svg", "png", "pdf", "dot", "tex", "json", "html")

    @abstractmethod
    def to_json(self) -> dict[str, Any]: ...

    @abstractmethod
    def to_dot(self) -> str: ...

    @abstractmethod
    def to_tikz(self) -> str: ...

    @abstractmethod
    def _page(self) -> str: ...

    @abstractmethod
    def _fitted(self, file_format: str) -> Figure: ...

    def _render(self, file_format: str) -> bytes:
        writers: dict[str, Callable[[], str]] = {
            "json": lambda: json.dumps(self.to_json()) + "\n",
            "dot": self.to_dot,
            "tex": self.to_tikz,
            "html": self._page,
            "svg": lambda: to_svg(self._fitted("svg")),
        }
        if file_format in writers:
            return writers[file_format]().encode()
        from .canvas import paint

        return paint(self._fitted(file_format), file_format)
