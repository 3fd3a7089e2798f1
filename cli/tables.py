"""The option `--format`, and writing a table in the format that it chose."""

from __future__ import annotations

from collections.abc import Sequence

import click

from ..errors import InputError
from ..forms.form import Form
from ..forms.gates import GateSet
from ..text.table import Table
from .options import bundled, json_option
from .output import deliver, show_table

FORMATS = {"txt": "table", "json": "json", "csv": "csv", "md": "markdown", "tex": "latex"}
"""The name of each format, by the extension of its files."""

format_option = click.option(
    "--format",
    "text_format",
    type=click.Choice(list(FORMATS.values()), case_sensitive=False),
    help="How to write a table. LaTeX needs the package booktabs.",
)


def chosen_format(text_format: str | None, as_json: bool) -> str | None:
    """What --format and --json ask for together, if anything."""
    if as_json and text_format not in (None, "json"):
        raise InputError(f"--json and --format {text_format} disagree. Give one of them.")
    return "json" if as_json else text_format


format_options = bundled("chosen", chosen_format, format_option, json_option)


def write_table(table: Table, text_format: str | None, output: str | None = None) -> None:
    """In any format but JSON, whose keys are each command's own."""
    writers = {"csv": table.to_csv, "markdown": table.to_markdown, "latex": table.to_latex}
    if text_format in writers:
        deliver(writers[text_format](), output)
    elif output is None:
        show_table(table)
    else:
        deliver(f"{table}\n", output)


def family_cells(members: Sequence[Form | GateSet]) -> tuple[str, str]:
    """The names and the dimension of a family, for a row of a list."""
    first, last = members[0], members[-1]
    names = first.name if first is last else f"{first.name}, {members[1].name} … {last.name}"
    return names, str(first.dimension) if first.dimension == last.dimension else "p"
