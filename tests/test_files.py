"""Word files, form files, and writing files."""

import os
import signal

import pytest

import syllabary as sy
from syllabary import files

ENCODINGS = [("", "utf-8"), *(("\ufeff", x) for x in ("utf-8", "utf-16-le", "utf-16-be"))]
WORDS = "# ω is the phase\n\nXT  # a comment\n  h·s·s·h\n// another\nε\n"
FORM = '# mine\nname = "mine"\nregex = "(T|ε)<step>*C"\n\n[sets]\nstep = "ET|SHT"\n'


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(("mark", "encoding"), ENCODINGS)
def test_encodings_and_line_ends(run, tmp_path, mark, encoding, newline):
    words, form = ((mark + text).replace("\n", newline).encode(encoding) for text in (WORDS, FORM))
    (tmp_path / "words.txt").write_bytes(words)
    (tmp_path / "mine.toml").write_bytes(form)
    assert (
        run("normalize", "ma", "--file", "words.txt").out
        == run("normalize", "ma", stdin=words).out
        == "TXSWWWWWWW\nX\nI\n"
    )
    assert run("count", "mine.toml", 10).out == "589440\n"


def test_a_bad_line_is_named_and_nothing_is_printed(run):
    status, out, err = run("normalize", "ma", stdin="HT\n\n  HQ\n")
    assert (status, out) == (2, "") and "standard input, line 3, column 4" in err
    assert "line 2, column 2: this is not UTF-8" in run("normalize", "ma", stdin=b"HT\nH\xb7T").err


def test_an_indented_json_list_is_one_word(run):
    assert run("normalize", "ma", stdin='[\n  "X",\n  "T"\n]\n').out == "TXSWWWWWWW\n"


def test_lines_with_no_word_keep_their_place(run):
    status, out, err = run("normalize", "(HT|SHT)*C", stdin="HT\nT\nSHT\n")
    assert (status, out.splitlines()) == (1, ["HT", "# no word for standard input, line 2", "SHT"])
    assert "line 2" in err


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            'regex = "T"\ndimesion = 3',
            ("line 2, column 1: unknown key 'dimesion'. Did you mean dimension"),
        ),
        ('[a]\nregex = "T"\n[b]\n  regexp = "T"', "line 4, column 3: unknown key 'regexp'"),
        ('regex = "T"\ndimension = 4', "line 2, column 1: the dimension 4 is not prime"),
        ('regex = "T"\ndimension = true', "must be a prime"),
        ("regex = 3", "must be text"),
        ('title = "x"', "has no regex"),
        ('\nregex = "(T|Q)"', "line 2, regex, column 4: unknown gate"),
        ('regex = "<a>"\nsets = { a = "H(" }', "set 'a', column 2"),
        ('regex = "T"\nsets = "a"', "table of regexes"),
        ('regex = "T\\mid H"', "single quotes"),
        ('regex = "T"\nregex = "H"', "line 2"),
        ('version = 3\nregex = "T"', "reads up to version 2"),
        ("", "declares no form"),
        ('[a]\nregex = "T"\n[b]\nregex = "H"', "Choose one as"),
    ],
)
def test_a_bad_form_file(tmp_path, text, message):
    (path := tmp_path / "form.toml").write_text(text, encoding="utf-8")
    with pytest.raises(sy.InputError, match=message):
        sy.form(path)


def test_one_declaration_serves_several_primes(tmp_path):
    (path := tmp_path / "forms.toml").write_text(
        '[mine]\ndimension = [3, 5]\nregex = "T^{0..p-1}"\n[other]\nregex = "H"'
    )
    assert [(form.name, form.count(1)) for form in sy.load_forms(path)] == [
        ("mine-3", 3),
        ("mine-5", 5),
        ("other", 1),
    ]
    assert sy.form(f"{path}:mine-5") == sy.form(f"{path}:mine", 5)


def test_the_catalogue_is_a_form_file(root):
    files = [root / "forms/catalogue.toml", *root.glob("forms/derived/*.toml")]
    assert [form for file in files for form in sy.load_forms(file)] == sy.catalogue()
    assert all(
        sy.form(form.declaration, form.dimension).dfa == form.dfa for form in sy.catalogue()[:12]
    )


def test_a_file_is_written_whole_or_not_at_all(tmp_path, monkeypatch, request):
    (path := tmp_path / "out.txt").write_text("old")
    path.chmod(0o640)
    # A job in the background starts with the signal ignored.
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    request.addfinalizer(lambda: signal.signal(signal.SIGINT, before))
    with pytest.raises(KeyboardInterrupt), monkeypatch.context() as patched:
        patched.setattr(os, "fsync", lambda _: signal.raise_signal(signal.SIGINT))
        files.write_whole(path, "half")
    assert path.read_text() == "old" and os.listdir(tmp_path) == ["out.txt"]
    (tmp_path / "link").symlink_to(path)
    files.write_whole(tmp_path / "link", "new")
    assert (path.read_text(), path.stat().st_mode & 0o777) == ("new", 0o640)
    with pytest.raises(sy.InputError, match="cannot write"):
        files.write_whole(tmp_path / "missing/out.txt", "new")


@pytest.mark.parametrize("encoding", ["utf-16-le", "utf-16-be", "utf-32", "cp1252"])
def test_another_encoding_is_refused_with_its_cause(encoding):
    with pytest.raises(sy.InputError, match=r"words, line 1, column \d: this is not UTF-8"):
        files.decode("HT†\n".encode(encoding), "words")
