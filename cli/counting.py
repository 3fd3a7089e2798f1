"""The commands `forms`, `count`, `formula`, `cost` and `bound`."""

from __future__ import annotations

import dataclasses
from typing import Any

import click

from .. import limits
from ..automata import Cost
from ..forms.catalogue import catalogue, catalogue_families
from ..forms.comparison.count_table import count_table
from ..forms.form import Form, language_of
from ..forms.language.compiled import BY_COST, WEIGHTS, counted_by
from ..forms.language.measures import derived_gates, spelled_out_prices
from ..forms.language.prices import costs_of
from ..forms.operators import Operators
from ..text.numbers import decimal, digits
from ..text.table import Cell, Entry, Table, tabulate
from .app import app
from .options import (
    Command,
    WholeNumbers,
    exactly_option,
    form_argument,
    json_option,
    weight_option,
)
from .output import answer, note, note_syllables, show_json, show_table
from .tables import chosen_format, format_option, write_table


def _what_to_count(command: Command) -> Command:
    options = [
        click.option(
            "--up-to-phase",
            is_flag=True,
            help="Count Cliffords that differ by a global phase once.",
        ),
        click.option("--distinct", is_flag=True, help="Count operators, not words."),
        click.option(
            "--by",
            type=click.Choice([*WEIGHTS, BY_COST], case_sensitive=False),
            default="T",
            help="Count by T-count, the default, by H-count, or by total price.",
        ),
        weight_option,
    ]
    for option in reversed(options):
        command = option(command)
    return command


@app.command()
@json_option
def forms(as_json: bool) -> None:
    """List the catalogue.

    \b
    Example:
      syllabary forms
    """
    if as_json:
        listed = [
            vars(form) | {"sets": dict(form.sets), "gate_set": form.gate_set.name}
            for form in catalogue()
        ]
        show_json({"forms": listed})
        return
    rows = []
    for members in catalogue_families().values():
        first, last = members[0], members[-1]
        names = first.name if first is last else f"{first.name}, {members[1].name} … {last.name}"
        rows.append(
            (
                names,
                str(first.dimension) if first.dimension == last.dimension else "p",
                first.regex,
                first.title,
                first.source,
            )
        )
    note("A <name> in a regex is a named set; --json lists them.")
    show_table(Table(("name", "d", "regex", "form", "source"), tuple(rows)))


@app.command()
@form_argument
@click.argument("n", type=WholeNumbers())
@exactly_option
@_what_to_count
@format_option
@click.option("--latex", is_flag=True, help="Short for --format latex.")
@json_option
def count(
    form: Form, n: int | range, text_format: str | None, latex: bool, as_json: bool, **what: Any
) -> None:
    """Count the words of T-count at most N, or make a table for a range such as 0..10.

    \b
    Example:
      syllabary count ma 0..10 --format markdown
      syllabary count ma 30 --by cost --weight T=5
    """
    chosen = chosen_format(text_format or ("latex" if latex else None), as_json)
    if what["by"].lower() == "t":
        note_syllables(form.gate_set)

    if isinstance(form, Operators) and what["by"] == "T":
        _search(form, n[-1] if isinstance(n, range) else n)
    if chosen == "json":
        if isinstance(n, range):
            rows = zip(n, form.counts(n, **what), strict=True)
            found: dict[str, Any] = {"counts": [{"n": k, "count": number} for k, number in rows]}
        else:
            found = {"n": n, "count": form.count(n, **what)}
        show_json({"form": form.name, **dict(sorted(what.items())), **found})
    elif chosen is None and isinstance(n, int):
        answer(False, digits(form.count(n, **what)), {})
    else:
        write_table(count_table(form, t_count=n, **what), chosen)
    if isinstance(form, Operators):
        return
    if what["distinct"] and what["exactly"] and not language_of(form).meaning.is_reduced:
        note(
            "this counts the operators that have some word of exactly that T-count, "
            "whether or not they have a cheaper one"
        )


