"""What a command says about itself on standard error, kept out of the way of all other text."""

from __future__ import annotations

import os
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import TextIO

_USUAL_COLUMNS = 80


class StatusLine:
    """On a terminal, one line that is drawn over and over. Elsewhere, lines of a log."""

    def __init__(self) -> None:
        self.last_said = 0.0
        self.streams_in_use = 0
        self._lock = threading.RLock()
        self._drawn = self._hidden = 0

    def draw(self, text: str) -> None:
        columns = _USUAL_COLUMNS
        with suppress(OSError, ValueError):
            columns = os.get_terminal_size(sys.stderr.fileno()).columns or columns
        # A line that wrapped could not be drawn over.
        text = text[: columns - 1]
        with self._lock:
            if not self._hidden:
                _write(f"\r{text.ljust(min(self._drawn, columns - 1))}")
                self._drawn = len(text)

    def say(self, text: str) -> None:
        with self._lock:
            if not self._hidden:
                self.erase()
                _write(f"{text}\n")
                self.last_said = time.monotonic()

    def erase(self) -> None:
        with self._lock:
            if self._drawn:
                _write(f"\r{' ' * self._drawn}\r")
                self._drawn = 0

    @contextmanager
    def beside(self, stream: TextIO) -> Iterator[None]:
        """While a stream is read or written. Nothing is said if the two would mix."""
        mixes = _is_with_standard_error(stream)
        with self._lock:
            self.streams_in_use += 1
            self._hidden += mixes
            if mixes:
                self.erase()
        try:
            yield
            if mixes and stream.writable():
                stream.flush()
        finally:
            self.streams_in_use -= 1
            self._hidden -= mixes


def _is_with_standard_error(stream: TextIO) -> bool:
    if stream is sys.stderr or (stream.isatty() and sys.stderr.isatty()):
        return True
    try:
        return os.path.sameopenfile(stream.fileno(), sys.stderr.fileno())
    except (OSError, ValueError):
        return False


def _write(text: str) -> None:
    """A status is not worth an error."""
    with suppress(OSError, ValueError):
        sys.stderr.write(text)
        sys.stderr.flush()


STATUS = StatusLine()
