"""Old pickles find all that they name, and new ones name public paths only.

`pickled.json` has each path in the pickles of every public class of 0.1.0, 0.2.0 and 0.3.0, and
some pickles of 0.1.0 whose fields have changed.
"""

import base64
import copy
import importlib
import json
import pickle
import pickletools
import sys
from pathlib import Path
from pkgutil import resolve_name

import pytest
from release.released import MODULES, RELEASES

import syllabary as sy
from syllabary.interop.qiskit import to_circuit
from syllabary.pickles import PUBLIC

PICKLED = json.loads(Path(__file__).with_name("pickled.json").read_text())
# With the releases' own values, these hold every public class.
FURTHER = {
    "0.1.0": [
        "sy.draw(ma).explore()",
        "automata.parse('(a? b)*|a{2,3}&&a*', lexicon)",
        "ma.automaton()",
        "sy.ChainStep(sy.word('T'), 1, 'A', ((1, 1, 0),), 1, 1), sy.draw(sy.word('T'))",
        "sy.SyllabaryError('x'), sy.InputError('x'), sy.MissingExtraError('x')",
    ],
    "0.2.0": [
        "qasm.compile(text('toffoli.qasm'))",
        "compile_circuit(angles, epsilon=0.1)",
        "used_pass(CompilePass(epsilon=0.1))",
        "used_pass(NormalFormPass(native='h,s,t'))",
    ],
}


def paths_in(value):
    """Protocol 2 writes a class or a function as one line, and `Named` writes a text."""
    for code, argument, _ in pickletools.genops(pickle.dumps(value, protocol=2)):
        if code.name == "GLOBAL":
            argument = argument.replace(" ", ":")
        if isinstance(argument, str) and argument.startswith("syllabary") and ":" in argument:
            module, name = argument.split(":")
            yield module, name.partition(".")[0]


def test_new_pickles_name_public_paths_only(monkeypatch):
    named = set()
    for release in RELEASES:
        monkeypatch.chdir(release.folder)
        for case in (*release.values, *FURTHER.get(release.version, ())):
            named |= set(paths_in(release.evaluate(case)))
    exported = {(m, name) for m in MODULES for name in importlib.import_module(m).__all__}
    held = {(module, name) for module, names in PUBLIC.items() for name in names}
    # Dask, once another test has loaded it, has tblib pickle every exception in its own way.
    theirs = {path for path in named if path[0] == "syllabary.errors" and "tblib" in sys.modules}
    assert named <= exported | held | theirs
    assert all(resolve_name(":".join(path)) for path in held)
    classes = {x for path in exported if isinstance(x := resolve_name(":".join(path)), type)}
    # A gate set is found again by `gate_set`.
    assert classes - {resolve_name(":".join(path)) for path in named} == {sy.GateSet}


def test_a_process_that_has_imported_nothing_finds_every_released_path(shell, tmp_path):
    (tmp_path / "find.py").write_text(
        f"import pickle\nfor path in {PICKLED['paths']}:\n"
        "    print(pickle.loads(b'c' + path.replace(':', '\\n').encode() + b'\\n.').__name__)"
    )
    found = [name.lstrip("_") for name in shell("python find.py").out.split()]
    assert found == [path.partition(":")[2] for path in PICKLED["paths"]]


def test_no_other_path_is_made_up():
    with pytest.raises(ModuleNotFoundError):
        importlib.import_module("syllabary.interop.rewriting")
    assert not hasattr(importlib.import_module("syllabary.forms.table"), "Form")


def test_copies_follow_the_same_recipe():
    ma = sy.form("ma")
    for value in ma, ma.gate_set, ma.unrank(9), ma.unrank(9).matrix(), ma.rules()[9], ma.dfa:
        assert copy.copy(value) == copy.deepcopy(value) == value


def test_a_pickle_leaves_caches_behind():
    series = sy.automata.Series([{0: 2}], [3])
    before = pickle.dumps(series)
    assert series.generating_function and pickle.dumps(series) == before


def opened(case):
    return pickle.loads(base64.b64decode(PICKLED["0.1.0"][case]))


def test_a_conjecture_opens_as_an_assumption():
    verdicts = opened("sy.Form('T?C', 37).check()")
    assert verdicts["unique"].describe_answer() == "assumed yes" and verdicts.unique is None
    assert "Jain" in verdicts["unique"].reason


def test_a_question_that_was_not_asked_is_undecided():
    verdicts = opened("sy.form('HT').check()")
    assert (verdicts.complete, verdicts.complete_up_to_phase) == (False, None)
    assert opened("sy.form('ma').check()").complete_up_to_phase


def test_a_pass_with_no_native_gates_still_runs():
    circuit = opened("NormalFormPass('bs')")(to_circuit("HTTH"))
    assert circuit == sy.interop.qiskit.NormalFormPass("bs")(to_circuit("HTTH"))
