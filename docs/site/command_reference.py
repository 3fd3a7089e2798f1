"""Every command's help, under the headings of `syllabary --help`."""

import inspect
import re
import textwrap

import click

from syllabary.cli import app
from syllabary.cli.app import JOBS


def entries() -> str:
    parts = []
    for job, heading in JOBS.items():
        parts.append(f"## {heading}")
        parts += [_entry(command) for command in app.commands.values() if command.job == job]
    return "\n\n".join(parts) + "\n"


def _entry(command: click.Command) -> str:
    context = click.Context(command)
    usage = " ".join(["syllabary", command.name, *command.collect_usage_pieces(context)])
    paragraphs = inspect.cleandoc(command.help).split("\n\n")
    parts = [f"### {command.name}", f"```text\n{usage}\n```", *map(_paragraph, paragraphs)]
    options = (option for option in command.params if isinstance(option, click.Option))
    records = filter(None, (option.get_help_record(context) for option in options))
    rows = [f"| `{_cell(flags)}` | {_cell(_plain(text))} |" for flags, text in records]
    if rows:
        parts.append("\n".join(["| option | meaning |", "| --- | --- |", *rows]))
    return "\n\n".join(parts)


def _paragraph(text: str) -> str:
    r"""Click keeps the lines of a paragraph that starts with \b, as the examples do."""
    if not text.startswith("\b"):
        return _plain(text)
    title, examples = text.removeprefix("\b\n").split("\n", 1)
    return f"{title}\n\n```sh\n{textwrap.dedent(examples)}\n```"


def _plain(text: str) -> str:
    """Help is plain text but for its backticks. Flags are set as code too."""

    def marked(found: re.Match[str]) -> str:
        code, flag, sign = found.groups()
        return code or (f"`{flag}`" if flag else f"\\{sign}")

    return re.sub(r"(`[^`]*`)|(--[a-z][a-z-]*)|([\\*_<\[$])", marked, text)


def _cell(text: str) -> str:
    return text.replace("|", "\\|")
