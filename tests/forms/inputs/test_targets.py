"""Reading targets, and measuring words against them."""

from decimal import Decimal
from fractions import Fraction

import approximation_reference as brute
import cirq
import mpmath
import numpy as np
import pytest
import sympy
from qiskit.circuit import Parameter, library
from qiskit.quantum_info import Operator
from reference import floats, standard_form

import syllabary as sy
from syllabary.forms.inputs.targets import as_target
from syllabary.forms.library import gates_for

MA = sy.form("ma")
WORDS = ["", "HT", "SHTHTS", "THSHTX"]
RZ = library.RZGate(0.1).to_matrix()


@pytest.mark.parametrize(
    ("target", "expected"),
    [
        ("rz(0.1)", RZ),
        ("Rx( -pi/128 )", library.RXGate(-np.pi / 128)),
        ("ry(2*atan(1/3))", library.RYGate(2 * np.arctan(1 / 3))),
        ("p(acos(tan(0.5))^2 + ln(2))", library.PhaseGate(np.arccos(np.tan(0.5)) ** 2 + np.log(2))),
        ("u1(3π/7)", library.U1Gate(3 * np.pi / 7)),
        ("u2(sqrt(2), 1e-1)", library.U2Gate(2**0.5, 0.1)),
        ("U(1, 2, 3)", library.UGate(1, 2, 3)),
        ("HT * rz(0.1) rx(2) S", brute.H @ brute.T @ RZ @ library.RXGate(2).to_matrix() @ brute.S),
        ("HT", brute.H @ brute.T),
        (sy.word("HT"), brute.H @ brute.T),
        ("[[1, 0], [0, exp(0.1i)]]", RZ),
        ("0.6 -0.8\n0.8 0.6", [[0.6, -0.8], [0.8, 0.6]]),
        (sympy.diag(1, sympy.exp(sympy.I / 10)), RZ),
        (library.RZGate(0.1), RZ),
        (Operator(RZ), RZ),
        (cirq.rz(0.1), RZ),
        (cirq.Y(cirq.LineQubit(0)) ** 0.3, library.RYGate(0.3 * np.pi)),
        (
            cirq.PhasedXZGate(x_exponent=0.2, z_exponent=0, axis_phase_exponent=0),
            brute.H @ brute.rz(0.2 * np.pi) @ brute.H,
        ),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_each_kind_of_target(target, expected):
    for word in WORDS:
        distance = brute.distance(floats(word), np.asarray(expected))
        assert MA.distance(word, target) == pytest.approx(distance, abs=1e-14)
    assert MA.nearest(target, 3).distance == pytest.approx(
        MA.nearest(np.asarray(expected), 3).distance, abs=1e-14
    )


def test_large_angles_and_long_products_lose_no_digits():
    expected = MA.approximate("rz(0.3)", 1e-3)
    assert MA.approximate("rz(0.3 + 2e49*pi)", 1e-3) == expected
    assert MA.approximate("rx(1) ry(2)" * 300 + "ry(-2) rx(-1)" * 300 + "rz(0.3)", 1e-3) == expected


def test_text_is_read_exactly():
    found = MA.approximate("rz(0.1)", "1e-40")
    with mpmath.workdps(70):
        entry = mpmath.expj(mpmath.mpf(1) / 10)
        decimals = f"1, 0\n0, {entry.real}+{entry.imag}i"
    for same in ("rz(1/10)", "[[1, 0], [0, exp(0.1i)]]", "[[1, 0], [0, exp(i/10)]]", decimals):
        assert MA.approximate(same, Decimal("1e-40")).distance == found.distance
    assert MA.distance(found.word, RZ) > 1e-19


@pytest.mark.parametrize(
    ("target", "epsilon"),
    [
        (RZ, 1e-16),
        (np.eye(2), 1e-16),
        (RZ.tolist(), 1e-16),
        (cirq.rz(0.1), 1e-20),
        (RZ.astype(np.complex64), 1e-7),
        ("[[0.7071, 0.7071], [0.7071, -0.7071]]", 1e-6),
    ],
)
def test_an_epsilon_below_the_precision_of_the_target(target, epsilon):
    with pytest.raises(sy.InputError, match="below the precision of the target"):
        MA.approximate(target, epsilon)
    assert MA.approximate(target, 1e5 * epsilon).distance <= 1e5 * epsilon


@pytest.mark.parametrize(
    ("target", "message"),
    [
        ("", "empty"),
        ("rz(0.1", "never closed"),
        ("rz()", "expected a number"),
        ("rz(theta)", "unknown symbol"),
        ("rz(1, 2)", "takes 1 angle, not 2"),
        ("u3(1)", "takes 3 angles, not 1"),
        ("rz(i)", "real number"),
        ("rz(1e60*pi)", "at most"),
        ("rz(acos(2))", "no real value"),
        ("rz(tan(pi/2))", "no real value"),
        ("rz(atan(1) +)", "expected a number"),
        ("rz(" + "atan(" * 200 + "1" + ")" * 201, "nesting"),
        ("crz(0.1)", "neither a word nor"),
        ("rz(0.1) q[0];", "neither a word nor"),
        ("[[1, 1], [1, -1]]", "not unitary"),
        (np.eye(3), "wrong shape"),
        ([[np.nan, 0], [0, 1]], "NaN"),
        (library.CXGate(), "wrong shape"),
        (library.RZGate(Parameter("a")), "Bind its parameters"),
        (cirq.rz(sympy.Symbol("a")), "Bind its parameters"),
        (sy.word("H", 3), "dimension"),
        (None, "a matrix is"),
    ],
    ids=lambda value: value[:20] if isinstance(value, str) else "",
)
def test_bad_targets(target, message):
    with pytest.raises(sy.SyllabaryError, match=message):
        MA.approximate(target, 0.1)


@pytest.mark.parametrize("epsilon", [0, -1, np.nan, np.inf, "x", "nan", None, 1j, True, [0.1]])
def test_a_bad_epsilon(epsilon):
    with pytest.raises(sy.InputError, match="above 0"):
        MA.approximate("rz(1)", epsilon)


def test_epsilon_of_any_type_and_its_limit():
    kinds = (0.125, "0.125", Decimal("0.125"), Fraction(1, 8), np.float32(0.125))
    assert len({MA.approximate("rz(1)", epsilon) for epsilon in kinds}) == 1
    assert MA.approximate("rz(1)", "1e999999999").t_count == 0
    assert MA.approximate("rz(pi/4)", 1e-200).t_count == 1
    with pytest.raises(sy.LimitError):
        MA.approximate("rz(1)", "1e-999999999")
    with pytest.raises(sy.InputError, match="effort"):
        MA.approximate("rz(1)", 0.1, effort=0)


@pytest.mark.parametrize("d", [2, 3, 5, 7])
def test_distances_in_any_dimension(d):
    form, generator = sy.form(standard_form(d)), np.random.default_rng(d)
    word = form.sample(4, seed=d)
    matrix, basis = floats(word, d), brute.uniform(generator, d)
    # Repeated eigenvalues, and an arc across the branch cut.
    turned = basis @ np.diag(-np.exp([-0.2j] + [0.3j] * (d - 1))) @ basis.conj().T
    assert form.distance(word, matrix @ turned) == pytest.approx(2 * np.sin(0.5 / 4), abs=1e-14)
    for _ in range(3):
        target = brute.uniform(generator, d)
        assert form.distance(word, target) == pytest.approx(brute.distance(matrix, target))
    assert form.distance(word, word.matrix() * sy.Cyclotomic.root_of_unity(11)) == 0


def test_the_precision_rises_until_a_comparison_is_certain():
    target = as_target(gates_for(3), "[[1, 0, 0], [0, 1, 0], [0, 0, exp(4e-60i)]]")
    multiple = sy.ExactMatrix.identity(3) * (2 + sy.Cyclotomic.sqrt(-5))
    # 2·sin(x) is 2x − x³/3 and a little more.
    nearly = Fraction(2, 10**60) - Fraction(1, 3 * 10**180)
    assert target.measure(multiple, nearly + Fraction(1, 10**200)) == (2e-60, True)
    assert target.measure(multiple, nearly - Fraction(1, 10**200)) == (2e-60, False)
