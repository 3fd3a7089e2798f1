"""Words, proofs and verdicts over gate sets that are no tree."""

import pickle
import random
from dataclasses import replace
from itertools import pairwise

import coset_reference as reference
import numpy as np
import pytest
from gate_set_files import path_of
from scipy.stats import unitary_group

import syllabary as sy
from syllabary.forms.engines.search.proving import prove
from syllabary.forms.engines.search.residue_proof import prove_by_residues
from syllabary.forms.form import language_of
from syllabary.forms.language.pieces import Pieces
from syllabary.forms.residues import peeling
from syllabary.forms.words.word import unpack

QUBIT = {"H": "[[1, 1], [1, -1]] / sqrt(2)", "S": "diag(1, i)"}
BY_GATES = {"count": "gates", "free": QUBIT, "costly": {"T": "diag(1, exp(i*pi/4))"}}
PROVED = ["clifford-cs", "real-ch", "pauli-v", "h-t", "h-t-by-length", "cnot-dihedral"]


def floats(name, word):
    return reference.evaluate(name, word, word.gate_set.free.phases)


def random_word(form, length, seed):
    names = random.Random(seed).choices(form.gate_set.alphabet.names, k=length)
    return sy.word(names, gate_set=form.gate_set)


def changed(form, state, old, new):
    """A derived form with one choice of one state replaced."""
    sets = dict(form.sets)
    assert old in sets[state]
    sets[state] = sets[state].replace(old, new, 1)
    return sy.Form(form.regex, sets=sets, gate_set=form.gate_set)


def is_proved(form):
    return (
        prove(
            Pieces(form.gate_set, language_of(form).automaton),
            lambda: form.gate_set.forms._words.embedding,
        ).proof
        is not None
    )


@pytest.mark.parametrize("name", [*PROVED, "sqrt-t-by-gates"])
def test_words_keep_their_operator_with_its_phase(name):
    form = sy.form(path_of(name))
    for length in (0, 7, 150):
        word = random_word(form, length, length)
        normal = form.normalize(word)
        assert np.allclose(floats(name, normal), floats(name, word))
        assert form.accepts(normal, strict=True) and form.unrank(form.rank(normal)) == normal
        assert form.synthesize(word.matrix()) == normal
        assert sy.least_counts(word.matrix(), gate_set=path_of(name)).t_count == normal.t_count
        # Rewriting alone, where the form peels residues or asks a tree.
        rewritten = word.normalized()
        assert rewritten.t_count == normal.t_count and rewritten.equals(normal)
        assert rewritten.matrix() == word.matrix()


@pytest.mark.parametrize("name", ["clifford-cs", "real-ch", "pauli-v"])
def test_long_words_come_back_whatever_the_digits_peeled_at_once(name, monkeypatch):
    form = sy.form(name)
    word = form.sample(600, seed=2)
    assert form.synthesize(word.matrix()) == word
    monkeypatch.setattr(peeling, "_MACHINE_RANGE", 2)
    monkeypatch.setattr(peeling, "_EXACT_FLOATS", 100)
    proof = prove_by_residues(Pieces(form.gate_set, language_of(form).automaton))
    short = form.sample(40, seed=3)
    stem = [name for piece in proof.stem(short.matrix()) for name, _ in piece.letters]
    assert stem == list(short.gates[: len(stem)]) and short[len(stem) :].t_count == 0


def test_a_matrix_outside_the_group_is_refused():
    t = sy.word("T1", gate_set="two-qubit-t").matrix()
    for name in ("clifford-cs", "real-ch"):
        form = sy.form(name)
        with pytest.raises(sy.NotCliffordTError, match="outside the group"):
            form.synthesize(form.sample(5, seed=1).matrix() @ t, up_to_phase=True)


def test_floats_are_recovered():
    for name in ("clifford-cs", "pauli-v", "h-t"):
        form = sy.form(path_of(name))
        word = form.sample(3, seed=1)
        assert form.synthesize(word.to_numpy()) == word


