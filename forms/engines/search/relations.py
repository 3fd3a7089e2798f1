"""A short relation to show a reader why a gate set is no tree."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice

from .... import limits
from ...gates.seam import Canonical
from .canonical_words import CanonicalWords

_RULES_TRIED = 200


def _relations(words: CanonicalWords) -> Iterator[tuple[bytes, bytes]]:
    ball, spell, identity = words.ball, words.spelling.spell, words.gate_set.free.identity
    radius = 2
    while ball.fits(radius, limits.SEARCHED_FOR_A_FORM.most) and len(ball.levels[radius - 1]):
        rules = zip(*(column.tolist() for column in ball.rules(radius)), strict=True)
        for left, right, carry in islice(rules, _RULES_TRIED if radius > 2 else None):
            shorter = [symbol for symbol in right if symbol >= 0]
            yield spell(Canonical(left, identity)), spell(Canonical(shorter, carry))
        radius += 1


def telling_relation(words: CanonicalWords) -> tuple[bytes, ...]:
    """A shortest word that is a scalar, other than by merging neighbours, and that scalar."""
    alphabet, gate_set = words.gate_set.alphabet, words.gate_set
    loops = (left + alphabet.invert(right) for left, right in _relations(words))
    if (loop := next((each for each in loops if alphabet.t_count(each) > 3), None)) is None:
        return ()

    def tidy(loop: bytes, start: int) -> bytes:
        """Read round from a place, with each free stretch spelled anew."""
        word, group = b"", gate_set.free
        for piece in alphabet.pieces.findall(loop[start:] + loop[:start]):
            free = piece.rstrip(alphabet.costly_codes)
            stretch = group.without_phase(group.evaluate(free))
            word += gate_set.word_of(stretch) + piece[len(free) :]
        return word

    # A scalar is the same from wherever it is read round. Few inverses make it easy to read.
    loop = min(
        loop,
        alphabet.invert(loop),
        key=lambda w: sum(alphabet.gates[c].exponent < 0 for c in w if c in alphabet.costly_codes),
    )
    starts = (place for place, code in enumerate(loop) if code in alphabet.costly_codes)
    word = max(tidy(loop, start) for start in starts)
    return word, gate_set.rewriter.reduce(word)
