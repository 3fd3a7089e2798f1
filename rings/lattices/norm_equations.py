"""The ring Z[ω] for ω = e^{iπ/4}, and the equation |z|² = ξ in it.

The equation is solved prime by prime (Ross and Selinger, arXiv:1403.2975, Appendix C), so it
needs the factors of the integer norm of ξ. The work spent on those is bounded by their size,
never by the clock.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product
from typing import NamedTuple

from flint import fmpz

from ..numbers.root_two import LOG2_LAMBDA, RootTwo, unit


class Factoring(NamedTuple):
    """How hard to try to factor a number."""

    factor_bits: tuple[int, ...] = (15, 24, 32)
    """The sizes of prime factor to look for in turn. Each of these costs ten times the last."""
    sieved_bits: int = 0
    """What is left is sieved if it is no longer. The time doubles with every ten bits."""


@dataclass(slots=True, unsafe_hash=True)
class Omega:
    """a + bω + cω² + dω³. It is never changed."""

    a: int
    b: int = 0
    c: int = 0
    d: int = 0

    @classmethod
    def of(cls, real: RootTwo) -> Omega:
        return cls(real.a, real.b, 0, -real.b)

    def __sub__(self, other: Omega) -> Omega:
        return Omega(self.a - other.a, self.b - other.b, self.c - other.c, self.d - other.d)

    def __mul__(self, other: Omega) -> Omega:
        a, b, c, d = self.a, self.b, self.c, self.d
        e, f, g, h = other.a, other.b, other.c, other.d
        return Omega(
            a * e - b * h - c * g - d * f,
            a * f + b * e - c * h - d * g,
            a * g + b * f + c * e - d * h,
            a * h + b * g + c * f + d * e,
        )

    def __pow__(self, exponent: int) -> Omega:
        return math.prod([self] * exponent, start=Omega(1))

    def __bool__(self) -> bool:
        return bool(self.a or self.b or self.c or self.d)

    def __mod__(self, divisor: Omega) -> Omega:
        """A remainder of smaller norm than the divisor."""
        square = divisor.abs_squared()
        top, norm = self * divisor.dagger() * Omega.of(square.conjugate()), square.norm()
        quotient = ((2 * part + norm) // (2 * norm) for part in (top.a, top.b, top.c, top.d))
        return self - divisor * Omega(*quotient)

    def gcd(self, other: Omega) -> Omega:
        while other:
            self, other = other, self % other
        return self

    def dagger(self) -> Omega:
        """The complex conjugate."""
        return Omega(self.a, -self.d, -self.c, -self.b)

    def conjugate(self) -> Omega:
        """The number with −√2 for √2."""
        return Omega(self.a, -self.b, self.c, -self.d)

    def abs_squared(self) -> RootTwo:
        a, b, c, d = self.a, self.b, self.c, self.d
        return RootTwo(a * a + b * b + c * c + d * d, a * b + b * c + c * d - d * a)

    def point(self) -> tuple[RootTwo, RootTwo]:
        """The real and the imaginary part, each times √2."""
        return RootTwo(self.b - self.d, self.a), RootTwo(self.b + self.d, self.c)


class TooHardError(Exception):
    """The equation may or may not have a solution: its norm was not factored."""


class _Pair(NamedTuple):
    """A solution is divisible by `prime` or by its dagger, this many times in all."""

    prime: Omega
    times: int


def solutions(xi: RootTwo, factoring: Factoring) -> Iterator[Omega]:
    """Every z with |z|² = ξ, in a fixed order. Raises `TooHardError` before the first, if at all.

    >>> [len(list(solutions(xi, Factoring()))) for xi in (RootTwo(5, 2), RootTwo(3, 1))]
    [16, 0]
    """
    if not xi:
        yield Omega(0)
        return
    if not xi.is_totally_nonnegative() or (primes := _primes(xi, factoring)) is None:
        return
    common = Omega(1, 1) ** xi.valuation()
    pairs: list[_Pair] = []
    for prime, times in sorted(primes.items()):
        if prime % 8 == 7:
            # Its two factors in Z[√2] stay prime in Z[ω], so a solution has half of each.
            factor = Omega(prime).gcd(Omega.of(RootTwo(_root_modulo(2, prime), 1)))
            halves = _shares(xi, factor, times // 2)
            if halves is None:
                return
            common *= halves[0].prime ** halves[0].times * halves[1].prime ** halves[1].times
        elif prime % 8 == 1:
            eighth_root = _root_modulo(_root_modulo(-1, prime), prime)
            pairs += _shares(xi, Omega(prime).gcd(Omega(eighth_root, 1)), times) or ()
        else:
            # It is prime in Z[√2], and in Z[ω] it shares a factor with h + i√2 or with h + i.
            square, (b, c, d) = (-2, (1, 0, 1)) if prime % 8 == 3 else (-1, (0, 1, 0))
            factor = Omega(prime).gcd(Omega(_root_modulo(square, prime), b, c, d))
            pairs.append(_Pair(factor, times // 2))
    first = math.prod((pair.prime**pair.times for pair in pairs), start=common)
    common *= Omega.of(_unit_root(xi, first.abs_squared()))
    choices = [
        [prime ** (times - k) * prime.dagger() ** k for k in range(times + 1)]
        for prime, times in pairs
    ]
    for chosen in product(*choices):
        z = math.prod(chosen, start=common)
        for _ in range(8):
            yield z
            z = Omega(-z.d, z.a, z.b, z.c)


def _primes(xi: RootTwo, factoring: Factoring) -> Counter[int] | None:
    """The odd prime factors of the norm, or None as soon as they show that there is no solution.

    In the norm of a solvable ξ, each prime that is 7 modulo 8 stands an even number of times. So
    no part of it that is coprime to the rest is 7 modulo 8.
    """
    rest, primes = fmpz(xi.norm() >> xi.valuation()), Counter[int]()
    for bits in (*factoring.factor_bits, None):
        if rest % 8 == 7:
            return None
        if rest == 1:
            break
        if bits is None and rest.bit_length() > factoring.sieved_bits:
            raise TooHardError
        for factor, _ in rest.factor() if bits is None else rest.factor_smooth(bits, 0):
            if factor.is_probable_prime():
                while rest % factor == 0:
                    rest //= factor
                    primes[int(factor)] += 1
        if any(prime % 8 == 7 and times % 2 for prime, times in primes.items()):
            return None
    return primes


def _shares(xi: RootTwo, factor: Omega, times: int) -> tuple[_Pair, _Pair] | None:
    """`times` shared between a factor and its conjugate so that their squares divide ξ."""
    pairs = []
    for prime in (factor, factor.conjugate()):
        square, rest, found = prime.abs_squared(), xi, 0
        while (quotient := rest.over(square)) is not None:
            rest, found = quotient, found + 1
        pairs.append(_Pair(prime, found))
    return (pairs[0], pairs[1]) if pairs[0].times + pairs[1].times == times else None


def _unit_root(xi: RootTwo, associate: RootTwo) -> RootTwo:
    """The unit u with u² · associate = ξ."""
    if (square := xi.over(associate)) is not None and square.norm() == 1:
        # The rational part of λ^2k is about half of it.
        size = round(math.log2(2 * square.a) / (2 * LOG2_LAMBDA))
        root = unit(size if square.b > 0 else -size)
        if root * root == square:
            return root
    raise ArithmeticError(f"the factors of {xi} do not multiply back to it")


def _root_modulo(square: int, prime: int) -> int:
    """The lesser root, so that the order of solutions does not depend on FLINT's choice."""
    root = int(fmpz(square % prime).sqrtmod(prime))
    return min(root, prime - root)
