"""Every later commit keeps what each release offered. Prose may change, and names may be added."""

import ast
import base64
import csv
import importlib
import io
import json
import pickle
import re

import pytest
from release import released
from release.released import RELEASES

import syllabary as sy

PROSE = {"reason", "message", "title"}
# How a verdict was reached may improve, as long as the verdict stands.
GROUNDS = {"basis", "bound"}
# Arguments whose released default gave wrong results.
NEW_DEFAULTS = {"angle_tolerance"}
DECLARATION = re.compile(r"""(?<=, )(["']).*?\1, """)
VARIADIC = ("VAR_POSITIONAL", "VAR_KEYWORD")


def assert_still_callable(old, new):
    """Every call that fitted the old parameters means the same with the new ones."""
    if old is None:
        return
    by_name = {name: (place, kind, default) for place, (name, kind, default) in enumerate(new)}
    kept = set()
    for place, (name, kind, default) in enumerate(old):
        if kind in ("POSITIONAL_ONLY", *VARIADIC):
            name = new[place][0]
        new_place, new_kind, new_default = by_name[name]
        assert new_kind == kind, name
        assert default in (None, new_default) or name in NEW_DEFAULTS, name
        assert kind == "KEYWORD_ONLY" or new_place == place, name
        kept.add(name)
    assert all(default or kind in VARIADIC for name, kind, default in new if name not in kept)


def assert_members_kept(old, cls):
    new = released.members(cls)
    for name, parameters in old.items():
        assert name in new, f"{cls.__name__}.{name}"
        assert_still_callable(parameters, new[name])


def assert_json_kept(old, new, loose=(), path=()):
    if isinstance(old, dict):
        for key, value in old.items():
            assert key in new, (*path, key)
            if key in loose:
                assert type(new[key]) is type(value), (*path, key)
            elif key not in PROSE | GROUNDS:
                assert_json_kept(value, new[key], loose, (*path, key))
    elif isinstance(old, list):
        # The catalogue may grow at its end.
        assert len(old) == len(new) or (path == ("forms",) and len(old) < len(new)), path
        for item, new_item in zip(old, new, strict=False):
            assert_json_kept(item, new_item, loose, path)
    else:
        assert new == (pytest.approx(old) if isinstance(old, float) else old), path


def columns(text):
    """Each with its heading, wherever it stands."""
    return set(zip(*csv.reader(io.StringIO(text)), strict=True))


def recorded(name, releases=RELEASES):
    """A test for each entry of that file of each release."""
    return pytest.mark.parametrize(
        ("release", "case", "old"),
        [
            pytest.param(release, case, old, id=f"{release.version}-{case}")
            for release in releases
            for case, old in release.recorded(name).items()
            if case not in release.dropped
        ],
    )


each_release = pytest.mark.parametrize("release", RELEASES, ids=lambda release: release.version)


@each_release
def test_the_cases_are_those_recorded(release):
    assert set(release.recorded("commands")) == set(release.commands)
    assert set(release.recorded("values")) == {*release.values, *release.pickles}
    assert not release.answers or set(release.recorded("answers")) == set(release.answers)


@recorded("names")
def test_names_and_signatures(release, case, old):
    now = importlib.import_module(case)
    for name, was in old.items():
        assert name in (dir(now) if case in release.other_names else now.__all__)
        assert_still_callable(was["parameters"], released.parameters(getattr(now, name)))
        if was["members"]:
            assert_members_kept(was["members"], getattr(now, name))


@each_release
def test_commands_keep_their_options(release):
    now = released.options()
    for command, options in release.recorded("options").items():
        assert set(options) <= set(now[command]), command


@recorded("commands")
def test_output(release, case, old, monkeypatch):
    monkeypatch.chdir(release.folder)
    new = released.run(case)
    if case in release.lifted:
        assert old["status"] and not new["status"]
        return
    if option := release.upgrades.get(case):
        assert (new["status"], released.run(f"{case} {option}")["status"]) == (2, 0)
        return
    assert new["status"] == old["status"]
    if "--json" in case:
        text = json.dumps(json.loads(old["out"]), ensure_ascii=False)
        before, after = json.loads(release.expected(case, text)), json.loads(new["out"])
        if key := release.growing.get(case):
            names = {item["name"] for item in before[key]}
            after[key] = [item for item in after[key] if item["name"] in names]
        assert_json_kept(before, after, release.loose.get(case, ()))
    elif "csv" in case:
        assert columns(release.expected(case, old["out"])) <= columns(new["out"])
    else:
        assert new["out"] == release.expected(case, old["out"])


@recorded("answers", [release for release in RELEASES if release.answers])
def test_answers(release, case, old, monkeypatch):
    monkeypatch.chdir(release.folder)
    assert repr(release.evaluate(case)) == release.expected(case, old)


@recorded("words", [release for release in RELEASES if release.stored_words])
def test_printed_words_keep_their_ranks(release, case, old, monkeypatch):
    monkeypatch.chdir(release.folder)
    form = sy.form(case)
    assert {str(form.rank(word)): word for word in old.values()} == old


def test_words_with_a_letter_that_is_no_longer_printed_keep_their_ranks():
    release = RELEASES[1]
    form = sy.form(release.folder / "t-v-form.toml")
    stored = ast.literal_eval(release.recorded("answers")["ranks(sy.form('t-v-form.toml'))"])
    assert any("B1" in word for word, _ in stored)
    assert [(word, form.rank(word)) for word, _ in stored] == stored


@recorded("values")
def test_old_pickles_open_whole(release, case, old, monkeypatch, tmp_path):
    # A pickle needs none of the files that its value was made from.
    monkeypatch.chdir(tmp_path)
    opened = pickle.loads(base64.b64decode(old["pickle"]))
    values = [opened, pickle.loads(pickle.dumps(opened))]
    if case in release.values:
        monkeypatch.chdir(release.folder)
        values.append(release.evaluate(case))
    for value in values:
        texts = release.shown(case, value), release.expected(case, old["shown"])
        if case in release.redeclared:
            texts = (DECLARATION.sub("", text, count=1) for text in texts)
        now, before = texts
        assert now == before
        if case not in release.reclassed:
            assert_members_kept(old["members"], type(value))