def test_the_generators_are_the_papers():
    for name, matrix in reference.GENERATORS.items():
        assert np.allclose(sy.word(name, gate_set="clifford-cs").to_numpy(), matrix)


def test_the_papers_order_gives_the_papers_language():
    published = sy.form("clifford-cs")
    assert sy.derive("clifford-cs", keep_order=True).dfa == published.dfa
    assert len(language_of(published).automaton.rows) == 28 and published.check()
    small = sy.derive("clifford-cs")
    assert len(small.dfa.edges) < len(published.dfa.edges) and published.difference(small)


def test_any_order_gives_the_same_counts_and_a_proof():
    gate_set = sy.gate_set("clifford-cs")
    words = gate_set.forms._words
    order = random.Random(5).sample(range(15), 15)
    other = type(words)(gate_set, order=order)
    assert other.uniqueness.status == "proved"
    language = other.language(other.automaton.stems)
    assert language.dfa != language_of(sy.derive(gate_set)).dfa
    counts = [language.series("T", False).term(n) for n in range(1, 80)]
    assert counts == [86400 * (3 * 8**n - 2 * 4**n) for n in range(1, 80)]


def test_the_catalogue_holds_what_is_derived():
    for name in ("real-ch", "pauli-v"):
        assert sy.derive(name).dfa == sy.form(name).dfa


@pytest.mark.parametrize("name", ["clifford-cs", "h-t"])
def test_an_extra_edge_is_not_proved_and_a_missing_one_is_found(name):
    form = sy.derive(path_of(name))
    state, text = [(s, text) for s, text in form.sets if text.count("<q") > 1][-1]
    last = text.rpartition(" | ")[2]
    first_edge = dict(form.sets)["q0"].split(" | ")[1]
    assert is_proved(form) and "<q" in last and first_edge not in text

    larger = changed(form, state, last, f"{last} | {first_edge}")
    verdicts = larger.check()
    assert not is_proved(larger) and verdicts.complete is True and verdicts.unique is False
    one, other = verdicts["unique"].witness
    assert np.allclose(floats(name, one), floats(name, other))
    assert larger.rank(one) != larger.rank(other)

    smaller = changed(form, state, f" | {last}", "")
    verdicts = smaller.check()
    assert (verdicts.complete, verdicts.unique, verdicts.t_optimal) == (False, True, True)
    (missing,) = verdicts["complete"].witness
    assert not smaller.accepts(form.normalize(missing))
    with pytest.raises(sy.NotInFormError):
        smaller.normalize(missing)


def test_a_gap_in_the_papers_form_is_found():
    published = sy.form("clifford-cs")
    sets = dict(published.sets)
    sets["sharing"] += "|G10 G14 G9 G3 G1"
    gapped = sy.Form(published.regex, sets=sets, gate_set="clifford-cs")
    verdicts = gapped.check()
    assert (verdicts.complete, verdicts.unique, verdicts.t_optimal) == (False, True, True)
    assert "G10 G14 G9" in str(published.normalize(*verdicts["complete"].witness))


@pytest.mark.parametrize(
    ("regex", "expected"),
    [
        ("(V1|V2)* C", (False, True, True)),
        ("(V1|V1†|V2|V2†|V3|V3†)* C", (True, False, False)),
        ("(X V1|V1 X)? <P>", (False, False, True)),
        ("V1 (ε|W)", (False, True, True)),
        ("V1 V1† V2 C", (False, True, False)),
        ("C V1 C", (False, False, True)),
    ],
)
def test_typed_forms_are_decided_as_brute_force_has_it(regex, expected):
    form = sy.form(regex, gate_set="pauli-v")
    verdicts, words = form.check(), list(form.words(3))
    assert (verdicts.complete, verdicts.unique, verdicts.t_optimal) == expected
    matrices = {word.matrix() for word in words}
    assert form.count(3, distinct=True) == len(matrices)
    assert (len(matrices) == len(words)) is verdicts.unique
    for question, witness in verdicts.witnesses.items():
        if question == "complete":
            assert witness[0].matrix() not in matrices
        else:
            assert witness[0].equals(witness[1], up_to_phase=question.endswith("phase"))
    for word in words[::7]:
        assert form.normalize(word).matrix() == word.matrix()


