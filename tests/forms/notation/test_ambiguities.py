"""A regex with two readings is refused as typed, and keeps its old reading where it is stored."""

import base64
import pickle
import random
from itertools import product
from pathlib import Path

import pytest

import syllabary as sy
from syllabary.forms.form import language_of

# The regex, its count up to T-count 3 in release 0.3.0, and that reading spelled without doubt.
TWO_READINGS = [
    ("(HT+SHT)*C", 576, "(HT{1,}SHT)*C"),
    ("(T|ε)(HT + SHT)*C", 960, "(T|ε)(HT{1,} SHT)*C"),
    ("((HT)+(SHT))*C", 576, "((HT){1,}(SHT))*C"),
    ("(HT,SHT)*C", 384, "(HT SHT)*C"),
    ("(.T)*C", 768, "T*C"),
    ("(H.)T", 1, "H T"),
    ("C - <P>", 192, "C -- <P>"),
    ("C & H", 0, "C && H"),
    ("H ∩ 𝒞", 0, "H && C"),
    ("(C|H) - C", 1, "(C|H) -- C"),
    ("(HT)*C - (HT C|HT HT)", 576, "(HT)*C -- (HT C|HT HT)"),
    ("(HT)*C - C T C", 768, "(HT)*C -- C T C"),
    ("(S^-1 H,T^{2-1})+ S^-1 H T C - C", 384, "(S^-1 H T){2,} C"),
]


@pytest.mark.parametrize(("regex", "count", "spelled"), TWO_READINGS)
def test_it_is_refused_as_typed(run, regex, count, spelled):
    status, out, err = run("count", regex, 3)
    assert (status, out) == (2, "") and "two readings" in err
    with pytest.raises(sy.ParseError, match=r"set 'x'.*two readings"):
        sy.Form("<x>", sets={"x": regex}).count(3)
    assert sy.form(spelled).count(3) == count


@pytest.mark.parametrize(("regex", "count", "spelled"), TWO_READINGS)
@pytest.mark.parametrize("layout", ["regex = '{}'", "regex = '<x>'\n[sets]\nx = '{}'"])
def test_a_form_file_keeps_its_words_and_ranks(tmp_path, layout, regex, count, spelled):
    (path := tmp_path / "stored.toml").write_text(layout.format(regex), "utf-8")
    with pytest.warns(sy.SyllabaryWarning, match="line 1: in a form file"):
        stored = sy.form(path)
    assert stored.count(3) == count and list(stored.words(2)) == list(sy.form(spelled).words(2))
    assert sy.form(stored.declaration).count(3) == count


def test_a_pickle_keeps_its_words_and_ranks():
    # form("(HT+SHT)*C - <P>").unrank(200), as release 0.3.0 pickled it
    stored = (
        "gASV/QAAAAAAAACMGnN5bGxhYmFyeS5mb3Jtcy53b3Jkcy53b3JklIwEV29yZJSTlCiMH3N5bGxhYmFyeS5mb3Jt"
        "cy5saWJyYXJ5LmZpbmRpbmeUjAhnYXRlX3NldJSTlIwKY2xpZmZvcmQtdJSFlFKUQwYADgEADgGUKYwUc3lsbGFi"
        "YXJ5LmZvcm1zLmZvcm2UjARGb3JtlJOUKYGUfZQojAVyZWdleJSMEChIVCtTSFQpKkMgLSA8UD6UjAlkaW1lbnNp"
        "b26USwKMBG5hbWWUaBCMBHNldHOUKYwFdGl0bGWUjACUjAZzb3VyY2WUaBVoBGgIjAZjYXZlYXSUaBV1YnSUUpQu"
    )
    word = pickle.loads(base64.b64decode(stored))
    assert (str(word), word._form.rank(word), word._form.count(3)) == ("HTSHTS", 200, 576)


@pytest.mark.parametrize("regex", ["(T+ε)(HT)*C", "(HT+SHQ)*C"])
def test_a_file_that_no_release_read_is_refused_in_its_own_words(tmp_path, regex):
    (path := tmp_path / "faulty.toml").write_text(f"regex = '{regex}'", "utf-8")
    with pytest.raises(sy.ParseError) as caught:
        sy.form(path)
    assert caught.value.text == regex


