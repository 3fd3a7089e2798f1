"""A table of counts: a row for each T-count, and a column for each form."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from ... import limits
from ...errors import InputError
from ...text.table import Cell, Entry, Table, tabulate, to_cell
from ..catalogue import FormLike, resolve
from ..form import Form
from ..language.compiled import BY_COST, counted_by
from ..language.prices import Weights
from ..library import GateSetLike

N = Cell("n", "$n$")


def count_table(
    *forms: FormLike | Iterable[FormLike],
    t_count: int | Iterable[int] = range(11),
    exactly: bool = False,
    up_to_phase: bool = False,
    distinct: bool = False,
    by: str = "T",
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
        by: "T", "H" to count by H-count, or "cost" to count by total price.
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
    chosen = resolve(forms, dimension, gate_set)
    if not chosen:
        raise InputError("there is nothing to count. Give one form or more.")
    rows = limits.naturals(t_count, f"the {counted_by(by)}", limits.COUNT_T_COUNT)
    columns = [
        form.counts(
            rows,
            exactly=exactly,
            up_to_phase=up_to_phase,
            distinct=distinct,
            by=by,
            weights=weights,
        )
        for form in chosen
    ]
    is_mixed = not up_to_phase and not all(form.gate_set.up_to_phase for form in chosen)
    names = [_heading(form, is_mixed and form.gate_set.up_to_phase) for form in chosen]
    return tabulate_counts(names if names[1:] else [count_heading("n", exactly, by)], rows, columns)


def _heading(form: Form, lacks_phases: bool) -> Cell:
    """In a paper the table stands alone. As text its names stay, for the scripts that read it."""
    cell = to_cell(form.name)
    return Cell(cell.text, cell.latex + " (up to phase)" * lacks_phases)


def tabulate_counts(
    headings: Sequence[Entry], t_counts: Sequence[int], columns: Sequence[Sequence[int]]
) -> Table:
    """The table of counts that are already known."""
    return tabulate([N, *headings], zip(t_counts, *columns, strict=True))


def count_heading(n: int | str, exactly: bool = False, by: str = "T") -> Cell:
    """The heading of a column of counts, such as "T-count ≤ 10"."""
    sign, latex_sign = ("=", "=") if exactly else ("≤", r"\leq")
    latex = by if by == BY_COST else f"${by}$-count"
    return Cell(f"{counted_by(by)} {sign} {n}", f"{latex} ${latex_sign} {n}$")
