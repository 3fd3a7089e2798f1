"""The cosets gC by their least number of syllables, breadth first, each with its canonical word.

A *canonical* word is the shortest for its coset, and of those the first. Every part of one is
canonical too, so a word is extended only where its last syllables stay canonical. An extension
that still meets an earlier word gives a *rule*. Those are few, and each is confirmed exactly, so
the size of every level is proved. Where the `walk` is exact, that waits until a rule is wanted.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache, cached_property, partial
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .... import limits
from ....rings.matrices.fingerprints import FalseMatchError, Index, Prints
from ....rings.matrices.stacks import NO_FACTOR, Integers
from .syllables import Elements, Syllables
from .walks import Probes, walk_for

Places = NDArray[np.int32]

# A fingerprint that costs more than this counts as several words against a limit.
_USUAL_COST = 200


class Rules(NamedTuple):
    """Row by row, left = right · carry. A right side is canonical, and padded at its end."""

    lefts: Integers
    rights: Integers
    carries: Elements


@dataclass
class Level:
    """Words in order. A parent lacks a word's last symbol and a suffix its first."""

    parents: Places
    lasts: Places
    suffixes: Places
    prints: Prints

    def __len__(self) -> int:
        return len(self.lasts)

    @cached_property
    def find(self) -> Index:
        return Index(self.prints)

    def select(self, chosen: NDArray[np.bool_] | Integers) -> Level:
        columns = self.parents, self.lasts, self.suffixes
        parents, lasts, suffixes = (column[chosen] for column in columns)
        return Level(parents, lasts, suffixes, self.prints[chosen])


