"""Finding the DFA: absorb the ball's rules, level by level, until it accepts none of them."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import count
from typing import NamedTuple

from .... import limits
from ....errors import LimitError
from ....rings.matrices.fingerprints import FalseMatchError
from .acceptor import Acceptor, Rows
from .ball import Ball
from .differences import Differences

_MOST_SYLLABLES = 400
# Any finite number of rules can be absorbed. Until a level has tested it, only a small DFA is news.
_MOST_UNTESTED_STATES = 100
_QUICK_TRY = limits.Limit("states before minimising", 2_000, "")


class Candidate(NamedTuple):
    """A DFA that has a shortest word for every operator, and no other word up to `radius`."""

    acceptor: Acceptor
    rows: Rows
    radius: int
    clean_levels: int
    """The last levels whose rules it had not seen, and still rejects."""
    is_last: bool
    """Whether the search ends here."""


def candidates(ball: Ball) -> Iterator[Candidate]:
    """One for each level that needs no new difference, and perhaps for the last."""
    # What is done with a DFA goes through the free elements one by one.
    if len(ball.syllables) > _MOST_SYLLABLES or not ball.syllables.group.is_listed:
        return
    # That of a finite group is proved by listing all its words.
    if (ball.walk.cosets or 0) > limits.SEARCHED_FOR_A_FORM.most:
        return
    while True:
        try:
            yield from _absorb(ball)
            return
        except FalseMatchError:
            ball.sharpen()


def _absorb(ball: Ball) -> Iterator[Candidate]:
    most, tried = limits.SEARCHED_FOR_A_FORM.most, 0
    acceptor, rows, clean_levels = Acceptor(Differences(ball.syllables)), None, 0
    for radius in count(2):
        if not ball.fits(radius, most):
            return
        lefts, rights, _ = ball.rules(radius)
        is_closed = not len(ball.levels[radius])
        is_last, clean_levels = is_closed or not ball.has_room(radius + 1, most), clean_levels + 1
        if missed := [n for n, word in enumerate(lefts.tolist()) if acceptor.accepts(word)]:
            differences = acceptor.differences.including(lefts[missed], rights[missed])
            tried += len(differences)
            if tried > limits.WORD_DIFFERENCES.most:
                return
            acceptor, rows, clean_levels = Acceptor(differences), None, 0
            if any(map(acceptor.accepts, lefts[missed].tolist())):
                raise FalseMatchError
        if not (clean_levels or is_last):
            continue
        is_tested = clean_levels and not is_closed
        try:
            rows = rows or acceptor.minimal(limits.ACCEPTOR_STATES if is_tested else _QUICK_TRY)
        except LimitError:
            return
        if not (is_tested or is_closed) and len(rows) > _MOST_UNTESTED_STATES:
            return
        _ = acceptor.differences.carries  # confirms every move
        yield Candidate(acceptor, rows, radius, clean_levels, is_last)
        if is_last:
            return
