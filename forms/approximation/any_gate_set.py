"""Approximation over any gate set: which T-counts to search, and when to refuse.

T-counts are searched in order, so the first word found is the best. Whether the budget is enough
for ε is judged first, by volume. If it is not, only a short search is made, for a target that is
close to a word. Gaps surround the short words, and a target in one can outlast the budget. It is
then moved to a typical place by a fixed word, which costs the proof that the result is optimal.
"""

from __future__ import annotations

import random
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from functools import partial

from ...errors import LimitError, NotCliffordTError
from ..gates import GateSet
from ..inputs.matrices import LOOSEST_TOLERANCE
from ..language.compiled import stem_language
from ..sweeps.batches import Matrices, float_matrix
from ..synthesis.floats import recover
from .meet_in_the_middle import KEPT, Hit, Level, Outcome, search
from .metrics import OPERATOR_NORM, ROUNDING
from .problem import Found, Problem
from .reach import ROUND_EPSILONS, are_enough, expected_hits, levels_within, promise, spreads

STEPS = 6e10
"""The budget: about a minute."""
SHORT_SEARCH = 1 / 60
"""The share of it that is spent on an ε out of reach."""

# Until then the time goes on loading, and would spoil an estimate of the rest.
_FIRST_REPORT = 2e7
_MOVES = 2
_MOVE_T_COUNT = 6
# Of the round values of ε, every so many are tried where volume is no guide.
_LADDER_STRIDE = 20


def approximate(problem: Problem) -> Found | None:
    """The best word that the form has, or None if it has none for all that were found."""
    gate_set, steps = problem.gate_set, STEPS * problem.effort
    run = Run(problem, problem.target.to_numpy())
    levels = levels_within(gate_set, problem.epsilon, steps)
    short = levels_within(gate_set, problem.epsilon, steps * SHORT_SEARCH)
    in_reach = are_enough(levels) and spreads(gate_set)
    if found := run.through(levels if in_reach else levels[: len(short)], typical=in_reach):
        return found
    if (known := run.known_word()) is not None:
        t_count = problem.confirmed[known][0].t_count
        if run.searched <= t_count <= len(levels):
            found = run.through(levels[run.searched : t_count + 1])
        return found or Found(known, t_count <= run.excluded, False)
    for move in _moves(gate_set) if in_reach and not run.passed_over else ():
        if found := run.through(levels, move, typical=True):
            return found
    if run.passed_over:
        return None
    promised = None if in_reach else promise(gate_set, steps, above=problem.epsilon)
    raise _refusal(run, promised or _tried_epsilon(run))


