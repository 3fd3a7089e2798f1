"""Every later commit keeps what release 0.1.0 offered. Prose may change, and names may be added."""

import base64
import csv
import importlib
import io
import json
import pickle
import pickletools

import pytest
from release import released

NAMES, OPTIONS, COMMANDS, VALUES = (
    json.loads((released.DATA / f"{name}.json").read_text())
    for name in ("names", "options", "commands", "values")
)
PROSE = {"reason", "message", "title"}
# How a verdict was reached may improve, as long as the verdict stands.
GROUNDS = {"basis", "bound"}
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
        assert new_kind == kind and default in (None, new_default), name
        assert kind == "KEYWORD_ONLY" or new_place == place, name
        kept.add(name)
    assert all(default or kind in VARIADIC for name, kind, default in new if name not in kept)


def assert_members_kept(old, cls):
    new = released.members(cls)
    for name, parameters in old.items():
        assert name in new, f"{cls.__name__}.{name}"
        assert_still_callable(parameters, new[name])


def assert_json_kept(old, new, path=()):
    if isinstance(old, dict):
        for key, value in old.items():
            assert key in new, (*path, key)
            if key not in PROSE | GROUNDS:
                assert_json_kept(value, new[key], (*path, key))
    elif isinstance(old, list):
        # The catalogue alone may grow.
        assert len(old) == len(new) or (path == ("forms",) and len(old) < len(new)), path
        for item, new_item in zip(old, new, strict=False):
            assert_json_kept(item, new_item, path)
    else:
        assert new == (pytest.approx(old) if isinstance(old, float) else old), path


@pytest.mark.parametrize("module", NAMES)
def test_names_and_signatures(module):
    now = importlib.import_module(module)
    for name, old in NAMES[module].items():
        assert name in now.__all__
        assert_still_callable(old["parameters"], released.parameters(getattr(now, name)))
        if old["members"]:
            assert_members_kept(old["members"], getattr(now, name))


def test_commands_keep_their_options():
    now = released.options()
    assert all(set(options) <= set(now[command]) for command, options in OPTIONS.items())


@pytest.mark.parametrize("command", COMMANDS)
def test_output(command, monkeypatch):
    monkeypatch.chdir(released.DATA)
    old, new = COMMANDS[command], released.run(command)
    assert new["status"] == old["status"]
    if "--json" in command:
        assert_json_kept(json.loads(old["out"]), json.loads(new["out"]))
    elif "csv" in command:
        # Scripts cut columns by their place.
        rows = zip(*(csv.reader(io.StringIO(run["out"])) for run in (old, new)), strict=True)
        assert all(after[: len(before)] == before for before, after in rows)
    else:
        assert new["out"] == old["out"]


@pytest.fixture(scope="module")
def names():
    return released.namespace()


@pytest.mark.parametrize("expression", VALUES)
def test_old_pickles_open_whole(expression, names):
    old = VALUES[expression]
    opened = pickle.loads(base64.b64decode(old["pickle"]))
    for value in (opened, pickle.loads(pickle.dumps(opened)), eval(expression, names)):
        assert released.shown(expression, value, names) == old["shown"]
        assert_members_kept(old["members"], type(value))


@pytest.mark.parametrize("expression", VALUES)
def test_new_pickles_name_public_classes_only(expression, names):
    # Protocol 2 writes each class and function as one line of module and name.
    operations = pickletools.genops(pickle.dumps(eval(expression, names), protocol=2))
    paths = [argument.split() for code, argument, _ in operations if code.name == "GLOBAL"]
    ours = [(module, name) for module, name in paths if module.startswith("syllabary")]
    modules = map(importlib.import_module, released.MODULES)
    public = [getattr(module, name) for module in modules for name in module.__all__]
    assert ours
    for module, name in ours:
        assert getattr(importlib.import_module(module), name) in public
