"""The commands that go between words and matrices."""

from __future__ import annotations

import io
import os
import re
from typing import Any

import click

from .. import files
from ..errors import InputError, NotCliffordTError
from ..forms.form import Form
from ..forms.words import Order, Word
from ..rings import ExactMatrix
from . import options
from .app import app, in_command_terms, is_a_no
from .approximating import target_source
from .executors import Workers, executor_options
from .formats import Style, check_programs, qasm_option, show_programs, style_options
from .output import answer, deliver, note, note_order, note_syllables, show_json, to_json_text
from .progress import progress

_FORMATS = {"txt": "text", "tex": "latex", "json": "json", "csv": "floats", "npy": "npy"}
# A bracket or a separator, and no extension such as that of "run (1).csv".
_INLINE = re.compile(r"[\[({,;\n](?!.*\.[A-Za-z]{2,4}\Z)")


@app.command()
@options.form_argument
@options.word_argument
@click.option(
    "--adjoint",
    "--bloch",
    "adjoint",
    is_flag=True,
    help="The 3x3 Bloch matrix of a qubit, or the 8x8 adjoint matrix of a qutrit.",
)
@click.option(
    "--format",
    "chosen",
    type=click.Choice(list(_FORMATS.values())),
    help="Text by default. Floats are CSV.",
)
@click.option("--latex", is_flag=True, help="Short for --format latex.")
@click.option("--floats", is_flag=True, help="Short for --format floats.")
@click.option("-o", "--output", metavar="FILE", help="Write FILE: txt, tex, json, csv or npy.")
@options.json_option
def matrix(
    form: Form,
    word: Word,
    order: Order,
    adjoint: bool,
    chosen: str | None,
    latex: bool,
    floats: bool,
    output: str | None,
    as_json: bool,
) -> None:
    """Print the exact matrix of any word over the form's gates.

    For a gate set that is up to phase, it is a multiple of the unitary, except as floats.
    `synthesize` reads every format back.

    \b
    Example:
      syllabary matrix ma HTSHT
    """
    flags = {"latex": latex, "floats": floats, "json": as_json}
    asked = {name for name, given in flags.items() if given} | ({chosen} if chosen else set())
    if len(asked) > 1:
        raise InputError(f"{' and '.join(sorted(asked))} were both asked for. Choose one format.")
    default = _FORMATS.get(files.extension(output or ""), "text")
    file_format = asked.pop() if asked else default
    if file_format in ("floats", "npy"):
        content = _floats((word.adjoint_matrix() if adjoint else word).to_numpy(), file_format)
    else:
        exact = word.adjoint_matrix() if adjoint else word.matrix()
        content = _written(exact, file_format, form.gate_set.up_to_phase and not adjoint)
    deliver(content, output)


@app.command()
@options.form_argument
@click.argument("file")
@click.option("--up-to-phase", is_flag=True, help="Allow any global phase.")
@click.option(
    "--tolerance",
    type=float,
    metavar="X",
    help="For floats: how far off in the operator norm. By default 1e-11, or what the digits "
    "allow.",
)
@style_options
@qasm_option
@options.json_option
def synthesize(
    form: Form,
    file: str,
    up_to_phase: bool,
    tolerance: float | None,
    style: Style,
    as_qasm: bool,
    as_json: bool,
) -> None:
    """Find the form's word for the matrix in FILE, or say why there is none.

    FILE holds exact JSON, text, CSV, LaTeX or .npy, or is the matrix; '-' is standard input.
    A Bloch or adjoint matrix is matched up to phase.

    \b
    Example:
      syllabary matrix ma HTSHT --json | syllabary synthesize bs -
    """
    if as_qasm:
        check_programs(form.gate_set, 1, as_json)
    given = _read_matrix(file, form)
    try:
        found = form.synthesis(given, up_to_phase=up_to_phase, tolerance=tolerance)
    except NotCliffordTError as error:
        if as_json and is_a_no(error):
            why = {"reason": error.reason, "message": in_command_terms(error)}
            show_json({"form": form.name, "word": None, **why})
        raise
    data = style.to_json(form, found.word) | {
        "optimal": as_json and found.word.optimal,
        "up_to_phase": found.up_to_phase,
        "distance": found.distance,
        "tolerance": found.tolerance,
    }
    note_order(style.order)
    if as_qasm:
        show_programs([style.respelled(form, found.word)], as_json, data)
    else:
        answer(as_json, style.described(form, found.word), data)
    if not as_json and found.tolerance is not None:
        note(
            f"distance {found.distance:.2g} in the operator "
            f"norm{', up to phase' * found.up_to_phase}; tolerance {found.tolerance:.2g}"
        )
    elif not (as_json or up_to_phase or form.gate_set.up_to_phase) and found.up_to_phase:
        note("an adjoint matrix has no phase, so the word is right up to phase")


