"""The automaton of all chains that end in a lattice like the standard one.

A state is a class of lattices with the residue class that it was entered by, up to the lattice's
automorphisms. So each class has one model lattice, each orbit of residue classes one model
subspace, and only the neighbours with those subspaces are tested for isometry.
"""

from __future__ import annotations

import random
from collections import Counter
from collections.abc import Iterator
from functools import cache, lru_cache
from typing import NamedTuple

from .... import limits
from ....automata import Series
from ....automata.explore import explore, first_ways, longest_paths
from ....rings.lattices.isometries import Shape
from ....rings.lattices.neighbours import Residues, Subspace
from ....rings.lattices.self_dual import Lattice, Map
from .orthogonal import Orthogonal
from .walking import Chains, Step

_STABILIZERS = 8


class State(NamedTuple):
    model: int
    entered: Subspace


START = State(0, ())


class _Lift(NamedTuple):
    """It takes the target's lattice to the neighbour, and its subspace to the way back."""

    isometry: Map
    target: State


class _Model:
    """One lattice of a class, and the orbits of its residue classes."""

    def __init__(self, gates: Orthogonal, shape: Shape) -> None:
        self.shape, self.residues = shape, Residues(gates.space, shape.lattice)
        self.orbit: dict[Subspace, tuple[Subspace, Map]] = {}
        """For each subspace, the model of its orbit and an automorphism that takes that to it."""
        self._moves = [(each, self.residues.action(each)) for each in shape.automorphisms]
        for first in (x for x in self.residues.isotropic if x not in self.orbit):
            self.orbit[first], members = (first, gates.space.identity), [first]
            for subspace in members:
                for automorphism, action in self._moves:
                    if (image := self.residues.image(subspace, action)) not in self.orbit:
                        self.orbit[image] = first, automorphism * self.orbit[subspace][1]
                        members.append(image)
        self.stabilizer = cache(self._stabilizer)

    def _stabilizer(self, model: Subspace) -> list[Map]:
        """Random automorphisms that keep it. That they generate all only saves time and gates."""
        generator, found = random.Random(0), []
        automorphism, subspace = self.orbit[model][1], model
        for _ in range(_STABILIZERS):
            for step, action in generator.choices(self._moves, k=generator.randrange(12, 24)):
                automorphism, subspace = step * automorphism, self.residues.image(subspace, action)
            found.append(self.orbit[subspace][1].inv() * automorphism)
        return found


class Classes:
    """`states` are those from which a chain can end, and `chains` has their steps."""

    def __init__(self, gates: Orthogonal) -> None:
        self._gates = gates
        self.models = [_Model(gates, Shape(gates.space, gates.space.standard, gates.is_oriented))]
        self.lifts = cache(self._find_lifts)
        self._leaving = cache(self._find_leaving)
        found = explore(START, self._targets, limits.DFA_STATES)
        ends = [number for number, state in enumerate(found.states) if not state.model]
        # Its keys are the states that can reach an end.
        alive = longest_paths([[to for _, to in edges] for edges in found.edges], ends)
        self.states = [found.states[number] for number in sorted(alive)]
        self._numbers = {state: number for number, state in enumerate(self.states)}
        lattices = [self.models[state.model].shape.lattice for state in self.states]
        self.chains = Chains(self._gates.space, lattices, self._steps)

    def stabilizer(self, number: int) -> list[Map]:
        """Automorphisms of a state, any of which a step into it may be followed by."""
        model, entered = self.states[number]
        return self.models[model].stabilizer(entered) if entered else []

    @property
    def series(self) -> Series:
        """The lattices like the standard one, by their level."""
        rows = [
            Counter(step.target for step in self.chains.steps(n)) for n in range(len(self.states))
        ]
        return Series(rows, [int(state.model == 0) for state in self.states])

    def ends_of_chains(self) -> list[Map]:
        """For each state, an isometry that takes the standard lattice to where a chain ends."""
        states, identity = range(len(self.states)), self._gates.space.identity
        points = {n: identity for n in states if not self.states[n].model}
        while len(points) < len(states):
            points |= {
                state: step.isometry * points[step.target]
                for state in states
                if state not in points
                for step in self.chains.steps(state)
                if step.target in points
            }
        return [points[state] for state in states]

    def _steps(self, number: int) -> list[Step]:
        state = self.states[number]
        steps = []
        for subspace in self._leaving(state):
            model, automorphism = self.models[state.model].orbit[subspace]
            steps += [
                Step(automorphism * isometry, self._numbers[target])
                for isometry, target in self.lifts(state.model, model)
                if target in self._numbers
            ]
        return steps

    def _targets(self, state: State) -> list[tuple[None, State]]:
        orbit = self.models[state.model].orbit
        models = dict.fromkeys(orbit[subspace][0] for subspace in self._leaving(state))
        targets = (lift.target for model in models for lift in self.lifts(state.model, model))
        return [(None, target) for target in dict.fromkeys(targets)]

    def _find_leaving(self, state: State) -> list[Subspace]:
        residues = self.models[state.model].residues
        return [each for each in residues.isotropic if residues.leads_on(state.entered, each)]

    def _find_lifts(self, number: int, subspace: Subspace) -> list[_Lift]:
        """One test of isometry serves all the neighbours that an automorphism leads to."""
        model, found = self.models[number], dict[Lattice, _Lift]()

        def images(neighbour: Lattice, lift: _Lift) -> Iterator[tuple[Lattice, _Lift]]:
            for automorphism in model.stabilizer(subspace):
                yield neighbour.moved(automorphism), _Lift(automorphism * lift[0], lift.target)

        for first in (each for each in model.residues.lifts(subspace) if each not in found):
            found |= first_ways({first: self._identify(first, model.shape.lattice)}, images)
        return list(found.values())

    def _identify(self, neighbour: Lattice, source: Lattice) -> _Lift:
        gates = self._gates
        shape = Shape(gates.space, neighbour, gates.is_oriented)
        tried = ((n, model.shape.isometry_to(shape)) for n, model in enumerate(self.models))
        new = len(self.models), gates.space.identity
        number, isometry = next(((n, found) for n, found in tried if found is not None), new)
        if number == len(self.models):
            limits.LATTICE_CLASSES.track(number + 1)
            self.models.append(_Model(gates, shape))
        model = self.models[number]
        entered, automorphism = model.orbit[model.residues.class_of(source, isometry.inv())]
        return _Lift(isometry * automorphism, State(number, entered))


classes_of = lru_cache(maxsize=4)(Classes)
