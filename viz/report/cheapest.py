"""The given forms ranked by cost, and the cheapest forms that can be derived over native gates."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

from ...errors import InputError, LimitError
from ...forms.comparison.profile import Profile, syllable_cost
from ...forms.deriving.derive import derive, native_prices
from ...forms.form import language_of
from ...forms.gates import GateSet
from ...forms.gates.alphabet import Alphabet
from ...forms.graphs.states import syllable_states
from ...forms.language.compiled import stem_language
from ...forms.language.measures import MEASURES
from ...forms.language.native import Native, native_gates
from ...text.escaping import to_html
from ...text.numbers import fixed
from ...text.superscripts import superscript
from ...text.table import Cell, Entry, Table, tabulate
from .figures import has_many_syllables
from .markup import Section, declaration, details, listed, note, table
from .ranking import Groups, Winners, cheapest_by, gate_measure, handicap, ranked, winners

_PAST_THE_LIMIT = "past the limit"


class Derivation(NamedTuple):
    """The cheapest words over some native gates, beside the best of the given forms.

    The mean is None where it passes a limit.
    """

    native: Native
    mean: float | None
    rival: Winners | None

    @property
    def gates(self) -> str:
        alphabet = self.native.gate_set.alphabet
        return ", ".join(_as_power(alphabet, code) for code, _ in self.native.costs)

    @property
    def saving(self) -> float | None:
        """The share of the rival's gates that is saved."""
        if self.mean is None or self.rival is None:
            return None
        return 0 if math.isclose(self.mean, self.rival.cost) else 1 - self.mean / self.rival.cost


def costly_unit(gate_set: GateSet) -> str:
    return f"{gate_set.notation.costly_noun} gate"


def basic_gates(gate_set: GateSet) -> str:
    return listed(gate_set.alphabet.primitive_names)


def derivations_for(groups: Groups) -> list[Derivation]:
    """Several choices of native gates for the first gate set, and the richest for each other."""
    found = []
    for place, (gate_set, profiles) in enumerate(groups.items()):
        choices = [] if _obstacle(gate_set) else _native_choices(gate_set)
        for native in choices[-1:] if place else choices:
            # The gates of the syllables alone need not generate the free group.
            with suppress(InputError, LimitError):
                if native.words.keeps_t_count:
                    found.append(_derivation(native, profiles))
    return found


def cheapest_section(groups: Groups, derivations: Sequence[Derivation]) -> Section:
    rankings = [_ranking(profiles) for profiles in groups.values() if profiles[1:]]
    parts = [_RANKING * bool(rankings), *rankings, "<h3>Derived forms</h3>" * bool(rankings)]
    if derivations:
        means = table(_derived_table(derivations), "wrapping")
        parts += [_DERIVING, means, _written_out(derivations)]
    obstacles: dict[str, list[str]] = {}
    for gate_set in filter(_obstacle, groups):
        obstacles.setdefault(_obstacle(gate_set), []).append(gate_set.name)
    parts += [note(f"None is derived for {listed(x)}: {why}.") for why, x in obstacles.items()]
    return Section("Cheapest forms", "".join(parts))


_RANKING = """<p>Forms with the same T-count can differ in their other gates. Each number is a
mean per costly gate, in the limit of long words. A star marks the least among the forms that are
complete and T-optimal.</p>"""

_DERIVING = """<p>Given native gates, <code>syllabary derive</code> finds the normal form
that has the shortest T-optimal word for every operator. The means are gates per costly gate.
In a given form, a gate that is not native counts as its shortest native word.</p>"""


