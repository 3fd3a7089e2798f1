"""Arguments and options that several commands share."""

from __future__ import annotations

import functools
import inspect
import os
import re
import sys
from collections.abc import Callable
from typing import Any, NamedTuple, TypeAlias, TypeVar, cast

import click
from flint import fmpz

from .. import files, limits
from ..automata.explore import Budget
from ..errors import InputError, SyllabaryError, quoted
from ..forms.catalogue import find
from ..forms.form import Form
from ..forms.gates import GateSet
from ..forms.notation.dialects import DIALECTS
from ..forms.open_sets import OpenSet, max_count, settled
from ..forms.words import ORDERS, Order, Word, word
from ..forms.words.lines import words_in
from ..interop.dialects import gate_set_for, read_word
from ..progress import counted
from .output import note
from .progress import progress, using

Command: TypeAlias = Callable[..., None]
Decorator: TypeAlias = Callable[[Command], Command]

Placed: TypeAlias = list[tuple[str, Word]]

Numbers = TypeVar("Numbers", bound=int | range)

STANDARD_INPUT = "standard input"


def stacked(*options: Decorator) -> Decorator:
    """Several options as one, in the order of --help."""
    return lambda command: functools.reduce(lambda done, add: add(done), options[::-1], command)


def bundled(name: str, make: Callable[..., object], *options: Decorator) -> Decorator:
    """Options that go by their names to `make`, whose result is the command's argument `name`."""

    def add(command: Command) -> Command:
        @stacked(*options)
        @functools.wraps(command)
        def with_bundle(**values: Any) -> None:
            own = [values.pop(key) for key in inspect.signature(make).parameters]
            command(**{name: make(*own)}, **values)

        return with_bundle

    return add


gates_options = stacked(
    click.option(
        "-d",
        "--dimension",
        type=int,
        metavar="D",
        help="For a typed regex or word: the dimension of Clifford+T, a prime, 2 by default.",
    ),
    click.option(
        "-g",
        "--gate-set",
        metavar="NAME|FILE",
        help="For a typed regex or word: any other gates. See `syllabary gate-sets`.",
    ),
)


width_option = click.option(
    "--width",
    metavar="LENGTH",
    help="The most that the picture may take, such as 8.6cm or 246pt. By default a pdf or a tex "
    "picture fits the text of LaTeX's article class.",
)
json_option = click.option("--json", "as_json", is_flag=True, help="Print JSON.")
order_option = click.option(
    "--order",
    type=click.Choice(ORDERS),
    default=ORDERS[0],
    help="For words in and out. "
    "In matrix order, the default, the leftmost gate acts last; in circuit order, first.",
)
dialect_option = click.option(
    "--from",
    "dialect",
    type=click.Choice(list(DIALECTS), case_sensitive=False),
    help="Read words in this tool's names and gate order. --order is then only for output.",
)
drop_phase_option = click.option(
    "--up-to-phase", is_flag=True, help="With --from: drop a global phase that W cannot spell."
)
unproved_option = click.option(
    "--unproved", is_flag=True, help="Go on where uniqueness is only confirmed, and not proved."
)
exactly_option = click.option("--exactly", is_flag=True, help="Only T-count exactly N.")
word_file_option = click.option(
    "-f", "--file", metavar="FILE", help="Read words from FILE, one a line. '-' is standard input."
)


class WholeNumber(click.ParamType):  # type: ignore[type-arg]
    """Digits of any length."""

    name = "integer"

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> int:
        return whole_number(str(value), param.human_readable_name if param else "the number")


class WholeNumbers(click.ParamType):  # type: ignore[type-arg]
    """One number, or a range A..B that includes both ends."""

    name = "integer or range"

    def convert(
        self, value: Any, param: click.Parameter | None, ctx: click.Context | None
    ) -> int | range:
        if isinstance(value, int | range):
            return value
        meaning = param.human_readable_name if isinstance(param, click.Argument) else "the T-count"
        first, dots, last = value.partition("..")
        if not dots:
            return whole_number(value, meaning)
        least, most = (whole_number(end, f"each end of {quoted(value)}") for end in (first, last))
        if most < least:
            raise InputError(f"the range {quoted(value)} is empty. Put the lower end first.")
        return range(least, most + 1)


class ToMax(NamedTuple):
    """`max`, or with `least` a range that ends there."""

    least: int | None = None


class OrMax(click.ParamType):  # type: ignore[type-arg]
    """The same numbers, or `max` for the last of them, which `with_max` then finds."""

    def __init__(self, numbers: WholeNumber | WholeNumbers) -> None:
        self._numbers, self.name = numbers, numbers.name

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        first, dots, last = str(value).rpartition("..")
        if last.strip().lower() != "max" or (dots and isinstance(self._numbers, WholeNumber)):
            return self._numbers.convert(value, param, ctx)
        return ToMax(whole_number(first, f"the start of {quoted(value)}") if dots else None)


def with_max(
    n: Numbers | ToMax, *forms: Form | OpenSet, by: str, weights: dict[str, str] | None = None
) -> Numbers:
    if not isinstance(n, ToMax):
        return n
    most = max(max_count(form, by, weights) for form in forms)
    return cast(Numbers, most if n.least is None else range(n.least, max(n.least, most) + 1))


