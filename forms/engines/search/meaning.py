"""What a form's words denote, from a proof of uniqueness, from counting, and from search.

A form that is unique and has as many words of each T-count as there are operators is complete and
T-optimal too. What no proof settles is searched for, and is left undecided past a stated T-count.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cached_property, partial, reduce
from itertools import chain, islice
from typing import NamedTuple

from .... import limits
from ....automata import Series
from ....automata.explore import Exploration, Watch
from ....automata.saturation import joined
from ....automata.series import count_in, have_equal_terms
from ....automata.syllables import Letter
from ....errors import InputError, LimitError
from ...gates.alphabet import Parsed
from ...gates.seam import BY_MATRICES, Answer, Canonical, Decision, Meaning, Peel, Uniqueness
from ...language.pieces import letters_of
from ...language.tails import equal_words, has_equal_tails
from ...notation.letters import spell
from .gaps import missing_coset
from .normalizer import Normalizer
from .proof import codes_of

_SEARCH_WORK = 400_000
_MOST_COSETS = 30_000
_MOST_DOUBTS = 20


class _Doubt(NamedTuple):
    """An operator that may have no word."""

    t_count: int
    codes: bytes


class _Cleared(NamedTuple):
    """Every operator up to this T-count has a word, but for the doubts already raised."""

    t_count: int


class SearchMeaning(Normalizer, Meaning):
    @cached_property
    def is_reduced(self) -> bool:
        return self._optimality is not None

    def normalize(self, codes: bytes, up_to_phase: bool = False) -> bytes | None:
        return self.find(codes, up_to_phase, t_optimal=True)

    def any_word(self, codes: bytes, up_to_phase: bool = False) -> bytes | None:
        return self.find(codes, up_to_phase, t_optimal=False)

    def is_least(self, word: bytes) -> bool | None:
        if self._is_proved:
            return None
        alphabet, reduced = self.gate_set.alphabet, self.gate_set.rewriter.reduce(word)
        is_confirmed = alphabet.t_count(word) == alphabet.t_count(reduced) <= self.words.reach
        return is_confirmed or self.is_reduced

    @property
    def peel(self) -> Peel | None:
        proof = self.attempt(False).proof
        return partial(proof.peel, self.gate_set) if proof else None

    def count_operators(self, t_count: int, exactly: bool, up_to_phase: bool) -> int:
        is_confirmed = self._is_within_canonical and t_count <= self.words.reach
        if self._uniqueness(up_to_phase) or is_confirmed:
            return count_in(self.language.series("T", up_to_phase), t_count, exactly)
        if t_count > self.words.reach:
            raise LimitError(
                f"operators cannot be counted so far, since {self.words.uniqueness.reason}. "
                f"Ask for a {self._unit} of at most {self.words.reach}."
            )
        return self.search(up_to_phase).count_operators(t_count, exactly)

    def operator_series(self, up_to_phase: bool) -> Series:
        if not self._uniqueness(up_to_phase):
            raise InputError(
                "over these gates only a form that is proved unique has a formula for its "
                "operators. Ask for single counts, or for a bound with `unproved=True`."
            )
        return self.language.series("T", up_to_phase)

    def two_words(self, up_to_phase: bool, watch: Watch | None) -> tuple[Parsed, ...]:
        answer = self._unique(up_to_phase, watch)
        if answer.answer is None:
            raise LimitError(answer.reason)
        return answer.witness

    def decide(self, uniqueness: Uniqueness, watch: Watch | None) -> Decision:
        unique, loosely_unique = self._unique(False, watch), self._unique(True, watch)
        complete, t_optimal = self._complete(False, watch), self._t_optimal(watch)
        loosely_complete = complete if complete.answer else self._complete(True, watch)
        since = 0 if loosely_unique.answer else None
        return Decision(complete, unique, t_optimal, loosely_unique, loosely_complete, since)

    # Proofs

    @cached_property
    def _is_within_canonical(self) -> bool:
        return self.canonical is not None and self.language.dfa.excess(self.canonical.dfa) is None

    @property
    def _is_proved(self) -> bool:
        return self.words.uniqueness.status == "proved"

    def _uniqueness(self, up_to_phase: bool) -> str | None:
        """Why the form is unique, if that is proved."""
        if self._is_within_canonical and self._is_proved:
            return f"its words are canonical, and {self.words.uniqueness.reason}"
        pieces, proof = self.pieces(up_to_phase), self.attempt(up_to_phase).proof
        if proof and not has_equal_tails(pieces):
            return f"its words are told apart by {proof.method}"
        return None

    def _matches_the_count(self, up_to_phase: bool) -> bool:
        """Whether it is unique, and has a word for each canonical one at every T-count."""
        if self.canonical is None or not self._uniqueness(up_to_phase):
            return False
        ours, theirs = (each.series("T", up_to_phase) for each in (self.language, self.canonical))
        return have_equal_terms(ours, theirs)

    @cached_property
    def _optimality(self) -> str | None:
        """Why the form is T-optimal, if that is proved."""
        if self._is_within_canonical and self._is_proved:
            return self._uniqueness(False)
        if (proof := self.attempt(True).proof) and proof.is_optimal:
            return "each costly gate of a word raises its denominator by as much as any gate can"
        if self._matches_the_count(True):
            return self._as_many()
        return None

    # Verdicts

    def _unique(self, up_to_phase: bool, watch: Watch | None) -> Answer:
        if reason := self._uniqueness(up_to_phase):
            return Answer(True, "decision", reason)
        if self._is_within_canonical:
            return self._assumed("its words are canonical")
        search = self.search(up_to_phase, watch)
        try:
            if words := search.find_two_words(most_work=_SEARCH_WORK):
                is_least = search.t_count <= self.words.reach + 1
                return self._witnessed(BY_MATRICES, self._spelled(words, up_to_phase), is_least)
            bound = int(min(search.t_count, self.words.reach))
            if search.exhausted and search.t_count - 1 <= self.words.reach:
                return Answer(True, "decision", "its words are finitely many, and all differ")
        except LimitError:
            bound = int(min(search.t_count - 1, self.words.reach))
        if words := self._two_long_words(up_to_phase):
            return self._witnessed(BY_MATRICES, self._spelled(words, up_to_phase), False, bound)
        return Answer.undecided(f"no two words up to {self._unit} {bound} are one operator", bound)

    def _t_optimal(self, watch: Watch | None) -> Answer:
        if reason := self._optimality:
            return Answer(True, "decision", reason)
        if self._is_within_canonical:
            return self._assumed("its words are canonical")
        search = self.search(False, watch)
        for _ in search.levels(_SEARCH_WORK):
            for symbols, (state, _), path in search.latest:
                if len(symbols) < search.t_count:
                    word = self.language.write(self._completed(letters_of(path), state))
                    cheaper = Parsed(self.gate_set.rewriter.reduce(word.codes))
                    is_whole = search.t_count == self.gate_set.alphabet.t_count(word.codes)
                    return self._witnessed(
                        BY_MATRICES, (word, cheaper), is_whole and self._is_proved
                    )
        if search.exhausted and search.t_count - 1 <= self.words.reach:
            return Answer(True, "decision", "its words are finitely many, and none has a shorter")
        bound = int(min(search.t_count, self.words.reach))
        return Answer.undecided(f"every word up to {self._unit} {bound} is T-optimal", bound)

    def _complete(self, up_to_phase: bool, watch: Watch | None) -> Answer:
        if self.canonical and self.canonical.dfa.excess(self.language.dfa) is None:
            return Answer(True, "decision", "it has every canonical word, and those are complete")
        if self._matches_the_count(up_to_phase):
            return Answer(True, "decision", self._as_many())
        bound = None
        # Invariant: every operator up to T-count `bound` has a word.
        for outcome in self._survey(up_to_phase, watch):
            if isinstance(outcome, _Cleared):
                bound = outcome.t_count
            elif (has_word := self._has_word(outcome.codes, up_to_phase)) is None:
                break
            elif not has_word:
                is_least = outcome.t_count <= (0 if bound is None else bound + 1)
                reason, witness = "the form has no word for this operator", Parsed(outcome.codes)
                return self._witnessed(reason, (witness,), is_least, None if is_least else bound)
        if self.words.is_finite and bound == self.words.radius - 1:
            return Answer(True, "decision", "each of the finitely many operators has a word")
        if (short := self._first_shortfall(up_to_phase)) is not None:
            reason = f"it has fewer words of {self._unit} {short} than there are operators"
            return Answer(False, "decision", reason, (), bound, False)
        if bound is None:
            return Answer.undecided("no word was found for some free element", bound)
        return Answer.undecided(f"every operator up to {self._unit} {bound} has a word", bound)

    # Witnesses

    def _survey(self, up_to_phase: bool, watch: Watch | None) -> Iterator[_Doubt | _Cleared]:
        """Each T-count in turn while the search reaches, and then guesses at any T-count."""
        search = self.search(up_to_phase, watch)
        ball, rewriter = self.words.ball, self.gate_set.rewriter
        doubts = 0
        for t_count in search.levels(_SEARCH_WORK, past_the_end=True):
            if t_count > self.words.reach or not ball.fits(t_count, _MOST_COSETS):
                break
            if not len(ball.levels[t_count]):
                return
            for symbols in ball.all_words(t_count):
                missing = islice(search.coverage(tuple(symbols)).missing(), _MOST_DOUBTS + 1)
                words = (rewriter.spell(Canonical(symbols, carry)) for carry in missing)
                for word in sorted(words, key=len):
                    if (doubts := doubts + 1) > _MOST_DOUBTS:
                        return
                    yield _Doubt(t_count, word)
            yield _Cleared(t_count)
        if self.canonical is None or not (self.is_reduced or self.attempt(False).proof):
            return
        if lacking := self.canonical.dfa.excess(self.language.dfa):
            word = spell(self.gate_set, [(name, 0) for name in lacking.word]).codes
            yield _Doubt(self.gate_set.alphabet.t_count(word), word)
        if (short := self._first_shortfall(up_to_phase)) is not None:
            pieces = self.pieces(True)
            if (missed := missing_coset(ball, pieces, short)) is not None:
                yield _Doubt(short, rewriter.spell(Canonical(missed, pieces.group.identity)))

    def _first_shortfall(self, up_to_phase: bool) -> int | None:
        """For a T-optimal form, the first T-count with fewer words than there are operators."""
        if not (self.canonical and self._is_proved and self.is_reduced):
            return None
        ours, theirs = (each.series("T", up_to_phase) for each in (self.language, self.canonical))
        # Two series that agree for as long as their states together agree for ever.
        most = len(self.language.automaton.rows) + len(self.canonical.automaton.rows)
        terms = islice(zip(ours, theirs, strict=True), most + 1)
        return next((n for n, (words, operators) in enumerate(terms) if words < operators), None)

    def _has_word(self, codes: bytes, up_to_phase: bool) -> bool | None:
        is_sure = self._is_proved or bool(self.attempt(False).proof)
        with suppress(InputError):
            if self.find(codes, up_to_phase, t_optimal=self.is_reduced) is not None:
                return True
            return False if is_sure or self._is_exact_for(codes) else None
        return None

    def _is_exact_for(self, codes: bytes) -> bool:
        """Whether the search for its word met only words that the rewriter tells apart."""
        own, heaviest = self.gate_set.alphabet.t_count(codes), self.language.ranking.heaviest
        longest = own if self.is_reduced else heaviest
        return longest is not None and own + longest <= self.words.reach

    def _two_long_words(self, up_to_phase: bool) -> list[Sequence[Letter]] | None:
        """From the stems that a tree gave."""
        pieces, rewriter = self.pieces(up_to_phase), self.gate_set.rewriter
        stems = self.attempt(up_to_phase).two_stems or []
        found = [rewriter.canonicalize(codes_of(self.gate_set, stem)) for stem in stems]
        if not found or found[0].symbols != found[1].symbols:
            return None
        pairs = [(s[-1].target if s else 0, c.carry) for s, c in zip(stems, found, strict=True)]
        routes = (reduce(joined, ((piece,) for piece in stem), ()) for stem in stems)
        return equal_words(pieces, list(zip(pairs, routes, strict=True)))

    def _completed(self, letters: list[Letter], state: int) -> list[Letter]:
        """A word that begins with this stem, and has the fewest further costly gates."""
        pieces = self.pieces(False)
        ways = Exploration(
            state, lambda at: ((x.letters, x.target) for x in pieces.leaving(at)), limits.DFA_STATES
        )
        last = next(number for number in ways if pieces.tails(ways.states[number]))
        tail = next(pieces.instances(pieces.tails(ways.states[last])[0]))
        return list(chain(letters, *ways.labels_to(last), tail))

    def _spelled(self, words: list[Sequence[Letter]], up_to_phase: bool) -> tuple[Parsed, ...]:
        phased = map(self.language.restore_phases, words) if up_to_phase else words
        return tuple(map(self.language.write, phased))

    @property
    def _unit(self) -> str:
        return self.gate_set.notation.count_noun

    def _as_many(self) -> str:
        return f"it is unique, and has as many words of each {self._unit} as there are operators"

    def _witnessed(
        self, reason: str, witness: tuple[Parsed, ...], is_least: bool, clear_to: int | None = None
    ) -> Answer:
        if clear_to is not None:
            reason += f"; a shorter one may exist, but none up to {self._unit} {clear_to}"
        return Answer(False, "decision", reason, witness, clear_to, is_least)

    def _assumed(self, reason: str) -> Answer:
        reason = f"{reason}, and {self.words.uniqueness.reason}"
        return Answer(None, "assumption", reason, (), self.words.radius, False, assumed=True)
