"""The command: its output, its exit status, and its behaviour as a process."""

import json
import re
import signal
import subprocess
import sys

import pytest
from flint import fmpz

from syllabary.cli import app

HADAMARD = "[[1, 1], [1, -1]] / sqrt(2)"


@pytest.mark.parametrize(
    ("arguments", "status", "first_line", "key", "value"),
    [
        ("count ma 10", 0, "589440", "count", 589440),
        ("count ma 3 --exactly --up-to-phase", 0, "288", "count", 288),
        ("count bs-original 3 --distinct", 0, "4224", "count", 4224),
        ("count T?C 1 --dimension 3", 0, "1296", "count", 1296),
        ("count qudit 0 -d 7", 0, "115248", "form", "qudit-7"),
        ("formula ma", 0, "T-count at most n:   192·(3·2ⁿ − 2)", "growth_rate", 2),
        ("list (HT|SHT) 1 --order circuit", 0, "TH", "words", ["TH", "THS"]),
        ("list T 0", 0, None, "words", []),
        ("sample HT 1 --number 2", 0, "HT", "words", ["HT", "HT"]),
        ("rank ma THSTH --order circuit", 0, "960", "rank", 960),
        ("unrank ma 960", 0, "HTSHT", "word", "HTSHT"),
        ("unrank ma 32 --cliffords shortest", 0, "HSSH", "word", "HSSH"),
        ("accepts ma HTSHT", 0, "yes", "accepted", True),
        ("accepts HT HH", 1, "no: gate 2, H, cannot stand after H. Expected T.", "position", 1),
        ("normalize ma XT", 0, "TXSWWWWWWW", "words", ["TXSWWWWWWW"]),
        ("normalize ma TX --order circuit", 0, "WWWWWWWSXT", "t_counts", [1]),
        ("check ma", 0, "complete: yes", "witnesses", {}),
        (
            "check (HT|SHT)*C",
            1,
            "complete: no (no word for T)",
            "witnesses",
            {"complete": {"missing": "T"}},
        ),
        ("compare ma bs -n 3", 0, "Verdicts and DFA size", "t_count", 3),
        ("rules ma", 0, "T = T", "order", "matrix"),
        ("matrix ma H", 0, "1/√2 ×", "denominator", 2),
        ("synthesize ma -", 0, "H", "word", "H"),
        ("t-count ma -", 0, "T-count: 0", "h_count", 1),
        ("nearest ma - 2", 0, "H", "searched", 240),
        (
            "explain ma HT --residues bloch",
            0,
            "step  apply  class            k  t  h",
            "view",
            "bloch",
        ),
        ("certify 7", 0, "p = 7: canonical words are unique.", "unique", True),
        ("bound qutrit 1e-10", 0, "102", "t_count", 102),
    ],
)
def test_text_and_json(run, arguments, status, first_line, key, value):
    text, data = (run(*arguments.split(), *flags, stdin=HADAMARD) for flags in ([], ["--json"]))
    assert (text.status, data.status) == (status, status)
    assert next(iter(text.out.splitlines()), None) == first_line
    assert data.json[key] == value


def test_forms(run):
    assert "qudit-97" in run("forms").out
    assert [form["name"] for form in run("forms", "--json").json["forms"]][:33:10] == [
        "ma",
        "qudit-5",
        "qudit-41",
        "qudit-83",
    ]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("count (T|HT 3", "never closed"),
        ("count nonesuch 3", "unknown form"),
        ("count HQ 3", "unknown gate"),
        ("normalize ma HQ", "unknown gate"),
        ("count TC 3 --dimension 6", "not prime"),
        ("count qudit-9 3", "not prime"),
        ("count ma 3 --dimension 3", "has dimension 2"),
        ("count (H|T)* 3", "infinitely many"),
        ("list C* 3 --json", "infinitely many"),
        ("check (H|T)*", "infinitely many"),
        ("draw (H|T)* --residues bloch -o x.svg", "infinitely many"),
        ("count ma 1.5", "whole number"),
        ("count missing.toml 1", "cannot read"),
        ("draw ma -o x.gif", "extensions"),
        ("draw ma", "-o FILE"),
        ("draw ma --residues adjoint -o x.svg", "not defined in dimension 2"),
        ("draw ma -o missing/x.svg", "cannot write"),
        ("compare ma -o x.docx", "extensions"),
        ("compare ma --weight H", "no price"),
        ("report ma -o x.pdf", ".html"),
        ("normalize ma T --file x", "one of them"),
        ("matrix ma T --latex --json", "one format"),
        ("rules qudit-5", "too many"),
        ("synthesize qudit-5 -", "wrong shape"),
        ("nearest ma - 2 --jobs 2 --scheduler x", "one of them"),
        ("unrank C 192", "only 192 words"),
    ],
)
def test_bad_input_gets_one_message(run, tmp_path, arguments, cause):
    status, out, err = run(*arguments.split(), stdin=HADAMARD)
    assert (status, out) == (2, "")
    assert err.count("error: ") == 1 and cause in err
    assert not list(tmp_path.iterdir())


def test_a_matrix_that_is_not_clifford_t_is_a_no(run):
    outcome = run("synthesize", "qutrit", "-", "--json", stdin="1 0 0\n0 1 0\n0 0 -1")
    assert (outcome.status, outcome.json["reason"]) == (
        1,
        "group",
    ) and "outside the group" in outcome.err


