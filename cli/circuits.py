"""The commands `optimize` and `compile`."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import click

from .. import files
from ..errors import InputError
from ..forms.catalogue import catalogue, proper_form
from ..forms.gates.standard import LETTERS
from .app import app, in_command_terms
from .executors import Workers, executor_options
from .options import json_option, native_options, read_input
from .output import deliver, note, show_json
from .progress import stages

BYTE_ORDER_MARK = "\ufeff"

output_option = click.option(
    "-o", "--output", metavar="OUT.qasm", help="Write the program here, not to standard output."
)


@app.command()
@click.argument("file", metavar="IN.qasm")
@output_option
@native_options()
@click.option(
    "--form",
    "source",
    metavar="FORM",
    help="Without --native, the qubit form to use; the first of `syllabary forms` by default.",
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
@click.option(
    "--angle-tolerance",
    type=float,
    metavar="RADIANS",
    help="Take an angle this near a multiple of pi/4 as that multiple. By default it must be one "
    "to all its digits, and to 1e-12.",
)
@json_option
def optimize(file: str, output: str | None, source: str | None, as_json: bool, **how: Any) -> None:
    """Rewrite every single-qubit Clifford+T run of an OpenQASM 2 or 3 program.

    With --native a run becomes its cheapest word in those gates, and no run of them gets dearer.
    Without it a run becomes its normal form, which can be longer.
    All else is copied as it is. '-' reads standard input.

    \b
    Example:
      echo 'include "stdgates.inc"; qubit q; t q; x q; t q;' | syllabary optimize -
      syllabary optimize in.qasm --native h,s,sdg,t,tdg,x,z -o out.qasm
    """
    from ..circuits.qasm.translating.comments import phase_remark
    from ..interop import qasm

    if (native := how["native"]) is not None and source is not None:
        raise InputError("--form and --native each say how to spell a run. Give one of them.")
    chosen = catalogue()[0] if source is None else proper_form(source)
    program, encoding = files.decode_verbatim(*read_input(file))
    with stages() as report:
        result = qasm.optimize(program, chosen, folder=Path(file).parent, on_stage=report, **how)
    unmarked = result.qasm.removeprefix(BYTE_ORDER_MARK)
    # As bytes, so that no console's code page or line ends change them. A file keeps its encoding.
    if output not in (None, "-") or (encoding == "utf-8" and (output or not as_json)):
        deliver(result.qasm.encode(encoding), output)
    elif output or not as_json:
        deliver(unmarked.encode(), output)
    before, after = result.before, result.after
    remarks = [in_command_terms(remark) for remark in result.notes]
    if as_json:
        data = {"form": chosen.name if native is None else None, **_figures(result)}
        data |= {"before": before._asdict(), "after": after._asdict(), "notes": remarks}
        show_json({**data, "qasm": None if output else unmarked})
    else:
        note(
            f"T-count {before.t_count} → {after.t_count}, gate count {before.gate_count} → "
            f"{after.gate_count}"
        )
        for remark in remarks:
            note(remark)
    if native is None and not how["only_if_cheaper"] and after.gate_count > before.gate_count:
        note(
            f"a normal form can be longer; --native {','.join(LETTERS)} writes the cheapest "
            "words, and --only-if-cheaper keeps the runs that would not gain"
        )
    if result.lost_phase:
        note(f"{phase_remark(result.lost_phase)}. --qasm 3 keeps it.")


@app.command("compile")
@click.argument("file", metavar="IN.qasm")
@output_option
@click.option("-e", "--epsilon", metavar="E", help="The greatest error of the whole circuit.")
@click.option("--epsilon-each", metavar="E", help="The greatest error of each single-qubit run.")
@native_options()
@executor_options
@json_option
def compile_program(
    file: str, output: str | None, workers: Workers, as_json: bool, **options: Any
) -> None:
    """Compile a whole OpenQASM 2 or 3 program to Clifford+T, with a true bound on the error.

    Errors are in the operator norm. An exact circuit needs no E. '-' reads standard input.

    \b
    Example:
      echo 'include "stdgates.inc"; qubit q; rz(0.1) q;' | syllabary compile - --epsilon 1e-3
    """
    from ..circuits.qasm.translating.comments import error_remark, phase_remark
    from ..interop import qasm

    program, _ = files.decode_verbatim(*read_input(file))
    with workers as executor, stages() as report:
        result = qasm.compile(
            program, folder=Path(file).parent, executor=executor, on_stage=report, **options
        )
    if output or not as_json:
        deliver(result.qasm.encode(), output)
    if as_json:
        show_json({**_figures(result), "qasm": None if output else result.qasm})
        return
    error = error_remark(result.error_bound) if result.error_bound else "exact"
    runs = result.approximated
    approximated = f", with {runs:,} run{'s' * (runs > 1)} approximated" if runs else ""
    links = result.two_qubit_count
    pairs = f"; {links:,} two-qubit gate{'s' * (links > 1)}" if links else ""
    note(f"T-count {result.t_count}, {error}{approximated}{pairs}")
    for remark in result.notes:
        note(remark)
    if result.lost_phase:
        note(phase_remark(result.lost_phase))


def _figures(result: object) -> dict[str, Any]:
    return {key: value for key, value in vars(result).items() if key != "qasm"}
