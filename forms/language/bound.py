"""A bound below the T-count that ε-approximation needs in the worst case, by counting volume.

The ε-balls round the operators have to cover SU(d): Glaudell, Ross and Taylor (arXiv:1803.05047,
Proposition 4.24) and Jain, Kalra and Prakash (arXiv:2011.07970, Theorem 2). Their volumes are
those of the distance ‖U − V‖_F/√2, which for a qubit is the operator norm. A ball is taken to be
Euclidean, so the bound is asymptotic in ε.
"""

from __future__ import annotations

import math
from bisect import bisect_left
from contextlib import suppress
from dataclasses import dataclass
from decimal import Decimal, InvalidOperation

from ... import limits
from ...automata import Formula, Series
from ...errors import InputError, quoted
from .compiled import BY_T, Language, canonical_language
from .density import spans_every_direction

_FAR = 600


@dataclass(frozen=True, repr=False)
class Bound:
    """A lower bound on the T-count that comes within ε of every unitary. `int` gives it.

    For small ε it is about `exponent` · log(1/ε) − `offset`, to base `growth_rate`.

    Attributes:
        t_count: The bound.
        exponent: d² − 1, the dimension of SU(d).
        growth_rate: That of the form's operators.
        offset: The constant of the asymptote.

    >>> sy.form("ma").bound(1e-10)
    95 (for small ε, n ≥ 3·log_2(1/ε) − 4.933)
    """

    t_count: int
    exponent: int
    growth_rate: float
    offset: float

    def __int__(self) -> int:
        return self.t_count

    @property
    def asymptote(self) -> str:
        """The bound for small ε, as an inequality in text."""
        sign = "−" if self.offset >= 0 else "+"
        return f"n ≥ {self.exponent}·log_{self.growth_rate:g}(1/ε) {sign} {abs(self.offset):.3f}"

    def __str__(self) -> str:
        return f"{self.t_count} (for small ε, {self.asymptote})"

    __repr__ = __str__


def bound_for(language: Language, epsilon: float | str | Decimal) -> Bound:
    gate_set, meaning = language.gate_set, language.meaning
    counts = [language.series(BY_T, True)]
    with suppress(InputError):
        if meaning.is_reduced:
            counts = [meaning.operator_series(True)]
        else:
            # Its operators have no formula, but are no more than its words, nor than all there are.
            counts.append(canonical_language(gate_set).series(BY_T, True))
    bound = max((covering_bound(each, gate_set.dimension, epsilon) for each in counts), key=int)
    if not spans_every_direction(language):
        raise InputError(
            "these gates are not dense: they lie in a smaller group, as real gates do, so no "
            "length of word comes near every unitary. Add a gate from outside that group."
        )
    return bound


def covering_bound(up_to_phase: Series, dimension: int, epsilon: float | str | Decimal) -> Bound:
    """The first T-count at which the balls round the operators have the volume of SU(d).

    Args:
        up_to_phase: The counts of operators without their phases. Each is d points of SU(d).
        dimension: d.
        epsilon: The radius of a ball.

    Returns:
        That T-count, and its asymptote.

    Raises:
        InputError: ε is not between 0 and 1, or the counts do not grow exponentially.
    """
    growth = Formula.from_series(up_to_phase).growth_rate
    if growth <= 1 + 1e-9:
        raise InputError(
            f"the form has {'too few' if growth else 'only finitely many'} operators"
            f"{'' if growth else ', too few'} to approximate every unitary. "
            "Use a complete form, over a gate set whose growth is more than 1."
        )
    exponent = dimension**2 - 1
    log_group = (
        math.log(2 ** (dimension - 1) * dimension) / 2
        + (dimension - 1) * (dimension + 2) / 2 * math.log(math.pi)
        - sum(math.lgamma(k + 1) for k in range(1, dimension))
    )
    log_unit_ball = exponent / 2 * math.log(math.pi) - math.lgamma(exponent / 2 + 1)
    constant = log_group - log_unit_ball - math.log(dimension)
    log_needed = constant - exponent * _logarithm(epsilon)

    def log_count(t_count: int) -> float:
        count = up_to_phase.total(t_count)
        return math.log(count) if count else -math.inf

    offset = (log_count(_FAR) - constant) / math.log(growth) - _FAR
    estimate = max(0, math.ceil((log_needed - constant) / math.log(growth) - offset))
    low, high = max(0, estimate - 2), estimate + 2
    limits.COUNT_T_COUNT.check(high)
    if low and log_count(low) >= log_needed:
        low = 0
    while log_count(high) < log_needed:
        high *= 2
    return Bound(bisect_left(range(high), log_needed, low, key=log_count), exponent, growth, offset)


def _logarithm(epsilon: float | str | Decimal) -> float:
    try:
        value = Decimal(str(epsilon))
        if 0 < value < 1:
            return float(value.ln())
    except InvalidOperation:
        pass
    raise InputError(f"ε must be a number between 0 and 1, such as 1e-10, not {quoted(epsilon)}.")
