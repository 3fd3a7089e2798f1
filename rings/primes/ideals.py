"""The prime ideals of Z[ζ], for a root of unity of any order.

Those over a rational prime ℓ match the irreducible factors f of ζ's minimal polynomial modulo ℓ
(Dedekind). Below the ramification e, a number's valuation is how often f divides it modulo ℓ.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import reduce

from flint import fmpz, fmpz_poly, nmod_poly

from ..numbers import field
from ..numbers.cyclotomic import Cyclotomic
from ..numbers.powers import multiplicity
from ..numbers.powers import power as raised


class PrimeIdeal:
    """The ideal of `prime` and `factor`(ζ), where ζ has this `order`."""

    def __init__(self, order: int, prime: int, factor: nmod_poly, ramification: int) -> None:
        self.order = order
        self.prime = prime
        self.factor = factor
        self.ramification = ramification
        self._full_power = factor**ramification
        others = nmod_poly(field.modulus(order), prime) // self._full_power
        self._cofactor = field.lifted(others)

    @property
    def is_self_conjugate(self) -> bool:
        """Whether complex conjugation fixes it, so that it does not split over the real field."""
        return self._divides_image(self.factor, -1)

    @property
    def uniformizer(self) -> fmpz_poly:
        """An integer of valuation 1."""
        if self.ramification == 1:
            return fmpz_poly([self.prime])
        return field.lifted(self.factor) % field.modulus(self.order)

    def divider(self, valuation: int) -> tuple[fmpz_poly, int]:
        """An s and an m such that s/ℓᵐ takes an integer of this valuation to one of 0."""
        places, modulus = -(-valuation // self.ramification), field.modulus(self.order)
        # Raised modulo ℓ, as (1 + ζ)² is 1 + ζ². The true power has a unit that lengthens products.
        filler = field.lifted(self.factor ** (-valuation % self.ramification))
        others = raised(self._cofactor, places, fmpz_poly([1]), lambda a, b: a * b % modulus)
        return filler * others % modulus, places

    def ramification_over(self, integers: Sequence[fmpz_poly]) -> int:
        """The power of the ideal in the one below it, in the field that these numbers generate.

        That is how many automorphisms fix both the numbers and every residue.
        """
        order = self.order
        unramified = order // self.prime ** multiplicity(order, self.prime)
        inertia = (a for a in range(1, order + 1, unramified) if math.gcd(a, order) == 1)
        return sum(all(field.substitute(x, a, order) == x for x in integers) for a in inertia)

    def lift(self, order: int) -> PrimeIdeal:
        """An ideal over this one, for a root whose order is a multiple of this one's."""
        return next(
            ideal
            for ideal in ideals_over(order, self.prime)
            if ideal._divides_image(self.factor, order // self.order)
        )

    def valuation(self, number: Cyclotomic) -> int | None:
        """The power of the ideal in a number of its field; None for 0."""
        if not number:
            return None
        power, _ = self.leading([number.lift(self.order).numerator])
        return power - self.ramification * multiplicity(number.denominator, self.prime)

    def leading(self, integers: Sequence[fmpz_poly]) -> tuple[int, list[nmod_poly]]:
        """The least valuation of some integers, not all 0, and their digits in that place.

        The digits are polynomials modulo `factor`, and are right up to one common unit.
        """
        places = 0
        # Invariant: `integers` are the given ones times a unit of the ideal, over ℓ^places.
        while True:
            content = reduce(fmpz.gcd, (integer.content() for integer in integers))
            if times := multiplicity(content, self.prime):
                integers = [integer // fmpz(self.prime) ** times for integer in integers]
                places += times
            reduced = [nmod_poly(integer, self.prime) for integer in integers]
            common = reduce(nmod_poly.gcd, reduced, self._full_power)
            if common != self._full_power:
                power = places * self.ramification + common.degree() // self.factor.degree()
                return power, [digit // common % self.factor for digit in reduced]
            # The cofactor brings the other ideals over ℓ, so that ℓ itself divides.
            integers = [x * self._cofactor % field.modulus(self.order) for x in integers]

    def _divides_image(self, polynomial: nmod_poly, power: int) -> bool:
        """Whether the ideal holds the polynomial's value at ζ^power."""
        image = field.substitute(field.lifted(polynomial), power, self.order)
        return not nmod_poly(image, self.prime) % self.factor


def ideals_over(order: int, prime: int) -> list[PrimeIdeal]:
    factors = nmod_poly(field.modulus(order), prime).factor()[1]
    factors.sort(key=lambda found: list(map(int, found[0].coeffs())))
    return [PrimeIdeal(order, prime, factor, times) for factor, times in factors]
