"""The operators close to any qubit unitary, one T-count at a time.

The idea is that of Morisaki, Sano and Akibue (arXiv:2510.05816). The operators of T-count t near a
target are the points of the lattice O that have one norm and lie in a cap, and `cap_points`
lists those. It walks an ellipsoid of about 4ᵗε⁵ points, which at the least T-count is 1/ε.

So the lattice is split. An operator that starts with the T gates L lies in the sublattice L·O.
Each further gate doubles the sublattices and leaves a quarter of the points in each, so the work
grows only as 1/√ε. Sublattices are independent, and go to an executor in fixed groups.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Executor
from functools import partial
from itertools import count, islice
from typing import NamedTuple

from flint import arb

from ...flint_precision import precision
from ...progress import Progress
from ...rings.lattices.cap_layers import layers
from ...rings.lattices.cap_points import CrowdedError, points_in_cap
from ...rings.lattices.caps import Cap, CapLattice
from ...rings.matrices import balls
from ...rings.numbers.root_two import ROOT, ZERO, RootTwo, dot
from ..sweeps.sweep import map_ranges
from . import quaternions
from .best_candidate import Contest
from .quaternions import Direction, Quaternion

# The ellipsoids of a whole lattice hold this many points, times 4ᵗε⁵.
_POINTS = 4.5
# This many operators of T-count t lie within ε of a typical target, times 2ᵗε³: there are 36·2ᵗ,
# and the two caps are 4ε³/3π of the sphere.
_OPERATORS = 48 / math.pi
# Walking this many points takes about as long as reducing a sublattice.
_POINTS_PER_LATTICE = 2**20
_POINTS_AT_FIRST = 2**8
_PARTIAL_POINTS = 2**17
_DEPTH_PER_TASK = 4
_LATTICES_PER_TASK = 2**9
_FEW_LAYERS = 4
# How many times the typical work may go on finding the closest word of a known T-count.
_COMPARISONS = 16
# The typical work of a coarse search is next to nothing, so this many lattices are added to it.
_FEW_LATTICES = 16
# A level usually costs as much as all before it, and seldom this many times as much.
_MOST_GROWTH = 4
_WIDENING = 1.25
# No more operators of one level are of use to a mixture.
_CROWD = 500


class _Branch(NamedTuple):
    """The sublattice of the operators that start with `prefix`, a product of `depth` T gates."""

    lattice: CapLattice
    prefix: Quaternion = quaternions.IDENTITY
    depth: int = 0
    last: Quaternion | None = None

    def gates(self) -> list[Quaternion]:
        """The T gates that can come next. Two about one axis would make a Clifford."""
        return [gate for gate in quaternions.T_GATES if gate != self.last]

    def child(self, gate: Quaternion) -> _Branch:
        prefix, depth = quaternions.multiply(self.prefix, gate), self.depth + 1
        undo = quaternions.inverse(prefix)
        # The coordinates of undo · vector are multiples of √2 to this power. A vector is in the
        # child if they are multiples of the next, which is a linear condition modulo 2.
        shared = 2 * depth + 1

        def residue(vector: Quaternion) -> int:
            parts = quaternions.coordinates(quaternions.multiply(undo, vector))
            return sum(1 << k for k, x in enumerate(parts) if x and x.valuation() == shared)

        basis = _kernel(self.lattice.basis, residue)
        return _Branch(self.lattice.sublattice(basis), prefix, depth, gate)


def _kernel(basis: Iterable[Quaternion], residue: Callable[[Quaternion], int]) -> list[Quaternion]:
    """A basis of the vectors of residue 0, by Gaussian elimination over GF(2) = Z[√2]/√2.

    `residue` is linear, and gives a row of bits. Invariant: each pivot's row is the residue of its
    vector, and has 0 at the leading bit of every earlier pivot. So the rows are independent, and a
    pivot's vector enters the kernel only as a multiple of √2.
    """
    kernel: list[Quaternion] = []
    pivots: list[tuple[int, Quaternion]] = []
    for vector in basis:
        row = residue(vector)
        for pivot_row, pivot in pivots:
            leading_bit = 1 << (pivot_row.bit_length() - 1)
            if row & leading_bit:
                row ^= pivot_row
                vector = tuple([x + y for x, y in zip(vector, pivot, strict=True)])
        if row:
            pivots.append((row, vector))
            vector = tuple([ROOT * x for x in vector])
        kernel.append(vector)
    return kernel


class Part(NamedTuple):
    """What a task found, the lattices that it walked, and whether it finished."""

    operators: list[Quaternion]
    work: int
    complete: bool = True


class LatticeSearch:
    """The search within `radius` of a direction. Level t has the T-counts t, t − 2, …"""

    def __init__(
        self, direction: Direction, bits: int, radius: float, executor: Executor | None = None
    ) -> None:
        self._cap = Cap(direction, bits, radius)
        self._root = CapLattice.reduced(self._cap, quaternions.TWICE_THE_ORDER)
        self._executor = executor

    def at_once(self, level: int) -> list[Quaternion] | None:
        """The level's operators in the cap, or None if the lattice must be split to find them."""
        norm = self._cap.balanced(quaternions.norm_at(level))
        try:
            return points_in_cap(self._root, norm, _PARTIAL_POINTS)
        except CrowdedError:
            return self._by_layers(norm)

    def in_parts(self, level: int) -> Iterator[Part]:
        """The level's operators in the cap, with some just outside it."""
        norm = self._cap.balanced(quaternions.norm_at(level))
        task = partial(_search_branch, self._root, norm, *self._depths(level))
        return map_ranges(task, 0, self.tasks(level), 1, self._executor)

    def tasks(self, level: int) -> int:
        return _branches(self._depths(level)[0])

    def whole(self, level: int) -> list[Quaternion]:
        """The level's operators in the cap, whatever it takes."""
        if (operators := self.at_once(level)) is not None:
            return operators
        parts = list(self.in_parts(level))
        if not all(part.complete for part in parts):
            raise CrowdedError
        return [operator for part in parts for operator in part.operators]

    def _depths(self, level: int) -> tuple[int, int]:
        """That of the branch which is one task, and that of the lattices which it walks."""
        depth = max(1, _depth(level, self._cap.radius))
        return max(0, depth - _DEPTH_PER_TASK), depth

    def _by_layers(self, norm: RootTwo) -> list[Quaternion] | None:
        """Near a short word the layers are far apart and dense, and most levels have none in the
        cap but the one that touches the sphere at that word.
        """
        root, bits = self._root, self._cap.bits
        with precision(bits):
            direction = [balls.from_fixed(part, bits, 2) for part in self._cap.direction]
            found = layers(root, norm, direction, arb(self._cap.radius))
            listed = list(islice(found, _FEW_LAYERS))
        square, step = dot(root.normal, root.normal), dot(root.normal, root.basis[-1])
        operators = []
        for layer in listed:
            height = layer * step
            spare = norm * square - height * height
            if len(listed) == _FEW_LAYERS or (spare and spare.is_totally_nonnegative()):
                return None
            if not spare:
                parts = [(height * x).over(square) for x in root.normal]
                operators += [tuple(x or ZERO for x in parts)] * (None not in parts)
        return operators


