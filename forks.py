"""Locks that a fork does not leave held.

A forked child has only the thread that forked. A lock that another thread held at that moment
would never be released, so the child gets new ones.
"""

from __future__ import annotations

import functools
import os
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

_SECONDS_FOR_IMPORTS = 10


class Turns:
    """`with turns():` admits one thread at a time, and admits that thread again.

    In a child, `abandoned` is called if a thread that is gone had the turn.
    """

    def __init__(self, abandoned: Callable[[], None] = lambda: None) -> None:
        self._lock, self._abandoned = threading.RLock(), abandoned
        _ALL_TURNS.append(self)

    @contextmanager
    def __call__(self) -> Iterator[None]:
        with self._lock:
            yield

    def renew(self) -> None:
        if self._lock.acquire(blocking=False):
            self._lock.release()
        else:
            self._lock = threading.RLock()
            self._abandoned()


_ALL_TURNS: list[Turns] = []


def _renew_locks() -> None:
    for turns in _ALL_TURNS:
        turns.renew()
    if sys.version_info < (3, 12):
        # There each cached property has one lock, which it holds while it computes.
        for name, module in list(sys.modules.items()):
            if name.partition(".")[0] == __package__:
                for owner in (each for each in vars(module).values() if isinstance(each, type)):
                    for member in vars(owner).values():
                        if isinstance(member, functools.cached_property):
                            vars(member)["lock"] = threading.RLock()


def _let_imports_finish() -> None:
    """We import on first use, and a module that is half imported cannot be mended in the child.

    Python has no public list of the imports that are under way. The wait has an end, since one of
    them may itself be waiting for this thread.
    """
    locks = getattr(sys.modules.get("_frozen_importlib"), "_module_locks", {})
    harmless, deadline = {None, threading.get_ident()}, time.monotonic() + _SECONDS_FOR_IMPORTS
    while time.monotonic() < deadline:
        if {getattr(lock(), "owner", None) for lock in list(locks.values())} <= harmless:
            return
        time.sleep(0.001)


if hasattr(os, "register_at_fork"):
    os.register_at_fork(before=_let_imports_finish, after_in_child=_renew_locks)
