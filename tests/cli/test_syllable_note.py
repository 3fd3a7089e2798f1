"""Where a syllable holds several costly gates, each command that counts them says so once."""

import pytest

import syllabary as sy

HADAMARD_AND_SIGN = """
up_to_phase = true
[free]
H = "[[1, 1, 1], [1, w, w^2], [1, w^2, w]] where w = exp(2*pi*i/3)"
[costly]
G = "diag(1, 1, -1)"
"""


@pytest.mark.parametrize(
    "command",
    ["t-count {} g.json", "check {}", "gate-sets {}", "count {} 0..2", "bound {} 0.1", "derive {}"],
)
def test_the_note_is_given_once(run, tmp_path, command):
    (tmp_path / "set.toml").write_text(HADAMARD_AND_SIGN)
    (tmp_path / "g.json").write_text(run("matrix", "set.toml", "G H H G", "--json").out)
    outcome = run(*command.format("set.toml").split())
    assert outcome.status == 0 and outcome.err.count('count = "gates"') == 1
    assert "B1 = " in outcome.err and 'count = "gates"' not in outcome.out


def test_which_built_in_sets_have_such_a_syllable():
    single = "clifford-t qutrit-t qudit-t-5 cyclotomic-6 v-basis icosahedral qutrit-r qutrit-d"
    assert not any(sy.gate_set(name).forms.syllables.compound for name in single.split())
    for name, power in (("sqrt-t", "Q^2"), ("cyclotomic-10", "U^2")):
        gates = sy.gate_set(name)
        assert gates.forms.syllables.compound == gates.alphabet.encode([power])
