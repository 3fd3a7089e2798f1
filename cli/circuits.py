"""The command `optimize`."""

from __future__ import annotations

import math
from pathlib import Path

import click

from .. import files
from ..forms.catalogue import catalogue, form
from .app import app
from .options import json_option, read_input
from .output import deliver, note, show_json


@app.command()
@click.argument("file", metavar="IN.qasm")
@click.option(
    "-o", "--output", metavar="OUT.qasm", help="Write the program here, not to standard output."
)
@click.option(
    "--form",
    "source",
    metavar="FORM",
    help="The qubit form to use; the first of `syllabary forms` by default.",
)
@click.option(
    "--only-if-cheaper",
    is_flag=True,
    help="Leave a run alone unless it loses T gates or, at equal T-count, gates.",
)
@click.option(
    "--qasm",
    "version",
    type=click.IntRange(2, 3),
    metavar="2|3",
    help="The OpenQASM version to write; the input's by default.",
)
@json_option
def optimize(
    file: str,
    output: str | None,
    source: str | None,
    only_if_cheaper: bool,
    version: int | None,
    as_json: bool,
) -> None:
    """Put every single-qubit Clifford+T run of an OpenQASM 2 or 3 program into normal form.

    Needs the qiskit extra. '-' reads standard input.

    \b
    Example:
      echo 'include "stdgates.inc"; qubit q; t q; x q; t q;' | syllabary optimize -
    """
    from ..interop import qasm

    chosen, program = (
        catalogue()[0] if source is None else form(source),
        files.decode(*read_input(file)),
    )
    result = qasm.optimize(
        program, chosen, only_if_cheaper=only_if_cheaper, version=version, folder=Path(file).parent
    )
    if output is not None or not as_json:
        deliver(result.qasm, output)
    before, after = result.before, result.after
    if as_json:
        counts = {
            "before": before._asdict(),
            "after": after._asdict(),
            "lost_phase": result.lost_phase,
        }
        show_json(
            {
                "form": chosen.name,
                "version": result.version,
                **counts,
                "qasm": None if output else result.qasm,
            },
        )
    else:
        note(
            f"T-count {before.t_count} → {after.t_count}, gate count {before.gate_count} → "
            f"{after.gate_count}"
        )
    if not only_if_cheaper and after.gate_count > before.gate_count:
        note("a normal form can be longer; --only-if-cheaper keeps the runs that would not gain")
    if result.lost_phase:
        note(
            "OpenQASM 2 cannot hold a global phase: "
            f"the input is exp({result.lost_phase / math.pi:.10g}·πi) times the output. "
            "--qasm 3 keeps it."
        )
