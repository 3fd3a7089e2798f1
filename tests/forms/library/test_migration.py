"""Form files of version 1 over two finite groups that fail the trace test."""

from itertools import product

import pytest
from gate_set_files import path_of

import syllabary as sy


def stored(tmp_path, regex, name="h-t", version=1):
    path = tmp_path / "stored.toml"
    path.write_text(f"version = {version}\ngate_set = '{path_of(name)}'\nregex = '{regex}'\n")
    return sy.form(path)


def test_each_power_is_a_syllable_of_level_1(tmp_path):
    form = stored(tmp_path, "(H T^{1..7})* C")
    powers = ["T", *(f"T^{k}" for k in range(2, 8))]
    expected = [
        " ".join([*(f"H {power}" for power in body), *end]) or "I"
        for length in range(3)
        for body in product(powers, repeat=length)
        for end in ([], ["H"])
    ]
    assert form.by == "level" and list(map(str, form.words(2))) == expected
    assert [form.rank(word) for word in expected] == list(range(len(expected)))
    assert form.count(2, by="T") == 2 * (1 + 2 + 1)


def test_a_migrated_form_is_written_as_version_2_and_reads_back(tmp_path):
    form = stored(tmp_path, "(H T^{1..7})* (ε|W)", "h-t-minus")
    (path := tmp_path / "again.toml").write_text(text := form.to_toml(), encoding="utf-8")
    assert text.startswith("version = 2\n")
    assert list(map(str, sy.form(path).words(2))) == list(map(str, form.words(2)))
    # Its W was −1, and the set's own is exp(iπ/4).
    assert form.unrank(1).matrix() == sy.parse_matrix("diag(-1, -1)")


@pytest.mark.parametrize(("version", "words"), [(1, 2), (2, 16)])
def test_only_version_1_has_the_smaller_free_group(tmp_path, version, words):
    assert stored(tmp_path, "(H T)* C", version=version).count(0) == words


def test_a_new_form_over_such_a_set_is_not_migrated(tmp_path):
    form = sy.Form("(H T T?)* C", gate_set=path_of("h-t"), name="new")
    (path := tmp_path / "new.toml").write_text(form.to_toml(), encoding="utf-8")
    assert list(map(str, sy.form(path).words(3))) == list(map(str, form.words(3)))
    assert sy.form(path).by == "T"


def test_a_set_whose_old_phases_came_from_its_costly_gates(tmp_path):
    (path := tmp_path / "stored.toml").write_text(
        'regex = "(H T)* C"\n[gate_set.free]\nH = "[[1, 1], [1, -1]] / sqrt(2)"\n'
        '[gate_set.costly]\nT = "diag(i, i*exp(i*pi/4))"\nG = "diag(-1, -exp(i*pi/4))"'
    )
    form = sy.form(path)
    assert (form.count(2), str(form.unrank(9)), form.rank("H T W")) == (24, "H T W", 9)
