"""Valuations, denominator exponents, parities and residues.

Each ring here has one prime ideal over a rational prime ℓ. For the 8th, 9th and p-th roots it is
that of χ = 1 − ζ. Giles and Selinger (arXiv:1312.6584) count powers of √2, Glaudell, Ross and
Taylor (arXiv:1803.05047) of α = sin(2π/9), and Jain, Kalra and Prakash (arXiv:2011.07970) of χ.
Any of these is a `base` below. Denominators prime to ℓ are units and do not count.
"""

from __future__ import annotations

import math
from functools import lru_cache

from flint import fmpz, fmpz_poly, nmod_poly

from ...errors import InputError
from ..matrices.matrix import ExactMatrix
from ..matrices.polynomial_products import height_bits
from ..numbers import field
from ..numbers.cyclotomic import Cyclotomic
from ..numbers.powers import multiplicity as multiplicity
from .ideals import PrimeIdeal, ideals_over

Digits = tuple[tuple[int, ...], ...]


def valuation(number: Cyclotomic, prime: int) -> int | None:
    """The power of a prime ideal in a number.

    Args:
        number: Any exact number.
        prime: A rational prime that has one ideal over it in the number's field.

    Returns:
        The power, or None for 0.

    Raises:
        InputError: The prime has several ideals over it.

    >>> valuation(Cyclotomic(8, [2]), 2), valuation(1 / Cyclotomic.sqrt(2), 2)
    (4, -2)
    """
    return _ideal(number.order, prime).valuation(number) if number else None


def denominator_exponent(matrix: ExactMatrix, base: Cyclotomic) -> int:
    """How far a matrix is from having whole entries.

    Args:
        matrix: An exact matrix.
        base: A number that divides a power of one prime, such as √2 or 1 − ζ.

    Returns:
        The least k ≥ 0 for which base^k · matrix has no power of `base` in its denominators.

    Raises:
        InputError: The base is not of that kind.

    >>> root = Cyclotomic.sqrt(2)
    >>> hadamard = ExactMatrix.from_rows([[1, 1], [1, -1]]) * (1 / root)
    >>> denominator_exponent(hadamard, root)
    1
    """
    order, prime = math.lcm(matrix.order, base.order), _prime_under(base)
    valuations = [valuation(entry, prime) or 0 for row in matrix.lift(order) for entry in row]
    return max(0, -(min(valuations) // (valuation(base.lift(order), prime) or 1)))


def parity(matrix: ExactMatrix, base: Cyclotomic, k: int) -> Digits:
    """The k-parity of Giles and Selinger, which is the k-residue of Glaudell, Ross and Taylor.

    Args:
        matrix: An exact matrix.
        base: A number that divides a power of one prime, such as √2 or 1 − ζ.
        k: A denominator exponent of the matrix.

    Returns:
        The rows of base^k · matrix modulo the prime ideal.

    Raises:
        InputError: k is too small, or a residue is no whole number.

    >>> root = Cyclotomic.sqrt(2)
    >>> hadamard = ExactMatrix.from_rows([[1, 1], [1, -1]]) * (1 / root)
    >>> parity(hadamard, root, 1)
    ((1, 1), (1, 1))
    """
    prime = _prime_under(base)
    cleared, unit = _clear(matrix, base, k, prime)
    factor = _ideal(cleared.order, prime).factor

    def digit(entry: fmpz_poly) -> int:
        reduced = nmod_poly(entry, prime) % factor
        if reduced.degree() > 0:
            raise InputError(f"an entry has no residue among the integers modulo {prime}.")
        return int(reduced[0]) * unit % prime

    return tuple(tuple(map(digit, row)) for row in cleared.numerators)


def residue(matrix: ExactMatrix, base: Cyclotomic, k: int) -> tuple[tuple[str, ...], ...]:
    """The k-residue of Giles and Selinger, Definition 7.4, where `pqrs` is pω³ + qω² + rω + s.

    Args:
        matrix: An exact matrix.
        base: A number that divides a power of one prime, such as √2 or 1 − ζ.
        k: A denominator exponent of the matrix.

    Returns:
        The rows of base^k · matrix modulo ℓ, each entry as digits from the highest power of ζ down.

    Raises:
        InputError: k is too small.

    >>> root = Cyclotomic.sqrt(2)
    >>> hadamard = ExactMatrix.from_rows([[1, 1], [1, -1]]) * (1 / root)
    >>> residue(hadamard, root, 1)[0]
    ('0001', '0001')
    """
    prime = _prime_under(base)
    cleared, unit = _clear(matrix, base, k, prime)

    def digits(entry: fmpz_poly) -> str:
        listed = field.coefficients(entry, cleared.order)[::-1]
        return ("" if prime < 10 else " ").join(str(c * unit % prime) for c in listed)

    return tuple(tuple(map(digits, row)) for row in cleared.numerators)


def low_digits(matrix: ExactMatrix, prime: int, digits: int) -> ExactMatrix:
    """Its numerators modulo a power of the prime, or the matrix itself if they are no longer."""
    modulus = fmpz(prime) ** digits
    if height_bits(matrix.numerators) < modulus.bit_length():
        return matrix
    cut = [[fmpz_poly([c % modulus for c in x.coeffs()]) for x in row] for row in matrix.numerators]
    return ExactMatrix(matrix.order, cut)


def _clear(matrix: ExactMatrix, base: Cyclotomic, k: int, prime: int) -> tuple[ExactMatrix, int]:
    """base^k · matrix, and the inverse of its denominator modulo ℓ."""
    cleared = matrix * base**k
    if cleared.denominator % prime == 0:
        raise InputError(f"{k} is not a denominator exponent of the matrix. Use a larger one.")
    return cleared, pow(cleared.denominator, -1, prime)


@lru_cache(maxsize=64)
def _prime_under(base: Cyclotomic) -> int:
    norm = field.modulus(base.order).resultant(base.numerator)
    primes = [prime for prime in field.prime_factors(int(norm)) if base.denominator % prime]
    if len(primes) != 1:
        raise InputError("a base must divide a power of one prime, as √2 and 1 − ζ do.")
    return primes[0]


@lru_cache(maxsize=64)
def _ideal(order: int, prime: int) -> PrimeIdeal:
    ideal, *others = ideals_over(order, prime)
    if others:
        raise InputError(
            f"{prime} has several primes over it at order {order}, so no one valuation."
        )
    return ideal
