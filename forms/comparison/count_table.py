"""A table of counts: a row for each T-count, and a column for each form."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence

from ... import limits
from ...errors import InputError
from ...text.table import Cell, Entry, Table, tabulate, to_cell
from ..catalogue import FormLike, find_all
from ..form import Form
from ..language.compiled import BY_LEVEL, BY_T, OWN_COUNT, counted_by
from ..language.counting import Asked
from ..language.prices import Weights
from ..library import GateSetLike
from ..open_sets import OpenSet, settled_for_a_count

N = Cell("n", "$n$")


def count_table(
    *forms: FormLike | Iterable[FormLike],
    t_count: int | Iterable[int] = range(11),
    exactly: bool = False,
    up_to_phase: bool = False,
    distinct: bool = False,
    by: str = OWN_COUNT,
    dimension: int | None = None,
    gate_set: GateSetLike | None = None,
    weights: Weights | None = None,
) -> Table:
    """Count the words of some forms at each of some T-counts.

    Args:
        forms: Forms, names, regexes or files, one by one or in a list.
        t_count: The rows, such as `range(11)`.
        exactly: Count each T-count alone, and not all up to it.
        up_to_phase: Count Cliffords that differ by a global phase once.
        distinct: Count operators, not words.
        by: What n is, as for `Form.count`.
        dimension: The prime whose Clifford+T gates a typed regex is over.
        gate_set: Any other gate set for a typed regex.
        weights: The prices for "cost", as for `Form.cost`.

    Returns:
        The table, which can be written as CSV, Markdown, LaTeX or HTML. `Form.counts` gives the
        numbers themselves.

    Raises:
        InputError: There is no form or no T-count, or one is faulty.
        LimitError: The table would be too large.

    >>> count_table("ma", "qutrit", t_count=range(3))
    n    ma  qutrit
    0   192     648
    1   768    5832
    2  1920   36936
    """
    found = find_all(forms, dimension, gate_set)
    if not found:
        raise InputError("there is nothing to count. Give one form or more.")
    if by is OWN_COUNT:
        by = BY_LEVEL if all(each.by == BY_LEVEL for each in found) else BY_T
    unit = counted_by(by, *(each.gate_set for each in found))
    rows = limits.naturals(t_count, f"the {unit}", limits.COUNT_T_COUNT)
    chosen = [settled_for_a_count(each, max(rows), by) for each in found]
    what = Asked(exactly, up_to_phase, distinct, by, weights)._asdict()
    columns = [form.counts(rows, **what) for form in chosen]
    is_mixed = not up_to_phase and not all(form.gate_set.up_to_phase for form in chosen)
    headings = [
        to_cell(x.name) if chosen[1:] else count_heading("n", unit, exactly) for x in chosen
    ]
    for place, each in enumerate(chosen):
        remarks = ["up to phase"] * (is_mixed and each.gate_set.up_to_phase)
        remarks += ["words"] * bool(not distinct and why_only_words(each, max(rows), by))
        remark = "".join(f" ({text})" for text in remarks)
        headings[place] = Cell(headings[place].text + remark, headings[place].latex + remark)
    return tabulate_counts(headings, rows, columns)


def why_only_words(counted: Form | OpenSet, n: int, by: str) -> str:
    """Where a derived form's count may be taken for that of its gate set, and may not be that."""
    if isinstance(counted, OpenSet):
        return ""
    if counted.caveat:
        cosets = counted.gate_set.census.quick_cosets(n) if by == BY_T else None
        if not cosets or sum(cosets) * counted.gate_set.free.order != counted.count(n, by=by):
            return f"these are words, and the operators may be fewer. {counted.caveat}"
    return why_not_least(counted, by)


def why_not_least(counted: Form | OpenSet, by: str) -> str:
    """Where a figure by T-count is one of the form's words, and may be taken for its gate set's."""
    if isinstance(counted, OpenSet) or not counted.syllables or by != BY_T:
        return ""
    unit = counted.gate_set.notation.count_noun
    return f"these are the words of this form. Their operators may have words of lower {unit}."


def tabulate_counts(
    headings: Sequence[Entry], t_counts: Sequence[int], columns: Sequence[Sequence[int]]
) -> Table:
    """The table of counts that are already known."""
    return tabulate([N, *headings], zip(t_counts, *columns, strict=True))


def count_heading(n: int | str, unit: str, exactly: bool = False) -> Cell:
    """The heading of a column of counts, such as "T-count ≤ 10"."""
    sign, latex_sign = ("=", "=") if exactly else ("≤", r"\leq")
    return Cell(f"{unit} {sign} {n}", f"{unit_cell(unit).latex} ${latex_sign} {n}$")


def unit_cell(unit: str) -> Cell:
    """What `counted_by` gives. LaTeX sets a gate of one letter as mathematics."""
    is_letter = re.fullmatch("[A-Za-z]-count", unit)
    return Cell(unit, f"${unit[0]}${unit[1:]}") if is_letter else to_cell(unit)
