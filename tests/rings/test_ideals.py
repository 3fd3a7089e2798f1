"""Valuations at any prime ideal, against norms."""

import random

import pytest

from syllabary.rings import Cyclotomic
from syllabary.rings.numbers import field
from syllabary.rings.primes.ideals import ideals_over
from syllabary.rings.primes.valuations import multiplicity


@pytest.mark.parametrize(("order", "prime"), [(8, 2), (4, 5), (28, 2), (20, 59), (40, 5), (9, 3)])
def test_the_valuations_make_up_the_norm(order, prime):
    generator, ideals = random.Random(order), ideals_over(order, prime)
    for _ in range(20):
        number = Cyclotomic(
            order, [generator.randrange(-3, 4) for _ in range(order)]
        ) or Cyclotomic(order, [1])
        factor = Cyclotomic(order, list(map(int, ideals[0].factor.coeffs()))) + prime
        number *= factor ** generator.randrange(9)
        norm = field.modulus(order).resultant(number.numerator)
        powers = [ideal.valuation(number) * ideal.factor.degree() for ideal in ideals]
        assert sum(powers) == multiplicity(norm, prime)
        assert all(x.valuation(1 / number) == -x.valuation(number) for x in ideals)


@pytest.mark.parametrize(
    ("order", "prime", "fixed"), [(4, 5, False), (4, 3, True), (9, 3, True), (7, 2, False)]
)
def test_which_ideals_conjugation_fixes(order, prime, fixed):
    assert {ideal.is_self_conjugate for ideal in ideals_over(order, prime)} == {fixed}


@pytest.mark.parametrize(("order", "prime"), [(8, 2), (16, 2), (28, 2), (20, 5), (9, 3), (4, 5)])
def test_a_divider_leaves_valuation_zero(order, prime):
    for ideal in ideals_over(order, prime):
        for power in range(2 * ideal.ramification + 1):
            factor, places = ideal.divider(power)
            divided = Cyclotomic(order, ideal.uniformizer**power * factor, prime**places)
            assert (ideal.valuation(divided), divided.denominator) == (0, 1)


def test_dividing_by_the_root_of_two_lengthens_nothing():
    (ideal,) = ideals_over(8, 2)
    factor, places = ideal.divider(2)
    assert (Cyclotomic.sqrt(2) * Cyclotomic(8, factor, 2**places)) ** 8 == 1
