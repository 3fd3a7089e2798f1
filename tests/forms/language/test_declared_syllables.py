"""Forms whose symbols are whole words with weights, against a plain list of their words."""

import pickle
import re
from collections import Counter
from fractions import Fraction
from itertools import product

import numpy as np
import pytest

import syllabary as sy

SYLLABLES = {"a": "H T", "b": ["S H T H T", 3], "c": ["X H", 2], "z": ["Z", 0]}
REGEX = "<z>? (<a>|<b>|<c> <a>)* (ε|W|S)"
FORM = sy.Form(REGEX, syllables=SYLLABLES, by="level")
MOST = 6
PIECES = {"HT": 1, "SHTHT": 3, "XHHT": 3}
LEVELS = {
    start + "".join(body) + end: sum(map(PIECES.get, body))
    for length in range(MOST + 1)
    for body in product(PIECES, repeat=length)
    for start, end in product(["", "Z"], ["", "W", "S"])
}
WEIGHTS = {"level": LEVELS.get, "T": lambda w: w.count("T"), "H": lambda w: w.count("H")}


def having(by, n):
    return sorted(word or "I" for word in LEVELS if WEIGHTS[by](word) == n)


@pytest.mark.parametrize("by", WEIGHTS)
def test_counts_formulas_lists_and_samples(by):
    sizes = [len(having(by, n)) for n in range(MOST + 1)]
    assert FORM.counts(range(MOST + 1), exactly=True, by=by) == sizes
    assert FORM.formula(by=by)(MOST) == FORM.count(MOST, by=by) == sum(sizes)
    assert FORM.count(MOST, by=by, up_to_phase=True) == sum(sizes) * 2 // 3
    for n in range(MOST + 1):
        assert sorted(map(str, FORM.words(n, exactly=True, by=by))) == having(by, n)
    assert sorted(set(map(str, FORM.samples(3, 900, seed=1, by=by)))) == having(by, 3)


def test_ranks_go_by_the_forms_own_count():
    listed = list(FORM.words(MOST))
    levels = [LEVELS[str(word).removeprefix("I")] for word in listed]
    assert levels == sorted(levels) and len(listed) == FORM.count(MOST, by="level")
    assert [FORM.unrank(n) for n in range(len(listed))] == listed
    assert [FORM.rank(str(word)) for word in listed] == list(range(len(listed)))
    far = FORM.sample(400, seed=1)
    assert (
        FORM.count(399) <= FORM.rank(far) < FORM.count(400) and FORM.unrank(FORM.rank(far)) == far
    )
    by_t = sy.Form(REGEX, syllables=SYLLABLES)
    t_counts = [by_t.unrank(n).t_count for n in range(300)]
    assert t_counts == sorted(t_counts) and by_t.count(3) == FORM.count(3, by="T")


def test_batches_hold_the_matrices_of_the_ranks():
    found = np.concatenate([batch.matrices for batch in FORM.batches(5, 200, batch_size=37)])
    assert np.allclose(found, [FORM.unrank(n).to_numpy() for n in range(5, 200)])


def test_recognition():
    pattern = re.compile("Z?(HT|SHTHT|XHHT)*[WS]?")
    for word in ("".join(gates) for n in range(1, 6) for gates in product("HTSXZ", repeat=n)):
        assert FORM.accepts(word) == bool(pattern.fullmatch(word)), word
    assert FORM.difference(sy.Form("Z? (HT|SHTHT|XHHT)* (ε|W|S)")) is None
    assert str(FORM.excess(sy.Form("Z? (HT|SHTHT)* (ε|W|S)")).word) == "XHHT"


def test_prices():
    def price(word):
        return sum({"H": 2, "W": 0, "I": 0}.get(gate, 1) for gate in word)

    prices, found = list(map(price, having("T", 4))), FORM.cost(4, {"H": 2})
    assert (found.least, found.greatest) == (min(prices), max(prices))
    assert found.mean == Fraction(sum(prices), len(prices))
    sizes = Counter(map(price, LEVELS))
    counts = FORM.counts(range(19), exactly=True, by="cost", weights={"H": 2})
    assert counts == [sizes[n] for n in range(19)]


