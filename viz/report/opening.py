"""The first screen: the first form's count and two figures, and which form is cheapest."""

from __future__ import annotations

from collections.abc import Sequence

from ...forms.comparison.profile import Profile
from ...forms.language.compiled import counted_by
from ...text.escaping import to_html
from ...text.numbers import decimal, digits
from .cheapest import Derivation, basic_gates, costly_unit
from .each_form import own_formula
from .figures import Figures, views_in_order
from .markup import Section, badges, code, declaration, listed, note, sentences
from .ranking import Groups, cheapest_by, gate_measure, handicap, ranked

_VIEWS = 2
_FIRST_COUNTS = 4


def opening_section(groups: Groups, derivations: Sequence[Derivation], figures: Figures) -> Section:
    rivals = next(iter(groups.values()))
    first = rivals[0]
    form = first.form
    own = [each for each in derivations if each.native.gate_set is form.gate_set]
    about = note(sentences([form.title, form.source])) * bool(form.title or form.source)
    cards = [
        _card(form.name, about + declaration(form) + badges(first.verdicts)),
        _card("How many words", _count(first)),
        _card("Which form is cheapest", _cheapest(rivals) + _derived(own)),
    ]
    return Section(
        "At a glance", f'<div class="cards">{"".join(cards)}</div>{_diagrams(first, figures)}'
    )


def _diagrams(profile: Profile, figures: Figures) -> str:
    """The first residue views and the DFA. Each diagram has its own title and legend."""
    if not _has_words(profile):
        return ""
    views = [*views_in_order(profile.form)[:_VIEWS], None]
    diagrams = "".join(
        figures.diagram(profile.form, view, f"Figure {number}")
        for number, view in enumerate(views, 1)
    )
    return f'<div class="first-figures">{diagrams}</div>'


def _card(title: str, content: str) -> str:
    return f'<div class="card"><h3>{to_html(title)}</h3>{content}</div>'


def _headline(plain: str) -> str:
    return f'<p class="headline">{to_html(plain)}</p>'


def _has_words(profile: Profile) -> bool:
    closed = profile.formula.at_most
    return closed is None or any(coefficient for coefficient, _, _ in closed.terms)


def _count(profile: Profile) -> str:
    if not _has_words(profile):
        return _headline("0") + "<p>The regex matches no word.</p>"
    formula, unit = (
        own_formula(profile),
        to_html(counted_by(profile.form.by, profile.form.gate_set)),
    )
    counts = ", ".join(digits(formula(n)) for n in range(_FIRST_COUNTS))
    first_counts = note(f"From n = 0: {counts}, …")
    if formula.at_most is None:
        return (
            _headline(f"words grow by {formula.growth_rate:.6g}")
            + f"<p>The number of words of {unit} at most <i>n</i> has no closed form in rational "
            + f"numbers. Those of {unit} exactly <i>n</i> have the generating function "
            + f"{to_html(formula.generating_function)}.</p>"
            + first_counts
        )
    start = formula.at_most.start
    where = f", for <i>n</i> ≥ {start}" * bool(start)
    exact = ", one for each operator" * bool(profile.verdicts)
    return (
        _headline(formula.at_most.expression)
        + f"<p>words have {unit} at most <i>n</i>{where}{exact}.</p>"
        + first_counts
    )


def _cheapest(rivals: Sequence[Profile]) -> str:
    gate_set, entrants = rivals[0].form.gate_set, ranked(rivals)
    best = cheapest_by(rivals, gate_measure(rivals[0]))
    if best is None:
        reason = f"{code(rivals[0].form.name)}: {to_html(handicap(rivals[0]))}"
        return f"<p>None is ranked, since that takes a complete, T-optimal form ({reason}).</p>"
    kind = f"over {gate_set.title or gate_set.name} here"
    if len(entrants) == 1:
        standing = f"It is the only complete, T-optimal form {kind}"
    elif len(best.names) == len(entrants):
        standing = f"All {len(entrants)} complete, T-optimal forms {kind} tie"
    else:
        standing = f"That is the least of the {len(entrants)} complete, T-optimal forms {kind}"
    if not all(profile.verdicts.t_optimal for profile in entrants):
        standing += ", assuming that canonical words are unique"
    measure = (
        f"{decimal(best.cost, 3)} gates per {costly_unit(gate_set)} on average, with long words "
        f"spelled out in {basic_gates(gate_set)}"
    )
    return _headline(listed(best.names)) + f"<p>{to_html(sentences([measure, standing]))}</p>"


def _derived(derivations: Sequence[Derivation]) -> str:
    better = next((each for each in derivations if each.saving), None)
    if better is None or better.mean is None or better.rival is None:
        return ""
    return (
        f'<p class="note">Over {to_html(better.gates)}, a <a href="#cheapest-forms">derived '
        f"form</a> needs {decimal(better.mean, 3)} in place of {decimal(better.rival.cost, 3)}.</p>"
    )
