"""The files that a program includes, at any depth, and the gate names that they all define."""

from __future__ import annotations

import os
from collections.abc import Sequence
from pathlib import Path

from .... import files, limits
from ....errors import quoted
from . import library
from .source import Source
from .statements import Statement, read_statements

_DEFINING = ("gate", "opaque", "defcal", "def", "extern")


class Includes:
    """`contents` has each `include` but those of the standard library.

    `library_copies` are the files that a reader might take for that library.
    """

    def __init__(
        self, source: Source, statements: Sequence[Statement], version: int, folder: Path | None
    ) -> None:
        self.contents: dict[Statement, tuple[Source, Sequence[Statement]]] = {}
        self.defined_names: set[str] = set()
        self.calibrated_names: set[str] = set()
        self.library_copies: set[Path] = set()
        self._version, self._folder, self._size = version, folder, 0
        # Each file is read once, and counts with all that it includes each time it is included.
        self._read: dict[Path, tuple[Source, Sequence[Statement], int]] = {}
        self._survey(source, statements, ())

    def _survey(
        self, source: Source, statements: Sequence[Statement], parents: tuple[Path, ...]
    ) -> None:
        for statement in statements:
            if statement.kind in _DEFINING:
                self.defined_names.add(statement.tokens[1])
                if statement.kind == "defcal":
                    self.calibrated_names.add(statement.tokens[1])
            elif statement.kind == "include" and (path := self._find(source, statement)):
                if path.resolve() in parents:
                    raise source.error(statement.start, f"{quoted(path.name)} includes itself.")
                limits.NESTING.check(len(parents))
                self.contents[statement] = self._include(path, parents)

    def _include(self, path: Path, parents: tuple[Path, ...]) -> tuple[Source, Sequence[Statement]]:
        if path in self._read:
            source, statements, size = self._read[path]
            self._grow(size)
            return source, statements
        source, before = Source(files.read_text(path), str(path)), self._size
        self._grow(len(source.text))
        statements = read_statements(source, self._version)
        self._survey(source, statements, (*parents, path.resolve()))
        self._read[path] = source, statements, self._size - before
        return source, statements

    def _grow(self, size: int) -> None:
        self._size += size
        limits.FILE_SIZE.check(self._size)

    def _find(self, source: Source, statement: Statement) -> Path | None:
        """Readers look beside the program or beside the including file, so both must agree."""
        name = statement.tokens[1][1:-1]
        folders = [Path(source.name).parent] if source.name else []
        folders += [self._folder] if self._folder else []
        found = {os.path.realpath(f / name): f / name for f in folders if os.path.isfile(f / name)}
        if name == library.FILES[self._version]:
            self.library_copies.update(found.values())
            return None
        if len(found) == 1:
            return found.popitem()[1]
        problem = (
            f"{quoted(name)} may mean {' or '.join(map(str, found.values()))}. Rename one."
            if found
            else f"cannot find the included file {quoted(name)}. Put it beside the program."
        )
        raise source.error(statement.start, problem)
