"""A few words to choose among at random, whose errors cancel. No mixture leaves here unconfirmed.

The idea is in Morisaki, Sano and Akibue (arXiv:2510.05816). The words within 2√ε are collected a
T-count at a time, until `channels` finds probabilities for them, and then a little further.

A word at a distance θ far below √ε is nearly enough by itself. The rest of the mixture then has
little weight, and may lie as far off as ε/θ, where words are shorter. Where no search surrounds the
target, the corners of a tetrahedron about it are approximated one by one.
"""

from __future__ import annotations

import math
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction

from flint import acb, acb_mat, fmpq

from ...errors import InputError, LimitError, NotInFormError
from ...rings.lattices.caps import bits_for
from ...rings.matrices import balls
from ..inputs.targets import Target
from ..words import Word
from ..words.results import Mixture
from . import any_gate_set, neighbours, quaternions, qubit
from .approximate import lacks_words, require_precise_target, solve
from .best_candidate import NOISE_BITS, identity_of
from .channels import best_probabilities, half_diamond_distance, spread
from .frames import LONGEST_WORD
from .neighbours import Neighbour
from .problem import Problem
from .quaternions import Direction
from .reach import promise
from .subgroup import standard_subgroup

# After the first level that gives a mixture, so many more are taken, while words are few and quick.
_MORE_LEVELS, _ENOUGH_WORDS = 2, 200
# With so many words and no mixture, they lie to one side.
_MOST_WORDS = 1000
_MOST_PASSED_OVER = 100
_CORNERS = ((1, 1, 1), (1, -1, -1), (-1, 1, -1), (-1, -1, 1))
_CORNER_EFFORT = 0.01
# Up to this T-count for each bit of ε, one lattice lists all the words within ε.
_QUICK_PER_BIT = 2.4


def mix(problem: Problem, form_name: str) -> Mixture:
    """The likeliest word comes first."""
    if problem.gate_set.dimension != 2:
        raise InputError(
            f"mixtures are for one qubit, and this form has dimension {problem.gate_set.dimension}."
            " Leave out `mixed=True` for a single word."
        )
    require_precise_target(problem)
    if problem.exact_word() is not None:
        chosen = [(problem.confirmed[solve(problem, form_name).codes][0], Fraction(1))]
    else:
        chosen = sorted(_search(problem, form_name), key=lambda pair: -pair[1])
    words, probabilities = zip(*chosen, strict=True)
    distance = half_diamond_distance(problem.target, [x.matrix() for x in words], probabilities)
    if distance.fmpq() > fmpq(*problem.epsilon.as_integer_ratio()):
        raise ArithmeticError("the mixture could not be confirmed")
    return Mixture(words, probabilities, float(distance))


def _search(problem: Problem, form_name: str) -> list[tuple[Word, Fraction]]:
    pool = _Pool(problem)
    radius = min(2 * pool.root, qubit.WIDEST)
    word = neighbours.crowding_word(problem, pool.direction, pool.bits, radius)
    if word and word.t_count > LONGEST_WORD:
        # No frame holds so long a word, so the search goes on around the identity.
        return _search(_after(problem, word.codes()), form_name)
    pool.fill(radius)
    if not pool.best and not neighbours.in_reach(problem, radius):
        run = any_gate_set.Run(problem, problem.target.to_numpy())
        if (known := run.known_word()) is not None:
            return [(problem.confirmed[known][0], Fraction(1))]
        if (subgroup := standard_subgroup(problem.gate_set)) is None:
            raise _refusal(problem)
        return _search(problem.within(subgroup), form_name)
    if not pool.best and not pool.is_hopeless:
        _add_corners(pool, form_name)
    if not pool.best:
        raise lacks_words(form_name)
    _add_single_words(pool, form_name)
    return [(pool.words[offset], probability) for offset, probability in pool.best.items()]