def search(
    contest: Contest,
    budget: int,
    start: int = 0,
    executor: Executor | None = None,
    progress: Progress | None = None,
) -> int:
    """Offer the operators of each T-count in turn, and walk at most about `budget` lattices.

    Those below `start` have been searched. Returns the least that was not searched to its end.
    """
    radius = math.nextafter(float(contest.radius), math.inf)
    levels = LatticeSearch(contest.direction, contest.bits, radius, executor)
    first = max(start, _first_level(radius))
    typical, spent = typical_work(radius), 0

    def offer_in_parts(level: int) -> bool:
        """Whether the whole level was offered."""
        nonlocal spent
        before, tasks = spent, levels.tasks(level)
        affordable = _MOST_GROWTH * before + _COMPARISONS * (typical + _FEW_LATTICES)
        for done, part in enumerate(levels.in_parts(level), 1):
            contest.offer(part.operators)
            spent += part.work
            projected = (spent - before) * tasks // done
            if progress:
                progress(spent, max(spent, min(max(typical, before + projected), budget)))
            # Only near a short word does a level cost more than is affordable. It then holds too
            # many operators to compare, and the rest of it could only give a closer one.
            has_word = contest.best and contest.best.t_count <= level
            is_crowded = has_word and projected > affordable
            must_stop = spent >= budget or contest.is_hopeless or is_crowded
            if not part.complete or (must_stop and done < tasks):
                return False
        return True

    # Invariant: every operator in the cap of T-count below `searched` has been offered.
    searched = start
    for level in count(first):
        if contest.is_hopeless or (contest.best and contest.best.t_count < searched):
            break
        if (operators := levels.at_once(level)) is not None:
            contest.offer(operators)
        elif spent >= budget or not reaches(radius, budget) or not offer_in_parts(level):
            break
        # This level held the T-counts of its own parity. The others below it were in the level
        # before, if there was one, or else are covered only if no T-count was skipped.
        if level > first or first == start:
            searched = level + 1
    return searched


