"""Where a sweep runs: in this process, on a process pool, or on a Dask cluster."""

from __future__ import annotations

import atexit
import gc
import importlib
import os
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from functools import partial
from typing import TYPE_CHECKING, Any, NoReturn, TypeAlias

import click

from ..errors import InputError
from ..extras import needs_extra
from .options import bundled

if TYPE_CHECKING:
    from concurrent.futures import Executor

# Windows waits on at most 63 handles at once, and the pool needs two for itself.
_MOST_JOBS_ON_WINDOWS = 61
_FEW_JOBS = 3
_SECONDS_TO_UNWIND = 3
_TERMINATED = 128 + signal.SIGTERM

Workers: TypeAlias = "AbstractContextManager[Executor | None]"

jobs_option = partial(click.option, "-j", "--jobs", type=click.IntRange(1, 1024), metavar="J")


@contextmanager
def executor_for(jobs: int | None, scheduler: str | None, wait: float) -> Iterator[Executor | None]:
    """`wait` is how many seconds a cluster may be without workers."""
    if jobs and scheduler:
        raise InputError("--jobs and --scheduler name two places to run. Give one of them.")
    if scheduler:
        with needs_extra("dask"):
            from .cluster import cluster_at
        with cluster_at(scheduler, wait) as executor:
            yield executor
    elif jobs and jobs > 1:
        with _pool(min(jobs, _MOST_JOBS_ON_WINDOWS) if sys.platform == "win32" else jobs) as pool:
            yield pool
    else:
        yield None


executor_options = bundled(
    "workers",
    executor_for,
    jobs_option(help="Search on J processes."),
    click.option("--scheduler", metavar="ADDRESS", help="Search on the Dask cluster at ADDRESS."),
    click.option(
        "--wait",
        type=click.FloatRange(0),
        default=15,
        metavar="SECONDS",
        help="How long the cluster may be without workers; 15 by default.",
    ),
)


def helpers_for(jobs: int | None, module: str) -> Workers:
    """For a command that works too, as one of the `jobs`. By default there are a few, if that many
    processors are ours. They load the `module` at once, while the command does.
    """
    ours = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    helpers = min(jobs or min(ours or 1, _FEW_JOBS), _MOST_JOBS_ON_WINDOWS) - 1
    return _pool(helpers, module) if helpers else nullcontext()


@contextmanager
def _pool(jobs: int, module: str = __name__) -> Iterator[Executor]:
    from concurrent.futures.process import BrokenProcessPool, ProcessPoolExecutor
    from multiprocessing import get_context

    # Each process is one job, and threads of its own would only fight the others.
    os.environ.setdefault("OMP_NUM_THREADS", "1")
    pool = ProcessPoolExecutor(jobs, get_context("spawn"), _follow_parent, (gc.get_threshold(),))
    try:
        # Workers inherit the ignored signal, so that Ctrl-C reaches this process alone.
        with _handling(signal.SIGINT, signal.SIG_IGN):
            for _ in range(jobs):
                pool.submit(_load, module)
        with _handling(signal.SIGTERM, _unwind):
            yield pool
    except BrokenProcessPool:
        raise InputError(
            "a worker process died, perhaps for lack of memory. Use fewer --jobs."
        ) from None
    finally:
        pool.shutdown(cancel_futures=True)


def _load(module: str) -> None:
    importlib.import_module(module)


@contextmanager
def _handling(number: signal.Signals, handler: Any) -> Iterator[None]:
    before = signal.signal(number, handler)
    try:
        yield
    finally:
        signal.signal(number, before)


def _unwind(*_: object) -> NoReturn:
    # An import that is under way can swallow the exception, so the signal is sent again.
    again = threading.Timer(_SECONDS_TO_UNWIND, os.kill, (os.getpid(), signal.SIGTERM))
    again.daemon = True
    again.start()
    sys.exit(_TERMINATED)


def _follow_parent(thresholds: tuple[int, int, int]) -> None:
    """In a worker: collect garbage as the command does, and end when it does, even if killed."""
    from multiprocessing import parent_process

    def watch() -> None:
        if parent := parent_process():
            parent.join()
            os._exit(_TERMINATED)

    gc.set_threshold(*thresholds)
    atexit.register(gc.freeze)
    # Windows does not hand an ignored signal down.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=watch, daemon=True).start()
