"""Verdicts and distinct counts, against the known table and against brute force."""

import pickle
import random
from collections import Counter

import pytest
import reference
from reference import key, key_up_to_phase

import syllabary as sy

TABLE = [
    ("ma", True, True, True),
    ("ma-h", True, True, True),
    ("ma-r", True, True, True),
    ("et", True, True, True),
    ("txyz", True, True, True),
    ("bs", True, True, True),
    ("bs-original", True, False, True),
    ("(ε|T|SHT)(HT|HSHT)*C", True, False, True),
    ("bs-two-sided", True, False, True),
    ("C(TH|THS)*(T|ε)", True, True, True),
    ("(HT|SHT)*C", False, True, True),
    ("C(TH|THS)*", False, True, True),
    ("(T|ε)(HT|SSHT)*C", False, False, True),
    ("(T|ε)(HT|SHT)*<P>", False, True, True),
    ("(T|ε)(HT|SHT)*(H|SH)?X?S{0,3}", False, True, True),
    ("(T|ε)(HT|SHT)*(H|SH)?X?S{0,3}W{0,7}", True, True, True),
    ("(T|HT|SHT)*C", True, False, False),
    ("C(TH|THS|T)*", True, False, False),
    ("(TT|HT)*C", False, False, False),
    ("(TTT|ε)(HT|SHT)*C", True, True, False),
    ("TT|HT", False, True, False),
    ("<P>|C", False, False, True),
    ("T-T", False, True, True),
    ("qutrit", True, True, True),
    ("qutrit-channel", True, True, True),
    ("qudit-7", True, True, True),
    ("qudit-5", True, True, True),
    ("qudit-29", True, True, True),
]


def confirm(form, verdicts):
    """Check each witness with matrices that the library did not make."""
    d = form.dimension
    for question, words in verdicts.witnesses.items():
        assert verdicts[question].answer is False
        if question == "complete":
            nearby = form.words(
                words[0].t_count + (0 if verdicts.t_optimal else 2), exactly=verdicts.t_optimal
            )
            assert key(words[0], d) not in {key(word, d) for word in nearby}
            continue
        same = key_up_to_phase if question == "unique_up_to_phase" else key
        assert same(words[0], d) == same(words[1], d) and form.accepts(str(words[0]))
        if question == "t_optimal":
            assert words[1].t_count < words[0].t_count
        else:
            assert form.rank(str(words[0])) != form.rank(str(words[1]))
    assert {v.question for v in verdicts.details if v.answer is False} == verdicts.witnesses.keys()


@pytest.mark.parametrize(("name", "complete", "unique", "t_optimal"), TABLE)
def test_the_verdict_table(name, complete, unique, t_optimal):
    verdicts = sy.form(name).check()
    assert (verdicts.complete, verdicts.unique, verdicts.t_optimal) == (complete, unique, t_optimal)
    confirm(sy.form(name), verdicts)


def test_the_missing_operator_is_t():
    assert list(map(str, sy.form("(HT|SHT)*C").check().witnesses["complete"])) == ["T"]


def test_the_two_sided_form_is_unique_up_to_phase_from_t_count_4():
    form = sy.form("bs-two-sided")
    assert form.check().unique_up_to_phase_from == 4
    ratios = [
        form.count(n, exactly=True) / form.count(n, exactly=True, distinct=True)
        for n in (3, 4, 5, 50)
    ]
    assert ratios == [16, 8, 8, 8]
    tail_end = sy.form("C(TH)^4(TH|SHTH)*C").check()
    assert (tail_end.unique, tail_end.unique_up_to_phase) == (False, True)


@pytest.mark.parametrize(
    ("regex", "question", "t_count"),
    [
        ("(T|ε)(HT|SHT)*C - (HT)^{27}C", "complete", 27),
        ("(T|ε)(HT|SHT){0,39}C", "complete", 40),
        ("(T|ε)(HT|SHT)*C | (HT)^{30}HSHT C", "unique", 31),
        ("(T|ε)(HT|SHT)*C | (SHT)^{25}XT C", "t_optimal", 26),
    ],
)
def test_a_late_failure_is_caught(regex, question, t_count):
    verdict = sy.form(regex).check()[question]
    assert verdict.answer is False and verdict.witness[0].t_count == t_count
    if question == "complete":
        assert sy.form("ma").accepts(verdict.witness[0]) and not sy.form(regex).accepts(
            verdict.witness[0]
        )
    else:
        assert key(verdict.witness[0]) == key(verdict.witness[1])


