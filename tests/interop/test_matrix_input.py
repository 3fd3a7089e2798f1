"""Matrices as people really bring them: exact text, sympy, floats and .npy."""

import json

import numpy as np
import pytest
import sympy
from reference import floats, standard_form

import syllabary as sy

MA = sy.form("ma")
H_JSON = {
    "root_of_unity": 8,
    "denominator": 2,
    "entries": [[[0, 1, 0, -1], [0, 1, 0, -1]], [[0, 1, 0, -1], [0, -1, 0, 1]]],
}

TEXTS = {
    "H": [
        json.dumps(H_JSON),
        "1/sqrt(2), 1/sqrt(2)\n1/sqrt(2), -1/sqrt(2)\n",
        '"1/√2";"1/√2"\r\n"1/√2";"−1/√2"',
        "sqrt(2)/2\t2^(-1/2)\n2**(-1/2)\t-cos(pi/4)",
        "# Hadamard\n1/sqrt(2) 1/sqrt(2)\n\n1/sqrt(2) -1/sqrt(2)",
        "[[1, 1], [1, -1]] / sqrt(2)",
        "H = 1/sqrt(2) * [1 1; 1 -1]",
        "np.array([[1, 1], [1, -1]]) / np.sqrt(2)",
        "Matrix([[sqrt(2)/2, sqrt(2)/2], [sqrt(2)/2, -sqrt(2)/2]])",
        r"$\frac{1}{\sqrt{2}}\begin{pmatrix} 1 & 1 \\ 1 & -1 \end{pmatrix}$",
    ],
    "T": [
        "1, 0\n0, exp(i*pi/4)",
        "1 0; 0 (1+i)/sqrt(2)",
        "[[1,0],[0,ω]]",
        '[["1", "0"], ["0", "e^{iπ/4}"]]',
        "1 0\n0 (-1)**(1/4)",
        "1,0,\n0,w^9,\n",
    ],
    "HSH": [
        "(1+i)/2, (1-i)/2\n(1-i)/2, (1+i)/2",
        "1/2 × [[1 + i, 1 - i], [1 - i, 1 + i]]",
        "[[0.5+0.5j 0.5-0.5j]\n [0.5-0.5j 0.5+0.5j]]",
    ],
    "TS": ["1 0\n0 ω^3", "1 0\n0 ω³", "1 0\n0 -w^-1"],
}


@pytest.mark.parametrize(
    ("word", "text"), [(word, text) for word, texts in TEXTS.items() for text in texts]
)
def test_text(word, text):
    assert MA.synthesize(sy.parse_matrix(text)) == MA.normalize(word)


def test_the_json_of_h_is_fixed_for_good():
    assert sy.word("H").matrix().to_json() == H_JSON
    assert str(MA.synthesize(H_JSON)) == "H"


@pytest.mark.parametrize("d", [2, 3, 5, 13])
def test_what_we_print_reads_back(d):
    for n in (0, 1, 2, 7):
        word = sy.form(standard_form(d)).sample(n, seed=n)
        for matrix in [word.matrix(), *([word.adjoint_matrix()] if d < 5 else [])]:
            assert (
                sy.parse_matrix(str(matrix), d) == sy.parse_matrix(matrix.to_latex(), d) == matrix
            )


def test_entries_past_pythons_cap_on_digits(run):
    word = str(MA.sample(70_000, seed=1))
    for flags in (["--json"], []):
        printed = run("matrix", "ma", *flags, stdin=word).out
        assert run("synthesize", "ma", "-", stdin=printed).out == word + "\n"


