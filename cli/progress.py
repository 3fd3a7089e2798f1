"""Telling a person what a long command is doing, and how far it is. A quick one shows nothing."""

from __future__ import annotations

import functools
import math
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext

from ..progress import Progress
from .output import note

_PATIENT_SECONDS = 1
# An estimate of the whole work that grows by more than this is a new one, with its own tenths.
_NEW_ESTIMATE = 1.5


@contextmanager
def progress(stage: str, *, when_piped: bool = True, unless: str = "") -> Iterator[Progress]:
    """One stage of a command: a bar on a terminal, or else a line for each tenth if `when_piped`.

    With `unless`, which says what could prolong the work, each estimate also gives the time left.
    """
    # The clock starts at the first report, so that loading does not count as work.
    started = functools.cache(time.monotonic)
    estimate = tenths = 0
    with _bar(stage) if sys.stderr.isatty() else nullcontext() as bar:

        def report(done: int, total: int) -> None:
            nonlocal estimate, tenths
            start = started()
            waited = time.monotonic() - start
            if 0 < done < total and waited > _PATIENT_SECONDS and total > _NEW_ESTIMATE * estimate:
                estimate, tenths = total, 0
                if unless:
                    left = math.ceil(waited * (total - done) / done)
                    note(f"{stage}: about {left} s more, unless {unless}")
            if bar:
                bar(done, total)
            elif when_piped and estimate and 10 * done // total > tenths:
                tenths = 10 * done // total
                note(f"{stage}: {100 * done // total}%")

        yield report


@contextmanager
def _bar(stage: str) -> Iterator[Progress]:
    """A timer starts it, so that it also appears for work that makes no reports."""
    import rich.console
    import rich.progress

    console = rich.console.Console(stderr=True)
    bar = rich.progress.Progress(console=console, transient=True, redirect_stdout=False)
    task = bar.add_task(stage, total=None)
    timer = threading.Timer(_PATIENT_SECONDS, bar.start)
    timer.start()
    try:
        yield lambda done, total: bar.update(task, completed=done, total=total)
    finally:
        timer.cancel()
        timer.join()
        if bar.live.is_started:
            bar.stop()
