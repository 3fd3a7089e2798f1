"""Forms as TOML: one form at the top of a file, or one in each table."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any, TypeAlias

from ..errors import InputError, ParseError, SyllabaryError
from ..text.toml import read_toml, unknown_key, write_toml, wrong_version
from .gates import GateSet
from .library import DIMENSIONS, choose, gates_for
from .library.finding import declare, gate_set, members_of, prime_dimension
from .notation.ambiguities import NUMBERS
from .notation.lexicon import compile_form, plain_regex

FORMAT_VERSION = 1

_TEXT_KEYS = ("regex", "name", "title", "source", "caveat")
_KEYS = (*_TEXT_KEYS, "dimension", "gate_set", "sets")
_PRIMES = re.compile(r"([0-9]{1,9})\.\.([0-9]{1,9})")
_OPERATOR = re.compile(rf"{NUMBERS}|\+|&+|-+")
_WITH_ONE_READING = {"+": "{1,}", "&": "&&", "-": "--"}

Sets: TypeAlias = tuple[tuple[str, str], ...]


@dataclass(frozen=True)
class Declaration:
    """A form before it is compiled."""

    name: str
    regex: str | None
    """None for a gate set's own form."""
    find_gate_set: Callable[[], GateSet]
    """Called only for the forms that are used, since a file can name many gate sets."""
    sets: dict[str, str]
    title: str
    source: str
    family: str | None
    find_place: Callable[[], str]
    """Where its regex stands in its file."""
    caveat: str = ""


def read_declarations(text: str, file: str, default: GateSet | None) -> list[Declaration]:
    """`default` serves the forms that declare neither a dimension nor a gate set.

    A gate-set file declares one form, that of its canonical words.
    """
    data, default_name = read_toml(text, file), Path(file).stem
    if any(
        isinstance(data.get(key), dict) and "regex" not in data[key] for key in ("free", "costly")
    ):
        found = declare({"name": default_name, **data}, file)
        return [Declaration(default_name, None, lambda: found, {}, "", "", None, lambda: file)]
    document = _Document(text, file, default)
    if problem := wrong_version(data.pop("version", FORMAT_VERSION), FORMAT_VERSION):
        raise document.error("version", problem)
    if not data:
        raise InputError(f'{file} declares no form. Add a line such as regex = "(T|ε)(HT|SHT)*C".')
    if all(isinstance(value, dict) for value in data.values()) and not data.keys() & {
        "sets",
        "gate_set",
    }:
        return [
            each
            for name, table in data.items()
            for each in document.declare(table, name, section=name)
        ]
    return list(document.declare(data, default_name, section=None))


def write_declaration(
    gate_set: GateSet, regex: str, sets: dict[str, str], about: dict[str, str]
) -> str:
    """`about` has the name and the other keys that hold plain text."""
    table: dict[str, Any] = {"version": FORMAT_VERSION, **about}
    if gate_set.is_clifford_t:
        table["dimension"] = gate_set.dimension
    else:
        table["gate_set"] = gate_set.declaration or gate_set.name
    table |= {"regex": regex, "sets": sets}
    return write_toml({key: value for key, value in table.items() if value})


def with_one_reading(gate_set: GateSet, regex: str, sets: Sets) -> tuple[str, Sets]:
    """A stored regex and its sets, respelled if they would be refused as typed.

    What is stored keeps the reading of release 0.3.0: `+` repeats, a comma or a dot separates, and
    `&` and `-` compare letters. Text with any other fault stays, so that its error quotes it.
    """

    def respelled(text: str) -> str:
        plain = plain_regex(gate_set, text)
        return _OPERATOR.sub(lambda sign: _WITH_ONE_READING.get(sign[0], sign[0]), plain)

    with suppress(SyllabaryError):
        new = respelled(regex), tuple((name, respelled(text)) for name, text in sets)
        if new != (regex, sets):
            try:
                compile_form(gate_set, regex, sets)
            except ParseError:
                compile_form(gate_set, *new)
                return new
    return regex, sets


@dataclass
class _Document:
    text: str
    file: str
    default: GateSet | None

    def declare(
        self, table: dict[str, Any], default_name: str, section: str | None
    ) -> Iterator[Declaration]:
        for key, value in table.items():
            if key not in _KEYS:
                raise self.error(key, unknown_key(key, _KEYS, "a form"), section)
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
        # A file of an earlier release may have a set that is named caveat.
        for key in sorted(sets.keys() & set(_KEYS) - {"caveat"}):
            raise self.error(key, f"{key} stands among the sets. Move it above [sets].", section)
        name, gate_sets = table.get("name", default_name), self.gate_sets(table, section)
        for suffix, find in gate_sets.items():
            yield Declaration(
                name=f"{name}-{suffix}" if suffix else name,
                regex=table["regex"],
                find_gate_set=find,
                sets=sets,
                title=table.get("title", ""),
                source=table.get("source", ""),
                family=name if suffix else None,
                find_place=partial(self.place, "regex", section, column=False),
                caveat=table.get("caveat", ""),
            )

    def gate_sets(
        self, table: dict[str, Any], section: str | None
    ) -> dict[str, Callable[[], GateSet]]:
        """For each form that a table declares, the suffix of its name and how to get its gates."""
        dimension, source = table.get("dimension"), table.get("gate_set")
        if isinstance(dimension, str) and re.fullmatch(r"\s*[0-9]{1,9}\s*", dimension):
            dimension = int(dimension)
        if source is None and dimension is None:
            return {"": lambda: self.default or gates_for(2)}
        if source is None:
            primes = self.primes(dimension, section)
            suffixes = [""] if type(dimension) is int else map(str, primes)
            return {s: partial(gates_for, p) for s, p in zip(suffixes, primes, strict=True)}
        if not isinstance(source, str | dict):
            raise self.error("gate_set", "gate_set must be a name, a path or a table.", section)
        if isinstance(source, str) and (members := members_of(source)):
            return {name.rpartition("-")[2]: partial(gate_set, name) for name in members}
        return {"": partial(self.one_gate_set, source, dimension, section)}

    def one_gate_set(
        self, source: str | dict[str, Any], dimension: Any, section: str | None
    ) -> GateSet:
        if isinstance(source, dict):
            found = declare({"name": Path(self.file).stem, **source}, self.file)
        try:
            if isinstance(source, str):
                beside = Path(self.file).parent / source
                is_path = source.lower().endswith(".toml")
                found = gate_set(beside if is_path else source)
            return choose(dimension, found) or found
        except ParseError:
            raise
        except InputError as error:
            raise self.error("gate_set", str(error), section) from None

    def primes(self, dimension: Any, section: str | None) -> list[int]:
        primes = dimension if isinstance(dimension, list) else [dimension]
        if isinstance(dimension, str) and (ends := _PRIMES.fullmatch(dimension)):
            primes = [prime for prime in DIMENSIONS if int(ends[1]) <= prime <= int(ends[2])]
        primes = [
            int(p) if isinstance(p, str) and re.fullmatch("[0-9]{1,9}", p) else p for p in primes
        ]
        if not primes or any(type(prime) is not int for prime in primes):
            raise self.error(
                "dimension",
                'dimension must be a prime, a list of primes, or a range such as "5..97".',
                section,
            )
        try:
            return list(map(prime_dimension, dict.fromkeys(primes)))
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
