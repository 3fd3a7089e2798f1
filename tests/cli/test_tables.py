"""`count`, `formula`, `cost` and `compare`, as a user types them."""

import csv
import io
import math
import shlex

import pytest

import syllabary as sy

MIXED = "compare ma sqrt-t v-basis icosahedral qutrit-r"


@pytest.fixture
def typed(run):
    return lambda line: run(*shlex.split(line))


def rows_of(outcome):
    return list(csv.reader(io.StringIO(outcome.out)))


def by_name(outcome):
    return {form["name"]: form for form in outcome.json["forms"]}


def test_a_table_of_counts_in_every_format(typed):
    # Matsumoto and Amano, arXiv:0806.3834.
    counts = [192 * (3 * 2**n - 2) for n in range(11)]
    assert rows_of(typed("count ma 0..10 --format csv")) == [
        ["n", "T-count ≤ n"],
        *([str(n), str(count)] for n, count in enumerate(counts)),
    ]
    assert [row["count"] for row in typed("count ma 0..10 --json").json["counts"]] == counts
    assert sy.form("ma").counts(range(11)) == counts
    assert typed("count ma 9..10").out == " n  T-count ≤ n\n 9       294528\n10       589440\n"
    assert typed("count ma 10 --format markdown").out.endswith("| ---: | ---: |\n| 10 | 589440 |\n")
    latex = typed("count ma 0..10 --format latex").out
    assert latex == sy.count_table("ma").to_latex() and r"$n$ & $T$-count $\leq n$ \\" in latex


@pytest.mark.parametrize("options", ["--exactly", "--up-to-phase", "--distinct", "--by H"])
def test_a_range_takes_the_options_of_a_single_count(typed, options):
    form = "ma-h" if "--by" in options else "bs-original"
    single = [typed(f"count {form} {n} {options}").out.strip() for n in (2, 3)]
    assert [
        row[1] for row in rows_of(typed(f"count {form} 2..3 {options} --format csv"))[1:]
    ] == single


def test_a_range_compares_counts(typed, tmp_path):
    rows = rows_of(typed("compare ma qutrit -n 0..10 --format csv"))
    assert (rows[0], rows[-1]) == (["n", "ma", "qutrit"], ["10", "589440", "62691330888"])
    typed("compare ma qutrit -n 0..10 -o counts.tex")
    assert (tmp_path / "counts.tex").read_text() == sy.count_table(["ma", "qutrit"]).to_latex()
    qutrit = by_name(typed("compare ma qutrit -n 0..10 --json"))["qutrit"]
    assert [str(at["count"]) for at in qutrit["by_t_count"]] == [row[2] for row in rows[1:]]
    assert "Weighted cost" in typed("compare ma bs -n 1..2 --weight H=2").out


def test_two_t_counts_give_both(typed):
    both = by_name(typed("compare ma bs -n 5 -n 3 --json"))["bs"]
    alone = [by_name(typed(f"compare ma bs -n {n} --json"))["bs"] for n in (3, 5)]
    assert both["by_t_count"] == [each["by_t_count"][0] for each in alone]
    assert both["count"] == 4224
    text = typed("compare ma bs -n 3 -n 5").out
    assert all(part in text for part in ("4224", "18048", "10 (5 to 15)", "15 (9 to 21)"))
    flat, last = (rows_of(typed(f"compare ma bs {n} --format csv")) for n in ("-n 3 -n 5", "-n 5"))
    shared = [flat[0].index(heading) for heading in last[0]]
    assert [[row[place] for place in shared] for row in flat] == last
    assert flat[1][flat[0].index("mean gates at T-count 3")] == "10"


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("count ma 5..2", "lower end first"),
        ("count ma 0..", "whole number"),
        ("count ma 0..99999999999999999999999", "T-counts in one table"),
        ("compare ma -n 0..99999999999999999999999", "T-counts in one table"),
        ("cost ma 999000..1000000", "limit"),
        ("count ma 0..3 --json --format csv", "disagree"),
        ("compare ma sqrt-t --weight tau=2", "Q"),
        ("compare ma icosahedral --weight H=x", "must be a number"),
        ("compare ma icosahedral --word Q", "unknown gate"),
    ],
)
def test_bad_input(typed, line, message):
    status, out, err = typed(line)
    assert (status, out) == (2, "") and message in err


def test_cost(typed):
    found = typed("cost bs 10 --weight H=2 --json").json
    assert (found["least"], found["mean_exact"], found["greatest"]) == (28, "95/2", 67)
    assert typed("cost ma 3 --json").json["per_syllable"]["mean_exact"] == "5/2"
    assert rows_of(typed("cost txyz 10 --weight S=0,H=10 --format csv"))[1] == (
        ["10", "10", "17.1667", "21", "150.5"]
    )
    assert rows_of(typed("cost HT 0..1 --format csv"))[1:] == [["0", *["none"] * 3], list("1222")]
    assert rows_of(typed("cost T 1 --weight T=1e-6 --format csv"))[1][2] == "0.000001"


def test_a_limit_on_the_long_run_leaves_the_costs_at_a_t_count(typed):
    # One word in 6⁵⁰⁰ or so is in the long loop, which no float can hold.
    found = typed("cost '((H|SH|S) X? T|Z (HT){500})*' 1 --json").json
    assert (found["words"], found["per_syllable"]) == (6, None)