def test_a_typed_form_over_a_refuted_tree_is_judged_by_gates():
    verdicts = sy.form("(H T|H T†)* C", gate_set=path_of("h-t")).check()
    assert (verdicts.complete, verdicts.unique, verdicts.t_optimal) == (False, True, True)


def test_without_a_proof_every_verdict_says_how_far(run):
    assert (
        "up to T-count 3" in run("derive", path_of("ququart"), "--unproved", "-o", "form.toml").out
    )
    verdicts = sy.form("form.toml").check()
    assert verdicts.complete is True and verdicts.unique is None and verdicts["unique"].bound == 3
    assert verdicts["unique"].describe_answer() == "assumed yes"
    short, long = run("normalize", "form.toml", stdin="T H T\n(T H)^9").out.splitlines()
    assert "#" not in short and long.endswith("# may not be least")


@pytest.mark.parametrize(
    ("command", "label"),
    [
        ("count {} 9", "up to T-count 3"),
        ("count {} 9 --json", "up to T-count 3"),
        ("formula {}", "≤"),
        ("formula {} --latex", r"&\le"),
        ("compare {} ma -n 8..9", "(words)"),
        ("compare {}", "assumed yes"),
    ],
)
def test_a_derived_file_says_how_far_wherever_it_counts(run, command, label):
    run("derive", path_of("ququart"), "--unproved", "-o", "assumed.toml")
    run("derive", path_of("h-t"), "-o", "proved.toml")
    assert label in run(*command.format("assumed.toml").split()).out
    status, out, _ = run(*command.format("proved.toml").split())
    assert status == 0 and label not in out


def test_a_caveat_stays_text_and_proves_nothing(tmp_path):
    form = sy.Form("(T|HT)*C", caveat=r"Not <b>sure</b> & \bye.")
    (path := tmp_path / "mine.toml").write_text(form.to_toml(), encoding="utf-8")
    assert sy.form(path).caveat == form.caveat == pickle.loads(pickle.dumps(form)).caveat
    assert sy.draw(form).to_json()["graph"]["caveat"] == form.caveat
    assert "&lt;b&gt;sure" in sy.draw(form, "bloch").to_svg()
    assert r"\bye" not in sy.draw(form).to_tikz() and "<b>sure" not in sy.draw(form).explore().html
    assert form.check().unique is False


@pytest.mark.parametrize(("name", "t_count"), [("t-v", 9), ("two-qubit-t", 7)])
def test_meeting_in_the_middle_finds_a_shortest_word(name, t_count):
    form, generator = sy.form(path_of(name)), random.Random(1)
    free, costly = (list(gates) for gates in reference.GATES[name])
    pieces = [[*generator.choices(free, k=12), generator.choice(costly)] for _ in range(t_count)]
    word = sy.word([gate for piece in pieces for gate in piece], gate_set=form.gate_set)
    found = form.synthesize(word.matrix())
    assert np.allclose(floats(name, found), floats(name, word)) and found == form.normalize(word)
    assert 2 < found.t_count <= t_count
    prefixes = ["".join(f" {s}" for s in found.syllables[:n]) for n in range(found.t_count + 1)]
    counts = [form.normalize(prefix or "I").t_count for prefix in prefixes]
    assert all(later == earlier + 1 for earlier, later in pairwise(counts))


