"""The commands that measure words against a unitary, and find words close to one."""

from __future__ import annotations

import os
import re
from decimal import Context, Decimal
from fractions import Fraction
from typing import TYPE_CHECKING, Any

import click

from ..errors import InputError
from ..forms.form import Form
from ..forms.notation.misreadings import naming_dialect
from ..forms.words import Order, Word
from ..forms.words.results import Mixture
from ..forms.words.word import unpack
from . import options
from .app import app
from .executors import Workers, executor_options
from .formats import Style, style_options
from .output import answer, note, note_order
from .progress import progress

if TYPE_CHECKING:
    from ..forms.inputs.targets import Target

_METRIC = "in the operator norm, up to phase"
_FILE_NAME = re.compile(r"[^(\[{,;\n]*(?:/[^(\[{,;\n]*|\.[a-z]{2,4})")


@app.command()
@options.form_argument
@click.argument("target")
@click.option("-e", "--epsilon", required=True, metavar="E", help="The greatest distance allowed.")
@click.option(
    "--mixed",
    is_flag=True,
    help="Give a few words to choose among at random, with about half the T gates. For one qubit.",
)
@options.native_options()
@click.option(
    "--effort",
    type=float,
    default=1,
    metavar="X",
    help="Allow X times the usual work before settling for a word that may not be optimal.",
)
@executor_options
@options.dialect_option
@style_options
@options.json_option
def approximate(
    form: Form,
    target: str,
    native: str | None,
    workers: Workers,
    dialect: str | None,
    style: Style,
    as_json: bool,
    **how: Any,
) -> None:
    """Find the form's word with the fewest T gates within E of TARGET.

    TARGET is a matrix file, '-' for standard input, or text such as 'rz(0.1)', 'rx(pi/128)' or
    'u3(1, 2, 3)', which is read exactly. The distance is the operator norm up to phase.
    With --native, the operator is given in its cheapest spelling over those gates.
    With --mixed, E bounds half the diamond distance of the random choice, as a channel.

    \b
    Example:
      syllabary approximate ma 'u3(1, 2, 3)' --epsilon 1e-10
    """
    order = style.order
    if native is not None and style.cliffords != "standard":
        raise InputError("--native chooses how Cliffords are spelled. Leave out --cliffords.")
    if dialect:
        target = options.one_word(target, form.gate_set, order, dialect).format(order=order)
    with naming_dialect(form.gate_set, target):
        wanted = read_target(target, form, order)
    with workers as executor, progress("searching", unless="it must try more T gates") as report:
        found = form.approximate(wanted, native=native, executor=executor, progress=report, **how)
    note_order(order)
    if isinstance(found, Mixture):
        _show_mixture(form, found, style, as_json)
        return
    data, unit = style.to_json(form, found.word), form.gate_set.notation.count_noun
    if native is not None and (least := _least_t_count(found.word)) < found.t_count:
        note(
            f"this operator has {unit} {least}, and its native word {found.t_count}. "
            "Another within ε may have a native word with fewer."
        )
    elif not form.gate_set.forms.exist:
        note(
            f"this word may not be optimal: no normal form is known for {form.gate_set.name}, so "
            "only the target itself and the Clifford+T operators were tried."
        )
    elif not found.closest:
        doubt = f"may not be the closest of its {unit}" if found.optimal else "may not be optimal"
        note(
            f"this word {doubt}: the search stopped at its budget, or the form lacks a better "
            "one. A larger --effort searches further."
        )
    data |= {"distance": found.distance, "optimal": found.optimal, "closest": found.closest}
    verdict = "optimal" if found.optimal else "may not be optimal"
    remark = f"{unit} {found.t_count} ({verdict}), distance {found.distance:.6g} {_METRIC}"
    answer(as_json, f"{data['word']}\n# {remark}", data)


def _show_mixture(form: Form, found: Mixture, style: Style, as_json: bool) -> None:
    rows: list[dict[str, Any]] = [
        {"word": style.spelled(form, word), "probability": _in_full(share), "t_count": word.t_count}
        for word, share in zip(found.words, found.probabilities, strict=True)
    ]
    lines = ["{word}  # probability {probability:f}, T-count {t_count}".format(**x) for x in rows]
    lines.append(
        f"# mean T-count {found.mean_t_count:.4g}, half the diamond distance {found.distance:.6g}, "
        "with a word drawn afresh for each use"
    )
    figures = {"mean_t_count": found.mean_t_count, "distance": found.distance}
    data = {"form": form.name, "order": style.order, "words": rows, **figures}
    answer(as_json, "\n".join(lines), data)


def _in_full(probability: Fraction) -> Decimal:
    """Its decimals end, and the distance was confirmed for all of them."""
    numerator, denominator = probability.as_integer_ratio()
    return Context(prec=denominator.bit_length()).divide(numerator, denominator)


def _least_t_count(word: Word) -> int:
    gate_set = word.gate_set
    return gate_set.alphabet.t_count(gate_set.rewriter.reduce(unpack(word).codes))


@app.command()
@options.form_argument
@click.argument("parts", metavar="WORD", nargs=-1, required=True)
@click.argument("target")
@options.dialect_option
@options.order_option
@options.json_option
def distance(
    form: Form,
    parts: tuple[str, ...],
    target: str,
    dialect: str | None,
    order: Order,
    as_json: bool,
) -> None:
    """Measure any word against TARGET, in the operator norm and up to phase.

    TARGET is as for `approximate`. A WORD of '-' is read from standard input.

    \b
    Example:
      syllabary distance ma HTH 'rx(0.8)'
    """
    text = " ".join(parts)
    if text == target == "-":
        raise InputError("standard input can hold the word or the target, not both.")
    given = options.one_word(text, form.gate_set, order, dialect)
    found = form.distance(given, read_target(target, form, order))
    answer(as_json, repr(found), {"form": form.name, "distance": found})


def read_target(text: str, form: Form, order: Order) -> Target:
    from ..forms.inputs.targets import as_target

    return as_target(form.gate_set, target_source(text, form), order)


def target_source(text: str, form: Form) -> Any:
    """The matrix in the file that the text names, or else the text."""
    from ..interop.matrix_files import load_matrix

    is_file = text == "-" or os.path.exists(text) or _FILE_NAME.fullmatch(text)
    return load_matrix(*options.read_input(text), form.gate_set) if is_file else text