def random_form(seed, d):
    generator = random.Random(seed)
    rotations = ["T"] if d == 2 else ["T", "T^2"]

    def syllable(coset):
        if generator.random() < 0.12:
            return (
                "".join(generator.choices("HSX", k=generator.randrange(4)))
                + " "
                + generator.choice(rotations)
            )
        return coset + "".join(generator.choices("SXZW", k=generator.randrange(3))) + " "

    inner = [
        s if "T" in (s := syllable("S" * a + "H")) else s + t for a in range(d) for t in rotations
    ]
    inner = inner[: len(inner) - (generator.random() < 0.15)] + [syllable("H") + "T"] * (
        generator.random() < 0.15
    )
    first = generator.choice(
        [[*rotations, "ε"], [*rotations, "ε"], ["ε"], [*rotations, "ε", "SHT"]]
    )
    tail = (
        generator.choice(["C", "C", "C", "<P>", "(ε|H)<P>"])
        if d == 2
        else generator.choice(["C", "<P>", "(H|SH|SSH|ε)<P>"])
    )
    return sy.form(f"({'|'.join(first)})({'|'.join(inner)})*{tail}", d)


@pytest.mark.parametrize(
    ("d", "seed"), [*((2, seed) for seed in range(30)), *((3, seed) for seed in range(6))]
)
def test_random_syllables_agree_with_brute_force(d, seed):
    form, most = random_form(seed, d), 3 if d == 2 else 2
    levels, verdicts = reference.operators_by_t_count(d, most), form.check()
    keys = [[key(word, d) for word in form.words(n, exactly=True)] for n in range(most + 1)]
    seen, first_failure, canonical = Counter(), {}, sy.form(reference.standard_form(d))
    for n, found in enumerate(keys):
        seen.update(found)
        assert form.count(n, distinct=True) == len(seen)
        assert form.count(n, distinct=True, exactly=True) == len(set(found))
        failures = {
            "unique": max(seen.values(), default=0) > 1,
            "t_optimal": not levels[n].issuperset(found),
        }
        # A form that is not T-optimal may have only a long word, which must then be shown.
        unseen = [word for word in canonical.samples(n, 20, seed=n) if key(word, d) not in seen]
        if verdicts.t_optimal:
            failures["complete"] = not levels[n].issubset(found)
        elif all(n < word.t_count for word in verdicts["complete"].witness):
            assert all(key(form.normalize(word), d) == key(word, d) for word in unseen)
        first_failure = {
            question: n for question, failed in failures.items() if failed
        } | first_failure
    for question in failures:
        witness = verdicts[question].witness
        at = max((word.t_count for word in witness), default=most + 1)
        assert min(at, most + 1) == first_failure.get(question, most + 1)
    if d == 2:
        assert form.count(2, distinct=True, up_to_phase=True) == len(
            {key_up_to_phase(word) for word in form.words(2)}
        )
        confirm(form, verdicts)


def test_distinct_counts_at_any_t_count():
    for name in ("bs-original", "bs-two-sided", "(ε|T|SHT)(HT|HSHT)*C"):
        assert sy.form(name).count(5000, distinct=True) == 192 * (3 * 2**5000 - 2)
    assert str(sy.form("bs-original").formula(distinct=True)) == "192·(3·2ⁿ − 2)"


def test_every_verdict_names_its_basis():
    def bases(name, **options):
        return [
            sy.form(name).check(**options)[q].basis for q in ("complete", "unique", "t_optimal")
        ]

    for name in ("ma", "qudit-7", "qudit-97", "(TTT|ε)(HT|SHT)*C"):
        assert bases(name) == ["decision"] * 3
    assert bases("ma", certify=True) == ["decision"] * 3
    assert bases("qudit-7", certify=True) == ["decision", "certificate", "certificate"]


