"""Tensor products, names, the golden ratio and Mathematica's line breaks, against numpy."""

from functools import reduce

import numpy as np
import pytest

import syllabary as sy

H, S, X, ONE = np.array([[1, 1], [1, -1]]) / 2**0.5, np.diag([1, 1j]), np.eye(2)[::-1], np.eye(2)
NAMES = "where H = [[1,1],[1,-1]]/sqrt(2), I = diag(1,1), S = [1 0; 0 I]"
PHI = (1 + 5**0.5) / 2


def kron(*factors):
    return reduce(np.kron, factors)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (f"kron(H, I) {NAMES}", kron(H, ONE)),
        (f"kron(S, H, I) {NAMES}", kron(S, H, ONE)),
        (f"kron(S, kron(H, 2 S)) / 2 {NAMES}.", kron(S, H, S)),
        (f"-S⊗H {NAMES}", -kron(S, H)),
        (f"exp(i*pi/2) * (S ⊗ (H/3 ⊗ I)) * 3 {NAMES}", 1j * kron(S, H, ONE)),
        (f"kron(S, H) ⊗ kron(I, S ⊗ H) {NAMES}", kron(S, H, ONE, S, H)),
        (f"(1 + i)/2 * kron(S ⊗ I, H) {NAMES}", (1 + 1j) / 2 * kron(S, ONE, H)),
        ("kron(diag(1, i), [[0, 1], [1, 0]])", kron(S, X)),
        ("U = np.kron(np.array([[0, 1], [1, 0]]), diag(1, i))", kron(X, S)),
        ("[0 1; 1 0] ⊗ diag(1, ω, 1) where ω = i", kron(X, np.diag([1, 1j, 1]))),
        ("B ⊗ A_1\nwhere B = -A_1 and A_1 = diag(1, ζ);\n  ζ = i", -kron(S, S)),
        ("diag(ω, ζ) where ω = -1, ζ = ω*i", np.diag([-1, -1j])),
        ("KroneckerProduct[{{0, 1}, {1, 0}}, {{1, 1}, {1, -1}}/Sqrt[2]]", kron(X, H)),
        ("1/Sqrt[2] {{1, 1}, {1, -1}}", H),
        (
            r"X \otimes \begin{pmatrix} 1&0 \\ 0&i \end{pmatrix} where X = [0 1; 1 0]",
            kron(X, S),
        ),
        (r"[[phi, 1/φ], [\varphi^2, i*GoldenRatio]]", [[PHI, 1 / PHI], [PHI**2, 1j * PHI]]),
        ("φ * diag(1, ϕ) where φ = 2", np.diag([2, 4])),
        ("{{12\\\n34/5\\\r\n  6\\\n7, 1\\\n*I}, {0, Sq\\\nrt[4]}}", [[1234 / 567, 1j], [0, 2]]),
    ],
)
def test_what_is_read(text, expected):
    matrix = sy.parse_matrix(text)
    assert isinstance(matrix, sy.ExactMatrix)
    assert np.allclose(matrix.to_numpy(), expected, rtol=0, atol=1e-12)


def test_a_product_of_decimals_has_their_rounding():
    matrix = sy.parse_matrix("H ⊗ H where H = 0.7071 * [[1, 1], [1, -1]]")
    assert abs(matrix.to_numpy() - kron(H, H)).max() < matrix.rounding < 1e-3


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("kron(diag(1, i), I)", "column 18: expected a matrix, not 'I'"),
        ("kron(diag(1, i), diag(1, q))", "column 26: unknown symbol 'q'"),
        ("kron(diag(1, i), diag(1, 1)", "never closed"),
        ("kron(diag(1, i), [[1, 0], [1]])", "row 2 has 1 entries"),
        (f"H ⊗ S + S ⊗ H {NAMES}", "not added or multiplied"),
        (f"kron(H, S) + kron(S, H) {NAMES}", "not added or multiplied"),
        (f"kron(H, S) * kron(S, H) {NAMES}", "not added or multiplied"),
        (f"I * kron(H, S) {NAMES}", "not added or multiplied"),
        (f"(H ⊗ S) * I {NAMES}", "not added or multiplied"),
        (f"I * diag(1, i) {NAMES}", "not added or multiplied"),
        (f"kron(H, S)^2 {NAMES}", "only a factor"),
        (f"H ⊗ S† {NAMES}", "only a factor"),
        (f"exp(H ⊗ S) {NAMES}", "exp needs"),
        ("[[1 ⊗ 1, 0], [0, 1]]", "not entries"),
        ("A where A = B ⊗ B, B = 2 A", "defined by itself"),
        ("A where A = diag(1, 1), A = diag(1, i)", "defined twice"),
        ("diag(1, i) where i = 2", "Only ω, ζ and φ"),
        ("diag(1, exp(i*φ)) where φ = pi/4", "must be exact"),
        ("1 0\\\n0 1", "expected a number"),
        (f"kron(H, H, H, H, H, H, H) {NAMES}", "limit of 97 rows"),
        ("kron(" * 500 + "diag(1, 1)" + ")" * 500, "nesting"),
    ],
)
def test_what_is_refused(text, cause):
    with pytest.raises((sy.InputError, sy.LimitError), match=cause):
        sy.parse_matrix(text)


def test_a_gate_with_the_root_of_the_golden_ratio_is_not_cyclotomic():
    costly = {"F": "[[1/φ, 1/sqrt(φ)], [1/sqrt(φ), -1/φ]]"}
    with pytest.raises(sy.InputError, match="F is not cyclotomic"):
        sy.gate_set({"free": {"T": "diag(1, exp(i*pi/5))"}, "costly": costly})
