"""The page to explore, in a real browser, against `accepts`, `rejection` and `explain`."""

import random
from itertools import count, pairwise
from urllib.parse import parse_qs, urlsplit

import pytest
from firefox import in_firefox_too
from gate_set_files import path_of

import syllabary as sy
from syllabary.viz import explorer

VISITS = count()
HOSTILE = '</script><img src=x onerror="document.title=1"> <!-- $script & ]]>'
OVERLAPPING = {
    "free": {"Z": "[[1, 0], [0, -1]]", "CZ": "[[0, 1], [1, 0]]", "ZZ": "[[1, 0], [0, i]]"},
    "costly": {"T": "[[3, 4], [-4, 3]]/5"},
}
FOLLOW = """texts => texts.map(text => {
  try {
    const { codes, rejection, columns } = follow(text);
    return {
      gates: codes.map(symbolName),
      rejection: rejection && { ...rejection, found: rejection.found === undefined ? null : symbolName(rejection.found) },
      reason: rejection && describe(rejection, codes),
      steps: columns.map(c => ({ ...c, gates: spell(c.codes) || "I", residue: tables.classes[c.class] })),
    };
  } catch (error) {
    if (error instanceof Unreadable) return null;
    throw error;
  }
})"""  # noqa: E501


@pytest.fixture
def visit(page, tmp_path):
    """Opens a diagram or a file."""

    def open_page(source, fragment=""):
        if isinstance(source, sy.Diagram):
            source.save(tmp_path / "page.html")
            source = "page.html"
        page.goto(f"{(tmp_path / source).as_uri()}?{next(VISITS)}{fragment}")
        return page

    return open_page


@pytest.fixture
def quick(monkeypatch):
    """Layouts for paper take most of a page's time, and the tests of its words need none."""
    monkeypatch.setattr(explorer, "_MOST_NODES_ON_PAPER", 0)


def seeded_texts(form, number, longest=9):
    """Words of the form, the same with other free gates at the end, and with one gate changed."""
    generator, alphabet = random.Random(1), form.gate_set.alphabet
    free = [alphabet.names[code] for code in alphabet.free_codes]
    t_counts = [n for n in range(longest) if form.count(n, exactly=True)]
    for _ in range(number):
        word = form.sample(generator.choice(t_counts), seed=generator)
        yield str(word)
        gates = list(word)
        yield " ".join([*gates, *generator.choices(free, k=generator.randrange(1, 7))])
        place = generator.randrange(len(gates) + 1)
        gates[place : place + generator.randrange(2)] = [generator.choice(alphabet.names)]
        yield " ".join(gates)


def compare(page, form, view, texts):
    """Holds all that the page says true. Gives the values that it left unknown."""
    unknown, verdicts = set(), set()
    for text, shown in zip(texts, page.evaluate(FOLLOW, texts), strict=True):
        verdicts.add(shown["rejection"] is None)
        assert (shown["rejection"] is None) == form.accepts(text), text
        if rejection := form.rejection(text):
            where = shown["rejection"]["position"], shown["rejection"]["found"]
            assert where == (rejection.position, rejection.found), text
            assert not any("class" in step for step in shown["steps"])
            # Python writes many gates as a range.
            if not any(".." in choice for choice in rejection.expected):
                assert sorted(shown["reason"][:-1].split(" Expected ")[1].split(" or ")) == sorted(
                    rejection.expected
                )
            continue
        steps, visits = shown["steps"], form.explain(text, view).visits
        # A group that is not listed cannot tell the page that a closing letter is the identity.
        if len(steps) == len(visits) + 1 and form.gate_set.free.order > 1500:
            assert sy.word(steps.pop(1)["gates"], gate_set=form.gate_set).equals("I")
        for step, exact in zip(steps, visits, strict=True):
            assert exact.gates.equals(step["gates"]), text
            wanted = exact._asdict() | {"residue": list(map(list, exact.residue))}
            for key in ("residue", "k", "t", "h"):
                assert step.get(key) in (None, wanted[key]), (text, key)
                unknown |= {key} if step.get(key) is None else set()
        assert [step["state"] for step in cuts(form, steps)] == states_along(form, text), text
    assert True in verdicts
    return unknown


def cuts(form, steps):
    """The steps at the start of the word and after each costly gate, from the left."""
    costly, ordered = form.gate_set.alphabet.costly_codes, steps[::-1]
    after = (b for a, b in pairwise(ordered) if a["codes"][-1] in costly)
    return [ordered[0], *after]


def states_along(form, text):
    automaton, letters = form._language.automaton, form._letters(text, form._language)
    return [source for source, _, _ in automaton.moves(letters)]


