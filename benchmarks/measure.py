"""Time and peak memory of one call."""

from __future__ import annotations

import ctypes
import gc
import re
import sys
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, NamedTuple


class Measurement(NamedTuple):
    """The best time, the greatest growth in resident memory (on Linux), and each result."""

    seconds: float
    megabytes: float | None
    results: list[Any]


def measure(work: Callable[[Any], Any], inputs: Sequence[Any]) -> Measurement:
    """The first input only warms up, unless it is alone.

    No timed call has seen its input before.
    """
    if len(inputs) > 1:
        work(inputs[0])
    times, peaks, results = [], [], []
    for given in inputs[len(inputs) > 1 :]:
        gc.collect()
        before = _reset_peak()
        start = time.perf_counter()
        results.append(work(given))
        times.append(time.perf_counter() - start)
        if before is not None:
            peaks.append(max(0.0, _status("VmHWM") - before))
    return Measurement(min(times), max(peaks, default=None), results)


def _reset_peak() -> float | None:
    if sys.platform != "linux":
        return None
    try:
        # Or memory freed earlier would be reused and go uncounted.
        ctypes.CDLL(None).malloc_trim(0)
        Path("/proc/self/clear_refs").write_text("5")
    except (OSError, AttributeError):
        return None
    return _status("VmRSS")


def _status(field: str) -> float:
    return int(re.findall(rf"{field}:\s*(\d+)", Path("/proc/self/status").read_text())[0]) / 1024
