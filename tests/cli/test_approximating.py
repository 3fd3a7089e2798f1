"""The commands `approximate` and `distance`."""

import shlex

import numpy as np
import pytest

import syllabary as sy

MA = sy.form("ma")


def test_the_answer_pipes_into_distance(run):
    expected = MA.approximate("u3(1, 2, 3)", 1e-6)
    for order in ("matrix", "circuit"):
        status, out, _ = run("approximate", "ma", "u3(1, 2, 3)", "-e", "1e-6", "--order", order)
        assert status == 0 and "T-count 57 (optimal)" in out
        measured = run("distance", "ma", "-", "u3(1, 2, 3)", "--order", order, stdin=out)
        assert float(measured.out) == expected.distance


def test_json_and_files(run, tmp_path):
    np.save(tmp_path / "u.npy", np.diag([1, np.exp(0.1j)]))
    (tmp_path / "u").write_text(text := "1, 0\n0, exp(0.1i)")
    for target in ("rz(0.1)", "u.npy", "u", "-"):
        found = run("approximate", "ma", target, "--epsilon", "1e-3", "--json", stdin=text).json
        assert (found["t_count"], found["optimal"]) == (22, True)
        measured = run("distance", "ma", found["word"], target, "--json", stdin=text).json
        assert measured["distance"] == found["distance"] < 1e-3


def test_a_product_in_a_target_follows_the_order(run):
    assert run("distance", "ma", "HT", "H rz(pi/4)").out == "0.0\n"
    assert run("distance", "ma", "HT", "H rz(pi/4)", "--order", "circuit").out == "0.0\n"


def test_nearest_reads_the_same_targets(run):
    assert run("nearest", "ma", "H rz(pi/4)", 2, "--json").json["word"] == "HT"
    backwards = run("nearest", "ma", "rz(pi/4) H", 2, "--json", "--order", "circuit").json
    assert backwards["word"] == "TH"
    found = run("nearest", "ma", "rz(0.1)", 10, "--json").json
    assert found["word"] == str(MA.nearest(np.diag([1, np.exp(0.1j)]), 10).word)


@pytest.mark.parametrize(
    ("name", "target", "epsilon"),
    [("sqrt-t", "u3(1,2,3)", 1e-5), ("cyclotomic-12", "rz(0.1)", 1e-30)],
)
def test_a_set_that_contains_clifford_t_reaches_as_far(run, name, target, epsilon):
    found = run("approximate", name, target, "-e", epsilon, "--effort", 0.01, "--json").json
    assert found["t_count"] == MA.approximate(target, epsilon).t_count
    assert not found["optimal"] and found["word"] in sy.form(name)
    assert sy.form(name).distance(found["word"], target) <= epsilon


def test_so_does_one_that_has_no_normal_form(run, tmp_path):
    (tmp_path / "t-v.toml").write_text(
        'free = { H = "[[1, 1], [1, -1]] / sqrt(2)", S = "diag(1, i)" }\n'
        'costly = { T = "diag(1, exp(i*pi/4))", V = "diag(1+2i, 1-2i) / sqrt(5)" }'
    )
    found = run("approximate", "t-v.toml", "u3(1,2,3)", "-e", 1e-6, "--json").json
    assert (found["t_count"], found["optimal"]) == (57, False)
    assert MA.distance(found["word"], "u3(1,2,3)") <= 1e-6


def test_a_fallback_says_so(run):
    status, out, err = run("approximate", "ma", "u3(1, 2, 3)", "-e", "1e-20")
    assert status == 0 and "may not be optimal" in out and "--effort" in err


def test_a_long_search_shows_an_estimate_and_progress(run, statuses):
    run("approximate", "ma", "u3(1, 2, 3)", "-e", "1e-11")
    assert any("%, about" in line and "s more, unless" in line for line in statuses)


def test_processes_give_the_same_word(shell):
    found = shell("syllabary approximate ma 'u3(1, 2, 3)' -e 1e-11 --jobs 2 --json").json
    assert found["word"] == str(MA.approximate("u3(1, 2, 3)", "1e-11").word)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["approximate", "ma", "rz(1)"], "--epsilon"),
        (["approximate", "ma", "rz(1)", "-e", "small"], "above 0"),
        (["approximate", "ma", "lost.npy", "-e", "0.1"], "lost.npy"),
        (["approximate", "qutrit", "rz(1)", "-e", "0.1"], "is a qubit gate"),
        (["distance", "ma", "-", "-"], "not both"),
        (["distance", "ma", "-", "rz(1)"], "one word"),
    ],
)
def test_bad_input(run, arguments, message):
    status, out, err = run(*arguments, stdin="H\nT\n")
    assert (status, out) == (2, "") and message in err


def test_native_gates_and_their_weights(run):
    asked = ["approximate", "ma", "rx(1.57)", "-e", "0.01", "--json", "--native", "h,s,sx,t"]
    assert run(*asked).json["word"] == "V"
    assert run(*asked, "--weight", "sx=9").json["word"] == "HSH"
    assert "--native" in run(*asked[:-2], "--weight", "h=2").err
    assert "--cliffords" in run(*asked, "--cliffords", "shortest").err
    assert "cannot spell" in run(*asked[:-1], "h,s").err


def test_any_gate_set_on_processes_at_the_epsilon_that_is_advised(run, shell):
    asked = ["approximate", "v-basis", "u3(1,2,3)", "--effort", "0.01", "--json"]
    status, _, err = run(*asked, "-e", "1e-9")
    epsilon = err.partition("In reach is --epsilon ")[2].partition(". ")[0]
    assert status == 2 and epsilon
    found = shell(f"syllabary {shlex.join(asked)} -e {epsilon} --jobs 2").json
    assert found == run(*asked, "-e", epsilon).json and found["optimal"]
