"""FLINT has one precision for the whole process, so threads take turns with it.

Other code takes no turns, and may lower it at any moment. A ball is then still right, but wide. So
a loop that needs narrow balls to end calls `require_precision`, and whatever drops a ball's radius
calls `require_narrow`.
"""

from __future__ import annotations

import threading
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from flint import acb, arb, ctx

from .errors import SyllabaryError

_LOWERED = (
    "another thread lowered FLINT's precision, which the whole process shares. "
    "Run that code before or after this call, or in a process of its own."
)
# For each open `precision`, outermost first: the bits that it found, and those that it set.
_open: list[tuple[int, int]] = []
_turn = threading.RLock()


@contextmanager
def precision(bits: int) -> Iterator[None]:
    """Balls made inside have this many bits."""
    with _turn:
        _open.append((ctx.prec, bits))
        try:
            ctx.prec = bits
            yield
        finally:
            was_lowered = ctx.prec < bits
            ctx.prec = _open[-1][0]
            _open.pop()
            if was_lowered:
                raise SyllabaryError(_LOWERED)


def require_precision() -> None:
    """Inside `precision`."""
    if _open and ctx.prec < _open[-1][1]:
        raise SyllabaryError(_LOWERED)


def require_narrow(balls: Iterable[arb | acb], bits: int) -> None:
    """For balls whose radius is below 2^-bits at the precision that was asked for."""
    if not all(ball.rad() < arb((1, -bits)) for ball in balls):
        raise SyllabaryError(_LOWERED)
