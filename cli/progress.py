"""Telling a person what a long command is doing, and how far it is. A quick one shows nothing.

Every command is a stage, and may open others inside it. One thread speaks for them all, so that
work which makes no reports is shown too.
"""

from __future__ import annotations

import math
import os
import sys
import threading
import time
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager, nullcontext

from ..progress import GAUGE, Item, Progress, StageProgress
from .status_line import STATUS

_PATIENT_SECONDS = 1
_SECONDS_PER_BEAT = 3
_SECONDS_PER_TICK = 0.2
# In a long run, the beats are this share of the time so far apart.
_LATE_BEATS = 1 / 20
# A process that had less of a processor than this was waiting.
_IDLE = 0.02
# An estimate of the whole work that grows by more than this is a new one, with its own tenths.
_NEW_ESTIMATE = 1.5
_BAR_WIDTH = 10


class _Stage:
    def __init__(self, name: str, unit: str, unless: str, logs_tenths: bool) -> None:
        self.name, self._unit, self._unless, self._logs_tenths = name, unit, unless, logs_tenths
        self._done = self._total = self._estimate = self._tenths = 0
        self._first_report: float | None = None

    def report(self, done: int, total: int) -> None:
        self._done, self._total = done, total
        # The clock starts at the first report, so that loading does not count as work.
        self._first_report = self._first_report or time.monotonic()
        waited = time.monotonic() - self._first_report
        if waited <= _PATIENT_SECONDS or not total:
            return
        # A total may be too long for a float, but a quotient of two is not.
        if 0 < done < total and (not self._estimate or total / self._estimate > _NEW_ESTIMATE):
            self._estimate, self._tenths = total, 0
            if self._unless:
                left = math.ceil(waited * (total - done) / done)
                STATUS.say(f"{self.name}: about {left} s more, unless {self._unless}")
        if self._logs_tenths and self._estimate and 10 * done // total > self._tenths:
            self._tenths = 10 * done // total
            STATUS.say(f"{self.name}: {100 * done // total}%")

    def how_far(self, with_bar: bool) -> list[str]:
        done, total = self._done, self._total
        phrases = [f"{done:,} {self._unit}"] if self._unit and done else []
        if total:
            bar = "#" * (_BAR_WIDTH * done // total)
            phrases.append(f"[{bar:-<{_BAR_WIDTH}}] " * with_bar + f"{100 * done // total}%")
        return phrases


_stages: list[_Stage] = []


@contextmanager
def progress(name: str, *, unit: str = "", unless: str = "") -> Iterator[Progress]:
    """One stage of a command: a bar on a terminal, or else a line for each tenth.

    With a `unit` the work done is shown as a number too, and its total may be 0 for unknown. With
    `unless`, which says what could prolong the work, each estimate also gives the time left.
    """
    stage = _Stage(name, unit, unless, not sys.stderr.isatty())
    with nullcontext() if _stages else _heartbeat():
        GAUGE.clear()
        _stages.append(stage)
        try:
            yield stage.report
        finally:
            _stages.pop()
            GAUGE.clear()


@contextmanager
def stages() -> Iterator[StageProgress]:
    """Stages that follow one another. In a log, each that starts late in the command has a line."""
    start, seconds, reports = time.monotonic(), _seconds_per_beat(), dict[str, Progress]()

    def report(name: str, done: int, total: int) -> None:
        if not seconds and not sys.stderr.isatty():
            return
        if name not in reports:
            current.close()
            reports.clear()
            reports[name] = current.enter_context(progress(name))
            if seconds and time.monotonic() - start > seconds and not sys.stderr.isatty():
                STATUS.say(f"{name}: {100 * done // total}%")
        reports[name](done, total)

    with ExitStack() as current:
        yield report


def counted(items: Iterable[Item], total: int, report: Progress) -> Iterator[Item]:
    """The items, each reported when the next is asked for."""
    for done, item in enumerate(items, 1):
        yield item
        report(done, total)


@contextmanager
def _heartbeat() -> Iterator[None]:
    finished = threading.Event()
    thread = threading.Thread(target=_beat, args=(finished, time.monotonic()), daemon=True)
    try:
        thread.start()
    except RuntimeError:  # The system allows no more threads, and the command needs none.
        finished.set()
    try:
        yield
    finally:
        finished.set()
        if thread.is_alive():
            thread.join()
        STATUS.erase()


def _beat(finished: threading.Event, start: float) -> None:
    on_terminal, seconds, worked = sys.stderr.isatty(), _seconds_per_beat(), time.process_time()
    while not finished.wait(_SECONDS_PER_TICK):
        now, before, worked = time.monotonic(), worked, time.process_time()
        # Waiting for a pager, or for the command before it in a pipe, is no work of this one.
        if STATUS.streams_in_use and worked - before < _IDLE * _SECONDS_PER_TICK:
            continue
        silence, elapsed = now - max(start, STATUS.last_said), now - start
        if on_terminal and elapsed > _PATIENT_SECONDS:
            STATUS.draw(_describe(elapsed, with_bar=True))
        elif not on_terminal and seconds and silence > max(seconds, _LATE_BEATS * elapsed):
            STATUS.say(_describe(elapsed, with_bar=False))
        else:
            GAUGE.work = None


def _describe(elapsed: float, with_bar: bool) -> str:
    stages = list(_stages)
    how_far = [phrase for stage in stages for phrase in stage.how_far(with_bar)]
    phrases = ", ".join([f"{elapsed:.0f} s", *how_far, *GAUGE.read()])
    return ": ".join([*(stage.name for stage in stages), phrases])


def _seconds_per_beat() -> float:
    try:
        return float(os.environ["SYLLABARY_HEARTBEAT"])
    except (KeyError, ValueError):
        return _SECONDS_PER_BEAT
