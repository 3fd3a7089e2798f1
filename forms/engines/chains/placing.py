"""Choosing each state's standard lattice so that the syllables take few costly gates.

Any image y⁻¹·L of a state's model lattice L can be its standard one. So each state has a *point*
y·L₀ beside its model, and a word walks from point to point. A step φ into a state may be followed
by any automorphism σ of that state, and costs the least T-count of y⁻¹·φ·σ·y′. One point at a time
is moved to the best place nearby, and each step is weighed by how often random words take it.
"""

from __future__ import annotations

import random
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from functools import partial, reduce
from operator import mul
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ....progress import GAUGE
from ....rings.lattices.self_dual import Lattice, Map
from ....rings.matrices.stacks import Integers
from .classes import Classes
from .distances import Distances
from .orthogonal import Orthogonal

_RANDOM_WORDS, _RANDOM_LENGTH = 30, 100
# Of the weight, this much is spread over all steps, so that the rare ones stay in the table too.
_EVEN_SHARE = 0.15
_MOST_SWEEPS = 12
_MOST_NEARBY = 200
# A point with more images lies far from its lattice, and is slow to try.
_LARGEST_ORBIT = 100


class _Orbit(NamedTuple):
    """A point's images under a state's automorphisms, each with the generators that lead to it."""

    matrices: Integers
    routes: list[tuple[int, ...]]


class _Arrow(NamedTuple):
    """The steps from one state to another."""

    source: int
    target: int
    matrices: Integers
    weights: NDArray[np.float64]


