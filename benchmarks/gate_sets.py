"""Gate sets that are no tree, against the same work on Clifford+T."""

from __future__ import annotations

import json
import random
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from importlib.resources import files
from pathlib import Path

from measure import Measurement, measure
from rows import Row, agree

import syllabary as sy

CS = "clifford-cs"
# A child's peak memory starts from its parent's, so the parent must be small.
_LAUNCHER = """
import json, resource, subprocess, sys, time
start = time.perf_counter()
output = subprocess.run(sys.argv[1:], capture_output=True, text=True).stdout
seconds = time.perf_counter() - start
print(json.dumps([seconds, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss, output]))
"""


def command(*arguments: str, times: int = 3) -> Measurement:
    """The best time of a whole process, its greatest memory, and its output."""
    launch = [sys.executable, "-c", _LAUNCHER, sys.executable, "-P", "-m", "syllabary", *arguments]
    runs = [json.loads(subprocess.check_output(launch)) for _ in range(times)]
    seconds, kilobytes, outputs = zip(*runs, strict=True)
    return Measurement(min(seconds), max(kilobytes) / 1024, [outputs[-1]])


def synthesis(name: str, t_count: int) -> Measurement:
    form = sy.form(name)
    words = list(form.samples(t_count, 3, seed=1))
    found = measure(form.synthesize, [word.matrix() for word in words])
    agree(found.results == words[1:], f"{name} and its own words")
    return found


def gate_sets() -> Iterator[Row]:
    start, against = command("count", "ma", "10", times=5), "`count ma 10`"
    for name in (CS, "real-ch", "pauli-v", "qutrit-d"):
        yield Row(
            f"`count {name} 10`", command("count", name, "10", times=5), against, start, False, 3
        )
    with tempfile.TemporaryDirectory() as folder:
        # Only CS and the Cliffords, as a user would write the set.
        text = (files("syllabary.forms.library") / "sets" / f"{CS}.toml").read_text("utf-8")
        (path := Path(folder, "own.toml")).write_text(text.partition("# R(P, Q)")[0], "utf-8")
        proved = command("check", str(path))
    agree(proved.results[0].count(": yes") == 3, "the proof for Clifford+CS")
    yield Row("derive and prove Clifford+CS from a file", proved, against, start, False, 25)

    long, short = synthesis(CS, 10_000), synthesis(CS, 1_000)
    yield Row("synthesise at CS-count 10,000", long, "our ma", synthesis("ma", 10_000), False, 20)
    yield Row("the same", long, "CS-count 1,000", short, False, 15)

    counted = command("count", "two-qubit-t", "7", "--exactly", "--up-to-phase", times=1)
    agree(int(counted.results[0]) == 11_520 * 14_738_760, "two-qubit Clifford+T at T-count 7")
    yield Row("`count two-qubit-t 7`", counted, against, start, False, None, most_megabytes=2_000)
    generator, free = random.Random(1), ["H1", "H2", "S1", "S2", "CZ"]
    words = (
        sy.word(
            [x for _ in range(10) for x in (*generator.choices(free, k=30), "T1")],
            gate_set="two-qubit-t",
        )
        for _ in range(100)
    )
    form = sy.form("two-qubit-t")
    word = next(word for word in words if form.normalize(word).t_count == 10)
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder, "matrix.txt")).write_text(str(word.matrix()), "utf-8")
        found = command("t-count", "two-qubit-t", str(path), times=1)
    agree("10" in found.results[0], "a two-qubit T-count")
    yield Row("`t-count two-qubit-t` at T-count 10", found, against, start, False, None)
