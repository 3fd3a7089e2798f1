"""What each release offered, and the means to record it.

    cd tests && PYTHONPATH=<the folder above a checkout named syllabary> python -m release.released

That fills `data/<version>/` from whichever syllabary is imported. It is for a new release only: the
files of an old one never change. First list what the release adds in a `cases_*.py`, put the files
that those cases read in its folder, and add it to `RELEASES`.
"""

import base64
import dataclasses
import importlib
import inspect
import json
import os
import pickle
import shlex
import sys
from collections.abc import Collection, Mapping
from functools import cached_property
from pathlib import Path

from click.testing import CliRunner
from release import cases_0_1_0, cases_0_2_0, cases_0_3_0

import syllabary as sy
from syllabary.cli import app


@dataclasses.dataclass
class Release:
    """The cases of a release. Its commands and expressions run in its folder.

    Attributes:
        modules: The public modules that it adds, each with an `__all__`.
        commands: Command lines, whose status and output stay.
        preamble: Code that defines names for the expressions.
        values: An expression for each value that is pickled, and one that shows its contents, in
            which the value is `x`. The old pickle and a new value must both show the same.
        files: Files that the recorder writes, each with the command whose output or `-o` it is.
        other_names: Names in modules that have no `__all__`.
        loose: For a command, the JSON keys that keep their types and not their values.
        growing: For a command, the JSON key of a list that may gain named items anywhere.
        lifted: Commands that it refused, and that now work.
        upgrades: For a command that is now refused, the option with which it works.
        dropped: Recorded modules that the docs never offered.
        corrected: For a command or expression, each recorded text that was untrue, with today's.
        redeclared: Pickled forms that keep all but the text of their declaration.
        reclassed: Pickled values that keep their contents and not their class's members.
        pickles: Like `values`, where a new value may differ, so that only the old pickle is held.
        answers: Expressions whose `repr` stays.
        stored_words: For a form, the ranks whose printed words must keep those ranks.
    """

    version: str
    modules: Collection[str]
    commands: Collection[str]
    preamble: str
    values: Mapping[str, str]
    files: Mapping[str, str]
    other_names: Mapping[str, Collection[str]] = dataclasses.field(default_factory=dict)
    loose: Mapping[str, Collection[str]] = dataclasses.field(default_factory=dict)
    growing: Mapping[str, str] = dataclasses.field(default_factory=dict)
    lifted: Collection[str] = ()
    upgrades: Mapping[str, str] = dataclasses.field(default_factory=dict)
    dropped: Collection[str] = ()
    corrected: Mapping[str, Mapping[str, str]] = dataclasses.field(default_factory=dict)
    redeclared: Collection[str] = ()
    reclassed: Collection[str] = ()
    pickles: Mapping[str, str] = dataclasses.field(default_factory=dict)
    answers: Collection[str] = ()
    stored_words: Mapping[str, Collection[int]] = dataclasses.field(default_factory=dict)

    @classmethod
    def of(cls, version, cases):
        names = {field.name.upper() for field in dataclasses.fields(cls)}
        return cls(version, **{name.lower(): x for name, x in vars(cases).items() if name in names})

    @property
    def folder(self):
        return Path(__file__).resolve().with_name("data") / self.version

    def recorded(self, name):
        return json.loads((self.folder / f"{name}.json").read_text())

    @cached_property
    def _namespace(self):
        exec(self.preamble, names := {})
        return names

    def evaluate(self, expression, **more):
        return eval(expression, {**self._namespace, **more})

    def expected(self, case, recorded):
        for untrue, true in self.corrected.get(case, {}).items():
            assert untrue in recorded
            recorded = recorded.replace(untrue, true)
        return recorded

    def shown(self, expression, value):
        return repr(self.evaluate({**self.values, **self.pickles}[expression], x=value))


RELEASES = [
    Release.of("0.1.0", cases_0_1_0),
    Release.of("0.2.0", cases_0_2_0),
    Release.of("0.3.0", cases_0_3_0),
]
MODULES = [module for release in RELEASES for module in release.modules]


