"""The command `compare`."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import chain
from typing import Any

import click
from flint import fmpz

from .. import files
from ..errors import InputError
from ..forms.catalogue import find_all
from ..forms.comparison.count_table import count_table
from ..forms.form import Form
from ..forms.language.compiled import BY_T
from ..forms.open_sets import OpenSet, settled
from ..interop.dialects import read_word
from . import options
from .app import app
from .formats import FORMATS, as_text, chosen_format, format_option, write_table
from .output import deliver, show_table, to_json_text

_PLOT_FORMATS = ("svg", "png", "pdf")


@app.command(job="deciding")
@click.argument("sources", metavar="FORM...", nargs=-1, required=True)
@options.gates_options
@click.option(
    "-n",
    "--t-count",
    "t_counts",
    type=options.OrMax(options.WholeNumbers()),
    multiple=True,
    default=[10],
    metavar="N|A..B",
    help=(
        "Compare counts and costs at this T-count; 10 by default. It can be repeated, and for "
        "finite sets be max. "
        "A range or --exactly, with no --weight or --word, gives just the table of counts."
    ),
)
@click.option("--word", metavar="WORD", help="Show this operator in each form that has its gates.")
@options.exactly_option
@options.weight_option
@click.option("--up-to-phase", is_flag=True, help="Count, and show the operator, in any phase.")
@format_option
@click.option(
    "-o",
    "--output",
    metavar="FILE",
    help="Write FILE: txt, json, csv, md or tex, or a plot as svg, png or pdf.",
)
@click.option(
    "--panel",
    "panels",
    multiple=True,
    metavar="NAME",
    help="Plot only this: growth, or a cost such as gates or weighted. It can be repeated.",
)
@options.width_option
@options.dialect_option
@options.order_option
@options.json_option
def compare(
    sources: tuple[str, ...],
    t_counts: tuple[int | range, ...],
    word: str | None,
    exactly: bool,
    text_format: str | None,
    output: str | None,
    panels: tuple[str, ...],
    width: str | None,
    dialect: str | None,
    as_json: bool,
    **how: Any,
) -> None:
    """Set forms side by side: verdicts, counts, DFA sizes, costs and languages.

    The forms may have different gate sets. A weight applies to each set that has its gate.

    \b
    Example:
      syllabary compare ma bs txyz --weight H=2 --word HTHTTHT
    """
    from ..forms.comparison.compare import compare as compare_forms

    extension = files.extension(output) if output and output != "-" else "txt"
    chosen = chosen_format(text_format, as_json) or FORMATS.get(extension)
    if (chosen is None) != (extension in _PLOT_FORMATS):
        known = ", ".join([*FORMATS, *_PLOT_FORMATS])
        raise InputError(
            f"cannot tell what to write to {output}. "
            f"Use one of the extensions {known}, or --format for text."
        )
    if (panels or width) and chosen is not None:
        flag = "--panel" if panels else "--width"
        raise InputError(f"{flag} is for a plot. Write one with -o FILE.svg, .png or .pdf.")
    forms, up_to_phase = find_all(sources, how["dimension"], how["gate_set"]), how["up_to_phase"]
    t_counts = tuple(options.with_max(n, *forms, by=BY_T) for n in t_counts)
    asked = chain.from_iterable(n if isinstance(n, range) else [n] for n in t_counts)
    if not how["weights"] and word is None and chosen is not None:
        is_table = exactly or (chosen != "json" and any(isinstance(n, range) for n in t_counts))
        if is_table or any(isinstance(settled(form), OpenSet) for form in forms):
            _write_counts(forms, asked, exactly, up_to_phase, chosen, output)
            return
    if exactly:
        raise InputError(
            "--exactly is for the table of counts. Leave out --weight, --word and plots."
        )
    given = read_word(word, dialect, up_to_phase=up_to_phase) if word and dialect else word
    comparison = compare_forms(forms, t_count=asked, word=given, **how)
    if chosen is None:
        from ..viz.plots import plot

        deliver(plot(comparison, panels, width=width).to_bytes(extension), output)
    elif chosen == "json":
        deliver(to_json_text(comparison.to_json()) + "\n", output)
    elif chosen == "table" and output is None:
        for number, (caption, table) in enumerate(comparison.tables().items()):
            print(end="\n" * bool(number))
            show_table(table, caption)
    else:
        deliver(as_text(comparison, chosen), output)


def _write_counts(
    forms: list[Form | OpenSet],
    t_counts: Iterable[int],
    exactly: bool,
    up_to_phase: bool,
    text_format: str,
    output: str | None,
) -> None:
    table = count_table(forms, t_count=t_counts, exactly=exactly, up_to_phase=up_to_phase, by=BY_T)
    if text_format != "json":
        write_table(table, text_format, output)
        return
    rows, *columns = (
        [int(fmpz(cell)) for cell in column] for column in zip(*table.rows, strict=True)
    )
    counted = [
        {"name": form.name, "up_to_phase": up_to_phase or form.gate_set.up_to_phase, "counts": x}
        for form, x in zip(forms, columns, strict=True)
    ]
    deliver(to_json_text({"t_counts": rows, "exactly": exactly, "forms": counted}) + "\n", output)
