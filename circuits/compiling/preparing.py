"""Several ways to leave few inexact runs in a circuit. None is the best on every circuit."""

from __future__ import annotations

import math
from collections.abc import Iterator
from functools import partial

from .angles import PHASE_ROUNDING, SIXTEENTH_TURN
from .approximating import Core, split
from .circuit import Circuit, Rotation, count_costly, count_inexact, count_links
from .folding import cancel_links, fold
from .gathering import gather
from .resynthesis import save_links, shorten_blocks, shorten_cliffords, shorten_runs
from .wires import Wires, inexact_runs

# How many inexact runs a block must lose, beyond one, to be written anew.
_MARGINS = (2, 0)


class Prepared:
    """A circuit, and what it will take to finish it. `dropped` runs were made exact on the way."""

    def __init__(self, circuit: Circuit, dropped: int = 0) -> None:
        self.circuit, self.dropped = circuit, dropped
        self.cores: list[Core] = []
        self.exact_t_count = self.link_count = 0
        self.errs_in_loop = False
        errors = []
        for part, repeats in circuit.parts():
            cores = [split(run).core for run in inexact_runs(part.steps)]
            # A phase that is no multiple of π/8 is written as a float.
            errors.append(part.error + PHASE_ROUNDING * bool(part.phase % SIXTEENTH_TURN))
            self.cores += cores
            self.exact_t_count += count_costly(part.steps) - sum(map(count_costly, cores))
            self.link_count += count_links(part.steps)
            self.errs_in_loop |= repeats and bool(cores or errors[-1])
        self.error = math.fsum(errors)


def preparations(circuit: Circuit, tolerance: float) -> Iterator[Prepared]:
    """The least changed first. Rotations within `tolerance` of exact ones become those."""
    snapped = circuit.everywhere(partial(_snap, tolerance=tolerance))
    # Merging never adds a T gate or a link to an exact circuit.
    if any(count_inexact(part.steps) for part, _ in snapped.parts()):
        yield Prepared(snapped.everywhere(gather))
    yield (folded := Prepared(snapped.everywhere(partial(_merge, tolerance=tolerance))))
    if not folded.cores:
        return
    tidy, tidied = partial(_tidy, tolerance=tolerance), folded.circuit
    if snapped.everywhere(partial(shorten_runs, tolerance=tolerance)) != snapped:
        yield Prepared(tidied := snapped.everywhere(tidy))
    seen = [tidied]
    for margin in _MARGINS:
        shortened = tidied.everywhere(partial(shorten_blocks, tolerance=tolerance, margin=margin))
        if shortened not in seen:
            seen.append(shortened)
            yield Prepared(shortened.everywhere(tidy))


def without_small_rotations(circuit: Circuit, distance: float, tolerance: float) -> Prepared:
    """With each lone rotation within `distance` of an exact one made so, which lets more merge."""
    dropped = 0

    def drop(part: Circuit) -> Circuit:
        nonlocal dropped
        result, wires = part.emptied(), Wires(part)
        for run in wires.runs():
            if count_inexact(run.rotations) == 1:
                run.rotations = [result.snap(rotation, distance) for rotation in run.rotations]
                dropped += run.is_exact
        return _merge(wires.write_into(result), tolerance)

    return Prepared(circuit.everywhere(drop), dropped)


def with_shorter_blocks(prepared: Prepared, tolerance: float) -> Prepared:
    """With each block written anew that loses links by it, and gains no inexact run."""
    if not prepared.cores:
        return prepared
    circuit = prepared.circuit.everywhere(partial(save_links, tolerance=tolerance))
    if circuit == prepared.circuit:
        return prepared
    return Prepared(circuit.everywhere(partial(_tidy, tolerance=tolerance)), prepared.dropped)


def with_shorter_cliffords(prepared: Prepared) -> Prepared:
    circuit = prepared.circuit.everywhere(shorten_cliffords)
    return prepared if circuit == prepared.circuit else Prepared(circuit, prepared.dropped)


def _snap(circuit: Circuit, tolerance: float) -> Circuit:
    if not count_inexact(circuit.steps):
        return circuit
    result = circuit.emptied()
    for step in circuit.steps:
        result.steps.append(result.snap(step, tolerance) if isinstance(step, Rotation) else step)
    return result


def _merge(circuit: Circuit, tolerance: float) -> Circuit:
    return gather(cancel_links(fold(circuit, tolerance)))


def _tidy(circuit: Circuit, tolerance: float) -> Circuit:
    return _merge(shorten_runs(circuit, tolerance), tolerance)
