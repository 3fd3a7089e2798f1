"""A coset that a T-optimal form misses, deeper than its words can be gone through one by one."""

from __future__ import annotations

from collections import defaultdict
from functools import cache

import numpy as np

from .... import limits
from ....rings.matrices.stacks import Integers
from ...gates import Element
from ...language.pieces import Pieces
from .ball import Ball


def missing_coset(ball: Ball, pieces: Pieces, t_count: int) -> list[int] | None:
    """The first canonical word of this T-count whose fingerprint no stem of the form has."""
    most, gate_set = limits.SEARCHED_FOR_A_WORD.most, pieces.gate_set
    if not ball.fits(t_count, most):
        return None
    walk = ball.walk

    @cache
    def step(stretch: Element, code: int) -> Integers:
        word = gate_set.word_of(stretch) + bytes([code])
        return ball.syllables.field.step_of(gate_set.matrices.product(word))

    probes = {0: walk.start[None]}
    for _ in range(t_count):
        if sum(len(each) * len(pieces.leaving(state)) for state, each in probes.items()) > most:
            return None
        following = defaultdict(list)
        for state, each in probes.items():
            for target, _, stretch, code in pieces.leaving(state):
                following[target].append(walk.times(each, step(stretch, code)))
        probes = {state: np.concatenate(parts) for state, parts in following.items()}
    closing = [walk.prints(each) for state, each in probes.items() if pieces.tails(state)]
    reached = np.concatenate([np.zeros(0, np.uint64), *closing])
    missed = np.flatnonzero(~np.isin(ball.levels[t_count].prints, reached))
    return list(ball.words(t_count, missed[:1])[0].tolist()) if len(missed) else None
