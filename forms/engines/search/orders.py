"""Relations that lie too deep for the ball: the orders of short words, such as R¹⁶ = S.

The powers of many words are taken at once, modulo a prime. Exact matrices confirm each that is a
scalar there.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice

import numpy as np

from ....rings.matrices.stacks import pad
from ...gates import GateSet
from .ball import Ball

_MOST_WORDS = 300
_MOST_FREE_FACTORS = 24
_LEAST_TRIED_POWERS = 120
_MOST_CONFIRMED = 60


def finite_orders(ball: Ball) -> Iterator[tuple[bytes, int]]:
    """Short words w·c, for a free element c, each with an exponent that makes it a scalar."""
    syllables = ball.syllables
    field, group, matrices = syllables.field, syllables.group, syllables.matrices
    radii = range(1, min(ball.radius, ball.grow_within(_MOST_WORDS) + 1) + 1)
    words = [word for radius in radii for word in ball.all_words(radius)][:_MOST_WORDS]
    elements = range(0, group.order, group.phases)[:_MOST_FREE_FACTORS]
    endings = list(map(syllables.spell_free, elements))
    free = field.product(syllables.modular_letters, pad(endings))
    stems = field.product(syllables.steps[:, 0], pad(words))
    bases = power = field.multiply(stems[:, None], free).reshape(-1, *free.shape[1:])
    orders, one = np.zeros(len(bases), int), np.eye(len(free[0]), dtype=np.int64)
    for exponent in range(1, max(_LEAST_TRIED_POWERS, 2 * matrices.root_order) + 1):
        orders[(orders == 0) & (power == one * power[:, :1, :1]).all(axis=(1, 2))] = exponent
        power = field.multiply(power, bases)
    # The ball has met every relation of up to twice its radius.
    lengths = orders * np.repeat(list(map(len, words)), len(free))
    deep = np.flatnonzero(lengths > 2 * ball.radius)
    # Conjugate words have one order and one length, so a few of each kind stand for the rest.
    kinds: dict[tuple[int, int], int] = {}
    for place in deep[np.argsort(lengths[deep], kind="stable")].tolist():
        kind = lengths[place], orders[place]
        kinds[kind] = kinds.get(kind, 0) + 1
        if kinds[kind] <= _MOST_FREE_FACTORS // 4 and len(kinds) <= _MOST_CONFIRMED:
            word, element = divmod(place, len(free))
            codes = syllables.spell_word(words[word]) + endings[element]
            product = matrices.product(codes * int(orders[place]))
            if product == matrices.product(b"") * product[0, 0]:
                yield codes, int(orders[place])


def loops(gate_set: GateSet, ball: Ball) -> Iterator[bytes]:
    """For each of those words, its least power that is free."""
    for word, order in finite_orders(ball):
        powers = (word * exponent for exponent in range(1, order + 1) if order % exponent == 0)
        free = (
            x for x in powers if gate_set.free_element(gate_set.matrices.product(x)) is not None
        )
        yield from islice(free, 1)
