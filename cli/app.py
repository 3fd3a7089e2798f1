"""The command group, and how every kind of failure becomes a message and an exit status."""

from __future__ import annotations

import os
import re
import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any, BinaryIO, NoReturn, cast

import click

from .. import __version__, files
from ..errors import NotCliffordTError, NotInFormError, SyllabaryError, SyllabaryWarning
from .output import discard, note, prepare_streams, reader_may_leave
from .progress import progress

NO, BAD_INPUT, FAULT, INTERRUPTED = 1, 2, 3, 130


JOBS = {
    "counting": "Counting",
    "words": "Words",
    "deciding": "Checking and comparing",
    "deriving": "Gate sets and cheapest forms",
    "matrices": "Matrices",
    "approximating": "Approximating",
    "circuits": "Circuits",
    "pictures": "Pictures",
}
"""The headings of --help, in order. A command's job is its module's name, unless it has `job=`."""

_IN_PLACE = {"optimize": "file"}
"""The argument that -o may replace, for a command whose output keeps all that it holds."""


class _OutputIsInputError(Exception):
    """No SyllabaryError, which the reader of an optional file would pass over."""


class _Command(click.Command):
    def __init__(self, *arguments: Any, job: str | None = None, **options: Any) -> None:
        super().__init__(*arguments, **options)
        self.job = job or self.callback.__module__.rpartition(".")[2]

    def invoke(self, ctx: click.Context) -> Any:
        spared = ctx.params.get(_IN_PLACE.get(str(self.name), ""))
        with _guarding_inputs(ctx.params.get("output"), spared), progress(str(self.name)):
            return super().invoke(ctx)


@contextmanager
def _guarding_inputs(output: str | None, spared: str | None) -> Iterator[None]:
    """Refuse to read the file that -o will replace, under any name, unless it is `spared`."""

    def is_output(file: str | int) -> bool:
        if not output or output == "-" or not os.path.isfile(output):
            return False
        return os.path.exists(file) and os.path.samefile(file, output)

    def refuse(stream: BinaryIO) -> None:
        # A stream in memory has no descriptor.
        with suppress(OSError):
            if is_output(stream.fileno()) and not is_output(0 if spared == "-" else spared or ""):
                raise _OutputIsInputError(
                    f"-o {output} would overwrite an input of this command. Choose another path."
                )

    token = files.BEFORE_READING.set(refuse)
    try:
        yield
    finally:
        files.BEFORE_READING.reset(token)


class _Commands(click.Group):
    command_class = _Command

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        """A command by its name, or by the British spelling of that."""
        american = re.sub("ise$", "ize", cmd_name)
        return self.commands.get(cmd_name) or self.commands.get(american)

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        """The commands by job, each with its whole summary, where click would cut it short."""
        by_job: dict[str, list[tuple[str, str]]] = {job: [] for job in JOBS}
        width = max(map(len, self.commands))
        for name, command in self.commands.items():
            row = name.ljust(width), command.get_short_help_str(200)
            by_job.setdefault(cast(_Command, command).job, []).append(row)
        for job, rows in by_job.items():
            if rows:
                with formatter.section(JOBS.get(job) or job.replace("_", " ").capitalize()):
                    formatter.write_dl(rows)

    def invoke(self, ctx: click.Context) -> Any:
        shown: set[str] = set()

        def show_once(message: object, *_: object, **__: object) -> None:
            """Python would repeat it for each line of code that it comes from."""
            if (text := in_command_terms(message)) not in shown:
                shown.add(text)
                note(f"warning: {text}")

        try:
            with reader_may_leave(sys.stdout), warnings.catch_warnings():
                warnings.simplefilter("default", SyllabaryWarning)
                warnings.showwarning = show_once
                return super().invoke(ctx)
        except KeyboardInterrupt:
            _leave(INTERRUPTED, "interrupted")
        except SyllabaryError as error:
            if is_a_no(error):
                _leave(NO, f"no: {in_command_terms(error)}")
            _leave(BAD_INPUT, f"error: {in_command_terms(error)}")
        except MemoryError:
            _leave(BAD_INPUT, "error: out of memory. Ask for a smaller job.")
        except (OSError, _OutputIsInputError) as error:
            _leave(BAD_INPUT, f"error: {error}")
        except (click.ClickException, click.exceptions.Exit):
            raise
        except Exception as error:
            if os.environ.get("SYLLABARY_DEBUG"):
                raise
            _leave(
                FAULT,
                f"internal error: {error!r}. This is our fault. "
                "Set SYLLABARY_DEBUG=1 for the details to report.",
            )


def is_a_no(error: SyllabaryError) -> bool:
    """A unitary that is not Clifford+T is an answer. A matrix that is no unitary is bad input."""
    return isinstance(error, NotInFormError) or (
        isinstance(error, NotCliffordTError) and error.reason not in ("shape", "unitary")
    )


def _leave(status: int, message: str) -> NoReturn:
    note(message)
    try:
        sys.stdout.flush()
    except OSError:
        discard(sys.stdout)
    sys.exit(status)


@click.group(
    cls=_Commands,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
@click.version_option(__version__, prog_name="syllabary")
def app() -> None:
    """Count, draw, compare and derive normal forms, for Clifford+T or any gate set.

    FORM is a name from `syllabary forms`, a regex such as '(T|)(HT|SHT)*C', or a .toml file.
    Words are in matrix order, so the leftmost gate acts last, and W is the global phase.
    The exit status is 0 for success or yes, 1 for no, and 2 for bad input.

    \b
    Example:
      syllabary report -o report.html
    """


def run() -> None:
    prepare_streams()
    # On Windows click would match a regex such as 'T*' against the names of files.
    app(prog_name="syllabary", windows_expand_args=False)


_ARGUMENT = re.compile(r"`([a-z_]+)=([^`]*)`")
_FUNCTION = re.compile(r"`([a-z_]+)\(\)`")
_FLAGS = {"dimension": "-d", "weights": "--weight", "source": "--from"}
_COMMANDS = {"catalogue": "forms", "least_counts": "t-count"}


def in_command_terms(message: object) -> str:
    """`up_to_phase=True` becomes --up-to-phase, and `nearest()` becomes `syllabary nearest`."""
    flags = {flag for each in app.commands.values() for p in each.params for flag in p.opts}

    def flag(match: re.Match[str]) -> str:
        name = _FLAGS.get(match[1], "--" + match[1].replace("_", "-"))
        value = "" if match[2] == "True" else match[2].strip("'\"")
        return f"{name} {value}".strip() if name in flags else match[0]

    def command(match: re.Match[str]) -> str:
        name = _COMMANDS.get(match[1], match[1].replace("_", "-"))
        return f"`syllabary {name}`" if name in app.commands else match[0]

    return _FUNCTION.sub(command, _ARGUMENT.sub(flag, str(message)))
