"""Mapping a function over ranges of ranks, here or on any `concurrent.futures` executor.

A task holds only a range, and the worker makes its own matrices. Retrying the work of a lost
worker is the executor's business.
"""

from __future__ import annotations

import os
import warnings
from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, Future
from functools import partial
from typing import TypeVar

from ... import limits
from ...errors import InputError, SyllabaryWarning
from ..gates import GateSet
from ..gates.seam import Written
from ..language.compiled import compiled
from .batches import Batch, batch_size_for, matrices_of

Result = TypeVar("Result")

_TASKS_IN_FLIGHT = 256
_PATIENCE_SECONDS = 20.0


def sweep(
    gate_set: GateSet,
    source: Written,
    function: Callable[[Batch], Result],
    start: int,
    stop: int,
    batch_size: int | None,
    executor: Executor | None,
) -> Iterator[Result]:
    start = limits.natural(start, "the first rank")
    stop = limits.natural(stop, "the rank to stop at")
    step = batch_size_for(gate_set.dimension) if batch_size is None else batch_size
    if not (step := limits.natural(step, "the batch size")):
        raise InputError("the batch size must be 1 or more.")
    limits.BATCH_SIZE.check(min(step, stop - start) * gate_set.dimension**2)
    if stop > start:
        compiled(gate_set, source).ranking.weight_at(stop - 1)
    task = partial(_on_batch, gate_set, source, function)
    # A user's function may take any time.
    return map_ranges(task, start, stop, step, executor, is_quick=False)


def _on_batch(
    gate_set: GateSet, source: Written, function: Callable[[Batch], Result], start: int, stop: int
) -> Result:
    return function(Batch(start, matrices_of(compiled(gate_set, source), start, stop)))


def map_ranges(
    task: Callable[[int, int], Result],
    start: int,
    stop: int,
    step: int,
    executor: Executor | None,
    *,
    is_quick: bool = True,
) -> Iterator[Result]:
    """`task(low, high)` for each range in order, with a bounded number of them submitted at once.

    If the task is quick, a long wait for one is worth a warning.
    """
    ranges = ((low, min(stop, low + step)) for low in range(start, stop, step))
    if executor is None:
        yield from (task(low, high) for low, high in ranges)
        return
    result = _result_or_warning if is_quick else lambda future: future.result()
    # Dask gives equal calls one key, so without this, stopping one sweep would cancel the next.
    sweep_id = int.from_bytes(os.urandom(16))
    pending: deque[Future[Result]] = deque()
    try:
        for low, high in ranges:
            pending.append(executor.submit(_run, task, low, high, sweep_id))
            if len(pending) >= _TASKS_IN_FLIGHT:
                yield result(pending[0])
                pending.popleft()
        while pending:
            yield result(pending[0])
            pending.popleft()
    finally:
        for future in pending:
            future.cancel()


def _run(task: Callable[[int, int], Result], low: int, high: int, sweep_id: int) -> Result:
    return task(low, high)


def _result_or_warning(future: Future[Result]) -> Result:
    try:
        return future.result(_PATIENCE_SECONDS)
    except TimeoutError:
        warnings.warn(
            f"the executor has returned nothing for {_PATIENCE_SECONDS:g} seconds. Still waiting; "
            "check that it has workers, and that they have syllabary.",
            SyllabaryWarning,
            stacklevel=2,
        )
    return future.result()
