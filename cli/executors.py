"""Where a sweep runs: in this process, on a process pool, or on a Dask cluster."""

from __future__ import annotations

import os
import signal
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from ..errors import InputError, quoted
from ..interop.extras import needs_extra

if TYPE_CHECKING:
    from concurrent.futures import Executor

_CONNECT_SECONDS = 10


@contextmanager
def executor_for(jobs: int | None, scheduler: str | None) -> Iterator[Executor | None]:
    if jobs and scheduler:
        raise InputError("--jobs and --scheduler name two places to run. Give one of them.")
    if scheduler:
        with _cluster(scheduler) as executor:
            yield executor
    elif jobs and jobs > 1:
        with _pool(jobs) as executor:
            yield executor
    else:
        yield None


@contextmanager
def _pool(jobs: int) -> Iterator[Executor]:
    from concurrent.futures.process import BrokenProcessPool, ProcessPoolExecutor
    from multiprocessing import get_context

    # Each process is one job, and threads of its own would only fight the others.
    os.environ.setdefault("OMP_NUM_THREADS", "1")
    pool = ProcessPoolExecutor(jobs, get_context("spawn"))
    # Workers inherit the ignored signal, so that Ctrl-C reaches this process alone.
    handler = signal.signal(signal.SIGINT, signal.SIG_IGN)
    try:
        try:
            for _ in range(jobs):
                pool.submit(os.getpid)
        finally:
            signal.signal(signal.SIGINT, handler)
        yield pool
    except BrokenProcessPool:
        raise InputError(
            "a worker process died, perhaps for lack of memory. Use fewer --jobs."
        ) from None
    finally:
        pool.shutdown(cancel_futures=True)


@contextmanager
def _cluster(address: str) -> Iterator[Executor]:
    with needs_extra("dask"):
        from concurrent.futures import CancelledError

        from distributed import Client, KilledWorker
    try:
        client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)  # type: ignore[no-untyped-call]
    except (OSError, ValueError, RuntimeError, TypeError):
        raise InputError(
            f"no Dask scheduler answers at {quoted(address)}. "
            "Give the address that `dask scheduler` prints."
        ) from None
    with client:
        try:
            yield client.get_executor(pure=False)  # type: ignore[no-untyped-call]
        except (CancelledError, KilledWorker, ImportError) as error:
            raise InputError(
                f"the cluster gave up: {error!r}. "
                "Check that it is up, with syllabary on each worker."
            ) from None
