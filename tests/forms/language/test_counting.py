"""Counts, lists, ranks and samples of the catalogue."""

import pickle
import tracemalloc
from collections import Counter, deque
from itertools import islice

import pytest
import reference
from reference import UNIQUE_QUBIT_FORMS

import syllabary as sy

SMALL_FORMS = [
    form.name
    for form in sy.catalogue()
    if form.dimension <= 7 and form.gate_set.notation.is_standard
]


@pytest.mark.parametrize("name", UNIQUE_QUBIT_FORMS)
def test_qubit_counts(name):
    form = sy.form(name)
    assert str(form.formula()) == "192·(3·2ⁿ − 2)"
    for n in (1, 2, 10, 500):
        assert form.count(n) == 192 * (3 * 2**n - 2) == 8 * form.count(n, up_to_phase=True)
        assert form.count(n, exactly=True) == 576 * 2 ** (n - 1)


@pytest.mark.parametrize("name", ["qutrit", "qutrit-channel"])
def test_qutrit_counts(name):
    form = sy.form(name)
    assert str(form.formula()) == "648·(8·6ⁿ − 3)/5"
    for n in (1, 2, 10, 500):
        assert form.count(n, exactly=True) == 5184 * 6 ** (n - 1)
        assert 5 * form.count(n, up_to_phase=True) == 216 * (8 * 6**n - 3)


@pytest.mark.parametrize("form", [form for form in sy.catalogue() if form.dimension > 4], ids=str)
def test_qudit_counts(form):
    p = form.dimension
    assert form.formula().growth_rate == p * (p - 1)
    for n in (0, 1, 2, 40):
        top = p**4 * ((p * p - 1) ** 2 * (p * (p - 1)) ** n - p**3 + p)
        assert form.count(n) * (p * (p - 1) - 1) == top
    assert form.count(3, exactly=True) == p**4 * (p * p - 1) ** 2 * (p * (p - 1)) ** 2


def test_counting_by_h():
    form = sy.form("ma-h")
    found = Counter(str(word).count("H") for word in form.words(5))
    assert [form.count(h, by="H", exactly=True) for h in range(5)] == [found[h] for h in range(5)]
    with pytest.raises(sy.InputError, match="with and without H"):
        sy.form("ma").count(1, by="H")


@pytest.mark.parametrize(
    ("name", "n"),
    [
        *((name, 6) for name in UNIQUE_QUBIT_FORMS),
        ("qutrit", 2),
        ("qutrit-channel", 2),
        ("qudit-5", 0),
    ],
)
def test_listed_words_are_exactly_the_operators_that_search_reaches(name, n):
    form = sy.form(name)
    levels = reference.operators_by_t_count(form.dimension, n)
    for t_count, level in enumerate(levels):
        keys = [reference.key(word, form.dimension) for word in form.words(t_count, exactly=True)]
        assert len(keys) == len(level) and set(keys) == level


def test_a_sample_of_qudit_words_at_t_count_1_are_all_different():
    words = set(sy.form("qudit-5").samples(1, 8000, seed=1))
    keys = {reference.key(word, 5) for word in words}
    assert len(keys) == len(words) > 7800
    assert keys.isdisjoint(reference.operators_by_t_count(5, 0)[0])


@pytest.mark.parametrize(
    "name", [*SMALL_FORMS, "C(TH|THS)*(T|ε)", "(H|C)T?(<P>|HC)?", "(<P>|C)(T|TH)?(<P>|C)"]
)
def test_rank_inverts_unrank_through_the_printed_word(name):
    form = sy.form(name)
    for index, word in islice(enumerate(form.words(2)), 0, 3000, 7):
        assert form.unrank(index) == word
        assert form.rank(str(word)) == index
        assert form.accepts(str(word), strict=True)
    for word in form.samples(1 if form.formula().growth_rate == 0 else 300, 3, seed=2):
        assert form.unrank(form.rank(str(word))) == word


def test_ranks_are_fixed_for_good():
    stored = {
        "ma": {0: "I", 192: "HT", 960: "HTSHT", 10**6: "THTHTHTSHTHTSHTSHTHTSHTHTH"},
        "txyz": {10**6: "TzTxTyTxTzTxTzTyTxTzTxH"},
        "qutrit": {
            10**9: ("S H^3 T S^2 H T S H^3 T S^2 H T H^3 T S^2 H T S H^3 T H^3 T S^2 H^3 W")
        },
        "qudit-7": {
            10**12: "H T^2 S^4 H T^2 S^6 H T^4 S^5 H T S^4 H T^4 H^2 S^2 H S^4 H S^6 Z^2 W"
        },
    }
    assert {
        name: {i: str(sy.form(name).unrank(i)) for i in ranks} for name, ranks in stored.items()
    } == stored


def test_a_word_with_two_readings_keeps_the_rank_that_it_was_released_with():
    words = ["WWWWWWWW", "SSSS", "SS", "XSSSSW", "SSSWW"]
    assert list(map(sy.form("bs-two-sided").rank, words)) == [199, 1560, 1544, 7705, 1554]


def test_ranks_depend_on_the_language_alone():
    regrouped = sy.form("C | (SHT|T|HT)(S?HT)*C")
    assert regrouped.dfa == sy.form("ma").dfa
    assert regrouped.unrank(123456) == sy.form("ma").unrank(123456)


def test_rank_and_sample_at_t_count_100000_hold_no_table_of_counts():
    form = sy.form("ma")
    word = form.sample(100_000, seed=3)
    rank = form.rank(word)
    assert form.count(99_999) <= rank < form.count(100_000)
    tracemalloc.start()
    again = form.unrank(rank)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    # Every count up to here would take over 600 MB.
    assert again == word and peak < 50e6


def test_samples_are_uniform_and_seeded():
    form = sy.form("(T|HT|HTS?)(HT|SHT)?")
    counts = Counter(map(str, form.samples(2, 5000, seed=5)))
    assert counts.keys() == set(map(str, form.words(2, exactly=True)))
    assert all(900 < count < 1100 for count in counts.values())
    assert form.sample(2, seed=9) == form.sample(2, seed=9)
    with pytest.raises(sy.InputError, match="no word of T-count 3"):
        form.sample(3)


def test_listing_takes_constant_memory():
    words = sy.form("ma").words(200)
    deque(islice(words, 2000), maxlen=0)
    tracemalloc.start()
    deque(islice(words, 50_000), maxlen=0)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 100_000


def test_values_are_hashable_and_picklable():
    form = sy.form("txyz")
    values = [
        form,
        form.sample(3, seed=1),
        form.formula(),
        form.check(),
        form.automaton("bloch"),
        form.explain("Tx"),
        sy.compare("ma", "bs"),
        sy.draw("ma"),
    ]
    for value in values:
        assert {pickle.loads(pickle.dumps(value))} == {value}
    with pytest.raises(AttributeError):
        form.regex = "T"


@pytest.mark.parametrize("name", ["ma", "qutrit", "icosahedral", "(HT)* S? W{0,7}", "two-qubit-t"])
def test_a_list_up_to_phase_is_as_long_as_the_count(name):
    form, n = sy.form(name), int(name != "two-qubit-t")
    assert len(set(form.words(n, up_to_phase=True))) == form.count(n, up_to_phase=True)


def test_a_list_up_to_phase_is_refused_where_it_would_drop_operators():
    with pytest.raises(sy.InputError, match="spells phases"):
        sy.form("(T W H)*").words(2, up_to_phase=True)