@app.command("t-count")
@options.unsettled_form_argument
@click.argument("file")
@options.json_option
def t_count(form: Form, file: str, as_json: bool) -> None:
    """Give the least T-count of an exact matrix, or proved bounds on it.

    For a qubit unitary over Clifford+T, its denominators also give the H-count.

    \b
    Example:
      syllabary matrix ma HTSHT --json | syllabary t-count ma -
    """
    from ..forms.synthesis.denominators import least_counts

    counts = least_counts(_read_matrix(file, form), gate_set=form.gate_set)
    note_syllables(form.gate_set)
    t_count = f"{counts.least} to {counts.most}" if counts.t_count is None else counts.t_count
    named = {form.gate_set.notation.count_noun: t_count, "H-count": counts.h_count, "k": counts.k}
    lines = [f"{name}: {value}" for name, value in named.items() if value is not None]
    lines += ["counted: syllables"] * (form.gate_set.counted == "syllables")
    keys = "t_count", "least", "most", "adjoint_exponent", "h_count", "k"
    found = {key: getattr(counts, key) for key in keys}
    answer(as_json, "\n".join(lines), {**found, "counted": form.gate_set.counted})


@app.command()
@options.form_argument
@click.argument("file")
@click.argument("n", type=options.WholeNumber())
@executor_options
@style_options
@options.json_option
def nearest(form: Form, file: str, n: int, workers: Workers, style: Style, as_json: bool) -> None:
    """Find the operator of T-count at most N that is closest to the unitary in FILE.

    No operator is passed over. The distance is sqrt(1 - |tr(U*V)|/d), which ignores the phase.
    FILE may also be any target of `approximate`, such as 'rz(0.1)'.

    \b
    Example:
      echo '[[1, 0], [0, exp(0.3i)]]' | syllabary nearest ma - 12
    """
    from ..forms.approximation.nearest import search_size
    from ..forms.inputs.targets import as_unitary

    gate_set = form.gate_set
    source = _read_matrix(file, form) if "[" in file else target_source(file, form)
    target, size = as_unitary(gate_set, source, style.order), search_size(gate_set, n)
    unit = gate_set.notation.count_noun
    note(f"searching {size:,} operators of {unit} at most {n}, up to phase")
    with workers as executor, progress("searching") as report:
        found = form.nearest(target, n, executor=executor, progress=report)
    data, metric = style.to_json(form, found.word), "sqrt(1 - |tr(U†V)|/d)"
    note_order(style.order)
    data |= {"distance": found.distance, "metric": metric, "searched": found.searched}
    remark = f"{unit} {found.word.t_count}, distance {found.distance:.6g} = {metric}"
    answer(as_json, f"{data['word']}\n# {remark}", data)


def _read_matrix(file: str, form: Form) -> Any:
    from ..interop.matrix_files import load_matrix

    if _INLINE.search(file) and not os.path.exists(file):
        return load_matrix(os.fsencode(file), "the matrix", form.gate_set)
    return load_matrix(*options.read_input(file), form.gate_set)


def _floats(unitary: Any, file_format: str) -> str | bytes:
    if file_format == "npy":
        import numpy as np

        np.save(stream := io.BytesIO(), unitary)
        return stream.getvalue()
    return "".join(
        ", ".join(f"{z.real!r}{z.imag:+}j" for z in row) + "\n" for row in unitary.tolist()
    )


def _written(exact: ExactMatrix, file_format: str, is_multiple: bool) -> str:
    if file_format == "json":
        return to_json_text(exact.to_json()) + "\n"
    text, comment = (exact.to_latex(), "%") if file_format == "latex" else (exact, "#")
    return f"{text}\n" + f"{comment} a multiple of the unitary\n" * is_multiple