def test_a_set_that_is_nowhere_in_the_source_works_from_its_file(run, tmp_path):
    """The Paulis, and two quaternions of norm 3."""
    (tmp_path / "own.toml").write_text(
        'up_to_phase = true\n[free]\nX = "[[0, 1], [1, 0]]"\nZ = "diag(1, -1)"\n'
        '[costly]\nA = "[[1 + i, 1], [-1, 1 - i]]"\nB = "[[1, 1 + i], [-1 + i, 1]]"\n'
    )
    assert run("derive", "own.toml", "-o", "form.toml").status == 0
    (tmp_path / "own.toml").unlink()
    word = run("sample", "form.toml", 30, "--seed", 1).out
    matrix = run("matrix", "form.toml", "--json", stdin=word).out
    assert run("synthesize", "form.toml", "-", stdin=matrix).out == word
    for command in [
        "check form.toml",
        "formula form.toml",
        "list form.toml 1",
        "rules form.toml",
        "bound form.toml 1e-9",
        "cost form.toml 5",
        "draw form.toml --residues leading-adjoint --json",
        "explain form.toml X",
        "compare form.toml ma",
        "approximate form.toml rz(0.3) -e 0.05",
        "nearest form.toml rz(0.3) 4",
        "approximate form.toml rz(0.3) -e 0.05 --native a,b,x,z",
    ]:
        assert run(*command.split()).status == 0, command


def test_residues_prove_nothing_where_a_free_gate_is_no_unit():
    free = {"R": "[[0, 0, 0, (3 + 4i)/5], [1, 0, 0, 0], [0, 1, 0, 0], [0, 0, 1, 0]]"}
    costly = {"G": "[[3, 4, 0, 0], [-4, 3, 0, 0], [0, 0, 5, 0], [0, 0, 0, 5]]"}
    gates = {"up_to_phase": True, "count": "gates", "free": free, "costly": costly}
    form = sy.form("(G|P) C", gate_set=gates | {"derived": {"P": "G R R"}})
    assert not is_proved(form) and form.check().unique is False


@pytest.mark.parametrize("name", ["qutrit-h-r-by-gates", "h-t", "cnot-dihedral"])
def test_named_syllables_are_letters_for_the_same_operators(name):
    source = path_of(name)
    plain, named = sy.derive(source), sy.derive(source, name_syllables=True)
    assert named.counts(range(6)) == plain.counts(range(6)) and named.check().unique
    word = plain.sample(3, seed=1)
    syllables = (again := named.normalize(str(word))).syllables[:3]
    assert again.matrix() == word.matrix()
    assert [len(sy.word(each, gate_set=named.gate_set)) for each in syllables] == [1] * 3


def test_names_for_syllables_avoid_the_users_and_have_a_limit():
    named = sy.derive(path_of("qutrit-h-r-by-gates"), name_syllables=True)
    assert "GG1" in sy.gate_set_summary(named.gate_set).costly_gates
    with pytest.raises(sy.InputError, match="take no names"):
        sy.derive("sqrt-t", name_syllables=True)


@pytest.mark.parametrize("regex", ["clifford-cs", "(S2 H1 CS|H2 S1 CS^-1)C"])
def test_one_costly_gate_is_normalised_as_peeling_has_it(regex):
    form = sy.form(regex, gate_set="clifford-cs")
    meaning = language_of(form).meaning
    for seed in range(20):
        word = form.sample(1, seed=seed)
        codes = unpack(word).codes
        assert meaning._split(codes) == meaning._peel(codes) is not None


def test_residues_do_not_make_a_form_optimal_if_another_gate_is_taller():
    costly = BY_GATES["costly"] | {"U": str(sy.word("THT").matrix())}
    form = sy.Form("(HT)*C", gate_set=BY_GATES | {"costly": costly})
    verdicts = form.check()
    assert verdicts.unique and verdicts.t_optimal is False


@pytest.mark.parametrize("name", ["clifford-cs", "real-ch", "pauli-v"])
def test_the_built_in_sets_name_their_syllables(name):
    assert sy.derive(name, name_syllables=True).gate_set is sy.gate_set(name)


def test_a_form_that_starts_with_its_free_element_normalises_one_costly_gate():
    gates = {"count": "gates", "free": {"X": "[[0,1],[1,0]]"}, "costly": {"R": "[[3,-4],[4,3]]/5"}}
    assert str(sy.Form("C (R*|(R^-1)*)", gate_set=gates).normalize("R X")) == "XR^-1"