def test_sympy():
    h = sympy.Matrix([[1, 1], [1, -1]]) / sympy.sqrt(2)
    t = sympy.diag(1, sympy.exp(sympy.I * sympy.pi / 4))
    for matrix in (
        h * t * h * t,
        (h * t * h * t).expand(complex=True),
        sympy.simplify(h * t * h * t),
    ):
        assert str(MA.synthesize(matrix)) == "HTHT" and MA.synthesis(matrix).tolerance is None
    omega = sympy.exp(2 * sympy.pi * sympy.I / 3)
    assert str(sy.form("qutrit").synthesize(sympy.diag(1, omega, omega**2))) == "Z"
    with pytest.raises(sy.InputError, match="symbol 'w'"):
        MA.synthesize(sympy.diag(1, sympy.Symbol("w")))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1, 0\n0, __import__('os')", "line 2, column 4"),
        ("1, 0\n0, 1/2i", "fraction or its denominator"),
        ("1, 0\n0, 1/0", "divides by zero"),
        ("1, 0\n0,, 1", "expected a number"),
        ("1, 0\n1", "row 2 has 1 entries"),
        ("[[1, 0], [0, 1]", "do not match"),
        ("[[1, 0], [0, 1]] x", "after the matrix"),
        ("1, 0\n0, nan", "unknown symbol"),
        ("1, 0\n0, 1e999", "too large"),
        ("Exported matrix,\n1,0\n0,1", "put # before it"),
        ("", "no entries"),
        ('{"root_of_unity": 8, "denominator": 1}', "'entries' is missing"),
        ('{"root_of_unity": 8, "denominator": 0, "entries": []}', "other than 0"),
        ('{"root_of_unity": 8, "denominator": 1, "entries": [[[0.5]]]}', "row 1, column 1"),
        ('{"root_of_unity": 8, "denominator": 1, "denominator": 2, "entries": [[[1]]]}', "twice"),
        ('{"root_of_unity": 8,\n "denominator": }', "line 2, column 17"),
    ],
)
def test_bad_text(text, message):
    with pytest.raises(sy.InputError, match=message):
        sy.parse_matrix(text)


def test_npy(tmp_path):
    path = tmp_path / "matrix.npy"
    for array, word in [
        (floats("HTSHT"), "HTSHT"),
        (np.asfortranarray(floats("HT")).astype(">c16"), "HT"),
        (np.array([[0, 1], [1, 0]]), "X"),
    ]:
        np.save(path, array)
        assert str(MA.synthesize(sy.read_matrix(path))) == word
    path.write_bytes(path.read_bytes()[:-9])
    with pytest.raises(sy.InputError, match="cut short"):
        sy.read_matrix(path)
    for array, message in [
        (np.array([[None]]), "pickles are never loaded"),
        (np.zeros(4), "wrong shape"),
        (np.full((2, 2), np.nan), "NaN"),
    ]:
        np.save(path, array)
        with pytest.raises(sy.InputError, match=message):
            sy.read_matrix(path)


def diagonal(entry):
    return rf"\begin{{pmatrix}}1&0\\[2pt]0&{entry}\end{{pmatrix}}"


@pytest.mark.parametrize(
    ("text", "word"),
    [
        (diagonal(r"-\left(\frac{1}{\sqrt2}+\frac{i}{\sqrt2}\right)"), "TSS"),
        (diagonal(r"\left(-i\right)^2"), "Z"),
        (diagonal(r"\phantom{-}\exp\left(\mathrm{i}\pi/4\right)"), "T"),
        (diagonal(r"\omega") + r", \omega=e^{i\pi/2}.", "S"),
        (r"\begin{equation}\frac12\begin{bmatrix}1+i&1-i\\1-i&1+i\end{bmatrix}\end{equation}", "V"),
        (
            sympy.latex(
                sympy.diag(1, sympy.sqrt(2) * sympy.Mul(sympy.I, 1 + sympy.I, evaluate=False) / 2)
            ),
            "TS",
        ),
        ("[0 -1i; 1i 0]", "Y"),
        (
            (
                "ans =\n\n   0.7071 + 0.0000i   0.5000 + 0.5000i\n   0.7071 + 0.0000i  "
                "-0.5000 - 0.5000i\n"
            ),
            "HT",
        ),
        ("{{1/Sqrt[2], E^(I Pi/4)/Sqrt[2]}, {1/Sqrt[2], -E^(I Pi/4)/Sqrt[2]}}", "HT"),
        (",0,1\n0,0,1\n1,1,0\n", "X"),
        ("   0  1\n0  1  0\n1  0 -1\n", "Z"),
        ("sep=;\n0,707107;0,707107\n0,707107;-0,707107\n", "H"),
        ("0,1,,\n,,,\n1,0,,\n", "X"),
        ("1,0;\n0,1;", "I"),
        ("[[np.complex128(1+0j), np.float64(0.0)], [0, np.complex128(1j)]]", "S"),
        ("-np.array([[1, 0], [0, –1]], dtype='complex')", "ZWWWW"),
        ("（1）,0\n0,ｉ", "S"),
    ],
)
def test_text_that_invites_a_wrong_reading(text, word):
    assert MA.synthesize(sy.parse_matrix(text)).equals(word)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("[[1,0],[0,i]]**2", "after the matrix"),
        ("Matrix([[1,0],[0,I]])**-1", "after the matrix"),
        ("[[1,0],[0,i]]*2 - 1", "after the matrix"),
        ("1+i [[1,1],[1,-1]]/2", "needs brackets"),
        ("[1 0; 0 1i]'", "transpose"),
        ("1,0\n0,#REF!", "line 2, column 3"),
        ("[[1,0],[0,exp(0.001i)]]", "lies within 1e-280"),
        ("[[0.6,-0.8],[0.8,0.6]]", "approximate"),
        ("1,0\n" * 200, "rows or columns"),
    ],
    ids=range(9),
)
def test_text_that_is_refused(text, cause):
    with pytest.raises(sy.SyllabaryError, match=cause):
        MA.synthesize(sy.parse_matrix(text), up_to_phase=True)


