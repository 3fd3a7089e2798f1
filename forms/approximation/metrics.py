"""What a bound on the distance of a unitary X from the identity tells a search.

A search looks at |tr X|, or at the Frobenius distance from X to the nearest scalar once both have
determinant 1. Let X have the eigenvalues exp(iθₖ). Taking the mean off the θₖ divides X by a root
of its determinant, and a chord is shorter than its arc. So that distance is at most ‖θ − mean‖.
"""

from __future__ import annotations

import math

import numpy as np

from ...rings.matrices.distances import operator_distances_from_identity, trace_shortfalls
from ..sweeps.batches import Matrices

ROUNDING = 1e-10
"""More than floats lose in a searched word: under a thousand products of unitaries."""


def single_rounding(dimension: int) -> float:
    """Twice the most error of tr U†V in single precision: 2d² terms, whose sizes sum to d."""
    return dimension * (2 * dimension**2 + 2) * float(np.finfo(np.float32).eps)


class OperatorNorm:
    """2·sin(w/4), where w is the shortest arc that holds the eigenvalues."""

    of = staticmethod(operator_distances_from_identity)

    def least_trace(self, dimension: int, value: float) -> float:
        """Of |tr X|, where the measure of X is at most `value`."""
        # Along the middle of the arc, each eigenvalue has a part of at least cos(w/2).
        return dimension * (1 - value**2 / 2)

    def radius(self, dimension: int, value: float) -> float:
        """The greatest Frobenius distance in SU(d), where the measure is at most `value`."""
        # The angles vary most with half of them at each end of the arc.
        return 4 * math.asin(min(1, value / 2)) * math.sqrt(dimension**2 // 4 / dimension)


class TraceShortfall:
    """d − |tr X|."""

    of = staticmethod(trace_shortfalls)

    def least_trace(self, dimension: int, value: float) -> float:
        return dimension - value

    def radius(self, dimension: int, value: float) -> float:
        # At the phase of the trace, the chords to the eigenvalues have squares of sum 2·value.
        # None is longer than the root of that, and the longest has the most arc for its length.
        chord = math.sqrt(2 * value)
        return 2 * math.asin(chord / 2) if chord < 2 else chord * math.pi / 2


Metric = OperatorNorm | TraceShortfall
"""Their methods mean the same, and the first says what."""
OPERATOR_NORM, TRACE_SHORTFALL = OperatorNorm(), TraceShortfall()


def typical_unitaries(dimension: int, number: int) -> Matrices:
    """Uniformly random, and the same on every run."""
    real, imaginary = np.random.RandomState(0).normal(size=(2, number, dimension, dimension))
    left, _, right = np.linalg.svd(real + 1j * imaginary)
    return np.asarray(left @ right)


def share_within(dimension: int, epsilon: float) -> float:
    """About what share of all unitaries is within ε of a given one, in the operator norm.

    By Weyl's formula, the eigenvalues lie in one short arc w with the chance h·w^(d²)/(2π)^d, where
    h is the determinant of Hilbert's matrix. In some arc, it is 2π times the derivative of that.
    Widom's formula for long arcs has 4·sin(w/4) for w, and a power of the cosine.
    """

    def log_superfactorial(n: int) -> float:
        return sum(math.lgamma(k + 1) for k in range(n))

    log_hilbert = 4 * log_superfactorial(dimension) - log_superfactorial(2 * dimension)
    log_constant = log_hilbert + 2 * math.log(dimension) - (dimension - 1) * math.log(math.tau)
    log_share = log_constant + (dimension**2 - 1) * math.log(2 * epsilon)
    cosine_squared = max(1 - epsilon**2 / 4, dimension**-2.0)
    return math.exp(min(0, log_share + 3 / 8 * math.log(cosine_squared)))
