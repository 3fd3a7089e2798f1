"""Coverage-guided fuzzing of the parsers: `python tests/fuzz.py word|regex|matrix|toml [FLAGS]`.

Needs the fuzz extra. The flags are libFuzzer's, such as -max_total_time=60. A parser may raise
only our own errors, and what it prints must read back. Findings go into test_misreads.py.
"""

import sys
import tempfile
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["syllabary"]):
    import syllabary as sy
    from syllabary.forms.declarations import read_declarations
    from syllabary.interop.matrix_files import load_matrix

SEEDS = {
    "word": [
        "(HT²)^-3 S†[X]",
        r"$T_{x}^{\dagger}\cdot\omega$",
        '["h", "sdg"]',
        "√X T^{p-1} T_{XZ^2} id",
    ],
    "regex": [
        r"(T\mid ε)(HT|SHT)^*\mathcal{C}",
        "a=H|S;<a>{1,3}T-(ST)†&<T'>+",
        "T^{0..p-1}(ℋ′𝒯′)?𝒫",
    ],
    "matrix": [
        "1/√2 × [[1, i], [exp(i*pi/4), -ω³]]\nwhere ζ = exp(2πi/8)",
        "array([[0.5+0.5j  1e-3-2.j]\n [cos(pi/8) 2**(1/2)]], dtype=complex)",
        r"\frac{1}{2}\begin{pmatrix} 1 & \zeta^{2} \\ 0 & 1 \end{pmatrix}",
        '{"root_of_unity": 8, "denominator": 2, "entries": [[[0, 1], [2]], [[0], [1]]]}',
    ],
    "toml": ['version = 1\n[a]\nregex = "T"\ndimension = "5..7"\nsets = { b = "H" }\nname = "x"'],
}


def word(data, dimension):
    parsed = sy.word(data.decode(errors="ignore"), dimension)
    assert len(parsed) > 10_000 or sy.word(str(parsed), dimension) == parsed


def regex(data, dimension):
    form = sy.Form(data.decode(errors="ignore"), dimension)
    if 0 < (size := form.count(2)) < 10**9 and len(form.dfa.edges) < 30:
        word = form.unrank(size - 1)
        assert form.rank(str(word)) == size - 1 and form.automaton().nodes


def matrix(data, dimension):
    parsed = load_matrix(data, "input", dimension)
    assert not isinstance(parsed, sy.ExactMatrix) or sy.parse_matrix(str(parsed)) == parsed
    sy.Form("<T>(<H'><T'>)*C", dimension).synthesize(parsed, up_to_phase=True)


def toml(data, dimension):
    read_declarations(data.decode(errors="ignore"), "input", "name", dimension)


def main():
    target = {parser.__name__: parser for parser in (word, regex, matrix, toml)}[sys.argv[1]]

    def one_input(data):
        try:
            target(data[1:], [2, 3, 5][data[0] % 3] if data else 2)
        except sy.SyllabaryError as error:
            str(error)

    with tempfile.TemporaryDirectory() as corpus:
        for number, seed in enumerate(SEEDS[sys.argv[1]]):
            Path(corpus, str(number)).write_bytes(b"\0" + seed.encode())
        atheris.Setup(
            [sys.argv[0], corpus, "-max_len=120", "-timeout=60", *sys.argv[2:]], one_input
        )
        atheris.Fuzz()


if __name__ == "__main__":
    main()
