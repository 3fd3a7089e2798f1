"""Polynomials in ζ = e^{2πi/N}: the arithmetic that numbers and matrices share."""

from __future__ import annotations

import math
from functools import lru_cache

from flint import fmpz, fmpz_poly, nmod_poly

from ... import limits
from ...errors import InputError


@lru_cache(maxsize=256)
def modulus(order: int) -> fmpz_poly:
    """The minimal polynomial of ζ."""
    if order < 1:
        raise InputError(f"a root of unity has order 1 or more, not {order}.")
    limits.ROOT_OF_UNITY.check(order)
    return fmpz_poly.cyclotomic(order)


def degree(order: int) -> int:
    return modulus(order).degree()


def prime_factors(number: int) -> list[int]:
    return [int(prime) for prime, _ in fmpz(number).factor()]


def coefficients(polynomial: fmpz_poly, order: int) -> list[int]:
    """The coefficients of 1, ζ, ζ², …, padded to the degree of the field."""
    listed = [int(c) for c in polynomial.coeffs()]
    return listed + [0] * (degree(order) - len(listed))


def substitute(polynomial: fmpz_poly, power: int, order: int) -> fmpz_poly:
    """The polynomial at ζ^power. A power of -1 conjugates; N/M lifts from order M."""
    spread = [fmpz()] * order
    for index, coefficient in enumerate(polynomial.coeffs()):
        spread[index * power % order] += coefficient
    return fmpz_poly(spread) % modulus(order)


def in_smallest_field(numbers: list[fmpz_poly], order: int) -> tuple[list[fmpz_poly], int]:
    """The same numbers over the root of least order, and that order."""
    for prime in prime_factors(order):
        while order % prime == 0 and (lower := _descend_all(numbers, order, prime)):
            numbers, order = lower, order // prime
    return numbers, order


def lifted(polynomial: nmod_poly) -> fmpz_poly:
    return fmpz_poly(list(map(int, polynomial.coeffs())))


def _descend_all(numbers: list[fmpz_poly], order: int, prime: int) -> list[fmpz_poly] | None:
    found = []
    for number in numbers:
        if (lower := number and _descend(number, order, prime)) is None:
            return None
        found.append(lower)
    return found


def _descend(polynomial: fmpz_poly, order: int, prime: int) -> fmpz_poly | None:
    """The same number over the root of order N/prime, or None if that field lacks it."""
    smaller, listed = order // prime, polynomial.coeffs()
    if smaller % prime == 0:
        if any(c for index, c in enumerate(listed) if index % prime):
            return None
        return fmpz_poly(listed[::prime])
    # ζ splits into a root of order `prime` and one of order `smaller`. The powers of the first
    # sum to 0 and are otherwise independent.
    parts = [[fmpz()] * smaller for _ in range(prime)]
    for index, coefficient in enumerate(listed):
        parts[index % prime][index * pow(prime, -1, smaller) % smaller] += coefficient
    first, second, *others = (fmpz_poly(part) % modulus(smaller) for part in parts)
    return first - second if all(other == second for other in others) else None


def to_complex(polynomial: fmpz_poly, denominator: int, order: int) -> complex:
    terms = [
        (int(c) / denominator, _root(k, order)) for k, c in enumerate(polynomial.coeffs()) if c
    ]
    return complex(math.fsum(c * z.real for c, z in terms), math.fsum(c * z.imag for c, z in terms))


@lru_cache(maxsize=4096)
def _root(index: int, order: int) -> complex:
    """From one quadrant of one function, so that parts which cancel exactly do so in floats."""
    quarters, rest = divmod(4 * index, order)
    cos, sin = (
        math.cos(math.pi / 2 * n / order) if n < order else 0.0 for n in (rest, order - rest)
    )
    return (1, 1j, -1, -1j)[quarters % 4] * complex(cos, sin)
