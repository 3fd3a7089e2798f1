"""Running the searches for a circuit's runs, here or on an executor, with the same results."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from concurrent.futures import Executor
from itertools import chain
from typing import NamedTuple, TypeAlias

from ...progress import Progress, counted
from ..stages import report
from .approximating import Choice, Core

Task: TypeAlias = Callable[[], list[Choice]]

# A search takes milliseconds, so several go to a worker at once, while that leaves enough batches.
_LARGEST_BATCH, _BATCHES = 16, 64


class Searches(NamedTuple):
    executor: Executor | None = None
    progress: Progress | None = None

    def run(
        self, tasks: Mapping[Core, Task], stage: str = "approximating"
    ) -> dict[Core, list[Choice]]:
        listed, found = list(tasks.values()), {}
        size = min(_LARGEST_BATCH, 1 + len(listed) // _BATCHES) if self.executor else 1
        batches = [listed[start : start + size] for start in range(0, len(listed), size)]
        results = self.executor.map(_run, batches) if self.executor else map(_run, batches)
        done = zip(tasks, chain.from_iterable(results), strict=True)
        for core, words in counted(done, len(tasks), self.progress):
            found[core] = words
            report(stage, len(found), len(tasks))
        return found


def _run(batch: list[Task]) -> list[list[Choice]]:
    return [task() for task in batch]
