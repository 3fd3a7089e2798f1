"""A float matrix to recover: how many of its digits are good, and how far an operator is from it.

The digits shown are only an upper bound. Those of a printed `complex64`, or of a double printed
to 50 places, give themselves away: each entry is a float of that width.
"""

from __future__ import annotations

import math
from fractions import Fraction
from itertools import product

import numpy as np
from flint import acb, acb_mat, arb

from ...rings import ExactMatrix
from ...rings.matrices import balls
from ...rings.matrices.distances import estimated_operator_norm
from ...rings.matrices.float_matrix import FloatMatrix, rounding_of_floats
from ...rings.matrices.scaled_unitaries import bounded_multiple
from ...rings.matrices.unitaries import dagger, normalized, overlap
from ...rings.numbers.inexact import bits_for
from ..gates import GateSet
from ..gates.adjoint import hermitian_basis
from ..inputs.matrices import LOOSEST_TOLERANCE
from .exact import is_adjoint_shape

DEFAULT_TOLERANCE = 1e-11

# The default leaves this much room over a double's last place, for errors that add up.
_HEADROOM = 1e5
_LOOSEST_FOR_SINGLES = 1e-5
_SHORT_DECIMALS = 1e-5
_SINGLE_DIGITS, _DOUBLE_DIGITS = 7, 17
_BITS_FOR_DOUBLES = 128
_SMALLEST_FLOAT = 1e-300
# They are evaluated to 2^-1024, and this leaves room for the arithmetic on them.
_CLOSED_FORMS = 1e-280


def working_bits(matrix: FloatMatrix) -> int:
    """The `precision` inside which to use a `NoisyMatrix`."""
    is_doubles = _fits(matrix, np.float64) and not matrix.is_closed_form
    return _BITS_FOR_DOUBLES if is_doubles else bits_for(matrix.digits)


class NoisyMatrix:
    """A unitary or an adjoint matrix. `defect` is the norm of U†U − I."""

    def __init__(self, gate_set: GateSet, matrix: FloatMatrix) -> None:
        self.gate_set, self.matrix = gate_set, matrix
        self.is_adjoint = is_adjoint_shape(gate_set, matrix.shape)
        self._balls = balls.of_entries(matrix.decimals)
        self._basis = list(map(balls.of_entries, hermitian_basis(gate_set.dimension)))
        defect = estimated_operator_norm(dagger(self._balls) * self._balls - 1)
        self.defect = _as_float(defect)
        self.unitary_bits = -float(defect.log_base(2)) if defect > 0 else math.inf
        self._own_tolerance = _own_tolerance(matrix, self.defect)

    def tolerances(self) -> list[float]:
        """Those that the digits call for, the tightest first."""
        if self._own_tolerance:
            return [self._own_tolerance]
        found = [DEFAULT_TOLERANCE]
        if DEFAULT_TOLERANCE < self.rounded() <= LOOSEST_TOLERANCE:
            found = [self.rounded()]
        may_be_single = not 0 < self.matrix.digits < _SINGLE_DIGITS
        if self.defect > DEFAULT_TOLERANCE and may_be_single and _fits(self.matrix, np.float32):
            stored = len(self.matrix.rows) * rounding_of_floats(32)
            found.append(max(found[-1], stored, min(4 * self.defect, _LOOSEST_FOR_SINGLES)))
        return found

    def rounded(self) -> float:
        """How far rounding can have moved the matrix, or 0 if its digits stand as they are."""
        moved = len(self.matrix.rows) * self.matrix.rounding
        # Short decimals such as 0.6 and 0.8 are exact if they make a unitary as they stand.
        exact = self.defect <= DEFAULT_TOLERANCE and self.matrix.rounding >= _SHORT_DECIMALS
        is_no_excuse = self.defect > 3 * moved > 3 * LOOSEST_TOLERANCE
        return 0.0 if exact or is_no_excuse or self._own_tolerance else moved

    def unitary(self) -> acb_mat:
        """The matrix, or a unitary that has it for its adjoint matrix."""
        if not self.is_adjoint:
            return self._balls
        # Over an orthonormal basis, Σ (U·B·U†)·M·B = tr(U†M)·U. Some matrix unit M keeps it large.
        size, scale = self.gate_set.dimension, (self._basis[0] * self._basis[0]).trace()
        images = [
            sum((b * self._balls[i, j] for i, b in enumerate(self._basis)), acb_mat(size, size))
            for j in range(len(self._basis))
        ]
        multiples = []
        for row, column in product(range(size), repeat=2):
            unit = acb_mat(size, size)
            unit[row, column] = 1
            terms = (image * unit * b / scale for image, b in zip(images, self._basis, strict=True))
            multiples.append(sum(terms, unit / size))
        largest = max(multiples, key=lambda multiple: overlap(multiple, multiple).real.mid())
        return normalized(largest)

    def adjoint_of(self, unitary: acb_mat) -> acb_mat:
        scale = (self._basis[0] * self._basis[0]).trace()
        images = [unitary * b * dagger(unitary) for b in self._basis]
        return acb_mat([[(b * image).trace() / scale for image in images] for b in self._basis])

    def distances(self, operator: ExactMatrix) -> tuple[float, float, int]:
        """In the operator norm: at the best phase, and at the best power of W, with that power.

        The operator may be any multiple of a unitary.
        """
        safe = bounded_multiple(operator) if self.gate_set.up_to_phase else operator
        unitary = normalized(balls.of_entries(safe))
        if self.is_adjoint:
            distance = _as_float(estimated_operator_norm(self.adjoint_of(unitary) - self._balls))
            return distance, distance, 0
        trace, phases = overlap(unitary, self._balls).mid(), self.gate_set.free.phases
        turns = round(float(np.angle(complex(trace))) / math.tau * phases) % phases
        free, fixed = (
            _as_float(estimated_operator_norm(unitary * phase - self._balls))
            for phase in (trace.sgn(), (acb(2 * turns) / phases).exp_pi_i())
        )
        return free, fixed, turns


def _own_tolerance(matrix: FloatMatrix, defect: float) -> float | None:
    """For entries that say more than doubles can, whose errors then excuse nothing."""
    if _fits(matrix, np.float64) and not matrix.is_closed_form:
        return None
    # A short decimal inside a closed form, as in exp(0.001i), means just what it says.
    if matrix.is_closed_form or (0 < matrix.digits < _SINGLE_DIGITS and defect < _CLOSED_FORMS):
        return _CLOSED_FORMS
    is_long = matrix.digits > _DOUBLE_DIGITS
    return _HEADROOM * max(10.0**-matrix.digits, _SMALLEST_FLOAT) if is_long else None


def _fits(matrix: FloatMatrix, width: type[np.floating]) -> bool:
    """Whether each part is a float of this width, cut to as many places as the part has."""
    parts = (part for row in matrix.decimals for entry in row for part in entry)
    return all(
        abs(part) <= 2 and abs(Fraction(float(width(float(part)))) - part) * part.denominator <= 1
        for part in parts
    )


def _as_float(size: arb) -> float:
    """Never 0 by underflow."""
    return max(float(size), _SMALLEST_FLOAT) if size > 0 else 0.0
