"""Taking the syllables that its classes name off a matrix, in time nearly linear in their number.

The next n syllables depend on only O(n) low digits. So, as in a fast GCD, each call cuts the matrix
to a part of its digits, peels that, and updates its longer numbers once. A matrix is transposed,
and a row holds the coefficients of its entries, so that a step is a product of integer matrices.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from functools import cache, lru_cache, reduce
from operator import mul
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from flint import fmpz, fmpz_mat, fmpz_poly, nmod_mat, nmod_poly
from flint.utils.flint_exceptions import DomainError

from ....rings import ExactMatrix
from ....rings.matrices.polynomial_products import Grid, height_bits
from ....rings.matrices.stacks import action
from ....rings.numbers import field
from ...gates import GateSet
from ...language.pieces import Piece
from ...residues.integral import IntegralRotations

Span: TypeAlias = tuple[int, ...]

_MACHINE_RANGE = 2**62
_EXACT_FLOATS = 2**53
_PARTS = 4
# Up to so many leaves, a matrix is updated after each.
_FAN_OUT = 24
# For more syllables, the gates' own small matrices multiply quicker than those of the steps.
_MULTIPLIED_OUT = 200


def span_of(rows: nmod_mat) -> Span:
    return tuple(map(int, rows.rref()[0].entries()))


class _Step(NamedTuple):
    """Removing a syllable: multiply by `undo`, and divide by the prime `places` times."""

    undo: Any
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
        self._word = cache(lambda c, code: gate_set.spell(gate_set.free.index(c)) + bytes([code]))
        self._step = cache(lambda *piece: self._undoing(self._word(*piece)))
        steps = [self._step(piece.stretch, piece.code) for piece in firsts.values() if piece]
        growth = max((int(abs(step.undo).sum(axis=0).max()) for step in steps), default=1)
        self._growth = growth
        least = 2 * max((step.places for step in steps), default=1) + 2
        fitting = int(math.log(_MACHINE_RANGE, ideal.prime) - math.log(growth, ideal.prime))
        self._leaf = max(least, fitting)
        """The digits that are peeled one syllable at a time."""
        self._kind = np.int64 if fitting >= least else object
        self._small = cache(lambda *piece: self._step(*piece).undo.astype(self._kind))
        exact = float if growth < _EXACT_FLOATS else object
        self._floats = cache(lambda *piece: self._step(*piece).undo.astype(exact))

    def peel(self, operator: ExactMatrix) -> list[Piece] | None:
        """The syllables up to the first class that names none. None if one does not divide."""
        gate_set, order, pieces, state = self._gate_set, self._ideal.order, [], 0
        # Invariant: `operator` is the given one without the pieces. Each of those lowers its
        # height, so this ends.
        while True:
            entries = self._primitive(operator)
            rows = [[c for x in row for c in field.coefficients(x, order)] for row in entries]
            digits = int(height_bits(entries) / math.log2(self._ideal.prime))
            try:
                run = self._run(fmpz_mat(rows), max(_FAN_OUT * self._leaf, digits), state, False)
            except DomainError:
                return None
            pieces += run.pieces
            if run.is_over:
                return pieces
            word, state = self._spelled(run.pieces), run.pieces[-1].target
            operator = gate_set.matrices.product(gate_set.alphabet.invert(word)) @ operator

    def _runs(self, matrix: fmpz_mat, precision: int, most: int, state: int) -> Iterator[_Run]:
        """From a matrix that is right to `precision` digits, each run from at most `most`."""
        # Invariant: `matrix` is the given one without the syllables so far, right to `precision`.
        while precision >= self._leaf:
            yield (run := self._run(matrix, min(most, precision), state))
            if run.undo is not None:
                matrix = matrix * run.undo / fmpz(self._ideal.prime) ** run.places
                precision, state = precision - run.places, run.pieces[-1].target
            if run.is_over:
                return

    def _run(self, matrix: fmpz_mat, precision: int, state: int, undoes: bool = True) -> _Run:
        modulus = fmpz(self._ideal.prime) ** precision
        entries = [entry % modulus for entry in matrix.entries()]
        if precision <= self._leaf:
            small = np.array(list(map(int, entries)), self._kind).reshape(matrix.nrows(), -1)
            return self._run_plainly(small, precision, state)
        matrix = fmpz_mat(matrix.nrows(), matrix.ncols(), entries)
        most = self._leaf if precision <= _FAN_OUT * self._leaf else precision // _PARTS
        runs = list(self._runs(matrix, precision, most, state))
        pieces = [piece for run in runs for piece in run.pieces]
        if not undoes:
            return _Run(pieces, None, 0, runs[-1].is_over)
        if len(pieces) > _MULTIPLIED_OUT:
            undo, places = self._undoing(self._spelled(pieces))
            return _Run(pieces, fmpz_mat(undo.tolist()), places, runs[-1].is_over)
        undos = [run.undo for run in runs if run.undo is not None]
        places = sum(run.places for run in runs)
        return _Run(pieces, reduce(mul, undos) if undos else None, places, runs[-1].is_over)

    def _run_plainly(self, matrix: Any, precision: int, state: int) -> _Run:
        """Whether the prime divides each product is seen when `undo` is applied."""
        prime, pieces, places = self._ideal.prime, [], 0
        while piece := self._firsts.get((state, self._span_in(matrix % prime))):
            more = self._step(piece.stretch, piece.code).places
            if places + more >= precision:
                break
            product = matrix @ self._small(piece.stretch, piece.code)
            state, places = piece.target, places + more
            matrix = product // prime**more % prime ** (precision - places)
            pieces.append(piece)
        return _Run(pieces, self._undo(pieces) if pieces else None, places, piece is None)

    def _undo(self, pieces: list[Piece]) -> fmpz_mat:
        """Their product, in floats for as long as those are exact."""
        first, *others = (self._floats(piece.stretch, piece.code) for piece in pieces)
        parts, bound = [first], self._growth
        # Invariant: no entry of the last part is above `bound`.
        for step in others:
            if bound * self._growth >= _EXACT_FLOATS:
                bound = int(abs(parts[-1]).max())
            if bound * self._growth < _EXACT_FLOATS:
                parts[-1], bound = parts[-1] @ step, bound * self._growth
            else:
                parts, bound = [*parts, step], self._growth
        whole = (part if part.dtype == object else part.astype(np.int64) for part in parts)
        return reduce(mul, (fmpz_mat(part.tolist()) for part in whole))

    def _span_in(self, coefficients: Any) -> Span:
        return self._span(np.asarray(coefficients, np.int64).tobytes())

    def _find_span(self, coefficients: bytes) -> Span:
        size, ideal = self._rotations.size, self._ideal
        entries = np.frombuffer(coefficients, np.int64).reshape(size, size, -1).swapaxes(0, 1)
        polynomials = entries.reshape(size**2, -1).tolist()
        digits = [nmod_poly(each, ideal.prime) % ideal.factor for each in polynomials]
        return span_of(self._rotations.over_prime_field(digits))

    def _spelled(self, pieces: list[Piece]) -> bytes:
        return b"".join([self._word(piece.stretch, piece.code) for piece in pieces])

    def _undoing(self, word: bytes) -> _Step:
        gate_set, ideal = self._gate_set, self._ideal
        words = word, gate_set.alphabet.invert(word)
        forward, backward = (self._primitive(gate_set.matrices.product(w)) for w in words)
        modulus = field.modulus(ideal.order)
        scalar = sum((a * row[0] for a, row in zip(forward[0], backward, strict=True)), fmpz_poly())
        divider, places = self._rotations.divider([scalar % modulus])
        rows = action([[entry * divider for entry in row] for row in backward], ideal.order)
        return _Step(np.array(rows, object), places)

    def _primitive(self, operator: ExactMatrix) -> Grid:
        """A multiple of the transposed matrix that is integral, and not 0 at the ideal."""
        ideal, entries = self._ideal, self._rotations.matrix(operator).transpose().numerators
        divider, places = self._rotations.divider([x for row in entries for x in row])
        modulus, scale = field.modulus(ideal.order), fmpz(ideal.prime) ** places
        return [[entry * divider % modulus // scale for entry in row] for row in entries]
