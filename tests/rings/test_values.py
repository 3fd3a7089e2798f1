"""Numbers and matrices as values: they cannot be changed, and they mix with floats."""

import operator
import pickle
from decimal import Decimal
from fractions import Fraction

import mpmath
import numpy as np
import pytest
from flint import fmpz_poly
from reference import floats

import syllabary as sy
from syllabary.forms.inputs.matrices import as_matrix
from syllabary.forms.library import gates_for


@pytest.mark.parametrize("d", [2, 29])
def test_nothing_that_is_handed_out_changes_a_gate(d):
    matrix = sy.word("T", d).matrix()
    for polynomial in (matrix.numerators[0][0], matrix.numerators[0][1], matrix[0, 0].numerator):
        with pytest.raises(TypeError, match="cannot be changed"):
            polynomial[0] = 7
        fmpz_poly.__setitem__(polynomial, 0, 7)
    matrix.to_numpy()[0, 0] = np.asarray(matrix)[0, 0] = 7
    matrix.to_json()["entries"][0][0][0] = next(iter(matrix))[0] = matrix.flatten()[0] = 7
    assert np.allclose(sy.word("T", d).matrix(), floats("T", d))


def test_a_matrix_copies_what_it_is_made_from():
    one, rows = fmpz_poly([1]), [[1j]]
    exact, number = sy.ExactMatrix(1, [[one]]), sy.Cyclotomic(1, one)
    inexact = sy.FloatMatrix(rows)
    one[0] = rows[0][0] = 7
    assert (exact[0, 0], number, inexact.rows) == (1, 1, ((1j,),))


@pytest.mark.parametrize("operation", [operator.matmul, operator.add, operator.sub, operator.mul])
def test_a_matrix_and_an_array_give_an_array(operation):
    exact, array = sy.word("HT").matrix(), floats("SHT")
    others = [array, array.tolist(), array[0], np.eye(2, dtype=int), sy.FloatMatrix(array)]
    for other in others:
        assert np.allclose(operation(exact, other), operation(floats("HT"), np.asarray(other)))
        assert np.allclose(operation(other, exact), operation(np.asarray(other), floats("HT")))


def test_scalars():
    exact, root = sy.word("H").matrix(), sy.Cyclotomic.sqrt(2)
    assert exact * np.int64(2) / root == -(-root * exact) == sy.parse_matrix("1 1; 1 -1")
    assert np.allclose(0.5j * exact / 0.25, 2j * floats("H"))
    mixed = [root + 0.5, 0.5 - root, 1j * root, root / 0.5, 2.0 / root, abs(root)]
    assert np.allclose(mixed, [2**0.5 + 0.5, 0.5 - 2**0.5, 2**0.5 * 1j, 8**0.5, 2**0.5, 2**0.5])
    for nonsense in (lambda: exact @ "H", lambda: exact + None, lambda: root + "1"):
        with pytest.raises(TypeError):
            nonsense()
    with pytest.raises(sy.InputError, match="no exact number"):
        sy.ExactMatrix.from_rows([[0.5]])


def test_every_decimal_is_kept():
    long = "0." + "1234567890" * 40
    matrix = sy.parse_matrix(f"[[{long} - 1e-30i, 1/3], [0.1/0.3, 0]] * 2")
    assert matrix.decimals[0][0] == (2 * Fraction(long), Fraction("-2e-30"))
    assert matrix.decimals[0][1] == matrix.decimals[1][0] == (Fraction(2, 3), 0)
    assert matrix.digits == 400 and pickle.loads(pickle.dumps(matrix)) == matrix
    assert as_matrix(gates_for(2), [[Decimal(long)]]).decimals == (((Fraction(long), 0),),)


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("exp(0.3i)", lambda: mpmath.expj("0.3")),
        ("sqrt(2 + sqrt(2))/2", lambda: mpmath.cos(mpmath.pi / 8)),
        ("sqrt(1 - sqrt(2))", lambda: mpmath.sqrt(1 - mpmath.sqrt(2))),
        ("sin(0.1*pi) + pi^-2", lambda: mpmath.sin(mpmath.pi / 10) + mpmath.pi**-2),
        ("(-0.5)^3 + 0.0^2 + 1e-99999999", lambda: mpmath.mpf("-0.125")),
    ],
)
def test_irrational_entries_against_mpmath(text, value):
    with mpmath.workdps(320):
        real, imag = map(mpmath.mpmathify, sy.parse_matrix(text).decimals[0][0])
        assert abs(real + 1j * imag - value()) < mpmath.mpf("1e-300")
