"""The option `--format qasm`, of the commands that print words."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any

import click

from ..errors import InputError
from ..forms.gates import GateSet
from ..forms.words import Word
from .output import deliver, show_json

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