def test_a_users_derived_gate_keeps_its_name():
    named = sy.derive({**BY_GATES, "derived": {"G1": "T H T"}}, name_syllables=True)
    assert named.normalize("G1").matrix() == sy.word("THT").matrix()


@pytest.mark.parametrize("name", ["h-t", "h-t-by-length", "sqrt-t-by-gates", "qutrit-h-r-by-gates"])
def test_nearest_is_the_nearest_of_the_listed_words(name):
    form = sy.form(path_of(name))
    operators = [floats(name, word) for n in range(4) for word in form.words(n)]
    for seed in range(3):
        target = unitary_group.rvs(form.dimension, random_state=seed)
        best = max(abs(np.vdot(target, matrix)) for matrix in operators)
        found = form.nearest(target, 3)
        assert abs(np.vdot(target, floats(name, found.word))) == pytest.approx(best)
        assert found.distance == pytest.approx((1 - best / form.dimension) ** 0.5)


def test_an_exact_target_is_found_in_a_set_with_no_form(run):
    status, out, err = run("approximate", path_of("t-v"), "diag(1+2*i, 1-2*i)/sqrt(5)", "-e", 1e-3)
    assert (status, out.split()[0]) == (0, "V") and "no normal form is known" in err


@pytest.mark.parametrize(("name", "edges"), [("h-t", 9), ("h-t-by-length", 10)])
def test_a_residue_graph_that_rests_and_grows_again(name, edges):
    form = sy.form(path_of(name))
    graph = form.residue_graph()
    assert len(graph.edges) == edges and "need not decide the next" in graph.caveat
    paths = [sy.draw(form.explain(form.sample(9, seed=seed))) for seed in range(30)]
    assert all(path.to_dot() for path in paths)
    with pytest.raises(sy.LimitError, match="did not find"):
        replace(paths[0], graph=replace(graph, edges=graph.edges[:1])).to_dot()


def test_each_operator_is_its_own_nearest_where_a_stem_ends_in_a_free_gate():
    free = {"H": "[[1, 1], [1, -1]] / sqrt(2)", "S": "diag(1, i)"}
    costly = {"K": "[[1, exp(i*pi/8)], [1, -exp(i*pi/8)]] / sqrt(2)"}
    form = sy.derive({"free": free, "costly": costly})
    for word in ["K^-1", "K^-1 H", *form.samples(2, 8, seed=1)]:
        found = form.nearest(sy.word(word, gate_set=form.gate_set).matrix().to_numpy(), 2)
        assert found.word == form.normalize(word, up_to_phase=True) and found.distance < 1e-7


def test_a_missing_phase_is_not_blamed_on_the_reach_of_the_search():
    with pytest.raises(sy.NotCliffordTError, match="outside the group"):
        sy.form(path_of("t-v")).synthesize(sy.parse_matrix("diag(3 + 4*i, 3 + 4*i) / 5"))
    # D is i·B¹⁶, so the phase i has a word, but too long a one for the search to have seen.
    costly = {
        "A": "[[3, 4], [-4, 3]] / 5",
        "B": "diag(3 + 4*i, 3 - 4*i) / 5",
        "D": "diag(i * (3 + 4*i)**16, i * (3 - 4*i)**16) / 5**16",
    }
    form = sy.derive({"costly": costly}, unproved=True)
    with pytest.raises(sy.LimitError, match="not known whether words make other phases"):
        form.synthesize(sy.parse_matrix("diag(i, i)"))


def test_a_summary_by_gates_does_not_speak_of_syllables(run):
    free = 'E = "[[1+i, 1+i], [-1+i, 1-i]] / 2"\nX = "[[0, 1], [1, 0]]"'
    with open("mixed.toml", "w", encoding="utf-8") as file:
        file.write(f'[free]\n{free}\n[costly]\nT = "diag(1, exp(i*pi/4))"')
    _, out, err = run("gate-sets", "mixed.toml")
    assert "each costly gate or inverse counts 1" in out and "syllables" not in err
