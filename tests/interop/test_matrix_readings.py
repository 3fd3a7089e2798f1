"""Matrices as other programs print them, and text that must never be dropped."""

import numpy as np
import pytest

import syllabary as sy
from syllabary.forms.inputs.targets import as_target


@pytest.mark.parametrize(
    "text",
    [
        "{{1,0},{0,I}}",
        "1,0;0,i",
        "2/2 0; 0 i",
        "1 0\n0 1.j",
        r"\begin{pmatrix}1&0\\0&i\end{pmatrix}",
    ],
)
def test_any_matrix_can_stand_for_its_file(run, text):
    assert run("synthesize", "ma", text).out == "S\n"
    assert run("nearest", "ma", text, 0).out.startswith("S\n")
    assert float(run("distance", "ma", "S", text).out) < 1e-15


@pytest.mark.parametrize("name", ["run (1).csv", "a,b.txt", "m[0].json", "gone"])
def test_a_missing_file_is_no_matrix(run, name):
    assert "cannot read" in run("synthesize", "ma", name).err


PRINTED = {
    "GAP": [
        ("[ [ 1, 0 ], [ 0, E(8)^3 ] ]", "TS"),
        (
            "gap> Display(m);\n[ [         1/2+1/2*E(8),  1/2*E(8)-1/2*E(8)^2 ],\n"
            "  [         1/2-1/2*E(8),  1/2*E(8)+1/2*E(8)^2 ] ]",
            "HTHT",
        ),
        ("m := [ [ 1, 0 ], [ 0, 12\\\n34/\n   123\\\n4*E(4) ] ];;", "S"),
    ],
    "Sage": [
        ("[    1     0]\n[    0 zeta8]", "T"),
        (
            "[-1/2*zeta8^3 + 1/2*zeta8 -1/2*zeta8^3 + 1/2*zeta8]\n"
            "[-1/2*zeta8^3 + 1/2*zeta8  1/2*zeta8^3 - 1/2*zeta8]",
            "H",
        ),
        ("[1 0]\n[0 0.?e-18 + 1.000000000000000?*I]", "S"),
        ("[1|0]\n[-+-]\n[0|I]", "S"),
        (r"\left(\begin{array}{rr} 1 & 0 \\ 0 & \zeta_{8}^{3} \end{array}\right)", "TS"),
    ],
    "Maple": [
        ("Matrix(2, 2, [[1, 0], [0, exp(1/4*I*Pi)]])", "T"),
        ("Matrix(2, 2, [[.7071067810, .7071067810], [.7071067810, -.7071067810]])", "H"),
        (
            "Matrix(2,2,{(1, 2) = 1, (2, 1) = (1/2+1/2*I)*2^(1/2)},datatype = anything,"
            "storage = rectangular,order = Fortran_order,shape = [])",
            "TX",
        ),
        ("   [1    0]\n   [      ]\n   [0    I]", "S"),
    ],
    "Julia": [
        ("[1//2+1//2*im 1//2-1//2*im; 1//2-1//2*im 1//2+1//2*im]", "HSH"),
        (
            "Complex{Rational{Int64}}[1//2 + 1//2*im 1//2 - 1//2*im; "
            "1//2 - 1//2*im 1//2 + 1//2*im]",
            "HSH",
        ),
        (
            "2×2 adjoint(::Matrix{ComplexF64}) with eltype ComplexF64:\n"
            " 0.707107-0.0im  0.707107-0.0im\n      0.5-0.5im      -0.5+0.5im",
            "T^-1 H",
        ),
        ("Diagonal(ComplexF32[1.0f0 + 0.0f0im, -4.371139f-8 + 1.0f0im])", "S"),
        ("2×2 Diagonal{Int64, Vector{Int64}}:\n 1   ⋅\n ⋅  -1", "Z"),
    ],
    "Mathematica": [
        ("{{1., 0.}, {0., 6.123233995736766*^-17 + 1. I}}", "S"),
        (r"Out[3]//InputForm= {{1, 0}, {0, E^((I \[Pi])/4)}}", "T"),
        ("{{1/2 (1 + I), 1/2 (1 - I)}, {1/2 (1 - I), 1/2 (1 + I)}}", "HSH"),
        (
            "{{1.`20., 0``19.5}, {0, 0.7071067811865475244008449999999999`20. + "
            "7.071067811865475244008449999999999`20.*^-1*I}}",
            "T",
        ),
    ],
    "Eigen": [
        ("(1,0) (0,0)\n(0,0) (0,1)", "S"),
        ("          (1,0)           (0,0)\n          (0,0) (2.22045e-16,1)", "S"),
        ("[ (0.8536,0.3536), (0.3536,-0.1464)]\n[(0.1464,-0.3536),  (0.3536,0.8536)]", "HTHT"),
    ],
}


