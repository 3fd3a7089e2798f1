"""The structure of any gate set, in which each costly gate or inverse counts 1.

Each part is imported where it is first needed, so that counting a form's words starts quickly.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import islice
from typing import TYPE_CHECKING

from .... import limits
from ....automata import DFA
from ....errors import InputError, quoted
from ....progress import Progress
from ....rings import ExactMatrix
from ....rings.primes.ideals import PrimeIdeal
from ...gates import GateSet
from ...gates.gate_set import Parts
from ...gates.structure import (
    Canonical,
    Cheapest,
    Costs,
    Listing,
    Meaning,
    Shortest,
    Structure,
    Uniqueness,
    Written,
)
from ...language.compiled import language_for
from .building import has_every_phase

if TYPE_CHECKING:
    from .canonical_words import CanonicalWords

_RULES_TRIED = 200


class Automatic(Structure):
    def __init__(self, gate_set: GateSet) -> None:
        super().__init__(gate_set.alphabet)
        self._gate_set = gate_set
        self._last_met = b""
        """The stem that was last found for a matrix, so that it need not be sought again."""

    @cached_property
    def words(self) -> CanonicalWords:
        from .canonical_words import CanonicalWords

        return CanonicalWords(self._gate_set)

    def canonicalize(self, codes: bytes) -> Canonical:
        return self.extend(Canonical([], self._gate_set.free.identity), codes)

    def extend(self, canonical: Canonical, codes: bytes) -> Canonical:
        return self.words.rewriter.extend(canonical, codes)

    def spell(self, canonical: Canonical) -> bytes:
        return self.words.spelling.spell(canonical)

    def count_cosets(self, canonical: Canonical) -> int:
        return self.words.spelling.count_stretches(canonical)

    def peel(self, matrix: ExactMatrix) -> tuple[bytes, ExactMatrix]:
        from .meeting import meet

        if self.words.automaton and (proof := self.words.automaton.proof):
            return proof.peel(self._gate_set, matrix)
        symbols = meet(self.words.ball, matrix)
        codes = self.spell(Canonical(symbols or [], self._gate_set.free.identity))
        self._last_met = codes.rstrip(self._alphabet.free_codes)
        return codes, self._gate_set.matrices.product(codes).dagger() @ matrix

    def shortest(self, codes: bytes) -> Shortest:
        from .meeting import reach

        gate_set, t_count = self._gate_set, self._alphabet.t_count
        reduced = self.reduce(codes)
        was_met = reduced.rstrip(self._alphabet.free_codes) == self._last_met
        if t_count(reduced) <= self.words.reach or was_met:
            return Shortest(reduced, t_count(reduced))
        if (found := gate_set.decompose(gate_set.matrices.product(reduced))) is None:
            return Shortest(reduced, min(t_count(reduced), reach(self.words.ball) + 1))
        phase = b"" if gate_set.up_to_phase else gate_set.spell_scalar(found.scalar)
        return Shortest(
            reduced if phase is None else self.reduce(found.codes + phase), t_count(found.codes)
        )

    @property
    def peeling_limit(self) -> str:
        from .meeting import reach

        return (
            f"{self.uniqueness.reason}, and meeting in the middle reaches only T-count "
            f"{reach(self.words.ball)}"
        )

    def cheapest(self, costs: Costs, shortest: bool = False) -> Cheapest:
        from ...language.respelling import respelling_for

        return respelling_for(self._gate_set, costs, shortest)

    @cached_property
    def costly_words(self) -> Sequence[Sequence[str]]:
        names, identity = self._alphabet.names, self._gate_set.free.identity
        symbols = range(len(self.words.syllables))
        pieces = (self.words.spelling.piece(identity, symbol)[0] for symbol in symbols)
        return [[names[code] for code in piece] for piece in pieces]

    @property
    def unnamed_conjugates(self) -> Sequence[bytes]:
        syllables, alphabet = self.words.syllables, self._alphabet
        unnamed = (n for n, (frame, _) in enumerate(syllables.listed) if frame)
        words = list(map(syllables.spell, unnamed))
        # A name serves for its inverse too.
        return [word for n, word in enumerate(words) if alphabet.invert(word) not in words[:n]]

    @property
    def has_form(self) -> bool:
        return self.words.automaton is not None

    @property
    def stems(self) -> Written:
        return self._stems_of(self.words)

    @property
    def continuations(self) -> Written:
        # A free element on the left only permutes the cosets of one T-count.
        return self.stems

    @property
    def canonical_words(self) -> Written:
        return self.canonical_form()

    def canonical_form(self, keep_order: bool = False) -> Written:
        from .canonical_words import CanonicalWords
        from .spelling import with_free_element

        words = CanonicalWords(self._gate_set, ()) if keep_order else self.words
        return with_free_element(self._stems_of(words))

    def meaning(self, dfa: DFA) -> Meaning:
        from .meaning import AutomaticMeaning

        return AutomaticMeaning(language_for(self._gate_set, dfa), self.words)

    def cosets_by_search(self, t_count: int, progress: Progress | None) -> list[int]:
        from .counting import count_by_search

        return count_by_search(self.words.ball, t_count, progress)

    def quick_cosets(self, t_count: int) -> list[int] | None:
        from .counting import count_quickly

        return count_quickly(self.words.ball, t_count)

    @cached_property
    def table(self) -> Listing:
        from .table import Table

        return Table(self.words)

    @property
    def finite_cosets(self) -> list[int] | None:
        words = self.words
        return self.cosets_by_search(words.radius - 1, None) if words.is_finite else None

    def require_known_phases(self) -> None:
        self.words.syllables.require_known_phases()

    @property
    def uniqueness(self) -> Uniqueness:
        return self.words.uniqueness

    @property
    def knows_every_phase(self) -> bool:
        gate_set = self._gate_set
        parts = Parts(gate_set.alphabet, gate_set.free, gate_set.matrices)
        self.words.syllables.require_known_phases()
        return self.is_proved or has_every_phase(parts)

    @cached_property
    def prime(self) -> PrimeIdeal | None:
        from ...residues.integral import integral_rotations, usable_ideals

        gate_set, found = self._gate_set, self.words.automaton
        if found and found.proof and found.proof.prime:
            return found.proof.prime
        for ideal in usable_ideals(gate_set):
            gates = map(gate_set.matrices.named, self._alphabet.primitive_names)
            if any(map(integral_rotations(gate_set, ideal).height, gates)):
                return ideal
        return None

    def _relations(self) -> Iterator[tuple[bytes, bytes]]:
        ball, identity = self.words.ball, self._gate_set.free.identity
        radius = 2
        while ball.fits(radius, limits.SEARCHED_FOR_A_FORM.most) and len(ball.levels[radius - 1]):
            rules = zip(*(column.tolist() for column in ball.rules[radius]), strict=True)
            for left, right, carry in islice(rules, _RULES_TRIED if radius > 2 else None):
                shorter = [symbol for symbol in right if symbol >= 0]
                yield self.spell(Canonical(left, identity)), self.spell(Canonical(shorter, carry))
            radius += 1

    def telling_relation(self) -> tuple[bytes, ...]:
        alphabet, gate_set = self._alphabet, self._gate_set
        loops = (left + alphabet.invert(right) for left, right in self._relations())
        if (loop := next((each for each in loops if alphabet.t_count(each) > 3), None)) is None:
            return ()

        def tidy(loop: bytes, start: int) -> bytes:
            """Read round from a place, with each free stretch spelled anew."""
            word, group = b"", gate_set.free
            for piece in alphabet.pieces.findall(loop[start:] + loop[:start]):
                free = piece.rstrip(alphabet.costly_codes)
                stretch = group.without_phase(group.evaluate(free))
                word += gate_set.spell(group.index(stretch)) + piece[len(free) :]
            return word

        # A scalar is the same from wherever it is read round. Few inverses make it easy to read.
        loop = min(
            loop,
            alphabet.invert(loop),
            key=lambda w: sum(
                alphabet.gates[c].exponent < 0 for c in w if c in alphabet.costly_codes
            ),
        )
        starts = (place for place, code in enumerate(loop) if code in alphabet.costly_codes)
        word = max(tidy(loop, start) for start in starts)
        return word, self.reduce(word)

    def _stems_of(self, words: CanonicalWords) -> Written:
        if words.automaton is None:
            words.syllables.require_known_phases()
            raise InputError(
                f"no regular form is known for {quoted(self._gate_set.name)}: "
                f"{words.uniqueness.reason}. Its operators can still be counted and listed, and "
                "`synthesize()`, `least_counts()` and `normalize()` search for a shortest word."
            )
        return words.automaton.stems
