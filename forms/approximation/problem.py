"""What a method of approximation is given, and what it gives back."""

from __future__ import annotations

from collections.abc import Callable
from concurrent.futures import Executor
from contextlib import suppress
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import NamedTuple

from ...errors import LimitError, NotCliffordTError
from ...progress import Progress
from ..gates import GateSet
from ..inputs.targets import Target
from ..synthesis.exact import synthesize
from ..words import Word
from .subgroup import Subgroup


class Found(NamedTuple):
    """A word that `Problem.confirm` has accepted."""

    codes: bytes
    optimal: bool
    """No operator within ε has a lower T-count."""
    closest: bool
    """Nor is one of the same T-count closer."""


@dataclass(frozen=True)
class Problem:
    gate_set: GateSet
    target: Target
    epsilon: Fraction
    spell: Callable[[bytes], Word | None]
    """The form's T-optimal word for an operator, in any phase, if it has one."""
    effort: float
    """The factor on every budget."""
    executor: Executor | None
    progress: Progress | None
    confirmed: dict[bytes, tuple[Word, float]] = field(default_factory=dict, init=False)
    """The form's word and its distance, for each word that was accepted."""

    def confirm(self, codes: bytes) -> bool | None:
        """True if the form has a word for this operator, and that word is certainly within ε.

        False if it is certainly not within ε. None if the form lacks it, or it is too close to say.
        """
        if (spelled := self.spell(codes)) is None:
            return None
        distance, within = self.target.measure(spelled.matrix(), self.epsilon)
        if within:
            self.confirmed[codes] = spelled, distance
        return within

    def exact_word(self) -> bytes | None:
        """The target's own, if it is an exact matrix and synthesis finds one."""
        if self.target.exact is not None:
            with suppress(NotCliffordTError, LimitError):
                return synthesize(self.gate_set, self.target.exact, up_to_phase=True)
        return None

    def within(self, subgroup: Subgroup) -> Problem:
        """The same problem for a search among fewer operators. The form still spells them."""
        translate = subgroup.translate
        return replace(self, gate_set=subgroup.gate_set, spell=lambda x: self.spell(translate(x)))
