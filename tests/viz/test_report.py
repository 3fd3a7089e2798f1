"""The report page: what it says, and how it stands in a real browser."""

import html
import math
import os
import re
import warnings
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from statistics import fmean
from types import SimpleNamespace

import numpy as np
import pytest
from firefox import in_firefox_too

import syllabary as sy
from syllabary.viz.lettering import TINY
from syllabary.viz.report import approximation
from syllabary.viz.report.ahead import Ahead

UNDRAWN = SimpleNamespace(to_svg=str)
HURWITZ = """up_to_phase = true
free = { X = "[[0, 1], [1, 0]]", E = "[[1, 1], [i, -i]]" }
costly = { G = "[[3, 1 - i], [1 + i, -3]]" }
"""


@pytest.fixture
def quick(monkeypatch):
    """Pictures take nearly all of a page's time, and the tests of its words need none."""
    monkeypatch.setattr("syllabary.viz.report.figures.draw", lambda form, view: UNDRAWN)
    monkeypatch.setattr("syllabary.viz.picture.Picture.to_svg", lambda _: "")
    monkeypatch.setattr(approximation, "_DIGITS", [1, 2])


def plain(markup):
    return " ".join(html.unescape(re.sub(r"<[^>]*>", " ", markup)).split())


def section(page, anchor):
    return plain(re.search(f'<section id="{anchor}">.*?</section>', page, re.DOTALL)[0])


def test_the_page_for_given_forms(run, tmp_path, quick):
    assert run("report", "bs", "(HT|SHT)*C", "-o", "page.html", "-n", 4).status == 0
    page = (tmp_path / "page.html").read_text(encoding="utf-8")
    assert all(text in page for text in ("no word for T", "192·(3·2ⁿ − 2)", "8832", "(HT|SHT)*C"))
    assert "qutrit" not in page


@pytest.mark.parametrize(
    ("forms", "said"),
    [
        # As written txyz has one gate a syllable, and a form that skips operators has two.
        (["txyz", "(HT)*C", "et", "ma"], "cheapest ma 2.5 gates per T gate"),
        (["et", "bs", "v-basis"], "cheapest bs 3 gates per T gate"),
        (["ma", "ma-h"], "All 2 complete, T-optimal forms over Clifford+T here tie"),
        (["sqrt-t", "ma"], "only complete, T-optimal form over Clifford+√T"),
        (["(T|ε)(HTTT|SHT)*C"], "(T|ε)(HTTT|SHT)*C : not T-optimal"),
        (["T|HT"], "2 words have T-count at most n , for n ≥ 1."),
        (["T - T"], "The regex matches no word"),
        (["(HT|SHTHT)*C"], "words grow by 1.61803"),
        (["bs-two-sided"], "4608·(2ⁿ + 24) words have T-count at most n , for n ≥ 3."),
    ],
)
def test_the_opening_follows_from_the_forms(forms, said, quick):
    assert said in section(sy.report(forms).html, "at-a-glance")


def test_a_form_that_skips_operators_is_no_rival(quick):
    said = section(sy.report("(HT)*C", "ma").html, "cheapest-forms")
    assert "ma ★ 2.500 ★ 1.000 (HT)*C 2.000 1.000 not ranked: not complete" in said
    assert "H, S, T 2.369 2.500 5.2% ma" in said and "H, S, T: 101 states" in said


def test_a_gate_set_alone_gives_its_forms(run, tmp_path, quick):
    (tmp_path / "hurwitz.toml").write_text(HURWITZ)
    for given, said in [
        (["--gate-set", "hurwitz.toml"], "144·11ⁿ⁻¹"),
        (["hurwitz.toml"], "144·11ⁿ⁻¹"),
        (["G C", "--gate-set", "hurwitz.toml"], "not complete"),
        (["--gate-set", "v-basis"], "96·(3·5ⁿ − 1)"),
        (["-d", 5], "None is derived for qudit-t-5"),
    ]:
        assert run("report", *given, "-o", "page.html").status == 0
        page = (tmp_path / "page.html").read_text(encoding="utf-8")
        assert said in plain(page) and "Matsumoto" not in page and "Approximation" not in page


def test_assumed_verdicts_are_not_shown_as_proved(quick, root):
    page = sy.report(sy.derive(str(root / "tests/data/sets/ququart.toml"), unproved=True))
    said = section(page.html, "at-a-glance")
    assert "unique: assumed yes" in said and "assuming that canonical words are unique" in said
    assert "one for each operator" not in said


def test_workers_write_the_same_page(shell, tmp_path):
    for jobs in (1, 3):
        assert shell(f"syllabary report 'HT|T' 'TH*T' -j {jobs} -o {jobs}.html").status == 2
        assert shell(f"syllabary report HTC '(HT)*C' -j {jobs} -o {jobs}.html").status == 0
    assert (tmp_path / "1.html").read_bytes() == (tmp_path / "3.html").read_bytes()


def test_a_workers_result_comes_with_its_warnings():
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        ahead = Ahead(pool)
        ahead.expect(warnings.warn, [("advice", sy.SyllabaryWarning)])
        ahead.expect(os.getpid, [()])
        pool.shutdown()
    assert ahead.result(os.getpid) != os.getpid() == ahead.result(os.getpid)
    with pytest.warns(sy.SyllabaryWarning, match="advice"):
        ahead.result(warnings.warn, "advice", sy.SyllabaryWarning)