@pytest.mark.parametrize(
    ("name", "view", "unknown"),
    [
        ("ma", "unitary", set()),
        ("ma", "stabilizer", set()),
        ("bs-two-sided", "bloch", set()),
        ("qutrit", "adjoint", set()),
        ("qudit-5", "leading", set()),
        ("clifford-cs", "leading-so6", {"h"}),
        # Each TTT cancels a syllable, and the next gate puts it back.
        ("(T|ε)(HTTT|SHT)*C", "bloch", set()),
    ],
)
def test_verdicts_and_paths_are_those_of_the_library(name, view, unknown, visit, quick):
    form = sy.form(name)
    texts = list(seeded_texts(form, 12))
    page = visit(sy.draw(form, view))
    assert compare(page, form, view, texts) == unknown
    assert page.evaluate("JSON.stringify(tables).length") < 200_000, "a large group is listed"


def test_a_word_that_cancels_too_deeply_shows_nothing_false(visit, quick):
    form = sy.form("((H|SH|ε)(T|T†))*C")
    deep = "HT" * 6 + "T†H" * 6
    page = visit(sy.draw(form, "bloch"))
    assert compare(page, form, "bloch", [*seeded_texts(form, 25, 14), deep])
    page.fill("#word", deep)
    assert "depend on more of this word" in page.inner_text("#notes")
    assert page.locator("#tape .k td").first.inner_text() == "?"
    # The page of an explanation has that one word's exact values.
    assert not compare(visit(sy.draw(form.explain(deep, "bloch"))), form, "bloch", [deep])


def read_by_library(form, text):
    try:
        return list(sy.word(text, gate_set=form.gate_set)), form.accepts(text)
    except sy.ParseError:
        return None


@in_firefox_too
@pytest.mark.parametrize(
    "name",
    ["ma", "qutrit-channel", "sqrt-t", "C T <P> H T C", "qutrit-d", "icosahedral", "overlapping"],
)
def test_text_in_any_case_has_the_verdict_of_accepts(name, visit, quick, monkeypatch):
    monkeypatch.setattr(sy.Form, "views", ())
    form = (
        sy.form("(Z T|CZ T)* C", gate_set=OVERLAPPING) if name == "overlapping" else sy.form(name)
    )
    generator, alphabet = random.Random(2), form.gate_set.alphabet
    names = [*alphabet.families, *alphabet.macros, *form.gate_set.notation.aliases, "I"]
    names = [name for name in generator.sample(names, len(names)) if "\\" not in name]
    names = [case(name) for name in names for case in (str, str, str.lower, str.upper)]
    signs = [*"()[]{}   †²,.", "^-1", "^3", "^{10}", "^0", "^ (2)", "dg", "DG", "dagger", "id"]
    texts = ["thtx", "THTx", "txtx", "HtSht", "HTw", "sx", "iHT", "T_{x} t_{Y}", "ε epsilon", "[]"]
    texts += ["[H]T[[S]]HT[I]", "[H]T[[H]]HT[I]", "[HS]^2", "(HS)^-2", "[[S]H]", "[H,S]", "H[S"]
    for pieces in [names, names[:12], names[:20] + signs] * 300:
        text = "".join(generator.choices(pieces, k=generator.randrange(7)))
        texts.append(generator.choice([text, text, text.lower()]))
    page, outcomes = visit(sy.draw(form, gates=True)), set()
    for text, shown in zip(texts, page.evaluate(FOLLOW, texts), strict=True):
        wanted = read_by_library(form, text)
        assert (shown and (shown["gates"], shown["rejection"] is None)) == wanted, text
        outcomes.add(wanted and wanted[1])
    assert outcomes == {None, True, False}


@in_firefox_too
def test_typed_text_stays_as_it_is_typed(visit, quick):
    typed = """text => {
      input.value = text;
      input.dispatchEvent(new Event("input"));
      return [input.value, byId("verdict").className];
    }"""
    assert visit(sy.draw("ma", "bloch")).evaluate(typed, "thtx") == ["thtx", "accepted"]


def test_a_button_respells_text_that_it_would_make_ambiguous(visit, quick):
    page = visit(sy.draw("ma", "bloch"))
    page.fill("#word", "tht")
    page.click("#syllables button")
    assert page.input_value("#word") == "THTHT"


def lit(page, pane, style, kind="nodes"):
    groups = page.locator(f"#{pane} .{style}[data-{kind}]").all()
    return {int(n) for group in groups for n in group.get_attribute(f"data-{kind}").split()}


