"""A gate set as orthogonal matrices with one prime in their denominators, or why it is not so."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import cache, lru_cache, partial, reduce
from itertools import product
from operator import mul

from flint import fmpz_poly

from ....errors import InputError, quoted
from ....rings import Cyclotomic, ExactMatrix
from ....rings.lattices.self_dual import Map, Space
from ....rings.matrices.orders import Order
from ....rings.numbers.field import prime_factors
from ...gates import GateSet
from ...gates.adjoint import has_rotations, rotation_of

_MOST_DEGREE = 4
_LARGEST_COEFFICIENT = 3


class UnfitError(InputError):
    def __init__(self, gate_set: GateSet, cause: str) -> None:
        super().__init__(
            f"chains of lattices give no form for {quoted(gate_set.name)}: {cause}. "
            "Derive without `chain=True`."
        )
        self.cause = cause


class Orthogonal:
    """The matrices are right up to sign. If `is_oriented`, all have determinant 1."""

    def __init__(self, gate_set: GateSet, represent: Callable[[ExactMatrix], ExactMatrix]) -> None:
        self.gate_set, self._represent = gate_set, represent
        alphabet, matrices = gate_set.alphabet, gate_set.matrices
        exact = [self._real(matrices.letter(code)) for code in range(len(alphabet.names))]
        if None in exact:
            raise UnfitError(gate_set, "its gates are not real, nor are their rotations")
        self.space = space = _space(gate_set, [matrix for matrix in exact if matrix])
        self.letters = [found for matrix in exact if matrix and (found := space.map_of(matrix))]
        self.is_oriented = space.size % 2 == 0 and all(map(space.is_proper, self.letters))
        self._piece = lru_cache(maxsize=1 << 14)(self._multiply_out)
        if any(self.letters[code].numer_denom()[1] != 1 for code in alphabet.free_codes):
            raise UnfitError(gate_set, "its free gates do not keep the standard lattice")

    def of_word(self, codes: bytes) -> Map:
        """For a short one."""
        pieces = self.gate_set.alphabet.pieces.findall(codes)
        return reduce(mul, map(self._piece, pieces)) if pieces else self.space.identity

    def of(self, operator: ExactMatrix) -> Map | None:
        """None unless it is orthogonal over the field, up to a root of unity."""
        real = self._real(operator)
        return None if real is None else self.space.map_of(real)

    def require_all_symmetries(self) -> None:
        """Those of the standard lattice are the signed permutations."""
        gate_set, space = self.gate_set, self.space
        ours = gate_set.free.order_up_to_phase
        theirs = math.factorial(space.size) * 2 ** (space.size - 1 - self.is_oriented)
        if ours != theirs:
            cause = f"its free gates give {ours:,} of the standard lattice's {theirs:,} symmetries"
            raise UnfitError(gate_set, f"{cause}, so a lattice does not tell a coset")

    def _multiply_out(self, codes: bytes) -> Map:
        last = self.letters[codes[-1]]
        return self._piece(codes[:-1]) * last if codes[1:] else last

    def _real(self, operator: ExactMatrix) -> ExactMatrix | None:
        matrix = self._represent(operator)
        square = (matrix.block(slice(1), slice(None)) @ matrix.transpose())[0, 0]
        if (root := _square_roots(math.lcm(2, matrix.order)).get(square)) is None:
            return None
        real = matrix * root.conjugate()
        return real if real == real.conjugate() else None


@lru_cache(maxsize=8)
def orthogonal(gate_set: GateSet) -> Orthogonal:
    """The gates' own matrices if those serve, and else their rotations. Raises `UnfitError`."""
    try:
        return Orthogonal(gate_set, lambda operator: operator)
    except UnfitError:
        if not has_rotations(gate_set.dimension):
            raise
    return Orthogonal(gate_set, partial(rotation_of, gate_set))


@cache
def _square_roots(order: int) -> dict[Cyclotomic, Cyclotomic]:
    """Of the roots of unity of this order."""
    roots = (Cyclotomic.root_of_unity(2 * order, n).in_smallest_field() for n in range(order))
    return {root * root: root for root in roots}


def _space(gate_set: GateSet, gates: list[ExactMatrix]) -> Space:
    order, size = Order.holding(gates), gates[0].shape[0]
    primes = prime_factors(denominator := math.lcm(*(gate.denominator for gate in gates)))
    if len(primes) != 1:
        raise UnfitError(
            gate_set, f"its gates have {len(primes)} primes in their denominators, not 1"
        )
    if order.degree <= _MOST_DEGREE:
        small = range(-_LARGEST_COEFFICIENT, _LARGEST_COEFFICIENT + 1)
        tried = sorted(product(small, repeat=order.degree), key=lambda x: sum(map(abs, x)))
        for prime in map(fmpz_poly, [primes, *map(list, tried)]):
            if prime and abs(order.modulus.resultant(prime)) == primes[0]:
                scale = order.number(prime) ** (order.degree * denominator.bit_length())
                if all((gate * scale).denominator == 1 for gate in gates):
                    return Space(order, size, prime)
    cause = f"no number of norm {primes[0]} was found whose powers clear its denominators"
    raise UnfitError(gate_set, cause)
