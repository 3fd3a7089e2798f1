"""The one display of progress, on a terminal and when redirected."""

import io
import re
import sys
import time

import pytest

import syllabary as sy
from syllabary import limits
from syllabary.cli import progress as display
from syllabary.cli.output import note, stream
from syllabary.progress import GAUGE


class Terminal(io.StringIO):
    def isatty(self):
        return True


@pytest.fixture
def patience(monkeypatch):
    monkeypatch.setenv("TERM", "xterm")
    return lambda seconds: monkeypatch.setattr(display, "_PATIENT_SECONDS", seconds)


@pytest.mark.parametrize("kind", [Terminal, io.StringIO])
def test_a_quick_stage_shows_nothing(kind, patience, monkeypatch):
    patience(60)
    monkeypatch.setattr("sys.stderr", shown := kind())
    with display.progress("sorting", unless="it rains") as report:
        report(1, 2)
        report(2, 2)
    assert shown.getvalue() == ""


def test_a_terminal_names_a_long_stage_that_makes_no_report(patience, monkeypatch):
    patience(0)
    monkeypatch.setattr("sys.stderr", shown := Terminal())
    deadline = time.monotonic() + 10
    with display.progress("sorting"):
        while "sorting" not in shown.getvalue():
            assert time.monotonic() < deadline
            time.sleep(0.01)


@pytest.fixture
def quick_pulse(monkeypatch, patience):
    patience(0)
    monkeypatch.setattr(display, "_SECONDS_PER_TICK", 0.001)
    monkeypatch.setenv("SYLLABARY_HEARTBEAT", "0.001")


def work_until(is_done):
    deadline = time.monotonic() + 10
    while not is_done():
        assert time.monotonic() < deadline


def test_any_command_has_a_heartbeat_that_leaves_its_result_alone(run, quick_pulse, monkeypatch):
    def count(*_, **__):
        work_until(lambda: b"count:" in sys.stderr.buffer.getvalue())
        return 7

    monkeypatch.setattr(sy.Form, "count", count)
    status, out, err = run("count", "ma", 1)
    assert (status, out) == (0, "7\n") and re.search(r"^count: \d+ s", err, re.MULTILINE)


@pytest.mark.parametrize(
    ("arguments", "stage"),
    [
        (["list", "ma", 1], "writing"),
        (["sample", "ma", 1, "-k", 20], "writing"),
        (["normalize", "ma"], "rewriting"),
        (["report", "C", "-g", "v-basis", "-n", 1, "-o", "page.html"], "drawing"),
    ],
)
def test_long_commands_give_their_share(run, statuses, arguments, stage):
    status, out, _ = run(*arguments, stdin="HT\n" * 20)
    shares = re.findall(rf"{stage}: .* (\d+)%", "\n".join(statuses))
    assert status == 0 and "%" not in out and {"50", "100"} <= set(shares)


def test_a_log_names_each_open_stage(quick_pulse, monkeypatch):
    monkeypatch.setattr("sys.stderr", log := io.StringIO())
    with display.progress("list"), display.progress("writing", unit="words") as report:
        report(1500, 6000)
        work_until(
            lambda: re.search(r"^list: writing: \d+ s, 1,500 words, 25%$", log.getvalue(), re.M)
        )


def test_the_gauge_reads_a_loop_and_work_under_a_limit():
    GAUGE.clear()
    for item in GAUGE.watch(range(5), "gates"):
        limits.DFA_STATES.track(1000)
        if item == 1:
            assert GAUGE.read() == ["at 2 of 5 gates", "1,000 of at most 20,000 DFA states"]
            assert GAUGE.read() == ["at 2 of 5 gates"]
    assert GAUGE.read() == ["1,000 of at most 20,000 DFA states"]


def test_the_line_on_a_terminal_gives_way_to_all_other_text(quick_pulse, monkeypatch):
    monkeypatch.setattr("sys.stderr", screen := Terminal())
    monkeypatch.setattr("sys.stdout", screen)

    def words():
        for word in ("HT", "SHT"):
            yield word
            sum(range(10**6))

    with display.progress("sorting") as report:
        report(1, 2)
        for write in (lambda: note("a note"), lambda: stream(False, words(), {})):
            work_until(lambda: screen.getvalue().endswith("50%"))
            write()
    # The terminal goes up a line and erases it.
    text = re.sub(r"[^\n]*\n[^\n]*\x1b\[1A\x1b\[2K", "", screen.getvalue())
    assert text == "a note\nHT\nSHT\n"
