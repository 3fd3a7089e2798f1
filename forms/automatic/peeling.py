"""Taking the syllables that its classes name off a matrix, in time nearly linear in their number.

The next n syllables depend on only O(n) low digits. So, as in a fast GCD, each call cuts the matrix
to half its digits, peels that, and updates its own longer numbers once. A matrix is transposed,
and a row holds the coefficients of its entries, so that a step is a product of integer matrices.
"""

from __future__ import annotations

import math
from collections.abc import Mapping
from functools import cache, lru_cache, reduce
from operator import mul
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from flint import fmpz, fmpz_mat, fmpz_poly, nmod_mat, nmod_poly

from ...rings import ExactMatrix
from ...rings.matrices.polynomial_products import Grid, height_bits
from ...rings.matrices.stacks import action
from ...rings.numbers import field
from ..gates import Element, GateSet
from ..language.pieces import Piece
from ..residues.integral import IntegralRotations

Span: TypeAlias = tuple[int, ...]

_MACHINE_RANGE = 2**62
_DIGITS_PER_BIT = 2.1


def span_of(rows: nmod_mat) -> Span:
    return tuple(map(int, rows.rref()[0].entries()))


class _Step(NamedTuple):
    """Removing a syllable: multiply by `undo`, and divide by the prime `places` times."""

    undo: fmpz_mat
    small: Any
    """The same in numpy."""
    places: int


class _Run(NamedTuple):
    pieces: list[Piece]
    undo: fmpz_mat | None
    places: int
    is_over: bool
    """Whether it stopped for want of a syllable, and not of digits."""


class Peeler:
    def __init__(
        self,
        gate_set: GateSet,
        rotations: IntegralRotations,
        firsts: Mapping[tuple[int, Span], Piece | None],
    ) -> None:
        self._gate_set, self._rotations, self._firsts = gate_set, rotations, firsts
        self._ideal = ideal = rotations.ideal
        self._span = lru_cache(maxsize=1 << 14)(self._find_span)
        self._step = cache(self._find_step)
        steps = [self._step(piece.stretch, piece.code) for piece in firsts.values() if piece]
        growth = max((int(abs(step.small).sum(axis=0).max()) for step in steps), default=1)
        least = 2 * max((step.places for step in steps), default=1) + 2
        fitting = int(math.log(_MACHINE_RANGE, ideal.prime) - math.log(growth, ideal.prime))
        self._leaf = max(least, fitting)
        """The digits that are peeled one syllable at a time."""
        self._kind = np.int64 if fitting >= least else object
        self._small = cache(lambda *piece: self._step(*piece).small.astype(self._kind))

    def peel(self, operator: ExactMatrix) -> list[Piece] | None:
        """The syllables up to the first class that names none."""
        entries, order = self._primitive(operator), self._ideal.order
        rows = [[c for entry in row for c in field.coefficients(entry, order)] for row in entries]
        digits = _DIGITS_PER_BIT * height_bits(entries) / math.log2(self._ideal.prime)
        precision = int(digits) + self._leaf
        # Each syllable lowers the height of a matrix, so enough digits end the run.
        while not (run := self._run(fmpz_mat(rows), precision, 0)).is_over:
            precision *= 2
        return run.pieces

    def _run(self, matrix: fmpz_mat, precision: int, state: int) -> _Run:
        """From a matrix that is right modulo the prime to the power `precision`."""
        prime = fmpz(self._ideal.prime)
        modulus = prime**precision
        entries = [entry % modulus for entry in matrix.entries()]
        if precision <= self._leaf:
            small = np.array(list(map(int, entries)), self._kind).reshape(matrix.nrows(), -1)
            return self._run_plainly(small, precision, state)
        matrix, shorter = fmpz_mat(matrix.nrows(), matrix.ncols(), entries), precision // 2
        shorter = max(shorter, self._leaf)
        pieces, undo, places, is_over = [], None, 0, False
        # Invariant: `matrix` is the given one times `undo` over the prime to the power `places`.
        while precision - places >= self._leaf and not is_over:
            part = self._run(matrix, min(shorter, precision - places), state)
            is_over = part.is_over
            if part.undo is not None:
                matrix = matrix * part.undo / prime**part.places
                undo = part.undo if undo is None else undo * part.undo
                pieces += part.pieces
                places, state = places + part.places, pieces[-1].target
        return _Run(pieces, undo, places, is_over)

    def _run_plainly(self, matrix: Any, precision: int, state: int) -> _Run:
        prime, pieces, places = self._ideal.prime, [], 0
        while piece := self._firsts.get((state, self._span_in(matrix % prime))):
            step = self._step(piece.stretch, piece.code)
            if places + step.places >= precision:
                break
            product = (
                matrix @ self._small(piece.stretch, piece.code) % prime ** (precision - places)
            )
            if (product % prime**step.places).any():
                piece = None  # the matrix is no word's
                break
            matrix = product // prime**step.places
            pieces.append(piece)
            state, places = piece.target, places + step.places
        undos = [self._step(each.stretch, each.code).undo for each in pieces]
        return _Run(pieces, reduce(mul, undos) if undos else None, places, piece is None)

    def _span_in(self, coefficients: Any) -> Span:
        return self._span(np.asarray(coefficients, np.int64).tobytes())

    def _find_span(self, coefficients: bytes) -> Span:
        size, ideal = self._rotations.size, self._ideal
        entries = np.frombuffer(coefficients, np.int64).reshape(size, size, -1).swapaxes(0, 1)
        polynomials = entries.reshape(size**2, -1).tolist()
        digits = [nmod_poly(each, ideal.prime) % ideal.factor for each in polynomials]
        return span_of(self._rotations.over_prime_field(digits))

    def _find_step(self, stretch: Element, code: int) -> _Step:
        gate_set, ideal = self._gate_set, self._ideal
        word = gate_set.spell(gate_set.free.index(stretch)) + bytes([code])
        words = word, gate_set.alphabet.invert(word)
        forward, backward = (self._primitive(gate_set.matrices.product(w)) for w in words)
        modulus = field.modulus(ideal.order)
        scalar = sum((a * row[0] for a, row in zip(forward[0], backward, strict=True)), fmpz_poly())
        divider, places = ideal.divider(ideal.leading([scalar % modulus])[0])
        rows = action([[entry * divider for entry in row] for row in backward], ideal.order)
        return _Step(fmpz_mat(rows), np.array(rows, object), places)

    def _primitive(self, operator: ExactMatrix) -> Grid:
        """A multiple of the transposed matrix that is integral, and not 0 at the ideal."""
        ideal, entries = self._ideal, self._rotations.matrix(operator).transpose().numerators
        divider, places = ideal.divider(ideal.leading([x for row in entries for x in row])[0])
        modulus, scale = field.modulus(ideal.order), fmpz(ideal.prime) ** places
        return [[entry * divider % modulus // scale for entry in row] for row in entries]
