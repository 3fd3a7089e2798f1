"""Forms as TOML: one form at the top of a file, or one in each table."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from itertools import chain
from pathlib import Path
from typing import Any

from ..errors import InputError, ParseError
from ..text.toml import read_toml, unknown_key, write_toml, wrong_version
from .gates import GateSet
from .gates.declaration import GATE_KEYS
from .gates.seam import Declared, Written
from .language.compiled import BY_LEVEL, BY_T
from .library import DIMENSIONS, choose, gates_for
from .library.built_in import members_of
from .library.declaring import declare
from .library.finding import gate_set, prime_dimension
from .library.migration import is_mixed
from .notation.syllables import as_declared

FORMAT_VERSION = 2
"""A file that does not say is of version 1. We write that too, where it means the same."""

_TEXT_KEYS = ("regex", "name", "title", "source", "caveat", "by")
_KEYS = (*_TEXT_KEYS, "dimension", "gate_set", "sets", "syllables")
_PRIMES = re.compile(r"([0-9]{1,9})\.\.([0-9]{1,9})")


@dataclass(frozen=True)
class Declaration:
    """A form before it is compiled."""

    name: str
    words: Written | None
    """None for a gate set's own form."""
    find_gate_set: Callable[[], GateSet]
    """Called only for the forms that are used, since a file can name many gate sets."""
    title: str
    source: str
    family: str | None
    find_place: Callable[[], str]
    """Where its regex stands in its file."""
    caveat: str = ""
    version: int = 1


def read_declarations(text: str, file: str, default: GateSet | None) -> list[Declaration]:
    """`default` serves the forms that declare neither a dimension nor a gate set.

    A gate-set file declares one form, that of its canonical words.
    """
    data, default_name = read_toml(text, file), Path(file).stem
    sides = [data.get(key) for key in ("free", "costly")]
    if any(isinstance(side, dict) and "regex" not in side for side in sides) or (
        "regex" not in data and any(isinstance(data.get(key), int | list) for key in GATE_KEYS)
    ):
        found = declare({"name": default_name, **data}, file)
        return [Declaration(default_name, None, lambda: found, "", "", None, lambda: file)]
    document = _Document(text, file, default, version := data.pop("version", 1))
    if problem := wrong_version(version, FORMAT_VERSION):
        raise document.error("version", problem)
    if not data:
        raise InputError(f'{file} declares no form. Add a line such as regex = "(T|ε)(HT|SHT)*C".')
    if data.keys() & {"sets", "gate_set"} or not all(isinstance(x, dict) for x in data.values()):
        return list(document.declare(data, default_name))
    found_in = (replace(document, section=name).declare(data[name], name) for name in data)
    return list(chain.from_iterable(found_in))


def write_declaration(gate_set: GateSet, about: dict[str, str], words: Written) -> str:
    """`about` has the name and the other keys that hold plain text."""
    is_new = words.syllables or words.by != BY_T or is_mixed(gate_set)
    table: dict[str, Any] = {"version": FORMAT_VERSION if is_new else 1, **about}
    keyword, value = gate_set.argument
    table[keyword] = gate_set.declaration or value
    syllables = {name: [word, n] if n != 1 else word for name, (word, n) in words.syllables}
    table |= {"by": words.by} if words.by != BY_T else {}
    table |= {"regex": words.regex, "sets": dict(words.sets), "syllables": syllables}
    return write_toml({key: value for key, value in table.items() if value})


@dataclass
class _Document:
    text: str
    file: str
    default: GateSet | None
    version: int | str
    section: str | None = None
    """The table that is being read, in a file of several forms."""

    def declare(self, table: dict[str, Any], default_name: str) -> Iterator[Declaration]:
        for key, value in table.items():
            if key not in _KEYS:
                raise self.error(key, unknown_key(key, _KEYS, "a form"))
            if key in _TEXT_KEYS and not isinstance(value, str):
                raise self.error(key, f"{key} must be text. Put it in quotes.")
        if "regex" not in table:
            reason = "the form has no regex. Add that key, above any [sets] table."
            # It points at the heading of the form's table.
            raise replace(self, section=None).error(self.section or "", reason)
        sets = table.get("sets", {})
        if not isinstance(sets, dict) or not all(isinstance(value, str) for value in sets.values()):
            raise self.error(
                "sets", 'sets must be a table of regexes, such as { step = "HT|SHT" }.'
            )
        # These may well be the names of sets.
        for key in sorted(sets.keys() & set(_KEYS) - {"caveat", "by", "syllables"}):
            raise self.error(key, f"{key} stands among the sets. Move it above [sets].")
        syllables, by = self.syllables(table), table.get("by", BY_T)
        if by not in (BY_T, BY_LEVEL):
            raise self.error("by", f'by must be "{BY_T}" or "{BY_LEVEL}".')
        name, gate_sets = table.get("name", default_name), self.gate_sets(table)
        for suffix, find in gate_sets.items():
            yield Declaration(
                name=f"{name}-{suffix}" if suffix else name,
                words=Written(table["regex"], tuple(sets.items()), syllables, by),
                find_gate_set=find,
                title=table.get("title", ""),
                source=table.get("source", ""),
                family=name if suffix else None,
                find_place=partial(self.place, "regex", column=False),
                caveat=table.get("caveat", ""),
                version=FORMAT_VERSION if table.keys() & {"syllables", "by"} else int(self.version),
            )

    def syllables(self, table: dict[str, Any]) -> Declared:
        if not isinstance(given := table.get("syllables", {}), dict):
            raise self.error("syllables", 'syllables must be a table, such as { a = "H T" }.')
        try:
            return as_declared(given)
        except InputError as error:
            raise self.error("syllables", str(error)) from None

    def gate_sets(self, table: dict[str, Any]) -> dict[str, Callable[[], GateSet]]:
        """For each form that a table declares, the suffix of its name and how to get its gates."""
        dimension, source = table.get("dimension"), table.get("gate_set")
        if isinstance(dimension, str) and re.fullmatch(r"\s*[0-9]{1,9}\s*", dimension):
            dimension = int(dimension)
        if source is None and dimension is None:
            return {"": lambda: self.default or gates_for(2)}
        if source is None:
            primes = self.primes(dimension)
            suffixes = [""] if type(dimension) is int else map(str, primes)
            return {s: partial(gates_for, p) for s, p in zip(suffixes, primes, strict=True)}
        if not isinstance(source, str | dict):
            raise self.error("gate_set", "gate_set must be a name, a path or a table.")
        if isinstance(source, str) and (members := members_of(source)):
            return {name.rpartition("-")[2]: partial(gate_set, name) for name in members}
        return {"": partial(self.one_gate_set, source, dimension)}

    def one_gate_set(self, source: str | dict[str, Any], dimension: Any) -> GateSet:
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
            raise self.error("gate_set", str(error)) from None

    def primes(self, dimension: Any) -> list[int]:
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
            )
        try:
            return list(map(prime_dimension, dict.fromkeys(primes)))
        except InputError as error:
            raise self.error("dimension", str(error)) from None

    def error(self, key: str, reason: str) -> InputError:
        return InputError(f"{self.place(key)}: {reason}")

    def place(self, key: str, column: bool = True) -> str:
        """Where a key stands. tomllib keeps no positions, so this looks for it in the text."""
        start = self.find(self.section, 0) if self.section else 0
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
