"""Paths of syllables as linked lists, so that many paths share their beginnings."""

from __future__ import annotations

from typing import Protocol, TypeAlias

from ...automata.syllables import Letter


class Step(Protocol):
    @property
    def target(self) -> int: ...

    @property
    def letters(self) -> tuple[Letter, ...]: ...


Path: TypeAlias = "tuple[Path, Step] | None"


def extend(path: Path, syllable: Step) -> Path:
    return path, syllable


def letters_of(path: Path) -> list[Letter]:
    letters: list[Letter] = []
    while path is not None:
        path, syllable = path
        letters += reversed(syllable.letters)
    return letters[::-1]
