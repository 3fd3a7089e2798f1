"""The commands `forms`, `count`, `formula`, `cost` and `bound`."""

from __future__ import annotations

import dataclasses
from typing import Any

import click

from .. import limits
from ..automata import Cost
from ..forms.catalogue import catalogue, catalogue_families
from ..forms.comparison.count_table import count_table, unit_cell, why_not_least, why_only_words
from ..forms.form import Form
from ..forms.language.compiled import BY_COST, BY_T, WEIGHTS, counted_by
from ..forms.language.measures import derived_gates, spelled_out_prices
from ..forms.language.prices import costs_of
from ..forms.open_sets import OpenSet, settled_for_a_count, settled_unless_finite
from ..forms.vocabulary import language_to
from ..text.numbers import decimal, digits
from ..text.table import Entry, Table, tabulate
from . import options
from .app import app
from .formats import chosen_format, family_cells, format_option, format_options, write_table
from .output import answer, note, note_syllables, show_json, show_table
from .progress import progress

_LISTED = ("regex", "dimension", "name", "title", "source", "caveat")


_what_to_count = options.stacked(
    click.option(
        "--up-to-phase", is_flag=True, help="Count Cliffords that differ by a global phase once."
    ),
    click.option(
        "--distinct",
        is_flag=True,
        help="Count operators, not words. With --exactly: all with some word of T-count N.",
    ),
    click.option(
        "--by",
        type=click.Choice([*WEIGHTS, BY_COST], case_sensitive=False),
        help="Count by T-count, H-count, level or total price. T, unless the form file says.",
    ),
    options.weight_option,
)


@app.command()
@options.json_option
def forms(as_json: bool) -> None:
    """List the catalogue.

    \b
    Example:
      syllabary forms
    """
    if as_json:
        listed = [
            {key: getattr(form, key) for key in _LISTED}
            | {"sets": dict(form.sets), "gate_set": form.gate_set.name}
            for form in catalogue()
        ]
        show_json({"forms": listed})
        return
    families = catalogue_families().values()
    rows = [
        (*family_cells(each), each[0].regex, each[0].title, each[0].source) for each in families
    ]
    note("A <name> in a regex is a named set; --json lists them.")
    show_table(Table(("name", "d", "regex", "form", "source"), tuple(rows)))


@app.command()
@options.unsettled_form_argument
@click.argument("n", type=options.OrMax(options.WholeNumbers()))
@options.exactly_option
@_what_to_count
@format_option
@click.option("--latex", is_flag=True, help="Short for --format latex.")
@options.json_option
def count(
    form: Form | OpenSet,
    n: int | range,
    text_format: str | None,
    latex: bool,
    as_json: bool,
    **what: Any,
) -> None:
    """Count the words of T-count at most N, or make a table for a range such as 0..10.

    For a gate set, count its operators. In a tree the T-count is of syllables: see `gate-sets`.
    In a finite set N may be max, as in 0..max.

    \b
    Example:
      syllabary count ma 0..10 --format markdown
      syllabary count ma 30 --by cost --weight T=5
    """
    chosen = chosen_format(text_format or ("latex" if latex else None), as_json)
    what["by"] = by = what["by"] or form.by
    with progress("searching") as report:
        n = options.with_max(n, form, by=by, weights=what["weights"])
        last = n[-1] if isinstance(n, range) else n
        form = settled_for_a_count(form, last, by)
        if isinstance(form, OpenSet) and by == BY_T:
            form.search(last, report)
    if by == BY_T:
        note_syllables(form.gate_set)
    remark = "" if what["distinct"] else why_only_words(form, last, by)
    if chosen == "json":
        if isinstance(n, range):
            rows = zip(n, form.counts(n, **what), strict=True)
            found: dict[str, Any] = {"counts": [{"n": k, "count": number} for k, number in rows]}
        else:
            found = {"n": n, "count": form.count(n, **what)}
        show_json({**_labels(form, what), "remark": remark or None, **found})
    elif chosen is None and isinstance(n, int):
        answer(False, digits(form.count(n, **what)) + f"\n# {remark}" * bool(remark), {})
    else:
        write_table(count_table(form, t_count=n, **what), chosen)


def _labels(form: Form | OpenSet, what: dict[str, Any]) -> dict[str, Any]:
    """What was counted, whether or not it was asked for."""
    true = {
        "up_to_phase": what["up_to_phase"] or form.gate_set.up_to_phase,
        "distinct": what["distinct"] or isinstance(form, OpenSet) or form.is_gate_set,
    }
    return {
        "form": form.name,
        **dict(sorted((what | true).items())),
        "counted": form.gate_set.counted,
    }