def parameters(function):
    """Each parameter's name, kind and default."""
    try:
        found = inspect.signature(function).parameters.values()
    except (TypeError, ValueError):
        return None
    return [[p.name, p.kind.name, None if p.default is p.empty else repr(p.default)] for p in found]


def members(cls):
    """The public members that syllabary gives a class, each with its parameters if it has any."""
    own = [base for base in cls.__mro__ if base.__module__.startswith("syllabary")]
    declared = (name for base in own for name in (*vars(base), *inspect.get_annotations(base)))
    names = {name for name in declared if not name.startswith("_")}
    fields = dataclasses.fields(cls) if dataclasses.is_dataclass(cls) else ()
    names |= {field.name for field in fields if not field.name.startswith("_")}
    if type(cls).__call__ is not type.__call__:
        # The metaclass of Qiskit's passes hides their signatures.
        names.add("__init__")
    found = {name: getattr(cls, name, None) for name in sorted(names)}
    return {name: parameters(x) if inspect.isroutine(x) else None for name, x in found.items()}


def describe_name(value):
    """All but internals: the constructors that users do not call, and the methods of a gate set."""
    if not callable(value) or value.__name__ == "GateSet":
        return {"parameters": None, "members": {}}
    found = parameters(value)
    internal = value is sy.Word or any(name.startswith("_") for name, _, _ in found or ())
    return {
        "parameters": None if internal else found,
        "members": members(value) if isinstance(value, type) else {},
    }


def added_names(release):
    """The names that are new in a release, or differ from all that earlier ones recorded."""
    earlier = [old.recorded("names") for old in RELEASES[: RELEASES.index(release)]]
    exported = {module: importlib.import_module(module).__all__ for module in MODULES}
    added = {}
    for module, names in {**exported, **release.other_names}.items():
        for name in names:
            found = describe_name(getattr(importlib.import_module(module), name))
            if all(old.get(module, {}).get(name) != found for old in earlier):
                added.setdefault(module, {})[name] = found
    return added


def describe_value(release, expression):
    value = release.evaluate(expression)
    cls = type(value)
    return {
        "pickle": base64.b64encode(pickle.dumps(value)).decode(),
        # Those of an exported class are with its name.
        "members": {} if is_exported(cls.__module__, cls.__name__) else members(cls),
        "shown": release.shown(expression, value),
    }


def is_exported(module, name):
    """Whether a public module exports what this file defines."""
    value = getattr(importlib.import_module(module), name)
    exporters = map(importlib.import_module, MODULES)
    return any(name in each.__all__ and getattr(each, name) is value for each in exporters)


def options():
    return {
        name: sorted(o for p in command.params for o in p.opts if o.startswith("-"))
        for name, command in app.commands.items()
    }


def run(command):
    result = CliRunner().invoke(app, shlex.split(command), catch_exceptions=False)
    return {"status": result.exit_code, "out": result.stdout}


def record(release):
    os.chdir(release.folder)
    if Path("names.json").exists():
        sys.exit(f"release {release.version} is already recorded")
    for name, command in release.files.items():
        result = run(command)
        assert result["status"] == 0, command
        if "-o" not in command.split():
            Path(name).write_text(result["out"], encoding="utf-8")
    files = {
        "names": added_names(release),
        "options": options(),
        "commands": {command: run(command) for command in release.commands},
        "values": {x: describe_value(release, x) for x in (*release.values, *release.pickles)},
        "answers": {x: repr(release.evaluate(x)) for x in release.answers},
        "words": {
            form: {rank: str(sy.form(form).unrank(rank)) for rank in ranks}
            for form, ranks in release.stored_words.items()
        },
    }
    for name, content in files.items():
        lines = (f"{json.dumps(key)}: {json.dumps(value)}" for key, value in content.items())
        if content:
            Path(f"{name}.json").write_text("{\n" + ",\n".join(lines) + "\n}\n")


if __name__ == "__main__":
    record({release.version: release for release in RELEASES}[sy.__version__])