def test_both_graphs_follow_the_keys(run, visit):
    assert run("explain", "ma", "THTSHTH", "--residues", "bloch", "-o", "path.html").status == 0
    page, explanation = visit("path.html"), sy.form("ma").explain("THTSHTH", "bloch")
    assert page.input_value("#word") == "THTSHTH"
    page.keyboard.press("/")
    page.keyboard.press("Enter")
    path, states = sy.draw(explanation).to_json()["graph"]["path"], []
    for node, exact in zip(path, explanation.visits, strict=True):
        assert lit(page, "residues", "current") == {node}
        assert f"k = {exact.k} t = {exact.t} h = {exact.h}" in " ".join(
            page.inner_text("#now").split()
        )
        states.append(lit(page, "dfa", "current"))
        page.keyboard.press("ArrowLeft")
    assert states == [{2}, {1}, set(), set(), {1}, set(), {1}, {0}]
    assert parse_qs(urlsplit(page.url).fragment) == {"word": ["THTSHTH"], "step": ["7"]}
    page = visit("path.html", "#word=HT+SHT&step=2")
    assert (page.input_value("#word"), page.inner_text("#place")) == ("HT SHT", "step 2 of 5")


def test_a_word_is_built_and_mended_by_keyboard(visit, quick):
    page = visit(sy.draw("ma", "bloch"))

    def offered():
        return page.locator("#syllables button").evaluate_all("all => all.map(b => b.ariaLabel)")

    assert offered() == ["T", "HT", "SHT"]
    for key in ["Tab"] * 5 + ["ArrowRight", "Enter", "ArrowRight", "Enter"]:
        page.keyboard.press(key)
    assert (page.input_value("#word"), offered()) == ("HTSHT", ["HT", "SHT"])
    page.keyboard.press("/")
    page.keyboard.press("End")
    page.keyboard.type("S")
    assert (page.input_value("#word"), offered()) == ("HTSHTS", ["HT"])
    page.keyboard.type("TH")
    assert page.inner_text("#verdict") == f"Rejected: {sy.form('ma').rejection('HTSHTSTH')}"
    page.click("#syllables button")
    assert page.input_value("#word") == "HTSHTSHT"
    page.fill("#word", "HTQ")
    assert "unknown gate “Q”" in page.inner_text("#verdict")
    assert page.is_hidden("#stepper") and not lit(page, "dfa", "visited")


def test_choosing_a_state(visit):
    form = sy.form("txyz")
    graph, page = form.automaton("bloch"), visit(sy.draw(form, "bloch"))
    numbers = {node.residue: n for n, node in enumerate(form.residue_graph("bloch").nodes)}
    page.click("#dfa [data-nodes='2']")
    out = {n for n, edge in enumerate(graph.edges) if edge.source == 2}
    assert out <= lit(page, "dfa", "leaving", "edges") < set(range(len(graph.edges)))
    assert lit(page, "residues", "related") == set(map(numbers.get, graph.nodes[2].classes))
    page.locator("#dfa .details button").first.click()
    assert len(sy.word(page.input_value("#word"))) == 1 and lit(page, "dfa", "current") == {2}
    page.select_option("#residues select", "3")
    page.locator("#residues .details button").first.click()
    assert lit(page, "residues", "current") == {3} and not lit(page, "dfa", "chosen")


def test_a_choice_is_in_view_and_gives_way_to_a_word(visit):
    page = visit(sy.draw("ma", "bloch"))
    page.set_viewport_size({"width": 1280, "height": 800})
    assert page.locator("#residues .number").all_text_contents() == ["0", "1", "2", "3"]
    node = page.locator("#residues [data-nodes='2']")
    node.click()
    details, before = page.locator("#residues .details").bounding_box(), node.bounding_box()
    assert details["y"] + details["height"] <= 801
    page.mouse.move(before["x"], before["y"])
    top = page.evaluate("scrollY")
    page.mouse.wheel(0, 100)
    page.wait_for_function("top => scrollY > top", arg=top)
    assert node.bounding_box()["width"] == pytest.approx(before["width"], abs=0.1)
    page.locator("#residues .details button").first.click()
    assert lit(page, "residues", "current") == {2}
    assert not page.locator(".choosing, .chosen, .leaving, .entering, .related").count()


@pytest.mark.parametrize(("name", "gates"), [("ma", False), ("ma", True), ("bs-two-sided", True)])
def test_the_shortest_word_to_each_state_ends_there(name, gates, visit, quick, monkeypatch):
    monkeypatch.setattr(sy.Form, "views", ())
    page = visit(sy.draw(name, gates=gates))
    for state in range(page.locator("#dfa [data-nodes]").count()):
        page.select_option("#dfa select", str(state))
        page.locator("#dfa .details button").first.dispatch_event("click")
        assert lit(page, "dfa", "current") == {state}
        assert page.inner_text("#now .value") == str(state)


def test_undo_takes_back_a_button_and_then_a_syllable(visit, quick):
    page = visit(sy.draw("ma", "bloch"))
    for text, button in [("THSSHT", "#gates button"), ("HTSHT", "#clear")]:
        page.fill("#word", text)
        page.locator(button).first.click()
        assert page.input_value("#word") != text
        page.click("#undo")
        assert page.input_value("#word") == text
    page.click("#undo")
    assert page.input_value("#word") == "HT"


