"""Telling a caller which stage a long job on a circuit has reached, and how far that is.

The listener is kept in the context, so that a pass over a circuit need not be handed it.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from itertools import chain
from typing import TypeVar

from ..progress import StageProgress

_Item = TypeVar("_Item")

STRIDE = 2048
"""Quick steps are reported so many at a time, and so a short pass says nothing."""

_listener: ContextVar[StageProgress | None] = ContextVar("listener", default=None)


@contextmanager
def reporting_to(listener: StageProgress | None) -> Iterator[None]:
    before = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(before)


def report(stage: str, done: int, total: int) -> None:
    if listener := _listener.get():
        listener(stage, min(done, total), total)


def tracked(stage: str, items: Sequence[_Item]) -> Iterable[_Item]:
    """The items, with reports on how many have been taken."""

    def strides() -> Iterator[Sequence[_Item]]:
        for start in range(0, len(items), STRIDE):
            yield items[start : start + STRIDE]
            report(stage, start + STRIDE, len(items))

    return chain.from_iterable(strides()) if len(items) > STRIDE and _listener.get() else items


class Meter:
    """Reports work that comes in uneven amounts, against an estimate of all of it."""

    def __init__(self, stage: str, total: int) -> None:
        self._stage, self._total = stage, total
        self._done = self._reported = 0

    def advance(self, amount: int) -> None:
        self._done += amount
        if self._done - self._reported > STRIDE:
            self._reported = self._done
            report(self._stage, self._done, max(self._total, self._done))
