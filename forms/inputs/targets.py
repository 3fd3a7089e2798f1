"""A unitary to come close to: a matrix of any kind, a toolkit's gate, or text such as `rz(0.1)`."""

from __future__ import annotations

import math
import re
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from functools import partial, reduce
from operator import mul
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from flint import acb, acb_mat, arb

from ... import limits
from ...automata.explore import Budget
from ...errors import InputError, ParseError, quoted
from ...flint_precision import precision, require_narrow
from ...rings import ExactMatrix
from ...rings.matrices import balls, unitaries
from ...rings.matrices.distances import Floats, operator_distance, to_floats
from ...rings.matrices.float_matrix import FloatMatrix, rounding_of_floats
from ...rings.matrices.scaled_unitaries import squared_norm
from ...rings.numbers.inexact import midpoint, to_ball
from ...rings.reading.matrix_text import parse_text
from ..gates import GateSet, standard
from ..notation.misreadings import TwoReadingsError
from ..words import Order, Word, word
from .angles import Angle, read_angles
from .matrices import as_matrix, check_nearly_unitary, constants

Balls: TypeAlias = Callable[[], acb_mat]
"""A matrix at the working precision."""

TEXT_ERROR = Fraction(1, 2**800)
"""Irrational numbers in text are known to 2^-1024. This allows for arithmetic on them."""

_SPARE_BITS = 64
# The fourth is usually past all that is known of a target.
_PRECISIONS = [160 << doublings for doublings in range(8)]
_FLOAT_BITS = 64


def _u3(theta: acb, phi: acb, lam: acb) -> acb_mat:
    sine, cosine = (theta / 2).sin_cos()
    left, right = (1j * phi).exp(), (1j * lam).exp()
    return acb_mat([[cosine, -right * sine], [left * sine, left * right * cosine]])


# OpenQASM's gates, which are taken up to phase.
_GATES = {
    name: standard.GATES[standard.OPENQASM_SYNONYMS.get(name, name)]
    for name in ("rx", "ry", "rz", "p", "phase", "u1", "u2", "u3", "u")
}
_CALL = re.compile(rf"(?<![\w.\\])({'|'.join(_GATES)}) *+\(", re.IGNORECASE)
_MATRIX_MARK = re.compile(r"[\[{,;&\n]")
_LAST_MARK = re.compile(r"(?:\*|(?<=\))\.[THI])(?=\s*+\Z)")
_HOW = "A target is a matrix, or text such as rz(0.1), rx(pi/128) or u3(1, 2, 3)."


class Measured(NamedTuple):
    distance: float
    """The nearest float, or 0.0 for a distance too small to tell from 0."""
    within: bool | None
    """Whether it is certainly at most ε, or certainly not. None if the two cannot be told apart."""


@dataclass(frozen=True)
class Target:
    """A unitary, up to phase. A matrix that is one only up to rounding stands for the closest."""

    _balls: Balls
    uncertainty: float = 0.0
    """How far the given matrix may be from the one that was meant."""
    exact: ExactMatrix | None = None
    given: FloatMatrix | None = None

    def matrix(self, bits: int) -> acb_mat:
        """Balls of radius below 2^-bits, whatever a large angle or a long product loses."""
        working = bits + _SPARE_BITS
        while True:
            with precision(working):
                found = self._balls()
                if all(entry.rad() < balls.from_fixed(1, bits) for entry in found.entries()):
                    return found
            working *= 2

    def measure(self, operator: ExactMatrix, epsilon: Fraction = Fraction(2)) -> Measured:
        """The operator distance of any multiple of a unitary.

        The precision rises until both answers are certain.
        """
        for bits in _PRECISIONS:
            with precision(bits):
                ball = operator_distance(balls.matrix(operator), self.matrix(bits))
                is_final = ball.rad() < balls.rational(TEXT_ERROR)
                ball += arb(0, balls.rational(TEXT_ERROR))
                spare = balls.rational(epsilon) - ball
            within = True if spare >= 0 else False if spare < 0 else None
            if is_final or (within is not None and ball.rel_accuracy_bits() >= _FLOAT_BITS):
                return Measured(float(ball) if ball > 0 else 0.0, within)
        raise ArithmeticError("the distance could not be enclosed")

    def times(self, left: ExactMatrix) -> Target:
        """With a multiple of a unitary on its left."""
        return Target(lambda: balls.matrix(left) * self._balls(), self.uncertainty)

    def to_numpy(self) -> Floats:
        with precision(128):
            unitary = unitaries.closest_unitary(self.matrix(128))
            require_narrow(unitary.entries(), _FLOAT_BITS)
            return to_floats(unitary)

    def to_float_matrix(self) -> FloatMatrix:
        """With all the digits that are known."""
        if self.given:
            return self.given
        with precision(bits := TEXT_ERROR.denominator.bit_length()):
            rows = unitaries.closest_unitary(self.matrix(bits)).tolist()
            parts = tuple(
                tuple((midpoint(z.real, bits), midpoint(z.imag, bits)) for z in row) for row in rows
            )
        floats = tuple(tuple(map(complex, row)) for row in rows)
        return FloatMatrix(floats, 0.0, int(bits * math.log10(2)), parts)


def as_target(gate_set: GateSet, source: Any, order: Order = "matrix") -> Target:
    """`order` is that of a product of gates in text."""
    found = _read(gate_set, source, order)
    return found if isinstance(found, Target) else _from_matrix(found)


