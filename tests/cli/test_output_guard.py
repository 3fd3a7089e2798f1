"""-o never replaces an input, and a signal leaves no draft behind."""

import os
import signal
import subprocess
import sys

import pytest

from syllabary.cli import app

HEAD = 'OPENQASM 3;\ninclude "stdgates.inc";\n'
INPUTS = {
    "form.toml": 'name = "mine"\nregex = "(T|)(HT|SHT)*C"\n',
    "set.toml": '[free]\nH = "[[1,1],[1,-1]]/sqrt(2)"\n[costly]\nS = "diag(1,i)"\n',
    "over.toml": 'name = "over"\ngate_set = "set.toml"\nregex = "S? C"\n',
    "words.txt": "HT\n",
    "main.qasm": f'{HEAD}include "mine.inc";\nqubit q;\ng q;\nt q;\nt q;\n',
    "mine.inc": "gate g a { h a; }\n",
    "stdgates.inc": "gate h a { U(pi/2, 0, pi) a; }\n",
}
COMMANDS = [
    ("matrix form.toml HT", "form.toml"),
    ("matrix ma -f words.txt", "words.txt"),
    ("matrix over.toml S", "set.toml"),
    ("derive set.toml", "set.toml"),
    ("compare ma form.toml --format csv", "form.toml"),
    ("draw form.toml", "form.toml"),
    ("explain ma -f words.txt", "words.txt"),
    ("report form.toml", "form.toml"),
    ("compile main.qasm", "main.qasm"),
    ("compile main.qasm", "mine.inc"),
    ("optimize main.qasm", "mine.inc"),
    ("optimize main.qasm", "stdgates.inc"),
    ("optimize main.qasm --form form.toml", "form.toml"),
]


@pytest.fixture(autouse=True)
def inputs(tmp_path):
    for name, text in INPUTS.items():
        (tmp_path / name).write_text(text)


@pytest.mark.parametrize("link", [os.symlink, os.link])
@pytest.mark.parametrize(("line", "victim"), COMMANDS)
def test_an_input_is_no_output(run, tmp_path, line, victim, link):
    output = "out.html" if "report" in line else "out.json"
    link(victim, output)
    outcome = run(*line.split(), "-o", output)
    assert (outcome.status, outcome.out) == (2, "")
    assert "would overwrite an input" in outcome.err
    assert (tmp_path / output).read_text() == INPUTS[victim]


def test_every_command_that_writes_is_tried():
    writing = {n for n, c in app.commands.items() if any("-o" in p.opts for p in c.params)}
    assert writing == {line.split()[0] for line, _ in COMMANDS}


def test_standard_input_is_an_input_too(shell, tmp_path):
    assert shell("syllabary compile - -o main.qasm < main.qasm").status == 2
    assert (tmp_path / "main.qasm").read_text() == INPUTS["main.qasm"]
    assert shell("syllabary optimize - -o main.qasm < main.qasm").status == 0


def test_optimize_may_rewrite_its_program_and_any_command_another_file(run, tmp_path):
    assert run("optimize", "main.qasm", "-o", "./main.qasm").status == 0
    assert "s q;" in (tmp_path / "main.qasm").read_text()
    assert run("matrix", "form.toml", "HT", "-o", "words.txt").status == 0
    assert run("synthesize", "ma", "words.txt").out == "HT\n"


@pytest.mark.skipif(os.name != "posix", reason="needs signals")
@pytest.mark.parametrize("name", ["SIGTERM", "SIGHUP"])
def test_a_signal_during_a_write_leaves_the_old_file_alone(tmp_path, name):
    script = (
        "import os, signal\nfrom syllabary import files\n"
        f"signal.signal(signal.{name}, signal.SIG_DFL)\n"
        f"os.fsync = lambda _: signal.raise_signal(signal.{name})\n"
        "files.write_whole('words.txt', 'half')\n"
    )
    done = subprocess.run([sys.executable, "-c", script], cwd=tmp_path)
    assert done.returncode == -getattr(signal, name)
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == INPUTS
