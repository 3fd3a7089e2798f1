"""Choosing a preparation, finding a word for each of its runs, and writing them in native gates."""

from __future__ import annotations

import math
import re
from collections import Counter
from typing import Any, NamedTuple

from ...errors import InputError, quoted
from ...forms.approximation.approximate import as_epsilon
from ...forms.gates.standard import X
from ...forms.language.native import NativeLike, listed_names
from ...forms.language.prices import Weights
from ..native import price_list
from . import budget
from .approximating import Choice, Core, recognize
from .building import LINKS
from .circuit import Circuit, collector_paused, count_inexact
from .output import Output, Speller
from .preparing import (
    Prepared,
    preparations,
    with_shorter_blocks,
    with_shorter_cliffords,
    without_small_rotations,
)
from .searches import Searches

_LINK_AXES = {**LINKS, "cnot": X}
_OTHER_LINKS = {"cy", "ecr", "iswap"}
# Gates on several qubits that are no Cliffords. Writing one out would spend T gates unasked.
COSTLY_LINK = re.compile(r"c+[hs]|cc+[xyz]|cswap")
# With no ε, what may count as rounding: so many times what was charged for it, up to a limit.
_ROUNDINGS, _MOST_ROUNDING = 4, 1e-13
# Covers the rounding of the floats in which distances are measured and added.
_UPWARDS = 1 + 1e-9
# The part of a run's share that may go on making a nearly exact rotation exact, and the most.
_SNAPPED_SHARE = 1e-2
_WIDEST_SNAP = 1e-6
# Among T-counts this close, the fewest links win.
_TIE = 1.01
# A forecast from so many distinct runs is trusted. From fewer it may be off by this much.
_ENOUGH_CORES, _DOUBT = 200, 1.03


class Result(NamedTuple):
    output: Output
    t_count: int
    error_bound: float
    approximated: int
    two_qubit_count: int


