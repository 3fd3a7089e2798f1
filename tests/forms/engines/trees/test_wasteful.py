"""Forms that are not T-optimal: verdicts and words, against brute force over matrices."""

import random
from collections import Counter
from dataclasses import replace

import pytest
import reference
from reference import key, key_up_to_phase, random_word

import syllabary as sy
from syllabary import limits
from syllabary.forms.engines.trees.carry.cancelling import Cancellations
from syllabary.forms.engines.trees.carry.collisions import find_collision
from syllabary.forms.engines.trees.carry.operators import MissingOperators
from syllabary.forms.engines.trees.carry.outputs import Gaps, Outputs
from syllabary.forms.form import language_of
from syllabary.forms.notation.letters import spell

LATE = "(ε|T)(HTTT|SHT)*C | (SHT)^{28} X T T C"
# After SHT the form is in some of the states that it is in after HT, but not in the complete one.
OVERLAPPING = "C | T(HT|SHT)*C | WHT(HT|SHT)*CX | (HT|SHT)C | WSHT HT C | WWSHT SHT C"
SEEDS = [*((2, seed) for seed in range(27)), (3, 0), (3, 9), (3, 4)]


def wasteful_form(d, seed):
    """The canonical syllables with waste put in, or syllables that are wholly random."""
    generator, turns = random.Random(seed), ["T"] if d == 2 else ["T", "T^2"]

    def free(letters, below):
        return " ".join(generator.choices(letters, k=generator.randrange(below)))

    def spoiled(syllable):
        choices = [
            syllable,
            f"{syllable} {free('SXZ', 2)} T {free('SXZ', 2)} {generator.choice(turns)}",
            f"{syllable} H T T^-1 H^-1",
            f"{free('HSX', 3)} T {free('HSX', 3)} T",
        ]
        return generator.choices(choices, [12, 5, 2, 1])[0]

    def scrambled():
        length = generator.randint(1, 3)
        return " ".join(f"{free('HHSX', 4)} {generator.choice(turns)}" for _ in range(length))

    if seed % 3:
        inner = [scrambled() for _ in range(generator.randint(2, 4))]
    else:
        inner = [spoiled(f"{'S ' * a}H {turn}") for a in range(d) for turn in turns]
    first = generator.choice([[*turns, "ε"], [*turns, "ε"], ["ε"], ["T T T", "ε"]])
    tail = generator.choice(["C", "C", "C", "<P>", "(ε|H)<P>", "(H|SH)?X?S{0,3}"])
    form = sy.form(f"({'|'.join(first)})({'|'.join(inner)})*{tail}", d)
    is_wasteful = any(word.normalized().t_count < 4 for word in stems(form, 4, exactly=True))
    return form if is_wasteful else wasteful_form(d, seed + 300)


def stems(form, t_count, exactly):
    stem = sy.form(form.regex[: form.regex.rindex("*") + 1], form.dimension)
    return (sy.word(str(word), form.dimension) for word in stem.words(t_count, exactly=exactly))


def short_words(form):
    """All words up to a T-count that keeps them to a few thousand."""
    most = max(n for n in range(12) if n == 0 or form.count(n) <= 1500)
    return most, list(form.words(most))


@pytest.mark.parametrize(
    ("regex", "is_unique"),
    [("(HTHT|HST)*S?", True), ("(HTTT|SHT)*S?", True), ("(HTHT|HST|T)*C", False)],
)
def test_saturation_alone_finds_a_collision_only_where_there_is_one(regex, is_unique):
    form = sy.form(regex)
    keys = [key(word, 2) for word in form.words(7 if is_unique else 2)]
    assert (len(set(keys)) == len(keys)) is is_unique
    pair = find_collision(Cancellations(language_of(form).meaning.machine(False)))
    assert (pair is None) is is_unique