@pytest.mark.parametrize(
    ("regex", "answers"),
    [
        ("<T>(S^{0..p-1} H^3 X <T'>)* C", (True, True, True)),
        ("C(<T'> H S^{0..p-1})* <T>", (True, True, True)),
        ("<T>(S^{0..p-2} H <T'>)* C", (False, True, True)),
        ("<T>(<H'> <T'>)* <H>? <P>", (True, True, True)),
        ("<T>(<H'> <T'>)* H? C", (True, False, True)),
        ("<T>(<H'> <T'> | XHT | ZSHT^2)* C", (True, False, True)),
    ],
)
def test_users_qudit_forms(regex, answers):
    form = sy.form(regex, 13)
    verdicts = form.check()
    assert (verdicts.complete, verdicts.unique, verdicts.t_optimal) == answers
    if not verdicts.unique:
        one, other = verdicts["unique"].witness
        assert key(one, 13) == key(other, 13) and form.rank(one) != form.rank(other)
    if not verdicts.complete:
        with pytest.raises(sy.NotInFormError):
            form.normalize(*verdicts["complete"].witness)


@pytest.mark.parametrize(
    ("regex", "same_as"),
    [
        ("(T|ε)(HT|SHT)*(H|SH)?X?S{0,3}W{0,7}", "ma"),
        ("W{0,7}(T|ε)(HT|SHT)*(H|SH)?X?S{0,3}", "ma"),
        ("(T|ε)(H W? T|W† SHT|SHT W^2)* W? C W{0,2}", "ma"),
        ("(T|ε)(HT|SHT)*(H|SH)?X?S{0,3}", "ma"),
        ("W? C (TH|W THS)* (T|W)", "ma"),
        ("W{0,2}(ε|T|H²T)((ε|S|S²) W? (H|H³)T)*C", "qutrit"),
    ],
)
def test_phases_count_once_wherever_they_stand(regex, same_as):
    plain = sy.form(same_as)
    form = sy.form(regex, plain.dimension)
    for options in ({}, {"distinct": True}):
        assert form.count(3, up_to_phase=True, **options) == plain.count(3, up_to_phase=True)
        assert str(form.formula(up_to_phase=True, **options)) == str(
            plain.formula(up_to_phase=True)
        )
    assert int(form.bound(1e-6)) == int(plain.bound(1e-6))
    verdicts = form.check()
    assert verdicts.unique_up_to_phase and verdicts.complete_up_to_phase


def test_a_witness_up_to_phase_keeps_the_forms_phase_letters(run):
    assert run("count", "(T|ε)(HT|SHT)*(H|SH)?X?S{0,3}W{0,7}", 3, "--up-to-phase").out == "528\n"
    verdicts = sy.form("W H W T | W^2 H T (SH)^3 | H T").check()
    assert (verdicts.unique, verdicts.unique_up_to_phase) == (True, False)
    assert [str(word) for word in verdicts.witnesses["unique_up_to_phase"]] == ["HT", "WWHTSHSHSH"]


def test_complete_up_to_phase(run):
    phaseless = run("check", "(T|ε)(HTTT|SHT)*(H|SH)?X?S{0,3}", "--json").json
    assert (phaseless["complete"], phaseless["complete_up_to_phase"]) == (False, True)
    short = run("check", "(T|ε)(HT|SHT)*(H|SH)?S{0,3}", "--json").json
    assert short["complete_up_to_phase"] is False
    assert (short["missing_up_to_phase"], phaseless["missing_up_to_phase"]) == ("X", None)
    assert "complete up to phase: no (no word for T in any phase)" in run("check", "(HT|SHT)*C").out
    assert "phase" not in run("check", "ma").out


def test_verdicts_of_the_release_lack_that_answer_and_still_print():
    old = sy.form("(HT|SHT)*C").check()
    del vars(old)["further"], vars(old)["relation"]
    old = pickle.loads(pickle.dumps(old))
    assert old.complete_up_to_phase is None and old.to_json()["complete_up_to_phase"] is None
    assert old.table().rows[-1][1] == "undecided" and str(old).startswith("complete: no")