class Placement:
    def __init__(self, gates: Orthogonal, classes: Classes, distances: Distances) -> None:
        self._gates, self._classes, self._distances = gates, classes, distances
        self._states = states = range(len(classes.states))
        self._stabilizers = [
            np.array(list(map(distances.modular, classes.stabilizer(n)))) for n in states
        ]
        self._nearby = self._find_nearby()
        ends = classes.ends_of_chains()
        firsts = {state.model: n for n, state in enumerate(classes.states)}
        nearest = {model: self._nearest(n, ends[n]) for model, n in firsts.items()}
        self._points = [nearest[state.model] for state in classes.states]
        self._modular = list(map(distances.modular, self._points))
        self._orbits = list(map(self._orbit, self._stabilizers, self._modular))

    def improve(self) -> None:
        arrows = list(self._weighed_arrows())
        # A word ends with a free element, so a state that can end one keeps the standard lattice.
        movable = [n for n, state in enumerate(self._classes.states) if state.model]
        for _ in GAUGE.watch(range(_MOST_SWEEPS), "sweeps of the lattices"):
            if not sum(self._move(state, arrows) for state in movable):
                return

    def syllable(self, source: int, isometry: Map, target: int) -> Map:
        """The cheapest that takes a step, between the standard lattices."""
        distances, orbit = self._distances, self._orbits[target]
        row = distances.multiply(self._modular[source], distances.row)
        rows = distances.multiply(
            distances.multiply(row, distances.modular(isometry)), orbit.matrices
        )
        automorphisms = self._classes.stabilizer(target)
        route = (automorphisms[n] for n in orbit.routes[int(distances.t_counts(rows).argmin())])
        return reduce(mul, route, self._points[source].inv() * isometry) * self._points[target]

    def _nearest(self, state: int, point: Map) -> Map:
        """Moved for as long as it then shares more with the state's lattice."""
        lattice = self._classes.chains.lattices[state]

        def overlap(point: Map) -> Any:
            return abs(Lattice(lattice.rows, point.transpose()).rows.det())

        while True:
            best = max([point, *(point * move for move, _ in self._nearby)], key=overlap)
            if best is point:
                return point
            point = best

    def _weighed_arrows(self) -> Iterator[_Arrow]:
        chains, taken = self._classes.chains, Counter(self._random_steps())
        even = _EVEN_SHARE * taken.total() / sum(len(chains.steps(n)) for n in self._states)
        for source in self._states:
            places = defaultdict(list)
            for place, step in enumerate(chains.steps(source)):
                places[step.target].append(place)
            for target, own in places.items():
                isometries = [
                    self._distances.modular(chains.steps(source)[n].isometry) for n in own
                ]
                weight = even + sum(taken[source, n] for n in own) / len(own)
                yield _Arrow(source, target, np.array(isometries), np.full(len(own), weight))

    def _random_steps(self) -> Iterator[tuple[int, int]]:
        gates, generator = self._gates, random.Random(0)
        steps = list(map(gates.of_word, self._distances.words))
        for _ in range(_RANDOM_WORDS):
            operator = reduce(mul, generator.choices(steps, k=_RANDOM_LENGTH))
            yield from self._classes.chains.follow(gates.space.standard.moved(operator)) or ()

    def _find_nearby(self) -> list[tuple[Map, Integers]]:
        """The cosets of one or two costly gates."""
        steps = list(map(self._gates.of_word, self._distances.words))
        moves = [*steps, *(a * b for a in steps for b in steps)]
        matrices = np.array(list(map(self._distances.modular, moves)))
        _, firsts = np.unique(self._distances.keys(matrices), return_index=True)
        return [(moves[n], matrices[n]) for n in sorted(firsts)[:_MOST_NEARBY]]

    def _move(self, state: int, arrows: list[_Arrow]) -> bool:
        """Whether its point found a better place."""
        own, distances = [a for a in arrows if state in (a.source, a.target)], self._distances
        least, best = self._cost(own, state, self._modular[state], self._orbits[state]), None
        seen = set(distances.keys(self._orbits[state].matrices).tolist())
        for moved, exact in self._candidates(state):
            if int(distances.keys(moved)) not in seen:
                orbit = self._orbit(self._stabilizers[state], moved)
                seen.update(distances.keys(orbit.matrices).tolist())
                is_near = len(orbit.routes) <= _LARGEST_ORBIT
                if is_near and (cost := self._cost(own, state, moved, orbit)) < least - 1e-9:
                    least, best = cost, (exact(), moved, orbit)
        if best:
            self._points[state], self._modular[state], self._orbits[state] = best
        return bool(best)

    def _candidates(self, state: int) -> Iterator[tuple[Integers, Callable[[], Map]]]:
        """The points nearby, and those that lie alike to the lattice but not to its subspace."""
        distances, point, modular = self._distances, self._points[state], self._modular[state]
        for move, matrix in self._nearby:
            yield distances.multiply(modular, matrix), partial(mul, point, move)
        automorphisms = self._classes.models[self._classes.states[state].model].shape.automorphisms
        images = self._orbit(np.array(list(map(distances.modular, automorphisms))), modular)
        for matrix, route in zip(*images, strict=True):
            yield matrix, partial(reduce, mul, [*(automorphisms[n] for n in route), point])

    def _cost(self, arrows: list[_Arrow], state: int, point: Integers, orbit: _Orbit) -> float:
        """If this state had that point."""
        multiply, total = self._distances.multiply, 0.0
        for source, target, matrices, weights in arrows:
            # The inverse of an orthogonal matrix is its transpose.
            row = multiply(point if source == state else self._modular[source], self._distances.row)
            ends = (orbit if target == state else self._orbits[target]).matrices
            rows = multiply(multiply(row, matrices), ends)
            total += float(self._distances.t_counts(rows).min(axis=0) @ weights)
        return total

    def _orbit(self, generators: Integers, point: Integers) -> _Orbit:
        distances = self._distances
        matrices, routes = [point], [tuple[int, ...]()]
        seen, done = {int(distances.keys(point))}, 0
        while done < len(matrices) <= _LARGEST_ORBIT and len(generators):
            images = distances.multiply(generators, np.array(matrices[done:])[:, None])
            keys, first, done = distances.keys(images), done, len(matrices)
            for place in np.unique(keys, return_index=True)[1].tolist():
                source, number = divmod(place, len(generators))
                if (key := int(keys[source, number])) not in seen:
                    seen.add(key)
                    matrices.append(images[source, number])
                    routes.append((number, *routes[first + source]))
        return _Orbit(np.array(matrices), routes)