@pytest.mark.parametrize(("d", "seed"), SEEDS)
def test_random_forms_are_decided_as_brute_force_has_it(d, seed):
    form = wasteful_form(d, seed)
    verdicts, (most, words) = form.check(), short_words(form)
    assert verdicts.t_optimal is False
    assert None not in (verdicts.complete, verdicts.unique, verdicts.unique_up_to_phase)

    keys, seen, first_repeat = [key(word, d) for word in words], set(), most + 1
    for word, found in zip(words, keys, strict=True):
        first_repeat = min(first_repeat, word.t_count) if found in seen else first_repeat
        seen.add(found)
    witness = verdicts["unique"].witness
    assert min(max((w.t_count for w in witness), default=most + 1), most + 1) == first_repeat
    for question, same in (("unique", key), ("unique_up_to_phase", key_up_to_phase)):
        if pair := verdicts[question].witness:
            assert same(pair[0], d) == same(pair[1], d)
            assert form.rank(pair[0]) != form.rank(pair[1])

    # Saturation alone, with no search for short witnesses before it.
    pair = find_collision(Cancellations(language_of(form).meaning.machine(False)))
    assert (pair is None) == verdicts.unique
    if pair:
        one, other = (sy.Word(form.gate_set, *spell(form.gate_set, letters)) for letters in pair)
        assert key(one, d) == key(other, d) and form.rank(one) != form.rank(other)

    # Every operator below the missing one's T-count must have a word that matrices confirm.
    missing = verdicts["complete"].witness
    canonical, generator = sy.form(reference.standard_form(d)), random.Random(seed)
    for t_count in range(missing[0].t_count if missing else 5):
        for operator in canonical.samples(t_count, 4, seed=seed):
            normal = form.normalize(operator)
            assert key(normal, d) == key(operator, d) and form.accepts(normal, strict=True)
    if missing:
        assert key(missing[0], d) not in seen
        with pytest.raises(sy.NotInFormError, match="has no word"):
            form.normalize(missing[0])
    if lacking := verdicts["complete_up_to_phase"].witness:
        assert key_up_to_phase(lacking[0], d) not in {key_up_to_phase(w, d) for w in words}
    else:
        operator = canonical.sample(3, seed=seed)
        found = form.synthesize(operator.matrix(), up_to_phase=True)
        assert key_up_to_phase(found, d) == key_up_to_phase(operator, d)
    longer = [form.unrank(generator.randrange(form.count(12))) for _ in range(2)]
    for word in [*generator.choices(words, k=8), *longer]:
        assert key(form.normalize(word), d) == key(word, d)


@pytest.mark.parametrize(
    ("regex", "options", "complete", "unique"),
    [
        ("(ε|T)(HTTT|SHT)*C", {}, True, True),
        ("C(TTTH|THS)*(T|ε)", {}, True, True),
        ("(ε|T|TT)((ε|S|SS)H(T|TT))*C", {"dimension": 3}, True, True),
        ("(T^{0..4})(<H'>(T^{1..3}|T^2 T^2))*C", {"dimension": 5}, True, True),
        ("(TxTxTx|Ty|Tz)*C", {}, True, False),
        ("(TxTxTx Tz|Tx Tz)*C", {}, False, True),
        ("(ε|Q|Q Q|Q^3)((H|SH)(Q|Q Q|Q^3))*C", {"gate_set": "sqrt-t"}, True, True),
        ("(V1|V2|V3)*C", {"gate_set": "v-basis"}, False, True),
        ("(V1|V2|V3|V1†|V2†|V3†)*C", {"gate_set": "v-basis"}, True, False),
        ("(tau tau tau|ε)(<H'> tau)*C", {"gate_set": "icosahedral"}, True, True),
    ],
)
def test_any_gate_set(regex, options, complete, unique):
    form = sy.form(regex, **options)
    verdicts = form.check()
    assert (verdicts.complete, verdicts.unique) == (complete, unique)
    assert {verdict.basis for verdict in verdicts.details} == {"decision"}
    for word in form.samples(8, 3, seed=1):
        canonical = sy.word(str(word), **options).normalized()
        normal = form.normalize(canonical)
        assert form.accepts(normal) and normal.equals(word)


def test_a_collision_that_first_occurs_at_t_count_30():
    form, calls = sy.form(LATE), []
    verdict = form.check(progress=lambda *call: calls.append(call))["unique"]
    one, other = verdict.witness
    assert verdict.answer is False and max(one.t_count, other.t_count) == 30
    assert key(one) == key(other) and form.rank(one) != form.rank(other)
    assert not verdict.is_least and 8 < verdict.bound < 29 and "may exist" in verdict.reason
    assert len(calls) > 10 and calls == sorted(calls) and calls[-1][0] == calls[-1][1]


def test_a_least_witness_beyond_the_quick_search_is_still_found():
    verdict = sy.form(LATE.replace("28", "16")).check()["unique"]
    assert verdict.is_least and max(word.t_count for word in verdict.witness) == 18


def test_an_operator_that_is_missing_only_at_t_count_20():
    form = sy.form("(ε|T)(HTTT|SHT)*C - (SHT)^{20}C")
    assert form.check().witnesses["complete"][0].t_count == 20