class Ball:
    def __init__(self, syllables: Syllables) -> None:
        self.syllables = syllables
        self._restart()

    @property
    def radius(self) -> int:
        return len(self.levels) - 1

    @property
    def is_closed(self) -> bool:
        """Whether it holds every coset, so that the group is finite."""
        return not len(self.levels[-1])

    def size(self, radius: int) -> int:
        """The words that are tried up to a radius of at most one more than the present one."""
        if radius == len(self._sizes):
            self._sizes.append(self._sizes[-1] + int(self._extensions()[1].sum()))
        return self._sizes[radius]

    def rules(self, radius: int) -> Rules:
        """Those whose left sides have this length."""
        return self._rules[radius]()

    def _grow(self, report: Callable[[int], None] | None = None) -> None:
        """Add a level. `report` is told now and then how many more words are done."""
        radius = self.radius + 1
        while self.radius < radius:
            try:
                self._add_level(report)
            except FalseMatchError:
                self.sharpen()

    def sharpen(self) -> None:
        """Start again with better fingerprints, after two cosets were taken for one."""
        self.syllables.fingerprints.sharpen()
        self._restart()

    def fits(self, radius: int, most: int, report: Callable[[int], None] | None = None) -> bool:
        """Grow to this radius if that tries at most so many words, and say whether it does."""
        while self.radius < radius and self.has_room(self.radius + 1, most):
            self._grow(report)
        return radius <= self.radius and self.has_room(radius, most)

    def grow_within(self, most: int) -> int:
        """The greatest radius that `fits`, or the first with no words."""
        radius = 0
        while len(self.levels[radius]) and self.fits(radius + 1, most):
            radius += 1
        return radius

    def has_room(self, radius: int, most: int) -> bool:
        return self.size(radius) <= self.affords(most) and radius <= limits.SEARCH_RADIUS.most

    def affords(self, most: int) -> int:
        """The words that may be tried under a limit."""
        return min(most, most * _USUAL_COST // self.walk.cost)

    def words(self, radius: int, places: NDArray[np.integer]) -> Integers:
        words = np.empty((len(places), radius), np.int64)
        for length in range(radius, 0, -1):
            words[:, length - 1] = self.levels[length].lasts[places]
            places = self.levels[length].parents[places]
        return words

    def all_words(self, radius: int) -> list[list[int]]:
        return list(self.words(radius, np.arange(len(self.levels[radius]))).tolist())

    def place(self, symbols: Sequence[int]) -> int:
        """Where the level of a word's length seems to have its coset, or −1."""
        probes = self.walk.start[None]
        for symbol in symbols:
            probes = self.walk.after(probes, np.array([symbol]))
        return int(self.levels[len(symbols)].find(self.walk.prints(probes))[0])

    def translates(self, step: Integers) -> Iterator[Prints]:
        """Level by level, the fingerprints of g·w for its words w. `step` is that of g."""
        probes = self.walk.times(self.walk.start, step)[None]
        yield self.walk.prints(probes)
        for level in self.levels[1:]:
            probes = self._advance(probes, level)
            yield self.walk.prints(probes)

    def _restart(self) -> None:
        self.walk, root = walk_for(self.syllables), np.zeros(1, np.int32)
        self._probes = self.walk.start[None]
        """Those of the level before the last, or of the only one."""
        self.levels = [Level(root, root, root, self.walk.prints(self._probes))]
        none = np.zeros((0, 0), np.int64)
        self._rules: list[Callable[[], Rules]] = [lambda: Rules(none, none, none.ravel())]
        self._sizes = [1]

    def _extensions(self) -> tuple[Places, Places]:
        """For each word of the last level, the first child of its suffix, and how many that has."""
        last = self.levels[-1]
        if not self.radius:
            return np.zeros(1, np.int32), np.array([len(self.syllables)], np.int32)
        starts = np.searchsorted(last.parents, np.arange(len(self.levels[-2]) + 1)).astype(np.int32)
        return starts[last.suffixes], np.diff(starts)[last.suffixes]

    def _add_level(self, report: Callable[[int], None] | None) -> None:
        last, walk = self.levels[-1], self.walk
        firsts, counts = self._extensions()
        parents = np.repeat(np.arange(len(last), dtype=np.int32), counts)
        offsets = firsts - (np.cumsum(counts, dtype=np.int32) - counts)
        suffixes = np.arange(len(parents), dtype=np.int32) + offsets[parents]
        lasts = last.lasts[suffixes] if self.radius else suffixes
        probes = self._advance(self._probes, last) if self.radius else self._probes
        prints = np.empty(len(parents), np.uint64)
        for start in range(0, len(parents), walk.at_once):
            part = slice(start, start + walk.at_once)
            prints[part] = walk.prints(walk.after(probes[parents[part]], lasts[part]))
            if report:
                # The other half of the work is to sort the words, and to confirm their rules.
                report(min(start + walk.at_once, len(parents)) // 2 - start // 2)
        tried = Level(parents, lasts, suffixes if self.radius else parents, prints)
        # The inverse of a syllable is one up to C, so a word can meet only the last two levels.
        is_new, rivals = _first_occurrences(prints, [level.prints for level in self.levels[-2:]])
        dropped = tried.select(~is_new)
        rules = cache(partial(self._relate, self.radius, dropped, tried.select(rivals)))
        if walk.cosets is None:
            rules()
        if report:
            report(len(tried) - len(tried) // 2)
        self.levels.append(tried.select(is_new))
        self._rules.append(rules)
        self._sizes[self.radius :] = [self._sizes[self.radius - 1] + len(tried)]
        self._probes = probes

    def _relate(self, before: int, dropped: Level, rivals: Level) -> Rules:
        """These words extend the level `before`. A rival serves unless a level has the coset."""
        lefts, rights = (
            np.column_stack([self.words(before, words.parents), words.lasts])
            for words in (dropped, rivals)
        )
        for radius in range(max(0, before - 1), before + 1):
            found = self.levels[radius].find(dropped.prints)
            rights[found >= 0] = NO_FACTOR
            rights[found >= 0, :radius] = self.words(radius, found[found >= 0])
        if self.walk.cosets and self.syllables.group.order == 1:
            return Rules(lefts, rights, np.zeros(len(lefts), object))
        return Rules(lefts, rights, self.syllables.relate(lefts, rights))

    def _advance(self, probes: Probes, level: Level) -> Probes:
        """The probes of a level, from those of its parents."""
        following = np.empty((len(level), *probes.shape[1:]), probes.dtype)
        for start in range(0, len(level), self.walk.at_once):
            part = slice(start, start + self.walk.at_once)
            following[part] = self.walk.after(probes[level.parents[part]], level.lasts[part])
        return following


def _first_occurrences(prints: Prints, earlier: list[Prints]) -> tuple[NDArray[np.bool_], Integers]:
    """Which fingerprints are new. For each other, the first place that has it, or else 0."""
    both = np.concatenate([*earlier, prints])
    ascending = np.sort(both)
    repeated = ascending[1:][ascending[1:] == ascending[:-1]]
    del ascending
    # A table of some bits sifts out nearly all the words that cannot be among the few repeats.
    mask = np.uint64((1 << min(26, 6 + len(repeated).bit_length())) - 1)
    sieve = np.zeros(int(mask) + 1, bool)
    sieve[repeated >> np.uint64(32) & mask] = True
    suspects = np.flatnonzero(sieve[both >> np.uint64(32) & mask])
    suspects = suspects[np.argsort(both[suspects])]
    starts = np.flatnonzero(np.diff(both[suspects], prepend=~both[suspects[:1]]))
    firsts = np.arange(len(both), dtype=np.int32)
    lengths = np.diff(starts, append=len(suspects))
    firsts[suspects] = np.repeat(np.minimum.reduceat(suspects, starts), lengths)
    firsts = firsts[len(both) - len(prints) :] - (len(both) - len(prints))
    is_new = firsts == np.arange(len(prints))
    return is_new, firsts[~is_new].clip(min=0)