def as_unitary(gate_set: GateSet, source: Any, order: Order = "matrix") -> Floats:
    """Any target in floats. A matrix is spared the balls, which are slow in a large dimension."""
    if isinstance(found := _read(gate_set, source, order), Target):
        return found.to_numpy()
    left, _, right = np.linalg.svd(found.to_numpy())
    return np.asarray(left @ right)


def _read(gate_set: GateSet, source: Any, order: Order) -> Target | ExactMatrix | FloatMatrix:
    """A matrix that is unitary up to rounding comes as it is."""
    if isinstance(source, Target):
        return source
    if isinstance(source, str):
        if mark := _LAST_MARK.search(source):
            reason = (
                "this may be a product, or a transpose or conjugate, which is not applied. "
                "Write a product with a space, as in rz(0.1) T, and any other result out."
            )
            raise ParseError(reason, source, mark.start())
        if _CALL.search(source):
            return _product(gate_set, source, order)
        if _MATRIX_MARK.search(source.strip()):
            source = parse_text(source, constants(gate_set), "the target")
        else:
            source = _word(gate_set, source, 0, len(source), order)
    if isinstance(source, Word):
        exact = word(source, gate_set=gate_set).matrix()
        return Target(partial(balls.matrix, exact), exact=exact)
    matrix = as_matrix(gate_set, _unwrapped(source))
    # The matrices of such a gate set's own words are only multiples of unitaries.
    if (
        gate_set.up_to_phase
        and isinstance(matrix, ExactMatrix)
        and matrix.shape == (gate_set.dimension,) * 2
        and squared_norm(matrix) not in (None, 1)
    ):
        return Target(partial(balls.matrix, matrix), exact=matrix)
    check_nearly_unitary(gate_set, matrix)
    return matrix


def _unwrapped(source: Any) -> Any:
    """The array of a gate of Cirq's or Qiskit's. Anything else is left as it is."""
    unbound = InputError(f"the gate {quoted(source)} has no matrix. Bind its parameters first.")
    if hasattr(source, "_unitary_"):
        if not isinstance(found := source._unitary_(), np.ndarray):
            raise unbound
        return found
    if hasattr(source, "is_parameterized") and source.is_parameterized():
        raise unbound
    return source


def _from_matrix(matrix: ExactMatrix | FloatMatrix) -> Target:
    entries: Balls
    if isinstance(matrix, ExactMatrix):
        entries, rounding = partial(balls.matrix, matrix), 0.0
        if matrix.is_unitary():
            return Target(entries, exact=matrix)
    else:
        entries, rounding = partial(balls.of_entries, matrix.decimals), _rounding(matrix)
    with precision(bits := 64 if rounding else TEXT_ERROR.denominator.bit_length()):
        defect = float(unitaries.defect(Target(entries).matrix(bits)).abs_lower())
    # U†U − 1 is twice as large as the way from U to a unitary.
    given = matrix if isinstance(matrix, FloatMatrix) else None
    return Target(entries, max(rounding, defect / 2), given=given)


def _rounding(matrix: FloatMatrix) -> float:
    """That of the floats' type. Decimals in text mean just what they say."""
    if matrix.digits or matrix.decimals != FloatMatrix(matrix.rows).decimals:
        return 0.0
    narrow = matrix.rounding in (rounding_of_floats(16), rounding_of_floats(32))
    return matrix.rounding if narrow else rounding_of_floats(64)


def _product(gate_set: GateSet, text: str, order: Order) -> Target:
    """Gates with angles, and exact words between them."""
    if gate_set.dimension != 2:
        raise InputError(
            f"{quoted(text)} is a qubit gate, and the form has dimension {gate_set.dimension}. "
            "Give a matrix."
        )
    parts: list[Balls | Word] = []
    position, length = 0, Budget(limits.WORD_LENGTH)
    while True:
        call = _CALL.search(text, position)
        stop = call.start() if call else len(text)
        if text[position:stop].strip(" \t\n*@·"):
            parts.append(exact := _word(gate_set, text, position, stop, order))
            length.spend(len(exact))
        if not call:
            break
        angles, position = read_angles(text, call.end())
        gate = _GATES[call[1].lower()]
        if len(angles) != (needed := len(gate.parameters)):
            reason = f"{call[1]} takes {needed} angle{'s' * (needed > 1)}, not {len(angles)}."
            raise ParseError(reason, text, call.start())
        parts.append(partial(_called, gate, angles))
    factors = [partial(balls.matrix, x.matrix()) if isinstance(x, Word) else x for x in parts]
    ordered = factors if order == "matrix" else factors[::-1]
    return Target(lambda: reduce(mul, (factor() for factor in ordered)))


def _called(gate: standard.StandardGate, angles: list[Angle]) -> acb_mat:
    return _u3(*gate.u_angles([acb(to_ball(angle).real) for angle in angles], acb.pi() / 4))


def _word(gate_set: GateSet, text: str, start: int, stop: int, order: Order) -> Word:
    if not text.strip():
        raise InputError(f"the target is empty. {_HOW}")
    try:
        return word(text[start:stop].strip(" \t\n*@·"), order=order, gate_set=gate_set)
    except TwoReadingsError:
        raise
    except ParseError:
        reason = f"this is neither a word nor one of {', '.join(_GATES)} with its angles. {_HOW}"
        raise ParseError(reason, text, stop - len(text[start:stop].lstrip())) from None
