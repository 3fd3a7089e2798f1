"""The one display of progress, on a terminal and when redirected."""

import io
import time

import pytest

from syllabary.cli import progress as display


class Terminal(io.StringIO):
    def isatty(self):
        return True


@pytest.fixture
def patience(monkeypatch):
    monkeypatch.setenv("TERM", "xterm")
    return lambda seconds: monkeypatch.setattr(display, "_PATIENT_SECONDS", seconds)


@pytest.mark.parametrize("stream", [Terminal, io.StringIO])
def test_a_quick_stage_shows_nothing(stream, patience, monkeypatch):
    patience(60)
    monkeypatch.setattr("sys.stderr", shown := stream())
    with display.progress("sorting", unless="it rains") as report:
        report(1, 2)
        report(2, 2)
    assert shown.getvalue() == ""


def test_a_log_has_a_line_for_each_tenth_of_each_estimate(patience, capsys):
    patience(-1)
    with display.progress("sorting") as report:
        for step in [(5, 100), (50, 100), (55, 100), (90, 100), (100, 400), (400, 400)]:
            report(*step)
    assert capsys.readouterr().err.splitlines() == [f"sorting: {n}%" for n in (50, 90, 25, 100)]


def test_a_terminal_names_a_long_stage_that_makes_no_report(patience, monkeypatch):
    patience(0)
    monkeypatch.setattr("sys.stderr", shown := Terminal())
    deadline = time.monotonic() + 10
    with display.progress("sorting"):
        while "sorting" not in shown.getvalue():
            assert time.monotonic() < deadline
            time.sleep(0.01)