@pytest.mark.parametrize(
    ("regex", "advice", "column"),
    [
        ("(HT+SHT)*C", ["'|'", "{1,}"], 4),
        ("(HT,SHT)*C", ["'|'", "a space"], 4),
        ("C - <P>", ["'--'", "<H'><P>"], 3),
        ("C & H", ["'&&'", "H for C & H"], 3),
    ],
)
def test_the_refusal_spells_each_reading(regex, advice, column):
    with pytest.raises(sy.ParseError) as caught:
        sy.form(regex)
    assert caught.value.column == column and all(each in caught.value.reason for each in advice)
    assert sy.form("<H'><P>").count(0) == sy.form("C").count(0) - sy.form("<P>").count(0)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("regex", "count"),
    [
        ("(HT|SHT)+C", 14 * 192),
        ("(HT)+ C", 3 * 192),
        ("(HT)^+ T C", 2 * 192),
        ("(T+|ε)H.S^{p+1}W{0,1}.", 8),
        ("(HT)*C - HT C", 3 * 192),
        ("(HT)*C - T C", 4 * 192),
        ("(HT)*C & (SHT)*C", 192),
        ("(H|S) - H", 1),
    ],
)
def test_one_reading_is_read_and_stored_as_it_stands(tmp_path, regex, count):
    (path := tmp_path / "plain.toml").write_text(sy.form(regex).to_toml(), "utf-8")
    assert (sy.form(path).regex, sy.form(path).count(3)) == (regex, count)


def test_a_restriction_is_refused_wherever_values_would_change_it():
    def operators(word):
        """The tuples of free stretches that it stands for, with C cut down to short words."""
        stretches = [
            {"", "H", "S", "HH", "HS", "SH", "SS", "HHH"} if "C" in each else {each}
            for each in word.split("T")
        ]
        return set(product(*stretches))

    generator, refused = random.Random(1), 0
    stretches = ["", "H", "S", "HS", "C", "HC"]
    for _ in range(200):
        left, right = (
            {"T".join(generator.choices(stretches, k=generator.randint(1, 2))) for _ in "ab"}
            for _ in "lr"
        )
        differs = any(operators(a) & operators(b) for a in left - right for b in right)
        regex = f"({'|'.join(left)}) {generator.choice('&-')} ({'|'.join(right)})"
        try:
            sy.form(regex)
        except sy.ParseError:
            refused += 1
            assert differs, regex
        else:
            assert not differs, regex
    assert 50 < refused < 150


def test_the_catalogue_has_one_reading():
    with_operators = [each for each in sy.catalogue() if set(each.declaration) & set("+,&-")]
    with_operators = [each for each in with_operators if each.dimension < 7]
    assert with_operators and all(language_of(each).dfa.accepting for each in with_operators)


def test_a_typed_regex_beside_forms_of_other_gates(run):
    status, out, err = run("compare", "qutrit", "(HT)*C")
    assert (status, out) == (2, "") and "-d 2" in err and "-d 3" in err
    for dimension in (2, 3):
        assert run("compare", "qutrit", "(HT)*C", "-d", dimension).status == 0
    assert run("compare", "v-basis", "(HT)*C").status == 0


def test_a_gate_set_is_a_form_as_its_path_is(run):
    Path("own.toml").write_text('[free]\nX = "[[0, 1], [1, 0]]"\n[costly]\nS = "diag(1, i)"\n')
    for source in ("own.toml", "sqrt-t", "clifford-t", "two-qubit-t"):
        assert sy.form(sy.gate_set(source)) == sy.form(source)
    own = sy.gate_set("own.toml")
    assert sy.count_table(own, t_count=range(3)) == sy.count_table("own.toml", t_count=range(3))
    assert str(sy.compare([own, "ma"], t_count=1)) == str(sy.compare("own.toml", "ma", t_count=1))
    assert repr(sy.draw(own)) == repr(sy.draw("own.toml"))
    with pytest.raises(sy.InputError, match="Leave the dimension out"):
        sy.form(own, 3)