def _search(operators: Operators, n: int) -> None:
    from ..forms.words import Word
    from .progress import progress

    with progress("searching") as report:
        operators.search(n, report)
    gate_set = operators.gate_set
    sides = (str(Word(gate_set, side)) for side in gate_set.structure.telling_relation())
    relation = " = ".join(sides)
    note(
        f"these are operators, counted by search, since {gate_set.structure.uniqueness.reason}"
        + f". A short relation is {relation}" * bool(relation)
    )


@app.command()
@form_argument
@_what_to_count
@click.option("--latex", is_flag=True, help="Print an align*, which needs the package amsmath.")
@click.option("--format", "text_format", type=click.Choice(["latex"]), help="The same as --latex.")
@json_option
def formula(
    form: Form,
    up_to_phase: bool,
    distinct: bool,
    by: str,
    weights: dict[str, str],
    latex: bool,
    text_format: str | None,
    as_json: bool,
) -> None:
    """Derive the closed form, recurrence, generating function and growth rate.

    In the recurrence, a(n) is the count at exactly n.

    \b
    Example:
      syllabary formula ma
    """
    found = form.formula(up_to_phase=up_to_phase, distinct=distinct, by=by, weights=weights)
    data = {"form": form.name, **found.to_json()}
    if latex or text_format:
        text = data["latex"] = found.to_latex(full=True)
    else:
        results = found.describe(counted_by(by)).items()
        text = "\n".join(f"{name + ':':<21}{value}" for name, value in results)
    answer(as_json, text, data)


@app.command()
@form_argument
@click.argument("n", type=WholeNumbers())
@weight_option
@format_option
@json_option
def cost(
    form: Form, n: int | range, weights: dict[str, str], text_format: str | None, as_json: bool
) -> None:
    """Give the least, mean and greatest cost of the words of T-count N, or of a range of them.

    If the form has derived gates, such as Tx = HTH, the mean is also given "spelled out", with
    those replaced by their definitions.

    \b
    Example:
      syllabary cost ma 10 --weight T=10
    """
    from ..forms.comparison.profile import syllable_cost
    from ..forms.comparison.profile_tables import mean_json

    chosen, language = chosen_format(text_format, as_json), language_of(form)
    t_counts = limits.naturals(n, "the T-count", limits.WORD_T_COUNT)
    costs, in_the_limit = costs_of(language, t_counts, weights), syllable_cost(language, weights)
    spelled_out = {}
    if derived_gates(language):
        spelled_out = costs_of(language, t_counts, spelled_out_prices(form.gate_set, weights))
    if chosen == "json":
        rows = [_cost_json(k, costs[k], spelled_out.get(k, costs[k])) for k in t_counts]
        found = {"costs": rows} if isinstance(n, range) else rows[0]
        show_json({"form": form.name, **found, "per_syllable": mean_json(in_the_limit)})
        return
    write_table(_cost_table(costs, spelled_out), chosen)
    if in_the_limit is not None:
        note(f"in a long word, a syllable costs {decimal(in_the_limit)} on average")


def _cost_json(n: int, found: Cost | None, spelled_out: Cost | None) -> dict[str, Any]:
    from ..forms.comparison.profile_tables import cost_json

    figures = cost_json(found) or dict.fromkeys(["least", "greatest", "mean", "mean_exact"])
    words = found.words if found else 0
    return {"n": n, "words": words, **figures, "spelled_out": cost_json(spelled_out)}


def _cost_table(costs: dict[int, Cost | None], spelled_out: dict[int, Cost | None]) -> Table:
    header: list[Entry] = [Cell("T-count", "$T$-count"), "least", "mean", "greatest"]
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
@form_argument
@click.argument("epsilon")
@json_option
def bound(form: Form, epsilon: str, as_json: bool) -> None:
    """Give the least T-count that can come within EPSILON of every unitary.

    This is a lower bound, from covering SU(d) with balls of radius EPSILON in the Frobenius norm
    over sqrt(2). For a qubit that is the operator norm.

    \b
    Example:
      syllabary bound qutrit 1e-10
    """
    found = form.bound(epsilon)
    note_syllables(form.gate_set)
    answer(
        as_json,
        found.t_count,
        {
            "form": form.name,
            "epsilon": epsilon,
            **dataclasses.asdict(found),
            "asymptote": found.asymptote,
        },
    )
    if not as_json:
        note(f"for small ε: {found.asymptote}")
