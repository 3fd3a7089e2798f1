"""Matrices as other programs print them, and text that must never be dropped."""

import pytest


@pytest.mark.parametrize(
    "text",
    ["{{1,0},{0,I}}", "1,0;0,i", "1 0\n0 1.j", r"\begin{pmatrix}1&0\\0&i\end{pmatrix}"],
)
def test_any_matrix_can_stand_for_its_file(run, text):
    assert run("synthesize", "ma", text).out == "S\n"
    assert run("nearest", "ma", text, 0).out.startswith("S\n")
    assert float(run("distance", "ma", "S", text).out) < 1e-15


@pytest.mark.parametrize("name", ["run (1).csv", "a,b.txt", "m[0].json", "gone"])
def test_a_missing_file_is_no_matrix(run, name):
    assert "cannot read" in run("synthesize", "ma", name).err
