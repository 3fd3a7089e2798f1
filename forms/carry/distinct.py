"""Counting operators, however many words each has."""

from __future__ import annotations

from ...automata import Series
from ...errors import InputError, LimitError
from .machine import CarryMachine
from .merges import shortest_wasteful_word
from .outputs import Outputs
from .search import Search


def count_operators(machine: CarryMachine, t_count: int, exactly: bool) -> int:
    """The operators denoted by the words of T-count at most, or exactly, `t_count`."""
    if shortest_wasteful_word(machine) is None:
        series = Outputs(machine, cap=1).series(t_count)
        return series.term(t_count) if exactly else series.total(t_count)
    search = Search(machine)
    try:
        while search.t_count < t_count and not search.exhausted:
            search.deepen()
    except LimitError as error:
        raise LimitError(
            f"the form is not T-optimal, so its operators are counted one by one, which works "
            f"up to T-count {search.t_count}. Beyond, {error}"
        ) from None
    return search.operators(exactly)


def operator_series(machine: CarryMachine) -> Series:
    if shortest_wasteful_word(machine) is not None:
        raise InputError(
            "only a T-optimal form has a formula for its operators. Ask for single counts instead."
        )
    return Outputs(machine, cap=1).series(None)
