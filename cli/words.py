"""The commands that print or read words."""

from __future__ import annotations

import sys
from collections.abc import Iterable
from contextlib import suppress
from typing import Any

import click

from .. import files
from ..errors import LimitError, NotInFormError
from ..forms.form import Form
from ..forms.language.compiled import WEIGHTS
from ..forms.words import Order, Word
from ..progress import GAUGE
from ..text.numbers import digits
from .app import NO, app
from .options import (
    OrMax,
    Placed,
    WholeNumber,
    cliffords_option,
    exactly_option,
    form_argument,
    json_option,
    order_option,
    read_input,
    whole_number,
    with_max,
    words_argument,
)
from .output import answer, note, note_order, show_json, stream
from .programs import check_programs, qasm_option, show_programs
from .progress import counted, progress

# Counting to a higher T-count could keep the first word waiting.
_MOST_COUNTED_AHEAD = 100

_by_option = click.option(
    "--by",
    type=click.Choice(WEIGHTS, case_sensitive=False),
    help="What N is: the T-count, the H-count or the level. T, unless the form file says.",
)


def spelled(form: Form, word: Word, order: Order, cliffords: str) -> str:
    return respelled(form, word, cliffords).format(order=order)


def described(form: Form, word: Word, order: Order, cliffords: str) -> str:
    """The same for a line of text, where a word that may not be least says so."""
    return respelled(form, word, cliffords).describe(order=order)


def respelled(form: Form, word: Word, cliffords: str) -> Word:
    return word if cliffords == "standard" else form.respell(word, cliffords)


def _stream_words(
    form: Form,
    words: Iterable[Word],
    total: int,
    order: Order,
    cliffords: str,
    as_json: bool,
    **header: Any,
) -> None:
    note_order(order)
    with progress("writing", unit="words") as report:
        stream(
            as_json,
            (spelled(form, word, order, cliffords) for word in counted(words, total, report)),
            {"form": form.name, "order": order, **header},
        )


@app.command("list")
@form_argument
@click.argument("n", type=OrMax(WholeNumber()))
@exactly_option
@click.option("--up-to-phase", is_flag=True, help="Leave out the words that have a phase W.")
@_by_option
@order_option
@cliffords_option
@json_option
def list_words(
    form: Form,
    n: int,
    exactly: bool,
    up_to_phase: bool,
    by: str | None,
    order: Order,
    cliffords: str,
    as_json: bool,
) -> None:
    """Stream the words of T-count at most N, in rank order.

    In a finite set N may be max, which with --exactly gives the hardest operators.

    \b
    Example:
      syllabary list ma 1 --exactly
    """
    n = with_max(n, form, by=(by := by or form.by))
    words, total = form.words(n, exactly=exactly, up_to_phase=up_to_phase, by=by), 0
    if n <= _MOST_COUNTED_AHEAD:
        with suppress(LimitError):
            total = form.count(n, exactly=exactly, up_to_phase=up_to_phase, by=by)
    _stream_words(form, words, total, order, cliffords, as_json)


@app.command()
@form_argument
@click.argument("n", type=OrMax(WholeNumber()))
@click.option(
    "-k",
    "--number",
    type=WholeNumber(),
    default=1,
    metavar="K",
    help="How many words; 1 by default.",
)
@click.option("--seed", type=int, metavar="S", help="The same seed gives the same words.")
@_by_option
@order_option
@cliffords_option
@qasm_option
@json_option
def sample(
    form: Form,
    n: int,
    number: int,
    seed: int | None,
    by: str | None,
    order: Order,
    cliffords: str,
    as_qasm: bool,
    as_json: bool,
) -> None:
    """Draw words of T-count N uniformly. In a finite set N may be max.

    \b
    Example:
      syllabary sample qutrit 10 --number 3 --seed 1
    """
    if as_qasm:
        check_programs(form.gate_set, number, as_json)
    n = with_max(n, form, by=(by := by or form.by))
    words = form.samples(n, number, seed=seed, by=by)
    if not as_qasm:
        _stream_words(form, words, number, order, cliffords, as_json, seed=seed)
        return
    drawn = [respelled(form, word, cliffords) for word in words]
    texts = [word.format(order=order) for word in drawn]
    show_programs(drawn, as_json, {"form": form.name, "order": order, "seed": seed, "words": texts})


@app.command()
@form_argument
@words_argument
@json_option
def rank(form: Form, words: Placed, order: Order, as_json: bool) -> None:
    """Give a word's place in the form, from 0, with lower T-counts first.

    \b
    Example:
      syllabary rank ma HTSHT
    """
    ranks = [form.rank(word) for _, word in GAUGE.watch(words, "words")]
    for (_, word), place in zip(words, ranks, strict=True):
        asked = {"form": form.name, "word": word.format(order=order), "order": order}
        answer(as_json, digits(place), {**asked, "rank": place})