def test_a_users_text_stays_text(quick):
    gates = {"free": {"X": "[[0, 1], [1, 0]]", "E": "[[1, 1], [i, -i]]"}, "up_to_phase": True}
    gates |= {"costly": {"G": "[[3, 1 - i], [1 + i, -3]]"}}
    gates |= dict.fromkeys(["name", "title", "source"], "<script>$style")
    regex = sy.derive(gates).declaration
    forms = [sy.form(regex, gate_set=gates), sy.Form("G", name="<script>", gate_set=gates), "ma"]
    page = sy.report(forms).html
    assert "<script" not in page and "<h1>Normal forms: &lt;script&gt;$style" in page


def test_the_plotted_t_counts_are_those_of_a_full_search():
    form = sy.form("ma")
    reach = approximation.reach_of(form, 1)
    for kind, targets in approximation.seeded_targets().items():
        for target, t_count in zip(targets, reach.t_counts(kind), strict=True):
            angles = [float(angle) for angle in re.findall(r"\d+\.\d+", target)]
            theta, phi, lam = angles if angles[1:] else (0, 0, *angles)
            cos, sin = math.cos(theta / 2), math.sin(theta / 2)
            phases = np.exp(1j * np.array([[0, lam], [phi, phi + lam]]))
            matrix = np.array([[cos, -sin], [sin, cos]]) * phases
            near = (n for n in range(15) if form.nearest(matrix, n).distance * 2**0.5 <= 0.1)
            assert t_count == next(near)
    assert reach.bound == form.bound(0.1).t_count


def test_the_targets_are_haar_random(monkeypatch):
    monkeypatch.setattr(approximation, "_TARGETS", 4000)
    unitaries = approximation.seeded_targets()["Haar-random unitaries"]
    corners = [math.cos(float(text[3:].split(",")[0]) / 2) ** 2 for text in unitaries]
    # Under the Haar measure |U₀₀|² is uniform. With θ uniform its second moment would be 3/8.
    assert fmean(corner**2 for corner in corners) == pytest.approx(1 / 3, abs=0.015)


def test_every_run_gives_the_same_page(quick):
    first, second = (sy.report("ma").html for _ in range(2))
    assert first == second and "proved all 24 T-counts least" in plain(first)


@pytest.fixture(scope="module")
def whole(tmp_path_factory):
    sy.report().save(path := tmp_path_factory.mktemp("report") / "report.html")
    return path.as_uri()


def test_the_page_loads_offline_with_no_error(whole, page):
    page.goto(whole)
    assert {form.name for form in sy.catalogue()} <= set(page.inner_text("main").split())
    opening = page.locator("section").first
    assert opening.locator(".headline").all_inner_texts() == ["192·(3·2ⁿ − 2)", "ma and ma-h"]
    for view, classes in [("bloch", 4), ("unitary", 26)]:
        figure = opening.get_by_label(f"The {view} residue graph of ma", exact=True)
        assert figure.is_visible() and figure.locator(".node").count() == classes + 1
    for name in ("sqrt-t", "cyclotomic-6", "v-basis", "icosahedral", "qutrit-r"):
        assert page.get_by_label(f"The leading-adjoint residue graph of {name}").is_visible()
    assert page.get_by_label("The T-count reached against ε").is_visible()
    ids = page.evaluate("[...document.querySelectorAll('[id]')].map(element => element.id)")
    links = page.evaluate("[...document.links].map(link => link.hash.slice(1))")
    assert len(ids) == len(set(ids)) and set(links) <= set(ids)
    assert page.pdf().startswith(b"%PDF")


@in_firefox_too
def test_pictures_stay_legible_and_scroll_on_a_phone(whole, page):
    page.goto(whole)
    page.evaluate("document.querySelectorAll('details').forEach(fold => fold.open = true)")
    measured = """[
      document.documentElement.scrollWidth,
      [...document.querySelectorAll(".picture")].filter(box => box.scrollWidth > box.clientWidth).length,
      Math.min(...[...document.querySelectorAll("svg")].map(svg => svg.getScreenCTM().a)),
    ]"""  # noqa: E501
    for width in (1280, 700, 390, 320):
        page.set_viewport_size({"width": width, "height": 800})
        whole_width, scrolling, pixels_a_point = page.evaluate(measured)
        assert (
            whole_width <= width and (width > 390 or scrolling) and (width < 1280 or not scrolling)
        )
        assert TINY * 1.1 * pixels_a_point > 8.5


@in_firefox_too
def test_dark_mode_has_light_text_and_dark_pictures(whole, page):
    page.goto(whole)
    lightness = """([selector, property]) => {
      const colour = getComputedStyle(document.querySelector(selector))[property];
      return Math.max(...colour.match(/\\d+/g).slice(0, 3));
    }"""
    for selector in ("body", "pre", "nav a", ".badge.yes"):
        ink, paper = (page.evaluate(lightness, [selector, p]) for p in ("color", "backgroundColor"))
        assert paper < 70 and ink > 200, selector
    assert "invert" in page.evaluate("getComputedStyle(document.querySelector('svg')).filter")