class Compiler:
    """The arguments are those of `compile_circuit`, and are checked at once."""

    def __init__(
        self,
        epsilon: Any,
        epsilon_each: Any,
        native: NativeLike | None,
        weights: Weights | None,
        shortest: bool = False,
    ) -> None:
        if epsilon is not None and epsilon_each is not None:
            raise InputError(
                "`epsilon=` bounds the whole circuit, `epsilon_each=` a run. Give one."
            )
        self.whole = None if epsilon is None else float(as_epsilon(epsilon))
        self.each = None if epsilon_each is None else float(as_epsilon(epsilon_each))
        names = None if native is None else listed_names(native)
        self.native = price_list(names, weights, shortest)
        given = {"cx", "cz"} if names is None else set(map(str.lower, names))
        if unkept := sorted(filter(COSTLY_LINK.fullmatch, given)):
            raise InputError(
                f"the native gate {quoted(unkept[0])} cannot be kept: between qubits, compiling "
                "writes only cx and cz. Leave it out to have it written with T gates, or keep it "
                "with `optimize` or NormalFormPass."
            )
        self.link_axes = {axis for name, axis in _LINK_AXES.items() if name in given}
        if not self.link_axes and not given & _OTHER_LINKS:
            self.link_axes = {X}

    def compile(self, circuit: Circuit, searches: Searches) -> Result:
        with collector_paused():
            options = self._options(circuit)
        for best in options:
            rival = self._with_fewest_links(best, options, _TIE)
            if len(set(best.cores)) >= _ENOUGH_CORES and (self.whole or self.each):
                best = rival
            else:
                rival = self._with_fewest_links(best, options, _TIE * _DOUBT)
            if result := self._finish(best, searches):
                other = None if rival is best else self._finish(rival, searches)
                return other if other and other.t_count <= _TIE * result.t_count else result
        runs = len(options[0].cores)
        raise InputError(
            f"no exact Clifford+T circuit was found: {runs:,} run{'s' * (runs > 1)} must be "
            "approximated. Give `epsilon=` to bound the error of the whole circuit, or "
            "`epsilon_each=` for that of each run."
        )

    def _options(self, circuit: Circuit) -> list[Prepared]:
        """The ways to prepare it, from the least T-count that is forecast."""
        tolerance = self._tolerance(circuit)
        options = self._feasible(list(preparations(circuit, tolerance)))
        best = min(options, key=self._forecast)
        if dropped := self._droppable(best):
            # The others would be judged as if their small rotations were dropped too.
            lighter = without_small_rotations(best.circuit, dropped, tolerance)
            best = min(options := self._feasible([lighter, best]), key=self._forecast)
        if (shorter := with_shorter_blocks(best, tolerance)) is not best:
            options = self._feasible([*options, shorter])
        options.sort(key=self._forecast)
        # Where S is TT, new Cliffords would cost T gates.
        if any((word := self.native.spell((gate,))) and word.t_count for gate in "HS"):
            return options
        first, most = options[0], _TIE * _DOUBT * self._forecast(options[0])[0]
        for place, one in enumerate(options):
            if not place or (one.link_count < first.link_count and self._forecast(one)[0] <= most):
                options[place] = with_shorter_cliffords(one)
        return sorted(self._feasible(options), key=self._forecast)

    def _droppable(self, prepared: Prepared) -> float:
        """The distance within which a lone rotation is better made exact."""
        if self.whole is not None:
            return budget.forecast(prepared.cores, self._left(prepared)).dropped
        lone = (core[0].inexactness for core in prepared.cores if not core[1:])
        return max((one for one in lone if one * _UPWARDS**2 <= (self.each or 0)), default=0.0)

    def _with_fewest_links(self, best: Prepared, options: list[Prepared], slack: float) -> Prepared:
        most = slack * self._forecast(best)[0]
        close = (one for one in options if self._forecast(one)[0] <= most)
        return min([best, *close], key=lambda one: one.link_count)

    def _finish(self, prepared: Prepared, searches: Searches) -> Result | None:
        """None if that needs an ε, and there is none."""
        if (choices := self._choose(prepared, searches)) is None:
            return None
        with collector_paused():
            output = Speller(self.native, self.link_axes, choices).spell(prepared.circuit)
        counts = output.count_gates()
        distances = [choice.distance for some in choices.values() for choice in some]
        return Result(
            output,
            counts["t"] + counts["tdg"],
            math.fsum([prepared.error, *distances]) * _UPWARDS,
            len(distances) + (prepared.dropped if self.each else 0),
            sum(counts[name] for name in LINKS),
        )

    def _tolerance(self, circuit: Circuit) -> float:
        """How near an exact rotation another must be, to be taken for it at once."""
        if self.whole is not None:
            inexact = sum(count_inexact(part.steps) for part, _ in circuit.parts())
            share = self.whole / max(1, inexact)
        elif (share := self.each or 0) == 0:
            return _rounding_in(circuit)
        return min(_WIDEST_SNAP, _SNAPPED_SHARE * share)

    def _left(self, prepared: Prepared) -> float:
        """What is left of ε for approximating."""
        return math.inf if self.whole is None else self.whole / _UPWARDS**2 - prepared.error

    def _feasible(self, options: list[Prepared]) -> list[Prepared]:
        if not (bounded := [one for one in options if not one.errs_in_loop]):
            raise InputError(
                "a while loop holds gates with no exact circuit found, and no bound holds for "
                "an unknown number of rounds. Use a for loop, or compile the body alone."
            )
        if not (feasible := [one for one in bounded if self._left(one) > 0]):
            raise InputError(
                f"ε = {self.whole:.2g} is below the {min(one.error for one in bounded):.2g} that "
                "rounding in this circuit's angles and matrices may already cost. Use a larger ε."
            )
        return feasible

    def _forecast(self, prepared: Prepared) -> tuple[float, int]:
        if self.whole is not None:
            inexact = budget.forecast(prepared.cores, self._left(prepared)).t_count
        else:
            each = self.each or _MOST_ROUNDING
            lone = [core[0].inexactness for core in prepared.cores if not core[1:]]
            costly = sum(inexactness > each for inexactness in lone)
            inexact = budget.typical_t_count(costly, len(prepared.cores) - len(lone), each)
        return round(prepared.exact_t_count + inexact), prepared.link_count

    def _choose(self, prepared: Prepared, searches: Searches) -> dict[Core, list[Choice]] | None:
        """A word for each inexact run. None if that needs an ε, and there is none."""
        cores = Counter(prepared.cores)
        if cores and self.whole is not None:
            return budget.all_within(cores, self._left(prepared), searches)
        if self.each is not None:
            return budget.each_within(cores, self.each / _UPWARDS**2, searches)
        choices, tolerance = {}, _rounding_in(prepared.circuit)
        for core, times in cores.items():
            if (choice := recognize(core, tolerance)) is None:
                return None
            choices[core] = [choice] * times
        return choices


def _rounding_in(circuit: Circuit) -> float:
    """How far from exact its rotations may be through rounding alone."""
    return min(_MOST_ROUNDING, _ROUNDINGS * math.fsum(part.error for part, _ in circuit.parts()))