@pytest.mark.parametrize(
    ("name", "word"),
    [
        ("complex64.txt", "HTSHT"),
        ("fifty_digits.txt", "HT" * 60),
        ("sympy_latex_root.txt", "T"),
        ("decimal_comma_complex.csv", "HT"),
        ("comment_line.json", "HTSHT"),
    ],
)
def test_files_from_other_programs(run, root, name, word):
    assert run("synthesize", "ma", root / "tests/data/matrices" / name)[:2] == (0, word + "\n")


@pytest.mark.parametrize("printer", [sympy.latex, str, sympy.mathematica_code, sympy.octave_code])
def test_what_sympy_prints(printer):
    h, t = sympy.Matrix([[1, 1], [1, -1]]) / sympy.sqrt(2), sympy.diag(1, sympy.root(-1, 4))
    exact = t**3 * h * t
    for matrix in (exact, exact.expand(complex=True), exact.evalf(), exact.evalf(40)):
        assert MA.synthesize(sy.parse_matrix(printer(matrix))).equals("TTTHT")


@pytest.mark.parametrize(
    "text",
    [
        "0,707107\t0,5+0,5i\n0,707107\t-0,5-0,5i",
        "7,07107E-01;(0,5+0,5j)\n7,07107E-01;(-0,5-0,5j)",
        "0,707107;0.5+0.5i\n0,707107;-0.5-0.5i",
        "0,707107 0,5+0,5i\n0,707107 -0,5-0,5i",
        '"0,707107","0,5+0,5i"\n"0,707107","-0,5-0,5i"',
        "1/sqrt(2);0,5+0,5i\n1/sqrt(2);-0,5-0,5i;\n;;",
        r"\begin{pmatrix}0{,}707107&0{,}5+0{,}5i\\0{,}707107&-0{,}5-0{,}5i\end{pmatrix}",
        r"[[1, \sqrt[4]{-1}], [1, -\sqrt[4]{-1}]] / \sqrt[2]{2}",
        "% from MATLAB\n[1, w; % first row\n 1, -w] / sqrt(2)",
        "/* two\nlines */ [[1, w], // first row\n [1, -w]] / sqrt(2)",
        "```python\n[[1, w], [1, -w]] / sqrt(2)\n```",
        "2×2 Matrix{ComplexF64}:\n 0.707107+0.0im   0.5+0.5im\n 0.707107+0.0im  -0.5-0.5im",
        "tensor([[ 0.7071+0.0000j,  0.5000+0.5000j],\n        [ 0.7071+0.0000j, -0.5000-0.5000j]])",
        "{{0.70710678`8., 0.5`8. + 0.5`8. I}, {0.70710678`8., -0.5`8. - 0.5`8. I}}",
        f"\ufeff# a comment\n{sy.word('HT').matrix().to_json()} // and another",
    ],
    ids=range(15),
)
def test_decimal_commas_roots_and_comments(text):
    assert str(MA.synthesize(sy.parse_matrix(text))) == "HT"


@pytest.mark.parametrize("text", ["1, 0\n0, 1 // 2", "1, 0\n0, 1 % sqrt(4)", "1,000,0;0\n0;1"])
def test_what_only_resembles_a_comment_or_a_decimal_comma(text):
    with pytest.raises(sy.InputError):
        sy.parse_matrix(text)