def _read_weights(
    ctx: click.Context, param: click.Parameter, weights: tuple[str, ...]
) -> dict[str, str]:
    """Each GATE=COST as typed. Only a gate set can tell which gate is meant."""
    prices = {}
    for item in (item for weight in weights for item in weight.split(",")):
        gate, equals, price = item.partition("=")
        if not equals:
            raise InputError(
                f"the weight {quoted(item)} has no price. Write it as GATE=COST, such as H=2."
            )
        prices[gate.strip()] = price.strip()
    return prices


weight_option = click.option(
    "--weight",
    "weights",
    multiple=True,
    metavar="GATE=COST",
    callback=_read_weights,
    help="The price of a gate. Other gates cost 1, and W 0.",
)


def native_options(required: bool = False) -> Decorator:
    native = "The gates that may be used, with commas: H,S,T^-1 or h,s,tdg,sx."
    shortest = "With --native: the least total price, whatever the T-count."
    return stacked(
        click.option("--native", metavar="GATES", required=required, help=native),
        weight_option,
        click.option("--shortest", is_flag=True, help=shortest),
    )


def whole_number(text: str, meaning: str) -> int:
    if not re.fullmatch(r"[0-9]+(?:_[0-9]+)*|[0-9]{1,3}(?:,[0-9]{3})+", text.strip()):
        raise InputError(f"{meaning} must be a whole number from 0, not {quoted(text.strip())}.")
    return int(fmpz(re.sub("[_,]", "", text.strip())))


def _form_argument(finish: Callable[[Form | OpenSet], Form | OpenSet]) -> Decorator:
    """FORM, --dimension and --gate-set, passed on as one compiled `form`, or an open set."""

    def build(source: str, dimension: int | None, gate_set: str | None) -> Form | OpenSet:
        with progress("building the form"):
            return finish(find(source, dimension, gate_set))

    return bundled("form", build, click.argument("source", metavar="FORM"), gates_options)


form_argument = _form_argument(settled)
unsettled_form_argument = _form_argument(lambda form: form)
"""For a command that may need no proof."""


def words_argument(command: Command) -> Command:
    """WORD, --file, --from and --order, passed on as `order` and `words`, each with its place.

    --up-to-phase is added too, unless the command has its own.
    """
    has_own_flag = "up_to_phase" in inspect.signature(command).parameters

    @click.argument("parts", metavar="[WORD]", nargs=-1)
    @word_file_option
    @dialect_option
    @order_option
    @functools.wraps(command)
    def with_words(
        parts: tuple[str, ...], file: str | None, dialect: str | None, **others: Any
    ) -> None:
        text = " ".join(parts) if parts else None
        up_to_phase = others["up_to_phase"] if has_own_flag else others.pop("up_to_phase")
        read = word_reader(others["form"].gate_set, others["order"], dialect, up_to_phase)
        words = read_words(text, file, read)
        if not words:
            _note_no_words(others["form"], file)
        command(words=words, **others)

    return with_words if has_own_flag else drop_phase_option(with_words)


def only_word(words: Placed) -> Word:
    if len(words) != 1:
        raise InputError(
            f"this command takes one word, and {len(words)} were given. Run it once for each."
        )
    return words[0][1]


word_argument = stacked(words_argument, bundled("word", only_word))
"""As `words_argument`, for a command that takes exactly one `word`."""


def word_reader(
    gate_set: GateSet, order: Order, dialect: str | None, up_to_phase: bool
) -> Callable[[str], Word]:
    if dialect is None:
        return functools.partial(word, order=order, gate_set=gate_set)
    qubit = gate_set_for(dialect, gate_set)
    return functools.partial(read_word, source=dialect, gate_set=qubit, up_to_phase=up_to_phase)


def one_word(text: str, gate_set: GateSet, order: Order, dialect: str | None = None) -> Word:
    """A dialect's phase is dropped."""
    return only_word(read_words(text, None, word_reader(gate_set, order, dialect, True)))


def read_words(text: str | None, file: str | None, read: Callable[[str], Word]) -> Placed:
    if text is not None and file is not None:
        raise InputError("both a word and --file were given. Give one of them.")
    if text is not None and text != "-":
        if re.search(r"\.[a-z]{2,4}$|/", text) and (os.path.isfile(text) or text.endswith(".txt")):
            raise InputError(f"{quoted(text)} is a file's name. Give it with --file.")
        return [("", read(text))]
    data, source = read_input(file)
    words, total = [], Budget(limits.WORD_LENGTH)
    with progress("reading", unit="words") as report:
        content = files.decode(data, source)
        lines = content.rstrip().count("\n") + 1
        for place, found in counted(words_in(content, source, read), lines, report):
            total.spend(len(found))
            words.append((place, found))
    return words


def _note_no_words(chosen: Form, file: str | None) -> None:
    """An empty list is a fair input, unless the word itself was taken for the form."""
    source = STANDARD_INPUT if file in (None, "-") else file
    try:
        word(chosen.name, gate_set=chosen.gate_set)
    except SyllabaryError:
        note(f"{source} holds no words")
    else:
        raise InputError(
            f"{source} holds no words, and {quoted(chosen.name)} was read as a form. "
            "The first argument is the form, and the word follows it."
        )


def read_input(path: str | None) -> tuple[bytes, str]:
    """The bytes of a file or of standard input, and its name."""
    if path is not None and path != "-":
        return files.read_bytes(path), path
    if sys.stdin is None:
        raise InputError("standard input is closed. Give the input as an argument or a file.")
    if sys.stdin.isatty():
        note("reading standard input; end it with Ctrl-D")
    with using(sys.stdin):
        return files.read_stream(sys.stdin.buffer), STANDARD_INPUT
