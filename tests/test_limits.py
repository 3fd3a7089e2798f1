"""Past a limit the answer is a refusal that names it."""

import json
from dataclasses import replace

import pytest

import syllabary as sy
from syllabary import limits
from syllabary.rings.reading import matrix_text
from syllabary.rings.reading.matrix_cells import refuse_many_cells

DOUBLINGS = "a0 = H|T;" + "".join(f"a{n + 1} = <a{n}><a{n}>;" for n in range(60)) + "<a60>"
PAST_A_LIMIT = [
    (["normalize", "ma", "((HT)^100000)^100000"], limits.WORD_LENGTH),
    (["normalize", "ma", "(" * 5000 + "H" + ")" * 5000], limits.NESTING),
    (["count", "(" * 5000 + "T" + ")" * 5000, 1], limits.NESTING),
    (["count", "T" + "?" * 5000, 1], limits.NESTING),
    (["count", "T" + "-T" * 5000, 1], limits.NESTING),
    (["count", "((T{999}){999}){999}", 1], limits.REGEX_SIZE),
    (["count", "(){99999999999}", 1], limits.REGEX_SIZE),
    (["count", DOUBLINGS, 1], limits.REGEX_SIZE),
    (["count", "(T|HT)*HT(T|HT){40}", 1], limits.DFA_STATES),
    (["count", "(T?){9000}", 1], limits.DFA_WORK),
    (["count", "ma", 10**12], limits.COUNT_T_COUNT),
    (["sample", "ma", 10**7], limits.WORD_T_COUNT),
    (["unrank", "(HT)*", 10**9], limits.WORD_T_COUNT),
    (["count", "TC", 1, "-d", 10**18 + 9], limits.DIMENSION),
    (["count", "qudit-101", 1], limits.DIMENSION),
    (["check", "((H|S){40}T)*C"], limits.SYLLABLES),
    (["check", "C T C", "-d", 29], limits.SYLLABLES),
    (["count", "(<H'><T'>|XHT|ZSHT^2)*C", 99, "--distinct", "-d", 13], limits.MACHINE_STATES),
    (["formula", "(T^{450}|HT)*"], limits.RECURRENCE_ORDER),
    (["draw", "(HT){500}", "-o", "x.svg"], limits.DRAWN_NODES),
    (["draw", "qudit-97", "--residues", "leading", "-o", "x.svg"], limits.GRAPH_WORK),
    (["rank", "ma", "(HT)^2000000"], limits.WORD_T_COUNT),
    (["matrix", "qudit-97", "(HT)^100000"], limits.MATRIX_SIZE),
    (["explain", "ma", "(HT)^100000"], limits.EXPLAINED_GATES),
    (["distance", "ma", "H", "(HT)^20000000 rz(1) (HT)^20000000"], limits.WORD_LENGTH),
    (["nearest", "ma", "-", 100], limits.SEARCH_SIZE),
    (["count", "(T^{300}|HT)*", 10**7], limits.COUNT_WORK),
    (["draw", "(T|HT|SHT|XSHT){70}", "--gates", "-o", "x.svg"], limits.DRAWN_EDGES),
    (["count", "(T|HT|SHT)*C", 50, "--distinct"], limits.MACHINE_WORK),
]


@pytest.mark.parametrize(("arguments", "limit"), PAST_A_LIMIT, ids=lambda value: str(value)[:40])
def test_the_refusal_names_the_limit(run, arguments, limit):
    status, out, err = run(*arguments, stdin="1 0\n0 1")
    assert (status, out) == (2, "") and f"limit of {limit.most:,} {limit.name}" in err


@pytest.mark.parametrize(
    ("text", "limit"),
    [
        ("9^9^9^9", limits.ENTRY_SIZE),
        ("(1+w)^1999999", limits.ENTRY_SIZE),
        ("exp(i*pi/1000003)", limits.ROOT_OF_UNITY),
        ("sqrt(1000003)", limits.ROOT_OF_UNITY),
        ("sqrt(9^600000+2)", limits.ROOT_OF_UNITY),
        ("-" * 5000 + "1", limits.NESTING),
        ("sqrt " * 5000, limits.NESTING),
        (
            ('{"root_of_unity": 99999999999, "denominator": 1, "entries": [[[1]]]}'),
            limits.ROOT_OF_UNITY,
        ),
    ],
    ids=range(8),
)
def test_limits_on_matrix_entries(run, text, limit):
    status, _, err = run("synthesize", "ma", "-", stdin=text + ", 0" * (text[0] != "{"))
    assert status == 2 and limit.name in err


@pytest.mark.parametrize(
    ("arguments", "line", "times", "limit"),
    [
        (["normalize", "ma"], "(HT)^50 # a remark\n", 600_000, limits.WORD_LENGTH),
        (["synthesize", "ma", "-"], "1 0\n", 10**6, limits.MATRIX_SIDE),
        (["synthesize", "ma", "-"], "[0.5j, 0.5j], ", 10**6, limits.MATRIX_SIDE),
        (["synthesize", "ma", "-"], '{"entries": [[[1], [1]]], ', 10**5, limits.MATRIX_SIDE),
        (["count", "input.toml", 1], "# a remark\n", 10**6, limits.TOML_SIZE),
    ],
    ids=range(5),
)
def test_a_long_input_is_refused_before_its_lines_are_read(
    run, tmp_path, monkeypatch, arguments, line, times, limit
):
    monkeypatch.setattr("syllabary.forms.words.lines._records", None)
    tidy = matrix_text._tidy
    # The gate set's own short matrices still pass.
    monkeypatch.setattr(matrix_text, "_tidy", lambda text: None if text[999:] else tidy(text))
    monkeypatch.setattr(matrix_text, "_from_json", None)
    (tmp_path / "input.toml").write_text(line * times)
    status, _, err = run(*arguments, stdin=line * times)
    assert status == 2 and limit.name in err


def test_the_largest_matrix_is_not_taken_for_a_larger_one():
    row = " ".join(["(1.0000000000000e-02 +2.0000000000000e-02j)"] * 97) + "\n"
    refuse_many_cells(row * 97)
    refuse_many_cells(json.dumps({"entries": [[[1] * 96] * 97] * 97}))


def test_a_batch_past_the_limit():
    with pytest.raises(sy.LimitError, match=limits.BATCH_SIZE.name):
        next(sy.form("ma").batches(0, 10**9, batch_size=10**8))


def test_a_file_past_the_limit(run, tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "FILE_SIZE", replace(limits.FILE_SIZE, most=6))
    (tmp_path / "identity.txt").write_text("1 0\n0 1")
    status, _, err = run("synthesize", "ma", "identity.txt")
    assert status == 2 and limits.FILE_SIZE.name in err


def test_large_jobs_fit_in_two_gigabytes(shell):
    jobs = ["count qudit-97 1000000", "normalize bs '(HTSHT)^2000000'", "sample qudit-97 20000"]
    line = " && ".join(f"syllabary {job} | wc -c" for job in jobs)
    status, out, _ = shell(f"ulimit -v 2000000 && {line}", OMP_NUM_THREADS="1")
    assert status == 0 and min(map(int, out.split())) > 100_000
