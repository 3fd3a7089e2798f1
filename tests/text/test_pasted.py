"""Files as they are after a trip through a web page, a chat or a word processor."""

import re

import pytest

FILES = {
    "count {} 3": 'name = "mine"\nregex = "<first> (HT | SHT)* C"\n\n[sets]\nfirst = "T | ε"\n',
    "count {} 2": (
        'up_to_phase = true\n[free]\nX = "[[0, 1], [1, 0]]"\nE = "[[1, 1], [i, -i]]"\n'
        '[costly]\nG = "A / 2 where A = [[3, 1 - i], [1 + i, -3]]"\n'
    ),
    "synthesize ma {}": "diag (1, ω) where ω = exp(i * pi / 4)\n",
    "normalize ma --file {}": "H T T H\nS T\n",
}
CHANGES = {
    "fence": lambda text: f"```toml\n{text}```\n",
    "fence in prose": lambda text: f"Try this:\n\n  ~~~~\n{text}  ~~~~\nIt's short.",
    "no-break spaces": lambda text: text.replace(" ", "\u00a0"),
    "thin spaces in a fence": lambda text: f"```\n{text}```".replace(" ", "\u202f"),
}


@pytest.mark.parametrize("change", CHANGES)
@pytest.mark.parametrize("command", FILES)
def test_the_result_is_the_same(run, tmp_path, command, change):
    (tmp_path / "a.toml").write_text(FILES[command], "utf-8")
    (tmp_path / "b.toml").write_text(CHANGES[change](FILES[command]), "utf-8")
    plain, pasted = (run(*command.format(name).split()) for name in ("a.toml", "b.toml"))
    assert plain.status == pasted.status == 0 and plain.out == pasted.out


def test_curly_quotes_and_invisible_characters(run, tmp_path):
    text = re.sub('"(.*)"', "“\\1”\u200b", FILES["count {} 3"])
    (tmp_path / "form.toml").write_text(text, "utf-8")
    assert run("count", "form.toml", 3).out == "4224\n"


def test_a_fault_keeps_its_line_and_two_fences_are_refused(run, tmp_path):
    (tmp_path / "one.toml").write_text("See:\n```\nregex = 'C'\nname 'x'\n```\n")
    (tmp_path / "two.toml").write_text("```\nregex = 'C'\n```\n" * 2)
    assert "line 4" in run("count", "one.toml", 1).err
    assert "keep one fenced block" in run("count", "two.toml", 1).err
