"""The profiles of a comparison, laid out: as tables to read, as one flat table, and as JSON."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, TypeAlias

from ...automata import Cost
from ...text.escaping import to_latex
from ...text.numbers import decimal, fixed, json_number, ratio
from ...text.table import Cell, Entry, Table, tabulate, to_cell
from ..checking.verdicts import ANSWERS, QUESTIONS, TITLES
from ..form import language_of
from ..language.compiled import BY_T, counted_by
from ..language.measures import Measure, derived_gates
from ..notation.printing import runs
from ..notation.typesetting import gate_latex
from ..words import Order, Word
from ..words.results import Contrast
from ..words.word import unpack
from .count_table import N, count_heading, tabulate_counts
from .profile import Profile

_Row: TypeAlias = list[tuple[Entry, Entry]]
"""Each cell of a row, after its heading."""

_EXAMPLES = 2
_PRECISION = "What each further digit of precision needs"
_TYPICAL = "What a digit costs in words that are chosen for fewest costly gates, not for price"
_NOT_DEFINED = Cell("none", "--")
_NOT_DENSE = Cell("not dense", "not dense")
_UNKNOWN = Cell("unknown", "?")


@dataclass(frozen=True)
class ProfileTables:
    """What a `Comparison` holds. `by_t_count` has the profiles at each T-count, ascending."""

    by_t_count: Mapping[int, Sequence[Profile]]
    t_count: int
    pairs: Sequence[tuple[int, int, Contrast | None]]
    measures: Sequence[Measure]
    has_word: bool
    order: Order

    @property
    def profiles(self) -> Sequence[Profile]:
        return self.by_t_count[self.t_count]

    @property
    def _unit(self) -> str:
        return counted_by(BY_T, *(profile.form.gate_set for profile in self.profiles))

    # To read

    def tables(self) -> dict[str, Table]:
        """Each table under its caption."""
        return dict(self._captioned())

    def _captioned(self) -> Iterator[tuple[str, Table]]:
        several = len(self.by_t_count) > 1
        yield "Verdicts and DFA size", self._by_form(_verdict_cells)
        yield "Words", self._by_form(self._words_cells)
        if several:
            columns = [
                [p.count for p in row] for row in zip(*self.by_t_count.values(), strict=True)
            ]
            names = [profile.form.name for profile in self.profiles]
            table = tabulate_counts(names, list(self.by_t_count), columns)
            yield f"Words of {self._unit} at most n", table
        at = f"at {self._unit} {'n' if several else self.t_count}: mean (least to greatest)"
        for title, is_weighted in (("Cost", False), ("Weighted cost", True)):
            if measures := [m for m in self.measures if m.is_weighted == is_weighted]:
                yield f"{title} {at}{self._spelled_out}", self._cost_table(measures)
        yield _PRECISION + self._not_least, self._by_form(self._precision_cells)
        yield _TYPICAL, self._by_form(self._typical_cells)
        if witnesses := list(self._witness_rows()):
            table = tabulate(("form", "verdict", "witness"), witnesses)
            yield f"Witnesses, in {self.order} order", table
        if self.pairs:
            header = "form", "other form", "same", "witness"
            yield "Languages", tabulate(header, self._pair_rows())
        if self.has_word:
            caption = f"The operator in each form, in {self.order} order"
            yield caption, self._by_form(self._word_cells)

    def _by_form(self, cells: Callable[[Profile], _Row]) -> Table:
        return _table([[("form", profile.form.name), *cells(profile)] for profile in self.profiles])

    def _cost_table(self, measures: Sequence[Measure]) -> Table:
        rows: list[_Row] = []
        for n, profiles in self.by_t_count.items():
            for profile in profiles:
                row: _Row = [(N, n)] if len(self.by_t_count) > 1 else []
                row.append(("form", profile.form.name))
                rows.append(row + [(_heading(m), _cost_cell(profile, m)) for m in measures])
        return _table(rows)

    @property
    def _spelled_out(self) -> str:
        """What the headings mean by that, in the compared forms' own gates."""
        definitions = dict.fromkeys(
            f"{name} as {word}"
            for profile in self.profiles
            for name, word in derived_gates(language_of(profile.form)).items()
        )
        examples = " and ".join(list(definitions)[:_EXAMPLES])
        more = ", and so on" * (len(definitions) > _EXAMPLES)
        return examples and f'. "Spelled out" counts {examples}{more}'

    @property
    def _not_least(self) -> str:
        """A form of declared syllables may be the only one of its gate set, and is not its best."""
        declared = (p for p in self.profiles if p.form.syllables and not p.verdicts.t_optimal)
        names = ", ".join(profile.form.name for profile in declared)
        return names and f". For {names} that is in its own words, which may not be least"

    def _words_cells(self, profile: Profile) -> _Row:
        row = _count_cells(profile, None if len(self.by_t_count) > 1 else self.t_count, self._unit)
        has_phases = any(each.is_up_to_phase for each in self.profiles)
        return [*row, ("phases", _phases(profile))] if has_phases else row

    def _precision_cells(self, profile: Profile) -> _Row:
        return [
            ("gate set", profile.form.gate_set.name),
            (_stacked("operator", "growth"), _operator_growth(profile)),
            (_stacked("costly", "gates"), _per_digit(profile, Profile.per_digit)),
            *(
                (_heading(m, "least "), _per_digit(profile, Profile.least_per_digit, m.name))
                for m in self._priced_measures
            ),
        ]

    def _typical_cells(self, profile: Profile) -> _Row:
        return [
            (_heading(measure), _per_digit(profile, Profile.per_digit, measure.name))
            for measure in self._priced_measures
        ]

    @property
    def _priced_measures(self) -> list[Measure]:
        """The user's prices, where there are any, take the place of the plain count of gates."""
        is_weighted = any(measure.is_weighted for measure in self.measures)
        return [m for m in self.measures if m.is_weighted == is_weighted and not m.counted_gate]

    def _witness_rows(self) -> Iterator[tuple[Entry, ...]]:
        for profile in self.profiles:
            for question in QUESTIONS:
                if (verdict := profile.verdicts[question]).answer is False:
                    name, failed = profile.form.name, f"not {TITLES[question]}"
                    words = "=".join(self._mathematics(word) for word in verdict.witness)
                    latex = "no word for " * (question == "complete") + f"${words}$"
                    yield name, failed, Cell(verdict.describe_witness(self.order), latex)

    def _pair_rows(self) -> Iterator[tuple[Entry, ...]]:
        for first, second, contrast in self.pairs:
            witness: Entry = ""
            if contrast:
                word, rest = self._word(contrast.word), to_cell(f" is only in {contrast.form}")
                witness = Cell(word.text + rest.text, word.latex + rest.latex)
            names = self.profiles[first].form.name, self.profiles[second].form.name
            yield *names, ANSWERS[contrast is None], witness

    def _word_cells(self, profile: Profile) -> _Row:
        word = profile.word
        lacking = "none" if profile.verdicts.complete is False else ANSWERS[None]
        cells: list[Entry] = [lacking if profile.reads_word else "not in its gates", "", ""]
        if word is not None:
            has_h = "H" in word.gate_set.alphabet.families
            cells = [self._word(word), word.gate_count, word.h_count if has_h else ""]
        return list(zip(("word", "word's gates", "word's H-count"), cells, strict=True))

    def _word(self, word: Word) -> Cell:
        return Cell(word.format(order=self.order), f"${self._mathematics(word)}$")

    def _mathematics(self, word: Word) -> str:
        codes, marks = unpack(word)
        if marks:
            # Its brackets are part of what it says.
            return rf"\mbox{{{to_latex(word.format(order=self.order))}}}"
        gates = runs(word.gate_set, codes if self.order == "matrix" else codes[::-1])
        return " ".join(gate_latex(*gate) for gate in gates) or "I"

    # For programs

    def flat_table(self) -> Table:
        """One row a form, and one number a cell. Scripts cut columns, so new ones go last."""
        places = range(len(self.profiles))
        return _table([self._flat_row(place) for place in places])

    def _flat_row(self, place: int) -> _Row:
        profile = self.profiles[place]
        # Scripts find the columns of Clifford+T by one heading, whatever it is compared with.
        units = {each.form.gate_set.notation.count_noun for each in self.profiles}
        unit = "T-count" if "T-count" in units else self._unit
        twins = [b if a == place else a for a, b, c in self.pairs if c is None and place in (a, b)]
        row: _Row = [
            ("form", profile.form.name),
            *_verdict_cells(profile),
            *_count_cells(profile, self.t_count, unit),
            *self._flat_costs(profile, ""),
            ("same language as", "; ".join(self.profiles[twin].form.name for twin in twins)),
            *(self._word_cells(profile) if self.has_word else []),
            ("gate set", profile.form.gate_set.name),
            ("costly gates per digit", _or_empty(profile.per_digit())),
        ]
        known = dict(profile.syllable_costs)
        for name in (measure.name for measure in self.measures):
            per_digit = profile.per_digit(name) if name in known else None
            row.append((f"{name} per syllable", _or_empty(known.get(name))))
            row.append((f"{name} per digit", _or_empty(per_digit)))
        for n, profiles in self.by_t_count.items():
            if n != self.t_count:
                row.append((count_heading(n, unit), profiles[place].count))
                row += self._flat_costs(profiles[place], f" at {unit} {n}")
        row.append(("phases", _phases(profile)))
        row.append(("operator growth", _or_empty(profile.operator_growth)))
        for name in (measure.name for measure in self.measures):
            least = profile.least_per_digit(name) if name in known else None
            row.append((f"least {name} per digit", _or_empty(least)))
        return row

    def _flat_costs(self, profile: Profile, where: str) -> _Row:
        row: _Row = []
        for measure in self.measures:
            cost = dict(profile.costs).get(measure.name)
            values = (cost.least, cost.mean, cost.greatest) if cost else (None,) * 3
            for which, value in zip(("least", "mean", "greatest"), values, strict=True):
                row.append((f"{which} {measure.name}{where}", _or_empty(value)))
        return row

    def to_json(self) -> dict[str, Any]:
        """Everything, as plain data."""
        pairs = [
            {
                "forms": [self.profiles[first].form.name, self.profiles[second].form.name],
                "same": contrast is None,
                "witness": contrast and contrast.word.format(order=self.order),
                "accepted_by": contrast and contrast.form,
            }
            for first, second, contrast in self.pairs
        ]
        return {
            "t_count": self.t_count,
            "t_counts": list(self.by_t_count),
            "order": self.order,
            "forms": [self._profile_json(place) for place in range(len(self.profiles))],
            "languages": pairs,
        }

    def _profile_json(self, place: int) -> dict[str, Any]:
        profile = self.profiles[place]
        names, known = [m.name for m in self.measures], dict(profile.syllable_costs)
        found = {
            "name": profile.form.name,
            "regex": profile.form.declaration,
            "dimension": profile.form.dimension,
            "gate_set": profile.form.gate_set.name,
            **profile.verdicts.to_json(order=self.order),
            **self._counts_json(profile),
            "formula": str(profile.formula),
            "growth_rate": profile.formula.growth_rate,
            "operator_growth_rate": profile.operator_growth,
            "operator_growth_rate_at_most": profile.operator_growth_at_most,
            "counted_up_to_phase": profile.is_up_to_phase,
            "dfa_states": profile.states,
            "gate_dfa_states": profile.gate_states,
            "costly_gates_per_digit": profile.per_digit(),
            "costs_per_syllable": {name: mean_json(known.get(name)) for name in names},
            "costs_per_digit": {x: profile.per_digit(x) if x in known else None for x in names},
            "least_costs_per_digit": {
                x: profile.least_per_digit(x) if x in known else None for x in names
            },
            "by_t_count": [
                {"t_count": n, **self._counts_json(profiles[place])}
                for n, profiles in self.by_t_count.items()
            ],
        }
        if self.has_word:
            found["word"] = None if profile.word is None else profile.word.format(order=self.order)
            found["reads_word"] = profile.reads_word
        return found

    def _counts_json(self, profile: Profile) -> dict[str, Any]:
        costs = {m.name: cost_json(dict(profile.costs).get(m.name)) for m in self.measures}
        return {"count": profile.count, "count_exactly": profile.count_exactly, "costs": costs}


