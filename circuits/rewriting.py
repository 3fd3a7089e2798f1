"""How a run of one-qubit gates is rewritten, for the OpenQASM editor and the Qiskit pass alike."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from enum import Enum, auto
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from ..errors import InputError, NotInFormError, quoted
from ..forms.catalogue import FormLike, catalogue, proper_form
from ..forms.form import Form
from ..forms.gates.gate_set import describe
from ..forms.gates.standard import LETTERS
from ..forms.language.native import NativeLike, refuse_stray_weights
from ..forms.language.prices import Weights
from ..forms.library.finding import gates_for
from ..forms.words import word
from .named_gates import Spelling, join, restrict, write_word
from .native import PriceList, price_list

_PHASES = 8


class Kept(Enum):
    """Why a run stays as it is."""

    NO_GAIN = auto()
    GATES_LACKING = auto()
    DEARER = auto()
    """It wastes T gates, but the word with fewer costs more."""


@dataclass(frozen=True)
class Rewriter:
    """Spells runs in a form, or as their cheapest words over native gates.

    With `only_if_cheaper` a run that has no price must lose T gates or, at equal T-count, gates.
    """

    style: Form | PriceList
    only_if_cheaper: bool = False

    def __post_init__(self) -> None:
        if isinstance(self.style, Form) and self.style.gate_set is not gates_for(2):
            raise InputError(
                f"Qiskit and OpenQASM have only qubits, which are rewritten in Clifford+T, and "
                f"{quoted(self.style.name)} has {describe(self.style.gate_set)}. "
                "Use a qubit form over Clifford+T."
            )

    def rewrite(
        self, run: Sequence[Spelling], names: Sequence[str], available: frozenset[str]
    ) -> Spelling | Kept:
        """Available names and a phase that equal the run, whose gates have these `names`."""
        given = join(run)
        if isinstance(result := self.spell(given, available), Kept):
            return result
        before = Bill(given.t_count, len(run), self._cost(names))
        after = Bill(result.t_count, len(result.names), self._cost(result.names))
        return self.objection(before, after) or result

    def spell(self, given: Spelling, available: frozenset[str]) -> Spelling | Kept:
        """Spelling a result again gives the same names, so a second pass changes nothing."""
        try:
            if isinstance(self.style, Form):
                result = _spell_in_form(self.style, given.names, available)
            else:
                result = _spell_natively(self.style, given.names, available)
        except NotInFormError:
            if self.only_if_cheaper:
                return Kept.NO_GAIN
            raise
        return Kept.GATES_LACKING if result is None else result.turned(given.sixteenths)

    def objection(self, before: Bill, after: Bill) -> Kept | None:
        if before.cost is None or after.cost is None:
            gains = (after.t_count, after.gate_count) < (before.t_count, before.gate_count)
            return Kept.NO_GAIN if self.only_if_cheaper and not gains else None
        if after.t_count < before.t_count:
            return Kept.DEARER if after.cost > before.cost else None
        return Kept.NO_GAIN if after.cost >= before.cost else None

    def _cost(self, names: Sequence[str]) -> Fraction | None:
        return None if isinstance(self.style, Form) else self.style.cost(names)


class Bill(NamedTuple):
    """What a run takes. It has a `cost` only if all its gates are native."""

    t_count: int
    gate_count: int
    cost: Fraction | None


def choose_style(
    form: FormLike | None, native: NativeLike | None, weights: Weights | None, shortest: bool
) -> Form | PriceList:
    """Native gates take the place of a form."""
    if native is not None:
        return price_list(native, weights, shortest)
    refuse_stray_weights(weights, shortest)
    return catalogue()[0] if form is None else proper_form(form)


def dearer_note(runs: int) -> str:
    return (
        f"not rewritten: {runs:,} run{'s' * (runs > 1)} of native gates that would cost more "
        "with fewer T gates. A higher price for T in `weights=` would change that"
    )


@lru_cache(maxsize=4096)
def _spell_natively(
    native: PriceList, letters: tuple[str, ...], available: frozenset[str]
) -> Spelling | None:
    return native.within(available).spell(letters)


@lru_cache(maxsize=4096)
def _spell_in_form(
    form: Form, letters: tuple[str, ...], available: frozenset[str]
) -> Spelling | None:
    """Written gates leave their phase behind, and a form may spell the operator otherwise without
    it. So prefer a word that would be spelled the same again, whichever power of W that takes.
    """

    def is_settled(spelling: Spelling) -> bool:
        with suppress(NotInFormError):
            again = _normal_word(form, tuple(map(LETTERS.__getitem__, spelling.names)), available)
            return again is not None and again.names == spelling.names
        return False

    refusal = None
    try:
        first = _normal_word(form, letters, available)
        if first is None or is_settled(first):
            return first
    except NotInFormError as error:
        refusal = error
    candidates = []
    for power in range(_PHASES):
        with suppress(NotInFormError):
            if found := _normal_word(form, letters + ("W",) * power, available):
                candidates.append(found.turned(-2 * power))
    if refusal and not candidates:
        raise refusal
    return min(candidates, key=lambda one: (not is_settled(one), len(one.names), one.names))


@lru_cache(maxsize=4096)
def _normal_word(
    form: Form, letters: tuple[str, ...], available: frozenset[str]
) -> Spelling | None:
    normal = form.normalize(word(" ".join(letters), order="circuit"), t_optimal=True)
    return restrict(write_word(normal), available)
