"""Comparing forms: verdicts, counts, sizes, costs, languages and one operator in each."""

from __future__ import annotations

import warnings
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import Any

from ... import limits
from ...errors import InputError, SyllabaryWarning
from ...progress import GAUGE
from ...text.escaping import printable, to_html, to_markdown
from ...text.table import Table
from ..catalogue import FormLike, resolve
from ..form import Form, language_of
from ..language.measures import MEASURES, measures_for
from ..language.prices import Weights, check_weights, prices_costly_gates
from ..library import GateSetLike
from ..notation.misreadings import TwoReadingsError
from ..words import Order, Word, WordLike
from ..words import word as read_word
from ..words.results import Contrast
from .profile import Profile, profiles_of
from .profile_tables import ProfileTables


@dataclass(frozen=True, repr=False)
class Comparison:
    """Forms side by side. It prints as tables, and `compare` makes one.

    Attributes:
        profiles: Each form's figures at `t_count`.
        pairs: Each two forms of one gate set, by place, with a word that only one of them has.
        t_count: The T-count that was asked for, or of several the last.
        measures: The names of the costs.
        weights: The prices that were given.
        has_word: Whether an operator was given, to show in each form.
        order: That in which words are printed.
        by_t_count: Each T-count, ascending, with the profiles there.

    >>> found = sy.compare("ma", "bs", t_count=[3, 5])
    >>> [(n, profiles[0].count) for n, profiles in found.by_t_count], found.measures
    ([(3, 4224), (5, 18048)], ('gates', 'H-count'))
    """

    profiles: tuple[Profile, ...]
    pairs: tuple[tuple[int, int, Contrast | None], ...]
    t_count: int
    measures: tuple[str, ...]
    weights: tuple[tuple[str, Any], ...]
    has_word: bool
    order: Order = "matrix"
    by_t_count: tuple[tuple[int, tuple[Profile, ...]], ...] = ()

    def tables(self) -> dict[str, Table]:
        """The tables, to use one by one.

        Returns:
            Each table under its caption.

        >>> sy.compare("ma", "qutrit").tables()["Words"]
        form    T-count ≤ 10  T-count ≤ n       growth
        ma            589440  192·(3·2ⁿ − 2)         2
        qutrit   62691330888  648·(8·6ⁿ − 3)/5       6
        """
        return self._tables.tables()

    def to_csv(self) -> str:
        """The figures as CSV.

        Returns:
            One row a form, with one number a cell.

        >>> sy.compare("ma").to_csv().splitlines()[1].split(",")[:8]
        ['ma', '2', 'yes', 'yes', 'yes', '3', '5', '589440']
        """
        return self._tables.flat_table().to_csv()

    def to_markdown(self) -> str:
        """The tables as Markdown.

        Returns:
            Each table under its caption in bold.

        >>> sy.compare("ma").to_markdown().splitlines()[0]
        '**Verdicts and DFA size**'
        """
        return "\n".join(f"**{to_markdown(c)}**\n\n{t.to_markdown()}" for c, t in self._captioned)

    def to_latex(self) -> str:
        r"""The tables as LaTeX.

        Returns:
            Each as a `tabular` under its caption in a comment. They need the package booktabs.

        >>> r"ma & 589440 & $192(3 \cdot 2^{n} - 2)$ & 2" in sy.compare("ma").to_latex()
        True
        """
        # The float and its caption are the author's to write.
        return "\n".join(f"% {caption}\n{table.to_latex()}" for caption, table in self._captioned)

    def to_json(self) -> dict[str, Any]:
        """The figures as plain data.

        Returns:
            What the command `compare` prints as JSON.

        >>> sy.compare("ma").to_json()["forms"][0]["costs_per_syllable"]["gates"]
        {'mean': 2.5, 'mean_exact': '5/2'}
        """
        return self._tables.to_json()

    def __str__(self) -> str:
        return "\n\n".join(f"{caption}\n{table}" for caption, table in self._captioned)

    __repr__ = __str__

    def _repr_html_(self) -> str:
        return "".join(f"<p><b>{to_html(c)}</b></p>{t.to_html()}" for c, t in self._captioned)

    @property
    def _captioned(self) -> list[tuple[str, Table]]:
        return [(printable(caption), table) for caption, table in self.tables().items()]

    @property
    def _tables(self) -> ProfileTables:
        by_t_count = dict(self.by_t_count) | {self.t_count: self.profiles}
        measures = [MEASURES[name] for name in self.measures]
        return ProfileTables(
            by_t_count, self.t_count, self.pairs, measures, self.has_word, self.order
        )