@app.command()
@options.unsettled_form_argument
@_what_to_count
@options.unproved_option
@click.option("--latex", is_flag=True, help="Print an align*, which needs the package amsmath.")
@click.option("--format", "text_format", type=click.Choice(["latex"]), help="The same as --latex.")
@options.json_option
def formula(
    form: Form | OpenSet,
    unproved: bool,
    latex: bool,
    text_format: str | None,
    as_json: bool,
    **what: Any,
) -> None:
    """Derive the closed form, recurrence, generating function and growth rate.

    In the recurrence, a(n) is the count at exactly n. A formula that is only a bound says so.

    \b
    Example:
      syllabary formula ma
    """
    what["by"] = by = what["by"] or form.by
    with progress("building the form"):
        form = settled_unless_finite(form, by)
    found = form.formula(**what, unproved=unproved)
    remark = "" if what["distinct"] or found.is_bound else why_only_words(form, 0, by)
    data = {**_labels(form, what), **found.to_json(), "remark": remark or None}
    if latex or text_format:
        text = data["latex"] = found.to_latex(full=True) + f"\n% {remark}" * bool(remark)
    else:
        results = found.describe(counted_by(by, form.gate_set))
        width = max(map(len, results)) + 2
        text = "\n".join(f"{name + ':':<{width}}{value}" for name, value in results.items())
        text += f"\n# {remark}" * bool(remark)
    answer(as_json, text, data)


@app.command()
@options.form_argument
@click.argument("n", type=options.WholeNumbers())
@options.weight_option
@format_options
def cost(form: Form | OpenSet, n: int | range, weights: dict[str, str], chosen: str | None) -> None:
    """Give the least, mean and greatest cost of the words of T-count N, or of a range of them.

    If the form has derived gates, such as Tx = HTH, the mean is also given "spelled out", with
    those replaced by their definitions.

    \b
    Example:
      syllabary cost ma 10 --weight T=10
    """
    from ..forms.comparison.profile import syllable_cost
    from ..forms.comparison.profile_tables import mean_json

    t_counts = limits.naturals(n, "the T-count", limits.WORD_T_COUNT)
    language = language_to(form, max(t_counts)).counted(BY_T)
    costs = costs_of(language, t_counts, weights)
    in_the_limit = None if isinstance(form, OpenSet) else syllable_cost(language, weights)
    spelled_out = {}
    if derived_gates(language):
        spelled_out = costs_of(language, t_counts, spelled_out_prices(form.gate_set, weights))
    if chosen == "json":
        rows = [_cost_json(k, costs[k], spelled_out.get(k, costs[k])) for k in t_counts]
        found = {"costs": rows} if isinstance(n, range) else rows[0]
        show_json({"form": form.name, **found, "per_syllable": mean_json(in_the_limit)})
        return
    unit = "word's " * bool(language.syllables) + counted_by(BY_T, form.gate_set)
    write_table(_cost_table(unit, costs, spelled_out), chosen)
    if in_the_limit is not None:
        each = "costly gate with its share of the rest" if language.syllables else "syllable"
        note(f"in a long word, a {each} costs {decimal(in_the_limit)} on average")


def _cost_json(n: int, found: Cost | None, spelled_out: Cost | None) -> dict[str, Any]:
    from ..forms.comparison.profile_tables import cost_json

    figures = cost_json(found) or dict.fromkeys(["least", "greatest", "mean", "mean_exact"])
    words = found.words if found else 0
    return {"n": n, "words": words, **figures, "spelled_out": cost_json(spelled_out)}


def _cost_table(
    unit: str, costs: dict[int, Cost | None], spelled_out: dict[int, Cost | None]
) -> Table:
    header: list[Entry] = [unit_cell(unit), "least", "mean", "greatest"]
    header += ["mean spelled out"] if spelled_out else []
    rows = []
    for n, found in costs.items():
        row: list[Entry] = [n]
        if found:
            row += [found.least, found.mean, found.greatest]
        if expanded := spelled_out.get(n):
            row.append(expanded.mean)
        rows.append(row + ["none"] * (len(header) - len(row)))
    return tabulate(header, rows)


@app.command()
@options.form_argument
@click.argument("epsilon")
@options.json_option
def bound(form: Form, epsilon: str, as_json: bool) -> None:
    """Give a lower bound on the T-count that comes within EPSILON of every unitary.

    It comes from covering SU(d) with balls of radius EPSILON in the Frobenius norm
    over sqrt(2). For a qubit that is the operator norm.

    \b
    Example:
      syllabary bound qutrit 1e-10
    """
    found, remark = form.bound(epsilon), why_not_least(form, BY_T)
    note_syllables(form.gate_set)
    asked = {"form": form.name, **({"remark": remark} if remark else {}), "epsilon": epsilon}
    data = {**asked, **dataclasses.asdict(found), "asymptote": found.asymptote}
    answer(as_json, f"{found.t_count}\n# {remark}" if remark else found.t_count, data)
    if not as_json:
        note(f"for small ε: {found.asymptote}")
