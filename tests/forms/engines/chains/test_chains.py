import hashlib
import random
import tomllib

import numpy as np
import pytest
import sympy
from chain_reference import cosets_by_level
from gate_set_files import path_of

import syllabary as sy
from syllabary import limits
from syllabary.forms.engines.chains.classes import Classes
from syllabary.forms.engines.chains.orthogonal import orthogonal

TWO_QUBITS = [1, 75, 3900, 205680, 12024000, 743919360, 47082531840]
O4 = [1, 9, 74, 792, 4896, 26496, 133632, 645120]


@pytest.fixture(scope="module")
def chain():
    return sy.form("two-qubit-chain")


@pytest.fixture
def pari(needs):
    needs(module="cypari")


def cosets(form, most):
    counts = form.counts(range(most + 1), exactly=True, by="level")
    return [count // counts[0] for count in counts]


def random_word(gates, t_count, seed):
    generator = random.Random(seed)
    free = ["H1", "H2", "S1", "S2", "CZ"]
    steps = ([*generator.choices(free, k=12), "T1"] for _ in range(t_count))
    return sy.word([name for step in steps for name in step], gate_set=gates)


def level_of(word):
    space = orthogonal(word.gate_set).space
    return space.level(
        space.standard, space.standard.moved(orthogonal(word.gate_set).of(word.matrix()))
    )


def test_the_counts_and_their_generating_function(chain):
    assert cosets(chain, 6) == TWO_QUBITS and cosets(chain, 10)[10] == 786108120142970880
    x = sympy.Symbol("x")
    above = 1 - 13 * x - 1148 * x**2 - 20864 * x**3 - 73472 * x**4 - 53248 * x**5 + 262144 * x**6
    below = (1 - 4 * x) * (1 - 16 * x) ** 2 * (1 - 64 * x) * (1 + 12 * x + 64 * x**2)
    terms = sympy.Poly(cosets(chain, 70)[::-1], x) * sympy.Poly(below, x)
    assert sympy.rem(terms, sympy.Poly(x**71)) == sympy.Poly(above, x)
    assert chain.formula().growth_rate == 64


def test_a_plain_search_gives_the_same_counts():
    assert cosets_by_level(3, 4) == [1, 3, 6, 12, 24]
    assert cosets_by_level(4, 4) == O4[:5]
    assert cosets_by_level(6, 3) == TWO_QUBITS[:4]


def test_the_shipped_form_is_derived_again(chain, pari):
    """PARI may choose other isometries, so the words need not be the same."""
    again = sy.derive("two-qubit-t", chain=True)
    assert cosets(again, 30) == cosets(chain, 30)
    assert len(again.syllables) == len(chain.syllables)
    words = [random_word(chain.gate_set, 60, seed) for seed in range(8)]
    ours, shipped = (sum(form.normalize(w).t_count for w in words) for form in (again, chain))
    assert abs(ours / shipped - 1) < 0.1
    assert again.check().unique and again.check().complete


def test_for_one_qubit_it_is_matsumoto_and_amano_s(pari):
    form = sy.derive("clifford-t", chain=True)
    assert form.counts(range(12)) == sy.form("ma").counts(range(12))
    assert form.check()


def test_a_file_alone_gives_its_counts(pari, run, tmp_path):
    run("derive", path_of("o4-sqrt2"), "--chain", "-o", str(file := tmp_path / "o4.toml"))
    assert cosets(form := sy.form(file), 7) == O4
    assert (form.check().complete, form.check().unique) == (True, True)
    assert cosets(sy.form(path_of("o4-sqrt2")), 3) == O4[:4]


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("qutrit-t", "primes in their denominators"),
        ("t-v", "2 primes"),
        ("greylyn", "not real|symmetries|do not keep"),
        ("pauli-v", "4 of the standard lattice's 24 symmetries"),
        ("clifford-cs", "its group may be smaller"),
    ],
)
def test_a_set_that_does_not_fit_is_refused_with_the_cause(name, cause, pari):
    with pytest.raises(sy.InputError, match=cause):
        sy.derive(path_of(name), chain=True)


def test_too_many_classes_are_refused(pari, monkeypatch):
    monkeypatch.setattr(limits, "LATTICE_CLASSES", limits.Limit("classes of lattices", 3, ""))
    with pytest.raises(sy.LimitError, match="classes of lattices"):
        Classes(orthogonal(sy.gate_set("two-qubit-t")))


@pytest.mark.parametrize("t_count", [0, 1, 2, 7, 40, 300])
def test_random_words_come_back_and_equal_ones_agree(chain, t_count):
    given, detour = (random_word(chain.gate_set, n, t_count + n) for n in (t_count, 5))
    found = chain.normalize(given)
    assert found.matrix() == given.matrix()
    assert found == chain.normalize(detour * detour.inverse() * given)
    assert found == chain.synthesize(given.matrix()) == chain.normalize(str(found))
    assert chain.accepts(str(found), strict=True) and chain.unrank(chain.rank(str(found))) == found


def test_a_word_has_a_syllable_for_each_level(chain):
    for level in range(6):
        for word in chain.samples(level, 3, seed=level):
            assert level_of(word) == level and chain.synthesize(word.matrix()) == word


def test_its_words_are_less_than_twice_as_long_as_descent_s(chain):
    words = [random_word(chain.gate_set, 70, seed) for seed in range(2)]
    ours, theirs = (
        sum(form.normalize(word).t_count for word in words)
        for form in (chain, sy.form("two-qubit-t"))
    )
    assert theirs < ours <= 2 * theirs


def test_a_word_says_whether_it_is_least(chain):
    assert chain.normalize("T1").optimal
    long = chain.normalize(given := random_word(chain.gate_set, 30, 1))
    assert not long.optimal
    with pytest.raises(sy.SyllabaryError, match="T-optimal"):
        chain.normalize(given, t_optimal=True)


