"""Telling a person what a long command is doing, and how far it is. A quick one shows nothing.

Every command is a stage, and may open others inside it. One thread speaks for them all, so that
work which makes no reports is shown too: in a line that rich redraws, or in the lines of a log.
"""

from __future__ import annotations

import math
import os
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, nullcontext, suppress
from typing import TYPE_CHECKING, TextIO

from ..progress import GAUGE, Progress, StageProgress

if TYPE_CHECKING:
    import rich.progress

_PATIENT_SECONDS = 1
_SECONDS_PER_BEAT = 3
_SECONDS_PER_TICK = 0.2
# In a long run, the beats are this share of the time so far apart.
_LATE_BEATS = 1 / 20
# A process that had less of a processor than this was waiting.
_IDLE = 0.02


class _Stage:
    def __init__(self, name: str, unit: str, unless: str) -> None:
        self.name, self.unit, self.unless = name, unit, unless
        self.work, self.first_report = (0, 0), 0.0

    def report(self, done: int, total: int) -> None:
        # The clock starts at the first report, so that loading does not count as work.
        self.first_report = self.first_report or time.monotonic()
        self.work = done, total

    def how_far(self) -> Iterator[str]:
        done, total = self.work
        if self.unit and done:
            yield f"{done:,} {self.unit}"
        if total:
            yield f"{100 * done // total}%"
        if self.unless and 0 < done < total:
            # A total may be too long for a float, but a quotient of two is not.
            left = (time.monotonic() - self.first_report) * ((total - done) / done)
            yield f"about {math.ceil(left)} s more, unless {self.unless}"


_stages: list[_Stage] = []
# For each stream that is being read or written, whether a status would mix with its text.
_streams_in_use: list[bool] = []
_speaking = threading.RLock()
_bars: list[rich.progress.Progress] = []


@contextmanager
def progress(name: str, *, unit: str = "", unless: str = "") -> Iterator[Progress]:
    """One stage of a command.

    With a `unit` the work done is shown as a number too, and its total may be 0 for unknown. With
    `unless`, which says what could prolong the work, so is the time left.
    """
    with nullcontext() if _stages else _heartbeat():
        GAUGE.clear()
        _stages.append(stage := _Stage(name, unit, unless))
        try:
            yield stage.report
        finally:
            _stages.pop()
            GAUGE.clear()


@contextmanager
def stages() -> Iterator[StageProgress]:
    """Stages that follow one another."""
    with progress("starting") as report:
        stage = _stages[-1]

        def report_stage(name: str, done: int, total: int) -> None:
            if name != stage.name:
                stage.name = name
                GAUGE.clear()
            report(done, total)

        yield report_stage


@contextmanager
def using(stream: TextIO) -> Iterator[None]:
    """While a stream is read or written. Nothing is said if the two would mix."""
    mixes = stream is sys.stderr or (stream.isatty() and sys.stderr.isatty())
    with suppress(OSError, ValueError):
        mixes = mixes or os.path.sameopenfile(stream.fileno(), sys.stderr.fileno())
    with _speaking:
        _streams_in_use.append(mixes)
        if mixes:
            _erase()
    try:
        yield
        if mixes and stream.writable():
            stream.flush()
    finally:
        _streams_in_use.remove(mixes)


@contextmanager
def _heartbeat() -> Iterator[None]:
    finished = threading.Event()
    thread = threading.Thread(target=_beat, args=(finished,), daemon=True)
    with ExitStack() as afterwards:
        # If the system allows no more threads, the command needs none.
        with suppress(RuntimeError):
            thread.start()
            afterwards.callback(_erase)
            afterwards.callback(thread.join)
            afterwards.callback(finished.set)
        yield


def _beat(finished: threading.Event) -> None:
    can_redraw = sys.stderr.isatty() and os.environ.get("TERM") not in ("dumb", "unknown")
    start = last_said = time.monotonic()
    seconds, worked = _seconds_per_beat(), time.process_time()
    while not finished.wait(_SECONDS_PER_TICK):
        now, before, worked = time.monotonic(), worked, time.process_time()
        # Waiting for a pager, or for the command before it in a pipe, is no work of this one.
        is_waiting = _streams_in_use and worked - before < _IDLE * _SECONDS_PER_TICK
        status = _describe(elapsed := now - start)
        # A status is not worth an error.
        with _speaking, suppress(OSError, ValueError):
            if is_waiting or any(_streams_in_use):
                continue
            if can_redraw and elapsed > _PATIENT_SECONDS:
                _draw(status)
            elif (
                not can_redraw and seconds and now - last_said > max(seconds, _LATE_BEATS * elapsed)
            ):
                print(status, file=sys.stderr, flush=True)
                last_said = now


def _describe(elapsed: float) -> str:
    stages = list(_stages)
    how_far = [phrase for stage in stages for phrase in stage.how_far()]
    phrases = ", ".join([f"{elapsed:.0f} s", *how_far, *GAUGE.read()])
    return ": ".join([*(stage.name for stage in stages), phrases])


def _draw(status: str) -> None:
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TextColumn

    if not _bars:
        columns = BarColumn(10), TextColumn("{task.description}", markup=False)
        bar = Progress(
            *columns,
            console=Console(stderr=True),
            auto_refresh=False,
            transient=True,
            redirect_stdout=False,
            redirect_stderr=False,
        )
        _bars.append(bar)
        bar.start()
        # A command that is killed could not show it again.
        bar.console.show_cursor()
        bar.add_task(status, total=1)
    shares = [done / total for done, total in (stage.work for stage in list(_stages)) if total]
    (bar,) = _bars
    bar.update(bar.task_ids[0], description=status, completed=(shares or [0])[-1], refresh=True)


def _erase() -> None:
    with _speaking, suppress(OSError, ValueError):
        while _bars:
            _bars.pop().stop()


def _seconds_per_beat() -> float:
    try:
        return float(os.environ["SYLLABARY_HEARTBEAT"])
    except (KeyError, ValueError):
        return _SECONDS_PER_BEAT
