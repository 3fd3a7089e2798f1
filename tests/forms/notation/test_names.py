"""Names that begin or spell one another, names with underscores, and macros."""

import random
from itertools import product

import pytest

import syllabary as sy
from syllabary.forms.gates import Gate, GateSet
from syllabary.forms.gates.alphabet import Alphabet
from syllabary.forms.gates.gate_set import About, Notation
from syllabary.forms.library.assembling import tree_engine
from syllabary.viz.labels import read_choices

# Only the names matter here, so the matrices are a qubit's.
MATRICES = ["[[1, 1], [1, -1]] / sqrt(2)", "diag(1, i)", "diag(1, -1)", "[[0, 1], [1, 0]]"]
NAMINGS = [
    "H S Z CZ CS",
    "H X CX CCX CCCX",
    "H S HS SH HSH",
    "A AB BA B ABA",
    "H1 H_2 CX_1_2 CX_12a V_1",
    "G x Gx y Gxy",
    "H S X S_X S_dg",
    "H SWAP iSWAP IH WH",
]


def named(names, **more):
    *free, costly = names.split()
    table = {"free": dict(zip(free, MATRICES, strict=True)), **more}
    return sy.gate_set({**table, "costly": {costly: "diag(1, exp(i*pi/4))"}})


@pytest.mark.parametrize("names", NAMINGS)
def test_words_read_back_from_text_and_from_latex(names):
    gates = named(names)
    letters = gates.alphabet.names
    for pair in product(letters, repeat=2):
        word = sy.word(" ".join(pair), gate_set=gates)
        assert word.gates == pair == sy.word(list(pair), gate_set=gates).gates
        assert sy.word(str(word), gate_set=gates) == word
        assert sy.word(word._repr_latex_(), gate_set=gates) == word
    long = random.Random(1).choices(letters, k=300)
    assert list(sy.word(" ".join(long), gate_set=gates).gates) == long


@pytest.mark.parametrize("names", NAMINGS)
def test_regexes_prices_and_labels_know_each_name(names):
    gates, (*free, costly) = named(names), names.split()
    form = sy.derive(gate_set=gates)
    assert form.count(3) == sy.form("ma").count(3) and form.check().unique
    assert form.sample(5, seed=1) in form
    for name in free:
        assert sy.form(f"({name}|{costly}){{2}} {name}† C", gate_set=gates).count(2) == 4 * 192
        assert sy.form(f"{name} {costly}", gate_set=gates).cost(1, weights={name: 7}).mean == 8
        [tokens] = read_choices([f"{name} C {costly}^-1"], gates)
        assert tokens == ((name, "1"), ("C", "1"), (costly, "-1"))
    assert sy.cheapest(sy.word(free[2], gate_set=gates), native=names.split()).gates == (free[2],)


def readings(text, names):
    if not text:
        return [()]
    starts = (name for name in names if text.startswith(name))
    return [(name, *rest) for name in starts for rest in readings(text[len(name) :], names)]


@pytest.mark.parametrize("names", ["A AB BA B ABA", "A AB BB AAB BAB", "AA AAA B AB BBA"])
def test_unspaced_text_is_read_just_when_it_has_one_reading(names):
    gates, names = named(names), names.split()
    for text in ("".join(each) for size in range(1, 8) for each in product("AB", repeat=size)):
        found = [(text,)] if text in names else readings(text, names)
        if len(found) == 1:
            assert sy.word(text, gate_set=gates).gates == found[0]
        else:
            with pytest.raises(sy.ParseError, match="two readings" if found else None):
                sy.word(text, gate_set=gates)


def test_the_free_group_is_a_reading_only_in_a_regex():
    gates = named("H S Z CZ CS")
    assert sy.word("HCZcsdgZ", gate_set=gates).gates == ("H", "CZ", "CS^-1", "Z")
    assert sy.form("CZ C", gate_set=gates).count(0) == 192
    assert "CZ" in sy.form("CZ", gate_set=gates) and "CS^-1" in sy.form("CSdg", gate_set=gates)
    assert sy.form("HC", gate_set=gates).count(0) == 192
    with pytest.raises(sy.ParseError, match="'CZ' has two readings here, CZ and C·Z"):
        sy.form("HCZ", gate_set=gates)


def test_subscripts():
    gates = named("G1 G10 V_1 V_12 G15")
    read = sy.word("G_1 G_10 G_{15} V1 V_{12} v_1V_12", gate_set=gates)
    assert read.gates == ("G1", "G10", "G15", "V_1", "V_12", "V_1", "V_12")
    assert sy.word("SX", gate_set=named("H S X S_X T")).gates == ("S", "X")


@pytest.mark.parametrize(
    ("names", "aliases", "cause"),
    [
        ("H S Z V1 V_1", {}, "V1 and V_1 clash"),
        ("H S Z X V_", {}, "cannot name a gate"),
        ("H S Z X T", {"HS": "T"}, "'HS' could be HS or H·S"),
    ],
)
def test_names_that_would_not_read_back_are_refused(names, aliases, cause):
    with pytest.raises(sy.InputError, match=cause):
        named(names, aliases=aliases)


def test_a_macro_is_read_as_its_word():
    plain = named("H S Z X Q")
    macros = {"T": (Gate("Q", 2),), "HT": (Gate("H"), Gate("T"))}
    alphabet = Alphabet(list(plain.alphabet.families.values()), {}, macros=macros)
    parts = plain._build()._replace(alphabet=alphabet)
    notation = Notation({"tee": "T"})
    gates = GateSet(About("macros", "", "", 2), notation, lambda: parts, tree_engine)
    for text, meant in {
        "T": "Q Q",
        "S tee^2": "S Q Q Q Q",
        "HT†": "Q^-1 Q^-1 H",
        "HT^2 tdg": "H Q Q H Q Q Q^-1 Q^-1",
    }.items():
        assert str(sy.word(text, gate_set=gates)) == meant
        assert list(map(str, sy.form(text, gate_set=gates).words(9))) == [meant]
    assert sy.form("T^{-1..1} T?", gate_set=gates).count(4) == 5
    with pytest.raises(sy.InputError, match="unknown gate 'T'"):
        sy.form("Q", gate_set=gates).cost(1, weights={"T": 2})
