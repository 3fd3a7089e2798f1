"""Counting operators, however many words each has."""

from __future__ import annotations

from contextlib import suppress

from .....automata import Series
from .....errors import InputError, LimitError
from ..canonical.stack import all_symbols
from .machine import CarryMachine
from .merges import shortest_wasteful_word
from .outputs import Gaps, Outputs


def count_operators(machine: CarryMachine, t_count: int, exactly: bool) -> int:
    """The operators denoted by the words of T-count at most, or exactly, `t_count`."""
    if shortest_wasteful_word(machine) is None:
        series = _series(machine, t_count)
        return series.term(t_count) if exactly else series.total(t_count)
    return machine.search().count_operators(t_count, exactly)


def operator_series(machine: CarryMachine) -> Series:
    if shortest_wasteful_word(machine) is not None:
        raise InputError(
            "only a T-optimal form has a formula for its operators. Ask for single counts instead."
        )
    return _series(machine, None)


def _series(machine: CarryMachine, t_count: int | None) -> Series:
    with suppress(LimitError):
        if Gaps(machine).first() is None:
            # Complete, so there is one operator for each canonical word.
            rows = [{1: len(all_symbols(machine.group, first))} for first in (True, False)]
            return Series(rows, [machine.group.order // machine.stride] * len(rows))
    return Outputs(machine, cap=1).series(t_count)
