"""The gallery: an entry for each form of the catalogue, or for the first of a family."""

import re
from collections.abc import Sequence
from concurrent.futures import Executor, Future
from pathlib import Path

import syllabary as sy
from syllabary.forms.catalogue import catalogue_families
from syllabary.forms.checking.verdicts import QUESTIONS, TITLES
from syllabary.forms.language.compiled import counted_by
from syllabary.viz.definitions import built_in_names

_MOST_UNFOLDED_SETS = 4
# These graphs are smaller than those of the default views, where a form has both.
_SMALL_VIEWS = "bloch", "leading"


def entries(source: Path) -> str:
    """The Markdown. Its diagrams go into `source`."""
    (source / "gallery").mkdir()
    families = catalogue_families()
    for name, (first, *_) in families.items():
        sy.draw(first).save(source / f"gallery/{name}.svg")
    return "\n".join(_entry(name, family) for name, family in families.items())


def start_explorers(site: Path, executor: Executor) -> list[Future[None]]:
    """The pages to explore take most of the build's time, and Sphinx need not wait for them."""
    (site / "explore").mkdir(parents=True, exist_ok=True)
    # The catalogue ends with its largest forms.
    return [executor.submit(_write_explorer, name, site) for name in reversed(catalogue_families())]


def _write_explorer(name: str, site: Path) -> None:
    form = catalogue_families()[name][0]
    view = next((view for view in _SMALL_VIEWS if view in form.views and not form.syllables), None)
    sy.draw(form, view).save(site / f"explore/{name}.html")


def _entry(name: str, family: Sequence[sy.Form]) -> str:
    form, last = family[0], family[-1]
    members = f"The first of {len(family)} forms, up to `{last.name}`." if family[1:] else ""
    unit = counted_by(form.by, form.gate_set)
    return f"""## {form.name}

**{form.title}.** {_paper(form)} {members}

{_regex(form)}

{_names(form)}

Over the gate set `{form.gate_set.name}`, its words of {unit} at most $n$ number

$$
{form.formula().to_latex()}
$$

{_verdicts(form.check())}

![The DFA of {form.name}](gallery/{name}.svg)

<p><a class="explore" href="explore/{name}.html">Explore {form.name}</a></p>
"""


def _paper(form: sy.Form) -> str:
    return f"{form.source[0].upper()}{form.source[1:]}." if form.source else "Derived by syllabary."


def _regex(form: sy.Form) -> str:
    """The regex under its named sets, which are folded away if they are many."""
    if form.syllables:
        parts = f"{len(form.sets)} named sets and {len(form.syllables):,} declared syllables"
        return f"Its file has {parts}, and its page to explore lists them."
    sets = [f"{name} = {regex};" for name, regex in form.sets]
    if len(sets) <= _MOST_UNFOLDED_SETS:
        return _code([*sets, form.regex])
    summary = f"<summary>Its {len(sets)} named sets</summary>"
    return f"{_code([form.regex])}\n\n<details>{summary}\n\n{_code(sets)}\n\n</details>"


def _names(form: sy.Form) -> str:
    return re.sub(r"<[^>]*>|\bC\b", r"`\g<0>`", " ".join(built_in_names(form)))


def _code(lines: Sequence[str]) -> str:
    return "\n".join(["```text", *lines, "```"])


def _verdicts(verdicts: sy.Verdicts) -> str:
    rows = ["| question | answer | why |", "| --- | --- | --- |"]
    for question in QUESTIONS:
        verdict = verdicts[question]
        witness = verdict.describe_witness()
        why = f"`{witness}`" if witness else verdict.reason
        rows.append(f"| {TITLES[question]} | {verdict.describe_answer()} | {why} |")
    return "\n".join(rows)
