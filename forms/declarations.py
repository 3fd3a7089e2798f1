"""Forms as TOML: one form at the top of a file, or one in each table."""

from __future__ import annotations

import difflib
import re
import tomllib
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from ..errors import InputError, quoted
from .gates import DIMENSIONS, gates_for

FORMAT_VERSION = 1

_TEXT_KEYS = ("regex", "name", "title", "source")
_KEYS = (*_TEXT_KEYS, "dimension", "sets")
_PRIMES = re.compile(r"([0-9]{1,9})\.\.([0-9]{1,9})")


@dataclass(frozen=True)
class Declaration:
    """A form before it is compiled. `place` is where its regex stands in its file."""

    name: str
    regex: str
    dimension: int
    sets: dict[str, str]
    title: str
    source: str
    family: str | None
    place: str


def read_declarations(
    text: str, file: str, default_name: str, default_dimension: int
) -> list[Declaration]:
    try:
        data = tomllib.loads(text + "\n")
    except (ValueError, RecursionError) as error:
        cause = error if isinstance(error, ValueError) else "nested too deeply"
        hint = (
            " Put LaTeX in 'single quotes', where a backslash is plain text."
            if "\\" in text
            else ""
        )
        raise InputError(f"{file} is not valid TOML: {cause}.{hint}") from None
    document = _Document(text, file, default_dimension)
    if (version := data.pop("version", FORMAT_VERSION)) != FORMAT_VERSION or type(
        version
    ) is not int:
        raise document.error(
            "version",
            f"this release reads version {FORMAT_VERSION}, not {quoted(version)}. "
            "Upgrade syllabary.",
        )
    if not data:
        raise InputError(f'{file} declares no form. Add a line such as regex = "(T|ε)(HT|SHT)*C".')
    if all(isinstance(value, dict) for value in data.values()) and "sets" not in data:
        return [
            found
            for name, table in data.items()
            for found in document.declare(table, name, section=name)
        ]
    return list(document.declare(data, default_name, section=None))


@dataclass
class _Document:
    text: str
    file: str
    default_dimension: int

    def declare(
        self, table: dict[str, Any], default_name: str, section: str | None
    ) -> Iterator[Declaration]:
        for key, value in table.items():
            if key not in _KEYS:
                close = difflib.get_close_matches(key.lower(), _KEYS, n=1)
                hint = (
                    f"Did you mean {close[0]}?"
                    if close
                    else f"The keys of a form are {', '.join(_KEYS)}."
                )
                raise self.error(key, f"unknown key {quoted(key)}. {hint}", section)
            if key in _TEXT_KEYS and not isinstance(value, str):
                raise self.error(key, f"{key} must be text. Put it in quotes.", section)
        if "regex" not in table:
            raise self.error(
                section or "", "the form has no regex. Add that key, above any [sets] table."
            )
        sets = table.get("sets", {})
        if not isinstance(sets, dict) or not all(isinstance(value, str) for value in sets.values()):
            raise self.error(
                "sets", 'sets must be a table of regexes, such as { step = "HT|SHT" }.', section
            )
        for key in sorted(sets.keys() & set(_KEYS)):
            raise self.error(key, f"{key} stands among the sets. Move it above [sets].", section)
        name, dimension = (
            table.get("name", default_name),
            table.get("dimension", self.default_dimension),
        )
        family = name if type(dimension) is not int else None
        for prime in self.primes(dimension, section):
            yield Declaration(
                name=name if family is None else f"{name}-{prime}",
                regex=table["regex"],
                dimension=prime,
                sets=sets,
                title=table.get("title", ""),
                source=table.get("source", ""),
                family=family,
                place=self.place("regex", section, column=False),
            )

    def primes(self, dimension: Any, section: str | None) -> list[int]:
        primes = dimension if isinstance(dimension, list) else [dimension]
        if isinstance(dimension, str) and (ends := _PRIMES.fullmatch(dimension)):
            primes = [prime for prime in DIMENSIONS if int(ends[1]) <= prime <= int(ends[2])]
        if not primes or any(type(prime) is not int for prime in primes):
            raise self.error(
                "dimension",
                'dimension must be a prime, a list of primes, or a range such as "5..97".',
                section,
            )
        try:
            return [gates_for(prime).dimension for prime in dict.fromkeys(primes)]
        except InputError as error:
            raise self.error("dimension", str(error), section) from None

    def error(self, key: str, reason: str, section: str | None = None) -> InputError:
        return InputError(f"{self.place(key, section)}: {reason}")

    def place(self, key: str, section: str | None, column: bool = True) -> str:
        """Where a key stands. tomllib keeps no positions, so this looks for it in the text."""
        start = self.find(section, 0) if section else 0
        position = self.find(key, start or 0) if key else None
        if position is None:
            return self.file
        line = self.text.count("\n", 0, position) + 1
        offset = position - self.text.rfind("\n", 0, position)
        return f"{self.file}, line {line}" + (f", column {offset}" if column else "")

    def find(self, key: str, start: int) -> int | None:
        pattern = re.compile(
            rf"""^[^#\n]*?(?<![\w-])(["']?{re.escape(key)}["']?)[ \t]*[=\].]""", re.MULTILINE
        )
        match = pattern.search(self.text, self.text.rfind("\n", 0, start) + 1)
        return match and match.start(1)
