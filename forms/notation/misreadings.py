"""Noticing another tool's word where one of ours was expected."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress

from ...errors import ParseError, quoted
from ..gates import GateSet
from .dialects import DIALECTS, Dialect
from .translation import translate


class TwoReadingsError(ParseError):
    """The text is a word, so a caller must not go on to try it as something else."""


def dialects_for(gate_set: GateSet) -> dict[str, Dialect]:
    """The tools whose words can be over these gates. In a user's set a name can mean anything."""
    if gate_set.declaration is not None or gate_set.dimension != 2:
        return {}
    return {
        name: dialect
        for name, dialect in DIALECTS.items()
        if gate_set.notation.is_standard or dialect.further_gate in gate_set.alphabet.families
    }


@contextmanager
def naming_dialect(gate_set: GateSet, text: str) -> Iterator[None]:
    """Around our own reading of a word: if it fails, name the tool whose text it seems to be."""
    try:
        yield
    except TwoReadingsError:
        raise
    except ParseError as error:
        for name, dialect in dialects_for(gate_set).items():
            if re.search(dialect.signature, text):
                reason = f'{error.reason} If this is {dialect.title}\'s, pass `source="{name}"`.'
                raise ParseError(reason, error.text, error.position, error.place) from None
        raise


def refuse_misreading(
    gate_set: GateSet, text: str, in_matrix_order: bool, spell: Callable[[], str]
) -> None:
    """After our own reading of a word, which `spell` prints: refuse text that has a second."""
    for name, dialect in dialects_for(gate_set).items():
        if misreading := _misreading(dialect, text, in_matrix_order):
            position = min(text.index(mark) for mark in dialect.marks if mark in text)
            other = f'If it is {dialect.title}\'s, {misreading}, pass `source="{name}"`.'
            break
    else:
        if not (letter := _in_both_cases(gate_set, text)):
            return
        position = text.index(letter.swapcase())
        other = f"If {letter.swapcase()} is the inverse of {letter}, write {letter}† for it."
    reason = f"this word has two readings. {other} For our reading, write {quoted(spell())}."
    raise TwoReadingsError(reason, text, position)


def _misreading(dialect: Dialect, text: str, in_matrix_order: bool) -> str | None:
    """How the dialect's reading differs from ours, if the text is in that dialect."""
    # The marks come first, since long words must stay quick.
    if any(mark in text for mark in dialect.marks) and re.search(dialect.signature, text):
        if dialect.misreading:
            return dialect.misreading
        with suppress(ParseError):
            gates = translate(dialect, text).gates.split()
            if in_matrix_order and gates != gates[::-1]:
                return "whose first gate acts first"
    return None


def _in_both_cases(gate_set: GateSet, text: str) -> str | None:
    """A gate that a word of bare letters has in both cases, as group theorists write inverses."""
    families = gate_set.alphabet.families
    for name in (name for name, each in families.items() if not (name[1:] or each.is_involution)):
        if name.lower() in text and name.upper() in text:
            letters = "".join(each for each in families if not each[1:])
            is_bare = re.fullmatch(rf"[\s{letters}]*+", text, re.IGNORECASE)
            longer = (each for each in (*families, *gate_set.alphabet.macros) if each[1:])
            if is_bare and not any(each in text for each in longer):
                return name
    return None