class Run:
    """Every T-count below `searched` has been searched, and below `excluded` holds nothing."""

    def __init__(self, problem: Problem, target: Matrices) -> None:
        self.problem, self.target = problem, target
        self.searched = self.excluded = self.passed_over = 0
        self._steps_done = 0.0

    def through(
        self, levels: list[Level], move: bytes = b"", typical: bool = False
    ) -> Found | None:
        """The best word that is `move` times an operator of these levels."""
        target = float_matrix(self.problem.gate_set, move).conj().T @ self.target
        for place, level in enumerate(levels):
            if self.passed_over >= KEPT:
                break
            hits, is_cut_short = self.search_first(levels[place:], target, typical)
            if best := self._best(hits, move):
                codes, is_closest = best
                optimal = not move and self.excluded == level.t_count
                return Found(codes, optimal, optimal and is_closest and not is_cut_short)
            if is_cut_short:
                break
            if not move:
                self.searched = level.t_count + 1
                if self.excluded == level.t_count and not self.passed_over and len(hits) < KEPT:
                    self.excluded += 1
        return None

    def search_first(self, levels: list[Level], target: Matrices, typical: bool) -> Outcome:
        """The other levels are for the estimate of all the work."""
        ahead = _likely_steps(levels) if typical else _steps(levels)
        report = partial(self._report, levels[0].steps, self._steps_done + ahead)
        outcome = search(levels[0], target, self.problem.executor, report)
        self._steps_done += levels[0].steps
        return outcome

    def known_word(self) -> bytes | None:
        """A word within ε that takes no search: the identity, or what synthesis gives."""
        for codes in self._guesses():
            if verdict := self.problem.confirm(codes):
                return codes
            self.passed_over += verdict is None
        return None

    def _guesses(self) -> Iterator[bytes]:
        gate_set, target, epsilon = self.problem.gate_set, self.problem.target, self.problem.epsilon
        if OPERATOR_NORM.of(self.target) <= epsilon + ROUNDING:
            yield b""
        if (exact := self.problem.exact_word()) is not None:
            yield exact
        # Recovery takes the phase from the trace, which can double the distance.
        tolerance = min(LOOSEST_TOLERANCE, 2 * float(epsilon))
        with suppress(NotCliffordTError, LimitError):
            yield recover(gate_set, target.to_float_matrix(), True, tolerance)[0]

    def _best(self, hits: list[Hit], move: bytes) -> tuple[bytes, bool] | None:
        """The closest that is confirmed, and whether no other can be closer.

        Floats cannot order hits that are nearly tied, so all of those are measured. A true tie goes
        to the first word.
        """
        problem, accepted, doubts = self.problem, [], 0
        cutoff = float("inf")
        for hit in hits:
            if hit.value > cutoff:
                break
            if verdict := problem.confirm(codes := move + hit.codes(problem.gate_set)):
                accepted.append((problem.confirmed[codes][1], codes))
                cutoff = min(cutoff, hit.value + 2 * ROUNDING)
            doubts += verdict is None
        self.passed_over += doubts
        saw_all = len(hits) < KEPT or hits[-1].value > cutoff
        return (min(accepted)[1], saw_all and not doubts) if accepted else None

    def _report(self, steps: float, total: float, share: float) -> None:
        if self.problem.progress and (done := self._steps_done + share * steps) >= _FIRST_REPORT:
            self.problem.progress(int(done), int(total))


def _steps(levels: list[Level]) -> float:
    return sum(level.steps for level in levels)


def _likely_steps(levels: list[Level]) -> float:
    """Up to the first level that is likely to hold a word."""
    last = next((k for k, level in enumerate(levels) if expected_hits(level) >= 1), len(levels))
    return _steps(levels[: last + 1])


def _moves(gate_set: GateSet) -> list[bytes]:
    stems, generator = stem_language(gate_set), random.Random(0)
    first, stop = map(stems.ranking.first_rank, (_MOVE_T_COUNT, _MOVE_T_COUNT + 1))
    return [
        stems.unrank(generator.randrange(first, stop)).codes
        for _ in range(_MOVES if stop > first else 0)
    ]


def _refusal(run: Run, advice: Fraction) -> LimitError:
    problem = run.problem
    none = f": no word of T-count up to {run.excluded - 1} is that close" * bool(run.excluded)
    more = (
        f"More than `effort={problem.effort:g}` takes longer and searches further."
        if stem_language(problem.gate_set).ranking.series.term(run.excluded)
        else "The gates generate no other operator."
    )
    return LimitError(
        f"ε = {float(problem.epsilon):.3g} is out of reach for {problem.gate_set.title} in "
        f"dimension {problem.gate_set.dimension}{none}. "
        f"In reach is `epsilon={float(advice):g}`. {more}"
    )


def _tried_epsilon(run: Run) -> Fraction:
    """One at which the short search, or else the identity, is seen to succeed."""
    problem = run.problem
    steps = STEPS * problem.effort * SHORT_SEARCH
    identity = float(OPERATOR_NORM.of(run.target)) + ROUNDING
    enough = next((each for each in ROUND_EPSILONS if each >= identity), ROUND_EPSILONS[-1])
    ladder = [each for each in ROUND_EPSILONS if problem.epsilon < each <= enough]
    for epsilon in ladder[::-_LADDER_STRIDE][1:]:
        trial = Run(replace(problem, epsilon=epsilon, progress=None), run.target)
        if not trial.through(levels_within(problem.gate_set, epsilon, steps)):
            break
        enough = epsilon
    return enough
