"""Teaching a DFA the relations that were found beyond the ball."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from .... import limits
from ....automata.explore import Budget, closure
from ....errors import LimitError
from ....rings.matrices.fingerprints import FalseMatchError
from ....rings.matrices.stacks import pad
from ...gates.seam import Canonical
from .absorbing import Candidate
from .acceptor import Acceptor
from .rewriting import ByDifferences

_Word = tuple[int, ...]

_MOST_DIFFERENCES = 400


def mended(candidate: Candidate, loops: Iterable[bytes]) -> Candidate | None:
    """The candidate that rewrites each loop, a word in C, away. None if it does so already, or if
    that passes a limit.
    """
    acceptor, budget = candidate.acceptor, Budget(limits.WORD_DIFFERENCES)
    try:
        for loop in loops:
            # Each round rejects a word that was accepted, and the budget ends the rounds.
            while rule := next(_missed_rules(acceptor, loop), None):
                both = pad(_conjugates(acceptor, *rule))
                differences = acceptor.differences.including(both[::2], both[1::2])
                if not len(acceptor.differences) < len(differences) <= _MOST_DIFFERENCES:
                    return None
                budget.spend(len(differences))
                acceptor = Acceptor(differences)
        if acceptor is candidate.acceptor:
            return None
        _ = acceptor.differences.carries  # confirms every move
        return candidate._replace(acceptor=acceptor, rows=acceptor.minimal(limits.ACCEPTOR_STATES))
    except (LimitError, FalseMatchError):
        return None


def _missed_rules(acceptor: Acceptor, loop: bytes) -> Iterator[tuple[_Word, _Word]]:
    """Two accepted words for one coset, the later first: the two ways round to a loop's middle."""
    syllables, rewriter = acceptor.differences.syllables, ByDifferences(acceptor)
    group, alphabet = syllables.group, syllables.group.alphabet

    def rewritten(codes: bytes) -> _Word:
        return tuple(rewriter.extend(Canonical([], group.identity), codes).symbols)

    for way in (loop, alphabet.invert(loop)):
        pieces = alphabet.pieces.findall(way)
        for cut in range(max(0, len(pieces) // 2 - 1), len(pieces) // 2 + 2):
            before, after = b"".join(pieces[:cut]), alphabet.invert(b"".join(pieces[cut:]))
            right, left = sorted(map(rewritten, (before, after)), key=lambda w: (len(w), w))
            if left != right:
                yield left, right


def _conjugates(acceptor: Acceptor, left: _Word, right: _Word) -> list[_Word]:
    """The two sides of the rule, in turn, under each free element."""
    syllables = acceptor.differences.syllables
    generators = [syllables.group.spelled([name]) for name in syllables.group.generators]

    def moved(element: int, word: _Word) -> _Word:
        symbols = []
        for symbol in word:
            symbol, element = syllables.through(element, symbol)
            symbols.append(symbol)
        return tuple(symbols)

    rules = closure(
        [(left, right)], lambda r: [(moved(g, r[0]), moved(g, r[1])) for g in generators]
    )
    in_order = (sorted(rule, key=lambda w: (len(w), w), reverse=True) for rule in sorted(rules))
    return [side for rule in in_order for side in rule]
