"""A form's word for an operator: from its proof where it has one, and else by search."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache, cached_property
from itertools import count
from typing import NamedTuple

from .... import limits
from ....automata.explore import Budget, LeastFirst, Watch
from ....automata.saturation import Route, joined
from ....automata.syllables import Letter
from ....errors import InputError, LimitError
from ...gates import Element
from ...gates.alphabet import Parsed
from ...gates.seam import Canonical
from ...language.compiled import Language, has_early_class
from ...language.pieces import Piece, Pieces, letters_of
from ...language.search import Search
from ...language.tails import closings
from ...notation.letters import spell
from .canonical_words import CanonicalWords
from .proving import Attempt, prove
from .residue_proof import ResidueProof

_STEP_WORK = 100
# From this T-count a proof is worth its price, and peeling is quicker than rewriting.
_LONG = 60


class _Split(NamedTuple):
    """An operator as a stem of the form, which leads to `state`, times a free element."""

    stem: bytes
    state: int
    rest: Element


class Normalizer:
    def __init__(self, language: Language, words: CanonicalWords) -> None:
        self.language = language
        self.gate_set = language.gate_set
        self.words = words
        self.pieces = cache(
            lambda loose: Pieces(self.gate_set, language.in_syllables(loose), loose)
        )
        self.attempt = cache(self._attempt)
        self._peel_once = cache(self._peel)
        self._codes = cache(lambda letters: spell(self.gate_set, letters).codes)

    @cached_property
    def canonical(self) -> Language | None:
        found = self.words.automaton
        return found and self.words.language(found.stems)

    @property
    def is_canonical(self) -> bool:
        return self.canonical is not None and self.canonical.dfa == self.language.dfa

    def search(self, up_to_phase: bool, watch: Watch | None = None) -> Search[Piece]:
        def push(symbols: list[int], carry: Element, piece: Piece) -> Element:
            return self._extend(Canonical(symbols, carry), piece).carry

        pieces = self.pieces(up_to_phase)
        return Search(pieces, pieces.leaving, push, watch)

    def find(self, codes: bytes, up_to_phase: bool, t_optimal: bool) -> bytes | None:
        """None if the form has no such word. Raises `InputError` if that is not known."""
        gate_set, is_long = self.gate_set, self.gate_set.alphabet.t_count(codes) > _LONG
        if not is_long and self.is_canonical:
            return gate_set.rewriter.reduce(codes)
        phases = range(gate_set.free.phases if up_to_phase else 1)
        if proof := self.attempt(False).proof:
            word: bytes | None = codes
            if not self.language.reader(True, False).accepts(Parsed(codes)):
                word = self._closed(self._split(codes), phases)
            if word is None or not t_optimal or proof.is_optimal:
                return word
            least = len(gate_set.rewriter.canonicalize(codes).symbols)
            return word if gate_set.alphabet.t_count(word) <= least else None
        if self.is_canonical:
            return gate_set.rewriter.reduce(codes)
        try:
            return self._search_for(codes, phases, t_optimal)
        except LimitError as error:
            cause = str(error).partition(". ")[0]
            raise InputError(
                f"cannot tell whether the form has a word for this operator: {cause}. "
                "Use a form that `check()` proves unique."
            ) from None

    def _split(self, codes: bytes) -> _Split | None:
        """Words with one costly gate fall into few cosets, and each is peeled only once.

        That takes a proof by residues, where the stem depends on the coset alone.
        """
        rewriter, group = self.gate_set.rewriter, self.gate_set.free
        by_residues = isinstance(self.attempt(False).proof, ResidueProof)
        if not by_residues or self.gate_set.alphabet.t_count(codes) != 1:
            return self._peel(codes)
        symbols, carry = rewriter.canonicalize(codes)
        found = self._peel_once(rewriter.spell(Canonical(symbols, group.identity)))
        return found and found._replace(rest=group.multiply(found.rest, carry))

    def _peel(self, codes: bytes) -> _Split | None:
        """By the proof, and as exact matrices confirm."""
        product, proof = self.gate_set.matrices.product, self.attempt(False).proof
        if proof is None or (pieces := proof.stem(operator := product(codes))) is None:
            return None
        stem = b"".join([self._codes(piece.letters) for piece in pieces])
        rest = self.gate_set.free_element(product(stem).dagger() @ operator)
        return None if rest is None else _Split(stem, pieces[-1].target if pieces else 0, rest)

    def _closed(self, split: _Split | None, phases: range) -> bytes | None:
        if split is None or (tail := self._tail(split.state, split.rest, phases)) is None:
            return None
        return split.stem + self._codes(tuple(tail))

    def _tail(self, state: int, element: Element, phases: range) -> Sequence[Letter] | None:
        group, pieces = self.gate_set.free, self.pieces(False)
        targets = (group.multiply(element, group.element(phase)) for phase in phases)
        tails = (
            tail for each in targets for tail in closings(pieces, (state, group.identity), each)
        )
        return next(tails, None)

    def _search_for(self, codes: bytes, phases: range, t_optimal: bool) -> bytes | None:
        """Best first, by the T-count of a stem and of what is left after it."""
        gate_set, budget, ticket = self.gate_set, Budget(limits.MACHINE_WORK), count()
        start = gate_set.rewriter.canonicalize(gate_set.alphabet.invert(codes))
        least = len(start.symbols)
        first: tuple[int, int, int, int, Canonical, Route] = least, 0, -1, 0, start, ()
        search = LeastFirst([first], lambda entry: (entry[3], *entry[4].symbols, entry[4].carry))
        # Invariant: an entry's canonical word is that of the operator's inverse times its stem.
        for _, (total, _, _, state, undone, path) in search:
            if t_optimal and total > least:
                break
            last = gate_set.free.inverse(undone.carry)
            if not undone.symbols and (tail := self._tail(state, last, phases)) is not None:
                return spell(gate_set, [*letters_of(path), *tail]).codes
            for piece in self.pieces(False).leaving(state):
                budget.spend(_STEP_WORK + len(undone.symbols) // 4)
                after = self._extend(Canonical(list(undone.symbols), undone.carry), piece)
                left = len(after.symbols)
                cost = total - len(undone.symbols) + 1 + left
                search.offer(
                    (cost, left, next(ticket), piece.target, after, joined(path, (piece,)))
                )
        return None

    def _extend(self, canonical: Canonical, piece: Piece) -> Canonical:
        carry = self.gate_set.free.multiply(canonical.carry, piece.stretch)
        return self.words.rewriter.extend(Canonical(canonical.symbols, carry), bytes([piece.code]))

    def _attempt(self, up_to_phase: bool) -> Attempt:
        has_no_phases = up_to_phase and self.language.phaseless is self.language.dfa
        if has_no_phases and not has_early_class(self.language.automaton):
            return self.attempt(False)
        if self.is_canonical and self.words.automaton:
            return Attempt(self.words.automaton.proof)
        return prove(self.pieces(up_to_phase), lambda: self.words.embedding)