@pytest.mark.parametrize(
    ("name", "text", "place", "state"), [("ma", "THSSHT", "2", 2), ("(HT)*", "HTH", "0→…", 0)]
)
def test_a_rejected_word_has_a_place(name, text, place, state, visit, quick):
    page = visit(sy.draw(name, "bloch"), f"#word={text}")
    assert (page.inner_text("#now .value"), lit(page, "dfa", "current")) == (place, {state})


def test_the_header_defines_every_name(visit, quick, monkeypatch):
    monkeypatch.setattr(sy.Form, "views", ())
    for name, said in [("clifford-cs", "<walk> = <any>*"), ("cyclotomic-6", "<T'> is the costly")]:
        page = visit(sy.draw(name))
        page.click("header summary")
        assert said in page.inner_text("header")


def test_a_t_count_that_is_not_proved_least_is_a_bound(visit, quick):
    page = visit(sy.draw(sy.derive(path_of("commuting"), unproved=True)))
    page.locator("#syllables button").first.click()
    page.click("#leftward")
    assert "t ≤ 1" in page.inner_text("#now") and page.inner_text("#tape .t th") == "t ≤"


def test_a_finger_pans_a_graph_once_it_is_zoomed(visit, quick):
    page = visit(sy.draw("ma", "bloch"))
    actions = []
    for button in ("[data-zoom='0.7']", "[data-zoom='0']"):
        page.click(f"#dfa {button}")
        viewport = page.locator("#dfa .viewport")
        actions.append(viewport.evaluate("box => getComputedStyle(box).touchAction"))
    assert actions == ["none", "pan-y"]


def test_pan_and_zoom(visit, quick):
    page = visit(sy.draw("ma", "bloch"))
    node = page.locator("#dfa [data-nodes='0']")
    fitted = node.bounding_box()
    page.mouse.move(fitted["x"] + 9, fitted["y"] + 9)
    page.mouse.down()
    page.mouse.move(fitted["x"] + 49, fitted["y"] + 39)
    page.mouse.up()
    assert node.bounding_box()["x"] == pytest.approx(fitted["x"] + 40, abs=1)
    assert not lit(page, "dfa", "chosen")
    page.keyboard.press("Shift+ArrowRight")
    assert node.bounding_box()["x"] == pytest.approx(fitted["x"] - 20, abs=1)
    page.keyboard.press("+")
    assert node.bounding_box()["width"] > 1.3 * fitted["width"]
    page.keyboard.press("0")
    assert node.bounding_box() == pytest.approx(fitted, abs=1)


def test_300_states_at_a_phones_width(visit):
    page = visit(sy.draw(sy.form("(HT|SHT){0,299}C"), "bloch"))
    page.set_viewport_size({"width": 320, "height": 640})
    assert page.locator("#dfa [data-nodes]").count() == 301
    page.fill("#word", "(HT)^299")
    assert lit(page, "dfa", "current") == {299} and "Accepted" in page.inner_text("#verdict")
    page.select_option("#dfa select", "250")
    assert lit(page, "dfa", "chosen") == {250}
    assert page.evaluate("document.documentElement.scrollWidth") <= 320
    page.fill("#word", "(HT)^300")
    assert "gate 600, T, cannot stand" in page.inner_text("#verdict")


def test_a_users_text_stays_text(visit):
    form = sy.Form("(HT)*C", name=HOSTILE, title=HOSTILE)
    page = visit(sy.draw(form, "bloch"), "#word=<img src=x>")
    assert page.title() == page.inner_text("h1") == page.inner_text("header p") == HOSTILE
    assert page.locator("img").count() == 0 and page.locator("script").count() == 2


@pytest.mark.parametrize(
    ("diagram", "said"),
    [
        (lambda: sy.draw("(H|T)*", gates=True), "There is no residue graph"),
        (lambda: sy.draw("T - T"), "The form has no words"),
        (lambda: sy.draw(sy.form("ma").residue_graph("bloch")), "4 classes, 6 arrows"),
    ],
)
def test_pages_with_less_to_show(diagram, said, visit, quick):
    page = visit(diagram())
    page.locator("select").first.select_option("0")
    assert said in page.inner_text("main")


def test_a_notebook_shows_it_in_a_frame(visit, tmp_path, quick):
    diagram = sy.draw("ma", "bloch")
    assert not hasattr(diagram, "_repr_html_"), "a notebook would prefer that to the picture"
    (tmp_path / "notebook.html").write_text(diagram.explore()._repr_html_(), encoding="utf-8-sig")
    frame = visit("notebook.html").frame_locator("iframe")
    frame.locator("#word").fill("HTT")
    assert "cannot stand" in frame.locator("#verdict").inner_text()