def cost_json(cost: Cost | None) -> dict[str, Any] | None:
    """The least, mean and greatest cost as JSON's numbers, and the mean as an exact fraction."""
    if cost is None:
        return None
    ends = {"least": json_number(cost.least), "greatest": json_number(cost.greatest)}
    return ends | (mean_json(cost.mean) or {})


def mean_json(mean: Fraction | float | None) -> dict[str, Any] | None:
    """A mean as a number, and as a fraction if it is known exactly."""
    if mean is None:
        return None
    if isinstance(mean, float):
        return {"mean": mean, "mean_exact": None}
    return {"mean": json_number(mean), "mean_exact": ratio(mean)}


def _table(rows: Sequence[_Row]) -> Table:
    return tabulate([heading for heading, _ in rows[0]], ([x for _, x in row] for row in rows))


def _verdict_cells(profile: Profile) -> _Row:
    row: _Row = [(Cell("d", "$d$"), profile.form.dimension)]
    for question in QUESTIONS:
        row.append((TITLES[question], profile.verdicts[question].describe_answer()))
    row.append((_stacked("states", "by syllable"), profile.states))
    return [*row, (_stacked("states", "by gate"), profile.gate_states or _UNKNOWN)]


def _count_cells(profile: Profile, t_count: int | None, unit: str) -> _Row:
    closed = profile.formula.at_most
    row: _Row = [] if t_count is None else [(count_heading(t_count, unit), profile.count)]
    formula = Cell(str(closed), f"${closed.to_latex(inline=True)}$") if closed else "no closed form"
    return [
        *row,
        (count_heading("n", unit), formula),
        ("growth", _rate(profile.formula.growth_rate)),
    ]


