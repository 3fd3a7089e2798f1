"""Z[√2] and Z[ω]: norm equations, boxes, and the points of a lattice in a cap."""

import math
import random
from collections import defaultdict
from itertools import product

import numpy as np
import pytest
from flint import arb

from syllabary.flint_precision import precision
from syllabary.rings.lattices import cap_points
from syllabary.rings.lattices.cap_layers import in_box, layers
from syllabary.rings.lattices.cap_points import CrowdedError, points_in_cap
from syllabary.rings.lattices.caps import Cap, CapLattice, bits_for
from syllabary.rings.lattices.norm_equations import Factoring, Omega, TooHardError, solutions
from syllabary.rings.numbers.root_two import RootTwo, combination, dot, unit

ROOT = math.sqrt(2)
CUBIC = [tuple(RootTwo(int(i == j)) for j in range(4)) for i in range(4)]


def test_norm_equations_against_every_small_number():
    by_square, most = defaultdict(set), 50
    for parts in product(range(-7, 8), repeat=4):
        z = sum(part * np.exp(0.25j * np.pi * k) for k, part in enumerate(parts))
        a = sum(part * part for part in parts)
        by_square[a, round((abs(z) ** 2 - a) / ROOT)].add(parts)
    for a, b in product(range(-2, most), range(-most, most)):
        found = [(z.a, z.b, z.c, z.d) for z in solutions(RootTwo(a, b), Factoring())]
        assert sorted(found) == sorted(by_square[a, b])


def test_a_long_norm_equation_is_solved_or_given_up_but_never_denied():
    generator, outcomes = random.Random(1), set()
    for _ in range(20):
        z = Omega(*(generator.getrandbits(28) for _ in range(4)))
        assert z in solutions(z.abs_squared(), Factoring(sieved_bits=140))
        try:
            outcomes.add(z in solutions(z.abs_squared(), Factoring(factor_bits=(10,))))
        except TooHardError:
            outcomes.add("given up")
    assert outcomes == {True, "given up"}


def test_valuations_and_units():
    odd = RootTwo(3, 8)
    assert [(odd * RootTwo(0, 1) ** k).valuation() for k in range(7)] == list(range(7))
    assert unit(-9) * unit(9) == RootTwo(1) and (odd * unit(5)).over(odd) == unit(5)
    assert RootTwo(1).over(odd) is None


@pytest.mark.parametrize("skew", [1, 30, 1 / 30])
def test_numbers_in_a_box(skew):
    generator = random.Random(2)
    a, b = np.mgrid[-400:400, -300:300]
    for _ in range(10):
        low, below = generator.uniform(-9, 9), generator.uniform(-9, 9)
        high, above = low + 7 * skew, below + 7 / skew
        inside = (low <= a + b * ROOT) & (a + b * ROOT <= high)
        inside &= (below <= a - b * ROOT) & (a - b * ROOT <= above)
        with precision(100):
            found = list(in_box((arb(low), arb(high)), (arb(below), arb(above))))
        assert sorted((x.a, x.b) for x in found) == sorted(zip(a[inside], b[inside], strict=True))


def sums_of_four_squares(norm):
    """All of them, as pairs of pairs."""
    reach = math.isqrt(norm.a)
    numbers = [RootTwo(a, b) for a, b in product(range(-reach, reach + 1), repeat=2)]
    numbers = [x for x in numbers if (norm - x * x).is_totally_nonnegative()]
    pairs = defaultdict(list)
    for pair in product(numbers, repeat=2):
        pairs[dot(pair, pair)].append(pair)
    return [x + y for part in list(pairs) for x in pairs[part] for y in pairs.get(norm - part, ())]


def cap_around(vector, radius):
    bits = bits_for(radius)
    parts = [x.fixed(bits) for x in vector]
    length = math.isqrt(sum(x * x for x in parts))
    return Cap(tuple((x << bits) // length for x in parts), bits, radius)


def test_points_in_a_cap_against_all_on_the_sphere():
    generator, norm, total = random.Random(3), RootTwo(31, 4), 0
    everything = sums_of_four_squares(norm)
    floats = np.array([[x.a + x.b * ROOT for x in point] for point in everything])
    floats /= np.linalg.norm(floats[0])
    for radius in (0.7, 0.4, 0.2, 0.1, 0.05) * 4:
        cap = cap_around([RootTwo(generator.randint(-999, 999)) for _ in range(4)], radius)
        apart = np.linalg.norm(floats - [x / 2**cap.bits for x in cap.direction], axis=1)
        scale = next(unit(k) for k in range(9) if norm * unit(2 * k) == cap.balanced(norm))
        expected = {
            tuple(x * scale for x in everything[k]) for k in np.flatnonzero(apart <= radius)
        }
        lattice = CapLattice.reduced(cap, CUBIC)
        assert expected <= set(points_in_cap(lattice, cap.balanced(norm), 10**6))
        with precision(cap.bits):
            direction = [arb(x) / 2**cap.bits for x in cap.direction]
            listed = list(layers(lattice, cap.balanced(norm), direction, arb(radius)))
        step = dot(lattice.normal, lattice.basis[-1])
        assert {dot(lattice.normal, point).over(step) for point in expected} <= set(listed)
        total += len(expected)
    assert total > 1000


@pytest.mark.parametrize("radius", [1e-3, 1e-12, 1e-60])
def test_a_point_on_the_ellipsoid_is_not_lost_to_rounding(radius, monkeypatch):
    """The pole of a cap is on its ellipsoid, as every conjugate is on its sphere."""
    generator, size = random.Random(4), round(radius ** (-5 / 8))

    def is_found():
        point = tuple(RootTwo(*(generator.randint(-size, size) for _ in "ab")) for _ in range(4))
        cap = cap_around(point, radius)
        norm = cap.balanced(dot(point, point))
        found = points_in_cap(CapLattice.reduced(cap, CUBIC), norm, 10**6)
        return any(dot(x, point) ** 2 == norm * dot(point, point) for x in found)

    assert all(is_found() for _ in range(20))
    monkeypatch.setattr(cap_points, "_ROUNDING", 0.0)
    assert not all(is_found() for _ in range(20))


def test_reduction_keeps_the_lattice_and_a_crowd_is_refused():
    cap = cap_around([RootTwo(10**40 + k**70, k) for k in range(1, 5)], 1e-20)
    lattice = CapLattice.reduced(cap, CUBIC)
    assert abs(dot(lattice.normal, lattice.basis[-1]).norm()) == 1
    assert not dot(lattice.normal, combination([unit(3), unit(1), unit(2)], lattice.basis[:3]))
    with pytest.raises(CrowdedError):
        points_in_cap(lattice, cap.balanced(RootTwo(2**100)), 1000)