def by_levels(
    cap: Contest, budget: int, executor: Executor | None, progress: Progress | None
) -> Iterator[tuple[list[Quaternion], int]]:
    """The operators in the cap by rising T-count, and the lattices walked, up to about `budget`."""
    radius, spent = float(cap.radius), 0
    lattice = LatticeSearch(cap.direction, cap.bits, radius, executor)
    first, operators = max(0, _first_level(radius) - 2), []
    for level in count(first):
        if (whole := lattice.at_once(level)) is not None:
            operators += whole
        for part in lattice.in_parts(level) if whole is None else ():
            operators += part.operators
            spent += part.work
            if progress:
                progress(spent, max(spent, min(_MOST_GROWTH * typical_work(radius), budget)))
            if spent > budget or not part.complete or len(operators) > _CROWD:
                yield operators[:_CROWD], spent
                return
        # A level holds only the T-counts of its own parity, so the first two come together.
        if level > first or not level:
            yield operators[:_CROWD], spent
            operators = []


def reaches(radius: float, budget: int) -> bool:
    """Whether nearly every target is settled within the budget."""
    return 3 * typical_work(radius) <= budget


def near_neighbours(direction: Direction, bits: int, t_count: int, tie: float) -> list[Quaternion]:
    """The closest operator up to a T-count, and any within `tie` of it in squared distance."""
    radius = min(0.5, (_OPERATORS * 2**t_count) ** (-1 / 3))
    while True:
        levels = LatticeSearch(direction, bits, radius)
        squares = {}
        for level in range(max(0, t_count - 1), t_count + 1):
            for operator in levels.whole(level):
                own = quaternions.direction_of(operator, bits)
                apart = sum((x - y) ** 2 for x, y in zip(own, direction, strict=True))
                squares[operator] = apart / (1 << 2 * bits)
        if (most := min(squares.values(), default=math.inf) + tie) < radius * radius:
            return [operator for operator, square in squares.items() if square <= most]
        radius *= _WIDENING


def typical_work(radius: float) -> int:
    """The lattices that are walked for most targets."""
    level = _typical_level(radius)
    return 2 * _branches(_depth(level, radius))


def _typical_level(radius: float) -> int:
    """The T-count at which one operator or so lies in the cap."""
    return math.ceil(-3 * math.log2(radius) - math.log2(_OPERATORS))


def _first_level(radius: float) -> int:
    """Two levels hold all lower T-counts, so a search starts as high as is cheap."""
    cheap = (math.log2(_POINTS_AT_FIRST / _POINTS) - 5 * math.log2(radius)) / 2
    return min(int(cheap), _typical_level(radius))


def _depth(level: int, radius: float) -> int:
    excess = math.log2(_POINTS / _POINTS_PER_LATTICE) + 2 * level + 5 * math.log2(radius)
    return max(0, math.ceil(excess / 2))


def _branches(depth: int) -> int:
    return 3 << depth - 1 if depth else 1


def _search_branch(
    root: CapLattice, norm: RootTwo, top: int, depth: int, number: int, _: int
) -> Part:
    """Search the branch with this number among those of depth `top`, split down to `depth`."""
    branch = _Branch(root)
    # The lowest digit chooses the first gate, so that the early tasks are spread over all prefixes.
    for _ in range(top):
        number, digit = divmod(number, len(branch.gates()))
        branch = branch.child(branch.gates()[digit])
    waiting, operators, work = [branch], [], 0
    while waiting and work < _LATTICES_PER_TASK:
        branch = waiting.pop()
        if branch.depth >= depth:
            work += 1
            try:
                operators += points_in_cap(branch.lattice, norm, _PARTIAL_POINTS)
                continue
            except CrowdedError:
                if branch.depth >= norm.valuation() - quaternions.norm_at(0).valuation():
                    return Part(operators, work, complete=False)
        waiting += map(branch.child, branch.gates())
    return Part(operators, work, complete=not waiting)
