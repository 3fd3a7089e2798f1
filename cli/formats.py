"""How a command writes its result: the options --format, --order and --cliffords."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

import click

from ..errors import InputError
from ..forms.form import Form
from ..forms.gates import GateSet
from ..forms.notation.letters import SPELLINGS
from ..forms.words import Order, Word
from ..text.table import Table
from .options import bundled, json_option, order_option
from .output import deliver, show_json, show_table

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


def as_text(table: Any, text_format: str | None) -> str:
    """A table, or a result that has several, in any format but JSON."""
    writers = {"csv": table.to_csv, "markdown": table.to_markdown, "latex": table.to_latex}
    return str(writers[text_format]()) if text_format in writers else f"{table}\n"


def write_table(table: Table, text_format: str | None, output: str | None = None) -> None:
    """In any format but JSON, whose keys are each command's own."""
    if text_format in (None, "table") and output is None:
        show_table(table)
    else:
        deliver(as_text(table, text_format), output)


def family_cells(members: Sequence[Form | GateSet]) -> tuple[str, str]:
    """The names and the dimension of a family, for a row of a list."""
    first, last = members[0], members[-1]
    names = first.name if first is last else f"{first.name}, {members[1].name} … {last.name}"
    return names, str(first.dimension) if first.dimension == last.dimension else "p"


qasm_option = click.option(
    "--format",
    "as_qasm",
    type=click.Choice(["text", "qasm"], case_sensitive=False),
    callback=lambda _context, _parameter, value: value == "qasm",
    help="With qasm: the word as an OpenQASM 3 program. For several words add --json.",
)


def check_programs(gate_set: GateSet, count: int, as_json: bool) -> None:
    """Before the work. Programs one after another would be no program."""
    from ..circuits.word_circuits import check_qubits

    check_qubits(gate_set, "OpenQASM")
    if count > 1 and not as_json:
        raise InputError(
            f"a program holds one word, and there are {count:,}. Add --json for a list of "
            "programs, or run the command once for each."
        )


def show_programs(words: Iterable[Word | None], as_json: bool, data: Mapping[str, Any]) -> None:
    """The JSON is the command's own, with `qasm` beside its `word` or `words`."""
    from ..circuits.qasm.from_words import to_qasm

    programs = [None if word is None else to_qasm(word) for word in words]
    if as_json:
        show_json({**data, "qasm": programs[0] if "word" in data else programs})
    else:
        deliver("".join(filter(None, programs)), None)


class Style(NamedTuple):
    order: Order
    cliffords: str

    def respelled(self, form: Form, word: Word) -> Word:
        return word if self.cliffords == SPELLINGS[0] else form.respell(word, self.cliffords)

    def spelled(self, form: Form, word: Word) -> str:
        return self.respelled(form, word).format(order=self.order)

    def described(self, form: Form, word: Word) -> str:
        """For a line of text, where a word that may not be least says so."""
        return self.respelled(form, word).describe(order=self.order)

    def to_json(self, form: Form, word: Word) -> dict[str, Any]:
        text = self.spelled(form, word)
        return {"form": form.name, "word": text, "order": self.order, "t_count": word.t_count}


cliffords_option = click.option(
    "--cliffords",
    type=click.Choice(SPELLINGS),
    default=SPELLINGS[0],
    help="Spell Cliffords as gridsynth does (standard), or shortest over H and S.",
)
style_options = bundled("style", Style, order_option, cliffords_option)
