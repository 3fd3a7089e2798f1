"""Reading and writing the TOML of form and gate-set files."""

from __future__ import annotations

import tomllib
from collections.abc import Mapping, Sequence
from typing import Any

from .. import limits
from ..errors import InputError, likely_meant, quoted
from .pasted import plain_quotes, plain_spaces, unfenced, without_invisibles


def read_toml(text: str, file: str) -> dict[str, Any]:
    """The tables of a file. Raises `InputError`, which names the file, if it is not TOML.

    What pasting adds is taken off only as far as it must be, so a valid file is read as it stands.
    """
    limits.TOML_SIZE.check(len(text))
    hint = " Put LaTeX in 'single quotes', where a backslash is plain text." * ("\\" in text)
    for mend in (str, plain_spaces, without_invisibles, unfenced, plain_quotes):
        try:
            return tomllib.loads((text := mend(text)) + "\n")
        except (ValueError, RecursionError) as error:
            cause = str(error) if isinstance(error, ValueError) else "nested too deeply"
    if "```" in text:
        hint = " If it is Markdown, keep one fenced block."
    raise InputError(f"{file} is not valid TOML: {cause}.{hint}")


def unknown_key(key: str, known: Sequence[str], holder: str) -> str:
    """The message for a key that its holder does not have, with the likely one."""
    close = likely_meant(key.lower(), known)
    hint = f"Did you mean {close[0]}?" if close else f"The keys of {holder} are {', '.join(known)}."
    return f"unknown key {quoted(key)}. {hint}"


def wrong_version(version: object, readable: int) -> str | None:
    """The message for a version of a file's format that we cannot read, or else None."""
    if str(version) in map(str, range(1, readable + 1)):
        return None
    return f"this release reads up to version {readable}, not {quoted(version)}. Upgrade syllabary."


def write_toml(table: Mapping[str, Any]) -> str:
    import tomli_w

    return tomli_w.dumps(table)
