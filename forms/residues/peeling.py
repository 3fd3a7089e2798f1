"""Taking the syllables that its classes name off a matrix, by halving.

A matrix is transposed, and a row holds the coefficients of its entries, so that a step is a product
of integer matrices.
"""

from __future__ import annotations

import math
from functools import cache, lru_cache, reduce
from operator import mul
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from flint import fmpz, fmpz_mat, fmpz_poly, nmod_poly
from flint.utils.flint_exceptions import DomainError

from ...rings import ExactMatrix
from ...rings.matrices.long_products import balanced_product
from ...rings.matrices.polynomial_products import Grid, height_bits
from ...rings.matrices.stacks import action
from ...rings.numbers import field
from ...rings.primes.halving import Halving
from ..gates import GateSet
from .classes import Firsts, Move
from .integral import IntegralRotations
from .lattices import Span, over_prime_field, span_of

_MACHINE_RANGE = 2**62
_EXACT_FLOATS = 2**53
# Past both, the gates' own small matrices multiply quicker than those of the steps.
_MULTIPLIED_OUT, _LOW_DEGREE = 200, 8

_Place: TypeAlias = tuple[fmpz_mat, int]
"""What is left of the matrix, and the automaton's state."""


class _Run(NamedTuple):
    """To remove the moves, multiply by `undo`, and divide by the prime `places` times."""

    moves: list[Move]
    undo: fmpz_mat
    places: int


class Peeler(Halving[_Place, _Run]):
    def __init__(self, gate_set: GateSet, rotations: IntegralRotations, firsts: Firsts) -> None:
        self._gate_set, self._rotations, self._firsts = gate_set, rotations, firsts
        self._ideal = ideal = rotations.ideal
        self._span = lru_cache(maxsize=1 << 14)(self._find_span)
        words = {move.word for move in firsts.values() if move}
        steps = {word: self._undoing(word) for word in words}
        undos = {word: np.array(rows, object) for word, (rows, _) in steps.items()}
        self._places = {word: places for word, (_, places) in steps.items()}
        self._growth = max((int(abs(undo).sum(axis=0).max()) for undo in undos.values()), default=1)
        least = 2 * max(self._places.values(), default=1) + 2
        fitting = int(math.log(_MACHINE_RANGE, ideal.prime) - math.log(self._growth, ideal.prime))
        self.leaf = max(least, fitting)
        self._kind = np.int64 if fitting >= least else object
        self._small = cache(lambda word: undos[word].astype(self._kind))
        exact = float if self._growth < _EXACT_FLOATS else object
        self._floats = cache(lambda word: undos[word].astype(exact))

    def peel(self, operator: ExactMatrix) -> list[Move] | None:
        """The syllables up to the first class that names none. None if one does not divide."""
        entries, ideal, moves = self._primitive(operator), self._ideal, []
        rows = [[c for x in row for c in field.coefficients(x, ideal.order)] for row in entries]
        digits = int(height_bits(entries) / math.log2(ideal.prime))
        place, part = (fmpz_mat(rows), 0), self.part_of(digits)
        # Invariant: `place` has an exact multiple of the operator without the moves, so its digits
        # never run out. Each move lowers its height, so this ends.
        try:
            while (run := self.run(place, part)) is not None:
                place, _ = self.apply(place, run)
                moves += run.moves
        except DomainError:
            return None
        return moves

    def cut(self, state: _Place, digits: int) -> _Place:
        matrix, modulus = state[0], fmpz(self._ideal.prime) ** digits
        entries = [entry % modulus for entry in matrix.entries()]
        return fmpz_mat(matrix.nrows(), matrix.ncols(), entries), state[1]

    def take(self, state: _Place) -> _Run | None:
        """Whether the prime divides each product is seen when the run is applied."""
        prime, (low, at), moves, places = self._ideal.prime, state, [], 0
        matrix = np.array(list(map(int, low.entries())), self._kind).reshape(low.nrows(), -1)
        while move := self._firsts.get((at, self._span_in(matrix % prime))):
            if places + (more := self._places[move.word]) >= self.leaf:
                break
            at, places = move.target, places + more
            matrix = matrix @ self._small(move.word) // prime**more % prime ** (self.leaf - places)
            moves.append(move)
        return _Run(moves, self._undo(moves), places) if moves else None

    def apply(self, state: _Place, run: _Run) -> tuple[_Place, int]:
        matrix = state[0] * run.undo / fmpz(self._ideal.prime) ** run.places
        return (matrix, run.moves[-1].target), run.places

    def join(self, runs: list[_Run]) -> _Run:
        moves = [move for run in runs for move in run.moves]
        if len(moves) > _MULTIPLIED_OUT and field.degree(self._ideal.order) > _LOW_DEGREE:
            rows, places = self._undoing(spelled(moves))
            return _Run(moves, fmpz_mat(rows), places)
        undo = balanced_product([run.undo for run in runs], mul)
        return _Run(moves, undo, sum(run.places for run in runs))

    def _undo(self, moves: list[Move]) -> fmpz_mat:
        """Their product, in floats for as long as those are exact."""
        first, *others = (self._floats(move.word) for move in moves)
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
        return span_of(over_prime_field(ideal, digits, size))

    def _undoing(self, word: bytes) -> tuple[list[list[int]], int]:
        """The rows of a run's `undo`, and its `places`."""
        gate_set, ideal = self._gate_set, self._ideal
        words = word, gate_set.alphabet.invert(word)
        forward, backward = (self._primitive(gate_set.matrices.product(w)) for w in words)
        modulus = field.modulus(ideal.order)
        scalar = sum((a * row[0] for a, row in zip(forward[0], backward, strict=True)), fmpz_poly())
        divider, places = self._rotations.divider([scalar % modulus])
        rows = action([[entry * divider for entry in row] for row in backward], ideal.order)
        return rows, places

    def _primitive(self, operator: ExactMatrix) -> Grid:
        """A multiple of the transposed matrix that is integral, and not 0 at the ideal."""
        ideal, entries = self._ideal, self._rotations.matrix(operator).transpose().numerators
        divider, places = self._rotations.divider([x for row in entries for x in row])
        modulus, scale = field.modulus(ideal.order), fmpz(ideal.prime) ** places
        return [[entry * divider % modulus // scale for entry in row] for row in entries]


def spelled(moves: list[Move]) -> bytes:
    return b"".join([move.word for move in moves])
