"""The gate sets and their Clifford groups, against the papers' definitions."""

import random

import numpy as np
import pytest
import reference

import syllabary as sy
from syllabary.forms.library import DIMENSIONS, gates_for
from syllabary.forms.words import Word


def key(gates, element):
    return reference.key(Word(gates, gates.spell(gates.free.index(element))), gates.dimension)


@pytest.mark.parametrize("d", [2, 3, 5, 7, 11, 13, 29])
def test_every_letter_has_its_papers_matrix(d):
    for name in gates_for(d).alphabet.names:
        matrix = sy.word(name, d).matrix()
        assert reference.key_of_matrix(matrix, d) == reference.key(name, d)
        assert np.allclose(matrix.to_numpy(), reference.floats(name, d))


@pytest.mark.parametrize("d", DIMENSIONS)
def test_group_orders(d):
    orders = {2: (192, 64), 3: (648, 162)}.get(d, (d**4 * (d * d - 1), d**4 * (d - 1)))
    assert (gates_for(d).free.order, gates_for(d).free.subgroup_order) == orders


@pytest.mark.parametrize("d", [2, 3, 5, 7, 13, 97])
def test_clifford_arithmetic_matches_matrices(d):
    gates, generator = gates_for(d), random.Random(d)
    group = gates.free
    for _ in range(25 if d < 97 else 2):
        i, j = (generator.randrange(group.order) for _ in range(2))
        a, b = group.element(i), group.element(j)
        first, second = (Word(gates, gates.spell(index)) for index in (i, j))
        assert group.index(a) == i
        assert key(gates, group.multiply(a, b)) == reference.key(f"{first} {second}", d)
        assert group.multiply(a, group.inverse(a)) == group.identity
        assert group.without_phase(
            group.resemble(1j * reference.floats(first, d))
        ) == group.without_phase(a)
        coset, inner = group.split(a)
        assert group.multiply(group.cosets[coset], inner) == a
        power = generator.randrange(1, d)
        moved, passed = group.through_turn(inner, power)
        before, after = (Word(gates, gates.spell(group.index(s))) for s in (inner, passed))
        assert reference.key(f"{before} T^{power}", d) == reference.key(f"T^{moved} {after}", d)


@pytest.mark.parametrize(
    ("d", "left", "right"),
    [
        (2, "XT", "TXS W^-1"),
        (2, "E", "H S^3 W^3"),
        (2, "E X E^-1", "Y"),
        (2, "E Tx", "Ty E"),
        (2, "SHT", "HSHT X"),
        (2, "Z TH", "TH X"),
        (2, "YS TH TH", "TH TH X W"),
        (3, "S^3", "W^2"),
        (3, "T^3", "Z"),
        (3, "T^2", "H^2 T H^2 Z"),
        (3, "T H^2 T", "H^2"),
        (7, "T^7", "I"),
        (5, "H^2 T H^2", "T^4"),
    ],
)
def test_relations_from_the_papers(d, left, right):
    assert sy.word(left, d).equals(right)
    assert sy.word(left, d).matrix() == sy.word(right, d).matrix()


@pytest.mark.parametrize("d", [3, 5, 7, 11])
def test_gates_are_special_unitary(d):
    assert [np.linalg.det(sy.word(name, d).matrix().to_numpy()) for name in "HST"] == pytest.approx(
        [1, 1, 1]
    )


@pytest.mark.parametrize("d", [0, 1, 4, 9, 91, 101, -3, 2.5, "2"])
def test_other_dimensions_are_refused(d):
    with pytest.raises(sy.SyllabaryError, match="dimension"):
        gates_for(d)


@pytest.mark.parametrize("p", [5, 7, 11])
def test_a_qudit_clifford_is_a_phase_a_displacement_and_v_of_f(p):
    """Jain, Kalra and Prakash, (3.13) to (3.15)."""
    omega, half, places = np.exp(2j * np.pi / p), pow(2, -1, p), range(p)

    def legendre(n):
        return 1 if pow(n, (p - 1) // 2, p) == 1 else -1

    for word in ["S", "H^2", *sy.form(f"qudit-{p}").samples(0, 10, seed=1)]:
        phase, x, z, ((a, b), (c, d)) = sy.word(word, p).symplectic()
        if b:
            powers = [
                [pow(2 * b, -1, p) * (a * k * k - 2 * j * k + d * j * j) % p for k in places]
                for j in places
            ]
            v = legendre(-2 * b) * (1 if p % 4 == 1 else 1j) * omega ** np.array(powers) / p**0.5
        else:
            v = legendre(a) * np.array(
                [
                    [omega ** (half * a * c * k * k % p) * (j == a * k % p) for k in places]
                    for j in places
                ]
            )
        displacement = omega ** (half * x * z % p) * reference.floats(f"X^{x} Z^{z}", p)
        assert np.allclose(omega**phase * displacement @ v, reference.floats(word, p))
    with pytest.raises(sy.InputError, match="not a Clifford"):
        sy.word("T", p).symplectic()
