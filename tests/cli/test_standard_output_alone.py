"""Over sets with no proved form, standard output is true by itself, against a plain search."""

import random
import re
from fractions import Fraction

import coset_reference as reference
import numpy as np
import pytest
from gate_set_files import path_of

import syllabary as sy

DOUBT = "# may not be least"
COMMUTING = path_of("commuting")
SEARCHED = {"ququart": 2, "two-qubit-t": 3}


@pytest.fixture
def out(run):
    """Standard output, or None for a refusal, which prints nothing there."""

    def invoke(*arguments, stdin=None):
        status, text, _ = run(*arguments, stdin=stdin)
        assert status == 0 or (status, text) == (2, "")
        return None if status else text

    return invoke


def numbers(table):
    return [int(line.split(",")[1]) for line in table.splitlines()[1:]]


def floats(name, text):
    word = sy.word(text, gate_set=path_of(name))
    return reference.evaluate(name, word, word.gate_set.free.phases)


def least_of(name, text):
    return reference.search(name, SEARCHED[name])[2](floats(name, text))


@pytest.mark.parametrize("name", SEARCHED)
def test_counts_are_exact_or_refused(out, name):
    order, cosets = reference.cosets(name, most := SEARCHED[name])
    source, exactly = path_of(name), [order * number for number in (1, *cosets)]
    asked = f"0..{most}", "--exactly", "--up-to-phase", "--format", "csv"
    assert numbers(out("count", source, *asked)) == exactly
    assert numbers(out("compare", source, "ma", "-n", *asked)) == exactly
    assert out("count", source, most, "--distinct", "--up-to-phase") == f"{sum(exactly)}\n"
    for refused in ["count 30", "formula", "formula --distinct", "cost 9", "derive", "draw --json"]:
        command, *rest = refused.split()
        assert out(command, source, *rest) is None, refused


@pytest.mark.parametrize("name", SEARCHED)
def test_words_are_the_least_for_their_operators(out, name):
    source, generator = path_of(name), random.Random(1)
    free, costly = map(list, reference.GATES[name])
    given = [
        " ".join(
            gate
            for _ in range(generator.randrange(SEARCHED[name] + 3))
            for gate in (
                *generator.choices(free, k=generator.randrange(4)),
                generator.choice(costly),
            )
        )
        or "I"
        for _ in range(25)
    ]
    lines, shortened = out("normalize", source, stdin="\n".join(given)).splitlines(), 0
    for text, line in zip(given, lines, strict=True):
        t_count = sy.word(line, gate_set=source).t_count
        assert np.allclose(floats(name, line), floats(name, text)) and DOUBT not in line
        assert least_of(name, text) == (t_count if t_count <= SEARCHED[name] else None)
        shortened += t_count < sy.word(text, gate_set=source).t_count
    assert shortened > 2
    for text, line in list(zip(given, lines, strict=True))[:3]:
        matrix, t_count = (
            out("matrix", source, text, "--json"),
            sy.word(line, gate_set=source).t_count,
        )
        assert out("t-count", source, "-", stdin=matrix) == f"T-count: {t_count}\n"
        found = out("synthesize", source, "-", stdin=matrix)
        assert np.allclose(floats(name, found), floats(name, text))
        assert sy.word(found, gate_set=source).t_count == t_count


@pytest.mark.parametrize("name", SEARCHED)
def test_samples_have_the_t_count_that_is_asked(out, name):
    source = path_of(name)
    for line in out("sample", source, 2, "-k", 10, "--seed", 1).splitlines():
        assert least_of(name, line) == 2
        assert out("unrank", source, out("rank", source, line).strip()) == f"{line}\n"


def least_length(exponent):
    """In `commuting`, B is A⁴⁵⁰, so an operator is a power of A."""
    return min(abs(b) + abs(exponent - 450 * b) for b in range(-700, 700))


def powers_within(n):
    return len({a + 450 * b for b in range(-n, n + 1) for a in range(abs(b) - n, n - abs(b) + 1)})


def test_a_relation_past_every_search_makes_no_count_false(out):
    assert out("derive", COMMUTING, "--unproved", "-o", "words.toml")
    for n in (3, 200, 226, 300):
        exact = f"{powers_within(n)}\n"
        for asked in (
            [COMMUTING, n],
            [COMMUTING, n, "--distinct"],
            ["words.toml", n, "--distinct"],
        ):
            assert out("count", *asked) in ((exact,) if n <= 200 else (exact, None)), asked
        words = out("count", "words.toml", n)
        assert words == exact or "the operators may be fewer" in words
    assert powers_within(226) < 2 * 226 * 227 + 1 == int(out("count", "words.toml", 226).split()[0])
    assert out("cost", COMMUTING, 226) is out("sample", COMMUTING, 226) is None


def test_an_unproved_formula_is_printed_as_a_bound(run, out):
    assert out("formula", COMMUTING) is out("formula", COMMUTING, "--distinct") is None
    text = out("formula", COMMUTING, "--unproved")
    assert re.search(r"exactly n: +≤ 4·?n", text) and re.search("at most n: +≤", text)
    assert r"\le" in out("formula", COMMUTING, "--unproved", "--latex")
    data = run("formula", COMMUTING, "--unproved", "--json").json
    assert data["closed_form"].startswith("≤") or data["is_bound"]
    bound = sy.form(COMMUTING).formula(unproved=True)
    assert bound.is_bound and "≤" in repr(bound) and bound(300) > powers_within(300)


@pytest.mark.parametrize(("a", "b"), [(5, 7), (150, 0), (300, 0), (450, 0)])
def test_a_word_is_least_or_says_that_it_may_not_be(run, out, a, b):
    text, least = f"A^{a} B^{b}", least_length(a + 450 * b)
    out("derive", COMMUTING, "--unproved", "-o", "words.toml")
    for source in (COMMUTING, "words.toml"):
        line = out("normalize", source, text)
        word = sy.word(line, gate_set=COMMUTING)
        steps = {"A": 1, "A^-1": -1, "B": 450, "B^-1": -450}
        assert sum(steps[gate] for gate in word) == a + 450 * b
        assert len(word) == least or DOUBT in line
        assert (DOUBT in line) is not run("normalize", source, text, "--json").json["optimal"][0]
        assert DOUBT not in line or a + b > 200
    product = sy.word(f"A^{a}", gate_set=COMMUTING) * f"B^{b}"
    assert len(product) == least or (not product.optimal and DOUBT in repr(product))


def test_a_cost_is_that_of_operators(out):
    _, row = out("cost", COMMUTING, 3, "--weight", "B=2", "--format", "csv").splitlines()
    costs = [
        abs(a) + 2 * abs(b) for a in range(-3, 4) for b in range(-3, 4) if abs(a) + abs(b) == 3
    ]
    assert list(map(Fraction, row.split(","))) == [3, 3, Fraction(sum(costs), len(costs)), 6]


def test_an_explained_t_count_is_a_bound(out):
    out("derive", COMMUTING, "--unproved", "-o", "words.toml")
    assert "t at most" in out("explain", "words.toml", "A^2")
    assert "t at most" not in out("explain", "ma", "HT")
