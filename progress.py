"""How a long job tells how far it is: to its caller, or to a display that looks now and then."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from operator import length_hint
from typing import TypeAlias, TypeVar

Progress: TypeAlias = Callable[[int, int], None]
"""Called with the work done and an estimate of all of it, which may grow."""

StageProgress: TypeAlias = Callable[[str, int, int], None]
"""Called with what is being done, such as "reading", and the work done and to do in that stage."""

Item = TypeVar("Item")

LONG_WORD = 100_000
"""A pass over fewer gates is too quick to watch."""

# Work below this share of its limit is over before anyone has read about it.
_WORTH_TELLING = 0.01


class Gauge:
    """The latest loop, and the latest work under a limit. No result depends on either."""

    def __init__(self) -> None:
        self.clear()

    def clear(self) -> None:
        self._loop: tuple[Iterator[object], int, str] = iter(()), 0, ""
        self.work: tuple[int, int, str] | None = None
        """The amount so far, its limit, and its unit."""

    def watch(self, items: Sequence[Item], unit: str, least: int = 2) -> Iterator[Item]:
        """A plain iterator, whose place can be read at no cost to the loop."""
        iterator = iter(items)
        if len(items) >= least:
            self._loop = iterator, len(items), unit
        return iterator

    def read(self) -> list[str]:
        """Phrases for a person. Work is given only once, so that none is stale."""
        (iterator, total, unit), work, self.work = self._loop, self.work, None
        left = length_hint(iterator)
        phrases = [f"at {total - left:,} of {total:,} {unit}"] if left else []
        if work and work[0] >= _WORTH_TELLING * work[1]:
            phrases.append("{:,} of at most {:,} {}".format(*work))
        return phrases


GAUGE = Gauge()


def counted(items: Iterable[Item], total: int, progress: Progress | None) -> Iterator[Item]:
    """The items, each reported when the next is asked for."""
    for done, item in enumerate(items, 1):
        yield item
        if progress:
            progress(done, total)
