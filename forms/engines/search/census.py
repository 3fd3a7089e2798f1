"""Counting cosets by search, where no form is proved. It never extrapolates."""

from __future__ import annotations

import random
from functools import cached_property, reduce
from operator import mul

import numpy as np

from .... import limits
from ....errors import LimitError
from ....progress import GAUGE, Progress
from ....rings.matrices.fingerprints import Index
from ....rings.matrices.finite_groups import Reduction, are_integral, has_finite_order
from ....rings.matrices.stacks import Integers
from ...gates import seam
from .canonical_words import CanonicalWords
from .table import Table

# Growth that has lasted to this many cosets is trusted not to fall by more than the margin.
_QUICK = 400_000
_MARGIN = 0.7
_TRIED_FOR_A_COSET = 2
_MOMENT = 50_000
_LENGTHS_OF_RANDOM_WORDS = range(40, 56)


class BallCensus(seam.Census):
    def __init__(self, words: CanonicalWords) -> None:
        self._words = words

    def cosets(self, t_count: int, progress: Progress | None = None) -> list[int]:
        limit = limits.SEARCHED_FOR_A_COUNT
        if not self._grow(t_count, limit, progress):
            radius, unit = self._words.ball.radius, self._words.gate_set.notation.count_noun
            further = range(radius + 1, min(t_count, limits.SEARCH_RADIUS.most + 1))
            most = self._words.ball.affords(limit.most)
            is_early = self._words.ball.has_room(radius + 1, limit.most)
            within = [n for n in further if is_early and self._expected(n, 1) <= most]
            raise LimitError(
                f"no normal form is proved for these gates, so their operators are counted by "
                f"search, within the limit of {limit.most:,} {limit.name}. "
                f"Ask for a {unit} of at most {max(within, default=radius)}."
            )
        return [len(level) for level in self._words.ball.levels[: t_count + 1]]

    def quick_cosets(self, t_count: int) -> list[int] | None:
        ball = self._words.ball
        while ball.radius < t_count and not ball.is_closed:
            if not ball.fits(ball.radius + 1, _MOMENT):
                return None
        return self.cosets(t_count)

    def all_cosets(self, at_length: bool = False) -> list[int] | None:
        limit = limits.SEARCHED_FOR_A_COUNT if at_length else limits.SEARCHED_FOR_A_FORM
        may_end = self._seems_finite and (self.index or 0) <= limit.most
        if not (may_end and self._grow(limits.SEARCH_RADIUS.most + 1, limit)):
            return None
        return [len(level) for level in self._words.ball.levels if len(level)]

    @property
    def index(self) -> int | None:
        return self._words.ball.walk.cosets

    def moves(self, codes: bytes) -> Integers:
        """Each product is some coset of the ball, so its fingerprint needs no confirming."""
        ball, letter = self._words.ball, self._words.gate_set.matrices.letter
        find = Index(np.concatenate([level.prints for level in ball.levels]))
        if not np.diff(find.ascending).all():
            raise LimitError("the operators of this gate set cannot be told apart modulo a prime.")
        steps = (ball.syllables.field.step_of(letter(code)) for code in codes)
        moved = (np.concatenate(list(ball.translates(step))) for step in steps)
        return np.array(list(map(find, moved)))

    def listing(self) -> seam.Listing:
        return Table(self._words)

    def require_known_phases(self) -> None:
        self._words.syllables.require_known_phases()

    def _grow(self, t_count: int, limit: limits.Limit, progress: Progress | None = None) -> bool:
        """Whether the ball reaches this T-count or the last one. It gives up early if it can."""
        ball = self._words.ball
        done = ball.size(ball.radius)

        def report(more: int) -> None:
            nonlocal done
            done += more
            if progress:
                progress(done, max(done, self._expected(t_count, 1)))
            else:
                GAUGE.work = done, limit.most, limit.name

        while ball.radius < t_count and not ball.is_closed:
            is_hopeless = ball.size(ball.radius + 1) > _QUICK and (
                self._expected(t_count, _MARGIN) > ball.affords(limit.most)
            )
            if is_hopeless or not ball.fits(ball.radius + 1, limit.most, report):
                return False
        return True

    def _expected(self, radius: int, margin: float) -> int:
        """An estimate of the words that are tried up to this radius, only to plan the work."""
        ball = self._words.ball
        total: float = ball.size(ball.radius + 1)
        level = total - ball.size(ball.radius)
        growth, fall = 1 + (level / len(ball.levels[-1]) - 1) * margin, 0.0
        if ball.radius > 1 and self._seems_finite:
            # The growth of a finite group falls to 0, and by about as much at each level.
            first, second, third = map(len, ball.levels[-3:])
            fall = max(0, second / first - third / second)
            growth = third / second - fall
        for _ in range(ball.radius + 1, min(radius, limits.SEARCH_RADIUS.most)):
            growth = max(0, growth - fall)
            total += (level := min(level * growth, 1e18))
        return int(min(total, _TRIED_FOR_A_COSET * (ball.walk.cosets or total)))

    @cached_property
    def _seems_finite(self) -> bool:
        """Whether some random words have finite order. If not, the group is infinite."""
        gate_set, generator = self._words.gate_set, random.Random(0)
        gates = gate_set.matrices.gates
        reduction = Reduction(gate_set.matrices.root_order, gates)
        modular = list(map(reduction, gates))
        words = (generator.choices(modular, k=length) for length in _LENGTHS_OF_RANDOM_WORDS)
        products = (reduce(mul, word) for word in words)
        return are_integral(gates) or all(has_finite_order(x, reduction.order) for x in products)
