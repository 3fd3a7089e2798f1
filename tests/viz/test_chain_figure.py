"""A chain form's figure, its page to explore and its explanations."""

import random
import re
from collections import Counter

import pytest

import syllabary as sy
from syllabary.forms.language.compiled import Language
from syllabary.viz.chains.folding import folded_chain
from syllabary.viz.layout.geometry import overflow

CHAIN = sy.form("two-qubit-chain")
ONE_QUBIT = sy.Form(
    "C | (<a>|<b>|<c>) (<d>|<e>)* C",
    syllables={"a": "HTH", "b": "TSH", "c": "SHTSH", "d": "TSH", "e": "SHTSH"},
    by="level",
)
MIXED = sy.Form(
    "(T|<none>) (<a> | S<b> | <free>HT)* C",
    syllables={"none": ("", 0), "a": "HT", "b": ("HTHT", 2), "free": ("XX", 0)},
)
FOLLOW = """texts => texts.map(text => {
  const { rejection, columns } = follow(text);
  return [rejection && rejection.position,
    columns.reverse().map(c => [c.codes.map(symbolName), c.state])];
})"""


@pytest.fixture(autouse=True)
def never_in_gates(monkeypatch):
    spelled = Language.in_gates.func

    def in_gates(language):
        assert len(language.syllables) < 100
        return spelled(language)

    monkeypatch.setattr(Language, "in_gates", property(in_gates))


@pytest.fixture(scope="module")
def diagram():
    return sy.draw(CHAIN)


def test_paths_in_the_folded_figure_count_the_operators(diagram):
    drawn = folded_chain(diagram.graph)
    assert (len(drawn.places), len(drawn.arrows)) == (14, 66)
    ways, counts = Counter({0: 1}), []
    for _ in range(5):
        counts.append(11520 * sum(n for unit, n in ways.items() if drawn.places[unit].double))
        before, ways = ways, Counter()
        for arrow in drawn.arrows:
            ways[arrow.target] += before[arrow.source] * arrow.label.syllables
    assert counts == [11520, 864000, 44928000, 2369433600, 138516480000]
    nodes = diagram.to_json()["nodes"]
    for place in drawn.places:
        letter, dimensions = place.syllable[0].name[1:].split()
        assert {nodes[state]["lattice"] for state in place.alike} == {letter}
        assert {str(nodes[state]["dimension"]) for state in place.alike} == {*dimensions.split(",")}
    assert len({place.syllable for place in drawn.places}) == 14


@pytest.mark.parametrize("layout", [None, "table"])
def test_one_page_shows_every_state_and_edge(diagram, layout):
    drawn = sy.draw(diagram.graph, layout=layout)
    assert overflow(drawn._figure().extent.size) <= 1
    svg = drawn.to_svg()
    for kind, count in ("nodes", 30), ("edges", len(diagram.graph.edges)):
        shown = " ".join(re.findall(f'data-{kind}="(.*?)"', svg))
        assert set(map(int, shown.split())) == set(range(count))
    assert r"\mathrm{D}_{2,3}" in drawn.to_tikz() and "<sub>2,3</sub>" in drawn.to_dot()


def test_one_qubit_has_three_steps_and_then_two():
    arrows = folded_chain(ONE_QUBIT.automaton()).arrows
    assert [(a.source, a.target, a.label.syllables) for a in arrows] == [(0, 1, 3), (1, 1, 2)]
    assert "standard lattice" in sy.draw(ONE_QUBIT).to_svg()
    assert ONE_QUBIT.explain("HTH", "bloch").visits[-1].t == 1


@pytest.mark.parametrize(
    "job",
    [
        lambda: CHAIN.automaton(gates=True),
        lambda: CHAIN.automaton(CHAIN.views[0]),
        CHAIN.residue_graph,
        lambda: CHAIN.explain("H1", CHAIN.views[0]),
    ],
)
def test_what_would_spell_out_every_syllable_is_refused(job):
    with pytest.raises(sy.LimitError, match="gates in declared syllables"):
        job()


def test_an_explanation_follows_the_syllables(diagram):
    word = CHAIN.sample(7, seed=2)
    explanation = CHAIN.explain(word)
    start, *steps, last = explanation.chain
    assert [step.level for step in explanation.chain] == [*range(8), 7]
    assert (start.lattice, last.lattice, last.t) == ("A", "A", word.t_count)
    assert [gate for step in [*steps, last] for gate in step.gates.gates] == list(word.gates)
    labels = {(edge.source, edge.target): edge.choices for edge in diagram.graph.edges}
    for before, step in zip([start, *steps], steps, strict=False):
        assert str(step.gates) in labels[before.state, step.state]
        facts = dict(diagram.graph.nodes[step.state].facts)
        assert facts == {"lattice": step.lattice, "dimension": len(step.residue)}
    assert explanation.to_json()["steps"][3]["lattice"] == steps[2].lattice
    assert len(explanation.table().rows) == 9
    assert sy.draw(explanation).to_json()["graph"]["path"] == [s.state for s in [start, *steps]]


@pytest.mark.parametrize("form", [CHAIN, ONE_QUBIT, MIXED], ids=["two", "one", "mixed"])
def test_the_page_reads_words_as_the_form_does(form, page, tmp_path):
    sy.draw(form).save(path := tmp_path / "page.html")
    assert path.stat().st_size < 700_000
    page.goto(path.as_uri())
    generator, names = random.Random(1), form.gate_set.alphabet.names
    words = [form.sample(n % 6, seed=n) for n in range(24)]
    texts = list(map(str, words))
    for gates in (list(word.gates) for word in words if word):
        place = generator.randrange(len(gates))
        changed = [*gates[:place], generator.choice(names), *gates[place + 1 :]]
        texts += [" ".join(gates[:place]), " ".join(changed)]
    followed = page.evaluate(FOLLOW, texts)
    expected = [found and found.position for found in map(form.rejection, texts)]
    assert [position for position, _ in followed] == expected and any(expected)
    for word, (_, columns) in zip(words, followed, strict=False):
        assert [gate for gates, _ in columns for gate in gates] == list(word.gates)
        if form is not MIXED:
            chain = form.explain(word).chain
            assert [state for _, state in columns[:-1]] == [step.state for step in chain[:-1]]
    for _ in range(3):
        page.click("#syllables button")
    rejection = form.rejection(page.input_value("#word"))
    assert page.evaluate("word.columns.length") > 3 and not (rejection and rejection.found)


def test_a_plot_and_a_comparison_go_by_t_count():
    form = sy.Form("<a>* C", syllables={"a": "HTHT"}, by="level", name="pairs")
    comparison = sy.compare(form, t_count=4)
    assert comparison.profiles[0].gate_states == len(sy.Form("(HTHT)* C").dfa.edges)
    growth, gates = (axes.lines[0] for axes in sy.plot(comparison).to_figure().axes[:2])
    assert [round(10**y) for y in growth.get_ydata()] == [192, 192, 384, 384, 576]
    assert list(gates.get_xdata()) == [0, 2, 4]


@pytest.mark.parametrize("command", [("bound", "0.1"), ("formula", "--by", "T")])
def test_a_figure_by_t_count_says_whose_words_it_is_of(command, run, tmp_path):
    (path := tmp_path / "one.toml").write_text(ONE_QUBIT.to_toml(), "utf-8")
    assert "words of this form" in run(command[0], path, *command[1:]).out
