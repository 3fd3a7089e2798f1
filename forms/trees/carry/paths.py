"""Paths of syllables as linked lists, so that many paths share their beginnings."""

from __future__ import annotations

from typing import TypeAlias

from ....automata.syllables import Letter
from .machine import Syllable

Path: TypeAlias = "tuple[Path, Syllable] | None"


def extend(path: Path, syllable: Syllable) -> Path:
    return path, syllable


def letters_of(path: Path) -> list[Letter]:
    letters: list[Letter] = []
    while path is not None:
        path, syllable = path
        letters += reversed(syllable.letters)
    return letters[::-1]