def _cost_cell(profile: Profile, measure: Measure) -> Entry:
    costs = dict(profile.costs)
    if measure.name not in costs:
        return f"no {measure.counted_gate}"
    if (cost := costs[measure.name]) is None:
        return "no words"
    text = f"{decimal(cost.mean)} ({decimal(cost.least)} to {decimal(cost.greatest)})"
    least, greatest = decimal(cost.least, 2), decimal(cost.greatest, 2)
    ends = f"{least}--{greatest}" if cost.least >= 0 else f"${least}$ to ${greatest}$"
    return Cell(text, f"{to_cell(cost.mean).latex} ({ends})", is_number=True)


def _phases(profile: Profile) -> str:
    return "up to phase" if profile.is_up_to_phase else "exact"


def _operator_growth(profile: Profile) -> Entry:
    if (most := profile.operator_growth_at_most) is not None:
        return Cell(f"≤ {most:.6g}", rf"$\leq {most:.6g}$", is_number=True)
    return _NOT_DEFINED if profile.operator_growth is None else _rate(profile.operator_growth)


def _per_digit(profile: Profile, figure: Callable[..., float | None], *measure: str) -> Entry:
    if profile.operator_growth is None:
        return _UNKNOWN if profile.operator_growth_at_most else _NOT_DEFINED
    if not profile.is_dense:
        return _NOT_DENSE
    found = figure(profile, *measure)
    return _UNKNOWN if found is None else _two_places(found)


def _two_places(number: float) -> Cell:
    return to_cell(number)._replace(text=fixed(number, 2))


def _rate(growth: float) -> Cell:
    return Cell(f"{growth:.6g}", f"{growth:.6g}", is_number=True)


def _or_empty(number: Fraction | float | None) -> Entry:
    return "" if number is None else number


def _heading(measure: Measure, prefix: str = "") -> Entry:
    if not measure.is_spelled_out:
        return prefix + measure.name
    return _stacked(prefix + measure.name.removesuffix(" spelled out"), "spelled out")


def _stacked(upper: str, lower: str) -> Cell:
    """A heading that LaTeX sets on two lines, so that its table fits a page."""
    return Cell(
        f"{upper} {lower}", rf"\shortstack[r]{{{to_latex(upper)}\\\strut {to_latex(lower)}}}"
    )
