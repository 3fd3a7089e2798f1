"""Standard input and output as shells, pipes and Windows hand them over."""

import errno
import io
import os
import sys

import pytest

from syllabary import cli


def test_a_list_wrapped_over_lines(run):
    assert run("normalize", "ma", stdin='["H", "T",\n "S"]\n').out == "HTS\n"


def test_output_in_a_legacy_code_page_reads_back(shell):
    assert (
        shell(
            ("syllabary matrix ma HTSHT | syllabary synthesize ma -"), PYTHONIOENCODING="cp1252"
        ).out
        == "HTSHT\n"
    )


def test_a_closed_pipe_keeps_the_answer(shell):
    assert shell("syllabary check '(HT)*C' | true") == (1, "", "")
    assert shell("syllabary count ma 3 >&-") == (0, "", "")


@pytest.mark.parametrize("command", ["normalize", "accepts", "rank", "matrix", "explain"])
@pytest.mark.parametrize("stdin", ["", "\n# nothing\n"])
def test_a_word_in_the_place_of_the_form_is_bad_input(run, command, stdin):
    status, out, err = run(command, "HTHT", stdin=stdin)
    assert (status, out) == (2, "") and "The first argument is the form" in err


def test_an_empty_list_of_words_is_no_error(run):
    assert run("normalize", "ma", stdin="") == (0, "", "standard input holds no words\n")


def main(monkeypatch, *arguments):
    monkeypatch.setattr(sys, "argv", ["syllabary", *arguments])
    with pytest.raises(SystemExit) as leaving:
        cli.run()
    return leaving.value.code


def test_a_regex_is_no_glob_on_windows(monkeypatch, tmp_path, capsys):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "TH").touch()
    # Only click may think that this is Windows: pathlib would refuse to work.
    windows = type("os", (), {**vars(os), "name": "nt"})
    monkeypatch.setattr("click.core.os", windows)
    assert main(monkeypatch, "count", "T*", "3") == 0
    assert capsys.readouterr().out == "4\n"


@pytest.mark.parametrize(
    ("arguments", "status"),
    [("list ma 3", 0), ("matrix ma H", 0), ("compare ma", 0), ("accepts ma TT", 1)],
)
def test_a_closed_pipe_on_windows(monkeypatch, tmp_path, capsys, arguments, status):
    class ClosedPipe(io.FileIO):
        def write(self, data):
            if os.path.sameopenfile(self.fileno(), witness.fileno()):
                raise OSError(errno.EINVAL, "Invalid argument")
            return len(data)

    with open(tmp_path / "pipe", "w") as witness:
        pipe = io.TextIOWrapper(io.BufferedWriter(ClosedPipe(witness.name, "w")), "utf-8")
        with monkeypatch.context() as patched, pipe:
            patched.setattr(sys, "stdout", pipe)
            assert main(monkeypatch, *arguments.split()) == status
    assert "error" not in capsys.readouterr().err