@pytest.mark.parametrize(("text", "word"), [case for cases in PRINTED.values() for case in cases])
def test_what_other_programs_print(text, word):
    assert sy.form("ma").synthesize(sy.parse_matrix(text)).equals(word)


BRACES, SQUARE, VALUE = "{{0, 1}, {I, 0}}", "[[0, 1], [i, 0]]", np.array([[0, 1], [1j, 0]])


def readings(text):
    """As a matrix, as a target and as a gate."""
    yield lambda: sy.parse_matrix(text).to_numpy()
    yield lambda: as_target(sy.form("ma").gate_set, text).exact.to_numpy()
    yield lambda: sy.word("A", gate_set=sy.gate_set({"costly": {"A": text}})).to_numpy()


@pytest.mark.parametrize("matrix", [BRACES, SQUARE])
@pytest.mark.parametrize(
    ("after", "expected"),
    [
        (" // Inverse", np.linalg.inv(VALUE)),
        ("//Transpose;", VALUE.T),
        ("\n// Conjugate  # a comment", VALUE.conj()),
        (" /* a comment */ // ConjugateTranspose", VALUE.conj().T),
        (" * I // Inverse // Transpose // N // MatrixForm", np.linalg.inv(1j * VALUE).T),
        (" // a phase and a flip", VALUE),
        (" % it's a flip", VALUE),
    ],
)
def test_what_follows_a_matrix_is_applied(matrix, after, expected):
    for read in readings(matrix + after):
        assert np.allclose(read(), expected)


def test_an_inverse_is_no_mere_adjoint():
    assert np.allclose(sy.parse_matrix(f"2 {BRACES} // Inverse"), np.linalg.inv(2 * VALUE))


AFTER = (
    "'| '|’|.'|.T|.conj()|^-1|^T|*|†|; inv(ans)| #= c =# '| // Reverse| // inverse| // 2| // #.#&"
    "| // MatrixPower[#, 2] &| // Inverse @* Transpose| //. a -> b|\n// MatrixExp|\n% // Inverse"
    "| // Inverse where w = i| // Inverse (* undo it *)"
)


@pytest.mark.parametrize(
    "text",
    [
        *(matrix + after for matrix in (BRACES, SQUARE) for after in AFTER.split("|")),
        f"{BRACES} // f",
        f"Im[{BRACES}]",
        "{{0, 1} // Reverse,\n {0, 1}}",
        "{{0, 1}, {I // Conjugate\n, 0}}",
        "diag(1, i)'",
        "[1 0; 0 i']",
        "A' where A = [0 1; i 0]",
        "kron(A ', A ') where A = [0 1; i 0]",
        "1, 0\n0, 1.#INF",
    ],
)
def test_what_is_not_applied_is_refused(text):
    for read in readings(text):
        with pytest.raises(sy.InputError):
            read()


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("(1,0) (0,1)", "a\\+b\\*i for a complex number"),
        ("1 0\n0 (0,1)", "a.b for a decimal"),
        ("[(1,0),(0,1)]", "for a row"),
        ("diag(1, e(8))", "Write E\\(8\\)"),
        ("[[0; 1], [i; 0]]", "columns"),
        ("[[0, 1] [i, 0]]", "columns"),
        ("diag(1, 2/1//2)", "may start a comment"),
        ("Matrix(3, 3, [[1, 0], [0, 1]])", "this size"),
        ("Matrix(2, 2, {(1, 1) = 1, (3, 3) = 1})", "place of its own"),
        ("Matrix(2, 2, [[0, 1], [I, 0]], scan = columns)", "only a factor"),
        ("{{1, 1}, {0, 1}} // Inverse", "exact unitary"),
        ("{{0, 1.}, {I, 0}} // Transpose", "exact unitary"),
    ],
)
def test_text_with_no_one_reading(text, cause):
    with pytest.raises(sy.InputError, match=cause):
        sy.parse_matrix(text)


@pytest.mark.parametrize("target", ["ry(0.1).T", "rz(0.1).H", "rz(0.1)*", "T*"])
def test_a_last_mark_on_a_target_is_not_dropped(run, target):
    status, _, err = run("distance", "ma", "T", target)
    assert status == 2 and "transpose or conjugate" in err


def test_a_first_row_in_brackets_is_no_header():
    assert sy.parse_matrix("[[0, 1], [1, 0], [0, 1]]").shape == (3, 2)


@pytest.mark.parametrize("orders", [[100003], [89, 97]])
def test_the_advice_on_large_roots_holds_for_a_gate_set(run, orders):
    costly = {name: f"diag(1, E({n}))" for name, n in zip("AB", orders, strict=False)}
    with pytest.raises(sy.LimitError, match="Use roots of lower order, or decimals in a target"):
        sy.gate_set({"costly": costly})
    assert run("distance", "ma", "T", f"diag(1, exp(2.0*pi*i/{orders[0]}))").status == 0