def compare(
    *forms: FormLike | Iterable[FormLike],
    t_count: int | Iterable[int] = 10,
    word: WordLike | None = None,
    weights: Weights | None = None,
    dimension: int | None = None,
    order: Order = "matrix",
    gate_set: GateSetLike | None = None,
    up_to_phase: bool = False,
) -> Comparison:
    """Set forms side by side, whether or not they share a gate set.

    The costs are the gate count, the H-count and, with `weights`, the cost at those prices. If a
    form has derived gates, such as Tx = HTH, each cost is also given "spelled out", with those
    gates replaced by their definitions.

    Args:
        forms: Forms, names, regexes or files, one by one or in a list.
        t_count: Where to compare counts and costs: at one T-count, or at several.
        word: An operator to show in each form whose gate set can read it.
        weights: Prices, as for `Form.cost`. Each applies to every gate set that has the gate.
        dimension: The prime whose Clifford+T gates a typed regex is over.
        order: That of `word`, and of the words that are printed.
        gate_set: Any other gate set for a typed regex.
        up_to_phase: Count as `Form.count` does with it, and show the operator in any phase.

    Returns:
        The comparison.

    Raises:
        InputError: There is no form, or no form's gate set has a weighted gate or reads the word.
        LimitError: A T-count is too great.

    >>> for profile in compare("ma", "bs").profiles:
    ...     print(profile.form, profile.count, float(dict(profile.costs)["gates"].mean))
    ma 589440 27.5
    bs 589440 32.333333333333336
    """
    chosen, weights = resolve(forms, dimension, gate_set), weights or {}
    if not chosen:
        raise InputError("there is nothing to compare. Give one form or more.")
    asked = limits.naturals(t_count, "the T-count", limits.WORD_T_COUNT)
    t_counts = sorted(set(asked))
    check_weights([form.gate_set for form in chosen], weights)
    _warn_of_unpriced_sets(chosen, weights)
    measures = measures_for(map(language_of, chosen), weights)
    columns = []
    operators = _read_in_each(chosen, word, order)
    for form, operator in zip(GAUGE.watch(chosen, "forms"), operators, strict=True):
        prices = {name: MEASURES[name].weights(form.gate_set, weights) for name in measures}
        defined = {name: found for name, found in prices.items() if found is not None}
        reads_word = word is None or operator is not None
        columns.append(profiles_of(form, t_counts, defined, operator, reads_word, up_to_phase))
    by_t_count = dict(zip(t_counts, zip(*columns, strict=True), strict=True))
    places = combinations(enumerate(chosen), 2)
    pairs = ((a, b, x.difference(y)) for (a, x), (b, y) in places if x.gate_set is y.gate_set)
    return Comparison(
        profiles=by_t_count[asked[-1]],
        pairs=tuple(pairs),
        t_count=asked[-1],
        measures=measures,
        weights=tuple(weights.items()),
        has_word=word is not None,
        order=order,
        by_t_count=tuple(by_t_count.items()),
    )


def _warn_of_unpriced_sets(forms: Sequence[Form], weights: Weights) -> None:
    """A set whose costly gates were forgotten would win every comparison of weighted costs."""
    gate_sets = dict.fromkeys(form.gate_set for form in forms)
    unpriced = [each.name for each in gate_sets if not prices_costly_gates(each, weights)]
    if 0 < len(unpriced) < len(gate_sets):
        warnings.warn(
            f"no weight names a costly gate of {' or '.join(unpriced)}, so those cost as little as "
            "any other gate. Give them prices too, for a fair comparison.",
            SyllabaryWarning,
            stacklevel=3,
        )


def _read_in_each(forms: Sequence[Form], word: WordLike | None, order: Order) -> list[Word | None]:
    """The word in each form's gates, or None where it cannot be read. Some form must read it."""
    if word is None:
        return [None] * len(forms)
    if isinstance(word, Iterable) and not isinstance(word, Word | str | set | frozenset):
        word = list(word)
    found: list[Word | None] = []
    errors = []
    for form in forms:
        try:
            found.append(read_word(word, order=order, gate_set=form.gate_set))
        except TwoReadingsError:
            raise
        except InputError as error:
            found.append(None)
            errors.append(error)
    if len(errors) == len(forms):
        raise errors[0]
    return found
