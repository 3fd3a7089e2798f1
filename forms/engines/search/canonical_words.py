"""All that is found out about a gate set's canonical words, each part on first use."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from typing import NamedTuple

from .... import limits
from ...gates import GateSet
from ...gates.seam import Uniqueness, Written
from ...language.compiled import Language, compiled
from ...language.pieces import Pieces
from .absorbing import Candidate, candidates
from .ball import Ball
from .mending import mended
from .ordering import small_order
from .orders import loops
from .proof import Proof
from .proving import Attempt, prove
from .rewriting import ByDifferences, ByRules, Rewriter
from .spelling import Spelling, with_free_element
from .syllables import Syllables
from .tree_proof import Embedding

# A tree takes seconds to decide, so it is asked only of a DFA that has held for so many levels.
_CLEAN_FOR_A_TREE = 3
_MOST_MENDINGS = 4


class Automaton(NamedTuple):
    candidate: Candidate
    stems: Written
    proof: Proof | None


class CanonicalWords:
    """`hosts` are trees in which these gates may lie. `order` permutes the syllables from that of
    the gate set's file, which () leaves.
    """

    def __init__(
        self,
        gate_set: GateSet,
        hosts: Callable[[], Iterable[GateSet]] = tuple,
        order: Sequence[int] | None = None,
    ) -> None:
        self.gate_set = gate_set
        self._hosts, self._order = hosts, order

    def in_given_order(self) -> CanonicalWords:
        return CanonicalWords(self.gate_set, self._hosts, ())

    @cached_property
    def syllables(self) -> Syllables:
        found = Syllables(self.gate_set.free, self.gate_set.matrices)
        return found if self._order == () else found.reordered(self._order or small_order(found))

    @cached_property
    def ball(self) -> Ball:
        return Ball(self.syllables)

    @cached_property
    def spelling(self) -> Spelling:
        return Spelling(self.gate_set, self.syllables)

    @cached_property
    def embedding(self) -> Embedding | None:
        """Into the first host that holds the gates."""
        embeddings = (Embedding(self.gate_set, host) for host in self._hosts())
        return next((each for each in embeddings if each.exists), None)

    @cached_property
    def automaton(self) -> Automaton | None:
        """The first DFA that is proved, or else the one that held to the end of the search."""
        for candidate in candidates(self.ball):
            if self.syllables.stray_scalars:
                return None
            in_a_tree = candidate.clean_levels == _CLEAN_FOR_A_TREE or (
                candidate.is_last and candidate.clean_levels < _CLEAN_FOR_A_TREE
            )
            if not (candidate.clean_levels == 1 or in_a_tree or candidate.is_last):
                continue
            found = self._proved(candidate, in_a_tree)
            if found.proof or candidate.is_last:
                return found
        return None

    def _proved(self, candidate: Candidate, in_a_tree: bool) -> Automaton:
        """Before the slow proof, and after each one that fails, it seeks the missing relations."""
        if not len(self.ball.levels[candidate.radius]):
            return Automaton(candidate, self.spelling.stems(candidate.rows), None)
        attempt = self._attempt(candidate, in_a_tree=False)
        if in_a_tree and not attempt.proof:
            candidate = mended(candidate, loops(self.gate_set, self.ball)) or candidate
            for _ in range(_MOST_MENDINGS):
                attempt = self._attempt(candidate, in_a_tree=True)
                if not (better := attempt.loop and mended(candidate, [attempt.loop])):
                    break
                candidate = better
        return Automaton(candidate, self.spelling.stems(candidate.rows), attempt.proof)

    def _attempt(self, candidate: Candidate, in_a_tree: bool) -> Attempt:
        automaton = self.language(self.spelling.stems(candidate.rows)).automaton
        return prove(
            Pieces(self.gate_set, automaton, True), lambda: self.embedding if in_a_tree else None
        )

    def language(self, stems: Written) -> Language:
        return compiled(self.gate_set, with_free_element(stems))

    @cached_property
    def radius(self) -> int:
        """How far the search for a DFA went."""
        if self.automaton:
            return self.automaton.candidate.radius
        return self.ball.grow_within(limits.SEARCHED_FOR_A_FORM.most)

    @property
    def is_finite(self) -> bool:
        is_within = self.ball.fits(self.radius, limits.SEARCHED_FOR_A_FORM.most)
        return is_within and not len(self.ball.levels[self.radius])

    @property
    def reach(self) -> float:
        """The T-count up to which `rewriter` gives two equal words the same one."""
        return math.inf if self.uniqueness.status == "proved" else self.radius

    @cached_property
    def rewriter(self) -> Rewriter:
        if self.automaton:
            return ByDifferences(self.automaton.candidate.acceptor)
        radius = self.radius
        self.syllables.require_known_phases()
        return ByRules(self.syllables, list(map(self.ball.rules, range(radius + 1))))

    @cached_property
    def uniqueness(self) -> Uniqueness:
        if self.automaton and self.automaton.proof:
            reason = f"canonical words are unique by {self.automaton.proof.method}"
            return Uniqueness("proved", reason)
        if self.is_finite:
            return Uniqueness("proved", "the operators are finitely many, and all were listed")
        reached = f"{self.gate_set.notation.count_noun} {self.radius}"
        if self.automaton:
            reason = f"canonical words are confirmed unique only up to {reached}"
            return Uniqueness("assumed", reason, reach=self.radius)
        return Uniqueness("open", f"no normal form was found in a search to {reached}")
