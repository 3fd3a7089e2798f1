"""The engine of any gate set, in which each costly gate or inverse counts 1.

Nothing is searched for until a part needs it, so that counting a form's words starts quickly.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from functools import cached_property, partial

from ....automata import DFA, Formula
from ....errors import InputError, quoted
from ....rings.primes.ideals import PrimeIdeal
from ...gates import GateSet, seam
from ...gates.seam import Canonical, Written
from ...language.compiled import BY_T, language_for, stem_language
from ...residues.integral import integral_rotations, usable_ideals
from .canonical_words import CanonicalWords
from .census import BallCensus
from .finder import SearchFinder
from .meaning import SearchMeaning
from .relations import telling_relation
from .spelling import with_free_element


def engine(
    hosts: Callable[[], Iterable[GateSet]], gate_set: GateSet, levels: seam.Levels
) -> seam.Engine:
    """`hosts` are gate sets with proved words, in which these gates may lie."""
    words = CanonicalWords(gate_set, hosts)
    parts = _Rewriter(words), SearchFinder(words), BallCensus(words), _Forms(words)
    return seam.Engine(*parts, levels, partial(_decide, words))


class _Rewriter(seam.Rewriter):
    def __init__(self, words: CanonicalWords) -> None:
        super().__init__(words.gate_set.alphabet)
        self._words = words

    def canonicalize(self, codes: bytes) -> Canonical:
        return self.extend(Canonical([], self._words.gate_set.free.identity), codes)

    def extend(self, canonical: Canonical, codes: bytes) -> Canonical:
        return self._words.rewriter.extend(canonical, codes)

    def spell(self, canonical: Canonical) -> bytes:
        return self._words.spelling.spell(canonical)

    def count_cosets(self, canonical: Canonical) -> int:
        return self._words.spelling.count_stretches(canonical)


class _Forms(seam.Forms):
    def __init__(self, words: CanonicalWords) -> None:
        self._words = words

    @property
    def exist(self) -> bool:
        return self._words.automaton is not None

    @property
    def uniqueness(self) -> seam.Uniqueness:
        return self._words.uniqueness

    @property
    def stems(self) -> Written:
        return _stems_of(self._words)

    def derive(self, keep_order: bool = False) -> Written:
        return with_free_element(
            _stems_of(self._words.in_given_order() if keep_order else self._words)
        )

    @cached_property
    def syllables(self) -> _Conjugates:
        return _Conjugates(self._words)

    def shape(self) -> seam.Shape:
        known = seam.Shape(
            relation=telling_relation(self._words), syllables=len(self._words.syllables)
        )
        if not self.exist:
            return known._replace(growth_rate=0 if self._words.is_finite else None)
        stems = stem_language(self._words.gate_set)
        rate = Formula.from_series(stems.series(BY_T, True)).growth_rate
        growth = int(rate) if rate == int(rate) else rate
        return known._replace(growth_rate=growth, states=len(stems.automaton.rows))


class _Conjugates:
    compound = None

    def __init__(self, words: CanonicalWords) -> None:
        self._words, self._gate_set = words, words.gate_set

    @cached_property
    def words(self) -> Sequence[Sequence[str]]:
        names, identity = self._gate_set.alphabet.names, self._gate_set.free.identity
        symbols = range(len(self._words.syllables))
        pieces = (self._words.spelling.piece(identity, symbol)[0] for symbol in symbols)
        return [[names[code] for code in piece] for piece in pieces]

    @property
    def unnamed(self) -> Sequence[bytes]:
        syllables, alphabet = self._words.syllables, self._gate_set.alphabet
        unnamed = (n for n, (frame, _) in enumerate(syllables.listed) if frame)
        words = list(map(syllables.spell, unnamed))
        # A name serves for its inverse too.
        return [word for n, word in enumerate(words) if alphabet.invert(word) not in words[:n]]

    @cached_property
    def prime(self) -> PrimeIdeal | None:
        gate_set, found = self._gate_set, self._words.automaton
        if found and found.proof and found.proof.prime:
            return found.proof.prime
        for ideal in usable_ideals(gate_set):
            if any(map(integral_rotations(gate_set, ideal).height, gate_set.matrices.gates)):
                return ideal
        return None


def _stems_of(words: CanonicalWords) -> Written:
    if words.automaton is None:
        words.syllables.require_known_phases()
        raise InputError(
            f"no regular form is known for {quoted(words.gate_set.name)}: "
            f"{words.uniqueness.reason}. Its operators can still be counted and listed, and "
            "`synthesize()`, `least_counts()` and `normalize()` search for a short word."
        )
    return words.automaton.stems


def _decide(words: CanonicalWords, dfa: DFA, syllables: seam.Syllables) -> seam.Meaning:
    return SearchMeaning(language_for(words.gate_set, dfa, syllables).in_gates, words)
