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
from ..progress import GAUGE, counted
from ..text.numbers import digits
from . import options
from .app import NO, app
from .formats import (
    Style,
    check_programs,
    cliffords_option,
    qasm_option,
    show_programs,
    style_options,
)
from .output import answer, note, note_order, show_json, stream
from .progress import progress

# Counting to a higher T-count could keep the first word waiting.
_MOST_COUNTED_AHEAD = 100

_by_option = click.option(
    "--by",
    type=click.Choice(WEIGHTS, case_sensitive=False),
    help="What N is: the T-count, the H-count or the level. T, unless the form file says.",
)


def _stream_words(
    form: Form, words: Iterable[Word], total: int, style: Style, as_json: bool, **header: Any
) -> None:
    note_order(style.order)
    with progress("writing", unit="words") as report:
        texts = (style.spelled(form, word) for word in counted(words, total, report))
        stream(as_json, texts, {"form": form.name, "order": style.order, **header})


@app.command("list")
@options.form_argument
@click.argument("n", type=options.OrMax(options.WholeNumber()))
@options.exactly_option
@click.option("--up-to-phase", is_flag=True, help="Leave out the words that have a phase W.")
@_by_option
@style_options
@options.json_option
def list_words(form: Form, n: int, style: Style, as_json: bool, **what: Any) -> None:
    """Stream the words of T-count at most N, in rank order.

    In a finite set N may be max, which with --exactly gives the hardest operators.

    \b
    Example:
      syllabary list ma 1 --exactly
    """
    what["by"] = by = what["by"] or form.by
    n = options.with_max(n, form, by=by)
    words, total = form.words(n, **what), 0
    if n <= _MOST_COUNTED_AHEAD:
        with suppress(LimitError):
            total = form.count(n, **what)
    _stream_words(form, words, total, style, as_json)


@app.command()
@options.form_argument
@click.argument("n", type=options.OrMax(options.WholeNumber()))
@click.option(
    "-k",
    "--number",
    type=options.WholeNumber(),
    default=1,
    metavar="K",
    help="How many words; 1 by default.",
)
@click.option("--seed", type=int, metavar="S", help="The same seed gives the same words.")
@_by_option
@style_options
@qasm_option
@options.json_option
def sample(
    form: Form,
    n: int,
    number: int,
    seed: int | None,
    by: str | None,
    style: Style,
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
    n = options.with_max(n, form, by=(by := by or form.by))
    words = form.samples(n, number, seed=seed, by=by)
    if not as_qasm:
        _stream_words(form, words, number, style, as_json, seed=seed)
        return
    drawn, order = [style.respelled(form, word) for word in words], style.order
    texts = [word.format(order=order) for word in drawn]
    show_programs(drawn, as_json, {"form": form.name, "order": order, "seed": seed, "words": texts})


@app.command()
@options.form_argument
@options.words_argument
@options.json_option
def rank(form: Form, words: options.Placed, order: Order, as_json: bool) -> None:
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
@options.form_argument
@click.argument("index")
@style_options
@options.json_option
def unrank(form: Form, index: str, style: Style, as_json: bool) -> None:
    """Give the word whose rank is INDEX. '-' reads it from standard input.

    \b
    Example:
      syllabary unrank ma 1000000
    """
    place = options.whole_number(
        files.decode(*options.read_input(index)) if index == "-" else index, "INDEX"
    )
    data = style.to_json(form, form.unrank(place))
    note_order(style.order)
    answer(as_json, data["word"], {"form": form.name, "rank": place, **data})


@app.command()
@options.form_argument
@options.words_argument
@click.option(
    "--strict", is_flag=True, help="A Clifford letter must have the spelling that we print."
)
@options.json_option
def accepts(form: Form, words: options.Placed, order: Order, strict: bool, as_json: bool) -> None:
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
        where = {key: getattr(rejection, key) for key in ("position", "found", "expected")}
        data = {"form": form.name, "accepted": False, **where, "message": str(rejection)}
        answer(as_json, text, data)
    sys.exit(status)


@app.command()
@options.form_argument
@options.words_argument
@click.option("--up-to-phase", is_flag=True, help="Allow any global phase.")
@cliffords_option
@qasm_option
@options.json_option
def normalize(
    form: Form,
    words: options.Placed,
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
    style = Style(order, cliffords)
    write = style.spelled if as_json else style.described
    with progress("rewriting", unit="words") as report:
        for place, word in counted(words, len(words), report):
            try:
                found = form.normalize(word, up_to_phase=up_to_phase)
            except NotInFormError as error:
                note(f"no: {place}: {error}" if place else f"no: {error}")
                found = None
            results.append(found)
            texts.append(None if found is None else write(form, found))
    note_order(order)
    data: dict[str, Any] = {"form": form.name, "order": order, "words": texts}
    if as_json:
        t_counts = [None if word is None else word.t_count for word in results]
        optimal = [None if word is None else word.optimal for word in results]
        data |= {"t_counts": t_counts, "optimal": optimal}
    if as_qasm:
        found_words = (None if x is None else style.respelled(form, x) for x in results)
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
@options.form_argument
@style_options
@options.json_option
def rules(form: Form, style: Style, as_json: bool) -> None:
    """List the rewriting rules that move each Clifford through T.

    \b
    Example:
      syllabary rules ma --cliffords shortest
    """
    order, found = style.order, form.rules(style.cliffords)
    pairs = [(rule.left.format(order=order), rule.right.format(order=order)) for rule in found]
    note_order(order)
    listed = [{"left": left, "right": right} for left, right in pairs]
    data = {"form": form.name, "order": order, "rules": listed}
    answer(as_json, "\n".join(map(" = ".join, pairs)), data)
