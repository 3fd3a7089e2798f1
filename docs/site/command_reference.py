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
    # Sphinx gives each option an anchor, an entry in the index and a search result.
    parts.append(f"```{{program}} {command.name}\n```")
    parts += [f"```{{option}} {_flags(flags)}\n{_plain(text)}\n```" for flags, text in records]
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


def _flags(record: str) -> str:
    """Click parts two opposite flags by a slash, and Sphinx by a comma."""
    return record.replace(" / ", ", ")
