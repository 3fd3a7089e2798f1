"""Results go to standard output, and all else to standard error."""

from __future__ import annotations

import codecs
import errno
import io
import json
import os
import sys
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from decimal import Decimal
from itertools import chain, islice
from typing import Any, TextIO

from .. import files
from ..forms.gates import GateSet
from ..forms.notation.printing import print_gates
from ..text.escaping import to_ascii
from ..text.numbers import digits
from ..text.table import Table
from .progress import using

_ASCII_FALLBACK = "syllabary.ascii"
_LONGEST_FITTED_CELL = 500


def prepare_streams() -> None:
    """Write UTF-8 or else plain ASCII, which any console shows and which we can read back."""

    def respell(error: UnicodeError) -> tuple[str, int]:
        if not isinstance(error, UnicodeEncodeError):
            raise error
        return to_ascii(error.object[error.start : error.end]), error.end

    codecs.register_error(_ASCII_FALLBACK, respell)
    for name in ("stdout", "stderr"):
        stream = getattr(sys, name)
        if stream is None:
            setattr(sys, name, io.StringIO())
        elif isinstance(stream, io.TextIOWrapper):
            unicode = codecs.lookup(stream.encoding).name.startswith("utf")
            stream.reconfigure(
                encoding=stream.encoding if unicode else "ascii", errors=_ASCII_FALLBACK
            )


@contextmanager
def _writing(stream: TextIO | None = None) -> Iterator[None]:
    """To standard output by default.

    Windows reports a closed pipe as EINVAL. Only around a write does that error mean it.
    """
    try:
        with using(stream or sys.stdout):
            yield
    except OSError as error:
        if error.errno == errno.EINVAL:
            raise BrokenPipeError(errno.EPIPE, error.strerror) from None
        raise


@contextmanager
def reader_may_leave(stream: TextIO) -> Iterator[None]:
    """If the pipe closes, drop the rest in silence, so that the exit status is still the answer."""
    try:
        yield
        with _writing(stream):
            stream.flush()
    except BrokenPipeError:
        discard(stream)


def discard(stream: TextIO) -> None:
    """Send what is left nowhere, or Python would fail on it again as it exits."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def note(text: str) -> None:
    with reader_may_leave(sys.stderr), _writing(sys.stderr):
        print(text, file=sys.stderr)


def note_syllables(gate_set: GateSet) -> None:
    """Say how to count gates, if what counts 1 may be several costly gates."""
    if (codes := gate_set.forms.syllables.compound) is None:
        return
    shown = print_gates(gate_set, codes)
    if word := gate_set.alphabet.definitions.get(shown):
        shown += " = " + " ".join(gate.name for gate in word)
    file = f"{'the' if gate_set.declaration else 'a'} gate-set file"
    note(
        f"the {gate_set.notation.count_noun} is of syllables, and one such as {shown} holds "
        f'several costly gates. To count each gate, put count = "gates" in {file}.'
    )


def note_order(order: str) -> None:
    """Remind a person which way words run. A script has the help and the JSON."""
    if sys.stderr.isatty():
        note(f"({order} order: the leftmost gate acts {'last' if order == 'matrix' else 'first'})")


def answer(as_json: bool, text: object, data: Mapping[str, Any]) -> None:
    if as_json:
        show_json(data)
    else:
        _show(text)


def show_json(data: Mapping[str, Any]) -> None:
    _show(to_json_text(data))


def _show(text: object) -> None:
    with reader_may_leave(sys.stdout), _writing():
        print(text)


def stream(
    as_json: bool, lines: Iterable[str], header: Mapping[str, Any], key: str = "words"
) -> None:
    """One item a line, or one JSON object whose last key lists them. Neither holds them all."""
    # The first item is made before anything is written, so that a refusal leaves no half object.
    rest = iter(lines)
    first = list(islice(rest, 1))
    with _writing():
        if not as_json:
            sys.stdout.writelines(f"{line}\n" for line in chain(first, rest))
            return
        sys.stdout.write(f"{to_json_text(header)[:-1]}, {json.dumps(key)}: [")
        items = chain(map(json.dumps, first), (f", {json.dumps(line)}" for line in rest))
        sys.stdout.writelines(chain(items, ["]}\n"]))


@_writing()
def show_table(table: Table, caption: str | None = None) -> None:
    """Fitted to a terminal by rich, or in plain columns for a pipe."""
    if not sys.stdout.isatty() or any(
        len(cell) > _LONGEST_FITTED_CELL for row in table.rows for cell in row
    ):
        print(f"{caption}\n{table}" if caption else table)
        return
    import rich.box
    import rich.console
    import rich.table

    fitted = rich.table.Table(
        title=caption,
        title_justify="left",
        box=rich.box.SIMPLE_HEAD,
        pad_edge=False,
        show_edge=False,
    )
    for place, name in enumerate(table.cells[0]):
        justify: Any = "right" if place in table.numeric else "left"
        fitted.add_column(name, overflow="fold", justify=justify)
    for row in table.cells[1:]:
        fitted.add_row(*row)
    rich.console.Console(markup=False, emoji=False, highlight=False).print(fitted)


@_writing()
def deliver(content: str | bytes, path: str | None) -> None:
    """To the file, whole or not at all, or else to standard output."""
    if path is not None and path != "-":
        files.write_whole(path, content)
        note(f"wrote {path}")
    elif isinstance(content, str):
        sys.stdout.write(content)
    else:
        sys.stdout.buffer.write(content)


def to_json_text(value: object) -> str:
    """JSON with numbers of any length, which Python's own writer refuses or writes slowly."""
    if isinstance(value, Mapping):
        pairs = (f"{json.dumps(key)}: {to_json_text(item)}" for key, item in value.items())
        return "{" + ", ".join(pairs) + "}"
    if isinstance(value, list | tuple):
        return "[" + ", ".join(map(to_json_text, value)) + "]"
    if isinstance(value, Decimal):
        return f"{value:f}"
    return digits(value) if type(value) is int else json.dumps(value)
