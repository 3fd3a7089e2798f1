"""Bloch and adjoint matrices, and the denominator laws of the qutrit and qudit papers."""

import math
import random
from fractions import Fraction

import numpy as np
import pytest

import syllabary as sy
from syllabary.forms.library import gates_for
from syllabary.rings import Cyclotomic, ExactMatrix, denominator_exponent, parity

ALPHA = gates_for(3).papers.adjoint_base
PLUS, MINUS = slice(4), slice(4, 8)


def adjoint(word, d=3):
    return sy.word(word, d).adjoint_matrix()


def test_bloch_generators():
    r = Cyclotomic.sqrt(2)
    assert adjoint("H", 2) == ExactMatrix.from_rows([[0, 0, 1], [0, -1, 0], [1, 0, 0]])
    assert adjoint("S", 2) == ExactMatrix.from_rows([[0, -1, 0], [1, 0, 0], [0, 0, 1]])
    assert adjoint("T", 2) == ExactMatrix.from_rows([[1, -1, 0], [1, 1, 0], [0, 0, r]]) * (1 / r)
    assert adjoint("E", 2) == ExactMatrix.from_rows([[0, 0, 1], [1, 0, 0], [0, 1, 0]])


def test_the_printed_qutrit_generators():
    cycle = [[1, 0, 0, 0], [0, 0, 0, 1], [0, 1, 0, 0], [0, 0, 1, 0]]
    assert adjoint("S") == ExactMatrix.from_rows(np.kron(np.eye(2, dtype=int), cycle).tolist())
    h, r = Fraction(1, 2), Cyclotomic.sqrt(3) / 2
    places = {
        (0, 1): 1,
        (1, 0): 1,
        (2, 3): -h,
        (2, 7): -r,
        (3, 2): 1,
        (4, 5): 1,
        (5, 4): -1,
        (6, 3): r,
        (6, 7): -h,
        (7, 6): -1,
    }
    assert adjoint("H") == ExactMatrix.from_rows(
        [[places.get((i, j), 0) for j in range(8)] for i in range(8)]
    )
    a = ALPHA
    t1 = (Fraction(-1, 4) + 2 * a**2 - 2 * a**4) / a**2
    t2 = (Fraction(1, 8) - Fraction(3, 2) * a**2 + 2 * a**4) / a**2
    t3 = (Fraction(-1, 16) + a**2 / 2 - a**4) / a**3
    t4 = (Fraction(1, 8) - a**2 + a**4) / a**3
    even = [[1, 0, 0, 0], [0, t1, t1, t2], [0, t2, t1, t1], [0, t1, t2, t1]]
    odd = [[0, 0, 0, 0], [0, t3, t3, t4], [0, t4, t3, t3], [0, t3, t4, t3]]
    rows = [e + o for e, o in zip(even, odd, strict=True)] + [
        [-x for x in o] + e for e, o in zip(even, odd, strict=True)
    ]
    assert adjoint("T") == ExactMatrix.from_rows(rows)


def test_diagonal_operators_are_symplectic():
    form = np.kron([[0, 1], [-1, 0]], np.eye(4))
    for word in ("T", "S T^2 Z"):
        matrix = adjoint(word).to_numpy().real
        assert np.allclose(matrix.T @ form @ matrix, form)


def test_proposition_4_20():
    form, generator, seen = sy.form("qutrit"), random.Random(1), {}
    block = np.pad(np.ones((3, 3), dtype=int), ((1, 0), (1, 0)))
    for _ in range(120):
        n = generator.randint(1, 12)
        word = form.sample(n, seed=generator.random())
        matrix, prefix = word.adjoint_matrix(), adjoint(word.syllables[0].removesuffix("T"))
        assert denominator_exponent(matrix.block(PLUS, PLUS), ALPHA) == 2 * n
        assert sy.least_counts(word.matrix(), 3).t_count == sy.least_counts(matrix, 3).t_count == n
        found = np.array(
            parity(matrix.block(PLUS, PLUS), ALPHA, 2 * n)
            + parity(matrix.block(MINUS, PLUS), ALPHA, 2 * n + 1)
        )
        upper, lower = (
            np.array(parity(prefix.block(half, half), ALPHA, 0)) for half in (PLUS, MINUS)
        )
        expected = np.vstack([upper @ (2 * block), lower @ block]) % 3
        assert sorted(found.T.tolist()) == sorted(expected.T.tolist())
        seen[str(sorted(found.T.tolist()))] = word.syllables[0]
    assert len(seen) == len(set(seen.values())) == 8


def test_the_adjoint_graph_has_a_class_for_each_leftmost_syllable():
    graph = sy.form("qutrit").residue_graph("adjoint")
    entering = {(edge.target, edge.label, edge.dk) for edge in graph.edges if edge.target}
    assert len(graph.nodes) == 9 and len(entering) == 8 and {dk for *_, dk in entering} == {2}


@pytest.mark.parametrize("p", [5, 7, 11, 13, 17, 19, 23, 29])
def test_conjecture_1(p):
    n, chi, generator = math.ceil(p / 3) - 1, gates_for(p).papers.denominator_base, random.Random(p)
    matrix, text = sy.word(f"T^{generator.randrange(p)} X", p).matrix(), ""
    assert denominator_exponent(matrix, chi) == 0
    for h in range(1, 21):
        step = f"S^{generator.randrange(p)} H T^{generator.randrange(1, p)} "
        matrix, text = matrix @ sy.word(step, p).matrix(), text + step
        assert sy.word(text, p).h_prime_count == h
        assert denominator_exponent(matrix, chi) == math.ceil(n * h / 2) + n


def test_there_is_no_adjoint_matrix_for_a_qudit():
    with pytest.raises(sy.InputError, match="defined for 2 and 3"):
        adjoint("H", 5)
