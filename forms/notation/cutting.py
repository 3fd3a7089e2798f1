"""Cutting unspaced text into names, where one name can begin or spell another: CZ beside Z."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from typing import NamedTuple, TypeAlias

from ...errors import ParseError, quoted

Ends: TypeAlias = Callable[[str, int], set[int]]
"""Where each name that starts at a position of a text ends."""

_JOINED = re.compile(r"(?<=[A-Za-z0-9_])[A-Za-z0-9_]")


class _Reading(NamedTuple):
    """Names in a row, as a linked list from the last."""

    first_end: int
    last: str
    earlier: _Reading | None
    rivals: tuple[_Reading, ...] = ()
    """Two readings of its beginning that differ in their first names, if there are such."""


def first_name_end(text: str, start: int, ends: Ends, adjoint: re.Pattern[str]) -> int | None:
    """Where the name at `start` ends, or None if there is none.

    A name that stands alone is that name. Otherwise it is the one after which the text can be read
    on. Raises `ParseError` if there are two such.
    """

    def past_adjoint(end: int) -> int:
        return match.end() if (match := adjoint.match(text, end)) else end

    firsts = ends(text, start)
    if len(firsts) < 2:
        return max(firsts, default=None)
    if not _JOINED.match(text, start) and not _JOINED.match(text, past_adjoint(max(firsts))):
        return max(firsts)
    # Invariant: `reached` has each reading that may go on, by where it ends. The one that is
    # furthest behind goes next, so two that cover the same text are sure to meet.
    reached: dict[int, _Reading] = {}

    def arrive(stop: int, reading: _Reading) -> None:
        other = reached.setdefault(stop, reading)
        rivals = (other, reading) if other.first_end != reading.first_end else ()
        reached[stop] = other._replace(rivals=other.rivals or reading.rivals or rivals)

    for end in sorted(firsts):
        arrive(past_adjoint(end), _Reading(end, text[start : past_adjoint(end)], None))
    while reached:
        reading = reached.pop(position := min(reached))
        if reading.rivals and not _JOINED.match(text, position):
            one, two = ("·".join(reversed(list(_names(each)))) for each in reading.rivals)
            reason = f"{quoted(one.replace('·', ''))} has two readings here, {one} and {two}."
            raise ParseError(f"{reason} Put spaces between the gates.", text, start)
        rest = [reading, *reached.values()]
        if all(each.first_end == reading.first_end and not each.rivals for each in rest):
            return reading.first_end
        for stop in map(past_adjoint, ends(text, position)):
            arrive(stop, reading._replace(last=text[position:stop], earlier=reading))
    return max(firsts)


def _names(reading: _Reading | None) -> Iterator[str]:
    while reading:
        yield reading.last
        reading = reading.earlier
