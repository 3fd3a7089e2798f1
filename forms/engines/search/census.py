"""Counting cosets by search, where no form is proved. It never extrapolates."""

from __future__ import annotations

from .... import limits
from ....errors import LimitError
from ....progress import Progress
from ...gates import seam
from .ball import Ball
from .canonical_words import CanonicalWords
from .table import Table

# Growth that has lasted to this many cosets is trusted not to fall by more than the margin.
_QUICK = 400_000
_MARGIN = 0.7
_MOMENT = 50_000


class BallCensus(seam.Census):
    def __init__(self, words: CanonicalWords) -> None:
        self._words = words

    def cosets(self, t_count: int, progress: Progress | None = None) -> list[int]:
        return _count(self._words.ball, t_count, progress)

    def quick_cosets(self, t_count: int) -> list[int] | None:
        ball = self._words.ball
        while ball.radius < t_count and not ball.is_closed:
            if not ball.fits(ball.radius + 1, _MOMENT):
                return None
        return self.cosets(t_count)

    def all_cosets(self) -> list[int] | None:
        return self.cosets(self._words.radius - 1) if self._words.is_finite else None

    def listing(self) -> seam.Listing:
        return Table(self._words)

    def require_known_phases(self) -> None:
        self._words.syllables.require_known_phases()


def _count(ball: Ball, t_count: int, progress: Progress | None) -> list[int]:
    """The cosets at each T-count up to this one, or up to the first that has none."""
    limit = limits.SEARCHED_FOR_A_COUNT
    done = ball.size(ball.radius)

    def report(more: int) -> None:
        nonlocal done
        done += more
        if progress:
            progress(done, max(done, _expected(ball, t_count, 1)))

    while ball.radius < t_count and not ball.is_closed:
        is_hopeless = ball.size(ball.radius + 1) > _QUICK and (
            _expected(ball, t_count, _MARGIN) > limit.most
        )
        if is_hopeless or not ball.fits(ball.radius + 1, limit.most, report):
            radii = range(ball.radius + 1, limits.SEARCH_RADIUS.most + 1)
            within = [n for n in radii if is_hopeless and _expected(ball, n, 1) <= limit.most]
            raise LimitError(
                f"no normal form is proved for these gates, so their operators are counted by "
                f"search, within the limit of {limit.most:,} {limit.name}. "
                f"Ask for a T-count of at most {max(within, default=ball.radius)}."
            )
    return [len(level) for level in ball.levels[: t_count + 1]]


def _expected(ball: Ball, radius: int, margin: float) -> int:
    """An estimate of the words that are tried up to this radius, only to plan the work."""
    total = ball.size(ball.radius + 1)
    level = total - ball.size(ball.radius)
    growth = 1 + (level / len(ball.levels[-1]) - 1) * margin
    further = range(1, min(radius - ball.radius, limits.SEARCH_RADIUS.most))
    return int(total + sum(min(level * growth ** min(n, 50), 1e18) for n in further))