def test_gate_sets_side_by_side(typed):
    forms = by_name(typed(f"{MIXED} --json"))
    assert [form["growth_rate"] for form in forms.values()] == [2, 6, 5, 59, 9]
    # The papers' 3·log₂(1/ε), 3·log₅(1/ε) and 3·log₅₉(1/ε), at ε = 1/10.
    for name, base in (("ma", 2), ("v-basis", 5), ("icosahedral", 59)):
        assert forms[name]["costly_gates_per_digit"] == pytest.approx(3 * math.log(10, base))
    far, near = (sy.form("qutrit-r").bound(f"1e-{digits}").t_count for digits in (1010, 10))
    assert forms["qutrit-r"]["costly_gates_per_digit"] == pytest.approx((far - near) / 1000, 1e-3)
    assert forms["icosahedral"]["costs"]["H-count"] is None and "no H" in typed(MIXED).out


def test_a_weight_applies_to_each_set_that_has_the_gate(typed):
    outcome = typed(f"{MIXED} --weight '*=0,T=10,Q=25,tau=30,V=7' --json")
    prices = {
        x: form["costs_per_syllable"]["weighted"]["mean"] for x, form in by_name(outcome).items()
    }
    # The syllables of Clifford+√T end in Q, Q² = T or Q³.
    assert prices == {"ma": 10, "sqrt-t": 20, "v-basis": 7, "icosahedral": 30, "qutrit-r": 0}
    ma = by_name(outcome)["ma"]
    assert ma["costs_per_digit"]["weighted"] == pytest.approx(10 * ma["costly_gates_per_digit"])
    assert "costly gate of qutrit-r," in outcome.err
    assert not typed(f"{MIXED} --weight H=2").err
    assert "costly gate of sqrt-t," in typed("compare ma sqrt-t --weight T=10").err


def test_a_word_that_only_some_sets_can_read(typed):
    forms = by_name(typed("compare icosahedral ma '(HT)*C' --word T --json")).values()
    assert [(x["word"], x["reads_word"]) for x in forms] == [
        (None, False),
        ("T", True),
        (None, True),
    ]


def test_repeated_operators_do_not_count_towards_precision(typed):
    forms = by_name(typed("compare ma bs-original '(T|HT|SHT)*C' '(HT)*C' T --json")).values()
    assert [form["operator_growth_rate"] for form in forms] == [2, 2, 2, None, None]


def test_derived_gates_cannot_hide_their_cost(typed):
    line = "compare ma txyz --weight S=0 --weight H=10"
    forms = by_name(typed(f"{line} --json")).values()
    assert [round(x["costs"]["weighted spelled out"]["mean"]) for x in forms] == [114, 150]
    assert '"Spelled out" counts Tx as HTH' in typed(line).out


def test_a_regex_beside_a_qutrit_form(typed):
    line = "compare qutrit '(ε|T|T†)((ε|S|S†)H(T|T†))*C'"
    assert "-d 3" in typed(line).err
    meant = typed(f"{line} -d 3 --json")
    assert not meant.err and [x["growth_rate"] for x in meant.json["forms"]] == [6, 6]


@pytest.mark.parametrize(
    ("regex", "weight", "cost"),
    [("S S† T", "S†=0", 2), ("S S† T", "sdg=0", 2), ("V T", "sx=5", 6), ("V† T", "sx=5", 6)],
)
def test_weights_in_other_spellings(typed, regex, weight, cost):
    (form,) = typed(f"compare '{regex}' -n 1 --weight {weight} --json").json["forms"]
    assert form["costs"]["weighted"]["mean"] == cost


@pytest.mark.parametrize(("dimension", "count"), [("2", "192"), ("3", "648")])
def test_a_dimension_in_quotes(typed, tmp_path, dimension, count):
    (tmp_path / "form.toml").write_text(f'dimension = "{dimension}"\nregex = "C"')
    assert typed("count form.toml 0").out.strip() == count


def test_latex_compiles_and_fits_the_page(typed, pdflatex):
    lines = [
        "count ma 0..10 --format latex",
        "cost txyz 0..3 --weight H=-1/3 --format latex",
        "compare ma qutrit -n 0..10 --format latex",
        "compare ma bs-original txyz -n 3 -n 5 --weight H=2 --word HTHTTHT --format latex",
        f"{MIXED} --weight H=2 --word 'rho tau' --format latex",
        "formula qutrit --latex",
    ]
    body = "\n".join(typed(line).out for line in lines)
    assert body.count(r"\toprule") > 15 and r"& $192(3 \cdot 2^{n} - 2)$ &" in body
    assert r"\frac{648 + 1296x}{1 - 6x}" in body and r"\hline" not in body
    log = pdflatex(
        r"\documentclass{article}\usepackage{amsmath,booktabs}\setlength{\parindent}{0pt}"
        r"\setlength{\parskip}{1em}\setlength{\textwidth}{15cm}"
        rf"\begin{{document}}{body}\end{{document}}"
    )
    assert "Output written" in log and r"Overfull \hbox" not in log