def _ranking(profiles: Sequence[Profile]) -> str:
    gate_set, first = profiles[0].form.gate_set, gate_measure(profiles[0])
    measures = sorted(
        (name for name, _ in profiles[0].syllable_costs),
        key=lambda name: (not MEASURES[name].is_spelled_out, name != first),
    )
    best = {name: cheapest_by(profiles, name) for name in measures}

    def cell(profile: Profile, measure: str) -> Entry:
        cost, least = dict(profile.syllable_costs)[measure], best[measure]
        if cost is None:
            return "–"
        is_least = least and not handicap(profile) and math.isclose(cost, least.cost)
        return _number("★ " * bool(is_least) + fixed(cost, 3))

    def place(profile: Profile) -> tuple[bool, float]:
        return bool(handicap(profile)), float(dict(profile.syllable_costs)[first] or 0)

    rows = [
        [profile.form.name, *(cell(profile, name) for name in measures), _remark(profile)]
        for profile in sorted(profiles, key=place)
    ]
    spelled_out = (
        f"“Spelled out” writes every other gate in {basic_gates(gate_set)}, or their inverses."
    )
    return (
        f"<h3>Forms over {to_html(gate_set.name)}</h3>"
        + table(tabulate(["form", *measures, ""], rows))
        + note(spelled_out) * MEASURES[first].is_spelled_out
    )


def _remark(profile: Profile) -> str:
    if reason := handicap(profile):
        return f"not ranked: {reason}"
    return "not unique, so a mean over its words" * (profile.verdicts.unique is False)


def _obstacle(gate_set: GateSet) -> str:
    if not gate_set.free.is_listed:
        return "there are too many Cliffords to search"
    if gate_set.forms.is_proved and not gate_set.finder.has_cheapest_forms:
        return "cheapest words are known only for a set that is two finite groups"
    if has_many_syllables(gate_set):
        return "with so many syllables that is slow, and left to the command derive"
    return "" if gate_set.forms.is_proved else gate_set.forms.uniqueness.reason


def _native_choices(gate_set: GateSet) -> list[Native]:
    """The gates of canonical syllables; those and the gates that spell C; and with inverses."""
    alphabet = gate_set.alphabet
    in_syllables = set(stem_language(gate_set).dfa.symbols)
    spelling = {code for choices in gate_set.factor_codes for word in choices for code in word}
    in_words = in_syllables | {alphabet.names[code] for code in spelling}
    with_inverses = in_words | {alphabet.inverse_names[name] for name in in_words}
    choices = in_syllables, in_words, with_inverses
    return list(dict.fromkeys(native_gates(gate_set, sorted(names)) for names in choices))


def _derivation(native: Native, profiles: Sequence[Profile]) -> Derivation:
    prices, mean = native_prices(native), None
    rival = winners(
        (each.form.name, syllable_cost(language_of(each.form), prices)) for each in ranked(profiles)
    )
    with suppress(LimitError):
        mean = native.mean_cost()
    return Derivation(native, mean, rival)


def _derived_table(derivations: Sequence[Derivation]) -> Table:
    def row(found: Derivation) -> Iterator[Entry]:
        yield from (found.native.gate_set.name, found.gates)
        yield _PAST_THE_LIMIT if found.mean is None else _number(fixed(found.mean, 3))
        yield _number(fixed(found.rival.cost, 3)) if found.rival else ""
        yield "" if found.saving is None else _number(f"{found.saving:.1%}")
        yield ", ".join(found.rival.names) if found.rival else ""

    header = "gate set", "native gates", "derived", "best given", "saving", "against"
    return tabulate(header, (list(row(found)) for found in derivations))


def _written_out(derivations: Sequence[Derivation]) -> str:
    """The first gate set's forms as regexes, which take more work than their means."""
    folds = []
    for found in derivations:
        gate_set = found.native.gate_set
        if gate_set is derivations[0].native.gate_set and found.mean is not None:
            title = f"The derived form over {found.gates}"
            try:
                form = derive(gate_set, native=found.native.names)
            except LimitError:
                folds.append(note(f"{title} is too large to write out."))
                continue
            states, _ = syllable_states(language_of(form).automaton)
            content = f'<div class="long">{declaration(form)}</div>'
            folds.append(details(f"{title}: {states} states by syllable", content))
    return "".join(folds)


def _as_power(alphabet: Alphabet, code: int) -> str:
    """With the exponent that is nearest to 0, so that an inverse looks like one."""
    (base, exponent), period = alphabet.gates[code], alphabet.period(code)
    if period and 2 * exponent > period:
        exponent -= period
    return base if exponent == 1 else base + superscript(exponent)


def _number(shown: str) -> Cell:
    return Cell(shown, shown, is_number=True)
