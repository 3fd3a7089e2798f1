"""Having an executor work ahead, on calls whose results the page will want."""

from __future__ import annotations

import os
import warnings
from collections.abc import Callable, Hashable, Iterable
from concurrent.futures import Executor, Future
from typing import Any, TypeVar, cast

Result = TypeVar("Result")


class Ahead:
    """Expect first what is wanted last. Then we and the executor meet, and neither waits long."""

    def __init__(self, executor: Executor | None) -> None:
        self._executor = executor
        self._futures: dict[Hashable, Future[Any]] = {}

    def expect(self, function: Callable[..., Any], calls: Iterable[tuple[Hashable, ...]]) -> None:
        if self._executor is None:
            return
        for arguments in calls:
            future = self._executor.submit(_with_warnings, os.getpid(), function, *arguments)
            self._futures[function, *arguments] = future

    def result(self, function: Callable[..., Result], *arguments: Hashable) -> Result:
        """From the executor if it has begun this call, and else computed here."""
        future = self._futures.pop((function, *arguments), None)
        if future is None or future.cancel():
            return function(*arguments)
        found, raised = future.result()
        for warning in raised:
            warnings.warn(warning, stacklevel=2)
        return cast("Result", found)

    def close(self) -> None:
        for future in self._futures.values():
            future.cancel()


def _with_warnings(
    caller: int, function: Callable[..., Any], *arguments: Any
) -> tuple[Any, list[Any]]:
    """The warnings of another process would pass by the caller's filters."""
    if os.getpid() == caller:
        return function(*arguments), []
    with warnings.catch_warnings(record=True) as raised:
        warnings.simplefilter("always")
        return function(*arguments), [each.message for each in raised]