def test_check_proves_it_and_shows_a_shorter_word(chain, pari):
    verdicts = chain.check()
    assert (verdicts.complete, verdicts.unique, verdicts.t_optimal) == (True, True, False)
    word, cheaper = verdicts.witnesses["t_optimal"]
    assert word in chain and word.matrix() == cheaper.matrix() and cheaper.t_count < word.t_count


def edited(chain, change):
    table = tomllib.loads(chain.to_toml())
    change(table["sets"], table["syllables"])
    return sy.Form(
        table["regex"],
        gate_set=chain.gate_set,
        sets=table["sets"],
        syllables=table["syllables"],
        by="level",
    )


def replace_in(sets, old, new):
    (name,) = (name for name, regex in sets.items() if old in regex)
    sets[name] = sets[name].replace(old, new)


def assert_two_words(form):
    verdicts = form.check()
    first, second = verdicts.witnesses["unique"]
    assert verdicts.unique is False and first in form and second in form
    assert np.allclose(first.matrix().to_numpy(), second.matrix().to_numpy())
    return verdicts


@pytest.mark.parametrize(
    ("name", "more"), [("s0001", " T2 H2 T2"), ("s0700", " H1"), ("s1988", " T1")]
)
def test_check_rejects_a_changed_syllable(chain, pari, name, more):
    form = edited(chain, lambda _, syllables: syllables.update({name: syllables[name] + more}))
    assert assert_two_words(form).complete is not True


def test_check_rejects_a_doubled_syllable(chain, pari):
    def double(sets, syllables):
        syllables["again"] = syllables["s0900"] + " S1 S1 S1 S1"
        replace_in(sets, "<s0900>", "(<s0900>|<again>)")

    assert assert_two_words(edited(chain, double)).complete is True


def test_check_shows_no_word_twice_for_two_names_of_one_syllable(chain, pari):
    def rename(sets, syllables):
        syllables["again"] = syllables["s0900"]
        replace_in(sets, "<s0900>", "(<s0900>|<again>)")

    verdict = edited(chain, rename).check()["unique"]
    assert (verdict.answer, verdict.witness) == (False, ())
    assert "same gates" in verdict.reason


@pytest.mark.parametrize("name", ["s0002", "s1500"])
def test_check_rejects_a_missing_syllable(chain, pari, name):
    def drop(sets, syllables):
        replace_in(sets, f"<{name}>", f"(<{name}> -- <{name}>)")

    verdicts = edited(chain, drop).check()
    assert (verdicts.complete, verdicts.unique) == (False, True)
    (missing,) = verdicts.witnesses["complete"]
    assert chain.normalize(missing) not in edited(chain, drop)


def test_check_rejects_syllables_that_may_follow_any_other(chain, pari):
    """Each is a step to a neighbour, but some step back."""
    first = tomllib.loads(chain.to_toml())["sets"]["q0"]
    form = edited(chain, lambda sets, _: sets.update(q1=first))
    assert_two_words(form)


def test_a_count_by_t_says_that_it_counts_words(run):
    assert "words of this form" in run("count", "two-qubit-chain", "3", "--by", "T").out
    assert "words of this form" in run("formula", "two-qubit-chain", "--by", "T").out
    assert run("count", "two-qubit-chain", "1", "--up-to-phase").out == f"{76 * 11520}\n"
    assert (
        run("count", "two-qubit-chain", "1", "--up-to-phase", "--distinct").out == f"{76 * 11520}\n"
    )


def test_in_ma_the_level_is_the_t_count():
    ma = sy.form("ma")
    assert ma.counts(range(9), by="level") == ma.counts(range(9))
    assert ma.count(5, by="level", distinct=True) == ma.count(5)
    assert ma.sample(9, by="level", seed=1).t_count == 9


@pytest.mark.parametrize("name", ["sqrt-t", "clifford-cs", "bs"])
def test_levels_of_a_plain_form_are_denominator_exponents(name):
    form = sy.form(name)
    for level in (2, 3, 7):
        assert {level_of(word) for word in form.samples(level, 6, by="level", seed=1)} == {level}


@pytest.mark.parametrize("regex", ["(T T H)* C", "(T C)*", "(T S H H)*"])
def test_levels_that_cancel_are_refused(regex):
    with pytest.raises(sy.InputError, match="may cancel"):
        sy.Form(regex).count(3, by="level")


def test_a_syllable_that_is_split_in_two_loses_no_operator(chain, pari):
    def split(sets, syllables):
        syllables["again"] = syllables["s0001"]
        sets["onward"] = sets["q1"].removeprefix("C | ")
        replace_in(sets, "<s0001>|", "")
        sets["q0"] += " | <s0001> C | <again> <onward>"

    assert edited(chain, split).check().complete is not False


def test_an_unused_syllable_changes_no_level():
    forms = (sy.Form("T C", gate_set="sqrt-t", syllables=each) for each in (None, {"a": "Q"}))
    assert [form.count(2, exactly=True, by="level") for form in forms] == [384, 384]


def test_its_ranks_never_change(chain):
    words = " ".join(str(chain.unrank(7**n)) for n in range(60))
    assert hashlib.sha256(words.encode()).hexdigest()[:16] == "cdfe6e1cbc2e0738"


def test_without_pari_only_completeness_is_left_open(shell):
    script = (
        "import sys; sys.modules['cypari'] = None; import syllabary as sy; "
        "found = sy.form('two-qubit-chain').check(); "
        "print(found.complete, found.unique, '[chain]' in found['complete'].reason)"
    )
    assert shell(f'python -c "{script}"').out == "None True True\n"
