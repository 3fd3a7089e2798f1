import cmath
import pickle
import random
from fractions import Fraction
from functools import reduce

import numpy as np
import pytest
import reference

import syllabary as sy
from syllabary.forms.library import gates_for
from syllabary.rings import (
    Cyclotomic,
    ExactMatrix,
    denominator_exponent,
    parity,
    residue,
    valuation,
)
from syllabary.rings.matrices.polynomial_products import multiply_entrywise, multiply_packed

ROOT_TWO = Cyclotomic.sqrt(2)

# Giles and Selinger, Table 1: the residues of t, √2·t, t†t and (t + t†)/√2.
TABLE_1 = """
0000 0000 0000 0000   1000 0101 0001 0001   0001 1010 0001 1010   1001 1111 1010 1011
0010 0101 0001 0001   1010 0000 0000 0000   0011 1111 1010 1011   1011 1010 0001 1010
0100 1010 0001 0000   1100 1111 1010 0001   0101 0000 0000 1010   1101 0101 0001 1011
0110 1111 1010 0001   1110 1010 0001 0000   0111 0101 0001 1011   1111 0000 0000 1010
"""


def random_number(generator, order, size=9):
    return Cyclotomic(
        order, [generator.randint(-size, size) for _ in range(order)], generator.randint(1, 9)
    )


def one_by_one(number):
    return ExactMatrix.from_rows([[number]])


@pytest.mark.parametrize("row", np.reshape(TABLE_1.split(), (16, 4)).tolist())
def test_table_1(row):
    generator = random.Random(row[0])
    for _ in range(5):
        t = Cyclotomic(8, [int(digit) + 2 * generator.randint(-9, 9) for digit in row[0][::-1]])
        values = [t, ROOT_TWO * t, t.conjugate() * t, (t + t.conjugate()) / ROOT_TWO]
        assert [residue(one_by_one(value), ROOT_TWO, 0)[0][0] for value in values] == row


@pytest.mark.parametrize("orders", [(8, 8), (9, 9), (5, 5), (13, 13), (8, 9), (12, 10), (1, 7)])
def test_arithmetic_agrees_with_floats(orders):
    generator = random.Random(1)
    for _ in range(10):
        a, b = (random_number(generator, order) for order in orders)
        x, y = complex(a), complex(b)
        exact = [a + b, a - b, a * b, a / b, b**-2, a.conjugate(), 1 - a, a * Fraction(2, 3)]
        assert list(map(complex, exact)) == pytest.approx(
            [x + y, x - y, x * y, x / y, y**-2, x.conjugate(), 1 - x, x * 2 / 3]
        )
        lifted = a.lift(a.order * 6)
        assert lifted == a == pickle.loads(pickle.dumps(lifted)) and hash(lifted) == hash(a)


@pytest.mark.parametrize(
    "value", [0, 2, -1, -3, 5, 12, 29, Fraction(1, 2), Fraction(-7, 9), 10**30]
)
def test_square_roots(value):
    assert Cyclotomic.sqrt(value) ** 2 == value
    assert complex(Cyclotomic.sqrt(value)) == pytest.approx(cmath.sqrt(value))


@pytest.mark.parametrize(
    ("order", "prime", "degree"), [(8, 2, 4), (9, 3, 6), (5, 5, 4), (29, 29, 28)]
)
def test_valuations_count_powers_of_chi(order, prime, degree):
    chi = 1 - Cyclotomic.root_of_unity(order)
    assert valuation(Cyclotomic(order, [prime]), prime) == degree
    assert denominator_exponent(one_by_one(Fraction(1, prime)), chi) == degree
    for k in (-70, -1, 0, 5, 333):
        assert valuation(chi**k * (1 + prime * chi), prime) == k


def test_parities_as_each_paper_defines_them():
    assert parity(ExactMatrix.from_rows([[3 + 2 * ROOT_TWO, 4 + ROOT_TWO]]), ROOT_TWO, 0) == (
        (1, 0),
    )
    alpha = gates_for(3).papers.adjoint_base
    assert alpha**6 == Fraction(3, 64) - Fraction(9, 16) * alpha**2 + Fraction(3, 2) * alpha**4
    assert Cyclotomic.sqrt(3) == 6 * alpha - 8 * alpha**3
    assert parity(ExactMatrix.from_rows([[Fraction(1, 2), alpha, 3]]), alpha, 0) == ((2, 0, 0),)
    chi = 1 - Cyclotomic.root_of_unity(7)
    assert parity(one_by_one(Cyclotomic(7, [1, 2, 3, 4])), chi, 0) == ((3,),)
    with pytest.raises(sy.InputError, match="not a denominator exponent"):
        parity(one_by_one(Fraction(1, 7)), chi, 5)


@pytest.mark.parametrize("size", [1, 9, 2**70])
def test_packed_products_equal_entrywise_ones(size):
    generator = random.Random(size)
    left, right = (
        [[random_number(generator, 7, size).numerator for _ in range(4)] for _ in range(4)]
        for _ in range(2)
    )
    assert multiply_packed(left, right, 7) == multiply_entrywise(left, right, 7)


@pytest.mark.parametrize("d", [2, 3, 5, 7, 13])
def test_long_products_equal_gate_by_gate_ones(d):
    gates, generator = gates_for(d), random.Random(d)
    for length in (1, 2, 17, 700 if d < 5 else 90 if d < 11 else 24):
        codes = bytes(
            generator.choices(
                [*range(len(gates.alphabet.gates)), *gates.alphabet.encode("HT" * 9)], k=length
            )
        )
        plain = reduce(ExactMatrix.__matmul__, map(gates.matrices.letter, codes))
        assert gates.matrices.product(codes) == plain


def test_matrices_are_values():
    matrix = sy.word("HTSHT").matrix()
    copies = [
        pickle.loads(pickle.dumps(matrix)),
        ExactMatrix.from_json(matrix.to_json()),
        matrix.lift(24),
    ]
    assert {matrix, *copies} == {matrix}
    assert np.allclose(np.array(matrix), reference.floats("HTSHT"))
    assert matrix.dagger() @ matrix == ExactMatrix.identity(2) != matrix