class _Pool:
    """Operators by their offsets from the target, and the best mixture that the form has."""

    def __init__(self, problem: Problem) -> None:
        self.problem, self.bits = problem, bits_for(problem.epsilon)
        self.root = Fraction(math.sqrt(problem.epsilon))
        self.direction = qubit.direction_of(problem.target, self.bits)
        self._noise = Fraction(problem.target.uncertainty) * (1 << self.bits) + (1 << NOISE_BITS)
        self.best: dict[Direction, Fraction] = {}
        self.words: dict[Direction, Word] = {}
        self._operators: dict[Direction, Neighbour] = {}
        self._seen: set[Direction] = set()

    @property
    def mean_t_count(self) -> Fraction:
        return self._mean(self.best)

    @property
    def is_hopeless(self) -> bool:
        return len(self._seen) - len(self._operators) >= _MOST_PASSED_OVER

    @property
    def widest_use(self) -> Fraction:
        """ε/θ, for the closest word: how far off the words may be that cancel its drift."""
        least = min(map(spread, self._operators), default=1 << 2 * self.bits)
        return min(self.problem.epsilon * (1 << self.bits) / (math.isqrt(least) + 1), qubit.WIDEST)

    def fill(self, radius: Fraction) -> None:
        levels_left = _MORE_LEVELS
        for level, was_slow in neighbours.within(self.problem, self.direction, self.bits, radius):
            self.add(level)
            size = len(self._operators)
            if len(self.best) == 1 or self.is_hopeless or size > _MOST_WORDS:
                return
            if self.best:
                if size >= _ENOUGH_WORDS or was_slow or not levels_left:
                    return
                levels_left -= 1
            elif self.widest_use > radius:
                self.fill(min(2 * self.widest_use, qubit.WIDEST))
                return

    def add(self, operators: Iterable[Neighbour]) -> None:
        w, x, y, z = self.direction
        before = len(self._seen)
        for operator in operators:
            offset = quaternions.product((w, -x, -y, -z), operator.direction, self.bits)
            if (key := identity_of(offset)) not in self._seen:
                self._seen.add(key)
                self._operators[offset] = operator
        while len(self._seen) > before and not self.is_hopeless:
            chosen = self._choose()
            if all(map(self._spell, chosen)):
                self.best = chosen
                return

    def _choose(self) -> dict[Direction, Fraction]:
        """The best mixture, or the best single word if that is as good or the target is one."""
        if not (offsets := sorted(self._operators, key=spread)):
            return {}
        t_counts = [self._operators[offset].t_count for offset in offsets]
        bound = math.floor(self.problem.epsilon * (1 << self.bits)) - (1 << NOISE_BITS)
        choices = [{offset: Fraction(1)} for offset in offsets if spread(offset) <= bound**2]
        is_exact = bool(choices) and math.isqrt(spread(offsets[0])) <= self._noise
        if not is_exact and (
            found := best_probabilities(offsets, t_counts, self.bits, self.problem.epsilon)
        ):
            choices.append({offsets[place]: probability for place, probability in found.items()})
        return min(choices, key=self._mean, default={})

    def _mean(self, mixture: dict[Direction, Fraction]) -> Fraction:
        return Fraction(sum(self._operators[key].t_count * share for key, share in mixture.items()))

    def _spell(self, offset: Direction) -> bool:
        """Whether the form has a word for it. If not, it leaves the pool."""
        if offset not in self.words:
            if (word := self.problem.spell(self._operators[offset].codes())) is None:
                del self._operators[offset]
                return False
            self.words[offset] = word
        return True


def _add_single_words(pool: _Pool, form_name: str) -> None:
    """A level that was crowded, or never searched, may hold a word that is within ε by itself."""
    problem, most = pool.problem, math.ceil(pool.mean_t_count) - 1
    if most <= 4 - _QUICK_PER_BIT * math.log2(problem.epsilon):
        pool.add(neighbours.closest(problem, pool.direction, pool.bits, problem.epsilon, most))
        return
    with suppress(LimitError, NotInFormError):
        pool.add([neighbours.of_word(problem, solve(problem, form_name).codes, pool.bits)])


def _add_corners(pool: _Pool, form_name: str) -> None:
    """Words within s/4 of corners at the distance s surround the target, whose faces are at s/3.

    At s = ¾·√ε none is further than √ε, so they always give a mixture.
    """
    problem, one = pool.problem, 1 << pool.bits

    def spell(codes: bytes) -> Word | None:
        # The form's own word may hold a prefix that the corners lack: see `_after`.
        return None if problem.spell(codes) is None else Word(problem.gate_set, codes)

    least = min(pool.root * 3 / 4, Fraction(1, 2))
    size = min(pool.widest_use / 2, Fraction(1, 2))
    while not pool.best:
        size = max(size, least)
        side = math.floor(size * one / Fraction(math.sqrt(3)))
        corners = []
        for signs in _CORNERS:
            turn = (math.isqrt(one * one - 3 * side * side), *(sign * side for sign in signs))
            target = _as_target(quaternions.product(pool.direction, turn, pool.bits), pool.bits)
            effort = problem.effort * (_CORNER_EFFORT if qubit.applies(problem.gate_set) else 1)
            corner = replace(problem, target=target, epsilon=size / 4, spell=spell, effort=effort)
            try:
                codes = solve(corner, form_name).codes
            except LimitError:
                raise _refusal(problem) from None
            corners.append(neighbours.of_word(problem, codes, pool.bits))
        pool.add(corners)
        if size == least:
            break
        size /= 4


def _after(problem: Problem, codes: bytes) -> Problem:
    """The same problem for what follows this word."""
    target = problem.target.times(problem.gate_set.matrices.product(codes).dagger())
    return replace(problem, target=target, spell=lambda rest: problem.spell(codes + rest))


def _as_target(direction: Direction, bits: int) -> Target:
    w, x, y, z = (balls.from_fixed(part, bits) for part in direction)
    return Target(lambda: acb_mat([[acb(w, -z), acb(-y, -x)], [acb(y, -x), acb(w, z)]]))


def _refusal(problem: Problem) -> LimitError:
    gate_set, epsilon = problem.gate_set, problem.epsilon
    steps = any_gate_set.STEPS * problem.effort
    reached = promise(gate_set, steps, above=Fraction(math.sqrt(epsilon)))
    advice = f"In reach is `epsilon={float(reached) ** 2:.2g}`." if reached else "Use a larger ε."
    return LimitError(
        f"a mixture within ε = {float(epsilon):.3g} is out of reach for {gate_set.title}. {advice} "
        f"More than `effort={problem.effort:g}` takes longer and searches further."
    )
