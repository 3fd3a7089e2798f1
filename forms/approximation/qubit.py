"""Qubit Clifford+T: which search to run on a target, and how far.

A rotation goes to `rotation_search`, and any other unitary to `lattice_search`. Each stops at a
budget that counts work. If neither has found an operator by then, `three_factors` does.
"""

from __future__ import annotations

import math
from fractions import Fraction
from functools import lru_cache

from flint import acb_mat

from ...flint_precision import precision, require_narrow
from ...rings.lattices.caps import bits_for
from ...rings.lattices.norm_equations import Factoring
from ...rings.matrices import balls, unitaries
from ..gates import GateSet
from ..inputs.targets import TEXT_ERROR, Target
from ..sweeps.batches import Matrices
from ..synthesis.exact import synthesize
from . import lattice_search, quaternions, rotation_search, three_factors
from .best_candidate import Contest
from .frames import best_frame
from .problem import Found, Problem
from .quaternions import Direction, Quaternion

LATTICES = 20_000
"""The budget of the lattice search: about a minute."""
EQUATIONS = 20_000
"""The budget of the rotation search, in norm equations of 64 bits: a few seconds."""
SIEVED_BITS = 140
"""The longest number that is factored whatever it takes: about a tenth of a second."""

_CLIFFORDS = 24
# No distance is above √2.
WIDEST = Fraction(3, 2)
# Above this radius every target is near some rotation, and no level is crowded.
COARSE = Fraction(1, 200)
# A lattice takes about as long as a frame of cost 1, and setting the first up as long as this.
_CHEAP_FRAME = 8
# Nearly every rotation needs fewer equations than this, times the cost of its frame.
_EQUATIONS_PER_FRAME = 256
_EQUATIONS_PER_LATTICE = 16


@lru_cache(maxsize=64)
def applies(gate_set: GateSet) -> bool:
    """Whether the gates are Clifford+T up to phase, with the same T-counts, by any names."""
    if gate_set.dimension != 2 or gate_set.free.order != _CLIFFORDS * gate_set.free.phases:
        return False
    for letter in (bytes([code]) for code in range(len(gate_set.alphabet.gates))):
        quaternion = quaternions.from_matrix(gate_set.matrices.product(letter))
        if not quaternion or quaternions.t_count(quaternion) != gate_set.alphabet.t_count(letter):
            return False
    return True


def approximate(problem: Problem) -> Found | None:
    """The best word that the form has, or None if it has none for all that were found."""
    words: dict[Quaternion, bytes] = {}

    def confirm(quaternion: Quaternion) -> bool | None:
        words[quaternion] = word_for(problem.gate_set, quaternion)
        return problem.confirm(words[quaternion])

    radius = min(problem.epsilon + 2 * TEXT_ERROR, WIDEST)
    bits = bits_for(radius)
    contest = Contest(direction_of(problem.target, bits), bits, radius, confirm)
    searched = _search(contest, problem)
    if (best := contest.best) is None:
        return None
    searched = min([searched, *(entry.t_count for entry in contest.passed_over if entry < best)])
    return Found(words[best.quaternion], best.t_count <= searched, best.t_count < searched)


def near_neighbours(gate_set: GateSet, unitary: Matrices, t_count: int, tie: float) -> list[bytes]:
    """The closest word up to a T-count, and any within `tie` of it in squared distance."""
    bits = bits_for(2.0 ** (-t_count / 3))
    direction = direction_of(Target(lambda: acb_mat(unitary.tolist())), bits)
    found = lattice_search.near_neighbours(direction, bits, t_count, tie)
    return [word_for(gate_set, quaternion) for quaternion in found]


def word_for(gate_set: GateSet, quaternion: Quaternion) -> bytes:
    return synthesize(gate_set, quaternions.to_matrix(quaternion), up_to_phase=True)


def direction_of(target: Target, bits: int) -> Direction:
    with precision(bits + 64):
        parts = unitaries.quaternion(target.matrix(bits + 64))
        require_narrow(parts, bits)
        return tuple(balls.floor(part.mid(), bits) for part in parts)


def _search(contest: Contest, problem: Problem) -> int:
    """Returns the least T-count that was not searched to its end."""
    lattices, equations = (math.ceil(budget * problem.effort) for budget in (LATTICES, EQUATIONS))
    factoring = Factoring(sieved_bits=SIEVED_BITS + round(10 * math.log2(problem.effort)))
    typical, searched = lattice_search.typical_work(float(contest.radius)), 0
    in_reach = lattice_search.reaches(float(contest.radius), lattices)
    worth = max(_CHEAP_FRAME, typical) if in_reach else math.inf
    if contest.radius < COARSE and (frame := best_frame(contest, worth)):
        # Where the lattice search can take over, there is no use in spending more than it would.
        enough = _EQUATIONS_PER_FRAME * frame.cost + _EQUATIONS_PER_LATTICE * typical
        budget = min(equations, math.ceil(enough)) if in_reach else equations
        searched = max(0, rotation_search.search(contest, frame, budget, factoring))
    if not contest.best or (contest.best.t_count >= searched and in_reach):
        searched = lattice_search.search(
            contest, lattices, searched, problem.executor, problem.progress
        )
    if not contest.best or contest.best.t_count > searched:
        exact = problem.target.exact and quaternions.from_matrix(problem.target.exact)
        contest.offer([exact] if exact else [])
        if not contest.best or contest.best.t_count > -7 * math.log2(contest.radius):
            three_factors.search(contest, equations, factoring)
    return searched