def test_what_the_words_denote():
    operators = {sy.word(word).matrix() for n in range(4) for word in having("T", n)}
    assert FORM.count(3, distinct=True, by="T") == len(operators)
    ma = sy.Form(
        "<t>? (<a>|<b>)* C", syllables={"t": "T", "a": "H T", "b": ["S H T", 2]}, by="level"
    )
    assert ma.check() and ma.normalize("HTHTTHT") == sy.word("HTSHTX")
    assert len(ma.residue_graph("bloch").nodes) == 4 and ma.explain("THT").visits[-1].t == 2


def test_a_diagram_shows_the_gates_of_each_syllable():
    form = sy.Form("(<a>|<b>)*", syllables={"a": "H T", "b": ["S H T H T", 3]}, by="level")
    (edge,) = form.automaton().edges
    assert sy.Form(edge.label).difference(sy.Form("HT|SHTHT")) is None
    assert len(form.automaton(gates=True).nodes) == len(sy.Form("(HT|SHTHT)*").dfa.edges)
    assert "<svg" in sy.draw(FORM).to_svg()


def test_a_file_and_a_pickle_keep_all_of_it(run, tmp_path):
    (tmp_path / "own.toml").write_text(text := FORM.to_toml(), encoding="utf-8")
    assert text.startswith("version = 2\n")
    assert sy.form("own.toml") == FORM == pickle.loads(pickle.dumps(FORM))
    assert run("count", "own.toml", "3..3", "--exactly").out.split()[1:] == [
        *("level", "=", "n", "3"),
        str(len(having("level", 3))),
    ]
    for by in WEIGHTS:
        assert sorted(run("list", "own.toml", 3, "--exactly", "--by", by).out.split()) == having(
            by, 3
        )
        assert run("sample", "own.toml", 3, "--by", by).out.strip() in having(by, 3)
    assert run("formula", "own.toml").out.startswith("level at most n")


def test_thousands_of_syllables():
    ma = sy.Form("(HT|SHT){11}")
    words = list(map(str, ma.words(11)))
    syllables = {f"s{n}": [word, 1 + n % 2] for n, word in enumerate(words)}
    form = sy.Form(f"({'|'.join(f'<{x}>' for x in syllables)})* C", syllables=syllables, by="level")
    assert form.count(2, exactly=True) == 192 * (1024**2 + 1024)
    assert form.count(22, exactly=True, by="T") == 192 * 2048**2
    word = form.sample(30, seed=1)
    assert form.unrank(form.rank(str(word))) == word


@pytest.mark.parametrize(
    ("lines", "cause"),
    [
        ('by = "H"', "by must be"),
        ("syllables = 3", "must be a table"),
        ('syllables = { a = ["H T", -1] }', "a weight from 0"),
        ('syllables = { a = ["H T", 1.5] }', "a weight from 0"),
        ('syllables = { a = ["H T", true] }', "a weight from 0"),
        ('syllables = { a = "H T" }\nsets = { a = "T" }', "both a set and a syllable"),
        ('syllables = { a = "H Q" }', "syllable 'a'"),
    ],
)
def test_a_faulty_declaration(lines, cause, tmp_path):
    (path := tmp_path / "own.toml").write_text(f'regex = "<a>*"\n{lines}')
    with pytest.raises(sy.InputError, match=cause):
        sy.form(path)


def test_a_loop_of_weight_0_cannot_be_counted_by_level():
    form = sy.Form("<a>*", syllables={"a": ["H T", 0]}, by="level")
    assert form.count(3, by="T") == 4
    with pytest.raises(sy.InfiniteLanguageError, match="level"):
        form.count(3)


def test_a_gate_set_may_print_powers_and_name_its_phase():
    gates = {
        "free": {"H": "[[1, 1], [1, -1]] / sqrt(2)", "M": "diag(-1, -1)"},
        "costly": {"T": "diag(1, exp(i*pi/4))"},
    }
    notation = {"powers": True, "phase": "W8", "derived": {"W": "W8^4"}}
    own = sy.gate_set(gates | notation | {"count": "gates"})
    word = sy.word("T T T H", gate_set=own)
    assert (str(word), word.t_count) == ("T^3 H", 3)
    assert str(sy.word("(T T H)^3", gate_set=own).normalized()) == "W8"
    assert np.allclose(sy.word("W", gate_set=own).to_numpy(), -np.eye(2))
    with pytest.raises(sy.InputError, match='needs count = "gates"'):
        sy.gate_set(gates | {"powers": True})
