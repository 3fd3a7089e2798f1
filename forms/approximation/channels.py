"""A random choice among qubit unitaries: its distance from a target, and the best probabilities.

Let (w, v) be the unit quaternion of target⁻¹·word, and χ the mean of its outer square. Half the
diamond distance is half the trace norm of χ − e₀e₀ᵀ, since the eigenvectors of that are orthogonal
unitaries. Its trace is 0 and it has one negative eigenvalue, whose size is so the distance.

With the *spread* δ = mean |v|² and the *drift* b = mean w·v, the distance lies between √(δ² + |b|²)
and δ + |b|. Words at the distance √ε therefore give ε, once their drifts cancel.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from fractions import Fraction
from functools import partial

from flint import arb, arb_mat

from ...flint_precision import precision, require_narrow
from ...rings import ExactMatrix
from ...rings.matrices import balls, simplex, unitaries
from ..inputs.targets import TEXT_ERROR, Target
from .quaternions import Direction

_BITS = 1024
_SPARE_BITS = 48
_BISECTIONS = 64
# This share of ε is left for rounding the probabilities, to this many places more than it needs.
_MARGIN, _SPARE_PLACES = Fraction(1, 10**4), 5


def spread(offset: Direction) -> int:
    """|v|², times 4^bits."""
    return sum(part * part for part in offset[1:])


def best_probabilities(
    offsets: Sequence[Direction], t_counts: Sequence[int], bits: int, epsilon: Fraction
) -> dict[int, Fraction] | None:
    """Decimals of sum 1, by place, with the least mean T-count that keeps δ + |b|₁ within ε.

    The linear program has five rows, so at most five words are chosen. None if no choice will do.
    """
    coarse = _SPARE_BITS - math.floor(math.log2(epsilon))
    offsets, bits = [tuple(x >> bits - coarse for x in q) for q in offsets], coarse
    budget = math.floor(epsilon * (1 - _MARGIN) * (1 << bits))
    words = [[1, *(q[0] * x >> bits for x in q[1:]), spread(q) >> bits] for q in offsets]
    # Drift that is left along an axis, in either sense, is paid for out of the budget.
    drifts = [[0, *(sign * (j == k) for j in range(3)), 1] for k in range(3) for sign in (1, -1)]
    columns = [*words, *drifts, [0, 0, 0, 0, 1], [0, 0, 0, 0, -1]]
    unspent, overspent = len(columns) - 2, len(columns) - 1
    # Overspending outweighs any T gates, and those outweigh any gain in distance.
    costs = [*(count << 2 * bits for count in t_counts), *[0] * len(drifts), -1, 1 << 4 * bits]
    _, *drift, spent = words[0]
    start = [0, *(len(words) + 2 * k + (drift[k] > 0) for k in range(3))]
    start.append(overspent if spent + sum(map(abs, drift)) > budget else unspent)
    weights = simplex.minimize(costs, columns, [1, 0, 0, 0, budget], start)
    if overspent in weights:
        return None
    chosen = {place: weight for place, weight in weights.items() if place < len(words)}
    furthest = max(math.isqrt(spread(offsets[place])) for place in chosen)
    return _in_decimals(chosen, len(str(furthest // budget)) + _SPARE_PLACES)


def _in_decimals(probabilities: dict[int, Fraction], places: int) -> dict[int, Fraction]:
    rounded = {key: round(probability, places) for key, probability in probabilities.items()}
    rounded[max(rounded, key=rounded.__getitem__)] += 1 - sum(rounded.values())
    return {key: probability for key, probability in rounded.items() if probability}


def half_diamond_distance(
    target: Target, operators: Sequence[ExactMatrix], probabilities: Sequence[Fraction]
) -> arb:
    """A number that is certainly no less, and agrees to 60 bits. 0 if it cannot be told from 0."""
    with precision(_BITS):
        undo = unitaries.dagger(target.matrix(_BITS))
        chi = arb_mat(4, 4)
        for operator, probability in zip(operators, probabilities, strict=True):
            word = Target(partial(balls.matrix, operator)).matrix(_BITS)
            offset = arb_mat([unitaries.quaternion(undo * word)])
            chi += offset.transpose() * offset * balls.rational(probability)
        require_narrow(chi.entries(), TEXT_ERROR.denominator.bit_length())
        (_, *b), *rows = chi.tolist()
        drift, inner = arb_mat([b]), arb_mat([row[1:] for row in rows])
        delta, identity = inner.trace(), arb_mat(3, 3, 1)
        high = (delta + unitaries.length(b)).upper()
        if not high > balls.rational(TEXT_ERROR):
            return arb(0)
        low = high / 2
        # By Schur's complement, χ − e₀e₀ᵀ + x is positive where x − δ > bᵀ(inner + x)⁻¹b.
        # Invariant: it is certainly so at `high`.
        for _ in range(_BISECTIONS):
            x = ((low + high) / 2).mid()
            needed = (drift * (inner + identity * x).solve(drift.transpose()))[0, 0]
            low, high = (low, x) if x - delta > needed else (x, high)
        return (high + balls.rational(TEXT_ERROR)).upper()