def test_a_word_that_takes_a_long_cancellation():
    form = sy.form("(HT)^{9} (T†H)^{9} T C | HT C")
    assert form.normalize("T").t_count == 19 and key(form.normalize("T")) == key("T")
    assert str(form.normalize("HTTT")) == "HTS"
    with pytest.raises(sy.NotInFormError, match="no T-optimal word"):
        form.normalize("T", t_optimal=True)
    # A word's own `normalized` promises the fewest T gates.
    assert form.normalize("T").normalized().t_count == 1


def test_a_long_word():
    form, word = sy.form("(ε|T)(HTTT|SHT)*C"), random_word(random.Random(1), 2, 6000)
    normal = form.normalize(word)
    assert key(normal) == key(word) and form.accepts(normal) and normal.t_count > 200


@pytest.mark.parametrize(
    "name",
    [
        OVERLAPPING,
        "bs",
        "txyz",
        "bs-original",
        "(HT|SHT)*C",
        "(T|ε)(HT|SHT){0,5}C",
        "(T|ε)(HT|ZHT)*<P>",
    ],
)
def test_saturation_equals_the_quick_methods_on_t_optimal_forms(name):
    form = sy.form(name)
    verdicts, saturated = form.check(), Cancellations(language_of(form).meaning.machine(False))
    gap, missing = MissingOperators(saturated).first(), verdicts["complete"].witness
    assert (gap and len(gap[0])) == (missing[0].t_count if missing else None)
    assert (find_collision(saturated) is None) == verdicts.unique


@pytest.mark.parametrize(
    "regex",
    [
        OVERLAPPING,
        "(T|ε)(HT|SHT|XHT|ZSHT)*C",
        "(T|ε)(HT|SHT|XHT|ZSHT){0,4}C",
        "(T|ε)(HT|SHT|XHT)*C - (T|ε) HT HT (SHT|XHT) (HT|SHT|XHT)*C",
        "(T|ε)(HT|SHT|XHT|WHT)*(ε|H|SH)X?S{0,3}",
    ],
)
def test_pruning_keeps_the_nearest_gap(regex):
    machine = language_of(sy.form(regex)).meaning.machine(False)
    pruned, plain = Gaps(machine), Outputs(machine, cap=1)
    number = pruned.first()
    gaps = (n for n in plain.nodes if next(plain.coverage(n).missing(), None) is not None)
    expected = next((plain.nodes.depths[n] for n in gaps), None)
    assert (None if number is None else pruned.nodes.depths[number]) == expected
    if expected is None:
        assert len(pruned.nodes.states) < len(plain.nodes.states)


def test_only_a_limit_leaves_a_verdict_open(monkeypatch, run):
    for name in ("SATURATION_WORK", "MACHINE_WORK"):
        monkeypatch.setattr(limits, name, replace(getattr(limits, name), most=500))
    regex = "(ε|T)(HTTTTT|SHT)*C"
    verdicts = sy.form(regex).check()
    assert Counter(verdict.answer for verdict in verdicts.details) == {None: 3, False: 1}
    for question in ("complete", "unique"):
        assert f"limit of 500 {limits.SATURATION_WORK.name}" in verdicts[question].reason
    assert verdicts["complete"].bound == 0 and verdicts["unique"].bound > 1
    status, out, _ = run("check", regex)
    assert status == 1 and "unique: undecided" in out
    assert run("normalize", regex, "HT").status == 2


def test_saturation_takes_over_where_the_transducer_is_too_large(monkeypatch):
    form = sy.form("(ε|T)(HT|SHT)*C")
    monkeypatch.setattr(Outputs, "_step", lambda *_: limits.MACHINE_STATES.check(10**9))
    assert form.check()
    verdicts = sy.form("(HT|SHT)*C | (HT)^3 XHT C").check()
    assert [str(word) for word in verdicts.witnesses["complete"]] == ["T"]
    one, other = verdicts.witnesses["unique"]
    assert key(one) == key(other) and one.t_count == 4 and one != other


def test_the_command_shows_progress_only_when_it_is_long(run, statuses, monkeypatch):
    assert run("check", "(T|HT|SHT)*C").err == ""
    monkeypatch.setattr(limits, "SATURATION_WORK", replace(limits.SATURATION_WORK, most=500_000))
    run("check", LATE.replace("28", "18"))
    assert any("checking: " in line and "%" in line for line in statuses)