@pytest.mark.parametrize(
    ("extension", "start"),
    [
        ("csv", "form,d,"),
        ("md", "**Verdicts"),
        ("tex", "% Verdicts"),
        ("json", '{"t_count"'),
        ("svg", "<?xml"),
        ("txt", "Verdicts"),
    ],
)
def test_compare_writes_by_extension(run, tmp_path, extension, start):
    assert run("compare", "ma", "(T|ε)(ET|SHT)*C", "qutrit", "-o", f"out.{extension}").status == 0
    assert (tmp_path / f"out.{extension}").read_text(encoding="utf-8").startswith(start)


def test_count_prints_every_digit(run):
    expected = str(fmpz(192 * (3 * 2**100_000 - 2)))
    assert run("count", "ma", 100_000).out == expected + "\n"
    assert json.loads(run("count", "ma", 100_000, "--json").out, parse_int=str)["count"] == expected


def test_long_words_and_ranks_go_through_pipes(shell):
    assert (
        shell(
            "syllabary sample ma 100000 --seed 1 > w && syllabary rank ma < w | syllabary "
            "unrank ma - | cmp - w"
        ).status
        == 0
    )


@pytest.mark.parametrize("flags", ["", "--json"])
def test_list_ends_quietly_when_its_pipe_closes(shell, flags):
    status, out, err = shell(f"syllabary list qudit-97 1000 {flags} | head -c 9")
    assert (status, len(out), err) == (0, 9, "")


def test_ctrl_c():
    process = subprocess.Popen(
        [sys.executable, "-I", "-m", "syllabary", "list", "ma", "99"],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    process.stdout.readline()
    process.send_signal(signal.SIGINT)
    assert (process.communicate()[1], process.returncode) == (b"interrupted\n", 130)


def test_a_console_without_unicode(shell):
    commands = [
        "forms",
        "formula ma",
        "compare ma bs",
        "certify 5",
        "--help",
        ("matrix qutrit HT | tee /dev/stderr | syllabary synthesize qutrit -"),
    ]
    status, out, err = shell(
        " && ".join(f"syllabary {command}" for command in commands), PYTHONIOENCODING="ascii"
    )
    assert status == 0 and (out + err).isascii() and "\\u" not in out
    assert "192*(3*2^n - 2)" in out and "(T|I)(HT|SHT)*C" in out and out.endswith("\nH T\n")


@pytest.mark.parametrize("name", sorted(app.commands))
def test_the_example_in_each_help_runs(run, shell, name):
    text = run(name, "--help").out
    example = text.partition("Example:")[2].split("\n")[1].strip()
    outcome = shell(example)
    assert text.isascii() and f"syllabary {name}" in example
    assert outcome.status == 0, outcome.err


def test_a_missing_extra_gets_an_install_hint(shell):
    script = "import sys; sys.modules['qiskit'] = None; import syllabary.interop.qiskit"
    status, _, err = shell(f'python -c "{script}"')
    assert status and 'pip install ".[qiskit]"' in err.splitlines()[-1]


def test_counting_loads_no_heavy_library(shell):
    imports = shell("python -X importtime -m syllabary count ma 10").err
    assert "flint" in imports and not any(
        f" {name}\n" in imports for name in ("numpy", "networkx", "matplotlib", "rich")
    )


def test_accepts_and_rank_answer_each_line(run):
    assert run("rank", "ma", stdin="I\nHTSHT\n").out == "0\n960\n"
    outcome = run("accepts", "ma", stdin="TT\nHT\n")
    assert (outcome.status, outcome.out.splitlines()[1]) == (1, "yes")


@pytest.mark.parametrize(
    ("command", "expected"),
    [
        ("gate-sets vbasis", "Did you mean v-basis?"),
        ("gate-sets cyclotomic-7", "That family has cyclotomic-6"),
        ("gate-sets own", "Did you mean own.toml?"),
        ("count own 3", "Did you mean own.toml?"),
        ("gate-sets own.toml", "is a form file"),
        ("derive v-basis", 'gate_set = "v-basis"'),
        ("count ma 0..1 --latex", r"\toprule"),
        ("formula ma --format latex", r"\begin{align*}"),
        ("synthesize ma [[1,0],[0,i]]", "S\n"),
        ("synthesize ma i*diag(1,exp(i*pi/4))", "TWW\n"),
        ("synthesize ma diag(1,exp(0.1i))", "`syllabary approximate`"),
        ("synthesize ma copy(1).csv", "cannot read copy(1).csv"),
    ],
)
def test_guesses_work_or_lead_on(run, tmp_path, command, expected):
    (tmp_path / "own.toml").write_text('regex = "C"')
    outcome = run(*command.split())
    assert expected in outcome.out + outcome.err


def test_compile_says_all_that_its_bound_needs(run):
    said = run(
        "compile", "-", "-e", 0.1, stdin='include "stdgates.inc"; qubit q; U(1, 2, 3) q;'
    ).err
    assert "Qiskit gives them others" in said
    program = 'OPENQASM 2.0; include "qelib1.inc"; qreg q[1]; u1(0.3) q[0];'
    phase = run("compile", "-", "-e", 1e-12, "--json", stdin=program).json["lost_phase"]
    printed = re.search(r"exp\((.*)\*i", run("compile", "-", "-e", 1e-12, stdin=program).err)[1]
    assert float(printed) == phase