@app.command()
@form_argument
@click.argument("index")
@order_option
@cliffords_option
@json_option
def unrank(form: Form, index: str, order: Order, cliffords: str, as_json: bool) -> None:
    """Give the word whose rank is INDEX. '-' reads it from standard input.

    \b
    Example:
      syllabary unrank ma 1000000
    """
    place = whole_number(files.decode(*read_input(index)) if index == "-" else index, "INDEX")
    word = form.unrank(place)
    text = spelled(form, word, order, cliffords)
    note_order(order)
    answer(
        as_json,
        text,
        {"form": form.name, "rank": place, "word": text, "order": order, "t_count": word.t_count},
    )


@app.command()
@form_argument
@words_argument
@click.option(
    "--strict", is_flag=True, help="A Clifford letter must have the spelling that we print."
)
@json_option
def accepts(form: Form, words: Placed, order: Order, strict: bool, as_json: bool) -> None:
    """Say whether the form has WORD, or where it fails.

    Any T-free stretch can stand for a Clifford letter. The place is counted in matrix order.

    \b
    Example:
      syllabary accepts ma HTSHT
    """
    status = 0
    for _, word in GAUGE.watch(words, "words"):
        rejection = (
            None if form.accepts(word, strict=strict) else form.rejection(word, strict=strict)
        )
        if rejection is None:
            answer(as_json, "yes", {"form": form.name, "accepted": True})
            continue
        status, text = NO, f"no: {'in matrix order, ' * (order != 'matrix')}{rejection}"
        where = {
            "position": rejection.position,
            "found": rejection.found,
            "expected": rejection.expected,
        }
        answer(
            as_json,
            text,
            {"form": form.name, "accepted": False, **where, "message": str(rejection)},
        )
    sys.exit(status)


@app.command()
@form_argument
@words_argument
@click.option("--up-to-phase", is_flag=True, help="Allow any global phase.")
@cliffords_option
@qasm_option
@json_option
def normalize(
    form: Form,
    words: Placed,
    up_to_phase: bool,
    order: Order,
    cliffords: str,
    as_qasm: bool,
    as_json: bool,
) -> None:
    """Rewrite words into the form: the same operator, phase included.

    It has the fewest T gates that the form allows, or a comment that it may not be least.
    With no WORD and no --file, reads one word a line from standard input.

    \b
    Example:
      syllabary normalize txyz HTHTTHT
    """
    if as_qasm:
        check_programs(form.gate_set, len(words), as_json)
    results: list[Word | None] = []
    texts: list[str | None] = []
    write = spelled if as_json else described
    with progress("rewriting", unit="words") as report:
        for place, word in counted(words, len(words), report):
            try:
                found = form.normalize(word, up_to_phase=up_to_phase)
            except NotInFormError as error:
                note(f"no: {place}: {error}" if place else f"no: {error}")
                found = None
            results.append(found)
            texts.append(None if found is None else write(form, found, order, cliffords))
    note_order(order)
    data: dict[str, Any] = {"form": form.name, "order": order, "words": texts}
    if as_json:
        t_counts = [None if word is None else word.t_count for word in results]
        optimal = [None if word is None else word.optimal for word in results]
        data |= {"t_counts": t_counts, "optimal": optimal}
    if as_qasm:
        found_words = (None if x is None else respelled(form, x, cliffords) for x in results)
        show_programs(found_words, as_json, data)
    elif as_json:
        show_json(data)
    else:
        # A comment holds the place of a line that has no word, so that later lines keep their
        # numbers.
        lines = (
            line or f"# no word for {place}"
            for (place, _), line in zip(words, texts, strict=True)
            if line or place
        )
        stream(False, lines, {})
    if None in texts:
        sys.exit(NO)


@app.command()
@form_argument
@order_option
@cliffords_option
@json_option
def rules(form: Form, order: Order, cliffords: str, as_json: bool) -> None:
    """List the rewriting rules that move each Clifford through T.

    \b
    Example:
      syllabary rules ma --cliffords shortest
    """
    pairs = [
        (rule.left.format(order=order), rule.right.format(order=order))
        for rule in form.rules(cliffords)
    ]
    note_order(order)
    listed = [{"left": left, "right": right} for left, right in pairs]
    answer(
        as_json,
        "\n".join(map(" = ".join, pairs)),
        {"form": form.name, "order": order, "rules": listed},
    )
